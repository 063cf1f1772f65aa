/* The kernel set for SSE4.1, which Atom and Celeron processors stop at.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include <immintrin.h>

typedef __m128i V;

#define SET v4l2pix_kernels_sse4
#define SET_NAME "sse4"
#define VECTOR_BYTES 16
#define WINDOW_BYTES 16
#define OP(name) _mm_##name
#define WHOLE(name) _mm_##name##_si128
#define COUNTING COUNT_8 (0), COUNT_8 (8)

#include "kernels/x86/lanes.h"

INLINE V
load_lanes (const guint8 *low, const guint8 *high)
{
  return v_load (low);
}

INLINE V
sort_packed (V packed)
{
  return packed;
}

INLINE void
v_load_for_widening (const guint8 *from, gboolean unsorted, V words[2])
{
  words[0] = v_load (from);
  words[1] = v_load (from + VECTOR_BYTES);
}

INLINE V
load_eight (const guint8 *from)
{
  return _mm_loadl_epi64 ((const V *) from);
}

INLINE V
v_load_repeated (const void *from)
{
  return v_load (from);
}

INLINE V
v_load_bytes_as_words (const guint8 *from)
{
  return _mm_unpacklo_epi8 (v_splat (0), load_eight (from));
}

INLINE V
v_load_two_planes (const guint8 *even, const guint8 *odd)
{
  return _mm_unpacklo_epi8 (load_eight (even), load_eight (odd));
}

INLINE void
store_halves (guint8 *first, guint8 *second, V bytes)
{
  _mm_storel_epi64 ((V *) first, bytes);
  _mm_storel_epi64 ((V *) second, _mm_unpackhi_epi64 (bytes, bytes));
}

INLINE void
v_store_two_planes (guint8 *even, guint8 *odd, V pairs)
{
  store_halves (even, odd, sort_even_first (pairs));
}

INLINE V
v_interleave_bytes (V even, V odd, guint8 second)
{
  return second ? _mm_unpackhi_epi8 (even, odd) : _mm_unpacklo_epi8 (even, odd);
}

INLINE V
v_interleave_words (V even, V odd, guint8 second)
{
  return second ? _mm_unpackhi_epi16 (even, odd)
                : _mm_unpacklo_epi16 (even, odd);
}

INLINE V
v_interleave_longs (V even, V odd, guint8 second)
{
  return second ? _mm_unpackhi_epi32 (even, odd)
                : _mm_unpacklo_epi32 (even, odd);
}

INLINE V
v_previous_words (V before, V words)
{
  return _mm_alignr_epi8 (words, before, 14);
}

INLINE V
v_splat_first (V words)
{
  return shuffle (words, counting % 2);
}

INLINE V
v_shift_count (guint bits)
{
  return _mm_cvtsi32_si128 ((gint) bits);
}

INLINE V
v_shift_left_by (V words, V bits)
{
  return _mm_sll_epi16 (words, bits);
}

INLINE V
v_shift_right_by (V words, V bits)
{
  return _mm_srl_epi16 (words, bits);
}

INLINE void
v_load_macropixels (const guint8 *from, const VMacropixelOrder *order,
    gboolean unsorted, V *luma, V *chroma)
{
  const V first = shuffle (v_load (from), order->index),
          second = shuffle (v_load (from + 16), order->index);

  *luma = join_sorted (first, second, 0);
  *chroma = join_sorted (first, second, 1);
}

INLINE void
v_store_pixels24 (guint8 *to, const V in[3])
{
  V out[3];

  interleave_three (out, in);
  for (gsize k = 0; k < 3; k++)
    v_store (to + 16 * k, out[k]);
}

INLINE void
v_store_pixels32 (guint8 *to, gboolean unsorted, V a, V b, V c, V d)
{
  V out[4];

  interleave_four (out, a, b, c, d);
  for (gsize k = 0; k < 4; k++)
    v_store (to + 16 * k, out[k]);
}

INLINE void
store_lanes32 (guint8 *to, V first, V second)
{
  v_store (to, first);
  v_store (to + 16, second);
}

INLINE void
store_lanes24 (guint8 *to, V first, V second)
{
  v_store (to, first);
  v_store (to + 8, second);
}

INLINE V
previous_macropixels (V own, V beside)
{
  return _mm_alignr_epi8 (own, beside, 12);
}

INLINE V
next_macropixels (V own, V beside)
{
  return _mm_alignr_epi8 (beside, own, 4);
}

#include "kernels/template/set.h"

/* The kernel set for AVX2.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include <immintrin.h>

typedef __m256i V;

#define SET v4l2pix_kernels_avx2
#define SET_NAME "avx2"
#define VECTOR_BYTES 32
#define WINDOW_BYTES 16
#define OP(name) _mm256_##name
#define WHOLE(name) _mm256_##name##_si256
#define COUNTING COUNT_32 (0)

#include "kernels/x86/lanes.h"

/* Orders the 64-bit quarters of a vector as 0, 2, 1, 3. */
#define SWAP_MIDDLE 0xd8

INLINE V
load_lanes (const guint8 *low, const guint8 *high)
{
  return _mm256_inserti128_si256 (
      _mm256_castsi128_si256 (_mm_loadu_si128 ((const __m128i *) low)),
      _mm_loadu_si128 ((const __m128i *) high), 1);
}

INLINE V
join_halves (V first, V second, gboolean high)
{
  return high
      ? _mm256_permute2x128_si256 (first, second, 0x31)
      : _mm256_inserti128_si256 (first, _mm256_castsi256_si128 (second), 1);
}

/* The load itself fills both lanes, which is cheaper than any move between them. */
INLINE V
v_load_repeated (const void *from)
{
  return _mm256_broadcastsi128_si256 (_mm_loadu_si128 ((const __m128i *) from));
}

/* The low lane gets the first 8 bytes from @first and then from @second, and the
 * high lane their next 8. */
INLINE V
deal_to_halves (const guint8 *first, const guint8 *second)
{
  return _mm256_castpd_si256 (
      _mm256_shuffle_pd (_mm256_castsi256_pd (v_load_repeated (first)),
          _mm256_castsi256_pd (v_load_repeated (second)), 0xc));
}

INLINE V
v_load_bytes_as_words (const guint8 *from)
{
  const Bytes place = {COUNTING};

  return shuffle (
      v_load_repeated (from), place / 2 + (~place & 1) * V4L2PIX_NO_BYTE);
}

INLINE V
v_load_two_planes (const guint8 *even, const guint8 *odd)
{
  return shuffle (deal_to_halves (even, odd), counting / 2 + counting % 2 * 8);
}

INLINE V
sort_packed (V packed)
{
  return _mm256_permute4x64_epi64 (packed, SWAP_MIDDLE);
}

INLINE void
store_low_lane (guint8 *to, V bytes)
{
  _mm_storeu_si128 ((__m128i *) to, _mm256_castsi256_si128 (bytes));
}

INLINE void
store_halves (guint8 *first, guint8 *second, V bytes)
{
  store_low_lane (first, bytes);
  _mm_storeu_si128 ((__m128i *) second, _mm256_extracti128_si256 (bytes, 1));
}

INLINE void
v_store_two_planes (guint8 *even, guint8 *odd, V pairs)
{
  store_halves (even, odd, sort_packed (sort_even_first (pairs)));
}

INLINE V
v_interleave_bytes (V even, V odd, guint8 second)
{
  return join_halves (_mm256_unpacklo_epi8 (even, odd),
      _mm256_unpackhi_epi8 (even, odd), second);
}

INLINE V
v_interleave_longs (V even, V odd, guint8 second)
{
  return join_halves (_mm256_unpacklo_epi32 (even, odd),
      _mm256_unpackhi_epi32 (even, odd), second);
}

INLINE V
v_interleave_words (V even, V odd, guint8 second)
{
  return join_halves (_mm256_unpacklo_epi16 (even, odd),
      _mm256_unpackhi_epi16 (even, odd), second);
}

INLINE V
v_previous_words (V before, V words)
{
  return _mm256_alignr_epi8 (
      words, _mm256_permute2x128_si256 (before, words, 0x21), 14);
}

INLINE V
v_splat_first (V words)
{
  return _mm256_broadcastw_epi16 (_mm256_castsi256_si128 (words));
}

INLINE V
v_shift_left_by (V words, V bits)
{
  return _mm256_sll_epi16 (words, _mm256_castsi256_si128 (bits));
}

INLINE V
v_shift_right_by (V words, V bits)
{
  return _mm256_srl_epi16 (words, _mm256_castsi256_si128 (bits));
}

INLINE V
v_shift_count (guint bits)
{
  return _mm256_set1_epi64x (bits);
}

/* Unsorted, the in-lane interleaving of v_store_pixels32() restores the order. */
INLINE void
v_load_for_widening (const guint8 *from, gboolean unsorted, V words[2])
{
  words[0] = unsorted ? deal_to_halves (from, from + 16)
                      : load_lanes (from, from + 32);
  words[1] = unsorted ? deal_to_halves (from + 32, from + 48)
                      : load_lanes (from + 16, from + 48);
}

INLINE void
v_load_macropixels (const guint8 *from, const VMacropixelOrder *order,
    gboolean unsorted, V *luma, V *chroma)
{
  V words[2], first, second;

  v_load_for_widening (from, unsorted, words);
  first = shuffle (words[0], order->index);
  second = shuffle (words[1], order->index);
  *luma = _mm256_unpacklo_epi64 (first, second);
  *chroma = _mm256_unpackhi_epi64 (first, second);
}

INLINE void
v_store_pixels24 (guint8 *to, const V in[3])
{
  V out[3];

  interleave_three (out, in);
  v_store (to, join_halves (out[0], out[1], FALSE));
  v_store (to + 32, _mm256_blend_epi32 (out[2], out[0], 0xf0));
  v_store (to + 64, join_halves (out[1], out[2], TRUE));
}

INLINE void
v_store_pixels32 (guint8 *to, gboolean unsorted, V a, V b, V c, V d)
{
  V out[4];

  interleave_four (out, a, b, c, d);
  for (gsize k = 0; unsorted && k < 4; k++)
    v_store (to + 32 * k, out[k]);
  for (gsize k = 0; !unsorted && k < 4; k++)
    store_low_lane (to + 16 * k, out[k]);
  for (gsize k = 0; !unsorted && k < 2; k++)
    v_store (to + 64 + 32 * k, join_halves (out[2 * k], out[2 * k + 1], TRUE));
}

/* To save moves between lanes, in these two each store overwrites the spare bytes of
 * the one before. */
INLINE void
store_lanes32 (guint8 *to, V first, V second)
{
  v_store (to + 32, second);
  v_store (to + 16, first);
  store_low_lane (to + 16, second);
  store_low_lane (to, first);
}

INLINE void
store_lanes24 (guint8 *to, V first, V second)
{
  v_store (to + 16, second);
  v_store (to + 8, _mm256_blend_epi32 (second, first, 0xf0));
  store_low_lane (to, first);
}

INLINE V
previous_macropixels (V own, V beside)
{
  return _mm256_alignr_epi8 (own, join_halves (beside, own, FALSE), 12);
}

INLINE V
next_macropixels (V own, V beside)
{
  return _mm256_alignr_epi8 (join_halves (own, beside, TRUE), own, 4);
}

#include "kernels/template/set.h"

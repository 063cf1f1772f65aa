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

#include "kernels/x86/common.h"

/* Shuffles stay within each half of a vector, so they count to 16 twice. */
static const Bytes counting = {
    COUNT_8 (0), COUNT_8 (8), COUNT_8 (0), COUNT_8 (8)};

/* Orders the 64-bit quarters of a vector as 0, 2, 1, 3. */
#define SWAP_MIDDLE 0xd8

INLINE V
shuffle (V bytes, Bytes index)
{
  return _mm256_shuffle_epi8 (bytes, (V) index);
}

INLINE V
load_halves (const guint8 *low, const guint8 *high)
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

INLINE V
v_load_bytes_as_words (const guint8 *from)
{
  return v_shift_left (
      _mm256_cvtepu8_epi16 (_mm_loadu_si128 ((const __m128i *) from)), 8);
}

INLINE V
v_load_two_planes (const guint8 *even, const guint8 *odd)
{
  return v_or (_mm256_cvtepu8_epi16 (_mm_loadu_si128 ((const __m128i *) even)),
      v_load_bytes_as_words (odd));
}

INLINE V
sort_packed (V packed)
{
  return _mm256_permute4x64_epi64 (packed, SWAP_MIDDLE);
}

INLINE V
sort_even_first (V bytes)
{
  return shuffle (bytes, counting % 8 * 2 + counting / 8);
}

INLINE void
v_store_two_planes (guint8 *even, guint8 *odd, V pairs)
{
  V halves = sort_packed (sort_even_first (pairs));

  _mm_storeu_si128 ((__m128i *) even, _mm256_castsi256_si128 (halves));
  _mm_storeu_si128 ((__m128i *) odd, _mm256_extracti128_si256 (halves, 1));
}

INLINE V
join_sorted (V first, V second, guint8 odd)
{
  return sort_packed (odd ? _mm256_unpackhi_epi64 (first, second)
                          : _mm256_unpacklo_epi64 (first, second));
}

INLINE V
v_deinterleave_bytes (V first, V second, guint8 odd)
{
  return join_sorted (sort_even_first (first), sort_even_first (second), odd);
}

INLINE V
v_deinterleave_words (V first, V second, guint8 odd)
{
  const Bytes index = counting % 8 / 2 * 4 + counting % 2 + counting / 8 * 2;

  return join_sorted (shuffle (first, index), shuffle (second, index), odd);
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
v_next_words (V words, V after)
{
  return _mm256_alignr_epi8 (
      _mm256_permute2x128_si256 (words, after, 0x21), words, 2);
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

INLINE V
v_select_zero (V test, V zero, V other)
{
  return _mm256_blendv_epi8 (
      other, zero, _mm256_cmpeq_epi16 (test, v_splat (0)));
}

struct _VMacropixelOrder
{
  Bytes index;
};

INLINE VMacropixelOrder
v_macropixel_load_order (const guint8 luma[2], const guint8 chroma[2])
{
  V places = _mm256_unpacklo_epi64 (
      v_splat (luma[0] | luma[1] << 8), v_splat (chroma[0] | chroma[1] << 8));

  return (VMacropixelOrder){counting % 8 / 2 * 4 + (Bytes) places};
}

/* Loads 8-byte groups 0 and 2 into the low lane and 1 and 3 into the high one.
 * The in-lane interleaving of v_store_pixels32() then restores their order. */
INLINE V
deal_to_halves (const guint8 *from)
{
  return _mm256_castpd_si256 (
      _mm256_shuffle_pd (_mm256_castsi256_pd (_mm256_broadcastsi128_si256 (
                             _mm_loadu_si128 ((const __m128i *) from))),
          _mm256_castsi256_pd (_mm256_broadcastsi128_si256 (
              _mm_loadu_si128 ((const __m128i *) from + 1))),
          0xc));
}

INLINE void
v_load_macropixels (const guint8 *from, const VMacropixelOrder *order,
    gboolean unsorted, V *luma, V *chroma)
{
  V first = unsorted ? deal_to_halves (from) : load_halves (from, from + 32);
  V second = unsorted ? deal_to_halves (from + 32)
                      : load_halves (from + 16, from + 48);

  first = shuffle (first, order->index);
  second = shuffle (second, order->index);
  *luma = _mm256_unpacklo_epi64 (first, second);
  *chroma = _mm256_unpackhi_epi64 (first, second);
}

INLINE VMacropixelOrder
v_macropixel_store_order (const guint8 role[4])
{
  return (VMacropixelOrder){counting / 4 * 4 + repeat_four (role)};
}

INLINE void
v_store_macropixels (
    guint8 *to, const VMacropixelOrder *order, V luma, V chroma)
{
  v_store (to, shuffle (v_interleave_words (luma, chroma, 0), order->index));
  v_store (
      to + 32, shuffle (v_interleave_words (luma, chroma, 1), order->index));
}

/* Byte j comes from the input that is (j + @turn) % 3. Since 3 and 16 share no
 * factor, this and one shuffle sort 3-byte pixels either way. */
INLINE V
take_in_turn (V first, V second, V third, guint8 turn)
{
  const Bytes which = (counting + turn) % 3;

  return _mm256_blendv_epi8 (
      _mm256_blendv_epi8 (first, second, (V) (which == 1)), third,
      (V) (which == 2));
}

INLINE void
v_load_pixels24 (const guint8 *from, V out[3])
{
  V first = load_halves (from, from + 48),
    second = load_halves (from + 16, from + 64),
    third = load_halves (from + 32, from + 80);

  for (guint c = 0; c < 3; c++)
    out[c] = shuffle (take_in_turn (first, third, second, 3 - c),
        (counting * 3 + (guint8) c) % 16);
}

INLINE void
v_store_pixels24 (guint8 *to, const V in[3])
{
  V placed[3], out[3];

  /* 11 is the inverse of 3, modulo 16. */
  for (guint c = 0; c < 3; c++)
    placed[c] = shuffle (in[c], (counting - (guint8) c) * 11 % 16);
  for (guint k = 0; k < 3; k++)
    out[k] = take_in_turn (placed[0], placed[1], placed[2], k);
  v_store (to, join_halves (out[0], out[1], FALSE));
  v_store (to + 32, _mm256_blend_epi32 (out[2], out[0], 0xf0));
  v_store (to + 64, join_halves (out[1], out[2], TRUE));
}

INLINE void
v_load_pixels32 (const guint8 *from, V out[4])
{
  V in[4];

  for (gsize k = 0; k < 4; k++)
    in[k] = shuffle (load_halves (from + 16 * k, from + 64 + 16 * k),
        counting % 4 * 4 + counting / 4);
  for (guint c = 0; c < 4; c += 2) {
    V left = c ? _mm256_unpackhi_epi32 (in[0], in[1])
               : _mm256_unpacklo_epi32 (in[0], in[1]);
    V right = c ? _mm256_unpackhi_epi32 (in[2], in[3])
                : _mm256_unpacklo_epi32 (in[2], in[3]);

    out[c] = _mm256_unpacklo_epi64 (left, right);
    out[c + 1] = _mm256_unpackhi_epi64 (left, right);
  }
}

INLINE void
v_store_pixels32 (guint8 *to, gboolean unsorted, V a, V b, V c, V d)
{
  V out[4];

  interleave_four (out, a, b, c, d);
  for (gsize k = 0; k < 4; k++)
    v_store (to + 32 * k,
        unsorted ? out[k]
                 : join_halves (out[k % 2 * 2], out[k % 2 * 2 + 1], k >= 2));
}

INLINE V
v_shuffle_windows (
    const guint8 *from, const gssize window[V4L2PIX_MAX_WINDOWS], V index)
{
  return _mm256_shuffle_epi8 (
      load_halves (from + window[0], from + window[1]), index);
}

INLINE V
v_clear_unused (V shuffled, V mask)
{
  return shuffled;
}

/* AVX2 cannot shift each word by its own count, so a rotation is a multiplication
 * by a power of two. */
INLINE V
v_rotation (V bits)
{
  return _mm256_shuffle_epi8 (_mm256_set1_epi64x ((gint64) 0x8040201008040201),
      v_or (bits, v_splat (0x8000)));
}

INLINE V
v_rotate (V words, V rotation)
{
  return v_or (
      v_multiply_low (words, rotation), v_multiply_high (words, rotation));
}

#include "kernels/template/set.h"

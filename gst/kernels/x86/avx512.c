/* The kernel set for AVX-512 with byte permutes (Ice Lake, Zen 4).
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include <immintrin.h>

typedef __m512i V;

#define SET v4l2pix_kernels_avx512
#define SET_NAME "avx512"
#define VECTOR_BYTES 64
#define WINDOW_BYTES 64
#define OP(name) _mm512_##name
#define WHOLE(name) _mm512_##name##_si512
#define COUNTING COUNT_32 (0), COUNT_32 (32)

#include "kernels/x86/common.h"
#include "kernels/x86/filters.h"

static const Bytes counting = {COUNTING};

/* Indices from 64 up reach @second. */
INLINE V
permute (V first, V second, Bytes index)
{
  return _mm512_permutex2var_epi8 (first, (V) index, second);
}

INLINE V
permute_where (V others, Bytes where, V from, Bytes index)
{
  return _mm512_mask_permutexvar_epi8 (
      others, _mm512_movepi8_mask ((V) where), (V) index, from);
}

INLINE V
v_load_repeated (const void *from)
{
  return _mm512_broadcast_i32x4 (_mm_loadu_si128 ((const __m128i *) from));
}

INLINE V
v_load_bytes_as_words (const guint8 *from)
{
  return v_shift_left (
      _mm512_cvtepu8_epi16 (_mm256_loadu_si256 ((const __m256i *) from)), 8);
}

INLINE V
v_load_two_planes (const guint8 *even, const guint8 *odd)
{
  return v_or (
      _mm512_cvtepu8_epi16 (_mm256_loadu_si256 ((const __m256i *) even)),
      v_load_bytes_as_words (odd));
}

INLINE V
sort_packed (V packed)
{
  return _mm512_permutexvar_epi64 (
      _mm512_setr_epi64 (0, 2, 4, 6, 1, 3, 5, 7), packed);
}

/* Packing gives each lane the words of that lane in both vectors. They move in
 * groups of four. */
INLINE void
v_load_for_widening (const guint8 *from, gboolean unsorted, V words[2])
{
  const Bytes lane = counting / 16, half = counting / 8 % 2;

  for (guint8 k = 0; k < 2; k++) {
    const Bytes group = unsorted ? lane + 4 * half + (guint8) (8 * k)
                                 : 4 * lane + half + (guint8) (2 * k);

    words[k] =
        permute (v_load (from), v_load (from + 64), 8 * group + counting % 8);
  }
}

INLINE void
store_halves (guint8 *first, guint8 *second, V bytes)
{
  _mm256_storeu_si256 ((__m256i *) first, _mm512_castsi512_si256 (bytes));
  _mm256_storeu_si256 (
      (__m256i *) second, _mm512_extracti64x4_epi64 (bytes, 1));
}

INLINE void
v_store_two_planes (guint8 *even, guint8 *odd, V pairs)
{
  store_halves (even, odd,
      _mm512_permutexvar_epi8 ((V) (counting % 32 * 2 + counting / 32), pairs));
}

INLINE V
v_deinterleave_bytes (V first, V second, guint8 odd)
{
  return permute (first, second, counting * 2 + odd);
}

INLINE V
v_deinterleave_words (V first, V second, guint8 odd)
{
  return permute (
      first, second, counting / 2 * 4 + counting % 2 + (guint8) (2 * odd));
}

INLINE V
v_interleave_bytes (V even, V odd, guint8 second)
{
  return permute (
      even, odd, counting / 2 + counting % 2 * 64 + (guint8) (32 * second));
}

INLINE V
v_interleave_longs (V even, V odd, guint8 second)
{
  return permute (even, odd,
      counting / 8 * 4 + counting % 4 + (counting & 4) * 16 +
          (guint8) (32 * second));
}

INLINE V
v_interleave_words (V even, V odd, guint8 second)
{
  return permute (even, odd,
      counting / 4 * 2 + counting % 2 + (counting & 2) * 32 +
          (guint8) (32 * second));
}

INLINE V
v_previous_words (V before, V words)
{
  return permute (before, words, counting + 62);
}

INLINE V
v_splat_first (V words)
{
  return _mm512_broadcastw_epi16 (_mm512_castsi512_si128 (words));
}

INLINE V
v_shift_left_by (V words, V bits)
{
  return _mm512_sllv_epi16 (words, bits);
}

INLINE V
v_shift_right_by (V words, V bits)
{
  return _mm512_srlv_epi16 (words, bits);
}

INLINE V
v_shift_count (guint bits)
{
  return v_splat (bits);
}

INLINE V
select_bytes (V mask, V set, V clear)
{
  return (set & mask) | (clear & ~mask);
}

INLINE V
v_select_zero (V test, V zero, V other)
{
  return _mm512_mask_mov_epi16 (
      other, _mm512_testn_epi16_mask (test, test), zero);
}

/* Deals groups of four bytes to the lanes in turn, which interleaving undoes. */
INLINE Bytes
spread (Bytes bytes)
{
  return (Bytes) _mm512_permutexvar_epi32 (
      _mm512_setr_epi32 (0, 4, 8, 12, 1, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11, 15),
      (V) bytes);
}

struct _VMacropixelOrder
{
  Bytes index[2];
};

INLINE VMacropixelOrder
v_macropixel_load_order (const guint8 luma[2], const guint8 chroma[2])
{
  const Bytes macropixel = counting / 2 * 4;

  return (VMacropixelOrder){
      {macropixel + (Bytes) v_splat (luma[0] | luma[1] << 8),
          macropixel + (Bytes) v_splat (chroma[0] | chroma[1] << 8)}};
}

INLINE void
v_load_macropixels (const guint8 *from, const VMacropixelOrder *order,
    gboolean unsorted, V *luma, V *chroma)
{
  V first = v_load (from), second = v_load (from + 64);

  *luma = permute (
      first, second, unsorted ? spread (order->index[0]) : order->index[0]);
  *chroma = permute (
      first, second, unsorted ? spread (order->index[1]) : order->index[1]);
}

INLINE VMacropixelOrder
v_macropixel_store_order (const guint8 role[4])
{
  Bytes roles = repeat_four (role),
        index = counting / 4 * 2 + (roles & 1) + (roles & 2) * 32;

  return (VMacropixelOrder){{index, index + 32}};
}

INLINE void
v_store_macropixels (
    guint8 *to, const VMacropixelOrder *order, V luma, V chroma)
{
  v_store (to, permute (luma, chroma, order->index[0]));
  v_store (to + 64, permute (luma, chroma, order->index[1]));
}

INLINE void
v_load_pixels24 (const guint8 *from, V out[3])
{
  V in[3] = {v_load (from), v_load (from + 64), v_load (from + 128)};

  for (guint c = 0; c < 3; c++) {
    const Bytes index = counting * 3 + (guint8) c;

    out[c] = permute_where (permute (in[0], in[1], index), index, in[2], index);
  }
}

INLINE void
v_store_pixels24 (guint8 *to, const V in[3])
{
  for (gsize k = 0; k < 3; k++) {
    const Bytes place = counting + (guint8) (64 * k),
                index = place / 3 + place % 3 * 64;

    v_store (to + 64 * k,
        permute_where (permute (in[0], in[1], index), index, in[2], index));
  }
}

INLINE void
v_load_pixels32 (const guint8 *from, V out[4])
{
  V in[4] = {v_load (from), v_load (from + 64), v_load (from + 128),
      v_load (from + 192)};

  for (guint c = 0; c < 4; c += 2) {
    const Bytes index = counting % 32 * 4 + counting / 32 + (guint8) c;
    V left = permute (in[0], in[1], index),
      right = permute (in[2], in[3], index);

    out[c] = _mm512_shuffle_i64x2 (left, right, 0x44);
    out[c + 1] = _mm512_shuffle_i64x2 (left, right, 0xee);
  }
}

INLINE void
v_store_pixels32 (guint8 *to, gboolean unsorted, V a, V b, V c, V d)
{
  V in[4] = {a, b, c, d}, out[4];

  for (gsize k = 0; !unsorted && k < 4; k++)
    in[k] = (V) spread ((Bytes) in[k]);
  interleave_four (out, in[0], in[1], in[2], in[3]);
  for (gsize k = 0; k < 4; k++)
    v_store (to + 64 * k, out[k]);
}

INLINE V
v_shuffle_windows (
    const guint8 *from, const gssize window[V4L2PIX_MAX_WINDOWS], V index)
{
  return _mm512_permutexvar_epi8 (index, v_load (from + window[0]));
}

/* The byte permute has no index that gives zero, so this needs the mask. */
INLINE V
v_clear_unused (V shuffled, V mask)
{
  return v_and (shuffled, mask);
}

INLINE V
v_rotation (V bits)
{
  return bits;
}

INLINE V
v_rotate (V words, V rotation)
{
  return _mm512_shldv_epi16 (words, words, rotation);
}

/* With 3 bytes a pixel, the two stores overlap. */
INLINE void
v_store_sums (guint8 *to, V4l2PixPixelShape shape, gboolean unsorted,
    const V sums[3], V fill)
{
  const guint8 bytes = shape == V4L2PIX_PIXELS_NO_FILL ? 3 : 4;
  V packed[2];

  pack_colours (sums, shape, fill, packed);
  for (guint last = 0; last < 2; last++) {
    const guint8 start = last * (32 * bytes - 64);
    const Bytes pixel = (counting + start) / bytes,
                byte = (counting + start) % bytes;

    v_store (to + start,
        permute (packed[0], packed[1],
            byte % 2 * 64 + pixel / 8 * 16 + byte / 2 * 8 + pixel % 8));
  }
}

INLINE V
previous_macropixels (V own, V beside)
{
  return permute (beside, own, counting + 60);
}

INLINE V
next_macropixels (V own, V beside)
{
  return permute (own, beside, counting + 4);
}

#include "kernels/template/set.h"

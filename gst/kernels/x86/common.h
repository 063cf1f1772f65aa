/* The vector operations that differ only in width between the x86 sets.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

/* Besides what operations.h asks for, the including file defines:
 *
 *   OP (name)     the intrinsic of its width, such as _mm256_add_epi16
 *   WHOLE (name)  the same for whole vectors, such as _mm256_and_si256
 *   COUNTING      the numbers from 0 to VECTOR_BYTES - 1
 *
 * and the functions that are only declared below.
 */

#define STREAMS 4
#define V_FILTERS_MACROPIXELS

#include "kernels/template/operations.h"

/* Shuffle indices are written as arithmetic on these, which the compiler folds
 * into constants. */
typedef guint8 Bytes __attribute__ ((vector_size (VECTOR_BYTES)));
typedef gint32 Longs __attribute__ ((vector_size (VECTOR_BYTES)));

#define COUNT_8(n)                                                             \
  n, (n) + 1, (n) + 2, (n) + 3, (n) + 4, (n) + 5, (n) + 6, (n) + 7
#define COUNT_32(n)                                                            \
  COUNT_8 (n), COUNT_8 ((n) + 8), COUNT_8 ((n) + 16), COUNT_8 ((n) + 24)

#define BINARY(name, intrinsic)                                                \
  INLINE V name (V a, V b)                                                     \
  {                                                                            \
    return intrinsic (a, b);                                                   \
  }

/* clang-format off */
BINARY (v_and, WHOLE (and))
BINARY (v_or, WHOLE (or))
BINARY (v_xor, WHOLE (xor))
BINARY (v_add, OP (add_epi16))
BINARY (v_add_signed_saturated, OP (adds_epi16))
BINARY (v_add_saturated, OP (adds_epu16))
BINARY (v_subtract, OP (sub_epi16))
BINARY (v_subtract_saturated, OP (subs_epu16))
BINARY (v_min, OP (min_epu16))
BINARY (v_mean, OP (avg_epu16))
BINARY (v_mean_bytes, OP (avg_epu8))
BINARY (v_min_bytes, OP (min_epu8))
BINARY (v_multiply_rounded, OP (mulhrs_epi16))
BINARY (v_multiply_high, OP (mulhi_epu16))
BINARY (v_multiply_high_signed, OP (mulhi_epi16))
BINARY (v_multiply_weight, OP (mulhi_epi16))
BINARY (v_shuffle_bytes, OP (shuffle_epi8))
/* clang-format on */

/* The compiler must not see a constant factor, since it would then multiply by
 * shifting and adding, which takes two instructions. */
INLINE V
v_multiply_low (V a, V b)
{
#if VECTOR_BYTES < 64 || defined(__AVX512BW__)
  __asm__("" : "+v"(b));
#endif
  return OP (mullo_epi16) (a, b);
}

INLINE V
v_load (const void *from)
{
  return WHOLE (loadu) ((const V *) from);
}

INLINE void
v_store (void *to, V v)
{
  WHOLE (storeu) ((V *) to, v);
}

INLINE void
v_prefetch (guintptr address)
{
  __builtin_prefetch ((const void *) address);
}

INLINE void
v_prefetch_far (guintptr address)
{
  __builtin_prefetch ((const void *) address, 0, 2);
}

INLINE void
v_split_macropixels (
    const guint8 *from, const VMacropixelOrder *order, V *luma, V *chroma)
{
  v_load_macropixels (from, order, FALSE, luma, chroma);
}

INLINE V
v_splat (guint word)
{
  return OP (set1_epi16) ((gint16) word);
}

INLINE V
v_shift_left (V v, gint bits)
{
  return OP (slli_epi16) (v, bits);
}

INLINE V
v_shift_right (V v, gint bits)
{
  return OP (srli_epi16) (v, bits);
}

INLINE V
v_mean_bytes_down (V a, V b)
{
  return OP (sub_epi8) (
      v_mean_bytes (a, b), v_and (v_xor (a, b), v_splat (0x0101)));
}

INLINE V
v_pack_high_bytes (V first, V second)
{
  return OP (packus_epi16) (
      v_shift_right (first, 8), v_shift_right (second, 8));
}

INLINE V
v_unpack_bytes (V low, V high, guint8 second)
{
  return second ? OP (unpackhi_epi8) (low, high)
                : OP (unpacklo_epi8) (low, high);
}

/* Each byte is from @set where that of @mask is 0xff, and from @clear where it is 0. */
INLINE V select_bytes (V mask, V set, V clear);

INLINE V
v_join_bytes (V even, V odd)
{
  return select_bytes (v_splat (0xff00), odd, even);
}

INLINE V
v_high_bytes (V even, V odd)
{
  return v_or (v_and (odd, v_splat (0xff00)), v_shift_right (even, 8));
}

INLINE V
v_sum_byte_pairs (V bytes)
{
  return OP (maddubs_epi16) (bytes, v_splat (0x0101));
}

INLINE V
v_add_byte_pairs (V sums, V bytes)
{
  return v_add (sums, v_sum_byte_pairs (bytes));
}

INLINE V
v_weigh_byte_pairs (V bytes, guint16 even, guint16 odd)
{
  return OP (maddubs_epi16) (
      v_splat (even | odd << 8), v_xor (bytes, v_splat (0x8080)));
}

INLINE V
v_load_blended (const guint8 *near, const guint8 *far, guint16 quarter)
{
  return v_weigh_byte_pairs (
      v_load_two_planes (near, far), 3 * quarter, quarter);
}

INLINE void
v_load_blended_pairs (
    const guint8 *near, const guint8 *far, guint16 quarter, V out[2])
{
  out[0] = v_add (v_weigh_byte_pairs (v_load (near), 3 * quarter, 0),
      v_weigh_byte_pairs (v_load (far), quarter, 0));
  out[1] = v_add (v_weigh_byte_pairs (v_load (near), 0, 3 * quarter),
      v_weigh_byte_pairs (v_load (far), 0, quarter));
}

INLINE V
v_word_shuffle (guint low, guint high)
{
  return v_add ((V) ((Bytes){COUNTING} & 14), v_splat (low | high << 8));
}

INLINE V
v_weight (gint weight)
{
  return v_splat (weight);
}

INLINE V
v_clip_narrow (V sum, gint shift)
{
  V clipped = OP (max_epi16) (sum, v_splat (0));

  return v_shift_left (
      v_min (clipped, v_splat ((256 << shift) - 1)), 8 - shift);
}

/* Each 128-bit lane gets 8 bytes from @first and then 8 from @second. */
INLINE V
pack_sums (V first, V second, gint shift)
{
  return OP (packus_epi16) (
      OP (srai_epi16) (first, shift), OP (srai_epi16) (second, shift));
}

INLINE V
v_narrow_to_bytes (V even, V odd, gint shift)
{
  const Bytes place = (Bytes){COUNTING} & 15;

  return OP (shuffle_epi8) (
      pack_sums (even, odd, shift), (V) (place / 2 + place % 2 * 8));
}

/* Undoes the lane order of a pack instruction, so that all the bytes from its
 * first operand come before those from its second. */
INLINE V sort_packed (V packed);

INLINE V
v_narrow_and_join (V first, V second, gint shift)
{
  return sort_packed (pack_sums (first, second, shift));
}

/* The first half of the bytes goes to @first, and the rest to @second. */
INLINE void store_halves (guint8 *first, guint8 *second, V bytes);

INLINE void
v_store_codes (guint8 *first_to, guint8 *second_to, V first, V second)
{
  store_halves (first_to, second_to,
      v_narrow_and_join (first, second, V4L2PIX_TO_YUV_SHIFT));
}

/* An unsigned product saves centring the words. */
INLINE V
v_start_matrix_row_of_words (V words, const VMatrixRow *matrix_row)
{
  const V weight = matrix_row->weight[0];

  return v_add (v_multiply_high (words, weight),
      v_subtract (matrix_row->bias, v_shift_right (weight, 1)));
}

INLINE void
v_start_matrix_row (V bytes, const VMatrixRow *matrix_row, V sums[2])
{
  sums[0] = v_start_matrix_row_of_words (v_shift_left (bytes, 8), matrix_row);
  sums[1] =
      v_start_matrix_row_of_words (v_and (bytes, v_splat (0xff00)), matrix_row);
}

struct _VBitField
{
  V to_top, bits, repeat;
};

INLINE VBitField
v_bit_field (guint shift, guint depth)
{
  return (VBitField){v_splat (1 << shift), v_splat (v4l2pix_top_bits (depth)),
      v_splat (0x100 | 0x100 >> depth)};
}

INLINE V
widen_bit_field (V words, const VBitField *field)
{
  return v_multiply_high (
      v_and (v_multiply_low (words, field->to_top), field->bits),
      field->repeat);
}

INLINE V
v_widen_bit_field (const V words[2], const VBitField *field)
{
  return OP (packus_epi16) (
      widen_bit_field (words[0], field), widen_bit_field (words[1], field));
}

INLINE V
v_wide_matrix_row (const V x[3], const V4l2PixMatrixRow *matrix_row)
{
  const V first_two =
      OP (set1_epi32) ((gint32) ((guint16) matrix_row->weight[0] |
          (guint32) (guint16) matrix_row->weight[1] << 16));
  /* Paired with the first input, whose weight here is zero, since the rows of a
   * matrix can then share their interleaving. */
  const V third = OP (set1_epi32) (matrix_row->weight[2] * 0x10000);
  const V bias = OP (set1_epi32) (matrix_row->bias);
  const gint shift = (gint) matrix_row->shift;
  V low = OP (add_epi32) (
      OP (madd_epi16) (OP (unpacklo_epi16) (x[0], x[1]), first_two), bias);
  V high = OP (add_epi32) (
      OP (madd_epi16) (OP (unpackhi_epi16) (x[0], x[1]), first_two), bias);

  if (matrix_row->n_inputs == 3) {
    low = OP (add_epi32) (
        low, OP (madd_epi16) (OP (unpacklo_epi16) (x[0], x[2]), third));
    high = OP (add_epi32) (
        high, OP (madd_epi16) (OP (unpackhi_epi16) (x[0], x[2]), third));
  }
  return OP (packs_epi32) (
      (V) ((Longs) low >> shift), (V) ((Longs) high >> shift));
}

/* Bytes are multiplied as unsigned words. Sums are halved to fit a signed
 * multiply, so their weights are doubled. */
INLINE VMatrixRow
v_uncentred_matrix_row (const V4l2PixMatrixRow *matrix_row, gboolean of_bytes)
{
  const gint16 *weight = matrix_row->weight;
  const gint factor = of_bytes ? 1 : 2;

  return (VMatrixRow){
      {v_splat (factor * weight[0]), v_splat (factor * weight[1]),
          v_splat (factor * weight[2])},
      v_splat (v4l2pix_matrix_row_uncentred_bias (matrix_row))};
}

INLINE V
v_matrix_row_of_sums (const V sums[3], gint shift, const VMatrixRow *matrix_row)
{
  V total = matrix_row->bias;

  for (guint c = 0; c < 3; c++)
    total = v_add (total,
        v_multiply_weight (
            v_shift_left (sums[c], shift - 1), matrix_row->weight[c]));
  return total;
}

INLINE V
v_matrix_row_of_bytes (const V bytes[3], const VMatrixRow *matrix_row)
{
  V even = matrix_row->bias, odd = matrix_row->bias;

  for (guint c = 0; c < 3; c++) {
    even = v_add (even,
        v_multiply_high (v_shift_left (bytes[c], 8), matrix_row->weight[c]));
    odd = v_add (odd,
        v_multiply_high (
            v_and (bytes[c], v_splat (0xff00)), matrix_row->weight[c]));
  }
  return v_narrow_to_bytes (even, odd, V4L2PIX_TO_YUV_SHIFT);
}

/* Interleaves the bytes of four vectors within each 128-bit lane: out[k] gets
 * pixels 4 k to 4 k + 3 of that lane. */
INLINE void
interleave_four (V out[4], V a, V b, V c, V d)
{
  V ab_low = OP (unpacklo_epi8) (a, b), ab_high = OP (unpackhi_epi8) (a, b);
  V cd_low = OP (unpacklo_epi8) (c, d), cd_high = OP (unpackhi_epi8) (c, d);

  out[0] = OP (unpacklo_epi16) (ab_low, cd_low);
  out[1] = OP (unpackhi_epi16) (ab_low, cd_low);
  out[2] = OP (unpacklo_epi16) (ab_high, cd_high);
  out[3] = OP (unpackhi_epi16) (ab_high, cd_high);
}

/* Four bytes, repeated. */
INLINE Bytes
repeat_four (const guint8 bytes[4])
{
  return (Bytes) OP (set1_epi32) ((gint32) (bytes[0] | bytes[1] << 8 |
      bytes[2] << 16 | (guint32) bytes[3] << 24));
}

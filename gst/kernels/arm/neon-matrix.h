/* The part of neon.c that computes matrix rows.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

INLINE V
v_clip_narrow (V sum, gint shift)
{
  return shift == V4L2PIX_TO_RGB_SHIFT
      ? vqshluq_n_s16 (SIGNED (sum), 8 - V4L2PIX_TO_RGB_SHIFT)
      : vqshluq_n_s16 (SIGNED (sum), 8 - V4L2PIX_TO_YUV_SHIFT);
}

INLINE V
v_narrow_to_bytes (V even, V odd, gint shift)
{
  return v_high_bytes (v_clip_narrow (even, shift), v_clip_narrow (odd, shift));
}

INLINE uint8x8_t
codes_of (V sum, gint shift)
{
  return shift == V4L2PIX_TO_RGB_SHIFT
      ? vqshrun_n_s16 (SIGNED (sum), V4L2PIX_TO_RGB_SHIFT)
      : vqshrun_n_s16 (SIGNED (sum), V4L2PIX_TO_YUV_SHIFT);
}

INLINE V
v_narrow_and_join (V first, V second, gint shift)
{
  return FROM_BYTES (
      vcombine_u8 (codes_of (first, shift), codes_of (second, shift)));
}

INLINE void
v_store_codes (guint8 *first_to, guint8 *second_to, V first, V second)
{
  vst1_u8 (first_to, codes_of (first, V4L2PIX_TO_YUV_SHIFT));
  vst1_u8 (second_to, codes_of (second, V4L2PIX_TO_YUV_SHIFT));
}

INLINE void
v_start_matrix_row (V bytes, const VMatrixRow *matrix_row, V sums[2])
{
  const V centred = v_xor (bytes, v_splat (0x8080));
  const V words[2] = {
      v_shift_left (centred, 8), v_and (centred, v_splat (0xff00))};

  for (guint odd = 0; odd < 2; odd++)
    sums[odd] = v_add (v_multiply_weight (words[odd], matrix_row->weight[0]),
        matrix_row->bias);
}

INLINE V
v_wide_matrix_row (const V x[3], const V4l2PixMatrixRow *matrix_row)
{
  const int32x4_t right = vdupq_n_s32 (-(gint) matrix_row->shift);
  int32x4_t low = vdupq_n_s32 (matrix_row->bias), high = low;

  for (guint i = 0; i < matrix_row->n_inputs; i++) {
    low =
        vmlal_n_s16 (low, vget_low_s16 (SIGNED (x[i])), matrix_row->weight[i]);
    high = vmlal_n_s16 (
        high, vget_high_s16 (SIGNED (x[i])), matrix_row->weight[i]);
  }
  return FROM_SIGNED (vcombine_s16 (vqmovn_s32 (vshlq_s32 (low, right)),
      vqmovn_s32 (vshlq_s32 (high, right))));
}

/* Sums are halved to fit a signed multiply, which doubles its product, so the
 * weights stay as they are. For sums they share one vector, to save registers. */
INLINE VMatrixRow
v_uncentred_matrix_row (const V4l2PixMatrixRow *matrix_row, gboolean of_bytes)
{
  const gint16 *weight = matrix_row->weight;
  const V bias = v_splat (v4l2pix_matrix_row_uncentred_bias (matrix_row));

  if (!of_bytes)
    return (VMatrixRow){{{weight[0], weight[1], weight[2]}}, bias};
  return (VMatrixRow){
      {v_splat (weight[0]), v_splat (weight[1]), v_splat (weight[2])}, bias};
}

INLINE V
v_matrix_row_of_sums (const V sums[3], gint shift, const VMatrixRow *matrix_row)
{
  const int16x4_t weights = vget_low_s16 (SIGNED (matrix_row->weight[0]));
  int16x8_t x[3];

  for (guint c = 0; c < 3; c++)
    x[c] = vshlq_s16 (SIGNED (sums[c]), vdupq_n_s16 ((gint16) (shift - 1)));
  return v_add (v_add (matrix_row->bias,
                    FROM_SIGNED (vqdmulhq_lane_s16 (x[0], weights, 0))),
      v_add (FROM_SIGNED (vqdmulhq_lane_s16 (x[1], weights, 1)),
          FROM_SIGNED (vqdmulhq_lane_s16 (x[2], weights, 2))));
}

/* Adds the products of the low or @high eight bytes of @a and @b to @sum. */
INLINE V
add_products (V sum, uint8x16_t a, uint8x16_t b, gboolean high)
{
#ifdef __aarch64__
  if (high)
    return vmlal_high_u8 (sum, a, b);
#endif
  return high ? vmlal_u8 (sum, vget_high_u8 (a), vget_high_u8 (b))
              : vmlal_u8 (sum, vget_low_u8 (a), vget_low_u8 (b));
}

INLINE V
multiply_bytes (uint8x16_t a, uint8x16_t b, gboolean high)
{
#ifdef __aarch64__
  if (high)
    return vmull_high_u8 (a, b);
#endif
  return high ? vmull_u8 (vget_high_u8 (a), vget_high_u8 (b))
              : vmull_u8 (vget_low_u8 (a), vget_low_u8 (b));
}

/* The low or @high byte of a weight, in every place. */
INLINE uint8x16_t
weight_byte (V weight, guint high)
{
  return vtrnq_u8 (BYTES (weight), BYTES (weight)).val[high];
}

/* Multiplying by each byte of a weight is cheaper than widening the colours. */
INLINE V
v_matrix_row_of_bytes (const V bytes[3], const VMatrixRow *matrix_row)
{
  /* The vector units are the limit here, so each sum starts with a load of the
   * bias, and not with a copy between registers. */
  const volatile V *start = &matrix_row->bias;
  V sum[2] = {*start, *start};

  for (guint c = 0; c < 3; c++)
    for (guint high = 0; high < 2; high++)
      sum[high] = vsraq_n_u16 (sum[high],
          multiply_bytes (
              BYTES (bytes[c]), weight_byte (matrix_row->weight[c], 0), high),
          8);
  for (guint c = 0; c < 3; c++)
    for (guint high = 0; high < 2; high++)
      sum[high] = add_products (sum[high], BYTES (bytes[c]),
          weight_byte (matrix_row->weight[c], 1), high);
  return v_narrow_and_join (sum[0], sum[1], V4L2PIX_TO_YUV_SHIFT);
}

/* The kernel set for NEON, on 64- and 32-bit ARM.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include <arm_neon.h>

typedef uint16x8_t V;

#define SET v4l2pix_kernels_neon
#define SET_NAME "neon"
#define VECTOR_BYTES 16
#define WINDOW_BYTES 16
/* Small cores follow few streams, and capture buffers are often uncached. */
#define STREAMS 1

/* These intrinsics take only a literal count, so they cannot be in functions. */
#define v_shift_left(v, bits) vshlq_n_u16 (v, bits)
#define v_shift_right(v, bits) vshrq_n_u16 (v, bits)

#include "kernels/template/operations.h"

#define BYTES(v) vreinterpretq_u8_u16 (v)
#define SIGNED(v) vreinterpretq_s16_u16 (v)
#define FROM_BYTES(v) vreinterpretq_u16_u8 (v)
#define FROM_SIGNED(v) vreinterpretq_u16_s16 (v)

#define BINARY(name, expression)                                               \
  INLINE V name (V a, V b)                                                     \
  {                                                                            \
    return expression;                                                         \
  }

/* clang-format off */
BINARY (v_and, vandq_u16 (a, b))
BINARY (v_or, vorrq_u16 (a, b))
BINARY (v_xor, veorq_u16 (a, b))
BINARY (v_add, vaddq_u16 (a, b))
BINARY (v_add_signed_saturated, FROM_SIGNED (vqaddq_s16 (SIGNED (a), SIGNED (b))))
BINARY (v_add_saturated, vqaddq_u16 (a, b))
BINARY (v_subtract, vsubq_u16 (a, b))
BINARY (v_subtract_saturated, vqsubq_u16 (a, b))
BINARY (v_min, vminq_u16 (a, b))
BINARY (v_mean, vrhaddq_u16 (a, b))
BINARY (v_mean_bytes, FROM_BYTES (vrhaddq_u8 (BYTES (a), BYTES (b))))
BINARY (v_mean_bytes_down, FROM_BYTES (vhaddq_u8 (BYTES (a), BYTES (b))))
BINARY (v_min_bytes, FROM_BYTES (vminq_u8 (BYTES (a), BYTES (b))))
BINARY (v_pack_high_bytes, v_deinterleave_bytes (a, b, 1))
BINARY (v_multiply_rounded, FROM_SIGNED (vqrdmulhq_s16 (SIGNED (a), SIGNED (b))))
BINARY (v_multiply_low, vmulq_u16 (a, b))
BINARY (v_multiply_weight, FROM_SIGNED (vqdmulhq_s16 (SIGNED (a), SIGNED (b))))
BINARY (v_join_bytes, vbslq_u16 (vdupq_n_u16 (0xff00), b, a))
BINARY (v_high_bytes, FROM_BYTES (vtrnq_u8 (BYTES (a), BYTES (b)).val[1]))
BINARY (v_add_byte_pairs, vpadalq_u8 (a, BYTES (b)))
BINARY (v_previous_words, vextq_u16 (a, b, 7))
BINARY (v_shift_left_by, vshlq_u16 (a, SIGNED (b)))
BINARY (v_shift_right_by, vshlq_u16 (a, vnegq_s16 (SIGNED (b))))
BINARY (v_clear_unused, a)
/* clang-format on */

INLINE V
v_load (const void *from)
{
  return FROM_BYTES (vld1q_u8 (from));
}

INLINE void
v_store (void *to, V v)
{
  vst1q_u8 (to, BYTES (v));
}

/* These do nothing, because capture buffers on ARM boards are often uncached. */
INLINE void
v_prefetch (guintptr address)
{
}

INLINE void
v_prefetch_far (guintptr address)
{
}

INLINE V
v_splat (guint word)
{
  return vdupq_n_u16 (word);
}

INLINE V
v_shift_count (guint bits)
{
  return v_splat (bits);
}

INLINE V
v_select (V mask, V set, V clear)
{
  return vbslq_u16 (mask, set, clear);
}

INLINE V
v_select_zero (V test, V zero, V other)
{
  return v_select (vtstq_u16 (test, test), other, zero);
}

INLINE V
v_deinterleave_bytes (V first, V second, guint8 odd)
{
  return FROM_BYTES (vuzpq_u8 (BYTES (first), BYTES (second)).val[odd]);
}

INLINE V
v_deinterleave_words (V first, V second, guint8 odd)
{
  return vuzpq_u16 (first, second).val[odd];
}

INLINE V
v_interleave_bytes (V even, V odd, guint8 second)
{
  return FROM_BYTES (vzipq_u8 (BYTES (even), BYTES (odd)).val[second]);
}

INLINE V
v_interleave_longs (V even, V odd, guint8 second)
{
  return vreinterpretq_u16_u32 (
      vzipq_u32 (vreinterpretq_u32_u16 (even), vreinterpretq_u32_u16 (odd))
          .val[second]);
}

INLINE V
v_interleave_words (V even, V odd, guint8 second)
{
  return vzipq_u16 (even, odd).val[second];
}

INLINE V
v_multiply_high (V a, V b)
{
  return v_deinterleave_words (
      vreinterpretq_u16_u32 (vmull_u16 (vget_low_u16 (a), vget_low_u16 (b))),
      vreinterpretq_u16_u32 (vmull_u16 (vget_high_u16 (a), vget_high_u16 (b))),
      1);
}

/* Halving the doubled product is exact unless both factors are -32768. */
INLINE V
v_multiply_high_signed (V a, V b)
{
  return FROM_SIGNED (vshrq_n_s16 (SIGNED (v_multiply_weight (a, b)), 1));
}

INLINE V
v_sum_byte_pairs (V bytes)
{
  return vpaddlq_u8 (BYTES (bytes));
}

/* Written with operators, so that the compiler drops a weight of zero. */
INLINE V
v_weigh_byte_pairs (V bytes, guint16 even, guint16 odd)
{
  return (bytes & 0xff) * even + (bytes >> 8) * odd -
      (guint16) (128 * (even + odd));
}

INLINE V
v_weight (gint weight)
{
  return v_splat (weight / 2);
}

INLINE V
v_unpack_bytes (V low, V high, guint8 second)
{
  return v_interleave_bytes (low, high, second);
}

INLINE V
v_splat_first (V words)
{
  return vdupq_lane_u16 (vget_low_u16 (words), 0);
}

INLINE V
v_load_repeated (const void *from)
{
  return v_load (from);
}

INLINE V
v_load_bytes_as_words (const guint8 *from)
{
  return vshll_n_u8 (vld1_u8 (from), 8);
}

INLINE V
v_load_two_planes (const guint8 *even, const guint8 *odd)
{
  return vsliq_n_u16 (vmovl_u8 (vld1_u8 (even)), vmovl_u8 (vld1_u8 (odd)), 8);
}

INLINE void
v_store_two_planes (guint8 *even, guint8 *odd, V pairs)
{
  vst1_u8 (even, vmovn_u16 (pairs));
  vst1_u8 (odd, vshrn_n_u16 (pairs, 8));
}

INLINE V
blend (uint8x8_t near, uint8x8_t far, guint16 quarter)
{
  return v_subtract (vmlal_u8 (vmull_u8 (near, vdup_n_u8 (3 * quarter)), far,
                         vdup_n_u8 (quarter)),
      v_splat (512 * quarter));
}

INLINE V
v_load_blended (const guint8 *near, const guint8 *far, guint16 quarter)
{
  return blend (vld1_u8 (near), vld1_u8 (far), quarter);
}

INLINE void
v_load_blended_pairs (
    const guint8 *near, const guint8 *far, guint16 quarter, V out[2])
{
  const uint8x8x2_t own = vld2_u8 (near), other = vld2_u8 (far);

  for (guint c = 0; c < 2; c++)
    out[c] = blend (own.val[c], other.val[c], quarter);
}

struct _VBitField
{
  V to_top, bits, depth;
};

INLINE VBitField
v_bit_field (guint shift, guint depth)
{
  return (VBitField){v_splat (shift),
      v_splat ((guint8) (0xff00 >> depth) * 0x0101), v_splat (depth)};
}

INLINE void
v_load_for_widening (const guint8 *from, gboolean unsorted, V words[2])
{
  words[0] = v_load (from);
  words[1] = v_load (from + VECTOR_BYTES);
}

INLINE V
v_widen_bit_field (const V words[2], const VBitField *field)
{
  const V top = v_deinterleave_bytes (v_shift_left_by (words[0], field->to_top),
      v_shift_left_by (words[1], field->to_top), 1);

  return v_select (field->bits, top, v_shift_right_by (top, field->depth));
}

INLINE V
shuffle (V bytes, V index)
{
#ifdef __aarch64__
  return FROM_BYTES (vqtbl1q_u8 (BYTES (bytes), BYTES (index)));
#else
  const uint8x8x2_t table = {
      {vget_low_u8 (BYTES (bytes)), vget_high_u8 (BYTES (bytes))}};

  return FROM_BYTES (vcombine_u8 (vtbl2_u8 (table, vget_low_u8 (BYTES (index))),
      vtbl2_u8 (table, vget_high_u8 (BYTES (index)))));
#endif
}

INLINE V
v_word_shuffle (guint low, guint high)
{
  return v_add (
      (V){0x0000, 0x0202, 0x0404, 0x0606, 0x0808, 0x0a0a, 0x0c0c, 0x0e0e},
      v_splat (low | high << 8));
}

INLINE V
v_shuffle_bytes (V pairs, V order)
{
  return shuffle (pairs, order);
}

/* Indices from 16 up reach the second vector. */
INLINE uint8x16_t
shuffle_two (uint8x16x2_t bytes, V index)
{
#ifdef __aarch64__
  return vqtbl2q_u8 (bytes, BYTES (index));
#else
  const uint8x8x4_t table = {
      {vget_low_u8 (bytes.val[0]), vget_high_u8 (bytes.val[0]),
          vget_low_u8 (bytes.val[1]), vget_high_u8 (bytes.val[1])}};

  return vcombine_u8 (vtbl4_u8 (table, vget_low_u8 (BYTES (index))),
      vtbl4_u8 (table, vget_high_u8 (BYTES (index))));
#endif
}

struct _VMacropixelOrder
{
  V index[2];
  /* The first luma's place if every other byte is luma and the
   * chroma is in order, as in YUYV and UYVY. Otherwise -1. */
  gint first_luma;
};

INLINE VMacropixelOrder
v_macropixel_load_order (const guint8 luma[2], const guint8 chroma[2])
{
  const V macropixels = {
      0x0000, 0x0404, 0x0808, 0x0c0c, 0x1010, 0x1414, 0x1818, 0x1c1c};

  return (VMacropixelOrder){
      {v_add (macropixels, v_splat (luma[0] | luma[1] << 8)),
          v_add (macropixels, v_splat (chroma[0] | chroma[1] << 8))},
      luma[1] == luma[0] + 2 && chroma[1] == chroma[0] + 2 ? luma[0] : -1};
}

INLINE void
v_load_macropixels (const guint8 *from, const VMacropixelOrder *order,
    gboolean unsorted, V *luma, V *chroma)
{
#ifdef __aarch64__
  const uint8x16x2_t macropixels = vld1q_u8_x2 (from);
#else
  const uint8x16x2_t macropixels = {{vld1q_u8 (from), vld1q_u8 (from + 16)}};
#endif

  *luma = FROM_BYTES (shuffle_two (macropixels, order->index[0]));
  *chroma = FROM_BYTES (shuffle_two (macropixels, order->index[1]));
}

INLINE void
load_even_and_odd (const guint8 *from, V *even, V *odd)
{
  const uint8x16x2_t bytes = vld2q_u8 (from);

  *even = FROM_BYTES (bytes.val[0]);
  *odd = FROM_BYTES (bytes.val[1]);
}

INLINE void
v_split_macropixels (
    const guint8 *from, const VMacropixelOrder *order, V *luma, V *chroma)
{
  if (order->first_luma == 0) {
    load_even_and_odd (from, luma, chroma);
  } else if (order->first_luma == 1) {
    load_even_and_odd (from, chroma, luma);
  } else {
    v_load_macropixels (from, order, FALSE, luma, chroma);
  }
}

INLINE VMacropixelOrder
v_macropixel_store_order (const guint8 role[4])
{
  const V pairs = {
      0x0000, 0x0000, 0x0202, 0x0202, 0x0404, 0x0404, 0x0606, 0x0606};
  const V roles = v_interleave_words (
      v_splat (role[0] | role[1] << 8), v_splat (role[2] | role[3] << 8), 0);
  const V index = v_add (v_add (pairs, v_and (roles, v_splat (0x0101))),
      v_shift_left (v_and (roles, v_splat (0x0202)), 3));
  const gint first_luma = role[0] != 0;

  return (VMacropixelOrder){{index, v_add (index, v_splat (0x0808))},
      role[first_luma] == 0 && role[first_luma + 2] == 1 &&
              role[!first_luma] == 2
          ? first_luma
          : -1};
}

INLINE void
v_store_macropixels (
    guint8 *to, const VMacropixelOrder *order, V luma, V chroma)
{
  const uint8x16x2_t both = {{BYTES (luma), BYTES (chroma)}};

  /* Look-ups in two vectors are slow on the Cortex-A72. */
  if (order->first_luma == 0) {
    vst2q_u8 (to, both);
  } else if (order->first_luma == 1) {
    const uint8x16x2_t swapped = {{BYTES (chroma), BYTES (luma)}};

    vst2q_u8 (to, swapped);
  } else {
    vst1q_u8 (to, shuffle_two (both, order->index[0]));
    vst1q_u8 (to + 16, shuffle_two (both, order->index[1]));
  }
}

INLINE void
v_load_pixels24 (const guint8 *from, V out[3])
{
  uint8x16x3_t in = vld3q_u8 (from);

  for (guint c = 0; c < 3; c++)
    out[c] = FROM_BYTES (in.val[c]);
}

INLINE void
v_store_pixels24 (guint8 *to, const V in[3])
{
  const uint8x16x3_t out = {{BYTES (in[0]), BYTES (in[1]), BYTES (in[2])}};

  vst3q_u8 (to, out);
}

INLINE void
v_load_pixels32 (const guint8 *from, V out[4])
{
  uint8x16x4_t in = vld4q_u8 (from);

  for (guint c = 0; c < 4; c++)
    out[c] = FROM_BYTES (in.val[c]);
}

INLINE void
v_store_pixels32 (guint8 *to, gboolean unsorted, V a, V b, V c, V d)
{
  const uint8x16x4_t out = {{BYTES (a), BYTES (b), BYTES (c), BYTES (d)}};

  vst4q_u8 (to, out);
}

INLINE V
v_shuffle_windows (
    const guint8 *from, const gssize window[V4L2PIX_MAX_WINDOWS], V index)
{
  return shuffle (v_load (from + window[0]), index);
}

INLINE V
v_rotation (V bits)
{
  return bits;
}

INLINE V
v_rotate (V words, V rotation)
{
  return v_or (v_shift_left_by (words, rotation),
      v_shift_left_by (words, v_subtract (rotation, v_splat (16))));
}

#include "kernels/arm/neon-matrix.h"
#include "kernels/template/set.h"

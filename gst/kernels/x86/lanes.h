/* The vector operations of the x86 sets that shuffle within lanes of 16 bytes.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "kernels/x86/common.h"
#include "kernels/x86/filters.h"

/* Each byte's place in its lane. */
#if VECTOR_BYTES == 16
static const Bytes counting = {COUNTING};
#else
static const Bytes counting = {
    COUNT_8 (0), COUNT_8 (8), COUNT_8 (0), COUNT_8 (8)};
#endif

/* The including file defines this. A set with one lane does not read @high. */
INLINE V load_lanes (const guint8 *low, const guint8 *high);

INLINE V
shuffle (V bytes, Bytes index)
{
  return OP (shuffle_epi8) (bytes, (V) index);
}

INLINE V
sort_even_first (V bytes)
{
  return shuffle (bytes, counting % 8 * 2 + counting / 8);
}

INLINE V
join_sorted (V first, V second, guint8 odd)
{
  return sort_packed (odd ? OP (unpackhi_epi64) (first, second)
                          : OP (unpacklo_epi64) (first, second));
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
select_bytes (V mask, V set, V clear)
{
  return OP (blendv_epi8) (clear, set, mask);
}

INLINE V
v_select_zero (V test, V zero, V other)
{
  return select_bytes (OP (cmpeq_epi16) (test, v_splat (0)), zero, other);
}

struct _VMacropixelOrder
{
  Bytes index;
};

INLINE VMacropixelOrder
v_macropixel_load_order (const guint8 luma[2], const guint8 chroma[2])
{
  V places = OP (unpacklo_epi64) (
      v_splat (luma[0] | luma[1] << 8), v_splat (chroma[0] | chroma[1] << 8));

  return (VMacropixelOrder){counting % 8 / 2 * 4 + (Bytes) places};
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
  v_store (to + VECTOR_BYTES,
      shuffle (v_interleave_words (luma, chroma, 1), order->index));
}

/* Byte j comes from the input that is (j + @turn) % 3. Since 3 and 16 share no
 * factor, this and one shuffle sort 3-byte pixels either way. */
INLINE V
take_in_turn (V first, V second, V third, guint8 turn)
{
  const Bytes which = (counting + turn) % 3;

  return OP (blendv_epi8) (OP (blendv_epi8) (first, second, (V) (which == 1)),
      third, (V) (which == 2));
}

INLINE void
v_load_pixels24 (const guint8 *from, V out[3])
{
  V first = load_lanes (from, from + 48),
    second = load_lanes (from + 16, from + 64),
    third = load_lanes (from + 32, from + 80);

  for (guint c = 0; c < 3; c++)
    out[c] = shuffle (take_in_turn (first, third, second, 3 - c),
        (counting * 3 + (guint8) c) % 16);
}

/* In each lane, out[k] gets bytes 16 k to 16 k + 15 of that lane's pixels. */
INLINE void
interleave_three (V out[3], const V in[3])
{
  V placed[3];

  /* 11 is the inverse of 3, modulo 16. */
  for (guint c = 0; c < 3; c++)
    placed[c] = shuffle (in[c], (counting - (guint8) c) * 11 % 16);
  for (guint k = 0; k < 3; k++)
    out[k] = take_in_turn (placed[0], placed[1], placed[2], k);
}

INLINE void
v_load_pixels32 (const guint8 *from, V out[4])
{
  V in[4];

  for (gsize k = 0; k < 4; k++)
    in[k] = shuffle (load_lanes (from + 16 * k, from + 64 + 16 * k),
        counting % 4 * 4 + counting / 4);
  for (guint c = 0; c < 4; c += 2) {
    V left = c ? OP (unpackhi_epi32) (in[0], in[1])
               : OP (unpacklo_epi32) (in[0], in[1]);
    V right = c ? OP (unpackhi_epi32) (in[2], in[3])
                : OP (unpacklo_epi32) (in[2], in[3]);

    out[c] = OP (unpacklo_epi64) (left, right);
    out[c + 1] = OP (unpackhi_epi64) (left, right);
  }
}

INLINE V
v_clear_unused (V shuffled, V mask)
{
  return shuffled;
}

/* These sets cannot shift each word by its own count, so a rotation is a multiplication
 * by a power of two. */
INLINE V
v_rotation (V bits)
{
  return OP (shuffle_epi8) (OP (set1_epi64x) ((gint64) 0x8040201008040201),
      v_or (bits, v_splat (0x8000)));
}

INLINE V
v_rotate (V words, V rotation)
{
  return v_or (
      v_multiply_low (words, rotation), v_multiply_high (words, rotation));
}

INLINE V
v_shuffle_windows (
    const guint8 *from, const gssize window[V4L2PIX_MAX_WINDOWS], V index)
{
  return v_shuffle_bytes (
      load_lanes (from + window[0], from + window[1]), index);
}

/* The including file defines these. A lane stands for eight pixels. With 4 bytes
 * each, it holds four in @first and four in @second. With 3, it holds their bytes 0
 * to 15 in @first and 8 to 23 in @second. */
INLINE void store_lanes32 (guint8 *to, V first, V second);
INLINE void store_lanes24 (guint8 *to, V first, V second);

/* From packed vector @k, what it has of 16 bytes of pixels without a fill. */
INLINE V
take_triples (const V packed[2], guint8 k, guint8 start)
{
  const Bytes byte = counting + start, colour = byte % 3;

  return shuffle (packed[k],
      (byte / 3 + colour / 2 * 8) |
          ((Bytes) (colour % 2 != k) & V4L2PIX_NO_BYTE));
}

INLINE void
v_store_sums (guint8 *to, V4l2PixPixelShape shape, gboolean unsorted,
    const V sums[3], V fill)
{
  V packed[2], pairs[2], pixels[2];

  pack_colours (sums, shape, fill, packed);
  if (shape == V4L2PIX_PIXELS_NO_FILL) {
    store_lanes24 (to,
        v_or (take_triples (packed, 0, 0), take_triples (packed, 1, 0)),
        v_or (take_triples (packed, 0, 8), take_triples (packed, 1, 8)));
    return;
  }
  for (guint8 k = 0; k < 2; k++)
    pairs[k] = v_unpack_bytes (packed[0], packed[1], k);
  pixels[0] = OP (unpacklo_epi16) (pairs[0], pairs[1]);
  pixels[1] = OP (unpackhi_epi16) (pairs[0], pairs[1]);
  if (!unsorted)
    store_lanes32 (to, pixels[0], pixels[1]);
  for (gsize k = 0; unsorted && k < 2; k++)
    v_store (to + k * VECTOR_BYTES, pixels[k]);
}

/* What the x86 sets share of the operations in filter-operations.h.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include <string.h>

#include "kernels/x86/common.h"

/* A lane of eight pixels needs the chroma of six macropixels. So the macropixels
 * before it are loaded, and their lumas replaced by the chroma of those after it. */
struct _VMacropixelFilter
{
  /* The offset that takes the next macropixel's chroma to the places of luma. */
  gssize after;
  V is_luma, luma_index, chroma_index[2], weights;
};

INLINE VMacropixelFilter
v_macropixel_filter (
    const guint8 luma[2], const guint8 chroma[2], gboolean cosited)
{
  const gint apart = MIN (chroma[0], chroma[1]) - MIN (luma[0], luma[1]);
  const Bytes place = (Bytes){COUNTING} & 15, own = place / 4 * 4;
  /* A pixel's word gets its own sample, and then the nearer of those beside it.
   * This is the byte at which their macropixels start, counted from the one before
   * the lane. */
  const Bytes source = own + 4 + (Bytes) ((place % 4 == 3) & 4) -
      (Bytes) ((place % 4 == 1) & (gint8) (cosited ? 0 : 4));
  const Bytes index = source - (Bytes) ((source > 15) & (gint8) (8 + apart));
  const guint8 lumas[4] = {V4L2PIX_NO_BYTE, luma[0], V4L2PIX_NO_BYTE, luma[1]};

  return (VMacropixelFilter){4 + apart,
      (V) ((place % 4 == luma[0]) | (place % 4 == luma[1])),
      (V) (own + repeat_four (lumas)),
      {(V) (index + chroma[0]), (V) (index + chroma[1])},
      v_splat (cosited ? 128 | 128 << 8 : 192 | 64 << 8)};
}

INLINE V
v_macropixel_luma (const guint8 *from, const VMacropixelFilter *filter)
{
  return v_shuffle_bytes (v_load (from), filter->luma_index);
}

INLINE void
filter_macropixels (
    V before, V after, const VMacropixelFilter *filter, V chroma[2])
{
  const V bytes =
      v_xor (select_bytes (filter->is_luma, after, before), v_splat (0x8080));

  for (guint c = 0; c < 2; c++)
    chroma[c] = OP (maddubs_epi16) (
        filter->weights, v_shuffle_bytes (bytes, filter->chroma_index[c]));
}

INLINE void
v_filter_macropixels (
    const guint8 *from, const VMacropixelFilter *filter, V chroma[2])
{
  filter_macropixels (
      v_load (from - 4), v_load (from + filter->after), filter, chroma);
}

/* The including file defines these. Macropixel i of the result is i - 1 of @own,
 * or i + 1. The one that @own lacks is any of @beside, which are all the same. */
INLINE V previous_macropixels (V own, V beside);
INLINE V next_macropixels (V own, V beside);

INLINE V
load_macropixel (const guint8 *from)
{
  gint32 bytes;

  memcpy (&bytes, from, sizeof (bytes));
  return OP (set1_epi32) (bytes);
}

INLINE void
v_filter_first_macropixels (const guint8 *from, const guint8 *beside,
    const VMacropixelFilter *filter, V chroma[2])
{
  filter_macropixels (
      previous_macropixels (v_load (from), load_macropixel (beside)),
      v_load (from + filter->after), filter, chroma);
}

INLINE void
v_filter_last_macropixels (const guint8 *from, const guint8 *beside,
    const VMacropixelFilter *filter, V chroma[2])
{
  const V next = next_macropixels (v_load (from), load_macropixel (beside));

  filter_macropixels (v_load (from - 4),
      v_shuffle_bytes (
          next, (V) ((Bytes){COUNTING} % 16 + (guint8) (filter->after - 4))),
      filter, chroma);
}

struct _VPairFilter
{
  V index[2], weights;
};

/* Unsorted, groups of four pixels are dealt to the windows in turn. For each byte of
 * a vector, this is its word's pixel, counted from the first of its window. */
INLINE Bytes
unsorted_pixels (void)
{
  const Bytes word = (Bytes){COUNTING} % WINDOW_BYTES / 2;

  return word % 4 + word / 4 * (4 * VECTOR_BYTES / WINDOW_BYTES);
}

INLINE VPairFilter
v_pair_filter (const guint8 chroma[2], gboolean cosited, gboolean quarter)
{
  /* A pixel's word gets its own sample, and then the nearer of those beside it. */
  const Bytes place = (Bytes){COUNTING} % 4;
  const Bytes pair = unsorted_pixels () / 2 * 2 + 2 +
      (Bytes) ((place == 3) & 2) -
      (Bytes) ((place == 1) & (gint8) (cosited ? 0 : 2));
  const guint weights = cosited ? 128 | 128 << 8 : 192 | 64 << 8;

  return (VPairFilter){{(V) (pair + chroma[0]), (V) (pair + chroma[1])},
      v_splat (quarter ? weights / 4 : weights)};
}

INLINE void
v_filter_pairs (const guint8 *from, const VPairFilter *filter, V chroma[2])
{
  const gssize window[V4L2PIX_MAX_WINDOWS] = {0, 4};

  for (guint c = 0; c < 2; c++)
    chroma[c] = OP (maddubs_epi16) (filter->weights,
        v_shuffle_windows (from - 2, window, filter->index[c]));
}

INLINE V
v_load_unsorted_luma (const guint8 *from)
{
#if WINDOW_BYTES == VECTOR_BYTES
  return v_load_bytes_as_words (from);
#else
  const Bytes place = {COUNTING};

  return v_shuffle_bytes (v_load_repeated (from),
      (V) (unsorted_pixels () + place / WINDOW_BYTES * 4 +
          (~place & 1) * V4L2PIX_NO_BYTE));
#endif
}

/* Each lane of packed[k] gets byte k of its eight pixels, and then their byte k + 2.
 * Pixels without a fill are packed as if it came last. */
INLINE void
pack_colours (const V sums[3], V4l2PixPixelShape shape, V fill, V packed[2])
{
  V codes[4] = {fill, fill, fill, fill};

  for (guint c = 0; c < 3; c++)
    codes[c + (shape == V4L2PIX_PIXELS_FILL_FIRST)] =
        OP (srai_epi16) (sums[c], V4L2PIX_TO_RGB_SHIFT);
  for (guint k = 0; k < 2; k++)
    packed[k] = OP (packus_epi16) (codes[k], codes[k + 2]);
}

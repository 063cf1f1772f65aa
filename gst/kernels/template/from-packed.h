/* Fused kernels that interpolate the chroma of packed 4:2:2 straight from the frame.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

typedef enum
{
  TO_RGB,
  TO_444,
  TO_GREY,
} YuvTarget;

#ifdef V_FILTERS_MACROPIXELS

/* Takes each half of a block from v_filter_macropixels(). */
INLINE void
write_filtered_444 (const V4l2PixRows *rows, gsize x, V words[2][3], V fill,
    V4l2PixPixelShape to)
{
  const gboolean fill_first = to == V4L2PIX_PIXELS_FILL_FIRST;
  V colour[3];

  for (guint half = 0; half < 2; half++)
    for (guint c = 1; c < 3; c++)
      words[half][c] =
          v_add (words[half][c], v_splat (V4L2PIX_WORD_MIDDLE + 0x80));
  if (!fill_first && to != V4L2PIX_PIXELS_FILL_LAST) {
    for (guint c = 0; c < 3; c++)
      colour[c] = v_deinterleave_bytes (words[0][c], words[1][c], 1);
    store_pixels (rows, x, to, colour, fill);
    return;
  }
  prefetch (rows->out[0] + 4 * x, 4, PREFETCH_BYTES);
  for (gsize half = 0; half < 2; half++) {
    const V *in = words[half];
    const V low = fill_first ? v_join_bytes (fill, in[0])
                             : v_high_bytes (in[0], in[1]),
            high = fill_first ? v_high_bytes (in[1], in[2])
                              : v_high_bytes (in[2], fill);

    for (gsize k = 0; k < 2; k++)
      v_store (rows->out[0] + 4 * x + (2 * half + k) * VECTOR_BYTES,
          v_interleave_words (low, high, k));
  }
}

INLINE void
write_filtered_grey (const V4l2PixRows *rows, gsize x, V words[2][3],
    const VMatrixRow *matrix_row)
{
  V sums[2];

  for (guint half = 0; half < 2; half++)
    sums[half] = v_add_chroma (matrix_row,
        v_start_matrix_row_of_words (words[half][0], matrix_row),
        words[half][1], words[half][2]);
  store_grey (
      rows, x, v_narrow_and_join (sums[0], sums[1], V4L2PIX_TO_YUV_SHIFT));
}

INLINE void
write_half_rgb (guint8 *row, gsize x, const V words[3], const VToRgb *matrix,
    V fill, gboolean unsorted, V4l2PixPixelShape to)
{
  guint8 *pixels = row + pixel_bytes (to) * x;
  V sums[3];

  prefetch (pixels, 2, PREFETCH_BYTES);
  v_to_rgb (matrix, v_start_matrix_row_of_words (words[0], &matrix->middle),
      words[1], words[2], sums);
  v_store_sums (pixels, to, unsorted, sums, v_shift_right (fill, 8));
}

typedef struct
{
  V4l2PixRows rows;
  VMacropixelFilter filter;
  VToRgb matrix;
  V fill;
  /* Chroma is filtered half a block ahead. Without that, the chain from a load to
   * a store is longer than the processor can overlap. */
  V ahead[2];
} PackedRow;

/* Only the last block needs the macropixel @beyond it. */
INLINE void
filter_packed_block (PackedRow *row, gsize x, const guint8 *beyond,
    gboolean is_last, YuvTarget target, V4l2PixPixelShape to)
{
  const guint8 *from = row->rows.in[V4L2PIX_ROW_LUMA] + 2 * x;
  V words[2][3];

  prefetch (from, 2, PREFETCH_BYTES);
  for (gsize half = 0; half < 2; half++) {
    words[half][0] = v_macropixel_luma (from, &row->filter);
    words[half][1] = row->ahead[0];
    words[half][2] = row->ahead[1];
    from += VECTOR_BYTES;
    if (!is_last)
      v_filter_macropixels (from, &row->filter, row->ahead);
    else if (half == 0)
      v_filter_last_macropixels (from, beyond, &row->filter, row->ahead);
    if (target == TO_RGB)
      write_half_rgb (row->rows.out[0], x + half * VECTOR_WORDS, words[half],
          &row->matrix, row->fill, FALSE, to);
  }
  if (target == TO_444)
    write_filtered_444 (&row->rows, x, words, row->fill, to);
  if (target == TO_GREY)
    write_filtered_grey (&row->rows, x, words, &row->matrix.middle);
}

INLINE void
start_packed_rows (PackedRow *row, const V4l2PixFusion *fusion)
{
  row->filter = v_macropixel_filter (fusion->yuv_in.luma, fusion->yuv_in.chroma,
      fusion->filter_x == V4L2PIX_FILTER_X_COSITED);
  row->matrix = v_to_rgb_of (fusion);
  row->fill = v_fill_of (fusion);
}

INLINE void
filter_packed_row (PackedRow *row, gsize width, gsize x, gsize end,
    YuvTarget target, V4l2PixPixelShape to)
{
  const guint8 *in = row->rows.in[V4L2PIX_ROW_LUMA];

  v_filter_first_macropixels (
      in + 2 * x, in + 2 * (x ? x - 2 : 0), &row->filter, row->ahead);
  EACH_BLOCK (x, end - VECTOR_BYTES)
    filter_packed_block (row, x, NULL, FALSE, target, to);
  filter_packed_block (row, x, in + 2 * MIN (end, width - 2), TRUE, target, to);
}

INLINE void
filter_packed_loop (const V4l2PixFusion *fusion, const V4l2PixRows *rows,
    gsize x, gsize end, YuvTarget target, V4l2PixPixelShape to)
{
  PackedRow row;

  copy_rows (&row.rows, rows);
  start_packed_rows (&row, fusion);
  filter_packed_row (&row, fusion->width, x, end, target, to);
}

INLINE gboolean
can_filter_packed (const V4l2PixFusion *fusion)
{
  const V4l2PixYuvBytes *bytes = &fusion->yuv_in;

  return bytes->shape == V4L2PIX_YUV_PACKED &&
      fusion->filter_x != V4L2PIX_FILTER_X_BOX &&
      ABS (bytes->luma[1] - bytes->luma[0]) ==
      ABS (bytes->chroma[1] - bytes->chroma[0]);
}

/* FALSE, with nothing written, for rows that are not of this kind. */
INLINE gboolean
filter_packed (const V4l2PixFusion *fusion, const V4l2PixRows *rows, gsize x,
    gsize end, YuvTarget target)
{
  if (!can_filter_packed (fusion))
    return FALSE;
  if (target == TO_GREY ||
      (target == TO_444 && fusion->pixels_out == V4L2PIX_PIXELS_PLANAR))
    filter_packed_loop (fusion, rows, x, end, target, V4L2PIX_PIXELS_PLANAR);
  else
    FOR_PIXEL_SHAPE (
        fusion->pixels_out, filter_packed_loop, fusion, rows, x, end, target);
  return TRUE;
}

#else
#define filter_packed(fusion, rows, x, end, target) FALSE
#endif

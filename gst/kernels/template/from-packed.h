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

/* The same through the matrix, of which grey takes only the middle row. */
INLINE void
write_filtered_matrix (const V4l2PixRows *rows, gsize x, V words[2][3],
    const VToRgb *matrix, V fill, YuvTarget target, V4l2PixPixelShape to)
{
  const gboolean unsorted = to != V4L2PIX_PIXELS_NO_FILL;
  V sums[2][3], colour[3];

  for (guint half = 0; half < 2; half++)
    v_to_rgb (matrix,
        v_start_matrix_row_of_words (words[half][0], &matrix->middle),
        words[half][1], words[half][2], sums[half]);
  if (target == TO_GREY) {
    store_grey (rows, x,
        v_narrow_and_join (
            sums[0][1], sums[1][1], V4L2PIX_TO_YUV_SHIFT, FALSE));
    return;
  }
  for (guint c = 0; c < 3; c++)
    colour[c] = v_narrow_and_join (
        sums[0][c], sums[1][c], V4L2PIX_TO_RGB_SHIFT, unsorted);
  store_block (rows, x, to, unsorted, colour, fill);
}

INLINE void
filter_packed_loop (const V4l2PixFusion *fusion, const V4l2PixRows *shared,
    gsize x, gsize end, YuvTarget target, V4l2PixPixelShape to)
{
  const VMacropixelFilter filter = v_macropixel_filter (fusion->yuv_in.luma,
      fusion->yuv_in.chroma, fusion->filter_x == V4L2PIX_FILTER_X_COSITED);
  const VToRgb matrix = v_to_rgb_of (fusion);
  const V fill = v_fill_of (fusion);
  EdgeBlocks edges;
  V4l2PixRows rows;

  copy_rows (&rows, shared);
  copy_edge_blocks (
      &edges, rows.in[V4L2PIX_ROW_LUMA], 2, x, end, fusion->width);
  EACH_SPAN (span) {
    const guint8 *from = edges.start[span];

    EACH_BLOCK_OF_SPAN (at, span, x, end) {
      V words[2][3];

      prefetch (from, 2, PREFETCH_BYTES);
      for (guint half = 0; half < 2; half++, from += VECTOR_BYTES)
        v_filter_macropixels (from, &filter, words[half]);
      if (target == TO_444)
        write_filtered_444 (&rows, at, words, fill, to);
      else
        write_filtered_matrix (&rows, at, words, &matrix, fill, target, to);
    }
  }
}

/* FALSE, with nothing written, for rows that are not of this kind. */
INLINE gboolean
filter_packed (const V4l2PixFusion *fusion, const V4l2PixRows *rows, gsize x,
    gsize end, YuvTarget target)
{
  const V4l2PixYuvBytes *bytes = &fusion->yuv_in;

  if (bytes->shape != V4L2PIX_YUV_PACKED ||
      fusion->filter_x == V4L2PIX_FILTER_X_BOX ||
      ABS (bytes->luma[1] - bytes->luma[0]) !=
          ABS (bytes->chroma[1] - bytes->chroma[0]))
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

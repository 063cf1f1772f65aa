/* Fused kernels that upsample the chroma of 8-bit 4:2:2 and 4:2:0.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

INLINE void
yuv_to_rgb_loop (const V4l2PixFusion *fusion, const V4l2PixRows *rows, gsize x,
    gsize end, V4l2PixYuvShape from, V4l2PixChromaFilterX filter_x,
    gboolean has_alpha, V4l2PixPixelShape to)
{
  const VToRgb matrix = v_to_rgb_of (fusion);
  const V fill = v_fill_of (fusion);
  YuvReader reader;
  YuvChunk chunk;

  start_reader (&reader, fusion, rows, &chunk, from);
  reader.unsorted = from == V4L2PIX_YUV_PACKED &&
      filter_x == V4L2PIX_FILTER_X_BOX && to != V4L2PIX_PIXELS_NO_FILL;
  while (x < end) {
    const gsize stop =
        start_chunk (&reader, x, end, fusion->width, from, filter_x);
    V chroma[2][2], luma = read_pixels (&reader, x, from, filter_x, chroma);

    EACH_BLOCK (x, stop) {
      V colour[3];

      block_to_rgb (&matrix, luma, chroma, colour);
      /* Reading a block ahead shortens the chain from a load to a store. */
      luma = read_pixels (&reader, MIN (x + VECTOR_BYTES, stop - VECTOR_BYTES),
          from, filter_x, chroma);
      store_block (&reader.rows, x, to, reader.unsorted, colour,
          has_alpha ? read_bytes (&reader, V4L2PIX_ROW_ALPHA, x) : fill);
    }
  }
}

INLINE void
filtered_yuv_to_rgb (const V4l2PixFusion *fusion, const V4l2PixRows *rows,
    gsize x, gsize end, V4l2PixYuvShape from, V4l2PixChromaFilterX filter_x)
{
  FOR_PIXEL_SHAPE (fusion->pixels_out, yuv_to_rgb_loop, fusion, rows, x, end,
      from, filter_x, FALSE);
}

INLINE void
yuv_shape_to_rgb (const V4l2PixFusion *fusion, const V4l2PixRows *rows, gsize x,
    gsize end, V4l2PixYuvShape from)
{
  FOR_FILTER_X (fusion, filtered_yuv_to_rgb, rows, x, end, from);
}

static void
yuv_to_rgb (
    const V4l2PixFusion *fusion, const V4l2PixRows *rows, gsize x, gsize end)
{
  if (!filter_packed (fusion, rows, x, end, TO_RGB))
    FOR_YUV_SHAPE (fusion->yuv_in, yuv_shape_to_rgb, fusion, rows, x, end);
}

INLINE void
filtered_yuva_to_rgb (const V4l2PixFusion *fusion, const V4l2PixRows *rows,
    gsize x, gsize end, V4l2PixYuvShape from, V4l2PixChromaFilterX filter_x)
{
  FOR_FILL_PLACE (fusion->pixels_out, yuv_to_rgb_loop, fusion, rows, x, end,
      from, filter_x, TRUE);
}

static void
yuva_to_rgb (
    const V4l2PixFusion *fusion, const V4l2PixRows *rows, gsize x, gsize end)
{
  if (fusion->yuv_in.shape == V4L2PIX_YUV_PLANAR)
    FOR_FILTER_X (
        fusion, filtered_yuva_to_rgb, rows, x, end, V4L2PIX_YUV_PLANAR);
  else
    FOR_FILTER_X (
        fusion, filtered_yuva_to_rgb, rows, x, end, V4L2PIX_YUV_SEMI_PLANAR);
}

INLINE void
yuv_to_444_loop (const V4l2PixFusion *fusion, const V4l2PixRows *rows, gsize x,
    gsize end, V4l2PixYuvShape from, V4l2PixChromaFilterX filter_x)
{
  const V4l2PixPixelShape to = fusion->pixels_out;
  const V fill = v_fill_of (fusion),
          offset = v_splat (V4L2PIX_WORD_MIDDLE + 0x80);
  YuvReader reader;
  YuvChunk chunk;

  start_reader (&reader, fusion, rows, &chunk, from);
  while (x < end) {
    const gsize stop =
        start_chunk (&reader, x, end, fusion->width, from, filter_x);

    EACH_BLOCK (x, stop) {
      V chroma[2][2], colour[3];

      colour[0] = read_pixels (&reader, x, from, filter_x, chroma);
      for (guint c = 0; c < 2; c++)
        colour[c + 1] = v_high_bytes (
            v_add (chroma[0][c], offset), v_add (chroma[1][c], offset));
      store_pixels (&reader.rows, x, to, colour, fill);
    }
  }
}

INLINE void
yuv_shape_to_444 (const V4l2PixFusion *fusion, const V4l2PixRows *rows, gsize x,
    gsize end, V4l2PixYuvShape from)
{
  FOR_FILTER_X (fusion, yuv_to_444_loop, rows, x, end, from);
}

static void
yuv_to_444 (
    const V4l2PixFusion *fusion, const V4l2PixRows *rows, gsize x, gsize end)
{
  if (!filter_packed (fusion, rows, x, end, TO_444))
    FOR_YUV_SHAPE (fusion->yuv_in, yuv_shape_to_444, fusion, rows, x, end);
}

INLINE void
yuv_to_grey_loop (const V4l2PixFusion *fusion, const V4l2PixRows *rows, gsize x,
    gsize end, V4l2PixYuvShape from, V4l2PixChromaFilterX filter_x)
{
  const VMatrixRow matrix_row = v_matrix_row_of (fusion->matrix_row);
  YuvReader reader;
  YuvChunk chunk;

  start_reader (&reader, fusion, rows, &chunk, from);
  while (x < end) {
    const gsize stop =
        start_chunk (&reader, x, end, fusion->width, from, filter_x);

    EACH_BLOCK (x, stop) {
      V chroma[2][2], sums[2];

      v_start_matrix_row (
          read_pixels (&reader, x, from, filter_x, chroma), &matrix_row, sums);
      for (guint odd = 0; odd < 2; odd++)
        sums[odd] = v_add_chroma (
            &matrix_row, sums[odd], chroma[odd][0], chroma[odd][1]);
      store_grey (&reader.rows, x,
          v_narrow_to_bytes (sums[0], sums[1], V4L2PIX_TO_YUV_SHIFT));
    }
  }
}

INLINE void
yuv_shape_to_grey (const V4l2PixFusion *fusion, const V4l2PixRows *rows,
    gsize x, gsize end, V4l2PixYuvShape from)
{
  FOR_FILTER_X (fusion, yuv_to_grey_loop, rows, x, end, from);
}

static void
yuv_to_grey (
    const V4l2PixFusion *fusion, const V4l2PixRows *rows, gsize x, gsize end)
{
  if (!filter_packed (fusion, rows, x, end, TO_GREY))
    FOR_YUV_SHAPE (fusion->yuv_in, yuv_shape_to_grey, fusion, rows, x, end);
}

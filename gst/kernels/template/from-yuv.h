/* Fused kernels that upsample the chroma of 8-bit 4:2:2 and 4:2:0.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

/* Luma as bytes, and each chroma as words. */
typedef struct
{
  V luma, chroma[2];
} YuvBlock;

/* Interpolating needs a sample from the blocks on both sides, so the reader
 * runs one block ahead and still reads each byte once. */
typedef struct
{
  V4l2PixRows rows;
  gsize width;
  gboolean blend_rows, unsorted;

  VMacropixelOrder order;
  V of_pair[2];
  YuvBlock before, ahead;
} YuvReader;

INLINE V
read_chroma (const YuvReader *reader, gsize x, V4l2PixYuvShape shape,
    guint first_row, guint c)
{
  const guint8 *const *in = reader->rows.in + first_row;

  return shape == V4L2PIX_YUV_SEMI_PLANAR
      ? v_shuffle_bytes (v_load (in[0] + x), reader->of_pair[c])
      : v_load_bytes_as_words (in[c] + x / 2);
}

INLINE YuvBlock
read_block (const YuvReader *reader, gsize x, V4l2PixYuvShape shape,
    V4l2PixChromaFilterX filter_x)
{
  const guint8 *luma = reader->rows.in[V4L2PIX_ROW_LUMA];
  YuvBlock block;
  V pairs;

  if (shape == V4L2PIX_YUV_PACKED) {
    prefetch (luma + 2 * x, 2, PREFETCH_BYTES);
    v_load_macropixels (
        luma + 2 * x, &reader->order, reader->unsorted, &block.luma, &pairs);
    block.chroma[0] = v_even_bytes (pairs);
    block.chroma[1] = v_odd_bytes (pairs);
    return block;
  }
  prefetch (luma + x, 1, PREFETCH_BYTES);
  block.luma = v_load (luma + x);
  for (guint c = 0; c < 2; c++)
    block.chroma[c] = read_chroma (reader, x, shape, V4L2PIX_ROW_CHROMA, c);
  if (filter_x != V4L2PIX_FILTER_X_BOX && reader->blend_rows) {
    for (guint c = 0; c < 2; c++)
      block.chroma[c] = v_interpolate (block.chroma[c],
          read_chroma (reader, x, shape, V4L2PIX_ROW_FAR_CHROMA, c), 2);
  }
  return block;
}

INLINE void
start_reader (YuvReader *reader, const V4l2PixFusion *fusion,
    const V4l2PixRows *rows, gsize x, V4l2PixYuvShape shape,
    V4l2PixChromaFilterX filter_x)
{
  const V4l2PixYuvBytes *bytes = &fusion->yuv_in;

  copy_rows (&reader->rows, rows);
  reader->width = fusion->width;
  reader->blend_rows = fusion->blend_rows;
  reader->unsorted = FALSE;
  reader->order = v_macropixel_load_order (bytes->luma, bytes->chroma);
  for (guint c = 0; c < 2; c++)
    reader->of_pair[c] = v_word_shuffle (V4L2PIX_NO_BYTE, bytes->chroma[c]);
  if (filter_x == V4L2PIX_FILTER_X_BOX)
    return;

  reader->ahead = read_block (reader, x, shape, filter_x);
  reader->before = read_block (reader, x ? x - 2 : 0, shape, filter_x);
  for (guint c = 0; c < 2; c++)
    reader->before.chroma[c] = v_splat_first (reader->before.chroma[c]);
}

INLINE void
read_ahead (YuvReader *reader, gsize x, V4l2PixYuvShape shape,
    V4l2PixChromaFilterX filter_x)
{
  const gsize last = reader->width - VECTOR_BYTES;

  if (G_LIKELY (x + VECTOR_BYTES <= last)) {
    reader->ahead = read_block (reader, x + VECTOR_BYTES, shape, filter_x);
    return;
  }
  /* No whole block is left: take the one that ends with the next sample. */
  reader->ahead = read_block (reader, MIN (x + 2, last), shape, filter_x);
  for (guint c = 0; c < 2; c++)
    reader->ahead.chroma[c] =
        v_previous_words (reader->ahead.chroma[c], reader->ahead.chroma[c]);
}

/* Returns the block's luma. @chroma is [even or odd pixels][component]. */
INLINE V
read_pixels (YuvReader *reader, gsize x, V4l2PixYuvShape shape,
    V4l2PixChromaFilterX filter_x, V chroma[2][2])
{
  YuvBlock block;

  if (filter_x == V4L2PIX_FILTER_X_BOX) {
    block = read_block (reader, x, shape, filter_x);
    for (guint c = 0; c < 2; c++)
      chroma[0][c] = chroma[1][c] = block.chroma[c];
    return block.luma;
  }

  block = reader->ahead;
  read_ahead (reader, x, shape, filter_x);
  for (guint c = 0; c < 2; c++) {
    const V own = block.chroma[c];
    const gboolean cosited = filter_x == V4L2PIX_FILTER_X_COSITED;

    chroma[0][c] = v_interpolate (
        own, v_previous_words (reader->before.chroma[c], own), cosited ? 0 : 2);
    chroma[1][c] = v_interpolate (
        own, v_next_words (own, reader->ahead.chroma[c]), cosited ? 4 : 2);
  }
  reader->before = block;
  return block.luma;
}

/* Calls @function with the horizontal chroma filter as a last, constant argument. */
#define FOR_FILTER_X(fusion, function, ...)                                    \
  G_STMT_START                                                                 \
  {                                                                            \
    if ((fusion)->filter_x == V4L2PIX_FILTER_X_BOX)                            \
      function (fusion, __VA_ARGS__, V4L2PIX_FILTER_X_BOX);                    \
    else if ((fusion)->filter_x == V4L2PIX_FILTER_X_COSITED)                   \
      function (fusion, __VA_ARGS__, V4L2PIX_FILTER_X_COSITED);                \
    else                                                                       \
      function (fusion, __VA_ARGS__, V4L2PIX_FILTER_X_CENTRED);                \
  }                                                                            \
  G_STMT_END

INLINE void
yuv_to_rgb_loop (const V4l2PixFusion *fusion, const V4l2PixRows *rows, gsize x,
    gsize end, V4l2PixYuvShape from, V4l2PixChromaFilterX filter_x,
    V4l2PixPixelShape to)
{
  const VToRgb matrix = v_to_rgb_of (fusion);
  const V fill = v_fill_of (fusion);
  YuvReader reader;

  start_reader (&reader, fusion, rows, x, from, filter_x);
  reader.unsorted = from == V4L2PIX_YUV_PACKED &&
      filter_x == V4L2PIX_FILTER_X_BOX && to != V4L2PIX_PIXELS_NO_FILL;
  EACH_BLOCK (x, end) {
    V chroma[2][2], colour[3];
    V luma = read_pixels (&reader, x, from, filter_x, chroma);

    block_to_rgb (&matrix, luma, chroma, colour);
    store_block (&reader.rows, x, to, reader.unsorted, colour, fill);
  }
}

INLINE void
filtered_yuv_to_rgb (const V4l2PixFusion *fusion, const V4l2PixRows *rows,
    gsize x, gsize end, V4l2PixYuvShape from, V4l2PixChromaFilterX filter_x)
{
  FOR_PIXEL_SHAPE (fusion->pixels_out, yuv_to_rgb_loop, fusion, rows, x, end,
      from, filter_x);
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
  FOR_YUV_SHAPE (fusion->yuv_in, yuv_shape_to_rgb, fusion, rows, x, end);
}

INLINE void
yuv_to_444_loop (const V4l2PixFusion *fusion, const V4l2PixRows *rows, gsize x,
    gsize end, V4l2PixYuvShape from, V4l2PixChromaFilterX filter_x)
{
  const V4l2PixPixelShape to = fusion->pixels_out;
  const V fill = v_fill_of (fusion), half = v_splat (0x80);
  YuvReader reader;

  start_reader (&reader, fusion, rows, x, from, filter_x);
  EACH_BLOCK (x, end) {
    V chroma[2][2], colour[3];

    colour[0] = read_pixels (&reader, x, from, filter_x, chroma);
    for (guint c = 0; c < 2; c++)
      colour[c + 1] =
          v_high_bytes (v_add (chroma[0][c], half), v_add (chroma[1][c], half));
    store_pixels (&reader.rows, x, to, colour, fill);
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
  FOR_YUV_SHAPE (fusion->yuv_in, yuv_shape_to_444, fusion, rows, x, end);
}

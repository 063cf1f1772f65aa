/* Fused kernels that write 24- and 32-bit RGB.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

/* Centred words: luma of even and odd pixels, and [chroma][even or odd]. */
typedef struct
{
  V luma[2], chroma[2][2];
} YuvWords;

typedef struct
{
  const guint8 *luma, *chroma[2];
  VQuadOrder order;
  V first_of_pair, second_of_pair;
  gssize neighbour[2][2];
} YuvReader;

INLINE YuvReader
yuv_reader (const V4l2PixFusion *fusion, const V4l2PixRows *rows)
{
  const V4l2PixYuvBytes *bytes = &fusion->yuv_in;
  YuvReader reader = {rows->in[V4L2PIX_ROW_LUMA],
      {rows->in[V4L2PIX_ROW_CHROMA], rows->in[V4L2PIX_ROW_SECOND_CHROMA]},
      v_quad_reader (bytes->luma, bytes->chroma),
      v_pair_order (NO_BYTE, bytes->chroma[0]),
      v_pair_order (NO_BYTE, bytes->chroma[1])};

  for (guint i = 0; i < 4; i++)
    reader.neighbour[i / 2][i % 2] =
        (gssize) 2 * fusion->neighbour[i / 2][i % 2];
  return reader;
}

INLINE void
read_byte_chroma (const YuvReader *reader, gsize x, V4l2PixYuvShape shape,
    V quad_chroma, YuvWords *words)
{
  V chroma[2];

  if (shape == V4L2PIX_YUV_QUADS) {
    chroma[0] = v_even_bytes (v_centre_bytes (quad_chroma));
    chroma[1] = v_odd_bytes (v_centre_bytes (quad_chroma));
  } else if (shape == V4L2PIX_YUV_PAIRS) {
    V pairs = v_centre_bytes (v_load (reader->chroma[0] + x));

    chroma[0] = v_shuffle_pairs (pairs, reader->first_of_pair);
    chroma[1] = v_shuffle_pairs (pairs, reader->second_of_pair);
  } else {
    chroma[0] = v_centre (v_load_half_as_words (reader->chroma[0] + x / 2));
    chroma[1] = v_centre (v_load_half_as_words (reader->chroma[1] + x / 2));
  }
  for (guint c = 0; c < 2; c++)
    words->chroma[c][0] = words->chroma[c][1] = chroma[c];
}

INLINE void
read_word_chroma (const YuvReader *reader, gsize x, YuvWords *words)
{
  for (guint c = 0; c < 2; c++) {
    const guint8 *own = reader->chroma[c] + x;

    for (guint odd = 0; odd < 2; odd++) {
      V beside = v_mean (v_load (own + reader->neighbour[odd][0]),
          v_load (own + reader->neighbour[odd][1]));

      words->chroma[c][odd] = v_centre (v_mean (v_load (own), beside));
    }
  }
}

INLINE YuvWords
read_yuv (const YuvReader *reader, gsize x, V4l2PixYuvShape shape)
{
  V luma, chroma = v_splat (0);
  YuvWords words;

  if (shape == V4L2PIX_YUV_WORDS) {
    V first = v_load (reader->luma + 2 * x),
      second = v_load (reader->luma + 2 * x + VECTOR_BYTES);

    words.luma[0] = v_centre (v_unzip_words (first, second, 0));
    words.luma[1] = v_centre (v_unzip_words (first, second, 1));
  } else {
    if (shape == V4L2PIX_YUV_QUADS || shape == V4L2PIX_YUV_QUADS_AND_WORDS)
      v_load_quads (reader->luma + 2 * x, &reader->order, &luma, &chroma);
    else
      luma = v_load (reader->luma + x);
    words.luma[0] = v_even_bytes (v_centre_bytes (luma));
    words.luma[1] = v_odd_bytes (v_centre_bytes (luma));
  }
  if (shape >= V4L2PIX_YUV_QUADS_AND_WORDS)
    read_word_chroma (reader, x, &words);
  else
    read_byte_chroma (reader, x, shape, chroma, &words);
  return words;
}

/* The three rows of the matrix share their luma weight and their bias. */
INLINE void
yuv_to_pixels (const V4l2PixFusion *fusion, const V4l2PixRows *rows, gsize x,
    gsize blocks, V4l2PixYuvShape from, V4l2PixPixelShape to)
{
  const YuvReader reader = yuv_reader (fusion, rows);
  const VDot middle = v_dot_of (&fusion->dot[1]);
  const V to_first = v_weight (fusion->dot[0].weight[1]),
          to_last = v_weight (fusion->dot[2].weight[2]);
  const V fill = v_splat (fusion->fill * 0x0101);
  guint8 *out = rows->out[0];

  EACH_BLOCK (x, blocks)
  {
    const YuvWords in = read_yuv (&reader, x, from);
    V sums[3][2], colour[3];

    for (guint odd = 0; odd < 2; odd++) {
      V luma = v_add (v_weigh (in.luma[odd], middle.weight[0]), middle.bias);
      V first = in.chroma[0][odd], second = in.chroma[1][odd];

      sums[0][odd] = v_add (luma, v_weigh (first, to_first));
      sums[1][odd] = v_add (luma,
          v_add (v_weigh (first, middle.weight[1]),
              v_weigh (second, middle.weight[2])));
      sums[2][odd] = v_add (luma, v_weigh (second, to_last));
    }
    for (guint c = 0; c < 3; c++)
      colour[c] =
          v_narrow_to_bytes (sums[c][0], sums[c][1], V4L2PIX_TO_RGB_SHIFT);
    store_pixels (out, x, to, colour, fill);
  }
}

static void
yuv_to_rgb (
    const V4l2PixFusion *fusion, const V4l2PixRows *rows, gsize x, gsize blocks)
{
#define SHAPE_CASE(shape)                                                      \
  case shape:                                                                  \
    FOR_PIXEL_SHAPE (fusion, yuv_to_pixels, rows, x, blocks, shape);           \
    break

  switch (fusion->yuv_in.shape) {
    SHAPE_CASE (V4L2PIX_YUV_QUADS);
    SHAPE_CASE (V4L2PIX_YUV_PAIRS);
    SHAPE_CASE (V4L2PIX_YUV_PLANES);
    SHAPE_CASE (V4L2PIX_YUV_QUADS_AND_WORDS);
    SHAPE_CASE (V4L2PIX_YUV_BYTES_AND_WORDS);
    SHAPE_CASE (V4L2PIX_YUV_WORDS);
  }
}

INLINE void
bayer_to_pixels (const V4l2PixFusion *fusion, const V4l2PixRows *shared,
    gsize x, gsize blocks, gboolean odd, gboolean last, V4l2PixPixelShape to)
{
  const V4l2PixRows rows = *shared;
  const VScale scale = v_scale_of (&fusion->scale);
  const V fill = v_splat (fusion->fill * 0x0101);

  EACH_BLOCK (x, blocks)
  {
    const Colours words = demosaic (rows.in, x, odd, last);
    V colour[3];

    for (guint c = 0; c < 3; c++)
      colour[c] = v_centre_bytes (v_high_bytes (
          v_scale (words.at[0][c], &scale), v_scale (words.at[1][c], &scale)));
    store_pixels (rows.out[0], x, to, colour, fill);
  }
}

static void
bayer_to_rgb (
    const V4l2PixFusion *fusion, const V4l2PixRows *rows, gsize x, gsize blocks)
{
  if (fusion->mosaic.odd && fusion->mosaic.last)
    FOR_PIXEL_SHAPE (fusion, bayer_to_pixels, rows, x, blocks, TRUE, TRUE);
  else if (fusion->mosaic.odd)
    FOR_PIXEL_SHAPE (fusion, bayer_to_pixels, rows, x, blocks, TRUE, FALSE);
  else if (fusion->mosaic.last)
    FOR_PIXEL_SHAPE (fusion, bayer_to_pixels, rows, x, blocks, FALSE, TRUE);
  else
    FOR_PIXEL_SHAPE (fusion, bayer_to_pixels, rows, x, blocks, FALSE, FALSE);
}

/* Samples of 4 bits or more fill their byte by repeating once. */
INLINE void
rgb16_to_pixels (const V4l2PixFusion *fusion, const V4l2PixRows *rows, gsize x,
    gsize blocks, V4l2PixPixelShape to)
{
  const V fill = v_splat (fusion->fill * 0x0101);
  const guint8 *in = rows->in[0];
  guint8 *out = rows->out[0];
  V shift[3], depth[3], sample_bits[3];

  for (guint c = 0; c < 3; c++) {
    shift[c] = v_shift_count (fusion->shift[c]);
    depth[c] = v_shift_count (fusion->depth[c]);
    sample_bits[c] = v_splat ((guint8) (0xff00 >> fusion->depth[c]) * 0x0101);
  }
  EACH_BLOCK (x, blocks)
  {
    V first = v_load (in + 2 * x), second = v_load (in + 2 * x + VECTOR_BYTES);
    V colour[3];

    for (guint c = 0; c < 3; c++) {
      V top = v_unzip_bytes (v_shift_left_by (first, shift[c]),
          v_shift_left_by (second, shift[c]), 1);

      colour[c] =
          v_select (sample_bits[c], top, v_shift_right_by (top, depth[c]));
    }
    store_pixels (out, x, to, colour, fill);
  }
}

static void
rgb16_to_rgb (
    const V4l2PixFusion *fusion, const V4l2PixRows *rows, gsize x, gsize blocks)
{
  FOR_PIXEL_SHAPE (fusion, rgb16_to_pixels, rows, x, blocks);
}

/* Fused kernels from 4:4:4, mosaics and words to pixels of 24 to 64 bits.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

INLINE void
yuv_444_to_rgb_loop (const V4l2PixFusion *fusion, const V4l2PixRows *shared,
    gsize x, gsize end, V4l2PixPixelShape to)
{
  const VToRgb matrix = v_to_rgb_of (fusion);
  const V4l2PixPixelShape from = fusion->pixels_in;
  const gboolean swaps = fusion->yuv_in.chroma[0] != 0,
                 keeps_alpha = fusion->keeps_alpha;
  const V fill = v_fill_of (fusion);
  V4l2PixRows rows;

  copy_rows (&rows, shared);
  EACH_BLOCK (x, end) {
    V in[3], colour[3];
    const V alpha = load_pixels (&rows, 0, x, from, FALSE, in);
    const V first = v_centre_bytes (swaps ? in[2] : in[1]),
            second = v_centre_bytes (swaps ? in[1] : in[2]);
    V chroma[2][2] = {{v_even_bytes (first), v_even_bytes (second)},
        {v_odd_bytes (first), v_odd_bytes (second)}};

    block_to_rgb (&matrix, in[0], chroma, colour);
    store_pixels (&rows, x, to, colour, keeps_alpha ? alpha : fill);
  }
}

static void
yuv_444_to_rgb (
    const V4l2PixFusion *fusion, const V4l2PixRows *rows, gsize x, gsize end)
{
  FOR_PIXEL_SHAPE (
      fusion->pixels_out, yuv_444_to_rgb_loop, fusion, rows, x, end);
}

INLINE void
bayer_to_rgb_loop (const V4l2PixFusion *fusion, const V4l2PixRows *shared,
    gsize x, gsize end, gboolean sharp, gboolean odd, gboolean last,
    V4l2PixPixelShape to)
{
  const VGainOffset gain_offset = v_gain_offset_of (fusion->gain_offset);
  const gboolean only_adds =
      v4l2pix_gain_offset_only_adds (fusion->gain_offset);
  const V fill = v_fill_of (fusion);
  V4l2PixRows rows;

  copy_rows (&rows, shared);
  EACH_BLOCK (x, end) {
    const Colours words = sharp ? demosaic_sharply (rows.in, x, odd, last)
                                : demosaic (rows.in, x, odd, last);
    V colour[3];

    prefetch_upcoming (&rows, x, FALSE);
    for (guint c = 0; only_adds && c < 3; c++)
      colour[c] =
          v_high_bytes (v_gain_offset (words.at[0][c], &gain_offset, TRUE),
              v_gain_offset (words.at[1][c], &gain_offset, TRUE));
    for (guint c = 0; !only_adds && c < 3; c++)
      colour[c] =
          v_high_bytes (v_gain_offset (words.at[0][c], &gain_offset, FALSE),
              v_gain_offset (words.at[1][c], &gain_offset, FALSE));
    store_pixels (&rows, x, to, colour, fill);
  }
}

static void
bayer_to_rgb (
    const V4l2PixFusion *fusion, const V4l2PixRows *rows, gsize x, gsize end)
{
  if (fusion->sharp)
    FOR_MOSAIC_PHASE (fusion, bayer_to_rgb_loop, rows, x, end, TRUE);
  else
    FOR_MOSAIC_PHASE (fusion, bayer_to_rgb_loop, rows, x, end, FALSE);
}

INLINE void
rgb16_to_rgb_loop (const V4l2PixFusion *fusion, const V4l2PixRows *shared,
    gsize x, gsize end, V4l2PixPixelShape to)
{
  const V fill = v_fill_of (fusion);
  const gboolean unsorted =
      to != V4L2PIX_PIXELS_NO_FILL && to != V4L2PIX_PIXELS_PLANAR;
  V4l2PixRows rows;
  VBitField fields[3];

  copy_rows (&rows, shared);
  for (guint c = 0; c < 3; c++)
    fields[c] = v_bit_field (fusion->shift[c], fusion->depth[c]);
  EACH_BLOCK (x, end) {
    V words[2], colour[3];

    prefetch (rows.in[0] + 2 * x, 2, PREFETCH_BYTES);
    v_load_for_widening (rows.in[0] + 2 * x, unsorted, words);
    for (guint c = 0; c < 3; c++)
      colour[c] = v_widen_bit_field (words, &fields[c]);
    store_block (&rows, x, to, unsorted, colour, fill);
  }
}

static void
rgb16_to_rgb (
    const V4l2PixFusion *fusion, const V4l2PixRows *rows, gsize x, gsize end)
{
  FOR_PIXEL_SHAPE (fusion->pixels_out, rgb16_to_rgb_loop, fusion, rows, x, end);
}

static void
rgb16_to_planes (
    const V4l2PixFusion *fusion, const V4l2PixRows *rows, gsize x, gsize end)
{
  rgb16_to_rgb_loop (fusion, rows, x, end, V4L2PIX_PIXELS_PLANAR);
}

/* Each pixel is copied to its four words, and each of those keeps its own field. */
static void
rgb16_to_word_pixels (
    const V4l2PixFusion *fusion, const V4l2PixRows *rows, gsize x, gsize end)
{
  const guint first = fusion->pixels_out == V4L2PIX_PIXELS_FILL_FIRST;
  const guint8 *in = rows->in[0];
  guint8 *out = rows->out[0];
  guint16 to_top[VECTOR_WORDS] = {0}, bits[VECTOR_WORDS] = {0},
          repeat[VECTOR_WORDS] = {0}, fill[VECTOR_WORDS] = {0};

  for (guint i = 0; i < VECTOR_WORDS; i++) {
    const guint c = (i - first) % 4;

    if (c == 3) {
      fill[i] = fusion->spare_bits;
      continue;
    }
    to_top[i] = 1 << fusion->shift[c];
    bits[i] = v4l2pix_top_bits (fusion->depth[c]);
    for (guint down = fusion->depth[c]; down < 16; down += fusion->depth[c])
      repeat[i] |= 0x10000 >> down;
  }
  for (; x < end; x += VECTOR_WORDS) {
    const V pixels = load_half (in, x, 0);

    prefetch (out + 8 * x, 4, PREFETCH_BYTES);
    for (gsize k = 0; k < 4; k++) {
      const V twice = v_interleave_words (pixels, pixels, k / 2);
      const V top = v_and (v_load (bits),
          v_multiply_low (
              v_interleave_longs (twice, twice, k % 2), v_load (to_top)));

      v_store (out + 8 * x + k * VECTOR_BYTES,
          v_or (v_or (top, v_load (fill)),
              v_multiply_high (top, v_load (repeat))));
    }
  }
}

INLINE V
read_alpha (const V4l2PixRows *rows, gsize x, V fill)
{
  const guint8 *alpha = rows->in[3];

  return alpha ? v_deinterleave_bytes (
                     load_half (alpha, x, 0), load_half (alpha, x, 1), 1)
               : fill;
}

INLINE void
yuv_words_to_rgb_loop (const V4l2PixFusion *fusion, const V4l2PixRows *shared,
    gsize x, gsize end, V4l2PixPixelShape to)
{
  const VToRgb matrix = v_to_rgb_of (fusion);
  const V fill = v_fill_of (fusion);
  V4l2PixRows rows;

  copy_rows (&rows, shared);
  EACH_BLOCK (x, end) {
    V sums[2][3], colour[3];

    prefetch_upcoming_pixels (&rows, x, fusion->upcoming_bytes);
    for (guint half = 0; half < 2; half++)
      v_to_rgb (&matrix,
          v_narrow_matrix_row (
              (const V[3]){load_half (rows.in[0], x, half)}, 1, &matrix.middle),
          v_centre (load_half (rows.in[1], x, half)),
          v_centre (load_half (rows.in[2], x, half)), sums[half]);
    for (guint c = 0; c < 3; c++)
      colour[c] =
          v_narrow_and_join (sums[0][c], sums[1][c], V4L2PIX_TO_RGB_SHIFT);
    store_pixels (&rows, x, to, colour, read_alpha (&rows, x, fill));
  }
}

static void
yuv_words_to_rgb (
    const V4l2PixFusion *fusion, const V4l2PixRows *rows, gsize x, gsize end)
{
  FOR_PIXEL_SHAPE (
      fusion->pixels_out, yuv_words_to_rgb_loop, fusion, rows, x, end);
}

INLINE void
words_to_pixels_loop (const V4l2PixFusion *fusion, const V4l2PixRows *shared,
    gsize x, gsize end, gboolean only_adds, V4l2PixPixelShape to)
{
  const VGainOffset gain_offset = v_gain_offset_of (fusion->gain_offset);
  const V fill = v_fill_of (fusion);
  V4l2PixRows rows;

  copy_rows (&rows, shared);
  EACH_BLOCK (x, end) {
    V colour[3];

    prefetch_upcoming_pixels (&rows, x, fusion->upcoming_bytes);
    for (guint c = 0; c < 3; c++)
      colour[c] = v_deinterleave_bytes (
          v_gain_offset (load_half (rows.in[c], x, 0), &gain_offset, only_adds),
          v_gain_offset (load_half (rows.in[c], x, 1), &gain_offset, only_adds),
          1);
    store_pixels (&rows, x, to, colour, read_alpha (&rows, x, fill));
  }
}

static void
words_to_pixels (
    const V4l2PixFusion *fusion, const V4l2PixRows *rows, gsize x, gsize end)
{
  if (v4l2pix_gain_offset_only_adds (fusion->gain_offset))
    FOR_PIXEL_SHAPE (
        fusion->pixels_out, words_to_pixels_loop, fusion, rows, x, end, TRUE);
  else
    FOR_PIXEL_SHAPE (
        fusion->pixels_out, words_to_pixels_loop, fusion, rows, x, end, FALSE);
}

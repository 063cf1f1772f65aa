/* Fused kernels that write pixels of 16 bits, such as RGB565.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

typedef struct
{
  V spare_bits, bits[3], shift[3];
} VRgb16;

INLINE VRgb16
v_rgb16_of (const V4l2PixFusion *fusion)
{
  VRgb16 layout = {v_splat (fusion->spare_bits)};

  for (guint c = 0; c < 3; c++) {
    layout.bits[c] = v_splat (v4l2pix_top_bits (fusion->depth[c]));
    layout.shift[c] = v_shift_count (fusion->shift[c]);
  }
  return layout;
}

/* Each colour is at the top of its word. */
INLINE V
v_pack_rgb16 (const VRgb16 *layout, const V colour[3])
{
  V pixels = layout->spare_bits;

  for (guint c = 0; c < 3; c++)
    pixels = v_or (pixels,
        v_shift_right_by (
            v_and (colour[c], layout->bits[c]), layout->shift[c]));
  return pixels;
}

static void
words_to_rgb16 (
    const V4l2PixFusion *fusion, const V4l2PixRows *shared, gsize x, gsize end)
{
  const VRgb16 layout = v_rgb16_of (fusion);
  V4l2PixRows rows;
  VGainOffset gain_offset[3];

  copy_rows (&rows, shared);
  for (guint c = 0; c < 3; c++)
    gain_offset[c] = v_gain_offset_of (&fusion->gain_offset[c]);
  for (; x < end; x += VECTOR_WORDS) {
    V colour[3];

    if (x % VECTOR_BYTES < VECTOR_WORDS)
      prefetch_upcoming_pixels (&rows, x, fusion->upcoming_bytes);
    for (guint c = 0; c < 3; c++)
      colour[c] =
          v_gain_offset (load_half (rows.in[c], x, 0), &gain_offset[c], FALSE);
    prefetch (rows.out[0] + 2 * x, 1, PREFETCH_BYTES);
    v_store (rows.out[0] + 2 * x, v_pack_rgb16 (&layout, colour));
  }
}

/* Colours of different depths share neither luma's weight nor a bias. */
INLINE void
yuv_to_rgb16_loop (const V4l2PixFusion *fusion, const V4l2PixRows *rows,
    gsize x, gsize end, V4l2PixYuvShape from, V4l2PixChromaFilterX filter_x)
{
  const VRgb16 layout = v_rgb16_of (fusion);
  VMatrixRow matrix[3];
  YuvReader reader;
  YuvChunk chunk;

  for (guint c = 0; c < 3; c++)
    matrix[c] = v_matrix_row_of (&fusion->matrix_row[c]);
  start_reader (&reader, fusion, rows, &chunk, from);
  while (x < end) {
    const gsize stop =
        start_chunk (&reader, x, end, fusion->width, from, filter_x);

    EACH_BLOCK (x, stop) {
      V chroma[2][2], grey[3][2], pixels[2];
      const V luma = read_pixels (&reader, x, from, filter_x, chroma);
      guint8 *out = reader.rows.out[0] + 2 * x;

      for (guint c = 0; c < 3; c++)
        v_start_matrix_row (luma, &matrix[c], grey[c]);
      for (guint odd = 0; odd < 2; odd++) {
        const V first = chroma[odd][0], second = chroma[odd][1];
        V colour[3] = {v_add (grey[0][odd],
                           v_multiply_weight (first, matrix[0].weight[1])),
            v_add_chroma (&matrix[1], grey[1][odd], first, second),
            v_add (
                grey[2][odd], v_multiply_weight (second, matrix[2].weight[2]))};

        for (guint c = 0; c < 3; c++)
          colour[c] = v_clip_narrow (colour[c], V4L2PIX_TO_RGB_SHIFT);
        pixels[odd] = v_pack_rgb16 (&layout, colour);
      }
      prefetch (out, 2, PREFETCH_BYTES);
      for (gsize half = 0; half < 2; half++)
        v_store (out + half * VECTOR_BYTES,
            v_interleave_words (pixels[0], pixels[1], half));
    }
  }
}

INLINE void
yuv_shape_to_rgb16 (const V4l2PixFusion *fusion, const V4l2PixRows *rows,
    gsize x, gsize end, V4l2PixYuvShape from)
{
  FOR_FILTER_X (fusion, yuv_to_rgb16_loop, rows, x, end, from);
}

static void
yuv_to_rgb16 (
    const V4l2PixFusion *fusion, const V4l2PixRows *rows, gsize x, gsize end)
{
  FOR_YUV_SHAPE (fusion->yuv_in, yuv_shape_to_rgb16, fusion, rows, x, end);
}

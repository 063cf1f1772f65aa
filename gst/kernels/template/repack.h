/* Fused kernels that keep the colours: 8-bit Y'CbCr shapes, and narrowing.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

typedef struct
{
  V4l2PixRows rows;
  VQuadOrder quad_order;
  V pair_order;
} RepackReader;

/* Reads the near row, or the far one, whose luma is the second row's. */
INLINE V
read_repacked (const RepackReader *reader, gsize x, V4l2PixYuvShape from,
    guint far, V *luma)
{
  const guint8 *const *in = reader->rows.in;
  const guint first = far ? V4L2PIX_ROW_FAR_CHROMA : V4L2PIX_ROW_CHROMA;
  V chroma;

  if (from == V4L2PIX_YUV_QUADS) {
    v_load_quads (
        in[V4L2PIX_ROW_LUMA + far] + 2 * x, &reader->quad_order, luma, &chroma);
    return chroma;
  }
  *luma = v_load (in[V4L2PIX_ROW_LUMA + far] + x);
  if (from == V4L2PIX_YUV_PAIRS)
    return v_shuffle_pairs (v_load (in[first] + x), reader->pair_order);
  return v_high_bytes (v_load_half_as_words (in[first] + x / 2),
      v_load_half_as_words (in[first + 1] + x / 2));
}

INLINE void
repack_rows (const V4l2PixFusion *fusion, const V4l2PixRows *rows, gsize x,
    gsize blocks, V4l2PixYuvShape from, V4l2PixYuvShape to, gboolean two_rows,
    gboolean blend_rows)
{
  const V4l2PixYuvBytes *bytes = &fusion->yuv_in;
  const RepackReader reader = {*rows,
      v_quad_reader (bytes->luma, bytes->chroma),
      v_pair_order (bytes->chroma[0], bytes->chroma[1])};
  const YuvWriter writer = yuv_writer (&fusion->yuv_out, rows, to);

  EACH_BLOCK (x, blocks)
  {
    V luma[2];
    V chroma = read_repacked (&reader, x, from, 0, &luma[0]);

    /* Rounding down and then up is exactly (3 near + far + 2) / 4. */
    if (two_rows)
      chroma =
          v_mean_bytes (chroma, read_repacked (&reader, x, from, 1, &luma[1]));
    else if (blend_rows)
      chroma = v_mean_bytes (chroma,
          v_mean_bytes_down (
              chroma, read_repacked (&reader, x, from, 1, &luma[1])));
    store_yuv (&writer, x, to, two_rows, luma, chroma);
  }
}

INLINE void
repack_shapes (const V4l2PixFusion *fusion, const V4l2PixRows *rows, gsize x,
    gsize blocks, V4l2PixYuvShape from, V4l2PixYuvShape to)
{
  if (fusion->two_rows && to != V4L2PIX_YUV_QUADS)
    repack_rows (fusion, rows, x, blocks, from, to, TRUE, FALSE);
  else if (fusion->blend_rows && from != V4L2PIX_YUV_QUADS)
    repack_rows (fusion, rows, x, blocks, from, to, FALSE, TRUE);
  else
    repack_rows (fusion, rows, x, blocks, from, to, FALSE, FALSE);
}

INLINE void
repack_from (const V4l2PixFusion *fusion, const V4l2PixRows *rows, gsize x,
    gsize blocks, V4l2PixYuvShape from)
{
  FOR_YUV_SHAPE (fusion->yuv_out, repack_shapes, fusion, rows, x, blocks, from);
}

static void
yuv_to_yuv (
    const V4l2PixFusion *fusion, const V4l2PixRows *rows, gsize x, gsize blocks)
{
  FOR_YUV_SHAPE (fusion->yuv_in, repack_from, fusion, rows, x, blocks);
}

static void
split_pairs (
    const V4l2PixFusion *fusion, const V4l2PixRows *rows, gsize x, gsize blocks)
{
  const guint8 *in = rows->in[0];
  guint8 *even = rows->out[0], *odd = rows->out[1];

  EACH_BLOCK (x, blocks)
  {
    V first = v_load (in + 2 * x), second = v_load (in + 2 * x + VECTOR_BYTES);

    v_store (even + x, v_unzip_bytes (first, second, 0));
    v_store (odd + x, v_unzip_bytes (first, second, 1));
  }
}

static void
merge_pairs (
    const V4l2PixFusion *fusion, const V4l2PixRows *rows, gsize x, gsize blocks)
{
  const guint8 *first = rows->in[0], *second = rows->in[1];
  guint8 *out = rows->out[0];

  EACH_BLOCK (x, blocks)
  {
    V even = v_load (first + x), odd = v_load (second + x);

    v_store (out + 2 * x, v_zip_bytes (even, odd, 0));
    v_store (out + 2 * x + VECTOR_BYTES, v_zip_bytes (even, odd, 1));
  }
}

INLINE void
narrow_words (const V4l2PixFusion *fusion, const V4l2PixRows *rows, gsize x,
    gsize blocks, gboolean only_round)
{
  const VScale scale = v_scale_of (&fusion->scale);
  const V shift = v_shift_count (fusion->shift[0]),
          sample_bits = v_splat (0xffff0000 >> fusion->depth[0]);
  const guint8 *in = rows->in[0];
  guint8 *out = rows->out[0];

  EACH_BLOCK (x, blocks)
  {
    V words[2] = {v_load (in + 2 * x), v_load (in + 2 * x + VECTOR_BYTES)};

    for (guint i = 0; i < 2; i++) {
      words[i] = only_round
          ? v_add_clipped (words[i], scale.offset)
          : v_centre (
                v_scale (v_and (v_shift_left_by (words[i], shift), sample_bits),
                    &scale));
    }
    v_store (out + x, v_unzip_bytes (words[0], words[1], 1));
  }
}

static void
words_to_bytes (
    const V4l2PixFusion *fusion, const V4l2PixRows *rows, gsize x, gsize blocks)
{
  /* Adding half a byte cannot carry from the bits below the sample. */
  if (fusion->shift[0] == 0 && fusion->scale.gain == 0 &&
      fusion->scale.offset == 0x80)
    narrow_words (fusion, rows, x, blocks, TRUE);
  else
    narrow_words (fusion, rows, x, blocks, FALSE);
}

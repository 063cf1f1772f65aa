/* The fused kernel between the shapes of 8-bit 4:2:2 and 4:2:0.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

typedef struct
{
  V4l2PixRows rows;
  VMacropixelOrder macropixel_order;
  V pair_order;
  gboolean two_rows;
} RepackReader;

/* Repacking does too little to hide even the second-level cache. So the next two
 * rows come into the first, and the two after them into the second. */
INLINE void
prefetch_packed (const RepackReader *reader, const guint8 *place)
{
  const guint8 *const *in = reader->rows.in;
  const gssize ahead =
      reader->two_rows ? distance_to_next_rows (in[0], in[1]) : PREFETCH_BYTES;

  if (reader->two_rows)
    prefetch_far (place, 2, 2 * ahead);
  prefetch (place, 2, ahead);
}

/* Reads the first luma row with the near chroma, or if @far the second luma row
 * with the far chroma. Returns the chroma as pairs. @luma may be NULL unless the
 * input is packed. */
INLINE V
read_repacked (const RepackReader *reader, gsize x, V4l2PixYuvShape from,
    guint far, V *luma)
{
  const guint8 *const *in = reader->rows.in;
  const guint first = far ? V4L2PIX_ROW_FAR_CHROMA : V4L2PIX_ROW_CHROMA;
  V chroma;

  if (from == V4L2PIX_YUV_PACKED) {
    prefetch_packed (reader, in[V4L2PIX_ROW_LUMA + far] + 2 * x);
    v_split_macropixels (in[V4L2PIX_ROW_LUMA + far] + 2 * x,
        &reader->macropixel_order, luma, &chroma);
    return chroma;
  }
  if (luma) {
    prefetch_ahead (
        in[V4L2PIX_ROW_LUMA + far] + x, 1, in[0], in[1], reader->two_rows);
    *luma = v_load (in[V4L2PIX_ROW_LUMA + far] + x);
  }
  if (from == V4L2PIX_YUV_SEMI_PLANAR)
    return v_shuffle_bytes (v_load (in[first] + x), reader->pair_order);
  return v_load_two_planes (in[first] + x / 2, in[first + 1] + x / 2);
}

INLINE void
repack_rows (const V4l2PixFusion *fusion, const V4l2PixRows *rows, gsize x,
    gsize end, V4l2PixYuvShape from, V4l2PixYuvShape to, gboolean two_rows,
    gboolean blend_rows)
{
  const V4l2PixYuvBytes *bytes = &fusion->yuv_in;
  const YuvWriter writer = yuv_writer (&fusion->yuv_out, rows, to);
  RepackReader reader;

  copy_rows (&reader.rows, rows);
  reader.two_rows = two_rows;
  reader.macropixel_order =
      v_macropixel_load_order (bytes->luma, bytes->chroma);
  reader.pair_order = v_word_shuffle (bytes->chroma[0], bytes->chroma[1]);
  EACH_SHORT_BLOCK (x, end) {
    V luma[2];
    V chroma = read_repacked (&reader, x, from, 0, &luma[0]);

    /* Rounding down and then up is exactly (3 near + far + 2) / 4. */
    if (two_rows)
      chroma =
          v_mean_bytes (chroma, read_repacked (&reader, x, from, 1, &luma[1]));
    else if (blend_rows)
      chroma = v_mean_bytes (chroma,
          v_mean_bytes_down (
              chroma, read_repacked (&reader, x, from, 1, NULL)));
    store_yuv (&writer, x, to, two_rows, luma, chroma);
  }
}

INLINE void
repack_shapes (const V4l2PixFusion *fusion, const V4l2PixRows *rows, gsize x,
    gsize end, V4l2PixYuvShape from, V4l2PixYuvShape to)
{
  if (fusion->two_rows && to != V4L2PIX_YUV_PACKED)
    repack_rows (fusion, rows, x, end, from, to, TRUE, FALSE);
  else if (fusion->blend_rows && from != V4L2PIX_YUV_PACKED)
    repack_rows (fusion, rows, x, end, from, to, FALSE, TRUE);
  else
    repack_rows (fusion, rows, x, end, from, to, FALSE, FALSE);
}

INLINE void
repack_from (const V4l2PixFusion *fusion, const V4l2PixRows *rows, gsize x,
    gsize end, V4l2PixYuvShape from)
{
  FOR_YUV_SHAPE (fusion->yuv_out, repack_shapes, fusion, rows, x, end, from);
}

static void
yuv_to_yuv (
    const V4l2PixFusion *fusion, const V4l2PixRows *rows, gsize x, gsize end)
{
  FOR_YUV_SHAPE (fusion->yuv_in, repack_from, fusion, rows, x, end);
}

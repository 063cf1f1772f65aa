/* Fused kernels of the ORC set that write 8-bit 4:2:2 and 4:2:0.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "kernels/orc/fused.h"

#include <string.h>

#include "kernels/orc/pixels.h"
#include "kernels/orc/rows.h"

/* Between ORC kernels, Y'CbCr is held as luma bytes and chroma pairs. */
typedef struct
{
  const guint8 *luma, *pairs;
  _Alignas(guint32) guint8 own_luma[CHUNK], own_pairs[CHUNK];
} Yuv;

static gboolean
has_adjacent_luma (const V4l2PixYuvBytes *bytes)
{
  return bytes->luma[1] == bytes->luma[0] + 1;
}

static gboolean
has_swapped_chroma (const V4l2PixYuvBytes *bytes)
{
  return bytes->chroma[0] > bytes->chroma[1];
}

void
v4l2pix_orc_split_macropixels (const V4l2PixYuvBytes *bytes, guint8 *luma,
    guint8 *pairs, const guint8 *macropixels, gint n)
{
  guint8 *even = bytes->luma[0] == 0 ? luma : pairs,
         *odd = bytes->luma[0] == 0 ? pairs : luma;

  if (has_adjacent_luma (bytes))
    v4l2pix_orc_split_words ((guint16 *) even, (guint16 *) odd,
        (const guint32 *) macropixels, n / 2);
  else
    v4l2pix_orc_split_bytes (even, odd, WORDS (macropixels), n);
}

/* Where to write an output row's luma: in the frame, unless that is packed. */
static guint8 *
place_for_luma (const V4l2PixFusion *fusion, const V4l2PixRows *rows, guint row,
    gsize x, Yuv *yuv)
{
  return fusion->yuv_out.shape == V4L2PIX_YUV_PACKED
      ? yuv->own_luma
      : rows->out[V4L2PIX_ROW_LUMA + row] + x;
}

/* Reads the first luma row with the near chroma, or if @far the second luma row
 * with the far chroma. */
static void
read_yuv (const V4l2PixFusion *fusion, const V4l2PixRows *rows, guint far,
    gsize x, Yuv *yuv, gint n)
{
  const V4l2PixYuvBytes *bytes = &fusion->yuv_in;
  const guint8 *const *chroma =
      rows->in + (far ? V4L2PIX_ROW_FAR_CHROMA : V4L2PIX_ROW_CHROMA);
  const guint8 *in = rows->in[V4L2PIX_ROW_LUMA + far];

  yuv->luma = in + x;
  yuv->pairs = yuv->own_pairs;
  if (bytes->shape == V4L2PIX_YUV_SEMI_PLANAR) {
    yuv->pairs = chroma[0] + x;
  } else if (bytes->shape == V4L2PIX_YUV_PLANAR) {
    v4l2pix_orc_merge_bytes ((guint16 *) yuv->own_pairs, chroma[0] + x / 2,
        chroma[1] + x / 2, n / 2);
  } else {
    guint8 *luma = place_for_luma (fusion, rows, far, x, yuv);

    v4l2pix_orc_split_macropixels (bytes, luma, yuv->own_pairs, in + 2 * x, n);
    yuv->luma = luma;
  }
}

static void
write_quads (const V4l2PixYuvBytes *bytes, guint16 *out, const Yuv *yuv, gint n)
{
  const guint8 *even = bytes->luma[0] == 0 ? yuv->luma : yuv->pairs,
               *odd = bytes->luma[0] == 0 ? yuv->pairs : yuv->luma;

  if (has_adjacent_luma (bytes))
    v4l2pix_orc_interleave ((guint32 *) out, WORDS (even), WORDS (odd), n / 2);
  else
    v4l2pix_orc_merge_bytes (out, even, odd, n);
}

/* The chroma is that of the first of the rows. */
static void
write_yuv (const V4l2PixFusion *fusion, const V4l2PixRows *rows, gsize x,
    Yuv yuv[2], gint n)
{
  guint8 *const *out = rows->out;

  if (has_swapped_chroma (&fusion->yuv_in) !=
      has_swapped_chroma (&fusion->yuv_out)) {
    v4l2pix_orc_swap_bytes (
        (guint16 *) yuv->own_pairs, WORDS (yuv->pairs), n / 2);
    yuv->pairs = yuv->own_pairs;
  }
  if (fusion->yuv_out.shape == V4L2PIX_YUV_PACKED) {
    write_quads (&fusion->yuv_out, (guint16 *) out[0] + x, yuv, n);
    return;
  }
  for (gint row = 0; row <= fusion->two_rows; row++) {
    if (yuv[row].luma != out[V4L2PIX_ROW_LUMA + row] + x)
      memcpy (out[V4L2PIX_ROW_LUMA + row] + x, yuv[row].luma, n);
  }
  if (fusion->yuv_out.shape == V4L2PIX_YUV_SEMI_PLANAR)
    memcpy (out[V4L2PIX_ROW_CHROMA] + x, yuv->pairs, n);
  else
    v4l2pix_orc_split_bytes (out[V4L2PIX_ROW_CHROMA] + x / 2,
        out[V4L2PIX_ROW_SECOND_CHROMA] + x / 2, WORDS (yuv->pairs), n / 2);
}

/* What webcams send to encoders needs no rows in between. */
static void
packed_to_planes (
    const V4l2PixFusion *fusion, const V4l2PixRows *rows, gsize x, gsize end)
{
  const guint swap = has_swapped_chroma (&fusion->yuv_in);
  guint8 *const *luma = rows->out + V4L2PIX_ROW_LUMA;
  guint8 *const *chroma = rows->out + V4L2PIX_ROW_CHROMA;

  (fusion->yuv_in.luma[0] == 0
          ? v4l2pix_orc_luma_first_to_planes
          : v4l2pix_orc_chroma_first_to_planes) ((guint16 *) (luma[0] + x),
      (guint16 *) (luma[1] + x), chroma[swap] + x / 2, chroma[!swap] + x / 2,
      (const guint32 *) (rows->in[0] + 2 * x),
      (const guint32 *) (rows->in[1] + 2 * x), (gint) (end - x) / 2);
}

void
v4l2pix_orc_fused_yuv_to_yuv (
    const V4l2PixFusion *fusion, const V4l2PixRows *rows, gsize x, gsize end)
{
  Yuv yuv[2];

  if (fusion->two_rows && fusion->yuv_in.shape == V4L2PIX_YUV_PACKED &&
      fusion->yuv_out.shape == V4L2PIX_YUV_PLANAR &&
      !has_adjacent_luma (&fusion->yuv_in)) {
    packed_to_planes (fusion, rows, x, end);
    return;
  }
  EACH_CHUNK (x, end, n) {
    read_yuv (fusion, rows, 0, x, &yuv[0], n);
    if (fusion->two_rows || fusion->blend_rows) {
      read_yuv (fusion, rows, 1, x, &yuv[1], n);
      (fusion->two_rows ? v4l2pix_orc_mean_bytes : v4l2pix_orc_blend_bytes) (
          yuv[0].own_pairs, yuv[0].pairs, yuv[1].pairs, n);
      yuv[0].pairs = yuv[0].own_pairs;
    }
    write_yuv (fusion, rows, x, yuv, n);
  }
}

/* Gives each pixel a fourth byte: that of the next, or none at the end. */
static void
read_triples (guint32 *restrict out, const guint8 *restrict in, gsize n)
{
#pragma GCC unroll 8
  for (gsize i = 0; i + 1 < n; i++)
    memcpy (out + i, in + 3 * i, sizeof (*out));
  out[n - 1] = 0;
  memcpy (out + n - 1, in + 3 * n - 3, 3);
}

static void
read_pixels (V4l2PixOrcPixels *pixels, const guint8 *row, gsize x,
    V4l2PixPixelShape shape, gint n)
{
  guint32 padded[CHUNK];
  const guint32 *fours =
      shape == V4L2PIX_PIXELS_NO_FILL ? padded : (const guint32 *) row + x;

  if (shape == V4L2PIX_PIXELS_NO_FILL)
    read_triples (padded, row + 3 * x, n);
  if (shape == V4L2PIX_PIXELS_FILL_FIRST)
    v4l2pix_orc_split_fill_first (pixels->low, pixels->high, fours, n);
  else
    v4l2pix_orc_split_words (pixels->low, pixels->high, fours, n);
}

/* Each colour has the pair of pixels before the chunk in front of it. */
typedef struct
{
  _Alignas(guint32) guint16 before[2], mean[CHUNK];
} Colour;

static void
make_chroma (const V4l2PixFusion *fusion, Colour colours[3], Yuv *yuv, gint n)
{
  guint16 halved[3][CHUNK / 2];
  guint8 chroma[2][CHUNK / 2];

  for (guint c = 0; c < 3; c++) {
    const guint32 *pairs = (const guint32 *) &colours[c];

    if (fusion->filter_x == V4L2PIX_FILTER_X_COSITED)
      v4l2pix_orc_downsample_cosited (halved[c], pairs + 1, pairs, n / 2);
    else
      v4l2pix_orc_downsample (halved[c], pairs + 1, n / 2);
    colours[c].before[1] = colours[c].mean[n - 1];
  }
  for (guint i = 0; i < 2; i++) {
    const V4l2PixMatrixRow *matrix_row = &fusion->matrix_row[i + 1];

    v4l2pix_orc_colours_to_chroma (chroma[i], halved[0], halved[1], halved[2],
        matrix_row->weight[0], matrix_row->weight[1], matrix_row->weight[2],
        matrix_row->bias, n / 2);
  }
  v4l2pix_orc_merge_bytes (
      (guint16 *) yuv->own_pairs, chroma[0], chroma[1], n / 2);
  yuv->pairs = yuv->own_pairs;
}

void
v4l2pix_orc_fused_rgb_to_yuv (
    const V4l2PixFusion *fusion, const V4l2PixRows *rows, gsize x, gsize end)
{
  const V4l2PixMatrixRow *matrix_row = &fusion->matrix_row[0];
  V4l2PixOrcPixels pixels[2], *second = &pixels[fusion->two_rows];
  Colour colours[3];
  Yuv yuv[2];

  EACH_CHUNK (x, end, n) {
    for (gint row = 0; row <= fusion->two_rows; row++) {
      guint8 *luma = place_for_luma (fusion, rows, row, x, &yuv[row]);

      read_pixels (&pixels[row], rows->in[row], x, fusion->pixels_in, n);
      v4l2pix_orc_pixels_to_luma (luma, pixels[row].low, pixels[row].high,
          matrix_row->weight[0], matrix_row->weight[1], matrix_row->weight[2],
          v4l2pix_matrix_row_uncentred_bias (matrix_row), n);
      yuv[row].luma = luma;
    }
    v4l2pix_orc_mean_of_pixels (colours[0].mean, colours[1].mean,
        colours[2].mean, pixels->low, pixels->high, second->low, second->high,
        n);
    for (guint c = 0; x == 0 && c < 3; c++)
      colours[c].before[0] = colours[c].before[1] = colours[c].mean[0];
    make_chroma (fusion, colours, yuv, n);
    write_yuv (fusion, rows, x, yuv, n);
  }
}

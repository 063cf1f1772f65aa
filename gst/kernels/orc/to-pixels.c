/* Fused kernels of the ORC set that write pixels of 24 and 32 bits.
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

static void
write_triples (
    guint8 *restrict out, const V4l2PixOrcPixels *restrict pixels, gsize n)
{
  /* Four bytes are stored at a time, and the next pixel overwrites the last. */
#pragma GCC unroll 8
  for (gsize i = 0; i + 1 < n; i++) {
    const guint32 pixel = pixels->low[i] | (guint32) pixels->high[i] << 16;

    memcpy (out + 3 * i, &pixel, sizeof (pixel));
  }
  memcpy (out + 3 * n - 3, &pixels->low[n - 1], sizeof (guint16));
  out[3 * n - 1] = (guint8) pixels->high[n - 1];
}

void
v4l2pix_orc_write_pixels (const V4l2PixFusion *fusion, const V4l2PixRows *rows,
    gsize x, const V4l2PixOrcPixels *pixels, gint n)
{
  guint8 *out = rows->out[0];

  if (fusion->pixels_out == V4L2PIX_PIXELS_NO_FILL)
    write_triples (out + 3 * x, pixels, n);
  else if (fusion->pixels_out == V4L2PIX_PIXELS_FILL_LAST)
    v4l2pix_orc_interleave ((guint32 *) out + x, pixels->low, pixels->high, n);
  else
    v4l2pix_orc_merge_fill_first (
        (guint32 *) out + x, pixels->low, pixels->high, n);
}

static void
add_alpha (const V4l2PixRows *rows, gsize x, V4l2PixOrcPixels *pixels, gint n)
{
  if (rows->in[3])
    v4l2pix_orc_put_alpha (pixels->high, WORDS (rows->in[3]) + x, n);
}

/* A chunk with a pair of pixels on each side, where the row has them. */
typedef struct
{
  const guint8 *luma;
  _Alignas(guint32) guint8 own_luma[CHUNK + 4], pairs[CHUNK + 4];
  guint16 chroma[2][CHUNK / 2 + 2];
} Yuv;

static void
read_yuv (const V4l2PixFusion *fusion, const V4l2PixRows *rows, gsize x,
    Yuv *yuv, gint n)
{
  const V4l2PixYuvBytes *bytes = &fusion->yuv_in;
  const gsize first = x ? x - 2 : 0,
              end = MIN (x + n + 2, fusion->width * rows->count);
  const gint count = (gint) (end - first) / 2;
  const guint8 *const *near = rows->in + V4L2PIX_ROW_CHROMA;
  const guint8 *const *far =
      fusion->blend_rows ? rows->in + V4L2PIX_ROW_FAR_CHROMA : near;
  guint16 *chroma[2] = {yuv->chroma[0] + (x == 0), yuv->chroma[1] + (x == 0)};
  const guint swap = bytes->chroma[0] > bytes->chroma[1];

  yuv->luma = rows->in[V4L2PIX_ROW_LUMA] + x;
  if (bytes->shape == V4L2PIX_YUV_PACKED) {
    v4l2pix_orc_split_macropixels (bytes, yuv->own_luma, yuv->pairs,
        rows->in[V4L2PIX_ROW_LUMA] + 2 * first, 2 * count);
    v4l2pix_orc_widen_semi_planar (
        chroma[swap], chroma[!swap], WORDS (yuv->pairs), count);
    yuv->luma = yuv->own_luma + (x - first);
  } else if (bytes->shape == V4L2PIX_YUV_SEMI_PLANAR) {
    v4l2pix_orc_blend_semi_planar (chroma[swap], chroma[!swap],
        WORDS (near[0] + first), WORDS (far[0] + first), count);
  }
  for (guint c = 0; c < 2; c++) {
    if (bytes->shape == V4L2PIX_YUV_PLANAR)
      v4l2pix_orc_blend_planar (
          chroma[c], near[c] + first / 2, far[c] + first / 2, count);
    if (x == 0)
      memcpy (yuv->chroma[c], chroma[c], sizeof (guint16));
    if (x + n == end)
      memcpy (chroma[c] + count, chroma[c] + count - 1, sizeof (guint16));
  }
}

static void
double_chroma (
    guint32 *out, const guint16 *in, V4l2PixChromaFilterX filter_x, gint n)
{
  if (filter_x == V4L2PIX_FILTER_X_BOX)
    v4l2pix_orc_upsample_box (out, in, n);
  else if (filter_x == V4L2PIX_FILTER_X_COSITED)
    v4l2pix_orc_upsample_cosited (out, in, in + 1, n);
  else
    v4l2pix_orc_upsample_centred (out, in - 1, in, in + 1, n);
}

void
v4l2pix_orc_fused_yuv_to_rgb (
    const V4l2PixFusion *fusion, const V4l2PixRows *rows, gsize x, gsize end)
{
  const V4l2PixMatrixRow *matrix_row = fusion->matrix_row;
  guint32 doubled[2][CHUNK / 2];
  V4l2PixOrcPixels pixels;
  Yuv yuv;

  EACH_CHUNK (x, end, n) {
    read_yuv (fusion, rows, x, &yuv, n);
    for (guint c = 0; c < 2; c++)
      double_chroma (doubled[c], yuv.chroma[c] + 1, fusion->filter_x, n / 2);
    v4l2pix_orc_yuv_to_pixels (pixels.low, pixels.high, yuv.luma,
        WORDS (doubled[0]), WORDS (doubled[1]), matrix_row[1].weight[0],
        matrix_row[1].bias - matrix_row[1].weight[0] / 2,
        matrix_row[0].weight[1], matrix_row[1].weight[1],
        matrix_row[1].weight[2], matrix_row[2].weight[2], fusion->fill, n);
    v4l2pix_orc_write_pixels (fusion, rows, x, &pixels, n);
  }
}

void
v4l2pix_orc_fused_yuv_words_to_rgb (
    const V4l2PixFusion *fusion, const V4l2PixRows *rows, gsize x, gsize end)
{
  const V4l2PixMatrixRow *matrix_row = fusion->matrix_row;
  V4l2PixOrcPixels pixels;

  EACH_CHUNK (x, end, n) {
    v4l2pix_orc_yuv_words_to_pixels (pixels.low, pixels.high,
        WORDS (rows->in[0]) + x, WORDS (rows->in[1]) + x,
        WORDS (rows->in[2]) + x, matrix_row[1].weight[0], matrix_row[1].bias,
        matrix_row[0].weight[1], matrix_row[1].weight[1],
        matrix_row[1].weight[2], matrix_row[2].weight[2], fusion->fill, n);
    add_alpha (rows, x, &pixels, n);
    v4l2pix_orc_write_pixels (fusion, rows, x, &pixels, n);
  }
}

void
v4l2pix_orc_fused_words_to_pixels (
    const V4l2PixFusion *fusion, const V4l2PixRows *rows, gsize x, gsize end)
{
  const V4l2PixGainOffset *gain_offset = fusion->gain_offset;
  V4l2PixOrcPixels pixels;

  EACH_CHUNK (x, end, n) {
    const guint16 *in[3] = {WORDS (rows->in[0]) + x, WORDS (rows->in[1]) + x,
        WORDS (rows->in[2]) + x};

    if (v4l2pix_gain_offset_only_adds (gain_offset))
      v4l2pix_orc_round_to_pixels (pixels.low, pixels.high, in[0], in[1], in[2],
          gain_offset->offset, fusion->fill << 8, n);
    else
      v4l2pix_orc_gain_offset_to_pixels (pixels.low, pixels.high, in[0], in[1],
          in[2], gain_offset->gain, gain_offset->offset, fusion->fill << 8, n);
    add_alpha (rows, x, &pixels, n);
    v4l2pix_orc_write_pixels (fusion, rows, x, &pixels, n);
  }
}

void
v4l2pix_orc_fused_rgb16_to_rgb (
    const V4l2PixFusion *fusion, const V4l2PixRows *rows, gsize x, gsize end)
{
  gint to_top[3], bits[3], repeat[3];
  V4l2PixOrcPixels pixels;

  for (guint c = 0; c < 3; c++) {
    to_top[c] = 1 << fusion->shift[c];
    bits[c] = v4l2pix_top_bits (fusion->depth[c]);
    repeat[c] = 0x100 | 0x100 >> fusion->depth[c];
  }
  EACH_CHUNK (x, end, n) {
    v4l2pix_orc_widen_to_low (pixels.low, WORDS (rows->in[0]) + x, to_top[0],
        bits[0], repeat[0], to_top[1], bits[1], repeat[1], n);
    v4l2pix_orc_widen_to_high (pixels.high, WORDS (rows->in[0]) + x, to_top[2],
        bits[2], repeat[2], fusion->fill << 8, n);
    v4l2pix_orc_write_pixels (fusion, rows, x, &pixels, n);
  }
}

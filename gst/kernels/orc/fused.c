/* The fused families as short chains of ORC kernels.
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

#if G_BYTE_ORDER == G_LITTLE_ENDIAN

G_STATIC_ASSERT (V4L2PIX_TO_RGB_SHIFT == 5 && V4L2PIX_TO_YUV_SHIFT == 6);

/* The pixels that a chain passes on at a time. */
#define CHUNK 1024

#define EACH_CHUNK(x, end, n)                                                  \
  for (gint n; ((n) = (gint) MIN ((end) - (x), CHUNK)) > 0; (x) += (n))

#define WORDS(row) ((const guint16 *) (row))

typedef struct
{
  guint16 low[CHUNK], high[CHUNK];
} Pixels;

static void
read_pixels (
    Pixels *pixels, const guint8 *row, gsize x, V4l2PixPixelShape shape, gint n)
{
  const guint32 *fours = (const guint32 *) row + x;

  if (shape == V4L2PIX_PIXELS_FILL_LAST) {
    v4l2pix_orc_split_words (pixels->low, pixels->high, fours, n);
  } else if (shape == V4L2PIX_PIXELS_FILL_FIRST) {
    v4l2pix_orc_split_fill_first (pixels->low, pixels->high, fours, n);
  } else {
    row += 3 * x;
#pragma GCC unroll 8
    for (gint i = 0; i < n; i++, row += 3) {
      memcpy (&pixels->low[i], row, sizeof (guint16));
      pixels->high[i] = row[2];
    }
  }
}

static void
write_pixels (const V4l2PixFusion *fusion, const V4l2PixRows *rows, gsize x,
    Pixels *pixels, gint n)
{
  guint32 *fours = (guint32 *) rows->out[0] + x;
  guint8 *triples = rows->out[0] + 3 * x;

  if (rows->in[3])
    v4l2pix_orc_put_alpha (pixels->high, WORDS (rows->in[3]) + x, n);
  if (fusion->pixels == V4L2PIX_PIXELS_FILL_LAST) {
    v4l2pix_orc_zip (fours, pixels->low, pixels->high, n);
  } else if (fusion->pixels == V4L2PIX_PIXELS_FILL_FIRST) {
    v4l2pix_orc_merge_fill_first (fours, pixels->low, pixels->high, n);
  } else {
#pragma GCC unroll 8
    for (gint i = 0; i < n; i++, triples += 3) {
      memcpy (triples, &pixels->low[i], sizeof (guint16));
      triples[2] = (guint8) pixels->high[i];
    }
  }
}

static void
yuv_words_to_rgb (
    const V4l2PixFusion *fusion, const V4l2PixRows *rows, gsize x, gsize end)
{
  const V4l2PixDot *dot = fusion->dot;
  Pixels pixels;

  EACH_CHUNK (x, end, n)
  {
    v4l2pix_orc_yuv_to_pixels (pixels.low, pixels.high, WORDS (rows->in[0]) + x,
        WORDS (rows->in[1]) + x, WORDS (rows->in[2]) + x, dot[1].weight[0],
        dot[1].bias, dot[0].weight[1], dot[1].weight[1], dot[1].weight[2],
        dot[2].weight[2], fusion->fill, n);
    write_pixels (fusion, rows, x, &pixels, n);
  }
}

static void
words_to_pixels (
    const V4l2PixFusion *fusion, const V4l2PixRows *rows, gsize x, gsize end)
{
  const V4l2PixScale *scale = fusion->scale;
  Pixels pixels;

  EACH_CHUNK (x, end, n)
  {
    const guint16 *in[3] = {WORDS (rows->in[0]) + x, WORDS (rows->in[1]) + x,
        WORDS (rows->in[2]) + x};

    if (v4l2pix_scale_only_adds (scale))
      v4l2pix_orc_round_to_pixels (pixels.low, pixels.high, in[0], in[1], in[2],
          scale->offset, fusion->fill << 8, n);
    else
      v4l2pix_orc_scale_to_pixels (pixels.low, pixels.high, in[0], in[1], in[2],
          scale->gain, scale->offset, fusion->fill << 8, n);
    write_pixels (fusion, rows, x, &pixels, n);
  }
}

static void
rgb16_to_rgb (
    const V4l2PixFusion *fusion, const V4l2PixRows *rows, gsize x, gsize end)
{
  gint to_top[3], bits[3], repeat[3];
  Pixels pixels;

  for (guint c = 0; c < 3; c++) {
    to_top[c] = 1 << fusion->shift[c];
    bits[c] = (guint16) (0xffff0000 >> fusion->depth[c]);
    repeat[c] = 0x100 | 0x100 >> fusion->depth[c];
  }
  EACH_CHUNK (x, end, n)
  {
    v4l2pix_orc_widen_to_low (pixels.low, WORDS (rows->in[0]) + x, to_top[0],
        bits[0], repeat[0], to_top[1], bits[1], repeat[1], n);
    v4l2pix_orc_widen_to_high (pixels.high, WORDS (rows->in[0]) + x, to_top[2],
        bits[2], repeat[2], fusion->fill << 8, n);
    write_pixels (fusion, rows, x, &pixels, n);
  }
}

/* Y'CbCr travels as luma bytes and chroma pairs. */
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

/* Where the luma of an output row is best made. */
static guint8 *
place_for_luma (const V4l2PixFusion *fusion, const V4l2PixRows *rows, guint row,
    gsize x, Yuv *yuv)
{
  return fusion->yuv_out.shape == V4L2PIX_YUV_QUADS
      ? yuv->own_luma
      : rows->out[V4L2PIX_ROW_LUMA + row] + x;
}

/* Reads the near row, or the far one, whose luma is the second row's. */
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
  if (bytes->shape == V4L2PIX_YUV_PAIRS) {
    yuv->pairs = chroma[0] + x;
  } else if (bytes->shape == V4L2PIX_YUV_PLANES) {
    v4l2pix_orc_merge_bytes ((guint16 *) yuv->own_pairs, chroma[0] + x / 2,
        chroma[1] + x / 2, n / 2);
  } else {
    guint8 *luma = place_for_luma (fusion, rows, far, x, yuv);
    guint8 *even = bytes->luma[0] == 0 ? luma : yuv->own_pairs,
           *odd = bytes->luma[0] == 0 ? yuv->own_pairs : luma;

    if (has_adjacent_luma (bytes))
      v4l2pix_orc_split_words ((guint16 *) even, (guint16 *) odd,
          (const guint32 *) in + x / 2, n / 2);
    else
      v4l2pix_orc_split_bytes (even, odd, WORDS (in) + x, n);
    yuv->luma = luma;
  }
}

static void
write_quads (const V4l2PixYuvBytes *bytes, guint16 *out, const Yuv *yuv, gint n)
{
  const guint8 *even = bytes->luma[0] == 0 ? yuv->luma : yuv->pairs,
               *odd = bytes->luma[0] == 0 ? yuv->pairs : yuv->luma;

  if (has_adjacent_luma (bytes))
    v4l2pix_orc_zip ((guint32 *) out, WORDS (even), WORDS (odd), n / 2);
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
  if (fusion->yuv_out.shape == V4L2PIX_YUV_QUADS) {
    write_quads (&fusion->yuv_out, (guint16 *) out[0] + x, yuv, n);
    return;
  }
  for (gint row = 0; row <= fusion->two_rows; row++) {
    if (yuv[row].luma != out[V4L2PIX_ROW_LUMA + row] + x)
      memcpy (out[V4L2PIX_ROW_LUMA + row] + x, yuv[row].luma, n);
  }
  if (fusion->yuv_out.shape == V4L2PIX_YUV_PAIRS)
    memcpy (out[V4L2PIX_ROW_CHROMA] + x, yuv->pairs, n);
  else
    v4l2pix_orc_split_bytes (out[V4L2PIX_ROW_CHROMA] + x / 2,
        out[V4L2PIX_ROW_SECOND_CHROMA] + x / 2, WORDS (yuv->pairs), n / 2);
}

static void
yuv_to_yuv (
    const V4l2PixFusion *fusion, const V4l2PixRows *rows, gsize x, gsize end)
{
  Yuv yuv[2];

  EACH_CHUNK (x, end, n)
  {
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

    if (fusion->across == V4L2PIX_ACROSS_COSITED)
      v4l2pix_orc_halve_cosited (halved[c], pairs + 1, pairs, n / 2);
    else
      v4l2pix_orc_halve (halved[c], pairs + 1, n / 2);
    colours[c].before[1] = colours[c].mean[n - 1];
  }
  for (guint i = 0; i < 2; i++) {
    const V4l2PixDot *dot = &fusion->dot[i + 1];

    v4l2pix_orc_colours_to_chroma (chroma[i], halved[0], halved[1], halved[2],
        dot->weight[0], dot->weight[1], dot->weight[2], dot->bias, n / 2);
  }
  v4l2pix_orc_merge_bytes (
      (guint16 *) yuv->own_pairs, chroma[0], chroma[1], n / 2);
  yuv->pairs = yuv->own_pairs;
}

/* With blocks of one position, @x is the start of the row. */
static void
rgb_to_yuv (
    const V4l2PixFusion *fusion, const V4l2PixRows *rows, gsize x, gsize end)
{
  const V4l2PixDot *dot = &fusion->dot[0];
  Pixels pixels[2], *second = &pixels[fusion->two_rows];
  Colour colours[3];
  Yuv yuv[2];

  EACH_CHUNK (x, end, n)
  {
    for (gint row = 0; row <= fusion->two_rows; row++) {
      guint8 *luma = place_for_luma (fusion, rows, row, x, &yuv[row]);

      read_pixels (&pixels[row], rows->in[row], x, fusion->pixels, n);
      v4l2pix_orc_pixels_to_luma (luma, pixels[row].low, pixels[row].high,
          dot->weight[0], dot->weight[1], dot->weight[2],
          v4l2pix_dot_uncentred_bias (dot), n);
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

static void
split_pairs (
    const V4l2PixFusion *fusion, const V4l2PixRows *rows, gsize x, gsize end)
{
  v4l2pix_orc_split_bytes (rows->out[0] + x, rows->out[1] + x,
      WORDS (rows->in[0]) + x, (gint) (end - x));
}

static void
merge_pairs (
    const V4l2PixFusion *fusion, const V4l2PixRows *rows, gsize x, gsize end)
{
  v4l2pix_orc_merge_bytes ((guint16 *) rows->out[0] + x, rows->in[0] + x,
      rows->in[1] + x, (gint) (end - x));
}

static void
words_to_bytes (
    const V4l2PixFusion *fusion, const V4l2PixRows *rows, gsize x, gsize end)
{
  guint16 swapped[CHUNK];

  EACH_CHUNK (x, end, n)
  {
    const guint16 *in = WORDS (rows->in[0]) + x;

    if (fusion->big_endian) {
      v4l2pix_orc_swap_bytes (swapped, in, n);
      in = swapped;
    }
    if (v4l2pix_fusion_only_rounds (fusion))
      v4l2pix_orc_round_words (rows->out[0] + x, in, fusion->scale->offset, n);
    else
      v4l2pix_orc_narrow_words (rows->out[0] + x, in, 1 << fusion->shift[0],
          (guint16) (0xffff0000 >> fusion->depth[0]), fusion->scale->gain,
          fusion->scale->offset, n);
  }
}

const V4l2PixFusedKernel v4l2pix_orc_fused[V4L2PIX_FUSED_COUNT] = {
    [V4L2PIX_FUSED_RGB16_TO_RGB] = rgb16_to_rgb,
    [V4L2PIX_FUSED_YUV_WORDS_TO_RGB] = yuv_words_to_rgb,
    [V4L2PIX_FUSED_WORDS_TO_PIXELS] = words_to_pixels,
    [V4L2PIX_FUSED_RGB_TO_YUV] = rgb_to_yuv,
    [V4L2PIX_FUSED_YUV_TO_YUV] = yuv_to_yuv,
    [V4L2PIX_FUSED_SPLIT_PAIRS] = split_pairs,
    [V4L2PIX_FUSED_MERGE_PAIRS] = merge_pairs,
    [V4L2PIX_FUSED_WORDS_TO_BYTES] = words_to_bytes,
};

#else

const V4l2PixFusedKernel v4l2pix_orc_fused[V4L2PIX_FUSED_COUNT] = {NULL};

#endif

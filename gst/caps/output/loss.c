/* What a change of format loses, and what it costs.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "caps/output/loss.h"

#include <string.h>

static guint
excess (guint a, guint b)
{
  return a > b ? a - b : 0;
}

static gboolean
has_luma (const V4l2PixFormat *format)
{
  return v4l2pix_format_traits (format)->depth[0] > 0;
}

static guint
picture_loss (const V4l2PixFormat *in, const V4l2PixFormat *out)
{
  gboolean in_grey = in->model == V4L2PIX_MODEL_GREY;

  if (has_luma (in) && !has_luma (out))
    return 5;
  if (out->model == V4L2PIX_MODEL_GREY && !in_grey)
    return 4;
  if (out->mosaic && g_strcmp0 (in->mosaic, out->mosaic) != 0)
    return 3;
  if (v4l2pix_coding_is_lossy (out->coding) && out->coding != in->coding)
    return 2;
  return v4l2pix_format_traits (in)->is_stereo &&
      !v4l2pix_format_traits (out)->is_stereo;
}

/* Grey and Bayer have one depth, which counts for all three components. */
static guint
depth_of (const V4l2PixFormat *format, guint component)
{
  gboolean single = format->model == V4L2PIX_MODEL_GREY ||
      format->model == V4L2PIX_MODEL_BAYER;

  return v4l2pix_format_traits (format)->depth[single ? 0 : component];
}

static guint
model_loss (V4l2PixModel in, V4l2PixModel out)
{
  if (in == out)
    return 0;
  /* RGB is full range, and takes every code of grey and Bayer as it is. */
  return out == V4L2PIX_MODEL_RGB ? 1 : out == V4L2PIX_MODEL_HSV ? 3 : 2;
}

/* The pixels by which @a's chroma samples are wider and taller than @b's. */
static guint
coarser_chroma (const V4l2PixFormat *a, const V4l2PixFormat *b)
{
  return excess (v4l2pix_format_sample_width (a, 1),
             v4l2pix_format_sample_width (b, 1)) +
      excess (v4l2pix_format_sample_height (a, 1),
          v4l2pix_format_sample_height (b, 1));
}

static guint
bits_per_pixel (const V4l2PixTraits *traits)
{
  guint bits = 0;

  for (guint p = 0; p < traits->n_planes; p++)
    bits += 8 * traits->plane[p].group_bytes /
        (traits->plane[p].group_pixels * traits->plane[p].row_height);
  return bits;
}

/* Whole bytes and words in plain rows are what the kernels do fastest. */
static guint
work (const V4l2PixFormat *in, const V4l2PixFormat *out)
{
  const V4l2PixTraits *from = v4l2pix_format_traits (in);
  const V4l2PixTraits *to = v4l2pix_format_traits (out);
  gboolean plain = to->has_word_samples || to->max_depth == 8;

  return excess (to->max_depth, from->max_depth) + 8 * !plain +
      4 * (out->storage || out->coding) + 2 * coarser_chroma (in, out) +
      (to->has_alpha && !from->has_alpha) + (to->is_stereo && !from->is_stereo);
}

void
v4l2pix_loss_add_copy (
    V4l2PixLoss *loss, const V4l2PixFormat *in, const V4l2PixFormat *out)
{
  loss->of[V4L2PIX_LOSS_COPY] = 1;
  loss->of[V4L2PIX_LOSS_WORK] = work (in, out);
  loss->of[V4L2PIX_LOSS_BITS_PER_PIXEL] =
      bits_per_pixel (v4l2pix_format_traits (out));
  loss->of[V4L2PIX_LOSS_OTHER_NAME] = 1;
}

void
v4l2pix_loss_add_formats (
    V4l2PixLoss *loss, const V4l2PixFormat *in, const V4l2PixFormat *out)
{
  const V4l2PixTraits *from = v4l2pix_format_traits (in);
  const V4l2PixTraits *to = v4l2pix_format_traits (out);

  loss->of[V4L2PIX_LOSS_PICTURE] = picture_loss (in, out);
  loss->of[V4L2PIX_LOSS_ALPHA] =
      excess (MIN (from->depth[V4L2PIX_ALPHA], 8), to->depth[V4L2PIX_ALPHA]);
  for (guint c = 0; c < 3; c++) {
    guint had = depth_of (in, c), has = depth_of (out, c);

    loss->of[V4L2PIX_LOSS_COARSE_DEPTH] += excess (MIN (had, 8), has);
    loss->of[V4L2PIX_LOSS_FINE_DEPTH] += excess (had, has);
  }
  if (in->model != V4L2PIX_MODEL_GREY)
    loss->of[V4L2PIX_LOSS_CHROMA] = coarser_chroma (out, in);
  loss->of[V4L2PIX_LOSS_MODEL] = model_loss (in->model, out->model);

  if (!v4l2pix_format_same_bytes (in, out))
    v4l2pix_loss_add_copy (loss, in, out);
  loss->of[V4L2PIX_LOSS_OTHER_NAME] = in != out;
}

gint
v4l2pix_loss_compare (const V4l2PixLoss *a, const V4l2PixLoss *b)
{
  return memcmp (a->of, b->of, sizeof a->of);
}

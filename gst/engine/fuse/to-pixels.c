/* Fused stages that write RGB and 4:4:4.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "engine/fuse/fuser.h"
#include "engine/stages/arithmetic.h"

#define ALPHA_LINK 3

static gboolean
has_alpha_rows (const V4l2PixPlanBuilder *builder)
{
  return builder->graph->out.plane[0].group.count[V4L2PIX_ALPHA] > 0 &&
      builder->out[V4L2PIX_ALPHA].link.stage;
}

static gboolean
start (V4l2PixFuser *fuser, V4l2PixPlanBuilder *builder,
    V4l2PixFusedFamily family, const V4l2PixPixelMatch *pixels)
{
  const V4l2PixChannel *alpha = &builder->out[V4L2PIX_ALPHA];

  if (!v4l2pix_fuser_start (fuser, builder, family, builder->x.count))
    return FALSE;
  fuser->fusion.pixels_out = pixels->shape;
  fuser->fusion.fill = 0xff;
  if (builder->graph->out.plane[0].group.count[V4L2PIX_ALPHA] > 0)
    fuser->fusion.fill =
        v4l2pix_range_quantize (&alpha->range, alpha->value) >> 8;
  return TRUE;
}

static guint
aim (V4l2PixStage *stage, const V4l2PixPixelMatch *pixels)
{
  guint written = 0;

  for (guint c = 0; c < (pixels->shape == V4L2PIX_PIXELS_PLANAR ? 3 : 1); c++) {
    v4l2pix_stage_set_target (stage, c, pixels->plane[c], (V4l2PixRowMap){0});
    written |= 1 << pixels->plane[c];
  }
  return written;
}

static guint
finish (const V4l2PixFuser *fuser, const gchar *step,
    const V4l2PixPixelMatch *pixels)
{
  return aim (v4l2pix_fuser_add_stage (fuser, step), pixels);
}

/* Band kernels blend only the chroma rows of progressive pictures. */
static void
offer_band_kernel (const V4l2PixFuser *fuser, const V4l2PixStage *stage)
{
  const V4l2PixGrid *rows = &fuser->builder->from.chroma_y;
  V4l2PixGraph *graph = fuser->builder->graph;

  if (fuser->family != V4L2PIX_FUSED_YUV_TO_RGB || graph->out.n_planes != 1 ||
      fuser->fusion.filter_x == V4L2PIX_FILTER_X_BOX ||
      (rows->step == 2 && (rows->interlaced || !fuser->fusion.blend_rows)))
    return;
  graph->band.kernel = stage->kernels->yuv_band_to_rgb;
  graph->band.fusion = fuser->fusion;
  graph->band.stage = stage;
}

static guint
finish_from_yuv (V4l2PixFuser *fuser, guint first_chroma, const gchar *step,
    const V4l2PixPixelMatch *pixels)
{
  V4l2PixStage *stages[2];
  guint count, written = 0;

  if (!v4l2pix_fuser_read_yuv (fuser, first_chroma))
    return 0;
  count = v4l2pix_fuser_add_yuv_stages (fuser, first_chroma, step, stages);
  for (guint i = 0; i < count; i++)
    written = aim (stages[i], pixels);
  offer_band_kernel (fuser, stages[0]);
  return written;
}

/* Cr feeds red, and Cb blue. */
static guint
chroma_for_first_color (const V4l2PixPixelMatch *pixels)
{
  return pixels->order[0] == 0 ? 2 : 1;
}

static gboolean
take_yuv_matrix (V4l2PixFuser *fuser, const V4l2PixPixelMatch *pixels)
{
  const V4l2PixPlanBuilder *builder = fuser->builder;
  const guint first = chroma_for_first_color (pixels);
  const V4l2PixMatrixRow *matrix_row = fuser->fusion.matrix_row;

  return builder->is_matrix_only && builder->from.model == V4L2PIX_MODEL_YUV &&
      builder->to.model == V4L2PIX_MODEL_RGB && pixels->order[1] == 1 &&
      v4l2pix_fuser_take_matrix (
          fuser, pixels->order, (const guint[]){0, first, 3 - first}) &&
      matrix_row[0].bias == matrix_row[1].bias &&
      matrix_row[2].bias == matrix_row[1].bias;
}

/* FALSE unless the output's alpha is the input's own, in a plane of bytes like luma. */
static gboolean
read_alpha_plane (V4l2PixFuser *fuser)
{
  const V4l2PixPlanBuilder *builder = fuser->builder;

  fuser->links[V4L2PIX_ROW_ALPHA] =
      v4l2pix_fuser_link_packed (fuser, V4L2PIX_ALPHA, (V4l2PixRowMap){0});
  return builder->out[V4L2PIX_ALPHA].group &&
      v4l2pix_find_byte_plane (&builder->graph->in, 0) >= 0 &&
      v4l2pix_find_byte_plane (&builder->graph->in, V4L2PIX_ALPHA) >= 0;
}

static guint
yuv_to_rgb (V4l2PixPlanBuilder *builder, const V4l2PixPixelMatch *pixels)
{
  const gboolean has_alpha = has_alpha_rows (builder);
  V4l2PixFuser fuser;

  if (!start (&fuser, builder,
          has_alpha ? V4L2PIX_FUSED_YUVA_TO_RGB : V4L2PIX_FUSED_YUV_TO_RGB,
          pixels) ||
      !take_yuv_matrix (&fuser, pixels) ||
      (has_alpha && !read_alpha_plane (&fuser)))
    return 0;
  return finish_from_yuv (
      &fuser, chroma_for_first_color (pixels), "fused matrix to RGB", pixels);
}

static guint
yuv_to_444 (V4l2PixPlanBuilder *builder, const V4l2PixPixelMatch *pixels)
{
  V4l2PixFuser fuser;

  if (!start (&fuser, builder, V4L2PIX_FUSED_YUV_TO_444, pixels) ||
      pixels->order[0] != 0)
    return 0;
  return finish_from_yuv (&fuser, pixels->order[1], "fused chroma up", pixels);
}

static guint
yuv_444_to_rgb (V4l2PixPlanBuilder *builder, const V4l2PixPixelMatch *in,
    const V4l2PixPixelMatch *pixels)
{
  V4l2PixFuser fuser;

  if (!start (&fuser, builder, V4L2PIX_FUSED_444_TO_RGB, pixels) ||
      in->order[0] != 0 || !take_yuv_matrix (&fuser, pixels) ||
      (has_alpha_rows (builder) && in->shape == V4L2PIX_PIXELS_PLANAR))
    return 0;
  fuser.fusion.keeps_alpha = has_alpha_rows (builder);
  fuser.fusion.yuv_in.chroma[0] =
      in->order[1] != chroma_for_first_color (pixels);
  v4l2pix_fuser_read_pixels (&fuser, in, 0, (V4l2PixRowMap){0});
  return finish (&fuser, "fused matrix to RGB", pixels);
}

/* Whether the mosaic is bytes that are only averaged, and rounded to the nearest. */
static gboolean
stays_bytes (
    const V4l2PixPlanBuilder *builder, const V4l2PixGainOffset *gain_offset)
{
  const V4l2PixGroup *group = builder->packed[0].group;

  return builder->settings->demosaic == V4L2PIX_DEMOSAIC_BILINEAR &&
      !builder->level_control && group->bytes == 1 &&
      v4l2pix_sample_byte (group->samples) == 0 &&
      v4l2pix_gain_offset_is_same (gain_offset, &(V4l2PixGainOffset){0, 0x80});
}

static guint
bayer_to_rgb (V4l2PixPlanBuilder *builder, const V4l2PixPixelMatch *pixels)
{
  const V4l2PixGainOffset *gain_offset =
      v4l2pix_channel_get_gain_offset (&builder->out[0]);
  V4l2PixFuser fuser;

  if (!gain_offset || pixels->order[1] != 1 ||
      !start (&fuser, builder,
          stays_bytes (builder, gain_offset) ? V4L2PIX_FUSED_BAYER_BYTES_TO_RGB
                                             : V4L2PIX_FUSED_BAYER_TO_RGB,
          pixels))
    return 0;
  fuser.fusion.gain_offset[0] = *gain_offset;
  fuser.fusion.sharp = builder->settings->demosaic == V4L2PIX_DEMOSAIC_SHARP;
  for (guint row = 0; row < 2; row++) {
    V4l2PixStage *stage;

    fuser.fusion.mosaic.last =
        v4l2pix_fuser_read_bayer (&fuser, row, 1) == pixels->order[2];
    stage = v4l2pix_fuser_add_stage (&fuser,
        fuser.fusion.sharp ? "fused demosaic (sharp) to RGB"
                           : "fused demosaic (bilinear) to RGB");
    stage->row_mask = 1;
    stage->row_match = row;
    aim (stage, pixels);
  }
  return 1;
}

/* FALSE unless each colour, in this @order, is a field of the input's one word whose
 * bits are only repeated. */
static gboolean
read_rgb16 (V4l2PixFuser *fuser, const guint order[3])
{
  for (guint c = 0; c < 3; c++) {
    const V4l2PixChannel *out = &fuser->builder->out[order[c]];

    if (!out->group || !out->repeats_bits ||
        !v4l2pix_fuser_take_field (fuser, c, out->group, out->component))
      return FALSE;
  }
  fuser->links[0] = v4l2pix_fuser_link_packed (fuser, 0, (V4l2PixRowMap){0});
  return fuser->builder->graph->in.n_planes == 1;
}

static guint
rgb16_to_rgb (V4l2PixPlanBuilder *builder, const V4l2PixPixelMatch *pixels)
{
  V4l2PixFuser fuser;

  if (!start (&fuser, builder,
          pixels->shape == V4L2PIX_PIXELS_PLANAR ? V4L2PIX_FUSED_RGB16_TO_PLANES
                                                 : V4L2PIX_FUSED_RGB16_TO_RGB,
          pixels) ||
      !read_rgb16 (&fuser, pixels->order))
    return 0;
  return finish (&fuser, "fused widen to RGB", pixels);
}

guint
v4l2pix_fuse_rgb16_to_word_pixels (V4l2PixPlanBuilder *builder)
{
  const V4l2PixChannel *alpha = &builder->out[V4L2PIX_ALPHA];
  V4l2PixPixelMatch pixels;
  V4l2PixFuser fuser;

  if (builder->from.model != V4L2PIX_MODEL_RGB ||
      builder->to.model != V4L2PIX_MODEL_RGB || has_alpha_rows (builder) ||
      !v4l2pix_match_word_pixels (&builder->graph->out, &pixels) ||
      !start (&fuser, builder, V4L2PIX_FUSED_RGB16_TO_WORD_PIXELS, &pixels) ||
      !read_rgb16 (&fuser, pixels.order))
    return 0;
  fuser.fusion.spare_bits =
      v4l2pix_range_quantize (&alpha->range, alpha->value);
  return finish (&fuser, "fused widen to RGB", &pixels);
}

guint
v4l2pix_fuse_bytes_to_pixels (V4l2PixPlanBuilder *builder)
{
  const gboolean to_rgb = builder->to.model == V4L2PIX_MODEL_RGB;
  V4l2PixPixelMatch in, pixels;
  gboolean is_packed;

  if (!v4l2pix_match_pixels (&builder->graph->out, &pixels))
    return 0;
  is_packed = pixels.shape != V4L2PIX_PIXELS_PLANAR;
  if (v4l2pix_match_pixels (&builder->graph->in, &in))
    return is_packed ? yuv_444_to_rgb (builder, &in, &pixels) : 0;
  if (!v4l2pix_builder_is_matrix_on_pairs (builder))
    return 0;
  if (builder->from.model == V4L2PIX_MODEL_YUV && to_rgb && is_packed)
    return yuv_to_rgb (builder, &pixels);
  if (has_alpha_rows (builder))
    return 0;
  if (v4l2pix_builder_keeps_yuv (builder))
    return yuv_to_444 (builder, &pixels);
  if (builder->from.model == V4L2PIX_MODEL_BAYER && to_rgb && is_packed)
    return bayer_to_rgb (builder, &pixels);
  return builder->from.model == V4L2PIX_MODEL_RGB && to_rgb
      ? rgb16_to_rgb (builder, &pixels)
      : 0;
}

static guint
finish_from_words (
    V4l2PixFuser *fuser, const gchar *step, const V4l2PixPixelMatch *pixels)
{
  V4l2PixPlanBuilder *builder = fuser->builder;

  if (has_alpha_rows (builder))
    fuser->links[ALPHA_LINK] =
        v4l2pix_channel_unpack (builder->graph, &builder->out[V4L2PIX_ALPHA])
            .link;
  return finish (fuser, step, pixels);
}

static guint
yuv_words_to_rgb (V4l2PixPlanBuilder *builder, const V4l2PixPixelMatch *pixels)
{
  /* Green depends on all three inputs of the matrix, so its stage links to
   * them all. */
  const V4l2PixStage *green = builder->out[1].link.stage;
  const guint first = chroma_for_first_color (pixels);
  V4l2PixFuser fuser;

  if (!start (&fuser, builder, V4L2PIX_FUSED_YUV_WORDS_TO_RGB, pixels) ||
      !take_yuv_matrix (&fuser, pixels) || green->n_links != 3)
    return 0;
  fuser.links[0] = green->links[0];
  fuser.links[1] = green->links[first];
  fuser.links[2] = green->links[3 - first];
  return finish_from_words (&fuser, "fused matrix to RGB", pixels);
}

static guint
words_to_pixels (V4l2PixPlanBuilder *builder, const V4l2PixPixelMatch *pixels)
{
  V4l2PixFuser fuser;
  V4l2PixGainOffset *gain_offset = fuser.fusion.gain_offset;

  if (!start (&fuser, builder, V4L2PIX_FUSED_WORDS_TO_PIXELS, pixels))
    return 0;
  for (guint c = 0; c < 3; c++)
    v4l2pix_fuser_take_scaled (&fuser, c, &builder->out[pixels->order[c]]);
  if (!v4l2pix_gain_offset_is_same (&gain_offset[0], &gain_offset[1]) ||
      !v4l2pix_gain_offset_is_same (&gain_offset[0], &gain_offset[2])) {
    gain_offset[0] = (V4l2PixGainOffset){0};
    for (guint c = 0; c < 3; c++)
      fuser.links[c] = builder->out[pixels->order[c]].link;
  }
  return finish_from_words (&fuser, "fused pack", pixels);
}

guint
v4l2pix_fuse_words_to_pixels (V4l2PixPlanBuilder *builder)
{
  V4l2PixPixelMatch pixels;
  guint written;

  for (guint c = 0; c < 3; c++) {
    if (!v4l2pix_channel_is_words (&builder->out[c]))
      return 0;
  }
  if (!v4l2pix_match_pixels (&builder->graph->out, &pixels) ||
      pixels.shape == V4L2PIX_PIXELS_PLANAR)
    return 0;
  written = yuv_words_to_rgb (builder, &pixels);
  return written ? written : words_to_pixels (builder, &pixels);
}

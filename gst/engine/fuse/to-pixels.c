/* Fused stages that write RGB and 4:4:4.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "engine/fuse/build.h"
#include "engine/stages/arithmetic.h"

#define ALPHA_LINK 3

static gboolean
has_alpha_rows (const V4l2PixPlanBuilder *builder)
{
  return builder->graph->out.plane[0].group.count[V4L2PIX_ALPHA] > 0 &&
      builder->out[V4L2PIX_ALPHA].link.stage;
}

static gboolean
start (V4l2PixBuild *build, V4l2PixPlanBuilder *builder,
    V4l2PixFusedFamily family, const V4l2PixPixelMatch *pixels)
{
  const V4l2PixChannel *alpha = &builder->out[V4L2PIX_ALPHA];

  if (!v4l2pix_build_start (build, builder, family, builder->x.count))
    return FALSE;
  build->fusion.pixels_out = pixels->shape;
  build->fusion.fill = 0xff;
  if (builder->graph->out.plane[0].group.count[V4L2PIX_ALPHA] > 0)
    build->fusion.fill =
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
finish (const V4l2PixBuild *build, const gchar *step,
    const V4l2PixPixelMatch *pixels)
{
  return aim (v4l2pix_build_add_stage (build, step), pixels);
}

static guint
finish_from_yuv (V4l2PixBuild *build, guint first_chroma, const gchar *step,
    const V4l2PixPixelMatch *pixels)
{
  V4l2PixStage *stages[2];
  guint count = 0, written = 0;

  if (v4l2pix_build_read_yuv (build, first_chroma))
    count = v4l2pix_build_add_yuv_stages (build, first_chroma, step, stages);
  for (guint i = 0; i < count; i++)
    written = aim (stages[i], pixels);
  return written;
}

/* Cr feeds red, and Cb blue. */
static guint
chroma_for_first_colour (const V4l2PixPixelMatch *pixels)
{
  return pixels->order[0] == 0 ? 2 : 1;
}

static gboolean
take_yuv_matrix (V4l2PixBuild *build, const V4l2PixPixelMatch *pixels)
{
  const V4l2PixPlanBuilder *builder = build->builder;
  const guint first = chroma_for_first_colour (pixels);
  const V4l2PixMatrixRow *matrix_row = build->fusion.matrix_row;

  return builder->is_plain && builder->from.model == V4L2PIX_MODEL_YUV &&
      builder->to.model == V4L2PIX_MODEL_RGB &&
      v4l2pix_build_take_matrix (
          build, pixels->order, (const guint[]){0, first, 3 - first}) &&
      matrix_row[0].bias == matrix_row[1].bias &&
      matrix_row[2].bias == matrix_row[1].bias;
}

static guint
yuv_to_rgb (V4l2PixPlanBuilder *builder, const V4l2PixPixelMatch *pixels)
{
  V4l2PixBuild build;

  if (!start (&build, builder, V4L2PIX_FUSED_YUV_TO_RGB, pixels) ||
      !take_yuv_matrix (&build, pixels))
    return 0;
  return finish_from_yuv (
      &build, chroma_for_first_colour (pixels), "fused matrix to RGB", pixels);
}

static guint
yuv_to_444 (V4l2PixPlanBuilder *builder, const V4l2PixPixelMatch *pixels)
{
  V4l2PixBuild build;

  if (!start (&build, builder, V4L2PIX_FUSED_YUV_TO_444, pixels) ||
      pixels->order[0] != 0)
    return 0;
  return finish_from_yuv (&build, pixels->order[1], "fused chroma up", pixels);
}

static guint
yuv_444_to_rgb (V4l2PixPlanBuilder *builder, const V4l2PixPixelMatch *in,
    const V4l2PixPixelMatch *pixels)
{
  V4l2PixBuild build;

  if (!start (&build, builder, V4L2PIX_FUSED_444_TO_RGB, pixels) ||
      in->order[0] != 0 || !take_yuv_matrix (&build, pixels) ||
      (has_alpha_rows (builder) && in->shape == V4L2PIX_PIXELS_PLANAR))
    return 0;
  build.fusion.keeps_alpha = has_alpha_rows (builder);
  build.fusion.yuv_in.chroma[0] =
      in->order[1] != chroma_for_first_colour (pixels);
  v4l2pix_build_read_pixels (&build, in, 0, (V4l2PixRowMap){0});
  return finish (&build, "fused matrix to RGB", pixels);
}

static guint
split_pixels (V4l2PixPlanBuilder *builder, const V4l2PixPixelMatch *in,
    const V4l2PixPixelMatch *planes)
{
  V4l2PixPixelMatch ordered = *planes;
  V4l2PixBuild build;

  if (!start (&build, builder, V4L2PIX_FUSED_SPLIT_PIXELS, planes) ||
      in->shape == V4L2PIX_PIXELS_PLANAR)
    return 0;
  for (guint c = 0; c < 3; c++) {
    if (!builder->out[c].group || builder->out[c].component != c)
      return 0;
    ordered.plane[c] = planes->plane[in->order[c]];
  }
  v4l2pix_build_read_pixels (&build, in, 0, (V4l2PixRowMap){0});
  return finish (&build, "fused split", &ordered);
}

static guint
bayer_to_rgb (V4l2PixPlanBuilder *builder, const V4l2PixPixelMatch *pixels)
{
  const V4l2PixGainOffset *gain_offset =
      v4l2pix_channel_get_gain_offset (&builder->out[0]);
  V4l2PixBuild build;

  if (!gain_offset ||
      !start (&build, builder, V4L2PIX_FUSED_BAYER_TO_RGB, pixels))
    return 0;
  build.fusion.gain_offset[0] = *gain_offset;
  for (guint row = 0; row < 2; row++) {
    V4l2PixStage *stage;

    build.fusion.mosaic.last =
        v4l2pix_build_read_mosaic (&build, row, 1) == pixels->order[2];
    stage =
        v4l2pix_build_add_stage (&build, "fused demosaic (bilinear) to RGB");
    stage->row_mask = 1;
    stage->row_match = row;
    aim (stage, pixels);
  }
  return 1;
}

/* Whether @component is one piece of a little-endian word that is the group. */
static gboolean
take_field (V4l2PixBuild *build, guint index, const V4l2PixGroup *group,
    guint component)
{
  const V4l2PixSample *sample = v4l2pix_group_sample (group, component, 0);
  const gint shift = v4l2pix_sample_shift_in_word (sample, FALSE);

  build->fusion.shift[index] = shift;
  build->fusion.depth[index] = sample->depth;
  return shift >= 0 && group->bytes == 2;
}

static guint
rgb16_to_rgb (V4l2PixPlanBuilder *builder, const V4l2PixPixelMatch *pixels)
{
  V4l2PixBuild build;

  if (!start (&build, builder, V4L2PIX_FUSED_RGB16_TO_RGB, pixels))
    return 0;
  for (guint c = 0; c < 3; c++) {
    const V4l2PixChannel *out = &builder->out[pixels->order[c]];

    if (!out->group || !out->repeats_bits ||
        !take_field (&build, c, out->group, out->component))
      return 0;
  }
  build.links[0] = v4l2pix_build_link_packed (&build, 0, (V4l2PixRowMap){0});
  return finish (&build, "fused widen to RGB", pixels);
}

guint
v4l2pix_fuse_bytes_to_pixels (V4l2PixPlanBuilder *builder)
{
  V4l2PixPixelMatch in, pixels;

  if (!v4l2pix_match_pixels (&builder->graph->out, &pixels))
    return 0;
  if (v4l2pix_match_pixels (&builder->graph->in, &in))
    return pixels.shape == V4L2PIX_PIXELS_PLANAR
        ? split_pixels (builder, &in, &pixels)
        : yuv_444_to_rgb (builder, &in, &pixels);
  if (!v4l2pix_builder_has_plain_pairs (builder) || has_alpha_rows (builder))
    return 0;
  if (v4l2pix_builder_keeps_yuv (builder))
    return yuv_to_444 (builder, &pixels);
  if (builder->to.model != V4L2PIX_MODEL_RGB ||
      pixels.shape == V4L2PIX_PIXELS_PLANAR)
    return 0;
  if (builder->from.model == V4L2PIX_MODEL_YUV)
    return yuv_to_rgb (builder, &pixels);
  if (builder->from.model == V4L2PIX_MODEL_BAYER)
    return bayer_to_rgb (builder, &pixels);
  return builder->from.model == V4L2PIX_MODEL_RGB
      ? rgb16_to_rgb (builder, &pixels)
      : 0;
}

static guint
finish_from_words (
    V4l2PixBuild *build, const gchar *step, const V4l2PixPixelMatch *pixels)
{
  V4l2PixPlanBuilder *builder = build->builder;

  if (has_alpha_rows (builder))
    build->links[ALPHA_LINK] =
        v4l2pix_channel_unpack (builder->graph, &builder->out[V4L2PIX_ALPHA])
            .link;
  return finish (build, step, pixels);
}

static guint
yuv_words_to_rgb (V4l2PixPlanBuilder *builder, const V4l2PixPixelMatch *pixels)
{
  /* Green is made from all that the matrix takes. */
  const V4l2PixStage *green = builder->out[1].link.stage;
  const guint first = chroma_for_first_colour (pixels);
  V4l2PixBuild build;

  if (!start (&build, builder, V4L2PIX_FUSED_YUV_WORDS_TO_RGB, pixels) ||
      !take_yuv_matrix (&build, pixels) || green->n_links != 3)
    return 0;
  build.links[0] = green->links[0];
  build.links[1] = green->links[first];
  build.links[2] = green->links[3 - first];
  return finish_from_words (&build, "fused matrix to RGB", pixels);
}

static guint
words_to_pixels (V4l2PixPlanBuilder *builder, const V4l2PixPixelMatch *pixels)
{
  V4l2PixBuild build;
  V4l2PixGainOffset *gain_offset = build.fusion.gain_offset;

  if (!start (&build, builder, V4L2PIX_FUSED_WORDS_TO_PIXELS, pixels))
    return 0;
  for (guint c = 0; c < 3; c++)
    v4l2pix_build_take_scaled (&build, c, &builder->out[pixels->order[c]]);
  if (!v4l2pix_gain_offset_is_same (&gain_offset[0], &gain_offset[1]) ||
      !v4l2pix_gain_offset_is_same (&gain_offset[0], &gain_offset[2])) {
    gain_offset[0] = (V4l2PixGainOffset){0};
    for (guint c = 0; c < 3; c++)
      build.links[c] = builder->out[pixels->order[c]].link;
  }
  return finish_from_words (&build, "fused pack", pixels);
}

static guint
words_to_rgb16 (V4l2PixPlanBuilder *builder)
{
  const V4l2PixGroup *group = &builder->graph->out.plane[0].group;
  V4l2PixBuild build;

  if (!v4l2pix_build_start (
          &build, builder, V4L2PIX_FUSED_WORDS_TO_RGB16, builder->x.count) ||
      group->n_samples != 3)
    return 0;
  for (guint c = 0; c < 3; c++) {
    if (group->count[c] != 1 || !take_field (&build, c, group, c))
      return 0;
    v4l2pix_build_take_scaled (&build, c, &builder->out[c]);
  }
  build.fusion.spare_bits = group->fill[0] | group->fill[1] << 8;
  return finish (&build, "fused pack", &(V4l2PixPixelMatch){0});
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
  if (!v4l2pix_match_pixels (&builder->graph->out, &pixels))
    return words_to_rgb16 (builder);
  if (pixels.shape == V4L2PIX_PIXELS_PLANAR)
    return 0;
  written = yuv_words_to_rgb (builder, &pixels);
  return written ? written : words_to_pixels (builder, &pixels);
}

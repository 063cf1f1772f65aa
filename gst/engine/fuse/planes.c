/* Fused stages that treat all samples of a plane alike.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "engine/fuse/fuser.h"
#include "engine/fuse/fuse.h"
#include "engine/stages/arithmetic.h"
#include "engine/stages/resample.h"

static V4l2PixStage *
add_plane_stage (const V4l2PixFuser *fuser, const gchar *step, guint plane)
{
  const V4l2PixImageAccess *out = &fuser->builder->graph->out;
  V4l2PixStage *stage = v4l2pix_fuser_add_stage (fuser, step);

  stage->rows = out->plane[plane].rows << out->by_field;
  stage->row_height =
      v4l2pix_format_traits (out->layout.format)->plane[plane].row_height;
  stage->cost = 1;
  v4l2pix_stage_set_target (stage, 0, plane, (V4l2PixRowMap){0});
  return stage;
}

/* A stage that makes rows for other stages from the rows of an input plane. */
static V4l2PixStage *
add_inner_stage (const V4l2PixFuser *fuser, const gchar *step, guint n_outputs)
{
  V4l2PixStage *stage = v4l2pix_fuser_add_stage (fuser, step);

  stage->kind = V4L2PIX_STAGE_COMPUTE;
  stage->n_outputs = n_outputs;
  stage->rows = fuser->links[0].stage->rows;
  stage->cost = 1;
  return stage;
}

gboolean
v4l2pix_plan_fused_columns (
    V4l2PixPlanBuilder *builder, V4l2PixChannel columns[2])
{
  const V4l2PixChannel *packed = &builder->packed[0];
  const V4l2PixGroup *group = packed->group;
  const gint shift = v4l2pix_sample_shift_in_word (group->samples, FALSE);
  V4l2PixFuser fuser;
  V4l2PixStage *stage;

  if (group->n_samples != 1 || shift < 0 || packed->x.count % 2 != 0 ||
      !v4l2pix_fuser_start (
          &fuser, builder, V4L2PIX_FUSED_SPLIT_MOSAIC, packed->x.count / 2))
    return FALSE;
  fuser.fusion.has_words = group->has_word_samples;
  fuser.fusion.shift[0] = shift;
  fuser.fusion.depth[0] = packed->range.depth;
  fuser.links[0] = v4l2pix_fuser_link_packed (&fuser, 0, (V4l2PixRowMap){0});
  stage = add_inner_stage (&fuser, "unpack", 2);
  for (guint column = 0; column < 2; column++) {
    columns[column] = v4l2pix_channel_from_stage (packed, stage);
    columns[column].link.output = column;
    columns[column].x.count = stage->width;
  }
  return TRUE;
}

gboolean
v4l2pix_plan_fused_demosaic (V4l2PixPlanBuilder *builder)
{
  const V4l2PixBayerSites *bayer = &builder->bayer;
  const V4l2PixDemosaic method = builder->settings->demosaic;
  const gint width = bayer->whole.x.count;
  V4l2PixLink colors[3][2];
  V4l2PixFuser fuser;

  if (method == V4L2PIX_DEMOSAIC_HALF ||
      !v4l2pix_fuser_start (
          &fuser, builder, V4L2PIX_FUSED_BAYER_TO_WORDS, width + width % 2))
    return FALSE;
  fuser.fusion.sharp = method == V4L2PIX_DEMOSAIC_SHARP;
  for (guint row = 0; row < 2; row++) {
    const guint own = v4l2pix_fuser_read_bayer (&fuser, row, 1);
    V4l2PixStage *stage = add_inner_stage (&fuser,
        fuser.fusion.sharp ? "fused demosaic (sharp)"
                           : "fused demosaic (bilinear)",
        3);

    stage->width = width;
    stage->cost = fuser.fusion.sharp ? 2 : 1;
    colors[own][row] = (V4l2PixLink){stage, 0};
    colors[1][row] = (V4l2PixLink){stage, 1};
    colors[2 - own][row] = (V4l2PixLink){stage, 2};
  }
  for (guint c = 0; c < 3; c++) {
    builder->in[c] = v4l2pix_channel_from_stage (&bayer->whole,
        v4l2pix_links_choose (builder->graph, colors[c], 2,
            bayer->pattern.row_bit, width, bayer->whole.y.count)
            .stage);
    builder->in[c].range = bayer->site[0][0].range;
    builder->in[c].range.depth = V4L2PIX_WORD_BITS;
  }
  return TRUE;
}

guint
v4l2pix_fuse_chroma_pairs (V4l2PixPlanBuilder *builder)
{
  const V4l2PixImageAccess *from = &builder->graph->in,
                           *to = &builder->graph->out;
  V4l2PixYuvMatch in, out;
  V4l2PixFuser fuser;
  gboolean splits;
  guint first;

  if (!builder->out[1].group || !builder->out[2].group ||
      !v4l2pix_match_yuv (from, 1, &in))
    return 0;
  splits = in.bytes.shape == V4L2PIX_YUV_SEMI_PLANAR;
  first = v4l2pix_first_chroma (splits ? from : to);
  if (in.bytes.shape == V4L2PIX_YUV_PACKED ||
      !v4l2pix_match_yuv (to, first, &out) ||
      out.bytes.shape !=
          (splits ? V4L2PIX_YUV_PLANAR : V4L2PIX_YUV_SEMI_PLANAR) ||
      !v4l2pix_fuser_start (&fuser, builder,
          splits ? V4L2PIX_FUSED_SPLIT_CHROMA : V4L2PIX_FUSED_MERGE_CHROMA,
          builder->to.chroma_x.count))
    return 0;

  fuser.links[0] =
      v4l2pix_fuser_link_packed (&fuser, first, (V4l2PixRowMap){0});
  if (splits) {
    v4l2pix_stage_set_target (
        add_plane_stage (&fuser, "fused split", out.plane[1]), 1, out.plane[2],
        (V4l2PixRowMap){0});
  } else {
    fuser.links[1] =
        v4l2pix_fuser_link_packed (&fuser, 3 - first, (V4l2PixRowMap){0});
    add_plane_stage (&fuser, "fused merge", out.plane[1]);
  }
  return 1 << out.plane[1] | 1 << out.plane[2];
}

/* The input component of which output @c is a scaled copy, or -1. */
static gint
find_scaled_input (const V4l2PixPlanBuilder *builder, guint c)
{
  if (!v4l2pix_channel_get_gain_offset (&builder->out[c]) ||
      builder->out[c].range.depth > 8)
    return -1;
  for (gint in = 0; in < V4L2PIX_MAX_COMPONENTS; in++) {
    if (v4l2pix_channel_is_unpacking (
            builder->out[c].link.stage->links, &builder->packed[in]))
      return in;
  }
  return -1;
}

/* The gain and offset that all colours of @group go through, or NULL. */
static const V4l2PixGainOffset *
find_common_gain_offset (
    const V4l2PixPlanBuilder *builder, const V4l2PixGroup *group)
{
  const V4l2PixGainOffset *common = NULL;
  guint scaled = 1 << V4L2PIX_ALPHA;

  for (guint c = 0; c < V4L2PIX_MAX_COMPONENTS; c++) {
    const V4l2PixGainOffset *gain_offset =
        v4l2pix_channel_get_gain_offset (&builder->out[c]);
    const gint in = find_scaled_input (builder, c);

    if (in >= 0 && group->count[in] > 0 &&
        (!common || v4l2pix_gain_offset_is_same (gain_offset, common))) {
      common = gain_offset;
      scaled |= 1 << in;
    }
  }
  for (guint i = 0; i < group->n_samples; i++) {
    if (!(scaled & 1 << group->samples[i].component))
      return NULL;
  }
  return common;
}

/* Starts the stage that makes one byte of each sample, and describes the
 * resulting group. The samples must be bytes, or words that all hold them in
 * the same bits. */
static gboolean
start_narrowing (V4l2PixFuser *fuser, V4l2PixPlanBuilder *builder, guint plane)
{
  const V4l2PixGroup *group = &builder->graph->in.plane[plane].group;
  const guint size = group->has_word_samples ? 2 : 1;
  V4l2PixGroup *narrowed = &builder->narrowed[plane];
  V4l2PixFusion *fusion = &fuser->fusion;
  gint shift;

  if (!v4l2pix_fuser_start (fuser, builder,
          size == 2 ? V4L2PIX_FUSED_WORDS_TO_BYTES
                    : V4L2PIX_FUSED_BYTES_TO_BYTES,
          builder->graph->in.plane[plane].row_bytes / (gint) size))
    return FALSE;
  *narrowed = *group;
  narrowed->bytes /= size;
  fusion->depth[0] = group->samples->depth;
  fusion->big_endian = v4l2pix_sample_shift_in_word (group->samples, FALSE) < 0;
  shift = v4l2pix_sample_shift_in_word (group->samples, fusion->big_endian);
  fusion->shift[0] = shift;
  for (guint i = 0; i < group->n_samples; i++) {
    const V4l2PixSample *sample = &group->samples[i];
    const guint index = sample->bit[0] / 8 / size;
    const gboolean is_alike = shift >= 0 && sample->depth == fusion->depth[0] &&
        v4l2pix_sample_shift_in_word (sample, fusion->big_endian) == shift;

    if (size == 2 ? !is_alike : v4l2pix_sample_byte (sample) < 0)
      return FALSE;
    narrowed->samples[i].depth = 8;
    for (guint k = 0; k < 8; k++)
      narrowed->samples[i].bit[k] = 8 * index + 7 - k;
  }
  return TRUE;
}

/* Whether the output's @plane is just the bytes that @stage makes. */
static gboolean
is_whole_plane (
    const V4l2PixPlanBuilder *builder, guint plane, const V4l2PixStage *stage)
{
  const V4l2PixGroup *out = &builder->graph->out.plane[plane].group;

  if (out->n_samples != out->bytes ||
      builder->graph->out.plane[plane].row_bytes != stage->width ||
      builder->conversion->in.width != builder->x.count)
    return FALSE;
  for (guint i = 0; i < out->n_samples; i++) {
    const V4l2PixChannel *channel = &builder->out[out->samples[i].component];
    const V4l2PixGroup *in = channel->group;

    if (channel->link.stage != stage || in->bytes != out->bytes ||
        in->n_samples != out->n_samples ||
        in->samples[i].component != channel->component ||
        v4l2pix_sample_byte (&in->samples[i]) !=
            v4l2pix_sample_byte (&out->samples[i]) ||
        channel->x.count % (gint) out->count[out->samples[i].component] != 0)
      return FALSE;
  }
  return TRUE;
}

/* Applies the gain and offset to a whole input plane while it is still
 * packed, instead of to each component. At most a reordering of bytes is
 * then left. */
static guint
narrow_input (V4l2PixPlanBuilder *builder, guint plane, guint written)
{
  const V4l2PixGroup *group = &builder->graph->in.plane[plane].group;
  const V4l2PixGainOffset *gain_offset =
      find_common_gain_offset (builder, group);
  V4l2PixFuser fuser;
  V4l2PixStage *stage;

  if (!gain_offset || !start_narrowing (&fuser, builder, plane))
    return written;
  fuser.fusion.gain_offset[0] = *gain_offset;
  fuser.links[0] = builder->packed[group->samples->component].link;
  stage = add_inner_stage (&fuser, "fused requantize", 1);

  for (guint c = 0; c < V4L2PIX_MAX_COMPONENTS; c++) {
    const V4l2PixChannel scaled = builder->out[c];
    const gint in = find_scaled_input (builder, c);

    if (in < 0 || group->count[in] == 0 ||
        !v4l2pix_gain_offset_is_same (
            v4l2pix_channel_get_gain_offset (&scaled), gain_offset))
      continue;
    builder->out[c] = builder->packed[in];
    builder->out[c].link.stage = stage;
    builder->out[c].group = &builder->narrowed[plane];
    builder->out[c].range = scaled.range;
  }
  for (guint p = 0; p < builder->graph->out.n_planes; p++) {
    if (!(written & 1 << p) && is_whole_plane (builder, p, stage)) {
      add_plane_stage (&fuser, stage->step, p);
      written |= 1 << p;
    }
  }
  return written;
}

/* Writes a plane of bytes from a word row, applying its gain and offset if
 * it has them. */
static gboolean
narrow_words (V4l2PixPlanBuilder *builder, guint plane)
{
  const V4l2PixGroup *group = &builder->graph->out.plane[plane].group;
  const V4l2PixChannel *channel = &builder->out[group->samples->component];
  V4l2PixFuser fuser;

  if (group->bytes != 1 || v4l2pix_sample_byte (group->samples) != 0 ||
      !v4l2pix_channel_is_words (channel) ||
      !v4l2pix_fuser_start (&fuser, builder, V4L2PIX_FUSED_WORDS_TO_BYTES,
          builder->graph->out.plane[plane].row_bytes))
    return FALSE;
  v4l2pix_fuser_take_scaled (&fuser, 0, channel);
  fuser.fusion.depth[0] = V4L2PIX_WORD_BITS;
  add_plane_stage (&fuser, "fused pack", plane);
  return TRUE;
}

guint
v4l2pix_fuse_narrowing (V4l2PixPlanBuilder *builder, guint written)
{
  for (guint p = 0; p < builder->graph->in.n_planes; p++)
    written = narrow_input (builder, p, written);
  for (guint p = 0; p < builder->graph->out.n_planes; p++) {
    if (!(written & 1 << p) && narrow_words (builder, p))
      written |= 1 << p;
  }
  return written;
}

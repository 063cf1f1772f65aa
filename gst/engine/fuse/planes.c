/* Fused stages that treat all samples of a plane alike.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "engine/fuse/fuser.h"
#include "engine/stages/arithmetic.h"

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
  stage = v4l2pix_fuser_add_inner_stage (&fuser, "fused requantize", 1);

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
      v4l2pix_fuser_add_plane_stage (&fuser, stage->step, p);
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
  v4l2pix_fuser_add_plane_stage (&fuser, "fused pack", plane);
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

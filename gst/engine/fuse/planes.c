/* Fused stages that treat all samples of a plane alike.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "engine/fuse/fuser.h"
#include "engine/stages/arithmetic.h"

/* Whether @group is a byte of each of these components, in either order. */
static gboolean
is_byte_pair (const V4l2PixGroup *group, guint first, guint second)
{
  return group->bytes == 2 && group->count[first] == 1 &&
      group->count[second] == 1 && v4l2pix_sample_byte (group->samples) >= 0;
}

guint
v4l2pix_fuse_split_pixels (V4l2PixPlanBuilder *builder)
{
  const V4l2PixImageAccess *out = &builder->graph->out;
  V4l2PixPixelMatch in;
  V4l2PixFuser fuser;
  V4l2PixStage *stage;
  gint plane[3];
  guint n_planes = 3, written = 0;

  if (!v4l2pix_match_pixels (&builder->graph->in, &in) ||
      in.shape == V4L2PIX_PIXELS_PLANAR ||
      !v4l2pix_fuser_start (
          &fuser, builder, V4L2PIX_FUSED_SPLIT_PIXELS, builder->x.count))
    return 0;
  for (guint c = 0; c < 3; c++) {
    if (!builder->out[c].group || builder->out[c].component != c)
      return 0;
    plane[c] = v4l2pix_find_byte_plane (out, in.order[c]);
  }
  if (plane[0] < 0)
    return 0;
  if (plane[1] < 0 || plane[2] < 0) {
    const V4l2PixGroup *pairs = &out->plane[1].group;

    if (out->n_planes < 2 || !is_byte_pair (pairs, in.order[1], in.order[2]))
      return 0;
    fuser.fusion.yuv_out.shape = V4L2PIX_YUV_SEMI_PLANAR;
    fuser.fusion.yuv_out.chroma[0] =
        v4l2pix_sample_byte (v4l2pix_group_sample (pairs, in.order[1], 0));
    plane[1] = 1;
    n_planes = 2;
  }
  v4l2pix_fuser_read_pixels (&fuser, &in, 0, (V4l2PixRowMap){0});
  stage = v4l2pix_fuser_add_stage (&fuser, "fused split");
  for (guint i = 0; i < n_planes; i++) {
    v4l2pix_stage_set_target (stage, i, plane[i], (V4l2PixRowMap){0});
    written |= 1 << plane[i];
  }
  return written;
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

/* Whether alpha needs something other than @colours, and would unpack them all
 * if it went its own way. */
static gboolean
alpha_differs (const V4l2PixPlanBuilder *builder, const V4l2PixGroup *group,
    const V4l2PixGainOffset *colours)
{
  const V4l2PixChannel *alpha = &builder->out[V4L2PIX_ALPHA];

  return group->count[V4L2PIX_ALPHA] > 0 &&
      builder->packed[V4L2PIX_ALPHA].unpacked.stage && !alpha->group &&
      v4l2pix_image_find_plane (&builder->graph->out, V4L2PIX_ALPHA) >= 0 &&
      (find_scaled_input (builder, V4L2PIX_ALPHA) < 0 ||
          !v4l2pix_gain_offset_is_same (
              v4l2pix_channel_get_gain_offset (alpha), colours));
}

/* FALSE unless alpha is the first or last of four words, and is only scaled. */
static gboolean
take_alpha (V4l2PixFuser *fuser, const V4l2PixGroup *group)
{
  const V4l2PixPlanBuilder *builder = fuser->builder;
  const guint word =
      v4l2pix_group_sample (group, V4L2PIX_ALPHA, 0)->bit[0] / 16;

  if (!group->has_word_samples || group->bytes != 8 || word % 3 != 0 ||
      find_scaled_input (builder, V4L2PIX_ALPHA) != V4L2PIX_ALPHA)
    return FALSE;
  fuser->fusion.pixels_in =
      word == 0 ? V4L2PIX_PIXELS_FILL_FIRST : V4L2PIX_PIXELS_FILL_LAST;
  fuser->fusion.gain_offset[1] =
      *v4l2pix_channel_get_gain_offset (&builder->out[V4L2PIX_ALPHA]);
  return TRUE;
}

/* A group like @model in which sample i is just the byte or the little-endian word
 * at the same place as in @model, counted in samples. */
static V4l2PixGroup
resize_samples (const V4l2PixGroup *model, guint depth)
{
  const guint old_size = model->has_word_samples ? 2 : 1;
  V4l2PixGroup group = *model;

  group.bytes = model->bytes / old_size * depth / 8;
  for (guint i = 0; i < group.n_samples; i++) {
    const guint index = model->samples[i].bit[0] / 8 / old_size;

    group.samples[i].depth = depth;
    for (guint k = 0; k < depth; k++)
      group.samples[i].bit[k] = depth * (index + 1) - 1 - k;
  }
  return group;
}

/* Starts the stage that makes one byte of each sample, and describes the
 * resulting group. */
static gboolean
start_narrowing (V4l2PixFuser *fuser, V4l2PixPlanBuilder *builder, guint plane,
    gboolean with_alpha)
{
  const V4l2PixGroup *group = &builder->graph->in.plane[plane].group;
  const gint size = group->has_word_samples ? 2 : 1;
  const V4l2PixFusedFamily alike =
      size == 2 ? V4L2PIX_FUSED_WORDS_TO_BYTES : V4L2PIX_FUSED_BYTES_TO_BYTES;

  if (!v4l2pix_fuser_start (fuser, builder,
          with_alpha ? V4L2PIX_FUSED_WORD_PIXELS_TO_BYTES : alike,
          builder->graph->in.plane[plane].row_bytes / size) ||
      !v4l2pix_fuser_take_samples (fuser, group) ||
      (with_alpha && !take_alpha (fuser, group)))
    return FALSE;
  builder->narrowed[plane] = resize_samples (group, 8);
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
  const gboolean with_alpha =
      gain_offset && alpha_differs (builder, group, gain_offset);
  V4l2PixFuser fuser;
  V4l2PixStage *stage;

  if (!gain_offset || !start_narrowing (&fuser, builder, plane, with_alpha))
    return written;
  fuser.fusion.gain_offset[0] = *gain_offset;
  fuser.links[0] = builder->packed[group->samples->component].link;
  stage = v4l2pix_fuser_add_inner_stage (&fuser, "fused requantize", 1);

  for (guint c = 0; c < V4L2PIX_MAX_COMPONENTS; c++) {
    const V4l2PixChannel scaled = builder->out[c];
    const gint in = find_scaled_input (builder, c);

    if (in < 0 || group->count[in] == 0 ||
        !v4l2pix_gain_offset_is_same (v4l2pix_channel_get_gain_offset (&scaled),
            &fuser.fusion.gain_offset[with_alpha && in == V4L2PIX_ALPHA]))
      continue;
    builder->out[c] = builder->packed[in];
    builder->out[c].link.stage = stage;
    builder->out[c].unpacked = (V4l2PixLink){0};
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

/* Reads the luma of YUYV and its kin as words straight from the frame, if the
 * output's component @c is a scaled copy of it. */
static void
take_packed_luma (V4l2PixFuser *fuser, guint c)
{
  const V4l2PixPlanBuilder *builder = fuser->builder;
  V4l2PixYuvMatch in;

  if (find_scaled_input (builder, c) != 0 ||
      !v4l2pix_builder_is_matrix_on_pairs (builder) ||
      !v4l2pix_match_yuv (&builder->graph->in, 1, &in) ||
      in.bytes.shape != V4L2PIX_YUV_PACKED ||
      in.bytes.luma[1] != in.bytes.luma[0] + 2)
    return;
  fuser->links[0] = v4l2pix_fuser_link_packed (fuser, 0, (V4l2PixRowMap){0});
  fuser->fusion.depth[0] = 8;
  fuser->fusion.shift[0] = in.bytes.luma[0] == 0 ? 8 : 0;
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
  take_packed_luma (&fuser, group->samples->component);
  v4l2pix_fuser_add_plane_stage (&fuser, "fused pack", plane);
  return TRUE;
}

/* Writes a plane that interleaves bytes, from samples that are packed tighter
 * than words. They are unpacked straight into the plane's order, so that one gain
 * and offset finishes them all. */
static gboolean
narrow_interleaved (V4l2PixPlanBuilder *builder, guint plane)
{
  const V4l2PixImageAccess *out = &builder->graph->out;
  const V4l2PixGroup *group = &out->plane[plane].group;
  const V4l2PixGainOffset *common = v4l2pix_channel_get_gain_offset (
      &builder->out[group->samples->component]);
  V4l2PixChannel channels[V4L2PIX_MAX_COMPONENTS] = {0};
  V4l2PixGroup words;
  V4l2PixFuser fuser;

  if (group->n_samples != group->bytes || group->bytes < 2 ||
      !v4l2pix_fuser_start (&fuser, builder, V4L2PIX_FUSED_WORDS_TO_BYTES,
          out->plane[plane].row_bytes))
    return FALSE;
  for (guint i = 0; i < group->n_samples; i++) {
    const guint c = group->samples[i].component;
    const gint in = find_scaled_input (builder, c);

    if (in < 0 || v4l2pix_sample_byte (&group->samples[i]) < 0 ||
        builder->out[c].x.count % (gint) group->count[c] != 0 ||
        builder->out[c].x.count / (gint) group->count[c] *
                (gint) group->bytes !=
            out->plane[plane].row_bytes ||
        !v4l2pix_gain_offset_is_same (
            v4l2pix_channel_get_gain_offset (&builder->out[c]), common))
      return FALSE;
    channels[c] = builder->packed[in];
  }
  words = resize_samples (group, V4L2PIX_WORD_BITS);
  fuser.fusion.gain_offset[0] = *common;
  fuser.fusion.depth[0] = V4L2PIX_WORD_BITS;
  fuser.links[0].stage = v4l2pix_channels_pack (builder->graph, channels,
      &words, 2 * out->plane[plane].row_bytes,
      out->plane[plane].rows << out->by_field);
  v4l2pix_fuser_add_plane_stage (&fuser, "fused requantize", plane);
  return TRUE;
}

guint
v4l2pix_fuse_narrowing (V4l2PixPlanBuilder *builder, guint written)
{
  for (guint p = 0; p < builder->graph->in.n_planes; p++)
    written = narrow_input (builder, p, written);
  for (guint p = 0; p < builder->graph->out.n_planes; p++) {
    if (!(written & 1 << p) &&
        (narrow_words (builder, p) || narrow_interleaved (builder, p)))
      written |= 1 << p;
  }
  return written;
}

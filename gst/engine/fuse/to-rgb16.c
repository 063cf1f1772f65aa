/* Fused stages that write pixels of 16 bits, such as RGB565.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "engine/fuse/fuser.h"

/* Red comes first, and Cr feeds it. */
#define FIRST_CHROMA 2

static gboolean
start (
    V4l2PixFuser *fuser, V4l2PixPlanBuilder *builder, V4l2PixFusedFamily family)
{
  const V4l2PixGroup *group = &builder->graph->out.plane[0].group;

  if (!v4l2pix_fuser_start (fuser, builder, family, builder->x.count) ||
      group->n_samples != 3)
    return FALSE;
  for (guint c = 0; c < 3; c++) {
    if (group->count[c] != 1 || !v4l2pix_channel_is_words (&builder->out[c]) ||
        !v4l2pix_fuser_take_field (fuser, c, group, c))
      return FALSE;
  }
  fuser->fusion.spare_bits = group->fill[0] | group->fill[1] << 8;
  return TRUE;
}

guint
v4l2pix_fuse_yuv_to_rgb16 (V4l2PixPlanBuilder *builder)
{
  V4l2PixStage *stages[2];
  V4l2PixFuser fuser;
  guint count;

  if (builder->from.model != V4L2PIX_MODEL_YUV ||
      builder->to.model != V4L2PIX_MODEL_RGB ||
      !v4l2pix_builder_is_matrix_on_pairs (builder) ||
      !start (&fuser, builder, V4L2PIX_FUSED_YUV_TO_RGB16) ||
      !v4l2pix_fuser_take_matrix (&fuser, (const guint[]){0, 1, 2},
          (const guint[]){0, FIRST_CHROMA, 3 - FIRST_CHROMA}) ||
      !v4l2pix_fuser_read_yuv (&fuser, FIRST_CHROMA))
    return 0;
  count = v4l2pix_fuser_add_yuv_stages (
      &fuser, FIRST_CHROMA, "fused matrix to RGB", stages);
  for (guint i = 0; i < count; i++)
    v4l2pix_stage_set_target (stages[i], 0, 0, (V4l2PixRowMap){0});
  return 1;
}

guint
v4l2pix_fuse_words_to_rgb16 (V4l2PixPlanBuilder *builder)
{
  V4l2PixFuser fuser;

  if (!start (&fuser, builder, V4L2PIX_FUSED_WORDS_TO_RGB16))
    return 0;
  for (guint c = 0; c < 3; c++)
    v4l2pix_fuser_take_scaled (&fuser, c, &builder->out[c]);
  v4l2pix_stage_set_target (
      v4l2pix_fuser_add_stage (&fuser, "fused pack"), 0, 0, (V4l2PixRowMap){0});
  return 1;
}

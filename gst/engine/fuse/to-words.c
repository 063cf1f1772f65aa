/* Fused stages that make word rows for other stages.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "engine/fuse/fuse.h"
#include "engine/fuse/fuser.h"
#include "engine/stages/resample.h"

void
v4l2pix_plan_fused_unpacking (V4l2PixPlanBuilder *builder)
{
  const V4l2PixGroup *group = &builder->graph->in.plane[0].group;
  const guint size = group->has_word_samples ? 2 : 1;
  V4l2PixFuser fuser;
  V4l2PixStage *stage;

  if (group->bytes != 4 * size || group->count[0] != 1 ||
      group->count[1] != 1 || group->count[2] != 1 ||
      !v4l2pix_fuser_start (
          &fuser, builder, V4L2PIX_FUSED_SPLIT_TO_WORDS, builder->x.count) ||
      !v4l2pix_fuser_take_samples (&fuser, group))
    return;
  fuser.links[0] = v4l2pix_fuser_link_packed (&fuser, 0, (V4l2PixRowMap){0});
  stage = v4l2pix_fuser_add_inner_stage (&fuser, "unpack", 4);
  for (guint i = 0; i < group->n_samples; i++) {
    const guint c = group->samples[i].component;

    builder->in[c].unpacked = builder->packed[c].unpacked =
        (V4l2PixLink){stage, group->samples[i].bit[0] / 8 / size};
  }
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
  stage = v4l2pix_fuser_add_inner_stage (&fuser, "unpack", 2);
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
    V4l2PixStage *stage = v4l2pix_fuser_add_inner_stage (&fuser,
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

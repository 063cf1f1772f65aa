/* Fused stages that write only the planes of chroma.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "engine/fuse/fuser.h"
#include "engine/stages/resample.h"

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
        v4l2pix_fuser_add_plane_stage (&fuser, "fused split", out.plane[1]), 1,
        out.plane[2], (V4l2PixRowMap){0});
  } else {
    fuser.links[1] =
        v4l2pix_fuser_link_packed (&fuser, 3 - first, (V4l2PixRowMap){0});
    v4l2pix_fuser_add_plane_stage (&fuser, "fused merge", out.plane[1]);
  }
  return 1 << out.plane[1] | 1 << out.plane[2];
}

#define SLOTS V4L2PIX_FILTER_SLOTS
#define MAX_PHASES 4

/* FALSE unless the columns stay, or are thinned by one of the usual filters. */
static gboolean
take_column_filter (V4l2PixFuser *fuser)
{
  static const struct
  {
    gint ratio;
    V4l2PixChromaFilterX filter_x;
    gint slots[SLOTS];
  } filters[] = {
      {1, V4L2PIX_FILTER_X_BOX, {0}},
      {2, V4L2PIX_FILTER_X_BOX, {0, 0, 0, 0, 1, 1, 1, 1}},
      {2, V4L2PIX_FILTER_X_COSITED, {-1, -1, 0, 0, 0, 0, 1, 1}},
      {4, V4L2PIX_FILTER_X_BOX, {0, 0, 1, 1, 2, 2, 3, 3}},
      {4, V4L2PIX_FILTER_X_COSITED, {-2, -1, -1, 0, 0, 1, 1, 2}},
  };
  const V4l2PixPlanBuilder *builder = fuser->builder;
  const V4l2PixGrid *from = &builder->from.chroma_x,
                    *to = &builder->to.chroma_x;
  gint slots[SLOTS];

  v4l2pix_grid_filter (from, to, builder->filter_x, 0, slots);
  for (guint i = 0; i < G_N_ELEMENTS (filters); i++) {
    const gint ratio = filters[i].ratio;

    if (to->step == ratio * from->step &&
        (ratio == 1 || ratio * to->count == from->count) &&
        memcmp (slots, filters[i].slots, sizeof (slots)) == 0) {
      fuser->fusion.width_ratio = ratio;
      fuser->fusion.filter_x = filters[i].filter_x;
      return TRUE;
    }
  }
  return FALSE;
}

/* Links to the rows that make this @phase of the output's. FALSE if they are too
 * many. */
static gboolean
take_row_filter (V4l2PixFuser *fuser, gint phase)
{
  const V4l2PixPlanBuilder *builder = fuser->builder;
  const V4l2PixGrid *from = &builder->from.chroma_y,
                    *to = &builder->to.chroma_y;
  V4l2PixRowMap map = v4l2pix_grid_row_map (from, to);
  gint slots[SLOTS];

  v4l2pix_grid_filter (from, to, builder->filter_y, phase, slots);
  for (guint slot = 0; slot < SLOTS; slot++) {
    const gsize row = slots[slot] - slots[0];

    if (row >= V4L2PIX_MAX_BLENDED_ROWS)
      return FALSE;
    map.offset = (gint8) slots[slot];
    fuser->fusion.row_weight[row]++;
    for (guint c = 0; c < 2; c++)
      fuser->links[2 * row + c] = v4l2pix_fuser_link_packed (fuser, 1 + c, map);
  }
  return TRUE;
}

/* Upsampling rows by n takes a stage for each of its n phases. */
guint
v4l2pix_fuse_chroma_planes (V4l2PixPlanBuilder *builder)
{
  const V4l2PixGrid *from = &builder->from.chroma_y,
                    *to = &builder->to.chroma_y;
  const gint n_phases = MAX (from->step / to->step, 1);
  const guint lane_bits = v4l2pix_grid_row_map (from, to).lane_bits;
  V4l2PixFuser phases[MAX_PHASES];
  gint plane[2];

  if (!builder->is_matrix_only || !v4l2pix_builder_keeps_yuv (builder) ||
      builder->out[1].group)
    return 0;
  for (guint c = 0; c < 2; c++) {
    plane[c] = v4l2pix_find_byte_plane (&builder->graph->out, 1 + c);
    if (plane[c] < 0 ||
        v4l2pix_find_byte_plane (&builder->graph->in, 1 + c) < 0)
      return 0;
  }
  for (gint phase = 0; phase < n_phases; phase++) {
    if (!v4l2pix_fuser_start (&phases[phase], builder,
            V4L2PIX_FUSED_RESAMPLE_CHROMA, builder->to.chroma_x.count) ||
        !take_column_filter (&phases[phase]) ||
        !take_row_filter (&phases[phase], phase))
      return 0;
  }
  for (gint phase = 0; phase < n_phases; phase++) {
    V4l2PixStage *stage = v4l2pix_fuser_add_plane_stage (
        &phases[phase], "fused chroma resample", plane[0]);

    v4l2pix_stage_set_target (stage, 1, plane[1], (V4l2PixRowMap){0});
    stage->joins_rows = FALSE;
    stage->row_mask = (n_phases - 1) << lane_bits;
    stage->row_match = phase << lane_bits;
  }
  return 1 << plane[0] | 1 << plane[1];
}

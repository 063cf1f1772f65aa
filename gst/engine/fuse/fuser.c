/* Collects the inputs and parameters of one fused stage.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "engine/fuse/fuser.h"

#include "engine/stages/arithmetic.h"

typedef struct
{
  V4l2PixFusedKernel kernel;
  V4l2PixFusion fusion;
} Fused;

gboolean
v4l2pix_fuser_start (V4l2PixFuser *fuser, V4l2PixPlanBuilder *builder,
    V4l2PixFusedFamily family, gint width)
{
  const V4l2PixKernels *kernels =
      V4L2PIX_SET_FOR (builder->graph->kernels, fused[family]);
  const gint in_width = builder->conversion->in.width;

  *fuser = (V4l2PixFuser){builder, family, {.width = width}};
  fuser->fusion.upcoming_bytes =
      (builder->graph->in.plane[0].row_bytes + in_width - 1) / in_width;
  return kernels->fused[family] && width >= (gint) kernels->block;
}

/* If the width is not a whole number of blocks, the last block is run
 * overlapping the one before it. */
static void
run_fused (const V4l2PixStage *stage, const V4l2PixRows *rows)
{
  const Fused *fused = stage->data;
  const gsize block = stage->kernels->block,
              end = fused->fusion.width * rows->count;

  fused->kernel (&fused->fusion, rows, 0, end & -block);
  if (end & (block - 1))
    fused->kernel (&fused->fusion, rows, end - block, end);
}

/* Whether each output pixel or pair depends only on the input at the same
 * position. */
static gboolean
is_pointwise (const V4l2PixFuser *fuser)
{
  for (guint t = 0; t < V4L2PIX_MAX_INPUT_ROWS; t++) {
    if (!v4l2pix_row_map_is_same (&fuser->links[t].map))
      return FALSE;
  }
  return fuser->fusion.filter_x == V4L2PIX_FILTER_X_BOX;
}

V4l2PixStage *
v4l2pix_fuser_add_stage (const V4l2PixFuser *fuser, const gchar *step)
{
  V4l2PixGraph *graph = fuser->builder->graph;
  guint n_links = V4L2PIX_MAX_INPUT_ROWS;
  V4l2PixStage *stage;

  while (!fuser->links[n_links - 1].stage)
    n_links--;
  stage = v4l2pix_graph_add (graph, V4L2PIX_STAGE_WRITE, step,
      (gint) fuser->fusion.width, graph->height, fuser->links, n_links);
  V4L2PIX_STAGE_USE_KERNEL (stage, fused[fuser->family]);
  v4l2pix_stage_set_run (stage, run_fused,
      &(Fused){stage->kernels->fused[fuser->family], fuser->fusion},
      sizeof (Fused));
  stage->reads_frames = TRUE;
  stage->cost = 3;
  stage->joins_rows = is_pointwise (fuser) &&
      fuser->builder->conversion->in.width == fuser->builder->x.count;
  return stage;
}

V4l2PixStage *
v4l2pix_fuser_add_plane_stage (
    const V4l2PixFuser *fuser, const gchar *step, guint plane)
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

V4l2PixStage *
v4l2pix_fuser_add_inner_stage (
    const V4l2PixFuser *fuser, const gchar *step, guint n_outputs)
{
  V4l2PixStage *stage = v4l2pix_fuser_add_stage (fuser, step);

  stage->kind = V4L2PIX_STAGE_COMPUTE;
  stage->n_outputs = n_outputs;
  stage->rows = fuser->links[0].stage->rows;
  stage->cost = 1;
  return stage;
}

void
v4l2pix_stage_set_target (
    V4l2PixStage *stage, guint index, guint plane, V4l2PixRowMap map)
{
  stage->target[index].used = TRUE;
  stage->target[index].plane = plane;
  stage->target[index].map = map;
}

V4l2PixLink
v4l2pix_fuser_link_packed (
    const V4l2PixFuser *fuser, guint component, V4l2PixRowMap map)
{
  const V4l2PixChannel *channel = &fuser->builder->packed[component];

  return (V4l2PixLink){channel->link.stage, 0,
      (gint) (channel->first / channel->group->count[component] *
          channel->group->bytes),
      map};
}

gboolean
v4l2pix_fuser_take_matrix (
    V4l2PixFuser *fuser, const guint outputs[3], const guint inputs[3])
{
  for (guint c = 0; c < 3; c++) {
    const V4l2PixMatrixRow *matrix_row = v4l2pix_channel_get_narrow_matrix_row (
        &fuser->builder->out[outputs[c]]);

    if (!matrix_row)
      return FALSE;
    fuser->fusion.matrix_row[c] = *matrix_row;
    for (guint i = 0; i < 3; i++)
      fuser->fusion.matrix_row[c].weight[i] = matrix_row->weight[inputs[i]];
  }
  return TRUE;
}

void
v4l2pix_fuser_take_scaled (
    V4l2PixFuser *fuser, guint index, const V4l2PixChannel *channel)
{
  const V4l2PixGainOffset *gain_offset =
      v4l2pix_channel_get_gain_offset (channel);

  fuser->fusion.gain_offset[index] =
      gain_offset ? *gain_offset : (V4l2PixGainOffset){0};
  fuser->links[index] =
      gain_offset ? channel->link.stage->links[0] : channel->link;
}

void
v4l2pix_fuser_read_pixels (V4l2PixFuser *fuser, const V4l2PixPixelMatch *in,
    guint row, V4l2PixRowMap map)
{
  fuser->fusion.pixels_in = in->shape;
  for (guint c = 0; c < (in->shape == V4L2PIX_PIXELS_PLANAR ? 3 : 1); c++)
    fuser->links[2 * c + row] = v4l2pix_fuser_link_packed (fuser, c, map);
}

guint
v4l2pix_fuser_read_bayer (V4l2PixFuser *fuser, guint row, guint n_rows)
{
  const V4l2PixBayerSites *bayer = &fuser->builder->bayer;
  const gboolean odd = bayer->pattern.color[row][0] == 1;
  const gint reach = fuser->fusion.sharp ? 2 : 1;

  for (guint i = 0; i < 2 * (n_rows + 2 * reach); i++) {
    const V4l2PixLink words =
        v4l2pix_bayer_link (bayer, row, i % 2, 0, (gint) i / 2 - reach);

    if (fuser->family == V4L2PIX_FUSED_BAYER_BYTES_TO_RGB) {
      fuser->links[i / 2] = v4l2pix_fuser_link_packed (fuser, 0, words.map);
    } else {
      fuser->links[i] = words;
      words.stage->has_edges = TRUE;
    }
  }
  fuser->fusion.mosaic.odd = odd;
  return bayer->pattern.color[row][odd];
}

gboolean
v4l2pix_fuser_take_samples (V4l2PixFuser *fuser, const V4l2PixGroup *group)
{
  V4l2PixFusion *fusion = &fuser->fusion;
  gint shift;

  fusion->has_words = group->has_word_samples;
  fusion->depth[0] = group->samples->depth;
  fusion->big_endian = v4l2pix_sample_shift_in_word (group->samples, FALSE) < 0;
  shift = v4l2pix_sample_shift_in_word (group->samples, fusion->big_endian);
  fusion->shift[0] = shift;
  for (guint i = 0; i < group->n_samples; i++) {
    const V4l2PixSample *sample = &group->samples[i];
    const gboolean is_alike = shift >= 0 && sample->depth == fusion->depth[0] &&
        v4l2pix_sample_shift_in_word (sample, fusion->big_endian) == shift;

    if (fusion->has_words ? !is_alike : v4l2pix_sample_byte (sample) < 0)
      return FALSE;
  }
  return TRUE;
}

gboolean
v4l2pix_fuser_take_field (V4l2PixFuser *fuser, guint index,
    const V4l2PixGroup *group, guint component)
{
  const V4l2PixSample *sample = v4l2pix_group_sample (group, component, 0);
  const gint shift = v4l2pix_sample_shift_in_word (sample, FALSE);

  fuser->fusion.shift[index] = shift;
  fuser->fusion.depth[index] = sample->depth;
  return shift >= 0 && group->bytes == 2;
}

static V4l2PixRowMap
near_chroma (const V4l2PixPlanBuilder *builder)
{
  const V4l2PixGrid *rows = &builder->from.chroma_y;

  return (V4l2PixRowMap){.lane_bits = rows->interlaced, .up = rows->step / 2};
}

static void
link_chroma (V4l2PixFuser *fuser, guint first_link, guint first_chroma,
    V4l2PixRowMap map)
{
  const V4l2PixYuvShape shape = fuser->fusion.yuv_in.shape;

  if (shape != V4L2PIX_YUV_PACKED)
    fuser->links[first_link] =
        v4l2pix_fuser_link_packed (fuser, first_chroma, map);
  if (shape == V4L2PIX_YUV_PLANAR)
    fuser->links[first_link + 1] =
        v4l2pix_fuser_link_packed (fuser, 3 - first_chroma, map);
}

gboolean
v4l2pix_fuser_read_yuv (V4l2PixFuser *fuser, guint first_chroma)
{
  const V4l2PixPlanBuilder *builder = fuser->builder;
  const V4l2PixGrid *rows = &builder->from.chroma_y;
  V4l2PixYuvMatch in;

  if (!v4l2pix_match_yuv (&builder->graph->in, first_chroma, &in) ||
      (rows->step == 2 && !v4l2pix_grid_is_centered (rows, builder->filter_y)))
    return FALSE;
  fuser->fusion.yuv_in = in.bytes;
  fuser->fusion.blend_rows =
      rows->step == 2 && builder->filter_y == V4L2PIX_CHROMA_FILTER_LINEAR;
  if (builder->filter_x == V4L2PIX_CHROMA_FILTER_LINEAR)
    fuser->fusion.filter_x = builder->from.chroma_x.cosited
        ? V4L2PIX_FILTER_X_COSITED
        : V4L2PIX_FILTER_X_CENTRED;
  fuser->links[V4L2PIX_ROW_LUMA] =
      v4l2pix_fuser_link_packed (fuser, 0, (V4l2PixRowMap){0});
  link_chroma (fuser, V4L2PIX_ROW_CHROMA, first_chroma, near_chroma (builder));
  return TRUE;
}

void
v4l2pix_fuser_read_far_yuv (V4l2PixFuser *fuser, guint first_chroma,
    V4l2PixRowMap luma, V4l2PixRowMap chroma)
{
  fuser->links[V4L2PIX_ROW_SECOND_LUMA] =
      v4l2pix_fuser_link_packed (fuser, 0, luma);
  link_chroma (fuser, V4L2PIX_ROW_FAR_CHROMA, first_chroma, chroma);
}

guint
v4l2pix_fuser_add_yuv_stages (V4l2PixFuser *fuser, guint first_chroma,
    const gchar *step, V4l2PixStage *stages[2])
{
  V4l2PixRowMap far = near_chroma (fuser->builder);

  if (!fuser->fusion.blend_rows) {
    stages[0] = v4l2pix_fuser_add_stage (fuser, step);
    return 1;
  }
  for (guint lower = 0; lower < 2; lower++) {
    far.offset = lower ? 1 : -1;
    v4l2pix_fuser_read_far_yuv (fuser, first_chroma, (V4l2PixRowMap){0}, far);
    stages[lower] = v4l2pix_fuser_add_stage (fuser, step);
    stages[lower]->row_mask = 1 << far.lane_bits;
    stages[lower]->row_match = lower << far.lane_bits;
  }
  return 2;
}

gboolean
v4l2pix_builder_is_matrix_on_pairs (const V4l2PixPlanBuilder *builder)
{
  if (builder->from.model == V4L2PIX_MODEL_BAYER &&
      (builder->settings->demosaic == V4L2PIX_DEMOSAIC_HALF ||
          builder->bayer.pattern.row_bit != 0))
    return FALSE;
  return builder->is_matrix_only && builder->x.count % 2 == 0 &&
      builder->from.chroma_x.start == 0;
}

gboolean
v4l2pix_builder_keeps_yuv (const V4l2PixPlanBuilder *builder)
{
  return builder->from.model == V4L2PIX_MODEL_YUV &&
      builder->to.model == V4L2PIX_MODEL_YUV && builder->out[0].group &&
      builder->from.color.encoding == builder->to.color.encoding;
}

gboolean
v4l2pix_grid_is_centered (const V4l2PixGrid *grid, V4l2PixChromaFilter filter)
{
  return grid->start == 0 &&
      (!grid->cosited || filter == V4L2PIX_CHROMA_FILTER_BOX);
}

/* Fused stages that write 8-bit 4:2:2, 4:2:0 and grey.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "engine/fuse/fuser.h"
#include "engine/stages/resample.h"

typedef struct
{
  V4l2PixYuvMatch match;
  /* Luma, then the chroma that comes first in memory, then the other. */
  guint components[3];
} Output;

static gboolean
start (V4l2PixFuser *fuser, V4l2PixPlanBuilder *builder,
    V4l2PixFusedFamily family, const Output *out)
{
  if (!v4l2pix_fuser_start (fuser, builder, family, builder->x.count))
    return FALSE;
  fuser->fusion.yuv_out = out->match.bytes;
  fuser->fusion.two_rows = builder->to.chroma_y.step == 2;
  if (!v4l2pix_grid_is_centered (&builder->to.chroma_x, builder->filter_x))
    fuser->fusion.filter_x = V4L2PIX_FILTER_X_COSITED;
  return TRUE;
}

/* Maps the first of the two luma rows that share a chroma row to the second. */
static V4l2PixRowMap
second_row (const V4l2PixPlanBuilder *builder)
{
  const guint8 fields = builder->to.chroma_y.interlaced;

  return (V4l2PixRowMap){.lane_bits = fields + 1, .flip = 1 << fields};
}

static V4l2PixStage *
aim (V4l2PixStage *stage, const V4l2PixFuser *fuser, const Output *out)
{
  const guint *plane = out->match.plane;
  const V4l2PixRowMap chroma = {
      .lane_bits = fuser->builder->to.chroma_y.interlaced,
      .up = fuser->fusion.two_rows};

  v4l2pix_stage_set_target (
      stage, V4L2PIX_ROW_LUMA, plane[0], (V4l2PixRowMap){0});
  if (fuser->fusion.two_rows) {
    v4l2pix_stage_set_target (
        stage, V4L2PIX_ROW_SECOND_LUMA, plane[0], second_row (fuser->builder));
    stage->row_mask = second_row (fuser->builder).flip;
  }
  for (guint i = 1; i < 3; i++) {
    if (plane[i] != plane[i - 1])
      v4l2pix_stage_set_target (
          stage, V4L2PIX_ROW_CHROMA + i - 1, plane[i], chroma);
  }
  return stage;
}

static void
read_pixels (V4l2PixFuser *fuser, const V4l2PixPixelMatch *in)
{
  v4l2pix_fuser_read_pixels (fuser, in, 0, (V4l2PixRowMap){0});
  if (fuser->fusion.two_rows)
    v4l2pix_fuser_read_pixels (fuser, in, 1, second_row (fuser->builder));
}

static gboolean
rgb_to_yuv (V4l2PixPlanBuilder *builder, const Output *out)
{
  V4l2PixPixelMatch in;
  V4l2PixFuser fuser;

  if (!start (&fuser, builder, V4L2PIX_FUSED_RGB_TO_YUV, out) ||
      !v4l2pix_match_pixels (&builder->graph->in, &in) ||
      in.shape == V4L2PIX_PIXELS_PLANAR ||
      !v4l2pix_fuser_take_matrix (&fuser, out->components, in.order))
    return FALSE;
  read_pixels (&fuser, &in);
  aim (v4l2pix_fuser_add_stage (&fuser, "fused matrix to Y'CbCr"), &fuser, out);
  return TRUE;
}

static gboolean
yuv_from_444 (V4l2PixPlanBuilder *builder, const Output *out)
{
  V4l2PixPixelMatch in;
  V4l2PixFuser fuser;

  if (!start (&fuser, builder, V4L2PIX_FUSED_444_TO_YUV, out) ||
      !v4l2pix_match_pixels (&builder->graph->in, &in) || in.order[0] != 0)
    return FALSE;
  for (guint i = 0; i < 2; i++)
    fuser.fusion.yuv_in.chroma[i] = in.order[1] != out->components[i + 1];
  read_pixels (&fuser, &in);
  aim (v4l2pix_fuser_add_stage (&fuser, "fused chroma down"), &fuser, out);
  return TRUE;
}

static gboolean
bayer_to_yuv (V4l2PixPlanBuilder *builder, const Output *out)
{
  const guint n_rows = builder->to.chroma_y.step;
  V4l2PixFuser fuser;

  if (builder->settings->demosaic != V4L2PIX_DEMOSAIC_BILINEAR ||
      !start (&fuser, builder, V4L2PIX_FUSED_BAYER_TO_YUV, out) ||
      (n_rows == 2 && builder->to.chroma_y.interlaced))
    return FALSE;
  for (guint row = 0; row < 2; row += n_rows) {
    guint own = v4l2pix_fuser_read_bayer (&fuser, row, n_rows);
    V4l2PixStage *stage;

    if (!v4l2pix_fuser_take_matrix (
            &fuser, out->components, (const guint[]){own, 1, 2 - own}))
      return FALSE;
    stage = aim (
        v4l2pix_fuser_add_stage (&fuser, "fused demosaic (bilinear) to Y'CbCr"),
        &fuser, out);
    stage->row_mask = 1;
    stage->row_match = row;
  }
  return TRUE;
}

/* Luma's stage links to the matrix's three inputs, and chroma must come from
 * those same rows. */
static gboolean
words_to_yuv (V4l2PixPlanBuilder *builder, const Output *out)
{
  const V4l2PixStage *luma = builder->out[0].link.stage,
                     *chroma = builder->out[1].link.stage;
  V4l2PixFuser fuser;

  if (!start (&fuser, builder, V4L2PIX_FUSED_WORDS_TO_YUV, out) ||
      !v4l2pix_fuser_take_matrix (
          &fuser, out->components, (const guint[]){0, 1, 2}) ||
      luma->n_links != 3 || chroma->n_links != 3)
    return FALSE;
  for (gsize c = 0; c < 3; c++) {
    if (!v4l2pix_link_is_resampling (&chroma->links[c], &luma->links[c]))
      return FALSE;
    fuser.links[2 * c] = luma->links[c];
    if (fuser.fusion.two_rows) {
      fuser.links[2 * c + 1] = luma->links[c];
      fuser.links[2 * c + 1].map = second_row (builder);
    }
  }
  aim (v4l2pix_fuser_add_stage (&fuser, "fused matrix to Y'CbCr"), &fuser, out);
  return TRUE;
}

static gboolean
yuv_to_yuv (V4l2PixPlanBuilder *builder, const Output *out)
{
  const guint first_chroma = out->components[1];
  V4l2PixStage *stages[2];
  V4l2PixFuser fuser;
  guint count;

  if (!start (&fuser, builder, V4L2PIX_FUSED_YUV_TO_YUV, out) ||
      builder->filter_x != V4L2PIX_CHROMA_FILTER_BOX ||
      !v4l2pix_fuser_read_yuv (&fuser, first_chroma))
    return FALSE;
  /* Planar to planar with the same vertical subsampling needs only copies. */
  if (builder->from.chroma_y.step == builder->to.chroma_y.step &&
      fuser.fusion.yuv_in.shape != V4L2PIX_YUV_PACKED &&
      fuser.fusion.yuv_out.shape != V4L2PIX_YUV_PACKED)
    return FALSE;
  /* Packed to packed is one shuffle, in the sets that have those. */
  if (builder->graph->kernels->shuffle &&
      fuser.fusion.yuv_in.shape == V4L2PIX_YUV_PACKED &&
      fuser.fusion.yuv_out.shape == V4L2PIX_YUV_PACKED)
    return FALSE;

  if (fuser.fusion.two_rows)
    v4l2pix_fuser_read_far_yuv (
        &fuser, first_chroma, second_row (builder), second_row (builder));
  count = v4l2pix_fuser_add_yuv_stages (
      &fuser, first_chroma, "fused repack", stages);
  for (guint i = 0; i < count; i++)
    aim (stages[i], &fuser, out);
  return TRUE;
}

static gboolean
fuse_from_input (V4l2PixPlanBuilder *builder, const Output *out)
{
  if (!v4l2pix_builder_is_matrix_on_pairs (builder))
    return FALSE;
  if (v4l2pix_builder_keeps_yuv (builder))
    return yuv_to_yuv (builder, out) || yuv_from_444 (builder, out);
  if (builder->from.model == V4L2PIX_MODEL_BAYER)
    return bayer_to_yuv (builder, out);
  return builder->from.model == V4L2PIX_MODEL_RGB && rgb_to_yuv (builder, out);
}

/* Whether each chroma sample is made from a whole pair of pixels or rows. */
static gboolean
has_whole_cells (const V4l2PixPlanBuilder *builder)
{
  const V4l2PixGrid *rows = &builder->to.chroma_y;

  return builder->x.count % 2 == 0 &&
      (rows->step != 2 ||
          (v4l2pix_grid_is_centered (rows, builder->filter_y) &&
              builder->y.count % (2 << rows->interlaced) == 0));
}

guint
v4l2pix_fuse_to_yuv (V4l2PixPlanBuilder *builder)
{
  const guint first = v4l2pix_first_chroma (&builder->graph->out);
  Output out = {.components = {0, first, 3 - first}};
  const guint *plane = out.match.plane;

  if (!has_whole_cells (builder) ||
      !v4l2pix_match_yuv (&builder->graph->out, first, &out.match) ||
      !(fuse_from_input (builder, &out) || words_to_yuv (builder, &out)))
    return 0;
  return 1 << plane[0] | 1 << plane[1] | 1 << plane[2];
}

guint
v4l2pix_fuse_to_grey (V4l2PixPlanBuilder *builder)
{
  const V4l2PixImageAccess *out = &builder->graph->out;
  V4l2PixStage *stages[2];
  V4l2PixFuser fuser;
  guint count;

  if (builder->from.model != V4L2PIX_MODEL_YUV ||
      builder->to.model != V4L2PIX_MODEL_GREY || out->n_planes != 1 ||
      v4l2pix_find_byte_plane (out, 0) < 0 ||
      !v4l2pix_builder_is_matrix_on_pairs (builder) ||
      !v4l2pix_fuser_start (
          &fuser, builder, V4L2PIX_FUSED_YUV_TO_GREY, builder->x.count) ||
      !v4l2pix_fuser_take_matrix (
          &fuser, (const guint[]){0, 0, 0}, (const guint[]){0, 1, 2}) ||
      fuser.fusion.matrix_row->shift != V4L2PIX_TO_YUV_SHIFT ||
      !v4l2pix_fuser_read_yuv (&fuser, 1))
    return 0;
  count =
      v4l2pix_fuser_add_yuv_stages (&fuser, 1, "fused matrix to grey", stages);
  for (guint i = 0; i < count; i++)
    v4l2pix_stage_set_target (stages[i], 0, 0, (V4l2PixRowMap){0});
  return 1;
}

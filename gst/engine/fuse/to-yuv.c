/* Fused stages that write 8-bit 4:2:2 and 4:2:0.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "engine/fuse/build.h"

typedef struct
{
  V4l2PixYuvMatch match;
  /* Luma, then the chroma that comes first in memory, then the other. */
  guint components[3];
} Output;

static gboolean
start (V4l2PixBuild *build, V4l2PixDraft *draft, V4l2PixFusedFamily family,
    const Output *out)
{
  if (!v4l2pix_build_start (build, draft, family, draft->x.count))
    return FALSE;
  build->fusion.yuv_out = out->match.bytes;
  build->fusion.two_rows = draft->to.chroma_y.step == 2;
  if (!v4l2pix_grid_is_centred (&draft->to.chroma_x, draft->filter_x))
    build->fusion.across = V4L2PIX_ACROSS_COSITED;
  return TRUE;
}

/* The other luma row under one chroma row, from the first. */
static V4l2PixRowMap
second_row (const V4l2PixDraft *draft)
{
  const guint8 fields = draft->to.chroma_y.interlaced;

  return (V4l2PixRowMap){.lanes = fields + 1, .flip = 1 << fields};
}

static V4l2PixStage *
aim (V4l2PixStage *stage, const V4l2PixBuild *build, const Output *out)
{
  const guint *plane = out->match.plane;
  const V4l2PixRowMap chroma = {.lanes = build->draft->to.chroma_y.interlaced,
      .up = build->fusion.two_rows};

  v4l2pix_stage_set_target (
      stage, V4L2PIX_ROW_LUMA, plane[0], (V4l2PixRowMap){0});
  if (build->fusion.two_rows) {
    v4l2pix_stage_set_target (
        stage, V4L2PIX_ROW_SECOND_LUMA, plane[0], second_row (build->draft));
    stage->row_mask = second_row (build->draft).flip;
  }
  for (guint i = 1; i < 3; i++) {
    if (plane[i] != plane[i - 1])
      v4l2pix_stage_set_target (
          stage, V4L2PIX_ROW_CHROMA + i - 1, plane[i], chroma);
  }
  return stage;
}

static void
read_pixels (V4l2PixBuild *build, const V4l2PixPixelMatch *in)
{
  v4l2pix_build_read_pixels (build, in, 0, (V4l2PixRowMap){0});
  if (build->fusion.two_rows)
    v4l2pix_build_read_pixels (build, in, 1, second_row (build->draft));
}

static gboolean
rgb_to_yuv (V4l2PixDraft *draft, const Output *out)
{
  V4l2PixPixelMatch in;
  V4l2PixBuild build;

  if (!start (&build, draft, V4L2PIX_FUSED_RGB_TO_YUV, out) ||
      !v4l2pix_match_pixels (&draft->graph->in, &in) ||
      in.shape == V4L2PIX_PIXELS_PLANES ||
      !v4l2pix_build_take_matrix (&build, out->components, in.order))
    return FALSE;
  read_pixels (&build, &in);
  aim (v4l2pix_build_add_stage (&build, "fused matrix to Y'CbCr"), &build, out);
  return TRUE;
}

static gboolean
yuv_from_444 (V4l2PixDraft *draft, const Output *out)
{
  V4l2PixPixelMatch in;
  V4l2PixBuild build;

  if (!start (&build, draft, V4L2PIX_FUSED_444_TO_YUV, out) ||
      !v4l2pix_match_pixels (&draft->graph->in, &in) || in.order[0] != 0)
    return FALSE;
  for (guint i = 0; i < 2; i++)
    build.fusion.yuv_in.chroma[i] = in.order[1] != out->components[i + 1];
  read_pixels (&build, &in);
  aim (v4l2pix_build_add_stage (&build, "fused chroma down"), &build, out);
  return TRUE;
}

static gboolean
bayer_to_yuv (V4l2PixDraft *draft, const Output *out)
{
  const guint n_rows = draft->to.chroma_y.step;
  V4l2PixBuild build;

  if (!start (&build, draft, V4L2PIX_FUSED_BAYER_TO_YUV, out) ||
      (n_rows == 2 && draft->to.chroma_y.interlaced))
    return FALSE;
  for (guint row = 0; row < 2; row += n_rows) {
    guint own = v4l2pix_build_read_mosaic (&build, row, n_rows);
    V4l2PixStage *stage;

    if (!v4l2pix_build_take_matrix (
            &build, out->components, (const guint[]){own, 1, 2 - own}))
      return FALSE;
    stage = aim (
        v4l2pix_build_add_stage (&build, "fused demosaic (bilinear) to Y'CbCr"),
        &build, out);
    stage->row_mask = 1;
    stage->row_match = row;
  }
  return TRUE;
}

static gboolean
yuv_to_yuv (V4l2PixDraft *draft, const Output *out)
{
  const guint first_chroma = out->components[1];
  V4l2PixStage *stages[2];
  V4l2PixBuild build;
  guint count;

  if (!start (&build, draft, V4L2PIX_FUSED_YUV_TO_YUV, out) ||
      draft->filter_x != V4L2PIX_CHROMA_FILTER_BOX ||
      !v4l2pix_build_read_yuv (&build, first_chroma))
    return FALSE;
  /* Planes to planes with the same rows is left to copies. */
  if (draft->from.chroma_y.step == draft->to.chroma_y.step &&
      build.fusion.yuv_in.shape != V4L2PIX_YUV_QUADS &&
      build.fusion.yuv_out.shape != V4L2PIX_YUV_QUADS)
    return FALSE;

  if (build.fusion.two_rows)
    v4l2pix_build_read_far_yuv (
        &build, first_chroma, second_row (draft), second_row (draft));
  count = v4l2pix_build_add_yuv_stages (
      &build, first_chroma, "fused repack", stages);
  for (guint i = 0; i < count; i++)
    aim (stages[i], &build, out);
  return TRUE;
}

static gboolean
fuse (V4l2PixDraft *draft, const Output *out)
{
  const V4l2PixGrid *rows = &draft->to.chroma_y;

  if (rows->step == 2 &&
      (!v4l2pix_grid_is_centred (rows, draft->filter_y) ||
          draft->y.count % (2 << rows->interlaced) != 0))
    return FALSE;
  if (v4l2pix_draft_keeps_yuv (draft))
    return yuv_to_yuv (draft, out) || yuv_from_444 (draft, out);
  if (draft->from.model == V4L2PIX_MODEL_BAYER)
    return bayer_to_yuv (draft, out);
  return draft->from.model == V4L2PIX_MODEL_RGB && rgb_to_yuv (draft, out);
}

guint
v4l2pix_fuse_to_yuv (V4l2PixDraft *draft)
{
  const guint first = v4l2pix_first_chroma (&draft->graph->out);
  Output out = {.components = {0, first, 3 - first}};
  const guint *plane = out.match.plane;

  if (!v4l2pix_draft_has_plain_pairs (draft) ||
      !v4l2pix_match_yuv (&draft->graph->out, first, &out.match) ||
      !fuse (draft, &out))
    return 0;
  return 1 << plane[0] | 1 << plane[1] | 1 << plane[2];
}

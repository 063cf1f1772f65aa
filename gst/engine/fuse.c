/* Rewrites the end of a plan with kernels that do several steps at once.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "engine/fuse.h"

#include "engine/arithmetic.h"
#include "engine/resample.h"
#include "engine/shapes.h"

typedef struct
{
  V4l2PixFusedKernel kernel;
  V4l2PixFusion fusion;
} Fused;

/* A fused stage in the making. */
typedef struct
{
  V4l2PixDraft *draft;
  V4l2PixFusion fusion;
  V4l2PixTap taps[V4L2PIX_MAX_INPUT_ROWS];
  V4l2PixPixelMatch pixels;
  V4l2PixYuvMatch yuv;
} Build;

/* A ragged end is one more block, overlapping the one before. */
static void
run_fused (const V4l2PixStage *stage, const V4l2PixRows *rows)
{
  const Fused *fused = stage->data;
  const gsize block = stage->kernels->vector_bytes, width = stage->width;

  fused->kernel (&fused->fusion, rows, 0, width / block);
  if (width % block != 0)
    fused->kernel (&fused->fusion, rows, width - block, 1);
}

static V4l2PixStage *
add_stage (const Build *build, V4l2PixFusedFamily family, const gchar *step,
    gint width)
{
  V4l2PixGraph *graph = build->draft->graph;
  const Fused fused = {graph->kernels->fused[family], build->fusion};
  guint n_taps = V4L2PIX_MAX_INPUT_ROWS;
  V4l2PixStage *stage;

  while (!build->taps[n_taps - 1].stage)
    n_taps--;
  stage = v4l2pix_graph_add (graph, V4L2PIX_STAGE_WRITE, step, width,
      graph->height, build->taps, n_taps);
  v4l2pix_stage_set_run (stage, run_fused, &fused, sizeof (fused));
  stage->reads_frames = TRUE;
  stage->cost = 3;
  return stage;
}

static void
set_target (V4l2PixStage *stage, guint index, guint plane, V4l2PixRowMap map)
{
  stage->target[index].used = TRUE;
  stage->target[index].plane = plane;
  stage->target[index].map = map;
}

/* The packed row of an input component, from where the crop starts. */
static V4l2PixTap
packed_row (const V4l2PixDraft *draft, guint component, V4l2PixRowMap map)
{
  const V4l2PixChannel *channel = &draft->packed[component];

  return (V4l2PixTap){channel->tap.stage, 0,
      (gint) (channel->first / channel->group->count[component] *
          channel->group->bytes),
      map};
}

static gboolean
fills_a_block (const V4l2PixDraft *draft, gint positions)
{
  return positions >= (gint) draft->graph->kernels->vector_bytes;
}

static gboolean
is_centred (const V4l2PixGrid *grid, V4l2PixChromaFilter filter)
{
  return grid->start == 0 &&
      (!grid->cosited || filter == V4L2PIX_CHROMA_FILTER_BOX);
}

/* Takes the matrix, with its outputs and its inputs in these orders. */
static gboolean
take_matrix (Build *build, const guint outputs[3], const guint inputs[3])
{
  for (guint c = 0; c < 3; c++) {
    const V4l2PixDot *dot =
        v4l2pix_channel_get_narrow_dot (&build->draft->out[outputs[c]]);

    if (!dot)
      return FALSE;
    build->fusion.dot[c] = *dot;
    for (guint i = 0; i < 3; i++)
      build->fusion.dot[c].weight[i] = dot->weight[inputs[i]];
  }
  return TRUE;
}

static V4l2PixStage *
add_rgb_stage (const Build *build, V4l2PixFusedFamily family, const gchar *step)
{
  V4l2PixStage *stage = add_stage (build, family, step, build->draft->x.count);

  set_target (stage, 0, 0, (V4l2PixRowMap){0});
  return stage;
}

/* Chroma from word rows: staged down the picture, fused across it. */
static void
read_chroma_words (Build *build, const guint inputs[3])
{
  V4l2PixDraft *draft = build->draft;

  for (guint i = 0; i < 2; i++) {
    V4l2PixChannel chroma = v4l2pix_resample_rows (draft->graph,
        &draft->packed[inputs[i + 1]], &draft->y, draft->filter_y);
    gint slots[V4L2PIX_FILTER_SLOTS];

    chroma = v4l2pix_channel_unpack (draft->graph, &chroma);
    chroma.tap.stage->has_edges = TRUE;
    build->taps[V4L2PIX_ROW_CHROMA + i] = chroma.tap;

    /* Of the quarters, two are the pixel's own sample. */
    v4l2pix_grid_filter (
        &draft->from.chroma_x, &draft->x, draft->filter_x, (gint) i, slots);
    build->fusion.neighbour[i][0] = (gint8) slots[slots[0] < 0 ? 0 : 4];
    build->fusion.neighbour[i][1] = (gint8) slots[slots[0] < 0 ? 2 : 6];
  }
}

static gboolean
fuse_yuv_to_rgb (Build *build)
{
  V4l2PixDraft *draft = build->draft;
  const V4l2PixGrid *rows = &draft->from.chroma_y;
  const guint inputs[3] = {0, build->pixels.order[0] == 0 ? 2 : 1,
      build->pixels.order[0] == 0 ? 1 : 2};
  const V4l2PixDot *dot = build->fusion.dot;
  V4l2PixYuvBytes *bytes = &build->fusion.yuv_in;
  V4l2PixYuvMatch in;

  if (draft->from.chroma_x.step != 2 || !draft->packed[0].group ||
      !take_matrix (build, build->pixels.order, inputs) ||
      dot[0].bias != dot[1].bias || dot[2].bias != dot[1].bias)
    return FALSE;

  if (!v4l2pix_match_yuv (&draft->graph->in, inputs[1], &in)) {
    bytes->shape = V4L2PIX_YUV_WORDS;
    build->taps[V4L2PIX_ROW_LUMA] =
        v4l2pix_channel_unpack (draft->graph, &draft->packed[0]).tap;
  } else {
    *bytes = in.bytes;
    build->taps[V4L2PIX_ROW_LUMA] = packed_row (draft, 0, (V4l2PixRowMap){0});
    if (draft->filter_x != V4L2PIX_CHROMA_FILTER_BOX || rows->start != 0)
      bytes->shape = in.bytes.shape == V4L2PIX_YUV_QUADS
          ? V4L2PIX_YUV_QUADS_AND_WORDS
          : V4L2PIX_YUV_BYTES_AND_WORDS;
  }

  if (bytes->shape >= V4L2PIX_YUV_QUADS_AND_WORDS)
    read_chroma_words (build, inputs);
  for (guint i = 0; (bytes->shape == V4L2PIX_YUV_PLANES && i < 2) ||
       (bytes->shape == V4L2PIX_YUV_PAIRS && i < 1);
       i++)
    build->taps[V4L2PIX_ROW_CHROMA + i] = packed_row (draft, inputs[i + 1],
        (V4l2PixRowMap){.lanes = rows->interlaced, .up = rows->step / 2});
  add_rgb_stage (build, V4L2PIX_FUSED_YUV_TO_RGB, "fused matrix to RGB");
  return TRUE;
}

static gboolean
fuse_rgb16_to_rgb (Build *build)
{
  const V4l2PixDraft *draft = build->draft;

  for (guint c = 0; c < 3; c++) {
    const V4l2PixChannel *out = &draft->out[build->pixels.order[c]];
    gint shift = out->group
        ? v4l2pix_sample_shift_in_word (
              v4l2pix_group_sample (out->group, out->component, 0), 0)
        : -1;

    if (shift < 0 || out->group->bytes != 2 || !out->repeats_bits)
      return FALSE;
    build->fusion.shift[c] = shift;
    build->fusion.depth[c] = out->range.depth;
  }
  build->taps[0] = packed_row (draft, 0, (V4l2PixRowMap){0});
  add_rgb_stage (build, V4L2PIX_FUSED_RGB16_TO_RGB, "fused widen to RGB");
  return TRUE;
}

/* Taps the rows around those of this parity, and returns their own colour. */
static guint
read_mosaic (Build *build, guint row, guint n_rows)
{
  const V4l2PixMosaic *mosaic = &build->draft->mosaic;
  const gboolean odd = mosaic->pattern.colour[row][0] == 1;

  for (guint i = 0; i < 2 * (n_rows + 2); i++) {
    build->taps[i] =
        v4l2pix_mosaic_tap (mosaic, row, i % 2, 0, (gint) i / 2 - 1);
    build->taps[i].stage->has_edges = TRUE;
  }
  build->fusion.mosaic.odd = odd;
  return mosaic->pattern.colour[row][odd];
}

static gboolean
fuse_bayer_to_rgb (Build *build)
{
  const V4l2PixScale *scale = v4l2pix_channel_get_scale (&build->draft->out[0]);

  for (guint row = 0; scale && row < 2; row++) {
    V4l2PixStage *stage;

    build->fusion.scale = *scale;
    build->fusion.mosaic.last =
        read_mosaic (build, row, 1) == build->pixels.order[2];
    stage = add_rgb_stage (
        build, V4L2PIX_FUSED_BAYER_TO_RGB, "fused demosaic to RGB");
    stage->row_mask = 1;
    stage->row_match = row;
  }
  return scale != NULL;
}

static gboolean
fuse_to_rgb (Build *build)
{
  const V4l2PixDraft *draft = build->draft;
  const V4l2PixChannel *alpha = &draft->out[V4L2PIX_ALPHA];

  build->fusion.pixels = build->pixels.shape;
  build->fusion.fill = 0xff;
  if (v4l2pix_side_find_plane (&draft->graph->out, V4L2PIX_ALPHA) >= 0) {
    if (alpha->tap.stage)
      return FALSE;
    build->fusion.fill =
        v4l2pix_range_quantize (&alpha->range, alpha->value) >> 8;
  }
  if (draft->from.model == V4L2PIX_MODEL_YUV)
    return fuse_yuv_to_rgb (build);
  return draft->from.model == V4L2PIX_MODEL_BAYER ? fuse_bayer_to_rgb (build)
                                                  : fuse_rgb16_to_rgb (build);
}

/* The other luma row under one chroma row, from the first. */
static V4l2PixRowMap
second_row (const V4l2PixDraft *draft)
{
  const guint8 fields = draft->to.chroma_y.interlaced;

  return (V4l2PixRowMap){.lanes = fields + 1, .flip = 1 << fields};
}

static V4l2PixStage *
add_yuv_stage (const Build *build, V4l2PixFusedFamily family, const gchar *step)
{
  const V4l2PixRowMap chroma = {.lanes = build->draft->to.chroma_y.interlaced,
      .up = build->fusion.two_rows};
  V4l2PixStage *stage = add_stage (build, family, step, build->draft->x.count);

  set_target (stage, V4L2PIX_ROW_LUMA, build->yuv.plane[0], (V4l2PixRowMap){0});
  if (build->fusion.two_rows) {
    set_target (stage, V4L2PIX_ROW_SECOND_LUMA, build->yuv.plane[0],
        second_row (build->draft));
    stage->row_mask = second_row (build->draft).flip;
  }
  for (guint i = 1; i < 3; i++) {
    if (build->yuv.plane[i] != build->yuv.plane[i - 1])
      set_target (
          stage, V4L2PIX_ROW_CHROMA + i - 1, build->yuv.plane[i], chroma);
  }
  return stage;
}

static gboolean
fuse_rgb_to_yuv (Build *build, const guint outputs[3])
{
  if (!v4l2pix_match_pixels (&build->draft->graph->in, &build->pixels) ||
      !take_matrix (build, outputs, build->pixels.order))
    return FALSE;
  build->fusion.pixels = build->pixels.shape;
  build->taps[0] = packed_row (build->draft, 0, (V4l2PixRowMap){0});
  if (build->fusion.two_rows)
    build->taps[1] = packed_row (build->draft, 0, second_row (build->draft));
  add_yuv_stage (build, V4L2PIX_FUSED_RGB_TO_YUV, "fused matrix to Y'CbCr");
  return TRUE;
}

static gboolean
fuse_bayer_to_yuv (Build *build, const guint outputs[3])
{
  const guint n_rows = build->fusion.two_rows ? 2 : 1;

  if (n_rows == 2 && build->draft->to.chroma_y.interlaced)
    return FALSE;
  for (guint row = 0; row < 2; row += n_rows) {
    guint own = read_mosaic (build, row, n_rows);
    V4l2PixStage *stage;

    if (!take_matrix (build, outputs, (const guint[]){own, 1, 2 - own}))
      return FALSE;
    stage = add_yuv_stage (
        build, V4L2PIX_FUSED_BAYER_TO_YUV, "fused demosaic to Y'CbCr");
    stage->row_mask = 1;
    stage->row_match = row;
  }
  return TRUE;
}

static void
read_yuv_bytes (Build *build, const guint components[3], gboolean far,
    V4l2PixRowMap luma, V4l2PixRowMap chroma)
{
  build->taps[V4L2PIX_ROW_LUMA + far] = packed_row (build->draft, 0, luma);
  for (guint i = 0; i < 2 && build->fusion.yuv_in.shape != V4L2PIX_YUV_QUADS;
       i++)
    build->taps[(far ? V4L2PIX_ROW_FAR_CHROMA : V4L2PIX_ROW_CHROMA) + i] =
        packed_row (build->draft, components[i + 1], chroma);
}

/* Planes to planes with the same rows is left to copies. */
static gboolean
fuse_yuv_to_yuv (Build *build, const guint components[3])
{
  const V4l2PixDraft *draft = build->draft;
  const V4l2PixGrid *rows = &draft->from.chroma_y;
  const V4l2PixRowMap same = {0},
                      near = {.lanes = rows->interlaced, .up = rows->step / 2};
  V4l2PixYuvMatch in;

  if (!v4l2pix_match_yuv (&draft->graph->in, components[1], &in) ||
      !draft->out[0].group ||
      draft->from.color.encoding != draft->to.color.encoding ||
      draft->filter_x != V4L2PIX_CHROMA_FILTER_BOX ||
      (rows->step == 2 && !is_centred (rows, draft->filter_y)) ||
      (rows->step == draft->to.chroma_y.step &&
          in.bytes.shape != V4L2PIX_YUV_QUADS &&
          build->yuv.bytes.shape != V4L2PIX_YUV_QUADS))
    return FALSE;

  build->fusion.yuv_in = in.bytes;
  build->fusion.blend_rows =
      rows->step == 2 && draft->filter_y == V4L2PIX_CHROMA_FILTER_LINEAR;
  read_yuv_bytes (build, components, FALSE, same, near);
  if (build->fusion.two_rows)
    read_yuv_bytes (
        build, components, TRUE, second_row (draft), second_row (draft));
  for (guint lower = 0; lower <= (guint) build->fusion.blend_rows; lower++) {
    V4l2PixRowMap far = near;
    V4l2PixStage *stage;

    far.offset = lower ? 1 : -1;
    if (build->fusion.blend_rows)
      read_yuv_bytes (build, components, TRUE, same, far);
    stage = add_yuv_stage (build, V4L2PIX_FUSED_YUV_TO_YUV, "fused repack");
    if (build->fusion.blend_rows) {
      stage->row_mask = 1 << rows->interlaced;
      stage->row_match = lower << rows->interlaced;
    }
  }
  return TRUE;
}

static gboolean
fuse_to_yuv (Build *build, guint first_chroma)
{
  const V4l2PixDraft *draft = build->draft;
  const V4l2PixGrid *rows = &draft->to.chroma_y;
  const guint components[3] = {0, first_chroma, 3 - first_chroma};

  build->fusion.yuv_out = build->yuv.bytes;
  build->fusion.two_rows = rows->step == 2;
  build->fusion.cosited = !is_centred (&draft->to.chroma_x, draft->filter_x);
  if (build->fusion.two_rows &&
      (!is_centred (rows, draft->filter_y) ||
          draft->y.count % (2 << rows->interlaced) != 0))
    return FALSE;
  if (draft->from.model == V4L2PIX_MODEL_YUV)
    return fuse_yuv_to_yuv (build, components);
  return draft->from.model == V4L2PIX_MODEL_BAYER
      ? fuse_bayer_to_yuv (build, components)
      : fuse_rgb_to_yuv (build, components);
}

/* Kernels that write whole pixels. */
static guint
fuse_pixels (V4l2PixDraft *draft)
{
  const guint first_chroma = v4l2pix_first_chroma (&draft->graph->out);
  Build build = {draft};

  if (!draft->is_plain || !fills_a_block (draft, draft->x.count) ||
      draft->x.count % 2 != 0 || draft->from.chroma_x.start != 0)
    return 0;
  if (draft->from.model == V4L2PIX_MODEL_BAYER &&
      (draft->settings->demosaic != V4L2PIX_DEMOSAIC_BILINEAR ||
          draft->mosaic.pattern.row_bit != 0))
    return 0;
  if (v4l2pix_match_pixels (&draft->graph->out, &build.pixels))
    return fuse_to_rgb (&build);
  if (v4l2pix_match_yuv (&draft->graph->out, first_chroma, &build.yuv) &&
      fuse_to_yuv (&build, first_chroma))
    return 1 << build.yuv.plane[0] | 1 << build.yuv.plane[1] |
        1 << build.yuv.plane[2];
  return 0;
}

static V4l2PixStage *
add_plane_stage (const Build *build, V4l2PixFusedFamily family,
    const gchar *step, gint width, guint plane)
{
  const V4l2PixSide *out = &build->draft->graph->out;
  V4l2PixStage *stage = add_stage (build, family, step, width);

  stage->rows = out->plane[plane].rows << out->by_field;
  stage->row_height =
      v4l2pix_format_traits (out->layout.format)->plane[plane].row_height;
  stage->cost = 1;
  set_target (stage, 0, plane, (V4l2PixRowMap){0});
  return stage;
}

/* Chroma that only moves between pairs and planes. */
static guint
fuse_chroma_pairs (V4l2PixDraft *draft)
{
  const V4l2PixSide *from = &draft->graph->in, *to = &draft->graph->out;
  const gboolean splits = from->n_planes < to->n_planes;
  const guint first = v4l2pix_first_chroma (splits ? from : to);
  const gint width = draft->to.chroma_x.count;
  Build build = {draft};
  V4l2PixYuvMatch in;

  if (!v4l2pix_match_yuv (from, first, &in) ||
      !v4l2pix_match_yuv (to, first, &build.yuv) || !draft->out[1].group ||
      !draft->out[2].group || !fills_a_block (draft, width) ||
      in.bytes.shape != (splits ? V4L2PIX_YUV_PAIRS : V4L2PIX_YUV_PLANES) ||
      build.yuv.bytes.shape !=
          (splits ? V4L2PIX_YUV_PLANES : V4L2PIX_YUV_PAIRS))
    return 0;

  build.taps[0] = packed_row (draft, first, (V4l2PixRowMap){0});
  if (splits) {
    set_target (add_plane_stage (&build, V4L2PIX_FUSED_SPLIT_PAIRS,
                    "fused split", width, build.yuv.plane[1]),
        1, build.yuv.plane[2], (V4l2PixRowMap){0});
  } else {
    build.taps[1] = packed_row (draft, 3 - first, (V4l2PixRowMap){0});
    add_plane_stage (&build, V4L2PIX_FUSED_MERGE_PAIRS, "fused merge", width,
        build.yuv.plane[1]);
  }
  return 1 << build.yuv.plane[1] | 1 << build.yuv.plane[2];
}

/* A plane of words whose samples all become bytes in the same way. */
static gboolean
fuse_narrowing (V4l2PixDraft *draft, guint plane)
{
  const V4l2PixGroup *out = &draft->graph->out.plane[plane].group;
  const guint first = out->samples[0].component;
  const V4l2PixChannel *packed = &draft->packed[first];
  const gint width = draft->graph->out.plane[plane].row_bytes;
  const gint pixels = (gint) out->count[first] * packed->x.step;
  const V4l2PixScale *scale = v4l2pix_channel_get_scale (&draft->out[first]);
  Build build = {draft};
  gint shift;

  if (!scale || !packed->group || packed->group->bytes != 2 * out->bytes ||
      out->n_samples != out->bytes ||
      packed->group->n_samples != out->n_samples ||
      !fills_a_block (draft, width) ||
      draft->conversion->crop_x % pixels != 0 || draft->x.count % pixels != 0)
    return FALSE;
  shift = v4l2pix_sample_shift_in_word (packed->group->samples, 0);
  for (guint i = 0; i < out->n_samples; i++) {
    const guint c = out->samples[i].component;
    const V4l2PixScale *own = v4l2pix_channel_get_scale (&draft->out[c]);

    if (shift < 0 || !own || own->gain != scale->gain ||
        own->offset != scale->offset ||
        packed->group->samples[i].component != c ||
        v4l2pix_sample_byte (&out->samples[i]) != (gint) i ||
        !v4l2pix_channel_is_unpacking (
            draft->out[c].tap.stage->taps, &draft->packed[c]))
      return FALSE;
  }
  build.fusion.scale = *scale;
  build.fusion.shift[0] = shift;
  build.fusion.depth[0] = packed->range.depth;
  build.taps[0] = packed_row (draft, first, (V4l2PixRowMap){0});
  add_plane_stage (
      &build, V4L2PIX_FUSED_WORDS_TO_BYTES, "fused narrow", width, plane);
  return TRUE;
}

guint
v4l2pix_plan_fused_writes (V4l2PixDraft *draft)
{
  guint written;

  if (draft->graph->kernels->vector_bytes == 0)
    return 0;
  written = fuse_pixels (draft);
  if (written == 0)
    written = fuse_chroma_pairs (draft);
  for (guint p = 0; p < draft->graph->out.n_planes; p++) {
    if (!(written & 1 << p) && fuse_narrowing (draft, p))
      written |= 1 << p;
  }
  return written;
}

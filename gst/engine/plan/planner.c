/* Turns a conversion into a graph of stages.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

/* The plan lists the plainly correct steps. Those that change nothing add no
 * stage, fused kernels take over what they can, and the rest is dropped. */

#include "engine/plan/planner.h"

#include <string.h>

#include "engine/fuse/fuse.h"
#include "engine/plan/color.h"
#include "engine/stages/arithmetic.h"
#include "engine/stages/resample.h"
#include "format/colorimetry.h"
#include "format/transfer.h"

#define ALPHA V4L2PIX_ALPHA
#define SECOND_VIEW V4L2PIX_SECOND_VIEW

static gboolean
has_both_fields (const V4l2PixLayout *layout)
{
  return layout->field != V4L2PIX_FIELD_NONE &&
      !v4l2pix_field_is_single (layout->field);
}

static gboolean
is_interlaced (const V4l2PixSide *side)
{
  return side->by_field || has_both_fields (&side->layout);
}

static V4l2PixRange
range_of (const V4l2PixMeaning *meaning, guint component, guint depth)
{
  gboolean is_yuv = meaning->model == V4L2PIX_MODEL_YUV && component != ALPHA;
  /* Shallow Y'CbCr is the top of an 8-bit code. */
  V4l2PixRange range = v4l2pix_range_full (is_yuv ? MAX (depth, 8) : depth);

  range.depth = depth;
  if (meaning->model == V4L2PIX_MODEL_HSV) {
    if (component == 0)
      range.span =
          (meaning->color.encoding == V4L2PIX_ENCODING_HSV256 ? 256 : 180) << 8;
  } else if (is_yuv && component > 0) {
    range.zero = 128 << 8;
    range.span = meaning->color.limited_range ? 224 << 8 : range.span;
  } else if (meaning->color.limited_range && component != ALPHA) {
    range.zero = 16 << 8;
    range.span = 219 << 8;
  }
  return range;
}

/* The samples that cover @pixels pixels from @first. */
static V4l2PixGrid
make_grid (
    guint step, gint first, gint pixels, gboolean cosited, gboolean interlaced)
{
  V4l2PixGrid grid = {
      .step = (gint) step, .cosited = cosited, .interlaced = interlaced};

  grid.start = -((first >> interlaced) % grid.step);
  grid.count =
      ((((pixels + interlaced) >> interlaced) - grid.start + grid.step - 1) /
          grid.step)
      << interlaced;
  return grid;
}

/* In rows of the picture, which has both fields when weaving. */
static gint
crop_row (const V4l2PixDraft *draft)
{
  return draft->conversion->crop_y << draft->graph->in.by_field;
}

static void
describe_side (V4l2PixMeaning *meaning, const V4l2PixDraft *draft,
    const V4l2PixSide *side, const V4l2PixColor *color, gint x, gint y)
{
  const V4l2PixFormat *format = side->layout.format;

  meaning->model = format->model;
  meaning->color = v4l2pix_color_as_stated (color);
  meaning->chroma_x =
      make_grid (v4l2pix_format_sample_width (format, 1), x, draft->x.count,
          (color->chroma_site & GST_VIDEO_CHROMA_SITE_H_COSITED) != 0, FALSE);
  meaning->chroma_y =
      make_grid (v4l2pix_format_sample_height (format, 1), y, draft->y.count,
          (color->chroma_site & GST_VIDEO_CHROMA_SITE_V_COSITED) != 0,
          is_interlaced (side));
}

static void
fill_in_unknowns (V4l2PixMeaning *meaning, const V4l2PixMeaning *other)
{
  V4l2PixColor *color = &meaning->color;
  gboolean other_has_luma = other->color.encoding != V4L2PIX_ENCODING_NONE &&
      (other->model == V4L2PIX_MODEL_YUV || other->model == V4L2PIX_MODEL_GREY);

  if (color->transfer == V4L2PIX_TRANSFER_UNKNOWN)
    color->transfer = other->color.transfer;
  if (color->encoding == V4L2PIX_ENCODING_NONE &&
      meaning->model == V4L2PIX_MODEL_HSV)
    color->encoding = V4L2PIX_ENCODING_HSV180;
  if (color->encoding == V4L2PIX_ENCODING_NONE)
    color->encoding =
        other_has_luma ? other->color.encoding : V4L2PIX_ENCODING_BT601;
}

static void
compare_sides (V4l2PixDraft *draft)
{
  const V4l2PixTraits *in =
      v4l2pix_format_traits (draft->conversion->in.format);
  const V4l2PixTraits *out =
      v4l2pix_format_traits (draft->conversion->out.format);
  V4l2PixMeaning *from = &draft->from, *to = &draft->to;

  fill_in_unknowns (from, to);
  fill_in_unknowns (to, from);
  if (draft->settings->color_mode == V4L2PIX_COLOR_MODE_MATRIX) {
    to->color.transfer = from->color.transfer;
    to->color.primaries = from->color.primaries;
  }
  from->color.premultiplied &= in->has_alpha;
  to->color.premultiplied &=
      in->has_alpha || (out->has_alpha && draft->settings->alpha < 1);
  draft->changes_curve = v4l2pix_curves_differ (from->color.transfer,
      to->color.transfer, MIN (in->max_depth, out->max_depth));
  /* With the white adapted, grey stays grey. */
  draft->changes_gamut = from->model != V4L2PIX_MODEL_GREY &&
      v4l2pix_primaries_differ (from->color.primaries, to->color.primaries);

  /* Where chroma stays in place, pixels take their own and it is not blurred. */
  draft->filter_x = v4l2pix_grid_is_same (&from->chroma_x, &to->chroma_x)
      ? V4L2PIX_CHROMA_FILTER_BOX
      : draft->settings->chroma_filter;
  draft->filter_y = v4l2pix_grid_is_same (&from->chroma_y, &to->chroma_y)
      ? V4L2PIX_CHROMA_FILTER_BOX
      : draft->settings->chroma_filter;
}

static const gchar *
read_step (const V4l2PixSide *side)
{
  if (side->coder)
    return "decode";
  return side->layout.format->storage ? "gather rows" : "read";
}

static void
read_plane (V4l2PixDraft *draft, guint plane)
{
  V4l2PixSide *side = &draft->graph->in;
  const V4l2PixGroup *group = &side->plane[plane].group;
  const gboolean is_chroma =
      v4l2pix_format_traits (side->layout.format)->plane[plane].row_height > 1;
  const V4l2PixGrid *rows = is_chroma ? &draft->from.chroma_y : &draft->y;
  const gint fields = is_chroma && rows->interlaced ? 2 : 1;
  V4l2PixStage *stage = v4l2pix_graph_add (draft->graph, V4L2PIX_STAGE_READ,
      read_step (side), side->plane[plane].row_bytes, rows->count, NULL, 0);

  stage->plane = plane;
  side->plane[plane].first_row =
      crop_row (draft) / fields / rows->step * fields;
  for (guint c = 0; c < V4L2PIX_MAX_COMPONENTS; c++) {
    const V4l2PixGrid *columns =
        v4l2pix_format_sample_width (side->layout.format, c) > 1
        ? &draft->from.chroma_x
        : &draft->x;

    if (group->count[c] > 0)
      draft->packed[c] = (V4l2PixChannel){.tap = {stage},
          .range = range_of (
              &draft->from, c, v4l2pix_group_sample (group, c, 0)->depth),
          .x = *columns,
          .y = *rows,
          .group = group,
          .component = c,
          .first = draft->conversion->crop_x / columns->step,
          .every = 1};
  }
}

static void
read_input (V4l2PixDraft *draft)
{
  for (guint c = 0; c < V4L2PIX_MAX_COMPONENTS; c++)
    draft->packed[c] = (V4l2PixChannel){.x = draft->x, .y = draft->y};
  draft->packed[ALPHA].value = CLAMP (draft->settings->alpha, 0, 1);
  for (guint p = 0; p < draft->graph->in.n_planes; p++)
    read_plane (draft, p);

  /* Chroma alone shows on mid-grey. */
  if (!draft->packed[0].tap.stage) {
    const V4l2PixRange luma = range_of (&draft->from, 0, 8);

    draft->packed[0].value = ((128 << 8) - luma.zero) / luma.span;
  }
  memcpy (draft->in, draft->packed, sizeof (draft->in));
}

static gboolean
prepare_sensor (V4l2PixDraft *draft, const V4l2PixRange *range, GError **error)
{
  gboolean is_mosaic = draft->from.model == V4L2PIX_MODEL_BAYER;

  if (!v4l2pix_sensor_is_needed (draft->settings, is_mosaic))
    return TRUE;
  draft->sensor = v4l2pix_sensor_new (draft->settings, range, is_mosaic, error);
  return draft->sensor != NULL;
}

static V4l2PixChannel
correct_grey (V4l2PixDraft *draft, const V4l2PixChannel *channel)
{
  V4l2PixChannel words;

  if (!draft->sensor)
    return *channel;
  words = v4l2pix_channel_unpack (draft->graph, channel);
  return v4l2pix_sensor_correct (draft->sensor, draft->graph, &words, 1, 0, 1);
}

static gboolean
plan_from_grey (V4l2PixDraft *draft, GError **error)
{
  const gboolean is_stereo = draft->packed[SECOND_VIEW].tap.stage != NULL;
  const gboolean keeps_both = is_stereo &&
      v4l2pix_format_traits (draft->conversion->out.format)->is_stereo;
  const V4l2PixChannel *view = &draft->packed[is_stereo && !keeps_both &&
      draft->settings->view == V4L2PIX_VIEW_SECOND];
  V4l2PixChannel second = draft->packed[SECOND_VIEW];

  if (!prepare_sensor (draft, &view->range, error))
    return FALSE;
  draft->in[0] = correct_grey (draft, view);
  draft->in[SECOND_VIEW] = draft->in[2];
  if (draft->to.model != V4L2PIX_MODEL_GREY) {
    v4l2pix_plan_colours (draft);
    return TRUE;
  }

  /* Infrared's levels say nothing about depth. */
  if (keeps_both && second.range.depth == view->range.depth)
    second = correct_grey (draft, &second);
  draft->out[0] =
      v4l2pix_plan_lone_colour (draft, &draft->in[0], &draft->ranges[0]);
  if (v4l2pix_format_traits (draft->conversion->out.format)->is_stereo)
    draft->out[SECOND_VIEW] = v4l2pix_plan_lone_colour (draft,
        keeps_both ? &second : &draft->in[0], &draft->ranges[SECOND_VIEW]);
  return TRUE;
}

static gboolean
keeps_mosaic (const V4l2PixDraft *draft)
{
  V4l2PixPattern out;

  if (draft->from.model != V4L2PIX_MODEL_BAYER ||
      draft->to.model != V4L2PIX_MODEL_BAYER || draft->changes_gamut)
    return FALSE;
  out = v4l2pix_pattern_of (&draft->graph->out, 0, 0);
  return memcmp (out.colour, draft->mosaic.pattern.colour,
             sizeof (out.colour)) == 0;
}

static gboolean
plan_from_mosaic (V4l2PixDraft *draft, GError **error)
{
  const V4l2PixPattern pattern = v4l2pix_pattern_of (
      &draft->graph->in, draft->conversion->crop_x, crop_row (draft));
  V4l2PixChannel columns[2];

  if (!prepare_sensor (draft, &draft->packed[0].range, error))
    return FALSE;
  if (!v4l2pix_plan_fused_columns (draft, columns))
    v4l2pix_mosaic_unpack_columns (draft->graph, &draft->packed[0], columns);
  v4l2pix_mosaic_init (&draft->mosaic, draft->graph, &draft->packed[0], columns,
      &pattern, draft->sensor);
  if (keeps_mosaic (draft)) {
    if (draft->sensor)
      draft->in[0] = v4l2pix_mosaic_join (&draft->mosaic, draft->graph);
    draft->out[0] =
        v4l2pix_plan_lone_colour (draft, &draft->in[0], &draft->ranges[0]);
  } else {
    v4l2pix_mosaic_interpolate (
        &draft->mosaic, draft->graph, draft->settings->demosaic, draft->in);
    v4l2pix_plan_colours (draft);
  }
  return TRUE;
}

static gboolean
plan_channels (V4l2PixDraft *draft, GError **error)
{
  const V4l2PixTraits *traits =
      v4l2pix_format_traits (draft->conversion->out.format);
  const gboolean fills_views =
      traits->is_stereo && draft->from.model != V4L2PIX_MODEL_GREY;

  for (guint c = 0; c < V4L2PIX_MAX_COMPONENTS; c++)
    draft->ranges[c] = range_of (
        &draft->to, c, traits->depth[c] ? traits->depth[c] : traits->max_depth);
  /* The luma of both views is worked out once, for the deeper. */
  if (fills_views)
    draft->ranges[0] = draft->ranges[SECOND_VIEW];

  if (draft->from.model == V4L2PIX_MODEL_GREY) {
    if (!plan_from_grey (draft, error))
      return FALSE;
  } else if (draft->from.model == V4L2PIX_MODEL_BAYER) {
    if (!plan_from_mosaic (draft, error))
      return FALSE;
  } else {
    v4l2pix_plan_colours (draft);
  }

  if (draft->to.model == V4L2PIX_MODEL_BAYER && !keeps_mosaic (draft)) {
    const V4l2PixPattern pattern =
        v4l2pix_pattern_of (&draft->graph->out, 0, 0);

    draft->out[0] = v4l2pix_pattern_sample (&pattern, draft->graph, draft->out);
  }
  if (fills_views)
    draft->out[SECOND_VIEW] = draft->out[0];
  if (fills_views && traits->depth[0] < traits->max_depth) {
    const V4l2PixChannel words =
        v4l2pix_channel_unpack (draft->graph, &draft->out[0]);

    draft->ranges[0] = range_of (&draft->to, 0, traits->depth[0]);
    draft->out[0] =
        v4l2pix_channel_requantize (draft->graph, &words, &draft->ranges[0]);
  }
  draft->out[ALPHA] = v4l2pix_channel_requantize (
      draft->graph, &draft->in[ALPHA], &draft->ranges[ALPHA]);

  /* Words hold 16 bits; a deeper sample reaches white by repeating them. */
  if (traits->max_depth > V4L2PIX_WORD_BITS && !draft->to.color.limited_range)
    draft->out[0].repeats_bits = TRUE;
  return TRUE;
}

/* Whether every sample that is written is the input's own, bit for bit. */
static gboolean
keeps_samples (const V4l2PixDraft *draft)
{
  for (guint c = 0; c < V4L2PIX_MAX_COMPONENTS; c++) {
    const V4l2PixChannel *out = &draft->out[c];

    if (v4l2pix_side_find_plane (&draft->graph->out, c) >= 0 &&
        (!out->group || out->component != c))
      return FALSE;
  }
  return TRUE;
}

/* Chroma stays where it is if neither side states a siting. */
static V4l2PixColor
output_color (const V4l2PixConversion *conversion)
{
  V4l2PixColor color = conversion->out_color;

  if (color.assumed.chroma_site && conversion->in_color.assumed.chroma_site &&
      conversion->in.format->chroma_width > 1)
    color.chroma_site = conversion->in_color.chroma_site;
  return color;
}

static void
start_draft (
    V4l2PixDraft *draft, const V4l2PixKernels *kernels, gboolean keeps_codes)
{
  const V4l2PixConversion *conversion = draft->conversion;
  const V4l2PixLayout *in = &conversion->in, *out = &conversion->out;
  V4l2PixGraph *graph = draft->graph = v4l2pix_graph_new (kernels);
  V4l2PixColor out_color = output_color (conversion);

  v4l2pix_side_init (&graph->in, in,
      v4l2pix_coder_new (in->format->coding,
          keeps_codes ? V4L2PIX_CODER_KEEP : V4L2PIX_CODER_DECODE,
          draft->settings));
  v4l2pix_side_init (&graph->out, out,
      keeps_codes ? NULL
                  : v4l2pix_coder_new (out->format->coding,
                        V4L2PIX_CODER_ENCODE, draft->settings));
  graph->in.by_field =
      v4l2pix_field_is_single (in->field) && has_both_fields (out);
  graph->out.by_field =
      v4l2pix_field_is_single (out->field) && has_both_fields (in);
  graph->height = out->height << graph->out.by_field;

  draft->x = make_grid (1, 0, out->width, FALSE, FALSE);
  draft->y = make_grid (1, 0, graph->height, FALSE, FALSE);
  describe_side (&draft->from, draft, &graph->in, &conversion->in_color,
      conversion->crop_x, crop_row (draft));
  describe_side (&draft->to, draft, &graph->out, &out_color, 0, 0);
  graph->strip_height =
      MAX (draft->to.chroma_y.step << draft->to.chroma_y.interlaced, 2);
  compare_sides (draft);
  read_input (draft);
}

static gboolean
check_crop (const V4l2PixDraft *draft, GError **error)
{
  const V4l2PixConversion *conversion = draft->conversion;
  const V4l2PixSide *in = &draft->graph->in;
  /* The top field of an odd number of rows has one more than the bottom. */
  gint rows =
      (conversion->in.height << in->by_field) + draft->graph->out.by_field;

  if (conversion->out.width > conversion->in.width - conversion->crop_x ||
      draft->graph->height > rows - crop_row (draft))
    return v4l2pix_fail (error, V4L2PIX_ERROR_INVALID,
        "an output of %dx%d from position %d,%d does not fit in the input's "
        "%dx%d; to scale, add videoscale",
        conversion->out.width, conversion->out.height, conversion->crop_x,
        conversion->crop_y, conversion->in.width, conversion->in.height);
  return TRUE;
}

static gboolean
check_conversion (const V4l2PixConversion *conversion, GError **error)
{
  if (conversion->crop_x < 0 || conversion->crop_x >= conversion->in.width ||
      conversion->crop_y < 0 || conversion->crop_y >= conversion->in.height)
    return v4l2pix_fail (error, V4L2PIX_ERROR_INVALID,
        "the crop position %d,%d is outside the input's %dx%d",
        conversion->crop_x, conversion->crop_y, conversion->in.width,
        conversion->in.height);
  if (conversion->crop_y % 2 != 0 && has_both_fields (&conversion->in) &&
      conversion->in.format->chroma_height > 1)
    return v4l2pix_fail (error, V4L2PIX_ERROR_UNSUPPORTED,
        "interlaced %s cannot be cropped at the odd row %d, which would swap "
        "its fields; use an even one",
        conversion->in.format->name, conversion->crop_y);
  return v4l2pix_format_check_convertible (conversion->in.format, error) &&
      v4l2pix_format_check_convertible (conversion->out.format, error);
}

static gboolean
has_same_rows (const V4l2PixGraph *graph)
{
  const V4l2PixLayout *in = &graph->in.layout, *out = &graph->out.layout;

  return v4l2pix_format_same_bytes (in->format, out->format) &&
      in->sample_shift == out->sample_shift && in->packing == out->packing &&
      in->width == out->width && in->height == out->height &&
      (in->field == out->field ||
          (!v4l2pix_side_keeps_fields_apart (&graph->in) &&
              !v4l2pix_side_keeps_fields_apart (&graph->out)));
}

gboolean
v4l2pix_plan_init (V4l2PixPlan *plan, const V4l2PixConversion *conversion,
    const V4l2PixSettings *settings, GError **error)
{
  const V4l2PixKernels *kernels = v4l2pix_kernels_choose (settings->kernels);
  V4l2PixDraft draft = {.conversion = conversion, .settings = settings};
  const V4l2PixCoding coding = conversion->in.format->coding;
  gboolean planned, keeps;
  guint written;

  *plan = (V4l2PixPlan){0};
  if (!kernels)
    return v4l2pix_fail (error, V4L2PIX_ERROR_INVALID,
        "V4L2PIX_KERNELS is '%s'; it must be orc, avx2, avx512 or neon, or "
        "unset",
        settings->kernels ? settings->kernels : g_getenv ("V4L2PIX_KERNELS"));
  if (!check_conversion (conversion, error))
    return FALSE;

  start_draft (&draft, kernels, FALSE);
  planned = check_crop (&draft, error) && plan_channels (&draft, error);
  *plan = (V4l2PixPlan){
      draft.graph, draft.sensor, .uses_linear_light = draft.uses_linear_light};
  if (!planned) {
    v4l2pix_plan_clear (plan);
    return FALSE;
  }

  keeps = keeps_samples (&draft);
  plan->is_relabel = keeps && has_same_rows (draft.graph);
  /* Decoding and encoding again could change the codes. */
  if (keeps && draft.graph->in.coder &&
      coding == conversion->out.format->coding &&
      (coding != V4L2PIX_CODING_DPCM || conversion->crop_x == 0)) {
    v4l2pix_graph_free (draft.graph);
    /* The old draft's channels point into that graph. */
    draft = (V4l2PixDraft){.conversion = conversion, .settings = settings};
    start_draft (&draft, kernels, TRUE);
    plan->graph = draft.graph;
    draft.out[0] = draft.packed[0];
  }

  written = v4l2pix_plan_fused_writes (&draft);
  for (guint p = 0; p < draft.graph->out.n_planes; p++) {
    if (!(written & 1 << p))
      v4l2pix_channels_write (draft.graph, draft.out, p);
  }
  v4l2pix_graph_finish (draft.graph);
  return TRUE;
}

void
v4l2pix_plan_clear (V4l2PixPlan *plan)
{
  g_clear_pointer (&plan->graph, v4l2pix_graph_free);
  g_clear_pointer (&plan->sensor, v4l2pix_sensor_free);
}

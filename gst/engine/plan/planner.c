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
is_interlaced (const V4l2PixImageAccess *image)
{
  return image->by_field || has_both_fields (&image->layout);
}

static V4l2PixRange
range_of (
    const V4l2PixColorDescription *description, guint component, guint depth)
{
  gboolean is_yuv =
      description->model == V4L2PIX_MODEL_YUV && component != ALPHA;
  /* Shallow Y'CbCr is the top of an 8-bit code. */
  V4l2PixRange range = v4l2pix_range_full (is_yuv ? MAX (depth, 8) : depth);

  range.depth = depth;
  if (description->model == V4L2PIX_MODEL_HSV) {
    if (component == 0)
      range.span =
          (description->color.encoding == V4L2PIX_ENCODING_HSV256 ? 256 : 180)
          << 8;
  } else if (is_yuv && component > 0) {
    range.zero = 128 << 8;
    range.span = description->color.limited_range ? 224 << 8 : range.span;
  } else if (description->color.limited_range && component != ALPHA) {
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
crop_row (const V4l2PixPlanBuilder *builder)
{
  return builder->conversion->crop_y << builder->graph->in.by_field;
}

static void
describe_color (V4l2PixColorDescription *description,
    const V4l2PixPlanBuilder *builder, const V4l2PixImageAccess *image,
    const V4l2PixColor *color, gint x, gint y)
{
  const V4l2PixFormat *format = image->layout.format;

  description->model = format->model;
  description->color = v4l2pix_color_as_stated (color);
  description->chroma_x =
      make_grid (v4l2pix_format_sample_width (format, 1), x, builder->x.count,
          (color->chroma_site & GST_VIDEO_CHROMA_SITE_H_COSITED) != 0, FALSE);
  description->chroma_y =
      make_grid (v4l2pix_format_sample_height (format, 1), y, builder->y.count,
          (color->chroma_site & GST_VIDEO_CHROMA_SITE_V_COSITED) != 0,
          is_interlaced (image));
}

static void
fill_in_unknowns (
    V4l2PixColorDescription *description, const V4l2PixColorDescription *other)
{
  V4l2PixColor *color = &description->color;
  gboolean other_has_luma = other->color.encoding != V4L2PIX_ENCODING_NONE &&
      (other->model == V4L2PIX_MODEL_YUV || other->model == V4L2PIX_MODEL_GREY);

  if (color->transfer == V4L2PIX_TRANSFER_UNKNOWN)
    color->transfer = other->color.transfer;
  if (color->encoding == V4L2PIX_ENCODING_NONE &&
      description->model == V4L2PIX_MODEL_HSV)
    color->encoding = V4L2PIX_ENCODING_HSV180;
  if (color->encoding == V4L2PIX_ENCODING_NONE)
    color->encoding =
        other_has_luma ? other->color.encoding : V4L2PIX_ENCODING_BT601;
}

static void
compare_colors (V4l2PixPlanBuilder *builder)
{
  const V4l2PixTraits *in =
      v4l2pix_format_traits (builder->conversion->in.format);
  const V4l2PixTraits *out =
      v4l2pix_format_traits (builder->conversion->out.format);
  V4l2PixColorDescription *from = &builder->from, *to = &builder->to;

  fill_in_unknowns (from, to);
  fill_in_unknowns (to, from);
  if (builder->settings->color_mode == V4L2PIX_COLOR_MODE_MATRIX) {
    to->color.transfer = from->color.transfer;
    to->color.primaries = from->color.primaries;
  }
  from->color.premultiplied &= in->has_alpha;
  to->color.premultiplied &=
      in->has_alpha || (out->has_alpha && builder->settings->alpha < 1);
  builder->changes_curve = v4l2pix_transfers_differ (from->color.transfer,
      to->color.transfer, MIN (in->max_depth, out->max_depth));
  /* With the white adapted, grey stays grey. */
  builder->changes_gamut = from->model != V4L2PIX_MODEL_GREY &&
      v4l2pix_primaries_differ (from->color.primaries, to->color.primaries);

  /* Where chroma stays in place, pixels take their own and it is not blurred. */
  builder->filter_x = v4l2pix_grid_is_same (&from->chroma_x, &to->chroma_x)
      ? V4L2PIX_CHROMA_FILTER_BOX
      : builder->settings->chroma_filter;
  builder->filter_y = v4l2pix_grid_is_same (&from->chroma_y, &to->chroma_y)
      ? V4L2PIX_CHROMA_FILTER_BOX
      : builder->settings->chroma_filter;
}

static const gchar *
read_step (const V4l2PixImageAccess *image)
{
  if (image->coder)
    return "decode";
  return image->layout.format->storage ? "gather rows" : "read";
}

static void
read_plane (V4l2PixPlanBuilder *builder, guint plane)
{
  V4l2PixImageAccess *image = &builder->graph->in;
  const V4l2PixGroup *group = &image->plane[plane].group;
  const gboolean is_chroma =
      v4l2pix_format_traits (image->layout.format)->plane[plane].row_height > 1;
  const V4l2PixGrid *rows = is_chroma ? &builder->from.chroma_y : &builder->y;
  const gint fields = is_chroma && rows->interlaced ? 2 : 1;
  V4l2PixStage *stage = v4l2pix_graph_add (builder->graph, V4L2PIX_STAGE_READ,
      read_step (image), image->plane[plane].row_bytes, rows->count, NULL, 0);

  stage->plane = plane;
  image->plane[plane].first_row =
      crop_row (builder) / fields / rows->step * fields;
  for (guint c = 0; c < V4L2PIX_MAX_COMPONENTS; c++) {
    const V4l2PixGrid *columns =
        v4l2pix_format_sample_width (image->layout.format, c) > 1
        ? &builder->from.chroma_x
        : &builder->x;

    if (group->count[c] > 0)
      builder->packed[c] = (V4l2PixChannel){.link = {stage},
          .range = range_of (
              &builder->from, c, v4l2pix_group_sample (group, c, 0)->depth),
          .x = *columns,
          .y = *rows,
          .group = group,
          .component = c,
          .first = builder->conversion->crop_x / columns->step,
          .every = 1};
  }
}

static void
read_input (V4l2PixPlanBuilder *builder)
{
  for (guint c = 0; c < V4L2PIX_MAX_COMPONENTS; c++)
    builder->packed[c] = (V4l2PixChannel){.x = builder->x, .y = builder->y};
  builder->packed[ALPHA].value = CLAMP (builder->settings->alpha, 0, 1);
  for (guint p = 0; p < builder->graph->in.n_planes; p++)
    read_plane (builder, p);

  /* Chroma alone shows on mid-grey. */
  if (!builder->packed[0].link.stage) {
    const V4l2PixRange luma = range_of (&builder->from, 0, 8);

    builder->packed[0].value = ((128 << 8) - luma.zero) / luma.span;
  }
  memcpy (builder->in, builder->packed, sizeof (builder->in));
}

static gboolean
prepare_sensor (
    V4l2PixPlanBuilder *builder, const V4l2PixRange *range, GError **error)
{
  gboolean is_mosaic = builder->from.model == V4L2PIX_MODEL_BAYER;

  if (!v4l2pix_sensor_is_needed (builder->settings, is_mosaic))
    return TRUE;
  builder->sensor =
      v4l2pix_sensor_new (builder->settings, range, is_mosaic, error);
  return builder->sensor != NULL;
}

static V4l2PixChannel
correct_grey (V4l2PixPlanBuilder *builder, const V4l2PixChannel *channel)
{
  V4l2PixChannel words;

  if (!builder->sensor)
    return *channel;
  words = v4l2pix_channel_unpack (builder->graph, channel);
  return v4l2pix_sensor_correct (
      builder->sensor, builder->graph, &words, 1, 0, 1);
}

static gboolean
plan_from_grey (V4l2PixPlanBuilder *builder, GError **error)
{
  const gboolean is_stereo = builder->packed[SECOND_VIEW].link.stage != NULL;
  const gboolean keeps_both = is_stereo &&
      v4l2pix_format_traits (builder->conversion->out.format)->is_stereo;
  const V4l2PixChannel *view = &builder->packed[is_stereo && !keeps_both &&
      builder->settings->view == V4L2PIX_VIEW_SECOND];
  V4l2PixChannel second = builder->packed[SECOND_VIEW];

  if (!prepare_sensor (builder, &view->range, error))
    return FALSE;
  builder->in[0] = correct_grey (builder, view);
  builder->in[SECOND_VIEW] = builder->in[2];
  if (builder->to.model != V4L2PIX_MODEL_GREY) {
    v4l2pix_plan_colours (builder);
    return TRUE;
  }

  /* Infrared's levels say nothing about depth. */
  if (keeps_both && second.range.depth == view->range.depth)
    second = correct_grey (builder, &second);
  builder->out[0] =
      v4l2pix_plan_lone_colour (builder, &builder->in[0], &builder->ranges[0]);
  if (v4l2pix_format_traits (builder->conversion->out.format)->is_stereo)
    builder->out[SECOND_VIEW] = v4l2pix_plan_lone_colour (builder,
        keeps_both ? &second : &builder->in[0], &builder->ranges[SECOND_VIEW]);
  return TRUE;
}

static gboolean
keeps_mosaic (const V4l2PixPlanBuilder *builder)
{
  V4l2PixPattern out;

  if (builder->from.model != V4L2PIX_MODEL_BAYER ||
      builder->to.model != V4L2PIX_MODEL_BAYER || builder->changes_gamut)
    return FALSE;
  out = v4l2pix_pattern_of (&builder->graph->out, 0, 0);
  return memcmp (out.colour, builder->mosaic.pattern.colour,
             sizeof (out.colour)) == 0;
}

static gboolean
plan_from_mosaic (V4l2PixPlanBuilder *builder, GError **error)
{
  const V4l2PixPattern pattern = v4l2pix_pattern_of (
      &builder->graph->in, builder->conversion->crop_x, crop_row (builder));
  V4l2PixChannel columns[2];

  if (!prepare_sensor (builder, &builder->packed[0].range, error))
    return FALSE;
  if (!v4l2pix_plan_fused_columns (builder, columns))
    v4l2pix_mosaic_unpack_columns (
        builder->graph, &builder->packed[0], columns);
  v4l2pix_mosaic_init (&builder->mosaic, builder->graph, &builder->packed[0],
      columns, &pattern, builder->sensor);
  if (keeps_mosaic (builder)) {
    if (builder->sensor)
      builder->in[0] = v4l2pix_mosaic_join (&builder->mosaic, builder->graph);
    builder->out[0] = v4l2pix_plan_lone_colour (
        builder, &builder->in[0], &builder->ranges[0]);
  } else {
    v4l2pix_mosaic_interpolate (&builder->mosaic, builder->graph,
        builder->settings->demosaic, builder->in);
    v4l2pix_plan_colours (builder);
  }
  return TRUE;
}

static gboolean
plan_channels (V4l2PixPlanBuilder *builder, GError **error)
{
  const V4l2PixTraits *traits =
      v4l2pix_format_traits (builder->conversion->out.format);
  const gboolean fills_views =
      traits->is_stereo && builder->from.model != V4L2PIX_MODEL_GREY;

  for (guint c = 0; c < V4L2PIX_MAX_COMPONENTS; c++)
    builder->ranges[c] = range_of (&builder->to, c,
        traits->depth[c] ? traits->depth[c] : traits->max_depth);
  /* The luma of both views is worked out once, for the deeper. */
  if (fills_views)
    builder->ranges[0] = builder->ranges[SECOND_VIEW];

  if (builder->from.model == V4L2PIX_MODEL_GREY) {
    if (!plan_from_grey (builder, error))
      return FALSE;
  } else if (builder->from.model == V4L2PIX_MODEL_BAYER) {
    if (!plan_from_mosaic (builder, error))
      return FALSE;
  } else {
    v4l2pix_plan_colours (builder);
  }

  if (builder->to.model == V4L2PIX_MODEL_BAYER && !keeps_mosaic (builder)) {
    const V4l2PixPattern pattern =
        v4l2pix_pattern_of (&builder->graph->out, 0, 0);

    builder->out[0] =
        v4l2pix_pattern_sample (&pattern, builder->graph, builder->out);
  }
  if (fills_views)
    builder->out[SECOND_VIEW] = builder->out[0];
  if (fills_views && traits->depth[0] < traits->max_depth) {
    const V4l2PixChannel words =
        v4l2pix_channel_unpack (builder->graph, &builder->out[0]);

    builder->ranges[0] = range_of (&builder->to, 0, traits->depth[0]);
    builder->out[0] = v4l2pix_channel_requantize (
        builder->graph, &words, &builder->ranges[0]);
  }
  builder->out[ALPHA] = v4l2pix_channel_requantize (
      builder->graph, &builder->in[ALPHA], &builder->ranges[ALPHA]);

  /* Words hold 16 bits; a deeper sample reaches white by repeating them. */
  if (traits->max_depth > V4L2PIX_WORD_BITS && !builder->to.color.limited_range)
    builder->out[0].repeats_bits = TRUE;
  return TRUE;
}

/* Whether every sample that is written is the input's own, bit for bit. */
static gboolean
keeps_samples (const V4l2PixPlanBuilder *builder)
{
  for (guint c = 0; c < V4L2PIX_MAX_COMPONENTS; c++) {
    const V4l2PixChannel *out = &builder->out[c];

    if (v4l2pix_image_find_plane (&builder->graph->out, c) >= 0 &&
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
start_builder (V4l2PixPlanBuilder *builder, const V4l2PixKernels *kernels,
    gboolean keeps_codes)
{
  const V4l2PixConversion *conversion = builder->conversion;
  const V4l2PixLayout *in = &conversion->in, *out = &conversion->out;
  V4l2PixGraph *graph = builder->graph = v4l2pix_graph_new (kernels);
  V4l2PixColor out_color = output_color (conversion);

  v4l2pix_image_init (&graph->in, in,
      v4l2pix_coder_new (in->format->coding,
          keeps_codes ? V4L2PIX_CODER_KEEP : V4L2PIX_CODER_DECODE,
          builder->settings));
  v4l2pix_image_init (&graph->out, out,
      keeps_codes ? NULL
                  : v4l2pix_coder_new (out->format->coding,
                        V4L2PIX_CODER_ENCODE, builder->settings));
  graph->in.by_field =
      v4l2pix_field_is_single (in->field) && has_both_fields (out);
  graph->out.by_field =
      v4l2pix_field_is_single (out->field) && has_both_fields (in);
  graph->height = out->height << graph->out.by_field;

  builder->x = make_grid (1, 0, out->width, FALSE, FALSE);
  builder->y = make_grid (1, 0, graph->height, FALSE, FALSE);
  describe_color (&builder->from, builder, &graph->in, &conversion->in_color,
      conversion->crop_x, crop_row (builder));
  describe_color (&builder->to, builder, &graph->out, &out_color, 0, 0);
  graph->strip_height =
      MAX (builder->to.chroma_y.step << builder->to.chroma_y.interlaced, 2);
  compare_colors (builder);
  read_input (builder);
}

static gboolean
check_crop (const V4l2PixPlanBuilder *builder, GError **error)
{
  const V4l2PixConversion *conversion = builder->conversion;
  const V4l2PixImageAccess *in = &builder->graph->in;
  /* The top field of an odd number of rows has one more than the bottom. */
  gint rows =
      (conversion->in.height << in->by_field) + builder->graph->out.by_field;

  if (conversion->out.width > conversion->in.width - conversion->crop_x ||
      builder->graph->height > rows - crop_row (builder))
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
          (!v4l2pix_image_keeps_fields_apart (&graph->in) &&
              !v4l2pix_image_keeps_fields_apart (&graph->out)));
}

gboolean
v4l2pix_plan_init (V4l2PixPlan *plan, const V4l2PixConversion *conversion,
    const V4l2PixSettings *settings, GError **error)
{
  const V4l2PixKernels *kernels = v4l2pix_kernels_choose (settings->kernels);
  V4l2PixPlanBuilder builder = {.conversion = conversion, .settings = settings};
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

  start_builder (&builder, kernels, FALSE);
  planned = check_crop (&builder, error) && plan_channels (&builder, error);
  *plan = (V4l2PixPlan){builder.graph, builder.sensor,
      .uses_linear_light = builder.uses_linear_light};
  if (!planned) {
    v4l2pix_plan_clear (plan);
    return FALSE;
  }

  keeps = keeps_samples (&builder);
  plan->is_relabel = keeps && has_same_rows (builder.graph);
  /* Decoding and encoding again could change the codes. */
  if (keeps && builder.graph->in.coder &&
      coding == conversion->out.format->coding &&
      (coding != V4L2PIX_CODING_DPCM || conversion->crop_x == 0)) {
    v4l2pix_graph_free (builder.graph);
    /* The old draft's channels point into that graph. */
    builder =
        (V4l2PixPlanBuilder){.conversion = conversion, .settings = settings};
    start_builder (&builder, kernels, TRUE);
    plan->graph = builder.graph;
    builder.out[0] = builder.packed[0];
  }

  written = v4l2pix_plan_fused_writes (&builder);
  for (guint p = 0; p < builder.graph->out.n_planes; p++) {
    if (!(written & 1 << p))
      v4l2pix_channels_write (builder.graph, builder.out, p);
  }
  v4l2pix_graph_finish (builder.graph);
  return TRUE;
}

void
v4l2pix_plan_clear (V4l2PixPlan *plan)
{
  g_clear_pointer (&plan->graph, v4l2pix_graph_free);
  g_clear_pointer (&plan->sensor, v4l2pix_sensor_free);
}

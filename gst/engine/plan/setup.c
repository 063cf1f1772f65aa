/* Starts a plan: describes the input and the output, and reads the input.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "engine/plan/setup.h"

#include <string.h>

#include "engine/stages/resample.h"
#include "format/colorimetry.h"
#include "format/transfer.h"

gboolean
v4l2pix_layout_has_both_fields (const V4l2PixLayout *layout)
{
  return layout->field != V4L2PIX_FIELD_NONE &&
      !v4l2pix_field_is_single (layout->field);
}

static gboolean
is_interlaced (const V4l2PixImageAccess *image)
{
  return image->by_field || v4l2pix_layout_has_both_fields (&image->layout);
}

V4l2PixRange
v4l2pix_plan_component_range (
    const V4l2PixColorDescription *description, guint component, guint depth)
{
  gboolean is_yuv =
      description->model == V4L2PIX_MODEL_YUV && component != V4L2PIX_ALPHA;
  /* Y'CbCr of fewer than 8 bits is taken as the top bits of an 8-bit code. */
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
  } else if (description->color.limited_range && component != V4L2PIX_ALPHA) {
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

gint
v4l2pix_plan_crop_row (const V4l2PixPlanBuilder *builder)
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
    /* A natural picture of linear light still needs a curve. */
    to->color.transfer = from->color.transfer == V4L2PIX_TRANSFER_LINEAR &&
            builder->treatment->preferred.transfer == V4L2PIX_TRANSFER_SRGB
        ? V4L2PIX_TRANSFER_SRGB
        : from->color.transfer;
    to->color.primaries = from->color.primaries;
  }
  if (builder->treatment->merges_sdr_curves &&
      v4l2pix_transfers_are_shown_alike (
          from->color.transfer, to->color.transfer))
    to->color.transfer = from->color.transfer;
  from->color.premultiplied &= in->has_alpha;
  to->color.premultiplied &=
      in->has_alpha || (out->has_alpha && builder->settings->alpha < 1);
  builder->changes_curve = v4l2pix_transfers_differ (from->color.transfer,
      to->color.transfer, MIN (in->max_depth, out->max_depth));
  /* With the white adapted, grey stays grey. */
  builder->changes_gamut = from->model != V4L2PIX_MODEL_GREY &&
      v4l2pix_primaries_differ (from->color.primaries, to->color.primaries);

  /* Where both have the same chroma grid, the box filter gives each pixel
   * its own sample, so chroma is not blurred on the way. */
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
      v4l2pix_plan_crop_row (builder) / fields / rows->step * fields;
  for (guint c = 0; c < V4L2PIX_MAX_COMPONENTS; c++) {
    const V4l2PixGrid *columns =
        v4l2pix_format_sample_width (image->layout.format, c) > 1
        ? &builder->from.chroma_x
        : &builder->x;

    if (group->count[c] > 0)
      builder->packed[c] = (V4l2PixChannel){.link = {stage},
          .range = v4l2pix_plan_component_range (
              &builder->from, c, v4l2pix_group_sample (group, c, 0)->depth),
          .x = *columns,
          .y = *rows,
          .group = group,
          .component = c,
          .first = builder->conversion->crop_x / columns->step,
          .every = 1};
  }
}

/* demosaic=half reads two columns and two rows for each that it writes. */
static void
read_whole_cells (V4l2PixPlanBuilder *builder)
{
  const V4l2PixConversion *conversion = builder->conversion;
  V4l2PixChannel *mosaic = &builder->packed[0];

  mosaic->x.count =
      MIN (2 * builder->x.count, conversion->in.width - conversion->crop_x);
  mosaic->y.count = mosaic->link.stage->rows = MIN (2 * builder->y.count,
      (conversion->in.height - conversion->crop_y)
          << builder->graph->in.by_field);
}

static void
read_input (V4l2PixPlanBuilder *builder)
{
  for (guint c = 0; c < V4L2PIX_MAX_COMPONENTS; c++)
    builder->packed[c] = (V4l2PixChannel){.x = builder->x, .y = builder->y};
  builder->packed[V4L2PIX_ALPHA].value = CLAMP (builder->settings->alpha, 0, 1);
  for (guint p = 0; p < builder->graph->in.n_planes; p++)
    read_plane (builder, p);
  if (builder->settings->demosaic == V4L2PIX_DEMOSAIC_HALF)
    read_whole_cells (builder);

  /* A format with chroma and no luma is shown with mid-grey luma. */
  if (!builder->packed[0].link.stage) {
    const V4l2PixRange luma =
        v4l2pix_plan_component_range (&builder->from, 0, 8);

    builder->packed[0].value = ((128 << 8) - luma.zero) / luma.span;
  }
  memcpy (builder->in, builder->packed, sizeof (builder->in));
}

static gboolean
is_untagged (const V4l2PixColor *color, const V4l2PixLayout *layout)
{
  return v4l2pix_color_is_untagged (
      color, layout->format->model, layout->height);
}

/* Chroma stays where it is if neither picture states a siting. Likewise grey is
 * just the luma of Y'CbCr if neither states a colorimetry, except in the mode that
 * chooses as videoconvert does. */
static V4l2PixColor
output_color (const V4l2PixConversion *conversion, V4l2PixColorMode mode)
{
  const V4l2PixColor *in = &conversion->in_color;
  V4l2PixColor color = conversion->out_color;

  if (color.assumed.chroma_site && in->assumed.chroma_site &&
      conversion->in.format->chroma_width > 1)
    color.chroma_site = in->chroma_site;
  if (mode != V4L2PIX_COLOR_MODE_MATRIX &&
      conversion->in.format->model == V4L2PIX_MODEL_YUV &&
      conversion->out.format->model == V4L2PIX_MODEL_GREY &&
      is_untagged (in, &conversion->in) &&
      is_untagged (&color, &conversion->out))
    color.encoding = in->encoding;
  return color;
}

void
v4l2pix_plan_setup (V4l2PixPlanBuilder *builder, const V4l2PixKernels *kernels,
    gboolean keeps_codes)
{
  const V4l2PixConversion *conversion = builder->conversion;
  const V4l2PixLayout *in = &conversion->in, *out = &conversion->out;
  V4l2PixGraph *graph = builder->graph = v4l2pix_graph_new (kernels);
  V4l2PixColor out_color =
      output_color (conversion, builder->settings->color_mode);

  v4l2pix_image_init (&graph->in, in,
      v4l2pix_coder_new (in->format->coding,
          keeps_codes ? V4L2PIX_CODER_KEEP : V4L2PIX_CODER_DECODE,
          builder->settings));
  v4l2pix_image_init (&graph->out, out,
      keeps_codes ? NULL
                  : v4l2pix_coder_new (out->format->coding,
                        V4L2PIX_CODER_ENCODE, builder->settings));
  graph->in.by_field = v4l2pix_field_is_single (in->field) &&
      v4l2pix_layout_has_both_fields (out);
  graph->out.by_field = v4l2pix_field_is_single (out->field) &&
      v4l2pix_layout_has_both_fields (in);
  graph->height = out->height << graph->out.by_field;

  builder->x = make_grid (1, 0, out->width, FALSE, FALSE);
  builder->y = make_grid (1, 0, graph->height, FALSE, FALSE);
  describe_color (&builder->from, builder, &graph->in,
      &builder->treatment->color, conversion->crop_x,
      v4l2pix_plan_crop_row (builder));
  describe_color (&builder->to, builder, &graph->out, &out_color, 0, 0);
  graph->row_group_height =
      MAX (builder->to.chroma_y.step << builder->to.chroma_y.interlaced, 2);
  /* The input is read in its label's range. False colours then make it RGB. */
  if (builder->treatment->model != in->format->model)
    builder->from.color = conversion->in_color;
  read_input (builder);
  builder->from.model = builder->treatment->model;
  builder->from.color = v4l2pix_color_as_stated (&builder->treatment->color);
  compare_colors (builder);
}

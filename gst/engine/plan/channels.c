/* Plans each output channel, according to the two colour models.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "engine/plan/channels.h"

#include <math.h>
#include <string.h>

#include "engine/fuse/fuse.h"
#include "engine/plan/color.h"
#include "engine/plan/setup.h"
#include "engine/stages/arithmetic.h"
#include "engine/stages/false-color.h"
#include "engine/stages/half.h"

static gboolean
keeps_both_views (const V4l2PixPlanBuilder *builder)
{
  return v4l2pix_format_traits (builder->conversion->in.format)->is_stereo &&
      v4l2pix_format_traits (builder->conversion->out.format)->is_stereo;
}

/* The samples that levels apply to. */
static const V4l2PixChannel *
chosen_view (const V4l2PixPlanBuilder *builder)
{
  return &builder->packed[builder->settings->view == V4L2PIX_VIEW_SECOND &&
      v4l2pix_format_traits (builder->conversion->in.format)->is_stereo &&
      !keeps_both_views (builder)];
}

static gboolean
prepare_levels (V4l2PixPlanBuilder *builder, GError **error)
{
  const V4l2PixRange *range = &chosen_view (builder)->range;
  const gint shift = (gint) range->depth - V4L2PIX_WORD_BITS;
  const V4l2PixMeterInput input = {builder->conversion->in.format->model,
      range->depth, (gint) ldexp (range->zero, shift),
      (gint) ldexp (range->zero + range->span, shift)};

  builder->meter =
      v4l2pix_meter_new (builder->treatment, builder->tuning, &input, error);
  if (builder->meter && v4l2pix_meter_changes_samples (builder->meter))
    builder->level_control = v4l2pix_level_control_new (range->depth);
  return builder->meter != NULL;
}

static V4l2PixChannel
correct_grey (V4l2PixPlanBuilder *builder, const V4l2PixChannel *channel)
{
  V4l2PixChannel words;

  if (!builder->level_control)
    return *channel;
  words = v4l2pix_channel_unpack (builder->graph, channel);
  return v4l2pix_level_control_correct (
      builder->level_control, builder->graph, &words, 1, 0, 1);
}

static void
plan_false_color (V4l2PixPlanBuilder *builder)
{
  const V4l2PixChannel *view = chosen_view (builder);
  const V4l2PixChannel words =
      builder->level_control || builder->treatment->is_depth
      ? v4l2pix_channel_unpack (builder->graph, view)
      : *view;
  const V4l2PixChannel grey = correct_grey (builder, &words);

  v4l2pix_channel_false_color (builder->graph, builder->settings, &grey,
      builder->treatment->is_depth ? &words : NULL, builder->in);
  v4l2pix_plan_colors (builder);
}

static void
plan_from_grey (V4l2PixPlanBuilder *builder)
{
  const gboolean keeps_both = keeps_both_views (builder);
  const V4l2PixChannel *view = chosen_view (builder);
  V4l2PixChannel second = builder->packed[V4L2PIX_SECOND_VIEW];

  builder->in[0] = correct_grey (builder, view);
  builder->in[V4L2PIX_SECOND_VIEW] = builder->in[2];
  if (builder->to.model != V4L2PIX_MODEL_GREY) {
    v4l2pix_plan_colors (builder);
    return;
  }

  /* The levels apply to a second view of the same depth, but not to INZI's,
   * which is a depth map beside an infrared picture. */
  if (keeps_both && second.range.depth == view->range.depth)
    second = correct_grey (builder, &second);
  builder->out[0] = v4l2pix_plan_single_channel (
      builder, &builder->in[0], &builder->ranges[0]);
  if (v4l2pix_format_traits (builder->conversion->out.format)->is_stereo)
    builder->out[V4L2PIX_SECOND_VIEW] = v4l2pix_plan_single_channel (builder,
        keeps_both ? &second : &builder->in[0],
        &builder->ranges[V4L2PIX_SECOND_VIEW]);
}

static gboolean
keeps_bayer (const V4l2PixPlanBuilder *builder)
{
  V4l2PixBayerPattern out;

  if (builder->to.model != V4L2PIX_MODEL_BAYER || builder->changes_gamut)
    return FALSE;
  out = v4l2pix_bayer_pattern_of (&builder->graph->out, 0, 0);
  return memcmp (out.color, builder->bayer.pattern.color, sizeof (out.color)) ==
      0;
}

static void
plan_from_bayer (V4l2PixPlanBuilder *builder)
{
  const V4l2PixBayerPattern pattern =
      v4l2pix_bayer_pattern_of (&builder->graph->in,
          builder->conversion->crop_x, v4l2pix_plan_crop_row (builder));
  V4l2PixChannel columns[2];

  if (!v4l2pix_plan_fused_columns (builder, columns))
    v4l2pix_bayer_unpack_columns (builder->graph, &builder->packed[0], columns);
  v4l2pix_bayer_init (&builder->bayer, builder->graph, &builder->packed[0],
      columns, &pattern, builder->level_control);
  builder->keeps_mosaic = keeps_bayer (builder);
  if (builder->keeps_mosaic) {
    if (builder->level_control)
      builder->in[0] = v4l2pix_bayer_join (&builder->bayer, builder->graph);
    builder->out[0] = v4l2pix_plan_single_channel (
        builder, &builder->in[0], &builder->ranges[0]);
  } else {
    if (builder->settings->demosaic == V4L2PIX_DEMOSAIC_HALF)
      v4l2pix_bayer_halve (&builder->bayer, builder->graph, &builder->x,
          &builder->y, builder->in);
    else if (!v4l2pix_plan_fused_demosaic (builder))
      v4l2pix_bayer_demosaic (&builder->bayer, builder->graph,
          builder->settings->demosaic, builder->in);
    v4l2pix_plan_colors (builder);
  }
}

gboolean
v4l2pix_plan_channels (V4l2PixPlanBuilder *builder, GError **error)
{
  const V4l2PixTraits *traits =
      v4l2pix_format_traits (builder->conversion->out.format);
  const gboolean fills_views =
      traits->is_stereo && builder->from.model != V4L2PIX_MODEL_GREY;

  for (guint c = 0; c < V4L2PIX_MAX_COMPONENTS; c++)
    builder->ranges[c] = v4l2pix_plan_component_range (&builder->to, c,
        traits->depth[c] ? traits->depth[c] : traits->max_depth);
  /* The luma of both views is worked out once, for the deeper. */
  if (fills_views)
    builder->ranges[0] = builder->ranges[V4L2PIX_SECOND_VIEW];

  if (!prepare_levels (builder, error))
    return FALSE;
  if (builder->settings->false_color != V4L2PIX_FALSE_COLOR_NONE)
    plan_false_color (builder);
  else if (builder->from.model == V4L2PIX_MODEL_GREY)
    plan_from_grey (builder);
  else if (builder->from.model == V4L2PIX_MODEL_BAYER)
    plan_from_bayer (builder);
  else
    v4l2pix_plan_colors (builder);

  if (builder->to.model == V4L2PIX_MODEL_BAYER && !builder->keeps_mosaic) {
    const V4l2PixBayerPattern pattern =
        v4l2pix_bayer_pattern_of (&builder->graph->out, 0, 0);

    builder->out[0] =
        v4l2pix_bayer_pattern_sample (&pattern, builder->graph, builder->out);
  }
  if (fills_views)
    builder->out[V4L2PIX_SECOND_VIEW] = builder->out[0];
  if (fills_views && traits->depth[0] < traits->max_depth) {
    const V4l2PixChannel words =
        v4l2pix_channel_unpack (builder->graph, &builder->out[0]);

    builder->ranges[0] =
        v4l2pix_plan_component_range (&builder->to, 0, traits->depth[0]);
    builder->out[0] = v4l2pix_channel_requantize (
        builder->graph, &words, &builder->ranges[0]);
  }
  builder->out[V4L2PIX_ALPHA] = v4l2pix_channel_requantize (builder->graph,
      &builder->in[V4L2PIX_ALPHA], &builder->ranges[V4L2PIX_ALPHA]);

  /* Words hold 16 bits; a deeper sample reaches white by repeating them. */
  if (traits->max_depth > V4L2PIX_WORD_BITS && !builder->to.color.limited_range)
    builder->out[0].repeats_bits = TRUE;
  return TRUE;
}

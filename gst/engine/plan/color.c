/* Plans the way from the input's colours to the output's.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

/* The first way that is exact enough is taken: a matrix; curves on words; a table
 * for each colour; floats that end in a curve on words; and floats alone. */

#include "engine/plan/color.h"

#include <math.h>

#include "engine/plan/color-ways.h"
#include "engine/stages/arithmetic.h"
#include "format/transfer.h"

gdouble
v4l2pix_plan_change_curve (gdouble coded, gconstpointer data)
{
  const V4l2PixPlanBuilder *builder = data;
  V4l2PixTransfer to = builder->to.color.transfer;
  gdouble light = v4l2pix_transfer_decode (
      builder->from.color.transfer, CLAMP (coded, 0, 1));

  if (v4l2pix_plan_maps_tones (builder)) {
    const V4l2PixToneCurve tones = v4l2pix_plan_tone_curve (builder);

    light = v4l2pix_tone_map_grey (&tones, light);
  }
  return v4l2pix_transfer_encode (to, MIN (light, v4l2pix_transfer_peak (to)));
}

V4l2PixChannel
v4l2pix_plan_single_channel (V4l2PixPlanBuilder *builder,
    const V4l2PixChannel *channel, const V4l2PixRange *range)
{
  if (!builder->changes_curve)
    return v4l2pix_channel_requantize (builder->graph, channel, range);
  builder->uses_linear_light = TRUE;
  return v4l2pix_channel_look_up (builder->graph, "curve table", channel,
      v4l2pix_plan_change_curve, builder, range);
}

/* For grey and RGB, when only the curve changes. */
static gboolean
plan_tables (V4l2PixPlanBuilder *builder)
{
  const V4l2PixRange words = v4l2pix_range_full (V4L2PIX_WORD_BITS);
  const V4l2PixMatrix before = v4l2pix_color_to_rgb (&builder->from);
  const V4l2PixChannel *in = builder->in;
  V4l2PixChannel bent[3] = {in[0], in[1], in[2]};

  if (v4l2pix_plan_mixes_light (builder) ||
      builder->from.model == V4L2PIX_MODEL_YUV ||
      v4l2pix_color_is_extended (&builder->to))
    return FALSE;
  for (guint c = 0; c < 3 && in[c].link.stage; c++) {
    const V4l2PixRange *range = v4l2pix_color_has_luma (&builder->from) ||
            v4l2pix_color_has_luma (&builder->to)
        ? &words
        : &builder->ranges[c];

    if (c > 0 && in[c].range.depth == in[0].range.depth &&
        range->depth == bent[0].range.depth)
      bent[c] = v4l2pix_channel_treat_like (builder->graph, &in[c], &bent[0]);
    else
      bent[c] = v4l2pix_plan_single_channel (builder, &in[c], range);
  }
  v4l2pix_plan_matrix (builder, bent, &before);
  return TRUE;
}

static gdouble
wrap_hue (gdouble turns, gconstpointer range)
{
  gdouble half_code =
      v4l2pix_range_half_code (range) / ((const V4l2PixRange *) range)->span;

  return fmod (turns + half_code, 1) - half_code;
}

static void
plan_hue_scale (V4l2PixPlanBuilder *builder)
{
  for (guint c = 0; c < 3; c++)
    builder->out[c] = builder->in[c];
  if (builder->from.color.encoding != builder->to.color.encoding)
    builder->out[0] = v4l2pix_channel_look_up (builder->graph, "hue scale",
        &builder->in[0], wrap_hue, &builder->ranges[0], &builder->ranges[0]);
}

static void
set_stated_matrix (const V4l2PixPlanBuilder *builder)
{
  V4l2PixMatrix matrix = v4l2pix_identity;

  if (v4l2pix_settings_have_color_matrix (builder->settings))
    memcpy (matrix.at, builder->settings->color_matrix, sizeof (matrix.at));
  v4l2pix_matrix_control_set (&builder->matrix_control, &matrix);
}

void
v4l2pix_plan_colors (V4l2PixPlanBuilder *builder)
{
  const V4l2PixColorDescription *from = &builder->from, *to = &builder->to;
  const gboolean in_constant = v4l2pix_color_is_constant_luminance (from),
                 out_constant = v4l2pix_color_is_constant_luminance (to);
  const gboolean in_hsv = from->model == V4L2PIX_MODEL_HSV,
                 out_hsv = to->model == V4L2PIX_MODEL_HSV;
  const gboolean light = builder->changes_curve ||
      v4l2pix_plan_mixes_light (builder) ||
      (in_constant != out_constant && from->model != V4L2PIX_MODEL_GREY);
  const gboolean same_alpha = light
      ? !from->color.premultiplied && !to->color.premultiplied
      : from->color.premultiplied == to->color.premultiplied;
  const gboolean ordinary = same_alpha && !in_hsv && !out_hsv &&
      !(light && (in_constant || out_constant));

  builder->uses_linear_light = light;
  builder->is_matrix_only = ordinary && !light;
  if (builder->is_matrix_only) {
    const V4l2PixMatrix before = v4l2pix_color_to_rgb (from);

    v4l2pix_plan_matrix (builder, builder->in, &before);
  } else if (in_hsv && out_hsv && same_alpha && !light) {
    plan_hue_scale (builder);
  } else if (!ordinary ||
      !(v4l2pix_plan_words (builder) || plan_tables (builder) ||
          v4l2pix_plan_floats_then_words (builder))) {
    v4l2pix_plan_floats (builder);
  }
  if (builder->matrix_control.stage)
    set_stated_matrix (builder);
}

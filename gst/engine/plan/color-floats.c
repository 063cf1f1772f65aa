/* Plans any change of colour, in floats.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "engine/plan/color-ways.h"

#include "engine/stages/float-color.h"
#include "format/transfer.h"

/* Constant luminance swaps green for luma in linear light, and takes its
 * differences from R', Y' and B'. */
static const V4l2PixMatrix differences = {{{0, 1, 0}, {0, -1, 1}, {1, -1, 0}}};

static V4l2PixMatrix
green_to_luma (const V4l2PixColorDescription *description)
{
  V4l2PixMatrix matrix = v4l2pix_identity;

  for (guint i = 0; i < 3; i++)
    matrix.at[1][i] = v4l2pix_color_from_rgb (description).at[0][i];
  return matrix;
}

static void
add_matrix (
    V4l2PixFloatColor *float_color, V4l2PixMatrix matrix, gboolean invert)
{
  if (invert)
    matrix = v4l2pix_matrix_invert (&matrix);
  v4l2pix_float_color_add_matrix (float_color, &matrix);
}

static void
add_way_in (V4l2PixFloatColor *float_color, const V4l2PixColorDescription *from,
    gboolean unpremultiply, gboolean to_light)
{
  gboolean constant = to_light && v4l2pix_color_is_constant_luminance (from);

  if (from->model == V4L2PIX_MODEL_HSV)
    v4l2pix_float_color_add_from_hsv (float_color);
  if (unpremultiply)
    v4l2pix_float_color_add_premultiply (float_color, TRUE);
  if (constant)
    v4l2pix_float_color_add_constant_luminance (float_color, FALSE);
  if (v4l2pix_color_has_luma (from))
    add_matrix (float_color,
        constant ? differences : v4l2pix_color_from_rgb (from), TRUE);
  if (to_light)
    v4l2pix_float_color_add_curve (float_color, from->color.transfer, FALSE,
        v4l2pix_color_is_extended (from));
  if (constant) {
    add_matrix (float_color, green_to_luma (from), TRUE);
    v4l2pix_float_color_add_clip (
        float_color, v4l2pix_transfer_peak (from->color.transfer));
  }
}

static void
add_way_out (V4l2PixFloatColor *float_color, const V4l2PixColorDescription *to,
    gboolean premultiply, gboolean from_light)
{
  gboolean constant = from_light && v4l2pix_color_is_constant_luminance (to);

  if (constant)
    add_matrix (float_color, green_to_luma (to), FALSE);
  if (from_light)
    v4l2pix_float_color_add_curve (
        float_color, to->color.transfer, TRUE, v4l2pix_color_is_extended (to));
  if (v4l2pix_color_has_luma (to))
    add_matrix (float_color,
        constant ? differences : v4l2pix_color_from_rgb (to), FALSE);
  if (constant)
    v4l2pix_float_color_add_constant_luminance (float_color, TRUE);
  if (premultiply)
    v4l2pix_float_color_add_premultiply (float_color, FALSE);
}

static void
add_change_of_light (
    V4l2PixFloatColor *float_color, const V4l2PixPlanBuilder *builder)
{
  const V4l2PixToneCurve tones = v4l2pix_plan_tone_curve (builder);
  const gboolean maps_tones = v4l2pix_plan_maps_tones (builder);

  if (maps_tones && tones.from_hlg)
    v4l2pix_float_color_add_gain_by_luminance (
        float_color, v4l2pix_tone_gain_from_hlg, &tones);
  if (builder->treatment->has_matrix)
    v4l2pix_float_color_add_changing_matrix (float_color);
  else if (builder->changes_gamut)
    add_matrix (float_color, v4l2pix_plan_gamut (builder), FALSE);
  if (maps_tones)
    v4l2pix_float_color_add_gain_by_brightest (
        float_color, v4l2pix_tone_gain, &tones);
  if (maps_tones && tones.to_hlg) {
    v4l2pix_float_color_add_clip (float_color, 1);
    v4l2pix_float_color_add_gain_by_luminance (
        float_color, v4l2pix_tone_gain_to_hlg, &tones);
  }
}

/* Luma is mixed from real colours, and V4L2 clips SMPTE 2084's highlights even
 * where xvYCC could code them. Elsewhere the output's curve clips. */
static gboolean
needs_clipped_light (const V4l2PixPlanBuilder *builder)
{
  return v4l2pix_color_is_constant_luminance (&builder->to) ||
      (v4l2pix_color_is_extended (&builder->to) &&
          builder->from.color.transfer == V4L2PIX_TRANSFER_SMPTE2084);
}

static void
add_stage (V4l2PixPlanBuilder *builder, V4l2PixFloatColor *float_color,
    const V4l2PixRange ranges[3], V4l2PixChannel out[3])
{
  const gchar *step = "colour (float)";
  V4l2PixChannel in[4];

  if (builder->uses_linear_light)
    step = v4l2pix_plan_maps_tones (builder) ? "tone map (float)"
                                             : "linear light (float)";
  for (guint c = 0; c < 4; c++)
    in[c] = v4l2pix_plan_resample (builder, &builder->in[c], FALSE);
  v4l2pix_float_color_finish (
      float_color, builder->graph, step, in, ranges, out);
  if (builder->treatment->has_matrix)
    builder->matrix_control = (V4l2PixMatrixControl){out->link.stage,
        v4l2pix_float_color_set_matrix, v4l2pix_plan_gamut (builder)};
}

gboolean
v4l2pix_plan_floats_then_words (V4l2PixPlanBuilder *builder)
{
  const V4l2PixRange range = v4l2pix_range_full (V4L2PIX_PIECES_DEPTH);
  const V4l2PixMatrix to_rgb = v4l2pix_color_to_rgb (&builder->from);
  V4l2PixFloatColor *float_color;
  V4l2PixPieces encoding;
  V4l2PixChannel light[3];

  if (!builder->in[0].link.stage ||
      v4l2pix_color_is_extended (&builder->from) ||
      !v4l2pix_plan_fit_encoding (builder, &encoding))
    return FALSE;
  float_color = v4l2pix_float_color_new ();
  v4l2pix_float_color_add_quick_decoding (
      float_color, &to_rgb, builder->from.color.transfer);
  add_change_of_light (float_color, builder);
  add_stage (
      builder, float_color, (V4l2PixRange[]){range, range, range}, light);
  v4l2pix_plan_encoding (builder, light, &encoding);
  return TRUE;
}

void
v4l2pix_plan_floats (V4l2PixPlanBuilder *builder)
{
  const V4l2PixColorDescription *from = &builder->from, *to = &builder->to;
  const gboolean light = builder->uses_linear_light;
  const gboolean straighten =
      light || from->color.premultiplied != to->color.premultiplied;
  V4l2PixFloatColor *float_color = v4l2pix_float_color_new ();
  V4l2PixChannel out[3];

  add_way_in (
      float_color, from, straighten && from->color.premultiplied, light);
  add_change_of_light (float_color, builder);
  if (light && needs_clipped_light (builder))
    v4l2pix_float_color_add_clip (
        float_color, v4l2pix_transfer_peak (to->color.transfer));
  add_way_out (float_color, to, straighten && to->color.premultiplied, light);
  if (to->model == V4L2PIX_MODEL_HSV)
    v4l2pix_float_color_add_to_hsv (float_color, &builder->ranges[0]);
  add_stage (builder, float_color, builder->ranges, out);
  for (guint c = 0; c < 3; c++) {
    builder->out[c] = v4l2pix_plan_resample (builder, &out[c], c > 0);
    builder->out[c].range = builder->ranges[c];
  }
}

/* Plans the way from the input's colours to the output's.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

/* There are four ways, and the first that is exact enough is taken: a matrix;
 * a table for each colour; linear light in words; and floats. */

#include "engine/plan/color.h"

#include <math.h>

#include "engine/stages/arithmetic.h"
#include "engine/stages/float-color.h"
#include "engine/stages/resample.h"
#include "format/transfer.h"

static gboolean
has_luma (const V4l2PixColorDescription *description)
{
  return description->model == V4L2PIX_MODEL_YUV ||
      description->model == V4L2PIX_MODEL_GREY;
}

static gboolean
is_constant_luminance (const V4l2PixColorDescription *description)
{
  return has_luma (description) &&
      description->color.encoding == V4L2PIX_ENCODING_BT2020_CONSTANT;
}

/* SMPTE 2084 is absolute: it has nothing below black or above its peak. */
static gboolean
is_extended (const V4l2PixColorDescription *description)
{
  return description->model == V4L2PIX_MODEL_YUV &&
      description->color.transfer != V4L2PIX_TRANSFER_SMPTE2084 &&
      (description->color.encoding == V4L2PIX_ENCODING_XV601 ||
          description->color.encoding == V4L2PIX_ENCODING_XV709);
}

static V4l2PixMatrix
from_rgb (const V4l2PixColorDescription *description)
{
  return has_luma (description)
      ? v4l2pix_matrix_of_encoding (description->color.encoding)
      : v4l2pix_identity;
}

static V4l2PixMatrix
to_rgb (const V4l2PixColorDescription *description)
{
  const V4l2PixMatrix forward = from_rgb (description);

  return v4l2pix_matrix_invert (&forward);
}

static V4l2PixChannel
resample (V4l2PixPlanBuilder *builder, const V4l2PixChannel *channel,
    gboolean to_chroma)
{
  V4l2PixChannel rows = v4l2pix_resample_rows (builder->graph, channel,
      to_chroma ? &builder->to.chroma_y : &builder->y, builder->filter_y);

  return v4l2pix_resample_columns (builder->graph, &rows,
      to_chroma ? &builder->to.chroma_x : &builder->x, builder->filter_x);
}

/* The channel that @weights pass on unchanged, or -1. Clears the weights that
 * are only rounding errors. */
static gint
find_unchanged_input (gdouble weights[3], const V4l2PixChannel in[3])
{
  gint unchanged = -1, count = 0;

  for (gint i = 0; i < 3; i++) {
    if (fabs (weights[i]) < 1e-9 || (!in[i].link.stage && in[i].value == 0))
      weights[i] = 0;
    if (weights[i] != 0) {
      unchanged = i;
      count++;
    }
  }
  return count == 1 && fabs (weights[unchanged] - 1) < 1e-9 ? unchanged : -1;
}

/* Each output resamples its inputs to its own grid first. Chroma is
 * therefore computed from averaged colours, and clipped only once. */
static void
apply_matrix (V4l2PixPlanBuilder *builder, const gchar *step,
    const V4l2PixChannel in[3], V4l2PixMatrix matrix, gboolean to_output,
    const V4l2PixRange ranges[3], V4l2PixChannel out[3])
{
  const guint shift =
      has_luma (&builder->to) ? V4L2PIX_TO_YUV_SHIFT : V4L2PIX_TO_RGB_SHIFT;
  const gboolean subsampled =
      to_output && builder->to.chroma_x.step * builder->to.chroma_y.step > 1;
  V4l2PixChannel words[3], placed[2][3];

  for (guint i = 0; i < 3; i++) {
    words[i] = v4l2pix_channel_unpack (builder->graph, &in[i]);
    placed[FALSE][i] = resample (builder, &words[i], FALSE);
    placed[TRUE][i] =
        subsampled ? resample (builder, &words[i], TRUE) : placed[FALSE][i];
  }
  for (guint c = 0; c < 3; c++) {
    const V4l2PixChannel *inputs = placed[c > 0];
    gint unchanged = find_unchanged_input (matrix.at[c], in);

    if (unchanged < 0) {
      out[c] = v4l2pix_channels_mix (
          builder->graph, step, inputs, matrix.at[c], &ranges[c], shift);
    } else {
      /* What needs no resampling may not need unpacking either. */
      V4l2PixChannel channel =
          inputs[unchanged].link.stage == words[unchanged].link.stage
          ? in[unchanged]
          : inputs[unchanged];

      channel.x = inputs[unchanged].x;
      channel.y = inputs[unchanged].y;
      out[c] =
          v4l2pix_channel_requantize (builder->graph, &channel, &ranges[c]);
    }
  }
}

static void
finish_with_matrix (V4l2PixPlanBuilder *builder, const V4l2PixChannel in[3],
    const V4l2PixMatrix *before)
{
  const V4l2PixMatrix after = from_rgb (&builder->to);

  apply_matrix (builder, "matrix", in, v4l2pix_matrix_chain (before, &after),
      TRUE, builder->ranges, builder->out);
}

static gdouble
change_curve (gdouble coded, gconstpointer data)
{
  const V4l2PixPlanBuilder *builder = data;
  V4l2PixTransfer to = builder->to.color.transfer;
  gdouble light = v4l2pix_transfer_decode (
      builder->from.color.transfer, CLAMP (coded, 0, 1));

  return v4l2pix_transfer_encode (to, MIN (light, v4l2pix_transfer_peak (to)));
}

V4l2PixChannel
v4l2pix_plan_single_channel (V4l2PixPlanBuilder *builder,
    const V4l2PixChannel *channel, const V4l2PixRange *range)
{
  if (!builder->changes_curve)
    return v4l2pix_channel_requantize (builder->graph, channel, range);
  builder->uses_linear_light = TRUE;
  return v4l2pix_channel_look_up (
      builder->graph, "curve table", channel, change_curve, builder, range);
}

/* For grey and RGB, when only the curve changes. */
static void
plan_tables (V4l2PixPlanBuilder *builder)
{
  const V4l2PixRange words = v4l2pix_range_full (V4L2PIX_WORD_BITS);
  const V4l2PixMatrix before = to_rgb (&builder->from);
  const V4l2PixChannel *in = builder->in;
  V4l2PixChannel bent[3] = {in[0], in[1], in[2]};

  for (guint c = 0; c < 3 && in[c].link.stage; c++) {
    const V4l2PixRange *range =
        has_luma (&builder->from) || has_luma (&builder->to)
        ? &words
        : &builder->ranges[c];

    if (c > 0 && in[c].range.depth == in[0].range.depth &&
        range->depth == bent[0].range.depth)
      bent[c] = v4l2pix_channel_treat_like (builder->graph, &in[c], &bent[0]);
    else
      bent[c] = v4l2pix_plan_single_channel (builder, &in[c], range);
  }
  finish_with_matrix (builder, bent, &before);
}

static gdouble
decode (gdouble coded, gconstpointer color)
{
  return v4l2pix_transfer_decode (
      ((const V4l2PixColor *) color)->transfer, coded);
}

static gdouble
encode (gdouble light, gconstpointer color)
{
  return v4l2pix_transfer_encode (
      ((const V4l2PixColor *) color)->transfer, light);
}

static void
apply_transfer (V4l2PixPlanBuilder *builder, V4l2PixChannel rgb[3],
    V4l2PixValueFunc func, const V4l2PixColor *color)
{
  const V4l2PixChannel first = v4l2pix_channel_unpack (builder->graph, &rgb[0]);

  rgb[0] = v4l2pix_channel_apply_transfer (builder->graph,
      func == decode ? "to linear light" : "from linear light", &first, func,
      color);
  for (guint c = 1; c < 3; c++)
    rgb[c] = v4l2pix_channel_treat_like (builder->graph, &rgb[c], &rgb[0]);
}

static V4l2PixMatrix
gamut_of (const V4l2PixPlanBuilder *builder)
{
  return builder->changes_gamut
      ? v4l2pix_matrix_of_gamut (
            builder->from.color.primaries, builder->to.color.primaries)
      : v4l2pix_identity;
}

static gboolean
words_will_do (const V4l2PixPlanBuilder *builder)
{
  return builder->ranges[0].depth <= 8 && !is_extended (&builder->from) &&
      !is_extended (&builder->to) &&
      v4l2pix_transfer_has_toe (builder->from.color.transfer) &&
      v4l2pix_transfer_has_toe (builder->to.color.transfer);
}

static void
plan_word_light (V4l2PixPlanBuilder *builder)
{
  const V4l2PixRange full = v4l2pix_range_full (V4L2PIX_WORD_BITS),
                     ranges[3] = {full, full, full};
  V4l2PixChannel in[3], out[3];

  apply_matrix (builder, "matrix to RGB", builder->in, to_rgb (&builder->from),
      FALSE, ranges, in);
  apply_transfer (builder, in, decode, &builder->from.color);
  apply_matrix (builder, "gamut", in, gamut_of (builder), FALSE, ranges, out);
  apply_transfer (builder, out, encode, &builder->to.color);
  finish_with_matrix (builder, out, &v4l2pix_identity);
}

/* Constant luminance swaps green for luma in linear light, and takes its
 * differences from R', Y' and B'. */
static const V4l2PixMatrix differences = {{{0, 1, 0}, {0, -1, 1}, {1, -1, 0}}};

static V4l2PixMatrix
green_to_luma (const V4l2PixColorDescription *description)
{
  V4l2PixMatrix matrix = v4l2pix_identity;

  for (guint i = 0; i < 3; i++)
    matrix.at[1][i] = from_rgb (description).at[0][i];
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
  gboolean constant = to_light && is_constant_luminance (from);

  if (from->model == V4L2PIX_MODEL_HSV)
    v4l2pix_float_color_add_from_hsv (float_color);
  if (unpremultiply)
    v4l2pix_float_color_add_premultiply (float_color, TRUE);
  if (constant)
    v4l2pix_float_color_add_constant_luminance (float_color, FALSE);
  if (has_luma (from))
    add_matrix (float_color, constant ? differences : from_rgb (from), TRUE);
  if (to_light)
    v4l2pix_float_color_add_curve (
        float_color, from->color.transfer, FALSE, is_extended (from));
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
  gboolean constant = from_light && is_constant_luminance (to);

  if (constant)
    add_matrix (float_color, green_to_luma (to), FALSE);
  if (from_light)
    v4l2pix_float_color_add_curve (
        float_color, to->color.transfer, TRUE, is_extended (to));
  if (has_luma (to))
    add_matrix (float_color, constant ? differences : from_rgb (to), FALSE);
  if (constant)
    v4l2pix_float_color_add_constant_luminance (float_color, TRUE);
  if (premultiply)
    v4l2pix_float_color_add_premultiply (float_color, FALSE);
}

static void
plan_floats (V4l2PixPlanBuilder *builder)
{
  const V4l2PixColorDescription *from = &builder->from, *to = &builder->to;
  const gboolean light = builder->uses_linear_light;
  const gboolean straighten =
      light || from->color.premultiplied != to->color.premultiplied;
  V4l2PixFloatColor *float_color = v4l2pix_float_color_new ();
  V4l2PixChannel in[4], out[3];

  add_way_in (
      float_color, from, straighten && from->color.premultiplied, light);
  if (builder->changes_gamut)
    add_matrix (float_color, gamut_of (builder), FALSE);
  /* Clip the light where it must be in range: luma is mixed from real
   * colours, and V4L2 clips SMPTE 2084's highlights even where xvYCC could
   * code them. */
  if (light &&
      (is_constant_luminance (to) ||
          from->color.transfer == V4L2PIX_TRANSFER_SMPTE2084))
    v4l2pix_float_color_add_clip (
        float_color, v4l2pix_transfer_peak (to->color.transfer));
  add_way_out (float_color, to, straighten && to->color.premultiplied, light);
  if (to->model == V4L2PIX_MODEL_HSV)
    v4l2pix_float_color_add_to_hsv (float_color, &builder->ranges[0]);

  for (guint c = 0; c < 4; c++)
    in[c] = resample (builder, &builder->in[c], FALSE);
  v4l2pix_float_color_finish (float_color, builder->graph,
      light ? "linear light (float)" : "colour (float)", in, builder->ranges,
      out);
  for (guint c = 0; c < 3; c++) {
    builder->out[c] = resample (builder, &out[c], c > 0);
    builder->out[c].range = builder->ranges[c];
  }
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

void
v4l2pix_plan_colors (V4l2PixPlanBuilder *builder)
{
  const V4l2PixColorDescription *from = &builder->from, *to = &builder->to;
  const gboolean in_constant = is_constant_luminance (from),
                 out_constant = is_constant_luminance (to);
  const gboolean in_hsv = from->model == V4L2PIX_MODEL_HSV,
                 out_hsv = to->model == V4L2PIX_MODEL_HSV;
  const gboolean light = builder->changes_curve || builder->changes_gamut ||
      (in_constant != out_constant && from->model != V4L2PIX_MODEL_GREY);
  const gboolean same_alpha = light
      ? !from->color.premultiplied && !to->color.premultiplied
      : from->color.premultiplied == to->color.premultiplied;
  const gboolean ordinary = same_alpha && !in_hsv && !out_hsv &&
      !(light && (in_constant || out_constant));

  builder->uses_linear_light = light;
  builder->is_matrix_only = ordinary && !light;
  if (builder->is_matrix_only) {
    const V4l2PixMatrix before = to_rgb (from);

    finish_with_matrix (builder, builder->in, &before);
  } else if (in_hsv && out_hsv && same_alpha && !light) {
    plan_hue_scale (builder);
  } else if (ordinary && !builder->changes_gamut &&
      from->model != V4L2PIX_MODEL_YUV && !is_extended (to)) {
    plan_tables (builder);
  } else if (ordinary && words_will_do (builder)) {
    plan_word_light (builder);
  } else {
    plan_floats (builder);
  }
}

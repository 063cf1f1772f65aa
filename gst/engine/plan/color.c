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
has_luma (const V4l2PixMeaning *meaning)
{
  return meaning->model == V4L2PIX_MODEL_YUV ||
      meaning->model == V4L2PIX_MODEL_GREY;
}

static gboolean
is_constant_luminance (const V4l2PixMeaning *meaning)
{
  return has_luma (meaning) &&
      meaning->color.encoding == V4L2PIX_ENCODING_BT2020_CONSTANT;
}

/* SMPTE 2084 is absolute: it has nothing below black or above its peak. */
static gboolean
is_extended (const V4l2PixMeaning *meaning)
{
  return meaning->model == V4L2PIX_MODEL_YUV &&
      meaning->color.transfer != V4L2PIX_TRANSFER_SMPTE2084 &&
      (meaning->color.encoding == V4L2PIX_ENCODING_XV601 ||
          meaning->color.encoding == V4L2PIX_ENCODING_XV709);
}

static V4l2PixMatrix
from_rgb (const V4l2PixMeaning *meaning)
{
  return has_luma (meaning)
      ? v4l2pix_matrix_of_encoding (meaning->color.encoding)
      : v4l2pix_identity;
}

static V4l2PixMatrix
to_rgb (const V4l2PixMeaning *meaning)
{
  const V4l2PixMatrix forward = from_rgb (meaning);

  return v4l2pix_matrix_invert (&forward);
}

static V4l2PixChannel
resample (
    V4l2PixDraft *draft, const V4l2PixChannel *channel, gboolean to_chroma)
{
  V4l2PixChannel rows = v4l2pix_resample_rows (draft->graph, channel,
      to_chroma ? &draft->to.chroma_y : &draft->y, draft->filter_y);

  return v4l2pix_resample_columns (draft->graph, &rows,
      to_chroma ? &draft->to.chroma_x : &draft->x, draft->filter_x);
}

/* The channel that @weights pass on unchanged, or -1. Clears the weights that
 * are only rounding errors. */
static gint
find_lone_input (gdouble weights[3], const V4l2PixChannel in[3])
{
  gint lone = -1, count = 0;

  for (gint i = 0; i < 3; i++) {
    if (fabs (weights[i]) < 1e-9 || (!in[i].tap.stage && in[i].value == 0))
      weights[i] = 0;
    if (weights[i] != 0) {
      lone = i;
      count++;
    }
  }
  return count == 1 && fabs (weights[lone] - 1) < 1e-9 ? lone : -1;
}

/* Each output takes its inputs at its own samples' places, so chroma is
 * worked out from mean colours, and clipped only once. */
static void
apply_matrix (V4l2PixDraft *draft, const gchar *step,
    const V4l2PixChannel in[3], V4l2PixMatrix matrix, gboolean to_output,
    const V4l2PixRange ranges[3], V4l2PixChannel out[3])
{
  const guint shift =
      has_luma (&draft->to) ? V4L2PIX_TO_YUV_SHIFT : V4L2PIX_TO_RGB_SHIFT;
  const gboolean subsampled =
      to_output && draft->to.chroma_x.step * draft->to.chroma_y.step > 1;
  V4l2PixChannel words[3], placed[2][3];

  for (guint i = 0; i < 3; i++) {
    words[i] = v4l2pix_channel_unpack (draft->graph, &in[i]);
    placed[FALSE][i] = resample (draft, &words[i], FALSE);
    placed[TRUE][i] =
        subsampled ? resample (draft, &words[i], TRUE) : placed[FALSE][i];
  }
  for (guint c = 0; c < 3; c++) {
    const V4l2PixChannel *inputs = placed[c > 0];
    gint lone = find_lone_input (matrix.at[c], in);

    if (lone < 0) {
      out[c] = v4l2pix_channels_mix (
          draft->graph, step, inputs, matrix.at[c], &ranges[c], shift);
    } else {
      /* What needs no resampling may not need unpacking either. */
      V4l2PixChannel channel = inputs[lone].tap.stage == words[lone].tap.stage
          ? in[lone]
          : inputs[lone];

      channel.x = inputs[lone].x;
      channel.y = inputs[lone].y;
      out[c] = v4l2pix_channel_requantize (draft->graph, &channel, &ranges[c]);
    }
  }
}

static void
finish_with_matrix (V4l2PixDraft *draft, const V4l2PixChannel in[3],
    const V4l2PixMatrix *before)
{
  const V4l2PixMatrix after = from_rgb (&draft->to);

  apply_matrix (draft, "matrix", in, v4l2pix_matrix_chain (before, &after),
      TRUE, draft->ranges, draft->out);
}

static gdouble
change_curve (gdouble coded, gconstpointer data)
{
  const V4l2PixDraft *draft = data;
  V4l2PixTransfer to = draft->to.color.transfer;
  gdouble light =
      v4l2pix_curve_decode (draft->from.color.transfer, CLAMP (coded, 0, 1));

  return v4l2pix_curve_encode (to, MIN (light, v4l2pix_curve_peak (to)));
}

V4l2PixChannel
v4l2pix_plan_lone_colour (V4l2PixDraft *draft, const V4l2PixChannel *channel,
    const V4l2PixRange *range)
{
  if (!draft->changes_curve)
    return v4l2pix_channel_requantize (draft->graph, channel, range);
  draft->uses_linear_light = TRUE;
  return v4l2pix_channel_look_up (
      draft->graph, "curve table", channel, change_curve, draft, range);
}

/* For grey and RGB, when only the curve changes. */
static void
plan_tables (V4l2PixDraft *draft)
{
  const V4l2PixRange words = v4l2pix_range_full (V4L2PIX_WORD_BITS);
  const V4l2PixMatrix before = to_rgb (&draft->from);
  const V4l2PixChannel *in = draft->in;
  V4l2PixChannel bent[3] = {in[0], in[1], in[2]};

  for (guint c = 0; c < 3 && in[c].tap.stage; c++) {
    const V4l2PixRange *range = has_luma (&draft->from) || has_luma (&draft->to)
        ? &words
        : &draft->ranges[c];

    if (c > 0 && in[c].range.depth == in[0].range.depth &&
        range->depth == bent[0].range.depth)
      bent[c] = v4l2pix_channel_treat_like (draft->graph, &in[c], &bent[0]);
    else
      bent[c] = v4l2pix_plan_lone_colour (draft, &in[c], range);
  }
  finish_with_matrix (draft, bent, &before);
}

static gdouble
decode (gdouble coded, gconstpointer color)
{
  return v4l2pix_curve_decode (((const V4l2PixColor *) color)->transfer, coded);
}

static gdouble
encode (gdouble light, gconstpointer color)
{
  return v4l2pix_curve_encode (((const V4l2PixColor *) color)->transfer, light);
}

static void
bend_colours (V4l2PixDraft *draft, V4l2PixChannel rgb[3], V4l2PixValueFunc func,
    const V4l2PixColor *color)
{
  const V4l2PixChannel first = v4l2pix_channel_unpack (draft->graph, &rgb[0]);

  rgb[0] = v4l2pix_channel_bend (draft->graph,
      func == decode ? "to linear light" : "from linear light", &first, func,
      color);
  for (guint c = 1; c < 3; c++)
    rgb[c] = v4l2pix_channel_treat_like (draft->graph, &rgb[c], &rgb[0]);
}

static V4l2PixMatrix
gamut_of (const V4l2PixDraft *draft)
{
  return draft->changes_gamut
      ? v4l2pix_matrix_of_gamut (
            draft->from.color.primaries, draft->to.color.primaries)
      : v4l2pix_identity;
}

static gboolean
words_will_do (const V4l2PixDraft *draft)
{
  return draft->ranges[0].depth <= 8 && !is_extended (&draft->from) &&
      !is_extended (&draft->to) &&
      v4l2pix_curve_has_toe (draft->from.color.transfer) &&
      v4l2pix_curve_has_toe (draft->to.color.transfer);
}

static void
plan_word_light (V4l2PixDraft *draft)
{
  const V4l2PixRange full = v4l2pix_range_full (V4L2PIX_WORD_BITS),
                     ranges[3] = {full, full, full};
  V4l2PixChannel in[3], out[3];

  apply_matrix (draft, "matrix to RGB", draft->in, to_rgb (&draft->from), FALSE,
      ranges, in);
  bend_colours (draft, in, decode, &draft->from.color);
  apply_matrix (draft, "gamut", in, gamut_of (draft), FALSE, ranges, out);
  bend_colours (draft, out, encode, &draft->to.color);
  finish_with_matrix (draft, out, &v4l2pix_identity);
}

/* Constant luminance swaps green for luma in linear light, and takes its
 * differences from R', Y' and B'. */
static const V4l2PixMatrix differences = {{{0, 1, 0}, {0, -1, 1}, {1, -1, 0}}};

static V4l2PixMatrix
green_to_luma (const V4l2PixMeaning *meaning)
{
  V4l2PixMatrix matrix = v4l2pix_identity;

  for (guint i = 0; i < 3; i++)
    matrix.at[1][i] = from_rgb (meaning).at[0][i];
  return matrix;
}

static void
add_matrix (V4l2PixStrips *strips, V4l2PixMatrix matrix, gboolean invert)
{
  if (invert)
    matrix = v4l2pix_matrix_invert (&matrix);
  v4l2pix_strips_add_matrix (strips, &matrix);
}

static void
add_way_in (V4l2PixStrips *strips, const V4l2PixMeaning *from,
    gboolean unpremultiply, gboolean to_light)
{
  gboolean constant = to_light && is_constant_luminance (from);

  if (from->model == V4L2PIX_MODEL_HSV)
    v4l2pix_strips_add_from_hsv (strips);
  if (unpremultiply)
    v4l2pix_strips_add_premultiply (strips, TRUE);
  if (constant)
    v4l2pix_strips_add_stretch (strips, FALSE);
  if (has_luma (from))
    add_matrix (strips, constant ? differences : from_rgb (from), TRUE);
  if (to_light)
    v4l2pix_strips_add_curve (
        strips, from->color.transfer, FALSE, is_extended (from));
  if (constant) {
    add_matrix (strips, green_to_luma (from), TRUE);
    v4l2pix_strips_add_clip (strips, v4l2pix_curve_peak (from->color.transfer));
  }
}

static void
add_way_out (V4l2PixStrips *strips, const V4l2PixMeaning *to,
    gboolean premultiply, gboolean from_light)
{
  gboolean constant = from_light && is_constant_luminance (to);

  if (constant)
    add_matrix (strips, green_to_luma (to), FALSE);
  if (from_light)
    v4l2pix_strips_add_curve (
        strips, to->color.transfer, TRUE, is_extended (to));
  if (has_luma (to))
    add_matrix (strips, constant ? differences : from_rgb (to), FALSE);
  if (constant)
    v4l2pix_strips_add_stretch (strips, TRUE);
  if (premultiply)
    v4l2pix_strips_add_premultiply (strips, FALSE);
}

static void
plan_floats (V4l2PixDraft *draft)
{
  const V4l2PixMeaning *from = &draft->from, *to = &draft->to;
  const gboolean light = draft->uses_linear_light;
  const gboolean straighten =
      light || from->color.premultiplied != to->color.premultiplied;
  V4l2PixStrips *strips = v4l2pix_strips_new ();
  V4l2PixChannel in[4], out[3];

  add_way_in (strips, from, straighten && from->color.premultiplied, light);
  if (draft->changes_gamut)
    add_matrix (strips, gamut_of (draft), FALSE);
  /* Luma is mixed from colours that exist, and V4L2 clips SMPTE 2084's
   * highlights even where xvYCC has codes for some. */
  if (light &&
      (is_constant_luminance (to) ||
          from->color.transfer == V4L2PIX_TRANSFER_SMPTE2084))
    v4l2pix_strips_add_clip (strips, v4l2pix_curve_peak (to->color.transfer));
  add_way_out (strips, to, straighten && to->color.premultiplied, light);
  if (to->model == V4L2PIX_MODEL_HSV)
    v4l2pix_strips_add_to_hsv (strips, &draft->ranges[0]);

  for (guint c = 0; c < 4; c++)
    in[c] = resample (draft, &draft->in[c], FALSE);
  v4l2pix_strips_finish (strips, draft->graph,
      light ? "linear light (float)" : "colour (float)", in, draft->ranges,
      out);
  for (guint c = 0; c < 3; c++) {
    draft->out[c] = resample (draft, &out[c], c > 0);
    draft->out[c].range = draft->ranges[c];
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
plan_hue_scale (V4l2PixDraft *draft)
{
  for (guint c = 0; c < 3; c++)
    draft->out[c] = draft->in[c];
  if (draft->from.color.encoding != draft->to.color.encoding)
    draft->out[0] = v4l2pix_channel_look_up (draft->graph, "hue scale",
        &draft->in[0], wrap_hue, &draft->ranges[0], &draft->ranges[0]);
}

void
v4l2pix_plan_colours (V4l2PixDraft *draft)
{
  const V4l2PixMeaning *from = &draft->from, *to = &draft->to;
  const gboolean in_constant = is_constant_luminance (from),
                 out_constant = is_constant_luminance (to);
  const gboolean in_hsv = from->model == V4L2PIX_MODEL_HSV,
                 out_hsv = to->model == V4L2PIX_MODEL_HSV;
  const gboolean light = draft->changes_curve || draft->changes_gamut ||
      (in_constant != out_constant && from->model != V4L2PIX_MODEL_GREY);
  const gboolean same_alpha = light
      ? !from->color.premultiplied && !to->color.premultiplied
      : from->color.premultiplied == to->color.premultiplied;
  const gboolean ordinary = same_alpha && !in_hsv && !out_hsv &&
      !(light && (in_constant || out_constant));

  draft->uses_linear_light = light;
  draft->is_plain = ordinary && !light;
  if (draft->is_plain) {
    const V4l2PixMatrix before = to_rgb (from);

    finish_with_matrix (draft, draft->in, &before);
  } else if (in_hsv && out_hsv && same_alpha && !light) {
    plan_hue_scale (draft);
  } else if (ordinary && !draft->changes_gamut &&
      from->model != V4L2PIX_MODEL_YUV && !is_extended (to)) {
    plan_tables (draft);
  } else if (ordinary && words_will_do (draft)) {
    plan_word_light (draft);
  } else {
    plan_floats (draft);
  }
}

/* The ways that color.c chooses among, and what they share.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "engine/stages/builder.h"
#include "format/tone-map.h"

G_BEGIN_DECLS

static inline gboolean
v4l2pix_color_has_luma (const V4l2PixColorDescription *description)
{
  return description->model == V4L2PIX_MODEL_YUV ||
      description->model == V4L2PIX_MODEL_GREY;
}

static inline gboolean
v4l2pix_color_is_constant_luminance (const V4l2PixColorDescription *description)
{
  return v4l2pix_color_has_luma (description) &&
      description->color.encoding == V4L2PIX_ENCODING_BT2020_CONSTANT;
}

/* SMPTE 2084 is absolute: it has nothing below black or above its peak. */
static inline gboolean
v4l2pix_color_is_extended (const V4l2PixColorDescription *description)
{
  return description->model == V4L2PIX_MODEL_YUV &&
      description->color.transfer != V4L2PIX_TRANSFER_SMPTE2084 &&
      (description->color.encoding == V4L2PIX_ENCODING_XV601 ||
          description->color.encoding == V4L2PIX_ENCODING_XV709);
}

static inline V4l2PixMatrix
v4l2pix_color_from_rgb (const V4l2PixColorDescription *description)
{
  return v4l2pix_color_has_luma (description)
      ? v4l2pix_matrix_of_encoding (description->color.encoding)
      : v4l2pix_identity;
}

static inline V4l2PixMatrix
v4l2pix_color_to_rgb (const V4l2PixColorDescription *description)
{
  const V4l2PixMatrix forward = v4l2pix_color_from_rgb (description);

  return v4l2pix_matrix_invert (&forward);
}

/* From the input's primaries to the output's. */
static inline V4l2PixMatrix
v4l2pix_plan_gamut (const V4l2PixPlanBuilder *builder)
{
  return builder->changes_gamut
      ? v4l2pix_matrix_of_gamut (
            builder->from.color.primaries, builder->to.color.primaries)
      : v4l2pix_identity;
}

static inline gboolean
v4l2pix_plan_maps_tones (const V4l2PixPlanBuilder *builder)
{
  return builder->settings->tone_map == V4L2PIX_TONE_MAP_BT2390 &&
      v4l2pix_tone_map_applies (
          builder->from.color.transfer, builder->to.color.transfer);
}

static inline V4l2PixToneCurve
v4l2pix_plan_tone_curve (const V4l2PixPlanBuilder *builder)
{
  return v4l2pix_tone_curve_of (builder->from.color.transfer,
      builder->to.color.transfer, builder->conversion->in_peak);
}

/* Whether the light of each colour depends on the other two. */
static inline gboolean
v4l2pix_plan_mixes_light (const V4l2PixPlanBuilder *builder)
{
  return builder->changes_gamut || builder->treatment->has_matrix ||
      (v4l2pix_plan_maps_tones (builder) &&
          builder->from.model != V4L2PIX_MODEL_GREY);
}

/* The output's coded value for the input's, where light is not mixed. @data is the
 * builder. */
gdouble v4l2pix_plan_change_curve (gdouble coded, gconstpointer data);

/* Moves @channel to the pixels, or to the output's chroma samples. */
V4l2PixChannel v4l2pix_plan_resample (V4l2PixPlanBuilder *builder,
    const V4l2PixChannel *channel, gboolean to_chroma);

/* Ends the plan with one matrix: @to_rgb, and then the output's encoding. */
void v4l2pix_plan_matrix (V4l2PixPlanBuilder *builder,
    const V4l2PixChannel in[3], const V4l2PixMatrix *to_rgb);

/* Curves on words. FALSE, with no stage added, if they are not exact enough. */
gboolean v4l2pix_plan_words (V4l2PixPlanBuilder *builder);

/* The two parts of that way's end, for linear light that is made otherwise. */
gboolean v4l2pix_plan_fit_encoding (
    const V4l2PixPlanBuilder *builder, V4l2PixPieces *pieces);
void v4l2pix_plan_encoding (V4l2PixPlanBuilder *builder,
    const V4l2PixChannel light[3], const V4l2PixPieces *pieces);

/* Floats up to the output's curve, which words then apply. FALSE likewise. */
gboolean v4l2pix_plan_floats_then_words (V4l2PixPlanBuilder *builder);

/* Serves any conversion: also HSV, constant luminance and premultiplied alpha. */
void v4l2pix_plan_floats (V4l2PixPlanBuilder *builder);

G_END_DECLS

/* Tone mapping of PQ and HLG, in real numbers.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "format/color.h"

G_BEGIN_DECLS

/* Each step multiplies a pixel's three colours by one gain, which keeps its hue:
 *
 *   1. HLG becomes the light of a display, by BT.2100's system gamma.
 *   2. In the output's primaries, BT.2390's curve rolls the peak off into the top
 *      of the output's range. The pixel's brightest colour decides the gain.
 *   3. If the output is HLG, its system gamma is undone.
 */
typedef struct
{
  gboolean from_hlg, to_hlg;
  /* In the unit of linear light, 100 cd/m². */
  gdouble peak, top;
} V4l2PixToneCurve;

/* Whether @from is PQ or HLG, and @to has less range. */
gboolean v4l2pix_tone_map_applies (V4l2PixTransfer from, V4l2PixTransfer to);

/* @peak is the input's in cd/m², or 0 if it is not known. */
V4l2PixToneCurve v4l2pix_tone_curve_of (
    V4l2PixTransfer from, V4l2PixTransfer to, gdouble peak);

/* The gains of the three steps. The pointer is a V4l2PixToneCurve. */
gdouble v4l2pix_tone_gain_from_hlg (gdouble luminance, gconstpointer curve);
gdouble v4l2pix_tone_gain (gdouble brightest, gconstpointer data);
gdouble v4l2pix_tone_gain_to_hlg (gdouble luminance, gconstpointer curve);

/* All the steps, for grey. */
gdouble v4l2pix_tone_map_grey (const V4l2PixToneCurve *curve, gdouble light);

G_END_DECLS

/* Tone mapping of PQ and HLG, in real numbers.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "format/tone-map.h"

#include <math.h>

#include "format/transfer.h"

#define PQ V4L2PIX_TRANSFER_SMPTE2084

/* In cd/m². SDR's top is the reference white of BT.2408, and HLG's is the peak
 * of BT.2100's reference display. */
#define LIGHT_UNIT 100.0
#define SDR_TOP 203
#define HLG_TOP 1000
#define USUAL_PEAK 1000

/* Keeps a negative power finite. */
#define DARKEST 1e-12

gboolean
v4l2pix_tone_map_applies (V4l2PixTransfer from, V4l2PixTransfer to)
{
  return (from == PQ || from == V4L2PIX_TRANSFER_HLG) && to != from &&
      to != PQ && to != V4L2PIX_TRANSFER_UNKNOWN;
}

V4l2PixToneCurve
v4l2pix_tone_curve_of (V4l2PixTransfer from, V4l2PixTransfer to, gdouble peak)
{
  const gboolean to_hlg = to == V4L2PIX_TRANSFER_HLG;

  return (V4l2PixToneCurve){from == V4L2PIX_TRANSFER_HLG, to_hlg,
      MIN ((peak > 0 ? peak : USUAL_PEAK) / LIGHT_UNIT,
          v4l2pix_transfer_peak (PQ)),
      (to_hlg ? HLG_TOP : SDR_TOP) / LIGHT_UNIT};
}

static gdouble
system_gamma (gdouble display_peak)
{
  return MAX (1.2 + 0.42 * log10 (display_peak * LIGHT_UNIT / HLG_TOP), 1);
}

gdouble
v4l2pix_tone_gain_from_hlg (gdouble luminance, gconstpointer curve)
{
  const gdouble peak = ((const V4l2PixToneCurve *) curve)->peak;

  return peak * pow (luminance, system_gamma (peak) - 1);
}

/* BT.2390's Hermite spline, on PQ's coded values. With its knee, the spline is
 * one cube that flattens out at the peak. */
static gdouble
roll_off (const V4l2PixToneCurve *curve, gdouble light)
{
  const gdouble peak = v4l2pix_transfer_encode (PQ, curve->peak),
                top = v4l2pix_transfer_encode (PQ, curve->top),
                knee = 1.5 * top - 0.5 * peak;
  const gdouble left =
      (peak - v4l2pix_transfer_encode (PQ, light)) / (peak - knee);

  return left >= 1
      ? light
      : v4l2pix_transfer_decode (PQ, top - (top - knee) * left * left * left);
}

gdouble
v4l2pix_tone_gain (gdouble brightest, gconstpointer data)
{
  const V4l2PixToneCurve *curve = data;
  const gdouble light = MAX (brightest, DARKEST);
  const gdouble mapped = curve->peak > curve->top && light < curve->peak
      ? roll_off (curve, light)
      : MIN (light, curve->top);

  return mapped / light / curve->top;
}

gdouble
v4l2pix_tone_gain_to_hlg (gdouble luminance, gconstpointer curve)
{
  const gdouble top = ((const V4l2PixToneCurve *) curve)->top;

  return pow (MAX (luminance, DARKEST), 1 / system_gamma (top) - 1);
}

gdouble
v4l2pix_tone_map_grey (const V4l2PixToneCurve *curve, gdouble light)
{
  if (curve->from_hlg)
    light *= v4l2pix_tone_gain_from_hlg (light, curve);
  light *= v4l2pix_tone_gain (light, curve);
  return curve->to_hlg ? light * v4l2pix_tone_gain_to_hlg (light, curve)
                       : light;
}

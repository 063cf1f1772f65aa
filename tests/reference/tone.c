/* Tone mapping, as BT.2100 and BT.2390 write it.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "tone.h"

#include <math.h>

#include "light.h"

static gdouble
gamma_for (gdouble peak)
{
  return fmax (1, 1.2 + 0.42 * log10 (peak / 10));
}

static gdouble
luminance (const gdouble rgb[3])
{
  return 0.2627 * rgb[0] + 0.6780 * rgb[1] + 0.0593 * rgb[2];
}

static void
multiply (gdouble rgb[3], gdouble factor)
{
  for (gint c = 0; c < 3; c++)
    rgb[c] *= factor;
}

void
ref_hlg_to_display (gdouble rgb[3], gdouble peak)
{
  multiply (rgb, peak * pow (luminance (rgb), gamma_for (peak) - 1));
}

void
ref_hlg_from_display (gdouble rgb[3], gdouble peak)
{
  gdouble gamma = gamma_for (peak);

  if (luminance (rgb) > 0)
    multiply (rgb, pow (luminance (rgb) / peak, (1 - gamma) / gamma) / peak);
}

static gdouble
eetf (gdouble light, gdouble from_peak, gdouble to_peak)
{
  const RefCurve *pq = ref_curve ("2084");
  gdouble white = ref_from_light (pq, from_peak);
  gdouble e = fmin (ref_from_light (pq, light) / white, 1);
  gdouble max_lum = ref_from_light (pq, to_peak) / white;
  gdouble ks = 1.5 * max_lum - 0.5, t = (e - ks) / (1 - ks);

  if (from_peak <= to_peak || e < ks)
    return fmin (light, to_peak);
  e = (2 * pow (t, 3) - 3 * t * t + 1) * ks +
      (pow (t, 3) - 2 * t * t + t) * (1 - ks) +
      (-2 * pow (t, 3) + 3 * t * t) * max_lum;
  return ref_to_light (pq, e * white);
}

void
ref_roll_off (gdouble rgb[3], gdouble from_peak, gdouble to_peak)
{
  gdouble largest = fmax (rgb[0], fmax (rgb[1], rgb[2]));

  if (largest > 0)
    multiply (rgb, eetf (largest, from_peak, to_peak) / largest);
}

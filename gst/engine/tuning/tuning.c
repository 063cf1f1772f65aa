/* What is known about a sensor, and how it depends on the light.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "engine/tuning/tuning.h"

#include <math.h>

/* The mean of seven sensors that Raspberry Pi has calibrated. */
static const V4l2PixLight typical_lights[] = {{2850, {0.42, -0.9}},
    {3600, {0.12, -0.85}}, {4600, {-0.15, -0.83}}, {5700, {-0.32, -0.83}},
    {8000, {-0.52, -0.87}}};

static gdouble
blend (gdouble from, gdouble to, gdouble share)
{
  return from + (to - from) * share;
}

V4l2PixChromaticity
v4l2pix_chromaticity_from_gains (gdouble red, gdouble blue)
{
  /* A gain of 0 is allowed, but has no logarithm. */
  const gdouble r = -log2 (MAX (red, 1e-3)), b = -log2 (MAX (blue, 1e-3));

  return (V4l2PixChromaticity){(r - b) / 2, (r + b) / 2};
}

void
v4l2pix_chromaticity_to_gains (
    const V4l2PixChromaticity *color, gdouble gains[3])
{
  gains[0] = exp2 (-color->tint - color->warmth);
  gains[1] = 1;
  gains[2] = exp2 (-color->tint + color->warmth);
}

static V4l2PixLight
nearest_between (const V4l2PixLight *from, const V4l2PixLight *to,
    const V4l2PixChromaticity *color)
{
  const gdouble across = to->color.warmth - from->color.warmth,
                up = to->color.tint - from->color.tint;
  gdouble share = ((color->warmth - from->color.warmth) * across +
                      (color->tint - from->color.tint) * up) /
      MAX (across * across + up * up, 1e-12);

  share = CLAMP (share, 0, 1);
  return (V4l2PixLight){blend (from->temperature, to->temperature, share),
      {from->color.warmth + across * share, from->color.tint + up * share}};
}

V4l2PixLight
v4l2pix_tuning_find_light (
    const V4l2PixTuning *tuning, const V4l2PixChromaticity *color)
{
  const V4l2PixLight *lights =
      tuning->n_lights ? tuning->lights : typical_lights;
  const guint count =
      tuning->n_lights ? tuning->n_lights : G_N_ELEMENTS (typical_lights);
  V4l2PixLight best = lights[0];
  gdouble least = G_MAXDOUBLE;

  for (guint i = 1; i < count; i++) {
    const V4l2PixLight light =
        nearest_between (&lights[i - 1], &lights[i], color);
    const gdouble distance = hypot (
        light.color.warmth - color->warmth, light.color.tint - color->tint);

    if (distance < least) {
      least = distance;
      best = light;
    }
  }
  return best;
}

V4l2PixMatrix
v4l2pix_tuning_get_matrix (const V4l2PixTuning *tuning, gdouble temperature)
{
  guint above = 0;
  V4l2PixMatrix matrix;
  gdouble from, to;

  while (above + 1 < tuning->n_matrices &&
      tuning->matrices[above].temperature < temperature)
    above++;
  matrix = tuning->matrices[above].matrix;
  to = tuning->matrices[above].temperature;
  if (above == 0 || to <= temperature)
    return matrix;

  from = tuning->matrices[above - 1].temperature;
  for (guint i = 0; i < 9; i++)
    matrix.at[i / 3][i % 3] =
        blend (tuning->matrices[above - 1].matrix.at[i / 3][i % 3],
            matrix.at[i / 3][i % 3], (temperature - from) / (to - from));
  return matrix;
}

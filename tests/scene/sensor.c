/* A model of a Bayer sensor.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "sensor.h"

#include <math.h>
#include <string.h>

/* In electrons. */
#define READ_NOISE 3

/* Whose light leaks into each colour: mostly its neighbour's in the spectrum. */
static const gdouble leaks[3][3] = {
    {0, 0.72, 0.28}, {0.42, 0, 0.58}, {0.2, 0.8, 0}};

/* Near enough to normal, with a deviation of 1. */
static gdouble
draw_noise (GRand *rand)
{
  gdouble sum = 0;

  for (gint i = 0; i < 3; i++)
    sum += g_rand_double_range (rand, -1, 1);
  return sum;
}

guint16 *
sensor_capture (const Sensor *sensor, const Scene *scene, guint32 seed)
{
  static const gchar colors[] = "RGB";
  const gdouble gains[] = {sensor->red_gain, 1, sensor->blue_gain};
  const gint count = scene->width * scene->height;
  guint16 *codes = g_new (guint16, count);
  g_autoptr (GRand) rand = g_rand_new_with_seed (seed);

  for (gint i = 0; i < count; i++) {
    const gint site = i / scene->width % 2 * 2 + i % scene->width % 2;
    const gsize c = strchr (colors, sensor->mosaic[site]) - colors;
    gdouble signal = (1 - sensor->crosstalk) * scene->rgb[i][c];

    for (gint other = 0; other < 3; other++)
      signal += sensor->crosstalk * leaks[c][other] * scene->rgb[i][other];
    signal *= sensor->exposure * sensor->electrons / gains[c];
    signal += draw_noise (rand) * sqrt (signal + READ_NOISE * READ_NOISE);
    signal = sensor->pedestal +
        signal / sensor->electrons * (sensor->saturation - sensor->pedestal);
    codes[i] = (guint16) lround (CLAMP (signal, 0, sensor->saturation));
  }
  return codes;
}

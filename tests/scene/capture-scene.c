/* Writes the still life to standard output, as a frame of 1440x960 SRGGB8.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include <stdio.h>

#include "sensor.h"

int
main (void)
{
  static const Sensor sensor = {"RGGB", 8, 16, 255, 0.8, 1.9, 1.6, 0.3, 8000};
  g_autofree Scene *scene =
      scene_render (1440, 960, (gdouble[]){0.5, 0.5, 0.5});
  g_autofree guint16 *codes = sensor_capture (&sensor, scene, 1);

  for (gint i = 0; i < scene->width * scene->height; i++)
    putchar (codes[i]);
  return fflush (stdout) != 0;
}

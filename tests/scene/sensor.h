/* A model of a Bayer sensor.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "scene.h"

G_BEGIN_DECLS

typedef struct
{
  /* Such as "RGGB". */
  const gchar *mosaic;
  gint depth;
  /* The codes for no light, and at which it saturates. */
  gint pedestal, saturation;
  /* The share of the way between those that green goes for a light of 1. */
  gdouble exposure;
  /* The gains that balance it under the scene's light. */
  gdouble red_gain, blue_gain;
  /* The share of a photosite's signal that is light of the other colours. */
  gdouble crosstalk;
  /* How many electrons saturate it. Fewer mean more noise. */
  gdouble electrons;
} Sensor;

/* One frame, in codes. Free it with g_free(). */
guint16 *sensor_capture (
    const Sensor *sensor, const Scene *scene, guint32 seed);

G_END_DECLS

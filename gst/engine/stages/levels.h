/* Black and white levels and colour gains, set or measured.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "engine/run/runner.h"
#include "engine/stages/channel.h"

G_BEGIN_DECLS

/* Levels are in words. The gain of green is 1. */
typedef struct
{
  gdouble black, white, gain[3];
} V4l2PixExposure;

/* What the automatic settings have learnt from earlier frames. */
typedef struct
{
  gboolean started;
  V4l2PixExposure exposure;
} V4l2PixSensorHistory;

typedef struct _V4l2PixSensor V4l2PixSensor;

/* Whether @settings ask for anything on such samples. */
gboolean v4l2pix_sensor_is_needed (
    const V4l2PixSettings *settings, gboolean is_mosaic);

V4l2PixSensor *v4l2pix_sensor_new (const V4l2PixSettings *settings,
    const V4l2PixRange *range, gboolean is_mosaic, GError **error);
void v4l2pix_sensor_free (V4l2PixSensor *sensor);

/* Applies the levels, and the gain of @colour, to the rows of @words that are
 * in @lane of @lanes; those are also what is measured. */
V4l2PixChannel v4l2pix_sensor_correct (V4l2PixSensor *sensor,
    V4l2PixGraph *graph, const V4l2PixChannel *words, guint colour, guint lane,
    guint lanes);

/* Measures a sparse sample of the runner's frame, if anything is automatic. */
void v4l2pix_sensor_adapt (V4l2PixSensor *sensor, V4l2PixRunner *runner,
    V4l2PixSensorHistory *history);

G_END_DECLS

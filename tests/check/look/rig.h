/* Frames through the library's converter, for the tests of this folder.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include <gst/v4l2pix/v4l2pix.h>

#include "common/harness.h"
#include "scene/sensor.h"

G_BEGIN_DECLS

#define WIDTH 192
#define HEIGHT 128
#define PIXELS (WIDTH * HEIGHT)

#define FOR_EACH(item, array)                                                  \
  for (__typeof__ (&(array)[0]) (item) = (array);                              \
       (item) < (array) + G_N_ELEMENTS (array); (item)++)

#define assert_near(got, wanted, allowed)                                      \
  fail_unless (ABS ((gdouble) (got) - (wanted)) <= (allowed),                  \
      #got " is %g, expected %g", (gdouble) (got), (gdouble) (wanted))

/* A 12-bit RGGB sensor in daylight. */
extern const Sensor usual_sensor;
extern const gdouble grey_wall[3];

/* @in and @out are video/x-v4l2 from the format's name on, and have WIDTH x
 * HEIGHT unless they say otherwise. @options are the fields of a structure. */
GstV4l2PixConverter *try_converter (
    const gchar *in, const gchar *out, const gchar *options, GError **error);
GstV4l2PixConverter *new_converter (
    const gchar *in, const gchar *out, const gchar *options);

/* A frame of 16-bit little-endian samples. */
GstBuffer *new_frame (const guint16 *codes, gsize count);

/* Gives the output's bytes, for g_free(). */
guint8 *convert (
    GstV4l2PixConverter *converter, const guint16 *codes, gsize count);

/* A number from gst_v4l2pix_converter_get_measured(), or the entry of the
 * matrix there. */
gdouble measured (const GstV4l2PixConverter *converter, const gchar *name);
gdouble measured_matrix (const GstV4l2PixConverter *converter, guint index);

/* Converts one frame of the still life, and returns the converter. */
GstV4l2PixConverter *measure_scene (const Sensor *sensor, const gchar *options);

G_END_DECLS

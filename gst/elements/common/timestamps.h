/* Output timestamps for elements whose input and output buffers differ in
 * number.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include <gst/gst.h>

G_BEGIN_DECLS

/* Counts units, which are pictures or radio samples, from the last time that
 * upstream gave. A zeroed structure starts at time 0. */
typedef struct
{
  /* The latest time that upstream gave, and the units put out since. */
  GstClockTime base;
  guint64 n_units;
  /* Units a second; unknown while the numerator is 0. */
  gint rate_n, rate_d;
  /* Upstream's segment is not in time, as when it reads a file. */
  gboolean upstream_is_untimed;
} GstV4l2PixTimestamps;

void gst_v4l2pix_timestamps_set_rate (
    GstV4l2PixTimestamps *timestamps, gint rate_n, gint rate_d);

/* Restarts the count at a segment event. Takes @event, and returns a segment
 * event in GST_FORMAT_TIME to push in its place. */
GstEvent *gst_v4l2pix_timestamps_take_segment (
    GstV4l2PixTimestamps *timestamps, GstEvent *event);

/* Gives the next unit the timestamp of @input, if that has one. */
void gst_v4l2pix_timestamps_sync_to_input (
    GstV4l2PixTimestamps *timestamps, GstBuffer *input);

/* Counts @n_units, and sets the timestamp and duration of @output. Pass NULL
 * for units that were lost. */
void gst_v4l2pix_timestamps_advance (
    GstV4l2PixTimestamps *timestamps, guint64 n_units, GstBuffer *output);

G_END_DECLS

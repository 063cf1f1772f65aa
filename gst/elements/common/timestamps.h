/* Timestamps for streams whose buffers are not cut as the output's are.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include <gst/gst.h>

G_BEGIN_DECLS

/* A unit is a picture or a radio sample. Zeroed, it starts at time 0. */
typedef struct
{
  /* The latest time that upstream gave, and the units put out since. */
  GstClockTime base;
  guint64 n_units;
  /* Units a second; unknown while the numerator is 0. */
  gint rate_n, rate_d;
  /* Upstream counts bytes, as from a file. */
  gboolean untimed;
} GstV4l2PixStamper;

void gst_v4l2pix_stamper_set_rate (
    GstV4l2PixStamper *stamper, gint rate_n, gint rate_d);

/* Starts afresh at a segment event, and returns it as one in time. */
GstEvent *gst_v4l2pix_stamper_take_segment (
    GstV4l2PixStamper *stamper, GstEvent *event);

/* The next unit is at the time of @input, if that has one. */
void gst_v4l2pix_stamper_follow (GstV4l2PixStamper *stamper, GstBuffer *input);

/* Sets the time and duration of @output, which is NULL for lost units. */
void gst_v4l2pix_stamper_advance (
    GstV4l2PixStamper *stamper, guint64 n_units, GstBuffer *output);

G_END_DECLS

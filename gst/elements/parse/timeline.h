/* Bytes, buffers and time in a dump of equal frames.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include <gst/gst.h>

G_BEGIN_DECLS

typedef struct
{
  /* The bytes of a buffer, and the fewest that the last may have. */
  guint64 size, min_size;
  /* Buffers a second. */
  guint64 rate_n, rate_d;
} GstV4l2PixTimeline;

GstClockTime gst_v4l2pix_timeline_time (
    const GstV4l2PixTimeline *timeline, guint64 index);

/* Goes to the start of the buffer that @value lies in. GST_FORMAT_DEFAULT
 * counts buffers. A zeroed timeline converts only 0 and -1. */
gboolean gst_v4l2pix_timeline_convert (const GstV4l2PixTimeline *timeline,
    GstFormat from, gint64 value, GstFormat to, gint64 *result);

/* How long the whole buffers in so many bytes last. */
GstClockTime gst_v4l2pix_timeline_duration (
    const GstV4l2PixTimeline *timeline, guint64 bytes);

G_END_DECLS

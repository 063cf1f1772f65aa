/* Bytes, buffers and time in a dump of equal frames.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "elements/parse/timeline.h"

GstClockTime
gst_v4l2pix_timeline_time (const GstV4l2PixTimeline *timeline, guint64 index)
{
  return gst_util_uint64_scale (
      index, timeline->rate_d * GST_SECOND, timeline->rate_n);
}

static guint64
index_at (const GstV4l2PixTimeline *timeline, GstFormat format, guint64 value)
{
  if (format == GST_FORMAT_BYTES)
    return value / timeline->size;
  if (format == GST_FORMAT_DEFAULT)
    return value;
  /* Timestamps are rounded down, and each must lead back to its own buffer. */
  return gst_util_uint64_scale_ceil (
             value + 1, timeline->rate_n, timeline->rate_d * GST_SECOND) -
      1;
}

static gboolean
is_known (GstFormat format)
{
  return format == GST_FORMAT_BYTES || format == GST_FORMAT_TIME ||
      format == GST_FORMAT_DEFAULT;
}

gboolean
gst_v4l2pix_timeline_convert (const GstV4l2PixTimeline *timeline,
    GstFormat from, gint64 value, GstFormat to, gint64 *result)
{
  guint64 place;

  if (from == to || value == 0 || value == -1) {
    *result = value;
    return TRUE;
  }
  if (timeline->size == 0 || value < 0 || !is_known (from) || !is_known (to))
    return FALSE;

  place = index_at (timeline, from, value);
  if (to == GST_FORMAT_BYTES)
    place = gst_util_uint64_scale (place, timeline->size, 1);
  else if (to == GST_FORMAT_TIME)
    place = gst_v4l2pix_timeline_time (timeline, place);
  *result = (gint64) place;
  return place <= G_MAXINT64;
}

GstClockTime
gst_v4l2pix_timeline_duration (
    const GstV4l2PixTimeline *timeline, guint64 bytes)
{
  return gst_v4l2pix_timeline_time (
      timeline, (bytes + timeline->size - timeline->min_size) / timeline->size);
}

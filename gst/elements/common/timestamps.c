/* Output timestamps for elements whose input and output buffers differ in
 * number.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "elements/common/timestamps.h"

static GstClockTime
next_time (const GstV4l2PixTimestamps *timestamps)
{
  if (timestamps->n_units == 0 || !GST_CLOCK_TIME_IS_VALID (timestamps->base))
    return timestamps->base;
  if (timestamps->rate_n == 0)
    return GST_CLOCK_TIME_NONE;
  return timestamps->base +
      gst_util_uint64_scale (timestamps->n_units,
          timestamps->rate_d * GST_SECOND, timestamps->rate_n);
}

static void
restart (GstV4l2PixTimestamps *timestamps, GstClockTime time)
{
  timestamps->base = time;
  timestamps->n_units = 0;
}

void
gst_v4l2pix_timestamps_set_rate (
    GstV4l2PixTimestamps *timestamps, gint rate_n, gint rate_d)
{
  restart (timestamps, next_time (timestamps));
  timestamps->rate_n = rate_n;
  timestamps->rate_d = rate_d;
}

GstEvent *
gst_v4l2pix_timestamps_take_segment (
    GstV4l2PixTimestamps *timestamps, GstEvent *event)
{
  GstSegment segment;
  GstEvent *timed;

  gst_event_copy_segment (event, &segment);
  timestamps->upstream_is_untimed = segment.format != GST_FORMAT_TIME;
  restart (timestamps, timestamps->upstream_is_untimed ? 0 : segment.start);
  if (!timestamps->upstream_is_untimed)
    return event;

  gst_segment_init (&segment, GST_FORMAT_TIME);
  timed = gst_event_new_segment (&segment);
  gst_event_set_seqnum (timed, gst_event_get_seqnum (event));
  gst_event_unref (event);
  return timed;
}

void
gst_v4l2pix_timestamps_sync_to_input (
    GstV4l2PixTimestamps *timestamps, GstBuffer *input)
{
  if (!timestamps->upstream_is_untimed && GST_BUFFER_PTS_IS_VALID (input))
    restart (timestamps, GST_BUFFER_PTS (input));
}

void
gst_v4l2pix_timestamps_advance (
    GstV4l2PixTimestamps *timestamps, guint64 n_units, GstBuffer *output)
{
  GstClockTime start = next_time (timestamps), end;

  timestamps->n_units += n_units;
  end = next_time (timestamps);
  if (!output)
    return;
  GST_BUFFER_PTS (output) = start;
  GST_BUFFER_DTS (output) = GST_CLOCK_TIME_NONE;
  GST_BUFFER_DURATION (output) =
      GST_CLOCK_TIME_IS_VALID (end) ? end - start : GST_CLOCK_TIME_NONE;
}

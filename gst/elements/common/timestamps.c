/* Timestamps for streams whose buffers are not cut as the output's are.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "elements/common/timestamps.h"

static GstClockTime
next_time (const GstV4l2PixStamper *stamper)
{
  if (stamper->n_units == 0 || !GST_CLOCK_TIME_IS_VALID (stamper->base))
    return stamper->base;
  if (stamper->rate_n == 0)
    return GST_CLOCK_TIME_NONE;
  return stamper->base +
      gst_util_uint64_scale (
          stamper->n_units, stamper->rate_d * GST_SECOND, stamper->rate_n);
}

static void
restart (GstV4l2PixStamper *stamper, GstClockTime time)
{
  stamper->base = time;
  stamper->n_units = 0;
}

void
gst_v4l2pix_stamper_set_rate (
    GstV4l2PixStamper *stamper, gint rate_n, gint rate_d)
{
  restart (stamper, next_time (stamper));
  stamper->rate_n = rate_n;
  stamper->rate_d = rate_d;
}

GstEvent *
gst_v4l2pix_stamper_take_segment (GstV4l2PixStamper *stamper, GstEvent *event)
{
  GstSegment segment;
  GstEvent *timed;

  gst_event_copy_segment (event, &segment);
  stamper->untimed = segment.format != GST_FORMAT_TIME;
  restart (stamper, stamper->untimed ? 0 : segment.start);
  if (!stamper->untimed)
    return event;

  gst_segment_init (&segment, GST_FORMAT_TIME);
  timed = gst_event_new_segment (&segment);
  gst_event_set_seqnum (timed, gst_event_get_seqnum (event));
  gst_event_unref (event);
  return timed;
}

void
gst_v4l2pix_stamper_follow (GstV4l2PixStamper *stamper, GstBuffer *input)
{
  if (!stamper->untimed && GST_BUFFER_PTS_IS_VALID (input))
    restart (stamper, GST_BUFFER_PTS (input));
}

void
gst_v4l2pix_stamper_advance (
    GstV4l2PixStamper *stamper, guint64 n_units, GstBuffer *output)
{
  GstClockTime start = next_time (stamper), end;

  stamper->n_units += n_units;
  end = next_time (stamper);
  if (!output)
    return;
  GST_BUFFER_PTS (output) = start;
  GST_BUFFER_DTS (output) = GST_CLOCK_TIME_NONE;
  GST_BUFFER_DURATION (output) =
      GST_CLOCK_TIME_IS_VALID (end) ? end - start : GST_CLOCK_TIME_NONE;
}

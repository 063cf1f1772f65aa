/* Which pictures v4l2pixdec drops for being late.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "elements/dec/qos.h"

void
gst_v4l2pix_dec_qos_reset (GstV4l2PixDecQos *qos, GstElement *element)
{
  GST_OBJECT_LOCK (element);
  *qos = (GstV4l2PixDecQos){0};
  GST_OBJECT_UNLOCK (element);
}

void
gst_v4l2pix_dec_qos_update (
    GstV4l2PixDecQos *qos, GstElement *element, GstEvent *event)
{
  GstClockTimeDiff lateness;
  GstClockTime time;

  GST_OBJECT_LOCK (element);
  gst_event_parse_qos (event, NULL, &qos->proportion, &lateness, &time);
  if (!GST_CLOCK_TIME_IS_VALID (time))
    qos->earliest_time = 0;
  else if (lateness > 0)
    /* Adds a margin, as GstVideoDecoder does, since catching up takes time
     * too. */
    qos->earliest_time =
        time + lateness + MIN (lateness, GST_SECOND) + qos->frame_duration;
  else
    qos->earliest_time = time - MIN (time, (GstClockTime) -lateness);
  GST_OBJECT_UNLOCK (element);
}

gboolean
gst_v4l2pix_dec_qos_is_late (GstV4l2PixDecQos *qos, GstElement *element,
    const GstSegment *segment, const GstBuffer *buffer)
{
  GstClockTime time = gst_segment_to_running_time (
      segment, GST_FORMAT_TIME, GST_BUFFER_PTS (buffer));
  gboolean is_late;

  GST_OBJECT_LOCK (element);
  is_late = GST_CLOCK_TIME_IS_VALID (time) && time < qos->earliest_time;
  GST_OBJECT_UNLOCK (element);
  return is_late;
}

void
gst_v4l2pix_dec_qos_count_processed (
    GstV4l2PixDecQos *qos, GstElement *element, const GstBuffer *buffer)
{
  GST_OBJECT_LOCK (element);
  qos->n_processed++;
  if (GST_BUFFER_DURATION_IS_VALID (buffer))
    qos->frame_duration = GST_BUFFER_DURATION (buffer);
  GST_OBJECT_UNLOCK (element);
}

void
gst_v4l2pix_dec_qos_count_dropped (GstV4l2PixDecQos *qos, GstElement *element,
    const GstSegment *segment, const GstBuffer *buffer)
{
  GstClockTime pts = GST_BUFFER_PTS (buffer);
  GstClockTime time =
      gst_segment_to_running_time (segment, GST_FORMAT_TIME, pts);
  GstMessage *message = gst_message_new_qos (GST_OBJECT (element), FALSE, time,
      gst_segment_to_stream_time (segment, GST_FORMAT_TIME, pts), pts,
      GST_BUFFER_DURATION (buffer));

  GST_OBJECT_LOCK (element);
  qos->n_dropped++;
  gst_message_set_qos_values (message,
      GST_CLOCK_DIFF (time, qos->earliest_time), qos->proportion, 1000000);
  gst_message_set_qos_stats (
      message, GST_FORMAT_BUFFERS, qos->n_processed, qos->n_dropped);
  GST_OBJECT_UNLOCK (element);
  gst_element_post_message (element, message);
}

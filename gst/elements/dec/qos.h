/* Which pictures v4l2pixdec drops for being late.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include <gst/gst.h>

G_BEGIN_DECLS

/* Guarded by the element's lock, which these functions take. When it is zeroed,
 * no picture counts as late. */
typedef struct
{
  /* The running time before which a picture would miss the sink's clock. */
  GstClockTime earliest_time;
  gdouble proportion;
  GstClockTime frame_duration;
  guint64 n_processed, n_dropped;
} GstV4l2PixDecQos;

void gst_v4l2pix_dec_qos_reset (GstV4l2PixDecQos *qos, GstElement *element);

/* Takes note of a QoS event from downstream. */
void gst_v4l2pix_dec_qos_update (
    GstV4l2PixDecQos *qos, GstElement *element, GstEvent *event);

/* Whether a picture with the times of @buffer is too late. */
gboolean gst_v4l2pix_dec_qos_is_late (GstV4l2PixDecQos *qos,
    GstElement *element, const GstSegment *segment, const GstBuffer *buffer);

/* Each counts a picture. The second also posts a QoS message. */
void gst_v4l2pix_dec_qos_count_processed (
    GstV4l2PixDecQos *qos, GstElement *element, const GstBuffer *buffer);
void gst_v4l2pix_dec_qos_count_dropped (GstV4l2PixDecQos *qos,
    GstElement *element, const GstSegment *segment, const GstBuffer *buffer);

G_END_DECLS

/* Gives captured frames their timestamps and offsets, and counts lost frames.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "caps/label.h"
#include "device/queue.h"

G_BEGIN_DECLS

typedef struct
{
  /* The duration of a video buffer, or GST_CLOCK_TIME_NONE. */
  GstClockTime period;
  /* The data rate of radio samples, or 0 for video. */
  guint64 bytes_per_second;
  gboolean is_alternate;

  gboolean has_last, is_discont;
  guint32 last_sequence, last_field;
  /* The field that repeats the previous field's sequence number. It is
   * V4L2_FIELD_ANY until that has been seen. */
  guint32 second_field;
  guint64 next_offset;
  GstClockTime earliest_time;
} GstV4l2PixFrameClock;

/* Timestamps and offsets continue across a change of format. Zero the structure
 * to start a new stream. */
void gst_v4l2pix_frame_clock_set_format (
    GstV4l2PixFrameClock *frame_clock, const V4l2PixLabel *label);

/* Makes the next buffer a discontinuity, with none counted as lost before it. */
void gst_v4l2pix_frame_clock_mark_discont (GstV4l2PixFrameClock *frame_clock);

/* How long a buffer of @size bytes lasts, or GST_CLOCK_TIME_NONE. */
GstClockTime gst_v4l2pix_frame_clock_get_duration (
    const GstV4l2PixFrameClock *frame_clock, gsize size);

/* Records the next capture, and returns how many frames were lost before it.
 * Sets the times, offsets and DISCONT flag of @buffer, which is NULL if the
 * frame was dropped. */
guint gst_v4l2pix_frame_clock_add (GstV4l2PixFrameClock *frame_clock,
    GstElement *element, const V4l2PixCapture *capture, GstBuffer *buffer);

G_END_DECLS

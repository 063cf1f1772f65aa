/* Placing captured frames in the pipeline's time and in their sequence.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "caps/label.h"
#include "device/queue.h"

G_BEGIN_DECLS

typedef struct
{
  /* Of each picture buffer, or GST_CLOCK_TIME_NONE. */
  GstClockTime period;
  /* Of radio samples, or 0. */
  guint64 bytes_per_second;
  gboolean is_alternate;

  gboolean has_last, is_discont;
  guint32 last_sequence, last_field;
  /* The field that shares the number of the one before it, once seen. */
  guint32 second_field;
  guint64 next_offset;
  GstClockTime earliest_time;
} V4l2PixFrameClock;

/* Times and offsets go on from those so far. A zeroed cadence starts anew. */
void v4l2pix_frame_clock_set_format (
    V4l2PixFrameClock *frame_clock, const V4l2PixLabel *label);

/* Makes the next buffer a discontinuity, with none counted as lost before it. */
void v4l2pix_frame_clock_interrupt (V4l2PixFrameClock *frame_clock);

/* How long a buffer of @size bytes lasts, or GST_CLOCK_TIME_NONE. */
GstClockTime v4l2pix_frame_clock_get_duration (
    const V4l2PixFrameClock *frame_clock, gsize size);

/* Notes the next capture, and returns how many were lost before it. @buffer
 * gets its times, offsets and DISCONT; it is NULL if the frame was dropped. */
guint v4l2pix_frame_clock_add (V4l2PixFrameClock *frame_clock,
    GstElement *element, const V4l2PixCapture *capture, GstBuffer *buffer);

G_END_DECLS

/* The flags and times of buffers that hold fields.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "elements/convert/field-flags.h"

#include "caps/buffer.h"
#include "caps/interlace.h"

/* A woven frame has the first set of flags if either of its fields has them,
 * and the second set only if both have. */
#define FLAGS_OF_EITHER                                                        \
  (GST_BUFFER_FLAG_CORRUPTED | GST_BUFFER_FLAG_MARKER |                        \
      GST_BUFFER_FLAG_RESYNC | GST_BUFFER_FLAG_NON_DROPPABLE)
#define FLAGS_OF_BOTH                                                          \
  (GST_BUFFER_FLAG_GAP | GST_BUFFER_FLAG_DROPPABLE |                           \
      GST_BUFFER_FLAG_DECODE_ONLY)

gboolean
v4l2pix_frame_is_bottom_first (const V4l2PixCapsPair *caps, GstBuffer *frame)
{
  V4l2PixField field = caps->in.layout.field;
  gboolean bottom = v4l2pix_field_is_bottom_first (field);

  /* Under stock caps the TFF flag counts even without the interlaced one. */
  if (field == V4L2PIX_FIELD_INTERLACED &&
      (caps->in_is_stock ||
          GST_BUFFER_FLAG_IS_SET (frame, GST_VIDEO_BUFFER_FLAG_INTERLACED)))
    bottom = !GST_BUFFER_FLAG_IS_SET (frame, GST_VIDEO_BUFFER_FLAG_TFF);
  return bottom != caps->swaps_fields;
}

/* For fields that stay as they are: whether @buffer's flags can too. Those of a
 * frame mean the same under any stock caps. */
static gboolean
can_keep_flags (const V4l2PixCapsPair *caps, GstBuffer *buffer)
{
  V4l2PixField field = caps->in.layout.field;

  if (field == V4L2PIX_FIELD_ALTERNATE)
    return GST_BUFFER_FLAG_IS_SET (buffer, GST_VIDEO_BUFFER_FLAG_ONEFIELD);
  if (caps->swaps_fields)
    return caps->in.mixed &&
        !GST_BUFFER_FLAG_IS_SET (buffer, GST_VIDEO_BUFFER_FLAG_INTERLACED);
  return field == V4L2PIX_FIELD_NONE || caps->in.mixed ||
      (caps->in_is_stock && caps->out_is_stock);
}

void
v4l2pix_update_field_flags (
    const V4l2PixCapsPair *caps, GstBuffer **buffer, gboolean bottom)
{
  V4l2PixField from = caps->in.layout.field, to = caps->out.layout.field;
  guint shown = GST_BUFFER_FLAGS (*buffer) & GST_VIDEO_BUFFER_FLAG_ONEFIELD;

  if (from == to && can_keep_flags (caps, *buffer))
    return;
  if (to == V4L2PIX_FIELD_INTERLACED)
    to = bottom ? V4L2PIX_FIELD_INTERLACED_BT : V4L2PIX_FIELD_INTERLACED_TB;
  *buffer = gst_buffer_make_writable (*buffer);
  v4l2pix_buffer_set_field_flags (*buffer, to, bottom);
  /* On a frame of both fields, ONEFIELD and RFF say which of them are shown. */
  if (v4l2pix_field_has_both (from) && v4l2pix_field_has_both (to))
    GST_BUFFER_FLAG_SET (*buffer, shown);
  else if (v4l2pix_field_has_both (from))
    GST_BUFFER_FLAG_UNSET (*buffer, GST_VIDEO_BUFFER_FLAG_RFF);
}

void
v4l2pix_stamp_woven_frame (GstBuffer *frame, GstBuffer *second)
{
  GST_BUFFER_OFFSET_END (frame) = GST_BUFFER_OFFSET_END (second);
  GST_BUFFER_DURATION (frame) = GST_BUFFER_DURATION_IS_VALID (frame) &&
          GST_BUFFER_DURATION_IS_VALID (second)
      ? GST_BUFFER_DURATION (frame) + GST_BUFFER_DURATION (second)
      : GST_CLOCK_TIME_NONE;
  GST_BUFFER_FLAG_SET (frame, GST_BUFFER_FLAGS (second) & FLAGS_OF_EITHER);
  GST_BUFFER_FLAG_UNSET (frame, ~GST_BUFFER_FLAGS (second) & FLAGS_OF_BOTH);
}

void
v4l2pix_stamp_split_field (
    GstBuffer *field, gboolean is_second, GstClockTime period)
{
  GstClockTime duration = GST_BUFFER_DURATION (field);

  if (GST_CLOCK_TIME_IS_VALID (duration)) {
    period = duration / 2;
    GST_BUFFER_DURATION (field) = is_second ? duration - period : period;
  }
  if (!is_second)
    return;
  GST_BUFFER_FLAG_UNSET (field, GST_BUFFER_FLAG_DISCONT);
  if (GST_BUFFER_PTS_IS_VALID (field))
    GST_BUFFER_PTS (field) += period;
  if (GST_BUFFER_DTS_IS_VALID (field))
    GST_BUFFER_DTS (field) += period;
}

/* Gives captured frames their timestamps and offsets, and counts lost frames.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "elements/src/frame-clock.h"

#include "codecs/radio.h"

/* A timestamp from an unnamed clock is trusted only if it is this recent. */
#define MAX_GUESSED_AGE (10 * GST_SECOND)
/* The pipeline clock is read again if reading it took longer than this. */
#define MAX_READING_TIME (100 * GST_USECOND)
#define MAX_READINGS 3

static guint
radio_sample_bytes (const V4l2PixFormat *format)
{
  const V4l2PixRadio *radio =
      format ? v4l2pix_radio_from_name (format->name) : NULL;

  return radio ? radio->channels * radio->bytes : 0;
}

void
gst_v4l2pix_frame_clock_set_format (
    GstV4l2PixFrameClock *frame_clock, const V4l2PixLabel *label)
{
  frame_clock->is_alternate = label->field == V4L2PIX_FIELD_ALTERNATE;
  frame_clock->period = label->fps_n > 0
      ? gst_util_uint64_scale_int (
            GST_SECOND / (frame_clock->is_alternate ? 2 : 1), label->fps_d,
            label->fps_n)
      : GST_CLOCK_TIME_NONE;
  frame_clock->bytes_per_second =
      (guint64) label->rate * radio_sample_bytes (label->format);
  frame_clock->second_field = V4L2_FIELD_ANY;
  gst_v4l2pix_frame_clock_mark_discont (frame_clock);
}

void
gst_v4l2pix_frame_clock_mark_discont (GstV4l2PixFrameClock *frame_clock)
{
  frame_clock->has_last = FALSE;
  frame_clock->is_discont = TRUE;
}

GstClockTime
gst_v4l2pix_frame_clock_get_duration (
    const GstV4l2PixFrameClock *frame_clock, gsize size)
{
  return frame_clock->bytes_per_second
      ? gst_util_uint64_scale (size, GST_SECOND, frame_clock->bytes_per_second)
      : frame_clock->period;
}

/* V4L2 gives both fields of a frame one number, but some drivers count each. */
static gint64
count_lost_fields (
    GstV4l2PixFrameClock *frame_clock, gint64 step, guint32 field)
{
  if (step == 0 && field != frame_clock->last_field &&
      !frame_clock->second_field)
    frame_clock->second_field = field;
  if (frame_clock->second_field)
    return 2 * step + (field == frame_clock->second_field) -
        (frame_clock->last_field == frame_clock->second_field) - 1;
  return MAX (step - 1, field == frame_clock->last_field);
}

/* Also advances the offset. Once two fields have shared a sequence number, the
 * offset counts frames, so that downstream can pair the fields. */
static guint
count_lost (GstV4l2PixFrameClock *frame_clock, const V4l2PixCapture *capture)
{
  /* The numbers wrap around, and some drivers leave them all 0. */
  gint64 step = (gint32) (capture->sequence - frame_clock->last_sequence);
  gboolean is_field = frame_clock->is_alternate &&
      (capture->field == V4L2_FIELD_TOP || capture->field == V4L2_FIELD_BOTTOM);
  gboolean is_other = capture->field != frame_clock->last_field;
  gint64 lost = 0;

  if (frame_clock->has_last) {
    lost = is_field ? count_lost_fields (frame_clock, step, capture->field)
                    : step - 1;
    frame_clock->is_discont |= lost > 0 || step < 0;
  }
  lost = CLAMP (lost, 0, G_MAXINT);
  if (!frame_clock->has_last || !is_field || !frame_clock->second_field)
    frame_clock->next_offset += lost + 1;
  else if (step != 0 || capture->field != frame_clock->second_field ||
      !is_other)
    frame_clock->next_offset += MAX (step, 1);
  frame_clock->has_last = TRUE;
  frame_clock->last_sequence = capture->sequence;
  frame_clock->last_field = capture->field;
  return (guint) lost;
}

static GstClockTime
monotonic_time (void)
{
  return g_get_monotonic_time () * GST_USECOND;
}

/* Returns how long before the monotonic time @now the frame was captured. Old
 * drivers use the wall clock. For a driver with a clock of its own this returns
 * 0. */
static GstClockTime
find_age (const V4l2PixCapture *capture, GstClockTime now)
{
  GstClockTime stamp = capture->timestamp;
  GstClockTime wall = g_get_real_time () * GST_USECOND;
  gboolean is_monotonic = (capture->flags & V4L2_BUF_FLAG_TIMESTAMP_MASK) ==
      V4L2_BUF_FLAG_TIMESTAMP_MONOTONIC;

  if (stamp > 0 && stamp <= now &&
      (is_monotonic || now - stamp < MAX_GUESSED_AGE))
    return now - stamp;
  return stamp <= wall && wall - stamp < MAX_GUESSED_AGE ? wall - stamp : 0;
}

static GstClockTime
find_running_time (GstElement *element, const V4l2PixCapture *capture)
{
  g_autoptr (GstClock) clock = gst_element_get_clock (element);
  GstClockTime time, now, before, past;
  guint n_readings = 0;

  if (!clock)
    return GST_CLOCK_TIME_NONE;
  do {
    before = monotonic_time ();
    time = gst_clock_get_time (clock);
    now = monotonic_time ();
  } while (now - before > MAX_READING_TIME && ++n_readings < MAX_READINGS);

  past = gst_element_get_base_time (element) + find_age (capture, now);
  return time > past ? time - past : 0;
}

guint
gst_v4l2pix_frame_clock_add (GstV4l2PixFrameClock *frame_clock,
    GstElement *element, const V4l2PixCapture *capture, GstBuffer *buffer)
{
  guint lost = count_lost (frame_clock, capture);
  GstClockTime time;

  if (!buffer) {
    frame_clock->is_discont = TRUE;
    return lost;
  }

  time = find_running_time (element, capture);
  if (GST_CLOCK_TIME_IS_VALID (time))
    time = frame_clock->earliest_time = MAX (time, frame_clock->earliest_time);
  GST_BUFFER_PTS (buffer) = time;
  GST_BUFFER_DURATION (buffer) = gst_v4l2pix_frame_clock_get_duration (
      frame_clock, gst_buffer_get_size (buffer));
  GST_BUFFER_OFFSET (buffer) = frame_clock->next_offset - 1;
  GST_BUFFER_OFFSET_END (buffer) = frame_clock->next_offset;
  if (frame_clock->is_discont)
    GST_BUFFER_FLAG_SET (buffer, GST_BUFFER_FLAG_DISCONT);
  frame_clock->is_discont = FALSE;
  return lost;
}

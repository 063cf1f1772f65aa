/* Placing captured frames in the pipeline's time and in their sequence.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "elements/src/frame-clock.h"

#include "codecs/radio.h"

/* A timestamp that does not name its clock is believed up to this age. */
#define MAX_GUESSED_AGE (10 * GST_SECOND)
/* Two clocks count as read together if it took no longer than this. */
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
v4l2pix_cadence_set_format (V4l2PixCadence *cadence, const V4l2PixLabel *label)
{
  cadence->is_alternate = label->field == V4L2PIX_FIELD_ALTERNATE;
  cadence->period = label->fps_n > 0
      ? gst_util_uint64_scale_int (GST_SECOND / (cadence->is_alternate ? 2 : 1),
            label->fps_d, label->fps_n)
      : GST_CLOCK_TIME_NONE;
  cadence->bytes_per_second =
      (guint64) label->rate * radio_sample_bytes (label->format);
  cadence->second_field = V4L2_FIELD_ANY;
  v4l2pix_cadence_interrupt (cadence);
}

void
v4l2pix_cadence_interrupt (V4l2PixCadence *cadence)
{
  cadence->has_last = FALSE;
  cadence->is_discont = TRUE;
}

GstClockTime
v4l2pix_cadence_get_duration (const V4l2PixCadence *cadence, gsize size)
{
  return cadence->bytes_per_second
      ? gst_util_uint64_scale (size, GST_SECOND, cadence->bytes_per_second)
      : cadence->period;
}

/* V4L2 gives both fields of a frame one number, but some drivers count each. */
static gint64
count_lost_fields (V4l2PixCadence *cadence, gint64 step, guint32 field)
{
  if (step == 0 && field != cadence->last_field && !cadence->second_field)
    cadence->second_field = field;
  if (cadence->second_field)
    return 2 * step + (field == cadence->second_field) -
        (cadence->last_field == cadence->second_field) - 1;
  return MAX (step - 1, field == cadence->last_field);
}

/* Moves the offset on too. It counts frames once two fields have shared a
 * number, which tells downstream which of them belong together. */
static guint
count_lost (V4l2PixCadence *cadence, const V4l2PixCapture *capture)
{
  /* The numbers wrap around, and some drivers leave them all 0. */
  gint64 step = (gint32) (capture->sequence - cadence->last_sequence);
  gboolean is_field = cadence->is_alternate &&
      (capture->field == V4L2_FIELD_TOP || capture->field == V4L2_FIELD_BOTTOM);
  gboolean is_other = capture->field != cadence->last_field;
  gint64 lost = 0;

  if (cadence->has_last) {
    lost =
        is_field ? count_lost_fields (cadence, step, capture->field) : step - 1;
    cadence->is_discont |= lost > 0 || step < 0;
  }
  lost = CLAMP (lost, 0, G_MAXINT);
  if (!cadence->has_last || !is_field || !cadence->second_field)
    cadence->next_offset += lost + 1;
  else if (step != 0 || capture->field != cadence->second_field || !is_other)
    cadence->next_offset += MAX (step, 1);
  cadence->has_last = TRUE;
  cadence->last_sequence = capture->sequence;
  cadence->last_field = capture->field;
  return (guint) lost;
}

static GstClockTime
monotonic_time (void)
{
  return g_get_monotonic_time () * GST_USECOND;
}

/* How long before the monotonic time @now the frame was captured. Old drivers
 * use the wall clock, and some a clock of their own, which says nothing. */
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
v4l2pix_cadence_add (V4l2PixCadence *cadence, GstElement *element,
    const V4l2PixCapture *capture, GstBuffer *buffer)
{
  guint lost = count_lost (cadence, capture);
  GstClockTime time;

  if (!buffer) {
    cadence->is_discont = TRUE;
    return lost;
  }

  time = find_running_time (element, capture);
  if (GST_CLOCK_TIME_IS_VALID (time))
    time = cadence->earliest_time = MAX (time, cadence->earliest_time);
  GST_BUFFER_PTS (buffer) = time;
  GST_BUFFER_DURATION (buffer) =
      v4l2pix_cadence_get_duration (cadence, gst_buffer_get_size (buffer));
  GST_BUFFER_OFFSET (buffer) = cadence->next_offset - 1;
  GST_BUFFER_OFFSET_END (buffer) = cadence->next_offset;
  if (cadence->is_discont)
    GST_BUFFER_FLAG_SET (buffer, GST_BUFFER_FLAG_DISCONT);
  cadence->is_discont = FALSE;
  return lost;
}

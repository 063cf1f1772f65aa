/* The streaming thread of v4l2pixsrc.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "elements/src/stream.h"

#include <sys/eventfd.h>

#include "device/media.h"
#include "elements/src/configure.h"
#include "elements/src/debug.h"
#include "elements/src/device-access.h"
#include "elements/src/short-frames.h"

/* If a stream starts with this many short frames of one size, the driver is
 * wrong about its format. */
#define MAX_ALIKE 8

/* The state of one create() call, which waits for a good frame. */
typedef struct
{
  gint64 start;
  guint n_dropped;
} Wait;

static void
report_lost (GstV4l2PixSrc *self, guint n_lost, const GstBuffer *next)
{
  GstClockTime time = next ? GST_BUFFER_PTS (next) : GST_CLOCK_TIME_NONE;
  GstMessage *message = gst_message_new_qos (GST_OBJECT (self), TRUE, time,
      GST_CLOCK_TIME_NONE, time, GST_CLOCK_TIME_NONE);

  GST_WARNING_OBJECT (self, "the driver lost %u frames", n_lost);
  GST_OBJECT_LOCK (self);
  self->n_lost += n_lost;
  gst_message_set_qos_stats (message, GST_FORMAT_BUFFERS,
      self->stream.n_delivered, self->n_lost + self->n_dropped);
  GST_OBJECT_UNLOCK (self);
  gst_element_post_message (GST_ELEMENT (self), message);
}

static void
report_dropped (GstV4l2PixSrc *self, const GError *reason)
{
  gboolean is_first;

  GST_OBJECT_LOCK (self);
  is_first = self->n_dropped++ == 0;
  GST_OBJECT_UNLOCK (self);
  GST_WARNING_OBJECT (self, "dropping a frame: %s", reason->message);
  if (is_first)
    GST_ELEMENT_WARNING (self, STREAM, FORMAT,
        ("A frame from %s was dropped: %s. The `dropped` property counts any "
         "more.",
            self->node->path, reason->message),
        (NULL));
}

/* The payload of a frame that is too short for its format, or else 0. */
static gsize
measure_if_short (
    const GstV4l2PixSrcStream *stream, const V4l2PixCapture *capture)
{
  gsize size = 0;

  for (guint p = 0; p < capture->n_planes; p++)
    size += capture->planes[p]->size;
  return size < stream->builder.driver_info.layout.min_size ? size : 0;
}

static gboolean
check_first_frames (
    GstV4l2PixSrc *self, const V4l2PixCapture *capture, GError **error)
{
  GstV4l2PixSrcStream *stream = &self->stream;
  gsize size = stream->has_delivered ? 0 : measure_if_short (stream, capture);

  stream->n_alike = size == stream->short_size ? stream->n_alike + 1 : 1;
  stream->short_size = size;
  if (size == 0 || stream->n_alike < MAX_ALIKE || stream->signal_fault)
    return TRUE;
  gst_v4l2pix_explain_frame_size (self->node, &stream->label, size, error);
  return FALSE;
}

static GstBuffer *
deliver (GstV4l2PixSrc *self, V4l2PixCapture *capture)
{
  g_autoptr (GError) error = NULL;
  GstBuffer *buffer =
      gst_v4l2pix_buffer_builder_build (&self->stream.builder, capture, &error);
  guint n_lost = gst_v4l2pix_frame_clock_add (
      &self->stream.frame_clock, GST_ELEMENT (self), capture, buffer);

  if (n_lost > 0)
    report_lost (self, n_lost, buffer);
  if (!buffer) {
    report_dropped (self, error);
    return NULL;
  }
  if (!self->stream.has_delivered)
    gst_v4l2pix_src_keep_device (self);
  self->stream.has_delivered = TRUE;
  self->stream.n_delivered++;
  return buffer;
}

static gchar *
explain_timeout (const GstV4l2PixSrc *self, const Wait *wait)
{
  if (self->stream.signal_fault)
    return g_strdup_printf ("It has %s on its input; check the cable and the "
                            "source",
        self->stream.signal_fault);
  if (wait->n_dropped > 0)
    return g_strdup_printf ("The %u that came were short or flagged as bad; "
                            "try a smaller size or a lower rate",
        wait->n_dropped);
  if (v4l2pix_node_is_loopback (self->node))
    return g_strdup ("Check that the program that feeds this v4l2loopback "
                     "device is running");
  if (self->node->media && self->node->media->unlink_command)
    return g_strdup_printf ("Its driver waits until every linked node streams; "
                            "unlink the others with `%s`",
        self->node->media->unlink_command);
  return g_strdup ("Check its signal, trigger and exposure time");
}

/* The milliseconds left, -1 for no limit, or 0 with @error set. */
static gint
check_timeout (GstV4l2PixSrc *self, const Wait *wait, GError **error)
{
  GstClockTime waited = (g_get_monotonic_time () - wait->start) * GST_USECOND;
  g_autofree gchar *advice = NULL;
  GstClockTime timeout;

  GST_OBJECT_LOCK (self);
  timeout = self->timeout;
  GST_OBJECT_UNLOCK (self);
  if (timeout == 0)
    return -1;
  if (waited < timeout)
    return (gint) MIN ((timeout - waited) / GST_MSECOND + 1, G_MAXINT);

  advice = explain_timeout (self, wait);
  g_set_error (error, GST_RESOURCE_ERROR, GST_RESOURCE_ERROR_READ,
      "No frame came from %s within the timeout of %g s. %s, or raise "
      "`timeout` (0 waits for ever).",
      self->node->path, (gdouble) timeout / GST_SECOND, advice);
  return 0;
}

/* Waits while paused, and renegotiates after a change of source. */
static GstFlowReturn
prepare_to_wait (GstV4l2PixSrc *self, Wait *wait)
{
  GstBaseSrc *src = GST_BASE_SRC (self);

  if (g_atomic_int_get (&self->is_unlocked) ||
      (!g_atomic_int_get (&self->is_playing) &&
          gst_base_src_wait_playing (src) != GST_FLOW_OK))
    return GST_FLOW_FLUSHING;

  while (!self->stream.queue) {
    if (!gst_base_src_negotiate (src))
      return GST_PAD_IS_FLUSHING (GST_BASE_SRC_PAD (src))
          ? GST_FLOW_FLUSHING
          : GST_FLOW_NOT_NEGOTIATED;
    wait->start = g_get_monotonic_time ();
  }
  /* Frames captured during a pause or flush have no running time; drop them. */
  if (g_atomic_int_and (&self->was_interrupted, 0)) {
    v4l2pix_queue_skip_waiting (self->stream.queue);
    gst_v4l2pix_frame_clock_mark_discont (&self->stream.frame_clock);
    wait->start = g_get_monotonic_time ();
  }
  return GST_FLOW_OK;
}

/* Leaves @buffer NULL if it has to be called again. */
static gboolean
wait_once (GstV4l2PixSrc *self, Wait *wait, GstBuffer **buffer, GError **error)
{
  gint milliseconds = check_timeout (self, wait, error);
  g_auto (V4l2PixCapture) capture = {0};
  eventfd_t n_wakes;

  if (milliseconds == 0)
    return FALSE;
  switch (v4l2pix_queue_take (self->stream.queue, self->stream.watched,
      self->wake_fd, milliseconds, &capture, error)) {
    case V4L2PIX_QUEUE_FRAME:
      if (!check_first_frames (self, &capture, error))
        return FALSE;
      *buffer = deliver (self, &capture);
      wait->n_dropped += !*buffer;
      break;
    case V4L2PIX_QUEUE_NOTHING:
      eventfd_read (self->wake_fd, &n_wakes);
      break;
    case V4L2PIX_QUEUE_SOURCE_CHANGE:
      gst_v4l2pix_src_follow_source (self);
      break;
    case V4L2PIX_QUEUE_ERROR:
      return FALSE;
  }
  return TRUE;
}

GstFlowReturn
gst_v4l2pix_src_create (GstPushSrc *src, GstBuffer **buffer)
{
  GstV4l2PixSrc *self = GST_V4L2PIX_SRC (src);
  Wait wait = {g_get_monotonic_time ()};
  GstFlowReturn flow = GST_FLOW_OK;
  g_autoptr (GError) error = NULL;

  *buffer = NULL;
  while (flow == GST_FLOW_OK && !*buffer) {
    flow = prepare_to_wait (self, &wait);
    if (flow == GST_FLOW_OK && !wait_once (self, &wait, buffer, &error)) {
      gst_v4l2pix_src_post_error (self, error);
      flow = GST_FLOW_ERROR;
    }
  }
  return flow;
}

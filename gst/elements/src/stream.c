/* The streaming thread of v4l2pixsrc.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "elements/src/stream.h"

#include <sys/eventfd.h>

#include "caps/caps.h"
#include "device/input.h"
#include "elements/src/debug.h"
#include "elements/src/negotiate.h"

/* For the latency of a driver that does not tell its rate. */
#define GUESSED_PERIOD (GST_SECOND / 25)

/* The state of one create() call, which waits for a good frame. */
typedef struct
{
  gint64 start;
  guint n_dropped;
} Wait;

static void
note_signal (GstV4l2PixSrc *self, const V4l2PixSignal *signal)
{
  if (signal->fault && !self->stream.signal_fault)
    GST_ELEMENT_WARNING (self, RESOURCE, READ,
        ("%s has %s on its input. Check the cable and the source.",
            self->node->path, signal->fault),
        (NULL));
  self->stream.signal_fault = signal->fault;
}

static void
stop_capturing (GstV4l2PixSrc *self)
{
  if (self->stream.queue && v4l2pix_queue_is_pinned (self->stream.queue)) {
    g_autoptr (GstQuery) drain = gst_query_new_drain ();

    gst_pad_peer_query (GST_BASE_SRC_PAD (self), drain);
  }
  g_clear_pointer (&self->stream.queue, v4l2pix_queue_free);
}

/* Asks without a filter: a caps filter in its delayed mode would go on
 * agreeing to the caps that it no longer wants. */
static gboolean
peer_takes_current_caps (GstPad *pad)
{
  g_autoptr (GstCaps) caps = gst_pad_get_current_caps (pad);
  g_autoptr (GstCaps) accepted = gst_pad_peer_query_caps (pad, NULL);

  return caps && gst_caps_can_intersect (caps, accepted);
}

static void
report_adjustments (GstV4l2PixSrc *self, const V4l2PixLabel *request,
    const GstV4l2PixSrcFormat *chosen)
{
  g_autofree gchar *changes =
      gst_v4l2pix_driver_list_adjustments (request, &chosen->label);

  /* gst-launch shows only the second text of an info message. */
  if (changes)
    GST_ELEMENT_INFO (self, RESOURCE, SETTINGS,
        ("%s answered %s.", self->node->path, changes),
        ("the driver answered %s", changes));
  if (chosen->color_is_approximate)
    GST_ELEMENT_WARNING (self, STREAM, FORMAT,
        ("Stock caps cannot state the colorimetry of %s, so they have the "
         "nearest. For exact colours put v4l2pixconvert after v4l2pixsrc.",
            self->node->path),
        ("%" GST_PTR_FORMAT, chosen->caps));
}

static gboolean
configure_device (
    GstV4l2PixSrc *self, GstV4l2PixSrcFormat *chosen, GError **error)
{
  GstV4l2PixSrcStream *stream = &self->stream;
  V4l2PixSignal signal = v4l2pix_node_detect_signal (self->node);
  V4l2PixLabel request;

  note_signal (self, &signal);
  if (!v4l2pix_node_adopt_signal (self->node, &signal, error) ||
      !gst_v4l2pix_src_read_request (self, &request, error) ||
      !gst_v4l2pix_src_choose_format (
          self->node, &request, GST_BASE_SRC_PAD (self), chosen, error) ||
      !gst_v4l2pix_driver_get_format (self->node, &stream->current, error) ||
      !gst_v4l2pix_buffer_builder_init (
          &stream->builder, &chosen->label, chosen->caps, error))
    return FALSE;

  report_adjustments (self, &request, chosen);
  stream->builder.bottom_first = v4l2pix_node_sends_bottom_first (self->node);
  gst_v4l2pix_frame_clock_set_format (&stream->frame_clock, &chosen->label);
  return TRUE;
}

gboolean
gst_v4l2pix_src_negotiate (GstBaseSrc *src)
{
  GstV4l2PixSrc *self = GST_V4L2PIX_SRC (src);
  gboolean has_new_request = g_atomic_int_and (&self->has_new_request, 0);
  GstV4l2PixSrcFormat chosen = {0};
  g_autoptr (GError) error = NULL;
  gboolean ok;

  if (self->stream.queue && !has_new_request &&
      peer_takes_current_caps (GST_BASE_SRC_PAD (src)))
    return TRUE;

  stop_capturing (self);
  ok = configure_device (self, &chosen, &error);
  gst_v4l2pix_src_clear_probed_caps (self);
  if (ok) {
    GST_DEBUG_OBJECT (self, "agreed on %" GST_PTR_FORMAT, chosen.caps);
    ok = gst_base_src_set_caps (src, chosen.caps);
  } else {
    gst_v4l2pix_src_post_error (self, error);
  }
  gst_clear_caps (&chosen.caps);
  return ok;
}

static void
update_latency (GstV4l2PixSrc *self)
{
  const GstV4l2PixSrcStream *stream = &self->stream;
  GstClockTime period = gst_v4l2pix_frame_clock_get_duration (
      &stream->frame_clock, stream->current.plane_layout.sizeimage);

  if (!GST_CLOCK_TIME_IS_VALID (period))
    period = GUESSED_PERIOD;
  GST_OBJECT_LOCK (self);
  self->min_latency = period;
  self->max_latency = period * v4l2pix_queue_get_length (stream->queue);
  GST_OBJECT_UNLOCK (self);
  gst_element_post_message (
      GST_ELEMENT (self), gst_message_new_latency (GST_OBJECT (self)));
}

gboolean
gst_v4l2pix_src_decide_allocation (GstBaseSrc *src, GstQuery *query)
{
  GstV4l2PixSrc *self = GST_V4L2PIX_SRC (src);
  g_autoptr (GError) error = NULL;
  guint n_kept = 0;

  self->stream.builder.downstream_takes_meta =
      gst_query_find_allocation_meta (query, GST_VIDEO_META_API_TYPE, NULL);
  if (gst_query_get_n_allocation_pools (query) > 0)
    gst_query_parse_nth_allocation_pool (query, 0, NULL, NULL, &n_kept, NULL);
  /* The base class would activate the first pool, but buffers come from the
   * driver. */
  while (gst_query_get_n_allocation_pools (query) > 0)
    gst_query_remove_nth_allocation_pool (query, 0);
  if (self->stream.queue)
    return TRUE;

  self->stream.queue = v4l2pix_queue_new (self->node, n_kept, &error);
  if (!self->stream.queue) {
    gst_v4l2pix_src_post_error (self, error);
    return FALSE;
  }
  update_latency (self);
  return TRUE;
}

static gboolean
driver_changed_format (GstV4l2PixSrc *self)
{
  g_autoptr (GstStructure) before = NULL;
  g_autoptr (GstStructure) now = NULL;
  V4l2PixLabel current;

  if (!gst_v4l2pix_driver_get_format (self->node, &current, NULL))
    return TRUE;
  before = v4l2pix_label_to_structure (&self->stream.current);
  now = v4l2pix_label_to_structure (&current);
  return !gst_structure_is_equal (before, now);
}

/* A receiver may have to be restarted even if the same signal comes back. */
static void
follow_source (GstV4l2PixSrc *self)
{
  V4l2PixSignal signal = v4l2pix_node_detect_signal (self->node);
  gboolean was_lost = self->stream.signal_fault != NULL;

  note_signal (self, &signal);
  if (signal.state != V4L2PIX_SIGNAL_UNUSABLE &&
      (was_lost || signal.state == V4L2PIX_SIGNAL_DIFFERENT ||
          driver_changed_format (self))) {
    GST_INFO_OBJECT (self, "the source has changed");
    stop_capturing (self);
  }
}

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
  if (buffer)
    self->stream.n_delivered++;
  else
    report_dropped (self, error);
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
  return g_strdup ("Check its signal, trigger and exposure time");
}

/* The milliseconds left, -1 for no limit, or 0 after posting an error. */
static gint
check_timeout (GstV4l2PixSrc *self, const Wait *wait)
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
  GST_ELEMENT_ERROR (self, RESOURCE, READ,
      ("No frame came from %s within the timeout of %g s. %s, or raise "
       "`timeout` (0 waits for ever).",
          self->node->path, (gdouble) timeout / GST_SECOND, advice),
      (NULL));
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

  if (!self->stream.queue) {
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
static GstFlowReturn
wait_once (GstV4l2PixSrc *self, Wait *wait, GstBuffer **buffer)
{
  gint milliseconds = check_timeout (self, wait);
  g_auto (V4l2PixCapture) capture = {0};
  g_autoptr (GError) error = NULL;
  eventfd_t n_wakes;

  if (milliseconds == 0)
    return GST_FLOW_ERROR;
  switch (v4l2pix_queue_take (
      self->stream.queue, self->wake_fd, milliseconds, &capture, &error)) {
    case V4L2PIX_QUEUE_FRAME:
      *buffer = deliver (self, &capture);
      wait->n_dropped += !*buffer;
      break;
    case V4L2PIX_QUEUE_NOTHING:
      eventfd_read (self->wake_fd, &n_wakes);
      break;
    case V4L2PIX_QUEUE_SOURCE_CHANGE:
      follow_source (self);
      break;
    case V4L2PIX_QUEUE_ERROR:
      gst_v4l2pix_src_post_error (self, error);
      return GST_FLOW_ERROR;
  }
  return GST_FLOW_OK;
}

GstFlowReturn
gst_v4l2pix_src_create (GstPushSrc *src, GstBuffer **buffer)
{
  GstV4l2PixSrc *self = GST_V4L2PIX_SRC (src);
  Wait wait = {g_get_monotonic_time ()};
  GstFlowReturn flow = GST_FLOW_OK;

  *buffer = NULL;
  while (flow == GST_FLOW_OK && !*buffer) {
    flow = prepare_to_wait (self, &wait);
    if (flow == GST_FLOW_OK)
      flow = wait_once (self, &wait, buffer);
  }
  return flow;
}

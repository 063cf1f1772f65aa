/* Sets the device up for a stream, and again when its source changes.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "elements/src/configure.h"

#include "caps/caps.h"
#include "device/input.h"
#include "device/media.h"
#include "elements/src/debug.h"
#include "elements/src/device-access.h"
#include "elements/src/negotiate.h"
#include "elements/src/probe.h"
#include "elements/src/request.h"

/* For the latency of a driver that does not tell its rate. */
#define GUESSED_PERIOD (GST_SECOND / 25)

static void
note_signal (GstV4l2PixSrc *self, const V4l2PixSignal *signal)
{
  gboolean is_new = signal->fault && !self->stream.signal_fault;

  if (is_new && signal->lacks_edid)
    GST_ELEMENT_WARNING (self, RESOURCE, READ,
        ("%s has %s on its input, and no EDID, without which a source sends "
         "nothing. Give it one with `v4l2-ctl -d %s --set-edid "
         "pad=%d,type=hdmi`.",
            self->node->path, signal->fault,
            v4l2pix_node_get_source (self->node)->path,
            MAX (v4l2pix_node_get_input (self->node), 0)),
        (NULL));
  else if (is_new)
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

/* gst-launch shows only the second text of an info message. */
static void
report_adjustments (GstV4l2PixSrc *self, const V4l2PixLabel *request,
    const V4l2PixLabel *actual)
{
  g_autoptr (GPtrArray) notes = g_ptr_array_new_with_free_func (g_free);
  V4l2PixLabel reported = self->stream.current, granted = *actual;
  g_autofree gchar *changes = NULL, *advice = NULL;

  /* The notes tell of a format that is not what the driver calls it. */
  granted.format = reported.format;
  changes = gst_v4l2pix_request_list_adjustments (request, &granted);
  if (changes) {
    granted.fps_n = request->fps_n;
    granted.fps_d = request->fps_d;
    advice = gst_v4l2pix_probe_advise_on_rate (self->node, &granted);
    GST_ELEMENT_INFO (self, RESOURCE, SETTINGS,
        ("%s answered %s.%s", self->node->path, changes, advice),
        ("the driver answered %s.%s", changes, advice));
  }
  gst_v4l2pix_driver_correct_format (&reported, actual, notes);
  for (guint i = 0; i < notes->len; i++)
    GST_ELEMENT_INFO (self, RESOURCE, SETTINGS,
        ("%s: %s.", self->node->path, (gchar *) notes->pdata[i]),
        ("%s", (gchar *) notes->pdata[i]));
}

static void
warn_of_inexact_caps (GstV4l2PixSrc *self, const V4l2PixLabel *request,
    const GstV4l2PixSrcFormat *chosen)
{
  if (chosen->color_is_approximate)
    GST_ELEMENT_WARNING (self, STREAM, FORMAT,
        ("Stock caps cannot state the colorimetry of %s, so they have the "
         "nearest. For exact colours put v4l2pixconvert after v4l2pixsrc.",
            self->node->path),
        ("%" GST_PTR_FORMAT, chosen->caps));
  if (v4l2pix_node_swaps_red_and_blue (
          self->node, gst_v4l2pix_label_fourcc (&chosen->label)))
    GST_ELEMENT_WARNING (self, STREAM, FORMAT,
        ("%s says RGB24, but its driver stores an HDMI bridge's pixels blue "
         "first. Set pixelformat=UYVY, or put v4l2pixlabel pixelformat=BGR24 "
         "after v4l2pixsrc.",
            self->node->path),
        (NULL));
  if (chosen->label.fps_n && !self->stream.current.fps_n && !request->fps_n)
    GST_ELEMENT_WARNING (self, STREAM, FORMAT,
        ("%s can neither tell nor set its frame rate, so framerate=%d/%d only "
         "labels frames that come at their own pace. For that rate put "
         "videorate after v4l2pixsrc; if it is the true one, set `framerate`.",
            self->node->path, chosen->label.fps_n, chosen->label.fps_d),
        (NULL));
}

/* The base class sends the tag with the next buffer. gst_element_send_event()
 * would take the state lock, which the streaming thread must not wait for. */
static void
announce_orientation (GstV4l2PixSrc *self)
{
  const gchar *orientation = v4l2pix_node_get_orientation (self->node);
  const gchar *announced = self->stream.orientation;

  if (strcmp (orientation, announced ? announced : V4L2PIX_UPRIGHT) == 0)
    return;
  self->stream.orientation = orientation;
  GST_ELEMENT_GET_CLASS (self)->send_event (GST_ELEMENT (self),
      gst_event_new_tag (
          gst_tag_list_new (GST_TAG_IMAGE_ORIENTATION, orientation, NULL)));
}

/* Brings the driver up to date with the signal and the controls, either of
 * which may decide what formats it has. */
static gboolean
prepare_device (GstV4l2PixSrc *self, GError **error)
{
  V4l2PixSignal signal = v4l2pix_node_detect_signal (self->node);

  gst_v4l2pix_src_save_device (self);
  note_signal (self, &signal);
  if (!v4l2pix_node_adopt_signal (self->node, &signal, error))
    return FALSE;
  if (g_atomic_int_get (&self->has_new_controls))
    gst_v4l2pix_src_set_controls (self, FALSE);
  if (g_atomic_int_and (&self->must_send_format, 0) ||
      signal.state == V4L2PIX_SIGNAL_DIFFERENT)
    v4l2pix_node_resend_format (self->node);
  return TRUE;
}

static gboolean
choose_format (GstV4l2PixSrc *self, V4l2PixLabel *request,
    GstV4l2PixSrcFormat *chosen, GError **error)
{
  gst_clear_caps (&chosen->caps);
  return gst_v4l2pix_src_read_request (self, request, error) &&
      gst_v4l2pix_src_choose_format (
          self->node, request, GST_BASE_SRC_PAD (self), chosen, error) &&
      gst_v4l2pix_driver_get_format (self->node, &self->stream.current, error);
}

static gboolean
configure_device (
    GstV4l2PixSrc *self, GstV4l2PixSrcFormat *chosen, GError **error)
{
  GstV4l2PixSrcStream *stream = &self->stream;
  V4l2PixLabel request;

  if (!prepare_device (self, error) ||
      !choose_format (self, &request, chosen, error))
    return FALSE;
  /* Sensors reset their blanking and exposure with the format. Setting those
   * again may in turn change the rate. */
  gst_v4l2pix_src_set_controls (
      self, g_atomic_int_and (&self->has_new_controls, 0) != 0);
  if ((driver_changed_format (self) &&
          !choose_format (self, &request, chosen, error)) ||
      !gst_v4l2pix_buffer_builder_init (
          &stream->builder, &chosen->label, chosen->caps, error))
    return FALSE;

  report_adjustments (self, &request, &chosen->label);
  warn_of_inexact_caps (self, &request, chosen);
  announce_orientation (self);
  stream->label = chosen->label;
  stream->has_delivered = FALSE;
  stream->n_alike = 0;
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
    if (!ok && !GST_PAD_IS_FLUSHING (GST_BASE_SRC_PAD (src)))
      gst_v4l2pix_src_restore_device (self);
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
  gboolean wants_format;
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

  self->stream.queue =
      v4l2pix_queue_new (self->node, n_kept, &wants_format, &error);
  self->stream.is_retrying = wants_format && !self->stream.is_retrying;
  if (self->stream.is_retrying) {
    g_atomic_int_set (&self->must_send_format, TRUE);
    return TRUE;
  }
  if (!self->stream.queue) {
    gst_v4l2pix_src_post_error (self, error);
    return FALSE;
  }
  update_latency (self);
  return TRUE;
}

/* V4L2 demands a restart even if the signal is the same as before. A receiver
 * that raises the event whenever it starts is not restarted twice for it. */
void
gst_v4l2pix_src_follow_source (GstV4l2PixSrc *self)
{
  GstV4l2PixSrcStream *stream = &self->stream;
  V4l2PixSignal signal = v4l2pix_node_detect_signal (self->node);
  gboolean was_lost = stream->signal_fault != NULL;

  note_signal (self, &signal);
  if (signal.state == V4L2PIX_SIGNAL_UNUSABLE ||
      (stream->has_restarted && !stream->has_delivered && !was_lost &&
          signal.state == V4L2PIX_SIGNAL_EXPECTED &&
          !driver_changed_format (self)))
    return;
  GST_INFO_OBJECT (self, "the source has changed");
  stream->has_restarted = TRUE;
  g_atomic_int_set (&self->must_send_format, TRUE);
  stop_capturing (self);
}

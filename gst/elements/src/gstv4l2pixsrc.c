/* Captures any format that a V4L2 device offers.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

/**
 * SECTION:element-v4l2pixsrc
 * @title: v4l2pixsrc
 *
 * Captures from a camera, capture card or software radio, in any format that
 * its driver offers, without copying. It keeps the device's present format if
 * downstream can take it. The labelling properties are requests to the driver,
 * and the caps say what the driver answered.
 *
 * ## Example launch line
 * |[
 * gst-launch-1.0 v4l2pixsrc device=/dev/video0 pixelformat=SRGGB10P ! v4l2pixconvert ! autovideosink
 * ]|
 */

#include "elements/src/gstv4l2pixsrc.h"

#include <sys/eventfd.h>
#include <unistd.h>

#include "caps/caps.h"
#include "device/input.h"
#include "device/media.h"
#include "elements/src/configure.h"
#include "elements/src/debug.h"
#include "elements/src/device-access.h"
#include "elements/src/request.h"
#include "elements/src/stream.h"

GST_DEBUG_CATEGORY (gst_v4l2pix_src_debug);

#define DEFAULT_DEVICE "/dev/video0"
#define DEFAULT_TIMEOUT (10 * GST_SECOND)

enum
{
  PROP_DEVICE = 1,
  PROP_INPUT,
  PROP_EXTRA_CONTROLS,
  PROP_TIMEOUT,
  PROP_DROPPED,
  PROP_LOST,
};

G_DEFINE_TYPE (GstV4l2PixSrc, gst_v4l2pix_src, GST_TYPE_PUSH_SRC)
GST_ELEMENT_REGISTER_DEFINE (
    v4l2pixsrc, "v4l2pixsrc", GST_RANK_NONE, GST_TYPE_V4L2PIX_SRC);

static void
wake (GstV4l2PixSrc *self)
{
  GST_OBJECT_LOCK (self);
  if (self->wake_fd >= 0)
    eventfd_write (self->wake_fd, 1);
  GST_OBJECT_UNLOCK (self);
}

/* Not GstBaseSrc's start(), whose failure adds a misleading second error. */
static gboolean
prepare_stream (GstV4l2PixSrc *self)
{
  g_autoptr (GError) error = NULL;
  V4l2PixLabel request;

  self->stream = (GstV4l2PixSrcStream){0};
  GST_OBJECT_LOCK (self);
  self->n_dropped = self->n_lost = 0;
  self->has_new_controls = self->must_send_format = self->controls != NULL;
  GST_OBJECT_UNLOCK (self);

  /* Controls come first, since flipping a sensor changes its Bayer formats. */
  if (gst_v4l2pix_src_open_device (self, &error) &&
      v4l2pix_node_check_links (self->node, &error)) {
    gst_v4l2pix_src_save_device (self);
    gst_v4l2pix_src_set_controls (self, FALSE);
    self->stream.watched = v4l2pix_node_watch_source (self->node);
    if (gst_v4l2pix_src_read_request (self, &request, &error))
      return TRUE;
  }
  gst_v4l2pix_src_post_error (self, error);
  return FALSE;
}

static gboolean
gst_v4l2pix_src_stop (GstBaseSrc *src)
{
  g_clear_pointer (&GST_V4L2PIX_SRC (src)->stream.queue, v4l2pix_queue_free);
  gst_v4l2pix_src_keep_device (GST_V4L2PIX_SRC (src));
  return TRUE;
}

static gboolean
gst_v4l2pix_src_unlock (GstBaseSrc *src)
{
  GstV4l2PixSrc *self = GST_V4L2PIX_SRC (src);

  /* GStreamer 1.26 unlocks for a pause too. Answering that as a flush would stop
   * the stream for good if it is playing again by then. */
  if (g_atomic_pointer_get (&self->pausing_thread) == g_thread_self ())
    return TRUE;
  g_atomic_int_set (&self->is_unlocked, TRUE);
  wake (self);
  return TRUE;
}

static gboolean
gst_v4l2pix_src_unlock_stop (GstBaseSrc *src)
{
  g_atomic_int_set (&GST_V4L2PIX_SRC (src)->is_unlocked, FALSE);
  return TRUE;
}

static GstCaps *
gst_v4l2pix_src_get_caps (GstBaseSrc *src, GstCaps *filter)
{
  GstV4l2PixSrc *self = GST_V4L2PIX_SRC (src);
  g_autoptr (GMutexLocker) locker G_GNUC_UNUSED =
      g_mutex_locker_new (&self->node_lock);
  g_autoptr (GstCaps) caps = NULL;
  V4l2PixLabel request;

  /* A bad request gets its error on starting, instead of failing to link. */
  if (self->node && !self->probed_caps &&
      gst_v4l2pix_src_read_request (self, &request, NULL))
    self->probed_caps = gst_v4l2pix_request_to_caps (self->node, &request);
  caps = self->probed_caps
      ? gst_caps_ref (self->probed_caps)
      : gst_pad_get_pad_template_caps (GST_BASE_SRC_PAD (src));
  return filter
      ? gst_caps_intersect_full (filter, caps, GST_CAPS_INTERSECT_FIRST)
      : g_steal_pointer (&caps);
}

static gboolean
gst_v4l2pix_src_query (GstBaseSrc *src, GstQuery *query)
{
  GstV4l2PixSrc *self = GST_V4L2PIX_SRC (src);

  if (GST_QUERY_TYPE (query) != GST_QUERY_LATENCY)
    return GST_BASE_SRC_CLASS (gst_v4l2pix_src_parent_class)
        ->query (src, query);
  GST_OBJECT_LOCK (self);
  gst_query_set_latency (query, TRUE, self->min_latency, self->max_latency);
  GST_OBJECT_UNLOCK (self);
  return TRUE;
}

static void
release_resources (GstV4l2PixSrc *self)
{
  gst_v4l2pix_src_close_device (self);
  GST_OBJECT_LOCK (self);
  if (self->wake_fd >= 0)
    close (self->wake_fd);
  self->wake_fd = -1;
  GST_OBJECT_UNLOCK (self);
}

static gboolean
acquire_resources (GstV4l2PixSrc *self)
{
  g_autoptr (GError) error = NULL;

  if (gst_v4l2pix_src_open_device (self, &error)) {
    self->wake_fd = eventfd (0, EFD_CLOEXEC | EFD_NONBLOCK);
    if (self->wake_fd >= 0)
      return TRUE;
    v4l2pix_node_fail (self->node, errno, "set up waiting (eventfd)", &error);
  }
  release_resources (self);
  gst_v4l2pix_src_post_error (self, error);
  return FALSE;
}

static GstStateChangeReturn
gst_v4l2pix_src_change_state (GstElement *element, GstStateChange transition)
{
  GstV4l2PixSrc *self = GST_V4L2PIX_SRC (element);
  GstStateChangeReturn result;

  if (transition == GST_STATE_CHANGE_NULL_TO_READY && !acquire_resources (self))
    return GST_STATE_CHANGE_FAILURE;
  if (transition == GST_STATE_CHANGE_READY_TO_PAUSED && !prepare_stream (self))
    return GST_STATE_CHANGE_FAILURE;
  if (transition == GST_STATE_CHANGE_PAUSED_TO_PLAYING) {
    g_atomic_int_set (&self->was_interrupted, TRUE);
    g_atomic_int_set (&self->is_playing, TRUE);
  }
  if (transition == GST_STATE_CHANGE_PLAYING_TO_PAUSED)
    g_atomic_pointer_set (&self->pausing_thread, g_thread_self ());

  result = GST_ELEMENT_CLASS (gst_v4l2pix_src_parent_class)
               ->change_state (element, transition);

  if (transition == GST_STATE_CHANGE_PLAYING_TO_PAUSED) {
    g_atomic_pointer_set (&self->pausing_thread, NULL);
    g_atomic_int_set (&self->is_playing, FALSE);
    wake (self);
  }
  if (transition == GST_STATE_CHANGE_READY_TO_NULL)
    release_resources (self);
  return result;
}

static void
set_own_property (GstV4l2PixSrc *self, guint id, const GValue *value)
{
  GST_OBJECT_LOCK (self);
  if (id == PROP_DEVICE) {
    const gchar *device = g_value_get_string (value);

    g_free (self->device);
    self->device = g_strdup (device ? device : DEFAULT_DEVICE);
  } else if (id == PROP_INPUT) {
    self->input = g_value_get_int (value);
  } else if (id == PROP_EXTRA_CONTROLS) {
    gst_clear_structure (&self->controls);
    self->controls = g_value_dup_boxed (value);
  } else {
    self->timeout = g_value_get_uint64 (value);
  }
  GST_OBJECT_UNLOCK (self);
}

static void
gst_v4l2pix_src_set_property (
    GObject *object, guint id, const GValue *value, GParamSpec *pspec)
{
  GstV4l2PixSrc *self = GST_V4L2PIX_SRC (object);

  if (id <= PROP_TIMEOUT) {
    set_own_property (self, id, value);
  } else {
    gst_v4l2pix_format_properties_set (&self->props, object, id, value, pspec);
    g_atomic_int_set (&self->has_new_request, TRUE);
    gst_pad_mark_reconfigure (GST_BASE_SRC_PAD (self));
  }
  gst_v4l2pix_src_clear_probed_caps (self);

  if (id == PROP_EXTRA_CONTROLS)
    gst_v4l2pix_src_update_controls (self);
  else if (id == PROP_TIMEOUT)
    wake (self);
}

static void
gst_v4l2pix_src_get_property (
    GObject *object, guint id, GValue *value, GParamSpec *pspec)
{
  GstV4l2PixSrc *self = GST_V4L2PIX_SRC (object);

  if (id > PROP_LOST) {
    gst_v4l2pix_format_properties_get (&self->props, object, id, value, pspec);
    return;
  }
  GST_OBJECT_LOCK (self);
  if (id == PROP_DEVICE)
    g_value_set_string (value, self->device);
  else if (id == PROP_INPUT)
    g_value_set_int (value, self->input);
  else if (id == PROP_EXTRA_CONTROLS)
    gst_value_set_structure (value, self->controls);
  else if (id == PROP_TIMEOUT)
    g_value_set_uint64 (value, self->timeout);
  else
    g_value_set_uint64 (
        value, id == PROP_LOST ? self->n_lost : self->n_dropped);
  GST_OBJECT_UNLOCK (self);
}

static void
gst_v4l2pix_src_finalize (GObject *object)
{
  GstV4l2PixSrc *self = GST_V4L2PIX_SRC (object);

  gst_v4l2pix_format_properties_clear (&self->props);
  g_free (self->device);
  gst_clear_structure (&self->controls);
  g_mutex_clear (&self->node_lock);
  G_OBJECT_CLASS (gst_v4l2pix_src_parent_class)->finalize (object);
}

static void
install_properties (GObjectClass *klass)
{
  const GParamFlags readable = G_PARAM_READABLE | G_PARAM_STATIC_STRINGS;
  const GParamFlags writable = readable | G_PARAM_WRITABLE;

  g_object_class_install_property (klass, PROP_DEVICE,
      g_param_spec_string ("device", "Device", "The capture node",
          DEFAULT_DEVICE, writable | GST_PARAM_MUTABLE_READY));
  g_object_class_install_property (klass, PROP_INPUT,
      g_param_spec_int ("input", "Input",
          "The number of the video input (-1 = keep the present one)",
          GST_V4L2PIX_SRC_KEEP_INPUT, G_MAXINT, GST_V4L2PIX_SRC_KEEP_INPUT,
          writable | GST_PARAM_MUTABLE_READY));
  g_object_class_install_property (klass, PROP_EXTRA_CONTROLS,
      g_param_spec_boxed ("extra-controls", "Extra controls",
          "Controls under v4l2-ctl's names, such as \"c,brightness=128\"",
          GST_TYPE_STRUCTURE, writable | GST_PARAM_MUTABLE_PLAYING));
  g_object_class_install_property (klass, PROP_TIMEOUT,
      g_param_spec_uint64 ("timeout", "Timeout",
          "Nanoseconds without a good frame before an error (0 = no limit)", 0,
          G_MAXUINT64, DEFAULT_TIMEOUT, writable | GST_PARAM_MUTABLE_PLAYING));
  g_object_class_install_property (klass, PROP_DROPPED,
      g_param_spec_uint64 ("dropped", "Dropped",
          "Frames dropped as short or flagged as bad", 0, G_MAXUINT64, 0,
          readable));
  g_object_class_install_property (klass, PROP_LOST,
      g_param_spec_uint64 ("lost", "Lost",
          "Frames missing from the driver's sequence", 0, G_MAXUINT64, 0,
          readable));
  /**
   * GstV4l2PixSrc:stored-height:
   *
   * The rows that the first plane really has, such as 1088 for 1080.
   *
   * Since: 0.2
   */
  gst_v4l2pix_format_properties_install (klass, GST_PARAM_MUTABLE_PLAYING);
}

/* Our own media types carry any FourCC, even one that the format table
 * lacks. */
static GstPadTemplate *
new_pad_template (void)
{
  g_autoptr (GstCaps) caps = v4l2pix_caps_new_template (G_MAXUINT);

  for (guint i = 0; i < gst_caps_get_size (caps); i++) {
    GstStructure *structure = gst_caps_get_structure (caps, i);

    if (gst_structure_has_name (structure, V4L2PIX_MEDIA_V4L2) ||
        gst_structure_has_name (structure, V4L2PIX_MEDIA_RADIO))
      gst_structure_remove_field (structure, "format");
  }
  return gst_pad_template_new ("src", GST_PAD_SRC, GST_PAD_ALWAYS, caps);
}

static void
gst_v4l2pix_src_class_init (GstV4l2PixSrcClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  GstElementClass *element_class = GST_ELEMENT_CLASS (klass);
  GstBaseSrcClass *base_class = GST_BASE_SRC_CLASS (klass);

  GST_DEBUG_CATEGORY_INIT (
      gst_v4l2pix_src_debug, "v4l2pixsrc", 0, "V4L2 capture in any format");

  object_class->set_property = gst_v4l2pix_src_set_property;
  object_class->get_property = gst_v4l2pix_src_get_property;
  object_class->finalize = gst_v4l2pix_src_finalize;
  install_properties (object_class);

  gst_element_class_set_static_metadata (element_class, "V4L2 pixel source",
      "Source/Video/Hardware", "Captures any format that a V4L2 device offers",
      "The gst-v4l2pix developers");
  gst_element_class_add_pad_template (element_class, new_pad_template ());
  element_class->change_state =
      GST_DEBUG_FUNCPTR (gst_v4l2pix_src_change_state);

  base_class->stop = GST_DEBUG_FUNCPTR (gst_v4l2pix_src_stop);
  base_class->unlock = GST_DEBUG_FUNCPTR (gst_v4l2pix_src_unlock);
  base_class->unlock_stop = GST_DEBUG_FUNCPTR (gst_v4l2pix_src_unlock_stop);
  base_class->get_caps = GST_DEBUG_FUNCPTR (gst_v4l2pix_src_get_caps);
  base_class->query = GST_DEBUG_FUNCPTR (gst_v4l2pix_src_query);
  base_class->negotiate = GST_DEBUG_FUNCPTR (gst_v4l2pix_src_negotiate);
  base_class->decide_allocation =
      GST_DEBUG_FUNCPTR (gst_v4l2pix_src_decide_allocation);
  GST_PUSH_SRC_CLASS (klass)->create =
      GST_DEBUG_FUNCPTR (gst_v4l2pix_src_create);
}

static void
gst_v4l2pix_src_init (GstV4l2PixSrc *self)
{
  gst_v4l2pix_format_properties_init (&self->props);
  self->device = g_strdup (DEFAULT_DEVICE);
  self->input = GST_V4L2PIX_SRC_KEEP_INPUT;
  self->timeout = DEFAULT_TIMEOUT;
  self->max_latency = GST_CLOCK_TIME_NONE;
  self->wake_fd = -1;
  g_mutex_init (&self->node_lock);

  gst_base_src_set_live (GST_BASE_SRC (self), TRUE);
  gst_base_src_set_format (GST_BASE_SRC (self), GST_FORMAT_TIME);
}

/* Opens the element's device, sets its controls, and undoes a failed start.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "elements/src/device-access.h"

#include "device/controls.h"
#include "device/input.h"
#include "device/media.h"
#include "elements/src/debug.h"
#include "elements/src/probe.h"
#include "elements/src/request.h"

static GstStructure *
copy_controls (GstV4l2PixSrc *self)
{
  GstStructure *controls;

  g_object_get (self, "extra-controls", &controls, NULL);
  return controls;
}

void
gst_v4l2pix_src_save_device (GstV4l2PixSrc *self)
{
  g_autoptr (GstStructure) controls = copy_controls (self);

  g_mutex_lock (&self->node_lock);
  if (!self->snapshot)
    self->snapshot = v4l2pix_snapshot_new (self->node, controls);
  g_mutex_unlock (&self->node_lock);
}

void
gst_v4l2pix_src_keep_device (GstV4l2PixSrc *self)
{
  g_mutex_lock (&self->node_lock);
  g_clear_pointer (&self->snapshot, v4l2pix_snapshot_free);
  g_mutex_unlock (&self->node_lock);
}

void
gst_v4l2pix_src_restore_device (GstV4l2PixSrc *self)
{
  g_mutex_lock (&self->node_lock);
  if (self->snapshot) {
    g_clear_pointer (&self->stream.queue, v4l2pix_queue_free);
    v4l2pix_snapshot_restore (self->snapshot);
    g_clear_pointer (&self->snapshot, v4l2pix_snapshot_free);
    gst_clear_caps (&self->probed_caps);
  }
  g_mutex_unlock (&self->node_lock);
}

void
gst_v4l2pix_src_close_device (GstV4l2PixSrc *self)
{
  g_mutex_lock (&self->node_lock);
  g_clear_pointer (&self->snapshot, v4l2pix_snapshot_free);
  g_clear_pointer (&self->node, v4l2pix_node_close);
  gst_clear_caps (&self->probed_caps);
  g_mutex_unlock (&self->node_lock);
}

gboolean
gst_v4l2pix_src_open_device (GstV4l2PixSrc *self, GError **error)
{
  g_autofree gchar *device = NULL;
  gboolean is_selected;
  gint input;

  g_object_get (self, "device", &device, "input", &input, NULL);
  if (self->node &&
      (strcmp (self->node->path, device) != 0 ||
          !v4l2pix_node_is_present (self->node)))
    gst_v4l2pix_src_close_device (self);

  g_mutex_lock (&self->node_lock);
  if (!self->node)
    self->node = v4l2pix_node_open (device, error);
  /* A snapshot refers to the sub-devices that are open. */
  if (self->node && !self->snapshot)
    v4l2pix_node_find_media (self->node);
  gst_clear_caps (&self->probed_caps);
  g_mutex_unlock (&self->node_lock);
  if (!self->node || input == GST_V4L2PIX_SRC_KEEP_INPUT ||
      input == v4l2pix_node_get_input (self->node))
    return self->node != NULL;

  gst_v4l2pix_src_save_device (self);
  is_selected = v4l2pix_node_select_input (self->node, input, error);
  gst_v4l2pix_src_clear_probed_caps (self);
  return is_selected;
}

void
gst_v4l2pix_src_set_controls (GstV4l2PixSrc *self, gboolean is_final)
{
  g_autoptr (GstStructure) controls = copy_controls (self);
  g_autoptr (GError) error = NULL;

  g_mutex_lock (&self->node_lock);
  if (controls && self->node) {
    v4l2pix_node_set_controls (self->node, controls, is_final, &error);
    gst_clear_caps (&self->probed_caps);
  }
  g_mutex_unlock (&self->node_lock);
  if (error && is_final)
    GST_ELEMENT_WARNING (
        self, RESOURCE, SETTINGS, ("%s", error->message), (NULL));
}

void
gst_v4l2pix_src_update_controls (GstV4l2PixSrc *self)
{
  g_autoptr (GstStructure) controls = copy_controls (self);
  gboolean must_restart;

  g_mutex_lock (&self->node_lock);
  must_restart = controls && self->node &&
      GST_PAD_IS_ACTIVE (GST_BASE_SRC_PAD (self)) &&
      v4l2pix_node_controls_change_format (self->node, controls);
  g_mutex_unlock (&self->node_lock);

  g_atomic_int_set (&self->has_new_controls, must_restart);
  g_atomic_int_set (&self->must_send_format, TRUE);
  if (must_restart) {
    g_atomic_int_set (&self->has_new_request, TRUE);
    gst_pad_mark_reconfigure (GST_BASE_SRC_PAD (self));
  } else {
    gst_v4l2pix_src_set_controls (self, TRUE);
  }
}

void
gst_v4l2pix_src_post_error (GstV4l2PixSrc *self, const GError *error)
{
  gboolean is_ours = error->domain == V4L2PIX_ERROR;

  gst_v4l2pix_src_restore_device (self);
  gst_element_message_full (GST_ELEMENT (self), GST_MESSAGE_ERROR,
      is_ours ? GST_RESOURCE_ERROR : error->domain,
      is_ours ? GST_RESOURCE_ERROR_SETTINGS : error->code,
      g_strdup (error->message), NULL, __FILE__, GST_FUNCTION, __LINE__);
}

gboolean
gst_v4l2pix_src_read_request (
    GstV4l2PixSrc *self, V4l2PixLabel *request, GError **error)
{
  g_autoptr (GError) fault = NULL;
  g_autofree gchar *formats = NULL;

  if (gst_v4l2pix_format_properties_read (
          &self->props, GST_ELEMENT (self), TRUE, request, &fault)) {
    *request = gst_v4l2pix_request_for_driver (self->node, request);
    return gst_v4l2pix_request_check (self->node, request, error);
  }
  formats = gst_v4l2pix_probe_list_formats (self->node);
  return v4l2pix_fail (error, fault->code, "%s. The formats of %s are: %s.",
      fault->message, self->node->path, formats);
}

void
gst_v4l2pix_src_clear_probed_caps (GstV4l2PixSrc *self)
{
  g_autoptr (GMutexLocker) locker G_GNUC_UNUSED =
      g_mutex_locker_new (&self->node_lock);

  gst_clear_caps (&self->probed_caps);
}

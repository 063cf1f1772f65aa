/* An open capture node.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "device/node.h"

#include "device/media.h"
#include "device/syscalls.h"

#define MAX_AGAIN 50
#define AGAIN_PAUSE (2 * G_TIME_SPAN_MILLISECOND)

#define FIND_ANOTHER                                                           \
  "`gst-device-monitor-1.0 Source` or `v4l2-ctl --list-devices` lists the "    \
  "capture nodes."

gchar *
v4l2pix_driver_string_sized (const gchar *text, gsize size)
{
  g_autofree gchar *ended = g_strndup (text, size);

  return g_utf8_make_valid (ended, -1);
}

gint
v4l2pix_node_ioctl (const V4l2PixNode *node, gulong request, gpointer argument)
{
  guint n_again = 0;

  while (v4l2pix_sys_ioctl (node->fd, request, argument) < 0) {
    gint code = errno;

    if (code == EAGAIN && request != VIDIOC_DQBUF && n_again++ < MAX_AGAIN)
      g_usleep (AGAIN_PAUSE);
    else if (code != EINTR)
      return code;
  }
  return 0;
}

static const gchar *
advice_for (gint code)
{
  switch (code) {
    case EPIPE:
      return " The format probably differs from that of the sensor's pipeline; "
             "compare it with `media-ctl -p`.";
    case ENOLINK:
      return " Check the cable, and that `media-ctl -p` shows the links to "
             "this node as enabled.";
    case ENOSPC:
      return " The USB bus probably lacks the bandwidth; ask for a smaller "
             "size, a lower rate or a compressed format.";
    case ENOMEM:
      return " Ask for a smaller size, or give the kernel more contiguous "
             "memory (cma=).";
    default:
      return " The kernel's log (dmesg) may say why.";
  }
}

static gboolean
lacks_producer (const V4l2PixNode *node, GError **error)
{
  g_set_error (error, GST_RESOURCE_ERROR, GST_RESOURCE_ERROR_SETTINGS,
      "%s is a v4l2loopback device that nothing is writing to. Start the "
      "program that feeds it first.",
      node->path);
  return FALSE;
}

gboolean
v4l2pix_node_fail (
    const V4l2PixNode *node, gint code, const gchar *action, GError **error)
{
  if (v4l2pix_node_is_loopback (node) && (code == EINVAL || code == EIO))
    return lacks_producer (node, error);
  if (code == ENODEV || code == ENXIO)
    g_set_error (error, GST_RESOURCE_ERROR, GST_RESOURCE_ERROR_NOT_FOUND,
        "%s was unplugged or disconnected. Connect it and start again.",
        node->path);
  else if (code == EBUSY)
    g_set_error (error, GST_RESOURCE_ERROR, GST_RESOURCE_ERROR_BUSY,
        "%s is busy, so it cannot %s. Stop the program that is capturing from "
        "it; `fuser -v %s` names it.",
        node->path, action, node->path);
  else
    g_set_error (error, GST_RESOURCE_ERROR, GST_RESOURCE_ERROR_READ,
        "%s failed to %s: %s.%s", node->path, action, g_strerror (code),
        advice_for (code));
  return FALSE;
}

gboolean
v4l2pix_node_call (const V4l2PixNode *node, gulong request, gpointer argument,
    const gchar *action, GError **error)
{
  gint code = v4l2pix_node_ioctl (node, request, argument);

  return code == 0 || v4l2pix_node_fail (node, code, action, error);
}

static gboolean
refuse (const V4l2PixNode *node, const gchar *reason, GError **error)
{
  g_set_error (error, GST_RESOURCE_ERROR, GST_RESOURCE_ERROR_SETTINGS,
      "%s is not a capture node: %s. " FIND_ANOTHER, node->path, reason);
  return FALSE;
}

static gboolean
open_descriptor (V4l2PixNode *node, GError **error)
{
  gint code;

  do {
    node->fd = v4l2pix_sys_open (node->path);
    code = errno;
  } while (node->fd < 0 && code == EINTR);
  if (node->fd >= 0)
    return TRUE;

  switch (code) {
    case ENOENT:
    case ENOTDIR:
    case ENODEV:
    case ENXIO:
      g_set_error (error, GST_RESOURCE_ERROR, GST_RESOURCE_ERROR_NOT_FOUND,
          "No such device: %s does not exist or is unplugged. " FIND_ANOTHER,
          node->path);
      return FALSE;
    case EACCES:
    case EPERM:
      g_set_error (error, GST_RESOURCE_ERROR, GST_RESOURCE_ERROR_NOT_AUTHORIZED,
          "No permission to open %s. Join the group that owns it (usually "
          "`video`) and log in again.",
          node->path);
      return FALSE;
    case EISDIR:
      return refuse (node, "it is a directory", error);
    default:
      return v4l2pix_node_fail (node, code, "open", error);
  }
}

static gboolean
choose_type (V4l2PixNode *node, GError **error)
{
  guint32 abilities = node->abilities;

  if (abilities & (V4L2_CAP_VIDEO_M2M | V4L2_CAP_VIDEO_M2M_MPLANE))
    return refuse (node, "it is a memory-to-memory codec or converter", error);

  if (abilities & V4L2_CAP_VIDEO_CAPTURE_MPLANE)
    node->type = V4L2_BUF_TYPE_VIDEO_CAPTURE_MPLANE;
  else if (abilities & V4L2_CAP_VIDEO_CAPTURE)
    node->type = V4L2_BUF_TYPE_VIDEO_CAPTURE;
  else if (abilities & V4L2_CAP_SDR_CAPTURE)
    node->type = V4L2_BUF_TYPE_SDR_CAPTURE;
  else if (v4l2pix_node_is_loopback (node))
    return lacks_producer (node, error);
  else if (abilities & V4L2_CAP_META_CAPTURE)
    return refuse (node, "it gives only a camera's metadata", error);
  else if (abilities & (V4L2_CAP_VIDEO_OUTPUT | V4L2_CAP_VIDEO_OUTPUT_MPLANE))
    return refuse (node, "it is a video output", error);
  else
    return refuse (node, "it gives neither pictures nor radio samples", error);

  if (abilities & V4L2_CAP_STREAMING)
    return TRUE;
  g_set_error (error, GST_RESOURCE_ERROR, GST_RESOURCE_ERROR_SETTINGS,
      "%s has no streaming I/O, only read(). Capture from it with v4l2src "
      "io-mode=rw.",
      node->path);
  return FALSE;
}

static gboolean
identify (V4l2PixNode *node, GError **error)
{
  struct v4l2_capability reply = {0};
  gint code = v4l2pix_node_ioctl (node, VIDIOC_QUERYCAP, &reply);

  if (code == ENOTTY || code == EINVAL || code == ENOSYS)
    return refuse (node, "it is not a V4L2 device", error);
  if (code != 0)
    return v4l2pix_node_fail (
        node, code, "describe itself (VIDIOC_QUERYCAP)", error);

  node->driver = v4l2pix_driver_string (reply.driver);
  node->card = v4l2pix_driver_string (reply.card);
  node->bus = v4l2pix_driver_string (reply.bus_info);
  /* `capabilities` covers all nodes of the device, and `device_caps` this
   * one. */
  node->abilities = reply.capabilities & V4L2_CAP_DEVICE_CAPS
      ? reply.device_caps
      : reply.capabilities;
  return choose_type (node, error);
}

V4l2PixNode *
v4l2pix_node_open (const gchar *path, GError **error)
{
  V4l2PixNode *node = g_new0 (V4l2PixNode, 1);

  node->path = g_strdup (path);
  if (open_descriptor (node, error) && identify (node, error))
    return node;
  v4l2pix_node_close (node);
  return NULL;
}

V4l2PixNode *
v4l2pix_node_open_other (const gchar *path)
{
  V4l2PixNode *node = g_new0 (V4l2PixNode, 1);

  node->path = g_strdup (path);
  if (open_descriptor (node, NULL))
    return node;
  v4l2pix_node_close (node);
  return NULL;
}

void
v4l2pix_node_close (V4l2PixNode *node)
{
  g_clear_pointer (&node->media, v4l2pix_media_free);
  if (node->fd >= 0)
    v4l2pix_sys_close (node->fd);
  g_free (node->path);
  g_free (node->driver);
  g_free (node->card);
  g_free (node->bus);
  g_free (node);
}

gboolean
v4l2pix_node_is_present (const V4l2PixNode *node)
{
  struct v4l2_capability reply = {0};

  return v4l2pix_node_ioctl (node, VIDIOC_QUERYCAP, &reply) == 0;
}

/* An open capture node.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include <errno.h>
#include <gst/gst.h>
#include <linux/videodev2.h>

G_BEGIN_DECLS

/* Limits enumeration, since some drivers never report the end of a list. */
#define V4L2PIX_MAX_ENTRIES 1024

typedef struct _V4l2PixMedia V4l2PixMedia;

typedef struct
{
  gchar *path;
  gint fd;
  /* The enum v4l2_buf_type that it captures. */
  guint type;
  /* Its V4L2_CAP_* flags. */
  guint32 abilities;
  gchar *driver, *card, *bus;
  /* The sub-devices that feed it, or NULL; see media.h. */
  V4l2PixMedia *media;
} V4l2PixNode;

/* Errors in this layer are GST_RESOURCE_ERRORs, worded for the user. */
V4l2PixNode *v4l2pix_node_open (const gchar *path, GError **error);

/* Opens a sub-device or a media device, of which only the path and the
 * descriptor are filled in. NULL if that fails. */
V4l2PixNode *v4l2pix_node_open_other (const gchar *path);

void v4l2pix_node_close (V4l2PixNode *node);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (V4l2PixNode, v4l2pix_node_close)

static inline gboolean
v4l2pix_node_is_radio (const V4l2PixNode *node)
{
  return node->type == V4L2_BUF_TYPE_SDR_CAPTURE;
}

static inline gboolean
v4l2pix_node_is_multiplanar (const V4l2PixNode *node)
{
  return node->type == V4L2_BUF_TYPE_VIDEO_CAPTURE_MPLANE;
}

static inline gboolean
v4l2pix_node_is_loopback (const V4l2PixNode *node)
{
  return g_strcmp0 (node->driver, "v4l2 loopback") == 0;
}

/* FALSE once it has been unplugged. */
gboolean v4l2pix_node_is_present (const V4l2PixNode *node);

/* Returns 0 or an errno. EINTR is retried, and so is EAGAIN, for a while,
 * unless it is VIDIOC_DQBUF's way of saying that there is no frame. */
gint v4l2pix_node_ioctl (
    const V4l2PixNode *node, gulong request, gpointer argument);

/* Explains the errno @code that came of trying to do @action, which is worded
 * like "set the format (VIDIOC_S_FMT)". Returns FALSE. */
gboolean v4l2pix_node_fail (
    const V4l2PixNode *node, gint code, const gchar *action, GError **error);

/* The ioctl, with a failure explained. */
gboolean v4l2pix_node_call (const V4l2PixNode *node, gulong request,
    gpointer argument, const gchar *action, GError **error);

/* Copies a driver's string, which may lack its end or not be UTF-8. */
#define v4l2pix_driver_string(array)                                           \
  v4l2pix_driver_string_sized ((const gchar *) (array), sizeof (array))
gchar *v4l2pix_driver_string_sized (const gchar *text, gsize size);

G_END_DECLS

/* A driver's buffers as GstMemory.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "device/node.h"

G_BEGIN_DECLS

/* A struct v4l2_buffer that has its planes in `planes` under either API. */
typedef struct
{
  struct v4l2_buffer buffer;
  struct v4l2_plane planes[VIDEO_MAX_PLANES];
  guint n_planes;
} V4l2PixBufferState;

/* Makes VIDIOC_QUERYBUF, VIDIOC_QBUF or VIDIOC_DQBUF. Returns 0 or an errno. */
gint v4l2pix_node_buffer_ioctl (const V4l2PixNode *node, gulong request,
    guint index, V4l2PixBufferState *state);

/* One plane of a queried buffer: a dmabuf if the driver exports one that can be
 * mapped, and a plain mapping otherwise. It does not depend on @node. */
GstMemory *v4l2pix_node_map_plane (const V4l2PixNode *node,
    const V4l2PixBufferState *state, guint plane, GError **error);

G_END_DECLS

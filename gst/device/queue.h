/* The driver's buffers, lent out and taken back.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "device/memory.h"

G_BEGIN_DECLS

typedef struct _V4l2PixQueue V4l2PixQueue;

/* One buffer that the driver has filled. */
typedef struct
{
  /* Each is cut to its payload. The driver gets the buffer back when the last
   * of them is released, from whichever thread. */
  GstMemory *planes[VIDEO_MAX_PLANES];
  guint n_planes;
  guint32 sequence, flags, field;
  /* On the driver's clock. */
  GstClockTime timestamp;
  /* Why its contents cannot be used, or NULL. */
  const gchar *damage;
  /* The driver is short of buffers, or would overwrite this one while it is
   * lent, so copy the data and release it. */
  gboolean must_copy;
} V4l2PixCapture;

typedef enum
{
  V4L2PIX_QUEUE_FRAME,
  /* Nothing yet: the time ran out, or the wait ended early. */
  V4L2PIX_QUEUE_NOTHING,
  V4L2PIX_QUEUE_SOURCE_CHANGE,
  V4L2PIX_QUEUE_ERROR,
} V4l2PixQueueResult;

/* Allocates enough buffers that downstream can hold @n_kept of them. On failure
 * @wants_format says whether the driver may be waiting for a VIDIOC_S_FMT. */
V4l2PixQueue *v4l2pix_queue_new (const V4l2PixNode *node, guint n_kept,
    gboolean *wants_format, GError **error);

/* Stops the stream and lets go of the node. Lent memory stays valid. */
void v4l2pix_queue_free (V4l2PixQueue *queue);

guint v4l2pix_queue_get_length (const V4l2PixQueue *queue);

/* Whether lent memory would keep the driver from changing its format. */
gboolean v4l2pix_queue_is_pinned (V4l2PixQueue *queue);

/* Starts the stream if need be, and waits for a frame for up to @milliseconds
 * (-1 for no limit) or until @wake_fd can be read. Source changes are expected on
 * @watched. */
V4l2PixQueueResult v4l2pix_queue_take (V4l2PixQueue *queue,
    const V4l2PixNode *watched, gint wake_fd, gint milliseconds,
    V4l2PixCapture *capture, GError **error);

/* Gives the driver back the frames that are waiting to be taken. */
void v4l2pix_queue_skip_waiting (V4l2PixQueue *queue);

/* Releases the planes that it still has. */
void v4l2pix_capture_clear (V4l2PixCapture *capture);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (V4l2PixCapture, v4l2pix_capture_clear)

G_END_DECLS

/* Captures any format that a V4L2 device offers.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include <gst/base/gstpushsrc.h>

#include "device/snapshot.h"
#include "elements/common/compat.h"
#include "elements/common/format-properties.h"
#include "elements/src/buffer-builder.h"
#include "elements/src/frame-clock.h"

G_BEGIN_DECLS

#define GST_V4L2PIX_SRC_KEEP_INPUT (-1)

#define GST_TYPE_V4L2PIX_SRC (gst_v4l2pix_src_get_type ())
G_DECLARE_FINAL_TYPE (
    GstV4l2PixSrc, gst_v4l2pix_src, GST, V4L2PIX_SRC, GstPushSrc)

/* What belongs to the streaming thread. */
typedef struct
{
  /* NULL until a format has been negotiated. */
  V4l2PixQueue *queue;
  /* The device on which source changes arrive. */
  const V4l2PixNode *watched;
  /* The format that the driver reported after negotiation, and what that was
   * corrected and completed to. */
  V4l2PixLabel current, label;
  GstV4l2PixBufferBuilder builder;
  GstV4l2PixFrameClock frame_clock;
  const gchar *signal_fault;
  /* The last orientation tag, or NULL. */
  const gchar *orientation;
  guint64 n_delivered;
  /* Whether a good frame has come since the last negotiation. */
  gboolean has_delivered;
  /* Whether a source change has restarted the stream, and whether allocation is
   * having its second try. */
  gboolean has_restarted, is_retrying;
  /* How many frames in a row have been short, with this size. */
  guint n_alike;
  gsize short_size;
} GstV4l2PixSrcStream;

struct _GstV4l2PixSrc
{
  GstPushSrc parent;

  /* Guarded by the object's lock. */
  GstV4l2PixFormatProperties props;
  gchar *device;
  gint input;
  GstStructure *controls;
  GstClockTime timeout;
  guint64 n_dropped, n_lost;
  GstClockTime min_latency, max_latency;

  /* Guards these three. The node does not change while the streaming thread
   * runs, so that thread uses it freely. */
  GMutex node_lock;
  V4l2PixNode *node;
  GstCaps *probed_caps;
  /* The device as it was, until a start has delivered its first frame. */
  V4l2PixSnapshot *snapshot;

  /* Atomic booleans. Writing to wake_fd makes the streaming thread check
   * them. */
  guint has_new_request, is_unlocked, is_playing, was_interrupted;
  gint wake_fd;
  /* Atomic booleans for the next negotiation. */
  guint has_new_controls, must_send_format;
  /* Atomic: the thread that is taking the element from PLAYING to PAUSED. */
  GThread *pausing_thread;

  GstV4l2PixSrcStream stream;
};

GST_ELEMENT_REGISTER_DECLARE (v4l2pixsrc);

G_END_DECLS

/* Captures any format that a V4L2 device offers.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include <gst/base/gstpushsrc.h>

#include "elements/common/compat.h"
#include "elements/common/format-properties.h"
#include "elements/src/buffer-builder.h"
#include "elements/src/frame-clock.h"

G_BEGIN_DECLS

#define GST_TYPE_V4L2PIX_SRC (gst_v4l2pix_src_get_type ())
G_DECLARE_FINAL_TYPE (
    GstV4l2PixSrc, gst_v4l2pix_src, GST, V4L2PIX_SRC, GstPushSrc)

/* What belongs to the streaming thread. */
typedef struct
{
  /* NULL until a format has been negotiated. */
  V4l2PixQueue *queue;
  /* The format that the driver reported after negotiation. */
  V4l2PixLabel current;
  GstV4l2PixBufferBuilder builder;
  GstV4l2PixFrameClock frame_clock;
  const gchar *signal_fault;
  guint64 n_delivered;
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

  /* Guards these two. The node does not change while the streaming thread
   * runs, so that thread uses it freely. */
  GMutex node_lock;
  V4l2PixNode *node;
  GstCaps *probed_caps;

  /* Atomic booleans. Writing to wake_fd makes the streaming thread check
   * them. */
  guint has_new_request, is_unlocked, is_playing, was_interrupted;
  gint wake_fd;
  /* Atomic: the thread that is taking the element from PLAYING to PAUSED. */
  GThread *pausing_thread;

  GstV4l2PixSrcStream stream;
};

GST_ELEMENT_REGISTER_DECLARE (v4l2pixsrc);

/* Reads the format properties, and checks them against the open node. */
gboolean gst_v4l2pix_src_read_request (
    GstV4l2PixSrc *self, V4l2PixLabel *request, GError **error);

/* Makes the next caps query ask the driver again. */
void gst_v4l2pix_src_clear_probed_caps (GstV4l2PixSrc *self);

void gst_v4l2pix_src_post_error (GstV4l2PixSrc *self, const GError *error);

G_END_DECLS

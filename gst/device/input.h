/* A node's inputs, and the signal on the chosen one.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "device/node.h"

G_BEGIN_DECLS

typedef enum
{
  /* The signal matches the driver's timings, or the input has no DV timings. */
  V4L2PIX_SIGNAL_EXPECTED,
  V4L2PIX_SIGNAL_DIFFERENT,
  V4L2PIX_SIGNAL_UNUSABLE,
} V4l2PixSignalState;

typedef struct
{
  V4l2PixSignalState state;
  struct v4l2_dv_timings timings;
  /* If it is unusable, a phrase such as "no signal". */
  const gchar *fault;
  /* An HDMI source sends nothing to a receiver that has no EDID. */
  gboolean lacks_edid;
} V4l2PixSignal;

/* -1 if the driver does not say. */
gint v4l2pix_node_get_input (const V4l2PixNode *node);

/* This may reset the format, even if @index is the present input. */
gboolean v4l2pix_node_select_input (
    const V4l2PixNode *node, gint index, GError **error);

/* Whether a TV standard or DV timings determine the frame rate. */
gboolean v4l2pix_node_follows_signal (const V4l2PixNode *node);

#define V4L2PIX_UPRIGHT "rotate-0"

/* How the camera is mounted, as a value of GST_TAG_IMAGE_ORIENTATION. */
const gchar *v4l2pix_node_get_orientation (const V4l2PixNode *node);

/* The order of V4L2_FIELD_INTERLACED, which depends on the TV standard. */
gboolean v4l2pix_node_sends_bottom_first (const V4l2PixNode *node);

/* Whether @fourcc is an RGB24 whose bytes come blue first. */
gboolean v4l2pix_node_swaps_red_and_blue (
    const V4l2PixNode *node, guint32 fourcc);

V4l2PixSignal v4l2pix_node_detect_signal (const V4l2PixNode *node);

/* Sets the driver's DV timings to those of @signal if they differ. The node
 * must have no buffers. */
gboolean v4l2pix_node_adopt_signal (
    const V4l2PixNode *node, const V4l2PixSignal *signal, GError **error);

/* Subscribes to the source changes of the chosen input. Returns the device on
 * which they will arrive: the node, or the receiver on its media path. */
const V4l2PixNode *v4l2pix_node_watch_source (const V4l2PixNode *node);

/* Empties the queue of events, and says whether the source changed. */
gboolean v4l2pix_node_take_source_change (const V4l2PixNode *node);

G_END_DECLS

/* A device's settings, saved so that they can be put back.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "device/node.h"

G_BEGIN_DECLS

typedef struct _V4l2PixSnapshot V4l2PixSnapshot;

/* Saves the input, timings, format, crop and rate of @node, and every pad of its
 * media path. Of the controls it saves those that @controls names, which may be
 * NULL, and the sensor's. It is valid for as long as node->media is. */
V4l2PixSnapshot *v4l2pix_snapshot_new (
    const V4l2PixNode *node, const GstStructure *controls);
void v4l2pix_snapshot_free (V4l2PixSnapshot *snapshot);

/* Sets what has changed since, as far as the driver allows. The node must have
 * no buffers. */
void v4l2pix_snapshot_restore (const V4l2PixSnapshot *snapshot);

/* Sends the present format with VIDIOC_S_FMT, which is when some drivers act on
 * new timings or controls. The crop and the rate are kept. */
void v4l2pix_node_resend_format (const V4l2PixNode *node);

G_END_DECLS

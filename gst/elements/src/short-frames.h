/* Finds the layout that frames of an unexpected size would fit.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "caps/label.h"
#include "device/node.h"

G_BEGIN_DECLS

/* Fails with what a frame of @size bytes could be, in place of @label. */
void gst_v4l2pix_explain_frame_size (const V4l2PixNode *node,
    const V4l2PixLabel *label, gsize size, GError **error);

G_END_DECLS

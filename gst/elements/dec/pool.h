/* The pool that v4l2pixdec decodes into.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include <gst/gst.h>

G_BEGIN_DECLS

/* Sends the allocation query from @pad, and returns an active pool for pictures
 * of @caps and @size: downstream's if that will do, or else a new one. NULL if
 * there is no memory. */
GstBufferPool *gst_v4l2pix_dec_decide_pool (
    GstPad *pad, GstCaps *caps, guint size);

G_END_DECLS

/* Sets the device up for a stream, and again when its source changes.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "elements/src/gstv4l2pixsrc.h"

G_BEGIN_DECLS

/* The virtual methods of the same names. If the driver wants its format sent
 * again, allocating succeeds without a queue, and negotiation has to be
 * repeated. */
gboolean gst_v4l2pix_src_negotiate (GstBaseSrc *src);
gboolean gst_v4l2pix_src_decide_allocation (GstBaseSrc *src, GstQuery *query);

/* Handles a source-change event. It frees the queue if the stream has to be
 * negotiated again. */
void gst_v4l2pix_src_follow_source (GstV4l2PixSrc *self);

G_END_DECLS

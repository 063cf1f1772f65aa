/* The streaming thread of v4l2pixsrc.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "elements/src/gstv4l2pixsrc.h"

G_BEGIN_DECLS

/* The virtual method of the same name. */
GstFlowReturn gst_v4l2pix_src_create (GstPushSrc *src, GstBuffer **buffer);

G_END_DECLS

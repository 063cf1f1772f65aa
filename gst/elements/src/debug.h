/* The debug category that the parts of v4l2pixsrc share.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include <gst/gst.h>

GST_DEBUG_CATEGORY_EXTERN (gst_v4l2pix_src_debug);
#define GST_CAT_DEFAULT gst_v4l2pix_src_debug

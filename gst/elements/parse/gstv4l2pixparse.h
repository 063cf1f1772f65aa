/* v4l2pixparse: cuts a raw dump into labelled frames.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include <gst/base/gstbaseparse.h>

#include "elements/common/compat.h"

G_BEGIN_DECLS

#define GST_TYPE_V4L2PIX_PARSE (gst_v4l2pix_parse_get_type ())
G_DECLARE_FINAL_TYPE (
    GstV4l2PixParse, gst_v4l2pix_parse, GST, V4L2PIX_PARSE, GstBaseParse)

GST_ELEMENT_REGISTER_DECLARE (v4l2pixparse);

G_END_DECLS

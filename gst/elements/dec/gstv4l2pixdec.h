/* v4l2pixdec: vendor-compressed formats to pictures.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "elements/common/compat.h"

G_BEGIN_DECLS

#define GST_TYPE_V4L2PIX_DEC (gst_v4l2pix_dec_get_type ())
G_DECLARE_FINAL_TYPE (
    GstV4l2PixDec, gst_v4l2pix_dec, GST, V4L2PIX_DEC, GstElement)

GST_ELEMENT_REGISTER_DECLARE (v4l2pixdec);

G_END_DECLS

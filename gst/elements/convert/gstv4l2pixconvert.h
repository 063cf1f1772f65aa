/* Converts any uncompressed format and colorimetry to any other.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include <gst/base/gstbasetransform.h>

#include "elements/common/compat.h"

G_BEGIN_DECLS

#define GST_TYPE_V4L2PIX_CONVERT (gst_v4l2pix_convert_get_type ())
G_DECLARE_FINAL_TYPE (GstV4l2PixConvert, gst_v4l2pix_convert, GST,
    V4L2PIX_CONVERT, GstBaseTransform)

GST_ELEMENT_REGISTER_DECLARE (v4l2pixconvert);

G_END_DECLS

/* v4l2pixsdr: radio sample formats to and from float samples.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include <gst/base/gstbasetransform.h>

#include "elements/common/compat.h"

G_BEGIN_DECLS

#define GST_TYPE_V4L2PIX_SDR (gst_v4l2pix_sdr_get_type ())
G_DECLARE_FINAL_TYPE (
    GstV4l2PixSdr, gst_v4l2pix_sdr, GST, V4L2PIX_SDR, GstBaseTransform)

GST_ELEMENT_REGISTER_DECLARE (v4l2pixsdr);

G_END_DECLS

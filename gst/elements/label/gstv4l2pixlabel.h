/* v4l2pixlabel: says what buffers really hold.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include <gst/base/gstbasetransform.h>

#include "elements/common/compat.h"

G_BEGIN_DECLS

#define GST_TYPE_V4L2PIX_LABEL (gst_v4l2pix_label_get_type ())
G_DECLARE_FINAL_TYPE (
    GstV4l2PixLabel, gst_v4l2pix_label, GST, V4L2PIX_LABEL, GstBaseTransform)

GST_ELEMENT_REGISTER_DECLARE (v4l2pixlabel);

G_END_DECLS

/* Lists the nodes that v4l2pixsrc can capture from.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "elements/common/compat.h"

G_BEGIN_DECLS

#define GST_TYPE_V4L2PIX_DEVICE (gst_v4l2pix_device_get_type ())
G_DECLARE_FINAL_TYPE (
    GstV4l2PixDevice, gst_v4l2pix_device, GST, V4L2PIX_DEVICE, GstDevice)

#define GST_TYPE_V4L2PIX_DEVICE_PROVIDER                                       \
  (gst_v4l2pix_device_provider_get_type ())
G_DECLARE_FINAL_TYPE (GstV4l2PixDeviceProvider, gst_v4l2pix_device_provider,
    GST, V4L2PIX_DEVICE_PROVIDER, GstDeviceProvider)

GST_DEVICE_PROVIDER_REGISTER_DECLARE (v4l2pixdeviceprovider);

G_END_DECLS

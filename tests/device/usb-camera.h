/* A USB video class camera, played to the kernel's vhci-hcd over a socket.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include <glib.h>

G_BEGIN_DECLS

typedef struct _UsbCamera UsbCamera;

/* It has YUYV, MJPEG, H.264 and a RealSense's INZI, each at 160x120 and 320x240,
 * at 30 and 5 frames a second. As bandwidth dictates on real ones, the larger
 * uncompressed size has only 5. Every byte of a frame is 2, which suits
 * samples of any depth. */
UsbCamera *usb_camera_plug (void);
void usb_camera_unplug (UsbCamera *camera);

/* The frames a second that the driver last committed to. */
guint usb_camera_get_rate (UsbCamera *camera);

G_END_DECLS

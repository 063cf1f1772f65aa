/* The frame rate of the sensor on a media path.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "device/media.h"

G_BEGIN_DECLS

/* These use the sensor's frame interval if it has one, and otherwise its pixel
 * rate and vertical blanking. The interval is 0/0 if it has neither. */
struct v4l2_fract v4l2pix_sensor_get_interval (const V4l2PixMedia *media);
void v4l2pix_sensor_set_interval (
    const V4l2PixMedia *media, struct v4l2_fract interval);

/* Answers as VIDIOC_ENUM_FRAMEINTERVALS does. Returns 0 or an errno. */
gint v4l2pix_sensor_enumerate_interval (
    const V4l2PixMedia *media, struct v4l2_frmivalenum *entry);

G_END_DECLS

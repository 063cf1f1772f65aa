/* Builds a GstBuffer from the planes that a driver has captured.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "caps/label.h"
#include "device/queue.h"

G_BEGIN_DECLS

typedef struct
{
  /* The driver's layout, and the one that the caps imply. They have no planes
   * if frames have no fixed size, or the format is unknown. */
  V4l2PixInfo driver_info, caps_info;
  gboolean matches_caps, is_stock;
  /* The element sets these two after initialising the builder. */
  gboolean downstream_takes_meta, bottom_first;

  V4l2PixField field;
  gboolean last_was_bottom;
  gboolean may_be_empty, has_delta_frames;
} GstV4l2PixBufferBuilder;

gboolean gst_v4l2pix_buffer_builder_init (GstV4l2PixBufferBuilder *builder,
    const V4l2PixLabel *label, const GstCaps *caps, GError **error);

/* Takes the planes out of @capture. Fails if the frame must be dropped. */
GstBuffer *gst_v4l2pix_buffer_builder_build (
    GstV4l2PixBufferBuilder *builder, V4l2PixCapture *capture, GError **error);

G_END_DECLS

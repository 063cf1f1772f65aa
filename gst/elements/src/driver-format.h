/* Gets, tries and sets a driver's format, as a label.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "caps/label.h"
#include "device/node.h"

G_BEGIN_DECLS

static inline gboolean
gst_v4l2pix_label_states_format (const V4l2PixLabel *label)
{
  return label->format || label->unknown_fourcc;
}

/* 0 if the label has no format, or one that V4L2 lacks. */
guint32 gst_v4l2pix_label_fourcc (const V4l2PixLabel *label);

/* Reads the node's current format and rate, exactly as the driver reports
 * them. */
gboolean gst_v4l2pix_driver_get_format (
    const V4l2PixNode *node, V4l2PixLabel *current, GError **error);

/* Corrects a driver's misreports, but believes a limited range that @request
 * asked for. @notes may be NULL. */
void gst_v4l2pix_driver_correct_format (
    V4l2PixLabel *label, const V4l2PixLabel *request, GPtrArray *notes);

/* The format that the frames really have when the driver is set to @fourcc. */
guint32 gst_v4l2pix_driver_delivered_fourcc (
    const V4l2PixNode *node, guint32 fourcc);

/* Returns @request with its unset format, size and field taken from @current.
 * The strides are taken too if the format and width stay, and the frame rate if
 * the height stays as well. */
V4l2PixLabel gst_v4l2pix_request_complete (
    const V4l2PixLabel *request, const V4l2PixLabel *current);

/* These send a complete @request to the driver, and fill @actual with what it
 * granted. Values that V4L2 lacks, such as `chroma-site`, are copied from
 * @request. Trying leaves the device unchanged, and assumes that the rate will
 * be granted. */
gboolean gst_v4l2pix_driver_try_format (const V4l2PixNode *node,
    const V4l2PixLabel *request, V4l2PixLabel *actual, GError **error);
gboolean gst_v4l2pix_driver_set_format (const V4l2PixNode *node,
    const V4l2PixLabel *request, V4l2PixLabel *actual, GError **error);

G_END_DECLS

/* The formats and sizes that a node offers.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "device/node.h"

G_BEGIN_DECLS

/* The values from min to max in steps, both included. They lie between 1 and
 * V4L2PIX_MAX_SIDE. */
typedef struct
{
  gint min, max, step;
} V4l2PixStepRange;

typedef struct
{
  V4l2PixStepRange width, height;
} V4l2PixFrameSizes;

/* With a media path, this is the format that fits the path as it is set now. */
gboolean v4l2pix_node_get_format (
    const V4l2PixNode *node, struct v4l2_format *format, GError **error);

/* These replace @format with what the driver grants. Trying leaves the device
 * unchanged, and fails if the driver refuses or has no VIDIOC_TRY_FMT. */
gboolean v4l2pix_node_try_format (
    const V4l2PixNode *node, struct v4l2_format *format);
gboolean v4l2pix_node_set_format (
    const V4l2PixNode *node, struct v4l2_format *format, GError **error);

/* Marks the colorimetry in @format as a request, with
 * V4L2_PIX_FMT_FLAG_SET_CSC. */
void v4l2pix_node_request_colorimetry (
    const V4l2PixNode *node, struct v4l2_format *format);

/* FourCCs as guint32, in the driver's order, each once. */
GArray *v4l2pix_node_list_formats (const V4l2PixNode *node);
gboolean v4l2pix_fourccs_contain (const GArray *fourccs, guint32 fourcc);
void v4l2pix_fourccs_add (GArray *fourccs, guint32 fourcc);

/* Adds those that the node can store a bus @code as; 0 stands for any. */
void v4l2pix_node_list_formats_for_code (
    const V4l2PixNode *node, guint32 code, GArray *fourccs);

/* An array of V4l2PixFrameSizes. If the driver enumerates none, they are found
 * with VIDIOC_TRY_FMT. */
GArray *v4l2pix_node_list_sizes (const V4l2PixNode *node, guint32 fourcc);

/* FALSE if the driver does not say, or if it scales to this size of frame. */
gboolean v4l2pix_node_get_pixel_aspect (const V4l2PixNode *node, gint width,
    gint height, gint *numerator, gint *denominator);

G_END_DECLS

/* The formats and sizes that a node offers.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "device/node.h"

G_BEGIN_DECLS

/* From 1 to V4L2PIX_MAX_SIDE; both ends are among its values. */
typedef struct
{
  gint min, max, step;
} V4l2PixSpan;

typedef struct
{
  V4l2PixSpan width, height;
} V4l2PixSizes;

gboolean v4l2pix_node_get_format (
    const V4l2PixNode *node, struct v4l2_format *format, GError **error);

/* Each replaces @format with the driver's answer. Trying changes nothing, and
 * is FALSE if the driver refuses or has no VIDIOC_TRY_FMT. */
gboolean v4l2pix_node_try_format (
    const V4l2PixNode *node, struct v4l2_format *format);
gboolean v4l2pix_node_set_format (
    const V4l2PixNode *node, struct v4l2_format *format, GError **error);

/* Makes the colorimetry in @format a request to a capture driver. */
void v4l2pix_node_request_colorimetry (
    const V4l2PixNode *node, struct v4l2_format *format);

/* FourCCs as guint32, in the driver's order, each once. */
GArray *v4l2pix_node_list_formats (const V4l2PixNode *node);
gboolean v4l2pix_fourccs_contain (const GArray *fourccs, guint32 fourcc);

/* V4l2PixSizes, as enumerated or else as found by trying. */
GArray *v4l2pix_node_list_sizes (const V4l2PixNode *node, guint32 fourcc);

/* FALSE if the driver does not say, or if it scales to this size of frame. */
gboolean v4l2pix_node_get_pixel_aspect (const V4l2PixNode *node, gint width,
    gint height, gint *numerator, gint *denominator);

G_END_DECLS

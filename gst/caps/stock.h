/* The layouts of video/x-raw and video/x-bayer.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "caps/info.h"

G_BEGIN_DECLS

#define V4L2PIX_PALETTE_BYTES 1024

/* How much of the truth stock caps tell. */
typedef enum
{
  /* They lack the format, colour, fields, shift or packing. */
  V4L2PIX_STOCK_NONE,
  /* All but where the planes are, which takes a GstVideoMeta or a copy. */
  V4L2PIX_STOCK_NEEDS_META,
  /* All but that there are spare bytes after the last plane. */
  V4L2PIX_STOCK_LONGER,
  V4L2PIX_STOCK_EXACT,
} V4l2PixStockFit;

/* Unknown for Bayer, and where the running GStreamer lacks the format. */
GstVideoFormat v4l2pix_stock_video_format (const V4l2PixFormat *format);

/* Whether video/x-raw, on the running GStreamer, or video/x-bayer has it. */
gboolean v4l2pix_stock_has_format (const V4l2PixFormat *format);

/* Whether they can say the format, colour, fields and shift. */
gboolean v4l2pix_stock_can_describe (const V4l2PixInfo *info);

GstVideoInterlaceMode v4l2pix_stock_interlace_mode (const V4l2PixInfo *info);

/* Stock caps count the rows of a whole frame, for alternate fields too. */
gint v4l2pix_stock_height (const V4l2PixLayout *layout);

/* Moves the planes, and the palette, to where stock caps put them. */
gboolean v4l2pix_info_use_stock_layout (V4l2PixInfo *info, GError **error);

V4l2PixStockFit v4l2pix_info_stock_fit (const V4l2PixInfo *info);

/* GStreamer's strides count tiles in tiled formats, and ours always bytes. */
gint v4l2pix_stock_stride (const V4l2PixLayout *layout, guint plane);
gint64 v4l2pix_stock_stride_in_bytes (const V4l2PixFormat *format, gint stride);

G_END_DECLS

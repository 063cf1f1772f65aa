/* The layouts of video/x-raw and video/x-bayer.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "caps/stock.h"

#include "format/storage.h"

static gboolean
is_stock_bayer (const V4l2PixFormat *format)
{
  return format->model == V4L2PIX_MODEL_BAYER && format->stock;
}

GstVideoFormat
v4l2pix_stock_video_format (const V4l2PixFormat *format)
{
  if (format->support != V4L2PIX_SUPPORT_CONVERT || !format->stock ||
      is_stock_bayer (format))
    return GST_VIDEO_FORMAT_UNKNOWN;
  return gst_video_format_from_string (format->stock);
}

gboolean
v4l2pix_stock_has_format (const V4l2PixFormat *format)
{
  return is_stock_bayer (format) ||
      v4l2pix_stock_video_format (format) != GST_VIDEO_FORMAT_UNKNOWN;
}

gint
v4l2pix_stock_stride (const V4l2PixLayout *layout, guint plane)
{
  const V4l2PixStorage *storage = layout->format->storage;

  if (!v4l2pix_storage_is_tiled (storage))
    return layout->stride[plane];
  return (gint) GST_VIDEO_TILE_MAKE_STRIDE (
      layout->stride[plane] / storage->tile_bytes,
      v4l2pix_layout_rows (layout, plane) / storage->tile_rows[plane]);
}

gint64
v4l2pix_stock_stride_in_bytes (const V4l2PixFormat *format, gint stride)
{
  if (!v4l2pix_storage_is_tiled (format->storage) || stride < 0)
    return stride;
  return (gint64) GST_VIDEO_TILE_X_TILES (stride) * format->storage->tile_bytes;
}

GstVideoInterlaceMode
v4l2pix_stock_interlace_mode (const V4l2PixInfo *info)
{
  if (info->layout.field == V4L2PIX_FIELD_NONE)
    return GST_VIDEO_INTERLACE_MODE_PROGRESSIVE;
  if (v4l2pix_field_is_single (info->layout.field))
    return GST_VIDEO_INTERLACE_MODE_ALTERNATE;
  return info->mixed ? GST_VIDEO_INTERLACE_MODE_MIXED
                     : GST_VIDEO_INTERLACE_MODE_INTERLEAVED;
}

gint
v4l2pix_stock_height (const V4l2PixLayout *layout)
{
  return layout->field == V4L2PIX_FIELD_ALTERNATE ? 2 * layout->height
                                                  : layout->height;
}

static gboolean
use_raw_layout (V4l2PixInfo *info, GError **error)
{
  V4l2PixLayout *layout = &info->layout;
  V4l2PixPlaneLayout plane_layout = {
      .n_strides = layout->n_planes, .n_offsets = layout->n_planes};
  GstVideoInfo video;

  if (!gst_video_info_set_interlaced_format (&video, info->video_format,
          v4l2pix_stock_interlace_mode (info), layout->width,
          v4l2pix_field_is_single (layout->field) ? 2 * layout->height
                                                  : layout->height))
    return v4l2pix_fail (error, V4L2PIX_ERROR_TOO_LARGE,
        "%s at %dx%d is past the limit of video/x-raw", layout->format->stock,
        layout->width, layout->height);

  for (guint p = 0; p < layout->n_planes; p++) {
    plane_layout.strides[p] =
        v4l2pix_stock_stride_in_bytes (layout->format, video.stride[p]);
    plane_layout.offsets[p] = (gint64) video.offset[p];
  }
  plane_layout.sizeimage = (gint64) video.size;
  if (GST_VIDEO_FORMAT_INFO_HAS_PALETTE (video.finfo))
    info->palette_offset = video.offset[1];
  return v4l2pix_layout_resolve (layout, &plane_layout, error);
}

gboolean
v4l2pix_info_use_stock_layout (V4l2PixInfo *info, GError **error)
{
  V4l2PixLayout *layout = &info->layout;
  V4l2PixPlaneLayout plane_layout = {0};

  if (!v4l2pix_stock_has_format (layout->format))
    return v4l2pix_fail (error, V4L2PIX_ERROR_UNSUPPORTED,
        "this GStreamer has no stock caps for %s; use video/x-v4l2",
        layout->format->name);
  /* This checks the size before GStreamer computes with it. */
  if (!v4l2pix_layout_resolve (layout, NULL, error))
    return FALSE;

  info->palette_offset = 0;
  info->video_format = v4l2pix_stock_video_format (layout->format);
  if (!is_stock_bayer (layout->format))
    return use_raw_layout (info, error);

  /* bayer2rgb rounds up the pixels of a row, not its bytes. */
  plane_layout.bytesperline = (gint64) GST_ROUND_UP_4 (layout->width) *
      v4l2pix_format_traits (layout->format)->plane[0].group_bytes;
  return v4l2pix_layout_resolve (layout, &plane_layout, error);
}

gboolean
v4l2pix_stock_can_describe (const V4l2PixInfo *info)
{
  const V4l2PixLayout *layout = &info->layout;
  GstVideoColorimetry colorimetry;

  switch (layout->field) {
    case V4L2PIX_FIELD_TOP:
    case V4L2PIX_FIELD_BOTTOM:
    case V4L2PIX_FIELD_SEQ_TB:
    case V4L2PIX_FIELD_SEQ_BT:
      return FALSE;
    default:
      return v4l2pix_stock_has_format (layout->format) &&
          layout->sample_shift == V4L2PIX_OWN_SHIFT && !layout->stored_height &&
          v4l2pix_color_to_gst (
              &info->color, layout->format->model, &colorimetry);
  }
}

V4l2PixStockFit
v4l2pix_info_stock_fit (const V4l2PixInfo *info)
{
  V4l2PixInfo stock = *info;

  if (!v4l2pix_stock_can_describe (info) ||
      !v4l2pix_info_use_stock_layout (&stock, NULL) ||
      (stock.palette_offset && !info->palette_offset))
    return V4L2PIX_STOCK_NONE;
  if (!v4l2pix_layout_same_planes (&info->layout, &stock.layout) ||
      info->palette_offset != stock.palette_offset ||
      info->layout.size < stock.layout.size)
    return V4L2PIX_STOCK_NEEDS_META;
  return info->layout.size > stock.layout.size ? V4L2PIX_STOCK_LONGER
                                               : V4L2PIX_STOCK_EXACT;
}

/* Where a GstBuffer's meta, memories and size say that its planes lie.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "caps/buffer.h"

#include "caps/drm.h"
#include "caps/stock.h"
#include "format/storage.h"

/* The palette is a plane to GStreamer. */
#define PALETTE_PLANE 1
#define PALETTE_STRIDE 4

/* Drivers round a row up to a multiple of at most this many bytes. */
#define MAX_ROW_ALIGNMENT 512
#define PAGE_BYTES 4096

GstVideoMeta *
v4l2pix_buffer_get_usable_meta (GstBuffer *buffer)
{
  GstVideoMeta *meta = gst_buffer_get_video_meta (buffer);

  if (!meta || meta->n_planes == 0 ||
      (meta->format <= GST_VIDEO_FORMAT_ENCODED && meta->stride[0] == 0))
    return NULL;
  return meta;
}

/* GStreamer does not export its default map function, so it is read from a new
 * meta. */
static gpointer
new_reference_meta (gpointer reference)
{
  g_autoptr (GstBuffer) buffer = gst_buffer_new ();

  *(GstVideoMeta *) reference =
      *gst_buffer_add_video_meta (buffer, 0, GST_VIDEO_FORMAT_GRAY8, 1, 1);
  return reference;
}

gboolean
v4l2pix_meta_has_own_map (const GstVideoMeta *meta)
{
  static GOnce once = G_ONCE_INIT;
  static GstVideoMeta reference;

  g_once (&once, new_reference_meta, &reference);
  return meta->map && meta->map != reference.map;
}

gboolean
v4l2pix_buffer_depends_on_meta (GstBuffer *buffer)
{
  const GstVideoMeta *meta = v4l2pix_buffer_get_usable_meta (buffer);

  if (!meta)
    return FALSE;
  for (guint p = 0; p < MIN (meta->n_planes, GST_VIDEO_MAX_PLANES); p++) {
    if (meta->stride[p] < 0)
      return TRUE;
  }
  return v4l2pix_meta_has_own_map (meta);
}

/* Whether its strides count tiles where the format has them. */
static gboolean
counts_tiles (GstVideoFormat format)
{
  /* A meta may hold any number. gst_video_format_to_string() checks it without
   * the critical that gst_video_format_get_info() would log. */
  return format > GST_VIDEO_FORMAT_ENCODED &&
      gst_video_format_to_string (format) &&
      GST_VIDEO_FORMAT_INFO_IS_TILED (gst_video_format_get_info (format));
}

gint64
v4l2pix_meta_stride_in_bytes (
    const GstVideoMeta *meta, const V4l2PixFormat *format, gint stride)
{
  return counts_tiles (meta->format)
      ? v4l2pix_stock_stride_in_bytes (format, stride)
      : stride;
}

static gboolean
check_meta (const GstVideoMeta *meta, const V4l2PixInfo *info, GError **error)
{
  const V4l2PixLayout *layout = &info->layout;
  gboolean has_palette = info->palette_offset ||
      (layout->format->coding == V4L2PIX_CODING_PALETTE &&
          meta->n_planes > PALETTE_PLANE);

  /* Bayer and video/x-v4l2 have no GstVideoFormat, so the format in their metas
   * is not checked. With DMA_DRM it may be that, or the tiled or the linear
   * format. */
  if (info->video_format != GST_VIDEO_FORMAT_UNKNOWN && !info->is_drm &&
      meta->format > GST_VIDEO_FORMAT_ENCODED &&
      meta->format != info->video_format)
    return v4l2pix_fail (error, V4L2PIX_ERROR_INVALID,
        "it is for format %s, but the caps say %s",
        GST_STR_NULL (gst_video_format_to_string (meta->format)),
        layout->format->stock);
  if (meta->n_planes != layout->n_planes + has_palette)
    return v4l2pix_fail (error, V4L2PIX_ERROR_INVALID,
        "it has %u planes, but %s has %u", meta->n_planes, layout->format->name,
        layout->n_planes + has_palette);
  if (meta->width < (guint) layout->width ||
      meta->height < (guint) layout->height)
    return v4l2pix_fail (error, V4L2PIX_ERROR_INVALID,
        "it is for %ux%u, but the caps say %dx%d", meta->width, meta->height,
        layout->width, layout->height);
  if (meta->width > V4L2PIX_MAX_SIDE || meta->height > 2 * V4L2PIX_MAX_SIDE)
    return v4l2pix_fail (error, V4L2PIX_ERROR_TOO_LARGE,
        "%ux%u is past the limit of %d pixels a side", meta->width,
        meta->height, V4L2PIX_MAX_SIDE);
  return TRUE;
}

/* The order of the last row of Z tiles depends on how many tile rows the plane
 * stores. */
static gboolean
check_tile_rows (
    const GstVideoMeta *meta, const V4l2PixLayout *layout, GError **error)
{
  const V4l2PixStorage *storage = layout->format->storage;

  if (!storage || storage->kind != V4L2PIX_STORAGE_Z_TILES ||
      !counts_tiles (meta->format))
    return TRUE;
  for (guint p = 0; p < layout->n_planes; p++) {
    gint own = GST_VIDEO_TILE_Y_TILES (v4l2pix_stock_stride (layout, p));
    gint stated = GST_VIDEO_TILE_Y_TILES (meta->stride[p]);

    if (own % 2 == 1 && stated > own)
      return v4l2pix_fail (error, V4L2PIX_ERROR_UNSUPPORTED,
          "plane %u has %d rows of tiles, but a height of %d takes %d; state "
          "the stored height and crop",
          p, stated, layout->height, own);
  }
  return TRUE;
}

/* The offset of a plane with a negative stride is that of its top row, which is
 * stored last. */
static gboolean
read_plane (const GstVideoMeta *meta, const V4l2PixLayout *layout, guint plane,
    V4l2PixPlaneLayout *plane_layout, GError **error)
{
  gint64 stride =
      v4l2pix_meta_stride_in_bytes (meta, layout->format, meta->stride[plane]);
  gint64 offset = (gssize) meta->offset[plane];

  if (stride < 0 && !layout->format->storage) {
    gint64 below = -stride * (v4l2pix_layout_rows (layout, plane) - 1);

    if (offset < below)
      return v4l2pix_fail (error, V4L2PIX_ERROR_INVALID,
          "with a stride of %d the top row of plane %u needs an offset of at "
          "least %" G_GINT64_FORMAT ", not %" G_GINT64_FORMAT,
          meta->stride[plane], plane, below, offset);
    stride = -stride;
    offset -= below;
  }
  plane_layout->strides[plane] = stride;
  plane_layout->offsets[plane] = offset;
  return TRUE;
}

/* The meta's own map function may put the planes anywhere, so the layout
 * assumes that they follow each other. */
static gboolean
pack_planes (const GstVideoMeta *meta, V4l2PixInfo *info, GError **error)
{
  V4l2PixLayout *layout = &info->layout;

  if (!v4l2pix_layout_resolve (layout, NULL, error))
    return FALSE;
  if (meta->n_planes > layout->n_planes) {
    info->palette_offset = layout->size;
    layout->size += V4L2PIX_PALETTE_BYTES;
  }
  return TRUE;
}

static gboolean
apply_meta (const GstVideoMeta *meta, V4l2PixInfo *info, GError **error)
{
  V4l2PixLayout *layout = &info->layout;
  V4l2PixPlaneLayout plane_layout = {
      .n_strides = layout->n_planes, .n_offsets = layout->n_planes};
  gsize caps_size = layout->size;
  gint height = (gint) meta->height;

  if (!check_meta (meta, info, error))
    return FALSE;
  /* GStreamer's pools give a field's meta the height of the whole frame. */
  if (layout->field == V4L2PIX_FIELD_ALTERNATE &&
      height >= 2 * layout->height - 1)
    height -= height / 2;
  layout->width = (gint) meta->width;
  layout->height = height;
  /* A meta has no field for it. */
  if (layout->stored_height >= height)
    plane_layout.stored_height = layout->stored_height;
  if (v4l2pix_meta_has_own_map (meta))
    return pack_planes (meta, info, error);

  for (guint p = 0; p < layout->n_planes; p++) {
    if (!read_plane (meta, layout, p, &plane_layout, error))
      return FALSE;
  }
  if (meta->n_planes > layout->n_planes)
    info->palette_offset = meta->offset[PALETTE_PLANE];
  if (!v4l2pix_layout_resolve (layout, &plane_layout, error))
    return FALSE;
  layout->size = MAX (layout->size, caps_size);
  return check_tile_rows (meta, layout, error);
}

/* A memory for each plane of an `M` format says where they start. */
static void
apply_memories (GstBuffer *buffer, V4l2PixLayout *layout)
{
  V4l2PixPlaneLayout plane_layout;
  V4l2PixLayout moved = *layout;
  gint64 offset = 0;

  if (!layout->format->separate_buffers ||
      gst_buffer_n_memory (buffer) != layout->n_planes ||
      v4l2pix_plane_layout_minimal (layout).n_offsets > 0)
    return;
  plane_layout = v4l2pix_plane_layout_in_full (layout);
  for (guint p = 0; p < layout->n_planes; p++) {
    gsize size = gst_buffer_peek_memory (buffer, p)->size;

    if (size < v4l2pix_layout_extent (layout, p, layout->stride[p]))
      return;
    plane_layout.offsets[p] = offset;
    offset += (gint64) size;
  }
  plane_layout.sizeimage = offset;
  if (v4l2pix_layout_resolve (&moved, &plane_layout, NULL))
    *layout = moved;
}

gboolean
v4l2pix_buffer_get_info (GstBuffer *buffer, const V4l2PixInfo *caps_info,
    V4l2PixInfo *info, GError **error)
{
  const GstVideoMeta *meta = v4l2pix_buffer_get_usable_meta (buffer);
  gboolean fits = TRUE;

  *info = *caps_info;
  if (info->layout.n_planes == 0)
    return TRUE;
  if (info->is_drm &&
      v4l2pix_storage_has_columns (info->layout.format->storage))
    fits = v4l2pix_drm_place_columns (buffer, meta, info, error);
  else if (meta)
    fits = apply_meta (meta, info, error);
  else
    apply_memories (buffer, &info->layout);
  if (!fits && meta)
    g_prefix_error (error, "the buffer's GstVideoMeta is wrong: ");
  return fits;
}

/* Any other layout was stated by somebody, and is not second-guessed. */
static gboolean
has_stock_layout (const V4l2PixInfo *info)
{
  V4l2PixInfo stock = *info;

  return v4l2pix_info_use_stock_layout (&stock, NULL) &&
      v4l2pix_layout_same_planes (&stock.layout, &info->layout);
}

gboolean
v4l2pix_info_infer_unpadded (V4l2PixInfo *info, gsize size)
{
  gsize palette = info->palette_offset ? V4L2PIX_PALETTE_BYTES : 0;
  V4l2PixLayout packed = info->layout;

  if (size >= info->layout.min_size + palette || !has_stock_layout (info) ||
      !v4l2pix_layout_resolve (&packed, NULL, NULL) ||
      size != packed.size + palette)
    return FALSE;
  if (palette)
    info->palette_offset = packed.size;
  info->layout = packed;
  info->layout.size = size;
  return TRUE;
}

/* A driver's frame is its stride times its rows, unless it is rounded up to
 * whole pages or has the size that was asked for as for a compressed one. */
static gboolean
infer_padded (V4l2PixInfo *info, gsize size)
{
  V4l2PixLayout padded = info->layout;
  gsize rows = v4l2pix_layout_rows (&padded, 0), stride = size / rows;
  V4l2PixPlaneLayout plane_layout = {.bytesperline = (gint64) stride};

  if (size <= padded.size || size % rows != 0 || padded.n_planes != 1 ||
      padded.format->storage || info->palette_offset ||
      stride >= (gsize) padded.stride[0] + MAX_ROW_ALIGNMENT ||
      (stride % 16 != 0 &&
          size == GST_ROUND_UP_N (padded.size, (gsize) PAGE_BYTES)) ||
      !has_stock_layout (info) ||
      !v4l2pix_layout_resolve (&padded, &plane_layout, NULL))
    return FALSE;
  info->layout = padded;
  return TRUE;
}

gboolean
v4l2pix_buffer_infer_strides (GstBuffer *buffer, V4l2PixInfo *info)
{
  gsize size = gst_buffer_get_size (buffer);

  if (size == info->layout.size || info->layout.n_planes == 0 ||
      v4l2pix_buffer_get_usable_meta (buffer))
    return FALSE;
  return v4l2pix_info_infer_unpadded (info, size) ||
      (gst_buffer_get_video_meta (buffer) && infer_padded (info, size));
}

GstVideoMeta *
v4l2pix_buffer_add_meta (GstBuffer *buffer, const V4l2PixInfo *info)
{
  const V4l2PixLayout *layout = &info->layout;
  gboolean is_raw = info->video_format != GST_VIDEO_FORMAT_UNKNOWN;
  gsize offsets[GST_VIDEO_MAX_PLANES] = {0};
  gint strides[GST_VIDEO_MAX_PLANES] = {0};
  guint count = layout->n_planes;

  for (guint p = 0; p < count; p++) {
    offsets[p] = layout->offset[p];
    strides[p] = is_raw &&
            GST_VIDEO_FORMAT_INFO_IS_TILED (
                gst_video_format_get_info (info->video_format))
        ? v4l2pix_stock_stride (layout, p)
        : layout->stride[p];
  }
  if (info->palette_offset) {
    offsets[PALETTE_PLANE] = info->palette_offset;
    strides[PALETTE_PLANE] = PALETTE_STRIDE;
    count++;
  }
  return gst_buffer_add_video_meta_full (buffer, GST_VIDEO_FRAME_FLAG_NONE,
      is_raw ? info->video_format : GST_VIDEO_FORMAT_ENCODED, layout->width,
      is_raw ? v4l2pix_stock_height (layout) : layout->height, count, offsets,
      strides);
}

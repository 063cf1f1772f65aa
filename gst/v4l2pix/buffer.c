/* The planes of a frame in a GstBuffer.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "v4l2pix/buffer.h"

#include <string.h>

#include "format/storage.h"
#include "v4l2pix/stock.h"

/* The palette is a plane to GStreamer. */
#define PALETTE_PLANE 1
#define PALETTE_STRIDE 4

/* Whether its strides count tiles where the format has them. */
static gboolean
counts_tiles (GstVideoFormat format)
{
  /* Only the first of these two takes any number without a critical. */
  return format > GST_VIDEO_FORMAT_ENCODED &&
      gst_video_format_to_string (format) &&
      GST_VIDEO_FORMAT_INFO_IS_TILED (gst_video_format_get_info (format));
}

static gboolean
check_meta (const GstVideoMeta *meta, const V4l2PixInfo *info, GError **error)
{
  const V4l2PixLayout *layout = &info->layout;
  gboolean has_palette = info->palette_offset ||
      (layout->format->coding == V4L2PIX_CODING_PALETTE &&
          meta->n_planes > PALETTE_PLANE);

  /* Other caps have no GstVideoFormat, so their metas name any as a stand-in. */
  if (info->video_format != GST_VIDEO_FORMAT_UNKNOWN &&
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

/* Where a plane ends decides the order of its last row of Z tiles. */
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

static gboolean
apply_meta (const GstVideoMeta *meta, V4l2PixInfo *info, GError **error)
{
  V4l2PixLayout *layout = &info->layout;
  V4l2PixPadding padding = {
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

  for (guint p = 0; p < layout->n_planes; p++) {
    padding.strides[p] = counts_tiles (meta->format)
        ? v4l2pix_stock_stride_in_bytes (layout->format, meta->stride[p])
        : meta->stride[p];
    padding.offsets[p] = (gssize) meta->offset[p];
  }
  if (meta->n_planes > layout->n_planes)
    info->palette_offset = meta->offset[PALETTE_PLANE];
  if (!v4l2pix_layout_resolve (layout, &padding, error))
    return FALSE;
  layout->size = MAX (layout->size, caps_size);
  return check_tile_rows (meta, layout, error);
}

/* A memory for each plane of an `M` format says where they start. */
static void
apply_memories (GstBuffer *buffer, V4l2PixLayout *layout)
{
  V4l2PixPadding padding;
  V4l2PixLayout moved = *layout;
  gint64 offset = 0;

  if (!layout->format->separate_buffers ||
      gst_buffer_n_memory (buffer) != layout->n_planes ||
      v4l2pix_padding_from_layout (layout).n_offsets > 0)
    return;
  padding = v4l2pix_padding_in_full (layout);
  for (guint p = 0; p < layout->n_planes; p++) {
    gsize size = gst_buffer_peek_memory (buffer, p)->size;

    if (size < v4l2pix_layout_extent (layout, p, layout->stride[p]))
      return;
    padding.offsets[p] = offset;
    offset += (gint64) size;
  }
  padding.sizeimage = offset;
  if (v4l2pix_layout_resolve (&moved, &padding, NULL))
    *layout = moved;
}

gboolean
v4l2pix_buffer_get_info (GstBuffer *buffer, const V4l2PixInfo *caps_info,
    V4l2PixInfo *info, GError **error)
{
  const GstVideoMeta *meta = gst_buffer_get_video_meta (buffer);

  *info = *caps_info;
  if (info->layout.n_planes == 0)
    return TRUE;
  if (!meta) {
    apply_memories (buffer, &info->layout);
    return TRUE;
  }
  if (apply_meta (meta, info, error))
    return TRUE;
  g_prefix_error (error, "the buffer's GstVideoMeta is wrong: ");
  return FALSE;
}

/* A stretch of the buffer, and the memories that it lies in. */
typedef struct
{
  gsize offset, size;
  guint index, count;
  gsize skip;
} Piece;

/* Lists the planes, then any palette, and returns how many or else 0. */
static guint
find_pieces (
    GstBuffer *buffer, const V4l2PixInfo *info, Piece *pieces, GError **error)
{
  const V4l2PixLayout *layout = &info->layout;
  guint count = layout->n_planes;

  for (guint p = 0; p < count; p++)
    pieces[p] = (Piece){layout->offset[p],
        v4l2pix_layout_extent (layout, p, layout->stride[p])};
  if (info->palette_offset)
    pieces[count++] = (Piece){info->palette_offset, V4L2PIX_PALETTE_BYTES};

  for (guint p = 0; p < count; p++) {
    Piece *piece = &pieces[p];

    if (!gst_buffer_find_memory (buffer, piece->offset, piece->size,
            &piece->index, &piece->count, &piece->skip)) {
      v4l2pix_fail (error, V4L2PIX_ERROR_SHORT_FRAME,
          "the frame has %" G_GSIZE_FORMAT
          " bytes, but plane %u of %s takes %" G_GSIZE_FORMAT
          " from offset %" G_GSIZE_FORMAT,
          gst_buffer_get_size (buffer), p, layout->format->name, piece->size,
          piece->offset);
      return 0;
    }
  }
  return count;
}

/* Merging replaces memories, so it is done once and for all planes. */
static void
merge_if_straddling (GstBuffer *buffer, Piece *pieces, guint count)
{
  gboolean straddles = FALSE;

  for (guint p = 0; p < count; p++)
    straddles |= pieces[p].count > 1;
  for (guint p = 0; straddles && p < count; p++) {
    pieces[p].index = 0;
    pieces[p].count = gst_buffer_n_memory (buffer);
    pieces[p].skip = pieces[p].offset;
  }
}

/* Maps the memory of piece @p, unless an earlier piece has done that. */
static const GstMapInfo *
map_piece (V4l2PixMapping *mapping, const Piece *pieces,
    const GstMapInfo **maps, guint p, GstMapFlags flags)
{
  GstMapInfo *map = &mapping->maps[mapping->n_maps];

  for (guint earlier = 0; earlier < p; earlier++) {
    if (pieces[earlier].index == pieces[p].index)
      return maps[earlier];
  }
  if (!gst_buffer_map_range (
          mapping->buffer, pieces[p].index, (gint) pieces[p].count, map, flags))
    return NULL;
  mapping->n_maps++;
  return map;
}

gboolean
v4l2pix_buffer_map (V4l2PixMapping *mapping, GstBuffer *buffer,
    const V4l2PixInfo *caps_info, GstMapFlags flags, GError **error)
{
  V4l2PixFrame *frame = &mapping->frame;
  const GstMapInfo *maps[V4L2PIX_MAX_PLANES];
  Piece pieces[V4L2PIX_MAX_PLANES];
  V4l2PixInfo info;
  guint count;

  *mapping = (V4l2PixMapping){.buffer = buffer};
  if (caps_info->layout.n_planes == 0)
    return v4l2pix_format_check_convertible (caps_info->layout.format, error);
  if (!v4l2pix_buffer_get_info (buffer, caps_info, &info, error) ||
      !v4l2pix_frame_measure (
          frame, &info.layout, gst_buffer_get_size (buffer), error))
    return FALSE;
  mapping->layout = info.layout;
  count = find_pieces (buffer, &info, pieces, error);
  merge_if_straddling (buffer, pieces, count);

  for (guint p = 0; p < count; p++) {
    maps[p] = map_piece (mapping, pieces, maps, p, flags);
    if (!maps[p]) {
      v4l2pix_buffer_unmap (mapping);
      return v4l2pix_fail (error, V4L2PIX_ERROR_UNSUPPORTED,
          "the memory of plane %u cannot be mapped for %s", p,
          flags & GST_MAP_WRITE ? "writing" : "reading");
    }
    if (p == info.layout.n_planes) {
      frame->palette = maps[p]->data + pieces[p].skip;
      if (info.palette_offset >= pieces[0].offset + pieces[0].size)
        frame->size[0] =
            MIN (frame->size[0], info.palette_offset - pieces[0].offset);
    } else {
      frame->data[p] = maps[p]->data + pieces[p].skip;
      frame->size[p] = MIN (frame->size[p], maps[p]->size - pieces[p].skip);
    }
  }
  return count > 0;
}

void
v4l2pix_buffer_unmap (V4l2PixMapping *mapping)
{
  while (mapping->n_maps > 0)
    gst_buffer_unmap (mapping->buffer, &mapping->maps[--mapping->n_maps]);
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
    strides[p] = is_raw ? v4l2pix_stock_stride (layout, p) : layout->stride[p];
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

/* Tiles are moved in whole bands, whose leading tiles any stride shares. */
static void
copy_plane (const V4l2PixFrame *from, guint8 *data, const V4l2PixLayout *layout,
    guint plane)
{
  const V4l2PixStorage *storage = layout->format->storage;
  gsize bytes = v4l2pix_layout_min_stride (layout, plane);
  gsize rows = v4l2pix_layout_rows (layout, plane), band = 1;

  if (v4l2pix_storage_is_tiled (storage))
    band = (gsize) storage->tile_rows[plane] *
        (storage->kind == V4L2PIX_STORAGE_Z_TILES ? 2 : 1);
  for (gsize y = 0; y < rows; y += band)
    memcpy (data + layout->offset[plane] + y * layout->stride[plane],
        from->data[plane] + y * from->stride[plane],
        bytes * MIN (band, rows - y));
}

GstBuffer *
v4l2pix_buffer_repack (GstBuffer *buffer, const V4l2PixInfo *from,
    const V4l2PixInfo *to, GError **error)
{
  g_auto (V4l2PixMapping) in = {0};
  GstBuffer *copy;
  guint8 *data;

  if (!v4l2pix_buffer_map (&in, buffer, from, GST_MAP_READ, error))
    return NULL;
  data = g_try_malloc0 (to->layout.size);
  if (!data) {
    v4l2pix_fail (error, V4L2PIX_ERROR_TOO_LARGE,
        "there is no memory for a frame of %" G_GSIZE_FORMAT " bytes",
        to->layout.size);
    return NULL;
  }
  for (guint p = 0; p < in.layout.n_planes; p++)
    copy_plane (&in.frame, data, &to->layout, p);
  if (to->palette_offset && in.frame.palette)
    memcpy (data + to->palette_offset, in.frame.palette, V4L2PIX_PALETTE_BYTES);

  copy = gst_buffer_new_wrapped (data, to->layout.size);
  gst_buffer_copy_into (
      copy, buffer, GST_BUFFER_COPY_FLAGS | GST_BUFFER_COPY_TIMESTAMPS, 0, -1);
  return copy;
}

void
v4l2pix_buffer_set_field_flags (
    GstBuffer *buffer, V4l2PixField field, gboolean bottom)
{
  guint flags = GST_VIDEO_BUFFER_FLAG_INTERLACED;

  if (field == V4L2PIX_FIELD_ALTERNATE)
    field = bottom ? V4L2PIX_FIELD_BOTTOM : V4L2PIX_FIELD_TOP;
  if (field == V4L2PIX_FIELD_NONE)
    flags = 0;
  else if (field == V4L2PIX_FIELD_TOP)
    flags |= GST_VIDEO_BUFFER_FLAG_TOP_FIELD;
  else if (field == V4L2PIX_FIELD_BOTTOM)
    flags |= GST_VIDEO_BUFFER_FLAG_BOTTOM_FIELD;
  else if (field == V4L2PIX_FIELD_INTERLACED_TB ||
      field == V4L2PIX_FIELD_SEQ_TB)
    flags |= GST_VIDEO_BUFFER_FLAG_TFF;

  GST_BUFFER_FLAG_UNSET (buffer,
      GST_VIDEO_BUFFER_FLAG_INTERLACED | GST_VIDEO_BUFFER_FLAG_TOP_FIELD);
  GST_BUFFER_FLAG_SET (buffer, flags);
}

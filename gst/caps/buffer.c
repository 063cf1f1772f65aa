/* The planes of a frame in a GstBuffer.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "caps/buffer.h"

#include <string.h>

#include "caps/stock.h"
#include "format/storage.h"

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

static gboolean
fail_to_map (guint plane, GstMapFlags flags, GError **error)
{
  return v4l2pix_fail (error, V4L2PIX_ERROR_UNSUPPORTED,
      "the memory of plane %u cannot be mapped for %s", plane,
      flags & GST_MAP_WRITE ? "writing" : "reading");
}

static gboolean
map_memories (V4l2PixMapping *mapping, const V4l2PixInfo *info,
    GstMapFlags flags, GError **error)
{
  GstBuffer *buffer = mapping->buffer;
  V4l2PixFrame *frame = &mapping->frame;
  const GstMapInfo *maps[V4L2PIX_MAX_PLANES];
  Piece pieces[V4L2PIX_MAX_PLANES];
  guint count;

  if (!v4l2pix_frame_measure (
          frame, &info->layout, gst_buffer_get_size (buffer), error))
    return FALSE;
  count = find_pieces (buffer, info, pieces, error);
  merge_if_straddling (buffer, pieces, count);

  for (guint p = 0; p < count; p++) {
    maps[p] = map_piece (mapping, pieces, maps, p, flags);
    if (!maps[p])
      return fail_to_map (p, flags, error);
    if (p == info->layout.n_planes) {
      frame->palette = maps[p]->data + pieces[p].skip;
      if (info->palette_offset >= pieces[0].offset + pieces[0].size)
        frame->size[0] =
            MIN (frame->size[0], info->palette_offset - pieces[0].offset);
    } else {
      frame->data[p] = maps[p]->data + pieces[p].skip;
      frame->size[p] = MIN (frame->size[p], maps[p]->size - pieces[p].skip);
    }
  }
  return count > 0;
}

/* The layout has the rows in the order of memory, and the frame from the top. */
static void
follow_negative_strides (V4l2PixMapping *mapping, const GstVideoMeta *meta)
{
  V4l2PixFrame *frame = &mapping->frame;

  for (guint p = 0; p < mapping->layout.n_planes; p++) {
    if (meta->stride[p] >= 0)
      continue;
    frame->data[p] += (gsize) frame->stride[p] *
        (v4l2pix_layout_rows (&mapping->layout, p) - 1);
    frame->stride[p] = -frame->stride[p];
  }
}

/* A map function need not fill in @map, or return an address inside it. Where
 * it does, a plane that sticks out has only the bytes that are there. */
static gsize
bytes_in_map (const GstMapInfo *map, const guint8 *top_row, const guint8 *start,
    gsize wanted)
{
  gsize skip = (guintptr) start - (guintptr) map->data;

  if ((guintptr) top_row - (guintptr) map->data >= map->size)
    return wanted;
  return skip < map->size ? MIN (wanted, map->size - skip) : 0;
}

static gboolean
map_through_meta (V4l2PixMapping *mapping, GstMapFlags flags, GError **error)
{
  const V4l2PixLayout *layout = &mapping->layout;
  V4l2PixFrame *frame = &mapping->frame;
  GstVideoMeta *meta = mapping->meta;
  gboolean has_palette = meta->n_planes > layout->n_planes;

  for (guint p = 0;
       p < layout->n_planes || (p == layout->n_planes && has_palette); p++) {
    GstMapInfo *map = &mapping->maps[p];
    gpointer data = NULL;
    gint stride = 0;
    gint64 bytes;

    if (!gst_video_meta_map (meta, p, map, &data, &stride, flags))
      return fail_to_map (p, flags, error);
    mapping->n_maps++;
    if (p == layout->n_planes) {
      frame->palette = data;
      if (bytes_in_map (map, data, data, V4L2PIX_PALETTE_BYTES) <
          V4L2PIX_PALETTE_BYTES)
        return v4l2pix_fail (error, V4L2PIX_ERROR_SHORT_FRAME,
            "the palette has fewer than %d bytes", V4L2PIX_PALETTE_BYTES);
      break;
    }
    bytes = v4l2pix_meta_stride_in_bytes (meta, layout->format, stride);
    if (!v4l2pix_layout_check_stride (layout, p, ABS (bytes), error))
      return FALSE;
    frame->data[p] = data;
    frame->stride[p] = (gint) bytes;
    frame->size[p] =
        bytes_in_map (map, data, v4l2pix_frame_plane_start (frame, layout, p),
            v4l2pix_layout_extent (layout, p, (gint) ABS (bytes)));
  }
  return v4l2pix_frame_check (frame, layout, error);
}

gboolean
v4l2pix_buffer_map (V4l2PixMapping *mapping, GstBuffer *buffer,
    const V4l2PixInfo *caps_info, GstMapFlags flags, GError **error)
{
  GstVideoMeta *meta = v4l2pix_buffer_get_usable_meta (buffer);
  gboolean mapped;
  V4l2PixInfo info;

  *mapping = (V4l2PixMapping){.buffer = buffer};
  if (caps_info->layout.n_planes == 0)
    return v4l2pix_format_check_convertible (caps_info->layout.format, error);
  if (!v4l2pix_buffer_get_info (buffer, caps_info, &info, error))
    return FALSE;
  mapping->layout = info.layout;

  if (meta && v4l2pix_meta_has_own_map (meta)) {
    mapping->meta = meta;
    mapped = map_through_meta (mapping, flags, error);
  } else {
    mapped = map_memories (mapping, &info, flags, error);
    if (mapped && meta)
      follow_negative_strides (mapping, meta);
  }
  if (!mapped)
    v4l2pix_buffer_unmap (mapping);
  return mapped;
}

void
v4l2pix_buffer_unmap (V4l2PixMapping *mapping)
{
  while (mapping->n_maps > 0) {
    guint last = --mapping->n_maps;

    if (mapping->meta)
      gst_video_meta_unmap (mapping->meta, last, &mapping->maps[last]);
    else
      gst_buffer_unmap (mapping->buffer, &mapping->maps[last]);
  }
}

/* A row of tiles is copied as one piece: its tiles come in the same order at
 * any stride. */
static void
copy_plane (const V4l2PixFrame *from, guint8 *data, const V4l2PixLayout *layout,
    guint plane)
{
  const V4l2PixStorage *storage = layout->format->storage;
  gsize bytes = v4l2pix_layout_min_stride (layout, plane);
  gsize rows = v4l2pix_layout_rows (layout, plane), band = 1;

  if (v4l2pix_storage_has_columns (storage))
    band = v4l2pix_storage_is_shared (storage) ? storage->tile_bytes : rows;
  else if (v4l2pix_storage_is_tiled (storage))
    band = (gsize) storage->tile_rows[plane] *
        (storage->kind == V4L2PIX_STORAGE_Z_TILES ? 2 : 1);
  for (gsize y = 0; y < rows; y += band)
    memcpy (data + layout->offset[plane] + y * layout->stride[plane],
        from->data[plane] + (gssize) y * from->stride[plane],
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

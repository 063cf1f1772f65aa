/* Finds Broadcom's columns in a DMABuf, where each producer says it its own way.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "caps/buffer.h"
#include "caps/drm.h"
#include "format/lookup.h"

typedef struct
{
  /* The bytes of a column's line, and of one line of every column. */
  gint64 line, across;
  /* Where luma starts, how much later chroma does, and the bytes from the start
   * of luma to the end of the buffer. */
  gint64 start, distance, size;
  /* The meta's strides, or 0. */
  gint64 strides[2];
} Columns;

/* Raspberry Pi's own GStreamer counts tiles in the strides, and its offsets are
 * not in bytes. The sizes of the memories then tell, as they do without a
 * meta. */
static void
read_meta (Columns *columns, GstBuffer *buffer, const GstVideoMeta *meta)
{
  if (meta && GST_VIDEO_TILE_Y_TILES (meta->stride[0]) == 0) {
    columns->start = (gint64) meta->offset[0];
    columns->distance = (gint64) meta->offset[1] - columns->start;
    columns->strides[0] = meta->stride[0];
    columns->strides[1] = meta->stride[1];
  } else if (gst_buffer_n_memory (buffer) == 2) {
    columns->distance = (gint64) gst_buffer_peek_memory (buffer, 0)->size;
  }
  columns->size = (gint64) gst_buffer_get_size (buffer) - columns->start;
}

/* The stride is the bytes across all columns, or as in Mesa their height. */
static V4l2PixPlaneLayout
place_apart (const Columns *columns, gint height)
{
  gint64 stride = columns->strides[0];

  if (stride < MAX (columns->across, 1) || stride != columns->strides[1] ||
      stride % columns->line != 0 || columns->distance / stride < height)
    stride = columns->across;
  return (V4l2PixPlaneLayout){.bytesperline = stride,
      .n_offsets = 2,
      .offsets = {columns->start, columns->start + columns->distance}};
}

/* Where the modifier has no @lines, GStreamer's decoders put them in the
 * stride. Others put the width there. */
static V4l2PixPlaneLayout
place_shared (const Columns *columns, gint64 lines, gint height)
{
  gint64 most = columns->size / columns->across;
  gint64 luma = columns->distance / columns->line;

  if (!lines && !luma && most / 3 * 2 >= height)
    luma = most / 3 * 2;
  if (!lines && luma)
    lines = columns->strides[0] >= luma * 3 / 2 && columns->strides[0] <= most
        ? columns->strides[0]
        : MAX (most, luma * 3 / 2);
  return (V4l2PixPlaneLayout){.bytesperline = lines,
      .n_offsets = 1,
      .offsets = {columns->start},
      .stored_height = (gint) MIN (luma, G_MAXINT)};
}

static gboolean
check_meta (
    const GstVideoMeta *meta, const V4l2PixLayout *layout, GError **error)
{
  if (meta->n_planes == 2 && meta->width >= (guint) layout->width &&
      meta->height >= (guint) layout->height &&
      MAX (meta->width, meta->height) <= V4L2PIX_MAX_SIDE &&
      MAX (meta->offset[0], meta->offset[1]) <= V4L2PIX_MAX_FRAME_SIZE &&
      meta->stride[0] >= 0 && meta->stride[1] >= 0 &&
      meta->offset[1] > meta->offset[0] && !v4l2pix_meta_has_own_map (meta))
    return TRUE;
  return v4l2pix_fail (error, V4L2PIX_ERROR_INVALID,
      "it has %u planes of %ux%u, but columns need luma and then chroma, of at "
      "least %dx%d, in the buffer's own memory",
      meta->n_planes, meta->width, meta->height, layout->width, layout->height);
}

gboolean
v4l2pix_drm_place_columns (GstBuffer *buffer, const GstVideoMeta *meta,
    V4l2PixInfo *info, GError **error)
{
  V4l2PixLayout *layout = &info->layout;
  Columns columns = {layout->format->storage->tile_bytes};
  V4l2PixPlaneLayout plane_layout;

  if (meta && !check_meta (meta, layout, error))
    return FALSE;
  if (meta) {
    layout->width = (gint) meta->width;
    layout->height = (gint) meta->height;
  }
  columns.across = v4l2pix_layout_rows (layout, 0);
  read_meta (&columns, buffer, meta);

  if (!info->drm_column_lines &&
      columns.distance >= columns.across * layout->height) {
    layout->format = v4l2pix_format_from_name (
        v4l2pix_format_traits (layout->format)->max_depth > 8
            ? "NV12MT_10_COL128"
            : "NV12MT_COL128");
    plane_layout = place_apart (&columns, layout->height);
  } else {
    plane_layout =
        place_shared (&columns, info->drm_column_lines, layout->height);
  }
  return v4l2pix_layout_resolve (layout, &plane_layout, error);
}

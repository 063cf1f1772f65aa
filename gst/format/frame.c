/* One frame's planes in memory.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "format/frame.h"

gboolean
v4l2pix_frame_measure (V4l2PixFrame *frame, const V4l2PixLayout *layout,
    gsize size, GError **error)
{
  *frame = (V4l2PixFrame){0};
  if (size < layout->min_size)
    return v4l2pix_fail (error, V4L2PIX_ERROR_SHORT_FRAME,
        "the frame has %" G_GSIZE_FORMAT
        " bytes, but %s at %dx%d with stride %d needs %" G_GSIZE_FORMAT,
        size, layout->format->name, layout->width, layout->height,
        layout->stride[0], layout->size);

  for (guint p = 0; p < layout->n_planes; p++) {
    gsize last_sample = layout->offset[p] +
        v4l2pix_layout_extent (layout, p, layout->stride[p]);
    gsize end = MIN (size, layout->size);

    for (guint other = 0; other < layout->n_planes; other++) {
      if (layout->offset[other] >= last_sample)
        end = MIN (end, layout->offset[other]);
    }
    frame->stride[p] = layout->stride[p];
    frame->size[p] = end - layout->offset[p];
  }
  return TRUE;
}

gboolean
v4l2pix_frame_from_memory (V4l2PixFrame *frame, const V4l2PixLayout *layout,
    gconstpointer data, gsize size, GError **error)
{
  if (!v4l2pix_frame_measure (frame, layout, size, error))
    return FALSE;
  for (guint p = 0; p < layout->n_planes; p++)
    frame->data[p] = (guint8 *) data + layout->offset[p];
  return TRUE;
}

guint8 *
v4l2pix_frame_plane_start (
    const V4l2PixFrame *frame, const V4l2PixLayout *layout, guint plane)
{
  if (frame->stride[plane] >= 0)
    return frame->data[plane];
  return frame->data[plane] +
      (gssize) frame->stride[plane] * (v4l2pix_layout_rows (layout, plane) - 1);
}

gboolean
v4l2pix_frame_check (
    const V4l2PixFrame *frame, const V4l2PixLayout *layout, GError **error)
{
  for (guint p = 0; p < layout->n_planes; p++) {
    gint64 stride = frame->stride[p];
    guint64 needed;

    if (!layout->format->storage)
      stride = ABS (stride);
    if (!v4l2pix_layout_check_stride (layout, p, stride, error))
      return FALSE;
    needed = v4l2pix_layout_extent (layout, p, (gint) stride);
    if (!frame->data[p] || frame->size[p] < needed)
      return v4l2pix_fail (error, V4L2PIX_ERROR_SHORT_FRAME,
          "plane %u has %" G_GSIZE_FORMAT
          " bytes, but %s at %dx%d with stride %d needs %" G_GUINT64_FORMAT,
          p, frame->data[p] ? frame->size[p] : 0, layout->format->name,
          layout->width, layout->height, frame->stride[p], needed);
  }
  return TRUE;
}

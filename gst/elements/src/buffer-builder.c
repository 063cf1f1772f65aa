/* Builds a GstBuffer from the planes that a driver has captured.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "elements/src/buffer-builder.h"

#include "caps/buffer.h"
#include "caps/caps.h"

GST_DEBUG_CATEGORY_STATIC (performance);

/* JPEG and DV code each frame alone. */
static gboolean
has_delta_frames (const V4l2PixFormat *format)
{
  return format && format->support == V4L2PIX_SUPPORT_CODEC &&
      !g_str_has_prefix (format->stock, "image/") &&
      !g_str_has_prefix (format->stock, "video/x-dv");
}

gboolean
gst_v4l2pix_buffer_builder_init (GstV4l2PixBufferBuilder *builder,
    const V4l2PixLabel *label, const GstCaps *caps, GError **error)
{
  V4l2PixInfo *driver_info = &builder->driver_info,
              *caps_info = &builder->caps_info;

  GST_DEBUG_CATEGORY_GET (performance, "GST_PERFORMANCE");
  *builder = (GstV4l2PixBufferBuilder){.last_was_bottom = TRUE,
      .field = label->field ? label->field : V4L2PIX_FIELD_NONE,
      .has_delta_frames = has_delta_frames (label->format),
      /* A HEXTILE frame holds only what has changed, which may be nothing. */
      .may_be_empty =
          label->format && !strcmp (label->format->name, "HEXTILE")};
  if (!label->format || !label->format->planes)
    return TRUE;
  if (!v4l2pix_label_resolve (label, driver_info, error) ||
      !v4l2pix_info_from_caps (caps_info, caps, error))
    return FALSE;

  driver_info->video_format = caps_info->video_format;
  builder->is_stock = !gst_structure_has_name (
      gst_caps_get_structure (caps, 0), V4L2PIX_MEDIA_V4L2);
  builder->matches_caps =
      v4l2pix_layout_same_planes (&driver_info->layout, &caps_info->layout) &&
      driver_info->layout.size >= caps_info->layout.size;
  return TRUE;
}

/* Where the last plane ends, with its last row's padding. */
static gsize
end_of_planes (const V4l2PixLayout *layout)
{
  gsize end = 0;

  for (guint p = 0; p < layout->n_planes; p++)
    end = MAX (end,
        layout->offset[p] +
            (gsize) layout->stride[p] * v4l2pix_layout_rows (layout, p));
  return end;
}

/* The sizes of one of the driver's buffers. */
typedef struct
{
  /* The fewest bytes that hold every sample. */
  gsize needed;
  /* The memory is grown or cut to a size in this range. */
  gsize min, max;
} Bounds;

static Bounds
find_bounds (
    const GstV4l2PixBufferBuilder *builder, guint index, guint n_buffers)
{
  const V4l2PixLayout *layout = &builder->driver_info.layout;
  gsize start, end = end_of_planes (layout);

  if (index >= layout->n_planes)
    return (Bounds){0, 0, G_MAXSIZE};

  start = index > 0 ? layout->offset[index] : 0;
  if (index + 1 < MIN (n_buffers, layout->n_planes)) {
    gsize size = layout->offset[index + 1] - start;

    return (Bounds){
        v4l2pix_layout_extent (layout, index, layout->stride[index]), size,
        size};
  }
  if (builder->is_stock && builder->matches_caps)
    end = builder->caps_info.layout.size;
  return (Bounds){layout->min_size - start, end - start,
      (builder->is_stock ? end : MAX (end, layout->size)) - start};
}

static void
append_within (GstBuffer *buffer, GstMemory *memory, Bounds bounds)
{
  gsize size = CLAMP (memory->size, bounds.min, bounds.max);
  gsize room = memory->maxsize - memory->offset;

  gst_memory_resize (memory, 0, MIN (size, room));
  gst_buffer_append_memory (buffer, memory);
  /* The driver has not allocated the last row's padding. */
  if (size > room) {
    gpointer zeros = g_malloc0 (size - room);

    gst_buffer_append_memory (buffer,
        gst_memory_new_wrapped (
            0, zeros, size - room, 0, size - room, zeros, g_free));
  }
}

static GstBuffer *
join_planes (const GstV4l2PixBufferBuilder *builder, V4l2PixCapture *capture,
    GError **error)
{
  g_autoptr (GstBuffer) buffer = gst_buffer_new ();

  for (guint p = 0; p < capture->n_planes; p++) {
    Bounds bounds = find_bounds (builder, p, capture->n_planes);

    if (capture->planes[p]->size < bounds.needed) {
      v4l2pix_fail (error, V4L2PIX_ERROR_SHORT_FRAME,
          "its buffer %u has %" G_GSIZE_FORMAT
          " bytes, but needs %" G_GSIZE_FORMAT,
          p, capture->planes[p]->size, bounds.needed);
      return NULL;
    }
    append_within (buffer, g_steal_pointer (&capture->planes[p]), bounds);
  }
  if (gst_buffer_get_size (buffer) > 0 || builder->may_be_empty)
    return g_steal_pointer (&buffer);
  v4l2pix_fail (error, V4L2PIX_ERROR_SHORT_FRAME, "it is empty");
  return NULL;
}

static void
set_flags (GstV4l2PixBufferBuilder *builder, const V4l2PixCapture *capture,
    GstBuffer *buffer)
{
  V4l2PixField field = builder->field;

  if (field == V4L2PIX_FIELD_INTERLACED) {
    gboolean bottom_first = capture->field == V4L2_FIELD_INTERLACED_BT ||
        (capture->field != V4L2_FIELD_INTERLACED_TB && builder->bottom_first);

    field = bottom_first ? V4L2PIX_FIELD_INTERLACED_BT
                         : V4L2PIX_FIELD_INTERLACED_TB;
  }
  /* If the driver does not say which field this is, top and bottom
   * alternate. */
  builder->last_was_bottom = capture->field == V4L2_FIELD_BOTTOM ||
      (capture->field != V4L2_FIELD_TOP && !builder->last_was_bottom);
  v4l2pix_buffer_set_field_flags (buffer, field, builder->last_was_bottom);

  /* uvcvideo flags nothing, and a false keyframe does more harm than a missed
   * one, which a parser finds. */
  if ((capture->flags & (V4L2_BUF_FLAG_PFRAME | V4L2_BUF_FLAG_BFRAME)) ||
      (builder->has_delta_frames && !(capture->flags & V4L2_BUF_FLAG_KEYFRAME)))
    GST_BUFFER_FLAG_SET (buffer, GST_BUFFER_FLAG_DELTA_UNIT);
}

GstBuffer *
gst_v4l2pix_buffer_builder_build (
    GstV4l2PixBufferBuilder *builder, V4l2PixCapture *capture, GError **error)
{
  const V4l2PixInfo *driver_info = &builder->driver_info;
  gboolean differs_from_caps =
      driver_info->layout.n_planes && !builder->matches_caps;
  g_autoptr (GstBuffer) buffer = NULL;
  GstBuffer *copy;

  if (capture->damage) {
    v4l2pix_fail (error, V4L2PIX_ERROR_DAMAGED, "%s", capture->damage);
    return NULL;
  }
  buffer = join_planes (builder, capture, error);
  if (!buffer)
    return NULL;
  set_flags (builder, capture, buffer);

  if (differs_from_caps && !builder->downstream_takes_meta) {
    GST_CAT_LOG (performance, "copying: downstream cannot take the layout");
    return v4l2pix_buffer_repack (
        buffer, driver_info, &builder->caps_info, error);
  }
  if (differs_from_caps ||
      driver_info->video_format != GST_VIDEO_FORMAT_UNKNOWN)
    v4l2pix_buffer_add_meta (buffer, driver_info);
  if (!capture->must_copy)
    return g_steal_pointer (&buffer);
  GST_CAT_LOG (performance, "copying: downstream holds too many buffers");
  copy = gst_buffer_copy_deep (buffer);
  if (!copy)
    v4l2pix_fail (error, V4L2PIX_ERROR_TOO_LARGE, "it could not be copied");
  return copy;
}

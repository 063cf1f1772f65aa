/* Making a GstBuffer of what a driver has captured.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "elements/src/frame-buffer.h"

#include "caps/buffer.h"
#include "caps/caps.h"

GST_DEBUG_CATEGORY_STATIC (performance);

gboolean
v4l2pix_framer_init (V4l2PixFramer *framer, const V4l2PixLabel *label,
    const GstCaps *caps, GError **error)
{
  V4l2PixInfo *captured = &framer->captured, *promised = &framer->promised;

  GST_DEBUG_CATEGORY_GET (performance, "GST_PERFORMANCE");
  *framer = (V4l2PixFramer){.last_was_bottom = TRUE,
      .field = label->field ? label->field : V4L2PIX_FIELD_NONE,
      /* Its frames hold only what has changed. */
      .may_be_empty =
          label->format && !strcmp (label->format->name, "HEXTILE")};
  if (!label->format || !label->format->planes)
    return TRUE;
  if (!v4l2pix_label_resolve (label, captured, error) ||
      !v4l2pix_info_from_caps (promised, caps, error))
    return FALSE;

  captured->video_format = promised->video_format;
  framer->is_stock = !gst_structure_has_name (
      gst_caps_get_structure (caps, 0), V4L2PIX_MEDIA_V4L2);
  framer->keeps_promise =
      v4l2pix_layout_same_planes (&captured->layout, &promised->layout) &&
      captured->layout.size >= promised->layout.size;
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
  /* Holds every sample. */
  gsize needed;
  /* What it is stretched or cut to. */
  gsize least, most;
} Bounds;

static Bounds
find_bounds (const V4l2PixFramer *framer, guint index, guint n_buffers)
{
  const V4l2PixLayout *layout = &framer->captured.layout;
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
  if (framer->is_stock && framer->keeps_promise)
    end = framer->promised.layout.size;
  return (Bounds){layout->min_size - start, end - start,
      (framer->is_stock ? end : MAX (end, layout->size)) - start};
}

static void
append_within (GstBuffer *buffer, GstMemory *memory, Bounds bounds)
{
  gsize size = CLAMP (memory->size, bounds.least, bounds.most);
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
gather (const V4l2PixFramer *framer, V4l2PixCapture *capture, GError **error)
{
  g_autoptr (GstBuffer) buffer = gst_buffer_new ();

  for (guint p = 0; p < capture->n_planes; p++) {
    Bounds bounds = find_bounds (framer, p, capture->n_planes);

    if (capture->planes[p]->size < bounds.needed) {
      v4l2pix_fail (error, V4L2PIX_ERROR_SHORT_FRAME,
          "its buffer %u has %" G_GSIZE_FORMAT
          " bytes, but needs %" G_GSIZE_FORMAT,
          p, capture->planes[p]->size, bounds.needed);
      return NULL;
    }
    append_within (buffer, g_steal_pointer (&capture->planes[p]), bounds);
  }
  if (gst_buffer_get_size (buffer) > 0 || framer->may_be_empty)
    return g_steal_pointer (&buffer);
  v4l2pix_fail (error, V4L2PIX_ERROR_SHORT_FRAME, "it is empty");
  return NULL;
}

static void
set_flags (
    V4l2PixFramer *framer, const V4l2PixCapture *capture, GstBuffer *buffer)
{
  V4l2PixField field = framer->field;

  if (field == V4L2PIX_FIELD_INTERLACED) {
    gboolean bottom_first = capture->field == V4L2_FIELD_INTERLACED_BT ||
        (capture->field != V4L2_FIELD_INTERLACED_TB && framer->bottom_first);

    field = bottom_first ? V4L2PIX_FIELD_INTERLACED_BT
                         : V4L2PIX_FIELD_INTERLACED_TB;
  }
  /* A driver that does not say which field this is still takes turns. */
  framer->last_was_bottom = capture->field == V4L2_FIELD_BOTTOM ||
      (capture->field != V4L2_FIELD_TOP && !framer->last_was_bottom);
  v4l2pix_buffer_set_field_flags (buffer, field, framer->last_was_bottom);

  if (capture->flags & (V4L2_BUF_FLAG_PFRAME | V4L2_BUF_FLAG_BFRAME))
    GST_BUFFER_FLAG_SET (buffer, GST_BUFFER_FLAG_DELTA_UNIT);
}

GstBuffer *
v4l2pix_framer_make (
    V4l2PixFramer *framer, V4l2PixCapture *capture, GError **error)
{
  const V4l2PixInfo *captured = &framer->captured;
  gboolean breaks_promise = captured->layout.n_planes && !framer->keeps_promise;
  g_autoptr (GstBuffer) buffer = NULL;
  GstBuffer *copy;

  if (capture->damage) {
    v4l2pix_fail (error, V4L2PIX_ERROR_DAMAGED, "%s", capture->damage);
    return NULL;
  }
  buffer = gather (framer, capture, error);
  if (!buffer)
    return NULL;
  set_flags (framer, capture, buffer);

  if (breaks_promise && !framer->downstream_takes_meta) {
    GST_CAT_LOG (performance, "copying: downstream cannot take the layout");
    return v4l2pix_buffer_repack (buffer, captured, &framer->promised, error);
  }
  if (breaks_promise || captured->video_format != GST_VIDEO_FORMAT_UNKNOWN)
    v4l2pix_buffer_add_meta (buffer, captured);
  if (!capture->needed_back)
    return g_steal_pointer (&buffer);
  GST_CAT_LOG (performance, "copying: downstream holds too many buffers");
  copy = gst_buffer_copy_deep (buffer);
  if (!copy)
    v4l2pix_fail (error, V4L2PIX_ERROR_TOO_LARGE, "it could not be copied");
  return copy;
}

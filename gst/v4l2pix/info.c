/* GstV4l2PixInfo: layouts, and buffers around an application's memory.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "v4l2pix/info.h"

#include "caps/buffer.h"
#include "caps/caps.h"
#include "caps/label-properties.h"
#include "caps/output/picture.h"

G_DEFINE_BOXED_TYPE (GstV4l2PixInfo, gst_v4l2pix_info, gst_v4l2pix_info_ref,
    gst_v4l2pix_info_unref)

GstCaps *
v4l2pix_label_to_best_caps (const V4l2PixLabel *label, GError **error)
{
  GstCaps *offers = v4l2pix_label_to_caps (label, FALSE, error);

  return offers ? gst_caps_truncate (offers) : NULL;
}

GstV4l2PixInfo *
v4l2pix_info_publish (const V4l2PixLabel *label, GError **error)
{
  GstV4l2PixInfo info = {*label};

  if (!v4l2pix_label_resolve (label, &info.resolved, error))
    return NULL;
  info.caps = v4l2pix_label_to_best_caps (label, error);
  if (!info.caps)
    return NULL;
  if (gst_structure_has_name (
          gst_caps_get_structure (info.caps, 0), V4L2PIX_MEDIA_RAW))
    info.resolved.video_format = v4l2pix_stock_video_format (label->format);
  return g_atomic_rc_box_dup (sizeof info, &info);
}

/**
 * gst_v4l2pix_info_new:
 * @pixelformat: a name, FourCC or code, as the property of that name takes
 * @width: pixels in a row
 * @height: rows
 * @bytesperline: the stride of the first plane, or 0 for the smallest
 * @error: where to report a failure
 *
 * Describes progressive frames whose planes follow V4L2's rules, and states no
 * colour. To say more, use gst_v4l2pix_info_new_from_caps().
 *
 * Returns: (transfer full): a new description, or %NULL on failure
 */
GstV4l2PixInfo *
gst_v4l2pix_info_new (const gchar *pixelformat, gint width, gint height,
    gint bytesperline, GError **error)
{
  V4l2PixLabel label;

  v4l2pix_label_init (&label);
  label.width = width;
  label.height = height;
  label.plane_layout.bytesperline = bytesperline;
  if (!v4l2pix_label_set_text (&label, "pixelformat", pixelformat, error))
    return NULL;
  /* GStreamer's defaults hold for a format that V4L2 lacks. */
  label.stock.layout = label.stock.color = !label.format->fourcc;
  return v4l2pix_info_publish (&label, error);
}

/**
 * gst_v4l2pix_info_new_from_caps:
 * @caps: fixed `video/x-v4l2`, `video/x-raw`, `video/x-bayer`, codec or radio
 *   caps
 * @error: where to report a failure
 *
 * Returns: (transfer full): a new description, or %NULL on failure
 */
GstV4l2PixInfo *
gst_v4l2pix_info_new_from_caps (const GstCaps *caps, GError **error)
{
  GstV4l2PixInfo *info;
  V4l2PixLabel label;

  g_return_val_if_fail (GST_IS_CAPS (caps), NULL);

  if (!v4l2pix_label_from_caps (&label, caps, error))
    return NULL;
  info = v4l2pix_info_publish (&label, error);
  if (info)
    info->peak = v4l2pix_caps_get_peak (caps);
  return info;
}

/**
 * gst_v4l2pix_info_ref:
 * @info: a description
 *
 * Returns: (transfer full): @info, with one more reference
 */
GstV4l2PixInfo *
gst_v4l2pix_info_ref (GstV4l2PixInfo *info)
{
  return g_atomic_rc_box_acquire (info);
}

static void
clear_info (gpointer info)
{
  gst_caps_unref (((GstV4l2PixInfo *) info)->caps);
}

/**
 * gst_v4l2pix_info_unref:
 * @info: (transfer full): a description
 *
 * Drops a reference.
 */
void
gst_v4l2pix_info_unref (GstV4l2PixInfo *info)
{
  g_atomic_rc_box_release_full (info, clear_info);
}

/**
 * gst_v4l2pix_info_to_caps:
 * @info: a description
 *
 * Returns: (transfer full): fixed, writable caps: stock ones where they tell
 *   the whole truth, and `video/x-v4l2` otherwise
 */
GstCaps *
gst_v4l2pix_info_to_caps (const GstV4l2PixInfo *info)
{
  g_return_val_if_fail (info != NULL, NULL);
  return gst_caps_copy (info->caps);
}

/**
 * gst_v4l2pix_info_get_fourcc:
 * @info: a description
 *
 * Returns: the V4L2 code, or 0 for a format that only GStreamer has
 */
guint32
gst_v4l2pix_info_get_fourcc (const GstV4l2PixInfo *info)
{
  g_return_val_if_fail (info != NULL, 0);
  return info->resolved.layout.format->fourcc;
}

/**
 * gst_v4l2pix_info_get_width:
 * @info: a description
 *
 * Returns: the pixels in a row
 */
gint
gst_v4l2pix_info_get_width (const GstV4l2PixInfo *info)
{
  g_return_val_if_fail (info != NULL, 0);
  return info->resolved.layout.width;
}

/**
 * gst_v4l2pix_info_get_height:
 * @info: a description
 *
 * Returns: the rows in a buffer; for alternate fields, those of one field
 */
gint
gst_v4l2pix_info_get_height (const GstV4l2PixInfo *info)
{
  g_return_val_if_fail (info != NULL, 0);
  return info->resolved.layout.height;
}

/**
 * gst_v4l2pix_info_get_size:
 * @info: a description
 *
 * Returns: the bytes in a frame, padding included; for a format without
 *   planes, any `sizeimage` that was stated, or 0
 */
gsize
gst_v4l2pix_info_get_size (const GstV4l2PixInfo *info)
{
  g_return_val_if_fail (info != NULL, 0);
  return info->resolved.layout.size;
}

/**
 * gst_v4l2pix_info_get_n_planes:
 * @info: a description
 *
 * Returns: the number of planes, whether or not they share a V4L2 buffer; 0
 *   for formats whose frames have no fixed size
 */
guint
gst_v4l2pix_info_get_n_planes (const GstV4l2PixInfo *info)
{
  g_return_val_if_fail (info != NULL, 0);
  return info->resolved.layout.n_planes;
}

/**
 * gst_v4l2pix_info_get_stride:
 * @info: a description
 * @plane: counted from 0
 *
 * Returns: the bytes for each row of @plane, in tiled formats too
 */
gint
gst_v4l2pix_info_get_stride (const GstV4l2PixInfo *info, guint plane)
{
  g_return_val_if_fail (plane < gst_v4l2pix_info_get_n_planes (info), 0);
  return info->resolved.layout.stride[plane];
}

/**
 * gst_v4l2pix_info_get_offset:
 * @info: a description
 * @plane: counted from 0
 *
 * Returns: where @plane starts in a frame
 */
gsize
gst_v4l2pix_info_get_offset (const GstV4l2PixInfo *info, guint plane)
{
  g_return_val_if_fail (plane < gst_v4l2pix_info_get_n_planes (info), 0);
  return info->resolved.layout.offset[plane];
}

/* Shared by a buffer's memories, since any of them may outlive it. */
typedef struct
{
  gpointer user_data;
  GDestroyNotify release;
} Loan;

static void
return_loan (gpointer data)
{
  Loan *loan = data;

  if (loan->release)
    loan->release (loan->user_data);
}

static void
unref_loan (gpointer loan)
{
  g_atomic_rc_box_release_full (loan, return_loan);
}

/* Puts each plane at the start of its memory. A memory that is too long is
 * trimmed, so that elements that ignore metas find the next plane where the
 * caps say. */
static gboolean
place_memories (V4l2PixLayout *layout, guint count, gsize *used, GError **error)
{
  V4l2PixPlaneLayout plane_layout = v4l2pix_plane_layout_in_full (layout);
  V4l2PixFrame frame;

  if (count == 1)
    return v4l2pix_frame_measure (&frame, layout, used[0], error);
  if (count != layout->n_planes)
    return v4l2pix_fail (error, V4L2PIX_ERROR_INVALID,
        "%u planes were given, but %s has %u", count, layout->format->name,
        layout->n_planes);

  v4l2pix_frame_measure (&frame, layout, layout->size, NULL);
  plane_layout.sizeimage = 0;
  for (guint p = 0; p < count; p++) {
    guint64 needed = v4l2pix_layout_extent (layout, p, layout->stride[p]);

    if (used[p] < needed)
      return v4l2pix_fail (error, V4L2PIX_ERROR_SHORT_FRAME,
          "plane %u has %" G_GSIZE_FORMAT
          " bytes, but needs %" G_GUINT64_FORMAT,
          p, used[p], needed);
    used[p] = MIN (used[p], frame.size[p]);
    plane_layout.offsets[p] = plane_layout.sizeimage;
    plane_layout.sizeimage += (gint64) used[p];
  }
  return v4l2pix_layout_resolve (layout, &plane_layout, error);
}

/**
 * gst_v4l2pix_info_wrap_planes: (skip)
 * @info: what the memory holds
 * @flags: such as %GST_MEMORY_FLAG_READONLY
 * @n_planes: 1 if the frame is in one block, or else its number of planes
 * @data: where each starts, with any `data_offset` added
 * @sizes: the bytes from there on: `bytesused`, less any `data_offset`
 * @user_data: passed to @release
 * @release: (nullable): called once, from any thread, when nothing uses the
 *   memory any more; not called after a failure
 * @error: where to report a failure
 *
 * Makes a buffer of a dequeued frame without copying it. If the format has
 * planes, the buffer gets a #GstVideoMeta.
 *
 * Returns: (transfer full): a buffer for the caps of @info, or %NULL on failure
 */
GstBuffer *
gst_v4l2pix_info_wrap_planes (const GstV4l2PixInfo *info, GstMemoryFlags flags,
    guint n_planes, const gpointer *data, const gsize *sizes,
    gpointer user_data, GDestroyNotify release, GError **error)
{
  gsize used[V4L2PIX_MAX_PLANES];
  V4l2PixInfo placed;
  GstBuffer *buffer;
  Loan *loan;

  g_return_val_if_fail (info != NULL && data != NULL && sizes != NULL, NULL);

  if (n_planes < 1 || n_planes > V4L2PIX_MAX_PLANES) {
    v4l2pix_fail (error, V4L2PIX_ERROR_INVALID,
        "%u planes were given, but there must be 1 to %d", n_planes,
        V4L2PIX_MAX_PLANES);
    return NULL;
  }
  for (guint p = 0; p < n_planes; p++) {
    g_return_val_if_fail (data[p] != NULL, NULL);
    used[p] = sizes[p];
  }
  placed = info->resolved;
  if (placed.layout.n_planes > 0 &&
      !place_memories (&placed.layout, n_planes, used, error))
    return NULL;

  buffer = gst_buffer_new ();
  loan = g_atomic_rc_box_new (Loan);
  *loan = (Loan){user_data, release};
  for (guint p = 0; p < n_planes; p++)
    gst_buffer_append_memory (buffer,
        gst_memory_new_wrapped (flags, data[p], sizes[p], 0, used[p],
            g_atomic_rc_box_acquire (loan), unref_loan));
  unref_loan (loan);
  if (placed.layout.n_planes > 0)
    v4l2pix_buffer_add_meta (buffer, &placed);
  return buffer;
}

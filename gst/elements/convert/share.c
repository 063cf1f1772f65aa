/* Sending an input's memory on under another label.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "elements/convert/share.h"

#include "v4l2pix/stock.h"

static gboolean
holds_every_sample (const V4l2PixInfo *own, gsize size)
{
  return size >= own->layout.min_size &&
      (!own->palette_offset ||
          (own->palette_offset <= size &&
              size - own->palette_offset >= V4L2PIX_PALETTE_BYTES));
}

static gboolean
lies_as (const V4l2PixInfo *own, gsize size, const V4l2PixInfo *out)
{
  return v4l2pix_layout_same_planes (&own->layout, &out->layout) &&
      own->palette_offset == out->palette_offset && size >= out->layout.size;
}

/* The result has no GstVideoMeta and can be changed. */
static GstBuffer *
strip (GstBuffer *buffer)
{
  GstBuffer *bare;

  if (gst_buffer_is_writable (buffer) && !gst_buffer_get_video_meta (buffer))
    return buffer;

  bare = gst_buffer_new ();
  gst_buffer_copy_into (bare, buffer,
      GST_BUFFER_COPY_FLAGS | GST_BUFFER_COPY_TIMESTAMPS |
          GST_BUFFER_COPY_MEMORY,
      0, -1);
  v4l2pix_metas_copy (bare, buffer, 0);
  /* Its pool must not fill it again while the memory is being read. */
  gst_buffer_add_parent_buffer_meta (bare, buffer);
  gst_buffer_unref (buffer);
  return bare;
}

static gboolean
is_whole_picture (const GstVideoCropMeta *crop, const V4l2PixLayout *layout)
{
  return crop->x == 0 && crop->y == 0 && crop->width == (guint) layout->width &&
      crop->height == (guint) layout->height;
}

gboolean
v4l2pix_share_buffer (const V4l2PixTask *task, V4l2PixAllocation *allocation,
    GstPad *srcpad, GstBuffer **buffer)
{
  const GstVideoCropMeta *crop = gst_buffer_get_video_crop_meta (*buffer);
  const GstVideoMeta *meta = gst_buffer_get_video_meta (*buffer);
  gsize size = gst_buffer_get_size (*buffer);
  const V4l2PixInfo *out = &task->out;
  gboolean is_cropped, is_exact;
  V4l2PixInfo own;

  if (!v4l2pix_buffer_get_info (*buffer, &task->in, &own, NULL) ||
      !holds_every_sample (&own, size))
    return FALSE;
  is_cropped = crop && !is_whole_picture (crop, &out->layout);
  is_exact = !is_cropped && lies_as (&own, size, out);
  if (is_exact && size == out->layout.size && (task->same_caps || !meta))
    return TRUE;

  if (!v4l2pix_allocation_ask (allocation, srcpad, out, task->same_caps))
    return FALSE;
  if (allocation->takes_video_meta &&
      (!is_cropped || allocation->takes_crop_meta)) {
    if (task->same_caps && meta)
      return TRUE;
    if (out->video_format != GST_VIDEO_FORMAT_UNKNOWN) {
      own.video_format = out->video_format;
      own.layout.field = out->layout.field;
      if (!is_cropped) {
        own.layout.width = out->layout.width;
        own.layout.height = out->layout.height;
      }
      *buffer = strip (*buffer);
      v4l2pix_buffer_add_meta (*buffer, &own);
      return TRUE;
    }
  }
  if (!is_exact)
    return FALSE;
  *buffer = strip (*buffer);
  gst_buffer_set_size (*buffer, (gssize) out->layout.size);
  return TRUE;
}

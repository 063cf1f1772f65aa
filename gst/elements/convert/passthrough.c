/* Sending an input's memory on without a copy, where only its caps change.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "elements/convert/passthrough.h"

#include "caps/buffer.h"
#include "caps/stock.h"
#include "elements/convert/metas.h"

static gboolean
holds_every_sample (const V4l2PixInfo *own, gsize size)
{
  return size >= own->layout.min_size &&
      (!own->palette_offset ||
          (own->palette_offset <= size &&
              size - own->palette_offset >= V4L2PIX_PALETTE_BYTES));
}

static gboolean
has_layout_of (const V4l2PixInfo *own, gsize size, const V4l2PixInfo *out)
{
  return v4l2pix_layout_same_planes (&own->layout, &out->layout) &&
      own->palette_offset == out->palette_offset && size >= out->layout.size;
}

/* Takes @buffer, and gives a writable one with the same memory. */
static GstBuffer *
without_video_meta (GstBuffer *buffer)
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

/* Stock elements that take Bayer ignore a meta's strides, even if they list it. */
static gboolean
reads_metas (const V4l2PixCapsPair *caps, const V4l2PixAllocation *allocation,
    gboolean is_cropped)
{
  return allocation->takes_video_meta && !caps->out_is_stock_bayer &&
      (!is_cropped || allocation->takes_crop_meta);
}

/* Gives @buffer a meta that puts the output's format where @own has its rows. */
static void
replace_video_meta (GstBuffer **buffer, V4l2PixInfo *own,
    const V4l2PixInfo *out, gboolean is_cropped)
{
  own->video_format = out->video_format;
  own->layout.field = out->layout.field;
  if (!is_cropped) {
    own->layout.width = out->layout.width;
    own->layout.height = out->layout.height;
  }
  *buffer = without_video_meta (*buffer);
  v4l2pix_buffer_add_meta (*buffer, own);
}

gboolean
v4l2pix_pass_through (const V4l2PixCapsPair *caps,
    V4l2PixAllocation *allocation, GstPad *srcpad, GstBuffer **buffer)
{
  const GstVideoCropMeta *crop = gst_buffer_get_video_crop_meta (*buffer);
  const GstVideoMeta *meta = v4l2pix_buffer_get_usable_meta (*buffer);
  gsize size = gst_buffer_get_size (*buffer);
  const V4l2PixInfo *out = &caps->out;
  gboolean is_cropped = crop && !is_whole_picture (crop, &out->layout);
  V4l2PixInfo in = caps->in, own;
  gboolean is_exact;

  v4l2pix_buffer_infer_strides (*buffer, &in);
  /* With equal caps, a meta that contradicts them is not ours to judge. */
  if (!v4l2pix_buffer_get_info (*buffer, &in, &own, NULL))
    return caps->are_equal;
  if (v4l2pix_buffer_depends_on_meta (*buffer))
    return caps->are_equal &&
        v4l2pix_allocation_ask (allocation, srcpad, out, TRUE) &&
        reads_metas (caps, allocation, is_cropped);
  if (!holds_every_sample (&own, size))
    return FALSE;
  if (caps->out_is_stock_bayer && !caps->are_equal &&
      v4l2pix_allocation_ask (allocation, srcpad, out, FALSE) &&
      allocation->has_driver_rows)
    return FALSE;

  is_exact = !is_cropped && has_layout_of (&own, size, out);
  if (is_exact && size == out->layout.size &&
      (caps->are_equal || !gst_buffer_get_video_meta (*buffer)))
    return TRUE;

  if (!v4l2pix_allocation_ask (allocation, srcpad, out, caps->are_equal))
    return FALSE;
  if (reads_metas (caps, allocation, is_cropped)) {
    if (caps->are_equal && meta)
      return TRUE;
    if (out->video_format != GST_VIDEO_FORMAT_UNKNOWN) {
      replace_video_meta (buffer, &own, out, is_cropped);
      return TRUE;
    }
  }
  if (!is_exact)
    return FALSE;
  *buffer = without_video_meta (*buffer);
  gst_buffer_set_size (*buffer, (gssize) out->layout.size);
  return TRUE;
}

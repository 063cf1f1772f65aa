/* An input buffer, mapped, with what its metas and flags add to the caps.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "elements/convert/input.h"

#include "caps/output/picture.h"

/* Caps state the size after the crop. A smaller rectangle inside them is not
 * ours to apply, since that would change the size: it stays on the buffer. */
static gboolean
read_crop (const V4l2PixCapsPair *caps, const GstVideoCropMeta *crop,
    V4l2PixInputBuffer *input, GError **error)
{
  const V4l2PixLayout *picture = &caps->in.layout;
  const V4l2PixLayout *stored = &input->mapping.layout;
  /* Like its caps, the rectangle of a stock field counts frame rows. */
  guint rows = picture->field == V4L2PIX_FIELD_ALTERNATE &&
          crop->height > (guint) picture->height
      ? 2
      : 1;
  gboolean is_picture = crop->width == (guint) picture->width &&
      (crop->height + rows - 1) / rows == (guint) picture->height;
  const V4l2PixLayout *bounds = is_picture ? stored : picture;

  if ((guint64) crop->x + crop->width > (guint) bounds->width ||
      ((guint64) crop->y + crop->height) / rows > (guint) bounds->height)
    return v4l2pix_fail (error, V4L2PIX_ERROR_INVALID,
        "the buffer's GstVideoCropMeta, %ux%u at %u,%u, does not fit a picture "
        "of %dx%d in a frame of %dx%d",
        crop->width, crop->height, crop->x, crop->y, picture->width,
        picture->height, stored->width, stored->height);
  if (!is_picture)
    return TRUE;

  input->conversion.crop_x = (gint) crop->x;
  input->conversion.crop_y = (gint) (crop->y / rows);
  input->changes |= V4L2PIX_CHANGED_CROP;
  if (crop->x > 0 || crop->y > 0)
    input->changes |= V4L2PIX_CHANGED_POSITION;
  return TRUE;
}

/* In a mixed stream, a frame without the interlaced flag is progressive. That
 * changes the conversion only where chroma is resampled between rows. */
static void
read_mixed_fields (const V4l2PixCapsPair *caps, GstBuffer *buffer,
    V4l2PixConversion *conversion)
{
  if (caps->in.mixed && conversion->out.field == V4L2PIX_FIELD_INTERLACED &&
      conversion->in.format->chroma_height !=
          conversion->out.format->chroma_height &&
      !GST_BUFFER_FLAG_IS_SET (buffer, GST_VIDEO_BUFFER_FLAG_INTERLACED))
    conversion->in.field = conversion->out.field = V4L2PIX_FIELD_NONE;
}

gboolean
v4l2pix_input_buffer_map (V4l2PixInputBuffer *input,
    const V4l2PixCapsPair *caps, const V4l2PixSettings *settings,
    GstBuffer *buffer, GError **error)
{
  const GstVideoCropMeta *crop = gst_buffer_get_video_crop_meta (buffer);
  V4l2PixInfo info = caps->in;

  v4l2pix_buffer_infer_strides (buffer, &info);
  if (!v4l2pix_buffer_map (&input->mapping, buffer, &info, GST_MAP_READ, error))
    return FALSE;
  input->conversion = v4l2pix_caps_pair_get_conversion (caps, settings);
  input->conversion.in = input->mapping.layout;
  input->conversion.crop_x = input->conversion.crop_y = 0;
  input->changes = 0;
  if (caps->in.layout.width != caps->out.layout.width ||
      caps->in.layout.height != caps->out.layout.height)
    input->changes |= V4L2PIX_CHANGED_POSITION;
  read_mixed_fields (caps, buffer, &input->conversion);
  if (crop && !read_crop (caps, crop, input, error))
    return FALSE;
  v4l2pix_conversion_crop (&input->conversion, input->conversion.crop_x,
      input->conversion.crop_y, &caps->in.layout, settings);
  return TRUE;
}

void
v4l2pix_input_buffer_unmap (V4l2PixInputBuffer *input)
{
  v4l2pix_buffer_unmap (&input->mapping);
}

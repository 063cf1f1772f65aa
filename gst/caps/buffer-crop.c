/* Reads a buffer's GstVideoCropMeta.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "caps/buffer.h"

gboolean
v4l2pix_mapping_find_picture (const V4l2PixMapping *mapping,
    const V4l2PixLayout *picture, V4l2PixPlace *place, GError **error)
{
  const GstVideoCropMeta *crop =
      gst_buffer_get_video_crop_meta (mapping->buffer);
  const V4l2PixLayout *stored = &mapping->layout, *bounds;
  guint rows;

  *place = (V4l2PixPlace){0};
  if (!crop)
    return TRUE;
  /* Like its caps, the rectangle of a stock field counts frame rows. */
  rows = picture->field == V4L2PIX_FIELD_ALTERNATE &&
          crop->height > (guint) picture->height
      ? 2
      : 1;
  place->is_cropped = crop->width == (guint) picture->width &&
      (crop->height + rows - 1) / rows == (guint) picture->height;
  bounds = place->is_cropped ? stored : picture;

  if ((guint64) crop->x + crop->width > (guint) bounds->width ||
      ((guint64) crop->y + crop->height) / rows > (guint) bounds->height)
    return v4l2pix_fail (error, V4L2PIX_ERROR_INVALID,
        "the buffer's GstVideoCropMeta, %ux%u at %u,%u, does not fit a picture "
        "of %dx%d in a frame of %dx%d",
        crop->width, crop->height, crop->x, crop->y, picture->width,
        picture->height, stored->width, stored->height);
  if (place->is_cropped) {
    place->x = (gint) crop->x;
    place->y = (gint) (crop->y / rows);
  }
  return TRUE;
}

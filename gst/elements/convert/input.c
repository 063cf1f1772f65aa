/* An input buffer, mapped, with what its metas and flags add to the caps.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "elements/convert/input.h"

#include "caps/output/picture.h"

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
  V4l2PixInfo info = caps->in;
  V4l2PixPlace place;

  v4l2pix_buffer_infer_strides (buffer, &info);
  if (!v4l2pix_buffer_map (
          &input->mapping, buffer, &info, GST_MAP_READ, error) ||
      !v4l2pix_mapping_find_picture (
          &input->mapping, &caps->in.layout, &place, error))
    return FALSE;
  input->conversion = v4l2pix_caps_pair_get_conversion (caps, settings);
  input->conversion.in = input->mapping.layout;
  v4l2pix_conversion_crop (
      &input->conversion, place.x, place.y, &caps->in.layout, settings);
  read_mixed_fields (caps, buffer, &input->conversion);

  input->changes = place.is_cropped ? V4L2PIX_CHANGED_CROP : 0;
  if (place.x > 0 || place.y > 0 ||
      caps->in.layout.height != caps->out.layout.height)
    input->changes |= V4L2PIX_CHANGED_POSITION;
  return TRUE;
}

void
v4l2pix_input_buffer_unmap (V4l2PixInputBuffer *input)
{
  v4l2pix_buffer_unmap (&input->mapping);
}

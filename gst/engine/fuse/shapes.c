/* Recognises the groups that fused kernels can read and write.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "engine/fuse/shapes.h"

gint
v4l2pix_sample_shift_in_word (const V4l2PixSample *sample, gboolean big_endian)
{
  const guint other_byte = big_endian ? 8 : 0,
              top = sample->bit[0] ^ other_byte;

  for (guint k = 1; k < sample->depth; k++) {
    if ((sample->bit[k] ^ other_byte) + k != top)
      return -1;
  }
  return top % 16 + 1 >= sample->depth ? 15 - (gint) (top % 16) : -1;
}

gint
v4l2pix_sample_byte (const V4l2PixSample *sample)
{
  return sample->depth == 8 &&
          v4l2pix_sample_shift_in_word (sample, FALSE) % 8 == 0
      ? sample->bit[0] / 8
      : -1;
}

static gint
byte_of (const V4l2PixGroup *group, guint component, guint index)
{
  return index < group->count[component]
      ? v4l2pix_sample_byte (v4l2pix_group_sample (group, component, index))
      : -1;
}

gint
v4l2pix_find_byte_plane (const V4l2PixImageAccess *image, guint component)
{
  const gint plane = v4l2pix_image_find_plane (image, component);

  return plane >= 0 && image->plane[plane].group.bytes == 1 &&
          v4l2pix_sample_byte (image->plane[plane].group.samples) == 0
      ? plane
      : -1;
}

static gboolean
match_planes (const V4l2PixImageAccess *image, V4l2PixPixelMatch *match)
{
  *match = (V4l2PixPixelMatch){V4L2PIX_PIXELS_PLANAR, {0, 1, 2}};
  for (guint c = 0; c < 3; c++) {
    const gint plane = v4l2pix_find_byte_plane (image, c);

    if (plane < 0)
      return FALSE;
    match->plane[c] = plane;
  }
  return image->layout.format->chroma_width <= 1;
}

gboolean
v4l2pix_match_pixels (const V4l2PixImageAccess *image, V4l2PixPixelMatch *match)
{
  const V4l2PixGroup *group = &image->plane[0].group;
  gint bytes[3], first, last;

  if (image->n_planes >= 3)
    return match_planes (image, match);
  for (guint c = 0; c < 3; c++)
    bytes[c] = group->count[c] == 1 ? byte_of (group, c, 0) : -1;
  first = MIN (bytes[0], MIN (bytes[1], bytes[2]));
  last = MAX (bytes[0], MAX (bytes[1], bytes[2]));
  if (group->bytes > 4 || first < 0 || last != first + 2)
    return FALSE;

  *match = (V4l2PixPixelMatch){V4L2PIX_PIXELS_NO_FILL};
  if (group->bytes == 4)
    match->shape =
        first == 0 ? V4L2PIX_PIXELS_FILL_LAST : V4L2PIX_PIXELS_FILL_FIRST;
  for (guint c = 0; c < 3; c++)
    match->order[bytes[c] - first] = c;
  return TRUE;
}

gboolean
v4l2pix_match_word_pixels (
    const V4l2PixImageAccess *image, V4l2PixPixelMatch *match)
{
  const V4l2PixGroup *group = &image->plane[0].group;
  guint component[4] = {0}, first;

  if (group->bytes != 8 || group->n_samples != 4 ||
      group->count[V4L2PIX_ALPHA] != 1)
    return FALSE;
  for (const V4l2PixSample *sample = group->samples;
       sample < group->samples + 4; sample++) {
    if (sample->depth != 16 ||
        v4l2pix_sample_shift_in_word (sample, FALSE) != 0)
      return FALSE;
    component[sample->bit[0] / 16] = sample->component;
  }
  first = component[0] == V4L2PIX_ALPHA;
  *match = (V4l2PixPixelMatch){
      first ? V4L2PIX_PIXELS_FILL_FIRST : V4L2PIX_PIXELS_FILL_LAST,
      {component[first], component[first + 1], component[first + 2]}};
  return first || component[3] == V4L2PIX_ALPHA;
}

gboolean
v4l2pix_match_yuv (
    const V4l2PixImageAccess *image, guint first, V4l2PixYuvMatch *match)
{
  const V4l2PixFormat *format = image->layout.format;
  const guint components[3] = {0, first, 3 - first};
  const V4l2PixGroup *groups[3];

  if (format->model != V4L2PIX_MODEL_YUV || format->chroma_width != 2 ||
      v4l2pix_image_find_plane (image, 0) < 0 ||
      v4l2pix_format_traits (format)->max_depth != 8)
    return FALSE;
  for (guint i = 0; i < 3; i++) {
    match->plane[i] = v4l2pix_image_find_plane (image, components[i]);
    groups[i] = &image->plane[match->plane[i]].group;
  }
  match->bytes = (V4l2PixYuvBytes){V4L2PIX_YUV_PLANAR, {0},
      {byte_of (groups[1], first, 0), byte_of (groups[2], 3 - first, 0)}};
  if (groups[1] == groups[2])
    match->bytes.shape =
        groups[0] == groups[1] ? V4L2PIX_YUV_PACKED : V4L2PIX_YUV_SEMI_PLANAR;
  for (guint i = 0; match->bytes.shape == V4L2PIX_YUV_PACKED && i < 2; i++)
    match->bytes.luma[i] = byte_of (groups[0], 0, i);
  return TRUE;
}

guint
v4l2pix_first_chroma (const V4l2PixImageAccess *image)
{
  const V4l2PixGroup *group =
      &image->plane[MAX (v4l2pix_image_find_plane (image, 1), 0)].group;

  return byte_of (group, 2, 0) == 0 ? 2 : 1;
}

/* Recognises the groups that fused kernels can read and write.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "engine/shapes.h"

static gboolean
is_one_piece (const V4l2PixSample *sample)
{
  for (guint k = 1; k < sample->depth; k++) {
    if (sample->bit[k] + k != sample->bit[0])
      return FALSE;
  }
  return TRUE;
}

gint
v4l2pix_sample_byte (const V4l2PixSample *sample)
{
  return sample->depth == 8 && sample->bit[0] % 8 == 7 && is_one_piece (sample)
      ? sample->bit[0] / 8
      : -1;
}

gint
v4l2pix_sample_shift_in_word (const V4l2PixSample *sample, guint word)
{
  gboolean inside = sample->bit[0] / 16 == word &&
      sample->bit[sample->depth - 1] / 16 == word;

  return inside && is_one_piece (sample) ? 15 - sample->bit[0] % 16 : -1;
}

static gint
byte_of (const V4l2PixGroup *group, guint component, guint index)
{
  return index < group->count[component]
      ? v4l2pix_sample_byte (v4l2pix_group_sample (group, component, index))
      : -1;
}

gboolean
v4l2pix_match_pixels (const V4l2PixSide *side, V4l2PixPixelMatch *match)
{
  const V4l2PixGroup *group = &side->plane[0].group;
  const gint red = byte_of (group, 0, 0), green = byte_of (group, 1, 0),
             blue = byte_of (group, 2, 0);

  if (side->layout.format->model != V4L2PIX_MODEL_RGB || group->bytes > 4 ||
      MIN (red, blue) < 0 || ABS (red - blue) != 2 || red + blue != 2 * green)
    return FALSE;
  *match = (V4l2PixPixelMatch){
      V4L2PIX_PIXELS_BARE, {red < blue ? 0 : 2, 1, red < blue ? 2 : 0}};
  if (group->bytes == 4)
    match->shape =
        green == 1 ? V4L2PIX_PIXELS_FILL_LAST : V4L2PIX_PIXELS_FILL_FIRST;
  return TRUE;
}

gboolean
v4l2pix_match_yuv (const V4l2PixSide *side, guint first, V4l2PixYuvMatch *match)
{
  const V4l2PixFormat *format = side->layout.format;
  const guint components[3] = {0, first, 3 - first};
  const V4l2PixGroup *groups[3];

  if (format->model != V4L2PIX_MODEL_YUV || format->chroma_width != 2 ||
      v4l2pix_side_find_plane (side, 0) < 0 ||
      v4l2pix_format_traits (format)->max_depth != 8)
    return FALSE;
  for (guint i = 0; i < 3; i++) {
    match->plane[i] = v4l2pix_side_find_plane (side, components[i]);
    groups[i] = &side->plane[match->plane[i]].group;
  }
  match->bytes = (V4l2PixYuvBytes){V4L2PIX_YUV_PLANES, {0},
      {byte_of (groups[1], first, 0), byte_of (groups[2], 3 - first, 0)}};
  if (groups[1] == groups[2])
    match->bytes.shape =
        groups[0] == groups[1] ? V4L2PIX_YUV_QUADS : V4L2PIX_YUV_PAIRS;
  for (guint i = 0; match->bytes.shape == V4L2PIX_YUV_QUADS && i < 2; i++)
    match->bytes.luma[i] = byte_of (groups[0], 0, i);
  return TRUE;
}

guint
v4l2pix_first_chroma (const V4l2PixSide *side)
{
  const V4l2PixGroup *group =
      &side->plane[MAX (v4l2pix_side_find_plane (side, 1), 0)].group;

  return byte_of (group, 2, 0) == 0 ? 2 : 1;
}

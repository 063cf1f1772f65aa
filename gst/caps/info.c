/* Comparing the planes of resolved layouts, and stating them again.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "caps/info.h"

V4l2PixPlaneLayout
v4l2pix_plane_layout_in_full (const V4l2PixLayout *layout)
{
  V4l2PixPlaneLayout plane_layout = {.n_strides = layout->n_planes,
      .n_offsets = layout->n_planes,
      .sizeimage = (gint64) layout->size,
      .stored_height = layout->stored_height};

  for (guint p = 0; p < layout->n_planes; p++) {
    plane_layout.strides[p] = layout->stride[p];
    plane_layout.offsets[p] = (gint64) layout->offset[p];
  }
  return plane_layout;
}

gboolean
v4l2pix_layout_same_planes (const V4l2PixLayout *a, const V4l2PixLayout *b)
{
  for (guint p = 0; p < a->n_planes; p++) {
    if (a->stride[p] != b->stride[p] || a->offset[p] != b->offset[p])
      return FALSE;
  }
  return a->n_planes == b->n_planes && a->stored_height == b->stored_height;
}

static gboolean
gives_layout (
    const V4l2PixPlaneLayout *plane_layout, const V4l2PixLayout *layout)
{
  V4l2PixLayout trial = *layout;

  return v4l2pix_layout_resolve (&trial, plane_layout, NULL) &&
      v4l2pix_layout_same_planes (&trial, layout) && trial.size == layout->size;
}

V4l2PixPlaneLayout
v4l2pix_plane_layout_minimal (const V4l2PixLayout *layout)
{
  V4l2PixPlaneLayout plane_layout = v4l2pix_plane_layout_in_full (layout),
                     less = plane_layout;

  less.n_strides = 0;
  if (layout->n_planes > 0 &&
      layout->stride[0] != v4l2pix_layout_min_stride (layout, 0))
    less.bytesperline = layout->stride[0];
  if (gives_layout (&less, layout))
    plane_layout = less;

  less = plane_layout;
  less.stored_height = 0;
  if (gives_layout (&less, layout))
    plane_layout = less;

  less = plane_layout;
  less.n_offsets = 0;
  if (gives_layout (&less, layout))
    plane_layout = less;

  less = plane_layout;
  less.sizeimage = 0;
  return gives_layout (&less, layout) ? less : plane_layout;
}

/* A stream whose every value is known and checked, like a GstVideoInfo.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "format/colorimetry.h"
#include "format/layout.h"

G_BEGIN_DECLS

typedef struct
{
  V4l2PixLayout layout;
  V4l2PixColor color;
  /* 0/1 and 1/1 if unstated. */
  gint fps_n, fps_d;
  gint par_n, par_d;
  /* Only the buffers flagged as interlaced have fields. */
  gboolean mixed;
  /* The format in video/x-raw caps; unknown for all other caps. */
  GstVideoFormat video_format;
  /* Where RGB8P has its palette, which the layout's size includes; else 0. */
  gsize palette_offset;
  /* For format=DMA_DRM, whose metas follow DRM's customs; and the lines of
   * Broadcom's columns, if the modifier has them. */
  gboolean is_drm;
  gint64 drm_column_lines;
} V4l2PixInfo;

/* Every stride and offset of @layout, and its size. */
V4l2PixPlaneLayout v4l2pix_plane_layout_in_full (const V4l2PixLayout *layout);

/* Only those strides, offsets and size of @layout that V4L2's rules would not
 * give anyway. */
V4l2PixPlaneLayout v4l2pix_plane_layout_minimal (const V4l2PixLayout *layout);

/* Whether every plane has the same stride, offset and order of rows in both. */
gboolean v4l2pix_layout_same_planes (
    const V4l2PixLayout *a, const V4l2PixLayout *b);

G_END_DECLS

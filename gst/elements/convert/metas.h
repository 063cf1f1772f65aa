/* Which metas still hold after a conversion.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include <gst/gst.h>

G_BEGIN_DECLS

/* What differs between an input buffer and its output. */
typedef enum
{
  V4L2PIX_CHANGED_COLOR = 1 << 0,
  /* Pixels have other coordinates. */
  V4L2PIX_CHANGED_POSITION = 1 << 1,
  /* A GstVideoCropMeta has been applied. */
  V4L2PIX_CHANGED_CROP = 1 << 2,
} V4l2PixChanges;

void v4l2pix_metas_copy (
    GstBuffer *to, GstBuffer *from, V4l2PixChanges changes);

/* Copies only the metas of @api. */
void v4l2pix_metas_copy_api (GstBuffer *to, GstBuffer *from, GType api);

/* Where the output lies in the input's picture. */
typedef struct
{
  gint x, y;
  /* Input pixels across and down for each output pixel. */
  gint scale;
  /* Of the output. */
  gint width, height;
} V4l2PixWindow;

/* Moves the overlays of @to, which were placed on the input. */
void v4l2pix_metas_move_overlays (GstBuffer *to, const V4l2PixWindow *window);

/* Copies what the @window shows of the regions of interest and of the crop
 * rectangle. */
void v4l2pix_metas_copy_regions (
    GstBuffer *to, GstBuffer *from, const V4l2PixWindow *window);

/* Offers upstream those of downstream's metas that any conversion keeps. */
void v4l2pix_metas_propose (GstQuery *query, GstQuery *answered);

G_END_DECLS

/* Buffer pools, for the output and for upstream.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "caps/label.h"

G_BEGIN_DECLS

/* What downstream has answered. Zeroed, it has not been asked. */
typedef struct
{
  GstQuery *answer;
  GstBufferPool *pool;
  gboolean is_own_pool;
  /* Whether the pool's Bayer frames have another size than the caps give. */
  gboolean has_driver_rows;
  gboolean takes_video_meta, takes_crop_meta;
} V4l2PixAllocation;

/* Asks downstream, unless that has been done, and takes its pool if that will
 * do or else makes one. No memory is taken until it is used. In @passthrough
 * downstream's pool is upstream's, and is left alone. */
gboolean v4l2pix_allocation_ask (V4l2PixAllocation *allocation, GstPad *srcpad,
    const V4l2PixInfo *info, gboolean passthrough);

GstFlowReturn v4l2pix_allocation_acquire (
    V4l2PixAllocation *allocation, const V4l2PixInfo *info, GstBuffer **buffer);

void v4l2pix_allocation_clear (V4l2PixAllocation *allocation);

/* Offers a pool and GstVideoMeta. @held buffers are kept back. The crop meta is
 * not offered: a filter between videocrop and us would pass the offer on, and
 * then draw on the uncropped frame. */
gboolean v4l2pix_allocation_propose (GstQuery *query, guint held);

G_END_DECLS

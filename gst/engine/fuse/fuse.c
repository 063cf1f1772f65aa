/* Rewrites the end of a plan with kernels that do several steps at once.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "engine/fuse/fuse.h"

#include "engine/fuse/fuser.h"

guint
v4l2pix_plan_fused_writes (V4l2PixPlanBuilder *builder)
{
  guint written = v4l2pix_fuse_chroma_planes (builder);

  if (written == 0)
    written = v4l2pix_fuse_bytes_to_pixels (builder);
  if (written == 0)
    written = v4l2pix_fuse_to_grey (builder);
  if (written == 0)
    written = v4l2pix_fuse_to_yuv (builder);
  if (written == 0)
    written = v4l2pix_fuse_chroma_pairs (builder);
  /* Narrowing replaces the builder's channels, so it must come after the
   * rewrites that read the packed input. */
  written = v4l2pix_fuse_narrowing (builder, written);
  return written ? written : v4l2pix_fuse_words_to_pixels (builder);
}

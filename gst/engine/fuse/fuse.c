/* Rewrites the end of a plan with kernels that do several steps at once.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "engine/fuse/fuse.h"

#include "engine/fuse/fuser.h"

/* The first that applies is taken, so the cheaper come first. */
static guint (*const rewrites[]) (V4l2PixPlanBuilder *builder) = {
    v4l2pix_fuse_chroma_planes,
    v4l2pix_fuse_split_pixels,
    v4l2pix_fuse_bytes_to_pixels,
    v4l2pix_fuse_rgb16_to_word_pixels,
    v4l2pix_fuse_to_grey,
    v4l2pix_fuse_to_yuv,
    v4l2pix_fuse_chroma_pairs,
    v4l2pix_fuse_yuv_to_rgb16,
    v4l2pix_fuse_words_to_rgb16,
};

guint
v4l2pix_plan_fused_writes (V4l2PixPlanBuilder *builder)
{
  guint written = 0;

  for (guint i = 0; written == 0 && i < G_N_ELEMENTS (rewrites); i++)
    written = rewrites[i](builder);
  /* Narrowing replaces the builder's channels, so it must come after the
   * rewrites that read the packed input. */
  written = v4l2pix_fuse_narrowing (builder, written);
  return written ? written : v4l2pix_fuse_words_to_pixels (builder);
}

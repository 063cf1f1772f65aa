/* What the rewrites share: a fused stage in the making.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "engine/fuse/shapes.h"
#include "engine/plan/builder.h"

G_BEGIN_DECLS

typedef struct
{
  V4l2PixPlanBuilder *builder;
  V4l2PixFusedFamily family;
  V4l2PixFusion fusion;
  V4l2PixLink links[V4L2PIX_MAX_INPUT_ROWS];
} V4l2PixBuild;

/* FALSE if the kernel set lacks @family, or the rows are too short for it. */
gboolean v4l2pix_build_start (V4l2PixBuild *build, V4l2PixPlanBuilder *builder,
    V4l2PixFusedFamily family, gint width);

/* Adds a stage that writes every row of the picture, to no target as yet. */
V4l2PixStage *v4l2pix_build_add_stage (
    const V4l2PixBuild *build, const gchar *step);
void v4l2pix_stage_set_target (
    V4l2PixStage *stage, guint index, guint plane, V4l2PixRowMap map);

/* The packed row of an input component, from where the crop starts. */
V4l2PixLink v4l2pix_build_link_packed (
    const V4l2PixBuild *build, guint component, V4l2PixRowMap map);

/* Takes the matrix, with its outputs and its inputs in these orders. */
gboolean v4l2pix_build_take_matrix (
    V4l2PixBuild *build, const guint outputs[3], const guint inputs[3]);

/* Taps the words of @channel, from before its scale if it has one. */
void v4l2pix_build_take_scaled (
    V4l2PixBuild *build, guint index, const V4l2PixChannel *channel);

/* Taps the first or the second @row of RGB or 4:4:4. */
void v4l2pix_build_read_pixels (V4l2PixBuild *build,
    const V4l2PixPixelMatch *in, guint row, V4l2PixRowMap map);

/* Taps @n_rows rows of the mosaic from one of the parity @row, and the rows
 * around them. Returns the colour of the first that is not green. */
guint v4l2pix_build_read_mosaic (V4l2PixBuild *build, guint row, guint n_rows);

/* Taps 8-bit 4:2:2 or 4:2:0, with @first_chroma as the first. FALSE for other
 * inputs, and where chroma rows are neither repeated nor blended 3 to 1. */
gboolean v4l2pix_build_read_yuv (V4l2PixBuild *build, guint first_chroma);

/* Taps the far row of Y'CbCr. */
void v4l2pix_build_read_far_yuv (V4l2PixBuild *build, guint first_chroma,
    V4l2PixRowMap luma, V4l2PixRowMap chroma);

/* After v4l2pix_build_read_yuv(): adds the stages, since blended rows need one
 * for each side of their chroma. Returns how many. */
guint v4l2pix_build_add_yuv_stages (V4l2PixBuild *build, guint first_chroma,
    const gchar *step, V4l2PixStage *stages[2]);

/* Whether the colours go through one matrix at most, in whole pairs of pixels. */
gboolean v4l2pix_builder_has_plain_pairs (const V4l2PixPlanBuilder *builder);

/* Whether Y'CbCr keeps its encoding, range and depth. */
gboolean v4l2pix_builder_keeps_yuv (const V4l2PixPlanBuilder *builder);

/* Whether each sample of @grid stands for just the pixels that it covers. */
gboolean v4l2pix_grid_is_centred (
    const V4l2PixGrid *grid, V4l2PixChromaFilter filter);

/* The rewrites. Each returns a bit for each output plane that it wrote. */
guint v4l2pix_fuse_bytes_to_pixels (V4l2PixPlanBuilder *builder);
guint v4l2pix_fuse_words_to_pixels (V4l2PixPlanBuilder *builder);
guint v4l2pix_fuse_to_yuv (V4l2PixPlanBuilder *builder);
guint v4l2pix_fuse_chroma_pairs (V4l2PixPlanBuilder *builder);
/* This one passes over the planes in @written, and returns them too. */
guint v4l2pix_fuse_narrowing (V4l2PixPlanBuilder *builder, guint written);

G_END_DECLS

/* Collects the inputs and parameters of one fused stage.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "engine/fuse/shapes.h"
#include "engine/stages/builder.h"

G_BEGIN_DECLS

typedef struct
{
  V4l2PixPlanBuilder *builder;
  V4l2PixFusedFamily family;
  V4l2PixFusion fusion;
  V4l2PixLink links[V4L2PIX_MAX_INPUT_ROWS];
} V4l2PixFuser;

/* FALSE if the kernel set lacks @family, or the rows are too short for it. */
gboolean v4l2pix_fuser_start (V4l2PixFuser *fuser, V4l2PixPlanBuilder *builder,
    V4l2PixFusedFamily family, gint width);

/* Adds a stage that runs for every picture row. Give it its planes with
 * v4l2pix_stage_set_target(). */
V4l2PixStage *v4l2pix_fuser_add_stage (
    const V4l2PixFuser *fuser, const gchar *step);
void v4l2pix_stage_set_target (
    V4l2PixStage *stage, guint index, guint plane, V4l2PixRowMap map);

/* Adds a stage that runs for every row of the output's @plane, and writes it. */
V4l2PixStage *v4l2pix_fuser_add_plane_stage (
    const V4l2PixFuser *fuser, const gchar *step, guint plane);

/* Adds a stage that makes rows for other stages, one for each of its first link. */
V4l2PixStage *v4l2pix_fuser_add_inner_stage (
    const V4l2PixFuser *fuser, const gchar *step, guint n_outputs);

/* The packed row of an input component, from where the crop starts. */
V4l2PixLink v4l2pix_fuser_link_packed (
    const V4l2PixFuser *fuser, guint component, V4l2PixRowMap map);

/* Copies the plan's matrix, with its rows and columns in these orders. FALSE
 * if the fused kernels cannot apply it. */
gboolean v4l2pix_fuser_take_matrix (
    V4l2PixFuser *fuser, const guint outputs[3], const guint inputs[3]);

/* Links input @index to the word rows of @channel. If a gain and offset made
 * the channel, links to their input and has the fused kernel apply them. */
void v4l2pix_fuser_take_scaled (
    V4l2PixFuser *fuser, guint index, const V4l2PixChannel *channel);

/* Notes where the samples of @group lie. FALSE unless they are bytes, or words
 * that all hold them in the same bits. */
gboolean v4l2pix_fuser_take_samples (
    V4l2PixFuser *fuser, const V4l2PixGroup *group);

/* Notes where @component lies, as colour @index. FALSE unless it is one piece of a
 * little-endian word that is the whole @group. */
gboolean v4l2pix_fuser_take_field (V4l2PixFuser *fuser, guint index,
    const V4l2PixGroup *group, guint component);

/* Links to the first or the second @row of RGB or 4:4:4. */
void v4l2pix_fuser_read_pixels (V4l2PixFuser *fuser,
    const V4l2PixPixelMatch *in, guint row, V4l2PixRowMap map);

/* Links to @n_rows rows of the Bayer input, the first of which is even or
 * odd as @row is, and to the rows around them. Returns the first row's
 * colour other than green. */
guint v4l2pix_fuser_read_bayer (V4l2PixFuser *fuser, guint row, guint n_rows);

/* Links to 8-bit 4:2:2 or 4:2:0, with the component @first_chroma before the
 * other. FALSE for other inputs, and where chroma rows are neither repeated
 * nor blended 3 to 1. */
gboolean v4l2pix_fuser_read_yuv (V4l2PixFuser *fuser, guint first_chroma);

/* Links to a second row of Y'CbCr, to be blended with the first. */
void v4l2pix_fuser_read_far_yuv (V4l2PixFuser *fuser, guint first_chroma,
    V4l2PixRowMap luma, V4l2PixRowMap chroma);

/* After v4l2pix_fuser_read_yuv(), adds the stages and returns how many.
 * Blending chroma takes two: one for the rows above their chroma row, and
 * one for those below. */
guint v4l2pix_fuser_add_yuv_stages (V4l2PixFuser *fuser, guint first_chroma,
    const gchar *step, V4l2PixStage *stages[2]);

/* Whether the colours go through one matrix at most, in whole pairs of pixels. */
gboolean v4l2pix_builder_is_matrix_on_pairs (const V4l2PixPlanBuilder *builder);

/* Whether Y'CbCr keeps its encoding, range and depth. */
gboolean v4l2pix_builder_keeps_yuv (const V4l2PixPlanBuilder *builder);

/* Whether each sample of @grid stands for just the pixels that it covers. */
gboolean v4l2pix_grid_is_centered (
    const V4l2PixGrid *grid, V4l2PixChromaFilter filter);

/* The rewrites. Each returns a bit for each output plane that it wrote. */
guint v4l2pix_fuse_bytes_to_pixels (V4l2PixPlanBuilder *builder);
guint v4l2pix_fuse_words_to_pixels (V4l2PixPlanBuilder *builder);
guint v4l2pix_fuse_rgb16_to_word_pixels (V4l2PixPlanBuilder *builder);
guint v4l2pix_fuse_yuv_to_rgb16 (V4l2PixPlanBuilder *builder);
guint v4l2pix_fuse_words_to_rgb16 (V4l2PixPlanBuilder *builder);
guint v4l2pix_fuse_to_yuv (V4l2PixPlanBuilder *builder);
guint v4l2pix_fuse_split_pixels (V4l2PixPlanBuilder *builder);
guint v4l2pix_fuse_to_grey (V4l2PixPlanBuilder *builder);
guint v4l2pix_fuse_chroma_planes (V4l2PixPlanBuilder *builder);
guint v4l2pix_fuse_chroma_pairs (V4l2PixPlanBuilder *builder);
/* This one skips the planes in @written, and includes them in its result. */
guint v4l2pix_fuse_narrowing (V4l2PixPlanBuilder *builder, guint written);

G_END_DECLS

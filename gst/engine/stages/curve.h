/* A stage that takes three word rows through a matrix and a curve.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "engine/stages/curve-fit.h"
#include "format/matrix.h"

G_BEGIN_DECLS

/* @in are word rows on one grid. The results of @matrix are clipped to 0..1.
 * It may be NULL if v4l2pix_curve_reads() all three. @out gets
 * v4l2pix_curve_range. */
V4l2PixStage *v4l2pix_curve_add (V4l2PixGraph *graph, const gchar *step,
    const V4l2PixChannel in[3], const V4l2PixMatrix *matrix,
    const V4l2PixPieces *pieces, V4l2PixChannel out[3]);

/* Whether words in @range can go into a curve as they are. */
gboolean v4l2pix_curve_reads (const V4l2PixRange *range);

/* Replaces the matrix, while the stage is not running. */
void v4l2pix_curve_set_matrix (
    V4l2PixStage *stage, const V4l2PixMatrix *matrix);

G_END_DECLS

/* Replaces a sensor's colour matrix between frames.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "engine/graph/graph.h"
#include "format/matrix.h"

G_BEGIN_DECLS

typedef struct
{
  /* NULL if the plan has no colour matrix. */
  V4l2PixStage *stage;
  void (*set) (V4l2PixStage *stage, const V4l2PixMatrix *matrix);
  /* From sRGB's primaries to the output's, which the stage also applies. */
  V4l2PixMatrix gamut;
} V4l2PixMatrixControl;

/* @matrix goes from white-balanced sensor RGB to linear sRGB. */
static inline void
v4l2pix_matrix_control_set (
    const V4l2PixMatrixControl *control, const V4l2PixMatrix *matrix)
{
  const V4l2PixMatrix both = v4l2pix_matrix_chain (matrix, &control->gamut);

  control->set (control->stage, &both);
}

G_END_DECLS

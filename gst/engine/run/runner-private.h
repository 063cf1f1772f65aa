/* What the files of the runner share.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "engine/run/runner.h"
#include "kernels/inline.h"

G_BEGIN_DECLS

typedef struct
{
  gint y;
  /* The scratch of the first output, and where the row really is. */
  guint8 *scratch;
  const guint8 *row;
} Slot;

/* The rows of a plane, counted from the first, that stages use in the frame
 * without a copy. */
typedef struct
{
  guint8 *start;
  gssize stride;
  gint rows;
} DirectRows;

struct _V4l2PixRunner
{
  const V4l2PixGraph *graph;
  V4l2PixFrames frames;
  DirectRows in[V4L2PIX_MAX_PLANES], out[V4L2PIX_MAX_PLANES];
  Slot *slots;
  /* For outputs that are not written in place: two rows for each plane. */
  guint8 *staged[V4L2PIX_MAX_PLANES][2];
  gpointer memory;
  gsize size;
};

/* @y counts the rows of the link's stage, and its offset is not added. */
const guint8 *v4l2pix_runner_pull_from_scratch (
    V4l2PixRunner *runner, const V4l2PixLink *link, gint y);

/* FALSE, with nothing written, if the rows must go through the stages instead. */
gboolean v4l2pix_runner_write_band (
    const V4l2PixRunner *runner, gint first, gint end);

/* NOLINTBEGIN(misc-no-recursion): as deep as the plan is long. */

INLINE const guint8 *
pull (V4l2PixRunner *runner, const V4l2PixLink *link, gint y)
{
  const V4l2PixStage *stage = link->stage;
  const DirectRows *plain = &runner->in[stage->plane];

  y = v4l2pix_row_map_apply (&link->map, y, stage->rows);
  if (stage->kind == V4L2PIX_STAGE_READ && y < plain->rows)
    return plain->start + y * plain->stride + link->offset;
  return v4l2pix_runner_pull_from_scratch (runner, link, y) + link->offset;
}

INLINE void
pull_inputs (
    V4l2PixRunner *runner, const V4l2PixStage *stage, gint y, V4l2PixRows *rows)
{
  for (guint t = 0; t < stage->n_links; t++) {
    const V4l2PixLink *link = &stage->links[t];

    rows->in[t] = link->stage ? pull (runner, link, y) : NULL;
  }
}

/* NOLINTEND(misc-no-recursion) */

G_END_DECLS

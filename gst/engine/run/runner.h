/* Runs a graph row by row, in one thread's scratch memory.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "engine/graph/graph.h"

G_BEGIN_DECLS

typedef struct
{
  /* The top and the bottom field, or one frame twice. */
  const V4l2PixFrame *in[2];
  const V4l2PixFrame *out;
  /* Which field an output of single fields gets. */
  gboolean bottom;
} V4l2PixFrames;

typedef struct _V4l2PixRunner V4l2PixRunner;

V4l2PixRunner *v4l2pix_runner_new (const V4l2PixGraph *graph);
void v4l2pix_runner_free (V4l2PixRunner *runner);

gsize v4l2pix_runner_get_scratch_size (const V4l2PixRunner *runner);

/* Starts on @frames, dropping the rows that were kept from earlier ones. */
void v4l2pix_runner_start (V4l2PixRunner *runner, const V4l2PixFrames *frames);

/* Writes the picture rows from @first up to but excluding @end. @first must
 * be a multiple of the graph's row_group_height. */
void v4l2pix_runner_write (V4l2PixRunner *runner, gint first, gint end);

/* The row that @link gives for @y, valid until the next call. */
const guint8 *v4l2pix_runner_pull (
    V4l2PixRunner *runner, const V4l2PixLink *link, gint y);

G_END_DECLS

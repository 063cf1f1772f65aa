/* Runs a graph, a strip of rows at a time, in one thread's scratch.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "engine/runner.h"

#include <gst/gst.h>

#include "kernels/mover.h"

/* Kernels finish their last vectors or their last strip of floats. */
#define OVERHANG (V4L2PIX_STRIP_PIXELS * sizeof (guint16))

typedef struct
{
  gint y;
  /* The scratch of the first output, and where the row really is. */
  guint8 *scratch;
  const guint8 *row;
} Slot;

struct _V4l2PixRunner
{
  const V4l2PixGraph *graph;
  V4l2PixJob job;
  Slot *slots;
  /* For outputs that are not written in place: two rows for each plane. */
  guint8 *staged[V4L2PIX_MAX_PLANES][2];
  gpointer memory;
  gsize size;
};

/* The end of each row doubles as the room before the next. */
static gsize
pitch_for (gsize bytes)
{
  return GST_ROUND_UP_N (bytes, (gsize) V4L2PIX_VECTOR_SIZE) + OVERHANG +
      V4L2PIX_VECTOR_SIZE;
}

static gsize
pitch_of (const V4l2PixStage *stage)
{
  return pitch_for (stage->kind == V4L2PIX_STAGE_READ
          ? (gsize) stage->width
          : stage->width * sizeof (guint16));
}

/* Hands out the memory from @base if there is any, and returns its size. */
static gsize
lay_out (V4l2PixRunner *runner, guint8 *base)
{
  const V4l2PixGraph *graph = runner->graph;
  gsize used = V4L2PIX_VECTOR_SIZE;

  G_STATIC_ASSERT (OVERHANG >= V4L2PIX_TILE_OVERHANG);
  for (guint i = 0; i < graph->stages->len; i++) {
    const V4l2PixStage *stage = graph->stages->pdata[i];

    for (guint slot = 0; slot < stage->n_slots; slot++) {
      runner->slots[stage->first_slot + slot].scratch =
          base ? base + used : NULL;
      used += stage->n_outputs * pitch_of (stage);
    }
  }
  for (guint i = 0; (graph->out.coder || graph->out.layout.format->storage) &&
       i < 2 * graph->out.n_planes;
       i++) {
    runner->staged[i / 2][i % 2] = base ? base + used : NULL;
    used += pitch_for (graph->out.plane[i / 2].row_bytes);
  }
  return used + V4L2PIX_MOVER_OVERREAD;
}

V4l2PixRunner *
v4l2pix_runner_new (const V4l2PixGraph *graph)
{
  V4l2PixRunner *runner = g_new0 (V4l2PixRunner, 1);

  runner->graph = graph;
  runner->slots = g_new0 (Slot, graph->n_slots);
  runner->size = lay_out (runner, NULL) + V4L2PIX_VECTOR_SIZE;
  runner->memory = g_malloc0 (runner->size);
  lay_out (runner,
      (guint8 *) runner->memory +
          -(guintptr) runner->memory % V4L2PIX_VECTOR_SIZE);
  return runner;
}

void
v4l2pix_runner_free (V4l2PixRunner *runner)
{
  g_free (runner->memory);
  g_free (runner->slots);
  g_free (runner);
}

gsize
v4l2pix_runner_get_scratch_size (const V4l2PixRunner *runner)
{
  return runner->size;
}

void
v4l2pix_runner_start (V4l2PixRunner *runner, const V4l2PixJob *job)
{
  runner->job = *job;
  for (guint i = 0; i < runner->graph->n_slots; i++)
    runner->slots[i].y = -1;
}

static void
repeat_edges (guint16 *row, gint width)
{
  const guint16 first = row[0], last = row[width - 1];

  for (gint i = 0; i < V4L2PIX_EDGE_SAMPLES; i++)
    row[i - V4L2PIX_EDGE_SAMPLES] = first;
  for (gint i = 0; i < V4L2PIX_EDGE_SAMPLES; i++)
    row[width + i] = last;
}

/* NOLINTBEGIN(misc-no-recursion): as deep as the plan is long. */

static void
pull_inputs (
    V4l2PixRunner *runner, const V4l2PixStage *stage, gint y, V4l2PixRows *rows)
{
  for (guint t = 0; t < stage->n_taps; t++)
    rows->in[t] = stage->taps[t].stage
        ? v4l2pix_runner_pull (runner, &stage->taps[t], y)
        : NULL;
}

static const guint8 *
make_row (
    V4l2PixRunner *runner, const V4l2PixStage *stage, gint y, guint8 *scratch)
{
  V4l2PixRows rows;

  if (stage->kind == V4L2PIX_STAGE_READ)
    return v4l2pix_side_read_row (&runner->graph->in, runner->job.in,
        stage->plane, y, !stage->needs_copy, scratch);

  pull_inputs (runner, stage, y, &rows);
  for (guint i = 0; i < stage->n_outputs; i++)
    rows.out[i] = scratch + i * pitch_of (stage);
  stage->run (stage, &rows);
  for (guint i = 0; stage->has_edges && i < stage->n_outputs; i++)
    repeat_edges ((guint16 *) rows.out[i], stage->width);
  return scratch;
}

const guint8 *
v4l2pix_runner_pull (V4l2PixRunner *runner, const V4l2PixTap *tap, gint y)
{
  const V4l2PixStage *stage = tap->stage;
  Slot *slot;

  y = v4l2pix_row_map_apply (&tap->map, y, stage->rows);
  if (stage->kind == V4L2PIX_STAGE_CHOOSE)
    return v4l2pix_runner_pull (runner, v4l2pix_stage_choose (stage, y), y) +
        tap->offset;

  slot = &runner->slots[stage->first_slot + (y & (stage->n_slots - 1))];
  if (slot->y != y) {
    slot->row = make_row (runner, stage, y, slot->scratch);
    slot->y = y;
  }
  return slot->row + (tap->output ? tap->output * pitch_of (stage) : 0) +
      tap->offset;
}

/* NOLINTEND(misc-no-recursion) */

static void
write_row (V4l2PixRunner *runner, const V4l2PixStage *stage, gint y)
{
  const V4l2PixSide *side = &runner->graph->out;
  gint target_y[V4L2PIX_MAX_OUTPUT_ROWS];
  V4l2PixRows rows;

  pull_inputs (runner, stage, y, &rows);
  for (guint i = 0; i < V4L2PIX_MAX_OUTPUT_ROWS; i++) {
    guint plane = stage->target[i].plane;

    rows.out[i] = NULL;
    if (stage->target[i].used) {
      target_y[i] = v4l2pix_row_map_apply (&stage->target[i].map, y, G_MAXINT);
      rows.out[i] = v4l2pix_side_start_row (side, runner->job.out, plane,
          target_y[i], runner->staged[plane][i % 2]);
    }
  }
  stage->run (stage, &rows);
  for (guint i = 0; i < V4L2PIX_MAX_OUTPUT_ROWS; i++) {
    if (rows.out[i])
      v4l2pix_side_finish_row (side, runner->job.out, stage->target[i].plane,
          target_y[i], rows.out[i]);
  }
}

void
v4l2pix_runner_write (V4l2PixRunner *runner, gint first, gint end)
{
  const V4l2PixGraph *graph = runner->graph;
  const gint other_field = graph->out.by_field ? !runner->job.bottom : -1;

  for (gint top = first; top < end; top += graph->strip_height) {
    for (guint i = 0; i < graph->stages->len; i++) {
      const V4l2PixStage *stage = graph->stages->pdata[i];
      gint last;

      if (stage->kind != V4L2PIX_STAGE_WRITE)
        continue;
      last = MIN (
          (top + graph->strip_height) / (gint) stage->row_height, stage->rows);
      for (gint y = top / (gint) stage->row_height; y < last; y++) {
        if ((y & stage->row_mask) == stage->row_match && y % 2 != other_field)
          write_row (runner, stage, y);
      }
    }
  }
}

/* Makes the rows that a graph's stages ask for, in one thread's scratch memory.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "engine/run/runner-private.h"

#include <gst/gst.h>

#include "kernels/repacker.h"

/* Spare bytes after each row, since kernels always write whole vectors and
 * whole strips of floats. */
#define OVERHANG (V4L2PIX_STRIP_PIXELS * sizeof (guint16))

/* Capture memory is often uncached, so what is read twice is copied first.
 * On x86, devices keep the caches right and drivers leave them on. */
#if defined(__x86_64__) || defined(__i386__)
#define REREADS_FRAMES TRUE
#else
#define REREADS_FRAMES FALSE
#endif

/* The spare bytes after each row also serve as those before the next. */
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

/* Returns the scratch size. Unless @base is NULL, also points the rows into
 * it. */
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
  for (guint i = 0; i < 2 * graph->out.n_planes; i++) {
    runner->staged[i / 2][i % 2] = base ? base + used : NULL;
    used += pitch_for (graph->out.plane[i / 2].row_bytes);
  }
  return used + V4L2PIX_REPACKER_OVERREAD;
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

static DirectRows
find_plain_rows (const V4l2PixGraph *graph, const V4l2PixImageAccess *image,
    const V4l2PixFrame *frame, guint plane)
{
  const gint first = image->plane[plane].first_row;
  const gssize stride = frame->stride[plane];

  if (!v4l2pix_image_has_plain_rows (image) ||
      ((guintptr) frame->data[plane] | ABS (stride)) % graph->row_alignment)
    return (DirectRows){NULL};
  return (DirectRows){frame->data[plane] + first * stride, stride,
      image->plane[plane].rows - first};
}

static gboolean
is_always_copied (const V4l2PixStage *read)
{
  return read->is_reread && !REREADS_FRAMES;
}

static DirectRows
find_plain_input (const V4l2PixRunner *runner, const V4l2PixStage *read)
{
  DirectRows plain = find_plain_rows (
      runner->graph, &runner->graph->in, runner->frames.in[0], read->plane);

  /* What is read past the end of a row must still be in the plane. Stored from
   * the bottom up, it is the first rows that have nothing after them. */
  if (is_always_copied (read) || (read->is_overread && plain.stride < 0))
    plain.rows = 0;
  if (read->is_overread && plain.rows > 0)
    plain.rows -= (gint) (V4L2PIX_REPACKER_OVERREAD / plain.stride + 1);
  return plain;
}

void
v4l2pix_runner_start (V4l2PixRunner *runner, const V4l2PixFrames *frames)
{
  const V4l2PixGraph *graph = runner->graph;

  runner->frames = *frames;
  for (guint i = 0; i < graph->n_slots; i++)
    runner->slots[i].y = -1;
  for (guint i = 0; i < graph->stages->len; i++) {
    const V4l2PixStage *stage = graph->stages->pdata[i];

    if (stage->kind == V4L2PIX_STAGE_READ)
      runner->in[stage->plane] = find_plain_input (runner, stage);
  }
  for (guint p = 0; p < graph->out.n_planes; p++)
    runner->out[p] = find_plain_rows (graph, &graph->out, frames->out, p);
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

static const guint8 *
make_row (
    V4l2PixRunner *runner, const V4l2PixStage *stage, gint y, guint8 *scratch)
{
  V4l2PixRows rows;

  if (stage->kind == V4L2PIX_STAGE_READ) {
    const gboolean copies = stage->is_overread || is_always_copied (stage);

    return v4l2pix_image_read_row (&runner->graph->in, runner->frames.in,
        stage->plane, y, copies ? 0 : runner->graph->row_alignment, scratch);
  }

  rows.count = 1;
  pull_inputs (runner, stage, y, &rows);
  for (guint i = 0; i < stage->n_outputs; i++)
    rows.out[i] = scratch + i * pitch_of (stage);
  stage->run (stage, &rows);
  for (guint i = 0; stage->has_edges && i < stage->n_outputs; i++)
    repeat_edges ((guint16 *) rows.out[i], stage->width);
  return scratch;
}

const guint8 *
v4l2pix_runner_pull_from_scratch (
    V4l2PixRunner *runner, const V4l2PixLink *link, gint y)
{
  const V4l2PixStage *stage = link->stage;
  Slot *slot;

  if (stage->kind == V4L2PIX_STAGE_CHOOSE)
    return v4l2pix_runner_pull (runner, v4l2pix_stage_choose (stage, y), y);

  slot = &runner->slots[stage->first_slot + (y & (stage->n_slots - 1))];
  if (slot->y != y) {
    slot->row = make_row (runner, stage, y, slot->scratch);
    slot->y = y;
  }
  return slot->row + (link->output ? link->output * pitch_of (stage) : 0);
}

const guint8 *
v4l2pix_runner_pull (V4l2PixRunner *runner, const V4l2PixLink *link, gint y)
{
  return pull (runner, link, y);
}

/* NOLINTEND(misc-no-recursion) */

/* Runs a graph row by row, in one thread's scratch memory.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "engine/run/runner.h"

#include <gst/gst.h>

#include "kernels/repacker.h"

/* Spare bytes after each row, since kernels always write whole vectors and
 * whole strips of floats. */
#define OVERHANG (V4L2PIX_STRIP_PIXELS * sizeof (guint16))

/* A plane may have two write stages, such as one for even and one for odd
 * rows. */
#define MAX_WRITES (2 * V4L2PIX_MAX_PLANES)

/* How many rows ahead to prefetch. Kernels that write two rows from a Bayer
 * input have already read the rows before that. */
#define UPCOMING 3

typedef struct
{
  gint y;
  /* The scratch of the first output, and where the row really is. */
  guint8 *scratch;
  const guint8 *row;
} Slot;

/* Capture memory is often uncached, so what is read twice is copied first.
 * On x86, devices keep the caches right and drivers leave them on. */
#if defined(__x86_64__) || defined(__i386__)
#define REREADS_FRAMES TRUE
#else
#define REREADS_FRAMES FALSE
#endif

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

static inline const guint8 *pull (
    V4l2PixRunner *runner, const V4l2PixLink *link, gint y);

static inline void
pull_inputs (
    V4l2PixRunner *runner, const V4l2PixStage *stage, gint y, V4l2PixRows *rows)
{
  for (guint t = 0; t < stage->n_links; t++) {
    const V4l2PixLink *link = &stage->links[t];

    rows->in[t] = link->stage ? pull (runner, link, y) : NULL;
  }
}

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

static inline const guint8 *
pull (V4l2PixRunner *runner, const V4l2PixLink *link, gint y)
{
  const V4l2PixStage *stage = link->stage;
  const DirectRows *plain = &runner->in[stage->plane];
  Slot *slot;

  y = v4l2pix_row_map_apply (&link->map, y, stage->rows);
  if (stage->kind == V4L2PIX_STAGE_READ && y < plain->rows)
    return plain->start + y * plain->stride + link->offset;
  if (stage->kind == V4L2PIX_STAGE_CHOOSE)
    return v4l2pix_runner_pull (runner, v4l2pix_stage_choose (stage, y), y) +
        link->offset;

  slot = &runner->slots[stage->first_slot + (y & (stage->n_slots - 1))];
  if (slot->y != y) {
    slot->row = make_row (runner, stage, y, slot->scratch);
    slot->y = y;
  }
  return slot->row + (link->output ? link->output * pitch_of (stage) : 0) +
      link->offset;
}

const guint8 *
v4l2pix_runner_pull (V4l2PixRunner *runner, const V4l2PixLink *link, gint y)
{
  return pull (runner, link, y);
}

/* NOLINTEND(misc-no-recursion) */

static gboolean
is_gapless (const DirectRows *plain, gint row_bytes)
{
  return plain->stride == row_bytes;
}

/* Tiles that are only copied need not pass through scratch memory. */
static gboolean
gathers_into_output (const V4l2PixRunner *runner, const V4l2PixStage *stage)
{
  return stage->copies_rows && runner->graph->in.layout.format->storage &&
      stage->links->stage->kind == V4L2PIX_STAGE_READ;
}

static void
gather_row (V4l2PixRunner *runner, const V4l2PixLink *link, gint y, guint8 *out)
{
  v4l2pix_image_read_row (&runner->graph->in, runner->frames.in,
      link->stage->plane,
      v4l2pix_row_map_apply (&link->map, y, link->stage->rows), 0, out);
}

static void
write_rows (
    V4l2PixRunner *runner, const V4l2PixStage *stage, gint y, gint count)
{
  const V4l2PixImageAccess *image = &runner->graph->out;
  gint target_y[V4L2PIX_MAX_OUTPUT_ROWS];
  V4l2PixRows rows = {.count = count};
  const gboolean gathers = gathers_into_output (runner, stage);
  guint unfinished = 0;

  if (!gathers)
    pull_inputs (runner, stage, y, &rows);
  if (y + UPCOMING + 1 < runner->in->rows) {
    rows.upcoming[0] = runner->in->start + (y + UPCOMING) * runner->in->stride;
    rows.upcoming[1] = rows.upcoming[0] + runner->in->stride;
  }
  for (guint i = 0; i < V4L2PIX_MAX_OUTPUT_ROWS; i++) {
    const guint plane = stage->target[i].plane;
    const DirectRows *plain = &runner->out[plane];

    if (!stage->target[i].used)
      continue;
    target_y[i] = v4l2pix_row_map_apply (&stage->target[i].map, y, G_MAXINT);
    rows.out[i] = plain->start
        ? plain->start + target_y[i] * plain->stride
        : v4l2pix_image_start_row (image, runner->frames.out, plane,
              target_y[i], runner->graph->row_alignment,
              runner->staged[plane][i % 2]);
    unfinished |= !is_gapless (plain, image->plane[plane].row_bytes) << i;
  }
  if (gathers)
    gather_row (runner, stage->links, y, rows.out[0]);
  else
    stage->run (stage, &rows);
  for (guint i = 0; unfinished >> i; i++) {
    if (unfinished >> i & 1)
      v4l2pix_image_finish_row (image, runner->frames.out,
          stage->target[i].plane, target_y[i], rows.out[i]);
  }
}

static gboolean
can_join_rows (const V4l2PixRunner *runner, const V4l2PixStage *stage)
{
  const V4l2PixImageAccess *out = &runner->graph->out;
  gboolean can = stage->joins_rows;

  for (guint t = 0; can && t < stage->n_links; t++) {
    const V4l2PixStage *read = stage->links[t].stage;

    can = !read ||
        (read->kind == V4L2PIX_STAGE_READ &&
            is_gapless (&runner->in[read->plane], read->width) &&
            MIN (runner->in[read->plane].rows, read->rows) >= stage->rows);
  }
  for (guint i = 0; can && i < V4L2PIX_MAX_OUTPUT_ROWS; i++) {
    const guint plane = stage->target[i].plane;

    can = !stage->target[i].used ||
        is_gapless (&runner->out[plane], out->plane[plane].row_bytes);
  }
  return can;
}

/* How many of the stage's own rows come before the picture row @y, at which
 * a row group ends. */
static gint
rows_before (const V4l2PixStage *stage, gint y)
{
  return MIN (y >> stage->row_height / 2, stage->rows);
}

void
v4l2pix_runner_write (V4l2PixRunner *runner, gint first, gint end)
{
  const V4l2PixGraph *graph = runner->graph;
  const gint other_field = graph->out.by_field ? !runner->frames.bottom : -1;
  const V4l2PixStage *stages[MAX_WRITES];
  guint n_stages = 0;

  end = GST_ROUND_UP_N (end, graph->row_group_height);
  for (guint i = 0; i < graph->stages->len; i++) {
    const V4l2PixStage *stage = graph->stages->pdata[i];
    const gint top = rows_before (stage, first);

    if (stage->kind != V4L2PIX_STAGE_WRITE || top == stage->rows)
      continue;
    if (can_join_rows (runner, stage))
      write_rows (runner, stage, top, rows_before (stage, end) - top);
    else
      stages[n_stages++] = stage;
  }

  for (gint top = first; top < end; top += graph->row_group_height) {
    for (guint i = 0; i < n_stages; i++) {
      const V4l2PixStage *stage = stages[i];
      const gint last = rows_before (stage, top + graph->row_group_height);

      for (gint y = rows_before (stage, top); y < last; y++) {
        if ((y & stage->row_mask) == stage->row_match && (y & 1) != other_field)
          write_rows (runner, stage, y, 1);
      }
    }
  }
}

/* Runs a graph's write stages over a band of rows.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "engine/run/runner-private.h"

#include <gst/gst.h>

/* A plane may have two write stages, such as one for even and one for odd
 * rows. */
#define MAX_WRITES (2 * V4L2PIX_MAX_PLANES)

/* How many rows ahead to prefetch. Kernels that write two rows from a Bayer
 * input have already read the rows before that. */
#define UPCOMING 3

/* The picture rows after which the order of writing repeats. Interlaced 4:1:0
 * needs the most. */
#define PERIOD 8

/* A write stage, with what is the same for all its rows. */
typedef struct
{
  const V4l2PixStage *stage;
  V4l2PixRows rows;
  gboolean gathers;
  /* A bit for each target whose rows need more than the kernel does. */
  guint unfinished;
} Writer;

/* One run of a stage in each period. @y is its row in the band's first. */
typedef struct
{
  Writer *writer;
  gint y;
} Turn;

/* The picture rows from @first up to but excluding @end. */
typedef struct
{
  gint first, end;
  Writer writers[MAX_WRITES];
  Turn turns[MAX_WRITES * PERIOD];
  guint n_writers, n_turns;
} Band;

/* A turn's rows in the frames, and the bytes from them to the next period's. */
typedef struct
{
  const V4l2PixStage *stage;
  V4l2PixRows rows;
  gssize in_step[V4L2PIX_MAX_INPUT_ROWS], out_step[V4L2PIX_MAX_OUTPUT_ROWS];
} Cursor;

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

static Writer
writer_for (const V4l2PixRunner *runner, const V4l2PixStage *stage)
{
  Writer writer = {stage, {.count = 1}, gathers_into_output (runner, stage)};

  for (guint i = 0; i < V4L2PIX_MAX_OUTPUT_ROWS; i++) {
    const guint plane = stage->target[i].plane;

    if (stage->target[i].used &&
        !is_gapless (
            &runner->out[plane], runner->graph->out.plane[plane].row_bytes))
      writer.unfinished |= 1 << i;
  }
  return writer;
}

static void
write_rows (V4l2PixRunner *runner, Writer *writer, gint y)
{
  const V4l2PixImageAccess *image = &runner->graph->out;
  const V4l2PixStage *stage = writer->stage;
  V4l2PixRows *rows = &writer->rows;
  gint target_y[V4L2PIX_MAX_OUTPUT_ROWS];

  if (!writer->gathers)
    pull_inputs (runner, stage, y, rows);
  if (y + UPCOMING + 1 < runner->in->rows) {
    rows->upcoming[0] = runner->in->start + (y + UPCOMING) * runner->in->stride;
    rows->upcoming[1] = rows->upcoming[0] + runner->in->stride;
  }
  for (guint i = 0; i < V4L2PIX_MAX_OUTPUT_ROWS; i++) {
    const guint plane = stage->target[i].plane;
    const DirectRows *plain = &runner->out[plane];

    if (!stage->target[i].used)
      continue;
    target_y[i] = v4l2pix_row_map_apply (&stage->target[i].map, y, G_MAXINT);
    rows->out[i] = plain->start
        ? plain->start + target_y[i] * plain->stride
        : v4l2pix_image_start_row (image, runner->frames.out, plane,
              target_y[i], runner->graph->row_alignment,
              runner->staged[plane][i % 2]);
  }
  if (writer->gathers)
    gather_row (runner, stage->links, y, rows->out[0]);
  else
    stage->run (stage, rows);
  for (guint i = 0; writer->unfinished >> i; i++) {
    if (writer->unfinished >> i & 1)
      v4l2pix_image_finish_row (image, runner->frames.out,
          stage->target[i].plane, target_y[i], rows->out[i]);
  }
}

/* How many of the stage's rows, from its first, can be run as one long row. A plane
 * that has other readers is not joined, since it would then be fetched for each. */
static gint
count_joinable_rows (const V4l2PixRunner *runner, const Writer *writer)
{
  const V4l2PixStage *stage = writer->stage;
  gint rows = stage->joins_rows && !writer->unfinished ? stage->rows : 0;

  for (guint t = 0; t < stage->n_links; t++) {
    const V4l2PixStage *read = stage->links[t].stage;

    if (!read)
      continue;
    if (read->kind != V4L2PIX_STAGE_READ || read->keeps_rows ||
        !is_gapless (&runner->in[read->plane], read->width))
      return 0;
    rows = MIN (rows, MIN (runner->in[read->plane].rows, read->rows));
  }
  return rows;
}

/* How many of the stage's own rows come before the picture row @y, at which
 * a row group ends. */
static gint
rows_before (const V4l2PixStage *stage, gint y)
{
  return MIN (y >> stage->row_height / 2, stage->rows);
}

/* Writes at once what can be run as one long row, and lists the other stages. */
static void
list_writers (V4l2PixRunner *runner, Band *band)
{
  const GPtrArray *stages = runner->graph->stages;

  band->n_writers = 0;
  for (guint i = 0; i < stages->len; i++) {
    const V4l2PixStage *stage = stages->pdata[i];
    const gint top = rows_before (stage, band->first),
               end = rows_before (stage, band->end);
    Writer writer;
    gint joined_end;

    if (stage->kind != V4L2PIX_STAGE_WRITE || top == stage->rows)
      continue;
    writer = writer_for (runner, stage);
    joined_end = count_joinable_rows (runner, &writer);
    joined_end = MIN (joined_end, end);
    if (joined_end <= top) {
      band->writers[band->n_writers++] = writer;
      continue;
    }
    writer.rows.count = joined_end - top;
    write_rows (runner, &writer, top);
    /* A kernel that reads past its rows gets copies of the plane's last. */
    writer.rows.count = 1;
    for (gint y = joined_end; y < end; y++)
      write_rows (runner, &writer, y);
  }
}

static void
list_turns (const V4l2PixRunner *runner, Band *band)
{
  const gint height = runner->graph->row_group_height;
  const gint other_field =
      runner->graph->out.by_field ? !runner->frames.bottom : -1;

  band->n_turns = 0;
  for (gint top = band->first; top < band->first + PERIOD; top += height) {
    for (guint i = 0; i < band->n_writers; i++) {
      const V4l2PixStage *stage = band->writers[i].stage;
      const gint last = rows_before (stage, top + height);

      for (gint y = rows_before (stage, top); y < last; y++) {
        if ((y & stage->row_mask) == stage->row_match && (y & 1) != other_field)
          band->turns[band->n_turns++] = (Turn){&band->writers[i], y};
      }
    }
  }
}

static gint
rows_in_period (const V4l2PixStage *stage)
{
  return PERIOD >> stage->row_height / 2;
}

static gint
row_of_turn (const Turn *turn, gint period)
{
  return turn->y + period * rows_in_period (turn->writer->stage);
}

static void
write_periods (V4l2PixRunner *runner, Band *band, gint first, gint end)
{
  for (gint period = first; period < end; period++) {
    for (Turn *turn = band->turns; turn < band->turns + band->n_turns; turn++) {
      const gint y = row_of_turn (turn, period);

      if (y < rows_before (turn->writer->stage, band->end))
        write_rows (runner, turn->writer, y);
    }
  }
}

/* The frame's row that @map gives in the period @first, or NULL unless all up to
 * @end are direct and a @step apart. @rows is what the map is clamped to. */
static guint8 *
find_steady_rows (const DirectRows *plain, const V4l2PixRowMap *map, gint rows,
    const Turn *turn, gint first, gint end, gssize *step)
{
  const gint top = v4l2pix_row_map_apply (map, row_of_turn (turn, first), rows),
             bottom =
                 v4l2pix_row_map_apply (map, row_of_turn (turn, end - 1), rows),
             apart =
                 rows_in_period (turn->writer->stage) << map->down >> map->up;

  if (bottom >= plain->rows || bottom - top != (end - 1 - first) * apart)
    return NULL;
  *step = apart * plain->stride;
  return plain->start + top * plain->stride;
}

static gboolean
start_cursor (const V4l2PixRunner *runner, const Turn *turn, gint first,
    gint end, Cursor *cursor)
{
  const V4l2PixStage *stage = turn->writer->stage;

  if (turn->writer->unfinished)
    return FALSE;
  *cursor = (Cursor){stage, {.count = 1}};
  for (guint t = 0; t < stage->n_links; t++) {
    const V4l2PixLink *link = &stage->links[t];
    const guint8 *row;

    if (!link->stage)
      continue;
    if (link->stage->kind != V4L2PIX_STAGE_READ)
      return FALSE;
    row = find_steady_rows (&runner->in[link->stage->plane], &link->map,
        link->stage->rows, turn, first, end, &cursor->in_step[t]);
    if (!row)
      return FALSE;
    cursor->rows.in[t] = row + link->offset;
  }
  for (guint i = 0; i < V4L2PIX_MAX_OUTPUT_ROWS; i++) {
    if (!stage->target[i].used)
      continue;
    cursor->rows.out[i] = find_steady_rows (
        &runner->out[stage->target[i].plane], &stage->target[i].map, G_MAXINT,
        turn, first, end, &cursor->out_step[i]);
    if (!cursor->rows.out[i])
      return FALSE;
  }
  return TRUE;
}

/* Rows that are NULL stay so. */
static void
advance (Cursor *cursor)
{
  for (guint t = 0; t < V4L2PIX_MAX_INPUT_ROWS; t++)
    cursor->rows.in[t] =
        (guint8 *) ((guintptr) cursor->rows.in[t] + cursor->in_step[t]);
  for (guint i = 0; i < V4L2PIX_MAX_OUTPUT_ROWS; i++)
    cursor->rows.out[i] =
        (guint8 *) ((guintptr) cursor->rows.out[i] + cursor->out_step[i]);
}

/* Finding each row's inputs and outputs costs up to a tenth of what a fused
 * kernel does. Where kernels go straight from frame to frame, this only adds to
 * their pointers. FALSE, with nothing written, if they do not. */
static gboolean
write_steady_periods (
    const V4l2PixRunner *runner, const Band *band, gint first, gint end)
{
  Cursor cursors[2 * PERIOD];

  if (first >= end || band->n_turns > G_N_ELEMENTS (cursors))
    return FALSE;
  for (guint i = 0; i < band->n_turns; i++) {
    if (!start_cursor (runner, &band->turns[i], first, end, &cursors[i]))
      return FALSE;
  }
  for (gint period = first; period < end; period++) {
    for (Cursor *cursor = cursors; cursor < cursors + band->n_turns; cursor++) {
      cursor->stage->run (cursor->stage, &cursor->rows);
      advance (cursor);
    }
  }
  return TRUE;
}

void
v4l2pix_runner_write (V4l2PixRunner *runner, gint first, gint end)
{
  const V4l2PixGraph *graph = runner->graph;
  /* Filters repeat rows at the picture's top and bottom, so those are unsteady. */
  const gint first_steady = first < PERIOD,
             end_steady = (MIN (end, graph->height - PERIOD) - first) / PERIOD;
  gint period;
  Band band;

  if (v4l2pix_runner_write_band (runner, first, end))
    return;
  band.first = first;
  band.end = GST_ROUND_UP_N (end, graph->row_group_height);
  list_writers (runner, &band);
  list_turns (runner, &band);
  write_periods (runner, &band, 0, first_steady);
  period = write_steady_periods (runner, &band, first_steady, end_steady)
      ? end_steady
      : first_steady;
  write_periods (
      runner, &band, period, (band.end - first + PERIOD - 1) / PERIOD);
}

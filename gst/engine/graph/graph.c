/* A plan: stages that each make rows from other stages' rows.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "engine/graph/graph.h"

#include <string.h>

/* The pattern of rows that a row group needs repeats within this many
 * groups. */
#define PATTERN_ROW_GROUPS 8

typedef struct
{
  gint first, last;
} Span;

static void
free_stage (gpointer data)
{
  V4l2PixStage *stage = data;

  if (stage->free_data)
    stage->free_data (stage->data);
  g_free (stage);
}

V4l2PixGraph *
v4l2pix_graph_new (const V4l2PixKernels *kernels)
{
  V4l2PixGraph *graph = g_new0 (V4l2PixGraph, 1);

  graph->kernels = kernels;
  graph->row_alignment = kernels->row_alignment;
  graph->stages = g_ptr_array_new_with_free_func (free_stage);
  return graph;
}

void
v4l2pix_graph_free (V4l2PixGraph *graph)
{
  g_ptr_array_unref (graph->stages);
  v4l2pix_image_clear (&graph->in);
  v4l2pix_image_clear (&graph->out);
  g_free (graph);
}

V4l2PixStage *
v4l2pix_graph_add (V4l2PixGraph *graph, V4l2PixStageKind kind,
    const gchar *step, gint width, gint rows, const V4l2PixLink *links,
    guint n_links)
{
  V4l2PixStage *stage = g_new (V4l2PixStage, 1);

  *stage = (V4l2PixStage){.kind = kind,
      .step = step,
      .width = width,
      .rows = rows,
      .n_links = n_links,
      .n_outputs = kind == V4L2PIX_STAGE_READ || kind == V4L2PIX_STAGE_COMPUTE,
      .kernels = graph->kernels,
      .cost = kind != V4L2PIX_STAGE_CHOOSE,
      .row_height = 1};
  for (guint t = 0; t < n_links; t++)
    stage->links[t] = links[t];
  g_ptr_array_add (graph->stages, stage);
  return stage;
}

void
v4l2pix_stage_set_run (
    V4l2PixStage *stage, V4l2PixStageFunc run, gconstpointer data, gsize size)
{
  stage->run = run;
  stage->data = memcpy (g_malloc (size), data, size);
  stage->free_data = g_free;
}

static void
mark_needs (const V4l2PixStage *stage)
{
  gboolean passes_on = stage->kind == V4L2PIX_STAGE_CHOOSE;

  for (const V4l2PixLink *link = stage->links;
       link < stage->links + stage->n_links; link++) {
    if (!link->stage)
      continue;
    link->stage->is_reread |= !stage->reads_frames || link->map.up > 0;
    link->stage->is_overread |= !stage->reads_frames;
    link->stage->keeps_rows |=
        link->stage->used || passes_on || !v4l2pix_row_map_is_same (&link->map);
    link->stage->used = TRUE;
    if (link->stage->kind != V4L2PIX_STAGE_READ)
      link->stage->has_edges |=
          link->offset != 0 || (passes_on && stage->has_edges);
  }
}

static void
need_row (const V4l2PixLink *link, gint y, Span *spans)
{
  if (link->stage) {
    Span *span = &spans[link->stage->first_slot];

    y = v4l2pix_row_map_apply (&link->map, y, link->stage->rows);
    *span = (Span){MIN (span->first, y), MAX (span->last, y)};
  }
}

/* Makes each ring hold all the rows that this row group needs, so that no
 * row is dropped while it is in use. */
static void
grow_rings (V4l2PixGraph *graph, gint row_group, Span *spans)
{
  for (guint i = 0; i < graph->stages->len; i++)
    spans[i] = (Span){G_MAXINT, -1};
  for (guint i = graph->stages->len; i-- > 0;) {
    V4l2PixStage *stage = graph->stages->pdata[i];
    gint rows = graph->row_group_height / (gint) stage->row_height;

    if (stage->kind == V4L2PIX_STAGE_WRITE)
      spans[i] = (Span){
          row_group * rows, MIN ((row_group + 1) * rows, stage->rows) - 1};
    for (gint y = spans[i].first; y <= spans[i].last; y++) {
      if (stage->kind == V4L2PIX_STAGE_CHOOSE)
        need_row (v4l2pix_stage_choose (stage, y), y, spans);
      for (guint t = 0;
           stage->kind != V4L2PIX_STAGE_CHOOSE && t < stage->n_links; t++) {
        if ((y & stage->row_mask) == stage->row_match)
          need_row (&stage->links[t], y, spans);
      }
    }
    while (stage->keeps_rows && stage->n_slots > 0 && spans[i].last >= 0 &&
        (gint) stage->n_slots <= spans[i].last - spans[i].first)
      stage->n_slots *= 2;
  }
}

static void
size_rings (V4l2PixGraph *graph)
{
  Span *spans = g_new0 (Span, graph->stages->len);
  gint n_row_groups =
      (graph->height + graph->row_group_height - 1) / graph->row_group_height;

  /* Until the rings are sized, first_slot is the stage's index. */
  for (guint i = 0; i < graph->stages->len; i++) {
    V4l2PixStage *stage = graph->stages->pdata[i];

    stage->first_slot = i;
    stage->n_slots = stage->n_outputs > 0;
  }
  for (gint row_group = 0; row_group < n_row_groups; row_group++) {
    if (row_group < PATTERN_ROW_GROUPS ||
        row_group >= n_row_groups - PATTERN_ROW_GROUPS)
      grow_rings (graph, row_group, spans);
  }
  for (guint i = 0; i < graph->stages->len; i++) {
    V4l2PixStage *stage = graph->stages->pdata[i];

    stage->first_slot = graph->n_slots;
    graph->n_slots += stage->n_slots;
  }
  g_free (spans);
}

static gboolean
touches_frames (const V4l2PixStage *stage)
{
  for (guint t = 0; t < stage->n_links; t++) {
    const V4l2PixStage *source = stage->links[t].stage;

    if (source && source->kind == V4L2PIX_STAGE_READ)
      return TRUE;
  }
  return stage->kind == V4L2PIX_STAGE_WRITE;
}

void
v4l2pix_graph_finish (V4l2PixGraph *graph)
{
  for (guint i = graph->stages->len; i-- > 0;) {
    V4l2PixStage *stage = graph->stages->pdata[i];

    if (!stage->used && stage->kind != V4L2PIX_STAGE_WRITE) {
      g_ptr_array_remove_index (graph->stages, i);
      continue;
    }
    mark_needs (stage);
    if (touches_frames (stage))
      graph->row_alignment =
          MAX (graph->row_alignment, stage->kernels->row_alignment);
  }
  size_rings (graph);
}

gchar *
v4l2pix_graph_describe (const V4l2PixGraph *graph, const V4l2PixKernels *set)
{
  GString *text = g_string_new (NULL);
  g_autoptr (GHashTable) named = g_hash_table_new (g_str_hash, g_str_equal);

  for (guint i = 0; i < graph->stages->len; i++) {
    const V4l2PixStage *stage = graph->stages->pdata[i];

    if (stage->step && (!set || stage->kernels == set) &&
        g_hash_table_add (named, (gpointer) stage->step))
      g_string_append_printf (text, "%s%s", text->len ? ", " : "", stage->step);
  }
  return g_string_free (text, FALSE);
}

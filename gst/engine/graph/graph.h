/* A plan: stages that each make rows from other stages' rows.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include <string.h>

#include "engine/graph/image-access.h"
#include "kernels/kernels.h"

G_BEGIN_DECLS

/* Samples by which a word row's ends can be repeated. */
#define V4L2PIX_EDGE_SAMPLES 8

/* Which row of another stage a row needs; all zeros is the same row. Rows take
 * turns among 2^lanes lanes (fields, or the rows of a mosaic). The row number
 * within a lane is divided by 2^up, multiplied by 2^down, moved and clamped. */
typedef struct
{
  guint8 lanes, up, down;
  /* XORed with the lane. */
  guint8 flip;
  gint8 offset;
} V4l2PixRowMap;

typedef struct _V4l2PixStage V4l2PixStage;

typedef struct
{
  V4l2PixStage *stage;
  /* Which of the stage's outputs, and the bytes to add to its address. */
  guint output;
  gint offset;
  V4l2PixRowMap map;
} V4l2PixLink;

typedef enum
{
  V4L2PIX_STAGE_READ,
  /* Passes on the row of one tap, which the row number picks. */
  V4L2PIX_STAGE_CHOOSE,
  V4L2PIX_STAGE_COMPUTE,
  V4L2PIX_STAGE_WRITE,
} V4l2PixStageKind;

typedef void (*V4l2PixStageFunc) (
    const V4l2PixStage *stage, const V4l2PixRows *rows);

struct _V4l2PixStage
{
  V4l2PixStageKind kind;
  /* Its name in the printed plan, or NULL. */
  const gchar *step;
  /* In samples; a read stage counts bytes. */
  gint width, rows;
  V4l2PixLink links[V4L2PIX_MAX_INPUT_ROWS];
  guint n_links, n_outputs;

  V4l2PixStageFunc run;
  const V4l2PixKernels *kernels;
  gpointer data;
  GDestroyNotify free_data;
  /* Its time, in passes of a simple kernel. */
  guint cost;
  /* It reads its taps once, and within their ends. */
  gboolean reads_frames;
  /* Whole rows without gaps between them can be run as one. */
  gboolean joins_rows;
  /* Its rows are read past their ends, which must repeat. */
  gboolean has_edges;

  /* Read: the input's plane. Choose: the lowest bit that picks the tap. */
  guint plane, choice_shift;

  /* Write: it runs for the rows with these bits, and gives these rows. */
  guint row_mask, row_match;
  /* Picture rows for each of its own: 1, 2 or 4. */
  guint row_height;
  struct
  {
    gboolean used;
    guint plane;
    V4l2PixRowMap map;
  } target[V4L2PIX_MAX_OUTPUT_ROWS];

  /* Set when the graph is finished. Rows are kept in a ring of slots. */
  gboolean used;
  /* Its rows are read more than once; past their ends. */
  gboolean is_reread, is_overread;
  /* Otherwise its one reader is done with each row before it takes another. */
  gboolean keeps_rows;
  guint n_slots, first_slot;
};

typedef struct
{
  const V4l2PixKernels *kernels;
  V4l2PixImageAccess in, out;
  /* Each comes after those that it taps. */
  GPtrArray *stages;
  /* Picture rows: all of them, and those that are run together. */
  gint height, strip_height;
  guint n_slots;
} V4l2PixGraph;

static inline gboolean
v4l2pix_row_map_is_same (const V4l2PixRowMap *map)
{
  return memcmp (map, &(const V4l2PixRowMap){0}, sizeof (*map)) == 0;
}

static inline gint
v4l2pix_row_map_apply (const V4l2PixRowMap *map, gint y, gint rows)
{
  gint lane, index;

  if (v4l2pix_row_map_is_same (map))
    return MIN (y, rows - 1);
  lane = (y & ((1 << map->lanes) - 1)) ^ map->flip;
  index = (y >> map->lanes >> map->up << map->down) + map->offset;
  if (G_UNLIKELY (lane >= rows))
    return lane % rows;
  return CLAMP (index, 0, (rows - 1 - lane) >> map->lanes) << map->lanes | lane;
}

static inline const V4l2PixLink *
v4l2pix_stage_choose (const V4l2PixStage *stage, gint y)
{
  return &stage->links[(y >> stage->choice_shift) & (stage->n_links - 1)];
}

V4l2PixGraph *v4l2pix_graph_new (const V4l2PixKernels *kernels);
void v4l2pix_graph_free (V4l2PixGraph *graph);

V4l2PixStage *v4l2pix_graph_add (V4l2PixGraph *graph, V4l2PixStageKind kind,
    const gchar *step, gint width, gint rows, const V4l2PixLink *links,
    guint n_links);

/* Gives @stage its function and a copy of @data. */
void v4l2pix_stage_set_run (
    V4l2PixStage *stage, V4l2PixStageFunc run, gconstpointer data, gsize size);

/* Drops the stages that nothing is written from, and sizes the rings. */
void v4l2pix_graph_finish (V4l2PixGraph *graph);

/* Appends the steps, each named once. */
void v4l2pix_graph_describe (const V4l2PixGraph *graph, GString *text);

G_END_DECLS

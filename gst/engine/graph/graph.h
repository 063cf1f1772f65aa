/* A plan: stages that each make rows from other stages' rows.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include <string.h>

#include "engine/graph/image-access.h"
#include "kernels/kernels.h"

G_BEGIN_DECLS

/* A word row holds one component, each sample at the top of a 16-bit word. A
 * filter may read this many samples past either end, where the edge sample
 * is repeated. */
#define V4L2PIX_EDGE_SAMPLES 8

/* Which row of another stage is needed to make row y. All zeros means row y.
 *
 * Rows alternate among 2^lane_bits lanes, such as the two fields, or the
 * even and odd rows of a Bayer mosaic. The row's number within its lane is
 * divided by 2^up, multiplied by 2^down, moved by @offset and clamped to the
 * lane.
 *
 * So {.up = 1} gives luma rows 0 to 3 the chroma rows 0, 0, 1, 1 of 4:2:0,
 * and {.lane_bits = 1, .up = 1} gives them the interlaced ones, 0, 1, 0, 1. */
typedef struct
{
  guint8 lane_bits, up, down;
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
  /* Passes on the row of one of its links, picked by the row number. */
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
  /* The graph's set, or the one from which that inherits the stage's kernel. */
  const V4l2PixKernels *kernels;
  gpointer data;
  GDestroyNotify free_data;
  /* An estimate of its time, in passes of a simple kernel over its rows. */
  guint cost;
  /* It reads each input row once and never past its ends, so it can read
   * straight from the frame. */
  gboolean reads_frames;
  /* Whole rows without gaps between them can be run as one. */
  gboolean joins_rows;
  /* It writes the rows of its one link whole and unchanged. */
  gboolean copies_rows;
  /* Its rows are read past their ends, which must repeat. */
  gboolean has_edges;

  /* For a read stage, the input's plane. For a choose stage, how far to
   * shift the row number right to get the index of the link. */
  guint plane, choice_shift;

  /* A write stage runs for the rows where (y & row_mask) == row_match, and
   * writes the plane and row that each @target names. */
  guint row_mask, row_match;
  /* Picture rows for each of its own: 1, 2 or 4. */
  guint row_height;
  struct
  {
    gboolean used;
    guint plane;
    V4l2PixRowMap map;
  } target[V4L2PIX_MAX_OUTPUT_ROWS];

  /* The rest is set by v4l2pix_graph_finish(). A stage keeps its last rows
   * in a ring of @n_slots slots. */
  gboolean used;
  /* Whether its rows are read more than once, and past their ends. */
  gboolean is_reread, is_overread;
  /* FALSE if it has one reader, which is done with each row before it asks
   * for the next. */
  gboolean keeps_rows;
  guint n_slots, first_slot;
};

typedef struct
{
  const V4l2PixKernels *kernels;
  V4l2PixImageAccess in, out;
  /* Each stage comes after the stages that it links to. */
  GPtrArray *stages;
  /* In picture rows. A row group is the rows that are written together
   * because they share chroma rows: 2, or 4 for interlaced 4:2:0. */
  gint height, row_group_height;
  guint n_slots;
  /* The strictest of the kernels that read or write the frames. */
  guint row_alignment;
  /* Unless NULL, a kernel that can do the work of all the stages for a band of rows,
   * straight from frame to frame. It reads the planes that @stage links to. */
  struct
  {
    V4l2PixBandKernel kernel;
    V4l2PixFusion fusion;
    const V4l2PixStage *stage;
  } band;
} V4l2PixGraph;

static inline gboolean
v4l2pix_row_map_is_same (const V4l2PixRowMap *map)
{
  return !(map->lane_bits | map->up | map->down | map->flip | map->offset);
}

static inline gint
v4l2pix_row_map_apply (const V4l2PixRowMap *map, gint y, gint rows)
{
  gint lane, index;

  if (v4l2pix_row_map_is_same (map))
    return MIN (y, rows - 1);
  lane = (y & ((1 << map->lane_bits) - 1)) ^ map->flip;
  index = (y >> map->lane_bits >> map->up << map->down) + map->offset;
  if (G_UNLIKELY (lane >= rows))
    return lane % rows;
  return CLAMP (index, 0, (rows - 1 - lane) >> map->lane_bits)
      << map->lane_bits |
      lane;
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

/* Says which member of V4l2PixKernels the stage's function calls. */
#define V4L2PIX_STAGE_USE_KERNEL(stage, kernel)                                \
  ((stage)->kernels = V4L2PIX_SET_FOR ((stage)->kernels, kernel))

/* Drops the stages that nothing is written from, and sizes the rings. */
void v4l2pix_graph_finish (V4l2PixGraph *graph);

/* The steps, each named once: all, or only those that run a kernel of @set. Free
 * the text with g_free(). */
gchar *v4l2pix_graph_describe (
    const V4l2PixGraph *graph, const V4l2PixKernels *set);

G_END_DECLS

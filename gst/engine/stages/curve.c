/* A stage that takes three word rows through a matrix and a curve.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "engine/stages/curve.h"

#include <math.h>

#include "kernels/tables.h"

typedef struct
{
  V4l2PixRange in[3];
  gboolean has_matrix;
  V4l2PixMatrixRow matrix_row[3];
  V4l2PixPieces pieces;
  /* The same curve, for a kernel set that has no kernel for it. */
  guint16 *table;
} Curve;

static void
free_curve (gpointer data)
{
  Curve *curve = data;

  g_free (curve->table);
  g_free (curve);
}

static void
run_curve (const V4l2PixStage *stage, const V4l2PixRows *rows)
{
  const Curve *curve = stage->data;

  if (curve->has_matrix)
    stage->kernels->wide_matrix ((guint16 *const *) rows->out,
        (const guint16 *const *) rows->in, curve->matrix_row, stage->width);
  for (guint c = 0; c < 3; c++) {
    guint16 *out = (guint16 *) rows->out[c];
    const guint16 *in = curve->has_matrix ? out : (const guint16 *) rows->in[c];

    if (curve->table)
      v4l2pix_look_up_words (out, in, curve->table,
          V4L2PIX_WORD_BITS - V4L2PIX_PIECES_DEPTH, stage->width);
    else
      stage->kernels->curve (out, in, &curve->pieces, stage->width);
  }
}

/* The bias follows from the rounded weights. That keeps black exact, where the
 * curve would magnify an error most. Between R, G and B each weight makes up for
 * the rounding of the one before, which keeps grey grey. */
static gboolean
fit_row (V4l2PixMatrixRow *matrix_row, const gdouble weights[3],
    const V4l2PixRange in[3], guint shift)
{
  const V4l2PixRange range = v4l2pix_range_full (V4L2PIX_PIECES_DEPTH);
  gdouble reach = 0, owed = 0,
          bias = ldexp (v4l2pix_range_half_code (&range) - V4L2PIX_WORD_MIDDLE,
              (gint) shift);

  *matrix_row = (V4l2PixMatrixRow){.n_inputs = 3, .shift = shift};
  for (guint i = 0; i < 3; i++) {
    const gdouble exact = (in[i].zero == in[0].zero ? owed : 0) +
        ldexp (weights[i] * range.span / in[i].span, (gint) shift);
    const gdouble weight = round (exact);

    if (fabs (weight) > G_MAXINT16)
      return FALSE;
    owed = exact - weight;
    matrix_row->weight[i] = (gint16) weight;
    bias += weight * (V4L2PIX_WORD_MIDDLE - in[i].zero);
    reach += fabs (weight) * V4L2PIX_WORD_MIDDLE;
  }
  if (reach + fabs (bias) > G_MAXINT32)
    return FALSE;
  matrix_row->bias = (gint32) bias;
  return TRUE;
}

void
v4l2pix_curve_set_matrix (V4l2PixStage *stage, const V4l2PixMatrix *matrix)
{
  Curve *curve = stage->data;
  gboolean fits = FALSE;

  for (guint shift = 15; !fits && shift > 0; shift--) {
    fits = TRUE;
    for (guint c = 0; c < 3; c++)
      fits &= fit_row (&curve->matrix_row[c], matrix->at[c], curve->in, shift);
  }
  curve->has_matrix = TRUE;
}

gboolean
v4l2pix_curve_reads (const V4l2PixRange *range)
{
  return range->zero == 0 &&
      range->span >= v4l2pix_range_full (V4L2PIX_PIECES_DEPTH).span;
}

V4l2PixStage *
v4l2pix_curve_add (V4l2PixGraph *graph, const gchar *step,
    const V4l2PixChannel in[3], const V4l2PixMatrix *matrix,
    const V4l2PixPieces *pieces, V4l2PixChannel out[3])
{
  const V4l2PixLink links[3] = {in[0].link, in[1].link, in[2].link};
  V4l2PixStage *stage = v4l2pix_graph_add (
      graph, V4L2PIX_STAGE_COMPUTE, step, in->x.count, in->y.count, links, 3);
  Curve *curve = g_new (Curve, 1);

  *curve = (Curve){{in[0].range, in[1].range, in[2].range}, .pieces = *pieces};
  if (!stage->kernels->curve)
    curve->table = v4l2pix_pieces_tabulate (pieces);
  stage->run = run_curve;
  stage->data = curve;
  stage->free_data = free_curve;
  stage->n_outputs = 3;
  stage->cost = 15;
  if (matrix)
    v4l2pix_curve_set_matrix (stage, matrix);

  for (guint c = 0; c < 3; c++) {
    out[c] = v4l2pix_channel_from_stage (&in[c], stage);
    out[c].link.output = c;
    out[c].range = v4l2pix_curve_range;
  }
  return stage;
}

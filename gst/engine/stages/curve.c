/* A stage that takes three word rows through a matrix and a curve.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "engine/stages/curve.h"

#include <math.h>

typedef struct
{
  V4l2PixMatrixCurve values;
  V4l2PixRange in[3];
} Curve;

static void
free_curve (gpointer data)
{
  Curve *curve = data;

  g_free (curve->values.table);
  g_free (curve);
}

static void
run_curve (const V4l2PixStage *stage, const V4l2PixRows *rows)
{
  const Curve *curve = stage->data;

  stage->kernels->matrix_curve ((guint16 *const *) rows->out,
      (const guint16 *const *) rows->in, &curve->values, stage->width);
}

/* The bias follows from the rounded weights. That keeps black exact, where the
 * curve would magnify an error most. */
static gboolean
fit_row (V4l2PixMatrixRow *matrix_row, const gdouble weights[3],
    const V4l2PixRange in[3], guint shift)
{
  const V4l2PixRange range = v4l2pix_range_full (V4L2PIX_PIECES_DEPTH);
  gdouble reach = 0,
          bias = ldexp (v4l2pix_range_half_code (&range) - V4L2PIX_WORD_MIDDLE,
              (gint) shift);

  *matrix_row = (V4l2PixMatrixRow){.n_inputs = 3, .shift = shift};
  for (guint i = 0; i < 3; i++) {
    const gdouble weight =
        round (ldexp (weights[i] * range.span / in[i].span, (gint) shift));

    if (fabs (weight) > G_MAXINT16)
      return FALSE;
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
      fits &= fit_row (
          &curve->values.matrix_row[c], matrix->at[c], curve->in, shift);
  }
  curve->values.has_matrix = TRUE;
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

  *curve =
      (Curve){{.pieces = *pieces}, {in[0].range, in[1].range, in[2].range}};
  V4L2PIX_STAGE_USE_KERNEL (stage, matrix_curve);
  if (!stage->kernels->shuffle)
    curve->values.table = v4l2pix_pieces_tabulate (pieces);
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

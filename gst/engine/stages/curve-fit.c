/* Fits quadratic pieces to a function.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

/* The fit starts with a piece between each two places where pieces may meet. It
 * then joins the two neighbours that one parabola follows best, until few
 * enough are left. */

#include "engine/stages/curve-fit.h"

#include <math.h>

#define WORDS 0x10000
#define FINE_WIDTH 0x100
#define COARSE_WIDTH 0x1000
#define MAX_SPANS 31
/* The distance between two inputs. */
#define STEP (1 << (V4L2PIX_WORD_BITS - V4L2PIX_PIECES_DEPTH))
/* A piece's error is taken at this many intervals. */
#define PROBES 16
#define UNFIT G_MAXINT

const V4l2PixRange v4l2pix_curve_range = {V4L2PIX_WORD_BITS, 0x80, 0xff00};

typedef struct
{
  V4l2PixValueFunc func;
  gconstpointer data;
  V4l2PixPieces *pieces;
  /* Span i goes from the word start[i] up to start[i + 1]. */
  guint start[MAX_SPANS + 1], n_spans;
} Fit;

static gdouble
wanted_word (const Fit *fit, gdouble word)
{
  return v4l2pix_curve_range.zero +
      v4l2pix_curve_range.span * fit->func (word / (WORDS - STEP), fit->data);
}

/* Sets @piece to the parabola through Chebyshev's three nodes, which is close
 * to the best one. Returns its largest error in words: as a whole number, so
 * that a maths library's last digit cannot decide between two pieces. */
static gint
fit_piece (const Fit *fit, guint piece, guint start, guint end)
{
  const guint scale = WORDS / (end - start), last = end - STEP;
  const gdouble middle = (start + last) / 2.0,
                reach = (last - start) * sqrt (3) / 4;
  const gdouble low = wanted_word (fit, middle - reach),
                centre = wanted_word (fit, middle),
                high = wanted_word (fit, middle + reach);
  const gdouble t = reach * scale / WORDS, linear = (high - low) / (2 * t),
                square = (high + low - 2 * centre) / (2 * t * t);
  V4l2PixPieces *pieces = fit->pieces;
  gdouble error = 0;

  if (fabs (linear) + fabs (square) >= G_MAXINT16 - 2)
    return UNFIT;
  pieces->scale[piece] = scale;
  pieces->offset[piece] = -((start + last) / 2 * scale);
  /* The last product is rounded down, which loses half a unit on average. */
  pieces->constant[piece] = (guint16) lround (centre + 0.499);
  pieces->linear[piece] = (gint16) lround (linear);
  pieces->square[piece] = (gint16) lround (square);

  for (guint i = 0; i <= PROBES; i++) {
    const guint word = (start + (last - start) * i / PROBES) / STEP * STEP;

    error = MAX (error,
        fabs (v4l2pix_piece_evaluate (pieces, piece, word) -
            wanted_word (fit, word)));
  }
  return (gint) lround (error);
}

static gint
error_of_joining (const Fit *fit, guint span)
{
  return fit_piece (fit, 0, fit->start[span], fit->start[span + 2]);
}

static void
join_spans (Fit *fit)
{
  gint error[MAX_SPANS] = {0};

  for (guint i = 0; i + 1 < fit->n_spans; i++)
    error[i] = error_of_joining (fit, i);
  while (fit->n_spans > V4L2PIX_PIECES) {
    guint best = 0;

    for (guint i = 1; i + 1 < fit->n_spans; i++)
      best = error[i] < error[best] ? i : best;
    for (guint i = best + 1; i < fit->n_spans; i++) {
      fit->start[i] = fit->start[i + 1];
      error[i - 1] = error[i];
    }
    fit->n_spans--;
    if (best > 0)
      error[best - 1] = error_of_joining (fit, best - 1);
    if (best + 1 < fit->n_spans)
      error[best] = error_of_joining (fit, best);
  }
}

static guint
span_of (const Fit *fit, guint word)
{
  guint span = 0;

  while (fit->start[span + 1] <= word)
    span++;
  return span;
}

gboolean
v4l2pix_curve_fit (V4l2PixPieces *pieces, V4l2PixValueFunc func,
    gconstpointer data, gdouble tolerance)
{
  Fit fit = {func, data, pieces};

  for (guint word = 0; word < WORDS;) {
    word += word < COARSE_WIDTH ? FINE_WIDTH : COARSE_WIDTH;
    fit.start[++fit.n_spans] = word;
  }
  join_spans (&fit);

  for (guint i = 0; i < 16; i++)
    pieces->fine[i] = span_of (&fit, i * FINE_WIDTH);
  pieces->coarse[0] = 0;
  for (guint i = 1; i < 16; i++)
    pieces->coarse[i] = span_of (&fit, i * COARSE_WIDTH) - pieces->fine[15];
  for (guint i = 0; i < V4L2PIX_PIECES; i++) {
    if (fit_piece (&fit, i, fit.start[i], fit.start[i + 1]) >
        tolerance * v4l2pix_curve_range.span)
      return FALSE;
  }
  return TRUE;
}

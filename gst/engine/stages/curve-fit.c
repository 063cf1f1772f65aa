/* Fits quadratic pieces to a function.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

/* Each piece is made as long as an error limit allows. The limit starts low and
 * rises until the pieces reach the end. */

#include "engine/stages/curve-fit.h"

#include <math.h>

#define WORDS 0x10000
#define FINE_WIDTH 0x100
#define COARSE_WIDTH 0x1000
/* The places where pieces may start, as pieces.h allows them. */
#define PLACES 31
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
  /* The largest error that will do, in words. */
  gint most;
  /* Of a piece from one place up to another; 0 until it is needed. */
  gint error[PLACES][PLACES + 1];
  guint start[V4L2PIX_PIECES + 1];
} Fit;

static guint
word_at (guint place)
{
  return place < 16 ? place * FINE_WIDTH : (place - 15) * COARSE_WIDTH;
}

static gdouble
wanted_word (const Fit *fit, gdouble word)
{
  return v4l2pix_curve_range.zero +
      v4l2pix_curve_range.span * fit->func (word / (WORDS - STEP), fit->data);
}

/* Sets @piece to the parabola through Chebyshev's three nodes, which is close
 * to the best one. Returns its largest error in whole words, so that a
 * maths library's last digit cannot decide between two pieces. */
static gint
fit_piece (const Fit *fit, guint piece, guint from, guint to)
{
  const guint start = word_at (from), end = word_at (to);
  const guint scale = WORDS / (end - start), last = end - STEP;
  const gdouble middle = (start + last) / 2.0,
                reach = (last - start) * sqrt (3) / 4;
  const gdouble low = wanted_word (fit, middle - reach),
                centre = wanted_word (fit, middle),
                high = wanted_word (fit, middle + reach);
  const gdouble t = reach * scale / V4L2PIX_WORD_MIDDLE,
                linear = (high - low) / (2 * t),
                square = (high + low - 2 * centre) / (2 * t * t);
  V4l2PixPieces *pieces = fit->pieces;
  gdouble error = 0;

  if (fabs (linear) + fabs (square) >= G_MAXINT16 - 2)
    return UNFIT;
  pieces->scale[piece] = scale;
  pieces->offset[piece] = -((start + last) / 2 * scale);
  pieces->constant[piece] = (guint16) lround (centre);
  pieces->linear[piece] = (gint16) lround (linear);
  pieces->square[piece] = (gint16) lround (square);

  for (guint i = 0; i <= PROBES; i++) {
    const guint word = (start + (last - start) * i / PROBES) / STEP * STEP;

    error = MAX (error,
        fabs (v4l2pix_piece_evaluate (pieces, piece, word) -
            wanted_word (fit, word)));
  }
  return (gint) lround (MAX (error, 1));
}

static gint
error_of (Fit *fit, guint from, guint to)
{
  if (fit->error[from][to] == 0)
    fit->error[from][to] = fit_piece (fit, 0, from, to);
  return fit->error[from][to];
}

static gboolean
reaches_end (Fit *fit, gint limit)
{
  guint to = 0;

  for (guint piece = 0; piece < V4L2PIX_PIECES; piece++) {
    const guint from = to;

    /* The shortest piece cannot do better, so its error is no limit for the
     * others. */
    while (to < PLACES &&
        error_of (fit, from, to + 1) <= (to == from ? fit->most : limit))
      to++;
    fit->start[piece + 1] = to;
  }
  return to == PLACES;
}

static guint
piece_at (const Fit *fit, guint place)
{
  guint piece = 0;

  while (fit->start[piece + 1] <= place)
    piece++;
  return piece;
}

gboolean
v4l2pix_curve_fit (V4l2PixPieces *pieces, V4l2PixValueFunc func,
    gconstpointer data, gdouble tolerance)
{
  const gint most = (gint) (tolerance * v4l2pix_curve_range.span);
  Fit fit = {func, data, pieces, most};

  if (!reaches_end (&fit, most))
    return FALSE;
  for (gint limit = 1; !reaches_end (&fit, limit);)
    limit = MIN (limit + 1 + limit / 8, most);

  *pieces = (V4l2PixPieces){{0}};
  for (guint i = 0; fit.start[i] < PLACES; i++)
    fit_piece (&fit, i, fit.start[i], fit.start[i + 1]);
  for (guint i = 1; i < 16; i++) {
    pieces->fine[i] = piece_at (&fit, i);
    pieces->coarse[i] = piece_at (&fit, 15 + i) - piece_at (&fit, 15);
  }
  return TRUE;
}

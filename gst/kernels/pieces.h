/* A curve of quadratic pieces, whose coefficients fit in vector registers.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "kernels/arithmetic.h"

G_BEGIN_DECLS

/* As many words as one byte shuffle chooses among. */
#define V4L2PIX_PIECES 8
/* The bits at the top of a word that a curve reads. Sets without a byte shuffle
 * have a table of this many bits. */
#define V4L2PIX_PIECES_DEPTH 14

typedef struct
{
  /* The piece of the word x is coarse[x >> 12] + fine[MIN (x >> 8, 15)]. So
   * pieces meet at sixteenths, or at 256ths within the first sixteenth, where
   * transfer functions bend most. The first entry of both is 0. */
  guint8 coarse[16], fine[16];
  /* The signed word t = x * scale + offset crosses its range along the piece. */
  guint16 scale[V4L2PIX_PIECES], offset[V4L2PIX_PIECES];
  /* constant + t * (linear + t * square), with t as a fraction of 32768 and each
   * product rounded. Both factors of t lie within +-32767. */
  guint16 constant[V4L2PIX_PIECES];
  gint16 linear[V4L2PIX_PIECES], square[V4L2PIX_PIECES];
} V4l2PixPieces;

/* Within the piece @piece, which need not be the one that @word belongs to. */
static inline guint16
v4l2pix_piece_evaluate (const V4l2PixPieces *pieces, guint piece, guint word)
{
  const gint t = (gint16) (word * pieces->scale[piece] + pieces->offset[piece]);
  const gint slope =
      pieces->linear[piece] + ((t * pieces->square[piece] + 0x4000) >> 15);

  return (guint16) (pieces->constant[piece] + ((t * slope + 0x4000) >> 15));
}

/* Returns the curve's value for every input. Free it with g_free(). */
guint16 *v4l2pix_pieces_tabulate (const V4l2PixPieces *pieces);

G_END_DECLS

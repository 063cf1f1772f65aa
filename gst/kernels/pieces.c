/* A curve of quadratic pieces, whose coefficients fit in vector registers.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "kernels/pieces.h"

#define IGNORED_BITS (16 - V4L2PIX_PIECES_DEPTH)

guint16 *
v4l2pix_pieces_tabulate (const V4l2PixPieces *pieces)
{
  guint16 *restrict table = g_new (guint16, 1 << V4L2PIX_PIECES_DEPTH);

  for (guint top = 0; top < 256; top++) {
    const guint piece = pieces->coarse[top >> 4] + pieces->fine[MIN (top, 15)];

    for (guint x = top << 8; x < (top + 1) << 8; x += 1 << IGNORED_BITS)
      table[x >> IGNORED_BITS] = v4l2pix_piece_evaluate (pieces, piece, x);
  }
  return table;
}

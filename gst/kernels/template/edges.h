/* Lets kernels read beside a block of a mosaic of bytes, even at a row's ends.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include <string.h>

/* The first and the last block are copied, with the pair of pixels on each
 * side. Past the ends of the row, its own pairs repeat.
 *
 * The kernel then takes three spans: the blocks between those two, and each of
 * the copies. They come last, by when they can be loaded without waiting. */
enum
{
  SPAN_INNER,
  SPAN_FIRST,
  SPAN_LAST,
  N_SPANS
};

#define PAIR_BYTES 2

typedef struct
{
  const guint8 *start[N_SPANS];
  guint8 copy[2][VECTOR_BYTES + 2 * PAIR_BYTES];
} EdgeBlocks;

/* One copy of the loop's body serves all three. */
#define EACH_SPAN(span)                                                        \
  _Pragma ("GCC unroll 1") for (guint span = 0; (span) < N_SPANS; (span)++)

INLINE gsize
span_x (guint span, gsize x, gsize end)
{
  if (span == SPAN_INNER)
    return x + VECTOR_BYTES;
  return span == SPAN_FIRST ? x : end - VECTOR_BYTES;
}

INLINE gsize
span_end (guint span, gsize x, gsize end)
{
  return span == SPAN_INNER ? end - VECTOR_BYTES
                            : span_x (span, x, end) + VECTOR_BYTES;
}

#define EACH_BLOCK_OF_SPAN(at, span, x, end)                                   \
  for (gsize at = span_x (span, x, end), stop = span_end (span, x, end);       \
       (at) < stop; (at) += VECTOR_BYTES)

INLINE void
copy_edge_blocks (
    EdgeBlocks *edges, const guint8 *row, gsize x, gsize end, gsize width)
{
  edges->start[SPAN_INNER] = row + span_x (SPAN_INNER, x, end);
  for (guint span = SPAN_FIRST; span <= SPAN_LAST; span++) {
    const gsize at = span_x (span, x, end);
    guint8 *block = edges->copy[span - SPAN_FIRST] + PAIR_BYTES;

    memcpy (block - PAIR_BYTES, row + (at ? at - 2 : 0), PAIR_BYTES);
    v_store (block, v_load (row + at));
    memcpy (block + VECTOR_BYTES, row + MIN (at + VECTOR_BYTES, width - 2),
        PAIR_BYTES);
    edges->start[span] = block;
  }
}

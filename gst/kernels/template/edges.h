/* Lets kernels read beside a block of a frame's row, even at the row's ends.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include <string.h>

/* The first and the last block are copied, with the pair of pixels before them
 * and two pairs after them. Past the ends of the row, its own pairs repeat.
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

#define MAX_PAIR_BYTES 4

typedef struct
{
  const guint8 *start[N_SPANS];
  guint8 copy[2][2 * VECTOR_BYTES + 3 * MAX_PAIR_BYTES];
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

/* Pixels have 1 or 2 @bytes. */
INLINE void
copy_edge_blocks (EdgeBlocks *edges, const guint8 *row, gsize bytes, gsize x,
    gsize end, gsize width)
{
  const gsize pair = 2 * bytes;

  edges->start[SPAN_INNER] = row + bytes * span_x (SPAN_INNER, x, end);
  for (guint span = SPAN_FIRST; span <= SPAN_LAST; span++) {
    const gsize at = span_x (span, x, end);
    guint8 *block = edges->copy[span - SPAN_FIRST] + pair;

    memcpy (block - pair, row + bytes * (at ? at - 2 : 0), pair);
    for (gsize i = 0; i < bytes * VECTOR_BYTES; i += VECTOR_BYTES)
      v_store (block + i, v_load (row + bytes * at + i));
    for (gsize i = 0; i < 2; i++)
      memcpy (block + bytes * VECTOR_BYTES + i * pair,
          row + bytes * MIN (at + VECTOR_BYTES, width - 2), pair);
    edges->start[span] = block;
  }
}

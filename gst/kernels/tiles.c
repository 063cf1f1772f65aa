/* Copies a row to and from the tiles that store it.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "kernels/tiles.h"

#include <string.h>

#include "kernels/inline.h"

#define CACHE_LINE 64
#define PAIRS 0x03030303u

/* With @bytes constant, each block is one or a few vector moves. */
INLINE void
copy_each (guint8 *out, gsize out_pitch, const guint8 *in, gsize in_pitch,
    gsize bytes, gsize count)
{
#pragma GCC unroll 4
  for (gsize i = 0; i < count; i++)
    memcpy (out + i * out_pitch, in + i * in_pitch, bytes);
}

void
v4l2pix_copy_strided (guint8 *out, gsize out_pitch, const guint8 *in,
    gsize in_pitch, gsize bytes, gsize count)
{
#define COPY_CASE(size)                                                        \
  case size:                                                                   \
    copy_each (out, out_pitch, in, in_pitch, size, count);                     \
    break

  switch (bytes) {
    COPY_CASE (1);
    COPY_CASE (4);
    COPY_CASE (5);
    COPY_CASE (8);
    COPY_CASE (16);
    COPY_CASE (32);
    COPY_CASE (64);
    COPY_CASE (128);
    default:
      copy_each (out, out_pitch, in, in_pitch, bytes, count);
  }
}

/* A 4K row comes from 30 or 40 places, more than processors follow by
 * themselves. Memory is quicker with two lines of every other column than with
 * one line of each. */
void
v4l2pix_gather_columns (
    guint8 *row, const guint8 *in, gsize pitch, guint y, gsize count)
{
  const gsize two_lines = (gsize) 2 * V4L2PIX_COLUMN_BYTES;

  for (gsize c = 0; c < count; c++, in += pitch, row += V4L2PIX_COLUMN_BYTES) {
    if ((c + y) % 2 == 0) {
      for (gsize at = two_lines; at < 2 * two_lines; at += CACHE_LINE)
        __builtin_prefetch ((const void *) ((guintptr) in + at), 0, 2);
    }
    memcpy (row, in, V4L2PIX_COLUMN_BYTES);
  }
}

static guint32
load_le32 (const guint8 *bytes)
{
  guint32 word;

  memcpy (&word, bytes, sizeof (word));
  return GUINT32_FROM_LE (word);
}

void
v4l2pix_gather_bit_pairs (guint8 *row, gsize row_pitch, const guint8 *stored,
    gsize stored_pitch, guint bit, gsize count)
{
  for (; count > 0; count--, row += row_pitch, stored += stored_pitch) {
    /* The product has the four pairs side by side in its top byte. */
    for (gsize i = 0; i < 4; i++)
      row[i] =
          ((load_le32 (stored + 4 * i) >> bit) & PAIRS) * 0x01041040u >> 24;
  }
}

void
v4l2pix_scatter_bit_pairs (guint8 *stored, gsize stored_pitch,
    const guint8 *row, gsize row_pitch, guint bit, gsize count)
{
  for (; count > 0; count--, row += row_pitch, stored += stored_pitch) {
    for (gsize i = 0; i < 4; i++) {
      guint32 spread = (row[i] | (guint32) row[i] << 12) & 0x000f000fu;
      guint32 word = load_le32 (stored + 4 * i) & ~(PAIRS << bit);

      word = GUINT32_TO_LE (word | ((spread | spread << 6) & PAIRS) << bit);
      memcpy (stored + 4 * i, &word, sizeof (word));
    }
  }
}

/* Moves bits from up to four rows into one: every read, write and repack.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "kernels/kernels.h"

G_BEGIN_DECLS

#define V4L2PIX_MAX_REPACK_SOURCES 4

/* Bits that go together from one input byte to one output byte. */
typedef struct
{
  guint out_byte;
  guint source, in_byte;
  /* To the left; from -7 to 7. */
  gint shift;
  /* The bits in the output byte. */
  guint8 mask;
} V4l2PixPiece;

/* One period of a row, which repeats to its end. */
typedef struct
{
  guint out_bytes, in_bytes[V4L2PIX_MAX_REPACK_SOURCES];
  /* The bits that no piece brings. */
  guint8 *fill;
  /* V4l2PixPiece, in the order of their output bytes. */
  GArray *pieces;
} V4l2PixBitMap;

typedef struct _V4l2PixRepacker V4l2PixRepacker;

void v4l2pix_bit_map_init (V4l2PixBitMap *map, guint out_bytes);
void v4l2pix_bit_map_clear (V4l2PixBitMap *map);
/* Positions are 8 * byte + bit; add the bits in the output's order. */
void v4l2pix_bit_map_add (
    V4l2PixBitMap *map, guint out_bit, guint source, guint in_bit);

/* Unless the mover is a copy, it may read this much past its inputs. It writes
 * just @row_bytes. All rows have the set's row alignment. */
#define V4L2PIX_REPACKER_OVERREAD 4096

V4l2PixRepacker *v4l2pix_repacker_new (
    const V4l2PixKernels *kernels, const V4l2PixBitMap *map, guint row_bytes);
void v4l2pix_repacker_free (V4l2PixRepacker *repacker);
gboolean v4l2pix_repacker_is_copy (const V4l2PixRepacker *repacker);
/* Only a copy takes more than one row, if they follow each other. */
void v4l2pix_repacker_run (const V4l2PixRepacker *repacker, guint8 *out,
    const guint8 *const *in, gsize rows);

G_END_DECLS

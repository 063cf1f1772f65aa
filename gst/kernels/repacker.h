/* Moves bits from up to four rows into one: every read, write and repack.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "kernels/kernels.h"

G_BEGIN_DECLS

#define V4L2PIX_MAX_REPACK_SOURCES 4

/* Bits that move together from one input byte to one output byte:
 * out[out_byte] |= (in[source][in_byte] << shift) & mask. */
typedef struct
{
  guint out_byte;
  guint source, in_byte;
  /* To the left; from -7 to 7. */
  gint shift;
  /* The bits in the output byte. */
  guint8 mask;
} V4l2PixBitField;

/* Where each output bit comes from, for one period of a row. The period repeats
 * to the row's end. RGB to BGRx has 3 bytes in and 4 out, three bit fields with
 * a mask of 0xff, and a fill of {0, 0, 0, 0xff}. */
typedef struct
{
  guint out_bytes, in_bytes[V4L2PIX_MAX_REPACK_SOURCES];
  /* For each output byte, the constant bits that no bit field supplies. */
  guint8 *fill;
  /* V4l2PixBitField, in the order of their output bytes. */
  GArray *bit_fields;
} V4l2PixRepackMap;

typedef struct _V4l2PixRepacker V4l2PixRepacker;

void v4l2pix_repack_map_init (V4l2PixRepackMap *map, guint out_bytes);
void v4l2pix_repack_map_clear (V4l2PixRepackMap *map);
/* Positions are 8 * byte + bit; add the bits in the output's order. */
void v4l2pix_repack_map_add (
    V4l2PixRepackMap *map, guint out_bit, guint source, guint in_bit);

/* A repacker that is not a plain copy may read this many bytes past its inputs.
 * It writes exactly @row_bytes. All rows have the set's row alignment. */
#define V4L2PIX_REPACKER_OVERREAD 4096

V4l2PixRepacker *v4l2pix_repacker_new (const V4l2PixKernels *kernels,
    const V4l2PixRepackMap *map, guint row_bytes);
void v4l2pix_repacker_free (V4l2PixRepacker *repacker);
/* Filling a row with one byte counts as a copy. */
gboolean v4l2pix_repacker_is_copy (const V4l2PixRepacker *repacker);
/* Whether it goes along a row only once, so that a row may be of any length. */
gboolean v4l2pix_repacker_takes_one_pass (const V4l2PixRepacker *repacker);
/* For comparing ways to the same row within one set. It is 0 for a copy, and in
 * the ORC set. */
gdouble v4l2pix_repacker_get_cost (const V4l2PixRepacker *repacker);
/* @rows is 1, except that a repacker of one pass takes any number that follow without
 * a gap, if each is a whole number of periods. */
void v4l2pix_repacker_run (const V4l2PixRepacker *repacker, guint8 *out,
    const guint8 *const *in, gsize rows);

G_END_DECLS

/* Copies a row to and from the tiles that store it.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include <glib.h>

G_BEGIN_DECLS

/* Copies @count blocks of @bytes each. A pitch is the distance in bytes from the
 * start of one block to the next. */
void v4l2pix_copy_strided (guint8 *out, gsize out_pitch, const guint8 *in,
    gsize in_pitch, gsize bytes, gsize count);

#define V4L2PIX_COLUMN_BYTES 128

/* Gathers line @y from @count columns that start @pitch bytes apart; @in is that
 * line in the first column. The following lines are fetched ahead. */
void v4l2pix_gather_columns (
    guint8 *row, const guint8 *in, gsize pitch, guint y, gsize count);

/* Between four bytes of a row and the two bits at @bit of sixteen stored
 * bytes, whose other bits are kept. */
void v4l2pix_gather_bit_pairs (guint8 *row, gsize row_pitch,
    const guint8 *stored, gsize stored_pitch, guint bit, gsize count);
void v4l2pix_scatter_bit_pairs (guint8 *stored, gsize stored_pitch,
    const guint8 *row, gsize row_pitch, guint bit, gsize count);

G_END_DECLS

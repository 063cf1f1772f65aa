/* The kernel of a matrix and a curve, with every look-up a byte shuffle.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

typedef struct
{
  V coarse, fine, scale, offset, constant, linear, square;
} VPieces;

/* A shuffle stays within 16 bytes, so each 16 get a copy of @table. */
INLINE V
v_table_of (const void *table)
{
  guint8 copies[VECTOR_BYTES];

  for (gsize i = 0; i < VECTOR_BYTES; i += 16)
    memcpy (copies + i, table, 16);
  return v_load (copies);
}

INLINE VPieces
v_pieces_of (const V4l2PixPieces *pieces)
{
  return (VPieces){v_table_of (pieces->coarse), v_table_of (pieces->fine),
      v_table_of (pieces->scale), v_table_of (pieces->offset),
      v_table_of (pieces->constant), v_table_of (pieces->linear),
      v_table_of (pieces->square)};
}

INLINE V
v_curve (V words, const VPieces *pieces)
{
  const V x = v_and (words, v_splat (v4l2pix_top_bits (V4L2PIX_PIECES_DEPTH)));
  const V piece =
      v_add (v_shuffle_bytes (pieces->coarse, v_shift_right (x, 12)),
          v_shuffle_bytes (
              pieces->fine, v_min (v_shift_right (x, 8), v_splat (15))));
  /* The two bytes of the piece's word. */
  const V at =
      v_add (v_multiply_low (piece, v_splat (0x0202)), v_splat (0x0100));
  const V t = v_add (v_multiply_low (x, v_shuffle_bytes (pieces->scale, at)),
      v_shuffle_bytes (pieces->offset, at));
  const V slope = v_add (v_shuffle_bytes (pieces->linear, at),
      v_multiply_high_signed (t, v_shuffle_bytes (pieces->square, at)));

  return v_add (v_shuffle_bytes (pieces->constant, at),
      v_multiply_high_signed (t, slope));
}

INLINE void
matrix_curve_loop (guint16 *const *out_rows, const guint16 *const *in_rows,
    const V4l2PixMatrixCurve *values, gboolean has_matrix, gint n)
{
  const VPieces pieces = v_pieces_of (&values->pieces);
  V4l2PixMatrixRow matrix_row[3];
  const guint16 *in[3];
  guint16 *out[3];

  for (guint c = 0; c < 3; c++) {
    in[c] = in_rows[c];
    out[c] = out_rows[c];
    matrix_row[c] = values->matrix_row[c];
    matrix_row[c].n_inputs = 3;
    matrix_row[c].shift = values->matrix_row[0].shift;
  }
  EACH_VECTOR (i, n) {
    V words[3], centred[3];

    for (guint c = 0; c < 3; c++) {
      words[c] = v_load (in[c] + i);
      centred[c] = v_centre (words[c]);
    }
    for (guint c = 0; has_matrix && c < 3; c++)
      words[c] = v_centre (v_wide_matrix_row (centred, &matrix_row[c]));
    for (guint c = 0; c < 3; c++)
      v_store (out[c] + i, v_curve (words[c], &pieces));
  }
}

static void
matrix_curve (guint16 *const *out, const guint16 *const *in,
    const V4l2PixMatrixCurve *values, gint n)
{
  if (values->has_matrix)
    matrix_curve_loop (out, in, values, TRUE, n);
  else
    matrix_curve_loop (out, in, values, FALSE, n);
}

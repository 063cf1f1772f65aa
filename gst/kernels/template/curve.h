/* The kernels of linear light: a whole matrix, and a curve in registers.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

/* Each step of a curve waits for the one before. A processor that runs in order
 * needs other vectors to work on meanwhile. */
#define CURVE_VECTORS 4

typedef struct
{
  /* These two hold the piece's first byte in the others. */
  V coarse, fine;
  V scale, offset, constant, linear, square;
} VPieces;

/* A shuffle stays within 16 bytes, so each 16 get a copy of the tables. */
INLINE VPieces
v_pieces_of (const V4l2PixPieces *pieces)
{
  const V coarse = v_load_repeated (pieces->coarse),
          fine = v_load_repeated (pieces->fine);

  return (VPieces){v_add (coarse, coarse), v_add (fine, fine),
      v_load_repeated (pieces->scale), v_load_repeated (pieces->offset),
      v_load_repeated (pieces->constant), v_load_repeated (pieces->linear),
      v_load_repeated (pieces->square)};
}

/* @at holds the two bytes of each word's piece. */
INLINE V
v_piece (V words, V at, const VPieces *pieces)
{
  const V x = v_and (words, v_splat (v4l2pix_top_bits (V4L2PIX_PIECES_DEPTH)));
  const V t = v_add (v_multiply_low (x, v_shuffle_bytes (pieces->scale, at)),
      v_shuffle_bytes (pieces->offset, at));
  const V slope = v_add (v_shuffle_bytes (pieces->linear, at),
      v_multiply_rounded (t, v_shuffle_bytes (pieces->square, at)));

  return v_add (
      v_shuffle_bytes (pieces->constant, at), v_multiply_rounded (t, slope));
}

/* A word's piece follows from its top byte, so one search serves two vectors. */
INLINE void
v_curve (V words[2], const VPieces *pieces)
{
  const V top = v_pack_high_bytes (words[0], words[1]),
          nibble = v_splat (0x0f0f);
  const V low = v_add (
      v_shuffle_bytes (pieces->coarse, v_and (v_shift_right (top, 4), nibble)),
      v_shuffle_bytes (pieces->fine, v_min_bytes (top, nibble)));
  const V high = v_add (low, v_splat (0x0101));

  for (guint8 k = 0; k < 2; k++)
    words[k] = v_piece (words[k], v_unpack_bytes (low, high, k), pieces);
}

static void
curve_row (guint16 *out, const guint16 *in, const V4l2PixPieces *values, gint n)
{
  const VPieces pieces = v_pieces_of (values);

  for (gsize i = 0; i < (gsize) n; i += (gsize) CURVE_VECTORS * VECTOR_WORDS) {
    V words[CURVE_VECTORS];

    for (gsize k = 0; k < CURVE_VECTORS; k++)
      words[k] = v_load (in + i + k * VECTOR_WORDS);
    for (gsize k = 0; k < CURVE_VECTORS; k += 2)
      v_curve (words + k, &pieces);
    for (gsize k = 0; k < CURVE_VECTORS; k++)
      v_store (out + i + k * VECTOR_WORDS, words[k]);
  }
}

/* In a matrix from Y'CbCr, red has no Cb and blue no Cr. */
INLINE void
wide_matrix_loop (guint16 *const *out_rows, const guint16 *const *in_rows,
    const V4l2PixMatrixRow values[3], gboolean from_yuv, gint n)
{
  V4l2PixMatrixRow matrix_row[3];
  const guint16 *in[3];
  guint16 *out[3];

  for (guint c = 0; c < 3; c++) {
    in[c] = in_rows[c];
    out[c] = out_rows[c];
    matrix_row[c] = values[c];
    matrix_row[c].n_inputs = from_yuv && c != 1 ? 2 : 3;
    matrix_row[c].shift = values[0].shift;
  }
  if (from_yuv)
    matrix_row[0].weight[1] = values[0].weight[2];
  EACH_VECTOR (i, n) {
    V x[3];

    for (guint c = 0; c < 3; c++)
      x[c] = v_centre (v_load (in[c] + i));
    for (guint c = 0; c < 3; c++) {
      const V inputs[3] = {x[0], x[from_yuv && c == 0 ? 2 : 1], x[2]};

      v_store (
          out[c] + i, v_centre (v_wide_matrix_row (inputs, &matrix_row[c])));
    }
  }
}

/* The curve is not part of this loop: together their constants overflow x86's
 * registers, which costs more than a pass through the cache. */
static void
wide_matrix (guint16 *const *out, const guint16 *const *in,
    const V4l2PixMatrixRow matrix_row[3], gint n)
{
  if (matrix_row[0].weight[1] == 0 && matrix_row[2].weight[2] == 0)
    wide_matrix_loop (out, in, matrix_row, TRUE, n);
  else
    wide_matrix_loop (out, in, matrix_row, FALSE, n);
}

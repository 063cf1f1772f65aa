/* The staged kernels, on word rows.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#define EACH_VECTOR(i, n)                                                      \
  for (gsize i = 0; (i) < (gsize) (n); (i) += VECTOR_WORDS)

INLINE V
v_centre (V words)
{
  return v_xor (words, v_splat (V4L2PIX_WORD_MIDDLE));
}

typedef struct
{
  V gain, offset;
} VGainOffset;

INLINE VGainOffset
v_gain_offset_of (const V4l2PixGainOffset *gain_offset)
{
  return (VGainOffset){
      v_splat (gain_offset->gain), v_splat (gain_offset->offset)};
}

INLINE V
v_gain_offset (V words, const VGainOffset *gain_offset, gboolean only_adds)
{
  V x = v_centre (words);

  if (only_adds)
    return v_add_saturated (words, gain_offset->offset);
  return v_centre (v_add_signed_saturated (x,
      v_add (
          v_multiply_high_signed (x, gain_offset->gain), gain_offset->offset)));
}

INLINE VMatrixRow
v_matrix_row_of (const V4l2PixMatrixRow *matrix_row)
{
  return (VMatrixRow){
      {v_weight (matrix_row->weight[0]), v_weight (matrix_row->weight[1]),
          v_weight (matrix_row->weight[2])},
      v_splat (matrix_row->bias)};
}

INLINE V
v_narrow_matrix_row (
    const V words[3], guint n_inputs, const VMatrixRow *matrix_row)
{
  V sum = matrix_row->bias;

  for (guint i = 0; i < n_inputs; i++)
    sum = v_add (
        sum, v_multiply_weight (v_centre (words[i]), matrix_row->weight[i]));
  return sum;
}

INLINE void
matrix_row_loop (guint16 *out, const guint16 *const *rows,
    const V4l2PixMatrixRow *values, guint n_inputs, gboolean wide, gint n)
{
  V4l2PixMatrixRow own = *values;
  const VMatrixRow matrix_row = v_matrix_row_of (values);
  const guint16 *in[3];

  own.n_inputs = n_inputs;
  memcpy (in, rows, n_inputs * sizeof (*in));
  EACH_VECTOR (i, n) {
    V x[3] = {v_splat (0), v_splat (0), v_splat (0)};

    for (guint k = 0; k < n_inputs; k++)
      x[k] = wide ? v_centre (v_load (in[k] + i)) : v_load (in[k] + i);
    v_store (out + i,
        wide ? v_centre (v_wide_matrix_row (x, &own))
             : v_clip_narrow (v_narrow_matrix_row (x, n_inputs, &matrix_row),
                   (gint) own.shift));
  }
}

INLINE void
run_matrix_row (guint16 *out, const guint16 *const *in,
    const V4l2PixMatrixRow *matrix_row, gboolean wide, gint n)
{
  if (matrix_row->n_inputs == 1)
    matrix_row_loop (out, in, matrix_row, 1, wide, n);
  else if (matrix_row->n_inputs == 2)
    matrix_row_loop (out, in, matrix_row, 2, wide, n);
  else
    matrix_row_loop (out, in, matrix_row, 3, wide, n);
}

static void
wide_matrix_row (guint16 *out, const guint16 *const *in,
    const V4l2PixMatrixRow *matrix_row, gint n)
{
  run_matrix_row (out, in, matrix_row, TRUE, n);
}

#if OUTRUNS_ORC
static void
mean4 (guint16 *out, const guint16 *const *in, gint n)
{
  const guint16 *a = in[0], *b = in[1], *c = in[2], *d = in[3];

  EACH_VECTOR (i, n)
    v_store (out + i,
        v_mean (v_mean (v_load (a + i), v_load (b + i)),
            v_mean (v_load (c + i), v_load (d + i))));
}

static void
gain_offset_row (
    guint16 *out, const guint16 *in, const V4l2PixGainOffset *values, gint n)
{
  const VGainOffset gain_offset = v_gain_offset_of (values);

  EACH_VECTOR (i, n)
    v_store (out + i, v_gain_offset (v_load (in + i), &gain_offset, FALSE));
}

static void
interleave (guint16 *out, const guint16 *even, const guint16 *odd, gint n)
{
  EACH_VECTOR (i, n) {
    V a = v_load (even + i), b = v_load (odd + i);

    v_store (out + 2 * i, v_interleave_words (a, b, 0));
    v_store (out + 2 * i + VECTOR_WORDS, v_interleave_words (a, b, 1));
  }
}

static void
levels_row (
    guint16 *out, const guint16 *in, const V4l2PixLevels *levels, gint n)
{
  const V black = v_splat (levels->black), whole = v_splat (levels->whole),
          fraction = v_splat (levels->fraction);

  EACH_VECTOR (i, n) {
    V x = v_subtract_saturated (v_load (in + i), black);
    V product = v_add_saturated (
        v_multiply_low (x, whole), v_multiply_high (x, fraction));

    v_store (out + i,
        v_select_zero (
            v_multiply_high (x, whole), product, v_splat (G_MAXUINT16)));
  }
}

static void
narrow_matrix_row (guint16 *out, const guint16 *const *in,
    const V4l2PixMatrixRow *matrix_row, gint n)
{
  run_matrix_row (out, in, matrix_row, FALSE, n);
}
#endif

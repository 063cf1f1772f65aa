/* The fused kernel that resamples planes of chroma bytes.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

/* Bytes in words have bits to spare, so the staged plan's means lose nothing, and
 * one weighted sum gives the same result. */

typedef struct
{
  const guint8 *in[V4L2PIX_MAX_BLENDED_ROWS];
  guint8 *out;
  guint16 weight[V4L2PIX_MAX_BLENDED_ROWS];
  guint n_rows;
} PlaneBlend;

/* The centred sum over all rows of each pair of bytes, with these
 * weights within the pair. */
INLINE V
blend_pairs (const PlaneBlend *blend, const V *bytes, guint16 even, guint16 odd)
{
  V sum = v_splat (0);

  for (guint r = 0; r < blend->n_rows; r++)
    sum = v_add (sum,
        v_weigh_byte_pairs (
            bytes[r], even * blend->weight[r], odd * blend->weight[r]));
  return sum;
}

INLINE void
load_blended_rows (const PlaneBlend *blend, gsize at, V *bytes)
{
  for (guint r = 0; r < blend->n_rows; r++) {
    prefetch (blend->in[r] + at, 1, (gssize) blend->n_rows * PREFETCH_BYTES);
    bytes[r] = v_load (blend->in[r] + at);
  }
}

/* Undoes the centring of a sum with @shift fractional bits, and rounds it. */
INLINE V
v_round_blend (V sum, gint shift)
{
  return v_add (sum, v_splat (257 << (shift - 1)));
}

INLINE void
blend_plane (const PlaneBlend *blend, gsize x, gsize end)
{
  const gint shift = V4L2PIX_TO_YUV_SHIFT;
  V bytes[V4L2PIX_MAX_BLENDED_ROWS];

  if (blend->n_rows == 2 && blend->weight[0] == blend->weight[1]) {
    EACH_SHORT_BLOCK (x, end) {
      load_blended_rows (blend, x, bytes);
      prefetch (blend->out + x, 1, PREFETCH_BYTES);
      v_store (blend->out + x, v_mean_bytes (bytes[0], bytes[1]));
    }
  }
  EACH_BLOCK (x, end) {
    load_blended_rows (blend, x, bytes);
    prefetch (blend->out + x, 1, PREFETCH_BYTES);
    v_store (blend->out + x,
        v_narrow_to_bytes (
            v_round_blend (blend_pairs (blend, bytes, 8, 0), shift),
            v_round_blend (blend_pairs (blend, bytes, 0, 8), shift), shift));
  }
}

/* The 1 2 1 filter starts as those in to-yuv.h do. */
INLINE void
halve_plane (const PlaneBlend *blend, gsize x, gsize end, gboolean cosited)
{
  V bytes[V4L2PIX_MAX_BLENDED_ROWS], before;

  load_blended_rows (blend, x ? 2 * x - 1 : 0, bytes);
  before = v_splat_first (blend_pairs (blend, bytes, 1, 0));
  EACH_BLOCK (x, end) {
    V sums[2];

    for (gsize half = 0; half < 2; half++) {
      load_blended_rows (blend, 2 * x + half * VECTOR_BYTES, bytes);
      sums[half] = blend_pairs (blend, bytes, 2, cosited ? 1 : 2);
      if (cosited) {
        const V odd = blend_pairs (blend, bytes, 0, 1);

        sums[half] = v_add (sums[half], v_previous_words (before, odd));
        before = odd;
      }
      sums[half] = v_round_blend (sums[half], V4L2PIX_TO_RGB_SHIFT);
    }
    prefetch (blend->out + x, 1, PREFETCH_BYTES);
    v_store (blend->out + x,
        v_narrow_and_join (sums[0], sums[1], V4L2PIX_TO_RGB_SHIFT));
  }
}

/* The sums for half a block of the output. Cosited, the weights are 1 2 2 2 1:
 * those of the pair before a sample's own, of its own, and of the next. */
INLINE V
sum_quarters (const PlaneBlend *blend, gsize at, gboolean cosited, V *before)
{
  V bytes[V4L2PIX_MAX_BLENDED_ROWS], own[2], next[2], last[2], sum, carried;

  for (gsize k = 0; k < 2; k++) {
    load_blended_rows (blend, at + k * VECTOR_BYTES, bytes);
    own[k] = blend_pairs (blend, bytes, 2, 2);
    next[k] = cosited ? blend_pairs (blend, bytes, 1, 0) : own[k];
    last[k] = v_subtract (own[k], next[k]);
  }
  sum = v_add (v_deinterleave_words (own[0], own[1], 0),
      v_deinterleave_words (next[0], next[1], 1));
  if (!cosited)
    return sum;
  carried = v_deinterleave_words (last[0], last[1], 1);
  sum = v_add (sum, v_previous_words (*before, carried));
  *before = carried;
  return sum;
}

INLINE void
quarter_plane (const PlaneBlend *blend, gsize x, gsize end, gboolean cosited)
{
  V bytes[V4L2PIX_MAX_BLENDED_ROWS], before;

  load_blended_rows (blend, x ? 4 * x - 2 : 0, bytes);
  before = v_splat_first (
      x ? blend_pairs (blend, bytes, 1, 2) : blend_pairs (blend, bytes, 3, 0));
  EACH_BLOCK (x, end) {
    V sums[2];

    for (gsize half = 0; half < 2; half++)
      sums[half] = v_shift_right (
          v_round_blend (sum_quarters (blend, 4 * x + 2 * half * VECTOR_BYTES,
                             cosited, &before),
              V4L2PIX_TO_RGB_SHIFT + 1),
          1);
    v_store (blend->out + x,
        v_narrow_and_join (sums[0], sums[1], V4L2PIX_TO_RGB_SHIFT));
  }
}

INLINE void
resample_chroma_rows (const V4l2PixFusion *fusion, const V4l2PixRows *rows,
    gsize x, gsize end, guint n_rows)
{
  for (gsize c = 0; c < 2; c++) {
    PlaneBlend blend = {.out = rows->out[c], .n_rows = n_rows};

    for (gsize r = 0; r < n_rows; r++) {
      blend.weight[r] = fusion->row_weight[r];
      blend.in[r] = rows->in[blend.weight[r] ? 2 * r + c : c];
    }
    if (fusion->width_ratio == 1)
      blend_plane (&blend, x, end);
    else if (fusion->width_ratio == 4)
      quarter_plane (
          &blend, x, end, fusion->filter_x == V4L2PIX_FILTER_X_COSITED);
    else if (fusion->filter_x == V4L2PIX_FILTER_X_COSITED)
      halve_plane (&blend, x, end, TRUE);
    else
      halve_plane (&blend, x, end, FALSE);
  }
}

static void
resample_chroma (
    const V4l2PixFusion *fusion, const V4l2PixRows *rows, gsize x, gsize end)
{
  if (fusion->row_weight[1] == 0)
    resample_chroma_rows (fusion, rows, x, end, 1);
  else if (fusion->row_weight[2] == 0)
    resample_chroma_rows (fusion, rows, x, end, 2);
  else
    resample_chroma_rows (fusion, rows, x, end, V4L2PIX_MAX_BLENDED_ROWS);
}

/* Kernels that change the number of samples in a word row.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

/* The point @eighths of the way from @own to @other, rounded as the tree of
 * means would. */
INLINE V
v_interpolate (V own, V other, guint eighths)
{
  const V half = v_mean (own, other);

  if (eighths == 0)
    return own;
  if (eighths == 4)
    return half;
  if (eighths == 6)
    return v_mean (half, other);
  return v_mean (
      own, eighths == 2 ? half : v_mean (half, eighths == 1 ? own : other));
}

INLINE void
upsample_by (
    guint16 *out, const guint16 *in, gint ratio, gboolean cosited, gint n)
{
  EACH_VECTOR (i, n) {
    const V own = v_load (in + i);
    V at[4];

    for (gint phase = 0; phase < ratio; phase++) {
      gint eighths = (8 * phase + (cosited ? 0 : 4 - 4 * ratio)) / ratio;

      at[phase] = v_interpolate (
          own, v_load (eighths < 0 ? in + i - 1 : in + i + 1), ABS (eighths));
    }
    for (gint k = 0; k < ratio; k++)
      v_store (out + ratio * i + (gsize) k * VECTOR_WORDS,
          ratio == 2
              ? v_interleave_words (at[0], at[1], k)
              : v_interleave_longs (v_interleave_words (at[0], at[1], k / 2),
                    v_interleave_words (at[2], at[3], k / 2), k % 2));
  }
}

static void
upsample (
    guint16 *out, const guint16 *in, guint ratio, gboolean cosited, gint n)
{
  if (ratio == 2 && cosited)
    upsample_by (out, in, 2, TRUE, n);
  else if (ratio == 2)
    upsample_by (out, in, 2, FALSE, n);
  else if (cosited)
    upsample_by (out, in, 4, TRUE, n);
  else
    upsample_by (out, in, 4, FALSE, n);
}

INLINE V
mean_of_rows (const guint16 *const *in, gsize count, gsize i)
{
  V level[8] = {0};

  for (gsize k = 0; k < count; k++)
    level[k] = v_load (in[k] + i);
  for (gsize left = count / 2; left > 0; left /= 2)
    for (gsize k = 0; k < left; k++)
      level[k] = v_mean (level[2 * k], level[2 * k + 1]);
  return level[0];
}

INLINE V
halve (const guint16 *const *in, gsize count, gsize i)
{
  return v_deinterleave_words (mean_of_rows (in, count, i),
      mean_of_rows (in, count, i + VECTOR_WORDS), 0);
}

INLINE void
downsample_rows (
    guint16 *out, const guint16 *const *rows, gsize count, guint ratio, gint n)
{
  const guint16 *in[8];

  for (gsize k = 0; k < count; k++)
    in[k] = rows[k];
  if (ratio == 2) {
    EACH_VECTOR (i, n)
      v_store (out + i, halve (in, count, 2 * i));
  } else {
    EACH_VECTOR (i, n)
      v_store (out + i,
          v_deinterleave_words (halve (in, count, 4 * i),
              halve (in, count, 4 * i + VECTOR_BYTES), 0));
  }
}

static void
downsample (
    guint16 *out, const guint16 *const *in, guint count, guint ratio, gint n)
{
  if (count == 2)
    downsample_rows (out, in, 2, ratio, n);
  else if (count == 4)
    downsample_rows (out, in, 4, ratio, n);
  else
    downsample_rows (out, in, 8, ratio, n);
}

/* The PiSP kernels; kernels/pisp.c explains their steps.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

/* The @entries of the scales, for v_shuffle_pairs(). */
INLINE V
v_gain_offset_table (const guint16 entries[4])
{
  guint16 repeated[VECTOR_WORDS];

  for (guint i = 0; i < VECTOR_WORDS; i++)
    repeated[i] = entries[i % 4];
  return v_load (repeated);
}

INLINE void
pisp_related_levels (V level[4], V low, V high, V limit)
{
  const V middle = v_splat (64);
  V base = v_and (v_shift_right (low, 2), v_splat (511));
  V gap = v_or (
      v_shift_right (low, 11), v_and (v_shift_left (high, 5), v_splat (0x60)));
  V dimness = v_subtract_clipped (limit, base);

  level[1] = v_select_zero (
      dimness, base, v_add (base, v_subtract_clipped (middle, gap)));
  level[2] = v_select_zero (dimness, v_add (limit, gap),
      v_add (base, v_subtract_clipped (gap, middle)));
  level[0] = v_add (v_and (v_shift_right (high, 2), v_splat (127)),
      v_min (v_subtract_clipped (level[1], middle), limit));
  level[3] = v_add (v_shift_right (high, 9),
      v_min (v_subtract_clipped (level[2], middle), limit));
}

/* @upper is the pair without its low 4 bits. Below 128, x * 187 >> 11 is
 * x / 11. */
INLINE void
pisp_paired_levels (V level[2], V upper, V lower)
{
  V scaled = v_multiply_low (v_shift_right (upper, 4), v_splat (187));
  V whole = v_and (v_shift_right (scaled, 7), v_splat (0xf0));

  level[0] = v_or (whole, v_and (lower, v_splat (15)));
  level[1] = v_subtract (upper, v_multiply_low (whole, v_splat (11)));
}

INLINE void
v_store_pair_fours (guint8 *to, const V in[4])
{
  for (gsize k = 0; k < 4; k++)
    v_store (to + k * VECTOR_BYTES,
        v_zip_pairs (v_zip_pairs (in[0], in[2], k / 2),
            v_zip_pairs (in[1], in[3], k / 2), k % 2));
}

static void
pisp_mode1 (guint8 *out, const guint8 *in, guint16 offset, gsize n)
{
  const V steps = v_gain_offset_table ((const guint16[]){V4L2PIX_PISP_STEPS});
  const V knees = v_gain_offset_table ((const guint16[]){V4L2PIX_PISP_KNEES});
  const V limits = v_gain_offset_table (
      (const guint16[]){1023, 1023, V4L2PIX_PISP_BRIGHT, 0});

  for (gsize i = 0; i < n; i += (gsize) 2 * VECTOR_BYTES) {
    V first = v_load (in + i), second = v_load (in + i + VECTOR_BYTES);
    V low = v_unzip_words (first, second, 0),
      high = v_unzip_words (first, second, 1);
    V entry =
        v_add (v_multiply_low (v_and (low, v_splat (3)), v_splat (0x0202)),
            v_splat (0x0100));
    V step = v_shuffle_pairs (steps, entry),
      knee = v_shuffle_pairs (knees, entry);
    /* Zero marks scale 3, which has no limit. */
    V limit = v_shuffle_pairs (limits, entry);
    V related[4], paired[4], sample[4];

    pisp_related_levels (related, low, high, limit);
    pisp_paired_levels (paired,
        v_or (v_shift_right (low, 6),
            v_and (v_shift_left (high, 10), v_splat (0x400))),
        v_shift_right (low, 2));
    pisp_paired_levels (
        paired + 2, v_shift_right (high, 5), v_shift_right (high, 1));
    for (guint k = 0; k < 4; k++) {
      V linear =
          v_multiply_low (v_select_zero (limit, paired[k], related[k]), step);

      sample[k] = v_add_clipped (
          v_add_clipped (linear, v_subtract_clipped (linear, knee)),
          v_splat (offset));
    }
    v_store_pair_fours (out + 2 * i, sample);
  }
}

static void
pisp_mode2 (guint8 *out, const guint8 *in, guint16 offset, gsize n)
{
  static const guint16 bends[] = {V4L2PIX_PISP_BENDS};

  for (gsize i = 0; i < n; i += VECTOR_WORDS) {
    V sample = v_shift_right (v_load_half_as_words (in + i), 4);

    for (guint k = 0; k < G_N_ELEMENTS (bends); k++)
      sample = v_add (sample, v_subtract_clipped (sample, v_splat (bends[k])));
    v_store (out + 2 * i, v_add_clipped (sample, v_splat (offset)));
  }
}

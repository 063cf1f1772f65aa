/* The PiSP kernels; kernels/pisp.c explains their steps.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

/* A table with an entry for each of mode 1's scales, for v_shuffle_bytes(). */
INLINE V
pisp_scale_table (const guint16 entries[4])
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
  V dimness = v_subtract_saturated (limit, base);

  level[1] = v_select_zero (
      dimness, base, v_add (base, v_subtract_saturated (middle, gap)));
  level[2] = v_select_zero (dimness, v_add (limit, gap),
      v_add (base, v_subtract_saturated (gap, middle)));
  level[0] = v_add (v_and (v_shift_right (high, 2), v_splat (127)),
      v_min (v_subtract_saturated (level[1], middle), limit));
  level[3] = v_add (v_shift_right (high, 9),
      v_min (v_subtract_saturated (level[2], middle), limit));
}

/* Decodes two levels that share 15 bits. @upper has the top 11 of those, and
 * @lower ends with the other 4. For x below 128, x * 187 >> 11 is x / 11. */
INLINE void
pisp_paired_levels (V level[2], V upper, V lower)
{
  V scaled = v_multiply_low (v_shift_right (upper, 4), v_splat (187));
  V whole = v_and (v_shift_right (scaled, 7), v_splat (0xf0));

  level[0] = v_or (whole, v_and (lower, v_splat (15)));
  level[1] = v_subtract (upper, v_multiply_low (whole, v_splat (11)));
}

INLINE void
store_interleaved_longs (guint8 *to, const V in[4])
{
  for (gsize k = 0; k < 4; k++)
    v_store (to + k * VECTOR_BYTES,
        v_interleave_longs (v_interleave_longs (in[0], in[2], k / 2),
            v_interleave_longs (in[1], in[3], k / 2), k % 2));
}

static void
pisp_mode1 (guint8 *out, const guint8 *in, guint16 offset, gsize n)
{
  const V steps =
      pisp_scale_table ((const guint16[]){V4L2PIX_PISP_MODE1_STEPS});
  const V knees =
      pisp_scale_table ((const guint16[]){V4L2PIX_PISP_MODE1_KNEES});
  const V limits =
      pisp_scale_table ((const guint16[]){1023, 1023, V4L2PIX_PISP_BRIGHT, 0});

  for (gsize i = 0; i < n; i += (gsize) 2 * VECTOR_BYTES) {
    V first = v_load (in + i), second = v_load (in + i + VECTOR_BYTES);
    V low = v_deinterleave_words (first, second, 0),
      high = v_deinterleave_words (first, second, 1);
    V entry =
        v_add (v_multiply_low (v_and (low, v_splat (3)), v_splat (0x0202)),
            v_splat (0x0100));
    V step = v_shuffle_bytes (steps, entry),
      knee = v_shuffle_bytes (knees, entry);
    /* Zero marks scale 3, which has no limit. */
    V limit = v_shuffle_bytes (limits, entry);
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

      sample[k] = v_add_saturated (
          v_add_saturated (linear, v_subtract_saturated (linear, knee)),
          v_splat (offset));
    }
    store_interleaved_longs (out + 2 * i, sample);
  }
}

static void
pisp_mode2 (guint8 *out, const guint8 *in, guint16 offset, gsize n)
{
  static const guint16 knees[] = {V4L2PIX_PISP_MODE2_KNEES};

  for (gsize i = 0; i < n; i += VECTOR_WORDS) {
    V sample = v_shift_right (v_load_bytes_as_words (in + i), 4);

    for (guint k = 0; k < G_N_ELEMENTS (knees); k++)
      sample =
          v_add (sample, v_subtract_saturated (sample, v_splat (knees[k])));
    v_store (out + 2 * i, v_add_saturated (sample, v_splat (offset)));
  }
}

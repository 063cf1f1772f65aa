/* Expands the Raspberry Pi 5's compressed samples to 16 bits.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "kernels/pisp.h"

#include <string.h>

#include "kernels/inline.h"

/* All is in 16-bit arithmetic and free of branches, for the vectoriser. */

#define BLOCK_WORDS (V4L2PIX_PISP_BLOCK / 4)

INLINE guint16
excess (guint16 value, guint16 threshold)
{
  return MAX (value, threshold) - threshold;
}

INLINE guint16
add_clipped (guint16 a, guint16 b)
{
  return ~excess (~a, b);
}

INLINE guint16
choose (gboolean condition, guint16 yes, guint16 no)
{
  guint16 mask = -condition;

  return (yes & mask) | (no & ~mask);
}

INLINE guint16
by_gain_offset (guint16 gain_offset, guint16 a, guint16 b, guint16 c, guint16 d)
{
  return choose (gain_offset & 1, choose (gain_offset == 1, b, d),
      choose (gain_offset == 0, a, c));
}

/* Scales 0 to 2: the middle two levels, and the outer two relative to them. */
INLINE void
related_levels (guint16 level[4], guint16 low, guint16 high)
{
  guint16 base = low >> 2 & 511, gap = (low >> 11 | high << 5) & 127;
  guint16 limit = choose ((low & 3) == 2, V4L2PIX_PISP_BRIGHT, 1023);

  level[1] = base + choose (base >= limit, 0, excess (64, gap));
  level[2] = choose (base >= limit, limit + gap, base + excess (gap, 64));
  level[0] = (high >> 2 & 127) + MIN (excess (level[1], 64), limit);
  level[3] = (high >> 9) + MIN (excess (level[2], 64), limit);
}

/* Scale 3: two levels of up to 175 share 15 bits. */
INLINE void
paired_levels (guint16 level[2], guint16 pair)
{
  guint16 upper = pair >> 4, sixteens = upper / 176;

  level[0] = sixteens * 16 + (pair & 15);
  level[1] = upper - sixteens * 176;
}

INLINE void
expand_word (guint16 sample[4], guint16 low, guint16 high, guint16 offset)
{
  guint16 gain_offset = low & 3, related[4], paired[4];
  guint16 step = by_gain_offset (gain_offset, V4L2PIX_PISP_MODE1_STEPS);
  guint16 knee = by_gain_offset (gain_offset, V4L2PIX_PISP_MODE1_KNEES);

  related_levels (related, low, high);
  paired_levels (paired, (low >> 2 | high << 14) & 0x7fff);
  paired_levels (paired + 2, high >> 1);
  for (guint k = 0; k < 4; k++) {
    guint16 linear = choose (gain_offset == 3, paired[k], related[k]) * step;

    sample[k] =
        add_clipped (add_clipped (linear, excess (linear, knee)), offset);
  }
}

void
v4l2pix_pisp_mode1 (guint8 *out, const guint8 *in, guint16 offset, gsize n)
{
  for (gsize done = 0; done < n; done += V4L2PIX_PISP_BLOCK) {
    guint16 halves[BLOCK_WORDS][2], samples[4][BLOCK_WORDS];
    guint32 pairs[4][BLOCK_WORDS / 2], ordered[BLOCK_WORDS / 2][4];

    memcpy (halves, in + done, sizeof halves);
    for (gsize i = 0; i < BLOCK_WORDS; i++) {
      guint16 sample[4];

      expand_word (sample, GUINT16_FROM_LE (halves[i][0]),
          GUINT16_FROM_LE (halves[i][1]), offset);
      for (guint k = 0; k < 4; k++)
        samples[k][i] = GUINT16_TO_LE (sample[k]);
    }
    /* Each two words hold the even and the odd pixels of eight. */
    memcpy (pairs, samples, sizeof pairs);
    for (gsize i = 0; i < BLOCK_WORDS / 2; i++) {
      for (guint k = 0; k < 4; k++)
        ordered[i][k] = pairs[k][i];
    }
    memcpy (out + 2 * done, ordered, sizeof ordered);
  }
}

void
v4l2pix_pisp_mode2 (guint8 *out, const guint8 *in, guint16 offset, gsize n)
{
  static const guint16 knees[] = {V4L2PIX_PISP_MODE2_KNEES};

  for (gsize i = 0; i < n; i++) {
    guint16 sample = in[i] * 16;

    for (guint k = 0; k < G_N_ELEMENTS (knees); k++)
      sample += excess (sample, knees[k]);
    sample = GUINT16_TO_LE (add_clipped (sample, offset));
    memcpy (out + 2 * i, &sample, sizeof sample);
  }
}

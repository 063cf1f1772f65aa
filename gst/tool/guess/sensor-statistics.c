/* Finds the mosaic of a sensor's samples, and their place in a word.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "tool/guess/sensor-statistics.h"

#include <gst/gst.h>
#include <stdlib.h>

#include <math.h>

#include "tool/guess/sample-reader.h"

#define POINT_SAMPLES 4096
#define BLOCK 8
#define MAX_BLOCKS 96
/* A mosaic's checkerboard is this many times as strong as other fine detail,
 * and at least this share of the mean sample. */
#define MOSAIC_CONTRAST 1.5
#define MOSAIC_SHARE 0.0005
#define ALIKE_HALVES 0.4
#define TINT_SHARE 0.04
#define MIN_WORD_DEPTH 10

static gint
available_rows (const V4l2PixFileHead *head, const V4l2PixLayout *layout)
{
  return (gint) MIN ((gsize) layout->height, head->size / layout->stride[0]);
}

/* Under warm light, green may lie midway between red and blue, and then makes no
 * checkerboard. But no sensor's rows and columns are both that uneven. */
static gboolean
alternates_both_ways (const V4l2PixFileHead *head, const V4l2PixLayout *layout)
{
  gsize across = layout->width / 2, down = available_rows (head, layout) / 2;
  gdouble site[4] = {0}, least;
  V4l2PixPlaneReader plane;

  v4l2pix_plane_reader_init (&plane, layout, 0);
  for (guint i = 0; i < MIN (across * down, MAX_BLOCKS); i++) {
    gsize cell = v4l2pix_sample_position (i, across * down);

    for (guint s = 0; s < 4; s++)
      site[s] += v4l2pix_read_pixel (&plane,
          head->data + (cell / across * 2 + s / 2) * layout->stride[0],
          cell % across * 2 + s % 2);
  }
  least = TINT_SHARE * (site[0] + site[1] + site[2] + site[3]);
  return fabs (site[0] + site[1] - site[2] - site[3]) > least &&
      fabs (site[0] - site[1] + site[2] - site[3]) > least;
}

gboolean
v4l2pix_has_mosaic (const V4l2PixFileHead *head, const V4l2PixLayout *layout)
{
  /* Waves of two and of four pixels under one window. Each sums to 0, so a
   * product of two is blind to whatever a whole row or column has in common. */
  static const gint fast[BLOCK] = {1, -3, 5, -7, 7, -5, 3, -1};
  static const gint slow[BLOCK] = {1, -3, -5, 7, 7, -5, -3, 1};
  gsize across = layout->width / BLOCK,
        down = available_rows (head, layout) / BLOCK;
  gdouble checkerboard = 0, detail = 0, level = 0;
  V4l2PixPlaneReader plane;

  v4l2pix_plane_reader_init (&plane, layout, 0);
  for (guint i = 0; i < MIN (across * down, MAX_BLOCKS); i++) {
    gsize block = v4l2pix_sample_position (i, across * down);
    const guint8 *row = head->data + block / across * BLOCK * layout->stride[0];
    gint fast_sum = 0, slow_sum = 0;

    for (guint y = 0; y < BLOCK; y++, row += layout->stride[0]) {
      for (guint x = 0; x < BLOCK; x++) {
        gint sample = fast[y] *
            v4l2pix_read_pixel (&plane, row, block % across * BLOCK + x);

        fast_sum += fast[x] * sample;
        slow_sum += slow[x] * sample;
        level += abs (fast[x] * sample);
      }
    }
    checkerboard += abs (fast_sum);
    detail += abs (slow_sum);
  }
  return (checkerboard > MOSAIC_CONTRAST * detail &&
             checkerboard > MOSAIC_SHARE * level) ||
      alternates_both_ways (head, layout);
}

gboolean
v4l2pix_halves_are_alike (
    const V4l2PixFileHead *head, const V4l2PixLayout *layout)
{
  gsize rows = available_rows (head, layout), across = layout->width / 8;
  gint64 apart = 0, detail = 0;
  V4l2PixPlaneReader plane;

  if (layout->stride[0] % 2 != 0 || rows == 0 || across == 0)
    return FALSE;
  v4l2pix_plane_reader_init (&plane, layout, 0);
  /* Steps along a row do not depend on that row's own offset. */
  for (guint i = 0; i < MAX_BLOCKS; i++) {
    gsize at = v4l2pix_sample_position (i, rows * across), x = at % across * 2;
    const guint8 *row = head->data + at / across * layout->stride[0];
    gint step[2];

    for (guint half = 0; half < 2; half++, row += layout->stride[0] / 2)
      step[half] = v4l2pix_read_pixel (&plane, row, x + across / 2 * 2) -
          v4l2pix_read_pixel (&plane, row, x);
    apart += abs (step[0] - step[1]);
    detail += abs (step[0]) + abs (step[1]);
  }
  return (gdouble) apart < ALIKE_HALVES * (gdouble) detail;
}

gboolean
v4l2pix_mosaic_starts_green (
    const V4l2PixFileHead *head, const V4l2PixLayout *layout)
{
  gsize across = layout->width / 2, down = available_rows (head, layout) / 2;
  gint64 main_diagonal = 0, anti_diagonal = 0;
  V4l2PixPlaneReader plane;

  v4l2pix_plane_reader_init (&plane, layout, 0);
  for (guint i = 0; i < MIN (across * down, POINT_SAMPLES); i++) {
    gsize cell = v4l2pix_sample_position (i, across * down),
          x = cell % across * 2;
    const guint8 *top = head->data + cell / across * 2 * layout->stride[0];
    const guint8 *bottom = top + layout->stride[0];

    main_diagonal += abs (v4l2pix_read_pixel (&plane, top, x) -
        v4l2pix_read_pixel (&plane, bottom, x + 1));
    anti_diagonal += abs (v4l2pix_read_pixel (&plane, top, x + 1) -
        v4l2pix_read_pixel (&plane, bottom, x));
  }
  return main_diagonal < anti_diagonal;
}

/* What is true of fewer words than this may come from padding or from a line
 * of sensor metadata, so it does not count. */
static gboolean
is_rare (guint words, guint count)
{
  return words <= count / 256;
}

static guint16
used_bits (const guint16 *words, guint count)
{
  guint16 used = 0;

  for (guint bit = 0; bit < 16; bit++) {
    guint set = 0;

    for (guint i = 0; i < count; i++)
      set += words[i] >> bit & 1;
    used |= !is_rare (set, count) << bit;
  }
  return used;
}

/* Jetsons fill the @shift bits below a sample with its top bits. */
static gboolean
repeats_top_bits (const guint16 *words, guint count, guint depth, guint shift)
{
  guint others = 0;

  for (guint i = 0; i < count; i++)
    others += (words[i] & ((1u << shift) - 1)) != (guint) words[i] >> depth;
  return is_rare (others, count);
}

guint
v4l2pix_find_word_depth (
    const V4l2PixFileHead *head, const V4l2PixLayout *layout, gint *shift)
{
  gsize width = layout->width, total = width * available_rows (head, layout);
  guint count = MIN (total, POINT_SAMPLES), used, top, bottom;
  guint16 words[POINT_SAMPLES];

  for (guint i = 0; i < count; i++) {
    gsize word = v4l2pix_sample_position (i, total);

    /* A header or a stride may be odd, so the word may not be aligned. */
    const guint8 *at =
        head->data + word / width * layout->stride[0] + word % width * 2;

    words[i] = at[0] | at[1] << 8;
  }
  used = used_bits (words, count);
  top = MAX (GST_ROUND_UP_2 (g_bit_storage (used)), MIN_WORD_DEPTH);
  bottom = GST_ROUND_DOWN_2 (MAX (g_bit_nth_lsf (used, -1), 0));

  for (guint depth = MIN_WORD_DEPTH; bottom == 0 && depth < top; depth += 2) {
    for (guint below = top - depth; below + depth <= 16; below += 2) {
      if (repeats_top_bits (words, count, depth, below)) {
        *shift = (gint) below;
        return depth;
      }
    }
  }
  /* A dark picture leaves its top bits unused. Two spare bits at the bottom
   * are more likely those of a coarser sensor than a shift. */
  if (bottom == 0 || bottom + MIN_WORD_DEPTH > 16 ||
      (bottom == 2 && top == MIN_WORD_DEPTH))
    return top;
  *shift = (gint) bottom;
  return MAX (top - bottom, MIN_WORD_DEPTH);
}

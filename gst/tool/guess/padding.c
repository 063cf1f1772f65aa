/* Finds the columns and rows of a frame that are not picture.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

/* Padding may be a pattern, an older picture or anything else, and then a
 * perfectly straight seam runs where it starts. Decoders repeat the last pixel
 * instead. The same search serves columns and rows. */

#include "tool/guess/padding.h"

#include <gst/gst.h>
#include <stdlib.h>

#include "tool/guess/sample-reader.h"

#define MAX_LINES 128
/* A step is the difference from the sample two before, so that both have one
 * colour in a mosaic. A seam is compared with this many steps before it. */
#define STEPS_BEFORE 4
#define MARGIN (STEPS_BEFORE + 2)
/* Shares of the lines. */
#define SEAM_SHARE 0.7
#define USUAL_SEAM_SHARE 0.5
#define FLAT_SHARE 0.98
#define DETAILED_SHARE 0.9
/* Sensors have a few dead columns and rows inside their usual size. */
#define MAX_DEAD_EDGE 8
#define WIDEST_ALIGNMENT 256
#define MACROBLOCK 16

/* For each position along a side, shares of the lines that cross it. */
typedef struct
{
  /* Where a seam starts, and where the step is 0. */
  gfloat seam, flat;
} Position;

gboolean
v4l2pix_is_usual_side (gint side)
{
  static const gint sides[] = {60, 80, 120, 144, 160, 176, 180, 192, 240, 256,
      270, 288, 320, 352, 360, 384, 400, 480, 512, 540, 576, 600, 640, 720, 768,
      800, 848, 864, 960, 972, 1024, 1080, 1088, 1200, 1232, 1280, 1296, 1440,
      1456, 1520, 1536, 1600, 1640, 1920, 1944, 2028, 2048, 2160, 2304, 2464,
      2560, 2592, 3040, 3280, 3840, 4056, 4096, 4608};

  for (guint i = 0; i < G_N_ELEMENTS (sides); i++) {
    if (sides[i] == side)
      return TRUE;
  }
  return FALSE;
}

static void
count_line (Position *positions, const gint *samples, gint length, gfloat share)
{
  for (gint at = 2; at < length; at++) {
    gint step = abs (samples[at] - samples[at - 2]), before = 0;

    positions[at].flat += step == 0 ? share : 0;
    if (at < MARGIN || at + 1 == length)
      continue;
    for (gint i = at - STEPS_BEFORE; i < at; i++)
      before = MAX (before, abs (samples[i] - samples[i - 2]));
    if (MIN (step, abs (samples[at + 1] - samples[at - 1])) > before)
      positions[at].seam += share;
  }
}

/* Measures the columns of a picture, or with @down its rows. */
static Position *
measure_side (
    const V4l2PixFileHead *head, const V4l2PixLayout *layout, gboolean down)
{
  gint length = down ? layout->height : layout->width;
  gint breadth = down ? layout->width : layout->height;
  gint lines = MIN (breadth, MAX_LINES);
  Position *positions = g_new0 (Position, length);
  gint *samples = g_new (gint, length);
  V4l2PixPlaneReader plane;

  v4l2pix_plane_reader_init (&plane, layout, 0);
  for (gint i = 0; i < lines; i++) {
    gsize line = (gsize) i * breadth / lines;

    for (gsize at = 0; at < (gsize) length; at++)
      samples[at] = v4l2pix_read_pixel (&plane,
          head->data + (down ? at : line) * layout->stride[0],
          down ? line : at);
    count_line (positions, samples, length, 1.0f / (gfloat) lines);
  }
  g_free (samples);
  return positions;
}

/* Returns the first seam from @least on, or @length. Seams before that are
 * those of a test pattern or of black bars, and then none is trusted. */
static gint
find_seam (const Position *positions, gint length, gint least)
{
  for (gint at = MARGIN + MAX_DEAD_EDGE; at < length; at++) {
    if (at < least && positions[at].seam > SEAM_SHARE)
      break;
    if (at >= least && at % 2 == 0 &&
        positions[at].seam >
            (v4l2pix_is_usual_side (at) ? USUAL_SEAM_SHARE : SEAM_SHARE))
      return at;
  }
  return length;
}

/* Returns where the samples start to repeat, or @length. */
static gint
find_repeats (const Position *positions, gint length, gint least)
{
  gint at = length;

  while (at >= least && positions[at - 1].flat > FLAT_SHARE)
    at--;
  if (at < least || length - at < 2 ||
      positions[at - 3].flat > DETAILED_SHARE ||
      positions[MARGIN].flat > FLAT_SHARE)
    return length;
  return GST_ROUND_DOWN_2 (at);
}

/* Returns the picture's width or height, at most @most less than the frame's. */
static gint
trim_side (const V4l2PixFileHead *head, const V4l2PixLayout *layout,
    gboolean down, gint most)
{
  gint length = down ? layout->height : layout->width;
  gint least = MAX (length - most, 2 * MARGIN), end;
  Position *positions;

  if (least >= length)
    return length;
  positions = measure_side (head, layout, down);
  end = MIN (find_seam (positions, length, least),
      find_repeats (positions, length, least));
  g_free (positions);
  if (length - end <= MAX_DEAD_EDGE && v4l2pix_is_usual_side (length) &&
      !v4l2pix_is_usual_side (end))
    return length;
  return end;
}

/* A codec's last rows are lossy copies of the picture's, and show no edge. */
static gint
trim_macroblocks (const V4l2PixLayout *layout)
{
  gint wide = layout->width * 9 / 16;

  return layout->n_planes > 1 && layout->width * 9 % 32 == 0 &&
          GST_ROUND_UP_N (wide, MACROBLOCK) == layout->height
      ? wide
      : layout->height;
}

void
v4l2pix_trim_padding (V4l2PixGuess *guess, const V4l2PixFileHead *head,
    const V4l2PixLayout *plain)
{
  V4l2PixLayout layout = *plain;
  gint row_bytes = v4l2pix_layout_plain_row_bytes (&layout, 0);
  gint alignment = MAX (layout.stride[0] & -layout.stride[0], WIDEST_ALIGNMENT);
  gint64 padding =
      MIN (alignment - (layout.stride[0] - row_bytes), row_bytes / 2);

  if (layout.min_size > head->size)
    return;
  layout.width = trim_side (
      head, &layout, FALSE, (gint) (padding * layout.width / row_bytes));
  layout.height = trim_side (
      head, &layout, TRUE, MIN (layout.height / 4, V4L2PIX_MAX_PADDING_ROWS));
  if (!v4l2pix_guess_crop (guess, layout.width, trim_macroblocks (&layout)))
    v4l2pix_guess_crop (guess, guess->layout.width, layout.height);
}

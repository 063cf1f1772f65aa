/* Finds a header before the first row of a dump.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

/* A header shifts the picture sideways, so that its left edge makes a seam in
 * some column. That gives the header's size but for whole rows, and those are
 * unlike the rows below them. */

#include "tool/guess/header.h"

#include <gst/gst.h>
#include <math.h>

#include "tool/guess/padding.h"

#define MAX_HEADER_SIZE 65536
/* The most bytes after which the samples of a common format repeat. */
#define MAX_PERIOD 12
#define MIN_ROWS 24
#define MAX_ODD_ROWS 4
#define SEAM_ROWS 96
#define CLEAR_SEAM 1.6
/* Where the size of the file suggests no header, a seam must be this clear. */
#define STRONG_SEAM 2.5
#define ROUND_SIZE 512
#define USUAL_ALIGNMENT 4

typedef struct
{
  const V4l2PixFileHead *head;
  gsize stride, rows;
  /* The picture's height, or 0. */
  gsize height;
  gsize period;
} Grid;

/* A mean difference for each byte of the period. They are kept apart because
 * noisy low bytes would hide what happens in the high ones. */
typedef struct
{
  gdouble of[MAX_PERIOD];
} Differences;

static gsize
find_period (const V4l2PixFileHead *head)
{
  gdouble least = G_MAXDOUBLE;
  gsize best = 1;

  for (gsize lag = 1; lag <= MAX_PERIOD; lag++) {
    gdouble difference = v4l2pix_byte_difference (head, lag, MAX_PERIOD);

    if (difference < least) {
      least = difference;
      best = lag;
    }
  }
  return best;
}

/* Compares @count periods, @pitch bytes apart from @start on, with the bytes
 * that are @lag further. */
static Differences
compare (const Grid *grid, gsize start, gsize pitch, gsize count, gsize lag)
{
  Differences differences = {{0}};

  for (gsize n = 0; n < count; n++) {
    const guint8 *bytes = grid->head->data + start + n * pitch;

    for (gsize i = 0; i < grid->period; i++)
      differences.of[i] += ABS (bytes[i] - bytes[i + lag]) / (gdouble) count;
  }
  return differences;
}

/* How many times as large @edge is as @inside, in the geometric mean. */
static gdouble
contrast (const Grid *grid, Differences edge, Differences inside)
{
  gdouble sum = 0;

  for (gsize i = 0; i < grid->period; i++)
    sum += log ((edge.of[i] + 0.2) / (inside.of[i] + 0.2));
  return exp (sum / (gdouble) grid->period);
}

/* Looks at the second to fourth eighth of the rows, which are past any header
 * and before any chroma plane. Constant padding starts with a seam too, but has
 * no detail after it. */
static gdouble
seam_at (const Grid *grid, gsize column)
{
  gsize start = grid->rows / 8 * grid->stride + column;
  gsize count = MIN (grid->rows * 3 / 8, SEAM_ROWS);
  gsize pitch = grid->rows * 3 / 8 / count * grid->stride;
  Differences down = compare (grid, start, pitch, count, pitch);

  if (contrast (grid, down, (Differences){{0}}) == 1)
    return 1;
  return contrast (grid,
      compare (grid, start - grid->period, pitch, count, grid->period),
      compare (grid, start, pitch, count, grid->period));
}

/* For a file with a trailer as well. Returns 0 if no column stands out. */
static gsize
find_seam (const Grid *grid)
{
  gdouble strongest = STRONG_SEAM;
  gsize best = 0;

  for (gsize column = 0; column < grid->stride; column += USUAL_ALIGNMENT) {
    gdouble seam = seam_at (grid, column);

    if (seam > strongest) {
      strongest = seam;
      best = column;
    }
  }
  return best;
}

/* Compares the row at @start with the second below it. */
static Differences
compare_row (const Grid *grid, gsize start)
{
  return compare (
      grid, start, grid->period, grid->stride / grid->period, 2 * grid->stride);
}

/* Adds the whole rows that the header takes. A dump without a header may start
 * with a few odd rows too, so there the size must be round. */
static gsize
add_rows (const Grid *grid, gsize column)
{
  gsize last = MIN (grid->rows / 8 * grid->stride, MAX_HEADER_SIZE),
        size = column;

  for (gsize end = column + grid->stride; end <= last; end += grid->stride) {
    gboolean is_round = end % ROUND_SIZE == 0;
    gdouble edge = contrast (
        grid, compare_row (grid, end - grid->stride), compare_row (grid, end));
    gdouble next = contrast (grid, compare_row (grid, end - grid->stride),
        compare_row (grid, end + grid->stride));

    if ((column > 0 || (is_round && (end & (end - 1)) == 0)) &&
        fmin (edge, next) > (is_round && column > 0 ? CLEAR_SEAM : STRONG_SEAM))
      size = end;
  }
  return size;
}

/* Whether the rows after @size bytes make frames of the known height, or else a
 * frame of a usual one. Chroma may add half as many rows again. */
static gboolean
leaves_whole_frames (const Grid *grid, gsize size)
{
  guint64 bytes = grid->head->file_size - size, rows = bytes / grid->stride;

  if (bytes % grid->stride != 0)
    return FALSE;
  if (grid->height > 0)
    return rows % grid->height == 0 || 2 * rows % (3 * grid->height) == 0;
  return rows <= 2 * (guint64) V4L2PIX_MAX_SIDE &&
      (v4l2pix_is_usual_side ((gint) rows) ||
          (rows % 3 == 0 && v4l2pix_is_usual_side ((gint) rows / 3 * 2)));
}

/* A sensor's first rows may be unlike the rest too, and a header's last ones
 * like a dark picture. So @size moves a little if whole frames are then left. */
static gsize
fit_frames (const Grid *grid, gsize size)
{
  gsize most = MAX (grid->height > 0 ? size / grid->stride : 0, MAX_ODD_ROWS);

  for (gsize rows = 0; rows <= most; rows++) {
    gsize bytes = rows * grid->stride;

    if (bytes <= size && leaves_whole_frames (grid, size - bytes))
      return size - bytes;
    if (size > 0 && rows <= MAX_ODD_ROWS && (size + bytes) % ROUND_SIZE == 0 &&
        leaves_whole_frames (grid, size + bytes))
      return size + bytes;
  }
  return size;
}

/* Whether the first @bytes are much less like the picture below the @header
 * than the last ones are like the rows above them. */
static gboolean
starts_more_oddly (const Grid *grid, gsize header, gsize bytes)
{
  gsize lag = GST_ROUND_UP_2 (header / grid->stride + 1) * grid->stride;
  gsize count = bytes / grid->period, size = grid->head->size;

  return size == grid->head->file_size && lag + bytes <= size &&
      contrast (grid, compare (grid, 0, grid->period, count, lag),
          compare (grid, size - bytes - lag, grid->period, count, lag)) >
      STRONG_SEAM;
}

V4l2PixHeader
v4l2pix_find_header (const V4l2PixFileHead *head, gint stride, gint height)
{
  Grid grid = {head, stride, head->size / stride, height};
  gsize rest = head->file_size % stride, column = 0;

  if (grid.rows < MIN_ROWS || stride < 2 * MAX_PERIOD)
    return (V4l2PixHeader){0};
  grid.period = find_period (head);
  if (rest > 0) {
    gdouble at_start = seam_at (&grid, 0), at_rest = seam_at (&grid, rest);
    gsize size = fit_frames (&grid, add_rows (&grid, rest));
    gboolean is_whole = leaves_whole_frames (&grid, size);

    if (is_whole && starts_more_oddly (&grid, size, rest))
      return (V4l2PixHeader){size,
          at_rest > CLEAR_SEAM ? V4L2PIX_HEADER_SEAM
                               : V4L2PIX_HEADER_ODD_BYTES};
    if (at_start > CLEAR_SEAM && at_start >= at_rest)
      return (V4l2PixHeader){add_rows (&grid, 0), V4L2PIX_HEADER_SEAM, TRUE};
    if (at_rest > CLEAR_SEAM)
      column = rest;
    else if (is_whole || (column = find_seam (&grid)) == 0)
      return (V4l2PixHeader){size,
          is_whole ? V4L2PIX_HEADER_WHOLE_FRAMES : V4L2PIX_HEADER_WHOLE_ROWS};
  }
  return (V4l2PixHeader){
      fit_frames (&grid, add_rows (&grid, column)), V4L2PIX_HEADER_SEAM};
}

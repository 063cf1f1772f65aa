/* Statistics of a file's rows that do not depend on the pixel format.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "tool/guess/row-statistics.h"

#include <math.h>

#define PROBE_BYTES 64
#define MAX_PROBES 192
#define MIN_ROWS 8
#define MIN_LAG 16
#define MAX_LAG 65536
/* Longer than the repeating group of any common format. */
#define GROUP_WINDOW 16
#define BEST_LAGS 3
/* Capping differences keeps noisy low bytes from drowning the rest. */
#define DIFFERENCE_CAP 24
/* The mean and standard deviation of the distance between two random bytes. */
#define NOISE_MEAN 85
#define NOISE_DEVIATION 60
#define ALIKE 0.5
#define RATHER_ALIKE 0.85
#define COLUMN_SAMPLES 256
#define BOUNDARY_SAMPLES 512

static guint
probe_difference (const guint8 *a, const guint8 *b)
{
  guint16 sum = 0;

  for (guint i = 0; i < PROBE_BYTES; i++) {
    guint8 high = MAX (a[i], b[i]), low = MIN (a[i], b[i]);
    guint8 difference = high - low;

    sum += MIN (difference, (guint8) DIFFERENCE_CAP);
  }
  return sum;
}

/* The mean difference between bytes that lie @lag apart. Results can be
 * compared only if @longest is the same, since it decides which bytes are
 * read. */
static gfloat
difference_at (const V4l2PixFileHead *head, gsize lag, gsize longest)
{
  guint probes = CLAMP (head->size / (8 * (gsize) PROBE_BYTES), 4, MAX_PROBES);
  guint sum = 0;

  for (guint i = 0; i < probes; i++) {
    const guint8 *probe = head->data +
        v4l2pix_sample_position (i, head->size - longest - PROBE_BYTES);

    sum += probe_difference (probe, probe + lag);
  }
  return (gfloat) sum / (gfloat) (probes * PROBE_BYTES);
}

gdouble
v4l2pix_byte_difference (const V4l2PixFileHead *head, gsize lag, gsize longest)
{
  if (lag > longest || longest + PROBE_BYTES > head->size)
    return -1;
  return difference_at (head, lag, longest);
}

gboolean
v4l2pix_repeats_after (const V4l2PixFileHead *head, gsize lag)
{
  gdouble difference = v4l2pix_byte_difference (head, lag, lag);

  /* The other lag is no simple share, and keeps bytes of one kind together. */
  return difference >= 0 &&
      difference <= ALIKE * v4l2pix_byte_difference (head, lag / 28 * 12, lag);
}

gboolean
v4l2pix_rows_repeat (const V4l2PixFileHead *head, gsize stride, gsize rows)
{
  gsize lag = rows * stride;
  gdouble difference = v4l2pix_byte_difference (head, lag, lag);

  return difference >= 0 &&
      difference <
      RATHER_ALIKE * v4l2pix_byte_difference (head, rows / 6 * 2 * stride, lag);
}

gdouble
v4l2pix_row_difference (const V4l2PixFileHead *head, gsize stride)
{
  gsize longest = head->size / 2;
  gfloat one, two;

  if (stride > longest / 2 || longest < PROBE_BYTES)
    return -1;
  one = difference_at (head, stride, longest);
  two = difference_at (head, 2 * stride, longest);
  return MIN (one, two);
}

/* Short lags compare pixels of one row, so their difference grows with the lag.
 * It falls again only where the lag reaches the next row. This rules out every
 * lag whose difference is not below an earlier peak. */
static void
keep_lags_after_peak (gfloat *difference, guint longest)
{
  gfloat peak = 0;

  for (guint lag = 1; lag + GROUP_WINDOW <= longest; lag++) {
    gfloat least = G_MAXFLOAT;

    for (guint i = 0; i < GROUP_WINDOW; i++)
      least = MIN (least, difference[lag + i]);
    if (lag < MIN_LAG || difference[lag] >= 0.98f * peak)
      difference[lag] = G_MAXFLOAT;
    peak = MAX (peak, least);
  }
}

/* Returns the best lag that divides @multiple (any lag, if that is 0), and
 * rules it out for the next call. */
static guint
take_best_lag (gfloat *difference, guint longest, guint64 multiple)
{
  guint best = 0;

  difference[0] = G_MAXFLOAT;
  for (guint lag = 1; lag + GROUP_WINDOW <= longest; lag++) {
    if (difference[lag] < difference[best] && multiple % lag == 0)
      best = lag;
  }
  difference[best] = G_MAXFLOAT;
  return best;
}

static guint
add_stride (gint *strides, guint count, guint lag, guint rows)
{
  if (lag % rows != 0 || lag / rows < MIN_LAG)
    return count;
  for (guint i = 0; i < count; i++) {
    if (strides[i] == (gint) (lag / rows))
      return count;
  }
  strides[count] = (gint) (lag / rows);
  return count + 1;
}

guint
v4l2pix_likely_strides (
    const V4l2PixFileHead *head, gint strides[V4L2PIX_MAX_LIKELY_STRIDES])
{
  guint longest = MIN (head->size / MIN_ROWS, MAX_LAG) + GROUP_WINDOW;
  g_autofree gfloat *difference = NULL;
  guint count = 0;

  G_STATIC_ASSERT (4 * BEST_LAGS + 2 <= V4L2PIX_MAX_LIKELY_STRIDES);
  if (head->size < (gsize) MIN_ROWS * MIN_LAG)
    return 0;
  difference = g_new (gfloat, longest + 1);
  for (guint lag = 0; lag <= longest; lag++)
    difference[lag] = difference_at (head, lag, longest);
  keep_lags_after_peak (difference, longest);

  /* The best lag may span two rows of a mosaic, or more of a pattern. */
  for (guint i = 0; i < 2 * BEST_LAGS; i++) {
    guint lag = take_best_lag (
        difference, longest, i < BEST_LAGS ? 0 : 2 * head->file_size);

    for (guint rows = 1; rows <= (i == 0 ? 4 : 2); rows++)
      count = add_stride (strides, count, lag, rows);
  }
  return count;
}

static gboolean
column_is_constant (const guint8 *column, gint stride, gint rows, guint8 value)
{
  for (gint y = 0; y < rows; y++) {
    if (column[(gsize) y * stride] != value)
      return FALSE;
  }
  return TRUE;
}

static gboolean
column_is_noise (const guint8 *column, gint stride, gint rows)
{
  gint pairs = MIN (rows - 2, COLUMN_SAMPLES), sum = 0;

  for (gint i = 0; i < pairs; i++) {
    const guint8 *byte = column + (gsize) i * (rows - 2) / pairs * stride;

    sum += ABS (byte[0] - byte[2 * (gsize) stride]);
  }
  return sum > MAX (NOISE_MEAN * pairs - 4.5 * NOISE_DEVIATION * sqrt (pairs),
                   NOISE_MEAN * pairs / 2.0);
}

gint
v4l2pix_used_row_bytes (const V4l2PixFileHead *head, gint stride, gint rows)
{
  const guint8 *data = head->data;
  gint constant = stride, noise = stride, used;

  rows = (gint) MIN ((gsize) rows, head->size / stride);
  if (rows < 3)
    return stride;
  while (constant > 0 &&
      column_is_constant (data + constant - 1, stride, rows, data[stride - 1]))
    constant--;
  while (noise > 0 && column_is_noise (data + noise - 1, stride, rows))
    noise--;
  used = MIN (constant, noise);
  return used < MIN_LAG ? stride : used;
}

/* The mean difference between @row and the row two above it. */
static gdouble
difference_above (
    const V4l2PixFileHead *head, gint stride, gint row_bytes, gsize row)
{
  const guint8 *below = head->data + row * stride;
  const guint8 *above = below - 2 * (gsize) stride;
  guint sum = 0, count = MIN (row_bytes, BOUNDARY_SAMPLES);

  for (guint i = 0; i < count; i++) {
    gsize x = v4l2pix_sample_position (i, row_bytes);

    sum += ABS (below[x] - above[x]);
  }
  return (gdouble) sum / count + 0.5;
}

gdouble
v4l2pix_boundary_strength (
    const V4l2PixFileHead *head, gint stride, gint row_bytes, guint64 row)
{
  gdouble step[4];

  if (row < 3 || row + 3 > head->size / stride)
    return 0;
  for (guint i = 0; i < G_N_ELEMENTS (step); i++)
    step[i] = difference_above (head, stride, row_bytes, row - 1 + i);
  return MIN (step[1], step[2]) / MAX (step[0], step[3]);
}

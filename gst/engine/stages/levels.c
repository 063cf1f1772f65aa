/* Black and white levels and colour gains, set or measured.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "engine/stages/levels.h"

#include <math.h>

#define MAX_SITES 4
/* The sample is a grid of this many cells a side, all sites of each. */
#define SAMPLE_SIDE 32
#define MAX_CELLS (SAMPLE_SIDE * SAMPLE_SIDE * 2)
/* The share of samples that automatic levels clip at each end. */
#define CLIPPED_SHARE 0.01
/* A cell above this share of the white level says nothing about colour. */
#define NEARLY_CLIPPED 0.97
/* Stretching fewer codes than this would only show noise. */
#define LEAST_CODES 16
/* How far each frame moves the settings towards its own. */
#define SMOOTHING 0.2

typedef struct
{
  V4l2PixLink link;
  guint colour, lane, lanes;
  guint16 samples[MAX_CELLS];
} Site;

struct _V4l2PixSensor
{
  V4l2PixExposure manual;
  gboolean auto_levels, auto_white_balance;
  gdouble code;
  V4l2PixLevels levels[3];
  Site sites[MAX_SITES];
  guint n_sites, n_cells;
};

gboolean
v4l2pix_sensor_is_needed (const V4l2PixSettings *settings, gboolean is_mosaic)
{
  return settings->black_level > 0 || settings->white_level >= 0 ||
      settings->auto_levels ||
      (is_mosaic &&
          (settings->auto_white_balance || settings->red_gain != 1 ||
              settings->blue_gain != 1));
}

static void
set_levels (V4l2PixSensor *sensor, const V4l2PixExposure *exposure)
{
  guint16 black = (guint16) CLAMP (round (exposure->black), 0, G_MAXUINT16);

  for (guint colour = 0; colour < 3; colour++) {
    /* Rounded up, so that the white level reaches the largest word. */
    gdouble factor = ceil (65536 * exposure->gain[colour] * G_MAXUINT16 /
        MAX (exposure->white - black, 1));
    guint32 fixed = (guint32) CLAMP (factor, 0, G_MAXUINT32);

    sensor->levels[colour] =
        (V4l2PixLevels){black, fixed >> 16, fixed & 0xffff};
  }
}

V4l2PixSensor *
v4l2pix_sensor_new (const V4l2PixSettings *settings, const V4l2PixRange *range,
    gboolean is_mosaic, GError **error)
{
  gdouble code = ldexp (1, V4L2PIX_WORD_BITS - (gint) range->depth);
  V4l2PixExposure manual = {
      settings->black_level > 0 ? settings->black_level * code : range->zero,
      settings->white_level >= 0 ? settings->white_level * code
                                 : range->zero + range->span,
      {is_mosaic ? settings->red_gain : 1, 1,
          is_mosaic ? settings->blue_gain : 1}};
  V4l2PixSensor *sensor;

  if (manual.black >= manual.white) {
    v4l2pix_fail (error, V4L2PIX_ERROR_INVALID,
        "black-level (%.0f) must be below white-level (%.0f); both count in "
        "the input's %u-bit codes",
        manual.black / code, manual.white / code, range->depth);
    return NULL;
  }
  sensor = g_new0 (V4l2PixSensor, 1);
  sensor->manual = manual;
  sensor->auto_levels = settings->auto_levels;
  sensor->auto_white_balance = settings->auto_white_balance && is_mosaic;
  sensor->code = MAX (code, 1);
  set_levels (sensor, &manual);
  return sensor;
}

void
v4l2pix_sensor_free (V4l2PixSensor *sensor)
{
  g_free (sensor);
}

static void
run_levels (const V4l2PixStage *stage, const V4l2PixRows *rows)
{
  stage->kernels->levels ((guint16 *) rows->out[0],
      (const guint16 *) rows->in[0], stage->data, stage->width);
}

V4l2PixChannel
v4l2pix_sensor_correct (V4l2PixSensor *sensor, V4l2PixGraph *graph,
    const V4l2PixChannel *words, guint colour, guint lane, guint lanes)
{
  V4l2PixChannel result = v4l2pix_channel_from_stage (words,
      v4l2pix_graph_add (graph, V4L2PIX_STAGE_COMPUTE, "levels", words->x.count,
          words->y.count, &words->link, 1));
  Site *site = &sensor->sites[sensor->n_sites++];

  result.link.stage->run = run_levels;
  result.link.stage->data = &sensor->levels[colour];
  result.range = v4l2pix_range_full (V4L2PIX_WORD_BITS);

  /* It is measured even if the output has no use for it. */
  words->link.stage->used = TRUE;
  site->link = words->link;
  site->colour = colour;
  site->lane = lane;
  site->lanes = lanes;
  return result;
}

/* The middle of the @index-th of @parts parts. */
static gint
spread (gint index, gint parts, gint size)
{
  return (2 * index + 1) * size / (2 * parts);
}

static void
take_sample (V4l2PixSensor *sensor, V4l2PixRunner *runner)
{
  const V4l2PixStage *first = sensor->sites[0].link.stage;
  gint cell_rows = MAX (first->rows / (gint) sensor->sites[0].lanes, 1);
  gint down = MIN (cell_rows, SAMPLE_SIDE),
       across = MIN (first->width, MAX_CELLS / down);

  sensor->n_cells = down * across;
  for (gint row = 0; row < down; row++) {
    for (Site *site = sensor->sites; site < sensor->sites + sensor->n_sites;
         site++) {
      gint y = spread (row, down, cell_rows) * (gint) site->lanes +
          (gint) site->lane;
      const guint16 *words =
          (const guint16 *) v4l2pix_runner_pull (runner, &site->link, y);

      for (gint i = 0; i < across; i++)
        site->samples[row * across + i] =
            words[spread (i, across, site->link.stage->width)];
    }
  }
}

/* The word that @share of the samples do not exceed, once they are lowered by
 * the black level and multiplied by their gains. Found a byte at a time. */
static guint
percentile (
    const V4l2PixSensor *sensor, const V4l2PixExposure *exposure, gdouble share)
{
  guint rank = (guint) (share * (sensor->n_cells * sensor->n_sites - 1) + 0.5),
        found = 0;

  for (gint shift = 16; shift >= 0; shift -= 8) {
    guint counts[256] = {0}, digit = 0;

    for (const Site *site = sensor->sites;
         site < sensor->sites + sensor->n_sites; site++) {
      for (guint i = 0; i < sensor->n_cells; i++) {
        gdouble value =
            (site->samples[i] - exposure->black) * exposure->gain[site->colour];
        guint top = (guint) CLAMP (value, 0, 0xffffff) >> shift;

        counts[top & 0xff] += top >> 8 == found;
      }
    }
    while (rank >= counts[digit])
      rank -= counts[digit++];
    found = found << 8 | digit;
  }
  return found;
}

/* Grey world: the gains that make the means of the three colours equal. */
static void
balance (const V4l2PixSensor *sensor, V4l2PixExposure *exposure)
{
  gdouble clipped = sensor->manual.black +
      NEARLY_CLIPPED * (sensor->manual.white - sensor->manual.black);
  gdouble sums[3] = {0};

  for (guint i = 0; i < sensor->n_cells; i++) {
    guint16 brightest = 0;

    for (guint s = 0; s < sensor->n_sites; s++)
      brightest = MAX (brightest, sensor->sites[s].samples[i]);
    for (guint s = 0; brightest < clipped && s < sensor->n_sites; s++)
      sums[sensor->sites[s].colour] +=
          MAX (sensor->sites[s].samples[i] - exposure->black, 0);
  }
  for (guint colour = 0; colour < 3; colour += 2) {
    if (sums[colour] > 0 && sums[1] > 0)
      exposure->gain[colour] *= CLAMP (
          sums[1] / 2 / sums[colour], 1 / V4L2PIX_MAX_GAIN, V4L2PIX_MAX_GAIN);
  }
}

static V4l2PixExposure
measure (const V4l2PixSensor *sensor)
{
  static const V4l2PixExposure untouched = {.gain = {1, 1, 1}};
  V4l2PixExposure exposure = sensor->manual;
  gdouble span, missing;

  if (sensor->auto_levels)
    exposure.black = percentile (sensor, &untouched, CLIPPED_SHARE);
  if (sensor->auto_white_balance)
    balance (sensor, &exposure);
  if (!sensor->auto_levels)
    return exposure;

  span = percentile (sensor, &exposure, 1 - CLIPPED_SHARE);
  missing = MAX (LEAST_CODES * sensor->code - span, 0);
  exposure.black = CLAMP (exposure.black - missing / 2, 0, G_MAXUINT16);
  exposure.white = exposure.black + MIN (span + missing, G_MAXUINT16);
  return exposure;
}

void
v4l2pix_sensor_adapt (
    V4l2PixSensor *sensor, V4l2PixRunner *runner, V4l2PixSensorHistory *history)
{
  V4l2PixExposure measured, *smooth = &history->exposure;
  gdouble step = history->started ? SMOOTHING : 1;

  history->started = sensor->auto_levels || sensor->auto_white_balance;
  if (!history->started)
    return;
  take_sample (sensor, runner);
  measured = measure (sensor);

  /* What is set by hand takes effect at once. */
  smooth->black +=
      (measured.black - smooth->black) * (sensor->auto_levels ? step : 1);
  smooth->white +=
      (measured.white - smooth->white) * (sensor->auto_levels ? step : 1);
  for (guint colour = 0; colour < 3; colour++)
    smooth->gain[colour] += (measured.gain[colour] - smooth->gain[colour]) *
        (sensor->auto_white_balance ? step : 1);
  set_levels (sensor, smooth);
}

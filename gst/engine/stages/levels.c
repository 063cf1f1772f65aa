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
/* Automatic settings measure a grid of this many cells a side. A cell is one
 * pixel of grey, or 2x2 of Bayer. */
#define SAMPLE_SIDE 32
#define MAX_CELLS (SAMPLE_SIDE * SAMPLE_SIDE * 2)
/* The share of samples that automatic levels clip at each end. */
#define CLIPPED_SHARE 0.01
/* A cell above this share of the white level says nothing about colour. */
#define NEARLY_CLIPPED 0.97
/* Stretching fewer codes than this would only show noise. */
#define LEAST_CODES 16
/* The share of the way by which each frame moves the settings towards what
 * it measured. */
#define SMOOTHING 0.2

typedef struct
{
  V4l2PixLink link;
  guint color, lane, n_lanes;
  guint16 samples[MAX_CELLS];
} Site;

struct _V4l2PixLevelControl
{
  V4l2PixLevelValues manual, current;
  gboolean auto_levels, auto_white_balance;
  gdouble code;
  V4l2PixLevels levels[3];
  Site sites[MAX_SITES];
  guint n_sites, n_cells;
};

gboolean
v4l2pix_level_control_is_needed (
    const V4l2PixSettings *settings, gboolean is_bayer)
{
  return settings->black_level > 0 || settings->white_level >= 0 ||
      settings->auto_levels ||
      (is_bayer &&
          (settings->auto_white_balance || settings->red_gain != 1 ||
              settings->blue_gain != 1));
}

static void
set_levels (
    V4l2PixLevelControl *level_control, const V4l2PixLevelValues *level_values)
{
  guint16 black = (guint16) CLAMP (round (level_values->black), 0, G_MAXUINT16);

  level_control->current = *level_values;
  for (guint color = 0; color < 3; color++) {
    /* Rounded up, so that the white level reaches the largest word. */
    gdouble factor = ceil (65536 * level_values->gain[color] * G_MAXUINT16 /
        MAX (level_values->white - black, 1));
    guint32 fixed = (guint32) CLAMP (factor, 0, G_MAXUINT32);

    level_control->levels[color] =
        (V4l2PixLevels){black, fixed >> 16, fixed & 0xffff};
  }
}

V4l2PixLevelControl *
v4l2pix_level_control_new (const V4l2PixSettings *settings,
    const V4l2PixRange *range, gboolean is_bayer, GError **error)
{
  gdouble code = ldexp (1, V4L2PIX_WORD_BITS - (gint) range->depth);
  V4l2PixLevelValues manual = {
      settings->black_level > 0 ? settings->black_level * code : range->zero,
      settings->white_level >= 0 ? settings->white_level * code
                                 : range->zero + range->span,
      {is_bayer ? settings->red_gain : 1, 1,
          is_bayer ? settings->blue_gain : 1}};
  V4l2PixLevelControl *level_control;

  if (manual.black >= manual.white) {
    v4l2pix_fail (error, V4L2PIX_ERROR_INVALID,
        "black-level (%.0f) must be below white-level (%.0f); both count in "
        "the input's %u-bit codes",
        manual.black / code, manual.white / code, range->depth);
    return NULL;
  }
  level_control = g_new0 (V4l2PixLevelControl, 1);
  level_control->manual = manual;
  level_control->auto_levels = settings->auto_levels;
  level_control->auto_white_balance = settings->auto_white_balance && is_bayer;
  level_control->code = MAX (code, 1);
  set_levels (level_control, &manual);
  return level_control;
}

void
v4l2pix_level_control_free (V4l2PixLevelControl *level_control)
{
  g_free (level_control);
}

static void
run_levels (const V4l2PixStage *stage, const V4l2PixRows *rows)
{
  stage->kernels->levels ((guint16 *) rows->out[0],
      (const guint16 *) rows->in[0], stage->data, stage->width);
}

V4l2PixChannel
v4l2pix_level_control_correct (V4l2PixLevelControl *level_control,
    V4l2PixGraph *graph, const V4l2PixChannel *words, guint color, guint lane,
    guint n_lanes)
{
  V4l2PixChannel result = v4l2pix_channel_from_stage (words,
      v4l2pix_graph_add (graph, V4L2PIX_STAGE_COMPUTE, "levels", words->x.count,
          words->y.count, &words->link, 1));
  Site *site = &level_control->sites[level_control->n_sites++];

  result.link.stage->run = run_levels;
  V4L2PIX_STAGE_USE_KERNEL (result.link.stage, levels);
  result.link.stage->data = &level_control->levels[color];
  result.range = v4l2pix_range_full (V4L2PIX_WORD_BITS);

  /* It is measured even if the output has no use for it. */
  words->link.stage->used = TRUE;
  site->link = words->link;
  site->color = color;
  site->lane = lane;
  site->n_lanes = n_lanes;
  return result;
}

/* The middle of the @index-th of @parts parts. */
static gint
spread (gint index, gint parts, gint size)
{
  return (2 * index + 1) * size / (2 * parts);
}

static void
take_sample (V4l2PixLevelControl *level_control, V4l2PixRunner *runner)
{
  const V4l2PixStage *first = level_control->sites[0].link.stage;
  gint cell_rows =
      MAX (first->rows / (gint) level_control->sites[0].n_lanes, 1);
  gint down = MIN (cell_rows, SAMPLE_SIDE),
       across = MIN (first->width, MAX_CELLS / down);

  level_control->n_cells = down * across;
  for (gint row = 0; row < down; row++) {
    for (Site *site = level_control->sites;
         site < level_control->sites + level_control->n_sites; site++) {
      gint y = spread (row, down, cell_rows) * (gint) site->n_lanes +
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
percentile (const V4l2PixLevelControl *level_control,
    const V4l2PixLevelValues *level_values, gdouble share)
{
  guint rank = (guint) (share *
                (level_control->n_cells * level_control->n_sites - 1) +
            0.5),
        found = 0;

  for (gint shift = 16; shift >= 0; shift -= 8) {
    guint counts[256] = {0}, digit = 0;

    for (const Site *site = level_control->sites;
         site < level_control->sites + level_control->n_sites; site++) {
      for (guint i = 0; i < level_control->n_cells; i++) {
        gdouble value = (site->samples[i] - level_values->black) *
            level_values->gain[site->color];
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
balance (
    const V4l2PixLevelControl *level_control, V4l2PixLevelValues *level_values)
{
  gdouble clipped = level_control->manual.black +
      NEARLY_CLIPPED *
          (level_control->manual.white - level_control->manual.black);
  gdouble sums[3] = {0};

  for (guint i = 0; i < level_control->n_cells; i++) {
    guint16 brightest = 0;

    for (guint s = 0; s < level_control->n_sites; s++)
      brightest = MAX (brightest, level_control->sites[s].samples[i]);
    for (guint s = 0; brightest < clipped && s < level_control->n_sites; s++)
      sums[level_control->sites[s].color] +=
          MAX (level_control->sites[s].samples[i] - level_values->black, 0);
  }
  for (guint color = 0; color < 3; color += 2) {
    if (sums[color] > 0 && sums[1] > 0)
      level_values->gain[color] *= CLAMP (
          sums[1] / 2 / sums[color], 1 / V4L2PIX_MAX_GAIN, V4L2PIX_MAX_GAIN);
  }
}

static V4l2PixLevelValues
measure (const V4l2PixLevelControl *level_control)
{
  static const V4l2PixLevelValues untouched = {.gain = {1, 1, 1}};
  V4l2PixLevelValues level_values = level_control->manual;
  gdouble span, missing;

  if (level_control->auto_levels)
    level_values.black = percentile (level_control, &untouched, CLIPPED_SHARE);
  if (level_control->auto_white_balance)
    balance (level_control, &level_values);
  if (!level_control->auto_levels)
    return level_values;

  span = percentile (level_control, &level_values, 1 - CLIPPED_SHARE);
  missing = MAX (LEAST_CODES * level_control->code - span, 0);
  level_values.black = CLAMP (level_values.black - missing / 2, 0, G_MAXUINT16);
  level_values.white = level_values.black + MIN (span + missing, G_MAXUINT16);
  return level_values;
}

void
v4l2pix_level_control_adapt (V4l2PixLevelControl *level_control,
    V4l2PixRunner *runner, V4l2PixLevelHistory *history)
{
  V4l2PixLevelValues measured, *smooth = &history->level_values;
  gdouble step = history->started ? SMOOTHING : 1;

  history->started =
      level_control->auto_levels || level_control->auto_white_balance;
  if (!history->started)
    return;
  take_sample (level_control, runner);
  measured = measure (level_control);

  /* What is set by hand takes effect at once. */
  smooth->black += (measured.black - smooth->black) *
      (level_control->auto_levels ? step : 1);
  smooth->white += (measured.white - smooth->white) *
      (level_control->auto_levels ? step : 1);
  for (guint color = 0; color < 3; color++)
    smooth->gain[color] += (measured.gain[color] - smooth->gain[color]) *
        (level_control->auto_white_balance ? step : 1);
  set_levels (level_control, smooth);
}

V4l2PixMeasured
v4l2pix_level_control_get_measured (const V4l2PixLevelControl *level_control)
{
  const V4l2PixLevelValues *values = &level_control->current;

  return (V4l2PixMeasured){.has_levels = TRUE,
      .has_gains = level_control->n_sites == MAX_SITES,
      .black_level = (gint) lround (values->black / level_control->code),
      .white_level = (gint) lround (values->white / level_control->code),
      .red_gain = values->gain[0],
      .blue_gain = values->gain[2]};
}

/* Black and white levels, and white-balance gains.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "engine/stages/levels.h"

#include <math.h>

#define BAYER_SITES 4
#define GREEN 1
#define OTHER_GREEN 3
#define GREY_ROWS 64
#define BAYER_ROWS 32
#define BAYER_COLUMNS 48
/* The 2x2 squares in a cell of Bayer. */
#define SQUARES 4
/* Telemetry and dead lines reach this many pixels into a picture. */
#define EDGE_PIXELS 8

typedef struct
{
  V4l2PixLink link;
  guint color, lane, n_lanes;
} Site;

struct _V4l2PixLevelControl
{
  /* The size of a code, in words. */
  gdouble code;
  V4l2PixLevels levels[3];
  Site sites[BAYER_SITES];
  guint n_sites;
};

/* Evenly spaced positions from @first, in 65536ths. */
typedef struct
{
  gint count;
  gint64 first, step;
} Positions;

V4l2PixLevelControl *
v4l2pix_level_control_new (guint depth)
{
  V4l2PixLevelControl *level_control = g_new0 (V4l2PixLevelControl, 1);

  level_control->code = ldexp (1, V4L2PIX_WORD_BITS - (gint) depth);
  return level_control;
}

void
v4l2pix_level_control_free (V4l2PixLevelControl *level_control)
{
  g_free (level_control);
}

void
v4l2pix_level_control_set (
    V4l2PixLevelControl *level_control, const V4l2PixMeasured *values)
{
  const gdouble gains[] = {values->red_gain, 1, values->blue_gain};
  const guint16 black = (guint16) MIN (
      round (values->black_level * level_control->code), G_MAXUINT16);
  const gdouble span =
      MAX (values->white_level * level_control->code - black, 1);

  for (guint color = 0; color < 3; color++) {
    /* Rounded up, so that the white level reaches the largest word. */
    gdouble factor = ceil (65536 * gains[color] * G_MAXUINT16 / span);
    guint32 fixed = (guint32) CLAMP (factor, 0, G_MAXUINT32);

    level_control->levels[color] =
        (V4l2PixLevels){black, fixed >> 16, fixed & 0xffff};
  }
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

  result.link.stage->run = run_levels;
  V4L2PIX_STAGE_USE_KERNEL (result.link.stage, levels);
  result.link.stage->data = &level_control->levels[color];
  result.range = v4l2pix_range_full (V4L2PIX_WORD_BITS);

  /* It is measured even if the output has no use for it. */
  words->link.stage->used = TRUE;
  level_control->sites[level_control->n_sites++] =
      (Site){words->link, color, lane, n_lanes};
  return result;
}

/* At most @most positions among @size, leaving out @margin at each end. */
static Positions
spread (gint size, gint margin, gint most)
{
  const gint inner = size - 2 * margin, count = MIN (inner, most);

  return (Positions){
      count, (gint64) margin << 16, ((gint64) inner << 16) / count};
}

/* @phase is from 0 to 65535, and says where in its step the position lies. */
static inline gint
position (const Positions *positions, gint index, gint phase)
{
  return (gint) ((positions->first + index * positions->step +
                     (phase * positions->step >> 16)) >>
      16);
}

/* Steps of the golden ratio, so that no column is in many rows. */
static gint
phase_of_row (gint row)
{
  return (row * 40503 + 0x8000) & 0xffff;
}

static gboolean
is_at_edge (gint at, gint size)
{
  const gint margin = MAX (size / 16, MIN (EDGE_PIXELS, size / 6));

  return at < margin || at >= size - margin;
}

static void
survey_grey (const Site *site, V4l2PixRunner *runner, V4l2PixSurvey *survey)
{
  const V4l2PixStage *stage = site->link.stage;
  const Positions rows = spread (stage->rows, 0, GREY_ROWS),
                  columns = spread (
                      stage->width, 0, V4L2PIX_SURVEY_CELLS / rows.count);
  V4l2PixCell *cell = survey->cells;

  survey->columns = columns.count;
  survey->n_cells = rows.count * columns.count;
  for (gint row = 0; row < rows.count; row++) {
    const gint y = position (&rows, row, 0x8000);
    const guint16 *words =
        (const guint16 *) v4l2pix_runner_pull (runner, &site->link, y);

    for (gint i = 0; i < columns.count; i++, cell++) {
      const gint x = position (&columns, i, phase_of_row (row));

      cell->site[0] = cell->peak = words[x];
      cell->is_at_edge =
          is_at_edge (x, stage->width) || is_at_edge (y, stage->rows);
    }
  }
}

/* In squares. Bayer has samples enough to leave its edges out. */
static gint
bayer_margin (gint size)
{
  return MAX (size / 32, MIN (EDGE_PIXELS / 2, size / 8));
}

static void
survey_site (const guint16 *words, const gint *columns, gint count, gsize pitch,
    guint index, V4l2PixCell *cells)
{
  G_STATIC_ASSERT (SQUARES == 4);
  for (gint i = 0; i < count; i++) {
    const guint16 *first = words + columns[i];
    const gint a = first[0], b = first[pitch], c = first[2 * pitch],
               d = first[3 * pitch];
    const gint peak = MAX (MAX (a, b), MAX (c, d));

    cells[i].site[index] = (a + b + c + d + 2) / 4;
    cells[i].peak = MAX (cells[i].peak, peak);
    if (index == OTHER_GREEN)
      cells[i].roughness = (ABS (a - b) + ABS (c - d)) / 2;
  }
}

static void
survey_bayer (const Site *sites, V4l2PixRunner *runner, V4l2PixSurvey *survey)
{
  /* Of an odd width, the second site has a sample less. */
  const gint width = sites[1].link.stage->width,
             height = MAX (sites->link.stage->rows / (gint) sites->n_lanes, 1);
  /* A very narrow picture has one square four times. */
  const gint pitch = width >= 2 * SQUARES;
  const Positions rows = spread (height, bayer_margin (height), BAYER_ROWS),
                  columns = spread (width - pitch * (SQUARES - 1),
                      bayer_margin (width), BAYER_COLUMNS);

  survey->columns = columns.count;
  survey->n_cells = rows.count * columns.count;
  memset (survey->cells, 0, survey->n_cells * sizeof (V4l2PixCell));
  for (gint row = 0; row < rows.count; row++) {
    const gint y = position (&rows, row, 0x8000) * (gint) sites->n_lanes;
    gint xs[BAYER_COLUMNS];

    for (gint i = 0; i < columns.count; i++)
      xs[i] = position (&columns, i, phase_of_row (row));
    for (const Site *site = sites; site < sites + BAYER_SITES; site++)
      survey_site ((const guint16 *) v4l2pix_runner_pull (
                       runner, &site->link, y + (gint) site->lane),
          xs, columns.count, pitch,
          site->color == GREEN && site->lane > 0 ? OTHER_GREEN : site->color,
          survey->cells + (gsize) row * columns.count);
  }
}

void
v4l2pix_level_control_survey (const V4l2PixLevelControl *level_control,
    V4l2PixRunner *runner, V4l2PixSurvey *survey)
{
  if (level_control->n_sites == BAYER_SITES)
    survey_bayer (level_control->sites, runner, survey);
  else
    survey_grey (level_control->sites, runner, survey);
}

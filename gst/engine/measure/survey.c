/* A sparse sample of a picture, from which automatic settings are taken.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "engine/measure/survey.h"

#define CLIPPED_SHARE 0.01
/* So many rows of the survey may be faulty, if it has enough others. */
#define FAULTY_ROWS 2
#define ENOUGH_ROWS 16

gboolean
v4l2pix_survey_is_blank (const V4l2PixSurvey *survey)
{
  for (guint i = 0; i < survey->n_cells; i++) {
    if (survey->cells[i].peak != 0)
      return FALSE;
  }
  return TRUE;
}

/* Found a byte at a time. */
guint
v4l2pix_quantile (const guint16 *words, guint count, gdouble share)
{
  guint rank = (guint) (share * (count - 1) + 0.5), high = 0, low = 0;
  guint16 highs[256] = {0}, lows[256] = {0};

  for (guint i = 0; i < count; i++)
    highs[words[i] >> 8]++;
  while (rank >= highs[high])
    rank -= highs[high++];
  for (guint i = 0; i < count; i++)
    lows[words[i] & 0xff] += words[i] >> 8 == high;
  while (rank >= lows[low])
    rank -= lows[low++];
  return high << 8 | low;
}

static gboolean
is_at_limit (const V4l2PixCell *cell, guint top)
{
  return cell->site[0] == 0 || cell->site[0] >= top;
}

static gboolean
has_few_at_limits (const V4l2PixSurvey *survey, guint top)
{
  guint count = 0;

  for (guint i = 0; i < survey->n_cells; i++)
    count += is_at_limit (&survey->cells[i], top);
  return count < V4L2PIX_MOST_DEAD_SHARE * survey->n_cells;
}

/* The range of what is surely picture: away from the edges, in several rows,
 * and not stuck at 0 or @top as a dead column is. */
static gboolean
find_sure_range (const V4l2PixSurvey *survey, guint top, gboolean has_holes,
    guint *low, guint *high)
{
  const gboolean skips_limits = has_holes || has_few_at_limits (survey, top);
  guint16 words[V4L2PIX_SURVEY_CELLS], darkest[V4L2PIX_SURVEY_CELLS],
      brightest[V4L2PIX_SURVEY_CELLS];
  guint count = 0, rows = 0;

  for (guint first = 0; first < survey->n_cells; first += survey->columns) {
    const guint before = count;

    darkest[rows] = G_MAXUINT16;
    brightest[rows] = 0;
    for (guint i = first; i < first + survey->columns; i++) {
      const V4l2PixCell *cell = &survey->cells[i];

      if (cell->is_at_edge || (skips_limits && is_at_limit (cell, top)))
        continue;
      words[count++] = cell->site[0];
      darkest[rows] = MIN (darkest[rows], cell->site[0]);
      brightest[rows] = MAX (brightest[rows], cell->site[0]);
    }
    rows += count > before;
  }
  if (count == 0)
    return FALSE;

  *low = v4l2pix_quantile (words, count, CLIPPED_SHARE);
  *high = v4l2pix_quantile (words, count, 1 - CLIPPED_SHARE);
  if (rows >= ENOUGH_ROWS) {
    const gdouble share = FAULTY_ROWS / (rows - 1.0);
    const guint row_low = v4l2pix_quantile (darkest, rows, share),
                row_high = v4l2pix_quantile (brightest, rows, 1 - share);

    *low = MAX (*low, row_low);
    *high = MIN (*high, row_high);
  }
  return TRUE;
}

gboolean
v4l2pix_survey_find_grey_levels (const V4l2PixSurvey *survey, guint top,
    gboolean has_holes, gdouble *black, gdouble *white)
{
  guint16 words[V4L2PIX_SURVEY_CELLS];
  guint low = 0, high = G_MAXUINT16, count = 0, slack = 0;

  /* The rest counts too where it continues the picture. */
  if (find_sure_range (survey, top, has_holes, &low, &high))
    slack = (high - MIN (low, high)) / 4;
  for (guint i = 0; i < survey->n_cells; i++) {
    const guint word = survey->cells[i].site[0];

    if (!(has_holes && is_at_limit (&survey->cells[i], top)) &&
        word + slack >= low && word <= high + slack)
      words[count++] = word;
  }
  if (count == 0)
    return FALSE;
  *black = v4l2pix_quantile (words, count, CLIPPED_SHARE);
  *white = v4l2pix_quantile (words, count, 1 - CLIPPED_SHARE);
  return TRUE;
}

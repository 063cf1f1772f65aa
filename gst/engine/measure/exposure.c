/* Finds the black and white levels of a raw picture.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "engine/measure/exposure.h"

#include <math.h>

#define CLIPPED_SHARE 0.01
#define DARKEST_SHARE 0.02
/* Fewer cells of zeros than this are dead lines, and more are black. */
#define MOST_DEAD_SHARE 0.1
/* The darkest surfaces reflect about this share of what white does. */
#define DARKEST_SURFACE 0.02
/* Nearly all pedestals are at most a sixteenth of the range. */
#define USUAL_PEDESTAL 4096
#define HIGHEST_PEDESTAL 16384
/* The weight of the first guess. Gains of 1.2 weigh about as much. */
#define GUESS_WEIGHT 0.08
/* On a display, the mid-tones should lie between these shares of white. */
#define DARKEST_MID_TONE 0.1
#define BRIGHTEST_MID_TONE 0.6
/* Highlights with a lower signal-to-noise ratio are not raised to white. */
#define LEAST_SIGNAL_TO_NOISE 14

static guint
least_site (const V4l2PixCell *cell)
{
  const guint green = (cell->site[1] + cell->site[3]) / 2;
  const guint other = MIN (cell->site[0], cell->site[2]);

  return MIN (green, other);
}

/* Where a sensor saturates, cells of different brightness have the same peak,
 * or all their colours have it. */
static void
find_clipping (const V4l2PixSurvey *survey, V4l2PixExtremes *extremes)
{
  guint peak = 0, count = 0, least = G_MAXUINT16, most = 0;

  for (guint i = 0; i < survey->n_cells; i++)
    peak = MAX (peak, survey->cells[i].peak);
  for (guint i = 0; i < survey->n_cells; i++) {
    const V4l2PixCell *cell = &survey->cells[i];

    if (MAX (cell->site[1], cell->site[0]) >= peak - peak / 256) {
      least = MIN (least, least_site (cell));
      most = MAX (most, least_site (cell));
      count++;
    }
  }
  extremes->peak = peak;
  extremes->is_clipped = count >= 3 && count < survey->n_cells &&
      (most > least + least / 4 || most >= peak - peak / 256);
}

/* One green picks the cells and the other is measured. Picking by what is
 * measured would find the noise's troughs. */
static void
average_darkest (const V4l2PixSurvey *survey, guint dead_below, guint limit,
    V4l2PixExtremes *extremes)
{
  guint sums[3] = {0}, roughness = 0, count = 0;

  for (guint i = 0; i < survey->n_cells; i++) {
    const V4l2PixCell *cell = &survey->cells[i];

    if (cell->site[1] > limit || cell->peak < dead_below)
      continue;
    sums[0] += cell->site[0];
    sums[1] += cell->site[3];
    sums[2] += cell->site[2];
    roughness += cell->roughness;
    count++;
  }
  for (guint color = 0; color < 3; color++)
    extremes->dark[color] = (gdouble) sums[color] / count;
  /* Two samples of normal noise differ by 1.13 deviations on average. */
  extremes->noise = roughness / 1.13 / count;
}

V4l2PixExtremes
v4l2pix_survey_find_extremes (const V4l2PixSurvey *survey)
{
  guint16 greens[V4L2PIX_SURVEY_CELLS], least[V4L2PIX_SURVEY_CELLS];
  guint zeros = 0, count = 0, dead_below;
  V4l2PixExtremes extremes;

  for (guint i = 0; i < survey->n_cells; i++)
    zeros += survey->cells[i].peak == 0;
  dead_below = zeros < MOST_DEAD_SHARE * survey->n_cells;
  for (guint i = 0; i < survey->n_cells; i++) {
    greens[count] = survey->cells[i].site[1];
    least[count] = least_site (&survey->cells[i]);
    count += survey->cells[i].peak >= dead_below;
  }
  average_darkest (survey, dead_below,
      v4l2pix_quantile (greens, count, DARKEST_SHARE), &extremes);
  extremes.bright = v4l2pix_quantile (greens, count, 1 - CLIPPED_SHARE);
  extremes.floor =
      v4l2pix_quantile (least, count, DARKEST_SHARE) + 1.5 * extremes.noise;
  for (guint color = 0; color < 3; color++)
    extremes.floor = MIN (extremes.floor, extremes.dark[color]);
  find_clipping (survey, &extremes);
  return extremes;
}

/* The pedestal is the same for all colours, and light is not. So it is the level
 * that leaves the darkest cells grey, by least squares. That says little if the
 * gains are near 1, but then a wrong level tints nothing. */
gdouble
v4l2pix_find_pedestal (const V4l2PixExtremes *extremes, const gdouble *gains)
{
  const gdouble *dark = extremes->dark;
  const gdouble shadow =
      DARKEST_SURFACE * MAX (extremes->bright - extremes->floor, 0);
  const gdouble guess = CLAMP (extremes->floor - shadow, 0, USUAL_PEDESTAL);
  gdouble sum = 0, weight = 0, level;

  for (guint color = 0; gains && color < 3; color += 2) {
    sum += (gains[color] - 1) * (gains[color] * dark[color] - dark[1]);
    weight += (gains[color] - 1) * (gains[color] - 1);
  }
  /* A higher pedestal is believed only where the picture has real black. */
  if (weight > GUESS_WEIGHT && extremes->floor < HIGHEST_PEDESTAL &&
      sum / weight > USUAL_PEDESTAL && dark[1] - sum / weight < 2 * shadow &&
      dark[1] - extremes->floor < 2 * shadow)
    return MIN (sum / weight, extremes->floor);
  level = (sum + GUESS_WEIGHT * guess) / (weight + GUESS_WEIGHT);
  return CLAMP (level, 0, MIN (extremes->floor, USUAL_PEDESTAL));
}

gdouble
v4l2pix_find_exposure (const V4l2PixSurvey *survey,
    const V4l2PixExtremes *extremes, gdouble black, const gdouble gains[3],
    gboolean for_display)
{
  const gfloat zero = (gfloat) black, red_gain = (gfloat) gains[0],
               blue_gain = (gfloat) gains[2];
  const guint count = survey->n_cells;
  guint16 brightness[V4L2PIX_SURVEY_CELLS];
  gdouble highlights, mid_tone, span, least;
  gfloat roots = 0;

  for (guint i = 0; i < count; i++) {
    const guint16 *site = survey->cells[i].site;
    const gfloat red = ((gfloat) site[0] - zero) * red_gain,
                 green = (gfloat) (site[1] + site[3]) / 2 - zero,
                 blue = ((gfloat) site[2] - zero) * blue_gain;
    const gfloat most = MAX (MAX (red, blue), MAX (green, 0));

    brightness[i] = (guint16) MIN (most, G_MAXUINT16);
    roots += sqrtf (most);
  }
  highlights = v4l2pix_quantile (brightness, count, 1 - CLIPPED_SHARE);
  if (!for_display)
    return highlights;

  /* A lamp or a window may clip to save the rest, but not a whole subject on a
   * dark ground. */
  mid_tone = (roots / (gdouble) count) * (roots / (gdouble) count);
  span = CLAMP (mid_tone / DARKEST_MID_TONE, highlights / 4, highlights);
  least = v4l2pix_quantile (brightness, count, 1 - 5 * CLIPPED_SHARE);
  span = MAX (span, MAX (least, mid_tone / BRIGHTEST_MID_TONE));
  least =
      pow (LEAST_SIGNAL_TO_NOISE * extremes->noise, 2) / MAX (highlights, 1);
  return MAX (span, least);
}

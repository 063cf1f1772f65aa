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
/* Saturated samples vary by this share of the range, apart from noise. */
#define PLATEAU_SHARE 0.02
/* The darkest surfaces reflect about this share of what white does. */
#define DARKEST_SURFACE 0.02
/* Colour filters leak: even for the purest surfaces, the least colour has about
 * this share of what the greatest has more. */
#define LEAK 0.1
/* Nearly all pedestals are at most a sixteenth of the range. */
#define USUAL_PEDESTAL 4096
#define HIGHEST_PEDESTAL 16384
/* The weight of the first guess. Gains of 1.2 weigh about as much. */
#define GUESS_WEIGHT 0.08
/* Black and white that are closer than this share of white give no line. */
#define LEAST_CONTRAST 0.3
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

/* Where a sensor saturates, samples pile up just below the largest. Unlike on a
 * white wall, the other colours vary there or saturate too, or the noise is
 * gone. */
static void
find_clipping (const V4l2PixSurvey *survey, V4l2PixExtremes *extremes)
{
  guint peak = 0, count = 0, below = 0, sum = 0, least = G_MAXUINT16, most = 0;
  guint roughness = 0;
  gint band;

  for (guint i = 0; i < survey->n_cells; i++)
    peak = MAX (peak, survey->cells[i].peak);
  band =
      (gint) (PLATEAU_SHARE * (peak - extremes->floor) + 4 * extremes->noise);
  for (guint i = 0; i < survey->n_cells; i++) {
    const V4l2PixCell *cell = &survey->cells[i];
    const guint top = MAX (cell->site[1], cell->site[0]);

    if ((gint) (peak - top) <= band) {
      least = MIN (least, least_site (cell));
      most = MAX (most, least_site (cell));
      sum += top;
      roughness += cell->roughness;
      count++;
    } else {
      below += (gint) (peak - top) <= 2 * band;
    }
  }
  extremes->is_clipped = count > below + 4 && count < survey->n_cells &&
      peak - extremes->floor > 4 * band &&
      (most - least > (least - extremes->floor) / 4 + band ||
          (gint) (peak - most) <= band ||
          (peak > G_MAXUINT16 / 2 && roughness < count * extremes->noise / 2));
  extremes->peak = extremes->is_clipped ? (gdouble) sum / count : peak;
}

/* One green picks the cells and the other is measured. Picking by what is
 * measured would find the noise's troughs. */
static void
average_darkest (const V4l2PixSurvey *survey, guint dead_below, guint limit,
    V4l2PixExtremes *extremes)
{
  guint sums[3] = {0}, count = 0;

  for (guint i = 0; i < survey->n_cells; i++) {
    const V4l2PixCell *cell = &survey->cells[i];

    if (cell->site[1] > limit || cell->peak < dead_below)
      continue;
    sums[0] += cell->site[0];
    sums[1] += cell->site[3];
    sums[2] += cell->site[2];
    count++;
  }
  for (guint color = 0; color < 3; color++)
    extremes->dark[color] = (gdouble) sums[color] / count;
}

/* From the cells up to @limit, since texture grows with the light, and without
 * the roughest quarter of those, which may lie across edges. */
static gdouble
find_noise (const V4l2PixSurvey *survey, guint limit)
{
  guint16 roughness[V4L2PIX_SURVEY_CELLS];
  guint dark = 0, sum = 0, count = 0, most;

  for (guint i = 0; i < survey->n_cells; i++) {
    roughness[dark] = survey->cells[i].roughness;
    dark += survey->cells[i].site[1] <= limit;
  }
  most = v4l2pix_quantile (roughness, dark, 0.75);
  for (guint i = 0; i < dark; i++) {
    sum += roughness[i] <= most ? roughness[i] : 0;
    count += roughness[i] <= most;
  }
  /* For normal noise, that mean is 0.85 deviations. */
  return sum / 0.85 / count;
}

V4l2PixExtremes
v4l2pix_survey_find_extremes (const V4l2PixSurvey *survey)
{
  guint16 greens[V4L2PIX_SURVEY_CELLS], least[V4L2PIX_SURVEY_CELLS];
  guint zeros = 0, count = 0, dead_below;
  V4l2PixExtremes extremes;

  for (guint i = 0; i < survey->n_cells; i++)
    zeros += survey->cells[i].peak == 0;
  dead_below = zeros < V4L2PIX_MOST_DEAD_SHARE * survey->n_cells;
  for (guint i = 0; i < survey->n_cells; i++) {
    greens[count] = survey->cells[i].site[1];
    least[count] = least_site (&survey->cells[i]);
    count += survey->cells[i].peak >= dead_below;
  }
  average_darkest (survey, dead_below,
      v4l2pix_quantile (greens, count, DARKEST_SHARE), &extremes);
  extremes.noise =
      find_noise (survey, v4l2pix_quantile (greens, count, 5 * DARKEST_SHARE));
  extremes.bright = v4l2pix_quantile (greens, count, 1 - CLIPPED_SHARE);
  extremes.floor =
      v4l2pix_quantile (least, count, DARKEST_SHARE) + 1.5 * extremes.noise;
  for (guint color = 0; color < 3; color++)
    extremes.floor = MIN (extremes.floor, extremes.dark[color]);
  find_clipping (survey, &extremes);
  return extremes;
}

/* About what the darkest surfaces reflect. */
static gdouble
shadow_light (const V4l2PixExtremes *extremes)
{
  return DARKEST_SURFACE * MAX (extremes->bright - extremes->floor, 0);
}

gdouble
v4l2pix_guess_pedestal (const V4l2PixExtremes *extremes)
{
  return CLAMP (extremes->floor - shadow_light (extremes), 0, USUAL_PEDESTAL);
}

/* The floor is the pedestal only if the darkest cells are black. */
static gdouble
highest_pedestal (const V4l2PixExtremes *extremes)
{
  const gdouble *dark = extremes->dark;
  const gdouble red_or_blue = MAX (dark[0], dark[2]);

  return MAX (
      extremes->floor - LEAK * (MAX (red_or_blue, dark[1]) - extremes->floor),
      0);
}

/* The pedestal is the same for all colours, and light is not. So it lies where
 * the line from white through the darkest cells has equal colours, by least
 * squares. That says little if the gains are near 1, but then a wrong level
 * tints nothing. */
gdouble
v4l2pix_find_pedestal (const V4l2PixExtremes *extremes, const gdouble gains[3])
{
  const gdouble *dark = extremes->dark;
  const gdouble guess = v4l2pix_guess_pedestal (extremes),
                white = extremes->bright - guess,
                highest = highest_pedestal (extremes);
  gdouble sum = 0, weight = 0, level;

  for (guint color = 0; color < 3; color += 2) {
    const gdouble rise = guess + white / gains[color] - dark[color];
    const gdouble slope = rise > LEAST_CONTRAST * white / gains[color]
        ? (extremes->bright - dark[1]) / rise
        : gains[color];

    sum += (slope - 1) * (slope * dark[color] - dark[1]);
    weight += (slope - 1) * (slope - 1);
  }

  /* An unusual pedestal is believed only where the picture has real black, and
   * if a colour in that black could not explain the excess. */
  level = MIN (sum / MAX (weight, GUESS_WEIGHT), highest);
  if (weight > GUESS_WEIGHT && level - USUAL_PEDESTAL > (dark[1] - level) / 2 &&
      level < HIGHEST_PEDESTAL && dark[1] - level < 4 * shadow_light (extremes))
    return level;
  level = (sum + GUESS_WEIGHT * guess) / (weight + GUESS_WEIGHT);
  return CLAMP (level, 0, MIN (highest, USUAL_PEDESTAL));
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

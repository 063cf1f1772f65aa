/* Finds the colour of the light in a raw picture.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

/* A light shifts the chromaticities of all surfaces alike. Each possible light
 * is scored by how plausible it is, and by how much the colours that it leaves
 * resemble real surfaces. A colour counts by its brightness and hardly by its
 * area, so a lawn does not outvote a white wall. The best light is then moved to
 * the middle of the colours that it makes nearly grey. */

#include "engine/measure/balance.h"

#include <math.h>
#include <string.h>

#define STEPS_IN_A_STOP 8
/* The lights that are tried, and the bins for colours: how many steps of warmth
 * and tint there are, and which of them is 0. */
#define LIGHT_COLUMNS 24
#define LIGHT_ROWS 18
#define LIGHT_ZERO_COLUMN 12
#define LIGHT_ZERO_ROW 14
#define BIN_COLUMNS 41
#define BIN_ROWS 37
#define BIN_ZERO_COLUMN 20
#define BIN_ZERO_ROW 24
#define N_LIGHTS (LIGHT_ROWS * LIGHT_COLUMNS)
#define N_BINS (BIN_ROWS * BIN_COLUMNS)

/* The picture weighs as much as this many independent surfaces. */
#define EVIDENCE 2
/* In stops: how far a sensor strays from its tuning's curve, how far apart two
 * answers must be to count as different, and what is nearly grey. */
#define CURVE_TOLERANCE 0.1
#define SAME_ANSWER 0.6
#define NEARLY_GREY 0.24
/* What a different answer must gain before it replaces the previous one. */
#define RELUCTANCE 0.3
/* Nearly grey colours with less than this share of the weight move the light
 * only part of the way. */
#define LEAST_GREY_SHARE 0.03
#define LEAST_CELL_SHARE 0.005

typedef struct
{
  /* The sums of the cells' weights, and of their weighted chromaticities. */
  gfloat weight, warmth, tint;
} Bin;

struct _V4l2PixBalancer
{
  const V4l2PixTuning *tuning;
  /* Both are logarithms of likelihoods. A bin's scores for all lights are a
   * window of the second. */
  gfloat plausibility[N_LIGHTS];
  gfloat surfaces[BIN_ROWS + LIGHT_ROWS][BIN_COLUMNS + LIGHT_COLUMNS];
  /* All zeros between frames. */
  Bin bins[N_BINS];
  guint16 filled[N_BINS];
  guint n_filled;
};

static gdouble
square (gdouble value)
{
  return value * value;
}

static gdouble
squared_distance (const V4l2PixChromaticity *a, const V4l2PixChromaticity *b)
{
  return square (a->warmth - b->warmth) + square (a->tint - b->tint);
}

/* From 1 at a distance of 0, to 0 at @radius. */
static gdouble
closeness (
    const V4l2PixChromaticity *a, const V4l2PixChromaticity *b, gdouble radius)
{
  return square (MAX (1 - squared_distance (a, b) / square (radius), 0));
}

static V4l2PixChromaticity
nth_light (gint index)
{
  const gint column = index % LIGHT_COLUMNS, row = index / LIGHT_COLUMNS;

  return (V4l2PixChromaticity){
      (gdouble) (column - LIGHT_ZERO_COLUMN) / STEPS_IN_A_STOP,
      (gdouble) (row - LIGHT_ZERO_ROW) / STEPS_IN_A_STOP};
}

/* Many surfaces are grey. The others are more often yellow, brown or green than
 * blue or purple. */
static gdouble
surface_likelihood (gdouble warmth, gdouble tint)
{
  return 2.5 / square (1 + square (warmth / 0.125) + square (tint / 0.125)) +
      1 /
      square (
          1 + square ((warmth - 0.25) / 0.4) + square ((tint + 0.125) / 0.35));
}

/* Sensors see daylight with a tint of -0.4 to -1.2. Some balance their samples
 * themselves. */
static gdouble
light_likelihood (const V4l2PixTuning *tuning, const V4l2PixChromaticity *color)
{
  V4l2PixLight nearest;

  if (tuning->n_lights == 0)
    return pow (1 + square (color->warmth + 0.2) +
                   square ((color->tint + 0.75) / 0.6),
               -3) +
        (color->warmth == 0 && color->tint == 0 ? 0.3 : 0);
  nearest = v4l2pix_tuning_find_light (tuning, color);
  return pow (1 + square (log2 (nearest.temperature / 5000) / 1.5) +
          squared_distance (color, &nearest.color) /
              square (2 * CURVE_TOLERANCE),
      -4);
}

V4l2PixBalancer *
v4l2pix_balancer_new (const V4l2PixTuning *tuning)
{
  V4l2PixBalancer *balancer = g_new0 (V4l2PixBalancer, 1);

  balancer->tuning = tuning;
  for (gint i = 0; i < N_LIGHTS; i++) {
    const V4l2PixChromaticity light = nth_light (i);

    balancer->plausibility[i] =
        (gfloat) log (light_likelihood (tuning, &light));
  }
  for (gint y = 0; y < BIN_ROWS + LIGHT_ROWS; y++) {
    for (gint x = 0; x < BIN_COLUMNS + LIGHT_COLUMNS; x++)
      balancer->surfaces[y][x] = (gfloat) log (surface_likelihood (
          (gdouble) (BIN_COLUMNS - BIN_ZERO_COLUMN + LIGHT_ZERO_COLUMN - x) /
              STEPS_IN_A_STOP,
          (gdouble) (BIN_ROWS - BIN_ZERO_ROW + LIGHT_ZERO_ROW - y) /
              STEPS_IN_A_STOP));
  }
  return balancer;
}

/* Within 0.001, from the float's exponent and a cubic of its mantissa. */
static inline gfloat
quick_log2 (gfloat value)
{
  guint32 bits;
  gfloat rest;

  memcpy (&bits, &value, sizeof (bits));
  rest = (gfloat) (bits & 0x7fffff) * (1.0f / 0x800000);
  return (gfloat) ((gint) (bits >> 23) - 127) +
      rest * (1.4228f + rest * (-0.5791f + rest * 0.1563f));
}

static inline gint
bin_along (gfloat stops, gint zero, gint count)
{
  const gint index = (gint) (stops * STEPS_IN_A_STOP + ((gfloat) zero + 0.5f));

  return CLAMP (index, 0, count - 1);
}

/* Returns the number of cells that it could use. */
static guint
fill_bins (V4l2PixBalancer *balancer, const V4l2PixSurvey *survey, gfloat black,
    gfloat noise, guint clipped)
{
  guint count = 0;

  for (const V4l2PixCell *cell = survey->cells;
       cell < survey->cells + survey->n_cells; cell++) {
    const gfloat red = (gfloat) cell->site[0] - black,
                 green = (gfloat) (cell->site[1] + cell->site[3]) / 2 - black,
                 blue = (gfloat) cell->site[2] - black;
    gfloat r, b, weight;
    gint index;

    if (cell->peak >= clipped || red < 1 || green < 1 + 2 * noise || blue < 1)
      continue;
    r = quick_log2 (red / green) / 2;
    b = quick_log2 (blue / green) / 2;
    weight = red * green * blue;
    index = bin_along (r + b, BIN_ZERO_ROW, BIN_ROWS) * BIN_COLUMNS +
        bin_along (r - b, BIN_ZERO_COLUMN, BIN_COLUMNS);
    if (balancer->bins[index].weight == 0)
      balancer->filled[balancer->n_filled++] = index;
    balancer->bins[index].weight += weight;
    balancer->bins[index].warmth += weight * (r - b);
    balancer->bins[index].tint += weight * (r + b);
    count++;
  }
  return count;
}

static void
score_lights (const V4l2PixBalancer *balancer, gfloat scores[N_LIGHTS])
{
  gfloat sums[LIGHT_ROWS][LIGHT_COLUMNS] = {{0}}, total = 0;

  for (guint i = 0; i < balancer->n_filled; i++) {
    const gint index = balancer->filled[i];
    const gint top = BIN_ROWS - index / BIN_COLUMNS,
               left = BIN_COLUMNS - index % BIN_COLUMNS;
    const gfloat vote = sqrtf (sqrtf (balancer->bins[index].weight));

    total += vote;
    for (gint y = 0; y < LIGHT_ROWS; y++) {
      const gfloat *window = &balancer->surfaces[top + y][left];

      for (gint x = 0; x < LIGHT_COLUMNS; x++)
        sums[y][x] += vote * window[x];
    }
  }
  for (gint i = 0; i < N_LIGHTS; i++)
    scores[i] = balancer->plausibility[i] +
        sums[i / LIGHT_COLUMNS][i % LIGHT_COLUMNS] * (EVIDENCE / total);
}

/* The mean of the lights around the best, weighted by their likelihood. */
static V4l2PixChromaticity
choose_light (
    const gfloat scores[N_LIGHTS], const V4l2PixChromaticity *previous)
{
  V4l2PixChromaticity best = {0}, sum = {0};
  gdouble most = -G_MAXDOUBLE, total = 0;

  for (gint i = 0; i < N_LIGHTS; i++) {
    V4l2PixChromaticity light;
    gdouble score = scores[i];

    if (score + RELUCTANCE <= most)
      continue;
    light = nth_light (i);
    if (previous && squared_distance (&light, previous) < square (NEARLY_GREY))
      score += RELUCTANCE;
    if (score > most) {
      most = score;
      best = light;
    }
  }
  for (gint i = 0; i < N_LIGHTS; i++) {
    const V4l2PixChromaticity light = nth_light (i);
    gdouble weight;

    if (squared_distance (&light, &best) >= square (SAME_ANSWER))
      continue;
    weight = expf (scores[i] - (gfloat) most);
    total += weight;
    sum.warmth += weight * light.warmth;
    sum.tint += weight * light.tint;
  }
  return (V4l2PixChromaticity){sum.warmth / total, sum.tint / total};
}

/* A mean shift, in a window that narrows. */
static void
move_to_greys (const V4l2PixBalancer *balancer, V4l2PixChromaticity *light)
{
  static const gdouble widths[] = {2, 1.4, 1, 1};

  for (guint step = 0; step < G_N_ELEMENTS (widths); step++) {
    V4l2PixChromaticity shift = {0};
    gdouble near = 0, all = 0;

    for (guint i = 0; i < balancer->n_filled; i++) {
      const Bin *bin = &balancer->bins[balancer->filled[i]];
      const V4l2PixChromaticity color = {
          bin->warmth / bin->weight, bin->tint / bin->weight};
      const gdouble weight =
          bin->weight * closeness (&color, light, widths[step] * NEARLY_GREY);

      all += bin->weight;
      near += weight;
      shift.warmth += weight * (color.warmth - light->warmth);
      shift.tint += weight * (color.tint - light->tint);
    }
    light->warmth += shift.warmth / (near + LEAST_GREY_SHARE * all);
    light->tint += shift.tint / (near + LEAST_GREY_SHARE * all);
  }
}

static void
keep_near_curve (const V4l2PixTuning *tuning, V4l2PixChromaticity *light)
{
  const V4l2PixChromaticity on =
      v4l2pix_tuning_find_light (tuning, light).color;
  const gdouble distance = sqrt (squared_distance (light, &on));

  if (distance > CURVE_TOLERANCE)
    *light = (V4l2PixChromaticity){
        on.warmth + (light->warmth - on.warmth) * CURVE_TOLERANCE / distance,
        on.tint + (light->tint - on.tint) * CURVE_TOLERANCE / distance};
}

gboolean
v4l2pix_balancer_find_light (V4l2PixBalancer *balancer,
    const V4l2PixSurvey *survey, gdouble black, gdouble noise, gdouble clipped,
    const V4l2PixChromaticity *previous, V4l2PixChromaticity *light)
{
  const gboolean found =
      fill_bins (balancer, survey, (gfloat) black, (gfloat) noise,
          (guint) clipped) > LEAST_CELL_SHARE * survey->n_cells;
  gfloat scores[N_LIGHTS];

  if (found) {
    score_lights (balancer, scores);
    *light = choose_light (scores, previous);
    move_to_greys (balancer, light);
    if (balancer->tuning->n_lights > 0)
      keep_near_curve (balancer->tuning, light);
  }
  while (balancer->n_filled > 0)
    balancer->bins[balancer->filled[--balancer->n_filled]] = (Bin){0};
  return found;
}

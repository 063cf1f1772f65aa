/* Moves samples between grids: chroma filters and demosaicing.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "resample.h"

#include <math.h>

/* Further than any filter reaches, in samples of the input. */
#define REACH 3

static gdouble
site (const RefGrid *grid, gint sample)
{
  return grid->origin + sample * grid->step +
      (grid->cosited ? 0 : (grid->step - 1) / 2.0);
}

gboolean
ref_grids_agree (const RefGrid *from, const RefGrid *to)
{
  return from->step == to->step &&
      fmod (site (to, 0) - site (from, 0), from->step) == 0;
}

/* The share that a sample has in one whose site is @distance pixels away. */
static gdouble
weight (const RefGrid *from, const RefGrid *to, gdouble distance, gboolean box)
{
  gdouble overlap = (from->step + to->step) / 2.0 - distance;

  if (!box && to->step <= from->step)
    return MAX (1 - distance / from->step, 0);
  return CLAMP (overlap, 0, MIN (from->step, to->step)) / to->step;
}

void
ref_resample (RefPlane *plane, gint axis, RefGrid from, RefGrid to, gint length,
    gboolean box)
{
  gint last = (axis ? plane->height : plane->width) - 1;
  gint lines = axis ? plane->width : plane->height;
  RefPlane result;

  if (from.step == 1 && to.step == 1 && from.origin == to.origin &&
      length == last + 1)
    return;
  if (box)
    from.cosited = to.cosited = FALSE;
  ref_plane_init (
      &result, axis ? lines : length, axis ? length : lines, plane->depth);

  for (gint i = 0; i < length; i++) {
    gint near = (gint) floor ((site (&to, i) - from.origin) / from.step);

    for (gint j = near - REACH; j <= near + REACH; j++) {
      gdouble share =
          weight (&from, &to, fabs (site (&from, j) - site (&to, i)), box);
      gint k = CLAMP (j, 0, last);

      for (gint line = 0; share > 0 && line < lines; line++)
        if (axis)
          *ref_at (&result, line, i) += share * *ref_at (plane, line, k);
        else
          *ref_at (&result, i, line) += share * *ref_at (plane, k, line);
    }
  }
  ref_plane_clear (plane);
  *plane = result;
}

/* Past an edge, the nearest position with the same colours. */
static gint
mirror (gint position, gint length)
{
  if (position >= 0 && position < length)
    return position;
  return CLAMP (position < 0 ? position + 2 : position - 2, 0, length - 1);
}

/* The mean of the pixel's neighbours that have the colour. */
static gdouble
interpolate (
    const RefMosaic *sites, const RefPlane *mosaic, gint c, gint x, gint y)
{
  gdouble sum = 0;
  gint count = 0;

  for (gint i = 0; i < 9; i++) {
    gint column = mirror (x + i % 3 - 1, mosaic->width);
    gint row = mirror (y + i / 3 - 1, mosaic->height);

    if (sites->at[row % 2][column % 2] == c) {
      sum += *ref_at (mosaic, column, row);
      count++;
    }
  }
  return count ? sum / count : 0;
}

/* The 5x5 filters of Malvar, He and Cutler, "High-quality linear interpolation
 * for demosaicing of Bayer-patterned color images" (2004), in eighths. They are
 * symmetric, so each is indexed by the distance down and the distance across. */
typedef gdouble Filter[3][3];
static const Filter green_at_red_or_blue = {{4, 2, -1}, {2, 0, 0}, {-1, 0, 0}};
static const Filter from_row_at_green = {{5, 4, -1}, {0, -1, 0}, {0.5, 0, 0}};
static const Filter from_column_at_green = {
    {5, 0, 0.5}, {4, -1, 0}, {-1, 0, 0}};
static const Filter from_corners = {{6, 0, -1.5}, {0, 2, 0}, {-1.5, 0, 0}};

static gdouble
interpolate_sharply (
    const RefMosaic *sites, const RefPlane *mosaic, gint c, gint x, gint y)
{
  gboolean in_row = sites->at[y % 2][1 - x % 2] == c;
  gboolean in_column = sites->at[1 - y % 2][x % 2] == c;
  const Filter *filter = &from_corners;
  gdouble sum = 0;

  if (in_row && in_column)
    filter = &green_at_red_or_blue;
  else if (in_row || in_column)
    filter = in_row ? &from_row_at_green : &from_column_at_green;
  for (gint down = -2; down <= 2; down++)
    for (gint right = -2; right <= 2; right++)
      sum += (*filter)[ABS (down)][ABS (right)] / 8 *
          *ref_at (mosaic, mirror (x + right, mosaic->width),
              mirror (y + down, mosaic->height));
  return CLAMP (sum, 0, 1);
}

void
ref_demosaic (const RefMosaic *sites, const RefPlane *mosaic, gint c,
    gboolean sharp, RefPlane *plane)
{
  ref_plane_init (plane, mosaic->width, mosaic->height, mosaic->depth);
  for (gint y = 0; y < mosaic->height; y++)
    for (gint x = 0; x < mosaic->width; x++)
      if (sites->at[y % 2][x % 2] == c)
        *ref_at (plane, x, y) = *ref_at (mosaic, x, y);
      else if (sharp)
        *ref_at (plane, x, y) = interpolate_sharply (sites, mosaic, c, x, y);
      else
        *ref_at (plane, x, y) = interpolate (sites, mosaic, c, x, y);
}

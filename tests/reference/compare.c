/* Judges an output by the accuracy that the project promises.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "compare.h"

#include <math.h>

/* What doubles may lose on the way. */
#define NOISE 1e-6
/* How close a predicted DPCM sample comes back. */
#define DPCM_LOSS 4

static gdouble
allowed_error (const RefResult *result, gint c)
{
  const RefFormat *format = result->samples->format;
  gint depth = result->samples->plane[c].depth;
  gdouble codes = result->interpolated && c != REF_ALPHA ? 2 : 1;

  if (result->exact[c])
    codes = 0;
  else if (result->through_light && c != REF_ALPHA && depth > 8)
    codes = ldexp (2, MAX (depth - 10, 0));
  else
    codes = ldexp (codes, MAX (depth - 12, 0));

  if (format->coding == REF_DPCM &&
      !(result->exact[c] && result->in_format == format))
    codes += DPCM_LOSS;
  return codes;
}

/* Hue means ever less towards grey, and saturation towards black. This is how
 * far they move when R'G'B' is off by one code in 12 bits. */
static gdouble
hsv_uncertainty (const RefResult *result, gint c, gint x, gint y)
{
  const RefPlane *planes = result->samples->plane;
  gdouble value = *ref_at (&planes[2], x, y) / 255;
  gdouble spread = value * *ref_at (&planes[1], x, y) / 255;
  gdouble error = 2 / 4095.0;

  if (c == 2 || (result->in_format->model == REF_HSV && !result->through_light))
    return 0;
  return c == 0 ? error * result->hues / 6 / spread : error * 255 / value;
}

static void
judge (RefVerdict *verdict, gint c, gint x, gint y, gdouble got, gdouble wanted,
    gdouble allowed)
{
  gdouble excess = fabs (got - wanted) - allowed;

  verdict->n_samples++;
  if (excess <= NOISE)
    return;
  if (verdict->n_wrong++ == 0 || excess > verdict->worst.excess)
    verdict->worst = (RefMiss){c, x, y, got, wanted, allowed, excess};
}

static void
compare_plane (
    const RefResult *result, const RefPicture *got, gint c, RefVerdict *verdict)
{
  const RefPlane *plane = &got->plane[c];
  gboolean hsv = got->format->model == REF_HSV && !result->exact[c];
  gdouble allowed = allowed_error (result, c);

  for (gint y = 0; y < plane->height; y++)
    for (gint x = 0; x < plane->width; x++) {
      gdouble sample = *ref_at (plane, x, y);
      gdouble wanted = *ref_at (&result->samples->plane[c], x, y);

      /* The short way round, but never to a code past the circle. */
      if (hsv && c == 0 && sample < result->hues)
        wanted = sample + remainder (wanted - sample, result->hues);
      judge (verdict, c, x, y, sample, wanted,
          allowed + (hsv ? hsv_uncertainty (result, c, x, y) : 0));
    }
}

static gdouble
distance (const RefPicture *a, const RefPicture *b, gint x, gint y)
{
  gdouble sum = 0;

  for (gint c = 0; c < REF_COMPONENTS && a->plane[c].values; c++) {
    gdouble error = *ref_at (&a->plane[c], x, y) - *ref_at (&b->plane[c], x, y);

    sum += error * error;
  }
  return sqrt (sum);
}

/* Any entry will do that is the nearest to a value within the allowed error,
 * so this compares distances. */
static void
compare_entries (const RefResult *result, const RefPicture *got,
    const RefTables *tables, RefVerdict *verdict)
{
  g_autoptr (RefPicture) codes = ref_encode (result->samples, tables);
  g_autoptr (RefPicture) nearest = ref_decode (codes, tables);
  gdouble allowed = 0;

  for (gint c = 0; c < 3 && got->plane[c].values; c++)
    allowed = hypot (allowed, allowed_error (result, c));
  for (gint y = 0; y < got->height; y++)
    for (gint x = 0; x < got->width; x++)
      judge (verdict, 0, x, y, distance (got, result->samples, x, y),
          distance (nearest, result->samples, x, y), 2 * allowed);
}

void
ref_compare (const RefResult *result, const RefPicture *got,
    const RefTables *tables, RefVerdict *verdict)
{
  if (got->format->coding == REF_UNCODED || got->format->coding == REF_DPCM)
    for (gint c = 0; c < REF_COMPONENTS; c++)
      compare_plane (result, got, c, verdict);
  else
    compare_entries (result, got, tables, verdict);
}

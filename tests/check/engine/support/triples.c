/* Measures a matrix over all 2^24 triples of 8-bit codes.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "triples.h"

#include <math.h>

/* Where one component's bytes are. */
typedef struct
{
  guint8 *first;
  gint stride, step, count;
} Bytes;

static Bytes
find_bytes (const Image *image, gint c)
{
  const RefFormat *format = image->geometry.format;
  gint p = 0, byte = 0;

  while (!format->group[p].samples[c])
    p++;
  while (format->group[p].bit[8 * byte].component != c)
    byte++;
  return (Bytes){image->data + image->layout.offset[p] + byte,
      image->layout.stride[p],
      format->group[p].bytes / format->group[p].samples[c],
      TRIPLES_SIDE / (ref_is_chroma (format, c) ? format->across : 1)};
}

/* The first component runs across and the third down, so chroma is flat along
 * each row. */
void
triples_fill (Image *in, gint second)
{
  for (gint c = 0; c < 3; c++) {
    Bytes bytes = find_bytes (in, c);

    for (gint y = 0; y < TRIPLES_SIDE; y++) {
      guint8 *row = bytes.first + y * bytes.stride;
      gint flat = c == 1 ? second : y;

      for (gint x = 0; x < bytes.count; x++)
        row[x * bytes.step] = c == 0 ? x : flat;
    }
  }
}

static gdouble
real_code (const RefRoute *route, gint c, gint first, gint second, gint third)
{
  gdouble pixel[REF_COMPONENTS] = {first, second, third};

  for (gint i = 0; i < 3; i++)
    pixel[i] = ref_from_code (route->in_model, &route->in, i, 8, pixel[i]);
  ref_route_apply (route, pixel);
  return ref_to_code (route->out_model, &route->out, c, 8, pixel[c]);
}

/* A matrix is linear, so the reference is asked for a row's ends only. */
static void
measure_row (const guint8 *row, gint step, gdouble left, gdouble right,
    gdouble *largest, gdouble *sum)
{
  gfloat start = left, slope = (right - left) / (TRIPLES_SIDE - 1);
  gfloat errors[TRIPLES_SIDE], worst[8] = {0}, sums[8] = {0};

  for (gint x = 0; x < TRIPLES_SIDE; x++)
    errors[x] = row[x * step];
  for (gint x = 0; x < TRIPLES_SIDE; x++) {
    gfloat real = MAX (start + slope * x, 0);

    errors[x] -= MIN (real, 255);
  }
  for (gint x = 0; x < TRIPLES_SIDE; x += 8)
    for (gint i = 0; i < 8; i++) {
      worst[i] = MAX (fabsf (errors[x + i]), worst[i]);
      sums[i] += errors[x + i];
    }
  for (gint i = 0; i < 8; i++) {
    *largest = MAX (*largest, worst[i]);
    *sum += sums[i];
  }
}

void
triples_measure (
    const Image *in, const Image *out, gint second, TripleErrors *errors)
{
  RefColor from = reference_color (&in->color);
  RefColor to = reference_color (&out->color);
  RefRoute route;

  ref_route_init (&route, in->geometry.format->model, &from,
      out->geometry.format->model, &to, FALSE);
  for (gint c = 0; c < 3; c++) {
    Bytes bytes = find_bytes (out, c);

    for (gint y = 0; y < TRIPLES_SIDE; y++)
      measure_row (bytes.first + y * bytes.stride, bytes.step,
          real_code (&route, c, 0, second, y),
          real_code (&route, c, TRIPLES_SIDE - 1, second, y), &errors->largest,
          &errors->sum[c]);
  }
  errors->count += TRIPLES_SIDE * TRIPLES_SIDE;
}

gdouble
triples_worst_mean (const TripleErrors *errors)
{
  gdouble worst = 0;

  for (gint c = 0; c < 3; c++)
    if (fabs (errors->sum[c]) > fabs (worst))
      worst = errors->sum[c];
  return worst / errors->count;
}

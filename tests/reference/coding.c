/* Palettes, A-law and DPCM: between stored bytes and samples.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "coding.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define CUBE_FIRST 16
#define CUBE_LAST 240

static guint32
opaque (gdouble red, gdouble green, gdouble blue)
{
  return 0xff000000 | lround (255 * red) << 16 | lround (255 * green) << 8 |
      lround (255 * blue);
}

static gpointer
make_default_tables (gpointer unused)
{
  RefTables *tables = g_new (RefTables, 1);
  const gdouble a = 14.8;

  for (gint i = 0; i < 256; i++) {
    gdouble y = i / 255.0 * (1 + log (a));

    tables->palette[i] =
        opaque ((i >> 5) / 7.0, (i >> 2 & 7) / 7.0, (i & 3) / 3.0);
    tables->alaw[i] = lround (1023 * (y < 1 ? y : exp (y - 1)) / a);
  }
  return tables;
}

const RefTables *
ref_default_tables (void)
{
  static GOnce once = G_ONCE_INIT;

  return g_once (&once, make_default_tables, NULL);
}

void
ref_sample_depths (const RefFormat *format, gint depth[REF_COMPONENTS])
{
  memcpy (depth, format->depth, sizeof format->depth);
  if (format->coding == REF_DPCM || format->coding == REF_ALAW)
    depth[0] = 10;
  if (format->coding == REF_PALETTE || format->coding == REF_CUBE)
    depth[1] = depth[2] = 8;
  if (format->coding == REF_PALETTE)
    depth[REF_ALPHA] = 8;
}

static guint32
cube_color (gint code)
{
  gint n = CLAMP (code, CUBE_FIRST, CUBE_LAST) - CUBE_FIRST;
  gint green = n / 25, red = n / 5 % 5, blue = n % 5;

  return opaque (red / 4.0, green / 8.0, blue / 4.0);
}

/* Component @c of what a byte stands for. */
static gint
look_up (RefCoding coding, const RefTables *tables, gint code, gint c)
{
  static const gint shifts[] = {16, 8, 0, 24};
  guint32 color;

  if (coding == REF_ALAW)
    return tables->alaw[code];
  color = coding == REF_CUBE ? cube_color (code) : tables->palette[code];
  return (gint) (color >> shifts[c] & 0xff);
}

static gint
nearest_code (const RefPicture *samples, const RefTables *tables, gint i)
{
  RefCoding coding = samples->format->coding;
  gint first = coding == REF_CUBE ? CUBE_FIRST : 0, best = first;
  gdouble least = INFINITY;

  for (gint code = first; code < 256; code++) {
    gdouble distance = 0;

    for (gint c = 0; c < REF_COMPONENTS && samples->plane[c].values; c++) {
      gdouble error =
          look_up (coding, tables, code, c) - samples->plane[c].values[i];

      distance += error * error;
    }
    if (distance < least) {
      least = distance;
      best = code;
    }
  }
  return best;
}

/* A prediction below zero means that there is none. */
static gint
dpcm_decode (gint code, gint prediction)
{
  gint step;

  if (prediction < 0)
    return 4 * code + 2;
  if (code & 0x80)
    return 8 * (code & 0x7f) + (8 * (code & 0x7f) > prediction ? 3 : 4);

  if (code < 0x40)
    step = code & 0x1f;
  else
    step = code < 0x60 ? 32 + 2 * (code & 0xf) : 65 + 4 * (code & 0xf);
  if (code & (code < 0x40 ? 0x20 : 0x10))
    step = -step;
  return CLAMP (prediction + step, 0, 1023);
}

static gint
dpcm_encode (gint sample, gint prediction)
{
  gint distance = abs (sample - prediction), down = sample < prediction;

  if (prediction < 0)
    return sample / 4;
  if (distance < 32)
    return down << 5 | distance;
  if (distance < 64)
    return 0x40 | down << 4 | (distance - 32) / 2;
  if (distance < 128)
    return 0x60 | down << 4 | (distance - 64) / 4;
  return 0x80 | sample / 8;
}

static void
run_dpcm (const RefPlane *from, const RefPlane *to, gboolean encode)
{
  for (gint y = 0; y < from->height; y++) {
    gint decoded[2] = {-1, -1};

    for (gint x = 0; x < from->width; x++) {
      gint code = (gint) lround (*ref_at (from, x, y));

      if (encode)
        code = dpcm_encode (code, decoded[x % 2]);
      decoded[x % 2] = dpcm_decode (code, decoded[x % 2]);
      *ref_at (to, x, y) = encode ? code : decoded[x % 2];
    }
  }
}

static RefPicture *
translate (const RefPicture *from, const RefTables *tables,
    const gint depth[REF_COMPONENTS], gboolean encode)
{
  RefCoding coding = from->format->coding;
  RefPicture *to =
      ref_picture_new (from->format, from->width, from->height, depth);

  if (coding == REF_DPCM) {
    run_dpcm (from->plane, to->plane, encode);
    return to;
  }
  for (gint c = 0; c < REF_COMPONENTS; c++)
    for (gint i = 0; i < ref_plane_length (&to->plane[c]); i++) {
      gdouble *value = &to->plane[c].values[i];

      if (coding == REF_UNCODED)
        *value = from->plane[c].values[i];
      else if (encode)
        *value = nearest_code (from, tables, i);
      else
        *value = look_up (coding, tables, (gint) from->plane[0].values[i], c);
    }
  return to;
}

RefPicture *
ref_decode (const RefPicture *codes, const RefTables *tables)
{
  gint depth[REF_COMPONENTS];

  ref_sample_depths (codes->format, depth);
  return translate (codes, tables, depth, FALSE);
}

RefPicture *
ref_encode (const RefPicture *samples, const RefTables *tables)
{
  return translate (samples, tables, samples->format->depth, TRUE);
}

/* Reads and writes a frame's stored codes.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "frame.h"

#include <string.h>

typedef struct
{
  const RefGeometry *geometry;
  const RefPicture *codes;
  const guint8 *from;
  /* NULL when reading. */
  guint8 *to;
  gsize offset[REF_MAX_PLANES];
} Walk;

gsize
ref_plane_offset (const RefGeometry *geometry, gint plane)
{
  gsize offset = 0;

  for (gint p = 0; p < plane; p++)
    offset += ref_plane_size (geometry, p);
  return offset;
}

/* NULL unless @bit is part of a sample inside the picture. */
static inline gdouble *
find_sample (
    const Walk *walk, const RefGroup *group, RefBit bit, gint nth, gint y)
{
  const RefPlane *plane;
  gint x;

  if (bit.component >= REF_COMPONENTS)
    return NULL;
  plane = &walk->codes->plane[bit.component];
  x = nth * group->samples[bit.component] + bit.sample;
  return x < plane->width ? ref_at (plane, x, y) : NULL;
}

static void
visit_byte (const Walk *walk, gint plane, gint y, gint nth, gint byte)
{
  const RefGroup *group = &walk->geometry->format->group[plane];
  RefPlace place =
      ref_locate (walk->geometry, plane, y, nth * group->bytes + byte);
  gsize offset = walk->offset[place.plane] + place.offset;
  RefBit top = group->bit[8 * byte + 7];
  guint inverted = walk->geometry->format->is_signed &&
          top.place == group->depth[top.component] - 1
      ? 0x80
      : 0;
  guint old = (walk->from[offset] ^ inverted) >> place.shift, new = 0;

  for (gint i = 0; i < 8; i += group->run[8 * byte + i]) {
    RefBit bit = group->bit[8 * byte + i];
    guint mask = (1U << group->run[8 * byte + i]) - 1;
    gdouble *sample = find_sample (walk, group, bit, nth, y);

    if (sample && !walk->to)
      *sample += (old >> i & mask) << bit.place;
    else if (sample)
      new |= ((guint) (*sample + 0.5) >> bit.place & mask) << i;
    else if (bit.component < REF_COMPONENTS)
      new |= old &mask << i;
    else if (bit.component == REF_ONE)
      new |= mask << i;
  }
  if (walk->to)
    walk->to[offset] |= (new ^ inverted) << place.shift;
}

static void
visit_frame (Walk *walk)
{
  const RefGeometry *geometry = walk->geometry;
  const RefFormat *format = geometry->format;

  for (gint p = 0; p < geometry->n_planes; p++)
    walk->offset[p] = ref_plane_offset (geometry, p);

  for (gint p = 0; p < format->n_planes; p++) {
    gint rows = ref_rows_in_plane (geometry, p);
    gint bytes = ref_row_bytes (geometry, p), group = format->group[p].bytes;

    for (gint y = 0; y < rows; y++)
      for (gint b = 0; b < bytes; b++)
        visit_byte (walk, p, y, b / group, b % group);
  }
}

RefPicture *
ref_read (const RefGeometry *geometry, const guint8 *data)
{
  RefPicture *codes = ref_picture_new (geometry->format, geometry->width,
      geometry->height, geometry->format->depth);

  visit_frame (&(Walk){geometry, codes, data});
  return codes;
}

void
ref_write (const RefGeometry *geometry, const RefPicture *codes, guint8 *data)
{
  gsize size = ref_frame_size (geometry);
  guint8 *written = g_malloc0 (MAX (size, 1));

  visit_frame (&(Walk){geometry, codes, data, written});
  memcpy (data, written, size);
  g_free (written);
}

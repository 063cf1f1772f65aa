/* Samples as real numbers, one plane for each component.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "picture.h"

void
ref_plane_init (RefPlane *plane, gint width, gint height, gint depth)
{
  *plane = (RefPlane){
      width, height, depth, g_new0 (gdouble, (gsize) width * height)};
}

void
ref_plane_clear (RefPlane *plane)
{
  g_free (plane->values);
  *plane = (RefPlane){0};
}

RefPicture *
ref_picture_new (const RefFormat *format, gint width, gint height,
    const gint depth[REF_COMPONENTS])
{
  RefPicture *picture = g_new (RefPicture, 1);

  *picture = (RefPicture){format, width, height};
  for (gint c = 0; c < REF_COMPONENTS; c++) {
    gboolean chroma = ref_is_chroma (format, c);

    if (depth[c])
      ref_plane_init (&picture->plane[c],
          ref_divide_up (width, chroma ? format->across : 1),
          ref_divide_up (height, chroma ? format->down : 1), depth[c]);
  }
  return picture;
}

void
ref_picture_free (RefPicture *picture)
{
  for (gint c = 0; c < REF_COMPONENTS; c++)
    ref_plane_clear (&picture->plane[c]);
  g_free (picture);
}

void
ref_picture_set_pixels (
    RefPicture *picture, const gint *codes, gint n_components)
{
  for (gint i = 0; i < ref_plane_length (picture->plane); i++)
    for (gint c = 0; c < n_components; c++)
      picture->plane[c].values[i] = *codes++;
}

RefPicture *
ref_picture_field (const RefPicture *picture, gboolean bottom)
{
  RefPicture *field = g_new (RefPicture, 1);

  *field = (RefPicture){
      picture->format, picture->width, (picture->height + !bottom) / 2};
  for (gint c = 0; c < REF_COMPONENTS; c++) {
    const RefPlane *from = &picture->plane[c];
    RefPlane *to = &field->plane[c];

    ref_plane_init (to, from->width, (from->height + !bottom) / 2, from->depth);
    for (gint y = 0; y < to->height; y++)
      for (gint x = 0; x < to->width; x++)
        *ref_at (to, x, y) = *ref_at (from, x, 2 * y + bottom);
  }
  return field;
}

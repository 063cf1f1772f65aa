/* Samples as real numbers, one plane for each component.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "formats.h"

G_BEGIN_DECLS

typedef struct
{
  gint width, height;
  /* Bits of a code. */
  gint depth;
  /* NULL if the component is absent. */
  gdouble *values;
} RefPlane;

typedef struct
{
  const RefFormat *format;
  gint width, height;
  RefPlane plane[REF_COMPONENTS];
} RefPicture;

void ref_plane_init (RefPlane *plane, gint width, gint height, gint depth);
void ref_plane_clear (RefPlane *plane);

static inline gdouble *
ref_at (const RefPlane *plane, gint x, gint y)
{
  return plane->values + (gsize) y * plane->width + x;
}

static inline gint
ref_plane_length (const RefPlane *plane)
{
  return plane->width * plane->height;
}

static inline gint
ref_largest_code (const RefPlane *plane)
{
  return (1 << plane->depth) - 1;
}

/* All zeros, with the components that have a @depth. */
RefPicture *ref_picture_new (const RefFormat *format, gint width, gint height,
    const gint depth[REF_COMPONENTS]);
void ref_picture_free (RefPicture *picture);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RefPicture, ref_picture_free)

/* Sets pixel after pixel, @n_components codes each. Not for subsampling. */
void ref_picture_set_pixels (
    RefPicture *picture, const gint *codes, gint n_components);

/* The even or the odd rows of each plane. */
RefPicture *ref_picture_field (const RefPicture *picture, gboolean bottom);

G_END_DECLS

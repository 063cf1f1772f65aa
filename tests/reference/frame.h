/* Reads and writes a frame's stored codes.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "geometry.h"
#include "picture.h"

G_BEGIN_DECLS

/* @data holds the planes one after another. */
RefPicture *ref_read (const RefGeometry *geometry, const guint8 *data);

/* Rounds the codes. Padding becomes zeros, and the samples of a last group
 * that lie past the picture take their bits from @data as it was. */
void ref_write (
    const RefGeometry *geometry, const RefPicture *codes, guint8 *data);

gsize ref_plane_offset (const RefGeometry *geometry, gint plane);

static inline gsize
ref_frame_size (const RefGeometry *geometry)
{
  return ref_plane_offset (geometry, geometry->n_planes);
}

G_END_DECLS

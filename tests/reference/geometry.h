/* Strides, plane sizes and the place of each byte.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "formats.h"

G_BEGIN_DECLS

typedef enum
{
  REF_ROWS_IN_ORDER,
  /* Each plane holds one field and then the other. */
  REF_TOP_FIELD_FIRST,
  REF_BOTTOM_FIELD_FIRST,
} RefSequence;

typedef struct
{
  const RefFormat *format;
  gint width, height;
  RefSequence sequence;
  /* In memory, where there may be fewer than the format describes. */
  gint n_planes;
  gint stride[REF_MAX_PLANES];
} RefGeometry;

/* Grows a size until @format can have it. */
void ref_fit_size (const RefFormat *format, gint *width, gint *height);

/* Adds at least @padding bytes to the first plane's rows, if the format can be
 * padded. The other strides follow. */
void ref_geometry_init (RefGeometry *geometry, const RefFormat *format,
    gint width, gint height, gint padding);

/* Bytes of a plane in memory, with and without its last row's padding. */
gsize ref_plane_size (const RefGeometry *geometry, gint plane);
gsize ref_plane_extent (const RefGeometry *geometry, gint plane);

/* Bytes and groups in each row, and rows, of a plane that the format describes. */
gint ref_row_bytes (const RefGeometry *geometry, gint plane);
gint ref_groups_in_row (const RefGeometry *geometry, gint plane);
gint ref_rows_in_plane (const RefGeometry *geometry, gint plane);

typedef struct
{
  gint plane;
  gsize offset;
  /* Where the byte's lowest bit is kept, if it shares a stored byte. */
  gint shift;
} RefPlace;

/* Finds byte @b of row @y of a plane that the format describes. */
RefPlace ref_locate (const RefGeometry *geometry, gint plane, gint y, gint b);

G_END_DECLS

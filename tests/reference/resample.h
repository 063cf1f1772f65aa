/* Moves samples between grids: chroma filters and demosaicing.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "picture.h"

G_BEGIN_DECLS

/* The samples along one axis. */
typedef struct
{
  /* Pixels for each sample. */
  gint step;
  /* A sample lies on its first pixel, not in the middle of them all. */
  gboolean cosited;
  /* The output's pixel at which the grid starts. */
  gint origin;
} RefGrid;

/* Whether each sample of @to lies on one of @from that is as large. */
gboolean ref_grids_agree (const RefGrid *from, const RefGrid *to);

/* Replaces @plane by @length samples across (@axis 0) or down (1). */
void ref_resample (RefPlane *plane, gint axis, RefGrid from, RefGrid to,
    gint length, gboolean box);

/* Fills @plane with component @c at each pixel of @mosaic. */
void ref_demosaic (const RefMosaic *sites, const RefPlane *mosaic, gint c,
    gboolean sharp, RefPlane *plane);

G_END_DECLS

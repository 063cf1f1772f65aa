/* Transfer functions and primaries.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include <glib.h>

G_BEGIN_DECLS

typedef struct _RefCurve RefCurve;
typedef struct _RefPrimaries RefPrimaries;

/* NULL gives NULL, and an unknown name aborts. */
const RefCurve *ref_curve (const gchar *name);
const RefPrimaries *ref_primaries (const gchar *name);

/* Light is 1 at 100 cd/m². Both are mirrored for negative values. */
gdouble ref_to_light (const RefCurve *curve, gdouble signal);
gdouble ref_from_light (const RefCurve *curve, gdouble light);

typedef struct
{
  gdouble at[3][3];
} RefMatrix;

/* Takes linear RGB to other primaries, with Bradford's adaptation. */
RefMatrix ref_gamut (const RefPrimaries *from, const RefPrimaries *to);
void ref_matrix_apply (const RefMatrix *matrix, gdouble vector[3]);

G_END_DECLS

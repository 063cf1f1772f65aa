/* Judges an output by the accuracy that the project promises.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "convert.h"

G_BEGIN_DECLS

typedef struct
{
  gint component, x, y;
  gdouble got, wanted, allowed, excess;
} RefMiss;

typedef struct
{
  guint n_samples, n_wrong;
  /* The sample that is furthest past its allowed error. */
  RefMiss worst;
} RefVerdict;

/* Adds the samples of @got, which are decoded, to a verdict that started as
 * zeros. */
void ref_compare (const RefResult *result, const RefPicture *got,
    const RefTables *tables, RefVerdict *verdict);

G_END_DECLS

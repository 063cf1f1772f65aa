/* Measures a matrix over all 2^24 triples of 8-bit codes.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "judge.h"

G_BEGIN_DECLS

/* Both images are this wide and high. */
#define TRIPLES_SIDE 256

/* Starts as zeros. Errors are in codes, against the real-number result. */
typedef struct
{
  gdouble largest;
  gdouble sum[3];
  guint64 count;
} TripleErrors;

/* Fills @in, whose chroma may be halved across, with the 2^16 triples that
 * have @second as their second component. */
void triples_fill (Image *in, gint second);

/* Adds the errors of @out as a conversion of those. */
void triples_measure (
    const Image *in, const Image *out, gint second, TripleErrors *errors);

/* The signed mean of the component in which it is furthest from zero. */
gdouble triples_worst_mean (const TripleErrors *errors);

G_END_DECLS

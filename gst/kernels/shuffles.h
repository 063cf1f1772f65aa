/* A repack map as shuffle tables, for the vector sets.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "kernels/repacker.h"

G_BEGIN_DECLS

/* AVX2 shuffles each half of a vector from a window of its own. */
#define V4L2PIX_MAX_WINDOWS 2

/* The terms that one pass along a row keeps in registers. */
#define V4L2PIX_HELD_TERMS 4

/* The shuffle index for an output byte that takes no input byte. */
#define V4L2PIX_NO_BYTE 0x80

/* What one input adds to an output vector: load its windows, shuffle their bytes
 * by @index, rotate each word left by 0 to 7 bits, and mask. A window is the
 * input that one shuffle reaches, given as a byte offset. */
typedef struct
{
  guint8 index[V4L2PIX_VECTOR_SIZE];
  guint8 mask[V4L2PIX_VECTOR_SIZE];
  guint16 rotation[V4L2PIX_VECTOR_SIZE / 2];
  guint source;
  guint window[V4L2PIX_MAX_WINDOWS];
} V4l2PixTerm;

/* The most that some term of a vector does besides shuffling. */
typedef enum
{
  V4L2PIX_TERMS_MOVE_BYTES,
  V4L2PIX_TERMS_MASK,
  V4L2PIX_TERMS_ROTATE,
} V4l2PixTermWork;

/* An output vector is its fill and its terms, ORed together. */
typedef struct
{
  guint8 fill[V4L2PIX_VECTOR_SIZE];
  GArray *terms;
  V4l2PixTermWork work;
  /* Each term has one window for the whole vector, which is cheaper to load. */
  gboolean shares_windows;
} V4l2PixShuffledVector;

struct _V4l2PixShuffles
{
  /* The vectors after which the pattern repeats, and how far the inputs have
   * moved by then. */
  guint n_vectors;
  V4l2PixShuffledVector *vectors;
  guint in_bytes[V4L2PIX_MAX_REPACK_SOURCES];
  /* FALSE if a row ends first, so that the vectors are only the pattern's start. */
  gboolean repeats;
};

V4l2PixShuffles *v4l2pix_shuffles_new (const V4l2PixKernels *kernels,
    const V4l2PixRepackMap *map, guint row_bytes);
gboolean v4l2pix_shuffles_take_one_pass (const V4l2PixShuffles *shuffles);
/* Roughly the operations for each vector of the output. */
gdouble v4l2pix_shuffles_get_cost (const V4l2PixShuffles *shuffles);
void v4l2pix_shuffles_free (V4l2PixShuffles *shuffles);

G_END_DECLS

/* Runs a staged kernel of each set on random rows, between guard bytes.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include <gst/check/gstcheck.h>

#include "kernels/repacker.h"

G_BEGIN_DECLS

#define MAX_WORDS 200
/* Kernels may finish the vectors that one vector of input makes. */
#define SLACK (4 * V4L2PIX_VECTOR_SIZE)
#define ROW_BYTES (8 * MAX_WORDS + 2 * SLACK + V4L2PIX_REPACKER_OVERREAD)

typedef struct
{
  _Alignas(V4L2PIX_VECTOR_SIZE) guint16 before[SLACK / 2];
  guint16 words[ROW_BYTES / 2];
} Row;

typedef struct
{
  Row rows[V4L2PIX_MAX_INPUT_ROWS];
  const guint16 *in[V4L2PIX_MAX_INPUT_ROWS];
  gint n;
  guint32 seed;
} Input;

/* Draws its parameters from @rand, and returns the bytes that it made. */
typedef gsize (*Run) (
    const V4l2PixKernels *set, guint16 *out, const Input *input, GRand *rand);

#define PICK(from, to) g_rand_int_range (rand, from, (to) + 1)
#define WORD_BYTES(count) ((count) * sizeof (guint16))
#define RUN(name)                                                              \
  static gsize name (const V4l2PixKernels *set, guint16 *out,                  \
      const Input *input, GRand *rand)

/* Every set must give what @run gives for @definition, which may be NULL, and
 * write at most @slack bytes more. A set that lacks the kernel returns 0. */
void compare_sets (Run run, const V4l2PixKernels *definition, gsize slack);

G_END_DECLS

/* The kernel sets that this machine can test.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "sets.h"

#ifdef HAVE_SIMDE
extern const V4l2PixKernels emulated_avx512;
#define EMULATED (&emulated_avx512)
#else
#define EMULATED NULL
#endif

const V4l2PixKernels *
next_set (const V4l2PixKernels *set)
{
  const V4l2PixKernels *next;
  guint index = 0;

  if (set && set == EMULATED)
    return NULL;
  while (set && v4l2pix_kernels_nth (index++) != set)
    continue;
  next = v4l2pix_kernels_nth (index);
  return next ? next : EMULATED;
}

static const V4l2PixKernels *chosen;

void
plan_with (const V4l2PixKernels *set)
{
  chosen = set;
}

/* The linker sends the planner's call here. */
const V4l2PixKernels *__wrap_v4l2pix_kernels_choose (const gchar *cap);

const V4l2PixKernels *
__wrap_v4l2pix_kernels_choose (const gchar *cap)
{
  return chosen;
}

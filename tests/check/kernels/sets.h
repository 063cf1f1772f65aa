/* The kernel sets that this machine can test.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "kernels/kernels.h"

G_BEGIN_DECLS

/* Those that the processor runs, and an emulated AVX-512. NULL comes
 * before the first and after the last. */
const V4l2PixKernels *next_set (const V4l2PixKernels *set);

#define FOR_EACH_SET(set)                                                      \
  for (const V4l2PixKernels *(set) = next_set (NULL); (set);                   \
       (set) = next_set (set))

/* Makes plans use @set, whatever their settings say. */
void plan_with (const V4l2PixKernels *set);

G_END_DECLS

/* Asks the processor for a feature that a kernel set needs.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

/* @feature is a string literal. On x86 it is one of the compiler's names, such
 * as "avx2" or "sse4.1". On ARM the only one is "neon". */
#if defined(__x86_64__) || defined(__i386__)
#define V4L2PIX_CPU_HAS(feature) __builtin_cpu_supports (feature)
#elif defined(__aarch64__)
#define V4L2PIX_CPU_HAS(feature) 1
#elif defined(__arm__)
#include <sys/auxv.h>
#define V4L2PIX_CPU_HAS(feature) (getauxval (AT_HWCAP) & HWCAP_ARM_NEON)
#endif

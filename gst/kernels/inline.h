/* For functions that are specialised by their constant arguments.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#ifdef V4L2PIX_INSTRUMENTED
#define INLINE static inline
#else
#define INLINE static inline __attribute__ ((always_inline))
#endif

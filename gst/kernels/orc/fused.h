/* The fused families as short chains of ORC kernels.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "kernels/fusion.h"

G_BEGIN_DECLS

extern const V4l2PixFusedKernel v4l2pix_orc_fused[V4L2PIX_FUSED_COUNT];

G_END_DECLS

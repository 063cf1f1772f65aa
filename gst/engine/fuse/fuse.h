/* Rewrites the end of a plan with kernels that do several steps at once.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "engine/stages/builder.h"

G_BEGIN_DECLS

/* Adds fused write stages where they give exactly the bytes of builder->out,
 * and returns a bit for each plane that they write. */
guint v4l2pix_plan_fused_writes (V4l2PixPlanBuilder *builder);

/* Where one pass can unpack all of a pixel's components, offers it to the input's
 * channels. */
void v4l2pix_plan_fused_unpacking (V4l2PixPlanBuilder *builder);

/* Makes word rows of a mosaic's even and odd columns in one pass, or returns
 * FALSE. */
gboolean v4l2pix_plan_fused_columns (
    V4l2PixPlanBuilder *builder, V4l2PixChannel columns[2]);

/* Makes builder->in from builder->bayer in one pass, or returns FALSE. */
gboolean v4l2pix_plan_fused_demosaic (V4l2PixPlanBuilder *builder);

G_END_DECLS

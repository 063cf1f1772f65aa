/* Plans the way from the input's colours to the output's.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "engine/stages/builder.h"

G_BEGIN_DECLS

/* Adds the stages that make the first three of builder->out from
 * builder->in. */
void v4l2pix_plan_colors (V4l2PixPlanBuilder *builder);

/* The same for a channel that needs no others: grey to grey, or Bayer to the
 * same Bayer order. Only its curve and range change. */
V4l2PixChannel v4l2pix_plan_single_channel (V4l2PixPlanBuilder *builder,
    const V4l2PixChannel *channel, const V4l2PixRange *range);

G_END_DECLS

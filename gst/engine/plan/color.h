/* Plans the way from the input's colours to the output's.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "engine/plan/builder.h"

G_BEGIN_DECLS

/* Sets the draft's first three outputs from its inputs. */
void v4l2pix_plan_colours (V4l2PixPlanBuilder *builder);

/* The same for one channel that is a colour by itself: grey, or a mosaic. */
V4l2PixChannel v4l2pix_plan_lone_colour (V4l2PixPlanBuilder *builder,
    const V4l2PixChannel *channel, const V4l2PixRange *range);

G_END_DECLS

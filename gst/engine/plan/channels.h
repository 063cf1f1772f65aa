/* Plans each output channel, according to the two colour models.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "engine/stages/builder.h"

G_BEGIN_DECLS

/* Adds the stages that make builder->out from builder->in. Fails if the black
 * and white levels of the settings do not suit the input. */
gboolean v4l2pix_plan_channels (V4l2PixPlanBuilder *builder, GError **error);

G_END_DECLS

/* Says which stated options do nothing for a conversion.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "engine/stages/builder.h"

G_BEGIN_DECLS

/* A sentence for each, about a @builder whose channels are planned. @stated are
 * the settings as the user gave them. Free it with g_strfreev(). */
gchar **v4l2pix_plan_notes (
    const V4l2PixPlanBuilder *builder, const V4l2PixSettings *stated);

G_END_DECLS

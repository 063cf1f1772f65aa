/* Turns a conversion into a graph of stages.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "engine/conversion.h"
#include "engine/settings.h"
#include "engine/stages/levels.h"

G_BEGIN_DECLS

typedef struct
{
  V4l2PixGraph *graph;
  /* NULL without levels or gains. */
  V4l2PixLevelControl *level_control;
  gboolean is_relabel, uses_linear_light;
  gchar **notes;
} V4l2PixPlan;

gboolean v4l2pix_plan_init (V4l2PixPlan *plan,
    const V4l2PixConversion *conversion, const V4l2PixSettings *settings,
    GError **error);
void v4l2pix_plan_clear (V4l2PixPlan *plan);

G_END_DECLS

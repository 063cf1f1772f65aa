/* Turns a conversion into a graph of stages.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "engine/conversion.h"
#include "engine/measure/meter.h"
#include "engine/stages/levels.h"
#include "engine/stages/matrix-control.h"

G_BEGIN_DECLS

typedef struct
{
  V4l2PixGraph *graph;
  V4l2PixMeter *meter;
  /* NULL without levels or gains. */
  V4l2PixLevelControl *level_control;
  V4l2PixMatrixControl matrix_control;
  gboolean is_relabel, uses_linear_light;
  gchar **notes;
} V4l2PixPlan;

gboolean v4l2pix_plan_init (V4l2PixPlan *plan,
    const V4l2PixConversion *conversion, const V4l2PixSettings *settings,
    const V4l2PixTuning *tuning, GError **error);
void v4l2pix_plan_clear (V4l2PixPlan *plan);

/* Hands the meter's values to the stages. */
void v4l2pix_plan_apply_values (const V4l2PixPlan *plan);

G_END_DECLS

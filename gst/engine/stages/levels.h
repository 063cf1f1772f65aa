/* Black and white levels, and white-balance gains.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "engine/measure/survey.h"
#include "engine/measured.h"
#include "engine/run/runner.h"
#include "engine/stages/channel.h"

G_BEGIN_DECLS

typedef struct _V4l2PixLevelControl V4l2PixLevelControl;

/* For samples of @depth bits. */
V4l2PixLevelControl *v4l2pix_level_control_new (guint depth);
void v4l2pix_level_control_free (V4l2PixLevelControl *level_control);

/* Takes effect with the next frame. */
void v4l2pix_level_control_set (
    V4l2PixLevelControl *level_control, const V4l2PixMeasured *values);

/* Applies the levels, and the gain of @color, to @words. A survey reads its rows
 * where y % n_lanes == lane. */
V4l2PixChannel v4l2pix_level_control_correct (
    V4l2PixLevelControl *level_control, V4l2PixGraph *graph,
    const V4l2PixChannel *words, guint color, guint lane, guint n_lanes);

/* Samples the runner's frame as it is before the levels: the four sites of
 * Bayer, or else the first channel that was corrected. */
void v4l2pix_level_control_survey (const V4l2PixLevelControl *level_control,
    V4l2PixRunner *runner, V4l2PixSurvey *survey);

G_END_DECLS

/* Black and white levels and colour gains, set or measured.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "engine/measured.h"
#include "engine/run/runner.h"
#include "engine/stages/channel.h"

G_BEGIN_DECLS

/* The black and white levels, scaled to 16 bits (64 of 10 bits is 4096), and
 * the gains of R, G and B. The gain of green is 1. */
typedef struct
{
  gdouble black, white, gain[3];
} V4l2PixLevelValues;

/* What the automatic settings have learnt from earlier frames. */
typedef struct
{
  gboolean started;
  V4l2PixLevelValues level_values;
} V4l2PixLevelHistory;

typedef struct _V4l2PixLevelControl V4l2PixLevelControl;

/* Whether @settings ask for anything on such samples. */
gboolean v4l2pix_level_control_is_needed (
    const V4l2PixSettings *settings, gboolean is_bayer);

V4l2PixLevelControl *v4l2pix_level_control_new (const V4l2PixSettings *settings,
    const V4l2PixRange *range, gboolean is_bayer, GError **error);
void v4l2pix_level_control_free (V4l2PixLevelControl *level_control);

/* Applies the levels, and the gain of @color, to @words. Automatic settings
 * measure its rows where y % n_lanes == lane. */
V4l2PixChannel v4l2pix_level_control_correct (
    V4l2PixLevelControl *level_control, V4l2PixGraph *graph,
    const V4l2PixChannel *words, guint color, guint lane, guint n_lanes);

/* Measures a sparse sample of the runner's frame, if anything is automatic. */
void v4l2pix_level_control_adapt (V4l2PixLevelControl *level_control,
    V4l2PixRunner *runner, V4l2PixLevelHistory *history);

V4l2PixMeasured v4l2pix_level_control_get_measured (
    const V4l2PixLevelControl *level_control);

G_END_DECLS

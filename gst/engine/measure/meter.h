/* Decides the levels, gains and colour matrix, frame by frame.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "engine/measure/follower.h"
#include "engine/measure/survey.h"
#include "engine/measured.h"
#include "engine/treatment.h"
#include "engine/tuning/tuning.h"

G_BEGIN_DECLS

/* What earlier frames have shown. It starts as all zeros. */
typedef struct
{
  /* The levels are in words. */
  V4l2PixFollower black, white, warmth, tint;
} V4l2PixMeterHistory;

/* The input's samples: their bits, and the codes of black and white that its
 * label gives. */
typedef struct
{
  V4l2PixModel model;
  guint depth;
  gint black, white;
} V4l2PixMeterInput;

typedef struct _V4l2PixMeter V4l2PixMeter;

/* Fails if the black level is not below the white one. */
V4l2PixMeter *v4l2pix_meter_new (const V4l2PixTreatment *treatment,
    const V4l2PixTuning *tuning, const V4l2PixMeterInput *input,
    GError **error);
void v4l2pix_meter_free (V4l2PixMeter *meter);

gboolean v4l2pix_meter_is_automatic (const V4l2PixMeter *meter);

/* Whether the levels and gains can change any sample. */
gboolean v4l2pix_meter_changes_samples (const V4l2PixMeter *meter);

/* Whether any value comes from the tuning. */
gboolean v4l2pix_meter_uses_tuning (const V4l2PixMeter *meter);

/* Moves the automatic values towards those that suit @survey. */
void v4l2pix_meter_update (V4l2PixMeter *meter, const V4l2PixSurvey *survey,
    V4l2PixMeterHistory *history);

const V4l2PixMeasured *v4l2pix_meter_get_values (const V4l2PixMeter *meter);

G_END_DECLS

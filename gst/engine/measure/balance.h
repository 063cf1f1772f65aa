/* Finds the colour of the light in a raw picture.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "engine/measure/survey.h"
#include "engine/tuning/tuning.h"

G_BEGIN_DECLS

typedef struct _V4l2PixBalancer V4l2PixBalancer;

/* @tuning must outlive it. Free it with g_free(). */
V4l2PixBalancer *v4l2pix_balancer_new (const V4l2PixTuning *tuning);

/* Uses the cells whose peak is below @clipped, and fails if too few have light
 * above @black and its @noise. Of two equally good answers it keeps to the one
 * near @previous, which may be NULL. */
gboolean v4l2pix_balancer_find_light (V4l2PixBalancer *balancer,
    const V4l2PixSurvey *survey, gdouble black, gdouble noise, gdouble clipped,
    const V4l2PixChromaticity *previous, V4l2PixChromaticity *light);

G_END_DECLS

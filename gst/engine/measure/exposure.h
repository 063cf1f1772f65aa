/* Finds the black and white levels of a raw picture.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "engine/measure/survey.h"

G_BEGIN_DECLS

/* The dark and the bright end of a Bayer picture, in words. */
typedef struct
{
  /* The mean red, green and blue of the darkest cells, and the standard
   * deviation of one sample there. */
  gdouble dark[3], noise;
  /* Hardly any colour of any cell lies below @floor, or green above @bright. */
  gdouble floor, bright;
  /* Where the sensor saturates if @is_clipped, or else the largest sample. */
  gdouble peak;
  gboolean is_clipped;
} V4l2PixExtremes;

V4l2PixExtremes v4l2pix_survey_find_extremes (const V4l2PixSurvey *survey);

/* The sensor's pedestal: a first guess, and a better value from the @gains that
 * balance the picture above that guess. */
gdouble v4l2pix_guess_pedestal (const V4l2PixExtremes *extremes);
gdouble v4l2pix_find_pedestal (
    const V4l2PixExtremes *extremes, const gdouble gains[3]);

/* How far above @black the white level lies. It clips 1 % of the cells, unless
 * the picture is @for_display and would be far too dark, bright or noisy. */
gdouble v4l2pix_find_exposure (const V4l2PixSurvey *survey,
    const V4l2PixExtremes *extremes, gdouble black, const gdouble gains[3],
    gboolean for_display);

G_END_DECLS

/* Decides the levels, gains and colour matrix, frame by frame.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "engine/measure/meter.h"

#include <math.h>
#include <string.h>

#include "engine/measure/balance.h"
#include "engine/measure/exposure.h"

/* Stretching fewer codes than this would only show noise. */
#define LEAST_CODES 16
/* A cell above this share of the sensor's range says nothing about colour. */
#define NEARLY_CLIPPED 0.96
/* Until a sensor is seen to reach more, it may saturate at this share. */
#define LOWEST_SATURATION 0.9
/* Changes that start no move: as shares of the range between the levels, and in
 * stops. A pedestal needs less, because a display's curve magnifies it. */
#define LEVEL_TOLERANCE 0.03
#define PEDESTAL_TOLERANCE 0.004
#define BALANCE_TOLERANCE 0.03
/* For a tuning's matrix, if no gains tell the light. */
#define USUAL_TEMPERATURE 5000

/* A softened mean of the daylight matrices of seven sensors. */
static const V4l2PixMatrix generic_matrix = {
    {{1.65, -0.49, -0.16}, {-0.31, 1.71, -0.40}, {-0.03, -0.57, 1.60}}};

struct _V4l2PixMeter
{
  V4l2PixTreatment treatment;
  V4l2PixTuning tuning;
  V4l2PixMeterInput input;
  /* The size of a code, in words. */
  gdouble code;
  gboolean has_tuned_black, has_tuned_matrix;
  /* NULL unless something needs the colour of the light. */
  V4l2PixBalancer *balancer;
  /* Before anything is measured, and now. */
  V4l2PixMeasured initial, values;
};

/* Values that are read back then have few digits, and lose none in print. */
static gdouble
round_to_thousandths (gdouble value)
{
  return round (value * 1000) / 1000;
}

static gboolean
has_automatic_gain (const V4l2PixMeter *meter)
{
  return meter->treatment.automatic.red_gain ||
      meter->treatment.automatic.blue_gain;
}

static void
blend_tuned_matrix (V4l2PixMeter *meter)
{
  V4l2PixMeasured *values = &meter->values;
  const V4l2PixChromaticity light =
      v4l2pix_chromaticity_from_gains (values->red_gain, values->blue_gain);
  const V4l2PixMatrix matrix = v4l2pix_tuning_get_matrix (&meter->tuning,
      values->red_gain == 1 && values->blue_gain == 1
          ? USUAL_TEMPERATURE
          : v4l2pix_tuning_find_light (&meter->tuning, &light).temperature);

  for (guint i = 0; i < 9; i++)
    values->color_matrix[i] = round_to_thousandths (matrix.at[i / 3][i % 3]);
}

static void
choose_matrix (V4l2PixMeter *meter)
{
  const V4l2PixSettings *settings = &meter->treatment.settings;
  const gdouble *matrix = settings->color_matrix;

  meter->values.has_matrix = TRUE;
  if (!v4l2pix_settings_have_color_matrix (settings)) {
    meter->has_tuned_matrix = meter->tuning.n_matrices > 0;
    matrix = settings->look == V4L2PIX_LOOK_NATURAL ? *generic_matrix.at
                                                    : *v4l2pix_identity.at;
  }
  memcpy (meter->values.color_matrix, matrix, sizeof (V4l2PixMatrix));
  if (meter->has_tuned_matrix)
    blend_tuned_matrix (meter);
}

static gboolean
choose_levels (V4l2PixMeter *meter, GError **error)
{
  const V4l2PixSettings *settings = &meter->treatment.settings;
  V4l2PixMeasured *values = &meter->values;

  values->has_levels = TRUE;
  values->black_level =
      settings->black_level > 0 ? settings->black_level : meter->input.black;
  values->white_level =
      settings->white_level >= 0 ? settings->white_level : meter->input.white;
  meter->has_tuned_black = meter->tuning.has_black_level &&
      settings->black_level == 0 && !V4L2PIX_IS_STATED (settings, black_level);
  if (meter->has_tuned_black) {
    values->black_level =
        (gint) lround (meter->tuning.black_level / meter->code);
    meter->treatment.automatic.black_level = FALSE;
  }
  return values->black_level < values->white_level ||
      v4l2pix_fail (error, V4L2PIX_ERROR_INVALID,
          "black-level (%d%s) must be below white-level (%d); both count in "
          "the input's %u-bit codes",
          values->black_level,
          meter->has_tuned_black ? ", from tuning-file" : "",
          values->white_level, meter->input.depth);
}

V4l2PixMeter *
v4l2pix_meter_new (const V4l2PixTreatment *treatment,
    const V4l2PixTuning *tuning, const V4l2PixMeterInput *input, GError **error)
{
  const gboolean is_bayer = input->model == V4L2PIX_MODEL_BAYER;
  V4l2PixMeter *meter = g_new0 (V4l2PixMeter, 1);

  meter->treatment = *treatment;
  meter->tuning = *tuning;
  meter->input = *input;
  meter->code = ldexp (1, 16 - (gint) input->depth);
  meter->values.has_gains = is_bayer;
  meter->values.red_gain = is_bayer ? treatment->settings.red_gain : 1;
  meter->values.blue_gain = is_bayer ? treatment->settings.blue_gain : 1;
  if ((is_bayer || input->model == V4L2PIX_MODEL_GREY) &&
      !choose_levels (meter, error)) {
    v4l2pix_meter_free (meter);
    return NULL;
  }
  if (treatment->has_matrix)
    choose_matrix (meter);
  if (has_automatic_gain (meter) ||
      (is_bayer && meter->treatment.automatic.black_level))
    meter->balancer = v4l2pix_balancer_new (&meter->tuning);
  meter->initial = meter->values;
  return meter;
}

void
v4l2pix_meter_free (V4l2PixMeter *meter)
{
  g_free (meter->balancer);
  g_free (meter);
}

gboolean
v4l2pix_meter_is_automatic (const V4l2PixMeter *meter)
{
  return meter->treatment.automatic.black_level ||
      meter->treatment.automatic.white_level || has_automatic_gain (meter);
}

gboolean
v4l2pix_meter_changes_samples (const V4l2PixMeter *meter)
{
  const V4l2PixSettings *settings = &meter->treatment.settings;

  return meter->initial.has_levels &&
      (v4l2pix_meter_is_automatic (meter) || meter->has_tuned_black ||
          settings->black_level > 0 || settings->white_level >= 0 ||
          meter->initial.red_gain != 1 || meter->initial.blue_gain != 1);
}

gboolean
v4l2pix_meter_uses_tuning (const V4l2PixMeter *meter)
{
  return meter->has_tuned_black || meter->has_tuned_matrix ||
      (meter->tuning.n_lights > 0 && has_automatic_gain (meter));
}

const V4l2PixMeasured *
v4l2pix_meter_get_values (const V4l2PixMeter *meter)
{
  return &meter->values;
}

static gdouble
least_span (const V4l2PixMeter *meter)
{
  return LEAST_CODES * MAX (meter->code, 1);
}

/* Takes words, of which only the automatic ones count. */
static void
set_levels (V4l2PixMeter *meter, gdouble black, gdouble white)
{
  V4l2PixMeasured *values = &meter->values;

  if (meter->treatment.automatic.black_level)
    values->black_level = (gint) lround (MAX (black, 0) / meter->code);
  if (meter->treatment.automatic.white_level)
    values->white_level =
        MAX ((gint) lround (white / meter->code), values->black_level + 1);
  else
    values->black_level = MIN (values->black_level, values->white_level - 1);
}

static void
update_grey (V4l2PixMeter *meter, const V4l2PixSurvey *survey,
    V4l2PixMeterHistory *history)
{
  const gboolean finds_black = meter->treatment.automatic.black_level,
                 finds_white = meter->treatment.automatic.white_level;
  gdouble black, white, missing, tolerance;

  if (!v4l2pix_survey_find_grey_levels (survey, (guint) (65536 - meter->code),
          meter->treatment.is_depth, &black, &white))
    return;
  if (!finds_black)
    black = meter->initial.black_level * meter->code;
  if (!finds_white)
    white = meter->initial.white_level * meter->code;
  missing = MAX (least_span (meter) - (white - black), 0);
  if (finds_black)
    black = MAX (black - (finds_white ? missing / 2 : missing), 0);
  white = MAX (white, black + least_span (meter));

  /* A level that is measured in whole codes can flip between two. */
  tolerance = MAX (LEVEL_TOLERANCE * (white - black), 1.1 * meter->code);
  set_levels (meter, v4l2pix_follow (&history->black, black, tolerance),
      v4l2pix_follow (&history->white, white, tolerance));
}

/* If the picture does not tell, the light stays as it was. */
static gboolean
find_light (V4l2PixMeter *meter, const V4l2PixSurvey *survey,
    const V4l2PixExtremes *extremes, gdouble black,
    const V4l2PixMeterHistory *history, V4l2PixChromaticity *light)
{
  const V4l2PixChromaticity previous = {
      history->warmth.value, history->tint.value};
  const gdouble top =
      extremes->is_clipped ? extremes->peak : meter->input.white * meter->code;

  *light = previous;
  return v4l2pix_balancer_find_light (meter->balancer, survey, black,
      extremes->noise, black + NEARLY_CLIPPED * (top - black),
      history->warmth.started ? &previous : NULL, light);
}

/* The pedestal and the light depend on each other, so a first guess of one
 * finds the other. */
static gdouble
find_black (V4l2PixMeter *meter, const V4l2PixSurvey *survey,
    const V4l2PixExtremes *extremes, const V4l2PixMeterHistory *history)
{
  V4l2PixChromaticity light;
  gdouble gains[3];

  find_light (meter, survey, extremes, v4l2pix_guess_pedestal (extremes),
      history, &light);
  v4l2pix_chromaticity_to_gains (&light, gains);
  return v4l2pix_find_pedestal (extremes, gains);
}

/* Stated gains trim the automatic ones. */
static void
apply_light (const V4l2PixMeter *meter, const V4l2PixChromaticity *light,
    gdouble gains[3])
{
  v4l2pix_chromaticity_to_gains (light, gains);
  gains[0] = meter->initial.red_gain *
      (meter->treatment.automatic.red_gain ? gains[0] : 1);
  gains[2] = meter->initial.blue_gain *
      (meter->treatment.automatic.blue_gain ? gains[2] : 1);
}

/* The highest white level that every colour still reaches where the sensor
 * saturates. Above it, highlights would be tinted. */
static gdouble
highest_white (const V4l2PixMeter *meter, const V4l2PixExtremes *extremes,
    gdouble black, const gdouble gains[3])
{
  const gdouble top = extremes->is_clipped
      ? extremes->peak
      : MAX (extremes->peak,
            LOWEST_SATURATION * meter->input.white * meter->code);
  const gdouble least_gain = MIN (gains[0], gains[2]);

  return black + (top - black) * CLAMP (least_gain, 0.25, 1);
}

static void
update_bayer (V4l2PixMeter *meter, const V4l2PixSurvey *survey,
    V4l2PixMeterHistory *history)
{
  const V4l2PixExtremes extremes = v4l2pix_survey_find_extremes (survey);
  gdouble black = meter->initial.black_level * meter->code,
          white = meter->initial.white_level * meter->code, gains[3], span;
  V4l2PixChromaticity light = {0};
  V4l2PixMeasured *values = &meter->values;
  gboolean sees_light = FALSE;

  if (meter->treatment.automatic.black_level)
    black = find_black (meter, survey, &extremes, history);
  if (has_automatic_gain (meter))
    sees_light = find_light (meter, survey, &extremes, black, history, &light);
  apply_light (meter, &light, gains);
  if (meter->treatment.automatic.white_level) {
    const gdouble highest = highest_white (meter, &extremes, black, gains);

    span = v4l2pix_find_exposure (survey, &extremes, black, gains,
        meter->treatment.settings.look == V4L2PIX_LOOK_NATURAL);
    white = MAX (MIN (black + span, highest), black + least_span (meter));
  }

  span = MAX (white - black, 0);
  black = v4l2pix_follow (&history->black, black,
      MAX (PEDESTAL_TOLERANCE * span, MAX (meter->code, extremes.noise) / 2));
  white = v4l2pix_follow (&history->white, white, LEVEL_TOLERANCE * span);
  if (sees_light) {
    light.warmth =
        v4l2pix_follow (&history->warmth, light.warmth, BALANCE_TOLERANCE);
    light.tint = v4l2pix_follow (&history->tint, light.tint, BALANCE_TOLERANCE);
  }
  apply_light (meter, &light, gains);
  /* Clipped highlights must not show a tint while the level rests or moves. */
  if (extremes.is_clipped && extremes.peak > G_MAXUINT16 / 2.0)
    white = history->white.value = MIN (white,
        MAX (highest_white (meter, &extremes, black, gains),
            black + least_span (meter)));

  set_levels (meter, black, white);
  if (meter->treatment.automatic.red_gain)
    values->red_gain = round_to_thousandths (MIN (gains[0], V4L2PIX_MAX_GAIN));
  if (meter->treatment.automatic.blue_gain)
    values->blue_gain = round_to_thousandths (MIN (gains[2], V4L2PIX_MAX_GAIN));
  if (meter->has_tuned_matrix)
    blend_tuned_matrix (meter);
}

void
v4l2pix_meter_update (V4l2PixMeter *meter, const V4l2PixSurvey *survey,
    V4l2PixMeterHistory *history)
{
  if (v4l2pix_survey_is_blank (survey))
    return;
  if (meter->input.model == V4L2PIX_MODEL_BAYER)
    update_bayer (meter, survey, history);
  else
    update_grey (meter, survey, history);
}

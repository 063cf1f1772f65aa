/* The real-number result of a conversion.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "coding.h"
#include "color.h"
#include "resample.h"

G_BEGIN_DECLS

typedef struct
{
  const RefFormat *out_format;
  gint width, height;
  /* Across, then down. */
  gint crop[2];
  RefColor in_color, out_color;
  gboolean box, sharp, relabel_light, second_view;
  /* For an input that has none. */
  gdouble alpha;
  /* In input codes; a white below zero is the largest. */
  gint black, white;
  /* For red, green and blue. */
  gdouble gain[3];
  /* From a sensor to the primaries of @in_color, or NULL. */
  const RefMatrix *sensor_matrix;
  /* In cd/m²; 0 for no tone map. */
  gdouble peak;
} RefConversion;

typedef struct
{
  /* In codes of the output, clipped but not rounded. */
  RefPicture *samples;
  /* What the allowed error depends on. */
  const RefFormat *in_format;
  gboolean exact[REF_COMPONENTS];
  gboolean interpolated, through_light;
  gint hues;
} RefResult;

/* Takes the samples of a progressive picture or of one field. */
void ref_convert (
    const RefPicture *in, const RefConversion *conversion, RefResult *result);
void ref_result_clear (RefResult *result);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (RefResult, ref_result_clear)

G_END_DECLS

/* What is known about a sensor, and how it depends on the light.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "format/matrix.h"

G_BEGIN_DECLS

#define V4L2PIX_MAX_TUNING_POINTS 64

/* A colour as the sensor sees it, in stops. With r = log2 (R / G) and b = log2
 * (B / G), warmth is (r - b) / 2 and tint is (r + b) / 2. The colour temperature
 * of a light changes the first, and hardly the second. */
typedef struct
{
  gdouble warmth, tint;
} V4l2PixChromaticity;

/* A light, and how grey looks under it. */
typedef struct
{
  gdouble temperature;
  V4l2PixChromaticity color;
} V4l2PixLight;

/* Both lists are in the order of their temperatures, in kelvin. All zeros is a
 * sensor about which nothing is known. */
typedef struct
{
  gboolean has_black_level;
  /* Scaled to 16 bits. */
  gdouble black_level;
  guint n_matrices, n_lights;
  struct
  {
    gdouble temperature;
    V4l2PixMatrix matrix;
  } matrices[V4L2PIX_MAX_TUNING_POINTS];
  /* The white-balance curve. */
  V4l2PixLight lights[V4L2PIX_MAX_TUNING_POINTS];
} V4l2PixTuning;

/* The colour that these gains make grey, and the reverse. */
V4l2PixChromaticity v4l2pix_chromaticity_from_gains (gdouble red, gdouble blue);
void v4l2pix_chromaticity_to_gains (
    const V4l2PixChromaticity *color, gdouble gains[3]);

/* The point of the white-balance curve that is nearest to @color. Without a
 * curve, that of a typical sensor stands in. */
V4l2PixLight v4l2pix_tuning_find_light (
    const V4l2PixTuning *tuning, const V4l2PixChromaticity *color);

/* Blends the two nearest matrices, of which there must be at least one. */
V4l2PixMatrix v4l2pix_tuning_get_matrix (
    const V4l2PixTuning *tuning, gdouble temperature);

G_END_DECLS

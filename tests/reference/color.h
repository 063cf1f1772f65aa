/* Converts one pixel between colour meanings, in real numbers.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "formats.h"
#include "light.h"

G_BEGIN_DECLS

typedef struct
{
  const gchar *name;
  /* For Y'CbCr and grey. */
  gdouble kr, kb;
  gboolean xvycc, constant_luminance;
  /* For HSV: the codes in a full circle. */
  gint hues;
} RefEncoding;

/* An unknown name aborts. */
RefEncoding ref_encoding (const gchar *name);

typedef struct
{
  /* NULL matches any. */
  const RefPrimaries *primaries;
  const RefCurve *curve;
  RefEncoding encoding;
  gboolean limited;
  /* Across, then down. */
  gboolean cosited[2];
  gboolean premultiplied;
} RefColor;

/* Between a code and its signal: 0 to 1 nominally, around 0 for chroma, and
 * turns for hue. Neither rounds nor clips. */
gdouble ref_from_code (
    RefModel model, const RefColor *color, gint c, gint depth, gdouble code);
gdouble ref_to_code (
    RefModel model, const RefColor *color, gint c, gint depth, gdouble signal);

typedef struct
{
  RefModel in_model, out_model;
  RefColor in, out;
  /* The signals go out as they come in, as far as the output has them. */
  gboolean keeps_signals;
  gboolean through_light, changes_gamut;
  RefMatrix gamut;
  /* NULL, and 0, unless they are added. */
  const RefMatrix *sensor_matrix;
  gdouble peak;
  /* Where signals and light are clipped. */
  gboolean extended_input;
  gdouble darkest, brightest;
} RefRoute;

/* With @relabel_light, transfer and primaries are taken to match. */
void ref_route_init (RefRoute *route, RefModel in_model, const RefColor *in,
    RefModel out_model, const RefColor *out, gboolean relabel_light);

/* The input is a sensor's, and @matrix takes it to the primaries of the route's
 * input. */
void ref_route_add_sensor_matrix (RefRoute *route, const RefMatrix *matrix);

/* Does nothing unless the route leads from HDR to less range. @peak is in
 * cd/m². */
void ref_route_add_tone_map (RefRoute *route, gdouble peak);

/* Converts three signals and straight alpha in place. Bayer has all three,
 * and grey only uses the first. */
void ref_route_apply (const RefRoute *route, gdouble pixel[REF_COMPONENTS]);

G_END_DECLS

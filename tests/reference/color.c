/* Converts one pixel between colour meanings, in real numbers.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "color.h"

#include <math.h>
#include <string.h>

#include "tone.h"

RefEncoding
ref_encoding (const gchar *name)
{
  static const RefEncoding encodings[] = {
      {"rgb"},
      {"601", 0.299, 0.114},
      {"709", 0.2126, 0.0722},
      {"xv601", 0.299, 0.114, .xvycc = TRUE},
      {"xv709", 0.2126, 0.0722, .xvycc = TRUE},
      {"2020", 0.2627, 0.0593},
      {"2020c", 0.2627, 0.0593, .constant_luminance = TRUE},
      {"240m", 0.2122, 0.0865},
      {"fcc", 0.30, 0.11},
      {"hsv180", .hues = 180},
      {"hsv256", .hues = 256},
  };

  for (guint i = 0; i < G_N_ELEMENTS (encodings); i++)
    if (strcmp (encodings[i].name, name) == 0)
      return encodings[i];
  g_error ("'%s' is no encoding", name);
}

/* code = zero + span * signal */
static void
find_scale (RefModel model, const RefColor *color, gint c, gint depth,
    gdouble *zero, gdouble *span)
{
  gdouble k = (1 << depth) / 256.0, full = (1 << depth) - 1;
  gboolean chroma = model == REF_YUV && c > 0;

  *zero = 0;
  *span = full;
  if (c == REF_ALPHA)
    return;

  if (model == REF_HSV) {
    *span = c == 0 ? color->encoding.hues : full;
  } else if (color->limited) {
    *zero = (chroma ? 128 : 16) * k;
    *span = (chroma ? 224 : 219) * k;
  } else if (model == REF_YUV) {
    *zero = chroma ? 128 * k : 0;
    /* Shallow Y'CbCr is the top of the 8-bit code. */
    *span = depth < 8 ? 255 * k : full;
  }
}

gdouble
ref_from_code (
    RefModel model, const RefColor *color, gint c, gint depth, gdouble code)
{
  gdouble zero, span;

  find_scale (model, color, c, depth, &zero, &span);
  return (code - zero) / span;
}

gdouble
ref_to_code (
    RefModel model, const RefColor *color, gint c, gint depth, gdouble signal)
{
  gdouble zero, span;

  find_scale (model, color, c, depth, &zero, &span);
  return zero + span * signal;
}

static gdouble
clip (gdouble value)
{
  return CLAMP (value, 0, 1);
}

static void
from_hsv (gdouble pixel[3])
{
  gdouble sixths = 6 * pixel[0], saturation = pixel[1], value = pixel[2];

  for (gint c = 0; c < 3; c++) {
    gdouble away = fabs (remainder (sixths - 2 * c, 6));

    pixel[c] = value * (1 - saturation * clip (away - 1));
  }
}

static void
to_hsv (gdouble pixel[3])
{
  gdouble rgb[3] = {clip (pixel[0]), clip (pixel[1]), clip (pixel[2])};
  gint top = rgb[0] >= MAX (rgb[1], rgb[2]) ? 0 : rgb[1] >= rgb[2] ? 1 : 2;
  gdouble spread = rgb[top] - MIN (rgb[0], MIN (rgb[1], rgb[2]));
  gdouble lean = rgb[(top + 1) % 3] - rgb[(top + 2) % 3];

  pixel[0] = spread > 0 ? fmod (6 + 2 * top + lean / spread, 6) / 6 : 0;
  pixel[1] = spread > 0 ? spread / rgb[top] : 0;
  pixel[2] = rgb[top];
}

static void
from_yuv (const RefColor *color, gdouble pixel[3])
{
  gdouble y = pixel[0], cb = pixel[1], cr = pixel[2];
  gdouble kr = color->encoding.kr, kb = color->encoding.kb;
  gdouble kg = 1 - kr - kb;

  if (color->encoding.constant_luminance) {
    const RefCurve *curve = color->curve;
    gdouble r = clip (y + cr * (cr <= 0 ? 1.7184 : 0.9936));
    gdouble b = clip (y + cb * (cb <= 0 ? 1.9404 : 1.5816));
    gdouble green = ref_to_light (curve, clip (y)) -
        kr * ref_to_light (curve, r) - kb * ref_to_light (curve, b);

    pixel[0] = r;
    pixel[1] = clip (ref_from_light (curve, green / kg));
    pixel[2] = b;
  } else {
    pixel[0] = y + cr * (2 - 2 * kr);
    pixel[2] = y + cb * (2 - 2 * kb);
    pixel[1] = (y - kr * pixel[0] - kb * pixel[2]) / kg;
  }
}

static void
to_yuv (const RefColor *color, gdouble pixel[3])
{
  gdouble r = pixel[0], g = pixel[1], b = pixel[2];
  gdouble kr = color->encoding.kr, kb = color->encoding.kb;
  gdouble kg = 1 - kr - kb, y;

  if (color->encoding.constant_luminance) {
    const RefCurve *curve = color->curve;

    r = clip (r);
    b = clip (b);
    y = ref_from_light (curve,
        kr * ref_to_light (curve, r) + kg * ref_to_light (curve, clip (g)) +
            kb * ref_to_light (curve, b));
    pixel[1] = (b - y) / (b <= y ? 1.9404 : 1.5816);
    pixel[2] = (r - y) / (r <= y ? 1.7184 : 0.9936);
  } else {
    y = kr * r + kg * g + kb * b;
    pixel[1] = (b - y) / (2 - 2 * kb);
    pixel[2] = (r - y) / (2 - 2 * kr);
  }
  pixel[0] = y;
}

static gboolean
has_headroom (const RefColor *color)
{
  return ref_to_light (color->curve, 1) > 2;
}

/* SMPTE 2084 has no values past its ends. */
static gboolean
is_extended (const RefColor *color)
{
  return color->encoding.xvycc && !has_headroom (color);
}

static gboolean
is_hlg (const RefColor *color)
{
  return color->curve == ref_curve ("hlg");
}

static void
map_tones (const RefRoute *route, gdouble rgb[3])
{
  gdouble top = is_hlg (&route->out) ? 10 : 2.03;

  ref_roll_off (rgb, route->peak, top);
  for (gint c = 0; c < 3; c++)
    rgb[c] = is_hlg (&route->out) ? fmax (rgb[c], 0) : rgb[c] / top;
  if (is_hlg (&route->out))
    ref_hlg_from_display (rgb, top);
}

static void
change_light (const RefRoute *route, gdouble rgb[3])
{
  for (gint c = 0; c < 3; c++)
    rgb[c] = ref_to_light (
        route->in.curve, route->extended_input ? rgb[c] : clip (rgb[c]));
  if (route->peak > 0 && is_hlg (&route->in))
    ref_hlg_to_display (rgb, route->peak);
  if (route->sensor_matrix)
    ref_matrix_apply (route->sensor_matrix, rgb);
  if (route->changes_gamut)
    ref_matrix_apply (&route->gamut, rgb);
  if (route->peak > 0)
    map_tones (route, rgb);
  for (gint c = 0; c < 3; c++)
    rgb[c] = ref_from_light (
        route->out.curve, CLAMP (rgb[c], route->darkest, route->brightest));
}

static void
find_limits (RefRoute *route)
{
  /* Light that comes from SMPTE 2084 is clipped even where xvYCC has codes. */
  gboolean extended = is_extended (&route->out) && !has_headroom (&route->in);

  route->extended_input = is_extended (&route->in);
  route->darkest = extended ? -INFINITY : 0;
  route->brightest = extended ? INFINITY : ref_to_light (route->out.curve, 1);
}

static gboolean
have_same_signals (const RefRoute *route)
{
  RefModel from = route->in_model, to = route->out_model;

  if (from == REF_RGB || from == REF_BAYER)
    return to == REF_RGB || to == REF_BAYER;
  if (from == REF_HSV)
    return to == REF_HSV;
  if (to != REF_YUV && to != REF_GREY)
    return FALSE;
  return from == REF_GREY ||
      (route->in.encoding.kr == route->out.encoding.kr &&
          route->in.encoding.constant_luminance ==
              route->out.encoding.constant_luminance);
}

void
ref_route_init (RefRoute *route, RefModel in_model, const RefColor *in,
    RefModel out_model, const RefColor *out, gboolean relabel_light)
{
  *route = (RefRoute){in_model, out_model, *in, *out};
  if (!in->curve)
    route->in.curve = out->curve;
  if (!out->curve || relabel_light)
    route->out.curve = route->in.curve;

  route->changes_gamut = in->primaries && out->primaries &&
      in->primaries != out->primaries && !relabel_light;
  if (route->changes_gamut)
    route->gamut = ref_gamut (in->primaries, out->primaries);
  route->through_light =
      route->changes_gamut || route->in.curve != route->out.curve;
  if (route->through_light)
    find_limits (route);
  route->keeps_signals = !route->through_light &&
      in->premultiplied == out->premultiplied && have_same_signals (route);
}

void
ref_route_add_sensor_matrix (RefRoute *route, const RefMatrix *matrix)
{
  route->sensor_matrix = matrix;
  route->through_light = TRUE;
  route->keeps_signals = FALSE;
  find_limits (route);
}

void
ref_route_add_tone_map (RefRoute *route, gdouble peak)
{
  if (route->in.curve != route->out.curve && !has_headroom (&route->out) &&
      (has_headroom (&route->in) || is_hlg (&route->in)))
    route->peak = peak / 100;
}

void
ref_route_apply (const RefRoute *route, gdouble pixel[REF_COMPONENTS])
{
  gdouble alpha = pixel[REF_ALPHA];
  gboolean redo_alpha = route->through_light ||
      route->in.premultiplied != route->out.premultiplied;

  if (route->keeps_signals)
    return;

  if (route->in_model == REF_YUV)
    from_yuv (&route->in, pixel);
  else if (route->in_model == REF_HSV)
    from_hsv (pixel);
  else if (route->in_model == REF_GREY)
    pixel[1] = pixel[2] = pixel[0];

  for (gint c = 0; c < 3 && redo_alpha && route->in.premultiplied; c++)
    pixel[c] = alpha > 0 ? pixel[c] / alpha : 0;
  if (route->through_light)
    change_light (route, pixel);
  for (gint c = 0; c < 3 && redo_alpha && route->out.premultiplied; c++)
    pixel[c] *= alpha;

  if (route->out_model == REF_YUV || route->out_model == REF_GREY)
    to_yuv (&route->out, pixel);
  else if (route->out_model == REF_HSV)
    to_hsv (pixel);
}

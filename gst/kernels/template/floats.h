/* The floating-point kernels, as loops that compilers vectorise.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

/* ORC's floats are not IEEE 754 on 32-bit ARM, so these are C in every set. */

#include <math.h>
#include <string.h>

#include "kernels/floats.h"
#include "kernels/inline.h"

#define EACH_PIXEL(i) for (gsize i = 0; (i) < V4L2PIX_STRIP_PIXELS; (i)++)

static inline gfloat
clip_float (gfloat value, gfloat low, gfloat high)
{
  value = value > low ? value : low;
  return value < high ? value : high;
}

static inline guint32
float_bits (gfloat value)
{
  guint32 bits;

  memcpy (&bits, &value, sizeof (bits));
  return bits;
}

/* The same from 0. Such floats are ordered as their bits are, and compilers
 * vectorise integer limits far better. */
static inline gfloat
clip_positive (gfloat value, gfloat high)
{
  gint32 bits = MAX ((gint32) float_bits (value), 0);

  bits = MIN (bits, (gint32) float_bits (high));
  memcpy (&value, &bits, sizeof (value));
  return value;
}

static inline guint16
word_of (gfloat value)
{
  return (guint16) (gint32) clip_positive (value, G_MAXUINT16);
}

static inline gfloat
weigh (const gfloat weights[3], gfloat a, gfloat b, gfloat c)
{
  return a * weights[0] + b * weights[1] + c * weights[2];
}

static void
float_load (gfloat *restrict out, const guint16 *restrict in, gfloat zero,
    gfloat factor)
{
  EACH_PIXEL (i)
    out[i] = ((gfloat) in[i] - zero) * factor;
}

static void
float_store (guint16 *restrict out, const gfloat *restrict in, gfloat zero,
    gfloat factor)
{
  EACH_PIXEL (i)
    out[i] = word_of (in[i] * factor + zero);
}

static void
float_matrix (V4l2PixStrip *restrict strip, const gfloat weights[3][3])
{
  EACH_PIXEL (i) {
    gfloat a = strip->c[0][i], b = strip->c[1][i], c = strip->c[2][i];

    for (guint row = 0; row < 3; row++)
      strip->c[row][i] = weigh (weights[row], a, b, c);
  }
}

static void
float_clip (V4l2PixStrip *strip, gfloat high)
{
  for (guint c = 0; c < 3; c++) {
    EACH_PIXEL (i)
      strip->c[c][i] = clip_positive (strip->c[c][i], high);
  }
}

static void
float_curve (gfloat *restrict values, const V4l2PixFloatCurve *restrict curve)
{
  const guint32 first = float_bits (curve->floor),
                below = (1u << curve->shift) - 1;
  const gfloat step = 1.0f / (gfloat) (below + 1);
  gfloat along[V4L2PIX_STRIP_PIXELS], ends[V4L2PIX_STRIP_PIXELS][2];
  guint32 entry[V4L2PIX_STRIP_PIXELS];

  /* Three loops, so that only the look-up itself stays scalar. */
  EACH_PIXEL (i) {
    guint32 position;

    values[i] = clip_float (values[i], curve->low, curve->high);
    position = float_bits (fabsf (values[i]) + curve->floor) - first;
    entry[i] = position >> curve->shift;
    along[i] = (gfloat) (gint32) (position & below) * step;
  }
  EACH_PIXEL (i)
    memcpy (ends[i], curve->table + entry[i], sizeof (ends[i]));
  EACH_PIXEL (i)
    values[i] = copysignf (
        ends[i][0] + (ends[i][1] - ends[i][0]) * along[i], values[i]);
}

INLINE void
apply_formula (
    V4l2PixStrip *restrict strip, V4l2PixFloatFormula f, gboolean has_start)
{
  EACH_PIXEL (i) {
    for (guint c = 0; c < 3; c++) {
      const gfloat x = strip->c[c][i];
      const gfloat d = has_start ? MAX (x, f.start) - f.start : x;
      const gfloat root = x *
          (f.line[0] + d * f.line[1] +
              (f.p[0] + d * f.p[1]) / (f.q[0] + d * (f.q[1] + d)));

      strip->c[c][i] = root * root;
    }
  }
}

/* Two loops are faster than one, whose steps would wait for each other. */
static void
float_decode (V4l2PixStrip *restrict strip, const guint16 *const in[3],
    const V4l2PixFloatDecoding *values)
{
  const V4l2PixFloatDecoding decoding = *values;
  const guint16 *first = in[0], *second = in[1], *third = in[2];

  EACH_PIXEL (i) {
    const gfloat x = (gfloat) (first[i] - decoding.zero[0]),
                 y = (gfloat) (second[i] - decoding.zero[1]),
                 z = (gfloat) (third[i] - decoding.zero[2]);

    for (guint c = 0; c < 3; c++)
      strip->c[c][i] = clip_positive (weigh (decoding.weights[c], x, y, z), 1);
  }
  if (decoding.formula.start > 0)
    apply_formula (strip, decoding.formula, TRUE);
  else
    apply_formula (strip, decoding.formula, FALSE);
}

static inline guint32
nearest_entry (const V4l2PixFloatCurve *curve, gfloat value)
{
  const guint32 first = float_bits (curve->floor) - (1u << curve->shift) / 2;

  return (float_bits (clip_positive (value, curve->high) + curve->floor) -
             first) >>
      curve->shift;
}

static void
float_gain (V4l2PixStrip *restrict strip, const gfloat *restrict weights,
    const V4l2PixFloatCurve *restrict gains)
{
  gfloat gain[V4L2PIX_STRIP_PIXELS];
  guint32 entry[V4L2PIX_STRIP_PIXELS];

  EACH_PIXEL (i) {
    const gfloat r = strip->c[0][i], g = strip->c[1][i], b = strip->c[2][i];

    entry[i] = nearest_entry (
        gains, weights ? weigh (weights, r, g, b) : MAX (MAX (r, g), b));
  }
  EACH_PIXEL (i)
    gain[i] = gains->table[entry[i]];
  EACH_PIXEL (i) {
    for (guint c = 0; c < 3; c++)
      strip->c[c][i] *= gain[i];
  }
}

static void
float_constant_luminance (gfloat *values, gfloat negative, gfloat positive)
{
  EACH_PIXEL (i)
    values[i] *= values[i] > 0 ? positive : negative;
}

static void
float_premultiply (V4l2PixStrip *strip)
{
  for (guint c = 0; c < 3; c++) {
    EACH_PIXEL (i)
      strip->c[c][i] *= strip->c[3][i];
  }
}

static void
float_unpremultiply (V4l2PixStrip *strip)
{
  EACH_PIXEL (i) {
    gfloat alpha = strip->c[3][i];
    gfloat factor = (alpha > 0 ? 1.0f : 0.0f) / (alpha > 0 ? alpha : 1.0f);

    for (guint c = 0; c < 3; c++)
      strip->c[c][i] *= factor;
  }
}

static void
float_from_hsv (V4l2PixStrip *strip)
{
  EACH_PIXEL (i) {
    gfloat sixths = strip->c[0][i] * 6, value = strip->c[2][i];
    gfloat chroma = strip->c[1][i] * value;

    /* Illegal hue codes go on round the circle. */
    sixths -= sixths >= 6 ? 6.0f : 0.0f;
    strip->c[0][i] = value - chroma * clip_float (2 - fabsf (sixths - 3), 0, 1);
    strip->c[1][i] = value - chroma * clip_float (fabsf (sixths - 2) - 1, 0, 1);
    strip->c[2][i] = value - chroma * clip_float (fabsf (sixths - 4) - 1, 0, 1);
  }
}

static void
float_to_hsv (V4l2PixStrip *strip, gfloat last_hue)
{
  /* Smaller differences are rounding, and would give grey a hue. */
  const gfloat noise = 1e-6f;

  EACH_PIXEL (i) {
    gfloat r = clip_float (strip->c[0][i], 0, 1),
           g = clip_float (strip->c[1][i], 0, 1),
           b = clip_float (strip->c[2][i], 0, 1);
    gfloat most = MAX (r, MAX (g, b)), chroma = most - MIN (r, MIN (g, b));
    gfloat sixths = b == most ? r - g + 4 * chroma : 0;
    gfloat hue;

    sixths = g == most ? b - r + 2 * chroma : sixths;
    sixths = r == most ? g - b : sixths;
    hue = (chroma > noise ? sixths : 0) / (6 * MAX (chroma, noise));
    hue += hue < 0 ? 1.0f : 0.0f;
    strip->c[0][i] = hue - (hue >= last_hue ? 1.0f : 0.0f);
    strip->c[1][i] = (chroma > noise ? chroma : 0) / MAX (most, noise);
    strip->c[2][i] = most;
  }
}

static const V4l2PixFloatKernels float_kernels = {
    .load = float_load,
    .store = float_store,
    .matrix = float_matrix,
    .clip = float_clip,
    .curve = float_curve,
    .decode = float_decode,
    .gain = float_gain,
    .constant_luminance = float_constant_luminance,
    .premultiply = float_premultiply,
    .unpremultiply = float_unpremultiply,
    .from_hsv = float_from_hsv,
    .to_hsv = float_to_hsv,
};

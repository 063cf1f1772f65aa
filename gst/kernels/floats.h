/* Floating-point kernels, for linear light, premultiplied alpha and HSV.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include <glib.h>

G_BEGIN_DECLS

#define V4L2PIX_STRIP_PIXELS 128

/* A short part of a row, which stays in the cache from one kernel to the next.
 * It has three colour components, then alpha, each nominally from 0 to 1. */
typedef struct
{
  gfloat c[4][V4L2PIX_STRIP_PIXELS];
} V4l2PixStrip;

/* A function sampled evenly within each octave of (x + floor), so that it is
 * finest near black. The input is clipped to low..high, and f (-x) = -f (x). */
typedef struct
{
  gfloat low, high, floor;
  /* How many low bits of the float interpolate between two entries. With 17 of
   * the mantissa's 23, an octave has 64 entries. */
  guint shift;
  gfloat *table;
} V4l2PixFloatCurve;

/* A decoding curve that needs no look-up: the square of x * (line + p / q), where
 * x is clipped to 0..1. The three are polynomials in how far x lies above
 * @start. They list their lowest power first, and q ends with a square. */
typedef struct
{
  gfloat start, line[2], p[2], q[2];
} V4l2PixFloatFormula;

/* From three words to light: the formula of sum ((word - zero) * weight). */
typedef struct
{
  gint32 zero[3];
  gfloat weights[3][3];
  V4l2PixFloatFormula formula;
} V4l2PixFloatDecoding;

/* All of them work on a whole strip. */
typedef struct
{
  /* (word - zero) * factor, and back as value * factor + zero, clipped. */
  void (*load) (gfloat *out, const guint16 *in, gfloat zero, gfloat factor);
  void (*store) (guint16 *out, const gfloat *in, gfloat zero, gfloat factor);
  void (*matrix) (V4l2PixStrip *strip, const gfloat weights[3][3]);
  void (*clip) (V4l2PixStrip *strip, gfloat high);
  void (*curve) (gfloat *values, const V4l2PixFloatCurve *curve);
  void (*decode) (V4l2PixStrip *strip, const guint16 *const in[3],
      const V4l2PixFloatDecoding *decoding);
  /* Multiplies each pixel by the entry of @gains that is nearest to a weighted
   * sum of its colours, or to the brightest of them if @weights is NULL. */
  void (*gain) (V4l2PixStrip *strip, const gfloat *weights,
      const V4l2PixFloatCurve *gains);
  /* Multiplies values above zero by @positive and the others by @negative. */
  void (*constant_luminance) (gfloat *values, gfloat negative, gfloat positive);
  void (*premultiply) (V4l2PixStrip *strip);
  void (*unpremultiply) (V4l2PixStrip *strip);
  /* Hue is in turns. From @last_hue up it would round to a whole turn, so
   * to_hsv subtracts 1 and it is stored as code 0. */
  void (*from_hsv) (V4l2PixStrip *strip);
  void (*to_hsv) (V4l2PixStrip *strip, gfloat last_hue);
} V4l2PixFloatKernels;

G_END_DECLS

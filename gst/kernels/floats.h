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

/* All of them work on a whole strip. */
typedef struct
{
  /* (word - zero) * factor, and back as value * factor + zero, clipped. */
  void (*load) (gfloat *out, const guint16 *in, gfloat zero, gfloat factor);
  void (*store) (guint16 *out, const gfloat *in, gfloat zero, gfloat factor);
  void (*matrix) (V4l2PixStrip *strip, const gfloat weights[3][3]);
  void (*clip) (V4l2PixStrip *strip, gfloat high);
  void (*curve) (gfloat *values, const V4l2PixFloatCurve *curve);
  /* Multiplies values above zero by @positive and the others by @negative. */
  void (*constant_luminance) (gfloat *values, gfloat negative, gfloat positive);
  /* Of each pixel's three colours: the largest, and a weighted sum. */
  void (*brightest) (gfloat *out, const V4l2PixStrip *strip);
  void (*luminance) (
      gfloat *out, const V4l2PixStrip *strip, const gfloat weights[3]);
  /* Multiplies each pixel's three colours by its factor, such as its alpha. */
  void (*scale) (V4l2PixStrip *strip, const gfloat *factors);
  void (*unpremultiply) (V4l2PixStrip *strip);
  /* Hue is in turns. From @last_hue up it would round to a whole turn, so
   * to_hsv subtracts 1 and it is stored as code 0. */
  void (*from_hsv) (V4l2PixStrip *strip);
  void (*to_hsv) (V4l2PixStrip *strip, gfloat last_hue);
} V4l2PixFloatKernels;

G_END_DECLS

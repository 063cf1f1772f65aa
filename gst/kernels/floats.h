/* Floating-point kernels, for what is not a matrix on codes.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include <glib.h>

G_BEGIN_DECLS

#define V4L2PIX_STRIP_PIXELS 128

/* Three colour components, then alpha; each nominally from 0 to 1. */
typedef struct
{
  gfloat c[4][V4L2PIX_STRIP_PIXELS];
} V4l2PixStrip;

/* A function sampled evenly within each octave of (x + floor), so that it is
 * finest where light is darkest. It is odd, and its input is clipped. */
typedef struct
{
  gfloat low, high, floor;
  /* The bits of a float below those that pick the entry. */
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
  /* Multiplies by one factor or the other, by sign. */
  void (*constant_luminance) (gfloat *values, gfloat negative, gfloat positive);
  void (*premultiply) (V4l2PixStrip *strip);
  void (*unpremultiply) (V4l2PixStrip *strip);
  /* Hue is in turns; one that would round up to a whole turn goes negative. */
  void (*from_hsv) (V4l2PixStrip *strip);
  void (*to_hsv) (V4l2PixStrip *strip, gfloat last_hue);
} V4l2PixFloatKernels;

G_END_DECLS

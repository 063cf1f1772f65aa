/* A stage that runs a list of floating-point steps on short strips.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "engine/stages/arithmetic.h"
#include "format/matrix.h"

G_BEGIN_DECLS

typedef struct _V4l2PixFloatColor V4l2PixFloatColor;

V4l2PixFloatColor *v4l2pix_float_color_new (void);

/* The steps, in the order of the calls. */
void v4l2pix_float_color_add_matrix (
    V4l2PixFloatColor *float_color, const V4l2PixMatrix *matrix);
/* One matrix that v4l2pix_float_color_set_matrix() gives later. */
void v4l2pix_float_color_add_changing_matrix (V4l2PixFloatColor *float_color);
/* To the range from 0 to @high. */
void v4l2pix_float_color_add_clip (
    V4l2PixFloatColor *float_color, gdouble high);
/* Unless @extended, as for xvYCC, a curve's input is clipped to its range. */
void v4l2pix_float_color_add_curve (V4l2PixFloatColor *float_color,
    V4l2PixTransfer transfer, gboolean encode, gboolean extended);
/* As the first step: applies @to_rgb, and decodes as add_curve() does, but only
 * exactly enough for an output whose own curve is linear near black. */
void v4l2pix_float_color_add_quick_decoding (V4l2PixFloatColor *float_color,
    const V4l2PixMatrix *to_rgb, V4l2PixTransfer transfer);
/* These multiply each pixel by a function of its light: of its brightest colour,
 * or of BT.2100's luminance up to 1. */
void v4l2pix_float_color_add_gain_by_brightest (
    V4l2PixFloatColor *float_color, V4l2PixValueFunc gain, gconstpointer data);
void v4l2pix_float_color_add_gain_by_luminance (
    V4l2PixFloatColor *float_color, V4l2PixValueFunc gain, gconstpointer data);
/* Constant luminance: from chroma to B' - Y' and R' - Y', or back. */
void v4l2pix_float_color_add_constant_luminance (
    V4l2PixFloatColor *float_color, gboolean encode);
void v4l2pix_float_color_add_premultiply (
    V4l2PixFloatColor *float_color, gboolean undo);
void v4l2pix_float_color_add_from_hsv (V4l2PixFloatColor *float_color);
void v4l2pix_float_color_add_to_hsv (
    V4l2PixFloatColor *float_color, const V4l2PixRange *hue);

/* Hands @float_color to a new stage. Its inputs, three colours and alpha, are on
 * one grid. The outputs are rounded for @ranges, though not yet cut to their
 * depth, so they can still be averaged. */
void v4l2pix_float_color_finish (V4l2PixFloatColor *float_color,
    V4l2PixGraph *graph, const gchar *step, const V4l2PixChannel in[4],
    const V4l2PixRange ranges[3], V4l2PixChannel out[3]);

/* Replaces the changing matrix, while the stage is not running. */
void v4l2pix_float_color_set_matrix (
    V4l2PixStage *stage, const V4l2PixMatrix *matrix);

G_END_DECLS

/* Fits quadratic pieces to a function.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "engine/stages/arithmetic.h"

G_BEGIN_DECLS

/* How the results of a fitted curve are coded. It is the range of 8 bits with
 * the half code that rounds them, which also leaves room for the fit's error at
 * both ends. The input is full range at V4L2PIX_PIECES_DEPTH. */
extern const V4l2PixRange v4l2pix_curve_range;

/* @func goes from 0..1 to 0..1. Returns FALSE if the pieces stray further from
 * it than @tolerance, as they do where a curve is infinitely steep. */
gboolean v4l2pix_curve_fit (V4l2PixPieces *pieces, V4l2PixValueFunc func,
    gconstpointer data, gdouble tolerance);

G_END_DECLS

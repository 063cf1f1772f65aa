/* The matrices of encodings and primaries, in real numbers.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "format/color.h"

G_BEGIN_DECLS

typedef struct
{
  gdouble at[3][3];
} V4l2PixMatrix;

extern const V4l2PixMatrix v4l2pix_identity;

/* The product that has the effect of applying @first and then @second. */
V4l2PixMatrix v4l2pix_matrix_chain (
    const V4l2PixMatrix *first, const V4l2PixMatrix *second);
V4l2PixMatrix v4l2pix_matrix_invert (const V4l2PixMatrix *matrix);

/* R'G'B' to Y'CbCr; the identity for an encoding that is not Y'CbCr. */
V4l2PixMatrix v4l2pix_matrix_of_encoding (V4l2PixEncoding encoding);

gboolean v4l2pix_primaries_differ (
    GstVideoColorPrimaries a, GstVideoColorPrimaries b);

/* Linear RGB to linear RGB, with Bradford's adaptation between the whites. */
V4l2PixMatrix v4l2pix_matrix_of_gamut (
    GstVideoColorPrimaries from, GstVideoColorPrimaries to);

G_END_DECLS

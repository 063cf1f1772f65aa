/* The picture that the options make of an input, before an output is chosen.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "caps/label.h"
#include "engine/conversion.h"
#include "engine/settings.h"

G_BEGIN_DECLS

static inline gboolean
v4l2pix_settings_crop (const V4l2PixSettings *settings)
{
  return settings->crop_left || settings->crop_right || settings->crop_top ||
      settings->crop_bottom;
}

/* What the crop leaves of @in: a smaller size, and at an odd offset another
 * mosaic or field order. Fails if nothing is left. */
gboolean v4l2pix_output_crop (V4l2PixLabel *picture, const V4l2PixLabel *in,
    const V4l2PixSettings *settings, GError **error);

/* The same after `demosaic=half`, `look`, colour matrix, tone map and false
 * colours as well. The output has the size of @picture, and is chosen as if
 * @picture were the input: its format is one with the colours and the depth
 * that are worth keeping. @out is what the output states so far, or NULL. If
 * that cannot show the result, @in is only cropped. */
gboolean v4l2pix_output_picture (V4l2PixLabel *picture, const V4l2PixLabel *in,
    const V4l2PixLabel *out, const V4l2PixSettings *settings, GError **error);

/* Whether an output can show the developed @picture of @in. Bayer cannot, grey
 * lacks false colours, and HDR needs no tone map. */
gboolean v4l2pix_output_can_show (const V4l2PixLabel *picture,
    const V4l2PixLabel *in, V4l2PixModel model, V4l2PixTransfer transfer);

/* Whether both would lead to the same output. */
gboolean v4l2pix_pictures_are_alike (
    const V4l2PixLabel *a, const V4l2PixLabel *b);

/* Applies the crop, which must leave something, to a @picture that lies at @x,
 * @y in the conversion's input. */
void v4l2pix_conversion_crop (V4l2PixConversion *conversion, gint x, gint y,
    const V4l2PixLayout *picture, const V4l2PixSettings *settings);

/* The conversion from @in, cropped, to @out. */
V4l2PixConversion v4l2pix_output_conversion (const V4l2PixInfo *in,
    const V4l2PixInfo *out, const V4l2PixSettings *settings);

/* Whether a plan for one holds for the other, where only the input buffer can
 * have made them differ. */
gboolean v4l2pix_conversions_read_alike (
    const V4l2PixConversion *a, const V4l2PixConversion *b);

/* For V4l2PixConversion.in_peak: the content light level of @caps, or else the
 * peak of their mastering display, or else 0. */
gdouble v4l2pix_caps_get_peak (const GstCaps *caps);

G_END_DECLS

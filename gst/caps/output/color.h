/* Choosing the output's colour from what downstream allows.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "caps/label.h"
#include "caps/output/loss.h"
#include "engine/settings.h"

G_BEGIN_DECLS

/* Narrows @out, whose formats are of that @model and whose height is fixed, to
 * the colorimetry that is nearest to the input's, and says what that loses.
 * Stock caps get none if the input has none and @out asks for none. */
V4l2PixColor v4l2pix_choose_colorimetry (GstStructure *out, V4l2PixModel model,
    const V4l2PixLabel *in, V4l2PixColorMode mode, V4l2PixLoss *loss);

/* The same for chroma siting and premultiplied alpha, once the format is
 * chosen. */
void v4l2pix_choose_color_details (
    GstStructure *out, const V4l2PixFormat *format, const V4l2PixLabel *in);

G_END_DECLS

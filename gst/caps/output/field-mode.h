/* Choosing the output's field mode from what downstream allows.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "caps/interlace.h"
#include "caps/label.h"

G_BEGIN_DECLS

/* The @allowed mode that changes @from least, or 0 if none can be reached. For
 * alternate fields, @order is the mode of a frame with them in their order. */
V4l2PixField v4l2pix_best_field_mode (
    V4l2PixField from, V4l2PixField order, V4l2PixFieldSet allowed);

/* Narrows @out to the best mode that fits its height, and fixes that height.
 * @in is the label of @in_structure. */
V4l2PixFieldChange v4l2pix_choose_field (GstStructure *out,
    const GstCapsFeatures *features, const V4l2PixLabel *in,
    const GstStructure *in_structure);

G_END_DECLS

/* What to convert: two layouts, their colorimetry, and a crop.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "format/color.h"
#include "format/layout.h"

G_BEGIN_DECLS

/* Both layouts are resolved; their strides and offsets do not matter, since
 * each frame brings its own.
 *
 * The output is the part of the input that starts at the crop position, so it
 * must not be larger. Heights count the rows in one buffer, and so:
 *   - single fields (top, bottom, alternate) to both fields in one frame
 *     weaves two inputs into twice their height;
 *   - both fields to a single one takes half the rows;
 *   - all else keeps the rows, and to or from `none` ignores fields.
 */
typedef struct
{
  V4l2PixLayout in, out;
  V4l2PixColor in_color, out_color;
  gint crop_x, crop_y;
  /* The brightest light in PQ or HLG input, in cd/m2; 0 if it is not known. */
  gdouble in_peak;
} V4l2PixConversion;

G_END_DECLS

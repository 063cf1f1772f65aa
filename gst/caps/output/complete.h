/* Filling in what an output label leaves open, for the library and the command.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "caps/interlace.h"
#include "caps/output/picture.h"

G_BEGIN_DECLS

/* v4l2pixconvert picks from caps, and these callers from a label, but the same
 * functions decide for all three. This is all that may differ. */
typedef struct
{
  V4l2PixColorMode color_mode;
  /* The field modes that the output can hold. */
  V4l2PixFieldSet fields;
  /* Each alternate field is converted as a progressive picture of its own. */
  gboolean fields_are_pictures;
  /* Even the input's own colorspace, if it is stated, means V4L2's defaults for
   * the rest, as it does in a driver's struct v4l2_format. */
  gboolean colorspace_means_defaults;
} V4l2PixOutputRules;

/* Sets the rate, aspect ratio, fields, colour and siting that @out, which has a
 * format and for stock caps a height, does not state. @in comes from
 * v4l2pix_output_picture(). */
gboolean v4l2pix_output_complete (V4l2PixLabel *out, const V4l2PixLabel *in,
    const V4l2PixOutputRules *rules, GError **error);

G_END_DECLS

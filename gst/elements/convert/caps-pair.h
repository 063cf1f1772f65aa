/* What the fixed caps on the two pads of v4l2pixconvert say.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "caps/label.h"
#include "engine/converter.h"

G_BEGIN_DECLS

/* How input buffers become output buffers. */
typedef enum
{
  V4L2PIX_GROUPING_ONE_TO_ONE,
  /* Two alternate fields make one frame. */
  V4L2PIX_GROUPING_WEAVE,
  /* One frame makes two alternate fields. */
  V4L2PIX_GROUPING_SPLIT,
  /* Of alternate fields, only the top or only the bottom ones are kept. */
  V4L2PIX_GROUPING_ONE_PARITY,
} V4l2PixGrouping;

typedef struct
{
  V4l2PixInfo in, out;
  V4l2PixGrouping grouping;
  gboolean are_equal;
  /* Stock caps are video/x-raw and video/x-bayer. */
  gboolean in_is_stock, out_is_stock, out_is_stock_bayer;
  /* Which field comes first, for input that has one in each buffer. */
  gboolean bottom_first;
  /* The crop starts at an odd row of a frame with both fields. */
  gboolean swaps_fields;
  gdouble in_peak;
} V4l2PixCapsPair;

/* Whether buffers can only pass through, as the input cannot be read or the
 * output cannot be written. */
gboolean v4l2pix_caps_pair_is_opaque (GstCaps *in, GstCaps *out);

gboolean v4l2pix_caps_pair_read (
    V4l2PixCapsPair *caps, GstCaps *in, GstCaps *out, GError **error);

/* The conversion for a buffer that is just as its caps say. */
V4l2PixConversion v4l2pix_caps_pair_get_conversion (
    const V4l2PixCapsPair *caps, const V4l2PixSettings *settings);

G_END_DECLS

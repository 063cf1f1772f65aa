/* What the fixed caps on the two pads of v4l2pixconvert say.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "elements/convert/caps-pair.h"

#include "caps/caps.h"
#include "caps/interlace.h"
#include "caps/output/picture.h"
#include "caps/output/transform.h"

static V4l2PixGrouping
grouping_of (V4l2PixField from, V4l2PixField to)
{
  if (from == to)
    return V4L2PIX_GROUPING_ONE_TO_ONE;
  if (from == V4L2PIX_FIELD_ALTERNATE)
    return v4l2pix_field_has_both (to) ? V4L2PIX_GROUPING_WEAVE
                                       : V4L2PIX_GROUPING_ONE_PARITY;
  return to == V4L2PIX_FIELD_ALTERNATE ? V4L2PIX_GROUPING_SPLIT
                                       : V4L2PIX_GROUPING_ONE_TO_ONE;
}

gboolean
v4l2pix_caps_pair_is_opaque (GstCaps *in, GstCaps *out)
{
  V4l2PixLabel label;

  return !v4l2pix_convert_caps_read (in, &label, NULL) ||
      !v4l2pix_convert_can_map (gst_caps_get_features (out, 0), GST_PAD_SRC);
}

gboolean
v4l2pix_caps_pair_read (
    V4l2PixCapsPair *caps, GstCaps *in, GstCaps *out, GError **error)
{
  const GstStructure *from = gst_caps_get_structure (in, 0);
  const GstStructure *to = gst_caps_get_structure (out, 0);
  V4l2PixField order = v4l2pix_stated_field_order (from);

  if (!v4l2pix_info_from_caps (&caps->in, in, error) ||
      !v4l2pix_info_from_caps (&caps->out, out, error))
    return FALSE;
  caps->grouping = grouping_of (caps->in.layout.field, caps->out.layout.field);
  caps->are_equal = gst_caps_is_equal (in, out);
  caps->in_is_stock = !gst_structure_has_name (from, V4L2PIX_MEDIA_V4L2);
  caps->out_is_stock = !gst_structure_has_name (to, V4L2PIX_MEDIA_V4L2);
  caps->out_is_stock_bayer = gst_structure_has_name (to, V4L2PIX_MEDIA_BAYER);
  caps->bottom_first = v4l2pix_field_is_bottom_first (
      order == V4L2PIX_FIELD_INTERLACED ? caps->out.layout.field : order);
  caps->in_peak = v4l2pix_caps_get_peak (in);
  return TRUE;
}

V4l2PixConversion
v4l2pix_caps_pair_get_conversion (
    const V4l2PixCapsPair *caps, const V4l2PixSettings *settings)
{
  V4l2PixConversion conversion =
      v4l2pix_output_conversion (&caps->in, &caps->out, settings);

  conversion.in_peak = caps->in_peak;
  return conversion;
}

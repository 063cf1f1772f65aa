/* What v4l2pixconvert tells its user about a new plan.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "elements/convert/plan-notes.h"

#include "format/transfer.h"

GST_DEBUG_CATEGORY_EXTERN (v4l2pix_convert_debug);
#define GST_CAT_DEFAULT v4l2pix_convert_debug

void
v4l2pix_plan_notes_log (GstElement *element, const V4l2PixProcessor *processor)
{
  const V4l2PixConverter *converter = processor->converter;
  GstDebugCategory *performance_debug G_GNUC_UNUSED = NULL;

  GST_DEBUG_CATEGORY_GET (performance_debug, "GST_PERFORMANCE");
  GST_DEBUG_OBJECT (
      element, "plan: %s", v4l2pix_converter_get_plan (converter));
  if (v4l2pix_converter_uses_linear_light (converter))
    GST_CAT_INFO_OBJECT (performance_debug, element,
        "converting through linear light, which is slow; color-mode=matrix "
        "would only relabel transfer and primaries");
  if (v4l2pix_converter_lacks_native_code (converter))
    GST_CAT_WARNING_OBJECT (performance_debug, element,
        "ORC cannot generate code here, so its slow backup C is running");
}

gboolean
v4l2pix_plan_notes_post_transfer (
    GstElement *element, const V4l2PixProcessor *processor)
{
  const V4l2PixCapsPair *caps = &processor->caps;
  V4l2PixTransfer from = v4l2pix_color_as_stated (&caps->in.color).transfer;
  V4l2PixTransfer to = v4l2pix_color_as_stated (&caps->out.color).transfer;
  gboolean darkens = from == V4L2PIX_TRANSFER_SRGB;

  if (!caps->in_is_stock || !caps->out_is_stock ||
      processor->settings.color_mode != V4L2PIX_COLOR_MODE_FULL ||
      !v4l2pix_transfers_differ (from, to, 8) ||
      !v4l2pix_transfers_are_shown_alike (from, to))
    return FALSE;
  GST_ELEMENT_INFO (element, STREAM, FORMAT,
      ("Converting the curve from %s, as the caps ask. Players show both "
       "alike, so the picture will look %s; set color-mode=matrix to keep it "
       "as videoconvert does.",
          darkens ? "sRGB to BT.709" : "BT.709 to sRGB",
          darkens ? "darker" : "lighter"),
      (NULL));
  return TRUE;
}

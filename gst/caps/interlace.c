/* What may become of a stream's fields, and how caps say it.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "caps/interlace.h"

#include "caps/caps.h"
#include "caps/value-list.h"

#define BIT(name) V4L2PIX_FIELD_BIT (V4L2PIX_FIELD_##name)
#define INTERLEAVED                                                            \
  (BIT (INTERLACED) | BIT (INTERLACED_TB) | BIT (INTERLACED_BT))

static V4l2PixFieldSet
read_v4l2_fields (const GstStructure *structure)
{
  V4l2PixFieldSet fields = 0;

  for (guint f = V4L2PIX_FIELD_NONE; f <= V4L2PIX_FIELD_INTERLACED_BT; f++) {
    if (v4l2pix_structure_allows (
            structure, "field", v4l2pix_nick ("field", f)))
      fields |= V4L2PIX_FIELD_BIT (f);
  }
  return fields;
}

static V4l2PixFieldSet
read_stock_fields (const GstStructure *s)
{
  V4l2PixFieldSet fields = 0;

  if (!g_strcmp0 (gst_structure_get_string (s, "interlace-mode"), "alternate"))
    return BIT (ALTERNATE);
  if (v4l2pix_structure_allows (s, "interlace-mode", "progressive"))
    fields |= BIT (NONE);
  if (v4l2pix_structure_allows (s, "interlace-mode", "mixed"))
    fields |= BIT (INTERLACED);
  if (!v4l2pix_structure_allows (s, "interlace-mode", "interleaved"))
    return fields;
  if (v4l2pix_structure_allows (s, "field-order", "unknown"))
    fields |= BIT (INTERLACED);
  if (v4l2pix_structure_allows (s, "field-order", "top-field-first"))
    fields |= BIT (INTERLACED_TB);
  if (v4l2pix_structure_allows (s, "field-order", "bottom-field-first"))
    fields |= BIT (INTERLACED_BT);
  return fields;
}

V4l2PixFieldSet
v4l2pix_field_set_from_structure (
    const GstStructure *structure, const GstCapsFeatures *features)
{
  if (gst_structure_has_name (structure, V4L2PIX_MEDIA_V4L2))
    return read_v4l2_fields (structure);
  if (gst_caps_features_is_any (features))
    return read_stock_fields (structure) |
        (v4l2pix_structure_allows (structure, "interlace-mode", "alternate")
                ? BIT (ALTERNATE)
                : 0);
  if (gst_caps_features_contains (features, GST_CAPS_FEATURE_FORMAT_INTERLACED))
    return BIT (ALTERNATE);
  return read_stock_fields (structure);
}

void
v4l2pix_field_set_to_structure (V4l2PixFieldSet fields, GstStructure *structure)
{
  const gchar *names[V4L2PIX_FIELD_INTERLACED_BT];
  gboolean is_v4l2 = gst_structure_has_name (structure, V4L2PIX_MEDIA_V4L2);
  guint n = 0;

  if (fields == (is_v4l2 ? V4L2PIX_FIELDS_ALL : V4L2PIX_FIELDS_OF_FRAMES))
    return;

  if (is_v4l2) {
    for (guint f = V4L2PIX_FIELD_NONE; f <= V4L2PIX_FIELD_INTERLACED_BT; f++) {
      if (fields & V4L2PIX_FIELD_BIT (f))
        names[n++] = v4l2pix_nick ("field", f);
    }
  } else {
    if (fields & BIT (NONE))
      names[n++] = "progressive";
    if (fields & INTERLEAVED) {
      names[n++] = "interleaved";
      names[n++] = "mixed";
    }
    if (fields & BIT (ALTERNATE))
      names[n++] = "alternate";
  }
  v4l2pix_structure_set_strings (
      structure, is_v4l2 ? "field" : "interlace-mode", names, n);
}

static V4l2PixFieldChange
change_between_frames (V4l2PixField from, V4l2PixField to)
{
  if (to == V4L2PIX_FIELD_INTERLACED)
    return V4L2PIX_FIELDS_ORDER_UNSTATED;
  return v4l2pix_field_is_bottom_first (from) ==
          v4l2pix_field_is_bottom_first (to)
      ? V4L2PIX_FIELDS_MOVED
      : V4L2PIX_FIELDS_RELABELLED;
}

V4l2PixFieldChange
v4l2pix_field_change (V4l2PixField from, V4l2PixField to)
{
  if (from == to)
    return V4L2PIX_FIELDS_KEPT;
  /* A stream of top or of bottom fields can only become progressive pictures. */
  if (from == V4L2PIX_FIELD_TOP || from == V4L2PIX_FIELD_BOTTOM)
    return to == V4L2PIX_FIELD_NONE ? V4L2PIX_FIELDS_MOVED
                                    : V4L2PIX_FIELDS_IMPOSSIBLE;
  if (from == V4L2PIX_FIELD_NONE)
    return to == V4L2PIX_FIELD_ALTERNATE ? V4L2PIX_FIELDS_IMPOSSIBLE
                                         : V4L2PIX_FIELDS_RELABELLED;

  if (to == V4L2PIX_FIELD_NONE)
    return V4L2PIX_FIELDS_IMPOSSIBLE;
  if (to == V4L2PIX_FIELD_TOP || to == V4L2PIX_FIELD_BOTTOM)
    return V4L2PIX_FIELDS_HALVED;
  if (from == V4L2PIX_FIELD_ALTERNATE || to == V4L2PIX_FIELD_ALTERNATE)
    return V4L2PIX_FIELDS_REGROUPED;
  return change_between_frames (from, to);
}

gint
v4l2pix_field_height_shift (
    V4l2PixField from, gboolean from_v4l2, V4l2PixField to, gboolean to_v4l2)
{
  if (from == V4L2PIX_FIELD_NONE || to == V4L2PIX_FIELD_NONE)
    return 0;
  return (from_v4l2 && v4l2pix_field_is_single (from)) -
      (to_v4l2 && v4l2pix_field_is_single (to));
}

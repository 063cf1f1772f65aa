/* Agreeing on caps without changing what they mean.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "caps/caps.h"
#include "caps/label-properties.h"

static gboolean
is_label_field (const gchar *name)
{
  static const gchar *const stock_names[] = {"format", "drm-format",
      "colorimetry", "interlace-mode", "field-order", "bpp", "endianness",
      V4L2PIX_CAPS_DEPTH_FORMAT, NULL};

  return v4l2pix_label_property_find (name) ||
      g_strv_contains (stock_names, name);
}

void
v4l2pix_structure_copy_other_fields (GstStructure *to, const GstStructure *from)
{
  for (gint i = 0; i < gst_structure_n_fields (from); i++) {
    const gchar *name = gst_structure_nth_field_name (from, i);

    if (!is_label_field (name))
      gst_structure_set_value (to, name, gst_structure_get_value (from, name));
  }
}

/* Removes the fields that hold a list or a range, since fixating one would
 * invent a value. */
static void
remove_open_fields (GstStructure *structure)
{
  for (gint i = gst_structure_n_fields (structure) - 1; i >= 0; i--) {
    const gchar *name = gst_structure_nth_field_name (structure, i);

    if (!gst_value_is_fixed (gst_structure_get_value (structure, name)))
      gst_structure_remove_field (structure, name);
  }
}

static gboolean
means_the_same (const GstCaps *offer, const GstCaps *candidate)
{
  V4l2PixInfo a, b;

  if (!v4l2pix_info_from_caps (&a, offer, NULL) || a.layout.n_planes == 0)
    return TRUE;
  return v4l2pix_info_from_caps (&b, candidate, NULL) &&
      v4l2pix_layout_same_planes (&a.layout, &b.layout) &&
      a.layout.size == b.layout.size && a.layout.field == b.layout.field &&
      a.layout.sample_shift == b.layout.sample_shift &&
      a.layout.packing == b.layout.packing &&
      v4l2pix_color_is_equivalent (&a.color, &b.color, a.layout.format);
}

GstCaps *
v4l2pix_caps_choose (const GstCaps *offers, const GstCaps *accepted)
{
  for (guint o = 0; o < gst_caps_get_size (offers); o++) {
    g_autoptr (GstCaps) offer = gst_caps_copy_nth (offers, o);
    g_autoptr (GstCaps) common = gst_caps_intersect_full (
        offer, (GstCaps *) accepted, GST_CAPS_INTERSECT_FIRST);

    for (guint c = 0; c < gst_caps_get_size (common); c++) {
      g_autoptr (GstCaps) candidate = gst_caps_copy_nth (common, c);

      remove_open_fields (gst_caps_get_structure (candidate, 0));
      if (means_the_same (offer, candidate))
        return g_steal_pointer (&candidate);
    }
  }
  return NULL;
}

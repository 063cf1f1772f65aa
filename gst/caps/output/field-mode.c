/* Choosing the output's field mode from what downstream allows.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "caps/output/field-mode.h"

#include "caps/caps.h"
#include "caps/value-list.h"

/* 0 if @out does not allow the height that the change gives. */
static gint
height_after (const GstStructure *in, V4l2PixField from,
    const GstStructure *out, V4l2PixField to)
{
  const GValue *allowed = gst_structure_get_value (out, "height");
  gint shift = v4l2pix_field_height_shift (from,
      gst_structure_has_name (in, V4L2PIX_MEDIA_V4L2), to,
      gst_structure_has_name (out, V4L2PIX_MEDIA_V4L2));
  g_auto (GValue) value = G_VALUE_INIT;
  gint height = 0;

  gst_structure_get_int (in, "height", &height);
  if (shift < 0 && height % 2 != 0)
    return 0;
  if (shift != 0)
    height = shift > 0 ? height * 2 : height / 2;
  g_value_set_int (g_value_init (&value, G_TYPE_INT), height);
  return !allowed || gst_value_intersect (NULL, allowed, &value) ? height : 0;
}

static void
state_stock_field (
    GstStructure *out, V4l2PixField field, V4l2PixField order, gboolean mixed)
{
  const gchar *mode = "interleaved";

  if (field == V4L2PIX_FIELD_NONE)
    mode = "progressive";
  else if (field == V4L2PIX_FIELD_ALTERNATE)
    mode = "alternate";
  else if (!v4l2pix_structure_allows (out, "interlace-mode", mode) ||
      (mixed && v4l2pix_structure_allows (out, "interlace-mode", "mixed")))
    mode = "mixed";
  gst_structure_set (out, "interlace-mode", G_TYPE_STRING, mode, NULL);

  if (field != V4L2PIX_FIELD_ALTERNATE)
    order = field;
  if (order != V4L2PIX_FIELD_NONE && order != V4L2PIX_FIELD_INTERLACED) {
    const gchar *name = v4l2pix_field_is_bottom_first (order)
        ? "bottom-field-first"
        : "top-field-first";

    if (v4l2pix_structure_allows (out, "field-order", name))
      gst_structure_set (out, "field-order", G_TYPE_STRING, name, NULL);
  } else if (gst_structure_has_field (out, "field-order")) {
    gst_structure_fixate_field_string (out, "field-order", "unknown");
  }
}

V4l2PixField
v4l2pix_best_field_mode (
    V4l2PixField from, V4l2PixField order, V4l2PixFieldSet allowed)
{
  V4l2PixFieldChange least = V4L2PIX_FIELDS_IMPOSSIBLE;
  V4l2PixField best = 0;

  for (guint to = 0; allowed >> to; to++) {
    V4l2PixFieldChange change = v4l2pix_field_change (from, to);

    if (!(allowed & V4L2PIX_FIELD_BIT (to)) ||
        change == V4L2PIX_FIELDS_IMPOSSIBLE)
      continue;
    if (change < least ||
        (change == least &&
            v4l2pix_field_change (order, to) <
                v4l2pix_field_change (order, best))) {
      least = change;
      best = to;
    }
  }
  return best;
}

V4l2PixFieldChange
v4l2pix_choose_field (GstStructure *out, const GstCapsFeatures *features,
    const V4l2PixLabel *in, const GstStructure *in_structure)
{
  V4l2PixFieldSet allowed = v4l2pix_field_set_from_structure (out, features);
  V4l2PixField from = in->field ? in->field : V4L2PIX_FIELD_NONE, best;
  V4l2PixField order = from == V4L2PIX_FIELD_ALTERNATE
      ? v4l2pix_stated_field_order (in_structure)
      : from;

  for (guint to = 0; allowed >> to; to++) {
    if (allowed & V4L2PIX_FIELD_BIT (to) &&
        !height_after (in_structure, from, out, to))
      allowed &= ~V4L2PIX_FIELD_BIT (to);
  }
  best = v4l2pix_best_field_mode (from, order, allowed);
  if (!best)
    return V4L2PIX_FIELDS_IMPOSSIBLE;

  gst_structure_set (out, "height", G_TYPE_INT,
      height_after (in_structure, from, out, best), NULL);
  if (!gst_structure_has_name (out, V4L2PIX_MEDIA_V4L2))
    state_stock_field (out, best, order, in->stock.mixed);
  else if (best != V4L2PIX_FIELD_NONE || gst_structure_has_field (out, "field"))
    gst_structure_set (
        out, "field", G_TYPE_STRING, v4l2pix_nick ("field", best), NULL);
  return v4l2pix_field_change (from, best);
}

/* What a node can capture, as caps.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "elements/src/probe.h"

#include "caps/caps.h"
#include "device/modes.h"
#include "device/rates.h"
#include "elements/src/driver-format.h"
#include "format/lookup.h"

static GstCaps *
stock_format_caps (const V4l2PixFormat *format, gboolean alternate)
{
  GstCaps *caps;

  if (format && format->support == V4L2PIX_SUPPORT_CODEC)
    return gst_caps_from_string (format->stock);
  /* No driver sends the palette that RGB8P would need. */
  if (!format || !v4l2pix_stock_has_format (format) ||
      format->coding == V4L2PIX_CODING_PALETTE)
    return gst_caps_new_empty ();

  caps = gst_caps_new_simple (format->model == V4L2PIX_MODEL_BAYER
          ? V4L2PIX_MEDIA_BAYER
          : V4L2PIX_MEDIA_RAW,
      "format", G_TYPE_STRING, format->stock, NULL);
  if (alternate) {
    GstStructure *fields =
        gst_structure_copy (gst_caps_get_structure (caps, 0));

    gst_structure_set (
        fields, "interlace-mode", G_TYPE_STRING, "alternate", NULL);
    gst_caps_append_structure_full (caps, fields,
        gst_caps_features_new (GST_CAPS_FEATURE_FORMAT_INTERLACED, NULL));
  }
  return caps;
}

GstCaps *
gst_v4l2pix_probe_format_caps (
    const V4l2PixNode *node, guint32 fourcc, gboolean alternate)
{
  GstStructure *own;
  V4l2PixLabel label;
  GstCaps *caps;

  v4l2pix_label_init (&label);
  v4l2pix_label_set_fourcc (
      &label, gst_v4l2pix_driver_delivered_fourcc (node, fourcc));
  own = v4l2pix_label_to_structure (&label);
  if (v4l2pix_node_is_radio (node))
    gst_structure_set_name (own, V4L2PIX_MEDIA_RADIO);
  caps = stock_format_caps (label.format, alternate);
  gst_caps_append_structure (caps, own);
  return caps;
}

static void
set_range (GstCaps *caps, const gchar *name, V4l2PixStepRange range)
{
  g_auto (GValue) value = G_VALUE_INIT;

  /* A GstIntRange can hold only multiples of its step. */
  if (range.min == range.max)
    g_value_set_int (g_value_init (&value, G_TYPE_INT), range.min);
  else
    gst_value_set_int_range_step (g_value_init (&value, GST_TYPE_INT_RANGE),
        range.min, range.max,
        gst_util_greatest_common_divisor (range.min, range.step));
  gst_caps_set_value (caps, name, &value);
}

/* Takes @caps. GStreamer's lists must not mix ranges with single values, so
 * such rates get structures of their own. */
static GstCaps *
with_rates (GstCaps *caps, const gchar *name, const GValue *rates)
{
  guint count =
      GST_VALUE_HOLDS_LIST (rates) ? gst_value_list_get_size (rates) : 0;
  gboolean has_range = FALSE;
  GstCaps *all;

  for (guint i = 0; i < count; i++)
    has_range |= !gst_value_is_fixed (gst_value_list_get_value (rates, i));
  if (!has_range) {
    gst_caps_set_value (caps, name, rates);
    return caps;
  }
  all = gst_caps_new_empty ();
  for (guint i = 0; i < count; i++) {
    gst_caps_set_value (caps, name, gst_value_list_get_value (rates, i));
    gst_caps_append (all, gst_caps_copy (caps));
  }
  gst_caps_unref (caps);
  return all;
}

static GstCaps *
picture_modes (const V4l2PixNode *node, guint32 fourcc, const GstCaps *names)
{
  g_autoptr (GArray) list = v4l2pix_node_list_sizes (node, fourcc);
  GstCaps *caps = gst_caps_new_empty ();

  for (guint i = 0; i < list->len; i++) {
    const V4l2PixFrameSizes *sizes =
        &g_array_index (list, V4l2PixFrameSizes, i);
    g_auto (GValue) rates = G_VALUE_INIT;
    GstCaps *mode = gst_caps_copy (names);

    /* The smallest size of a range has the most rates. */
    v4l2pix_node_list_frame_rates (
        node, fourcc, sizes->width.min, sizes->height.min, &rates);
    set_range (mode, "width", sizes->width);
    set_range (mode, "height", sizes->height);
    gst_caps_append (caps, with_rates (mode, "framerate", &rates));
  }
  return caps;
}

GstCaps *
gst_v4l2pix_probe_modes (
    const V4l2PixNode *node, guint32 fourcc, gboolean alternate)
{
  g_autoptr (GstCaps) names =
      gst_v4l2pix_probe_format_caps (node, fourcc, alternate);
  g_auto (GValue) rates = G_VALUE_INIT;

  if (!v4l2pix_node_is_radio (node))
    return picture_modes (node, fourcc, names);
  v4l2pix_node_list_sample_rates (node, &rates);
  return with_rates (g_steal_pointer (&names), "rate", &rates);
}

static gboolean
differ_only_in_format (const GstStructure *a, const GstStructure *b)
{
  if (!gst_structure_has_name (a, gst_structure_get_name (b)) ||
      gst_structure_n_fields (a) != gst_structure_n_fields (b))
    return FALSE;
  for (gint i = 0; i < gst_structure_n_fields (a); i++) {
    const gchar *name = gst_structure_nth_field_name (a, i);
    const GValue *other = gst_structure_get_value (b, name);

    if (!other ||
        (strcmp (name, "format") != 0 &&
            gst_value_compare (gst_structure_get_value (a, name), other) !=
                GST_VALUE_EQUAL))
      return FALSE;
  }
  return TRUE;
}

/* Adds the format of @added to a structure that is otherwise equal. Caps
 * features need no comparing, since interlace-mode differs whenever they do. */
static gboolean
merge_format (GstCaps *caps, const GstStructure *added)
{
  const GValue *format = gst_structure_get_value (added, "format");

  for (guint i = 0; i < gst_caps_get_size (caps); i++) {
    GstStructure *kept = gst_caps_get_structure (caps, i);
    GValue formats = G_VALUE_INIT;

    if (!differ_only_in_format (kept, added))
      continue;
    if (format) {
      gst_value_list_merge (
          &formats, gst_structure_get_value (kept, "format"), format);
      gst_structure_take_value (kept, "format", &formats);
    }
    return TRUE;
  }
  return FALSE;
}

GstCaps *
gst_v4l2pix_probe_merge (GstCaps *caps, GstCaps *more)
{
  for (guint i = 0; i < gst_caps_get_size (more); i++) {
    if (!merge_format (caps, gst_caps_get_structure (more, i)))
      gst_caps_append (caps, gst_caps_copy_nth (more, i));
  }
  gst_caps_unref (more);
  return caps;
}

/* Programs that know only stock caps tend to look at the first few. */
static GstCaps *
put_stock_first (GstCaps *caps)
{
  GstCaps *stock = gst_caps_new_empty (), *own = gst_caps_new_empty ();

  for (guint i = 0; i < gst_caps_get_size (caps); i++) {
    gboolean is_own = gst_structure_has_name (
        gst_caps_get_structure (caps, i), V4L2PIX_MEDIA_V4L2);

    gst_caps_append (is_own ? own : stock, gst_caps_copy_nth (caps, i));
  }
  gst_caps_unref (caps);
  gst_caps_append (stock, own);
  return stock;
}

GstCaps *
gst_v4l2pix_probe_all (const V4l2PixNode *node)
{
  g_autoptr (GArray) fourccs = v4l2pix_node_list_formats (node);
  GstCaps *caps = gst_caps_new_empty ();
  struct v4l2_format current;
  gboolean alternate = !v4l2pix_node_is_radio (node) &&
      v4l2pix_node_get_format (node, &current, NULL) &&
      current.fmt.pix.field == V4L2_FIELD_ALTERNATE;

  for (guint i = 0; i < fourccs->len; i++)
    caps = gst_v4l2pix_probe_merge (caps,
        gst_v4l2pix_probe_modes (
            node, g_array_index (fourccs, guint32, i), alternate));
  return put_stock_first (caps);
}

static void
append_format (GString *text, guint32 fourcc)
{
  const V4l2PixFormat *format = v4l2pix_format_from_fourcc (fourcc);
  gchar code[V4L2PIX_FOURCC_SIZE];

  g_string_append (text, text->len ? ", " : "");
  v4l2pix_fourcc_to_string (fourcc, code);
  if (!format)
    g_string_append_printf (text, "'%s'", code);
  else if (strcmp (format->name, g_strchomp (code)) == 0)
    g_string_append (text, code);
  else
    g_string_append_printf (text, "%s (%s)", format->name, code);
}

gchar *
gst_v4l2pix_probe_list_formats (const V4l2PixNode *node)
{
  g_autoptr (GArray) fourccs = v4l2pix_node_list_formats (node);
  GString *text = g_string_new (fourccs->len ? NULL : "none");

  for (guint i = 0; i < fourccs->len; i++)
    append_format (text, g_array_index (fourccs, guint32, i));
  return g_string_free (text, FALSE);
}

gchar *
gst_v4l2pix_probe_advise_on_rate (
    const V4l2PixNode *node, const V4l2PixLabel *wanted)
{
  g_autoptr (GArray) fourccs = v4l2pix_node_list_formats (node);
  g_autoptr (GString) formats = g_string_new (NULL);
  g_autoptr (GstCaps) mode = NULL;

  if (wanted->fps_n <= 0)
    return g_strdup ("");
  mode = gst_caps_new_simple (V4L2PIX_MEDIA_V4L2, "width", G_TYPE_INT,
      wanted->width, "height", G_TYPE_INT, wanted->height, "framerate",
      GST_TYPE_FRACTION, wanted->fps_n, wanted->fps_d, NULL);
  for (guint i = 0; i < fourccs->len; i++) {
    guint32 fourcc = g_array_index (fourccs, guint32, i);
    g_autoptr (GstCaps) modes = gst_v4l2pix_probe_modes (node, fourcc, FALSE);

    if (!gst_caps_can_intersect (modes, mode))
      continue;
    /* Then either the rate is not the trouble, or the lists tell nothing. */
    if (fourcc == gst_v4l2pix_label_fourcc (wanted))
      return g_strdup ("");
    append_format (formats, fourcc);
  }
  if (formats->len == 0)
    return g_strdup ("");
  return g_strdup_printf (" It has %dx%d at %d/%d as %s; set pixelformat, and "
                          "put decodebin after a compressed format.",
      wanted->width, wanted->height, wanted->fps_n, wanted->fps_d,
      formats->str);
}

/* Caps in short, for error messages.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "elements/common/caps-summary.h"

#define MAX_SHOWN_STRUCTURES 3
#define MAX_SHOWN_VALUES 8

static void
append_value (GString *text, const GValue *value)
{
  g_autofree gchar *shown = gst_value_serialize (value);

  g_string_append_printf (text, "%.100s", GST_STR_NULL (shown));
}

static void
append_list (GString *text, const GValue *list)
{
  guint size = gst_value_list_get_size (list);

  g_string_append (text, "{ ");
  for (guint i = 0; i < MIN (size, MAX_SHOWN_VALUES); i++) {
    g_string_append (text, i > 0 ? ", " : "");
    append_value (text, gst_value_list_get_value (list, i));
  }
  if (size > MAX_SHOWN_VALUES)
    g_string_append_printf (text, " and %u more", size - MAX_SHOWN_VALUES);
  g_string_append (text, " }");
}

static gboolean
append_field (GQuark id, const GValue *value, gpointer text)
{
  g_string_append_printf (text, ", %s=", g_quark_to_string (id));
  if (GST_VALUE_HOLDS_LIST (value))
    append_list (text, value);
  else
    append_value (text, value);
  return TRUE;
}

static void
append_structure (GString *text, const GstCaps *caps, guint index)
{
  const GstStructure *structure = gst_caps_get_structure (caps, index);
  const GstCapsFeatures *features = gst_caps_get_features (caps, index);

  g_string_append (text, gst_structure_get_name (structure));
  if (!gst_caps_features_is_equal (
          features, GST_CAPS_FEATURES_MEMORY_SYSTEM_MEMORY)) {
    g_autofree gchar *names = gst_caps_features_to_string (features);

    g_string_append_printf (text, "(%s)", names);
  }
  gst_structure_foreach (structure, append_field, text);
}

gchar *
gst_v4l2pix_caps_summarize (const GstCaps *caps)
{
  guint size = gst_caps_get_size (caps);
  GString *text;

  if (size == 0)
    return g_strdup (gst_caps_is_any (caps) ? "anything" : "nothing");
  text = g_string_new (NULL);
  for (guint i = 0; i < MIN (size, MAX_SHOWN_STRUCTURES); i++) {
    g_string_append (text, i > 0 ? "; " : "");
    append_structure (text, caps, i);
  }
  if (size > MAX_SHOWN_STRUCTURES)
    g_string_append (text, "; ...");
  return g_string_free (text, FALSE);
}

gchar *
gst_v4l2pix_caps_summarize_best (const GstCaps *caps)
{
  GString *text = g_string_new (NULL);

  append_structure (text, caps, 0);
  return g_string_free (text, FALSE);
}

/* Setting options from what a person typed.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include <string.h>

#include "caps/options.h"
#include "caps/value-text.h"

static gboolean
parse_real (const gchar *text, gdouble *number)
{
  gchar *end;

  *number = g_ascii_strtod (text, &end);
  return end != text && !end[strspn (end, " \t\r\n")];
}

static gboolean
parse_number (const V4l2PixOption *option, const gchar *text, GValue *value,
    GError **error)
{
  gboolean is_real = option->kind == V4L2PIX_OPTION_DOUBLE, is_number;
  gdouble number;
  gint64 whole = 0;

  if (is_real) {
    is_number = parse_real (text, &number);
  } else {
    is_number = v4l2pix_parse_int64 (text, &whole);
    number = (gdouble) whole;
  }
  if (is_number && number >= option->least && number <= option->most) {
    g_value_set_double (g_value_init (value, G_TYPE_DOUBLE), number);
    return TRUE;
  }
  return v4l2pix_fail (error, V4L2PIX_ERROR_INVALID,
      "%s takes %s%snumber%s from %.10g to %.10g, %snot '%s'", option->name,
      option->length ? "a list of " : "a ", is_real ? "" : "whole ",
      option->length ? "s" : "", option->least, option->most,
      is_real ? "with a point for decimals, " : "", text);
}

/* Takes "<1, 2>" as gst-launch-1.0 does, or the entries alone. */
static gboolean
parse_array (const V4l2PixOption *option, const gchar *text, GValue *array,
    GError **error)
{
  g_auto (GStrv) entries = g_strsplit_set (text, "<[,;]> \t\r\n", -1);

  g_value_init (array, GST_TYPE_ARRAY);
  for (guint i = 0; entries[i]; i++) {
    GValue entry = G_VALUE_INIT;

    if (!*entries[i])
      continue;
    if (!parse_number (option, entries[i], &entry, error))
      return FALSE;
    gst_value_array_append_and_take_value (array, &entry);
  }
  return TRUE;
}

static gboolean
parse_boolean (const V4l2PixOption *option, const gchar *text, GValue *value,
    GError **error)
{
  g_autofree gchar *word = g_strstrip (g_strdup (text));

  return gst_value_deserialize (g_value_init (value, G_TYPE_BOOLEAN), word) ||
      v4l2pix_fail (error, V4L2PIX_ERROR_INVALID,
          "%s is true or false, not '%s'", option->name, text);
}

static gboolean
parse_choice (const V4l2PixOption *option, const gchar *text, GValue *value,
    GError **error)
{
  g_autoptr (GString) nicks = g_string_new (NULL);

  v4l2pix_value_from_text (value, V4L2PIX_KIND_CHOICE, text);
  for (const GEnumValue *choice = option->choices; choice->value_nick;
       choice++) {
    if (g_str_equal (g_value_get_string (value), choice->value_nick))
      return TRUE;
    g_string_append_printf (
        nicks, "%s%s", nicks->len ? "|" : "", choice->value_nick);
  }
  return v4l2pix_fail (error, V4L2PIX_ERROR_INVALID, "%s takes %s, not '%s'",
      option->name, nicks->str, text);
}

static gboolean
parse (const V4l2PixOption *option, const gchar *text, GValue *value,
    GError **error)
{
  if (option->length > 0)
    return parse_array (option, text, value, error);
  switch (option->kind) {
    case V4L2PIX_OPTION_BOOLEAN:
      return parse_boolean (option, text, value, error);
    case V4L2PIX_OPTION_CHOICE:
      return parse_choice (option, text, value, error);
    case V4L2PIX_OPTION_STRING:
      g_value_set_string (g_value_init (value, G_TYPE_STRING), text);
      return TRUE;
    default:
      return parse_number (option, text, value, error);
  }
}

gboolean
v4l2pix_option_set_text (const V4l2PixOption *option, V4l2PixSettings *settings,
    const gchar *text, GError **error)
{
  g_auto (GValue) value = G_VALUE_INIT;

  return parse (option, text, &value, error) &&
      v4l2pix_option_set (option, settings, &value, error);
}

/* Offers an element's properties as options.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "tool/properties.h"

#include <gst/gst.h>
#include <math.h>
#include <string.h>

static GPtrArray *
list_properties (GType type)
{
  g_autofree GParamSpec **all =
      g_object_class_list_properties (g_type_class_ref (type), NULL);
  GPtrArray *own = g_ptr_array_new ();

  for (guint i = 0; all[i]; i++) {
    if (all[i]->owner_type == type && (all[i]->flags & G_PARAM_WRITABLE))
      g_ptr_array_add (own, all[i]);
  }
  return own;
}

static gchar *
placeholder_of (GParamSpec *spec)
{
  if (G_IS_PARAM_SPEC_BOOLEAN (spec))
    return NULL;
  if (GST_IS_PARAM_SPEC_ARRAY_LIST (spec))
    return g_strdup ("N,N...");
  if (!G_IS_PARAM_SPEC_ENUM (spec))
    return g_strdup ("N");
  return v4l2pix_join_choices (G_PARAM_SPEC_ENUM (spec)->enum_class->values);
}

void
v4l2pix_properties_add_options (V4l2PixArgs *args, GType type)
{
  g_autoptr (GPtrArray) specs = list_properties (type);

  for (guint i = 0; i < specs->len; i++) {
    GParamSpec *spec = specs->pdata[i];
    g_autofree gchar *placeholder = placeholder_of (spec);

    v4l2pix_args_add (
        args, spec->name, placeholder, g_param_spec_get_blurb (spec));
  }
}

static gboolean
parse_choice (
    GParamSpec *spec, const gchar *text, GValue *value, GError **error)
{
  g_autofree gchar *nick = g_strstrip (g_ascii_strdown (text, -1));
  g_autofree gchar *choices = placeholder_of (spec);
  const GEnumValue *choice =
      g_enum_get_value_by_nick (G_PARAM_SPEC_ENUM (spec)->enum_class, nick);

  if (!choice)
    return v4l2pix_usage_error (error, "takes %s, not '%s'", choices, text);
  g_value_set_enum (value, choice->value);
  return TRUE;
}

static gboolean
parse_real (
    GParamSpecDouble *spec, const gchar *text, GValue *value, GError **error)
{
  gchar *end;
  gdouble number = g_ascii_strtod (text, &end);

  if (end == text || end[strspn (end, " \t\r\n")] || isnan (number) ||
      number < spec->minimum || number > spec->maximum)
    return v4l2pix_usage_error (error,
        "takes a number from %g to %g, with a point for decimals, not '%s'",
        spec->minimum, spec->maximum, text);
  g_value_set_double (value, number);
  return TRUE;
}

static gboolean
parse_whole (GParamSpec *spec, const gchar *text, GValue *value, GError **error)
{
  gboolean is_signed = G_IS_PARAM_SPEC_INT (spec);
  gint64 number, least, most;

  if (is_signed) {
    least = G_PARAM_SPEC_INT (spec)->minimum;
    most = G_PARAM_SPEC_INT (spec)->maximum;
  } else {
    least = G_PARAM_SPEC_UINT (spec)->minimum;
    most = G_PARAM_SPEC_UINT (spec)->maximum;
  }
  if (!v4l2pix_parse_integer (text, &number) || number < least || number > most)
    return v4l2pix_usage_error (error,
        "takes a whole number from %" G_GINT64_FORMAT " to %" G_GINT64_FORMAT
        ", not '%s'",
        least, most, text);
  if (is_signed)
    g_value_set_int (value, (gint) number);
  else
    g_value_set_uint (value, (guint) number);
  return TRUE;
}

/* Takes "<1, 2>" as gst-launch-1.0 does, or the entries alone. */
static gboolean
parse_table (const gchar *text, GValue *table, GError **error)
{
  g_auto (GStrv) entries = g_strsplit_set (text, "<,> \t\r\n", -1);

  for (guint i = 0; entries[i]; i++) {
    GValue entry = G_VALUE_INIT;
    gint64 number;

    if (!*entries[i])
      continue;
    if (!v4l2pix_parse_integer (entries[i], &number))
      return v4l2pix_usage_error (
          error, "takes a list of whole numbers, not '%s'", entries[i]);
    g_value_set_int64 (g_value_init (&entry, G_TYPE_INT64), number);
    gst_value_array_append_and_take_value (table, &entry);
  }
  return TRUE;
}

static gboolean
parse_value (GParamSpec *spec, const gchar *text, GValue *value, GError **error)
{
  if (G_IS_PARAM_SPEC_ENUM (spec))
    return parse_choice (spec, text, value, error);
  if (G_IS_PARAM_SPEC_DOUBLE (spec))
    return parse_real (G_PARAM_SPEC_DOUBLE (spec), text, value, error);
  if (GST_IS_PARAM_SPEC_ARRAY_LIST (spec))
    return parse_table (text, value, error);
  return parse_whole (spec, text, value, error);
}

static gboolean
read_value (
    const V4l2PixArgs *args, GParamSpec *spec, GValue *value, GError **error)
{
  gboolean flag = FALSE;

  if (G_IS_PARAM_SPEC_BOOLEAN (spec)) {
    if (!v4l2pix_args_get_flag (args, spec->name, &flag, error))
      return FALSE;
    g_value_set_boolean (value, flag);
    return TRUE;
  }
  if (parse_value (spec, v4l2pix_args_get (args, spec->name), value, error))
    return TRUE;
  g_prefix_error (error, "--%s ", spec->name);
  return FALSE;
}

gboolean
v4l2pix_properties_read (const V4l2PixArgs *args, GType type,
    V4l2PixTakeProperty take, gpointer data, GError **error)
{
  g_autoptr (GPtrArray) specs = list_properties (type);

  for (guint i = 0; i < specs->len; i++) {
    GParamSpec *spec = specs->pdata[i];
    g_auto (GValue) value = G_VALUE_INIT;

    g_value_init (&value, spec->value_type);
    if (v4l2pix_args_get (args, spec->name) &&
        !(read_value (args, spec, &value, error) &&
            take (data, spec, &value, error)))
      return FALSE;
  }
  return TRUE;
}

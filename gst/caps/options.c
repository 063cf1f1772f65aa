/* Setting and reading options as GValues.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "caps/options.h"

#include <math.h>
#include <string.h>

#define MEMBER(type) G_STRUCT_MEMBER (type, settings, option->offset)
#define ENTRY(type, index) (&MEMBER (type))[index]

const V4l2PixOption *
v4l2pix_option_find (const gchar *name, GError **error)
{
  g_autoptr (GString) names = g_string_new (NULL);

  for (guint i = 0; i < v4l2pix_n_options; i++) {
    if (g_str_equal (name, v4l2pix_options[i].name))
      return &v4l2pix_options[i];
    g_string_append_printf (names, " %s", v4l2pix_options[i].name);
  }
  v4l2pix_fail (error, V4L2PIX_ERROR_INVALID,
      "there is no option '%s', only:%s", name, names->str);
  return NULL;
}

static gboolean
read_number (const V4l2PixOption *option, const GValue *value, gdouble *number,
    GError **error)
{
  gboolean any_fraction = option->kind == V4L2PIX_OPTION_DOUBLE;
  g_auto (GValue) real = G_VALUE_INIT;
  g_autofree gchar *text = NULL;

  if (g_value_transform (value, g_value_init (&real, G_TYPE_DOUBLE))) {
    *number = g_value_get_double (&real);
    if (*number >= option->least && *number <= option->most &&
        (any_fraction || *number == floor (*number)))
      return TRUE;
  }
  text = gst_value_serialize (value);
  return v4l2pix_fail (error, V4L2PIX_ERROR_INVALID,
      "%s has the value %s, but takes a %snumber from %.0f to %.0f",
      option->name, GST_STR_NULL (text), any_fraction ? "" : "whole ",
      option->least, option->most);
}

static gboolean
set_number (const V4l2PixOption *option, V4l2PixSettings *settings, guint index,
    const GValue *value, GError **error)
{
  gdouble number = 0;

  if (!read_number (option, value, &number, error))
    return FALSE;
  if (option->kind == V4L2PIX_OPTION_DOUBLE)
    ENTRY (gdouble, index) = number;
  else if (option->kind == V4L2PIX_OPTION_INT)
    ENTRY (gint, index) = (gint) number;
  else if (option->size == sizeof (guint16))
    ENTRY (guint16, index) = (guint16) number;
  else
    ENTRY (guint, index) = (guint) (gint64) number;
  return TRUE;
}

static gboolean
set_choice (const V4l2PixOption *option, V4l2PixSettings *settings,
    const GValue *value, GError **error)
{
  g_autofree gchar *text = gst_value_serialize (value);
  g_autoptr (GString) nicks = g_string_new (NULL);

  for (const GEnumValue *choice = option->choices; choice->value_nick;
       choice++) {
    if (g_strcmp0 (text, choice->value_nick) == 0) {
      MEMBER (gint) = choice->value;
      return TRUE;
    }
    g_string_append_printf (
        nicks, "%s%s", nicks->len ? " or " : "", choice->value_nick);
  }
  return v4l2pix_fail (error, V4L2PIX_ERROR_INVALID,
      "%s has the value %s, but takes %s", option->name, GST_STR_NULL (text),
      nicks->str);
}

static gboolean
set_array (const V4l2PixOption *option, V4l2PixSettings *settings,
    const GValue *array, GError **error)
{
  guint length =
      GST_VALUE_HOLDS_ARRAY (array) ? gst_value_array_get_size (array) : 1;
  V4l2PixSettings changed;

  if (length != 0 && length != option->length)
    return v4l2pix_fail (error, V4L2PIX_ERROR_INVALID,
        "%s has %u entries, but takes an array of %u", option->name, length,
        option->length);
  v4l2pix_settings_init (&changed);
  for (guint i = 0; i < length; i++) {
    if (!set_number (
            option, &changed, i, gst_value_array_get_value (array, i), error)) {
      g_prefix_error (error, "entry %u of ", i);
      return FALSE;
    }
  }
  memcpy (G_STRUCT_MEMBER_P (settings, option->offset),
      G_STRUCT_MEMBER_P (&changed, option->offset),
      option->length * option->size);
  return TRUE;
}

static gboolean
check_type (const V4l2PixOption *option, const GValue *value, GType type,
    const gchar *expected, GError **error)
{
  return G_VALUE_HOLDS (value, type) ||
      v4l2pix_fail (error, V4L2PIX_ERROR_INVALID,
          "%s has a value of type %s, but takes %s", option->name,
          G_VALUE_TYPE_NAME (value), expected);
}

static gboolean
set_value (const V4l2PixOption *option, V4l2PixSettings *settings,
    const GValue *value, GError **error)
{
  const gchar *text;

  if (option->length > 0)
    return set_array (option, settings, value, error);
  switch (option->kind) {
    case V4L2PIX_OPTION_BOOLEAN:
      if (!check_type (option, value, G_TYPE_BOOLEAN, "true or false", error))
        return FALSE;
      MEMBER (gboolean) = g_value_get_boolean (value);
      return TRUE;
    case V4L2PIX_OPTION_STRING:
      if (!check_type (option, value, G_TYPE_STRING, "a string", error))
        return FALSE;
      text = g_value_get_string (value);
      MEMBER (const gchar *) = text && *text ? g_intern_string (text) : NULL;
      return TRUE;
    case V4L2PIX_OPTION_CHOICE:
      return set_choice (option, settings, value, error);
    default:
      return set_number (option, settings, 0, value, error);
  }
}

gboolean
v4l2pix_option_set (const V4l2PixOption *option, V4l2PixSettings *settings,
    const GValue *value, GError **error)
{
  if (!set_value (option, settings, value, error))
    return FALSE;
  v4l2pix_settings_mark_stated (settings, option->offset);
  return TRUE;
}

static gdouble
get_number (
    const V4l2PixOption *option, const V4l2PixSettings *settings, guint index)
{
  if (option->kind == V4L2PIX_OPTION_DOUBLE)
    return ENTRY (gdouble, index);
  if (option->kind == V4L2PIX_OPTION_INT)
    return ENTRY (gint, index);
  return option->size == sizeof (guint16) ? ENTRY (guint16, index)
                                          : ENTRY (guint, index);
}

/* @value is zeroed, or already has the number's type. */
static void
store_number (const V4l2PixOption *option, gdouble number, GValue *value)
{
  GType type = option->kind == V4L2PIX_OPTION_DOUBLE ? G_TYPE_DOUBLE
      : option->kind == V4L2PIX_OPTION_INT           ? G_TYPE_INT
                                                     : G_TYPE_UINT;
  GValue real = G_VALUE_INIT;

  if (!G_IS_VALUE (value))
    g_value_init (value, type);
  g_value_set_double (g_value_init (&real, G_TYPE_DOUBLE), number);
  g_value_transform (&real, value);
}

static gboolean
is_all_zeros (const V4l2PixOption *option, const V4l2PixSettings *settings)
{
  for (guint i = 0; i < option->length; i++) {
    if (get_number (option, settings, i) != 0)
      return FALSE;
  }
  return TRUE;
}

static void
get_array (
    const V4l2PixOption *option, const V4l2PixSettings *settings, GValue *array)
{
  V4l2PixSettings defaults;

  v4l2pix_settings_init (&defaults);
  if (is_all_zeros (option, settings) && is_all_zeros (option, &defaults))
    return;
  for (guint i = 0; i < option->length; i++) {
    GValue entry = G_VALUE_INIT;

    store_number (option, get_number (option, settings, i), &entry);
    gst_value_array_append_and_take_value (array, &entry);
  }
}

void
v4l2pix_option_get (
    const V4l2PixOption *option, const V4l2PixSettings *settings, GValue *value)
{
  if (option->length > 0)
    get_array (option, settings, value);
  else if (option->kind == V4L2PIX_OPTION_BOOLEAN)
    g_value_set_boolean (value, MEMBER (gboolean));
  else if (option->kind == V4L2PIX_OPTION_STRING)
    g_value_set_string (value, MEMBER (const gchar *));
  else if (option->kind == V4L2PIX_OPTION_CHOICE)
    g_value_set_enum (value, MEMBER (gint));
  else
    store_number (option, get_number (option, settings, 0), value);
}

gboolean
v4l2pix_settings_read (
    V4l2PixSettings *settings, const GstStructure *options, GError **error)
{
  for (gint i = 0; i < gst_structure_n_fields (options); i++) {
    const gchar *name = gst_structure_nth_field_name (options, i);
    const V4l2PixOption *option = v4l2pix_option_find (name, error);

    if (!option ||
        !v4l2pix_option_set (
            option, settings, gst_structure_get_value (options, name), error))
      return FALSE;
  }
  return TRUE;
}

gboolean
v4l2pix_measured_is_equal (const V4l2PixMeasured *a, const V4l2PixMeasured *b)
{
  for (guint i = 0; i < G_N_ELEMENTS (a->color_matrix); i++) {
    if (a->color_matrix[i] != b->color_matrix[i])
      return FALSE;
  }
  return a->has_levels == b->has_levels && a->has_gains == b->has_gains &&
      a->has_matrix == b->has_matrix && a->black_level == b->black_level &&
      a->white_level == b->white_level && a->red_gain == b->red_gain &&
      a->blue_gain == b->blue_gain;
}

GstStructure *
v4l2pix_measured_to_structure (const V4l2PixMeasured *measured)
{
  GstStructure *options = gst_structure_new_empty ("measured");
  GValue matrix = G_VALUE_INIT;
  V4l2PixSettings settings;

  if (measured->has_levels)
    gst_structure_set (options, "black-level", G_TYPE_INT,
        measured->black_level, "white-level", G_TYPE_INT, measured->white_level,
        NULL);
  if (measured->has_gains)
    gst_structure_set (options, "red-gain", G_TYPE_DOUBLE, measured->red_gain,
        "blue-gain", G_TYPE_DOUBLE, measured->blue_gain, NULL);
  if (measured->has_matrix) {
    memcpy (settings.color_matrix, measured->color_matrix,
        sizeof settings.color_matrix);
    get_array (v4l2pix_option_find ("color-matrix", NULL), &settings,
        g_value_init (&matrix, GST_TYPE_ARRAY));
    gst_structure_take_value (options, "color-matrix", &matrix);
  }
  return options;
}

/* The converter's options, from a GstStructure.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "v4l2pix/public/options.h"

#include <math.h>

typedef enum
{
  OPTION_INT,
  OPTION_DOUBLE,
  OPTION_BOOLEAN,
  OPTION_CHOICE,
  OPTION_PALETTE,
  OPTION_ALAW_TABLE,
} OptionKind;

typedef struct
{
  const gchar *name;
  gsize offset;
  OptionKind kind;
  gdouble least, most;
  const gchar *choices[2];
} Option;

#define AT(member) offsetof (V4l2PixSettings, member)

static const Option known_options[] = {
    {"n-threads", AT (n_threads), OPTION_INT, 0, G_MAXINT},
    {"chroma-filter", AT (chroma_filter), OPTION_CHOICE,
        .choices = {"linear", "box"}},
    {"color-mode", AT (color_mode), OPTION_CHOICE,
        .choices = {"full", "matrix"}},
    {"demosaic", AT (demosaic), OPTION_CHOICE,
        .choices = {"bilinear", "sharp"}},
    {"view", AT (view), OPTION_CHOICE, .choices = {"first", "second"}},
    {"alpha", AT (alpha), OPTION_DOUBLE, 0, 1},
    {"black-level", AT (black_level), OPTION_INT, 0, G_MAXINT},
    {"white-level", AT (white_level), OPTION_INT, -1, G_MAXINT},
    {"auto-levels", AT (auto_levels), OPTION_BOOLEAN},
    {"auto-white-balance", AT (auto_white_balance), OPTION_BOOLEAN},
    {"red-gain", AT (red_gain), OPTION_DOUBLE, 0, V4L2PIX_MAX_GAIN},
    {"blue-gain", AT (blue_gain), OPTION_DOUBLE, 0, V4L2PIX_MAX_GAIN},
    /* Parsed from text, 0xFF000000 is a negative int. */
    {"palette", AT (palette), OPTION_PALETTE, G_MININT32, G_MAXUINT32},
    {"alaw-table", AT (alaw_table), OPTION_ALAW_TABLE, 0, 1023},
};

static gboolean
read_number (
    const Option *option, const GValue *value, gdouble *number, GError **error)
{
  gboolean any_fraction = option->kind == OPTION_DOUBLE;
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
read_choice (
    const Option *option, const GValue *value, gint *choice, GError **error)
{
  g_autofree gchar *text = gst_value_serialize (value);

  for (guint i = 0; i < G_N_ELEMENTS (option->choices); i++) {
    if (g_strcmp0 (text, option->choices[i]) == 0) {
      *choice = (gint) i;
      return TRUE;
    }
  }
  return v4l2pix_fail (error, V4L2PIX_ERROR_INVALID,
      "%s has the value %s, but takes %s or %s", option->name,
      GST_STR_NULL (text), option->choices[0], option->choices[1]);
}

static gboolean
read_table (const Option *option, const GValue *array,
    V4l2PixSettings *settings, GError **error)
{
  guint size =
      GST_VALUE_HOLDS_ARRAY (array) ? gst_value_array_get_size (array) : 1;
  gdouble number = 0;

  G_STATIC_ASSERT (V4L2PIX_PALETTE_SIZE == V4L2PIX_ALAW_TABLE_SIZE);
  if (size != V4L2PIX_PALETTE_SIZE)
    return v4l2pix_fail (error, V4L2PIX_ERROR_INVALID,
        "%s has %u entries, but takes an array of %d", option->name, size,
        V4L2PIX_PALETTE_SIZE);
  for (guint i = 0; i < size; i++) {
    if (!read_number (
            option, gst_value_array_get_value (array, i), &number, error))
      return FALSE;
    if (option->kind == OPTION_PALETTE)
      settings->palette[i] = (guint32) (gint64) number;
    else
      settings->alaw_table[i] = (guint16) number;
  }
  return TRUE;
}

static gboolean
read_option (const Option *option, const GValue *value,
    V4l2PixSettings *settings, GError **error)
{
  gpointer member = G_STRUCT_MEMBER_P (settings, option->offset);
  gdouble number = 0;

  switch (option->kind) {
    case OPTION_INT:
      if (!read_number (option, value, &number, error))
        return FALSE;
      *(gint *) member = (gint) number;
      return TRUE;
    case OPTION_DOUBLE:
      return read_number (option, value, member, error);
    case OPTION_BOOLEAN:
      if (!G_VALUE_HOLDS_BOOLEAN (value))
        return v4l2pix_fail (error, V4L2PIX_ERROR_INVALID,
            "%s has a value of type %s, but takes true or false", option->name,
            G_VALUE_TYPE_NAME (value));
      *(gboolean *) member = g_value_get_boolean (value);
      return TRUE;
    case OPTION_CHOICE:
      return read_choice (option, value, member, error);
    default:
      return read_table (option, value, settings, error);
  }
}

static const Option *
find_option (const gchar *name, GError **error)
{
  g_autoptr (GString) names = g_string_new (NULL);

  for (guint i = 0; i < G_N_ELEMENTS (known_options); i++) {
    if (g_str_equal (name, known_options[i].name))
      return &known_options[i];
    g_string_append_printf (names, " %s", known_options[i].name);
  }
  v4l2pix_fail (error, V4L2PIX_ERROR_INVALID,
      "there is no option '%s', only:%s", name, names->str);
  return NULL;
}

gboolean
v4l2pix_settings_read (
    V4l2PixSettings *settings, const GstStructure *options, GError **error)
{
  for (gint i = 0; i < gst_structure_n_fields (options); i++) {
    const gchar *name = gst_structure_nth_field_name (options, i);
    const Option *option = find_option (name, error);

    if (!option ||
        !read_option (
            option, gst_structure_get_value (options, name), settings, error))
      return FALSE;
  }
  return TRUE;
}

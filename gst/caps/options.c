/* The engine's settings by name: one table for element, library and command.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "caps/options.h"

#include <math.h>

#define TABLE_SIZE 256

G_STATIC_ASSERT (V4L2PIX_PALETTE_SIZE == TABLE_SIZE);
G_STATIC_ASSERT (V4L2PIX_ALAW_TABLE_SIZE == TABLE_SIZE);

/* clang-format off */
#define HOLDS(kind, member) \
  V4L2PIX_OPTION_##kind, offsetof (V4l2PixSettings, member)
#define CHOICES(...) .choices = (const GEnumValue[]) {__VA_ARGS__, {0}}

const V4l2PixOption v4l2pix_options[] = {
  {"n-threads", "Threads",
      "Threads to use (0 = pick from the work and the cores)",
      HOLDS (UINT, n_threads), 0, G_MAXUINT},
  {"chroma-filter", "Chroma filter", "How to resample chroma",
      HOLDS (CHOICE, chroma_filter), CHOICES (
    {V4L2PIX_CHROMA_FILTER_LINEAR, "Interpolate between the sited samples",
        "linear"},
    {V4L2PIX_CHROMA_FILTER_BOX, "Repeat going up, take the mean going down",
        "box"})},
  {"color-mode", "Colour mode", "Which differences of colorimetry to convert",
      HOLDS (CHOICE, color_mode), CHOICES (
    {V4L2PIX_COLOR_MODE_FULL, "Convert every stated difference", "full"},
    {V4L2PIX_COLOR_MODE_MATRIX,
        "Convert encoding and range, but only relabel transfer and primaries",
        "matrix"})},
  {"demosaic", "Demosaic",
      "How to fill in the colours that a Bayer pixel lacks",
      HOLDS (CHOICE, demosaic), CHOICES (
    {V4L2PIX_DEMOSAIC_BILINEAR, "Mean of the nearest samples", "bilinear"},
    {V4L2PIX_DEMOSAIC_SHARP, "Gradient-corrected", "sharp"})},
  {"view", "View", "Which picture to read from a stereo or depth format",
      HOLDS (CHOICE, view), CHOICES (
    {V4L2PIX_VIEW_FIRST, "Left, or infrared", "first"},
    {V4L2PIX_VIEW_SECOND, "Right, or depth", "second"})},
  {"alpha", "Alpha", "Alpha to write where the input has none",
      HOLDS (DOUBLE, alpha), 0, 1},
  {"palette", "Palette",
      "The 256 colours of PAL8, as 0xAARRGGBB (default: opaque 3-3-2 RGB)",
      /* Parsed from text, 0xFF000000 is a negative int. */
      HOLDS (PALETTE, palette), G_MININT32, G_MAXUINT32},
  {"alaw-table", "A-law table",
      "The 10-bit sample that each of the 256 ALAW8 codes stands for "
      "(default: A-law with A = 14.8)",
      HOLDS (ALAW_TABLE, alaw_table), 0, 1023},
  {"black-level", "Black level", "The grey or Bayer code that becomes black",
      HOLDS (INT, black_level), 0, G_MAXINT},
  {"white-level", "White level",
      "The grey or Bayer code that becomes white (-1 = the largest)",
      HOLDS (INT, white_level), -1, G_MAXINT},
  {"auto-levels", "Automatic levels",
      "Take the black and white levels of grey and Bayer from the picture",
      HOLDS (BOOLEAN, auto_levels)},
  {"auto-white-balance", "Automatic white balance",
      "Take the red and blue gains of Bayer from the picture",
      HOLDS (BOOLEAN, auto_white_balance)},
  {"red-gain", "Red gain", "Factor for the red samples of Bayer",
      HOLDS (DOUBLE, red_gain), 0, V4L2PIX_MAX_GAIN},
  {"blue-gain", "Blue gain", "Factor for the blue samples of Bayer",
      HOLDS (DOUBLE, blue_gain), 0, V4L2PIX_MAX_GAIN},
};
/* clang-format on */

#define MEMBER(type) G_STRUCT_MEMBER (type, settings, option->offset)

const V4l2PixOption *
v4l2pix_option_find (const gchar *name, GError **error)
{
  g_autoptr (GString) names = g_string_new (NULL);

  for (guint i = 0; i < V4L2PIX_N_OPTIONS; i++) {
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
set_number (const V4l2PixOption *option, V4l2PixSettings *settings,
    const GValue *value, GError **error)
{
  gdouble number = 0;

  if (!read_number (option, value, &number, error))
    return FALSE;
  if (option->kind == V4L2PIX_OPTION_INT)
    MEMBER (gint) = (gint) number;
  else if (option->kind == V4L2PIX_OPTION_UINT)
    MEMBER (guint) = (guint) number;
  else
    MEMBER (gdouble) = number;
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

static guint32
get_entry (
    const V4l2PixOption *option, const V4l2PixSettings *settings, guint index)
{
  return option->kind == V4L2PIX_OPTION_PALETTE ? settings->palette[index]
                                                : settings->alaw_table[index];
}

static gboolean
set_table (const V4l2PixOption *option, V4l2PixSettings *settings,
    const GValue *array, GError **error)
{
  guint size =
      GST_VALUE_HOLDS_ARRAY (array) ? gst_value_array_get_size (array) : 1;
  V4l2PixSettings defaults, changed = *settings;

  if (size != 0 && size != TABLE_SIZE)
    return v4l2pix_fail (error, V4L2PIX_ERROR_INVALID,
        "%s has %u entries, but takes an array of %d", option->name, size,
        TABLE_SIZE);
  v4l2pix_settings_init (&defaults);
  for (guint i = 0; i < TABLE_SIZE; i++) {
    gdouble number = get_entry (option, &defaults, i);

    if (size > 0 &&
        !read_number (
            option, gst_value_array_get_value (array, i), &number, error)) {
      g_prefix_error (error, "entry %u of ", i);
      return FALSE;
    }
    if (option->kind == V4L2PIX_OPTION_PALETTE)
      changed.palette[i] = (guint32) (gint64) number;
    else
      changed.alaw_table[i] = (guint16) number;
  }
  *settings = changed;
  return TRUE;
}

gboolean
v4l2pix_option_set (const V4l2PixOption *option, V4l2PixSettings *settings,
    const GValue *value, GError **error)
{
  switch (option->kind) {
    case V4L2PIX_OPTION_BOOLEAN:
      if (!G_VALUE_HOLDS_BOOLEAN (value))
        return v4l2pix_fail (error, V4L2PIX_ERROR_INVALID,
            "%s has a value of type %s, but takes true or false", option->name,
            G_VALUE_TYPE_NAME (value));
      MEMBER (gboolean) = g_value_get_boolean (value);
      return TRUE;
    case V4L2PIX_OPTION_CHOICE:
      return set_choice (option, settings, value, error);
    case V4L2PIX_OPTION_PALETTE:
    case V4L2PIX_OPTION_ALAW_TABLE:
      return set_table (option, settings, value, error);
    default:
      return set_number (option, settings, value, error);
  }
}

static void
get_table (
    const V4l2PixOption *option, const V4l2PixSettings *settings, GValue *array)
{
  for (guint i = 0; i < TABLE_SIZE; i++) {
    GValue entry = G_VALUE_INIT;

    g_value_set_uint (
        g_value_init (&entry, G_TYPE_UINT), get_entry (option, settings, i));
    gst_value_array_append_and_take_value (array, &entry);
  }
}

void
v4l2pix_option_get (
    const V4l2PixOption *option, const V4l2PixSettings *settings, GValue *value)
{
  switch (option->kind) {
    case V4L2PIX_OPTION_INT:
      g_value_set_int (value, MEMBER (gint));
      break;
    case V4L2PIX_OPTION_UINT:
      g_value_set_uint (value, MEMBER (guint));
      break;
    case V4L2PIX_OPTION_DOUBLE:
      g_value_set_double (value, MEMBER (gdouble));
      break;
    case V4L2PIX_OPTION_BOOLEAN:
      g_value_set_boolean (value, MEMBER (gboolean));
      break;
    case V4L2PIX_OPTION_CHOICE:
      g_value_set_enum (value, MEMBER (gint));
      break;
    default:
      get_table (option, settings, value);
      break;
  }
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

/* The properties of v4l2pixconvert that stand for the engine's settings.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "elements/convert/properties.h"

#define FLAGS                                                                  \
  (G_PARAM_READWRITE | G_PARAM_STATIC_STRINGS | GST_PARAM_MUTABLE_PLAYING)
#define CONTROLLABLE (FLAGS | GST_PARAM_CONTROLLABLE)

#define TABLE_SIZE 256
#define MAX_ALAW_SAMPLE 1023

enum
{
  PROP_N_THREADS = 1,
  PROP_CHROMA_FILTER,
  PROP_COLOR_MODE,
  PROP_DEMOSAIC,
  PROP_VIEW,
  PROP_ALPHA,
  PROP_PALETTE,
  PROP_ALAW_TABLE,
  PROP_BLACK_LEVEL,
  PROP_WHITE_LEVEL,
  PROP_AUTO_LEVELS,
  PROP_AUTO_WHITE_BALANCE,
  PROP_RED_GAIN,
  PROP_BLUE_GAIN,
  PROP_END,
};

G_STATIC_ASSERT (PROP_END == V4L2PIX_SETTINGS_END_ID);
G_STATIC_ASSERT (V4L2PIX_PALETTE_SIZE == TABLE_SIZE);
G_STATIC_ASSERT (V4L2PIX_ALAW_TABLE_SIZE == TABLE_SIZE);

static const GEnumValue chroma_filters[] = {
    {V4L2PIX_CHROMA_FILTER_LINEAR, "Interpolate between the sited samples",
        "linear"},
    {V4L2PIX_CHROMA_FILTER_BOX, "Repeat going up, take the mean going down",
        "box"},
    {0},
};

static const GEnumValue color_modes[] = {
    {V4L2PIX_COLOR_MODE_FULL, "Convert every stated difference", "full"},
    {V4L2PIX_COLOR_MODE_MATRIX,
        "Convert encoding and range, but only relabel transfer and primaries",
        "matrix"},
    {0},
};

static const GEnumValue demosaics[] = {
    {V4L2PIX_DEMOSAIC_BILINEAR, "Mean of the nearest samples", "bilinear"},
    {V4L2PIX_DEMOSAIC_SHARP, "Gradient-corrected", "sharp"},
    {0},
};

static const GEnumValue views[] = {
    {V4L2PIX_VIEW_FIRST, "Left, or infrared", "first"},
    {V4L2PIX_VIEW_SECOND, "Right, or depth", "second"},
    {0},
};

/* The first of @values is the default. */
static GParamSpec *
choice_spec (const gchar *name, const gchar *nick, const gchar *blurb,
    const gchar *type_name, const GEnumValue *values)
{
  GType type = g_enum_register_static (type_name, values);

  gst_type_mark_as_plugin_api (type, 0);
  return g_param_spec_enum (name, nick, blurb, type, values[0].value, FLAGS);
}

void
v4l2pix_settings_install_properties (GObjectClass *object_class)
{
  GParamSpec *specs[PROP_END] = {NULL};

  /**
   * GstV4l2PixConvert:n-threads:
   *
   * The output is the same for any number.
   */
  specs[PROP_N_THREADS] = g_param_spec_uint ("n-threads", "Threads",
      "Threads to use (0 = pick from the work and the cores)", 0, G_MAXUINT, 0,
      FLAGS);
  /**
   * GstV4l2PixConvert:chroma-filter:
   *
   * Applies only to an axis whose subsampling or siting changes.
   */
  specs[PROP_CHROMA_FILTER] = choice_spec ("chroma-filter", "Chroma filter",
      "How to resample chroma", "GstV4l2PixChromaFilter", chroma_filters);
  /**
   * GstV4l2PixConvert:color-mode:
   *
   * `matrix` never goes through linear light, and so is as fast and as
   * approximate as videoconvert's default.
   */
  specs[PROP_COLOR_MODE] = choice_spec ("color-mode", "Colour mode",
      "Which differences of colorimetry to convert", "GstV4l2PixColorMode",
      color_modes);
  /**
   * GstV4l2PixConvert:demosaic:
   *
   * Bayer to Bayer of the same order is repacked without one.
   */
  specs[PROP_DEMOSAIC] = choice_spec ("demosaic", "Demosaic",
      "How to fill in the colours that a Bayer pixel lacks",
      "GstV4l2PixDemosaic", demosaics);
  /**
   * GstV4l2PixConvert:view:
   *
   * Between two stereo formats both views are kept.
   */
  specs[PROP_VIEW] = choice_spec ("view", "View",
      "Which picture to read from a stereo or depth format", "GstV4l2PixView",
      views);
  /**
   * GstV4l2PixConvert:alpha:
   *
   * An input's own alpha is never changed.
   */
  specs[PROP_ALPHA] = g_param_spec_double ("alpha", "Alpha",
      "Alpha to write where the input has none", 0, 1, 1, CONTROLLABLE);
  /**
   * GstV4l2PixConvert:palette:
   *
   * RGB8P input brings its own. An empty array restores the default.
   */
  specs[PROP_PALETTE] = gst_param_spec_array ("palette", "Palette",
      "The 256 colours of PAL8, as 0xAARRGGBB (default: opaque 3-3-2 RGB)",
      NULL, FLAGS);
  /**
   * GstV4l2PixConvert:alaw-table:
   *
   * V4L2 does not define the curve. An empty array restores the default.
   */
  specs[PROP_ALAW_TABLE] = gst_param_spec_array ("alaw-table", "A-law table",
      "The 10-bit sample that each of the 256 ALAW8 codes stands for "
      "(default: A-law with A = 14.8)",
      NULL, FLAGS);
  /**
   * GstV4l2PixConvert:black-level:
   *
   * Counted at the input's own depth.
   */
  specs[PROP_BLACK_LEVEL] = g_param_spec_int ("black-level", "Black level",
      "The grey or Bayer code that becomes black", 0, G_MAXINT, 0,
      CONTROLLABLE);
  /**
   * GstV4l2PixConvert:white-level:
   *
   * Counted at the input's own depth.
   */
  specs[PROP_WHITE_LEVEL] = g_param_spec_int ("white-level", "White level",
      "The grey or Bayer code that becomes white (-1 = the largest)", -1,
      G_MAXINT, -1, CONTROLLABLE);
  /**
   * GstV4l2PixConvert:auto-levels:
   *
   * Uses percentiles, so a few hot pixels do not matter.
   */
  specs[PROP_AUTO_LEVELS] =
      g_param_spec_boolean ("auto-levels", "Automatic levels",
          "Take the black and white levels of grey and Bayer from the picture",
          FALSE, FLAGS);
  /**
   * GstV4l2PixConvert:auto-white-balance:
   *
   * Assumes a grey world and ignores clipped pixels.
   */
  specs[PROP_AUTO_WHITE_BALANCE] = g_param_spec_boolean ("auto-white-balance",
      "Automatic white balance",
      "Take the red and blue gains of Bayer from the picture", FALSE, FLAGS);
  /**
   * GstV4l2PixConvert:red-gain:
   *
   * Applied before the demosaic.
   */
  specs[PROP_RED_GAIN] = g_param_spec_double ("red-gain", "Red gain",
      "Factor for the red samples of Bayer", 0, V4L2PIX_MAX_GAIN, 1,
      CONTROLLABLE);
  /**
   * GstV4l2PixConvert:blue-gain:
   *
   * Applied before the demosaic.
   */
  specs[PROP_BLUE_GAIN] = g_param_spec_double ("blue-gain", "Blue gain",
      "Factor for the blue samples of Bayer", 0, V4L2PIX_MAX_GAIN, 1,
      CONTROLLABLE);

  g_object_class_install_properties (object_class, PROP_END, specs);
}

/* Takes numbers of any type: parsed from text, 0xFF000000 is a negative int
 * and 4278190080 a double. */
static gboolean
read_entry (const GValue *entry, guint32 largest, guint32 *number)
{
  g_auto (GValue) wide = G_VALUE_INIT;
  gint64 value;

  g_value_init (&wide, G_TYPE_INT64);
  if (!g_value_transform (entry, &wide))
    return FALSE;
  value = g_value_get_int64 (&wide);
  *number = (guint32) value;
  return value >= G_MININT32 && value <= G_MAXUINT32 && *number <= largest;
}

static gboolean
read_table (const GParamSpec *pspec, const GValue *array, guint32 largest,
    guint32 table[TABLE_SIZE], GError **error)
{
  guint size = gst_value_array_get_size (array);

  if (size != TABLE_SIZE)
    return v4l2pix_fail (error, V4L2PIX_ERROR_INVALID,
        "%s has %u entries, but needs %d", pspec->name, size, TABLE_SIZE);
  for (guint i = 0; i < size; i++) {
    if (!read_entry (gst_value_array_get_value (array, i), largest, &table[i]))
      return v4l2pix_fail (error, V4L2PIX_ERROR_INVALID,
          "entry %u of %s is not a number from 0 to %u", i, pspec->name,
          largest);
  }
  return TRUE;
}

static gboolean
set_table (V4l2PixSettings *settings, const GParamSpec *pspec, guint id,
    const GValue *array, GError **error)
{
  gboolean is_palette = id == PROP_PALETTE;
  guint32 table[TABLE_SIZE] = {0};

  if (gst_value_array_get_size (array) == 0) {
    V4l2PixSettings defaults;

    v4l2pix_settings_init (&defaults);
    for (guint i = 0; i < TABLE_SIZE; i++)
      table[i] = is_palette ? defaults.palette[i] : defaults.alaw_table[i];
  } else if (!read_table (pspec, array,
                 is_palette ? G_MAXUINT32 : MAX_ALAW_SAMPLE, table, error)) {
    return FALSE;
  }

  for (guint i = 0; i < TABLE_SIZE; i++) {
    if (is_palette)
      settings->palette[i] = table[i];
    else
      settings->alaw_table[i] = table[i];
  }
  return TRUE;
}

static void
get_table (const V4l2PixSettings *settings, guint id, GValue *array)
{
  for (guint i = 0; i < TABLE_SIZE; i++) {
    GValue entry = G_VALUE_INIT;

    g_value_init (&entry, G_TYPE_UINT);
    g_value_set_uint (&entry,
        id == PROP_PALETTE ? settings->palette[i] : settings->alaw_table[i]);
    gst_value_array_append_and_take_value (array, &entry);
  }
}

gboolean
v4l2pix_settings_set_property (V4l2PixSettings *settings,
    const GParamSpec *pspec, guint id, const GValue *value, GError **error)
{
  switch (id) {
    case PROP_N_THREADS:
      settings->n_threads = g_value_get_uint (value);
      break;
    case PROP_CHROMA_FILTER:
      settings->chroma_filter = g_value_get_enum (value);
      break;
    case PROP_COLOR_MODE:
      settings->color_mode = g_value_get_enum (value);
      break;
    case PROP_DEMOSAIC:
      settings->demosaic = g_value_get_enum (value);
      break;
    case PROP_VIEW:
      settings->view = g_value_get_enum (value);
      break;
    case PROP_ALPHA:
      settings->alpha = g_value_get_double (value);
      break;
    case PROP_BLACK_LEVEL:
      settings->black_level = g_value_get_int (value);
      break;
    case PROP_WHITE_LEVEL:
      settings->white_level = g_value_get_int (value);
      break;
    case PROP_AUTO_LEVELS:
      settings->auto_levels = g_value_get_boolean (value);
      break;
    case PROP_AUTO_WHITE_BALANCE:
      settings->auto_white_balance = g_value_get_boolean (value);
      break;
    case PROP_RED_GAIN:
      settings->red_gain = g_value_get_double (value);
      break;
    case PROP_BLUE_GAIN:
      settings->blue_gain = g_value_get_double (value);
      break;
    default:
      return set_table (settings, pspec, id, value, error);
  }
  return TRUE;
}

void
v4l2pix_settings_get_property (
    const V4l2PixSettings *settings, guint id, GValue *value)
{
  switch (id) {
    case PROP_N_THREADS:
      g_value_set_uint (value, settings->n_threads);
      break;
    case PROP_CHROMA_FILTER:
      g_value_set_enum (value, settings->chroma_filter);
      break;
    case PROP_COLOR_MODE:
      g_value_set_enum (value, settings->color_mode);
      break;
    case PROP_DEMOSAIC:
      g_value_set_enum (value, settings->demosaic);
      break;
    case PROP_VIEW:
      g_value_set_enum (value, settings->view);
      break;
    case PROP_ALPHA:
      g_value_set_double (value, settings->alpha);
      break;
    case PROP_BLACK_LEVEL:
      g_value_set_int (value, settings->black_level);
      break;
    case PROP_WHITE_LEVEL:
      g_value_set_int (value, settings->white_level);
      break;
    case PROP_AUTO_LEVELS:
      g_value_set_boolean (value, settings->auto_levels);
      break;
    case PROP_AUTO_WHITE_BALANCE:
      g_value_set_boolean (value, settings->auto_white_balance);
      break;
    case PROP_RED_GAIN:
      g_value_set_double (value, settings->red_gain);
      break;
    case PROP_BLUE_GAIN:
      g_value_set_double (value, settings->blue_gain);
      break;
    default:
      get_table (settings, id, value);
      break;
  }
}

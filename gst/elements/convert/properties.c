/* The properties of v4l2pixconvert that stand for the engine's settings.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "elements/convert/properties.h"

#include "caps/output/transform.h"
#include "elements/common/enums.h"

#define FLAGS                                                                  \
  (G_PARAM_READWRITE | G_PARAM_STATIC_STRINGS | GST_PARAM_MUTABLE_PLAYING)
#define CONTROLLABLE (FLAGS | GST_PARAM_CONTROLLABLE)

#define DEFAULT(type) G_STRUCT_MEMBER (type, defaults, option->offset)

static GParamSpec *
new_spec (const V4l2PixOption *option, const V4l2PixSettings *defaults)
{
  const gchar *name = option->name, *title = option->title,
              *description = option->description;

  if (option->length > 0)
    return gst_param_spec_array (name, title, description, NULL, FLAGS);
  switch (option->kind) {
    case V4L2PIX_OPTION_INT:
      return g_param_spec_int (name, title, description, (gint) option->least,
          (gint) option->most, DEFAULT (gint), CONTROLLABLE);
    case V4L2PIX_OPTION_UINT:
      return g_param_spec_uint (name, title, description, (guint) option->least,
          (guint) option->most, DEFAULT (guint), FLAGS);
    case V4L2PIX_OPTION_DOUBLE:
      return g_param_spec_double (name, title, description, option->least,
          option->most, DEFAULT (gdouble), CONTROLLABLE);
    case V4L2PIX_OPTION_BOOLEAN:
      return g_param_spec_boolean (
          name, title, description, DEFAULT (gboolean), FLAGS);
    case V4L2PIX_OPTION_CHOICE:
      return g_param_spec_enum (name, title, description,
          gst_v4l2pix_enum_type (name, option->choices), DEFAULT (gint), FLAGS);
    default:
      return g_param_spec_string (
          name, title, description, DEFAULT (const gchar *), FLAGS);
  }
}

/**
 * GstV4l2PixConvert:look:
 *
 * Picks other defaults. A property that was set wins, even at its default.
 *
 * Since: 0.2
 */
/**
 * GstV4l2PixConvert:color-matrix:
 *
 * For Bayer, and for RGB in the raw colorspace.
 *
 * Since: 0.2
 */
/**
 * GstV4l2PixConvert:tuning-file:
 *
 * Gives the black level, the matrices and the white-balance curve.
 *
 * Since: 0.2
 */
/**
 * GstV4l2PixConvert:tone-map:
 *
 * Takes the peak from the caps, or else as 1000 cd/m².
 *
 * Since: 0.2
 */
/**
 * GstV4l2PixConvert:false-color:
 *
 * Applies to grey and depth, after the levels.
 *
 * Since: 0.2
 */
/**
 * GstV4l2PixConvert:crop-left:
 *
 * Like the other three, it counts pixels of the input.
 *
 * Since: 0.2
 */
/**
 * GstV4l2PixConvert:crop-right:
 *
 * See #GstV4l2PixConvert:crop-left.
 *
 * Since: 0.2
 */
/**
 * GstV4l2PixConvert:crop-top:
 *
 * See #GstV4l2PixConvert:crop-left.
 *
 * Since: 0.2
 */
/**
 * GstV4l2PixConvert:crop-bottom:
 *
 * See #GstV4l2PixConvert:crop-left.
 *
 * Since: 0.2
 */
void
v4l2pix_properties_install (GObjectClass *object_class, guint first_id)
{
  V4l2PixSettings defaults;

  v4l2pix_settings_init (&defaults);
  for (guint i = 0; i < v4l2pix_n_options; i++)
    g_object_class_install_property (
        object_class, first_id + i, new_spec (&v4l2pix_options[i], &defaults));
}

void
v4l2pix_properties_init (V4l2PixProperties *properties)
{
  v4l2pix_settings_init (&properties->settings);
  properties->in_use = properties->settings;
  properties->errors = g_new0 (GError *, v4l2pix_n_options);
}

void
v4l2pix_properties_clear (V4l2PixProperties *properties)
{
  for (guint i = 0; i < v4l2pix_n_options; i++)
    g_clear_error (&properties->errors[i]);
  g_clear_pointer (&properties->errors, g_free);
}

void
v4l2pix_properties_set (
    V4l2PixProperties *properties, guint option, const GValue *value)
{
  g_clear_error (&properties->errors[option]);
  v4l2pix_option_set (&v4l2pix_options[option], &properties->settings, value,
      &properties->errors[option]);
  properties->changed = TRUE;
  /* A running stream needs a way back from a stated level to the automatic one. */
  if (properties->is_streaming && properties->settings.auto_levels &&
      v4l2pix_options[option].offset == offsetof (V4l2PixSettings, auto_levels))
    v4l2pix_settings_mark_unstated (
        &properties->settings, offsetof (V4l2PixSettings, black_level));
}

GError *
v4l2pix_properties_take (
    V4l2PixProperties *properties, V4l2PixSettings *settings, gboolean forget)
{
  *settings = properties->settings;
  settings->n_threads = MIN (settings->n_threads, V4L2PIX_MAX_THREADS);
  properties->changed = FALSE;
  for (guint i = 0; i < v4l2pix_n_options; i++) {
    GError **error = &properties->errors[i];

    if (*error)
      return forget ? g_steal_pointer (error) : g_error_copy (*error);
  }
  return NULL;
}

GstCaps *
v4l2pix_properties_transform_caps (const V4l2PixProperties *properties,
    GstCaps *caps, GstPadDirection direction, GstCaps *filter)
{
  gboolean lags = properties->is_streaming &&
      (properties->changed || properties->postponed);
  GstCaps *result = gst_caps_new_empty ();

  if (!lags || direction == GST_PAD_SRC)
    gst_caps_take (&result,
        v4l2pix_convert_caps_transform (
            caps, direction, &properties->settings, filter));
  if (lags)
    result = gst_caps_merge (result,
        v4l2pix_convert_caps_transform (
            caps, direction, &properties->in_use, filter));
  return result;
}

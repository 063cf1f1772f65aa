/* Saying why two sides cannot agree.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "elements/convert/refusal.h"

#include "caps/caps.h"
#include "caps/output/picture.h"
#include "caps/output/transform.h"
#include "caps/value-list.h"
#include "elements/common/caps-summary.h"

/* What a conversion does not change, and the element that does. */
static const struct
{
  const gchar *fields[3];
  const gchar *advice;
} obstacles[] = {
    {{"interlace-mode", "field"},
        "the fields differ by more than moving rows; insert deinterlace or "
        "interlace"},
    {{"width", "height"}, "the sizes differ; insert videoscale"},
    {{"pixel-aspect-ratio"},
        "the pixel aspect ratios differ; insert videoscale"},
    {{"framerate"}, "the frame rates differ; insert videorate"},
};

/* Whether structure @index may be something to convert or to pass on. */
static gboolean
check_input (const GstCaps *offered, guint index, GError **error)
{
  g_autoptr (GstCaps) caps = gst_caps_copy_nth (offered, index);
  const GstStructure *structure = gst_caps_get_structure (caps, 0);
  gboolean convertible =
      v4l2pix_convert_caps_are_convertible (caps, GST_PAD_SINK);
  const GValue *formats = gst_structure_get_value (structure, "format");
  V4l2PixLabel label;
  V4l2PixInfo info;

  if (convertible)
    return !gst_caps_is_fixed (caps) || !formats ||
        !gst_structure_has_field (structure, "height") ||
        v4l2pix_info_from_caps (&info, caps, error);
  if (gst_structure_has_name (structure, V4L2PIX_MEDIA_RAW))
    return TRUE;

  if (v4l2pix_value_count (formats) > 1)
    gst_structure_fixate_field (gst_caps_get_structure (caps, 0), "format");
  if (!v4l2pix_label_from_structure (&label, structure, error) ||
      (label.format && !v4l2pix_format_check_convertible (label.format, error)))
    return FALSE;
  if ((label.format || label.unknown_fourcc) &&
      !v4l2pix_label_resolve (&label, &info, error))
    return FALSE;
  return v4l2pix_fail (error, V4L2PIX_ERROR_UNSUPPORTED,
      "it is not uncompressed video in memory that can be mapped; insert a "
      "decoder such as decodebin, or say what a dump holds with v4l2pixparse");
}

gchar *
v4l2pix_refusal_of_input (GstCaps *offered)
{
  g_autoptr (GError) error = NULL;
  g_autofree gchar *shown = NULL;

  for (guint i = 0; i < gst_caps_get_size (offered); i++) {
    if (check_input (offered, i, error ? NULL : &error))
      return NULL;
  }
  if (!error)
    return NULL;
  shown = gst_v4l2pix_caps_summarize (offered);
  return g_strdup_printf (
      "Cannot convert the input (%s): %s.", shown, error->message);
}

static gboolean
keep_field (GQuark id, GValue *value, gpointer names)
{
  return g_strv_contains (names, g_quark_to_string (id));
}

static gboolean
agree_on (GstCaps *possible, GstCaps *wanted, const gchar *const *fields)
{
  g_autoptr (GstCaps) part = gst_caps_copy (possible);

  for (guint i = 0; i < gst_caps_get_size (part); i++)
    gst_structure_filter_and_map_in_place (
        gst_caps_get_structure (part, i), keep_field, (gpointer) fields);
  return gst_caps_can_intersect (part, wanted);
}

static gchar *
advise (GstCaps *offered, GstCaps *possible, GstCaps *wanted)
{
  g_autoptr (GString) advice = g_string_new (NULL);

  if (gst_caps_is_empty (wanted))
    return g_strdup (
        "the elements after this one do not agree with each other");
  if (!v4l2pix_convert_caps_are_convertible (offered, GST_PAD_SINK))
    return g_strdup ("this format or kind of memory can only pass through "
                     "unchanged; insert an element that downloads or converts "
                     "it, such as gldownload or videoconvert");
  if (!v4l2pix_convert_caps_are_convertible (wanted, GST_PAD_SRC))
    return g_strdup ("only the known uncompressed formats can be written, and "
                     "only to system memory; insert an encoder, an uploader or "
                     "videoconvert");

  for (guint i = 0; i < G_N_ELEMENTS (obstacles); i++) {
    if (!agree_on (possible, wanted, obstacles[i].fields))
      g_string_append_printf (
          advice, "%s%s", advice->len ? "; " : "", obstacles[i].advice);
  }
  return g_strdup (advice->len ? advice->str
                               : "only the format, layout and colour can be "
                                 "changed here; the rest must agree");
}

gchar *
v4l2pix_refusal_advise (
    GstCaps *offered, GstCaps *wanted, const V4l2PixSettings *settings)
{
  g_autoptr (GstCaps) possible =
      v4l2pix_convert_caps_transform (offered, GST_PAD_SINK, settings, NULL);
  g_autoptr (GError) error = NULL;
  g_autofree gchar *advice = NULL;
  V4l2PixLabel label, picture;

  if (gst_caps_can_intersect (possible, wanted))
    return NULL;
  advice = advise (offered, possible, wanted);
  if (!v4l2pix_convert_caps_read (offered, &label, NULL))
    return v4l2pix_settings_crop (settings)
        ? g_strconcat ("it cannot be cropped: ", advice, NULL)
        : g_steal_pointer (&advice);
  if (!v4l2pix_output_picture (&picture, &label, NULL, settings, &error))
    return g_strdup (error->message);
  if (picture.width == label.width && picture.height == label.height)
    return g_steal_pointer (&advice);
  return g_strdup_printf ("%s makes it %dx%d, and %s",
      v4l2pix_settings_crop (settings) ? "the crop" : "demosaic=half",
      picture.width, picture.height, advice);
}

gchar *
v4l2pix_refusal_of_output (GstCaps *offered, GstCaps *wanted,
    const V4l2PixSettings *settings, const gchar *reason)
{
  g_autofree gchar *advice = reason
      ? g_strdup (reason)
      : v4l2pix_refusal_advise (offered, wanted, settings);
  g_autofree gchar *in = NULL, *out = NULL;

  if (!advice)
    return NULL;
  in = gst_v4l2pix_caps_summarize (offered);
  out = gst_v4l2pix_caps_summarize (wanted);
  return g_strdup_printf (
      "Cannot convert the input (%s) to what downstream takes (%s): %s.", in,
      out, advice);
}

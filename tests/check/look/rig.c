/* Frames through the library's converter, for the tests of this folder.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "rig.h"

const Sensor usual_sensor = {"RGGB", 12, 256, 4095, 0.7, 1.9, 1.6, 0.3, 8000};
const gdouble grey_wall[3] = {0.5, 0.5, 0.5};

static GstV4l2PixInfo *
new_info (const gchar *format)
{
  g_autofree gchar *text = g_strdup_printf (
      "video/x-v4l2, width=%d, height=%d, format=%s", WIDTH, HEIGHT, format);
  g_autoptr (GstCaps) caps = gst_caps_from_string (text);
  GstV4l2PixInfo *info = gst_v4l2pix_info_new_from_caps (caps, NULL);

  fail_unless (info != NULL, "cannot read %s", text);
  return info;
}

GstV4l2PixConverter *
try_converter (
    const gchar *in, const gchar *out, const gchar *options, GError **error)
{
  g_autoptr (GstV4l2PixInfo) from = new_info (in);
  g_autoptr (GstV4l2PixInfo) to = new_info (out);
  g_autofree gchar *text =
      g_strconcat ("options", *options ? ", " : "", options, NULL);
  g_autoptr (GstStructure) fields = gst_structure_from_string (text, NULL);

  fail_unless (fields != NULL, "cannot read %s", text);
  return gst_v4l2pix_converter_new (from, to, fields, error);
}

GstV4l2PixConverter *
new_converter (const gchar *in, const gchar *out, const gchar *options)
{
  g_autoptr (GError) error = NULL;
  GstV4l2PixConverter *converter = try_converter (in, out, options, &error);

  fail_unless (converter != NULL, "%s", error ? error->message : "");
  return converter;
}

GstBuffer *
new_frame (const guint16 *codes, gsize count)
{
  guint16 *words = g_new (guint16, count);

  for (gsize i = 0; i < count; i++)
    words[i] = GUINT16_TO_LE (codes[i]);
  return gst_buffer_new_wrapped (words, 2 * count);
}

guint8 *
convert (GstV4l2PixConverter *converter, const guint16 *codes, gsize count)
{
  g_autoptr (GstBuffer) in = new_frame (codes, count);
  g_autoptr (GstBuffer) out =
      gst_v4l2pix_converter_convert_buffer (converter, in, NULL);
  gpointer bytes;
  gsize size;

  fail_unless (out != NULL);
  gst_buffer_extract_dup (out, 0, gst_buffer_get_size (out), &bytes, &size);
  return bytes;
}

gdouble
measured (const GstV4l2PixConverter *converter, const gchar *name)
{
  g_autoptr (GstStructure) values =
      gst_v4l2pix_converter_get_measured (converter);
  const GValue *value = gst_structure_get_value (values, name);

  fail_unless (value != NULL, "no %s was measured", name);
  return G_VALUE_HOLDS_INT (value) ? g_value_get_int (value)
                                   : g_value_get_double (value);
}

gdouble
measured_matrix (const GstV4l2PixConverter *converter, guint index)
{
  g_autoptr (GstStructure) values =
      gst_v4l2pix_converter_get_measured (converter);
  const GValue *matrix = gst_structure_get_value (values, "color-matrix");

  fail_unless (matrix != NULL);
  return g_value_get_double (gst_value_array_get_value (matrix, index));
}

GstV4l2PixConverter *
measure_scene (const Sensor *sensor, const gchar *options)
{
  g_autofree gchar *format =
      g_strdup_printf ("S%s%d", sensor->mosaic, sensor->depth);
  g_autofree Scene *scene = scene_render (WIDTH, HEIGHT, grey_wall);
  g_autofree guint16 *codes = sensor_capture (sensor, scene, 1);
  GstV4l2PixConverter *converter = new_converter (format, "RGB24", options);

  g_free (convert (converter, codes, PIXELS));
  return converter;
}

/* Descriptions of streams, made from a fuzzer's bytes.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "describe.h"

#include "caps/caps.h"
#include "caps/label-properties.h"

static const gchar *
pick_nick (FuzzInput *input, const GEnumValue *choices)
{
  guint n_choices = 0;

  while (choices && choices[n_choices].value_nick)
    n_choices++;
  guint i = fuzz_pick (input, n_choices + 1);
  return i < n_choices ? choices[i].value_nick : "other";
}

static void
set_array (FuzzInput *input, GstStructure *structure, const gchar *name)
{
  GValue array = G_VALUE_INIT;

  g_value_init (&array, GST_TYPE_ARRAY);
  for (guint n = fuzz_pick (input, V4L2PIX_MAX_PLANES + 2); n > 0; n--) {
    GValue entry = G_VALUE_INIT;

    g_value_set_int (g_value_init (&entry, G_TYPE_INT), fuzz_number (input));
    gst_value_array_append_and_take_value (&array, &entry);
  }
  gst_structure_take_value (structure, name, &array);
}

static void
set_fraction (FuzzInput *input, GstStructure *structure, const gchar *name)
{
  gint32 numerator = fuzz_number (input), denominator = fuzz_number (input);

  /* GStreamer itself refuses these. */
  if (denominator != 0 && denominator != G_MININT32 && numerator != G_MININT32)
    gst_structure_set (
        structure, name, GST_TYPE_FRACTION, numerator, denominator, NULL);
}

static void
set_field (FuzzInput *input, GstStructure *structure)
{
  const V4l2PixLabelProperty *field =
      &v4l2pix_label_properties[fuzz_pick (input, v4l2pix_n_label_properties)];
  guint other_kind = fuzz_pick (input, 256);
  const gchar *name = field->name;

  switch (other_kind > 250 ? other_kind - 250 : field->kind) {
    case V4L2PIX_KIND_BOOLEAN:
      gst_structure_set (
          structure, name, G_TYPE_BOOLEAN, fuzz_pick (input, 2), NULL);
      break;
    case V4L2PIX_KIND_CHOICE:
      gst_structure_set (structure, name, G_TYPE_STRING,
          pick_nick (input, field->choices), NULL);
      break;
    case V4L2PIX_KIND_FRACTION:
      set_fraction (input, structure, name);
      break;
    case V4L2PIX_KIND_ARRAY:
      set_array (input, structure, name);
      break;
    default:
      gst_structure_set (
          structure, name, G_TYPE_INT, fuzz_number (input), NULL);
  }
}

static GstStructure *
new_structure (FuzzInput *input, const gchar *media, const gchar *format)
{
  gint width = fuzz_number (input), height = fuzz_number (input);

  return gst_structure_new (media, "format", G_TYPE_STRING, format, "width",
      G_TYPE_INT, width, "height", G_TYPE_INT, height, "framerate",
      GST_TYPE_FRACTION, 30, 1, NULL);
}

static const V4l2PixFormat *
pick_format (FuzzInput *input)
{
  return &v4l2pix_formats[fuzz_take (input, 2) % v4l2pix_n_formats];
}

GstStructure *
fuzz_v4l2_structure (FuzzInput *input)
{
  GstStructure *structure =
      new_structure (input, V4L2PIX_MEDIA_V4L2, pick_format (input)->name);

  for (guint n = fuzz_pick (input, 8); n > 0; n--)
    set_field (input, structure);
  return structure;
}

static void
set_stock_field (FuzzInput *input, GstStructure *structure)
{
  static const gchar *const fields[][2] = {{"interlace-mode", "interleaved"},
      {"interlace-mode", "mixed"}, {"interlace-mode", "alternate"},
      {"interlace-mode", "fields"}, {"field-order", "top-field-first"},
      {"field-order", "bottom-field-first"}, {"chroma-site", "mpeg2"},
      {"chroma-site", "cosited"}, {"chroma-site", "dv"},
      {"colorimetry", "other"}, {"multiview-mode", "side-by-side"}};
  const gchar *const *field = fields[fuzz_pick (input, G_N_ELEMENTS (fields))];

  gst_structure_set (structure, field[0], G_TYPE_STRING, field[1], NULL);
}

static GstStructure *
new_stock_structure (FuzzInput *input)
{
  const V4l2PixFormat *format = pick_format (input);
  GstStructure *structure = new_structure (input,
      format->mosaic ? V4L2PIX_MEDIA_BAYER : V4L2PIX_MEDIA_RAW,
      format->stock ? format->stock : "ENCODED");
  guint parts = fuzz_take (input, 3);

  if (parts > 0) {
    g_autofree gchar *colorimetry = g_strdup_printf ("%u:%u:%u:%u", parts & 3,
        parts >> 2 & 7, parts >> 8 & 31, parts >> 16 & 15);

    gst_structure_set (
        structure, "colorimetry", G_TYPE_STRING, colorimetry, NULL);
  }
  for (guint n = fuzz_pick (input, 4); n > 0; n--)
    set_stock_field (input, structure);
  return structure;
}

GstCaps *
fuzz_caps (FuzzInput *input)
{
  GstStructure *structure = fuzz_pick (input, 2) ? new_stock_structure (input)
                                                 : fuzz_v4l2_structure (input);
  GstCaps *caps = gst_caps_new_full (structure, NULL);

  if (!g_strcmp0 (
          gst_structure_get_string (structure, "interlace-mode"), "alternate"))
    gst_caps_set_features (caps, 0,
        gst_caps_features_new (GST_CAPS_FEATURE_FORMAT_INTERLACED, NULL));
  return caps;
}

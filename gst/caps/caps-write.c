/* Writing labels as caps.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include <string.h>

#include "caps/caps.h"
#include "caps/label-properties.h"
#include "format/lookup.h"

static void
write_field (GstStructure *structure, const V4l2PixLabel *label,
    const V4l2PixLabelProperty *field)
{
  GValue value = G_VALUE_INIT;

  if (!v4l2pix_label_has (label, field))
    return;
  v4l2pix_label_get (label, field, &value);
  gst_structure_take_value (structure, field->name, &value);
}

static void
write_color (
    GstStructure *structure, const V4l2PixColor *color, V4l2PixModel model)
{
  GstVideoColorimetry colorimetry;
  g_autofree gchar *text = NULL;

  v4l2pix_color_to_gst (color, model, &colorimetry);
  text = gst_video_colorimetry_to_string (&colorimetry);
  gst_structure_set (structure, "colorimetry", G_TYPE_STRING, text, NULL);
}

static void
write_interlacing (GstStructure *structure, const V4l2PixInfo *info)
{
  V4l2PixField field = info->layout.field;

  gst_structure_set (structure, "interlace-mode", G_TYPE_STRING,
      gst_video_interlace_mode_to_string (v4l2pix_stock_interlace_mode (info)),
      NULL);
  if (field == V4L2PIX_FIELD_INTERLACED_TB ||
      field == V4L2PIX_FIELD_INTERLACED_BT)
    gst_structure_set (structure, "field-order", G_TYPE_STRING,
        field == V4L2PIX_FIELD_INTERLACED_TB ? "top-field-first"
                                             : "bottom-field-first",
        NULL);
}

GstCaps *
v4l2pix_info_to_stock_caps (const V4l2PixInfo *info)
{
  const V4l2PixLayout *layout = &info->layout;
  const V4l2PixFormat *format = layout->format;
  GstCapsFeatures *features = NULL;
  GstStructure *structure;
  GstCaps *caps;

  if (!v4l2pix_stock_can_describe (info))
    return NULL;

  structure = gst_structure_new (format->model == V4L2PIX_MODEL_BAYER
          ? V4L2PIX_MEDIA_BAYER
          : V4L2PIX_MEDIA_RAW,
      "format", G_TYPE_STRING, format->stock, "width", G_TYPE_INT,
      layout->width, "height", G_TYPE_INT, v4l2pix_stock_height (layout),
      "framerate", GST_TYPE_FRACTION, info->fps_n, info->fps_d,
      "pixel-aspect-ratio", GST_TYPE_FRACTION, info->par_n, info->par_d, NULL);
  write_interlacing (structure, info);
  if (format->has_distances)
    gst_structure_set (structure, V4L2PIX_CAPS_DEPTH_FORMAT, G_TYPE_STRING,
        format->name, NULL);
  if (!v4l2pix_color_is_untagged (
          &info->color, format->model, v4l2pix_stock_height (layout)))
    write_color (structure, &info->color, format->model);
  if (format->chroma_width > 1 && !info->color.assumed.chroma_site)
    gst_structure_set (structure, "chroma-site", G_TYPE_STRING,
        v4l2pix_label_property_nick (
            v4l2pix_label_property_find ("chroma-site"),
            v4l2pix_chroma_site_named (info->color.chroma_site)),
        NULL);
  if (layout->field == V4L2PIX_FIELD_ALTERNATE)
    features = gst_caps_features_new (GST_CAPS_FEATURE_FORMAT_INTERLACED, NULL);

  caps = gst_caps_new_empty ();
  gst_caps_append_structure_full (caps, structure, features);
  return caps;
}

/* A code is written in hexadecimal where its letters would be misread. */
static gchar *
format_name (const V4l2PixLabel *label)
{
  gchar code[V4L2PIX_FOURCC_SIZE];
  guint32 read_back;

  if (label->format)
    return g_strdup (label->format->name);
  v4l2pix_fourcc_to_string (label->unknown_fourcc, code);
  if (v4l2pix_fourcc_parse (code, &read_back) &&
      read_back == label->unknown_fourcc && !v4l2pix_format_from_name (code))
    return g_strdup (code);
  return g_strdup_printf ("0x%08x", label->unknown_fourcc);
}

GstStructure *
v4l2pix_label_to_structure (const V4l2PixLabel *label)
{
  gboolean is_radio = label->format
      ? label->format->support == V4L2PIX_SUPPORT_RADIO
      : label->rate && !label->width;
  GstStructure *structure = gst_structure_new_empty (
      is_radio ? V4L2PIX_MEDIA_RADIO : V4L2PIX_MEDIA_V4L2);

  if (label->format || label->unknown_fourcc) {
    g_autofree gchar *name = format_name (label);

    gst_structure_set (structure, "format", G_TYPE_STRING, name, NULL);
  }
  for (guint i = 0; i < v4l2pix_n_label_properties; i++) {
    if (is_radio == (strcmp (v4l2pix_label_properties[i].name, "rate") == 0))
      write_field (structure, label, &v4l2pix_label_properties[i]);
  }
  return structure;
}

GstCaps *
v4l2pix_info_to_v4l2_caps (const V4l2PixInfo *info)
{
  V4l2PixLabel label;

  if (!info->layout.format->fourcc || !v4l2pix_label_from_info (&label, info))
    return NULL;
  return gst_caps_new_full (v4l2pix_label_to_structure (&label), NULL);
}

/* video/x-v4l2 caps, with the colour fields just as the label states them. */
static GstCaps *
own_caps (const V4l2PixLabel *label, const V4l2PixInfo *info)
{
  V4l2PixLabel own;

  if (!info->layout.format->fourcc || !v4l2pix_label_from_info (&own, info))
    return gst_caps_new_empty ();
  if (!label->stock.color) {
    own.colorimetry = label->colorimetry;
    own.chroma_site = label->chroma_site;
  }
  if (info->layout.n_planes == 0)
    own.plane_layout = label->plane_layout;
  own.rate = label->rate;
  return gst_caps_new_full (v4l2pix_label_to_structure (&own), NULL);
}

static GstCaps *
codec_caps (const V4l2PixLabel *label, const V4l2PixInfo *info)
{
  static const gchar *const names[] = {
      "width", "height", "framerate", "pixel-aspect-ratio"};
  GstCaps *caps = gst_caps_from_string (label->format->stock);

  for (guint s = 0; s < gst_caps_get_size (caps); s++) {
    GstStructure *structure = gst_caps_get_structure (caps, s);
    GstVideoColorimetry colorimetry;

    for (guint i = 0; i < G_N_ELEMENTS (names); i++)
      write_field (structure, label, v4l2pix_label_property_find (names[i]));
    /* JPEG defines its own range and encoding, whatever a driver says. */
    if (v4l2pix_label_states_color (label) &&
        !gst_structure_has_name (structure, "image/jpeg") &&
        v4l2pix_color_to_gst (&info->color, label->format->model, &colorimetry))
      write_color (structure, &info->color, label->format->model);
  }
  return caps;
}

static GstCaps *
picture_caps (const V4l2PixLabel *label, const V4l2PixInfo *info,
    gboolean any_layout, GError **error)
{
  V4l2PixStockFit fit = v4l2pix_info_stock_fit (info);
  g_autoptr (GstCaps) caps = own_caps (label, info);

  if (fit == V4L2PIX_STOCK_EXACT)
    return gst_caps_merge (
        v4l2pix_info_to_stock_caps (info), g_steal_pointer (&caps));
  if (fit == V4L2PIX_STOCK_LONGER ||
      (fit == V4L2PIX_STOCK_NEEDS_META && any_layout))
    gst_caps_append (caps, v4l2pix_info_to_stock_caps (info));
  if (!gst_caps_is_empty (caps))
    return g_steal_pointer (&caps);

  v4l2pix_fail (error, V4L2PIX_ERROR_UNSUPPORTED,
      "no caps can describe this %s: V4L2 lacks its %s, and stock caps lack "
      "its format, layout, fields or colour",
      label->format->name, label->format->fourcc ? "colorimetry" : "format");
  return NULL;
}

GstCaps *
v4l2pix_label_to_caps (
    const V4l2PixLabel *label, gboolean any_layout, GError **error)
{
  V4l2PixInfo info;

  if (label->unknown_fourcc) {
    V4l2PixLabel unknown = *label;

    unknown.fps_d = MAX (unknown.fps_d, 1);
    return gst_caps_new_full (v4l2pix_label_to_structure (&unknown), NULL);
  }
  if (!v4l2pix_label_resolve (label, &info, error))
    return NULL;
  if (label->format->support == V4L2PIX_SUPPORT_CODEC)
    return gst_caps_merge (codec_caps (label, &info), own_caps (label, &info));
  return picture_caps (label, &info, any_layout, error);
}

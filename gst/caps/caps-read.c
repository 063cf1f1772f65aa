/* Reading caps into labels.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include <string.h>

#include "caps/caps.h"
#include "caps/drm.h"
#include "caps/label-properties.h"
#include "format/lookup.h"

/* NULL unless the field has one value. */
static const GValue *
get_fixed (const GstStructure *structure, const gchar *name)
{
  const GValue *value = gst_structure_get_value (structure, name);

  return value && gst_value_is_fixed (value) ? value : NULL;
}

/* Besides the names, video/x-raw allows any sum of flags. */
static gboolean
read_chroma_flags (V4l2PixLabel *label, const GValue *value)
{
  const gchar *text =
      G_VALUE_HOLDS_STRING (value) ? g_value_get_string (value) : NULL;
  g_auto (GValue) flags = G_VALUE_INIT;
  guint site;

  if (!text ||
      !gst_value_deserialize (
          g_value_init (&flags, GST_TYPE_VIDEO_CHROMA_SITE), text))
    return FALSE;
  site = g_value_get_flags (&flags);
  label->chroma_site = site ? (gint) v4l2pix_chroma_site_named (site) : 0;
  return TRUE;
}

/* Unless @strict, a siting that cannot be read is not stated, as in GStreamer. */
static gboolean
read_chroma_site (V4l2PixLabel *label, const V4l2PixLabelProperty *field,
    const GValue *value, gboolean strict, GError **error)
{
  return read_chroma_flags (label, value) ||
      v4l2pix_label_set (label, field, value, strict ? error : NULL) || !strict;
}

static gboolean
is_stock_field (const gchar *name)
{
  static const gchar *const names[] = {"width", "height", "framerate",
      "pixel-aspect-ratio", "chroma-site", NULL};

  return g_strv_contains (names, name);
}

static gboolean
read_fields (V4l2PixLabel *label, const GstStructure *structure, gboolean all,
    GError **error)
{
  for (guint i = 0; i < v4l2pix_n_label_properties; i++) {
    const V4l2PixLabelProperty *field = &v4l2pix_label_properties[i];
    const GValue *value = get_fixed (structure, field->name);

    if (!value || !(all || is_stock_field (field->name)))
      continue;
    if (strcmp (field->name, "chroma-site") != 0) {
      if (!v4l2pix_label_set (label, field, value, error))
        return FALSE;
    } else if (!read_chroma_site (label, field, value, all, error)) {
      return FALSE;
    }
  }
  return TRUE;
}

V4l2PixField
v4l2pix_stated_field_order (const GstStructure *structure)
{
  const gchar *order = gst_structure_get_string (structure, "field-order");

  if (g_strcmp0 (order, "top-field-first") == 0)
    return V4L2PIX_FIELD_INTERLACED_TB;
  if (g_strcmp0 (order, "bottom-field-first") == 0)
    return V4L2PIX_FIELD_INTERLACED_BT;
  return V4L2PIX_FIELD_INTERLACED;
}

static gboolean
read_interlacing (
    V4l2PixLabel *label, const GstStructure *structure, GError **error)
{
  const gchar *mode = gst_structure_get_string (structure, "interlace-mode");

  if (!mode)
    return TRUE;
  if (strcmp (mode, "progressive") == 0) {
    label->field = V4L2PIX_FIELD_NONE;
  } else if (strcmp (mode, "interleaved") == 0) {
    label->field = v4l2pix_stated_field_order (structure);
  } else if (strcmp (mode, "mixed") == 0) {
    label->field = V4L2PIX_FIELD_INTERLACED;
    label->stock.mixed = TRUE;
  } else if (strcmp (mode, "alternate") == 0) {
    label->field = V4L2PIX_FIELD_ALTERNATE;
    label->height -= label->height / 2;
  } else {
    return v4l2pix_fail (error, V4L2PIX_ERROR_UNSUPPORTED,
        "interlace-mode is '%s', but it must be progressive, interleaved, "
        "mixed or alternate",
        mode);
  }
  return TRUE;
}

/* Like GStreamer, take what cannot be read as not stated. */
static void
read_colorimetry (V4l2PixLabel *label, const GstStructure *structure)
{
  const gchar *text = gst_structure_get_string (structure, "colorimetry");

  label->stock.has_colorimetry = text &&
      gst_video_colorimetry_from_string (&label->stock.colorimetry, text);
}

/* Sources from before GStreamer had deep Bayer made up names of their own, and
 * do not pad their rows. Those of gst-plugins-vision say rggb16 for any word,
 * and add its depth and byte order. */
static gboolean
read_industrial_bayer (
    V4l2PixLabel *label, const GstStructure *structure, const gchar *name)
{
  const V4l2PixOtherName *other =
      v4l2pix_other_name_find (V4L2PIX_LIBRARY_TISCAMERA, name);
  gint depth = 16, order = G_LITTLE_ENDIAN;
  g_autofree gchar *stock = NULL;

  if (!other || other->spec.format->model != V4L2PIX_MODEL_BAYER)
    return FALSE;
  v4l2pix_label_set_format_spec (label, &other->spec);
  label->stock.layout = FALSE;
  if (!g_str_has_suffix (name, "16"))
    return TRUE;
  gst_structure_get_int (structure, "bpp", &depth);
  gst_structure_get_int (structure, "endianness", &order);
  stock = g_strdup_printf (
      "%.4s%d%s", name, depth, order == G_BIG_ENDIAN ? "be" : "le");
  if (v4l2pix_format_from_stock (stock))
    label->format = v4l2pix_format_from_stock (stock);
  return TRUE;
}

/* Other elements pass the field on even when they change the format. */
static const V4l2PixFormat *
read_depth_format (const GstStructure *structure, const V4l2PixFormat *stock)
{
  const gchar *name =
      gst_structure_get_string (structure, V4L2PIX_CAPS_DEPTH_FORMAT);
  const V4l2PixFormat *depth = name ? v4l2pix_format_from_name (name) : NULL;

  return depth && depth->has_distances &&
          !g_strcmp0 (depth->stock, stock->stock)
      ? depth
      : stock;
}

static gboolean
read_stock_format (V4l2PixLabel *label, const GstStructure *structure,
    const gchar *name, GError **error)
{
  const V4l2PixFormat *format = v4l2pix_format_from_stock (name);

  if (g_str_equal (name, V4L2PIX_DMA_DRM) &&
      gst_structure_has_name (structure, V4L2PIX_MEDIA_RAW))
    return v4l2pix_label_read_drm_format (label, structure, error);
  if (!format && gst_structure_has_name (structure, V4L2PIX_MEDIA_BAYER) &&
      read_industrial_bayer (label, structure, name))
    return TRUE;
  if (!format || !v4l2pix_stock_has_format (format) ||
      (format->model == V4L2PIX_MODEL_BAYER) !=
          gst_structure_has_name (structure, V4L2PIX_MEDIA_BAYER))
    return v4l2pix_fail (error, V4L2PIX_ERROR_UNKNOWN_FORMAT,
        "'%s' is not a known format of %s; V4L2's names go "
        "in " V4L2PIX_MEDIA_V4L2,
        name, gst_structure_get_name (structure));
  label->format = read_depth_format (structure, format);
  return TRUE;
}

static gboolean
read_v4l2_format (V4l2PixLabel *label, const gchar *name, GError **error)
{
  g_autofree gchar *exact = NULL;
  V4l2PixFormatSpec meant;
  guint32 fourcc;

  label->format = v4l2pix_format_from_name (name);
  if (label->format)
    return TRUE;
  if (v4l2pix_fourcc_parse (name, &fourcc)) {
    v4l2pix_label_set_fourcc (label, fourcc);
    return TRUE;
  }
  if (!v4l2pix_format_spec_parse (&meant, name, error))
    return FALSE;
  exact = v4l2pix_format_spec_to_string (&meant);
  return v4l2pix_fail (error, V4L2PIX_ERROR_UNKNOWN_FORMAT,
      "caps take exact names, so format '%s' must be written %s%s", name, exact,
      meant.format->fourcc ? "" : ", in stock caps");
}

/* If several V4L2 codecs have the same caps, the first in the table is
 * taken. */
static const V4l2PixFormat *
find_codec (const GstStructure *structure)
{
  g_autoptr (GstCaps) caps =
      gst_caps_new_full (gst_structure_copy (structure), NULL);

  /* How a stream is cut into buffers does not change what it is. */
  gst_structure_remove_field (gst_caps_get_structure (caps, 0), "alignment");
  for (guint i = 0; i < v4l2pix_n_formats; i++) {
    const V4l2PixFormat *format = &v4l2pix_formats[i];
    g_autoptr (GstCaps) own = NULL;

    if (format->support != V4L2PIX_SUPPORT_CODEC ||
        !strstr (format->stock, gst_structure_get_name (structure)))
      continue;
    own = gst_caps_from_string (format->stock);
    if (gst_caps_can_intersect (own, caps))
      return format;
  }
  return NULL;
}

gboolean
v4l2pix_label_from_structure (
    V4l2PixLabel *label, const GstStructure *structure, GError **error)
{
  const gchar *name = gst_structure_get_string (structure, "format");
  gboolean is_ours = gst_structure_has_name (structure, V4L2PIX_MEDIA_V4L2) ||
      gst_structure_has_name (structure, V4L2PIX_MEDIA_RADIO);

  v4l2pix_label_init (label);
  if (!read_fields (label, structure, is_ours, error))
    return FALSE;
  if (is_ours)
    return !name || read_v4l2_format (label, name, error);

  if (!read_interlacing (label, structure, error))
    return FALSE;
  read_colorimetry (label, structure);
  if (gst_structure_has_name (structure, V4L2PIX_MEDIA_RAW) ||
      gst_structure_has_name (structure, V4L2PIX_MEDIA_BAYER)) {
    label->stock.layout = label->stock.color = TRUE;
    return !name || read_stock_format (label, structure, name, error);
  }
  label->stock.color = label->stock.has_colorimetry;
  label->format = find_codec (structure);
  return TRUE;
}

gboolean
v4l2pix_label_from_caps (
    V4l2PixLabel *label, const GstCaps *caps, GError **error)
{
  g_autofree gchar *text = NULL;

  if (gst_caps_is_fixed (caps))
    return v4l2pix_label_from_structure (
        label, gst_caps_get_structure (caps, 0), error);
  v4l2pix_label_init (label);
  text = gst_caps_to_string (caps);
  return v4l2pix_fail (error, V4L2PIX_ERROR_INVALID,
      "the caps must be fixed, with one value for each field, but they are "
      "%.200s",
      text);
}

gboolean
v4l2pix_info_from_caps (V4l2PixInfo *info, const GstCaps *caps, GError **error)
{
  g_autofree gchar *text = NULL;
  V4l2PixLabel label;

  if (!v4l2pix_label_from_caps (&label, caps, error))
    return FALSE;
  if (label.format || label.unknown_fourcc)
    return v4l2pix_label_resolve (&label, info, error);
  text = gst_caps_to_string (caps);
  return v4l2pix_fail (error, V4L2PIX_ERROR_UNKNOWN_FORMAT,
      "the caps %.200s name no pixel format; say which it is with v4l2pixlabel",
      text);
}

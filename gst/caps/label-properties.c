/* A label's values by name, for caps, properties and options.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "caps/label-properties.h"

#include <string.h>

#include "caps/value-text.h"
#include "format/lookup.h"

/* clang-format off */
#define CHOICES(unset, ...) (const GEnumValue[]) \
  {{unset, "Not stated", "default"}, __VA_ARGS__, {0}}
#define AT(member) offsetof (V4l2PixLabel, member)

const V4l2PixLabelProperty v4l2pix_label_properties[] = {
  {"width", "Width", "Pixels in a row (0 = not stated)",
      V4L2PIX_KIND_INT, AT (width)},
  {"height", "Height",
      "Rows in a buffer, which holds one field for top, bottom and alternate "
      "(0 = not stated)",
      V4L2PIX_KIND_INT, AT (height)},
  {"framerate", "Frame rate", "Whole frames a second (0/1 = not stated)",
      V4L2PIX_KIND_FRACTION, AT (fps_n), AT (fps_d)},
  {"pixel-aspect-ratio", "Pixel aspect ratio",
      "Width of a pixel over its height (0/1 = not stated)",
      V4L2PIX_KIND_FRACTION, AT (par_n), AT (par_d)},
  {"bytesperline", "Bytes per line",
      "Stride of the first plane; the others follow from it (0 = not stated)",
      V4L2PIX_KIND_BYTES, AT (plane_layout.bytesperline)},
  {"plane-strides", "Plane strides",
      "Stride of each plane in bytes, such as <1920,1920>",
      V4L2PIX_KIND_ARRAY, AT (plane_layout.strides), AT (plane_layout.n_strides)},
  {"plane-offsets", "Plane offsets",
      "Start of each plane in bytes, such as <0,2088960>",
      V4L2PIX_KIND_ARRAY, AT (plane_layout.offsets), AT (plane_layout.n_offsets)},
  {"sizeimage", "Size of image",
      "Bytes in a frame, padding included (0 = not stated)",
      V4L2PIX_KIND_BYTES, AT (plane_layout.sizeimage)},
  {"stored-height", "Stored height",
      "Rows that the first plane really has, such as 1088 for a height of "
      "1080; the offsets and the size follow from it (0 = not stated)",
      V4L2PIX_KIND_INT, AT (plane_layout.stored_height)},
  {"field", "Field", "Which fields a buffer holds, and in what order",
      V4L2PIX_KIND_CHOICE, AT (field), .choices = CHOICES (0,
    {V4L2PIX_FIELD_NONE, "Progressive", "none"},
    {V4L2PIX_FIELD_TOP, "The top field alone", "top"},
    {V4L2PIX_FIELD_BOTTOM, "The bottom field alone", "bottom"},
    {V4L2PIX_FIELD_INTERLACED, "Interleaved", "interlaced"},
    {V4L2PIX_FIELD_INTERLACED_TB, "Interleaved, top first", "interlaced-tb"},
    {V4L2PIX_FIELD_INTERLACED_BT, "Interleaved, bottom first", "interlaced-bt"},
    {V4L2PIX_FIELD_SEQ_TB, "The top field, then the bottom one", "seq-tb"},
    {V4L2PIX_FIELD_SEQ_BT, "The bottom field, then the top one", "seq-bt"},
    {V4L2PIX_FIELD_ALTERNATE, "One field in each buffer", "alternate"})},
  {"colorspace", "Colorspace",
      "Primaries and white, and the defaults of the other colour values",
      V4L2PIX_KIND_CHOICE, AT (colorimetry.colorspace), .choices = CHOICES (0,
    {V4L2PIX_COLORSPACE_SMPTE170M, "SMPTE 170M (SDTV)", "smpte170m"},
    {V4L2PIX_COLORSPACE_SMPTE240M, "SMPTE 240M", "smpte240m"},
    {V4L2PIX_COLORSPACE_REC709, "Rec. 709 (HDTV)", "rec709"},
    {V4L2PIX_COLORSPACE_470M, "BT.470 System M", "470m"},
    {V4L2PIX_COLORSPACE_470BG, "BT.470 Systems B and G", "470bg"},
    {V4L2PIX_COLORSPACE_JPEG, "sRGB with full-range Y'CbCr", "jpeg"},
    {V4L2PIX_COLORSPACE_SRGB, "sRGB", "srgb"},
    {V4L2PIX_COLORSPACE_OPRGB, "opRGB", "oprgb"},
    {V4L2PIX_COLORSPACE_BT2020, "BT.2020", "bt2020"},
    {V4L2PIX_COLORSPACE_DCI_P3, "DCI-P3", "dcip3"},
    {V4L2PIX_COLORSPACE_RAW, "The sensor's own", "raw"})},
  {"xfer-func", "Transfer function", "The curve from light to sample values",
      V4L2PIX_KIND_CHOICE, AT (colorimetry.xfer_func), .choices = CHOICES (0,
    {V4L2PIX_XFER_FUNC_709, "Rec. 709", "bt709"},
    {V4L2PIX_XFER_FUNC_SRGB, "sRGB", "srgb"},
    {V4L2PIX_XFER_FUNC_OPRGB, "opRGB", "oprgb"},
    {V4L2PIX_XFER_FUNC_SMPTE240M, "SMPTE 240M", "smpte240m"},
    {V4L2PIX_XFER_FUNC_NONE, "Linear", "none"},
    {V4L2PIX_XFER_FUNC_DCI_P3, "DCI-P3", "dcip3"},
    {V4L2PIX_XFER_FUNC_SMPTE2084, "SMPTE 2084 (PQ)", "smpte2084"})},
  {"ycbcr-enc", "Y'CbCr encoding", "How R'G'B' became Y'CbCr",
      V4L2PIX_KIND_CHOICE, AT (colorimetry.ycbcr_enc), .choices = CHOICES (0,
    {V4L2PIX_YCBCR_ENC_601, "BT.601", "bt601"},
    {V4L2PIX_YCBCR_ENC_709, "Rec. 709", "bt709"},
    {V4L2PIX_YCBCR_ENC_XV601, "xvYCC 601", "xv601"},
    {V4L2PIX_YCBCR_ENC_XV709, "xvYCC 709", "xv709"},
    {V4L2PIX_YCBCR_ENC_SYCC, "sYCC, the same as BT.601", "sycc"},
    {V4L2PIX_YCBCR_ENC_BT2020, "BT.2020", "bt2020"},
    {V4L2PIX_YCBCR_ENC_BT2020_CONST_LUM, "BT.2020 constant luminance",
        "bt2020c"},
    {V4L2PIX_YCBCR_ENC_SMPTE240M, "SMPTE 240M", "smpte240m"})},
  {"hsv-enc", "HSV encoding", "The scale of the hue",
      V4L2PIX_KIND_CHOICE, AT (colorimetry.hsv_enc), .choices = CHOICES (0,
    {V4L2PIX_HSV_ENC_180, "Hue from 0 to 179", "hsv180"},
    {V4L2PIX_HSV_ENC_256, "Hue from 0 to 255", "hsv256"})},
  {"quantization", "Quantization", "The range of the sample values",
      V4L2PIX_KIND_CHOICE, AT (colorimetry.quantization), .choices = CHOICES (0,
    {V4L2PIX_QUANTIZATION_FULL, "0 to 255 at 8 bits", "full"},
    {V4L2PIX_QUANTIZATION_LIMITED, "16 to 235 at 8 bits", "limited"})},
  {"chroma-site", "Chroma site", "Where subsampled chroma lies",
      V4L2PIX_KIND_CHOICE, AT (chroma_site), .choices = CHOICES (0,
    {GST_VIDEO_CHROMA_SITE_JPEG, "Centred both ways", "jpeg"},
    {GST_VIDEO_CHROMA_SITE_MPEG2, "On the left column", "mpeg2"},
    {GST_VIDEO_CHROMA_SITE_V_COSITED, "On the top row", "v-cosited"},
    {GST_VIDEO_CHROMA_SITE_COSITED, "On the top left pixel", "cosited"},
    {GST_VIDEO_CHROMA_SITE_DV, "Co-sited, on alternate rows", "dv"},
    {GST_VIDEO_CHROMA_SITE_NONE, "The same as jpeg", "none"},
    {GST_VIDEO_CHROMA_SITE_H_COSITED, "The same as mpeg2", "h-cosited"})},
  {"premultiplied-alpha", "Premultiplied alpha",
      "Whether the colour is already multiplied by alpha",
      V4L2PIX_KIND_BOOLEAN, AT (premultiplied), .unset = V4L2PIX_UNSET},
  {"sample-shift", "Sample shift",
      "Bits below each sample in its 16-bit word (-1 = not stated)",
      V4L2PIX_KIND_INT, AT (sample_shift), .unset = V4L2PIX_UNSET},
  {"packing", "Packing", "What a device really sends for a MIPI-packed format",
      V4L2PIX_KIND_CHOICE, AT (packing), .unset = V4L2PIX_UNSET,
      .choices = CHOICES (V4L2PIX_UNSET,
    {V4L2PIX_PACKING_MIPI, "High bytes, then their low bits", "mipi"},
    {V4L2PIX_PACKING_LSB_FIRST, "A bit stream, low bits first", "lsb-first"},
    {V4L2PIX_PACKING_MSB_FIRST, "A bit stream, high bits first", "msb-first"},
    {V4L2PIX_PACKING_GIGE, "A high byte, two samples' low bits, a high byte",
        "gige"})},
  {"rate", "Sample rate", "Radio samples a second (0 = not stated)",
      V4L2PIX_KIND_INT, AT (rate)},
};
/* clang-format on */

const guint v4l2pix_n_label_properties =
    G_N_ELEMENTS (v4l2pix_label_properties);

#define MEMBER(type, offset) G_STRUCT_MEMBER (type, label, offset)
#define ENTRIES(field) ((gint64 *) G_STRUCT_MEMBER_P (label, (field)->offset))

const V4l2PixLabelProperty *
v4l2pix_label_property_find (const gchar *name)
{
  for (guint i = 0; i < v4l2pix_n_label_properties; i++) {
    if (strcmp (v4l2pix_label_properties[i].name, name) == 0)
      return &v4l2pix_label_properties[i];
  }
  return NULL;
}

const gchar *
v4l2pix_label_property_nick (const V4l2PixLabelProperty *field, gint number)
{
  const GEnumValue *choice = field->choices;

  while (choice->value_nick && choice->value != number)
    choice++;
  return choice->value_nick;
}

gboolean
v4l2pix_label_has (const V4l2PixLabel *label, const V4l2PixLabelProperty *field)
{
  switch (field->kind) {
    case V4L2PIX_KIND_BYTES:
      return MEMBER (gint64, field->offset) != 0;
    case V4L2PIX_KIND_FRACTION:
    case V4L2PIX_KIND_ARRAY:
      return MEMBER (gint, field->second_offset) != 0;
    default:
      return MEMBER (gint, field->offset) != field->unset;
  }
}

/* A value that has to be clamped here is still too large for any layout. */
static void
init_int (GValue *value, gint64 number)
{
  g_value_set_int (g_value_init (value, G_TYPE_INT),
      (gint) CLAMP (number, G_MININT, G_MAXINT));
}

static void
get_array (
    const V4l2PixLabel *label, const V4l2PixLabelProperty *field, GValue *value)
{
  guint count = MEMBER (guint, field->second_offset);

  g_value_init (value, GST_TYPE_ARRAY);
  for (guint i = 0; i < MIN (count, V4L2PIX_MAX_PLANES); i++) {
    GValue entry = G_VALUE_INIT;

    init_int (&entry, ENTRIES (field)[i]);
    gst_value_array_append_and_take_value (value, &entry);
  }
}

void
v4l2pix_label_get (
    const V4l2PixLabel *label, const V4l2PixLabelProperty *field, GValue *value)
{
  switch (field->kind) {
    case V4L2PIX_KIND_INT:
      init_int (value, MEMBER (gint, field->offset));
      break;
    case V4L2PIX_KIND_BYTES:
      init_int (value, MEMBER (gint64, field->offset));
      break;
    case V4L2PIX_KIND_BOOLEAN:
      g_value_set_boolean (g_value_init (value, G_TYPE_BOOLEAN),
          MEMBER (gint, field->offset) == TRUE);
      break;
    case V4L2PIX_KIND_CHOICE:
      g_value_set_static_string (g_value_init (value, G_TYPE_STRING),
          v4l2pix_label_property_nick (field, MEMBER (gint, field->offset)));
      break;
    case V4L2PIX_KIND_FRACTION:
      g_value_init (value, GST_TYPE_FRACTION);
      if (v4l2pix_label_has (label, field))
        gst_value_set_fraction (value, MEMBER (gint, field->offset),
            MEMBER (gint, field->second_offset));
      break;
    case V4L2PIX_KIND_ARRAY:
      get_array (label, field, value);
      break;
  }
}

static gboolean
refuse (const V4l2PixLabelProperty *field, const gchar *found, GError **error)
{
  static const gchar *const needs[] = {
      [V4L2PIX_KIND_INT] = "a whole number (int)",
      [V4L2PIX_KIND_BYTES] = "a whole number (int) of bytes",
      [V4L2PIX_KIND_BOOLEAN] = "true or false",
      [V4L2PIX_KIND_CHOICE] = "one of",
      [V4L2PIX_KIND_FRACTION] = "a fraction such as 30/1",
      [V4L2PIX_KIND_ARRAY] = "up to 4 whole numbers, such as <1920,1920>",
  };
  g_autoptr (GString) need = g_string_new (needs[field->kind]);
  g_autofree gchar *printable = g_utf8_make_valid (found, -1);

  for (guint i = 1; field->choices && field->choices[i].value_nick; i++)
    g_string_append_printf (
        need, "%s %s", i > 1 ? "," : "", field->choices[i].value_nick);
  return v4l2pix_fail (error, V4L2PIX_ERROR_INVALID,
      "%s is '%s', but it must be %s", field->name, printable, need->str);
}

static gboolean
set_choice (
    V4l2PixLabel *label, const V4l2PixLabelProperty *field, const gchar *nick)
{
  for (const GEnumValue *c = field->choices; nick && c->value_nick; c++) {
    if (strcmp (c->value_nick, nick) == 0) {
      MEMBER (gint, field->offset) = c->value;
      return TRUE;
    }
  }
  return FALSE;
}

/* The true count is stored even if it is too large. Resolving the label then
 * fails, so the fault is reported even if the caller ignores this error. */
static gboolean
set_array (
    V4l2PixLabel *label, const V4l2PixLabelProperty *field, const GValue *array)
{
  guint count = gst_value_array_get_size (array);

  for (guint i = 0; i < MIN (count, V4L2PIX_MAX_PLANES); i++) {
    const GValue *entry = gst_value_array_get_value (array, i);

    if (!G_VALUE_HOLDS_INT (entry))
      return FALSE;
    ENTRIES (field)[i] = g_value_get_int (entry);
  }
  MEMBER (guint, field->second_offset) = count;
  return count <= V4L2PIX_MAX_PLANES;
}

static gboolean
set_value (
    V4l2PixLabel *label, const V4l2PixLabelProperty *field, const GValue *value)
{
  V4l2PixKind kind = field->kind;

  if (kind == V4L2PIX_KIND_CHOICE && G_VALUE_HOLDS_STRING (value))
    return set_choice (label, field, g_value_get_string (value));
  if (kind == V4L2PIX_KIND_ARRAY && GST_VALUE_HOLDS_ARRAY (value))
    return set_array (label, field, value);

  if (kind == V4L2PIX_KIND_INT && G_VALUE_HOLDS_INT (value)) {
    MEMBER (gint, field->offset) = g_value_get_int (value);
  } else if (kind == V4L2PIX_KIND_BYTES && G_VALUE_HOLDS_INT (value)) {
    MEMBER (gint64, field->offset) = g_value_get_int (value);
  } else if (kind == V4L2PIX_KIND_BOOLEAN && G_VALUE_HOLDS_BOOLEAN (value)) {
    MEMBER (gint, field->offset) = g_value_get_boolean (value) != FALSE;
  } else if (kind == V4L2PIX_KIND_FRACTION &&
      GST_VALUE_HOLDS_FRACTION (value)) {
    MEMBER (gint, field->offset) = gst_value_get_fraction_numerator (value);
    MEMBER (gint, field->second_offset) =
        gst_value_get_fraction_denominator (value);
  } else {
    return FALSE;
  }
  return TRUE;
}

gboolean
v4l2pix_label_set (V4l2PixLabel *label, const V4l2PixLabelProperty *field,
    const GValue *value, GError **error)
{
  g_autofree gchar *text = NULL;
  g_autofree gchar *typed = NULL;

  if (set_value (label, field, value))
    return TRUE;
  text = gst_value_serialize (value);
  typed =
      g_strdup_printf ("(%s)%s", G_VALUE_TYPE_NAME (value), text ? text : "");
  return refuse (field,
      text && field->choices && G_VALUE_HOLDS_STRING (value) ? text : typed,
      error);
}

gboolean
v4l2pix_label_set_text (
    V4l2PixLabel *label, const gchar *name, const gchar *text, GError **error)
{
  const V4l2PixLabelProperty *field = v4l2pix_label_property_find (name);
  g_auto (GValue) value = G_VALUE_INIT;

  if (strcmp (name, "pixelformat") == 0) {
    V4l2PixFormatSpec spec;

    if (!v4l2pix_format_spec_parse (&spec, text, error))
      return FALSE;
    v4l2pix_label_set_format_spec (label, &spec);
    return TRUE;
  }
  if (!field)
    return v4l2pix_fail (
        error, V4L2PIX_ERROR_INVALID, "'%s' is not a labelling property", name);
  return (v4l2pix_value_from_text (&value, field->kind, text) &&
             set_value (label, field, &value)) ||
      refuse (field, text, error);
}

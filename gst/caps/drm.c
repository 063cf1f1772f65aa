/* The caps of DMABuf memory, which name formats as DRM does.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "caps/drm.h"

#include <string.h>

#include "caps/value-list.h"
#include "format/lookup.h"

#define VENDOR_SHIFT 56
#define SAND128 G_GUINT64_CONSTANT (0x0700000000000004)
/* Broadcom's modifiers have the lines of a column in these bits. */
#define SAND_LINES_MASK G_GUINT64_CONSTANT (0x00ffffffffffff00)
#define SAND_LINES_SHIFT 8

/* The codes and modifiers are those of the kernel's drm_fourcc.h, written as
 * GStreamer writes them. */
/* clang-format off */
static const struct
{
  const gchar *drm, *name;
} formats[] = {
  {"NV12", "NV12"}, {"NV21", "NV21"}, {"NV16", "NV16"}, {"NV61", "NV61"},
  {"NV24", "NV24"}, {"NV42", "NV42"}, {"NV15", "NV15"}, {"NV20", "NV20"},
  {"P010", "P010"}, {"P012", "P012"}, {"P016", "P016_LE"}, {"P030", "XV15"},
  {"YU12", "YUV420"}, {"YV12", "YVU420"}, {"YU16", "YUV422P"},
  {"YV16", "YVU422M"}, {"YU24", "YUV444M"}, {"YV24", "YVU444M"},
  {"YU11", "YUV411P"}, {"YUV9", "YUV410"}, {"YVU9", "YVU410"},
  {"YUYV", "YUYV"}, {"YVYU", "YVYU"}, {"UYVY", "UYVY"}, {"VYUY", "VYUY"},
  {"AYUV", "VUYA32"}, {"XYUV", "VUYX32"}, {"AVUY", "YUVA32"},
  {"XVUY", "YUVX32"}, {"VU24", "YUV24"},
  {"Y210", "Y210"}, {"Y212", "Y212"}, {"Y216", "Y216"},
  {"Y410", "Y410"}, {"Y412", "Y412_LE"}, {"Y416", "Y416_LE"},

  {"XR24", "XBGR32"}, {"AR24", "ABGR32"}, {"XB24", "RGBX32"},
  {"AB24", "RGBA32"}, {"RX24", "BGRX32"}, {"RA24", "BGRA32"},
  {"BX24", "XRGB32"}, {"BA24", "ARGB32"}, {"RG24", "BGR24"}, {"BG24", "RGB24"},
  {"AR30", "ARGB2101010"}, {"AB30", "RGB10A2_LE"}, {"RA30", "RGBA1010102"},
  {"RX30", "RGBX1010102"}, {"RG48", "BGR48"}, {"BG48", "RGB48"},
  {"AR48", "BGRA64_LE"}, {"AB48", "RGBA64_LE"}, {"RG16", "RGB565"},
#if G_BYTE_ORDER == G_LITTLE_ENDIAN
  {"BG16", "BGR16"},
#endif
  {"XR15", "XRGB555"}, {"AR15", "ARGB555"}, {"XB15", "XBGR555"},
  {"AB15", "ABGR555"}, {"RX15", "RGBX555"}, {"RA15", "RGBA555"},
  {"BX15", "BGRX555"}, {"BA15", "BGRA555"},
  {"XR12", "XRGB444"}, {"AR12", "ARGB444"}, {"XB12", "XBGR444"},
  {"AB12", "ABGR444"}, {"RX12", "RGBX444"}, {"RA12", "RGBA444"},
  {"BX12", "BGRX444"}, {"BA12", "BGRA444"}, {"RGB8", "RGB332"},

  {"R8  ", "GREY"}, {"R10 ", "Y10"}, {"R12 ", "Y12"}, {"R16 ", "Y16"},
  {"R16 _BE", "Y16_BE"},

  {"NV12:0x0400000000000001", "NV12MT"},
  {"NV12:0x0400000000000002", "NV12MT_16X16"},
  {"NV12:0x0600000000000001", "NV12_4L4"},
  {"NV15:0x0600000000000001", "NV15_4L4"},
  {"P010:0x0600000000000001", "P010_4L4"},
  {"NV12:0x0700000000000004", "NV12_COL128"},
  {"P030:0x0700000000000004", "NV12_10_COL128"},
  {"NV12:0x0900000000000001", "NV12_32L32"},
  {"NV12:0x0b00000000000001", "MM21"},
  {"NV15:0x0b00000000010001", "MT2110T"},
  {"NV15:0x0b00000000020001", "MT2110R"},
};

static const gchar *const vendors[] = {NULL, "Intel", "AMD", "NVIDIA",
  "Samsung", "Qualcomm", "Vivante", "Broadcom", "Arm", "Allwinner", "Amlogic",
  "MediaTek", "Apple"};

/* The commonest layouts that only hardware reads, by their first digits. */
static const struct
{
  const gchar *digits, *name;
} hardware_layouts[] = {
  {"0100000000000001", "X tiles"}, {"0100000000000002", "Y tiles"},
  {"0100000000000009", "Tile 4"}, {"0500000000000001", "UBWC"},
  {"0700000000000001", "T tiles"}, {"0700000000000006", "UIF"},
  {"080", "AFBC"}, {"082", "AFRC"}, {"0a", "FBC"},
};
/* clang-format on */

gboolean
v4l2pix_features_have_dmabuf (const GstCapsFeatures *features)
{
  return !gst_caps_features_is_any (features) &&
      gst_caps_features_contains (features, V4L2PIX_FEATURE_DMABUF);
}

static const V4l2PixFormat *
format_in_row (guint row)
{
  const V4l2PixFormat *format = v4l2pix_format_from_name (formats[row].name);

  return format ? format : v4l2pix_format_from_stock (formats[row].name);
}

/* Takes the code that @drm_format starts with. Its spaces are easily lost on a
 * command line, so they may be left out. */
static const V4l2PixFormat *
find (const gchar *drm_format, guint64 modifier)
{
  gint length = (gint) strcspn (drm_format, ":");
  g_autofree gchar *text = modifier
      ? g_strdup_printf (
            "%-4.*s:0x%016" G_GINT64_MODIFIER "x", length, drm_format, modifier)
      : g_strdup_printf ("%-4.*s", length, drm_format);

  for (guint i = 0; i < G_N_ELEMENTS (formats); i++) {
    if (g_str_equal (formats[i].drm, text))
      return format_in_row (i);
  }
  return NULL;
}

const V4l2PixFormat *
v4l2pix_drm_linear_format (const gchar *drm_format)
{
  /* These two codes exist only with a modifier that compresses them. */
  if (g_str_has_prefix (drm_format, "YU08:"))
    return find ("NV12", 0);
  if (g_str_has_prefix (drm_format, "YU10:"))
    return find ("P010", 0);
  return find (drm_format, 0);
}

static gboolean
refuse_modifier (const gchar *drm_format, guint64 modifier, GError **error)
{
  g_autofree gchar *digits =
      g_strdup_printf ("%016" G_GINT64_MODIFIER "x", modifier);
  guint64 vendor = modifier >> VENDOR_SHIFT;
  const gchar *layout = "a layout";

  for (guint i = 0; i < G_N_ELEMENTS (hardware_layouts); i++) {
    if (g_str_has_prefix (digits, hardware_layouts[i].digits))
      layout = hardware_layouts[i].name;
  }
  return v4l2pix_fail (error, V4L2PIX_ERROR_UNKNOWN_FORMAT,
      "the modifier in drm-format=%s means %s from %s, which cannot be read "
      "here; ask upstream for a linear drm-format or for system memory, or "
      "insert glupload and gldownload",
      drm_format, layout,
      vendor > 0 && vendor < G_N_ELEMENTS (vendors) ? vendors[vendor]
                                                    : "an unknown vendor");
}

static gboolean
parse_modifier (const gchar *drm_format, guint64 *modifier)
{
  const gchar *colon = strchr (drm_format, ':');

  *modifier = 0;
  return !colon ||
      (g_ascii_strncasecmp (colon, ":0x", 3) == 0 &&
          g_ascii_string_to_unsigned (
              colon + 3, 16, 0, G_MAXUINT64, modifier, NULL));
}

static guint64
column_lines (guint64 modifier)
{
  return (modifier & ~SAND_LINES_MASK) == SAND128
      ? (modifier & SAND_LINES_MASK) >> SAND_LINES_SHIFT
      : 0;
}

static const V4l2PixFormat *
find_any_lines (const gchar *drm_format, guint64 modifier)
{
  return find (drm_format, column_lines (modifier) ? SAND128 : modifier);
}

gboolean
v4l2pix_drm_format_is_readable (const gchar *drm_format)
{
  guint64 modifier;

  return parse_modifier (drm_format, &modifier) &&
      find_any_lines (drm_format, modifier);
}

gboolean
v4l2pix_label_read_drm_format (
    V4l2PixLabel *label, const GstStructure *structure, GError **error)
{
  const gchar *text = gst_structure_get_string (structure, "drm-format");
  guint64 modifier;

  label->stock.drm = TRUE;
  if (!text && gst_structure_has_field (structure, "drm-format"))
    return TRUE;
  if (!text || !parse_modifier (text, &modifier))
    return v4l2pix_fail (error, V4L2PIX_ERROR_UNKNOWN_FORMAT,
        "format=" V4L2PIX_DMA_DRM " needs a drm-format such as NV12 or "
        "NV12:0x0900000000000001, not '%s'",
        text ? text : "");
  if (!v4l2pix_drm_linear_format (text))
    return v4l2pix_fail (error, V4L2PIX_ERROR_UNKNOWN_FORMAT,
        "the code in drm-format=%s is not a known one; if its bytes are those "
        "of a known format, say which with v4l2pixlabel pixelformat=NAME",
        text);

  label->format = find_any_lines (text, modifier);
  if (!label->format)
    return refuse_modifier (text, modifier, error);
  label->plane_layout.bytesperline = (gint64) column_lines (modifier);
  return TRUE;
}

const gchar *
v4l2pix_drm_format_of (const V4l2PixFormat *format)
{
  for (guint i = 0; i < G_N_ELEMENTS (formats); i++) {
    if (v4l2pix_format_same_bytes (format_in_row (i), format) &&
        !v4l2pix_storage_has_columns (format->storage))
      return formats[i].drm;
  }
  return NULL;
}

void
v4l2pix_structure_list_drm_formats (GstStructure *structure)
{
  const gchar *names[G_N_ELEMENTS (formats)];

  for (guint i = 0; i < G_N_ELEMENTS (formats); i++)
    names[i] = formats[i].drm;
  v4l2pix_structure_set_strings (
      structure, "drm-format", names, G_N_ELEMENTS (formats));
}

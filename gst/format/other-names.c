/* What other libraries call the formats.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "format/other-names.h"

#include <string.h>

/* clang-format off */
const V4l2PixLibrary v4l2pix_libraries[] = {
  [V4L2PIX_LIBRARY_GSTREAMER] = {"GStreamer", "GST_VIDEO_FORMAT_"},
  [V4L2PIX_LIBRARY_DRM] = {"DRM", "DRM_FORMAT_"},
  [V4L2PIX_LIBRARY_LIBCAMERA] = {"libcamera", "formats::"},
  [V4L2PIX_LIBRARY_FFMPEG] = {"FFmpeg", "AV_PIX_FMT_"},
  [V4L2PIX_LIBRARY_GENICAM] = {"GenICam", "PFNC_"},
  [V4L2PIX_LIBRARY_TISCAMERA] = {"tiscamera", "tiscamera:"},
};

/* A row with one of these marks stands for all four mosaics:
 *   @ RGGB    % rggb    # RG */
typedef struct
{
  const gchar *format;
  /* Each library's names, with spaces between them. */
  const gchar *names[V4L2PIX_LIBRARY_COUNT];
  V4l2PixPacking packing;
  /* One more than the shift, so that 0 is the format's own. */
  gint shift_plus_one;
  gboolean full_range;
} Row;

#define DRM(list) .names[V4L2PIX_LIBRARY_DRM] = (list)
#define LIBCAMERA(list) .names[V4L2PIX_LIBRARY_LIBCAMERA] = (list)
#define BOTH(list) DRM (list), LIBCAMERA (list)
#define FFMPEG(list) .names[V4L2PIX_LIBRARY_FFMPEG] = (list)
#define GENICAM(list) .names[V4L2PIX_LIBRARY_GENICAM] = (list)
#define TISCAMERA(list) .names[V4L2PIX_LIBRARY_TISCAMERA] = (list)
#define PACKING(kind) .packing = V4L2PIX_PACKING_##kind
#define SHIFT(bits) .shift_plus_one = ((bits) + 1)

/* DRM and libcamera name the fields of a little-endian word from the top down,
 * so their RGB888 has blue first in memory. */
static const Row rows[] = {
  /* RGB */
  {"RGB332", DRM ("RGB332"), FFMPEG ("rgb8")},
  {"ARGB444", DRM ("ARGB4444")},
  {"XRGB444", DRM ("XRGB4444"), FFMPEG ("rgb444le")},
  {"RGBA444", DRM ("RGBA4444")},
  {"RGBX444", DRM ("RGBX4444")},
  {"ABGR444", DRM ("ABGR4444")},
  {"XBGR444", DRM ("XBGR4444"), FFMPEG ("bgr444le")},
  {"BGRA444", DRM ("BGRA4444")},
  {"BGRX444", DRM ("BGRX4444")},
  {"ARGB555", DRM ("ARGB1555")},
  {"XRGB555", DRM ("XRGB1555"), FFMPEG ("rgb555le")},
  {"RGBA555", DRM ("RGBA5551")},
  {"RGBX555", DRM ("RGBX5551")},
  {"ABGR555", DRM ("ABGR1555")},
  {"XBGR555", DRM ("XBGR1555"), FFMPEG ("bgr555le")},
  {"BGRA555", DRM ("BGRA5551")},
  {"BGRX555", DRM ("BGRX5551")},
  {"XRGB555X", FFMPEG ("rgb555be")},
  {"RGB565", BOTH ("RGB565"), FFMPEG ("rgb565le")},
  {"RGB565X", LIBCAMERA ("RGB565_BE"), FFMPEG ("rgb565be")},
#if G_BYTE_ORDER == G_LITTLE_ENDIAN
  {"BGR16", DRM ("BGR565"), FFMPEG ("bgr565le")},
#else
  {"BGR16", FFMPEG ("bgr565be")},
#endif
  {"RGB24", BOTH ("BGR888"), FFMPEG ("rgb24"), GENICAM ("RGB8 RGB8Packed")},
  {"BGR24", BOTH ("RGB888"), FFMPEG ("bgr24"), GENICAM ("BGR8 BGR8Packed")},
  {"ARGB32", BOTH ("BGRA8888"), FFMPEG ("argb")},
  {"XRGB32", BOTH ("BGRX8888"), FFMPEG ("0rgb")},
  {"RGBA32", BOTH ("ABGR8888"), FFMPEG ("rgba"), GENICAM ("RGBa8 RGBA8Packed")},
  {"RGBX32", BOTH ("XBGR8888"), FFMPEG ("rgb0")},
  {"ABGR32", BOTH ("ARGB8888"), FFMPEG ("bgra"), GENICAM ("BGRa8 BGRA8Packed")},
  {"XBGR32", BOTH ("XRGB8888"), FFMPEG ("bgr0")},
  {"BGRA32", BOTH ("RGBA8888"), FFMPEG ("abgr")},
  {"BGRX32", BOTH ("RGBX8888"), FFMPEG ("0bgr")},
  {"RGBA1010102", DRM ("RGBA1010102")},
  {"RGBX1010102", DRM ("RGBX1010102")},
  {"ARGB2101010", DRM ("ARGB2101010")},
  {"RGB10A2_LE", DRM ("ABGR2101010")},
  {"RGB48", BOTH ("BGR161616"), FFMPEG ("rgb48le"), GENICAM ("RGB16")},
  {"BGR48", BOTH ("RGB161616"), FFMPEG ("bgr48le"), GENICAM ("BGR16")},
  {"BGR48_12", GENICAM ("BGR12 BGR12Packed"), SHIFT (0)},
  {"ABGR64_12", GENICAM ("BGRa12"), SHIFT (0)},
  {"RGBA64_LE", DRM ("ABGR16161616"), FFMPEG ("rgba64le"), GENICAM ("RGBa16")},
  {"BGRA64_LE", DRM ("ARGB16161616"), FFMPEG ("bgra64le"), GENICAM ("BGRa16")},
  {"RGBA64_BE", FFMPEG ("rgba64be")},
  {"BGRA64_BE", FFMPEG ("bgra64be")},
  {"RGBP", GENICAM ("RGB8_Planar")},
  {"GBR", FFMPEG ("gbrp")},
  {"GBRA", FFMPEG ("gbrap")},
  {"GBR_10LE", FFMPEG ("gbrp10le")},
  {"GBR_10BE", FFMPEG ("gbrp10be")},
  {"GBR_12LE", FFMPEG ("gbrp12le")},
  {"GBR_12BE", FFMPEG ("gbrp12be")},
  {"GBR_16LE", FFMPEG ("gbrp16le")},
  {"GBR_16BE", FFMPEG ("gbrp16be")},
  {"GBRA_10LE", FFMPEG ("gbrap10le")},
  {"GBRA_10BE", FFMPEG ("gbrap10be")},
  {"GBRA_12LE", FFMPEG ("gbrap12le")},
  {"GBRA_12BE", FFMPEG ("gbrap12be")},
  {"PAL8", DRM ("C8")},

  /* Grey and depth */
  {"GREY", BOTH ("R8"), FFMPEG ("gray"), GENICAM ("Mono8")},
  {"Y10", BOTH ("R10"), FFMPEG ("gray10le"), GENICAM ("Mono10"),
      TISCAMERA ("GRAY10")},
  {"Y12", BOTH ("R12"), FFMPEG ("gray12le"), GENICAM ("Mono12"),
      TISCAMERA ("GRAY12")},
  {"Y14", FFMPEG ("gray14le"), GENICAM ("Mono14")},
  {"Y16", BOTH ("R16"), FFMPEG ("gray16le"), GENICAM ("Mono16")},
  {"Y16_BE", FFMPEG ("gray16be")},
  {"Y10P", LIBCAMERA ("R10_CSI2P"), TISCAMERA ("GRAY10m")},
  {"Y12P", LIBCAMERA ("R12_CSI2P"), TISCAMERA ("GRAY12m")},
  {"Y10P", GENICAM ("Mono10p"), TISCAMERA ("GRAY10sp"), PACKING (LSB_FIRST)},
  {"Y12P", GENICAM ("Mono12p"), TISCAMERA ("GRAY12sp"), PACKING (LSB_FIRST)},
  {"Y14P", GENICAM ("Mono14p"), PACKING (LSB_FIRST)},
  {"Y10P", GENICAM ("Mono10Packed"), PACKING (GIGE)},
  {"Y12P", GENICAM ("Mono12Packed"), TISCAMERA ("GRAY12p"), PACKING (GIGE)},
  {"Z16", GENICAM ("Coord3D_C16")},
  {"PISP_COMP1_MONO", LIBCAMERA ("MONO_PISP_COMP1")},

  /* Bayer */
  {"S@8", LIBCAMERA ("S@8"), FFMPEG ("bayer_%8"), GENICAM ("Bayer#8")},
  {"S@10", LIBCAMERA ("S@10"), GENICAM ("Bayer#10"), TISCAMERA ("%10")},
  {"S@12", LIBCAMERA ("S@12"), GENICAM ("Bayer#12"), TISCAMERA ("%12")},
  {"S@14", LIBCAMERA ("S@14"), GENICAM ("Bayer#14")},
  {"S@16", LIBCAMERA ("S@16"), FFMPEG ("bayer_%16le"), GENICAM ("Bayer#16"),
      TISCAMERA ("%16")},
  {"%16be", FFMPEG ("bayer_%16be")},
  {"S@10P", LIBCAMERA ("S@10_CSI2P"), TISCAMERA ("%10m")},
  {"S@12P", LIBCAMERA ("S@12_CSI2P"), TISCAMERA ("%12m")},
  {"S@14P", LIBCAMERA ("S@14_CSI2P")},
  {"S@10P", GENICAM ("Bayer#10p"), TISCAMERA ("%10sp"), PACKING (LSB_FIRST)},
  {"S@12P", GENICAM ("Bayer#12p"), TISCAMERA ("%12sp"), PACKING (LSB_FIRST)},
  {"S@14P", GENICAM ("Bayer#14p"), PACKING (LSB_FIRST)},
  {"S@10P", GENICAM ("Bayer#10Packed"), PACKING (GIGE)},
  /* tiscamera's "p" is GenICam's "Packed", not its "p". */
  {"S@12P", GENICAM ("Bayer#12Packed"), TISCAMERA ("%12p"), PACKING (GIGE)},
  {"IPU3_S@10", LIBCAMERA ("S@10_IPU3")},
  {"PISP_COMP1_@", LIBCAMERA ("@_PISP_COMP1")},

  /* Packed Y'CbCr */
  {"YUYV", BOTH ("YUYV"), FFMPEG ("yuyv422"),
      GENICAM ("YUV422_8 YCbCr422_8 YUV422_YUYV_Packed")},
  {"UYVY", BOTH ("UYVY"), FFMPEG ("uyvy422"),
      GENICAM ("YUV422_8_UYVY YCbCr422_8_CbYCrY YUV422Packed")},
  {"YVYU", BOTH ("YVYU"), FFMPEG ("yvyu422")},
  {"VYUY", BOTH ("VYUY")},
  {"IYU1", FFMPEG ("uyyvyy411"),
      GENICAM ("YUV411_8_UYYVYY YCbCr411_8_CbYYCrYY YUV411Packed")},
  {"IYU2", GENICAM ("YUV8_UYV YCbCr8_CbYCr YUV444Packed")},
  {"YUV24", DRM ("VUY888"), GENICAM ("YCbCr8")},
  {"VUYA32", DRM ("AYUV"), FFMPEG ("vuya")},
  {"VUYX32", DRM ("XYUV8888"), FFMPEG ("vuyx")},
  {"YUVA32", BOTH ("AVUY8888")},
  {"YUVX32", BOTH ("XVUY8888")},
  {"Y210", DRM ("Y210"), FFMPEG ("y210le")},
  {"Y212", DRM ("Y212"), FFMPEG ("y212le")},
  {"Y216", DRM ("Y216")},
  {"Y410", DRM ("Y410")},
  {"Y412_LE", DRM ("Y412")},
  {"Y416_LE", DRM ("Y416")},

  /* Planar and semi-planar Y'CbCr */
  {"YUV420", BOTH ("YUV420"), FFMPEG ("yuv420p")},
  {"YUV422P", BOTH ("YUV422"), FFMPEG ("yuv422p")},
  {"YUV444M", BOTH ("YUV444"), FFMPEG ("yuv444p")},
  {"YUV411P", DRM ("YUV411"), FFMPEG ("yuv411p")},
  {"YUV410", DRM ("YUV410"), FFMPEG ("yuv410p")},
  {"YUV420", FFMPEG ("yuvj420p"), .full_range = TRUE},
  {"YUV422P", FFMPEG ("yuvj422p"), .full_range = TRUE},
  {"YUV444M", FFMPEG ("yuvj444p"), .full_range = TRUE},
  {"YUV411P", FFMPEG ("yuvj411p"), .full_range = TRUE},
  {"YVU420", BOTH ("YVU420")},
  {"YVU422M", BOTH ("YVU422")},
  {"YVU444M", BOTH ("YVU444")},
  {"YVU410", DRM ("YVU410")},
  {"NV12", BOTH ("NV12"), FFMPEG ("nv12")},
  {"NV21", BOTH ("NV21"), FFMPEG ("nv21")},
  {"NV16", BOTH ("NV16"), FFMPEG ("nv16")},
  {"NV61", BOTH ("NV61")},
  {"NV24", BOTH ("NV24"), FFMPEG ("nv24")},
  {"NV42", BOTH ("NV42"), FFMPEG ("nv42")},
  {"NV15", DRM ("NV15")},
  {"NV20", DRM ("NV20")},
  {"P010", DRM ("P010"), FFMPEG ("p010le")},
  {"P012", DRM ("P012"), FFMPEG ("p012le")},
  {"P016_LE", DRM ("P016"), FFMPEG ("p016le")},
  {"P010_10BE", FFMPEG ("p010be")},
  {"P016_BE", FFMPEG ("p016be")},
  {"I420_10LE", FFMPEG ("yuv420p10le")},
  {"I420_10BE", FFMPEG ("yuv420p10be")},
  {"I420_12LE", FFMPEG ("yuv420p12le")},
  {"I420_12BE", FFMPEG ("yuv420p12be")},
  {"I422_10LE", FFMPEG ("yuv422p10le")},
  {"I422_10BE", FFMPEG ("yuv422p10be")},
  {"I422_12LE", FFMPEG ("yuv422p12le")},
  {"I422_12BE", FFMPEG ("yuv422p12be")},
  {"Y444_10LE", FFMPEG ("yuv444p10le")},
  {"Y444_10LE", DRM ("Q410"), SHIFT (6)},
  {"Y444_10BE", FFMPEG ("yuv444p10be")},
  {"Y444_12LE", FFMPEG ("yuv444p12le")},
  {"Y444_12BE", FFMPEG ("yuv444p12be")},
  {"Y444_16LE", FFMPEG ("yuv444p16le")},
  {"Y444_16BE", FFMPEG ("yuv444p16be")},
  {"A420", FFMPEG ("yuva420p")},
  {"A422", FFMPEG ("yuva422p")},
  {"A444", FFMPEG ("yuva444p")},
  {"A420_10LE", FFMPEG ("yuva420p10le")},
  {"A422_10LE", FFMPEG ("yuva422p10le")},
  {"A444_10LE", FFMPEG ("yuva444p10le")},
  {"A422_12LE", FFMPEG ("yuva422p12le")},
  {"A444_12LE", FFMPEG ("yuva444p12le")},
  {"A420_16LE", FFMPEG ("yuva420p16le")},
  {"A422_16LE", FFMPEG ("yuva422p16le")},
  {"A444_16LE", FFMPEG ("yuva444p16le")},
  {"MJPEG", LIBCAMERA ("MJPEG")},
};
/* clang-format on */

static gchar *
fill_in_mosaic (const gchar *text, const gchar *mosaic)
{
  GString *filled = g_string_new (NULL);

  for (; *text; text++) {
    if (!strchr ("@%#", *text)) {
      g_string_append_c (filled, *text);
      continue;
    }
    for (guint i = 0; i < (*text == '#' ? 2 : 4); i++)
      g_string_append_c (
          filled, *text == '%' ? g_ascii_tolower (mosaic[i]) : mosaic[i]);
  }
  return g_string_free (filled, FALSE);
}

static const V4l2PixFormat *
find_format (const gchar *name)
{
  for (guint i = 0; i < v4l2pix_n_formats; i++) {
    if (strcmp (v4l2pix_formats[i].name, name) == 0)
      return &v4l2pix_formats[i];
  }
  g_return_val_if_reached (NULL);
}

static void
add_row (GArray *all, const Row *row, const gchar *mosaic)
{
  g_autofree gchar *format = fill_in_mosaic (row->format, mosaic);
  V4l2PixOtherName entry = {.spec = {find_format (format), row->packing,
                                row->shift_plus_one - 1, row->full_range}};

  G_STATIC_ASSERT (V4L2PIX_OWN_SHIFT == -1);
  for (; entry.library < V4L2PIX_LIBRARY_COUNT; entry.library++) {
    const gchar *list = row->names[entry.library];
    g_autofree gchar *filled = fill_in_mosaic (list ? list : "", mosaic);
    g_auto (GStrv) names = g_strsplit (filled, " ", -1);

    for (guint i = 0; names[i]; i++) {
      entry.name = g_intern_string (names[i]);
      g_array_append_val (all, entry);
    }
  }
}

/* Of the formats that share a stock name, the first has it, unless one has it
 * as its own name. */
static void
add_stock_name (GArray *all, const V4l2PixFormat *format)
{
  V4l2PixOtherName entry = {format->stock, V4L2PIX_LIBRARY_GSTREAMER,
      {format, V4L2PIX_PACKING_MIPI, V4L2PIX_OWN_SHIFT}};

  for (guint i = 0; i < all->len; i++) {
    V4l2PixOtherName *known = &g_array_index (all, V4l2PixOtherName, i);

    if (strcmp (known->name, entry.name) != 0)
      continue;
    if (!format->fourcc)
      *known = entry;
    return;
  }
  g_array_append_val (all, entry);
}

static gpointer
list_names (gpointer unused)
{
  static const gchar *const mosaics[] = {"BGGR", "GBRG", "GRBG", "RGGB"};
  GArray *all = g_array_new (TRUE, FALSE, sizeof (V4l2PixOtherName));

  for (guint i = 0; i < v4l2pix_n_formats; i++) {
    const V4l2PixFormat *format = &v4l2pix_formats[i];

    if (format->support == V4L2PIX_SUPPORT_CONVERT && format->stock)
      add_stock_name (all, format);
  }
  for (const Row *row = rows; row < rows + G_N_ELEMENTS (rows); row++) {
    guint n_mosaics = strpbrk (row->format, "@%") ? G_N_ELEMENTS (mosaics) : 1;

    for (guint m = 0; m < n_mosaics; m++)
      add_row (all, row, mosaics[m]);
  }
  return g_array_free (all, FALSE);
}

const V4l2PixOtherName *
v4l2pix_other_names (void)
{
  static GOnce once = G_ONCE_INIT;

  return g_once (&once, list_names, NULL);
}

const V4l2PixOtherName *
v4l2pix_other_name_find (V4l2PixLibraryId library, const gchar *name)
{
  for (const V4l2PixOtherName *n = v4l2pix_other_names (); n->name; n++) {
    if (n->library == library && strcmp (n->name, name) == 0)
      return n;
  }
  return NULL;
}

gboolean
v4l2pix_format_spec_same_bytes (
    const V4l2PixFormatSpec *a, const V4l2PixFormatSpec *b)
{
  return v4l2pix_format_same_bytes (a->format, b->format) &&
      a->packing == b->packing && a->sample_shift == b->sample_shift;
}

gchar *
v4l2pix_format_spec_to_string (const V4l2PixFormatSpec *spec)
{
  GString *text = g_string_new (spec->format->name);

  if (spec->packing != V4L2PIX_PACKING_MIPI)
    g_string_append_printf (
        text, " packing=%s", v4l2pix_packing_name (spec->packing));
  if (spec->sample_shift != V4L2PIX_OWN_SHIFT)
    g_string_append_printf (text, " sample-shift=%d", spec->sample_shift);
  if (spec->full_range)
    g_string_append (text, " quantization=full");
  return g_string_free (text, FALSE);
}

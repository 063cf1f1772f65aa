/* Finding formats from what users type.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "common/harness.h"
#include "format/lookup.h"

GST_START_TEST (test_spellings)
{
  static const gchar *const cases[][2] = {
      {"SRGGB10P", "SRGGB10P"},
      {"srggb10p", "SRGGB10P"},
      {"V4L2_PIX_FMT_SRGGB10P", "SRGGB10P"},
      {"v4l2_pix_fmt_nv12", "NV12"},
      {"pRAA", "SRGGB10P"},
      {"praa", "SRGGB10P"},
      {"0x41415270", "SRGGB10P"},
      {"0X41415270", "SRGGB10P"},
      {"pGAA", "SGBRG10P"},
      {"pgAA", "SGRBG10P"},
      {"Y16 -BE", "Y16_BE"},
      {"Y16-BE", "Y16_BE"},
      {"Y16 ", "Y16"},
      {"0xa0363159", "Y16_BE"},
      {"HM12", "NV12_16L16"},
      {"sunxi_tiled_nv12", "NV12_32L32"},
      {"V4L2_SDR_FMT_CU8", "CU8"},
      {"MJPG", "MJPEG"},
      /* As they come out of v4l2-ctl, or a file from Windows. */
      {"'YUYV'", "YUYV"},
      {"'Y10 '", "Y10"},
      {" YUYV\r\n", "YUYV"},
      {"\xef\xbb\xbfYUYV", "YUYV"},
      /* V4L2's meaning comes before GStreamer's. */
      {"Y444", "YUV444"},
      {"RGBP", "RGB565"},
      {"I420", "YUV420"},
      {"YUY2", "YUYV"},
      {"NV12_10LE32", "NV12_10LE32"},
      {"V4L2_TCH_FMT_DELTA_TD16", "DELTA_TD16"},
      {"NC12", "NV12_COL128"},
      {"Nc30", "NV12MT_10_COL128"},
      {"XM15", "XV15M"},
      {"JXR0", "XAVIER_SRGGB10"},
      {"J2A2", "TX2_SGRBG12"},
      {"G12P", "GREY12P"},
      /* Other libraries' names, and their prefixes to overrule V4L2. */
      {"SRGGB10_CSI2P", "SRGGB10P"},
      {"r10_csi2p", "Y10P"},
      {"BGGR_PISP_COMP1", "PISP_COMP1_BGGR"},
      {"XRGB8888", "XBGR32"},
      {"RGB888", "BGR24"},
      {"yuyv422", "YUYV"},
      {"bayer_grbg16le", "SGRBG16"},
      {"RGB8", "RGB24"},
      {"rgb8", "RGB332"},
      {"BayerGB10", "SGBRG10"},
      {"BayerGR12p", "SGRBG12P packing=lsb-first"},
      {"Mono12Packed", "Y12P packing=gige"},
      {"Q410", "Y444_10LE sample-shift=6"},
      {"yuvj422p", "YUV422P quantization=full"},
      {"AYUV", "AYUV32"},
      {"DRM_FORMAT_AYUV", "VUYA32"},
      {"GST_VIDEO_FORMAT_Y444", "YUV444M"},
      {"AV_PIX_FMT_RGB8", "RGB332"},
  };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autofree gchar *text = NULL;
    V4l2PixFormatSpec spec;

    fail_unless (v4l2pix_format_spec_parse (&spec, cases[i][0], NULL), "%s",
        cases[i][0]);
    text = v4l2pix_format_spec_to_string (&spec);
    fail_unless_equals_string (text, cases[i][1]);
  }
}
GST_END_TEST

GST_START_TEST (test_refusals)
{
  static const gchar *const cases[][2] = {
      {"pgaa", "*'pgaa'*SGBRG10P ('pGAA'), SGRBG10P ('pgAA')*"},
      {"SRGB10P", "*'SRGB10P'*nearest are SRGGB10P*"},
      {"nc12", "*NV12_COL128 ('NC12'), NV12MT_COL128 ('Nc12')*"},
      {"RAW10", "*are SRGGB10 ('RG10'), SRGGB10P ('pRAA'), Y10 *, Y10P *"},
      {"raw16", "*are SRGGB16 ('RG16'), Y16 ('Y16 ');*"},
      {"Y8", "*are GREY ('GREY');*"},
      {"SBGGR12_1X12", "*are SBGGR12 ('BG12'), SBGGR12P *"},
      {"bayer_grbg", "*are SGRBG8 ('GRBG'), SGRBG10 *"},
      {"UYVY8_2X8", "*are UYVY ('UYVY');*"},
      {"R10_CSI2", "*are R10_CSI2P, *"},
      {"Rgb8", "*are rgb8, RGB8, *"},
      {"AV_PIX_FMT_RGB32", "unknown*"},
      {"ABC", "*give a V4L2 name*"},
      {"0x12345678", "unknown*'0x12345678'*"},
      {"0x141415270", "unknown*"},
      {"", "unknown*"},
      {"'", "unknown*"},
      {"-BE", "unknown*"},
      {"\xff\xfeY", "unknown*"},
      {"a name that is a good deal longer than any in the table", "unknown*"},
  };
  GError *error = NULL;

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    fail_if (v4l2pix_format_parse (cases[i][0], &error));
    fail_unless (g_utf8_validate (error->message, -1, NULL));
    assert_fails (&error, V4L2PIX_ERROR_UNKNOWN_FORMAT, cases[i][1]);
  }
}
GST_END_TEST

GST_START_TEST (test_every_row_is_found)
{
  for (guint i = 0; i < v4l2pix_n_formats; i++) {
    const V4l2PixFormat *format = &v4l2pix_formats[i];
    g_autofree gchar *hex = g_strdup_printf ("0x%08x", format->fourcc);
    gchar code[V4L2PIX_FOURCC_SIZE];

    if (!format->fourcc) {
      fail_unless (v4l2pix_format_same_bytes (
          v4l2pix_format_from_stock (format->name), format));
      continue;
    }
    v4l2pix_fourcc_to_string (format->fourcc, code);
    fail_unless (v4l2pix_format_parse (format->name, NULL) == format);
    fail_unless (v4l2pix_format_parse (hex, NULL) == format);
    fail_unless (v4l2pix_format_parse (code, NULL) == format, "%s", code);
  }
}
GST_END_TEST

GST_START_TEST (test_every_other_name_is_found)
{
  static const gchar *const overruled[] = {
      "Y444", "RGBP", "YUV444", "AYUV", "RGB16", "BGR16", NULL};

  for (const V4l2PixOtherName *n = v4l2pix_other_names (); n->name; n++) {
    g_autofree gchar *prefixed =
        g_strconcat (v4l2pix_libraries[n->library].prefix, n->name, NULL);
    V4l2PixFormatSpec spec;

    fail_unless (v4l2pix_format_spec_parse (&spec, prefixed, NULL));
    fail_unless (spec.format == n->spec.format, "%s", prefixed);
    fail_unless (v4l2pix_format_spec_parse (&spec, n->name, NULL));
    fail_unless (v4l2pix_format_spec_same_bytes (&spec, &n->spec) ||
            g_strv_contains (overruled, n->name),
        "%s", n->name);
  }
}
GST_END_TEST

GST_START_TEST (test_gstreamers_constants)
{
  g_autoptr (GstCaps) caps =
      gst_caps_from_string ("video/x-raw, format=" GST_VIDEO_FORMATS_ALL);
  const GValue *names =
      gst_structure_get_value (gst_caps_get_structure (caps, 0), "format");
  GEnumClass *formats = g_type_class_ref (GST_TYPE_VIDEO_FORMAT);

  for (guint i = 0; i < gst_value_list_get_size (names); i++) {
    const gchar *name =
        g_value_get_string (gst_value_list_get_value (names, i));
    const GEnumValue *constant =
        g_enum_get_value (formats, gst_video_format_from_string (name));
    const V4l2PixFormat *format =
        v4l2pix_format_parse (constant->value_name, NULL);

    fail_unless (format != NULL, "%s", constant->value_name);
    fail_unless_equals_string (format->stock, name);
  }
  g_type_class_unref (formats);
}
GST_END_TEST

/* DRM's RGB names spell out a little-endian word, such as ARGB2101010. */
GST_START_TEST (test_drms_names_describe_themselves)
{
  guint checked = 0;

  for (const V4l2PixOtherName *n = v4l2pix_other_names (); n->name; n++) {
    gsize n_fields = strspn (n->name, "RGBAX");
    const gchar *digits = n->name + n_fields;
    V4l2PixGroup group;
    guint top;

    if (n->library != V4L2PIX_LIBRARY_DRM || n_fields < 3)
      continue;
    v4l2pix_group_parse (&group, n->spec.format->planes, 0, V4L2PIX_OWN_SHIFT,
        V4L2PIX_PACKING_MIPI);
    top = 8 * group.bytes;
    for (gsize f = 0; f < n_fields; f++) {
      const gchar *letters = "RGBA", *letter = strchr (letters, n->name[f]);
      guint width = *digits++ - '0';

      if (width == 1 && group.bytes > 2)
        width = 10 + *digits++ - '0';
      if (letter) {
        const V4l2PixSample *sample =
            v4l2pix_group_sample (&group, letter - letters, 0);

        fail_unless (
            sample->depth == width && sample->bit[0] == top - 1, "%s", n->name);
      } else {
        fail_unless (group.count[V4L2PIX_ALPHA] == 0, "%s", n->name);
      }
      top -= width;
    }
    fail_unless_equals_int (top, 0);
    checked++;
  }
  fail_unless (checked > 35);
}
GST_END_TEST

static Suite *
lookup_suite (void)
{
  Suite *suite = suite_create ("lookup");
  TCase *general = tcase_create ("general");

  suite_add_tcase (suite, general);
  tcase_add_test (general, test_spellings);
  tcase_add_test (general, test_refusals);
  tcase_add_test (general, test_every_row_is_found);
  tcase_add_test (general, test_every_other_name_is_found);
  tcase_add_test (general, test_gstreamers_constants);
  tcase_add_test (general, test_drms_names_describe_themselves);
  return suite;
}

GST_CHECK_MAIN (lookup)

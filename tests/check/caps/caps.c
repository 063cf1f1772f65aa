/* Reading and writing caps.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "caps/caps.h"

#include "common/harness.h"
#include "caps/label-properties.h"
#include "format/lookup.h"

#define V4L2 "video/x-v4l2, width=36, height=8, format="
#define RAW "video/x-raw, width=36, height=8, format="

static gboolean
read_info (V4l2PixInfo *info, const gchar *text, GError **error)
{
  g_autoptr (GstCaps) caps = gst_caps_from_string (text);

  fail_unless (caps != NULL, "%s", text);
  return v4l2pix_info_from_caps (info, caps, error);
}

static GstCaps *
offers_for (const gchar *text)
{
  g_autoptr (GstCaps) caps = gst_caps_from_string (text);
  V4l2PixLabel label;

  fail_unless (v4l2pix_label_from_caps (&label, caps, NULL), "%s", text);
  return v4l2pix_label_to_caps (&label, TRUE, NULL);
}

static void
check_stock_layout (
    const V4l2PixFormat *format, gint width, gint height, const gchar *mode)
{
  static const gchar *const ragged[] = {
      "NV12_10BE_8L128", "UYVP", "NV12_10LE32", "NV16_10LE32", NULL};
  g_autofree gchar *text = g_strdup_printf (
      "video/x-raw%s, format=%s, width=%d, height=%d, interlace-mode=%s",
      g_str_equal (mode, "alternate") ? "(format:Interlaced)" : "",
      format->stock, width, height, mode);
  g_autoptr (GstCaps) caps = gst_caps_from_string (text);
  g_autoptr (GstCaps) written = NULL;
  GstVideoInfo video, again;
  V4l2PixInfo info;

  fail_unless (gst_video_info_from_caps (&video, caps));
  /* At some widths GStreamer ends the rows of these within a packing group. */
  if (width % 12 != 0 && g_strv_contains (ragged, format->stock))
    return;
  fail_unless (v4l2pix_info_from_caps (&info, caps, NULL), "%s", text);
  fail_unless_equals_int (
      info.layout.height, GST_VIDEO_INFO_FIELD_HEIGHT (&video));
  fail_unless (info.layout.size == video.size, "%s", text);
  for (guint p = 0; p < info.layout.n_planes; p++)
    fail_unless (info.layout.stride[p] ==
                v4l2pix_stock_stride_in_bytes (format, video.stride[p]) &&
            info.layout.offset[p] == video.offset[p],
        "%s", text);

  fail_unless_equals_int (v4l2pix_info_stock_fit (&info), V4L2PIX_STOCK_EXACT);
  written = v4l2pix_info_to_stock_caps (&info);
  fail_unless (gst_video_info_from_caps (&again, written));
  fail_unless (again.size == video.size &&
          again.interlace_mode == video.interlace_mode &&
          gst_video_colorimetry_is_equal (
              &again.colorimetry, &video.colorimetry),
      "%s", text);
}

GST_START_TEST (test_stock_layouts_are_gstreamers)
{
  static const gint sizes[][2] = {
      {1, 1}, {6, 6}, {12, 2}, {37, 35}, {258, 578}};
  guint checked = 0;

  for (guint i = 0; i < v4l2pix_n_formats; i++) {
    if (v4l2pix_stock_video_format (&v4l2pix_formats[i]) ==
        GST_VIDEO_FORMAT_UNKNOWN)
      continue;
    for (guint s = 0; s < G_N_ELEMENTS (sizes); s++) {
      check_stock_layout (
          &v4l2pix_formats[i], sizes[s][0], sizes[s][1], "progressive");
      check_stock_layout (
          &v4l2pix_formats[i], sizes[s][0], sizes[s][1], "interleaved");
    }
    check_stock_layout (&v4l2pix_formats[i], 36, 12, "alternate");
    checked++;
  }
  fail_unless (checked > 90);
}
GST_END_TEST

GST_START_TEST (test_bayer_rounds_up_pixels)
{
  V4l2PixInfo info;

  fail_unless (
      read_info (&info, "video/x-bayer, format=grbg, width=6, height=2", NULL));
  fail_unless_equals_int (info.layout.stride[0], 8);
  fail_unless (read_info (
      &info, "video/x-bayer, format=rggb10le, width=6, height=2", NULL));
  fail_unless_equals_string (info.layout.format->name, "SRGGB10");
  fail_unless_equals_int (info.layout.stride[0], 16);
}
GST_END_TEST

GST_START_TEST (test_stock_first_only_if_true)
{
  static const gchar *const cases[][2] = {
      {V4L2 "YUYV",
          RAW "YUY2, colorimetry=2:4:7:1, chroma-site=jpeg, "
              "interlace-mode=progressive"},
      {V4L2 "YUYV, bytesperline=72, chroma-site=mpeg2",
          RAW "YUY2, chroma-site=mpeg2"},
      {V4L2 "NV12M, colorspace=rec709", RAW "NV12, colorimetry=bt709"},
      {V4L2 "Z16", RAW "GRAY16_LE, colorimetry=1:4:7:1"},
      {V4L2 "GREY, quantization=limited", RAW "GRAY8, colorimetry=2:4:7:1"},
      {V4L2 "SRGGB10", "video/x-bayer, format=rggb10le"},
      {V4L2 "YUYV, field=interlaced-bt",
          RAW
          "YUY2, interlace-mode=interleaved, field-order=bottom-field-first"},
      {V4L2 "YUYV, field=alternate",
          "video/x-raw(format:Interlaced), height=16, "
          "interlace-mode=alternate"},
      {V4L2 "XRGB32, premultiplied-alpha=true", RAW "xRGB"},
      {V4L2 "YUV420, plane-strides=<36,20,20>", RAW "I420"},
      {V4L2 "YUV420", V4L2 "YUV420"},
      {V4L2 "YUYV, bytesperline=80", V4L2 "YUYV, bytesperline=80"},
      {V4L2 "YUYV, sizeimage=4096", V4L2 "YUYV, sizeimage=4096"},
      {V4L2 "NV12, plane-offsets=<0,576>", V4L2 "NV12, plane-offsets=<0,576>"},
      {V4L2 "YUYV, field=seq-tb", V4L2 "YUYV, field=seq-tb"},
      {V4L2 "YUYV, field=top", V4L2 "YUYV, field=top"},
      {V4L2 "YUYV, colorspace=dcip3", V4L2 "YUYV, colorspace=dcip3"},
      {V4L2 "YUYV, ycbcr-enc=xv709", V4L2 "YUYV, ycbcr-enc=xv709"},
      {V4L2 "ARGB32, premultiplied-alpha=true",
          V4L2 "ARGB32, premultiplied-alpha=true"},
      {V4L2 "SRGGB10, sample-shift=6", V4L2 "SRGGB10, sample-shift=6"},
      {V4L2 "Y10P, packing=lsb-first", V4L2 "Y10P, packing=lsb-first"},
      {V4L2 "PAL8", V4L2 "PAL8"},
      {V4L2 "ABCD, bytesperline=99", V4L2 "ABCD, bytesperline=99"},
      {V4L2 "MJPEG, colorspace=srgb", "image/jpeg, width=36, height=8"},
      {V4L2 "H264, colorspace=rec709",
          "video/x-h264, stream-format=byte-stream, colorimetry=bt709"},
      {"application/x-v4l2-sdr, format=CU8, rate=48000",
          "application/x-v4l2-sdr, format=CU8, rate=48000"},
      {RAW "RGB8P", RAW "RGB8P"},
      {RAW "NV12, interlace-mode=mixed, chroma-site=v-cosited+h-cosited",
          RAW "NV12, interlace-mode=mixed, chroma-site=cosited"},
  };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autoptr (GstCaps) offers = offers_for (cases[i][0]);
    g_autoptr (GstCaps) first = gst_caps_copy_nth (offers, 0);

    assert_caps_have (first, cases[i][1]);
  }
}
GST_END_TEST

GST_START_TEST (test_every_offer_is_in_the_template)
{
  g_autoptr (GstCaps) all = v4l2pix_caps_new_template (G_MAXUINT);
  g_autoptr (GstCaps) pictures =
      v4l2pix_caps_new_template (V4L2PIX_SUPPORT_BIT (CONVERT));

  for (guint i = 0; i < v4l2pix_n_formats; i++) {
    const V4l2PixFormat *format = &v4l2pix_formats[i];
    g_autoptr (GstCaps) offers = NULL;
    V4l2PixLabel label;

    if (!format->fourcc)
      continue;
    v4l2pix_label_init (&label);
    label.format = format;
    label.width = label.height = 64;
    label.rate = 8000;
    offers = v4l2pix_label_to_caps (&label, TRUE, NULL);
    fail_unless (gst_caps_is_subset (offers, all), "%s", format->name);
    fail_unless_equals_int (gst_caps_can_intersect (offers, pictures),
        format->support == V4L2PIX_SUPPORT_CONVERT);

    for (guint s = 0; s < gst_caps_get_size (offers); s++) {
      fail_unless (v4l2pix_label_from_structure (
          &label, gst_caps_get_structure (offers, s), NULL));
      fail_unless (format->support == V4L2PIX_SUPPORT_CODEC
              ? label.format->support == format->support
              : v4l2pix_format_same_bytes (label.format, format),
          "%s", format->name);
    }
  }
}
GST_END_TEST

GST_START_TEST (test_bad_caps)
{
  enum
  {
    INVALID = V4L2PIX_ERROR_INVALID,
    UNKNOWN = V4L2PIX_ERROR_UNKNOWN_FORMAT,
    LARGE = V4L2PIX_ERROR_TOO_LARGE
  };
  static const struct
  {
    const gchar *caps;
    gint code;
    const gchar *message;
  } cases[] = {
      {"ANY", INVALID, "*must be fixed*"},
      {"EMPTY", INVALID, "*must be fixed*"},
      {"audio/x-raw, format=S16LE", UNKNOWN, "*audio/x-raw*no pixel format*"},
      {RAW "YUYV", UNKNOWN, "'YUYV'*video/x-raw*video/x-v4l2"},
      {RAW "bggr", UNKNOWN, "'bggr'*"},
      {V4L2 "srggb10p", UNKNOWN, "*must be written SRGGB10P"},
      {V4L2 "SRGB10P", UNKNOWN, "*nearest are SRGGB10P*"},
      {V4L2 "ABCD", UNKNOWN, "*'ABCD'*v4l2pixlabel*"},
      {V4L2 "YUYV, colorspace=bt709", INVALID,
          "colorspace is 'bt709'*smpte170m, smpte240m, rec709*"},
      {V4L2 "YUYV, field=(string)NULL", INVALID, "field is*"},
      {V4L2 "YUYV, bytesperline=72.5", INVALID,
          "bytesperline is*72.5*whole number*"},
      {V4L2 "NV12, plane-strides=<1,2,3,4,5>", INVALID,
          "plane-strides is*up to 4*"},
      {V4L2 "NV12, plane-strides=<a,b>", INVALID, "plane-strides is*"},
      {V4L2 "Y10, sample-shift=7", INVALID, "sample-shift=7*0 to 6"},
      {V4L2 "YUYV, packing=msb-first", INVALID, "packing=msb-first*"},
      {V4L2 "YUYV, framerate=-1/1", INVALID, "framerate=-1/1*"},
      {RAW "YUY2, interlace-mode=fields", V4L2PIX_ERROR_UNSUPPORTED,
          "*'fields'*"},
      {"video/x-raw, format=YUY2", INVALID, "*width=0*"},
      {"video/x-raw, format=ARGB64, width=32768, height=32768", LARGE,
          "*2 GiB*"},
      {"video/x-raw, format=I420, width=2147483647, height=2147483647, "
       "interlace-mode=alternate",
          LARGE, "*32768*"},
  };
  GError *error = NULL;

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    V4l2PixInfo info;

    fail_if (read_info (&info, cases[i].caps, &error), "%s", cases[i].caps);
    assert_fails (&error, cases[i].code, cases[i].message);
  }
}
GST_END_TEST

GST_START_TEST (test_choosing_adds_no_lie)
{
  static const gchar *const cases[][2] = {
      {"ANY", RAW "YUY2"},
      {"video/x-v4l2, bytesperline=72, quantization=limited",
          V4L2 "YUYV, bytesperline=72"},
      {"video/x-v4l2, bytesperline=80; video/x-v4l2, field=none",
          V4L2 "YUYV, field=none"},
      {"video/x-v4l2, bytesperline=80", NULL},
      {"video/x-v4l2, colorspace=rec709", NULL},
      {"video/x-v4l2, field=top", NULL},
      {"video/x-raw, colorimetry=bt709", NULL},
  };
  g_autoptr (GstCaps) offers = offers_for (V4L2 "YUYV");

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autoptr (GstCaps) accepted = gst_caps_from_string (cases[i][0]);
    g_autoptr (GstCaps) chosen = v4l2pix_caps_choose (offers, accepted);

    if (cases[i][1])
      assert_caps_have (chosen, cases[i][1]);
    else
      fail_if (chosen != NULL, "%s", cases[i][0]);
  }
}
GST_END_TEST

GST_START_TEST (test_typed_values)
{
  static const gchar *const cases[][3] = {
      {"width", " 0640\r\n", "640"},
      {"bytesperline", "0x780", "1920"},
      {"framerate", "30", "30/1"},
      {"framerate", "29.97", "2997/100"},
      {"framerate", "30000 / 1001", "30000/1001"},
      {"pixel-aspect-ratio", "16:15", "16/15"},
      {"field", "SEQ_TB", "seq-tb"},
      {"premultiplied-alpha", "Yes", "true"},
      {"plane-strides", "<1920, 960>", "<1920,960>"},
      {"plane-offsets", "0,2088960", "<0,2088960>"},
      {"width", "1,920"},
      {"width", "1920px"},
      {"width", "4294967936"},
      {"width", ""},
      {"framerate", "30/0"},
      {"framerate", "29,97"},
      {"framerate", "nan"},
      {"plane-strides", "1920 960"},
      {"plane-strides", "1,2,3,4,5"},
      {"colorspace", "\xff"},
      {"colour", "red"},
  };
  GError *error = NULL;

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autofree gchar *expected = NULL;
    g_autoptr (GstCaps) caps = NULL;
    V4l2PixLabel label;

    v4l2pix_label_init (&label);
    if (!cases[i][2]) {
      fail_if (
          v4l2pix_label_set_text (&label, cases[i][0], cases[i][1], &error),
          "%s", cases[i][1]);
      expected = g_strdup_printf ("*%s*", cases[i][0]);
      assert_fails (&error, V4L2PIX_ERROR_INVALID, expected);
      continue;
    }
    fail_unless (
        v4l2pix_label_set_text (&label, cases[i][0], cases[i][1], NULL), "%s",
        cases[i][1]);
    caps = gst_caps_new_full (v4l2pix_label_to_structure (&label), NULL);
    expected =
        g_strdup_printf ("video/x-v4l2, %s=%s", cases[i][0], cases[i][2]);
    assert_caps_have (caps, expected);
  }
}
GST_END_TEST

static Suite *
caps_suite (void)
{
  Suite *suite = suite_create ("caps");
  TCase *general = tcase_create ("general");

  suite_add_tcase (suite, general);
  tcase_add_test (general, test_stock_layouts_are_gstreamers);
  tcase_add_test (general, test_bayer_rounds_up_pixels);
  tcase_add_test (general, test_stock_first_only_if_true);
  tcase_add_test (general, test_every_offer_is_in_the_template);
  tcase_add_test (general, test_bad_caps);
  tcase_add_test (general, test_choosing_adds_no_lie);
  tcase_add_test (general, test_typed_values);
  return suite;
}

GST_CHECK_MAIN (caps)

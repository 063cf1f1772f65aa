/* The mapping between V4L2's and GStreamer's colorimetry.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "format/colorimetry.h"

#include <linux/videodev2.h>

#include "common/harness.h"
#include "format/lookup.h"

#define YUV V4L2PIX_MODEL_YUV
#define RGB V4L2PIX_MODEL_RGB
#define GREY V4L2PIX_MODEL_GREY

static void
assert_color (
    const V4l2PixColor *color, V4l2PixModel model, const gchar *expected)
{
  GstVideoColorimetry colorimetry;
  g_autofree gchar *text = NULL;

  fail_unless (v4l2pix_color_to_gst (color, model, &colorimetry));
  text = gst_video_colorimetry_to_string (&colorimetry);
  fail_unless_equals_string (text, expected);
}

static V4l2PixColor
parse (const gchar *text, V4l2PixModel model, gint height)
{
  GstVideoColorimetry colorimetry;

  fail_unless (!text || gst_video_colorimetry_from_string (&colorimetry, text));
  return v4l2pix_color_from_gst (text ? &colorimetry : NULL, model, height);
}

GST_START_TEST (test_colorspaces_in_gstreamer)
{
  static const struct
  {
    gint colorspace;
    const gchar *yuv, *rgb;
  } cases[] = {
      {V4L2_COLORSPACE_DEFAULT, "2:4:7:1", "sRGB"},
      {V4L2_COLORSPACE_SMPTE170M, "bt601", "1:1:16:4"},
      {V4L2_COLORSPACE_SMPTE240M, "smpte240m", "1:1:6:5"},
      {V4L2_COLORSPACE_REC709, "bt709", "1:1:5:1"},
      {V4L2_COLORSPACE_470_SYSTEM_M, "2:4:5:2", "1:1:5:2"},
      {V4L2_COLORSPACE_470_SYSTEM_BG, "2:4:5:3", "1:1:5:3"},
      {V4L2_COLORSPACE_JPEG, "1:4:7:1", "sRGB"},
      {V4L2_COLORSPACE_SRGB, "2:4:7:1", "sRGB"},
      {V4L2_COLORSPACE_OPRGB, "2:4:12:8", "1:1:12:8"},
      {V4L2_COLORSPACE_BT2020, "bt2020-10", "1:1:13:7"},
      {V4L2_COLORSPACE_RAW, "2:4:1:0", "1:1:1:0"},
      {99, "2:4:7:1", "sRGB"},
  };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    V4l2PixColorimetry v4l2 = {cases[i].colorspace};
    V4l2PixColor yuv = v4l2pix_color_from_v4l2 (&v4l2, YUV);
    V4l2PixColor rgb = v4l2pix_color_from_v4l2 (&v4l2, RGB);
    V4l2PixColor bayer = v4l2pix_color_from_v4l2 (&v4l2, V4L2PIX_MODEL_BAYER);

    assert_color (&yuv, YUV, cases[i].yuv);
    assert_color (&rgb, RGB, cases[i].rgb);
    assert_color (&bayer, V4L2PIX_MODEL_BAYER, cases[i].rgb);
    fail_if (v4l2pix_color_from_v4l2 (&v4l2, GREY).limited_range);
  }
}
GST_END_TEST

GST_START_TEST (test_defaults_are_the_kernels)
{
  for (gint space = V4L2_COLORSPACE_SMPTE170M; space <= V4L2_COLORSPACE_DCI_P3;
       space++) {
    V4l2PixColorimetry v4l2 = {space};
    V4l2PixColor color = v4l2pix_color_from_v4l2 (&v4l2, YUV);

    fail_unless (v4l2pix_color_to_v4l2 (&color, YUV, &v4l2));
    fail_unless_equals_int (v4l2.colorspace,
        space == V4L2PIX_COLORSPACE_BT878 ? V4L2_COLORSPACE_RAW : space);
    fail_unless_equals_int (v4l2.xfer_func, V4L2_MAP_XFER_FUNC_DEFAULT (space));
    fail_unless_equals_int (v4l2.ycbcr_enc, V4L2_MAP_YCBCR_ENC_DEFAULT (space));
    fail_unless_equals_int (
        v4l2.quantization, V4L2_MAP_QUANTIZATION_DEFAULT (FALSE, space, 0));
  }
}
GST_END_TEST

GST_START_TEST (test_every_v4l2_value_comes_back)
{
  const V4l2PixFormat *nv12 = v4l2pix_format_from_name ("NV12");

  for (gint i = 0; i < 13 * 8 * 9 * 3; i++) {
    V4l2PixColorimetry v4l2 = {
        i % 13, i / 13 % 8, i / (13 * 8) % 9, 0, i / (13 * 8 * 9)};
    V4l2PixColor color = v4l2pix_color_from_v4l2 (&v4l2, YUV), back;
    gboolean is_xvycc = v4l2.ycbcr_enc == V4L2_YCBCR_ENC_XV601 ||
        v4l2.ycbcr_enc == V4L2_YCBCR_ENC_XV709;
    gboolean has_name = !is_xvycc &&
        v4l2.ycbcr_enc != V4L2_YCBCR_ENC_BT2020_CONST_LUM &&
        color.transfer != V4L2PIX_TRANSFER_DCI_P3;
    V4l2PixColor nearest = v4l2pix_color_nearest_gst (&color);
    GstVideoColorimetry gst;

    fail_unless (!is_xvycc || color.limited_range);
    fail_unless_equals_int (v4l2pix_color_to_gst (&color, YUV, &gst), has_name);
    back = v4l2pix_color_from_gst (&gst, YUV, 480);
    fail_unless (v4l2pix_color_is_equivalent (&back, &nearest, nv12));
    fail_unless_equals_int (
        v4l2pix_color_is_equivalent (&back, &color, nv12), has_name);

    fail_unless (v4l2pix_color_to_v4l2 (&color, YUV, &v4l2));
    back = v4l2pix_color_from_v4l2 (&v4l2, YUV);
    fail_unless (v4l2pix_color_is_equivalent (&back, &color, nv12));
  }
}
GST_END_TEST

GST_START_TEST (test_every_gstreamer_value_comes_back)
{
  const V4l2PixFormat *nv12 = v4l2pix_format_from_name ("NV12");

  for (gint i = 0; i < 2 * 5 * 16 * 12; i++) {
    GstVideoColorimetry gst = {1 + i % 2, 2 + i / 2 % 5, 1 + i / 10 % 16,
                            1 + i / 160},
                        same;
    V4l2PixColor color = v4l2pix_color_from_gst (&gst, YUV, 480), back;
    V4l2PixColor nearest = v4l2pix_color_nearest_v4l2 (&color);
    V4l2PixColorimetry v4l2;
    gboolean truthful = v4l2pix_color_to_v4l2 (&color, YUV, &v4l2);

    fail_unless (v4l2pix_color_to_gst (&color, YUV, &same));
    fail_unless (gst_video_colorimetry_is_equal (&gst, &same));
    back = v4l2pix_color_from_v4l2 (&v4l2, YUV);
    fail_unless (v4l2pix_color_is_equivalent (&back, &nearest, nv12));
    fail_unless_equals_int (
        v4l2pix_color_is_equivalent (&back, &color, nv12), truthful);
  }
}
GST_END_TEST

GST_START_TEST (test_gstreamers_defaults)
{
  static const struct
  {
    const gchar *stated;
    V4l2PixModel model;
    gint height;
    const gchar *meant;
  } cases[] = {
      /* Nobody stated a curve or primaries here. */
      {NULL, YUV, 576, "2:4:0:0"},
      {NULL, YUV, 578, "2:3:0:0"},
      {NULL, RGB, 1080, "1:1:0:0"},
      {NULL, GREY, 1080, "1:4:0:0"},
      {"sRGB", YUV, 480, "2:4:0:0"},
      {"bt709", RGB, 480, "2:1:5:1"},
      {"1:0:0:0", YUV, 720, "1:3:0:0"},
      {"9:9:99:99", YUV, 480, "2:4:0:0"},
  };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    V4l2PixColor color =
        parse (cases[i].stated, cases[i].model, cases[i].height);

    assert_color (&color, cases[i].model, cases[i].meant);
  }
  fail_unless_equals_int (
      parse (NULL, YUV, 720).chroma_site, GST_VIDEO_CHROMA_SITE_MPEG2);
  fail_unless_equals_int (
      parse ("bt709", YUV, 720).chroma_site, GST_VIDEO_CHROMA_SITE_JPEG);
}
GST_END_TEST

GST_START_TEST (test_amend)
{
  static const struct
  {
    const gchar *before;
    V4l2PixColorimetry changes;
    const gchar *after;
  } cases[] = {
      {"2:4:7:1", {V4L2_COLORSPACE_REC709}, "bt709"},
      {"bt601", {V4L2_COLORSPACE_REC709}, "bt709"},
      {"bt709", {V4L2_COLORSPACE_JPEG}, "1:4:7:1"},
      {"1:4:7:1", {V4L2_COLORSPACE_REC709}, "1:3:5:1"},
      {"bt2100-hlg", {V4L2_COLORSPACE_REC709}, "2:3:15:1"},
      {"bt2100-hlg", {.quantization = V4L2_QUANTIZATION_FULL_RANGE},
          "1:6:15:7"},
      {"bt2020", {.xfer_func = V4L2_XFER_FUNC_SMPTE2084}, "bt2100-pq"},
      {"bt709", {.ycbcr_enc = V4L2_YCBCR_ENC_SYCC}, "2:4:5:1"},
  };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    V4l2PixColor color = parse (cases[i].before, YUV, 480);

    v4l2pix_color_amend (&color, YUV, &cases[i].changes);
    assert_color (&color, YUV, cases[i].after);
  }
}
GST_END_TEST

GST_START_TEST (test_carry)
{
  static const struct
  {
    const gchar *before, *after;
    V4l2PixModel from, to;
  } cases[] = {
      {"1:6:15:7", "1:6:15:7", YUV, YUV},
      {"bt709", "1:1:5:1", YUV, RGB},
      {"1:1:5:1", "bt709", RGB, YUV},
      {"sRGB", "2:4:7:1", RGB, YUV},
      {"2:3:7:1", "1:3:7:1", YUV, GREY},
  };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    V4l2PixColor color = parse (cases[i].before, cases[i].from, 480);

    color = v4l2pix_color_carry (&color, cases[i].from, cases[i].to);
    assert_color (&color, cases[i].to, cases[i].after);
  }
}
GST_END_TEST

GST_START_TEST (test_hsv)
{
  V4l2PixColorimetry v4l2 = {.quantization = V4L2_QUANTIZATION_LIM_RANGE};
  V4l2PixColor color = v4l2pix_color_from_v4l2 (&v4l2, V4L2PIX_MODEL_HSV);
  GstVideoColorimetry gst;

  fail_unless_equals_int (color.encoding, V4L2PIX_ENCODING_HSV180);
  fail_if (color.limited_range);
  v4l2.hsv_enc = V4L2_HSV_ENC_256;
  color = v4l2pix_color_from_v4l2 (&v4l2, V4L2PIX_MODEL_HSV);
  fail_unless_equals_int (color.encoding, V4L2PIX_ENCODING_HSV256);
  fail_if (v4l2pix_color_to_gst (&color, V4L2PIX_MODEL_HSV, &gst));
}
GST_END_TEST

static Suite *
colorimetry_suite (void)
{
  Suite *suite = suite_create ("colorimetry");
  TCase *general = tcase_create ("general");

  suite_add_tcase (suite, general);
  tcase_add_test (general, test_colorspaces_in_gstreamer);
  tcase_add_test (general, test_defaults_are_the_kernels);
  tcase_add_test (general, test_every_v4l2_value_comes_back);
  tcase_add_test (general, test_every_gstreamer_value_comes_back);
  tcase_add_test (general, test_gstreamers_defaults);
  tcase_add_test (general, test_amend);
  tcase_add_test (general, test_carry);
  tcase_add_test (general, test_hsv);
  return suite;
}

GST_CHECK_MAIN (colorimetry)

/* The public library: conversion without a pipeline.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include <gst/v4l2pix/v4l2pix.h>
#include <string.h>

#include "common/harness.h"

#define V4L2 "video/x-v4l2, width=2, height=2, format="
#define RAW "video/x-raw, width=2, height=2, format="

static GstV4l2PixConverter *
new_converter (
    const gchar *from, const gchar *to, const gchar *options, GError **error)
{
  g_autoptr (GstCaps) in_caps = gst_caps_from_string (from);
  g_autoptr (GstCaps) out_caps = gst_caps_from_string (to);
  g_autoptr (GstV4l2PixInfo) in =
      gst_v4l2pix_info_new_from_caps (in_caps, NULL);
  g_autoptr (GstV4l2PixInfo) out =
      gst_v4l2pix_info_new_from_caps (out_caps, NULL);
  g_autofree gchar *text =
      g_strconcat ("options", *options ? ", " : "", options, NULL);
  g_autoptr (GstStructure) structure = gst_structure_from_string (text, NULL);

  return gst_v4l2pix_converter_new (in, out, structure, error);
}

GST_START_TEST (test_plain_memory)
{
  static const guint8 in[] = {1, 2, 3, 4, 5, 6, 99, 7, 8, 9, 10, 11, 12};
  static const guint8 expected[] = {
      3, 2, 1, 51, 6, 5, 4, 51, 9, 8, 7, 51, 12, 11, 10, 51};
  g_autoptr (GstV4l2PixConverter) converter =
      new_converter (V4L2 "RGB24, bytesperline=7", RAW "BGRA",
          "alpha=0.2, n-threads=2, chroma-filter=box, auto-levels=false", NULL);
  guint8 out[sizeof expected];
  GError *error = NULL;

  fail_unless (gst_v4l2pix_converter_convert (
      converter, in, sizeof in, out, sizeof out, NULL));
  fail_if (memcmp (out, expected, sizeof out));
  fail_if (gst_v4l2pix_converter_convert (
      converter, in, 12, out, sizeof out, &error));
  assert_fails (
      &error, GST_V4L2PIX_ERROR_SHORT_FRAME, "the frame has 12 bytes*14");
  fail_if (gst_v4l2pix_converter_convert (
      converter, in, sizeof in, out, 15, &error));
  assert_fails (
      &error, GST_V4L2PIX_ERROR_SHORT_FRAME, "the output*15 bytes*16");
}
GST_END_TEST

GST_START_TEST (test_unpadded_rows_and_flags)
{
  static const guint8 expected[] = {
      2, 1, 0, 255, 5, 4, 3, 255, 8, 7, 6, 255, 11, 10, 9, 255};
  g_autoptr (GstV4l2PixConverter) converter =
      new_converter (RAW "BGR", RAW "RGBA", "", NULL);
  g_autoptr (GstBuffer) frame = new_counting_buffer (12);
  g_autoptr (GstBuffer) converted = NULL;
  guint8 in[12], out[sizeof expected];

  gst_buffer_extract (frame, 0, in, sizeof in);
  fail_unless (gst_v4l2pix_converter_convert (
      converter, in, sizeof in, out, sizeof out, NULL));
  fail_if (memcmp (out, expected, sizeof out));

  GST_BUFFER_FLAG_SET (frame, GST_BUFFER_FLAG_CORRUPTED);
  converted = gst_v4l2pix_converter_convert_buffer (converter, frame, NULL);
  gst_check_buffer_data (converted, expected, sizeof expected);
  fail_unless (GST_BUFFER_FLAG_IS_SET (converted, GST_BUFFER_FLAG_CORRUPTED));
}
GST_END_TEST

GST_START_TEST (test_wrapped_planes)
{
  g_autoptr (GstV4l2PixInfo) in = gst_v4l2pix_info_new ("NV21M", 2, 2, 0, NULL);
  g_autoptr (GstV4l2PixInfo) out =
      gst_v4l2pix_info_new ("YUV420", 2, 2, 0, NULL);
  g_autoptr (GstV4l2PixConverter) converter =
      gst_v4l2pix_converter_new (in, out, NULL, NULL);
  guint8 luma[] = {1, 2, 3, 4, 99}, chroma[] = {6, 5};
  gpointer planes[] = {luma, chroma};
  gsize sizes[] = {sizeof luma, sizeof chroma};
  g_autoptr (GstBuffer) frame =
      gst_v4l2pix_info_wrap_planes (in, 0, 2, planes, sizes, NULL, NULL, NULL);
  g_autoptr (GstBuffer) converted = NULL;

  GST_BUFFER_PTS (frame) = 7;
  converted = gst_v4l2pix_converter_convert_buffer (converter, frame, NULL);
  gst_check_buffer_data (converted, "\1\2\3\4\5\6", 6);
  fail_unless_equals_uint64 (GST_BUFFER_PTS (converted), 7);
}
GST_END_TEST

GST_START_TEST (test_open_output_follows_the_input)
{
  static const gchar *const cases[][3] = {
      {V4L2 "YUYV, colorspace=rec709, framerate=50/1", RAW "BGRx",
          RAW "BGRx, colorimetry=1:1:5:1, framerate=50/1"},
      {V4L2 "YUYV, colorspace=rec709", RAW "BGRx, colorimetry=sRGB",
          RAW "BGRx, colorimetry=sRGB"},
      {V4L2 "YUYV, colorspace=jpeg, chroma-site=mpeg2", V4L2 "UYVY",
          RAW "UYVY, colorimetry=1:4:7:1, chroma-site=mpeg2"},
      /* A stated colorspace brings its defaults, even if it is the input's. */
      {V4L2 "YUYV, colorspace=rec709, quantization=full",
          V4L2 "UYVY, colorspace=rec709", RAW "UYVY, colorimetry=bt709"},
      {V4L2 "RGB24, colorspace=bt2020", V4L2 "YUYV, quantization=full",
          RAW "YUY2, colorimetry=1:6:13:7"},
      {V4L2 "RGB24, colorspace=dcip3", RAW "BGRx",
          RAW "BGRx, colorimetry=1:1:8:10"},
      {V4L2 "YUYV, field=seq-bt", RAW "UYVY",
          RAW "UYVY, field-order=bottom-field-first"},
      {V4L2 "YUYV, field=top", RAW "UYVY",
          RAW "UYVY, interlace-mode=progressive"},
  };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autoptr (GstV4l2PixConverter) converter =
        new_converter (cases[i][0], cases[i][1], "", NULL);
    g_autoptr (GstCaps) caps =
        gst_v4l2pix_info_to_caps (gst_v4l2pix_converter_get_output (converter));

    assert_caps_have (caps, cases[i][2]);
  }
}
GST_END_TEST

GST_START_TEST (test_palette)
{
  g_autoptr (GString) options = g_string_new ("palette=<0xff000000");
  g_autoptr (GstV4l2PixConverter) to_stock = NULL;
  g_autoptr (GstV4l2PixConverter) to_rgb =
      new_converter (RAW "RGB8P", V4L2 "RGB24", "", NULL);
  guint8 stock[8 + 1024], rgb[12];

  for (guint i = 1; i < 256; i++)
    g_string_append_printf (options, ", 0xff%02x0007", i);
  to_stock = new_converter (
      V4L2 "PAL8", RAW "RGB8P", g_string_append_c (options, '>')->str, NULL);
  fail_unless (gst_v4l2pix_converter_convert (
      to_stock, "\1\2\3\4", 4, stock, sizeof stock, NULL));
  fail_unless (gst_v4l2pix_converter_convert (
      to_rgb, stock, sizeof stock, rgb, sizeof rgb, NULL));
  fail_if (memcmp (rgb, "\1\0\7\2\0\7\3\0\7\4\0\7", sizeof rgb));
}
GST_END_TEST

GST_START_TEST (test_refusals)
{
  static const gchar *const cases[][3] = {
      {"video/x-v4l2, format=YUYV, width=4, height=2", "", "*4x2*2x2*scale"},
      {V4L2 "YUYV", "gain=2", "*'gain'*red-gain*"},
      {V4L2 "YUYV", "alpha=1.5", "alpha*1.5*0 to 1"},
      {V4L2 "YUYV", "n-threads=1.5", "n-threads*whole*"},
      {V4L2 "YUYV", "red-gain=high", "red-gain*high*"},
      {V4L2 "YUYV", "demosaic=best", "*best*bilinear or sharp or half"},
      {V4L2 "YUYV", "auto-levels=2", "*true or false"},
      {V4L2 "YUYV", "alaw-table=<1,2>", "*2 entries*256"},
  };
  GError *error = NULL;

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    fail_if (new_converter (cases[i][0], RAW "BGRx", cases[i][1], &error));
    assert_fails (&error, GST_V4L2PIX_ERROR_INVALID, cases[i][2]);
  }
  fail_if (new_converter (V4L2 "MJPEG", RAW "BGRx", "", &error));
  assert_fails (&error, GST_V4L2PIX_ERROR_UNSUPPORTED, "MJPEG is compressed*");
}
GST_END_TEST

GST_START_TEST (test_stored_height_and_crop)
{
  static const guint8 expected[] = {10, 11, 14, 15, 30, 31};
  g_autoptr (GstV4l2PixConverter) converter = new_converter (
      "video/x-v4l2, format=NV12, width=4, height=4, stored-height=6",
      V4L2 "NV12", "crop-left=2, crop-top=2", NULL);
  g_autoptr (GstBuffer) frame = new_counting_buffer (36);
  g_autoptr (GstBuffer) out =
      gst_v4l2pix_converter_convert_buffer (converter, frame, NULL);
  GError *error = NULL;

  gst_check_buffer_data (out, expected, sizeof expected);
  fail_if (new_converter (V4L2 "GREY", V4L2 "GREY", "crop-top=1", &error));
  assert_fails (&error, GST_V4L2PIX_ERROR_INVALID, "*make 2x1 of*2x2");
}
GST_END_TEST

GST_START_TEST (test_dma_drm_caps)
{
  static const guint8 expected[] = {2, 1, 0, 6, 5, 4, 10, 9, 8, 14, 13, 12};
  g_autoptr (GstV4l2PixConverter) converter =
      new_converter ("video/x-raw(memory:DMABuf), format=DMA_DRM, "
                     "drm-format=XR24, width=2, height=2",
          V4L2 "RGB24", "", NULL);
  g_autoptr (GstBuffer) frame = new_counting_buffer (16);
  g_autoptr (GstBuffer) out =
      gst_v4l2pix_converter_convert_buffer (converter, frame, NULL);

  gst_check_buffer_data (out, expected, sizeof expected);
}
GST_END_TEST

GST_START_TEST (test_warning_of_high_bits)
{
  static const guint8 in[] = {0x40, 0x80, 0xc0, 0x12, 0x80, 0xf0, 0x40, 0x33};
  g_autoptr (GstV4l2PixConverter) converter =
      new_converter (V4L2 "Y10", V4L2 "GREY", "", NULL);
  guint8 out[4];

  fail_if (gst_v4l2pix_converter_get_warning (converter));
  fail_unless (gst_v4l2pix_converter_convert (
      converter, in, sizeof in, out, sizeof out, NULL));
  assert_matches (
      gst_v4l2pix_converter_get_warning (converter), "*set sample-shift=6");
}
GST_END_TEST

GST_START_TEST (test_warning_of_stored_rows)
{
  g_autoptr (GstV4l2PixConverter) converter =
      new_converter ("video/x-v4l2, format=NV12, width=8, height=120",
          "video/x-v4l2, format=GREY, width=8, height=120", "", NULL);
  g_autoptr (GstBuffer) frame = new_counting_buffer ((gsize) 8 * 192);

  gst_buffer_unref (
      gst_v4l2pix_converter_convert_buffer (converter, frame, NULL));
  assert_matches (
      gst_v4l2pix_converter_get_warning (converter), "*set stored-height=128");
}
GST_END_TEST

static Suite *
converter_suite (void)
{
  Suite *suite = suite_create ("converter");
  TCase *general = tcase_create ("general");

  suite_add_tcase (suite, general);
  tcase_add_test (general, test_plain_memory);
  tcase_add_test (general, test_unpadded_rows_and_flags);
  tcase_add_test (general, test_wrapped_planes);
  tcase_add_test (general, test_open_output_follows_the_input);
  tcase_add_test (general, test_palette);
  tcase_add_test (general, test_refusals);
  tcase_add_test (general, test_stored_height_and_crop);
  tcase_add_test (general, test_dma_drm_caps);
  tcase_add_test (general, test_warning_of_high_bits);
  tcase_add_test (general, test_warning_of_stored_rows);
  return suite;
}

GST_CHECK_MAIN (converter)

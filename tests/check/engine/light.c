/* Conversions through linear light: curves, gamuts and white points.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "format/colorimetry.h"
#include "support/sweep.h"

#include <stdlib.h>
#include <string.h>

/* Enough samples for a share of one in a thousand to mean something. */
#define WIDTH 64
#define HEIGHT 32

#define LAST_PRIMARIES GST_VIDEO_COLOR_PRIMARIES_EBU3213

/* 8 and 10 bits, where the accuracy is stated. */
static const gchar *const rgb_formats[] = {"RGB24", "RGBX1010102"};
static const gchar *const yuv_formats[] = {"YUV24", "Y444_10LE"};

GST_START_TEST (test_every_curve_to_every_other)
{
  guint n = 0;

  for (gint from = 0; from < V4L2PIX_TRANSFER_COUNT; from++)
    for (gint to = 0; to < V4L2PIX_TRANSFER_COUNT; to++, n++) {
      g_autoptr (Image) in = image_new (rgb_formats[n % 2], 1024, 1, 0);
      g_autoptr (Image) out = image_new (rgb_formats[n / 3 % 2], 1024, 1, 0);
      g_autoptr (RefPicture) ramp = image_read (in);

      if (thinned_out ())
        continue;
      for (gint c = 0; c < 3; c++)
        for (gint x = 0; x < 1024; x++)
          ramp->plane[c].values[x] =
              (x + 85 * c) & ref_largest_code (ramp->plane);
      image_write (in, ramp);
      in->color.transfer = from;
      out->color.transfer = to;
      in->color.limited_range = n % 5 == 0;
      out->color.limited_range = n % 7 == 0;
      check_conversion (in, out, NULL);
    }
}
GST_END_TEST;

GST_START_TEST (test_every_gamut_to_every_other)
{
  guint n = 0;

  for (gint from = 0; from <= LAST_PRIMARIES; from++)
    for (gint to = 0; to <= LAST_PRIMARIES; to++, n++) {
      g_autoptr (Image) in = image_new (rgb_formats[n % 2], WIDTH, HEIGHT, 0);
      g_autoptr (Image) out =
          image_new (rgb_formats[n / 2 % 2], WIDTH, HEIGHT, 0);

      in->color.primaries = from;
      out->color.primaries = to;
      in->color.transfer = 1 + n % (V4L2PIX_TRANSFER_COUNT - 1);
      out->color.transfer = 1 + n / 3 % (V4L2PIX_TRANSFER_COUNT - 1);
      if (!thinned_out ())
        check_random (in, out, NULL);
    }
}
GST_END_TEST;

#define N_COLORSPACES 12
#define N_CURVES 7
/* The Y'CbCr encodings, then RGB, then both hue scales. */
#define N_ENCODINGS 11
#define N_COMBINATIONS (N_COLORSPACES * N_CURVES * N_ENCODINGS * 2)

static Image *
new_combination (guint i, gboolean deep)
{
  gint encoding = i / (N_COLORSPACES * N_CURVES) % N_ENCODINGS;
  V4l2PixColorimetry colorimetry = {
      .colorspace = 1 + i % N_COLORSPACES,
      .xfer_func = 1 + i / N_COLORSPACES % N_CURVES,
      .ycbcr_enc = 1 + encoding,
      .hsv_enc = V4L2PIX_HSV_ENC_180 + encoding % 2,
      .quantization = 1 + i / (N_COMBINATIONS / 2),
  };
  const gchar *format = (encoding < 8 ? yuv_formats : rgb_formats)[deep];
  Image *image = image_new (encoding > 8 ? "HSV24" : format, WIDTH, HEIGHT, 0);

  image->color =
      v4l2pix_color_from_v4l2 (&colorimetry, image->layout.format->model);
  return image;
}

/* Each combination is an input once and an output once. */
GST_START_TEST (test_all_of_v4l2_colorimetry)
{
  for (guint i = 0; i < N_COMBINATIONS; i++) {
    g_autoptr (Image) in = new_combination (i, i / 5 % 2);
    g_autoptr (Image) out =
        new_combination ((i * 1021 + 500) % N_COMBINATIONS, i / 13 % 2);

    if (!thinned_out ())
      check_random (in, out, NULL);
  }
}
GST_END_TEST;

static void
set_light (
    Image *image, GstVideoColorPrimaries primaries, V4l2PixTransfer transfer)
{
  image->color.primaries = primaries;
  image->color.transfer = transfer;
}

GST_START_TEST (test_light_in_every_kind_of_format)
{
  static const gchar *const formats[] = {"XBGR32", "RGBA32", "RGB565", "RGB48",
      "YUYV", "NV12", "P010", "GREY", "Y16", "SRGGB10P", "HSV32"};
  V4l2PixSettings matrix_only = default_settings ();

  matrix_only.color_mode = V4L2PIX_COLOR_MODE_MATRIX;
  FOR_EACH (from, formats)
    FOR_EACH (to, formats) {
      g_autoptr (Image) in = image_new (*from, WIDTH + 2, HEIGHT, 1);
      g_autoptr (Image) out = image_new (*to, WIDTH + 2, HEIGHT, 1);

      if (thinned_out ())
        continue;
      set_light (in, GST_VIDEO_COLOR_PRIMARIES_BT709, V4L2PIX_TRANSFER_BT709);
      check_random (in, out, NULL);
      set_light (in, GST_VIDEO_COLOR_PRIMARIES_BT2020, V4L2PIX_TRANSFER_BT709);
      check_random (in, out, NULL);
      fail_unless (
          v4l2pix_converter_uses_linear_light (configure (in, out, NULL)));
      check_random (in, out, &matrix_only);
      fail_if (v4l2pix_converter_uses_linear_light (
          configure (in, out, &matrix_only)));
    }
}
GST_END_TEST;

GST_START_TEST (test_premultiplied_alpha_through_light)
{
  g_autoptr (Image) noise = image_new ("RGBA32", WIDTH, HEIGHT, 0);
  g_autoptr (Image) in = image_new ("RGBA32", WIDTH, HEIGHT, 0);
  g_autoptr (Image) out = image_new ("ABGR32", WIDTH, HEIGHT, 0);

  image_randomize (noise, 1);
  set_light (out, GST_VIDEO_COLOR_PRIMARIES_BT2020, V4L2PIX_TRANSFER_BT709);
  for (gint sides = 1; sides < 4; sides++) {
    in->color.premultiplied = sides & 1;
    out->color.premultiplied = sides >> 1;
    convert (noise, in, NULL);
    check_conversion (in, out, NULL);
  }
}
GST_END_TEST;

/* The pieces of a curve must not show in a smooth grey ramp: it stays grey and
 * keeps rising. The common cases must also stay in words, which is their speed. */
GST_START_TEST (test_ramps_stay_smooth)
{
  static const V4l2PixTransfer curves[] = {
      V4L2PIX_TRANSFER_LINEAR, V4L2PIX_TRANSFER_BT709, V4L2PIX_TRANSFER_SRGB};
  g_autoptr (Image) in = image_new ("RGBX1010102", 1024, 1, 0);
  g_autoptr (Image) out = image_new ("RGB24", 1024, 1, 0);
  gint ramp[3 * 1024];

  for (guint i = 0; i < G_N_ELEMENTS (ramp); i++)
    ramp[i] = (gint) i / 3;
  image_set_pixels (in, ramp, 3);
  FOR_EACH (from, curves)
    FOR_EACH (to, curves)
      for (gint wide = *from == *to; wide < 2; wide++) {
        const guint8 *got = out->data;
        const gchar *plan;

        set_light (in,
            wide ? GST_VIDEO_COLOR_PRIMARIES_BT2020
                 : GST_VIDEO_COLOR_PRIMARIES_BT709,
            *from);
        out->color.transfer = *to;
        check_conversion (in, out, NULL);
        plan = v4l2pix_converter_get_plan (configure (in, out, NULL));
        fail_if (strstr (plan, "float") || strstr (plan, "table"), "%s", plan);
        fail_unless (got[0] == 0 && got[3 * 1023] == 255, "%s", plan);
        for (guint i = 3; i < G_N_ELEMENTS (ramp); i++) {
          if (got[i] < got[i - 3] || got[i] != got[i / 3 * 3])
            report (in, out, NULL, "code %u gives %u after %u and %u", i / 3,
                got[i], got[i - 3], got[i - 1]);
        }
      }
}
GST_END_TEST;

/* Without adaptation, the DCI white would come out as (242, 255, 238). */
GST_START_TEST (test_white_stays_white)
{
  static const gint greys[] = {255, 255, 255, 128, 128, 128, 0, 0, 0};
  g_autoptr (Image) in = image_new ("RGB24", 3, 1, 0);
  g_autoptr (Image) out = image_new ("RGB24", 3, 1, 0);

  image_set_pixels (in, greys, 3);
  for (gint primaries = 1; primaries <= LAST_PRIMARIES; primaries++) {
    in->color.primaries = primaries;
    convert (in, out, NULL);
    check_pixels (in, out, greys, 3);
  }
}
GST_END_TEST;

/* 100 cd/m² is code 520 of 1023, and all above it is white. */
GST_START_TEST (test_white_is_100_candelas)
{
  g_autoptr (Image) sdr = image_new ("GREY", 2, 1, 0);
  g_autoptr (Image) hdr = image_new ("Y10", 2, 1, 0);

  hdr->color.transfer = V4L2PIX_TRANSFER_SMPTE2084;
  image_set_pixels (sdr, (gint[]){0, 255}, 1);
  check_conversion (sdr, hdr, NULL);
  check_pixels (sdr, hdr, (gint[]){0, 520}, 1);
  image_set_pixels (hdr, (gint[]){520, 1023}, 1);
  check_conversion (hdr, sdr, NULL);
  check_pixels (hdr, sdr, (gint[]){255, 255}, 1);
}
GST_END_TEST;

/* A green that 709 cannot show survives as xvYCC, and not as plain 709. */
GST_START_TEST (test_xvycc_keeps_a_wider_gamut)
{
  g_autoptr (Image) wide = image_new ("RGB24", 1, 1, 0);
  g_autoptr (Image) back = image_new ("RGB24", 1, 1, 0);
  g_autoptr (Image) coded = image_new ("Y444_10LE", 1, 1, 0);

  set_light (wide, GST_VIDEO_COLOR_PRIMARIES_BT2020, V4L2PIX_TRANSFER_BT709);
  set_light (coded, GST_VIDEO_COLOR_PRIMARIES_BT709, V4L2PIX_TRANSFER_BT709);
  back->color = wide->color;
  image_set_pixels (wide, (gint[]){60, 150, 70}, 3);
  for (gint extended = 0; extended < 2; extended++) {
    coded->color.encoding =
        extended ? V4L2PIX_ENCODING_XV709 : V4L2PIX_ENCODING_BT709;
    check_conversion (wide, coded, NULL);
    check_conversion (coded, back, NULL);
    assert_equals_int (abs (back->data[0] - 60) <= 1, extended);
  }
}
GST_END_TEST;

/* BT.2020's 12-bit curve is BT.709's with more digits. They count only if both
 * pictures are deep enough to show them. */
GST_START_TEST (test_bt2020_curves_differ_from_12_bits)
{
  static const struct
  {
    const gchar *from, *to;
    gboolean converts;
  } cases[] = {{"GREY", "GREY", FALSE}, {"Y10", "Y10", FALSE},
      {"Y10", "Y16", FALSE}, {"Y16", "Y10", FALSE}, {"Y12", "Y12", TRUE},
      {"Y12", "Y16", TRUE}, {"Y16", "Y12", TRUE}};

  FOR_EACH (test, cases) {
    g_autoptr (Image) in = image_new (test->from, WIDTH, HEIGHT, 0);
    g_autoptr (Image) out = image_new (test->to, WIDTH, HEIGHT, 0);
    g_autofree gchar *same_curve = NULL;
    const gchar *plan;

    in->color.transfer = out->color.transfer = V4L2PIX_TRANSFER_BT709;
    same_curve =
        g_strdup (v4l2pix_converter_get_plan (configure (in, out, NULL)));
    out->color.transfer = V4L2PIX_TRANSFER_BT2020_12;
    plan = v4l2pix_converter_get_plan (configure (in, out, NULL));
    fail_unless (g_str_equal (plan, same_curve) != test->converts, "%s", plan);
  }
}
GST_END_TEST;

static Suite *
light_suite (void)
{
  Suite *suite = suite_create ("light");
  TCase *tcase = add_sweep_case (suite);

  tcase_add_test (tcase, test_every_curve_to_every_other);
  tcase_add_test (tcase, test_every_gamut_to_every_other);
  tcase_add_test (tcase, test_all_of_v4l2_colorimetry);
  tcase_add_test (tcase, test_light_in_every_kind_of_format);
  tcase_add_test (tcase, test_premultiplied_alpha_through_light);
  tcase_add_test (tcase, test_ramps_stay_smooth);
  tcase_add_test (tcase, test_white_stays_white);
  tcase_add_test (tcase, test_white_is_100_candelas);
  tcase_add_test (tcase, test_xvycc_keeps_a_wider_gamut);
  tcase_add_test (tcase, test_bt2020_curves_differ_from_12_bits);
  return suite;
}

GST_CHECK_MAIN (light);

/* Encodings, ranges and premultiplied alpha: colour without curves.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "support/sweep.h"
#include "support/triples.h"

#include <math.h>

#define MAX_MEAN_ERROR 0.05

static const V4l2PixEncoding matrices[] = {V4L2PIX_ENCODING_BT601,
    V4L2PIX_ENCODING_BT709, V4L2PIX_ENCODING_BT2020, V4L2PIX_ENCODING_SMPTE240M,
    V4L2PIX_ENCODING_FCC};

static void
check_triples (const gchar *from, const gchar *to)
{
  g_autoptr (Image) in = image_new (from, TRIPLES_SIDE, TRIPLES_SIDE, 0);
  g_autoptr (Image) out = image_new (to, TRIPLES_SIDE, TRIPLES_SIDE, 0);
  V4l2PixColor *yuv = in->color.encoding ? &in->color : &out->color;

  for (guint i = 0; i < 2 * G_N_ELEMENTS (matrices); i++) {
    V4l2PixConverter *converter;
    TripleErrors errors = {0};

    yuv->encoding = matrices[i / 2];
    yuv->limited_range = i % 2;
    converter = configure (in, out, NULL);
    for (gint second = 0; second < 256; second++) {
      if (second > 0 && thinned_out ())
        continue;
      triples_fill (in, second);
      run (converter, in, out);
      triples_measure (in, out, second, &errors);
    }
    /* A part of the cube need not have the mean of the whole. */
    if (errors.largest > 1 ||
        (errors.count == 1 << 24 &&
            fabs (triples_worst_mean (&errors)) >= MAX_MEAN_ERROR))
      report (in, out, NULL, "largest error %.3f, mean %.4f", errors.largest,
          triples_worst_mean (&errors));
  }
}

GST_START_TEST (test_every_ycbcr_triple)
{
  check_triples ("YUV444M", "RGB24");
  check_triples ("YUYV", "XBGR32");
}
GST_END_TEST;

GST_START_TEST (test_every_rgb_triple)
{
  check_triples ("XBGR32", "YUV444M");
}
GST_END_TEST;

/* Rounding that always goes up from a half tints a picture at each step. */
GST_START_TEST (test_subsampled_output_has_no_bias)
{
  static const gchar *const pairs[][2] = {{"XBGR32", "NV12"},
      {"RGB24", "YUV420"}, {"XBGR32", "YUYV"}, {"SRGGB8", "NV12"}};

  FOR_EACH (pair, pairs) {
    g_autoptr (Image) in = image_new ((*pair)[0], 256, 128, 0);
    g_autoptr (Image) out = image_new ((*pair)[1], 256, 128, 0);
    g_autoptr (Image) deep = image_new (
        out->geometry.format->down == 2 ? "P016_LE" : "Y216", 256, 128, 0);
    g_autoptr (RefPicture) got = NULL;
    g_autoptr (RefPicture) fine = NULL;

    check_random (in, out, NULL);
    check_conversion (in, deep, NULL);
    got = image_read (out);
    fine = image_read (deep);
    for (gint c = 0; c < 3; c++) {
      gint length = ref_plane_length (&got->plane[c]);
      gdouble mean = 0;

      for (gint i = 0; i < length; i++)
        mean +=
            (got->plane[c].values[i] - fine->plane[c].values[i] / 256) / length;
      if (fabs (mean) >= MAX_MEAN_ERROR)
        report (
            in, out, NULL, "component %d has a mean error of %.3f", c, mean);
    }
  }
}
GST_END_TEST;

/* The next encoding and range that @image can have; FALSE after the last. */
static gboolean
choose_encoding (Image *image, guint i)
{
  static const V4l2PixEncoding others[] = {
      V4L2PIX_ENCODING_XV601, V4L2PIX_ENCODING_XV709};
  RefModel model = image->geometry.format->model;
  V4l2PixColor *color = &image->color;
  guint n_ordinary = 2 * G_N_ELEMENTS (matrices);

  if (model == REF_HSV) {
    color->encoding = V4L2PIX_ENCODING_HSV180 + i % 2;
    return i < 2;
  }
  color->limited_range = i % 2 || i >= n_ordinary;
  if (model == REF_RGB || model == REF_BAYER)
    return i < 2;
  color->encoding = i < n_ordinary ? matrices[i / 2] : others[i % 2];
  return i < n_ordinary + (model == REF_YUV ? 2 : 0);
}

GST_START_TEST (test_every_encoding_and_range_to_every_other)
{
  static const gchar *const formats[] = {"XBGR32", "RGB565", "RGB48", "YUV24",
      "NV12", "UYVY", "Y210", "GREY", "Y12", "HSV24", "SGRBG10"};

  FOR_EACH (from, formats)
    FOR_EACH (to, formats) {
      g_autoptr (Image) in = image_new (*from, 66, 4, 0);
      g_autoptr (Image) out = image_new (*to, 66, 4, 0);

      for (guint i = 0; choose_encoding (in, i); i++)
        for (guint j = 0; choose_encoding (out, j); j++)
          if (!thinned_out ())
            check_random (in, out, NULL);
    }
}
GST_END_TEST;

GST_START_TEST (test_published_color_bars)
{
  static const gint rgb[] = {255, 255, 255, 255, 255, 0, 0, 255, 255, 0, 255, 0,
      255, 0, 255, 255, 0, 0, 0, 0, 255, 0, 0, 0};
  static const struct
  {
    const gchar *format;
    V4l2PixEncoding encoding;
    gint codes[24];
  } bars[] = {
      {"YUV24", V4L2PIX_ENCODING_BT601,
          {235, 128, 128, 210, 16, 146, 170, 166, 16, 145, 54, 34, 106, 202,
              222, 81, 90, 240, 41, 240, 110, 16, 128, 128}},
      {"YUV24", V4L2PIX_ENCODING_BT709,
          {235, 128, 128, 219, 16, 138, 188, 154, 16, 173, 42, 26, 78, 214, 230,
              63, 102, 240, 32, 240, 118, 16, 128, 128}},
      {"Y444_10LE", V4L2PIX_ENCODING_BT709,
          {940, 512, 512, 877, 64, 553, 754, 615, 64, 691, 167, 105, 313, 857,
              919, 250, 409, 960, 127, 960, 471, 64, 512, 512}},
      {"HSV24", V4L2PIX_ENCODING_HSV180,
          {0, 0, 255, 30, 255, 255, 90, 255, 255, 60, 255, 255, 150, 255, 255,
              0, 255, 255, 120, 255, 255, 0, 0, 0}},
  };
  g_autoptr (Image) in = image_new ("RGB24", 8, 1, 0);

  image_set_pixels (in, rgb, 3);
  FOR_EACH (bar, bars) {
    g_autoptr (Image) out = image_new (bar->format, 8, 1, 0);

    out->color.encoding = bar->encoding;
    check_conversion (in, out, NULL);
    check_pixels (in, out, bar->codes, 3);
  }
}
GST_END_TEST;

GST_START_TEST (test_black_and_white_are_exact)
{
  static const struct
  {
    const gchar *from, *to;
    gint in[6], out[6];
  } cases[] = {
      {"RGB24", "RGB24", {16, 16, 16, 235, 235, 235}, {0, 0, 0, 255, 255, 255}},
      {"YUV24", "RGB24", {16, 128, 128, 235, 128, 128},
          {0, 0, 0, 255, 255, 255}},
      {"YUV24", "YUV24", {16, 128, 128, 235, 128, 128},
          {0, 128, 128, 255, 128, 128}},
      {"Y444_10LE", "RGBX1010102", {64, 512, 512, 940, 512, 512},
          {0, 0, 0, 1023, 1023, 1023}},
  };

  FOR_EACH (test, cases) {
    g_autoptr (Image) in = image_new (test->from, 2, 1, 0);
    g_autoptr (Image) out = image_new (test->to, 2, 1, 0);

    in->color.limited_range = TRUE;
    out->color.limited_range = FALSE;
    image_set_pixels (in, test->in, 3);
    convert (in, out, NULL);
    check_pixels (in, out, test->out, 3);
  }
}
GST_END_TEST;

GST_START_TEST (test_v4l2_example_of_premultiplied_alpha)
{
  g_autoptr (Image) straight = image_new ("RGBA32", 1, 1, 0);
  g_autoptr (Image) premultiplied = image_new ("ABGR32", 1, 1, 0);

  premultiplied->color.premultiplied = TRUE;
  image_set_pixels (straight, (gint[]){128, 192, 255, 128}, 4);
  convert (straight, premultiplied, NULL);
  check_pixels (straight, premultiplied, (gint[]){64, 96, 128, 128}, 4);
  check_conversion (premultiplied, straight, NULL);
}
GST_END_TEST;

GST_START_TEST (test_premultiplied_alpha)
{
  static const gchar *const formats[] = {
      "RGBA32", "ARGB444", "ARGB64", "AYUV32", "RGB24", "NV12"};
  g_autoptr (Image) noise = image_new ("ARGB64", 66, 32, 0);
  V4l2PixSettings settings = default_settings ();

  settings.alpha = 0.75;
  image_randomize (noise, 1);
  FOR_EACH (from, formats)
    FOR_EACH (to, formats)
      for (gint sides = 1; sides < 4; sides++) {
        g_autoptr (Image) in = image_new (*from, 66, 32, 0);
        g_autoptr (Image) out = image_new (*to, 66, 32, 0);

        in->color.premultiplied =
            (sides & 1) && in->geometry.format->depth[REF_ALPHA];
        out->color.premultiplied =
            (sides & 2) && out->geometry.format->depth[REF_ALPHA];
        /* Premultiplied colour is never brighter than its alpha. */
        convert (noise, in, NULL);
        check_conversion (in, out, &settings);
      }
}
GST_END_TEST;

static Suite *
matrices_suite (void)
{
  Suite *suite = suite_create ("matrices");
  TCase *tcase = add_sweep_case (suite);

  tcase_add_test (tcase, test_every_ycbcr_triple);
  tcase_add_test (tcase, test_every_rgb_triple);
  tcase_add_test (tcase, test_subsampled_output_has_no_bias);
  tcase_add_test (tcase, test_every_encoding_and_range_to_every_other);
  tcase_add_test (tcase, test_published_color_bars);
  tcase_add_test (tcase, test_black_and_white_are_exact);
  tcase_add_test (tcase, test_v4l2_example_of_premultiplied_alpha);
  tcase_add_test (tcase, test_premultiplied_alpha);
  return suite;
}

GST_CHECK_MAIN (matrices);

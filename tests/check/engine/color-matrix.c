/* A sensor's colour matrix.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "support/sweep.h"

#include <string.h>

#define WIDTH 66
#define HEIGHT 32

static const gdouble typical[9] = {
    1.81, -0.62, -0.19, -0.33, 1.74, -0.41, 0.06, -0.83, 1.77};

static V4l2PixSettings
with_matrix (const gdouble matrix[9])
{
  V4l2PixSettings settings = default_settings ();

  memcpy (settings.color_matrix, matrix, sizeof (settings.color_matrix));
  return settings;
}

static Image *
new_sensor (const gchar *format, gint width, gint height)
{
  Image *image = image_new (format, width, height, 0);

  image->color.primaries = GST_VIDEO_COLOR_PRIMARIES_UNKNOWN;
  image->color.transfer = V4L2PIX_TRANSFER_LINEAR;
  return image;
}

GST_START_TEST (test_every_kind_of_format)
{
  static const gchar *const inputs[] = {
      "SRGGB8", "SGRBG10P", "SBGGR16", "RGB24", "RGB565", "RGB48"};
  static const gchar *const outputs[] = {"XBGR32", "RGB24", "RGB565", "RGB48",
      "YUYV", "NV12", "P010", "GREY", "HSV32"};
  V4l2PixSettings settings = with_matrix (typical);
  guint n = 0;

  FOR_EACH (from, inputs)
    FOR_EACH (to, outputs) {
      g_autoptr (Image) in = new_sensor (*from, WIDTH, HEIGHT);
      g_autoptr (Image) out = image_new (*to, WIDTH, HEIGHT, 1);

      settings.demosaic =
          n++ % 2 ? V4L2PIX_DEMOSAIC_SHARP : V4L2PIX_DEMOSAIC_BILINEAR;
      if (!thinned_out ())
        check_random (in, out, &settings);
    }
}
GST_END_TEST;

/* The matrix acts on light, whatever the curves on both sides. */
GST_START_TEST (test_curves_and_primaries)
{
  static const gchar *const outputs[] = {"RGB24", "RGBX1010102"};
  const V4l2PixSettings settings = with_matrix (typical);

  for (gint transfer = 1; transfer < V4L2PIX_TRANSFER_COUNT; transfer++)
    FOR_EACH (to, outputs) {
      g_autoptr (Image) in = new_sensor ("RGB48", WIDTH, HEIGHT);
      g_autoptr (Image) out = image_new (*to, WIDTH, HEIGHT, 0);

      if (thinned_out ())
        continue;
      out->color.primaries = transfer % (GST_VIDEO_COLOR_PRIMARIES_EBU3213 + 1);
      out->color.transfer = transfer;
      check_random (in, out, &settings);
      in->color.transfer = transfer;
      in->color.limited_range = transfer % 2;
      out->color.transfer = V4L2PIX_TRANSFER_SRGB;
      check_random (in, out, &settings);
    }
}
GST_END_TEST;

GST_START_TEST (test_large_and_small_entries)
{
  static const gdouble matrices[][9] = {
      {16, -15.5, 0.5, -7.3, 16, -7.7, 0.01, -9.1, 10.1},
      {16, 16, 16, -16, -16, -16, 16, -16, 16},
      {0.001, 0, 0, 0, 0.02, 0.01, 0, 0, 0},
  };
  g_autoptr (Image) in = new_sensor ("RGB48", WIDTH, HEIGHT);
  g_autoptr (Image) out = image_new ("RGB24", WIDTH, HEIGHT, 0);

  FOR_EACH (matrix, matrices) {
    const V4l2PixSettings settings = with_matrix (*matrix);

    check_random (in, out, &settings);
  }
}
GST_END_TEST;

/* Each row makes one colour of the output. Half the light is code 188. */
GST_START_TEST (test_numbers_go_row_by_row)
{
  const V4l2PixSettings settings =
      with_matrix ((const gdouble[]){0, 1, 0, 0, 0, 0.502, 1, 0, 0});
  g_autoptr (Image) in = new_sensor ("RGB24", 3, 1);
  g_autoptr (Image) out = image_new ("RGB24", 3, 1, 0);

  image_set_pixels (in, (gint[]){255, 0, 0, 0, 255, 0, 0, 0, 255}, 3);
  convert (in, out, &settings);
  check_pixels (in, out, (gint[]){0, 0, 255, 255, 0, 0, 0, 188, 0}, 3);
}
GST_END_TEST;

static Suite *
color_matrix_suite (void)
{
  Suite *suite = suite_create ("color-matrix");
  TCase *tcase = add_sweep_case (suite);

  tcase_add_test (tcase, test_every_kind_of_format);
  tcase_add_test (tcase, test_curves_and_primaries);
  tcase_add_test (tcase, test_large_and_small_entries);
  tcase_add_test (tcase, test_numbers_go_row_by_row);
  return suite;
}

GST_CHECK_MAIN (color_matrix);

/* demosaic=half.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "rig.h"

/* Each pixel has its cell's red, blue, and the mean of its greens. */
static void
check_cells (const gchar *mosaic, gint width, gint height, gint left, gint top)
{
  const gint columns = (width - left) / 2, rows = (height - top) / 2;
  g_autofree gchar *in =
      g_strdup_printf ("S%s12, width=%d, height=%d", mosaic, width, height);
  g_autofree gchar *out =
      g_strdup_printf ("RGB24, width=%d, height=%d", columns, rows);
  g_autofree gchar *options =
      g_strdup_printf ("demosaic=half, crop-left=%d, crop-top=%d", left, top);
  g_autoptr (GstV4l2PixConverter) converter = new_converter (in, out, options);
  g_autofree guint16 *codes = g_new0 (guint16, (gsize) width * height);
  g_autofree guint8 *rgb = NULL;

  for (gint i = 0; i < width * height; i++)
    codes[i] = i * 2654435761U >> 20;
  rgb = convert (converter, codes, (gsize) width * height);
  for (gint i = 0; i < 3 * columns * rows; i++) {
    gdouble sum = 0;

    for (gint site = 0; site < 4; site++) {
      const gint x = left + i / 3 % columns * 2 + site % 2,
                 y = top + i / 3 / columns * 2 + site / 2;

      if (mosaic[y % 2 * 2 + x % 2] == "RGB"[i % 3])
        sum += codes[y * width + x];
    }
    assert_near (rgb[i], sum / (i % 3 == 1 ? 2 : 1) * 255 / 4095, 0.6);
  }
}

GST_START_TEST (test_every_mosaic_size_and_crop)
{
  static const gchar *const mosaics[] = {"RGGB", "GRBG", "GBRG", "BGGR"};
  static const gint sizes[][2] = {{3, 3}, {4, 4}, {7, 5}, {134, 70}, {261, 9}};

  FOR_EACH (mosaic, mosaics)
    FOR_EACH (size, sizes)
      for (gint crop = 0; crop < 4; crop++)
        check_cells (*mosaic, (*size)[0], (*size)[1], crop % 2, crop / 2);
}
GST_END_TEST;

GST_START_TEST (test_a_preview_has_the_same_look)
{
  g_autoptr (GstV4l2PixConverter) whole =
      new_converter ("SRGGB12", "RGB24", "look=natural");
  g_autoptr (GstV4l2PixConverter) half = new_converter (
      "SRGGB12", "RGB24, width=96, height=64", "look=natural, demosaic=half");
  g_autofree Scene *scene = scene_render (WIDTH, HEIGHT, grey_wall);
  g_autofree guint16 *codes = sensor_capture (&usual_sensor, scene, 1);
  g_autofree guint8 *large = convert (whole, codes, PIXELS);
  g_autofree guint8 *small = convert (half, codes, PIXELS);

  /* The top rows are plain wall. */
  for (gint c = 0; c < 3; c++) {
    gint difference = 0;

    for (gint i = 0; i < 8 * WIDTH; i++)
      difference += large[3 * i + c] - small[3 * (i / 4) + c];
    assert_near (difference / (8.0 * WIDTH), 0, 1);
  }
}
GST_END_TEST;

GST_START_TEST (test_another_size_is_refused)
{
  GError *error = NULL;

  fail_if (try_converter ("SRGGB12", "RGB24", "demosaic=half", &error));
  assert_fails (&error, GST_V4L2PIX_ERROR_INVALID, "*192x128*96x64*");
}
GST_END_TEST;

static Suite *
half_suite (void)
{
  Suite *suite = suite_create ("look-half");
  TCase *tcase = tcase_create ("general");

  suite_add_tcase (suite, tcase);
  tcase_add_test (tcase, test_every_mosaic_size_and_crop);
  tcase_add_test (tcase, test_a_preview_has_the_same_look);
  tcase_add_test (tcase, test_another_size_is_refused);
  return suite;
}

GST_CHECK_MAIN (half);

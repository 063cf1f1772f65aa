/* Levels, gains, their automatic forms, and the sharp demosaic.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "support/sweep.h"

#include <math.h>

#define WIDTH 320
#define HEIGHT 240

static const gchar *const mosaics[] = {"SBGGR8", "SGBRG8", "SGRBG8", "SRGGB8"};

GST_START_TEST (test_levels_and_gains)
{
  static const gchar *const inputs[] = {"GREY", "Y10P", "Y12", "Y16", "Y12I",
      "SRGGB8", "SGRBG10", "SBGGR10P", "SGBRG12P", "SRGGB16", "SRGGB10DPCM8",
      "SGRBG10ALAW8", "RGB24", "NV12"};
  static const gchar *const outputs[] = {
      "XBGR32", "RGB48", "NV12", "P010", "GREY", "Y16", "SRGGB8", "SGRBG10"};
  /* Levels in sixteenths of the range; a white of 0 is the default. */
  static const struct
  {
    gint black, white;
    gdouble red, blue;
  } cases[] = {{1, 0, 1, 1}, {0, 12, 1, 1}, {7, 8, 1, 1}, {0, 0, 1.9, 0.6},
      {1, 15, 2.5, 8}};

  FOR_EACH (from, inputs)
    FOR_EACH (to, outputs)
      FOR_EACH (test, cases) {
        g_autoptr (Image) in = image_new (*from, 70, 6, 1);
        g_autoptr (Image) out = image_new (*to, 70, 6, 0);
        gint step =
            1 << v4l2pix_format_traits (in->layout.format)->max_depth >> 4;
        V4l2PixSettings settings = default_settings ();

        settings.black_level = test->black * step;
        settings.white_level = test->white ? test->white * step : -1;
        settings.red_gain = test->red;
        settings.blue_gain = test->blue;
        check_random (in, out, &settings);
      }
}
GST_END_TEST;

/* A narrow window stretches each code of the input over many of the output. */
GST_START_TEST (test_narrow_levels_keep_precision)
{
  g_autoptr (Image) in = image_new ("Y16", 256, 256, 0);
  g_autoptr (Image) out = image_new ("Y12", 256, 256, 0);
  V4l2PixSettings settings = default_settings ();

  settings.black_level = 29000;
  for (gint span = 10; span <= 10000; span *= 10) {
    settings.white_level = 29000 + span;
    check_random (in, out, &settings);
  }
}
GST_END_TEST;

/* A slope from @cold to @warm, with a few dead and hot pixels. */
static void
draw_thermal (Image *image, gint cold, gint warm)
{
  g_autoptr (RefPicture) picture = image_read (image);

  for (gint i = 0; i < WIDTH * HEIGHT; i++) {
    gint code = cold + (warm - cold) * (i % WIDTH) / (WIDTH - 1);

    picture->plane[0].values[i] = i % 1009 == 7 ? i % 2 * 65535 : code;
  }
  image_write (image, picture);
}

/* The second row has no bad pixels. */
static gint
grey_at (const Image *image, gint x)
{
  return image->data[WIDTH + x];
}

GST_START_TEST (test_auto_levels)
{
  g_autoptr (Image) in = image_new ("Y16", WIDTH, HEIGHT, 0);
  g_autoptr (Image) out = image_new ("GREY", WIDTH, HEIGHT, 0);
  V4l2PixSettings settings = default_settings ();
  V4l2PixConverter *converter;
  gint previous;

  settings.auto_levels = TRUE;
  converter = configure (in, out, &settings);
  draw_thermal (in, 29000, 31000);
  run (converter, in, out);
  for (gint x = 0; x < WIDTH; x++)
    fail_unless (ABS (grey_at (out, x) - 255 * x / (WIDTH - 1)) <= 8,
        "column %d is %d", x, grey_at (out, x));

  /* A warmer scene starts too bright, then settles without overshooting. */
  draw_thermal (in, 29600, 31600);
  run (converter, in, out);
  previous = grey_at (out, WIDTH / 2);
  /* The scene rose by 76 codes, of which one frame takes back a fifth. */
  fail_unless (ABS (previous - 189) <= 4, "the middle jumped to %d", previous);
  for (gint frame = 0; frame < 100; frame++) {
    run (converter, in, out);
    fail_unless (grey_at (out, WIDTH / 2) <= previous + 1);
    previous = grey_at (out, WIDTH / 2);
  }
  fail_unless (ABS (previous - 128) <= 4, "the middle settled at %d", previous);
}
GST_END_TEST;

GST_START_TEST (test_automatic_settings_on_flat_frames)
{
  static const gint codes[] = {0, 1, 500, 1023};
  V4l2PixSettings settings = default_settings ();

  settings.auto_levels = settings.auto_white_balance = TRUE;
  FOR_EACH (code, codes) {
    g_autoptr (Image) in = image_new ("SRGGB10", 34, 6, 0);
    g_autoptr (Image) out = image_new ("RGB24", 34, 6, 0);
    g_autoptr (RefPicture) flat = image_read (in);

    for (gint i = 0; i < 34 * 6; i++)
      flat->plane[0].values[i] = *code;
    image_write (in, flat);
    drop_converter ();
    convert (in, out, &settings);
    for (gsize i = 0; i < out->layout.size; i++)
      assert_equals_int (out->data[i], out->data[0]);
  }
}
GST_END_TEST;

/* Grey of varying brightness under a green cast, above a black level of 64.
 * The top third is so bright that green clips. */
static void
draw_cast (Image *image)
{
  static const gdouble response[] = {0.5, 1, 0.7};
  g_autoptr (RefPicture) picture = image_read (image);

  for (gint y = 0; y < HEIGHT; y++)
    for (gint x = 0; x < WIDTH; x++) {
      gint light = y < HEIGHT / 3 ? 1800 : 100 + 2 * x;

      *ref_at (picture->plane, x, y) =
          MIN (64 + light * response[picture->format->mosaic.at[y % 2][x % 2]],
              1023);
    }
  image_write (image, picture);
}

GST_START_TEST (test_auto_white_balance)
{
  static const gchar *const inputs[] = {
      "SRGGB10", "SGRBG10P", "IPU3_SBGGR10", "SGBRG10DPCM8"};
  V4l2PixSettings settings = default_settings ();

  settings.auto_white_balance = TRUE;
  settings.black_level = 64;
  FOR_EACH (format, inputs) {
    g_autoptr (Image) in = image_new (*format, WIDTH, HEIGHT, 0);
    g_autoptr (Image) out = image_new ("RGB24", WIDTH, HEIGHT, 0);

    draw_cast (in);
    drop_converter ();
    convert (in, out, &settings);
    for (gint x = 2; x < WIDTH - 2; x++) {
      const guint8 *rgb = out->data + 3 * (WIDTH * (HEIGHT - 9) + x);

      if (ABS (rgb[0] - rgb[1]) > 2 || ABS (rgb[2] - rgb[1]) > 2 ||
          ABS (rgb[1] - (100 + 2 * x) * 255 / 959) > 2)
        report (in, out, &settings, "column %d is %d %d %d", x, rgb[0], rgb[1],
            rgb[2]);
    }
  }
}
GST_END_TEST;

/* As in photographs, the detail is in the brightness and colour varies slowly. */
static void
draw_rings (Image *image)
{
  g_autoptr (RefPicture) picture = image_read (image);

  for (gint y = 0; y < HEIGHT; y++)
    for (gint x = 0; x < WIDTH; x++)
      for (gint c = 0; c < 3; c++)
        *ref_at (&picture->plane[c], x, y) = 128 +
            70 * sin ((x * x + y * y) / 600.0) +
            30 * sin (x / 40.0 + y / 55.0 + 2 * c);
  image_write (image, picture);
}

GST_START_TEST (test_sharp_beats_bilinear)
{
  g_autoptr (Image) scene = image_new ("RGB24", WIDTH, HEIGHT, 0);
  g_autoptr (Image) out = image_new ("RGB24", WIDTH, HEIGHT, 0);
  V4l2PixSettings sharp = default_settings ();

  sharp.demosaic = V4L2PIX_DEMOSAIC_SHARP;
  draw_rings (scene);
  FOR_EACH (format, mosaics) {
    g_autoptr (Image) mosaic = image_new (*format, WIDTH, HEIGHT, 0);
    g_autoptr (Image) again = image_new (*format, WIDTH, HEIGHT, 0);
    gdouble gain;

    convert (scene, mosaic, NULL);
    convert (mosaic, out, NULL);
    gain = -image_psnr (out, scene, 0);
    convert (mosaic, out, &sharp);
    gain += image_psnr (out, scene, 0);
    fail_unless (gain >= 3.5, "%s gains %.2f dB", *format, gain);

    /* What the sensor measured is kept. */
    convert (out, again, NULL);
    fail_unless (image_equal (again, mosaic));
  }
}
GST_END_TEST;

/* On a flat colour there is nothing to correct, up to the very edges. */
GST_START_TEST (test_sharp_keeps_flat_colors)
{
  static const gchar *const outputs[] = {"RGB24", "RGB48", "NV12"};
  V4l2PixSettings sharp = default_settings ();

  sharp.demosaic = V4L2PIX_DEMOSAIC_SHARP;
  sharp.red_gain = 1.5;
  FOR_EACH (format, mosaics)
    FOR_EACH (output, outputs)
      for (gint side = 2; side < 8; side++) {
        gint width = side < 6 ? side : 64 + side;
        g_autoptr (Image) in = image_new (*format, width, side, 0);
        g_autoptr (Image) out = image_new (*output, width, side, 0);
        const RefFormat *order = in->geometry.format;

        for (gint i = 0; i < width * side; i++)
          in->data[i] = (gint[]){
              90, 255, 3}[order->mosaic.at[i / width % 2][i % width % 2]];
        check_conversion (in, out, &sharp);
      }
}
GST_END_TEST;

/* Noise overshoots at both ends, where narrow arithmetic would wrap. */
GST_START_TEST (test_sharp_is_the_same_at_every_depth)
{
  g_autoptr (Image) shallow = image_new ("SGRBG8", 131, 20, 0);
  g_autoptr (Image) deep = image_new ("SGRBG16", 131, 20, 0);
  g_autoptr (Image) out = image_new ("RGB24", 131, 20, 0);
  g_autoptr (RefPicture) from_shallow = NULL;
  g_autoptr (RefPicture) from_deep = NULL;
  V4l2PixSettings sharp = default_settings ();

  sharp.demosaic = V4L2PIX_DEMOSAIC_SHARP;
  check_random (shallow, deep, &sharp);
  convert (shallow, out, &sharp);
  from_shallow = image_read (out);
  convert (deep, out, &sharp);
  from_deep = image_read (out);
  check_same_samples (deep, out, from_deep, from_shallow, 1);
}
GST_END_TEST;

/* Noise reaches every weight, the edges and both ends of the range. */
GST_START_TEST (test_sharp_matches_the_published_filters)
{
  static const gchar *const inputs[] = {
      "SBGGR8", "SGBRG8", "SGRBG8", "SRGGB8", "SGRBG10P", "SBGGR12", "SRGGB16"};
  static const gchar *const outputs[] = {"RGB24", "XBGR32", "RGB48", "NV12"};
  static const gint sizes[][2] = {{2, 2}, {3, 3}, {5, 4}, {70, 7}, {131, 6}};
  V4l2PixSettings sharp = default_settings ();

  sharp.demosaic = V4L2PIX_DEMOSAIC_SHARP;
  FOR_EACH (from, inputs)
    FOR_EACH (to, outputs)
      FOR_EACH (size, sizes) {
        g_autoptr (Image) in = image_new (*from, (*size)[0], (*size)[1], 1);
        g_autoptr (Image) out = image_new (*to, (*size)[0], (*size)[1], 0);

        /* Overshoot is clipped just below the next code after white. From 8
         * bits that is enough to move luma, which the reference does not copy. */
        if (in->geometry.format->depth[0] > 8 ||
            out->geometry.format->model == REF_RGB)
          check_random (in, out, &sharp);
      }
}
GST_END_TEST;

/* The levels stay 16 codes apart, so 3 codes become 3/16 of the range. */
GST_START_TEST (test_auto_levels_do_not_magnify_noise)
{
  g_autoptr (Image) in = image_new ("Y16", WIDTH, HEIGHT, 0);
  g_autoptr (Image) out = image_new ("GREY", WIDTH, HEIGHT, 0);
  V4l2PixSettings settings = default_settings ();
  gint contrast;

  settings.auto_levels = TRUE;
  draw_thermal (in, 29000, 29004);
  drop_converter ();
  convert (in, out, &settings);
  contrast = grey_at (out, WIDTH - 2) - grey_at (out, 0);
  fail_unless (ABS (contrast - 48) <= 1, "the contrast is %d", contrast);
}
GST_END_TEST;

GST_START_TEST (test_auto_levels_restart_with_the_format)
{
  g_autoptr (Image) in = image_new ("Y16", WIDTH, HEIGHT, 0);
  g_autoptr (Image) other = image_new ("Y16_BE", WIDTH, HEIGHT, 0);
  g_autoptr (Image) out = image_new ("GREY", WIDTH, HEIGHT, 0);
  V4l2PixSettings settings = default_settings ();

  settings.auto_levels = TRUE;
  drop_converter ();
  draw_thermal (in, 29000, 31000);
  convert (in, out, &settings);

  /* Configuring again keeps the levels, so a warmer scene is too bright. */
  draw_thermal (in, 39000, 41000);
  convert (in, out, &settings);
  assert_equals_int (grey_at (out, WIDTH / 2), 255);

  draw_thermal (other, 39000, 41000);
  convert (other, out, &settings);
  fail_unless (ABS (grey_at (out, WIDTH / 2) - 128) <= 4);
}
GST_END_TEST;

static Suite *
sensor_suite (void)
{
  Suite *suite = suite_create ("sensor");
  TCase *tcase = add_sweep_case (suite);

  tcase_add_test (tcase, test_levels_and_gains);
  tcase_add_test (tcase, test_narrow_levels_keep_precision);
  tcase_add_test (tcase, test_auto_levels);
  tcase_add_test (tcase, test_automatic_settings_on_flat_frames);
  tcase_add_test (tcase, test_auto_white_balance);
  tcase_add_test (tcase, test_sharp_beats_bilinear);
  tcase_add_test (tcase, test_sharp_keeps_flat_colors);
  tcase_add_test (tcase, test_sharp_is_the_same_at_every_depth);
  tcase_add_test (tcase, test_sharp_matches_the_published_filters);
  tcase_add_test (tcase, test_auto_levels_do_not_magnify_noise);
  tcase_add_test (tcase, test_auto_levels_restart_with_the_format);
  return suite;
}

GST_CHECK_MAIN (sensor);

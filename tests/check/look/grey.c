/* Automatic levels and false colours, for thermal pictures and depth.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "rig.h"

#define COLD 29000
#define WARM 30000

/* It goes from @first to @last, top left to bottom right. */
static guint16 *
new_slope (gint width, gint height, gint first, gint last)
{
  guint16 *codes = g_new (guint16, (gsize) width * height);

  for (gint i = 0; i < width * height; i++)
    codes[i] =
        first + (last - first) * (i % width + i / width) / (width + height - 2);
  return codes;
}

/* 1 % of such a slope lies within 7 % of each end. */
static void
check_levels (const GstV4l2PixConverter *converter, gint first, gint last)
{
  const gdouble tail = 0.07 * (last - first);

  assert_near (measured (converter, "black-level"), first + tail, tail / 2);
  assert_near (measured (converter, "white-level"), last - tail, tail / 2);
}

GST_START_TEST (test_lines_that_are_not_picture)
{
  static const gint sizes[][2] = {{80, 60}, {160, 122}, {640, 514}};
  /* Below 0 counts from the end. A code below 0 stands for telemetry. */
  static const struct
  {
    gboolean is_column;
    gint first, count, code;
  } faults[] = {{FALSE, 0, 2, -1}, {FALSE, -4, 4, -1}, {FALSE, 0, 3, 65535},
      {FALSE, 30, 2, 7}, {TRUE, -4, 4, 100}, {TRUE, 0, 2, 50000},
      {TRUE, 40, 2, 0}, {TRUE, 33, 2, 65535}};

  FOR_EACH (size, sizes)
    FOR_EACH (fault, faults) {
      const gint width = (*size)[0], height = (*size)[1];
      const gint first =
          fault->first + (fault->first < 0 ? (*size)[!fault->is_column] : 0);
      g_autofree gchar *format =
          g_strdup_printf ("Y16, width=%d, height=%d", width, height);
      g_autoptr (GstV4l2PixConverter) converter =
          new_converter (format, format, "look=natural");
      g_autofree guint16 *codes = new_slope (width, height, COLD, WARM);

      for (gint i = 0; i < width * height; i++) {
        const gint line = fault->is_column ? i % width : i / width;

        if (line >= first && line < first + fault->count)
          codes[i] = fault->code < 0 ? i % 2 * i * 7919U : (guint) fault->code;
      }
      g_free (convert (converter, codes, (gsize) width * height));
      check_levels (converter, COLD, WARM);
    }
}
GST_END_TEST;

/* Neither is a fault: a small warm thing, and a large black ground. */
GST_START_TEST (test_real_extremes_count)
{
  g_autoptr (GstV4l2PixConverter) converter =
      new_converter ("Y16", "GREY", "look=natural");
  g_autofree guint16 *codes = new_slope (WIDTH, HEIGHT, 1000, 1100);

  for (gint i = 0; i < PIXELS; i++) {
    if (i % WIDTH < WIDTH / 3)
      codes[i] = 0;
    if (ABS (i % WIDTH - 120) < 8 && ABS (i / WIDTH - 60) < 20)
      codes[i] = 3000;
  }
  g_free (convert (converter, codes, PIXELS));
  assert_near (measured (converter, "black-level"), 0, 0);
  assert_near (measured (converter, "white-level"), 3000, 0);
}
GST_END_TEST;

GST_START_TEST (test_a_stated_level_wins)
{
  g_autofree guint16 *codes = new_slope (WIDTH, HEIGHT, COLD, WARM);
  g_autoptr (GstV4l2PixConverter) black =
      new_converter ("Y16", "GREY", "auto-levels=true, black-level=0");
  g_autoptr (GstV4l2PixConverter) white =
      new_converter ("Y16", "GREY", "look=natural, white-level=31000");

  g_free (convert (black, codes, PIXELS));
  g_free (convert (white, codes, PIXELS));
  assert_near (measured (black, "black-level"), 0, 0);
  assert_near (measured (black, "white-level"), WARM - 70, 35);
  assert_near (measured (white, "black-level"), COLD + 70, 35);
  assert_near (measured (white, "white-level"), 31000, 0);
}
GST_END_TEST;

static guint
color_at (const guint8 *rgb, gsize index)
{
  return GST_READ_UINT24_BE (rgb + 3 * index);
}

GST_START_TEST (test_depth_has_black_holes)
{
  g_autoptr (GstV4l2PixConverter) converter =
      new_converter ("Z16", "RGB24", "look=natural");
  g_autofree guint16 *codes = new_slope (WIDTH, HEIGHT, 2000, 4000);
  g_autofree guint8 *rgb = NULL;

  for (gint i = 1; i < PIXELS - 1; i++)
    codes[i] *= i % 7 > 3;
  rgb = convert (converter, codes, PIXELS);
  check_levels (converter, 2000, 4000);
  for (gint i = 0; i < PIXELS; i++)
    assert_equals_int (color_at (rgb, i) == 0, codes[i] == 0);
  assert_equals_int_hex (color_at (rgb, 0), 0x0000ff);
  assert_equals_int_hex (color_at (rgb, PIXELS - 1), 0xff0000);
}
GST_END_TEST;

GST_START_TEST (test_depth_can_stay_grey)
{
  g_autoptr (GstV4l2PixConverter) converter =
      new_converter ("Z16", "RGB24", "look=natural, false-color=none");
  g_autofree guint16 *codes = new_slope (WIDTH, HEIGHT, 2000, 4000);
  g_autofree guint8 *rgb = convert (converter, codes, PIXELS);

  for (gsize i = 0; i < PIXELS; i++)
    assert_equals_int_hex (color_at (rgb, i), rgb[3 * i] * 0x010101U);
}
GST_END_TEST;

/* The colours of 256 shades, which lie between levels of 1000 and 2020. */
static guint8 *
color_shades (const gchar *out, const gchar *options)
{
  g_autofree gchar *all =
      g_strconcat ("black-level=1000, white-level=2020, ", options, NULL);
  g_autofree gchar *to = g_strconcat (out, ", width=256, height=1", NULL);
  g_autoptr (GstV4l2PixConverter) converter =
      new_converter ("Y12, width=256, height=1", to, all);
  g_autofree guint16 *codes = new_slope (256, 1, 1000, 2020);

  return convert (converter, codes, 256);
}

GST_START_TEST (test_iron_gets_brighter)
{
  g_autofree guint8 *rgb = color_shades ("RGB24", "false-color=iron");
  g_autofree guint8 *yuv =
      color_shades ("YUV24, quantization=full", "false-color=iron");

  assert_equals_int_hex (color_at (rgb, 0), 0x000000);
  assert_equals_int_hex (color_at (rgb, 255), 0xffffff);
  for (gsize i = 3; i < 3UL * 256; i += 3) {
    assert_near (
        yuv[i], 0.299 * rgb[i] + 0.587 * rgb[i + 1] + 0.114 * rgb[i + 2], 1);
    fail_unless (yuv[i] >= yuv[i - 3], "shade %d is darker", (gint) i / 3);
  }
  /* The middle is red. */
  fail_unless (rgb[384] > 3 * MAX (rgb[385], rgb[386]));
}
GST_END_TEST;

GST_START_TEST (test_rainbow_has_no_jumps)
{
  g_autofree guint8 *rgb = color_shades ("RGB24", "false-color=rainbow");

  for (gsize i = 3; i < 3UL * 256; i++)
    assert_near (rgb[i], rgb[i - 3], 5);
  for (gsize i = 1; i < 256; i++)
    fail_if (color_at (rgb, i) == color_at (rgb, i - 1));
  assert_near (rgb[385], 255, 1);
}
GST_END_TEST;

GST_START_TEST (test_palette_comes_after_the_levels)
{
  g_autoptr (GString) options = g_string_new ("false-color=palette, palette=<");
  g_autofree guint8 *rgb = NULL;

  for (guint i = 0; i < 256; i++)
    g_string_append_printf (options, "(uint)%u%c",
        0xff000000 | (i * 0x9e3779 & 0xffffff), i < 255 ? ',' : '>');
  rgb = color_shades ("RGB24", options->str);
  for (guint i = 0; i < 256; i++)
    assert_equals_int_hex (color_at (rgb, i), i * 0x9e3779 & 0xffffff);
}
GST_END_TEST;

static Suite *
grey_suite (void)
{
  Suite *suite = suite_create ("look-grey");
  TCase *tcase = tcase_create ("general");

  suite_add_tcase (suite, tcase);
  tcase_add_test (tcase, test_lines_that_are_not_picture);
  tcase_add_test (tcase, test_real_extremes_count);
  tcase_add_test (tcase, test_a_stated_level_wins);
  tcase_add_test (tcase, test_depth_has_black_holes);
  tcase_add_test (tcase, test_depth_can_stay_grey);
  tcase_add_test (tcase, test_iron_gets_brighter);
  tcase_add_test (tcase, test_rainbow_has_no_jumps);
  tcase_add_test (tcase, test_palette_comes_after_the_levels);
  return suite;
}

GST_CHECK_MAIN (grey);

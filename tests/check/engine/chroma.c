/* Chroma filters, sitings, crops and fields, against the reference.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "support/sweep.h"

/* Each subsampling, in the storages that have paths of their own. */
static const gchar *const formats[] = {"XBGR32", "RGB24", "YUV444M", "YUYV",
    "NV16", "NV12", "YUV420", "YUV411P", "YUV410", "P010", "Y210", "RGB48"};

static const GstVideoChromaSite sites[] = {GST_VIDEO_CHROMA_SITE_JPEG,
    GST_VIDEO_CHROMA_SITE_MPEG2, GST_VIDEO_CHROMA_SITE_V_COSITED,
    GST_VIDEO_CHROMA_SITE_COSITED};

static void
check_both_filters (Image *in, Image *out)
{
  V4l2PixSettings box = box_settings ();

  if (thinned_out ())
    return;
  check_random (in, out, NULL);
  check_random (in, out, &box);
}

static void
check_sitings (gint width, gint height, gboolean change_matrix)
{
  FOR_EACH (from, formats)
    FOR_EACH (to, formats) {
      g_autoptr (Image) in = image_new (*from, width, height, 0);
      g_autoptr (Image) out = image_new (*to, width, height, 0);

      if (change_matrix && out->color.encoding)
        out->color.encoding = V4L2PIX_ENCODING_BT709;
      for (gint i = 0; i < 16; i++) {
        in->color.chroma_site = sites[i / 4];
        out->color.chroma_site = sites[i % 4];
        if ((i / 4 == 0 || in->geometry.format->across > 1) &&
            (i % 4 == 0 || out->geometry.format->across > 1))
          check_both_filters (in, out);
      }
    }
}

GST_START_TEST (test_sitings)
{
  check_sitings (11, 9, FALSE);
  check_sitings (70, 6, FALSE);
}
GST_END_TEST;

GST_START_TEST (test_sitings_with_another_matrix)
{
  check_sitings (36, 7, TRUE);
}
GST_END_TEST;

/* Worked out from the rules, as a check on the reference as well. */
GST_START_TEST (test_filter_weights)
{
  static const struct
  {
    const gchar *from, *to;
    GstVideoChromaSite site;
    gboolean box;
    gint in[4], out[4];
  } cases[] = {
      {"YUYV", "YUV24", 0, FALSE, {0, 80}, {0, 20, 60, 80}},
      {"YUYV", "YUV24", GST_VIDEO_CHROMA_SITE_MPEG2, FALSE, {0, 80},
          {0, 40, 80, 80}},
      {"YUYV", "YUV24", 0, TRUE, {0, 80}, {0, 0, 80, 80}},
      {"YUV24", "YUYV", 0, FALSE, {0, 40, 80, 200}, {20, 140}},
      {"YUV24", "YUYV", GST_VIDEO_CHROMA_SITE_MPEG2, FALSE, {0, 40, 80, 200},
          {10, 100}},
      {"YUV24", "YUYV", GST_VIDEO_CHROMA_SITE_MPEG2, TRUE, {0, 40, 80, 200},
          {20, 140}},
  };
  V4l2PixSettings box = box_settings ();

  FOR_EACH (test, cases) {
    g_autoptr (Image) in = image_new (test->from, 4, 1, 0);
    g_autoptr (Image) out = image_new (test->to, 4, 1, 0);
    g_autoptr (RefPicture) source = image_read (in);
    g_autoptr (RefPicture) got = NULL;

    for (gint x = 0; x < source->plane[1].width; x++)
      source->plane[1].values[x] = test->in[x];
    image_write (in, source);
    in->color.chroma_site = out->color.chroma_site = test->site;
    check_conversion (in, out, test->box ? &box : NULL);
    got = image_read (out);
    for (gint x = 0; x < got->plane[1].width; x++)
      assert_equals_int ((gint) got->plane[1].values[x], test->out[x]);
  }
}
GST_END_TEST;

static void
check_crops (const gchar *from, const gchar *to)
{
  /* Position and size; the last reaches the input's corner. */
  static const gint crops[][4] = {{0, 0, 34, 6}, {4, 4, 36, 8}, {2, 2, 13, 5},
      {1, 0, 34, 4}, {0, 1, 9, 6}, {27, 3, 21, 13}};

  FOR_EACH (crop, crops) {
    g_autoptr (Image) in = image_new (from, 48, 16, 1);
    g_autoptr (Image) out = image_new (to, (*crop)[2], (*crop)[3], 0);

    out->crop_x = (*crop)[0];
    out->crop_y = (*crop)[1];
    check_both_filters (in, out);
  }
}

GST_START_TEST (test_crops)
{
  g_autoptr (GPtrArray) names = list_formats (TRUE);

  FOR_EACH (from, formats)
    FOR_EACH (to, formats)
      check_crops (*from, *to);
  for (guint i = 0; i < names->len; i++)
    check_crops (names->pdata[i], "XBGR32");
  check_crops ("SRGGB10P", "SRGGB10");
  check_crops ("SGRBG8", "NV12");
}
GST_END_TEST;

static const V4l2PixField two_fields[] = {V4L2PIX_FIELD_INTERLACED,
    V4L2PIX_FIELD_SEQ_TB, V4L2PIX_FIELD_INTERLACED_BT, V4L2PIX_FIELD_SEQ_BT,
    V4L2PIX_FIELD_INTERLACED_TB};

static Image *
new_with_field (const gchar *format, gint height, V4l2PixField field)
{
  Image *image = image_new (format, 38, height, height % 3);

  image_set_field (image, field);
  return image;
}

GST_START_TEST (test_each_field_has_its_own_chroma)
{
  static const gint heights[] = {8, 16, 10, 13};
  guint n = 0;

  FOR_EACH (from, formats)
    FOR_EACH (to, formats)
      FOR_EACH (height, heights) {
        g_autoptr (Image) in =
            new_with_field (*from, *height, two_fields[n % 5]);
        g_autoptr (Image) out =
            new_with_field (*to, *height, two_fields[n / 5 % 5]);

        in->color.chroma_site = sites[n / 7 % 4];
        out->color.chroma_site = sites[n++ / 3 % 4];
        check_both_filters (in, out);
      }
}
GST_END_TEST;

static void
check_weave (const gchar *from, const gchar *to, V4l2PixField field)
{
  g_autoptr (Image) top = new_with_field (from, 8, V4L2PIX_FIELD_ALTERNATE);
  g_autoptr (Image) bottom = new_with_field (from, 8, V4L2PIX_FIELD_ALTERNATE);
  g_autoptr (Image) out = new_with_field (to, 16, field);
  V4l2PixFrame frames[] = {
      image_frame (top), image_frame (bottom), image_frame (out)};

  image_randomize (top, 1);
  image_randomize (bottom, 2);
  image_randomize (out, 3);
  fail_unless (v4l2pix_converter_weave (
      configure (top, out, NULL), &frames[0], &frames[1], &frames[2], NULL));
  check_part (top, PART_ALL, out, PART_TOP_FIELD, NULL);
  check_part (bottom, PART_ALL, out, PART_BOTTOM_FIELD, NULL);
}

static void
check_split (const gchar *from, const gchar *to, V4l2PixField field)
{
  g_autoptr (Image) in = new_with_field (from, 16, field);

  image_randomize (in, 4);
  for (Part part = PART_TOP_FIELD; part <= PART_BOTTOM_FIELD; part++) {
    gboolean bottom = part == PART_BOTTOM_FIELD;
    g_autoptr (Image) out = new_with_field (to, 8, V4L2PIX_FIELD_ALTERNATE);
    g_autoptr (Image) single = new_with_field (
        to, 8, bottom ? V4L2PIX_FIELD_BOTTOM : V4L2PIX_FIELD_TOP);
    V4l2PixFrame frames[] = {image_frame (in), image_frame (out)};

    image_randomize (out, 5);
    fail_unless (v4l2pix_converter_split (
        configure (in, out, NULL), &frames[0], bottom, &frames[1], NULL));
    check_part (in, part, out, PART_ALL, NULL);
    convert (in, single, NULL);
    check_part (in, part, single, PART_ALL, NULL);
  }
}

GST_START_TEST (test_weave_and_split)
{
  guint n = 0;

  FOR_EACH (from, formats)
    FOR_EACH (to, formats) {
      check_weave (*from, *to, two_fields[n % 5]);
      check_split (*from, *to, two_fields[n++ % 5]);
    }
}
GST_END_TEST;

GST_START_TEST (test_interlaced_420_is_cropped_at_even_rows)
{
  g_autoptr (Image) in = image_new ("NV12", 8, 16, 0);
  g_autoptr (Image) out = image_new ("RGB24", 8, 8, 0);
  g_autoptr (V4l2PixConverter) converter = v4l2pix_converter_new ();
  V4l2PixSettings settings = default_settings ();

  image_set_field (in, V4L2PIX_FIELD_INTERLACED);
  for (gint row = 0; row < 8; row++) {
    V4l2PixConversion conversion = {
        in->layout, out->layout, in->color, out->color, .crop_y = row};
    g_autoptr (GError) error = NULL;

    v4l2pix_converter_configure (converter, &conversion, &settings, &error);
    if (row % 2)
      g_assert_error (error, V4L2PIX_ERROR, V4L2PIX_ERROR_UNSUPPORTED);
    else
      g_assert_no_error (error);
  }
}
GST_END_TEST;

static Suite *
chroma_suite (void)
{
  Suite *suite = suite_create ("chroma");
  TCase *tcase = add_sweep_case (suite);

  tcase_add_test (tcase, test_sitings);
  tcase_add_test (tcase, test_sitings_with_another_matrix);
  tcase_add_test (tcase, test_filter_weights);
  tcase_add_test (tcase, test_crops);
  tcase_add_test (tcase, test_each_field_has_its_own_chroma);
  tcase_add_test (tcase, test_weave_and_split);
  tcase_add_test (tcase, test_interlaced_420_is_cropped_at_even_rows);
  return suite;
}

GST_CHECK_MAIN (chroma);

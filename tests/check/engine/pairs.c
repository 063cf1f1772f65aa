/* Every format to every other, against the reference.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "support/sweep.h"

/* The formats that most conversions start or end in. They have fused kernels. */
static const gchar *const common[] = {"XBGR32", "RGB24", "RGBA32", "YUYV",
    "UYVY", "NV12", "YUV420", "GREY", "P010", "RGB48", "AYUV64"};

static void
check_pair (const gchar *from, const gchar *to, gint width, gint height,
    guint variation)
{
  static const gint paddings[] = {0, 1, 0, 3, 32};
  V4l2PixSettings box = box_settings ();
  g_autoptr (Image) in = NULL;
  g_autoptr (Image) out = NULL;

  /* A mosaic of one row or column lacks a colour. */
  if (ref_format (from)->model == REF_BAYER) {
    width = MAX (width, 2);
    height = MAX (height, 2);
  }
  fit_size (from, to, &width, &height);
  in = image_new (from, width, height, paddings[variation % 5]);
  out = image_new (to, width, height, paddings[variation / 5 % 5]);
  check_random (in, out, variation % 3 ? NULL : &box);
}

static void
check_both_ways (const gchar *a, const gchar *b, gint width, gint height)
{
  static guint variation;

  if (thinned_out ())
    return;
  check_pair (a, b, width, height, variation++);
  check_pair (b, a, width, height, variation++);
}

GST_START_TEST (test_table_and_reference_list_the_same_formats)
{
  const GPtrArray *known = ref_formats ();
  g_autoptr (GPtrArray) referenced = list_formats (TRUE);

  for (guint i = 0; i < v4l2pix_n_formats; i++) {
    const V4l2PixFormat *format = &v4l2pix_formats[i];

    if (format->support == V4L2PIX_SUPPORT_CONVERT && format->fourcc)
      fail_unless (ref_format (format->name), "%s", format->name);
  }
  assert_equals_int (referenced->len, known->len);
}
GST_END_TEST;

/* 66 pixels are a whole block of the widest kernels and a ragged end, and two
 * rows keep the sweep quick. One pair in four has an odd size instead. */
GST_START_TEST (test_every_ordered_pair)
{
  g_autoptr (GPtrArray) names = list_formats (TRUE);

  for (guint i = 0; i < names->len; i++)
    for (guint j = 0; j < names->len; j++) {
      gint odd = (i + j) % 4 == 0;

      if (!thinned_out ())
        check_pair (
            names->pdata[i], names->pdata[j], 66 + odd, 2 + odd, 7 * i + j);
    }
}
GST_END_TEST;

GST_START_TEST (test_every_format_at_many_sizes)
{
  static const gint sizes[][2] = {
      {1, 1}, {2, 2}, {3, 6}, {18, 7}, {64, 2}, {131, 3}, {134, 4}};
  g_autoptr (GPtrArray) names = list_formats (TRUE);

  for (guint i = 0; i < names->len; i++)
    FOR_EACH (other, common)
      FOR_EACH (size, sizes)
        check_both_ways (names->pdata[i], *other, (*size)[0], (*size)[1]);
}
GST_END_TEST;

/* Rows far longer than any block that the kernels work in. */
GST_START_TEST (test_every_format_wide)
{
  g_autoptr (GPtrArray) names = list_formats (TRUE);

  for (guint i = 0; i < names->len; i++)
    check_both_ways (
        names->pdata[i], common[i % G_N_ELEMENTS (common)], 4201 + i % 4, 3);
}
GST_END_TEST;

/* Odd and even numbers of tile rows, and tiles that the picture ends in. */
GST_START_TEST (test_many_tiles_and_blocks)
{
  static const gint sizes[][2] = {{259, 70}, {130, 161}, {21, 263}};
  g_autoptr (GPtrArray) names = list_formats (TRUE);

  for (guint i = 0; i < names->len; i++)
    FOR_EACH (size, sizes)
      if (ref_format (names->pdata[i])->order != REF_ROWS)
        check_both_ways (names->pdata[i], "NV21", (*size)[0], (*size)[1]);
}
GST_END_TEST;

/* A buffer may lack its last row's padding, and no more. */
GST_START_TEST (test_smallest_buffers)
{
  g_autoptr (GPtrArray) names = list_formats (TRUE);

  for (guint i = 0; i < names->len; i++)
    for (gint side = 1; side <= 53; side += 4) {
      gint width = side + side / 4 % 4, height = 1 + side / 4;
      g_autoptr (Image) image = NULL;
      const RefGeometry *geometry;
      gsize least;

      fit_size (names->pdata[i], "GREY", &width, &height);
      image = image_new (names->pdata[i], width, height, side % 7);
      geometry = &image->geometry;
      least = ref_plane_offset (geometry, geometry->n_planes - 1) +
          ref_plane_extent (geometry, geometry->n_planes - 1);
      if (image->layout.min_size != least)
        report (image, image, NULL,
            "needs %" G_GSIZE_FORMAT " bytes, not %" G_GSIZE_FORMAT,
            image->layout.min_size, least);
    }
}
GST_END_TEST;

static Suite *
pairs_suite (void)
{
  Suite *suite = suite_create ("pairs");
  TCase *tcase = add_sweep_case (suite);

  tcase_add_test (tcase, test_table_and_reference_list_the_same_formats);
  tcase_add_test (tcase, test_every_ordered_pair);
  tcase_add_test (tcase, test_every_format_at_many_sizes);
  tcase_add_test (tcase, test_every_format_wide);
  tcase_add_test (tcase, test_many_tiles_and_blocks);
  tcase_add_test (tcase, test_smallest_buffers);
  return suite;
}

GST_CHECK_MAIN (pairs);

/* What drivers misreport about their format, and what it is taken as.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "caps/misreports.h"

#include "common/harness.h"
#include "format/lookup.h"

static const struct
{
  const gchar *format;
  gint width, height, bytesperline, sizeimage;
  /* What it is taken as. Without a note, the report must stay. */
  const gchar *note, *taken_format;
  gint stride, packing;
} reports[] = {
    /* rkcif */
    {"SRGGB10", 1920, 1080, 2560, 2560 * 1080, "*SRGGB10P*lsb-first*",
        "SRGGB10P", 2560, V4L2PIX_PACKING_LSB_FIRST},
    {"SGBRG12", 3864, 2192, 5888, 0, "*SGBRG12P*lsb-first*", "SGBRG12P", 5888,
        V4L2PIX_PACKING_LSB_FIRST},
    {"Y10", 640, 480, 800, 800 * 480, "*Y10P*mipi", "Y10P", 800, V4L2PIX_UNSET},
    /* uvcvideo and em28xx */
    {"INZI", 640, 480, 2560, 2560 * 480, "*2560*taken as 1280", "INZI", 1280,
        V4L2PIX_UNSET},
    {"INZI", 640, 480, 2560, 2560 * 480 + 100, "*taken as 1280", "INZI", 1280,
        V4L2PIX_UNSET},
    {"YUV411P", 720, 576, 1080, 1080 * 576, "*taken as 720", "YUV411P", 720,
        V4L2PIX_UNSET},
    /* Strides in pixels, with padding. */
    {"YUYV", 640, 480, 704, 1408 * 480, "*taken as 1408", "YUYV", 1408,
        V4L2PIX_UNSET},
    {"SRGGB10", 640, 480, 640, 1280 * 480, "*taken as 1280", "SRGGB10", 1280,
        V4L2PIX_UNSET},
    /* True reports, a size that is rounded down, and what nothing explains. */
    {"SRGGB10", 640, 480, 1280, 1280 * 480},
    {"SRGGB10", 640, 480, 0, 0},
    {"NV12", 640, 480, 704, 1 << 20},
    {"NV12", 640, 481, 704, 704 * 481 * 3 / 2},
    {"YUYV", 640, 480, 640, 640 * 480},
    {"YUYV", 640, 480, 640, 0},
};

GST_START_TEST (test_layouts)
{
  g_autoptr (GPtrArray) notes = g_ptr_array_new_with_free_func (g_free);
  V4l2PixLabel reported, label;
  V4l2PixInfo info;

  v4l2pix_label_init (&reported);
  reported.format = v4l2pix_format_from_name (reports[__i__].format);
  reported.width = reports[__i__].width;
  reported.height = reports[__i__].height;
  reported.plane_layout.bytesperline = reports[__i__].bytesperline;
  reported.plane_layout.sizeimage = reports[__i__].sizeimage;
  label = reported;
  v4l2pix_label_correct_misreports (&label, notes);

  fail_unless_equals_int (notes->len, reports[__i__].note != NULL);
  fail_unless_equals_int64 (
      label.plane_layout.sizeimage, reports[__i__].sizeimage);
  if (!reports[__i__].note) {
    fail_unless (label.format == reported.format);
    fail_unless_equals_int64 (
        label.plane_layout.bytesperline, reports[__i__].bytesperline);
    return;
  }
  assert_matches (notes->pdata[0], reports[__i__].note);
  fail_unless (v4l2pix_label_resolve (&label, &info, NULL));
  fail_unless_equals_string (label.format->name, reports[__i__].taken_format);
  fail_unless_equals_int (info.layout.stride[0], reports[__i__].stride);
  fail_unless_equals_int (label.packing, reports[__i__].packing);
}
GST_END_TEST

static gboolean
stays_limited (const gchar *format)
{
  V4l2PixLabel label;

  v4l2pix_label_init (&label);
  label.format = v4l2pix_format_from_name (format);
  label.colorimetry.quantization = V4L2PIX_QUANTIZATION_LIMITED;
  v4l2pix_label_correct_misreports (&label, NULL);
  return v4l2pix_label_color (&label).limited_range;
}

GST_START_TEST (test_only_bayer_is_never_limited)
{
  fail_if (stays_limited ("SBGGR8"));
  fail_if (stays_limited ("SRGGB12P"));
  fail_unless (stays_limited ("RGB24"));
  fail_unless (stays_limited ("GREY"));
}
GST_END_TEST

static Suite *
misreports_suite (void)
{
  Suite *suite = suite_create ("misreports");
  TCase *tcase = tcase_create ("general");

  suite_add_tcase (suite, tcase);
  tcase_add_loop_test (tcase, test_layouts, 0, G_N_ELEMENTS (reports));
  tcase_add_test (tcase, test_only_bayer_is_never_limited);
  return suite;
}

GST_CHECK_MAIN (misreports)

/* Tests reading what v4l2-ctl printed.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include <gst/check/gstcheck.h>

#include "tool/report/report.h"

#define HEADING "Format Video Capture:\n"
#define BASICS "Width/Height : 640/360\nPixel Format : 'YUYV'\n"

/* v4l2-ctl 1.22 printed these for the vivid driver. */
static gchar *
load (const gchar *name)
{
  g_autofree gchar *path = g_build_filename (REPORT_DIR, name, NULL);
  gchar *text;

  fail_unless (g_file_get_contents (path, &text, NULL, NULL));
  return text;
}

static gchar *
replaced (const gchar *text, const gchar *old, const gchar *new)
{
  g_auto (GStrv) parts = g_strsplit (text, old, -1);

  return g_strjoinv (new, parts);
}

static V4l2PixInfo
read_bytes (gconstpointer data, gsize size)
{
  g_autoptr (GError) error = NULL;
  V4l2PixLabel label;
  V4l2PixInfo info;

  if (!v4l2pix_report_parse (data, size, NULL, &label, &error) ||
      !v4l2pix_label_resolve (&label, &info, &error))
    fail ("%s", error->message);
  return info;
}

static V4l2PixInfo
read_text (const gchar *text)
{
  return read_bytes (text, strlen (text));
}

static void
assert_single (V4l2PixInfo info)
{
  assert_equals_string (info.layout.format->name, "YUYV");
  assert_equals_int (info.layout.width, 640);
  assert_equals_int (info.layout.height, 360);
  assert_equals_int (info.layout.stride[0], 1344);
  assert_equals_uint64 (info.layout.size, 483840);
  assert_equals_int (info.layout.field, V4L2PIX_FIELD_NONE);
}

static void
assert_refused (const gchar *text, const gchar *cause)
{
  g_autoptr (GError) error = NULL;
  V4l2PixLabel label;

  fail_if (v4l2pix_report_parse (
      (const guint8 *) text, strlen (text), NULL, &label, &error));
  fail_unless (strstr (error->message, cause), "%s", error->message);
}

GST_START_TEST (test_real_reports)
{
  g_autofree gchar *single = load ("single.txt"), *all = load ("all.txt");
  g_autofree gchar *multi = load ("multi.txt");
  V4l2PixLayout layout = read_text (multi).layout;

  assert_single (read_text (single));
  assert_single (read_text (all));
  assert_equals_int (read_text (all).fps_n, 5);
  assert_equals_string (layout.format->name, "NV12M");
  assert_equals_int (layout.stride[0], 384);
  assert_equals_int (layout.stride[1], 448);
  assert_equals_uint64 (layout.offset[1], 69120);
  assert_equals_uint64 (layout.size, 69120 + 40320);
}
GST_END_TEST;

GST_START_TEST (test_pasted)
{
  static const gchar *const edits[][2] = {
      {"\n", "\r\n"},
      {"\n", "\r"},
      {"\n", "\n\n"},
      {"\n", " "},
      {"\n", "\n> "},
      {"\n", "\n[12:00:01] "},
      {"\t", ""},
      {" ", "\xc2\xa0"},
      {" ", "\xa0"},
      {"'", "\xe2\x80\x99"},
      {"1344", "\033[01;31m1344\033[m"},
      {"Bytes per Line", "BYTES PER LINE"},
      {HEADING, ""},
      {HEADING, "\xef\xbb\xbf" HEADING},
      {HEADING, "pi@cam:~ $ v4l2-ctl -v width=1,height=2 -V\n```\n" HEADING},
      {HEADING, "Format Video Output:\nWidth/Height : 8/8\n" HEADING},
      {"Capture", "Output"},
  };
  g_autofree gchar *single = load ("single.txt");

  for (guint i = 0; i < G_N_ELEMENTS (edits); i++) {
    g_autofree gchar *text = replaced (single, edits[i][0], edits[i][1]);

    fail_if (strcmp (text, single) == 0);
    assert_single (read_text (text));
  }
}
GST_END_TEST;

GST_START_TEST (test_utf16)
{
  g_autofree gchar *single = load ("single.txt");
  g_autofree gchar *marked = g_strconcat ("\xef\xbb\xbf", single, NULL);
  glong length;
  g_autofree gunichar2 *units =
      g_utf8_to_utf16 (marked, -1, NULL, &length, NULL);

  for (guint order = 0; order < 2; order++) {
    assert_single (read_bytes (units, 2 * length));
    assert_single (read_bytes (units + 1, 2 * (length - 1)));
    for (glong i = 0; i < length; i++)
      units[i] = GUINT16_SWAP_LE_BE (units[i]);
  }
}
GST_END_TEST;

GST_START_TEST (test_values)
{
  V4l2PixInfo info = read_text (
      BASICS "Field : Sequential Bottom-Top\nColorspace : BT.2020\n"
             "Transfer Function : SMPTE 2084\nQuantization : Full Range\n"
             "YCbCr Encoding : BT.2020 Constant Luminance\n");

  assert_equals_int (info.layout.field, V4L2PIX_FIELD_SEQ_BT);
  assert_equals_int (info.color.primaries, GST_VIDEO_COLOR_PRIMARIES_BT2020);
  assert_equals_int (info.color.transfer, V4L2PIX_TRANSFER_SMPTE2084);
  assert_equals_int (info.color.encoding, V4L2PIX_ENCODING_BT2020_CONSTANT);
  fail_if (info.color.limited_range);

  info = read_text ("Width/Height : 8/8\nPixel Format : 'Y16 -BE' (Grey)\n"
                    "Quantization : Default (maps to Limited Range)\n");
  assert_equals_string (info.layout.format->name, "Y16_BE");
  fail_if (info.color.limited_range);

  info = read_text ("Width/Height : 8/8\nPixel Format : 'HSV3'\n"
                    "YCbCr/HSV Encoding: HSV with Hue 0-255\n");
  assert_equals_int (info.color.encoding, V4L2PIX_ENCODING_HSV256);

  info = read_text ("Width/Height : 8/8\nPixel Format : 'AR24'\n"
                    "Flags : premultiplied-alpha\n");
  fail_unless (info.color.premultiplied);
}
GST_END_TEST;

GST_START_TEST (test_refusals)
{
  assert_refused ("", "Width/Height");
  assert_refused ("Width/Height : 8/8\n", "Pixel Format");
  assert_refused (BASICS "Bytes per Line : 1,344\n", "line 3");
  assert_refused (BASICS "Bytes per Line : 1 344\n", "plain digits");
  assert_refused (BASICS "Bytes per Line : -1\n", "plain digits");
  assert_refused (BASICS "Size Image : 4294967296\n", "plain digits");
  assert_refused (BASICS "Colorspace : Rec.\n", "no such value");
  assert_refused (BASICS "Plane 7 :\n", "so many planes");
  assert_refused (
      BASICS "Number of planes : 2\nPlane 0 :\nSize Image : 9\n", "plane 1");
  assert_refused (HEADING BASICS HEADING "Width/Height : 320/180\n", "line 5");
}
GST_END_TEST;

static Suite *
report_suite (void)
{
  Suite *suite = suite_create ("report");
  TCase *tcase = tcase_create ("general");

  suite_add_tcase (suite, tcase);
  tcase_add_test (tcase, test_real_reports);
  tcase_add_test (tcase, test_pasted);
  tcase_add_test (tcase, test_utf16);
  tcase_add_test (tcase, test_values);
  tcase_add_test (tcase, test_refusals);
  return suite;
}

GST_CHECK_MAIN (report);

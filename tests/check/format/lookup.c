/* Finding formats from what users type.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "common/harness.h"
#include "format/lookup.h"

GST_START_TEST (test_spellings)
{
  static const gchar *const cases[][2] = {
      {"SRGGB10P", "SRGGB10P"},
      {"srggb10p", "SRGGB10P"},
      {"V4L2_PIX_FMT_SRGGB10P", "SRGGB10P"},
      {"v4l2_pix_fmt_nv12", "NV12"},
      {"pRAA", "SRGGB10P"},
      {"praa", "SRGGB10P"},
      {"0x41415270", "SRGGB10P"},
      {"0X41415270", "SRGGB10P"},
      {"pGAA", "SGBRG10P"},
      {"pgAA", "SGRBG10P"},
      {"Y16 -BE", "Y16_BE"},
      {"Y16-BE", "Y16_BE"},
      {"Y16 ", "Y16"},
      {"0xa0363159", "Y16_BE"},
      {"HM12", "NV12_16L16"},
      {"sunxi_tiled_nv12", "NV12_32L32"},
      {"V4L2_SDR_FMT_CU8", "CU8"},
      {"MJPG", "MJPEG"},
      /* As they come out of v4l2-ctl, or a file from Windows. */
      {"'YUYV'", "YUYV"},
      {"'Y10 '", "Y10"},
      {" YUYV\r\n", "YUYV"},
      {"\xef\xbb\xbfYUYV", "YUYV"},
      /* V4L2's meaning comes before GStreamer's. */
      {"Y444", "YUV444"},
      {"RGBP", "RGB565"},
      {"I420", "YUV420"},
      {"YUY2", "YUYV"},
  };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    const V4l2PixFormat *format = v4l2pix_format_parse (cases[i][0], NULL);

    fail_unless_equals_string (
        format ? format->name : cases[i][0], cases[i][1]);
    fail_unless (format != NULL);
  }
}
GST_END_TEST

GST_START_TEST (test_refusals)
{
  static const gchar *const cases[][2] = {
      {"pgaa", "*'pgaa'*SGBRG10P ('pGAA'), SGRBG10P ('pgAA')*"},
      {"SRGB10P", "*'SRGB10P'*nearest are SRGGB10P*"},
      {"0x12345678", "unknown*'0x12345678'*"},
      {"0x141415270", "unknown*"},
      {"", "unknown*"},
      {"'", "unknown*"},
      {"-BE", "unknown*"},
      {"\xff\xfeY", "unknown*"},
      {"a name that is a good deal longer than any in the table", "unknown*"},
  };
  GError *error = NULL;

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    fail_if (v4l2pix_format_parse (cases[i][0], &error));
    fail_unless (g_utf8_validate (error->message, -1, NULL));
    assert_fails (&error, V4L2PIX_ERROR_UNKNOWN_FORMAT, cases[i][1]);
  }
}
GST_END_TEST

GST_START_TEST (test_every_row_is_found)
{
  for (guint i = 0; i < v4l2pix_n_formats; i++) {
    const V4l2PixFormat *format = &v4l2pix_formats[i];
    g_autofree gchar *hex = g_strdup_printf ("0x%08x", format->fourcc);
    gchar code[V4L2PIX_FOURCC_SIZE];

    if (!format->fourcc) {
      fail_unless (v4l2pix_format_same_bytes (
          v4l2pix_format_from_stock (format->name), format));
      continue;
    }
    v4l2pix_fourcc_to_string (format->fourcc, code);
    fail_unless (v4l2pix_format_parse (format->name, NULL) == format);
    fail_unless (v4l2pix_format_parse (hex, NULL) == format);
    fail_unless (v4l2pix_format_parse (code, NULL) == format, "%s", code);
  }
}
GST_END_TEST

static Suite *
lookup_suite (void)
{
  Suite *suite = suite_create ("lookup");
  TCase *general = tcase_create ("general");

  suite_add_tcase (suite, general);
  tcase_add_test (general, test_spellings);
  tcase_add_test (general, test_refusals);
  tcase_add_test (general, test_every_row_is_found);
  return suite;
}

GST_CHECK_MAIN (lookup)

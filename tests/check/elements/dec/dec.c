/* The v4l2pixdec element.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include <glib/gstdio.h>

#include "coded.h"
#include "common/harness.h"
#include "pipeline.h"
#include "caps/caps.h"

static GstBuffer *
new_buffer (const guint8 *data, gsize size)
{
  g_autoptr (GPtrArray) list = one_buffer (data, size);

  return gst_buffer_ref (list->pdata[0]);
}

static GstBuffer *
new_frame (const Coded *coded)
{
  return new_buffer (coded->bytes->data, coded->bytes->len);
}

static void
set_caps (GstHarness *h, const Coded *coded, const gchar *more)
{
  g_autofree gchar *caps = g_strdup_printf (
      "video/x-v4l2, format=%s, width=%d, height=%d, framerate=25/1%s",
      coded->input.format->name, coded->input.width, coded->input.height, more);

  gst_harness_set_src_caps_str (h, caps);
}

static void
push (GstHarness *h, GstBuffer *buffer)
{
  fail_unless_equals_int (gst_harness_push (h, buffer), GST_FLOW_OK);
}

static void
assert_picture (GstBuffer *buffer, GstCaps *caps, const Coded *coded)
{
  g_autofree gchar *difference = NULL;
  V4l2PixInfo info;
  GstMapInfo map;

  fail_unless (buffer && v4l2pix_info_from_caps (&info, caps, NULL));
  fail_unless (
      v4l2pix_format_same_bytes (info.layout.format, coded->output.format));
  gst_buffer_map (buffer, &map, GST_MAP_READ);
  fail_unless_equals_int (map.size, info.layout.size);
  difference = coded_compare (coded, &info.layout, map.data);
  g_assert_cmpstr (difference, ==, NULL);
  gst_buffer_unmap (buffer, &map);
}

static GstBuffer *
pull_picture (GstHarness *h, const Coded *coded)
{
  g_autoptr (GstCaps) caps = gst_pad_get_current_caps (h->sinkpad);
  GstBuffer *buffer = gst_harness_try_pull (h);

  assert_picture (buffer, caps, coded);
  return buffer;
}

static void
expect_decodes (GstHarness *h, const Coded *coded)
{
  push (h, new_frame (coded));
  gst_buffer_unref (pull_picture (h, coded));
}

/* One element, renegotiated from each format to the next. */
GST_START_TEST (test_every_format)
{
  GstHarness *h = harness_new ("v4l2pixdec");
  guint count = 0;

  for (guint i = 0; i < v4l2pix_n_formats; i++) {
    g_autoptr (Coded) coded = NULL;

    if (!v4l2pix_decoded_format (&v4l2pix_formats[i]))
      continue;
    coded = coded_new (v4l2pix_formats[i].name, 64, 32, i);
    set_caps (h, coded, "");
    expect_decodes (h, coded);
    count++;
  }
  fail_unless (count == 26 || count == 13);
  harness_free (h);
}
GST_END_TEST;

GST_START_TEST (test_output_caps)
{
  static const gchar *const cases[][4] = {
      {"PISP_COMP1_GRBG", "", "ANY", "video/x-bayer, format=grbg16le"},
      {"PISP_COMP1_GRBG", ", colorspace=raw, bytesperline=40", "video/x-v4l2",
          "video/x-v4l2, format=SGRBG16, colorspace=raw"},
      {"PISP_COMP2_MONO", ", pixel-aspect-ratio=2/1", "ANY",
          "video/x-raw, format=GRAY16_LE, width=33, height=4, framerate=25/1, "
          "pixel-aspect-ratio=2/1"},
      {"HEXTILE", "", "video/x-v4l2", "video/x-v4l2, format=RGB565"},
  };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autoptr (Coded) coded = coded_new (cases[i][0], 33, 4, 0);
    GstHarness *h = harness_new ("v4l2pixdec");

    gst_harness_set_sink_caps_str (h, cases[i][2]);
    set_caps (h, coded, cases[i][1]);
    expect_decodes (h, coded);
    harness_assert_caps (h, cases[i][3]);
    harness_free (h);
  }
}
GST_END_TEST;

GST_START_TEST (test_black_level_offset_and_row_padding)
{
  static const guint8 codes[8] = {0, 16, 255};
  static const guint8 without[] = {0, 0, 0, 1, 0, 0xfe, 0, 0};
  static const guint8 with[] = {0xe8, 3, 0xe8, 4, 0xff, 0xff, 0, 0};
  GstHarness *h = harness_new ("v4l2pixdec black-level-offset=0");

  gst_harness_set_src_caps_str (
      h, "video/x-v4l2, format=PISP_COMP2_MONO, width=3, height=1");
  for (guint i = 0; i < 2; i++) {
    g_autoptr (GstBuffer) out =
        gst_harness_push_and_pull (h, new_buffer (codes, sizeof codes));

    gst_check_buffer_data (out, i ? with : without, sizeof with);
    gst_harness_set (h, "v4l2pixdec", "black-level-offset", 1000, NULL);
    gst_buffer_memset (out, 0, 0xaa, sizeof with);
  }
  harness_free (h);
}
GST_END_TEST;

GST_START_TEST (test_stride_from_caps_or_meta)
{
  g_autoptr (Coded) wide = coded_new ("PISP_COMP1_RGGB", 48, 6, 0);
  g_autoptr (Coded) coded = coded_new ("PISP_COMP1_RGGB", 30, 6, 0);
  GstHarness *h = harness_new ("v4l2pixdec");
  GstBuffer *shifted =
      gst_buffer_append (new_counting_buffer (3), new_frame (wide));

  for (gint i = 0; i < 60 * 6; i++)
    coded->expected[i] = wide->expected[i / 60 * 96 + i % 60];
  set_caps (h, coded, ", bytesperline=48");
  push (h, new_frame (wide));
  gst_buffer_unref (pull_picture (h, coded));

  set_caps (h, coded, "");
  gst_buffer_add_video_meta_full (shifted, 0, GST_VIDEO_FORMAT_ENCODED, 30, 6,
      1, (gsize[4]){3}, (gint[4]){48});
  push (h, shifted);
  gst_buffer_unref (pull_picture (h, coded));
  harness_free (h);
}
GST_END_TEST;

GST_START_TEST (test_damage_is_dropped_and_the_rest_kept)
{
  g_autoptr (Coded) coded = coded_new ("PISP_COMP1_MONO", 32, 4, 0);
  g_autoptr (GstCaps) clock = gst_caps_new_empty_simple ("timestamp/x-test");
  g_autoptr (GstBuffer) out = NULL;
  GstHarness *h = harness_new ("v4l2pixdec");
  GstBuffer *in = new_frame (coded);

  set_caps (h, coded, "");
  expect_decodes (h, coded);
  push (h, new_counting_buffer (127));
  harness_expect (h, GST_MESSAGE_WARNING, "Dropped*has 127 bytes*needs 128");

  GST_BUFFER_PTS (in) = 700;
  GST_BUFFER_DURATION (in) = 50;
  GST_BUFFER_OFFSET (in) = 2;
  gst_buffer_add_reference_timestamp_meta (in, clock, 1, 1);
  push (h, in);
  out = pull_picture (h, coded);
  fail_unless_equals_uint64 (GST_BUFFER_PTS (out), 700);
  fail_unless_equals_uint64 (GST_BUFFER_DURATION (out), 50);
  fail_unless_equals_uint64 (GST_BUFFER_OFFSET (out), 2);
  fail_unless (GST_BUFFER_IS_DISCONT (out));
  fail_unless (gst_buffer_get_reference_timestamp_meta (out, clock));
  gst_harness_push_event (h, gst_event_new_eos ());
  harness_free (h);
}
GST_END_TEST;

GST_START_TEST (test_errors)
{
  static const gchar *const cases[][2] = {
      {"HEXTILE width=8 height=8",
          "*without one whole frame of HEXTILE at 8x8*"},
      {"TM6000 width=8 height=8", "*without one whole frame of TM6000*"},
      {"TM6000 width=1920 height=8", "*up to 1440x1022, not 1920x8"},
      {"HEXTILE width=32768 height=32768", "*past the limit of 2 GiB"},
  };
  g_autoptr (GPtrArray) junk = one_buffer ((const guint8 *) "not a frame", 11);

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autoptr (Outcome) outcome = run_pipeline (
        junk, "v4l2pixlabel pixelformat=%s ! v4l2pixdec", cases[i][0]);

    assert_matches (outcome->error, cases[i][1]);
  }
}
GST_END_TEST;

GST_START_TEST (test_difference_frames_outlast_new_caps)
{
  g_autoptr (Coded) coded = coded_new ("HEXTILE", 40, 20, 0);
  GstHarness *h = harness_new ("v4l2pixdec");

  set_caps (h, coded, "");
  expect_decodes (h, coded);
  set_caps (h, coded, ", pixel-aspect-ratio=2/1");
  push (h, gst_buffer_new ());
  gst_buffer_unref (pull_picture (h, coded));
  harness_free (h);
}
GST_END_TEST;

GST_START_TEST (test_tm6000_times_and_gaps)
{
  g_autoptr (Coded) coded = coded_new ("TM6000", 180, 8, 0);
  GstHarness *h = harness_new ("v4l2pixdec");
  GstBuffer *in = gst_buffer_append (new_frame (coded), new_frame (coded));

  set_caps (h, coded, ", field=interlaced-tb, colorspace=smpte170m");
  push (h, new_buffer (coded->bytes->data, 1000));
  GST_BUFFER_FLAG_SET (in, GST_BUFFER_FLAG_DISCONT);
  GST_BUFFER_PTS (in) = GST_SECOND;
  push (h, in);
  harness_expect (h, GST_MESSAGE_WARNING, "*only 5 of the 16 packets*");
  harness_assert_caps (h,
      "video/x-raw, format=YUY2, interlace-mode=interleaved, "
      "field-order=top-field-first, colorimetry=bt601");
  for (guint i = 0; i < 2; i++) {
    g_autoptr (GstBuffer) out = pull_picture (h, coded);

    fail_unless_equals_uint64 (
        GST_BUFFER_PTS (out), (1000 + 40 * i) * GST_MSECOND);
    fail_unless_equals_uint64 (GST_BUFFER_DURATION (out), 40 * GST_MSECOND);
  }

  push (h, new_buffer (coded->bytes->data, 400));
  gst_harness_push_event (h, gst_event_new_eos ());
  harness_expect (h, GST_MESSAGE_WARNING, "*only 2 of the 16 packets*");
  harness_free (h);
}
GST_END_TEST;

GST_START_TEST (test_s5c_gives_either_part)
{
  g_autoptr (Coded) coded = coded_new ("S5C_UYVY_JPG", 32, 8, 0);
  gsize split = coded->bytes->len - 4096;
  g_autoptr (GstBuffer) jpeg = NULL;
  GstHarness *h = harness_new ("v4l2pixdec");

  /* A plane in each memory, the second longer than usual. */
  set_caps (h, coded, "");
  g_byte_array_append (coded->bytes, (const guint8 *) "spare", 5);
  push (h,
      gst_buffer_append (new_buffer (coded->bytes->data, split),
          new_buffer (coded->bytes->data + split, 4096 + 5)));
  gst_buffer_unref (pull_picture (h, coded));

  gst_harness_set_sink_caps_str (h, "image/jpeg");
  jpeg = gst_harness_push_and_pull (
      h, new_buffer (coded->bytes->data, split + 4096));
  harness_assert_caps (h, "image/jpeg, framerate=25/1");
  gst_check_buffer_data (jpeg, coded->jpeg->data, coded->jpeg->len);
  harness_free (h);
}
GST_END_TEST;

GST_START_TEST (test_dumps)
{
  static const gchar *const cases[][2] = {
      {"PISP_COMP1_BGGR", "v4l2pixparse"}, {"TM6000", "v4l2pixlabel"}};
  g_autoptr (Coded) coded = coded_new (cases[__i__][0], 100, 50, 0);
  g_autoptr (GByteArray) dump = g_byte_array_new ();
  g_autoptr (Outcome) outcome = NULL;
  const gchar *path = SCRATCH_DIR "/dump.raw";

  for (guint i = 0; i < 3; i++)
    g_byte_array_append (dump, coded->bytes->data, coded->bytes->len);
  fail_unless (
      g_file_set_contents (path, (gchar *) dump->data, dump->len, NULL));
  outcome = run_pipeline (NULL,
      "filesrc location=\"%s\" ! %s pixelformat=%s width=100 height=50 "
      "framerate=10/1 ! v4l2pixdec",
      path, cases[__i__][1], cases[__i__][0]);
  g_unlink (path);

  g_assert_cmpstr (outcome->error, ==, NULL);
  fail_unless_equals_int (outcome->buffers->len, 3);
  for (guint i = 0; i < 3; i++) {
    assert_picture (outcome->buffers->pdata[i], outcome->caps, coded);
    fail_unless_equals_uint64 (
        GST_BUFFER_PTS (outcome->buffers->pdata[i]), i * GST_SECOND / 10);
  }
}
GST_END_TEST;

static Suite *
dec_suite (void)
{
  Suite *suite = suite_create ("dec");
  TCase *tc = tcase_create ("general");

  suite_add_tcase (suite, tc);
  tcase_add_test (tc, test_every_format);
  tcase_add_test (tc, test_output_caps);
  tcase_add_test (tc, test_black_level_offset_and_row_padding);
  tcase_add_test (tc, test_stride_from_caps_or_meta);
  tcase_add_test (tc, test_damage_is_dropped_and_the_rest_kept);
  tcase_add_test (tc, test_errors);
  tcase_add_test (tc, test_difference_frames_outlast_new_caps);
  tcase_add_test (tc, test_tm6000_times_and_gaps);
  tcase_add_test (tc, test_s5c_gives_either_part);
  tcase_add_loop_test (tc, test_dumps, 0, 2);
  return suite;
}

GST_CHECK_MAIN (dec);

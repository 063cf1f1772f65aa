/* v4l2pixparse.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include <glib/gstdio.h>

#include "common/harness.h"
#include "vivid/vivid.h"

#define PARSE "v4l2pixparse "
/* Frames of 40 bytes, the last 2 of them padding. */
#define SMALL PARSE "pixelformat=Y6 width=8 height=4 bytesperline=10 "

static void
start_bytes (GstHarness *h)
{
  GstSegment segment;

  gst_segment_init (&segment, GST_FORMAT_BYTES);
  fail_unless (gst_harness_push_event (h, gst_event_new_segment (&segment)));
}

static void
push_dump (GstHarness *h, GstBuffer *dump)
{
  start_bytes (h);
  fail_unless_equals_int (gst_harness_push (h, dump), GST_FLOW_OK);
  gst_harness_push_event (h, gst_event_new_eos ());
}

/* Whether @frame starts with @size bytes of a counting buffer from @offset. */
static void
assert_counts_from (GstBuffer *frame, gsize offset, gsize size)
{
  g_autoptr (GstBuffer) dump = new_counting_buffer (offset + size);
  GstMapInfo map;

  gst_buffer_map (frame, &map, GST_MAP_READ);
  fail_unless (
      map.size >= size && gst_buffer_memcmp (dump, offset, map.data, size) == 0,
      "wrong bytes for offset %d", (gint) offset);
  gst_buffer_unmap (frame, &map);
}

GST_START_TEST (test_any_chunking_gives_the_same_frames)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (2718);

  for (guint round = 0; round < 60; round++) {
    gint width = g_rand_int_range (random, 1, 20),
         height = g_rand_int_range (random, 1, 9);
    gint padding = g_rand_int_range (random, 0, 7),
         count = g_rand_int_range (random, 1, 9);
    gint size = (2 * width + padding) * height,
         lacking = g_rand_int_range (random, 0, padding + 1);
    gint total = count * size - lacking, longest = 1 + (3 * size >> round % 8);
    GstHarness *h = harness_new (PARSE "pixelformat=Y12 width=%d height=%d "
                                       "bytesperline=%d framerate=30000/1001",
        width, height, 2 * width + padding);
    g_autoptr (GstBuffer) dump = new_counting_buffer (total);

    start_bytes (h);
    for (gint done = 0, chunk; done < total; done += chunk) {
      chunk = g_rand_int_range (random, 1, MIN (longest, total - done) + 1);
      fail_unless_equals_int (gst_harness_push (h,
                                  gst_buffer_copy_region (dump,
                                      GST_BUFFER_COPY_MEMORY, done, chunk)),
          GST_FLOW_OK);
    }
    gst_harness_push_event (h, gst_event_new_eos ());

    fail_unless_equals_int (gst_harness_buffers_received (h), count);
    for (gint i = 0; i < count; i++) {
      g_autoptr (GstBuffer) frame = gst_harness_pull (h);
      GstClockTime start = i * GST_SECOND * 1001 / 30000,
                   end = (i + 1) * GST_SECOND * 1001 / 30000;

      fail_unless_equals_int (gst_buffer_get_size (frame), size);
      for (gint y = 0; y < height; y++) {
        g_autoptr (GstBuffer) row = gst_buffer_copy_region (
            frame, GST_BUFFER_COPY_MEMORY, y * size / height, 2 * width);

        assert_counts_from (row, i * size + y * size / height, 2 * width);
      }
      fail_unless_equals_uint64 (GST_BUFFER_PTS (frame), start);
      fail_unless_equals_uint64 (GST_BUFFER_DURATION (frame), end - start);
      fail_unless_equals_uint64 (GST_BUFFER_OFFSET (frame), i);
    }
    harness_free (h);
  }
}
GST_END_TEST

GST_START_TEST (test_driver_frames_come_out_whole)
{
  guint count;
  const VividFrame *frames = vivid_frames (&count);

  for (const VividFrame *f = frames; f < frames + count; f++) {
    g_autoptr (GString) strides = NULL;
    g_autoptr (GBytes) bytes = NULL;
    g_autoptr (GstBuffer) frame = NULL;
    GstHarness *h;

    if (!g_str_has_prefix (f->file, "formats/squares"))
      continue;
    strides =
        g_string_new (f->n_buffers > 1 ? "plane-strides=<" : "bytesperline=");
    for (guint p = 0; p < f->n_buffers; p++)
      g_string_append_printf (strides, "%s%d", p ? "," : "", f->stride[p]);
    h = harness_new (PARSE "pixelformat=0x%08x width=%u height=%u %s%s",
        f->pix.pixelformat, f->pix.width, f->pix.height, strides->str,
        f->n_buffers > 1 ? ">" : "");
    bytes = vivid_load (f);
    push_dump (h, gst_buffer_new_wrapped_bytes (bytes));
    fail_unless (gst_harness_buffers_received (h) == 1, "%s", f->file);
    frame = gst_harness_pull (h);
    gst_check_buffer_data (
        frame, g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes));
    harness_free (h);
  }
}
GST_END_TEST

GST_START_TEST (test_every_property_reaches_the_caps)
{
  static const gchar *const cases[][2] = {
      {"NV12",
          "framerate=50/1,pixel-aspect-ratio=16/"
          "15,plane-strides=<10,12>,plane-offsets=<4,64>,sizeimage=99,field="
          "seq-bt,colorspace=470bg,xfer-func=smpte2084,ycbcr-enc=bt2020c,"
          "quantization=full,chroma-site=mpeg2"},
      {"HSV24", "hsv-enc=hsv256"},
      {"ARGB32", "premultiplied-alpha=true"},
      {"Y10", "sample-shift=4"},
      {"Y10P", "packing=msb-first"},
      {"PISP_COMP1_RGGB", "bytesperline=32"},
      {"PAC207", "sizeimage=128"},
  };
  g_autoptr (GRegex) comma = g_regex_new (",(?=[a-z])", 0, 0, NULL);

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autofree gchar *properties =
        g_regex_replace (comma, cases[i][1], -1, 0, " ", 0, NULL);
    g_autofree gchar *caps = g_strdup_printf (
        "video/x-v4l2,width=8,height=4,format=%s,%s", cases[i][0], cases[i][1]);
    GstHarness *h = harness_new (
        PARSE "width=8 height=4 pixelformat=%s %s", cases[i][0], properties);

    start_bytes (h);
    fail_unless_equals_int (
        gst_harness_push (h, new_counting_buffer (128)), GST_FLOW_OK);
    harness_assert_caps (h, caps);
    harness_free (h);
  }
}
GST_END_TEST

GST_START_TEST (test_bad_labels)
{
  static const gchar *const cases[][2] = {
      {"", "*set pixelformat*"},
      {"pixelformat=pgaa", "*pGAA*pgAA*"},
      {"pixelformat=YUVY", "*'YUVY'*YUYV*"},
      {"pixelformat=YUYV height=0", "*height=0*"},
      {"pixelformat=YUYV width=-8", "*width=-8*"},
      {"pixelformat=YUYV width=40000", "*40000*32768*"},
      {"pixelformat=YUYV bytesperline=15", "* 15 *16"},
      {"pixelformat=NV12 plane-offsets=<0,-1>", "*offset -1*"},
      {"pixelformat=NV12 plane-offsets=<0,4>", "*overlap*byte 4*ends at 32"},
      {"pixelformat=NV12 plane-strides=<8,8,8,8,8>", "*5 entries*"},
      {"pixelformat=Y10 sample-shift=7", "*7*0 to 6"},
      {"pixelformat=MJPEG", "MJPEG*v4l2pixlabel*"},
      {"pixelformat=PAC207", "PAC207*sizeimage*"},
      {"pixelformat=QC08C", "QC08C*hardware*"},
      {"pixelformat=PISP_COMP1_RGGB ! v4l2pixconvert", "*insert v4l2pixdec*"},
      {"pixelformat=Y12 ! video/x-raw ! identity",
          "*Y12*v4l2pixconvert*takes video/x-raw*"},
  };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    GstHarness *h = harness_new (PARSE "width=8 height=4 %s", cases[i][0]);

    start_bytes (h);
    fail_unless_equals_int (gst_harness_push (h, new_counting_buffer (128)),
        GST_FLOW_NOT_NEGOTIATED);
    harness_expect (h, GST_MESSAGE_ERROR, cases[i][1]);
    harness_free (h);
  }
}
GST_END_TEST

GST_START_TEST (test_partial_frames)
{
  GstHarness *h = harness_new (SMALL);

  push_dump (h, new_counting_buffer (80 + 37));
  fail_unless_equals_int (gst_harness_buffers_received (h), 2);
  harness_expect (h, GST_MESSAGE_WARNING, "*37 bytes*40*");
  harness_free (h);

  h = harness_new (SMALL);
  push_dump (h, new_counting_buffer (37));
  harness_expect (h, GST_MESSAGE_ERROR, "*37 bytes*40*");
  harness_free (h);

  h = harness_new (SMALL);
  start_bytes (h);
  gst_harness_push_event (h, gst_event_new_eos ());
  harness_expect (h, GST_MESSAGE_ERROR, "* 0 bytes*40*");
  harness_free (h);
}
GST_END_TEST

GST_START_TEST (test_alternate_fields)
{
  GstHarness *h =
      harness_new (PARSE "pixelformat=GREY width=8 height=4 field=alternate");

  push_dump (h, new_counting_buffer (4 * 32));
  harness_assert_caps (h,
      "video/x-raw(format:Interlaced), height=8, framerate=25/1, "
      "interlace-mode=alternate");
  for (guint i = 0; i < 4; i++) {
    g_autoptr (GstBuffer) field = gst_harness_pull (h);

    fail_unless (i % 2 ? GST_VIDEO_BUFFER_IS_BOTTOM_FIELD (field)
                       : GST_VIDEO_BUFFER_IS_TOP_FIELD (field));
    fail_unless_equals_uint64 (GST_BUFFER_PTS (field), 20 * GST_MSECOND * i);
  }
  harness_free (h);
}
GST_END_TEST

GST_START_TEST (test_padding_for_stock_consumers)
{
  for (guint takes_meta = 0; takes_meta < 2; takes_meta++) {
    GstHarness *h =
        harness_new (PARSE "pixelformat=GREY width=8 height=4 bytesperline=10");
    g_autoptr (GstBuffer) frame = NULL;
    g_autoptr (GstBuffer) row = NULL;
    GstVideoMeta *meta;

    gst_harness_set_sink_caps_str (h, "video/x-raw");
    if (takes_meta)
      gst_harness_add_propose_allocation_meta (
          h, GST_VIDEO_META_API_TYPE, NULL);
    push_dump (h, new_counting_buffer (40));
    frame = gst_harness_pull (h);
    meta = gst_buffer_get_video_meta (frame);
    fail_unless (takes_meta ? meta && meta->stride[0] == 10 : !meta);
    fail_unless_equals_int (gst_buffer_get_size (frame), takes_meta ? 40 : 32);
    row = gst_buffer_copy_region (
        frame, GST_BUFFER_COPY_MEMORY, takes_meta ? 30 : 24, 8);
    assert_counts_from (row, 30, 8);
    harness_free (h);
  }
}
GST_END_TEST

GST_START_TEST (test_upstream_caps_and_timestamps)
{
  GstHarness *h = harness_new (PARSE "bytesperline=10");
  static const GstClockTime times[] = {5000, 5100, 9000, 9100};

  gst_harness_set_src_caps_str (
      h, "video/x-v4l2, format=Y6, width=8, height=4, framerate=10/1");
  for (guint i = 0; i < 4; i += 2) {
    GstBuffer *two_frames = new_counting_buffer (80);

    GST_BUFFER_PTS (two_frames) = times[i] * GST_MSECOND;
    fail_unless_equals_int (gst_harness_push (h, two_frames), GST_FLOW_OK);
  }
  for (guint i = 0; i < 4; i++) {
    g_autoptr (GstBuffer) frame = gst_harness_pull (h);

    fail_unless_equals_uint64 (GST_BUFFER_PTS (frame), times[i] * GST_MSECOND);
  }
  harness_assert_caps (h, "video/x-v4l2, format=Y6, bytesperline=10");
  harness_free (h);
}
GST_END_TEST

GST_START_TEST (test_size_changes_in_mid_stream)
{
  GstHarness *h = harness_new (SMALL);
  g_autoptr (GstBuffer) frame = NULL;

  start_bytes (h);
  gst_buffer_unref (gst_harness_push_and_pull (h, new_counting_buffer (40)));
  gst_harness_set (h, "v4l2pixparse", "height", 2, NULL);
  fail_unless_equals_int (
      gst_harness_push (h, new_counting_buffer (20)), GST_FLOW_OK);
  frame = gst_harness_try_pull (h);
  fail_unless (frame != NULL);
  fail_unless_equals_uint64 (GST_BUFFER_PTS (frame), 40 * GST_MSECOND);
  harness_assert_caps (h, "video/x-v4l2, height=2");
  harness_free (h);
}
GST_END_TEST

GST_START_TEST (test_v4l2_defaults_are_spelt_out)
{
  /* The properties, and the colorimetry and siting that stock caps need. */
  static const gchar *const cases[][3] = {
      {"pixelformat=BGR24 height=4", "sRGB", NULL},
      {"pixelformat=NV12 height=4", "2:4:7:1", "jpeg"},
      {"pixelformat=NV12 height=720", "2:4:7:1", "jpeg"},
      {"pixelformat=NV12 height=4 colorspace=rec709", "bt709", "jpeg"},
  };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    GstHarness *h = harness_new (PARSE "width=8 %s", cases[i][0]);
    g_autoptr (GstCaps) caps = NULL;
    const GstStructure *fields;

    start_bytes (h);
    gst_harness_push (h, new_counting_buffer (8640));
    caps = gst_pad_get_current_caps (h->sinkpad);
    fields = gst_caps_get_structure (caps, 0);
    g_assert_cmpstr (
        gst_structure_get_string (fields, "colorimetry"), ==, cases[i][1]);
    g_assert_cmpstr (
        gst_structure_get_string (fields, "chroma-site"), ==, cases[i][2]);
    harness_free (h);
  }
}
GST_END_TEST

GST_START_TEST (test_upstream_flags_and_fields_pass)
{
  const guint flags = GST_BUFFER_FLAG_MARKER | GST_BUFFER_FLAG_CORRUPTED |
      GST_VIDEO_BUFFER_FLAG_INTERLACED | GST_VIDEO_BUFFER_FLAG_TFF;
  const gchar *caps = "video/x-raw, format=GRAY8, width=8, height=4, "
                      "interlace-mode=mixed, multiview-mode=side-by-side";
  GstHarness *h = harness_new (PARSE);

  gst_harness_set_src_caps_str (h, caps);
  for (guint i = 0; i < 4; i++) {
    GstBuffer *in = new_counting_buffer (32);
    g_autoptr (GstBuffer) out = NULL;

    GST_BUFFER_FLAG_SET (in, i % 2 ? flags : 0);
    out = gst_harness_push_and_pull (h, in);
    fail_unless_equals_int (GST_BUFFER_FLAGS (out) & flags, i % 2 ? flags : 0);
  }
  harness_assert_caps (h, caps);
  harness_free (h);
}
GST_END_TEST

/* Prerolls @rest on a file of @size counting bytes. A queue forces push mode. */
static GstElement *
open_file (gsize size, gboolean push, const gchar *rest)
{
  g_autoptr (GstBuffer) dump = new_counting_buffer (size + 1);
  g_autofree gchar *path = NULL;
  g_autofree gchar *line = NULL;
  GstElement *pipeline;
  GstMapInfo map;

  g_close (g_file_open_tmp (NULL, &path, NULL), NULL);
  gst_buffer_map (dump, &map, GST_MAP_READ);
  fail_unless (g_file_set_contents (path, (gchar *) map.data, size, NULL));
  gst_buffer_unmap (dump, &map);
  line = g_strdup_printf (
      "filesrc location=\"%s\" blocksize=%d ! %s%s ! appsink name=sink "
      "sync=false",
      path, size < 1000000 ? 333 : 65536, push ? "queue ! " : "", rest);
  pipeline = gst_parse_launch (line, NULL);
  gst_element_set_state (pipeline, GST_STATE_PAUSED);
  g_unlink (path);
  return pipeline;
}

static GstElement *
open_dump (gsize size, gboolean push)
{
  return open_file (size, push, SMALL "framerate=30/1");
}

static void
close_dump (GstElement *pipeline)
{
  gst_element_set_state (pipeline, GST_STATE_NULL);
  gst_object_unref (pipeline);
}

static void
assert_next_frame (GstElement *pipeline, const gchar *signal, guint64 index)
{
  g_autoptr (GstElement) sink =
      gst_bin_get_by_name (GST_BIN (pipeline), "sink");
  g_autoptr (GstSample) sample = NULL;

  g_signal_emit_by_name (sink, signal, &sample);
  fail_unless (sample != NULL);
  fail_unless_equals_uint64 (
      GST_BUFFER_PTS (gst_sample_get_buffer (sample)), index * GST_SECOND / 30);
  assert_counts_from (gst_sample_get_buffer (sample), index * 40, 8);
}

GST_START_TEST (test_duration_and_seeking)
{
  static const guint targets[] = {7, 2000, 1, 2999, 0, 700};

  for (guint push = 0; push < 2; push++) {
    GstElement *pipeline = open_dump (3000 * 40 - 2, push);
    gint64 duration;

    assert_next_frame (pipeline, "pull-preroll", 0);
    fail_unless (
        gst_element_query_duration (pipeline, GST_FORMAT_TIME, &duration));
    fail_unless_equals_int64 (duration, 100 * GST_SECOND);
    fail_unless (
        gst_element_query_duration (pipeline, GST_FORMAT_DEFAULT, &duration));
    fail_unless_equals_int64 (duration, 3000);

    for (guint i = 0; i < 2 * G_N_ELEMENTS (targets); i++) {
      /* To the very start of a frame, then into its middle. */
      GstClockTime time =
          targets[i / 2] * GST_SECOND / 30 + i % 2 * 20 * GST_MSECOND;

      fail_unless (gst_element_seek_simple (pipeline, GST_FORMAT_TIME,
          GST_SEEK_FLAG_FLUSH | (i % 3 ? 0 : GST_SEEK_FLAG_ACCURATE), time));
      assert_next_frame (pipeline, "pull-preroll", targets[i / 2]);
    }
    close_dump (pipeline);
  }
}
GST_END_TEST

GST_START_TEST (test_playing_a_segment)
{
  for (guint push = 0; push < 2; push++) {
    GstElement *pipeline = open_dump (900 * 40, push);
    g_autoptr (GstElement) sink =
        gst_bin_get_by_name (GST_BIN (pipeline), "sink");
    GstSample *extra = NULL;

    assert_next_frame (pipeline, "pull-preroll", 0);
    fail_if (
        gst_element_seek (pipeline, -1, GST_FORMAT_TIME, GST_SEEK_FLAG_FLUSH,
            GST_SEEK_TYPE_SET, 0, GST_SEEK_TYPE_SET, GST_SECOND));
    fail_unless (gst_element_seek (pipeline, 1, GST_FORMAT_TIME,
        GST_SEEK_FLAG_FLUSH, GST_SEEK_TYPE_SET, 25 * GST_SECOND,
        GST_SEEK_TYPE_SET, 26 * GST_SECOND));
    gst_element_set_state (pipeline, GST_STATE_PLAYING);
    for (guint i = 750; i < 780; i++)
      assert_next_frame (pipeline, "pull-sample", i);
    g_signal_emit_by_name (sink, "pull-sample", &extra);
    fail_if (extra != NULL);
    close_dump (pipeline);
  }
}
GST_END_TEST

GST_START_TEST (test_short_files)
{
  static const struct
  {
    gsize size;
    const gchar *message;
  } cases[] = {{0, "* 0 bytes*40*"}, {37, "* 37 bytes*40*"}};

  for (guint i = 0; i < 2 * G_N_ELEMENTS (cases); i++) {
    GstElement *pipeline = open_dump (cases[i / 2].size, i % 2);
    /* A file that is pulled has already failed the state change. */
    g_autoptr (GstMessage) message =
        gst_bus_timed_pop_filtered (GST_ELEMENT_BUS (pipeline),
            i % 2 ? GST_CLOCK_TIME_NONE : 0, GST_MESSAGE_ERROR);
    GError *error = NULL;

    fail_unless (message != NULL);
    gst_message_parse_error (message, &error, NULL);
    assert_fails (&error, GST_STREAM_ERROR_FORMAT, cases[i / 2].message);
    close_dump (pipeline);
  }
}
GST_END_TEST

GST_START_TEST (test_a_file_without_its_decoder_fails_at_once)
{
  GstElement *pipeline = open_file (64, FALSE,
      PARSE "pixelformat=PISP_COMP1_RGGB width=8 height=4 ! v4l2pixconvert");
  g_autoptr (GstMessage) message =
      gst_bus_pop_filtered (GST_ELEMENT_BUS (pipeline), GST_MESSAGE_ERROR);
  GError *error = NULL;

  fail_unless (GST_STATE_RETURN (pipeline) == GST_STATE_CHANGE_FAILURE);
  fail_unless (message != NULL);
  gst_message_parse_error (message, &error, NULL);
  assert_fails (&error, GST_CORE_ERROR_NEGOTIATION, "*insert v4l2pixdec*");
  close_dump (pipeline);
}
GST_END_TEST

/* The base class gives up when more than 2 MiB are skipped. */
GST_START_TEST (test_long_partial_tail)
{
  static const gsize tails[] = {1, 2500000, 3110399};
  const gsize frame_size = 1920 * 1080 * 3 / 2, tail = tails[__i__ / 2];
  GstElement *pipeline = open_file (2 * frame_size + tail, __i__ % 2,
      PARSE "pixelformat=NV12 width=1920 height=1080");
  g_autoptr (GstElement) sink =
      gst_bin_get_by_name (GST_BIN (pipeline), "sink");
  g_autofree gchar *pattern =
      g_strdup_printf ("*last %d bytes*3110400*", (gint) tail);
  g_autoptr (GstMessage) warning = NULL;
  GError *error = NULL;

  gst_element_set_state (pipeline, GST_STATE_PLAYING);
  for (guint i = 0; i < 3; i++) {
    g_autoptr (GstSample) sample = NULL;

    g_signal_emit_by_name (sink, "pull-sample", &sample);
    fail_unless_equals_int (sample != NULL, i < 2);
    if (sample)
      assert_counts_from (
          gst_sample_get_buffer (sample), i * frame_size, frame_size);
  }
  warning = gst_bus_pop_filtered (
      GST_ELEMENT_BUS (pipeline), GST_MESSAGE_WARNING | GST_MESSAGE_ERROR);
  fail_unless (warning && GST_MESSAGE_TYPE (warning) == GST_MESSAGE_WARNING);
  gst_message_parse_warning (warning, &error, NULL);
  assert_fails (&error, GST_STREAM_ERROR_FORMAT, pattern);
  fail_if (gst_bus_pop_filtered (
      GST_ELEMENT_BUS (pipeline), GST_MESSAGE_WARNING | GST_MESSAGE_ERROR));
  close_dump (pipeline);
}
GST_END_TEST

static Suite *
parse_suite (void)
{
  Suite *suite = suite_create ("parse");
  TCase *general = tcase_create ("general");

  suite_add_tcase (suite, general);
  tcase_add_test (general, test_any_chunking_gives_the_same_frames);
  tcase_add_test (general, test_driver_frames_come_out_whole);
  tcase_add_test (general, test_every_property_reaches_the_caps);
  tcase_add_test (general, test_bad_labels);
  tcase_add_test (general, test_partial_frames);
  tcase_add_test (general, test_alternate_fields);
  tcase_add_test (general, test_padding_for_stock_consumers);
  tcase_add_test (general, test_upstream_caps_and_timestamps);
  tcase_add_test (general, test_size_changes_in_mid_stream);
  tcase_add_test (general, test_duration_and_seeking);
  tcase_add_test (general, test_playing_a_segment);
  tcase_add_test (general, test_short_files);
  tcase_add_test (general, test_a_file_without_its_decoder_fails_at_once);
  tcase_add_loop_test (general, test_long_partial_tail, 0, 6);
  tcase_add_test (general, test_v4l2_defaults_are_spelt_out);
  tcase_add_test (general, test_upstream_flags_and_fields_pass);
  return suite;
}

GST_CHECK_MAIN (parse)

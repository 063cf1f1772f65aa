/* What v4l2pixconvert says about streams and frames that will not do.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "rig.h"

#include <stdio.h>
#include <unistd.h>

GST_START_TEST (test_refusals_name_cause_and_cure)
{
  static const gchar *const cases[][3] = {
      {V4L2 "YUYV, bytesperline=31", RAW "RGB",
          "*of 31 is too small*at least 32*"},
      {RAW "YUY2, multiview-mode=separated, views=2", RAW "RGB",
          "*separate views*glviewconvert*"},
      {V4L2 "YUYV, colorspace=mauve", RAW "RGB", "*colorspace*mauve*"},
      {RAW "RGB, width=40000, height=2", RAW "BGR", "*40000x2*32768*"},
      {V4L2 "GREY, width=32768, height=32768", RAW "RGBA", "*GREY*RGBA*2 GiB*"},
      {RAW "YUY2", RAW "RGB, width=32",
          "*YUY2*width=16*RGB*width=32*: the sizes differ; insert videoscale."},
      {RAW "YUY2", RAW "RGB, height=16", "*height=8*height=16*videoscale*"},
      {RAW "YUY2", RAW "RGB, framerate=30/1", "*25/1*30/1*insert videorate."},
      {RAW "YUY2, pixel-aspect-ratio=2/1", RAW "RGB, pixel-aspect-ratio=1/1",
          "*aspect ratios differ*videoscale."},
      {V4L2 "YUYV, field=seq-tb", RAW "RGB, interlace-mode=progressive",
          "*seq-tb*progressive*insert deinterlace*"},
      {RAW "YUY2", "image/png", "*image/png*insert an encoder*"},
      {RAW "YUY2", "video/x-raw(memory:GLMemory)", "*GLMemory*uploader*"},
      {"video/x-raw(memory:GLMemory), format=RGBA", RAW "RGB",
          "*GLMemory*only pass through*gldownload*"},
      {RAW "YUY2", V4L2 "RGB24, bytesperline=47", "*47 is too small*48*"},
      {RAW "YUY2", V4L2 "NV12, plane-offsets=<0, 100>", "*overlap*"},
      {RAW "YUY2, width=6, height=6", V4L2 "SN9C20X_I420", "*multiple of 16*"},
  };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    GstHarness *h = rig_new ("", cases[i][0], cases[i][1]);

    for (guint again = 0; again < 2; again++)
      fail_unless_equals_int (gst_harness_push (h, new_counting_buffer (256)),
          GST_FLOW_NOT_NEGOTIATED);
    harness_expect (h, GST_MESSAGE_ERROR, cases[i][2]);
    harness_free (h);
  }
}
GST_END_TEST

/* Returns what was written to @log since the last call. A log function of our own
 * would be simpler, but GStreamer leaks memory whenever one is added. */
static gchar *
take_log (FILE *log)
{
  static off_t taken;
  gchar text[4096];
  const gssize size = pread (fileno (log), text, sizeof text - 1, taken);

  fail_if (size < 0);
  taken += size;
  return g_strndup (text, size);
}

static GstPadProbeReturn
count_query (GstPad *pad, GstPadProbeInfo *info, gpointer count)
{
  ++*(guint *) count;
  return GST_PAD_PROBE_OK;
}

/* Players ask in order to learn whether they have to decode, so a refusal is
 * no error, and they may hold a lock that a query back would need. */
GST_START_TEST (test_refused_queries_are_only_logged)
{
  static const gchar *const cases[][2] = {
      {"image/jpeg", "*MJPEG is compressed; insert decodebin*"},
      {"video/x-h264, stream-format=byte-stream", "*H264*decodebin*"},
      {"video/x-theora", "*video/x-theora*insert a decoder*"},
      {V4L2 "SN9C10X", "*SN9C10X is compressed; insert v4l2pixdec*"},
      {V4L2 "MT21C", "*MT21C cannot be converted*ask the driver*"},
      {"application/x-v4l2-sdr, format=CU8, rate=8000", "*v4l2pixsdr*"},
      {V4L2 "ABCD", "*unknown pixel format 'ABCD'*v4l2pixlabel*"},
  };
  GstHarness *h = harness_new ("v4l2pixconvert");
  FILE *log = tmpfile ();
  const gint own_stderr = dup (STDERR_FILENO);
  g_autoptr (GstCaps) all = NULL;
  guint queries_back = 0;

  dup2 (fileno (log), STDERR_FILENO);
  gst_debug_set_threshold_for_name ("v4l2pixconvert", GST_LEVEL_INFO);
  gst_pad_add_probe (h->srcpad, GST_PAD_PROBE_TYPE_QUERY_UPSTREAM, count_query,
      &queries_back, NULL);

  all = gst_pad_peer_query_caps (h->srcpad, NULL);
  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autoptr (GstCaps) caps = gst_caps_from_string (cases[i][0]);
    g_autoptr (GstCaps) common = gst_pad_peer_query_caps (h->srcpad, caps);
    g_autofree gchar *said = NULL;

    g_free (take_log (log));
    fail_if (gst_pad_peer_query_accept_caps (h->srcpad, caps));
    fail_unless (gst_caps_is_empty (common));
    fail_if (gst_caps_can_intersect (all, caps));
    said = take_log (log);
    assert_matches (said, cases[i][1]);
  }
  fail_unless_equals_int (queries_back, 0);
  gst_debug_unset_threshold_for_name ("v4l2pixconvert");
  dup2 (own_stderr, STDERR_FILENO);
  close (own_stderr);
  fclose (log);
  harness_free (h);
}
GST_END_TEST

GST_START_TEST (test_refusal_in_mid_stream)
{
  GstHarness *h = rig_new ("", RAW "YUY2", RAW "RGB, width=16");

  gst_buffer_unref (rig_convert (h, rig_new_frame (h)));
  rig_set_input (h, RAW "YUY2, width=8, height=8");
  harness_expect (h, GST_MESSAGE_ERROR, "*width=8*width=16*videoscale*");
  rig_set_input (h, RAW "UYVY");
  gst_buffer_unref (rig_convert (h, rig_new_frame (h)));
  harness_free (h);
}
GST_END_TEST

GST_START_TEST (test_one_frame_cut_short)
{
  static const gchar *const outputs[] = {RAW "RGB", RAW "YUY2", V4L2 "YUYV"};

  for (guint i = 0; i < G_N_ELEMENTS (outputs); i++) {
    GstHarness *h = rig_new ("", RAW "YUY2", outputs[i]);
    GstBuffer *out;

    gst_buffer_unref (rig_convert (h, new_counting_buffer (256)));
    fail_unless_equals_int (
        gst_harness_push (h, new_counting_buffer (255)), GST_FLOW_OK);
    fail_unless_equals_int (
        gst_harness_push (h, gst_buffer_new ()), GST_FLOW_OK);
    out = rig_convert (h, new_counting_buffer (256));
    fail_unless (GST_BUFFER_IS_DISCONT (out));
    gst_buffer_unref (out);

    fail_unless_equals_uint64 (rig_dropped (h), 2);
    fail_unless (gst_harness_push_event (h, gst_event_new_eos ()));
    harness_expect (h, GST_MESSAGE_WARNING, "*255 bytes*needs 256*");
    harness_free (h);
  }
}
GST_END_TEST

GST_START_TEST (test_no_whole_frame)
{
  GstHarness *h = rig_new ("", RAW "YUY2", RAW "RGB");

  gst_harness_push (h, new_counting_buffer (100));
  gst_harness_push_event (h, gst_event_new_eos ());
  harness_expect (h, GST_MESSAGE_WARNING, "*100 bytes*256*");
  harness_expect (h, GST_MESSAGE_ERROR, "*without one whole frame*100*256*");
  harness_free (h);

  /* An empty stream has lost nothing. */
  h = rig_new ("", RAW "YUY2", RAW "RGB");
  fail_unless (gst_harness_push_event (h, gst_event_new_eos ()));
  harness_free (h);
}
GST_END_TEST

GST_START_TEST (test_long_or_lacking_the_last_padding)
{
  static const gchar *const outputs[] = {RAW "GRAY8", V4L2 "GREY"};
  static const guint8 rows[] = {0, 1, 2, 3, 6, 7, 8, 9};

  for (guint i = 0; i < G_N_ELEMENTS (outputs); i++) {
    GstHarness *h = rig_new (
        "", V4L2 "GREY, width=4, height=2, bytesperline=6", outputs[i]);

    rig_expect (h, new_counting_buffer (10), rows, sizeof rows);
    rig_expect (h, new_counting_buffer (999), rows, sizeof rows);
    rig_set_input (h, RAW "GRAY8, width=4, height=1");
    rig_expect (h, new_counting_buffer (999), rows, 4);
    harness_free (h);
  }
}
GST_END_TEST

GST_START_TEST (test_metas_that_lie)
{
  static const gchar *const outputs[] = {RAW "RGB", V4L2 "GREY"};

  for (guint i = 0; i < G_N_ELEMENTS (outputs); i++) {
    GstHarness *h = rig_new ("", RAW "GRAY8", outputs[i]);
    GstBuffer *in = rig_new_frame (h);
    GstVideoCropMeta *crop;

    gst_buffer_add_video_meta (in, 0, GST_VIDEO_FORMAT_GRAY8, 16, 8)
        ->stride[0] = -16;
    fail_unless_equals_int (gst_harness_push (h, in), GST_FLOW_ERROR);
    harness_expect (h, GST_MESSAGE_ERROR, "*GstVideoMeta*-16*at least 112*");

    in = rig_new_frame (h);
    crop = gst_buffer_add_video_crop_meta (in);
    *crop = (GstVideoCropMeta){crop->meta, G_MAXUINT, 0, 16, 8};
    fail_unless_equals_int (gst_harness_push (h, in), GST_FLOW_ERROR);
    harness_expect (h, GST_MESSAGE_ERROR, "*CropMeta, 16x8 at 4294967295,0*");
    harness_free (h);
  }
}
GST_END_TEST

/* 120 rows stored as 128, in each element that meets them. */
GST_START_TEST (test_rows_below_the_picture)
{
  static const struct
  {
    const gchar *line;
    gint stride;
    const gchar *warning;
  } cases[] = {
      {"v4l2pixconvert", 120, "*green band*v4l2pixlabel stored-height=128."},
      {"v4l2pixconvert", 128, "*bytesperline=128 stored-height=128."},
      {"v4l2pixlabel colorspace=rec709", 120,
          "*bytesperline=128*stored-height=128 instead."},
      {"v4l2pixparse", 120, "Dropped*green band, set stored-height=128."},
      {"v4l2pixconvert", 122},
      {"v4l2pixlabel stored-height=128 ! v4l2pixconvert", 120},
  };
  GstHarness *h = harness_new ("%s", cases[__i__].line);

  rig_set_input (h, RAW "NV12, width=120, height=120");
  for (guint i = 0; i < 2; i++)
    fail_unless_equals_int (
        gst_harness_push (
            h, new_counting_buffer ((gsize) cases[__i__].stride * 192)),
        GST_FLOW_OK);
  gst_harness_push_event (h, gst_event_new_eos ());
  if (cases[__i__].warning)
    harness_expect (h, GST_MESSAGE_WARNING, cases[__i__].warning);
  harness_free (h);
}
GST_END_TEST

static Suite *
convert_errors_suite (void)
{
  Suite *suite = suite_create ("convert-errors");
  TCase *tcase = tcase_create ("general");

  suite_add_tcase (suite, tcase);
  tcase_add_test (tcase, test_refusals_name_cause_and_cure);
  tcase_add_test (tcase, test_refused_queries_are_only_logged);
  tcase_add_test (tcase, test_refusal_in_mid_stream);
  tcase_add_test (tcase, test_one_frame_cut_short);
  tcase_add_test (tcase, test_no_whole_frame);
  tcase_add_test (tcase, test_long_or_lacking_the_last_padding);
  tcase_add_test (tcase, test_metas_that_lie);
  tcase_add_loop_test (tcase, test_rows_below_the_picture, 0, 6);
  return suite;
}

GST_CHECK_MAIN (convert_errors)

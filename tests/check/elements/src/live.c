/* Times, gaps, fields, pauses and changes of signal in v4l2pixsrc.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "elements/src/suite.h"

#define FIELD_FLAGS                                                            \
  (GST_VIDEO_BUFFER_FLAG_INTERLACED | GST_VIDEO_BUFFER_FLAG_TOP_FIELD)
#define AGE (2 * G_TIME_SPAN_SECOND)

/* 50 and 60000/1001 frames a second. */
static const struct v4l2_bt_timings small_signal = {
    64, 48, .pixelclock = 80 * 50 * 50, .hsync = 16, .vsync = 2};
static const struct v4l2_bt_timings large_signal = {128, 96,
    .pixelclock = 160 * 100 * 60, .hsync = 32, .vsync = 4,
    .flags = V4L2_DV_FL_REDUCED_FPS};

static void
expect_next (Rig *rig, FakeFrame frame, guint64 offset, gboolean is_discont)
{
  g_autoptr (GstBuffer) buffer = capture_frame (rig, frame);

  fail_unless_equals_uint64 (GST_BUFFER_OFFSET (buffer), offset);
  fail_unless_equals_int (GST_BUFFER_IS_DISCONT (buffer), is_discont);
}

/* The pipeline's clock stands still at a running time of 100 s. So the frame's
 * time must fall short of that by its age when it was taken. */
GST_START_TEST (timestamps_are_mapped_to_the_pipelines_clock)
{
  g_autoptr (GstClock) clock = gst_test_clock_new_with_start_time (GST_SECOND);
  g_autoptr (Rig) rig = rig_new (" ");
  g_autoptr (GstBuffer) buffer = NULL;
  gint64 start, age;

  gst_pipeline_use_clock (GST_PIPELINE (rig->pipeline), clock);
  rig_play (rig);
  gst_test_clock_advance_time (GST_TEST_CLOCK (clock), 100 * GST_SECOND);
  fake_wait_for_poll ();

  start = g_get_monotonic_time ();
  {
    const FakeFrame frames[] = {{.time = start - AGE},
        {.time = start - AGE, .from_unnamed_clock = TRUE},
        {.time = g_get_real_time () - AGE, .from_unnamed_clock = TRUE},
        {.time = start + G_TIME_SPAN_DAY},
        {.time = 1, .from_unnamed_clock = TRUE}};

    buffer = capture_frame (rig, frames[__i__]);
  }
  age = (gint64) ((100 * GST_SECOND - GST_BUFFER_PTS (buffer)) / GST_USECOND);
  if (__i__ < 3)
    fail_unless (age >= AGE && age <= AGE + g_get_monotonic_time () - start + 1,
        "the age is %" G_GINT64_FORMAT, age);
  else
    fail_unless_equals_int64 (age, 0);
  fail_unless_equals_uint64 (GST_BUFFER_DURATION (buffer), GST_SECOND / 30);
}
GST_END_TEST

GST_START_TEST (time_never_runs_backwards)
{
  g_autoptr (Rig) rig = rig_play (rig_new (" "));
  g_autoptr (GstBuffer) earlier = capture_frame (rig, GOOD_FRAME);
  g_autoptr (GstBuffer) later =
      capture_frame (rig, (FakeFrame){.time = g_get_monotonic_time () - AGE});

  fail_unless_equals_uint64 (GST_BUFFER_PTS (later), GST_BUFFER_PTS (earlier));
}
GST_END_TEST

static void
assert_latency (const gchar *line, GstClockTime period)
{
  g_autoptr (Rig) rig = rig_play (rig_new ("%s", line));
  g_autoptr (GstQuery) query = gst_query_new_latency ();
  GstClockTime min, max;
  gboolean is_live;

  rig_wait_for_buffers (rig);
  fail_unless (gst_pad_query (rig->src->srcpads->data, query));
  gst_query_parse_latency (query, &is_live, &min, &max);
  fail_unless (is_live);
  fail_unless_equals_uint64 (min, period);
  fail_unless_equals_uint64 (max, 5 * period);
}

GST_START_TEST (latency_is_one_buffer)
{
  assert_latency ("framerate=15/1", GST_SECOND / 15);
  assert_latency ("field=alternate", GST_SECOND / 30);
  fake.abilities = V4L2_CAP_SDR_CAPTURE | V4L2_CAP_STREAMING;
  fake.formats[0] = FAKE_PACKETS (V4L2_SDR_FMT_CS14LE);
  assert_latency ("pixelformat=CS14LE rate=10240", GST_SECOND / 10);
}
GST_END_TEST

GST_START_TEST (gaps_are_marked_and_reported)
{
  g_autoptr (Rig) rig = rig_play (rig_new (" "));
  g_autoptr (GstMessage) report = NULL;
  guint64 n_delivered, n_missing;

  /* The numbers wrap around on the way. */
  expect_next (rig, (FakeFrame){.skip = -2}, 0, TRUE);
  expect_next (rig, GOOD_FRAME, 1, FALSE);
  expect_next (rig, GOOD_FRAME, 2, FALSE);
  expect_next (rig, (FakeFrame){.skip = 3}, 6, TRUE);
  report = rig_wait (rig, GST_MESSAGE_QOS);
  gst_message_parse_qos_stats (report, NULL, &n_delivered, &n_missing);
  fail_unless_equals_uint64 (n_delivered, 3);
  fail_unless_equals_uint64 (n_missing, 3);

  /* A driver that does not count, then one that starts over. */
  expect_next (rig, (FakeFrame){.skip = -1}, 7, FALSE);
  expect_next (rig, (FakeFrame){.skip = -5}, 8, TRUE);
  fail_unless_equals_uint64 (rig_count (rig, "lost"), 3);
  fail_unless_equals_uint64 (rig_count (rig, "dropped"), 0);
}
GST_END_TEST

GST_START_TEST (lost_fields_are_counted)
{
  const FakeFrame top = {.field = V4L2_FIELD_TOP};
  const FakeFrame bottom = {.field = V4L2_FIELD_BOTTOM};
  const FakeFrame same_frame = {.skip = -1, .field = V4L2_FIELD_BOTTOM};
  g_autoptr (Rig) rig = rig_play (rig_new ("field=alternate"));

  /* First as from a driver that numbers fields, then by the book. */
  expect_next (rig, top, 0, TRUE);
  expect_next (rig, bottom, 1, FALSE);
  expect_next (rig, top, 2, FALSE);
  expect_next (rig, same_frame, 2, FALSE);
  expect_next (rig, top, 3, FALSE);
  expect_next (rig, top, 4, TRUE);
  expect_next (rig, bottom, 5, TRUE);
  expect_next (rig, top, 6, FALSE);
  fail_unless_equals_uint64 (rig_count (rig, "lost"), 3);
}
GST_END_TEST

static guint
field_flags (Rig *rig, guint32 field)
{
  g_autoptr (GstBuffer) buffer =
      capture_frame (rig, (FakeFrame){.field = field});

  return GST_BUFFER_FLAGS (buffer) & FIELD_FLAGS;
}

GST_START_TEST (the_standard_orders_interlaced_fields)
{
  g_autoptr (Rig) rig = rig_new ("field=interlaced");
  guint top_first =
      GST_VIDEO_BUFFER_FLAG_INTERLACED | GST_VIDEO_BUFFER_FLAG_TFF;

  fake.standard = __i__ ? V4L2_STD_NTSC_M : V4L2_STD_PAL;
  fail_unless_equals_int (field_flags (rig_play (rig), V4L2_FIELD_INTERLACED),
      __i__ ? GST_VIDEO_BUFFER_FLAG_INTERLACED : top_first);
  fail_unless_equals_int (
      field_flags (rig, V4L2_FIELD_INTERLACED_TB), top_first);
}
GST_END_TEST

GST_START_TEST (unnamed_fields_take_turns)
{
  g_autoptr (Rig) rig = rig_play (rig_new ("field=alternate"));

  fail_unless_equals_int (field_flags (rig, V4L2_FIELD_ALTERNATE), FIELD_FLAGS);
  fail_unless_equals_int (field_flags (rig, V4L2_FIELD_ALTERNATE),
      GST_VIDEO_BUFFER_FLAG_INTERLACED | GST_VIDEO_BUFFER_FLAG_BOTTOM_FIELD);
}
GST_END_TEST

/* With no timeout, a state change that waited for the driver would hang. */
GST_START_TEST (a_silent_driver_holds_up_no_state_change)
{
  g_autoptr (Rig) rig = rig_new ("timeout=0");

  for (guint i = 0; i < 10; i++) {
    rig_play (rig);
    fake_wait_for_poll ();
    rig_set_state (rig, i % 2 ? GST_STATE_READY : GST_STATE_NULL);
  }
  rig_play (rig);
  fake_wait_for_poll ();
  gst_element_send_event (rig->pipeline, gst_event_new_eos ());
  gst_message_unref (rig_wait (rig, GST_MESSAGE_EOS));
}
GST_END_TEST

GST_START_TEST (frames_of_a_pause_are_skipped)
{
  g_autoptr (Rig) rig = rig_play (rig_new (" "));
  g_autoptr (GstBuffer) buffer = NULL;
  guint32 sequence;

  expect_next (rig, GOOD_FRAME, 0, TRUE);
  fake_wait_for_poll ();
  rig_set_state (rig, GST_STATE_PAUSED);
  fake_send (GOOD_FRAME);
  fake_send (GOOD_FRAME);
  rig_play (rig);
  fake_wait_for_poll ();

  sequence = fake_send ((FakeFrame){.skip = 50});
  buffer = rig_pull (rig);
  assert_fake_bytes (buffer, 0, 100, sequence, 0, 0);
  fail_unless (GST_BUFFER_IS_DISCONT (buffer));
  fail_unless_equals_uint64 (rig_count (rig, "lost"), 0);
}
GST_END_TEST

static void
change_signal (const struct v4l2_bt_timings *signal)
{
  fake_change_signal (signal);
  fake_wait_for_poll ();
}

GST_START_TEST (follows_the_signal)
{
  g_autoptr (Rig) rig = rig_new ("input=1");
  g_autoptr (GstBuffer) held = NULL;

  fake.interval.numerator = 0;
  fake.timings = large_signal;
  fake.signal = small_signal;
  held = capture_frame (rig_play (rig), GOOD_FRAME);
  assert_caps_have (rig->caps, "video/x-raw, width=64, framerate=50/1");

  /* The same signal restarts the stream too, but not over and over. */
  change_signal (&small_signal);
  change_signal (&small_signal);
  fail_unless_equals_int (fake_count (VIDIOC_S_FMT), 2);
  expect_next (rig, GOOD_FRAME, 1, TRUE);
  change_signal (&large_signal);
  expect_next (rig, GOOD_FRAME, 2, TRUE);
  assert_caps_have (
      rig->caps, "video/x-raw, width=128, height=96, framerate=60000/1001");

  change_signal (NULL);
  rig_expect (rig, GST_MESSAGE_WARNING, "* has no signal on its input*");
  change_signal (&large_signal);
  expect_next (rig, GOOD_FRAME, 3, TRUE);
  fail_unless_equals_int (fake_count (VIDIOC_STREAMON), 4);
  assert_fake_bytes (held, 0, 64 * 48 * 2, 0, 0, 0);
}
GST_END_TEST

GST_START_TEST (a_signal_that_flickers_restarts_the_stream_each_time)
{
  g_autoptr (Rig) rig = rig_new (" ");

  fake.timings = fake.signal = small_signal;
  gst_buffer_unref (capture_frame (rig_play (rig), GOOD_FRAME));
  for (guint i = 0; i < 2; i++) {
    change_signal (NULL);
    rig_expect (rig, GST_MESSAGE_WARNING, "* has no signal*");
    change_signal (&small_signal);
  }
  fail_unless_equals_int (fake_count (VIDIOC_STREAMON), 3);
}
GST_END_TEST

GST_START_TEST (says_that_it_timed_out_for_lack_of_signal)
{
  g_autoptr (Rig) rig = rig_new ("timeout=1000000");

  fake.timings = small_signal;
  gst_element_set_state (rig->pipeline, GST_STATE_PLAYING);
  rig_expect (rig, GST_MESSAGE_WARNING, "* has no signal*");
  rig_expect (rig, GST_MESSAGE_ERROR, "No frame came *It has no signal*");
}
GST_END_TEST

GST_START_TEST (a_signal_that_downstream_refuses_is_an_error)
{
  g_autoptr (Rig) rig = rig_new ("! video/x-raw, width=64");

  fake.timings = fake.signal = small_signal;
  expect_next (rig_play (rig), GOOD_FRAME, 0, TRUE);
  fake_change_signal (&large_signal);
  rig_expect (
      rig, GST_MESSAGE_ERROR, "Downstream asks for *64* It gives *128*");
}
GST_END_TEST

void
add_live_tests (TCase *tcase)
{
  tcase_add_loop_test (
      tcase, timestamps_are_mapped_to_the_pipelines_clock, 0, 5);
  tcase_add_test (tcase, time_never_runs_backwards);
  tcase_add_test (tcase, latency_is_one_buffer);
  tcase_add_test (tcase, gaps_are_marked_and_reported);
  tcase_add_test (tcase, lost_fields_are_counted);
  tcase_add_loop_test (tcase, the_standard_orders_interlaced_fields, 0, 2);
  tcase_add_test (tcase, unnamed_fields_take_turns);
  tcase_add_test (tcase, a_silent_driver_holds_up_no_state_change);
  tcase_add_test (tcase, frames_of_a_pause_are_skipped);
  tcase_add_test (tcase, follows_the_signal);
  tcase_add_test (tcase, a_signal_that_flickers_restarts_the_stream_each_time);
  tcase_add_test (tcase, says_that_it_timed_out_for_lack_of_signal);
  tcase_add_test (tcase, a_signal_that_downstream_refuses_is_an_error);
}

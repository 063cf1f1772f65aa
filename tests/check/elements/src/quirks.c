/* v4l2pixsrc and the habits of particular drivers.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "elements/src/suite.h"

static void
expect_start (const gchar *line, GstMessageType type, const gchar *pattern,
    const gchar *fields)
{
  g_autoptr (Rig) rig = rig_play (rig_new ("%s", line));

  rig_expect (rig, type, pattern);
  fake_send (GOOD_FRAME);
  rig_expect_caps (rig, fields);
}

/* YUYV has only 15 frames a second, and the other formats 30 as well. */
static void
use_webcam (void)
{
  fake.formats[0] = FAKE_PACKETS (V4L2_PIX_FMT_MJPEG);
  fake.formats[2].fourcc = 0;
  fake.slow_fourcc = V4L2_PIX_FMT_YUYV;
  fake.interval = (struct v4l2_fract){1, 15};
}

GST_START_TEST (a_rate_stays_only_with_its_mode)
{
  use_webcam ();
  assert_captures ("pixelformat=MJPEG", "image/jpeg, framerate=30/1");
  assert_captures ("framerate=15/1", "image/jpeg, framerate=15/1");
  assert_captures (
      "extra-controls=c,temperature_k=3000", "image/jpeg, framerate=15/1");
  assert_captures ("! image/jpeg, width=128", "image/jpeg, framerate=30/1");
  assert_captures ("! image/jpeg, width=64, framerate=[1/1,20/1]",
      "image/jpeg, framerate=15/1");
}
GST_END_TEST

GST_START_TEST (another_format_may_have_the_rate)
{
  use_webcam ();
  expect_start ("width=128 height=96 framerate=30/1 ! video/x-raw",
      GST_MESSAGE_INFO,
      "* answered framerate=15/1 for 30/1. It has 128x96 at 30/1 as MJPEG*",
      "video/x-raw, width=128, framerate=15/1");
  assert_refuses ("! video/x-raw, width=64, height=48, framerate=30/1",
      "* It has 64x48 at 30/1 as MJPEG*");
  assert_captures ("framerate=15000/1001", "video/x-raw, framerate=15/1");
  assert_captures ("width=32 height=24 framerate=30/1",
      "image/jpeg, width=32, framerate=30/1");
}
GST_END_TEST

static void
keep_yuyv_small (struct v4l2_pix_format_mplane *pix)
{
  if (pix->pixelformat != V4L2_PIX_FMT_YUYV)
    return;
  pix->width = 64;
  pix->height = 48;
}

GST_START_TEST (a_rate_at_another_size_does_not_count)
{
  fake.amend = keep_yuyv_small;
  assert_captures ("width=128 height=96 framerate=30/1",
      "video/x-raw, width=128, framerate=30/1");
}
GST_END_TEST

GST_START_TEST (warns_of_a_rate_that_is_only_a_label)
{
  fake.interval.numerator = fake.intervals[0].type = 0;
  expect_start ("! video/x-raw, framerate=5/1", GST_MESSAGE_WARNING,
      "*framerate=5/1 only labels*videorate*", "video/x-raw, framerate=5/1");
  expect_start ("! video/x-raw, framerate=[1/1,60/1]", GST_MESSAGE_WARNING,
      "*only labels*", "video/x-raw, framerate=30/1");
}
GST_END_TEST

GST_START_TEST (only_flagged_frames_of_a_codec_are_keyframes)
{
  g_autoptr (Rig) rig = rig_new (" ");
  g_autoptr (GstBuffer) buffer = NULL;

  fake.pix.pixelformat = __i__ ? V4L2_PIX_FMT_H264 : V4L2_PIX_FMT_MJPEG;
  fake.formats[3] = FAKE_PACKETS (fake.pix.pixelformat);
  buffer = capture_frame (rig_play (rig), GOOD_FRAME);
  fail_unless_equals_int (
      GST_BUFFER_FLAG_IS_SET (buffer, GST_BUFFER_FLAG_DELTA_UNIT), __i__);
}
GST_END_TEST

static void
pack_like_rkcif (struct v4l2_pix_format_mplane *pix)
{
  if (pix->pixelformat != V4L2_PIX_FMT_SRGGB10)
    return;
  pix->plane_fmt[0].bytesperline = GST_ROUND_UP_N (pix->width * 10 / 8, 256);
  pix->plane_fmt[0].sizeimage = pix->plane_fmt[0].bytesperline * pix->height;
}

GST_START_TEST (delivers_rkcifs_packed_samples)
{
  static const gchar packed[] =
      "video/x-v4l2, format=SRGGB10P, packing=lsb-first, bytesperline=1024";

  if (__i__)
    use_multiplanar_api ();
  fake.formats[2] = FAKE_SRGGB10;
  fake.sizes[0].type = 0;
  fake.pix.width = 640;
  fake.amend = pack_like_rkcif;
  assert_captures ("! video/x-v4l2, format=SRGGB10P", packed);
  expect_start ("pixelformat=RG10", GST_MESSAGE_INFO,
      "*says SRGGB10, *SRGGB10P*rkcif*", packed);
  assert_captures ("pixelformat=SRGGB10P", packed);
  assert_captures ("packing=msb-first", "video/x-v4l2, packing=msb-first");
}
GST_END_TEST

GST_START_TEST (bayer_is_limited_only_on_request)
{
  fake.pix.pixelformat = V4L2_PIX_FMT_SRGGB10P;
  fake.pix.quantization = V4L2_QUANTIZATION_LIM_RANGE;
  expect_start (" ", GST_MESSAGE_INFO, "*limited range*",
      "video/x-v4l2, quantization=full");
  assert_captures (
      "quantization=limited", "video/x-v4l2, quantization=limited");
}
GST_END_TEST

static const struct
{
  gint size;
  const gchar *pattern;
} short_frames[] = {
    {32 * 24 * 2,
        "*fits YUYV at 32x24 with bytesperline=64, or YUYV at 64x12 *"},
    {64 * 48, "*fits GREY at 64x48 with bytesperline=64, or YUYV at 64x24 *"},
    {1001,
        "Every frame * has 1001 bytes, *YUYV at 64x48, which takes 6144*no "
        "layout*"},
};

GST_START_TEST (says_what_short_frames_would_fit)
{
  g_autoptr (Rig) rig = rig_play (rig_new ("timeout=0"));

  for (guint i = 0; i < 8; i++)
    fake_send (
        (FakeFrame){.surplus = {short_frames[__i__].size - 64 * 48 * 2}});
  rig_expect (rig, GST_MESSAGE_WARNING, "*dropped*");
  rig_expect (rig, GST_MESSAGE_ERROR, short_frames[__i__].pattern);
}
GST_END_TEST

GST_START_TEST (bears_with_torn_frames)
{
  g_autoptr (Rig) rig = rig_play (rig_new (" "));

  /* Sizes that vary, and one size once the format has been proven. */
  for (gint i = 0; i < 10; i++)
    fake_send ((FakeFrame){.surplus = {-1 - i % 2}});
  gst_buffer_unref (capture_frame (rig, GOOD_FRAME));
  for (gint i = 0; i < 10; i++)
    fake_send ((FakeFrame){.surplus = {-1}});
  gst_buffer_unref (capture_frame (rig, GOOD_FRAME));
  rig_expect (rig, GST_MESSAGE_WARNING, "*dropped*");
}
GST_END_TEST

GST_START_TEST (short_frames_without_a_signal_prove_nothing)
{
  g_autoptr (Rig) rig = rig_new ("input=1");

  fake.input_status = V4L2_IN_ST_NO_SIGNAL;
  rig_expect (rig_play (rig), GST_MESSAGE_WARNING, "* has no signal*");
  for (gint i = 0; i < 10; i++)
    fake_send ((FakeFrame){.surplus = {-64}});
  rig_expect (rig, GST_MESSAGE_WARNING, "*dropped*");
  gst_buffer_unref (capture_frame (rig, GOOD_FRAME));
}
GST_END_TEST

GST_START_TEST (copies_from_a_loopback_device)
{
  g_autoptr (Rig) rig = rig_new (" ");
  g_autoptr (GstBuffer) held = NULL;

  fake.driver = "v4l2 loopback";
  held = capture_frame (rig_play (rig), GOOD_FRAME);
  fail_unless (gst_memory_is_type (
      gst_buffer_peek_memory (held, 0), GST_ALLOCATOR_SYSMEM));
  fake_send ((FakeFrame){.index_error = 20});
  fake_fail (VIDIOC_QBUF, EINVAL, 1);
  gst_buffer_unref (capture_frame (rig, GOOD_FRAME));
  gst_buffer_unref (capture_frame (rig, GOOD_FRAME));
}
GST_END_TEST

GST_START_TEST (says_that_a_loopback_device_has_no_producer)
{
  fake.driver = "v4l2 loopback";
  assert_refuses ("timeout=1000000", "No frame came*program that feeds*");
  fake_fail (VIDIOC_G_FMT, EINVAL, G_MAXINT);
  assert_refuses ("pixelformat=NV12", "*nothing is writing to*");
  fake.abilities = V4L2_CAP_VIDEO_OUTPUT | V4L2_CAP_STREAMING;
  assert_refuses (" ", "*nothing is writing to*");
}
GST_END_TEST

GST_START_TEST (sends_the_format_if_allocation_needs_it)
{
  fake.wants_format = TRUE;
  assert_captures (" ", "video/x-raw, width=64");
  fail_unless_equals_int (fake_count (VIDIOC_S_FMT), 1);
  fake_fail (VIDIOC_REQBUFS, EINVAL, G_MAXINT);
  assert_refuses (" ", "*VIDIOC_REQBUFS*");
}
GST_END_TEST

GST_START_TEST (sends_the_format_after_new_timings)
{
  fake.timings = (struct v4l2_bt_timings){64, 48, .pixelclock = 100000};
  fake.signal = (struct v4l2_bt_timings){64, 48, .pixelclock = 200000};
  assert_captures (" ", "video/x-raw, width=64");
  fail_unless_equals_int (fake_count (VIDIOC_S_FMT), 1);
}
GST_END_TEST

GST_START_TEST (a_sensor_mode_takes_effect)
{
  g_autoptr (Rig) rig = rig_play (rig_new ("extra-controls=c,sensor_mode=2"));

  gst_buffer_unref (capture_frame (rig, GOOD_FRAME));
  assert_caps_have (rig->caps, "video/x-raw, width=32");
  gst_util_set_object_arg (G_OBJECT (rig->src), "extra-controls",
      "c, sensor_mode=2, temperature_k=3000");
  gst_buffer_unref (capture_frame (rig, GOOD_FRAME));
  fake_wait_for_poll ();
  fail_unless_equals_int (fake_count (VIDIOC_STREAMON), 1);

  gst_util_set_object_arg (
      G_OBJECT (rig->src), "extra-controls", "c, sensor_mode=1");
  gst_bus_set_flushing (GST_ELEMENT_BUS (rig->pipeline), TRUE);
  gst_bus_set_flushing (GST_ELEMENT_BUS (rig->pipeline), FALSE);
  gst_buffer_unref (capture_frame (rig, GOOD_FRAME));
  rig_wait_for_buffers (rig);
  fake_send (GOOD_FRAME);
  rig_expect_caps (rig, "video/x-raw, width=64");
}
GST_END_TEST

GST_START_TEST (a_failed_start_changes_nothing)
{
  static const gchar *const ends[] = {
      "! video/x-raw, width=100", "", "timeout=1000000"};
  g_autofree gchar *line = g_strconcat (
      "input=1 pixelformat=GREY width=32 height=24 framerate=15/1 "
      "extra-controls=c,white_balance_automatic=0,temperature_k=4000 ",
      ends[__i__], NULL);

  fake.boolean = TRUE;
  fake.integer = 5000;
  fake_fail (VIDIOC_STREAMON, EPIPE, __i__ == 1);
  assert_refuses (line, "*");
  fail_unless_equals_int (fake.input, 0);
  fail_unless_equals_int (fake.pix.pixelformat, V4L2_PIX_FMT_YUYV);
  fail_unless_equals_int (fake.pix.width, 64);
  fail_unless_equals_int (fake.interval.denominator, 30);
  fail_unless_equals_int (fake.boolean, TRUE);
  fail_unless_equals_int (fake.integer, 5000);
}
GST_END_TEST

GST_START_TEST (a_failure_after_the_first_frame_keeps_the_settings)
{
  g_autoptr (Rig) rig = rig_play (rig_new ("pixelformat=GREY"));

  gst_buffer_unref (capture_frame (rig, GOOD_FRAME));
  g_object_set (rig->src, "timeout", GST_MSECOND, NULL);
  rig_expect (rig, GST_MESSAGE_ERROR, "No frame came*");
  fail_unless_equals_int (fake.pix.pixelformat, V4L2_PIX_FMT_GREY);
}
GST_END_TEST

GST_START_TEST (tags_a_flipped_camera)
{
  static const gchar *const tags[] = {
      NULL, "flip-rotate-0", "flip-rotate-180", "rotate-180"};
  g_autoptr (Rig) rig = rig_new (" ");
  g_autoptr (GstEvent) event = NULL;
  g_autofree gchar *orientation = NULL;
  GstTagList *list;

  fake.input_status =
      (__i__ & 1 ? V4L2_IN_ST_HFLIP : 0) | (__i__ & 2 ? V4L2_IN_ST_VFLIP : 0);
  gst_buffer_unref (capture_frame (rig_play (rig), GOOD_FRAME));
  event =
      gst_pad_get_sticky_event (rig->sink->sinkpads->data, GST_EVENT_TAG, 0);
  if (event) {
    gst_event_parse_tag (event, &list);
    gst_tag_list_get_string (list, GST_TAG_IMAGE_ORIENTATION, &orientation);
  }
  fail_unless_equals_string (orientation, tags[__i__]);
}
GST_END_TEST

GST_START_TEST (warns_of_an_analogue_input_without_signal)
{
  fake.input_status = V4L2_IN_ST_NO_SIGNAL;
  assert_captures ("input=0", "video/x-raw");
  expect_start (
      "input=1", GST_MESSAGE_WARNING, "* has no signal*", "video/x-raw");
  fake.input_status = V4L2_IN_ST_NO_H_LOCK;
  expect_start (
      " ", GST_MESSAGE_WARNING, "* an unstable signal*", "video/x-raw");
}
GST_END_TEST

GST_START_TEST (a_touch_sensor_is_no_camera)
{
  GList *devices;

  fake.abilities |= V4L2_CAP_TOUCH;
  devices = list_devices ("v4l-touch0");
  fail_unless (gst_device_has_classes (devices->data, "Touch/Source"));
  fail_if (gst_device_has_classes (devices->data, "Video"));
  g_list_free_full (devices, gst_object_unref);
}
GST_END_TEST

void
add_quirk_tests (TCase *tcase)
{
  tcase_add_test (tcase, a_rate_stays_only_with_its_mode);
  tcase_add_test (tcase, another_format_may_have_the_rate);
  tcase_add_test (tcase, a_rate_at_another_size_does_not_count);
  tcase_add_test (tcase, warns_of_a_rate_that_is_only_a_label);
  tcase_add_loop_test (
      tcase, only_flagged_frames_of_a_codec_are_keyframes, 0, 2);
  tcase_add_loop_test (tcase, delivers_rkcifs_packed_samples, 0, 2);
  tcase_add_test (tcase, bayer_is_limited_only_on_request);
  tcase_add_loop_test (
      tcase, says_what_short_frames_would_fit, 0, G_N_ELEMENTS (short_frames));
  tcase_add_test (tcase, bears_with_torn_frames);
  tcase_add_test (tcase, short_frames_without_a_signal_prove_nothing);
  tcase_add_test (tcase, copies_from_a_loopback_device);
  tcase_add_test (tcase, says_that_a_loopback_device_has_no_producer);
  tcase_add_test (tcase, sends_the_format_if_allocation_needs_it);
  tcase_add_test (tcase, sends_the_format_after_new_timings);
  tcase_add_test (tcase, a_sensor_mode_takes_effect);
  tcase_add_loop_test (tcase, a_failed_start_changes_nothing, 0, 3);
  tcase_add_test (tcase, a_failure_after_the_first_frame_keeps_the_settings);
  tcase_add_loop_test (tcase, tags_a_flipped_camera, 0, 4);
  tcase_add_test (tcase, warns_of_an_analogue_input_without_signal);
  tcase_add_test (tcase, a_touch_sensor_is_no_camera);
}

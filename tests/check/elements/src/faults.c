/* What v4l2pixsrc says and does when a device fails.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "elements/src/suite.h"

GST_START_TEST (explains_why_a_node_cannot_be_opened)
{
  fake.open_error = ENOENT;
  fail_unless_equals_int (
      assert_refuses ("device=/dev/video9",
          "No such device: /dev/video9 *v4l2-ctl --list-devices*"),
      GST_RESOURCE_ERROR_NOT_FOUND);
  fake.open_error = EACCES;
  fail_unless_equals_int (
      assert_refuses (" ", "No permission to open /dev/video0*group*"),
      GST_RESOURCE_ERROR_NOT_AUTHORIZED);
  fake.open_error = EBUSY;
  fail_unless_equals_int (
      assert_refuses (" ", "* is busy*fuser*"), GST_RESOURCE_ERROR_BUSY);
}
GST_END_TEST

GST_START_TEST (explains_what_kind_of_node_it_is)
{
  fake_fail (VIDIOC_QUERYCAP, ENOTTY, 1);
  assert_refuses (" ", "* is not a capture node: it is not a V4L2 device*");
  fake.abilities = V4L2_CAP_META_CAPTURE | V4L2_CAP_STREAMING;
  assert_refuses (" ", "* is not a capture node: *metadata*");
  fake.abilities = V4L2_CAP_VIDEO_OUTPUT | V4L2_CAP_STREAMING;
  assert_refuses (" ", "* is not a capture node: it is a video output*");
  fake.abilities = V4L2_CAP_VIDEO_M2M_MPLANE | V4L2_CAP_STREAMING;
  assert_refuses (" ", "* is not a capture node: *memory-to-memory*");
  fake.abilities = V4L2_CAP_VIDEO_CAPTURE | V4L2_CAP_READWRITE;
  assert_refuses (" ", "* has no streaming I/O*");
}
GST_END_TEST

GST_START_TEST (refuses_bad_requests_with_the_choices)
{
  assert_refuses ("pixelformat=NV12",
      "* does not offer the format NV12*: GREY, YUYV, SRGGB10P (pRAA).");
  assert_refuses ("pixelformat=QRST", "* does not offer the format QRST*GREY*");
  assert_refuses ("pixelformat=SRGGB10PP",
      "*SRGGB10PP*The formats of /dev/video0 are: GREY, YUYV*");
  assert_refuses ("width=40000", "width is 40000, *32768*");
  assert_refuses ("height=-1", "height is -1, *");
  assert_refuses (
      "! image/jpeg", "*what the device offers* has the formats GREY*");
  assert_refuses ("pixelformat=SRGGB10P ! video/x-raw",
      "*does not take video/x-v4l2, format=SRGGB10P*v4l2pixconvert*");
  assert_refuses ("! video/x-raw, width=100", "Downstream asks for *100*");
  fail_unless_equals_int (fake_count (VIDIOC_S_FMT), 0);
}
GST_END_TEST

static const struct
{
  gulong request;
  gint code;
  const gchar *message;
} failures[] = {
    {VIDIOC_G_FMT, EIO, "* failed to tell its format (VIDIOC_G_FMT): *"},
    {VIDIOC_S_FMT, EBUSY, "* is busy, so it cannot set the format*fuser*"},
    {VIDIOC_S_FMT, EINVAL, "* failed to set the format (VIDIOC_S_FMT): *"},
    {VIDIOC_REQBUFS, EBUSY, "* is busy, so it cannot allocate buffers*"},
    {VIDIOC_REQBUFS, ENOMEM, "*VIDIOC_REQBUFS*smaller size*"},
    {VIDIOC_QUERYBUF, EINVAL, "*VIDIOC_QUERYBUF*dmesg*"},
    {VIDIOC_QBUF, EINVAL, "*VIDIOC_QBUF*dmesg*"},
    {VIDIOC_STREAMON, EPIPE, "*VIDIOC_STREAMON*media-ctl*"},
    {VIDIOC_STREAMON, ENOSPC, "*VIDIOC_STREAMON*bandwidth*"},
    {VIDIOC_STREAMON, EAGAIN, "*VIDIOC_STREAMON*"},
};

GST_START_TEST (names_the_call_that_failed)
{
  fake_fail (failures[__i__].request, failures[__i__].code, G_MAXINT);
  assert_refuses ("pixelformat=GREY", failures[__i__].message);
  fail_unless_equals_int (count_mappings ("*fake-buffer*"), 0);
}
GST_END_TEST

GST_START_TEST (retries_what_was_interrupted)
{
  static const gulong requests[] = {VIDIOC_QUERYCAP, VIDIOC_G_FMT, VIDIOC_S_FMT,
      VIDIOC_REQBUFS, VIDIOC_QUERYBUF, VIDIOC_QBUF, VIDIOC_STREAMON,
      VIDIOC_DQBUF};

  for (guint i = 0; i < G_N_ELEMENTS (requests); i++)
    fake_fail (requests[i], __i__ ? EAGAIN : EINTR, 3);
  assert_captures ("pixelformat=GREY", "video/x-raw, format=GRAY8");
}
GST_END_TEST

GST_START_TEST (drops_and_counts_bad_frames)
{
  static const FakeFrame bad[] = {
      {.surplus = {0, -1}},
      {.surplus = {-64 * 48}},
      {.flags = V4L2_BUF_FLAG_ERROR},
      {.surplus = {0, 1}},
      {.surplus = {G_MININT / 2}},
      {.data_offset = {5000}, .surplus = {-5000}},
  };
  g_autoptr (Rig) rig = rig_new (" ");

  use_multiplanar_api ();
  fake.formats[1] = FAKE_NV12M;
  fake.pix.pixelformat = V4L2_PIX_FMT_NV12M;
  gst_buffer_unref (capture_frame (rig_play (rig), GOOD_FRAME));
  for (guint i = 0; i < G_N_ELEMENTS (bad); i++) {
    guint32 sequence = fake_send (bad[i]);
    g_autoptr (GstBuffer) buffer = capture_frame (rig, GOOD_FRAME);

    assert_fake_bytes (buffer, 0, 100, sequence + 1, 0, 0);
    fail_unless (GST_BUFFER_IS_DISCONT (buffer));
    fail_unless_equals_uint64 (rig_count (rig, "dropped"), i + 1);
  }
  rig_expect (
      rig, GST_MESSAGE_WARNING, "*buffer 1 has 1535 bytes, but needs 1536*");
  fail_unless_equals_uint64 (rig_count (rig, "lost"), 0);
}
GST_END_TEST

GST_START_TEST (does_not_trust_a_buffers_index)
{
  g_autoptr (Rig) rig = rig_play (rig_new (" "));
  g_autoptr (GstBuffer) held = capture_frame (rig, GOOD_FRAME);

  /* One that does not exist, or the one that is lent out. */
  fake_send ((FakeFrame){.index_error = __i__ ? 1000 : -1});
  rig_expect (rig, GST_MESSAGE_ERROR, "* returned buffer *driver, fake.");
  assert_fake_bytes (held, 0, 100, 0, 0, 0);
}
GST_END_TEST

GST_START_TEST (rides_out_a_few_io_errors)
{
  g_autoptr (Rig) rig = rig_play (rig_new (" "));

  fake_fail (VIDIOC_DQBUF, EIO, 3);
  gst_buffer_unref (capture_frame (rig, GOOD_FRAME));
  fake_fail (VIDIOC_DQBUF, EIO, G_MAXINT);
  fake_send (GOOD_FRAME);
  rig_expect (rig, GST_MESSAGE_ERROR, "*deliver a frame (VIDIOC_DQBUF)*");
}
GST_END_TEST

GST_START_TEST (reports_a_buffer_that_the_driver_will_not_take_back)
{
  g_autoptr (Rig) rig = rig_play (rig_new (" "));
  GstBuffer *buffer = capture_frame (rig, GOOD_FRAME);

  fake_fail (VIDIOC_QBUF, EINVAL, 1);
  gst_buffer_unref (buffer);
  fake_send (GOOD_FRAME);
  rig_expect (rig, GST_MESSAGE_ERROR, "*take a buffer (VIDIOC_QBUF)*");
}
GST_END_TEST

GST_START_TEST (reports_unplugging)
{
  g_autoptr (Rig) rig = rig_play (rig_new (" "));
  g_autoptr (GstBuffer) held = capture_frame (rig, GOOD_FRAME);

  fake_break (ENODEV);
  rig_expect (rig, GST_MESSAGE_ERROR, "/dev/video0 was unplugged*");
  rig_set_state (rig, GST_STATE_READY);
  assert_fake_bytes (held, 0, 100, 0, 0, 0);
  gst_buffer_unref (capture_frame (rig_play (rig), GOOD_FRAME));
}
GST_END_TEST

GST_START_TEST (times_out)
{
  g_autoptr (Rig) rig = NULL;

  assert_refuses (
      "timeout=20000000", "No frame came from /dev/video0 within * 0.02 s*");

  rig = rig_play (rig_new ("timeout=0"));
  fake_send ((FakeFrame){.flags = V4L2_BUF_FLAG_ERROR});
  rig_expect (rig, GST_MESSAGE_WARNING, "*flagged it as bad*");
  g_object_set (rig->src, "timeout", GST_MSECOND, NULL);
  rig_expect (rig, GST_MESSAGE_ERROR, "No frame *The 1 that came were short*");
}
GST_END_TEST

void
add_fault_tests (TCase *tcase)
{
  tcase_add_test (tcase, explains_why_a_node_cannot_be_opened);
  tcase_add_test (tcase, explains_what_kind_of_node_it_is);
  tcase_add_test (tcase, refuses_bad_requests_with_the_choices);
  tcase_add_loop_test (
      tcase, names_the_call_that_failed, 0, G_N_ELEMENTS (failures));
  tcase_add_loop_test (tcase, retries_what_was_interrupted, 0, 2);
  tcase_add_test (tcase, drops_and_counts_bad_frames);
  tcase_add_loop_test (tcase, does_not_trust_a_buffers_index, 0, 2);
  tcase_add_test (tcase, rides_out_a_few_io_errors);
  tcase_add_test (tcase, reports_a_buffer_that_the_driver_will_not_take_back);
  tcase_add_test (tcase, reports_unplugging);
  tcase_add_test (tcase, times_out);
}

/* Every fault that the vivid driver can inject, and those of the system.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include <unistd.h>

#include "suite.h"

#define NOBODY 65534

static Rig *
start_capturing (void)
{
  Rig *rig = rig_play (rig_new (PATIENT));

  rig_expect_caps (rig, "video/x-raw");
  return rig;
}

static void
assert_captures_again (Rig *rig)
{
  rig_set_state (rig, GST_STATE_READY);
  rig_expect_caps (rig_play (rig), "video/x-raw");
}

GST_START_TEST (a_flagged_frame_is_dropped)
{
  g_autoptr (Rig) rig = rig_new (PATIENT);
  g_autoptr (GstBuffer) buffer = NULL;

  v4l2_ctl ("-c inject_v4l2_buf_flag_error=1");
  buffer = rig_pull (rig_play (rig));
  rig_expect (rig, GST_MESSAGE_WARNING, "*dropped: the driver flagged it*");
  fail_unless (GST_BUFFER_OFFSET (buffer) >= 1);
  fail_unless_equals_uint64 (rig_count (rig, "dropped"), 1);
}
GST_END_TEST

GST_START_TEST (lost_frames_are_marked_and_counted)
{
  g_autoptr (Rig) rig = rig_new (PATIENT "num-buffers=40");
  guint64 next = 0;

  v4l2_ctl ("-c percentage_of_dropped_buffers=50");
  rig_play (rig);
  for (guint i = 0; i < 40; i++) {
    g_autoptr (GstBuffer) buffer = rig_pull (rig);

    fail_unless_equals_int (GST_BUFFER_IS_DISCONT (buffer),
        i == 0 || GST_BUFFER_OFFSET (buffer) > next);
    next = GST_BUFFER_OFFSET_END (buffer);
  }
  fail_unless_equals_uint64 (rig_count (rig, "lost"), next - 40);
  gst_message_unref (rig_wait (rig, GST_MESSAGE_QOS));
}
GST_END_TEST

GST_START_TEST (a_silent_driver_times_out)
{
  g_autoptr (Rig) rig = rig_new ("timeout=500000000");

  v4l2_ctl ("-c percentage_of_dropped_buffers=100");
  rig_expect_refusal (rig, "No frame came from /dev/video0 within *0.5 s*");
}
GST_END_TEST

static const gchar *const failing_calls[] = {"QBUF", "STREAMON"};

GST_START_TEST (a_failing_call_is_named_and_undone)
{
  g_autofree gchar *name = g_ascii_strdown (failing_calls[__i__], -1);
  g_autofree gchar *pattern =
      g_strdup_printf ("*(VIDIOC_%s): Invalid argument*", failing_calls[__i__]);
  g_autoptr (Rig) rig = rig_new (PATIENT "input=0 pixelformat=GREY");
  g_autofree gchar *before = NULL, *after = NULL;

  v4l2_ctl ("-c enable_capture_cropping=1 "
            "--set-selection=target=crop,width=400,height=200");
  v4l2_ctl ("-c inject_vidioc_%s_error=1", name);
  before = run ("v4l2-ctl -I -V --get-selection=target=crop");
  rig_expect_refusal (rig, pattern);
  after = run ("v4l2-ctl -I -V --get-selection=target=crop");
  fail_unless_equals_string (after, before);
  assert_captures_again (rig);
}
GST_END_TEST

GST_START_TEST (allocation_gets_a_second_try)
{
  v4l2_ctl ("-c inject_vidioc_reqbufs_error=1");
  assert_captures ("/dev/video0", "", "video/x-raw, width=192");
}
GST_END_TEST

GST_START_TEST (an_analogue_input_warns_of_no_signal)
{
  g_autoptr (Rig) rig = rig_new (PATIENT);

  v4l2_ctl ("-i 2");
  v4l2_ctl ("-c standard_signal_mode=1");
  rig_expect (rig_play (rig), GST_MESSAGE_WARNING, "* has no signal*");
  rig_expect_caps (rig, "video/x-raw");
}
GST_END_TEST

GST_START_TEST (its_advice_gives_a_receiver_an_edid)
{
  g_autoptr (Rig) rig = rig_new (PATIENT);

  v4l2_ctl ("--clear-edid=3 -c dv_timings_signal_mode=1");
  rig_expect (rig_play (rig), GST_MESSAGE_WARNING,
      "*no EDID*`v4l2-ctl -d /dev/video0 --set-edid pad=3,type=hdmi`*");
  rig_set_state (rig, GST_STATE_NULL);
  v4l2_ctl ("-d /dev/video0 --set-edid pad=3,type=hdmi");
  v4l2_ctl ("-c dv_timings_signal_mode=1");
  rig_expect (rig_play (rig), GST_MESSAGE_WARNING, "*Check the cable*");
}
GST_END_TEST

static const struct
{
  const gchar *control, *message;
} stream_faults[] = {
    {"inject_vidioc_qbuf_error", "*(VIDIOC_QBUF): Invalid argument*"},
    {"inject_fatal_streaming_error", "*(VIDIOC_*QBUF): Input/output error*"},
    {"disconnect", "/dev/video0 was unplugged*"},
};

GST_START_TEST (a_fault_while_streaming_is_an_error)
{
  g_autoptr (Rig) rig = start_capturing ();

  v4l2_ctl ("-c %s=1", stream_faults[__i__].control);
  rig_expect (rig, GST_MESSAGE_ERROR, stream_faults[__i__].message);
  assert_captures_again (rig);
}
GST_END_TEST

GST_START_TEST (a_second_capture_finds_it_busy)
{
  g_autoptr (Rig) owner = start_capturing ();
  g_autoptr (Rig) rig = rig_new (__i__ ? "pixelformat=GREY" : " ");

  fail_unless_equals_int (rig_expect_refusal (rig, "/dev/video0 is busy*"),
      GST_RESOURCE_ERROR_BUSY);
  rig_expect_caps (owner, "video/x-raw, format=YUY2");
}
GST_END_TEST

GST_START_TEST (what_cannot_be_opened_is_explained)
{
  static const gchar *const cases[][2] = {
      {"device=/dev/video9", "No such device: /dev/video9 *"},
      {"device=/dev/null", "/dev/null is not a capture node*"},
      {"input=9", "* It has 0 (Webcam 0), 1 (TV 0), *"},
      {"pixelformat=MJPEG", "* does not offer the format MJPEG*HSV32 (HSV4)."},
  };
  g_autoptr (Rig) forbidden = rig_new (" ");

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autoptr (Rig) rig = rig_new ("%s", cases[i][0]);

    rig_expect_refusal (rig, cases[i][1]);
  }
  fail_if (seteuid (NOBODY));
  rig_expect_refusal (forbidden, "No permission to open /dev/video0*");
  fail_if (seteuid (0));
}
GST_END_TEST

void
add_fault_tests (TCase *tcase)
{
  tcase_add_test (tcase, a_flagged_frame_is_dropped);
  tcase_add_test (tcase, lost_frames_are_marked_and_counted);
  tcase_add_test (tcase, a_silent_driver_times_out);
  tcase_add_loop_test (tcase, a_failing_call_is_named_and_undone, 0,
      G_N_ELEMENTS (failing_calls));
  tcase_add_test (tcase, allocation_gets_a_second_try);
  tcase_add_test (tcase, an_analogue_input_warns_of_no_signal);
  tcase_add_test (tcase, its_advice_gives_a_receiver_an_edid);
  tcase_add_loop_test (tcase, a_fault_while_streaming_is_an_error, 0,
      G_N_ELEMENTS (stream_faults));
  tcase_add_loop_test (tcase, a_second_capture_finds_it_busy, 0, 2);
  tcase_add_test (tcase, what_cannot_be_opened_is_explained);
}

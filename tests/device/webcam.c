/* v4l2pixsrc on uvcvideo, with an emulated camera.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "suite.h"
#include "usb-camera.h"

#define LARGE "width=320 height=240 "

static UsbCamera *camera;
static gchar *node;

static void
await_node (gboolean is_present)
{
  for (;;) {
    g_free (node);
    node = find_node ("UVC Camera*");
    if (!node == !is_present)
      return;
    g_usleep (G_USEC_PER_SEC / 10);
  }
}

static void
plug_in (void)
{
  run_quietly ("modprobe -a vhci-hcd uvcvideo");
  /* The camera of a test that failed may still be on its way out. */
  await_node (FALSE);
  camera = usb_camera_plug ();
  await_node (TRUE);
}

static void
unplug (void)
{
  g_clear_pointer (&camera, usb_camera_unplug);
  await_node (FALSE);
}

GST_START_TEST (a_slow_rate_does_not_stick_to_the_next_mode)
{
  assert_captures (
      node, "! video/x-raw, width=320", "video/x-raw, framerate=5/1");
  assert_captures (
      node, "! image/jpeg, width=320", "image/jpeg, framerate=30/1");
  fail_unless_equals_int (usb_camera_get_rate (camera), 30);
  assert_captures (node, "framerate=5/1", "image/jpeg, framerate=5/1");
  assert_captures (node, "", "image/jpeg, framerate=5/1");
  fail_unless_equals_int (usb_camera_get_rate (camera), 5);
}
GST_END_TEST

GST_START_TEST (finds_or_names_the_format_that_has_a_rate)
{
  g_autoptr (Rig) rig = rig_new (
      "device=%s ! video/x-raw, width=320, height=240, framerate=30/1", node);

  rig_expect_refusal (rig, "* It has 320x240 at 30/1 as MJPEG*");
  /* uvcvideo belongs to whoever has set a format, until they close it. */
  rig_set_state (rig, GST_STATE_NULL);
  assert_captures (
      node, LARGE "framerate=30/1", "image/jpeg, width=320, framerate=30/1");
  fail_unless_equals_int (usb_camera_get_rate (camera), 30);
}
GST_END_TEST

GST_START_TEST (reads_inzi_by_its_size)
{
  assert_captures (node,
      "pixelformat=INZI ! v4l2pixconvert ! video/x-raw, format=GRAY16_LE",
      "video/x-raw, width=160, height=120");
}
GST_END_TEST

GST_START_TEST (h264_frames_are_no_keyframes_unless_flagged)
{
  g_autoptr (Rig) rig =
      rig_play (rig_new (PATIENT "device=%s pixelformat=H264", node));
  g_autoptr (GstBuffer) buffer = rig_pull (rig);

  fail_unless (GST_BUFFER_FLAG_IS_SET (buffer, GST_BUFFER_FLAG_DELTA_UNIT));
}
GST_END_TEST

GST_START_TEST (reports_a_pulled_cable)
{
  g_autoptr (Rig) rig = rig_play (rig_new (PATIENT "device=%s", node));
  g_autoptr (GstBuffer) held = rig_pull (rig);
  g_autoptr (GstMessage) message = NULL;
  g_autoptr (GError) error = NULL;

  unplug ();
  /* The driver may first give its buffers back as bad, which is a warning. */
  message = gst_bus_timed_pop_filtered (
      GST_ELEMENT_BUS (rig->pipeline), GST_CLOCK_TIME_NONE, GST_MESSAGE_ERROR);
  gst_bus_set_flushing (GST_ELEMENT_BUS (rig->pipeline), TRUE);
  gst_message_parse_error (message, &error, NULL);
  assert_matches (error->message, "* was unplugged*");
  fail_if (gst_buffer_memcmp (held, 0, "\2\2", 2));
}
GST_END_TEST

void
add_webcam_tests (TCase *tcase)
{
  tcase_add_checked_fixture (tcase, plug_in, unplug);
  tcase_add_test (tcase, a_slow_rate_does_not_stick_to_the_next_mode);
  tcase_add_test (tcase, finds_or_names_the_format_that_has_a_rate);
  tcase_add_test (tcase, reads_inzi_by_its_size);
  tcase_add_test (tcase, h264_frames_are_no_keyframes_unless_flagged);
  tcase_add_test (tcase, reports_a_pulled_cable);
}

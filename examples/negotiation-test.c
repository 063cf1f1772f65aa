/* A test to copy: does your camera's format reach your consumer, and how?
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#include <gst/check/check.h>
#include <gst/v4l2pix/v4l2pix.h>
#include <linux/videodev2.h>

/* Put in what `v4l2-ctl --get-fmt-video` says of your device... */
static const struct v4l2_format camera = {
    .type = V4L2_BUF_TYPE_VIDEO_CAPTURE,
    .fmt.pix = {.width = 640,
        .height = 480,
        .pixelformat = V4L2_PIX_FMT_SRGGB10P,
        .field = V4L2_FIELD_NONE,
        .bytesperline = 832,
        .sizeimage = 832 * 480,
        .colorspace = V4L2_COLORSPACE_RAW},
};

/* ...what your consumer takes, and what you expect it to be given. */
#define CONSUMER "video/x-raw, format={NV12, I420}, colorimetry=bt709"
#define EXPECTED "video/x-raw, width=640, height=480, colorimetry=bt709"

GST_START_TEST (test_camera_reaches_consumer)
{
  GstHarness *harness = gst_harness_new ("v4l2pixconvert");
  g_autoptr (GstCaps) expected = gst_caps_from_string (EXPECTED);
  g_autoptr (GstCaps) agreed = NULL;
  g_autoptr (GstBuffer) frame = NULL;
  g_autoptr (GError) error = NULL;
  GstCaps *caps = gst_v4l2pix_caps_from_v4l2_format (&camera, &error);
  GstBuffer *black = gst_buffer_new_wrapped (
      g_malloc0 (camera.fmt.pix.sizeimage), camera.fmt.pix.sizeimage);
  GstVideoInfo video;

  fail_unless (caps != NULL, "%s", error ? error->message : "");
  gst_harness_set_sink_caps_str (harness, CONSUMER);
  gst_harness_set_src_caps (harness, caps);
  fail_unless_equals_int (gst_harness_push (harness, black), GST_FLOW_OK);

  frame = gst_harness_try_pull (harness);
  agreed = gst_pad_get_current_caps (harness->sinkpad);
  fail_unless (frame != NULL, "the frame was dropped as too short");
  fail_unless (gst_caps_is_subset (agreed, expected));
  fail_unless (gst_video_info_from_caps (&video, agreed));
  fail_unless_equals_uint64 (gst_buffer_get_size (frame), video.size);
  gst_harness_teardown (harness);
}
GST_END_TEST

static Suite *
negotiation_test_suite (void)
{
  Suite *suite = suite_create ("negotiation_test");
  TCase *general = tcase_create ("general");

  suite_add_tcase (suite, general);
  tcase_add_test (general, test_camera_reaches_consumer);
  return suite;
}

GST_CHECK_MAIN (negotiation_test)

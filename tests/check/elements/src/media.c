/* v4l2pixsrc on a node that a media device controls.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "elements/src/suite.h"

static FakePads *const receiver = &fake_media.active[FAKE_RECEIVER];

static void
use_hdmi_bridge (void)
{
  fake_media_setup ();
  fake.timings = fake.signal =
      (struct v4l2_bt_timings){64, 48, .pixelclock = 64 * 48 * 50};
}

GST_START_TEST (follows_the_sensor)
{
  if (__i__ & 1)
    use_multiplanar_api ();
  fake_media_setup ();
  fake_media.is_rerouted = __i__ >> 1;
  assert_captures (" ",
      "video/x-v4l2, format=SRGGB10P, width=128, height=96, framerate=30/1, "
      "colorspace=raw");
  assert_captures ("pixelformat=SRGGB10 ! video/x-v4l2",
      "video/x-v4l2, format=SRGGB10, width=128");
  assert_captures ("! video/x-v4l2", "video/x-v4l2, format=SRGGB10");
  fail_unless_equals_int (fake_media.n_sensor_changes, 0);
}
GST_END_TEST

GST_START_TEST (keeps_a_crop_on_the_path)
{
  fake_media_setup ();
  assert_captures (" ", "video/x-v4l2, width=128");
  receiver->pads[3].width = receiver->crop.width = 100;
  assert_captures (" ", "video/x-v4l2, width=100, height=96");
  assert_captures ("width=100 height=96", "video/x-v4l2, width=100");
}
GST_END_TEST

GST_START_TEST (sets_another_of_the_sensors_modes)
{
  fake_media_setup ();
  assert_captures ("width=120 height=90", "video/x-v4l2, width=128");
  fail_unless_equals_int (fake_media.n_sensor_changes, 0);
  assert_captures (
      "width=64", "video/x-v4l2, format=SRGGB10P, width=64, height=48");
  assert_captures ("! video/x-raw", "video/x-raw, format=GRAY8, width=64");
  assert_captures (
      "! video/x-v4l2, format=SRGGB10P, height=96", "video/x-v4l2, width=128");
  assert_refuses ("pixelformat=YUYV",
      "*does not offer*: SRGGB10P (pRAA), SRGGB10 (RG10), GREY.");
}
GST_END_TEST

GST_START_TEST (lists_the_sensors_modes_and_changes_nothing)
{
  GList *devices;

  fake_media_setup ();
  fake_media.is_unlinked = TRUE;
  devices = list_devices ("video0");
  {
    g_autoptr (GstCaps) caps = gst_device_get_caps (devices->data);
    g_autoptr (GstCaps) own =
        gst_caps_from_string ("video/x-v4l2, framerate=30/1");

    assert_same_caps (gst_caps_intersect (caps, own),
        "video/x-v4l2, format={SRGGB10P,SRGGB10,GREY}, width=128, height=96, "
        "framerate=30/1; "
        "video/x-v4l2, format={SRGGB10P,SRGGB10,GREY}, width=64, height=48, "
        "framerate=30/1");
  }
  g_list_free_full (devices, gst_object_unref);
  fail_unless_equals_int (fake_media.n_sensor_changes, 0);
  fail_unless_equals_int (receiver->pads[1].width, 32);
  fail_unless_equals_int (fake_count (VIDIOC_S_FMT), 0);
}
GST_END_TEST

GST_START_TEST (sets_the_rate_through_the_blanking)
{
  fake_media_setup ();
  assert_captures (
      "! video/x-v4l2, framerate=15/1", "video/x-v4l2, framerate=15/1");
  fail_unless_equals_int (fake_media.blanking, 2001 - 96);
  assert_captures (" ", "video/x-v4l2, framerate=15/1");
  assert_captures ("! video/x-v4l2, framerate=30000/1001", "video/x-v4l2");
  assert_captures ("! video/x-v4l2, framerate=15/2", "video/x-v4l2");
  assert_captures ("framerate=1000/1", "video/x-v4l2, framerate=60/1");
}
GST_END_TEST

GST_START_TEST (the_sensors_controls_outlast_a_new_mode)
{
  fake_media_setup ();
  assert_captures (
      "width=64 extra-controls=c,vertical_blanking=2953,temperature_k=3000",
      "video/x-v4l2, width=64, framerate=10/1");
  fail_unless_equals_int (fake_media.blanking, 2953);
  fail_unless_equals_int (fake.integer, 3000);
}
GST_END_TEST

GST_START_TEST (a_failure_puts_the_whole_path_back)
{
  FakeMedia before;

  fake_media_setup ();
  assert_captures (" ", "video/x-v4l2");
  receiver->pads[3].width = receiver->crop.width = 100;
  fake_media.blanking = 777;
  before = fake_media;
  fake_fail (VIDIOC_STREAMON, EIO, 1);
  assert_refuses ("pixelformat=GREY width=64 height=48", "*VIDIOC_STREAMON*");
  fail_unless_equals_int (fake_media.n_sensor_changes, 2);
  fail_if (memcmp (fake_media.active, before.active, sizeof before.active));
  fail_unless_equals_int (fake_media.blanking, 777);
  fail_unless_equals_int (fake.pix.pixelformat, V4L2_PIX_FMT_SRGGB10P);
}
GST_END_TEST

GST_START_TEST (a_flip_changes_the_mosaic_and_is_undone_first)
{
  fake_media_setup ();
  fake.formats[5] = (FakeFormat){V4L2_PIX_FMT_SGRBG10P, 10, {2}};
  fake_fail (VIDIOC_STREAMON, EIO, 1);
  assert_refuses ("extra-controls=c,horizontal_flip=1", "*VIDIOC_STREAMON*");
  fail_if (fake_media.is_flipped);
  assert_captures (
      "extra-controls=c,horizontal_flip=1", "video/x-v4l2, format=SGRBG10P");
  fail_unless_equals_int (fake_media.n_sensor_changes, 0);
}
GST_END_TEST

/* As media-ctl leaves it on a Raspberry Pi 5, unless it is told field:none. */
GST_START_TEST (mends_a_pad_without_a_field)
{
  fake_media_setup ();
  assert_captures (" ", "video/x-v4l2");
  receiver->pads[1].field = V4L2_FIELD_ANY;
  assert_captures (" ", "video/x-v4l2");
}
GST_END_TEST

GST_START_TEST (rgb_that_the_node_makes_is_full_range)
{
  use_hdmi_bridge ();
  fake.formats[5] = (FakeFormat){V4L2_PIX_FMT_BGR24, 24, {2}};
  assert_captures (
      "pixelformat=BGR24", "video/x-raw, format=BGR, colorimetry=1:1:5:1");
}
GST_END_TEST

GST_START_TEST (leaves_a_busy_nodes_sensor_alone)
{
  fake_media_setup ();
  fake_fail (VIDIOC_S_FMT, EBUSY, G_MAXINT);
  assert_refuses ("width=64 height=48", "* is busy*");
  fail_unless_equals_int (fake_media.n_sensor_changes, 0);
}
GST_END_TEST

GST_START_TEST (says_how_to_enable_a_link)
{
  g_autoptr (Rig) rig = rig_new (" ");

  fake_media_setup ();
  fake_media.is_unlinked = TRUE;
  rig_expect_refusal (
      rig, "* run: media-ctl -d */media0 -l '\"csi2\":3->\"capture\":0[1]'");
  fake_media.is_unlinked = FALSE;
  rig_set_state (rig, GST_STATE_READY);
  gst_buffer_unref (capture_frame (rig_play (rig), GOOD_FRAME));
}
GST_END_TEST

GST_START_TEST (names_the_links_that_rp1_cfe_waits_for)
{
  fake_media_setup ();
  fake_media.has_second_node = TRUE;
  assert_refuses ("timeout=1000000", "*Check its signal*");
  fake.driver = "rp1-cfe";
  assert_refuses ("timeout=1000000",
      "*every linked node*/media0 -r -l "
      "'\"sensor 10-0010\":0->\"csi2\":1[1],\"csi2\":3->\"capture\":0[1]'*");
  fake_media.is_unlinked = TRUE;
  assert_refuses (" ", "* run: media-ctl -d */media0 -r -l *");
  fake_media.has_second_node = FALSE;
  assert_refuses (" ", "* run: media-ctl -d */media0 -l *");
}
GST_END_TEST

GST_START_TEST (passes_a_mosaic_through_an_isp_unscaled)
{
  fake_media_setup ();
  fake_media.repeats_anything = TRUE;
  assert_captures ("pixelformat=YUYV width=100 height=80",
      "video/x-raw, format=YUY2, width=100");
  assert_captures ("pixelformat=SRGGB10P width=100 height=80",
      "video/x-v4l2, format=SRGGB10P, width=128");
  fail_unless_equals_int (fake_media.n_sensor_changes, 0);
}
GST_END_TEST

GST_START_TEST (a_converter_does_not_pass_on_the_range)
{
  use_hdmi_bridge ();
  fake_media.repeats_anything = TRUE;
  fake.formats[5] = (FakeFormat){V4L2_PIX_FMT_RGB24, 24, {2}};
  assert_captures ("pixelformat=RGB24", "video/x-raw, format=RGB");
  fail_unless_equals_int (receiver->pads[3].colorspace, V4L2_COLORSPACE_REC709);
  fail_unless_equals_int (
      receiver->pads[3].quantization, V4L2_QUANTIZATION_DEFAULT);
}
GST_END_TEST

#define CUT_BRANCH                                                             \
  "* run: media-ctl -d */media0 -l '\"csi2\":3->\"selfpath\":0[0]'"

GST_START_TEST (names_the_branch_that_refuses_a_mosaic)
{
  fake_media_setup ();
  fake_media.repeats_anything = fake_media.has_branch = TRUE;
  assert_refuses (" ", "*Broken pipe" CUT_BRANCH);
  assert_captures ("pixelformat=YUYV", "video/x-raw, format=YUY2, width=128");
  assert_refuses ("pixelformat=SRGGB10P", "*does not offer" CUT_BRANCH);
  assert_refuses ("pixelformat=MJPEG", "*does not offer*: YUYV*).");
  fake_fail (VIDIOC_STREAMON, EIO, 1);
  assert_refuses (" ", "*may say why.");
  fake_media.has_branch = FALSE;
  assert_captures ("pixelformat=SRGGB10P", "video/x-v4l2, width=128");
}
GST_END_TEST

GST_START_TEST (points_from_the_pis_isp_to_the_raw_node)
{
  fake_media_setup ();
  fake.driver = "rp1-cfe";
  fake_media.is_pisp_front_end = TRUE;
  fake_media.is_unlinked = __i__;
  assert_refuses (" ", "*only libcamera*rp1-cfe-csi2_ch0*");
}
GST_END_TEST

/* media-ctl leaves the colorspace out unless it is told one. */
GST_START_TEST (the_colorimetry_is_the_sensors)
{
  use_hdmi_bridge ();
  assert_captures (" ", "video/x-raw, colorimetry=bt709");
  receiver->pads[1].colorspace = receiver->pads[3].colorspace =
      __i__ ? V4L2_COLORSPACE_SMPTE170M : V4L2_COLORSPACE_DEFAULT;
  assert_captures (" ", "video/x-raw, colorimetry=bt709");
  /* Unless a stage says that it makes another. */
  receiver->pads[3].colorspace = V4L2_COLORSPACE_BT2020;
  assert_captures ("! video/x-v4l2", "video/x-v4l2, colorspace=bt2020");
}
GST_END_TEST

GST_START_TEST (says_that_a_bridge_has_no_edid)
{
  g_autoptr (Rig) rig = rig_new (" ");

  use_hdmi_bridge ();
  fake.signal.width = 0;
  fake.lacks_edid = __i__;
  rig_expect (rig_play (rig), GST_MESSAGE_WARNING,
      __i__ ? "*no EDID*v4l2-ctl -d */v4l-subdev0 --set-edid*"
            : "*Check the cable*");
}
GST_END_TEST

GST_START_TEST (warns_that_a_pi_stores_hdmi_blue_first)
{
  g_autoptr (Rig) rig = rig_new ("pixelformat=RGB24");

  use_hdmi_bridge ();
  fake.driver = __i__ ? "unicam" : "rp1-cfe";
  fake_media.repeats_anything = TRUE;
  fake.formats[5] = (FakeFormat){V4L2_PIX_FMT_RGB24, 24, {2}};
  assert_captures ("pixelformat=YUYV", "video/x-raw");
  rig_expect (rig_play (rig), GST_MESSAGE_WARNING, "*blue first*BGR24*");
  rig_set_state (rig, GST_STATE_NULL);
  fake.timings.width = 0;
  assert_captures ("pixelformat=RGB24", "video/x-raw, format=RGB");
}
GST_END_TEST

/* Trying knows nothing of the active crop. */
GST_START_TEST (a_crop_outlasts_another_code)
{
  use_hdmi_bridge ();
  assert_captures (" ", "video/x-raw, format=YUY2, width=64");
  receiver->pads[3].width = receiver->crop.width = 40;
  assert_captures ("pixelformat=NV12", "video/x-raw, format=NV12, width=40");
}
GST_END_TEST

/* As with a tc358743, only the sub-device knows of timings and events. */
GST_START_TEST (follows_an_hdmi_receiver_on_the_path)
{
  const struct v4l2_bt_timings large = {128, 96, .pixelclock = 128 * 96 * 25};
  g_autoptr (Rig) rig = rig_new ("pixelformat=NV12");

  fake_media_setup ();
  fake.timings = large;
  fake.signal = (struct v4l2_bt_timings){64, 48, .pixelclock = 64 * 48 * 50};
  gst_buffer_unref (capture_frame (rig_play (rig), GOOD_FRAME));
  assert_caps_have (rig->caps,
      "video/x-raw, format=NV12, width=64, framerate=50/1, colorimetry=bt709");
  fake_change_signal (&large);
  fake_wait_for_poll ();
  gst_buffer_unref (capture_frame (rig, GOOD_FRAME));
  assert_caps_have (
      rig->caps, "video/x-raw, format=NV12, width=128, framerate=25/1");
}
GST_END_TEST

void
add_media_tests (TCase *tcase)
{
  tcase_add_loop_test (tcase, follows_the_sensor, 0, 4);
  tcase_add_test (tcase, keeps_a_crop_on_the_path);
  tcase_add_test (tcase, sets_another_of_the_sensors_modes);
  tcase_add_test (tcase, lists_the_sensors_modes_and_changes_nothing);
  tcase_add_test (tcase, sets_the_rate_through_the_blanking);
  tcase_add_test (tcase, the_sensors_controls_outlast_a_new_mode);
  tcase_add_test (tcase, a_failure_puts_the_whole_path_back);
  tcase_add_test (tcase, a_flip_changes_the_mosaic_and_is_undone_first);
  tcase_add_test (tcase, mends_a_pad_without_a_field);
  tcase_add_test (tcase, rgb_that_the_node_makes_is_full_range);
  tcase_add_test (tcase, leaves_a_busy_nodes_sensor_alone);
  tcase_add_test (tcase, says_how_to_enable_a_link);
  tcase_add_test (tcase, names_the_links_that_rp1_cfe_waits_for);
  tcase_add_test (tcase, passes_a_mosaic_through_an_isp_unscaled);
  tcase_add_test (tcase, a_converter_does_not_pass_on_the_range);
  tcase_add_test (tcase, names_the_branch_that_refuses_a_mosaic);
  tcase_add_loop_test (tcase, points_from_the_pis_isp_to_the_raw_node, 0, 2);
  tcase_add_loop_test (tcase, the_colorimetry_is_the_sensors, 0, 2);
  tcase_add_loop_test (tcase, says_that_a_bridge_has_no_edid, 0, 2);
  tcase_add_loop_test (tcase, warns_that_a_pi_stores_hdmi_blue_first, 0, 2);
  tcase_add_test (tcase, a_crop_outlasts_another_code);
  tcase_add_test (tcase, follows_an_hdmi_receiver_on_the_path);
}

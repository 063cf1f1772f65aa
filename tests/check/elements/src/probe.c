/* The caps that are made of a driver's lists, and the device provider.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include <glib/gstdio.h>

#include "elements/src/suite.h"

/* The provider must list the one format SRGGB10P with these fields. */
static void
assert_modes (const gchar *fields)
{
  g_autofree gchar *text =
      g_strconcat ("video/x-v4l2, format=SRGGB10P, ", fields, NULL);
  GList *devices;

  fake.formats[0] = FAKE_SRGGB10P;
  fake.formats[1] = (FakeFormat){0};
  devices = list_devices ("video0");
  fail_unless_equals_int (g_list_length (devices), 1);
  assert_same_caps (gst_device_get_caps (devices->data), text);
  g_list_free_full (devices, gst_object_unref);
}

static void
use_size_range (guint32 type, struct v4l2_frmsize_stepwise range)
{
  fake.sizes[0] = (struct v4l2_frmsizeenum){.type = type, .stepwise = range};
  fake.sizes[1].type = 0;
}

GST_START_TEST (lists_each_kind_of_size)
{
  fake.intervals[1].type = 0;
  use_size_range (V4L2_FRMSIZE_TYPE_STEPWISE,
      (struct v4l2_frmsize_stepwise){16, 650, 16, 6, 100, 4});
  assert_modes ("width=[16,640,16], height=[6,98,2], framerate=30/1");
  use_size_range (V4L2_FRMSIZE_TYPE_CONTINUOUS,
      (struct v4l2_frmsize_stepwise){0, G_MAXUINT32, 0, 48, 48, 77});
  assert_modes ("width=[1,32768], height=48, framerate=30/1");

  /* Nonsense is left out, and then trying finds the limits. */
  use_size_range (V4L2_FRMSIZE_TYPE_STEPWISE,
      (struct v4l2_frmsize_stepwise){640, 16, 0, 0, 0, 0});
  assert_modes ("width=[16,640], height=[16,640], framerate=30/1");
  fake_fail (VIDIOC_TRY_FMT, ENOTTY, G_MAXINT);
  assert_modes ("width=64, height=48, framerate=30/1");
}
GST_END_TEST

GST_START_TEST (lists_each_kind_of_interval)
{
  fake.sizes[1].type = 0;
  fake.intervals[2] = (struct v4l2_frmivalenum){
      .type = V4L2_FRMIVAL_TYPE_DISCRETE, .discrete = {0, 0}};
  fake.intervals[3] = (struct v4l2_frmivalenum){
      .type = V4L2_FRMIVAL_TYPE_DISCRETE, .discrete = {100100000, 3000000000}};
  assert_modes ("width=128, height=96, framerate={30/1, 15/1, 30000/1001}");

  fake.intervals[0] =
      (struct v4l2_frmivalenum){.type = V4L2_FRMIVAL_TYPE_STEPWISE,
          .stepwise = {{1, 30}, {1, 10}, {1, 30}}};
  fake.intervals[1].type = 0;
  assert_modes ("width=128, height=96, framerate={30/1, 15/1, 10/1}");
  fake.intervals[0].stepwise.step = (struct v4l2_fract){1, 1000000};
  assert_modes ("width=128, height=96, framerate=[10/1, 30/1]");
  fake.intervals[0].type = V4L2_FRMIVAL_TYPE_CONTINUOUS;
  assert_modes ("width=128, height=96, framerate=[10/1, 30/1]");
  assert_captures ("! video/x-v4l2, framerate=24/1", "video/x-v4l2");
  fail_unless_equals_int (fake.interval.denominator, 24);

  fake.intervals[1] = (struct v4l2_frmivalenum){
      .type = V4L2_FRMIVAL_TYPE_DISCRETE, .discrete = {1, 60}};
  fake.intervals[2].type = 0;
  assert_modes ("width=128, height=96, framerate=[10/1, 30/1]; video/x-v4l2, "
                "format=SRGGB10P, width=128, height=96, framerate=60/1");

  fake.intervals[0].type = 0;
  assert_modes ("width=128, height=96, framerate=[0/1, 2147483647/1]");
}
GST_END_TEST

GST_START_TEST (survives_lists_without_end)
{
  fake.lists_never_end = TRUE;
  assert_modes ("width=128, height=96, framerate=30/1");
}
GST_END_TEST

GST_START_TEST (pad_offers_the_modes_once_open)
{
  g_autoptr (Rig) rig = rig_new ("pixelformat=GREY");

  fake.sizes[0] = fake.sizes[1];
  fake.sizes[1].type = 0;
  rig_set_state (rig, GST_STATE_READY);
  assert_same_caps (gst_pad_query_caps (rig->src->srcpads->data, NULL),
      "video/x-raw, format=GRAY8, width=64, height=48, framerate={30/1,15/1}; "
      "video/x-v4l2, format=GREY, width=64, height=48, framerate={30/1,15/1}");
  g_object_set (rig->src, "pixelformat", NULL, NULL);
  assert_same_caps (gst_pad_query_caps (rig->src->srcpads->data, NULL),
      "video/x-raw, format={GRAY8,YUY2}, width=64, height=48, "
      "framerate={30/1,15/1}; video/x-v4l2, format={GREY,YUYV,SRGGB10P}, "
      "width=64, height=48, framerate={30/1,15/1}");
  fail_unless_equals_int (fake_count (VIDIOC_S_FMT), 0);
}
GST_END_TEST

GST_START_TEST (devices_make_their_element)
{
  GList *devices = list_devices ("video12");
  g_autoptr (GstElement) src =
      gst_object_ref_sink (gst_device_create_element (devices->data, "camera"));
  g_autofree gchar *name = gst_device_get_display_name (devices->data);
  g_autofree gchar *path = NULL;

  fail_unless (gst_device_has_classes (devices->data, "Video/Source"));
  fail_unless_equals_string (name, "\uFFFDaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa");
  g_object_get (src, "device", &path, NULL);
  assert_matches (path, "*/video12");
  g_list_free_full (devices, gst_object_unref);

  fail_if (list_devices ("video0.conf"));
  fake.abilities = V4L2_CAP_META_CAPTURE | V4L2_CAP_STREAMING;
  fail_if (list_devices ("video1"));
}
GST_END_TEST

static void
expect_device_message (GstBus *bus, GstMessageType type)
{
  g_autoptr (GstMessage) message = gst_bus_timed_pop (bus, GST_CLOCK_TIME_NONE);

  fail_unless_equals_int (GST_MESSAGE_TYPE (message), type);
}

GST_START_TEST (provider_follows_plugging)
{
  g_autoptr (GstDeviceProvider) provider =
      gst_device_provider_factory_get_by_name ("v4l2pixdeviceprovider");
  g_autoptr (GstBus) bus = gst_device_provider_get_bus (provider);
  g_autofree gchar *first = plug_in ("video0");
  g_autofree gchar *second = NULL;

  fail_unless (gst_device_provider_start (provider));
  expect_device_message (bus, GST_MESSAGE_DEVICE_ADDED);
  second = plug_in ("video1");
  expect_device_message (bus, GST_MESSAGE_DEVICE_ADDED);
  g_chmod (second, 0660);
  g_unlink (first);
  g_unlink (second);
  expect_device_message (bus, GST_MESSAGE_DEVICE_REMOVED);
  expect_device_message (bus, GST_MESSAGE_DEVICE_REMOVED);
  gst_device_provider_stop (provider);
}
GST_END_TEST

void
add_probe_tests (TCase *tcase)
{
  tcase_add_test (tcase, lists_each_kind_of_size);
  tcase_add_test (tcase, lists_each_kind_of_interval);
  tcase_add_test (tcase, survives_lists_without_end);
  tcase_add_test (tcase, pad_offers_the_modes_once_open);
  tcase_add_test (tcase, devices_make_their_element);
  tcase_add_test (tcase, provider_follows_plugging);
}

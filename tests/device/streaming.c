/* Modes, times, changes of source and the radio, with the vivid driver.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include <complex.h>
#include <math.h>

#include "suite.h"

#define N_CYCLES 100
#define MAX_STALE_FRAMES 600
#define TONE 1000

static GstClockTime
running_time (const Rig *rig)
{
  return gst_element_get_current_running_time (rig->src);
}

/* Passes over the frames that were already on their way. */
static void
await_caps (Rig *rig, const gchar *fields)
{
  g_autoptr (GstCaps) before = gst_caps_ref (rig->caps);
  g_autoptr (GstCaps) expected = gst_caps_from_string (fields);

  for (guint i = 0;
       i < MAX_STALE_FRAMES && !gst_caps_is_subset (rig->caps, expected); i++)
    gst_buffer_unref (rig_pull (rig));
  assert_caps_have (rig->caps, fields);
  fail_if (gst_caps_is_equal (rig->caps, before));
}

GST_START_TEST (keeps_what_v4l2_ctl_has_set_up)
{
  g_autoptr (Rig) rig = rig_new (PATIENT "! v4l2pixconvert ! video/x-v4l2");

  v4l2_ctl ("-i 0");
  v4l2_ctl ("-v width=320,height=180,pixelformat=RG10 -p 25");
  rig_expect_caps (rig_play (rig),
      "video/x-v4l2, format=SRGGB10, width=320, height=180, framerate=25/1");
}
GST_END_TEST

GST_START_TEST (renegotiates_among_the_webcams_modes)
{
  g_autoptr (Rig) rig =
      rig_new (PATIENT "device=/dev/video%d input=0 ! capsfilter name=filter "
                       "caps-change-mode=delayed caps=\"video/x-raw, "
                       "width=320, framerate=15/1\"",
          __i__);
  g_autoptr (GstElement) filter =
      gst_bin_get_by_name (GST_BIN (rig->pipeline), "filter");
  g_autoptr (GstBuffer) held = rig_pull (rig_play (rig));

  assert_caps_have (rig->caps, "video/x-raw, height=180, framerate=15/1");
  gst_util_set_object_arg (G_OBJECT (filter), "caps",
      "video/x-bayer, format=grbg, height=480, framerate=10/1");
  await_caps (rig, "video/x-bayer, width=640, height=480, framerate=10/1");
  fail_unless_equals_int (gst_buffer_get_size (held), 320 * 180 * 2);
}
GST_END_TEST

GST_START_TEST (sets_controls_of_every_kind)
{
  g_autoptr (Rig) rig = rig_new (PATIENT
      "pixelformat=RGB24 extra-controls=\"c, test_pattern=7, boolean=false, "
      "integer_64_bits=(gint64)5000000000, string=ab, "
      "bitmask=(uint)0x80000000\"");
  g_autoptr (GstBuffer) buffer = rig_pull (rig_play (rig));
  g_autofree gchar *values = NULL;

  /* The pattern is plain red. */
  fail_if (gst_buffer_memcmp (buffer, 0, "\xff\0\0", 3));
  g_spawn_command_line_sync (
      "v4l2-ctl -C boolean,integer_64_bits,string,bitmask", &values, NULL, NULL,
      NULL);
  assert_matches (values,
      "boolean: 0\ninteger_64_bits: 5000000000\nstring: 'ab'\nbitmask: "
      "*2147483648\n");
}
GST_END_TEST

/* The driver stamps a frame as it finishes it, which is before the element
 * takes it. Wrapping puts its numbers and times near their ends. */
GST_START_TEST (timestamps_lie_between_start_and_arrival)
{
  g_autoptr (Rig) rig =
      rig_new (PATIENT "extra-controls=\"c, "
                       "wrap_sequence_number=%d, wrap_timestamp=%d\"",
          __i__, __i__);
  GstClockTime last = 0;

  rig_play (rig);
  for (guint i = 0; i < 150; i++) {
    g_autoptr (GstBuffer) buffer = rig_pull (rig);

    fail_unless (GST_BUFFER_PTS (buffer) >= last);
    last = GST_BUFFER_PTS (buffer);
    fail_unless (last > 0 && last <= running_time (rig));
    fail_unless_equals_uint64 (GST_BUFFER_DURATION (buffer), GST_SECOND / 60);
  }
  fail_unless (rig_count (rig, "lost") <= running_time (rig) * 61 / GST_SECOND);
}
GST_END_TEST

GST_START_TEST (follows_the_hdmi_source)
{
  g_autoptr (Rig) rig = rig_new (PATIENT "pixelformat=GREY");

  /* The receiver is set to 720p, and the cable carries 576p. */
  v4l2_ctl ("-c enable_capture_scaler=0,dv_timings_signal_mode=4,dv_timings=4");
  rig_expect_caps (
      rig_play (rig), "video/x-raw, width=720, height=576, framerate=50/1");

  v4l2_ctl ("-c dv_timings=0");
  await_caps (rig, "video/x-raw, width=640, height=480");

  v4l2_ctl ("-c dv_timings_signal_mode=1");
  rig_expect (rig, GST_MESSAGE_WARNING, "* has no signal on its input*");
  v4l2_ctl ("-c dv_timings=13,dv_timings_signal_mode=4");
  await_caps (rig, "video/x-raw(format:Interlaced), width=1920, height=1080");
}
GST_END_TEST

/* The driver raises the event for the control, though the timings stay. */
GST_START_TEST (the_same_signal_restarts_the_stream)
{
  g_autoptr (Rig) rig = rig_new (PATIENT "pixelformat=GREY");

  rig_wait_for_buffers (rig_play (rig));
  rig_expect_caps (rig, "video/x-raw");
  v4l2_ctl ("-c dv_timings=1");
  rig_wait_for_buffers (rig);
}
GST_END_TEST

GST_START_TEST (follows_a_change_of_colorimetry)
{
  g_autoptr (Rig) rig = rig_play (rig_new (PATIENT));

  rig_expect_caps (rig, "video/x-raw, colorimetry=bt709");
  v4l2_ctl ("-c colorspace=0");
  await_caps (rig, "video/x-raw, colorimetry=bt601");
}
GST_END_TEST

GST_START_TEST (tags_a_sensor_that_is_upside_down)
{
  g_autoptr (Rig) rig =
      rig_new (PATIENT "input=0 "
                       "extra-controls=c,sensor_flipped_horizontally=1,sensor_"
                       "flipped_vertically=1");
  g_autoptr (GstMessage) message = rig_wait (rig_play (rig), GST_MESSAGE_TAG);
  g_autoptr (GstTagList) tags = NULL;
  g_autofree gchar *orientation = NULL;

  gst_message_parse_tag (message, &tags);
  gst_tag_list_get_string (tags, GST_TAG_IMAGE_ORIENTATION, &orientation);
  fail_unless_equals_string (orientation, "rotate-180");
}
GST_END_TEST

static void
run_cycle (Rig *rig, guint i)
{
  GstBuffer *held;

  g_object_set (rig->src, "pixelformat", i % 3 ? "NV12M" : "YUYV", NULL);
  held = rig_pull (rig_play (rig));
  rig_set_state (rig, i % 2 ? GST_STATE_NULL : GST_STATE_READY);
  gst_buffer_unref (held);
}

GST_START_TEST (starting_and_stopping_leaves_nothing_behind)
{
  g_autoptr (Rig) rig = rig_new (PATIENT "device=/dev/video1");
  /* The clock has descriptors of its own. */
  g_autoptr (GstClock) clock G_GNUC_UNUSED = gst_system_clock_obtain ();
  guint n_descriptors = count_descriptors ();
  GstBuffer *held = rig_pull (rig_play (rig));

  rig_set_state (rig, GST_STATE_NULL);
  fail_unless_equals_int (count_mappings ("*dmabuf*"), 1);
  gst_buffer_unref (held);

  for (guint i = 0; i < N_CYCLES; i++)
    run_cycle (rig, i);
  fail_unless_equals_int (count_descriptors (), n_descriptors);
  fail_unless_equals_int (count_mappings ("*dmabuf*"), 0);
  fail_unless_equals_int (count_mappings ("*/dev/video*"), 0);
}
GST_END_TEST

static void
assert_offers (GstDevice *device, const gchar *fields)
{
  g_autoptr (GstCaps) caps = gst_device_get_caps (device);
  g_autoptr (GstCaps) mode = gst_caps_from_string (fields);

  fail_unless (gst_caps_is_subset (mode, caps), "%s is missing", fields);
}

static GstDevice *
await_device (GstBus *bus, GstMessageType type)
{
  g_autoptr (GstMessage) message = gst_bus_timed_pop (bus, GST_CLOCK_TIME_NONE);
  GstDevice *device = NULL;

  fail_unless_equals_int (GST_MESSAGE_TYPE (message), type);
  gst_structure_get (gst_message_get_structure (message), "device",
      GST_TYPE_DEVICE, &device, NULL);
  return device;
}

GST_START_TEST (the_monitor_shows_every_mode_and_follows_plugging)
{
  static const gchar *const modes[] = {
      "video/x-v4l2, format=HSV32, width=640, height=360, framerate=40/1",
      "video/x-raw, format=Y444, width=1000, height=500, framerate=60/1",
      "application/x-v4l2-sdr, format=CS8, rate=2000000"};
  g_autoptr (GstDeviceMonitor) monitor = gst_device_monitor_new ();
  g_autoptr (GstBus) bus = gst_device_monitor_get_bus (monitor);
  g_autoptr (GstPluginFeature) stock =
      gst_registry_lookup_feature (gst_registry_get (), "v4l2deviceprovider");

  v4l2_ctl ("-i 0");
  gst_plugin_feature_set_rank (stock, GST_RANK_NONE);
  gst_device_monitor_add_filter (monitor, "Video/Source", NULL);
  gst_device_monitor_add_filter (monitor, "Radio/Source", NULL);
  fail_unless (gst_device_monitor_start (monitor));
  /* swradio0 comes first, then video0 and video1. v4l-touch0 is neither. */
  for (guint i = 0; i < 3; i++) {
    g_autoptr (GstDevice) device = await_device (bus, GST_MESSAGE_DEVICE_ADDED);

    assert_offers (device, modes[(i + 2) % 3]);
  }

  unbind_vivid ();
  for (guint i = 0; i < 3; i++)
    gst_object_unref (await_device (bus, GST_MESSAGE_DEVICE_REMOVED));
  bind_vivid ();
  for (guint i = 0; i < 3; i++)
    gst_object_unref (await_device (bus, GST_MESSAGE_DEVICE_ADDED));
  gst_device_monitor_stop (monitor);
}
GST_END_TEST

static const struct
{
  const gchar *format;
  gint rate;
} radio_modes[] = {{"CU8", 300000}, {"CS8", 1000000}};

/* The driver sends a carrier at full scale, whose frequency a tone modulates.
 * So the steps of the phase must be that tone, and little else. */
GST_START_TEST (the_radio_plays_its_tone)
{
  gint rate = radio_modes[__i__].rate;
  g_autoptr (Rig) rig = rig_new (PATIENT "device=/dev/swradio0 num-buffers=1 "
                                         "pixelformat=%s rate=%d ! v4l2pixsdr",
      radio_modes[__i__].format, rate);
  g_autoptr (GstBuffer) buffer = rig_pull (rig_play (rig));
  g_autofree gchar *caps =
      g_strdup_printf ("audio/x-raw, format=F32LE, channels=2, rate=%d", rate);
  g_autofree float complex *samples = NULL;
  gint count = 16 * rate / TONE, n_jumps = 0;
  gdouble power = 0;
  double complex tone = 0;
  gsize size;

  assert_caps_have (rig->caps, caps);
  gst_buffer_extract_dup (buffer, 0, G_MAXINT, (gpointer *) &samples, &size);
  fail_unless (size > count * sizeof samples[0]);
  for (gint i = 0; i < count; i++) {
    gdouble step = carg (samples[i + 1] * conj (samples[i]));

    fail_unless (fabs (cabs (samples[i]) - 1) < 0.02, "sample %d is off", i);
    /* In CS8 the driver's highest peaks wrap round to -1. */
    if (fabs (step) > G_PI_2) {
      n_jumps++;
      continue;
    }
    tone += step * cexp (2 * G_PI * I * TONE * i / rate);
    power += step * step;
  }
  fail_unless (n_jumps < count / 1000, "the phase jumps %d times", n_jumps);
  fail_unless (2 * pow (cabs (tone), 2) / count > 0.99 * power,
      "the tone has %g of the power", 2 * pow (cabs (tone), 2) / count / power);
}
GST_END_TEST

void
add_streaming_tests (TCase *tcase)
{
  tcase_add_test (tcase, keeps_what_v4l2_ctl_has_set_up);
  tcase_add_loop_test (tcase, renegotiates_among_the_webcams_modes, 0, 2);
  tcase_add_test (tcase, sets_controls_of_every_kind);
  tcase_add_loop_test (tcase, timestamps_lie_between_start_and_arrival, 0, 2);
  tcase_add_test (tcase, follows_the_hdmi_source);
  tcase_add_test (tcase, the_same_signal_restarts_the_stream);
  tcase_add_test (tcase, follows_a_change_of_colorimetry);
  tcase_add_test (tcase, tags_a_sensor_that_is_upside_down);
  tcase_add_test (tcase, starting_and_stopping_leaves_nothing_behind);
  tcase_add_test (tcase, the_monitor_shows_every_mode_and_follows_plugging);
  tcase_add_loop_test (
      tcase, the_radio_plays_its_tone, 0, G_N_ELEMENTS (radio_modes));
}

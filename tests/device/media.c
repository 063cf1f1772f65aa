/* v4l2pixsrc on vimc, whose nodes a media device controls.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "suite.h"

/* Sensor A feeds Raw Capture 0 and Debayer A, which feeds a scaler and the
 * RGB/YUV Capture. vimc validates all of that whichever node starts. */
static gchar *raw, *processed;

/* The media device's number depends on which other drivers are loaded. */
#define MEDIA_CTL "media-ctl -d /dev/vimc "

static void
load_vimc (void)
{
  reload_driver ("vimc", "");
  run_quietly (
      "sh -c 'cd /sys/devices/platform/vimc.0; ln -sf media* /dev/vimc'");
  raw = find_node ("Raw Capture 0");
  processed = find_node ("RGB/YUV Capture");
}

static void
free_names (void)
{
  g_free (raw);
  g_free (processed);
}

static void
describe_graph (const gchar *file)
{
  run_quietly ("sh -c '(" MEDIA_CTL
               "-p; v4l2-ctl -V -d %s; v4l2-ctl -V -d %s) >%s'",
      raw, processed, file);
}

static void
assert_graph_is_as_before (void)
{
  describe_graph ("after");
  run_quietly ("diff before after");
}

/* vimc starts with its sensors in RGB, which the debayer does not take. */
GST_START_TEST (starts_from_a_mode_that_cannot_pass)
{
  assert_captures (__i__ ? processed : raw, "",
      __i__ ? "video/x-raw, format=RGB, width=640"
            : "video/x-bayer, width=640");
}
GST_END_TEST

GST_START_TEST (follows_the_sensor)
{
  run_quietly (MEDIA_CTL "-V '\"Sensor A\":0[fmt:SGRBG10_1X10/320x240]'");
  assert_captures (raw, "! video/x-v4l2",
      "video/x-v4l2, format=SGRBG10, width=320, height=240");
  assert_captures (raw, "! v4l2pixconvert ! video/x-raw, format=RGB",
      "video/x-raw, width=320");
}
GST_END_TEST

GST_START_TEST (sets_a_mode_along_every_branch)
{
  assert_captures (raw, "pixelformat=SBGGR8 width=160 height=120",
      "video/x-bayer, format=bggr, width=160, height=120");
  assert_captures (processed, "", "video/x-raw, format=RGB, width=640");
  assert_captures (processed, "! video/x-raw, width=64, height=48",
      "video/x-raw, format=RGB, width=64");
  assert_captures (raw, "", "video/x-bayer, format=bggr, width=64");
}
GST_END_TEST

GST_START_TEST (sets_the_sensors_controls)
{
  /* The pattern is plain red, and the mosaic starts with red and green. */
  g_autoptr (Rig) rig =
      rig_new (PATIENT "device=%s pixelformat=SRGGB8 width=64 height=48 "
                       "extra-controls=c,test_pattern=7,show_information=2",
          raw);
  g_autoptr (GstBuffer) buffer = rig_pull (rig_play (rig));

  fail_if (gst_buffer_memcmp (buffer, 0, "\xff\0\xff\0", 4));
}
GST_END_TEST

/* Allocation comes after the mode has been set, and before the start. */
static GstPadProbeReturn
spoil_a_branch (GstPad *pad, GstPadProbeInfo *info, gpointer unused)
{
  if (GST_QUERY_TYPE (info->data) == GST_QUERY_ALLOCATION)
    run_quietly (MEDIA_CTL "-V '\"Debayer A\":0[fmt:SBGGR8_1X8/64x48]'");
  return GST_PAD_PROBE_OK;
}

GST_START_TEST (a_failure_puts_the_graph_back)
{
  g_autoptr (Rig) rig =
      rig_new ("device=%s pixelformat=SGBRG12 width=320 height=200", raw);

  run_quietly (MEDIA_CTL "-V '\"Scaler\":0[crop:(8,8)/200x100]'");
  describe_graph ("before");
  gst_pad_add_probe (rig->src->srcpads->data,
      GST_PAD_PROBE_TYPE_QUERY_DOWNSTREAM | GST_PAD_PROBE_TYPE_PUSH,
      spoil_a_branch, NULL, NULL);
  rig_expect_refusal (rig, "*VIDIOC_STREAMON*Broken pipe*");
  assert_graph_is_as_before ();
}
GST_END_TEST

GST_START_TEST (its_advice_enables_the_link)
{
  g_autoptr (Rig) rig = rig_new ("device=%s", processed);
  g_autoptr (GstMessage) message = NULL;
  g_autoptr (GError) error = NULL;

  run_quietly (MEDIA_CTL "-l '\"Debayer A\":1->\"Scaler\":0[0]'");
  gst_element_set_state (rig->pipeline, GST_STATE_PLAYING);
  message = rig_wait (rig, GST_MESSAGE_ERROR);
  gst_message_parse_error (message, &error, NULL);
  assert_matches (error->message, "* is not linked*: media-ctl *");
  run_quietly ("%s", strstr (error->message, "media-ctl"));
  assert_captures (processed, "", "video/x-raw, format=RGB");
}
GST_END_TEST

GST_START_TEST (warns_of_a_rate_that_it_cannot_set)
{
  g_autoptr (Rig) rig =
      rig_new (PATIENT "device=%s ! video/x-bayer, framerate=5/1", raw);

  rig_expect (
      rig_play (rig), GST_MESSAGE_WARNING, "*framerate=5/1 only labels*");
}
GST_END_TEST

GST_START_TEST (the_provider_lists_what_the_path_allows)
{
  g_autoptr (GstDeviceProvider) provider =
      gst_device_provider_factory_get_by_name ("v4l2pixdeviceprovider");
  g_autofree gchar *formats = NULL;
  GList *devices;

  describe_graph ("before");
  devices = gst_device_provider_get_devices (provider);
  for (GList *device = devices; device; device = device->next) {
    g_autoptr (GstStructure) properties =
        gst_device_get_properties (device->data);
    g_autoptr (GstCaps) caps = gst_device_get_caps (device->data);

    if (strcmp (gst_structure_get_string (properties, "device.path"), raw) == 0)
      formats = gst_caps_to_string (caps);
  }
  g_list_free_full (devices, gst_object_unref);
  assert_matches (formats, "video/x-bayer*SBGGR12*");
  fail_if (g_strrstr (formats, "video/x-raw"), "%s", formats);
  assert_graph_is_as_before ();
}
GST_END_TEST

void
add_media_tests (TCase *tcase)
{
  tcase_add_checked_fixture (tcase, load_vimc, free_names);
  tcase_add_loop_test (tcase, starts_from_a_mode_that_cannot_pass, 0, 2);
  tcase_add_test (tcase, follows_the_sensor);
  tcase_add_test (tcase, sets_a_mode_along_every_branch);
  tcase_add_test (tcase, sets_the_sensors_controls);
  tcase_add_test (tcase, a_failure_puts_the_graph_back);
  tcase_add_test (tcase, its_advice_enables_the_link);
  tcase_add_test (tcase, warns_of_a_rate_that_it_cannot_set);
  tcase_add_test (tcase, the_provider_lists_what_the_path_allows);
}

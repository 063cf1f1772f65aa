/* What v4l2pixconvert adds: open outputs, messages and the measured property.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "rig.h"

#define SIZE ", width=192, height=128, framerate=30/1"
#define BAYER "video/x-v4l2, format=SRGGB12" SIZE
#define PQ "video/x-raw, format=P010_10LE, colorimetry=bt2100-pq" SIZE
#define GREY16 "video/x-raw, format=GRAY16_LE" SIZE
#define NATURAL "v4l2pixconvert name=convert look=natural"

static GstHarness *
start (const gchar *line, const gchar *in, const gchar *out)
{
  GstHarness *h = harness_new ("%s", line);

  if (out)
    gst_harness_set_sink_caps_str (h, out);
  gst_harness_set_src_caps_str (h, in);
  return h;
}

static GstBuffer *
push (GstHarness *h, GstBuffer *frame)
{
  assert_equals_int (gst_harness_push (h, frame), GST_FLOW_OK);
  return gst_harness_pull (h);
}

static GstElement *
find_converter (GstHarness *h)
{
  return gst_bin_get_by_name (GST_BIN (h->element), "convert");
}

GST_START_TEST (test_open_outputs)
{
  static const struct
  {
    const gchar *line, *in, *allowed, *chosen;
  } cases[] = {
      {NATURAL, BAYER, NULL, "video/x-raw, format=RGB, colorimetry=sRGB"},
      {NATURAL, BAYER, "video/x-v4l2, format=SRGGB12; video/x-raw, format=NV12",
          "video/x-raw, format=NV12"},
      {NATURAL, BAYER, "video/x-v4l2, format=SRGGB12", BAYER},
      {NATURAL " demosaic=half", BAYER, NULL,
          "video/x-raw, width=96, height=64"},
      {NATURAL, GREY16, NULL, "video/x-raw, format=GRAY8"},
      {NATURAL " false-color=iron", GREY16, NULL, "video/x-raw, format=RGB"},
      {NATURAL, PQ, NULL, "video/x-raw, format=I420, colorimetry=bt709"},
      {NATURAL, PQ, "video/x-raw, colorimetry=bt2100-pq", PQ},
      {NATURAL " tone-map=clip", PQ, NULL, PQ},
      /* Between these elements, depth has stock caps. */
      {"v4l2pixlabel pixelformat=Z16 ! " NATURAL, GREY16, NULL,
          "video/x-raw, format=RGB"},
      {"v4l2pixlabel pixelformat=Y16 ! " NATURAL, GREY16 ", depth-format=Z16",
          NULL, "video/x-raw, format=GRAY8"},
      {NATURAL, "video/x-raw, format=GRAY8, depth-format=Z16" SIZE, NULL,
          "video/x-raw, format=GRAY8"},
  };
  static const guint16 zeros[2 * PIXELS];

  FOR_EACH (test, cases) {
    GstHarness *h = start (test->line, test->in, test->allowed);
    g_autoptr (GstCaps) caps = gst_caps_from_string (test->in);
    g_autoptr (GstV4l2PixInfo) info =
        gst_v4l2pix_info_new_from_caps (caps, NULL);

    gst_buffer_unref (
        push (h, new_frame (zeros, gst_v4l2pix_info_get_size (info) / 2)));
    harness_assert_caps (h, test->chosen);
    harness_free (h);
  }
}
GST_END_TEST;

GST_START_TEST (test_ordinary_video_keeps_its_samples)
{
  GstHarness *h =
      start (NATURAL, "video/x-raw, format=NV12, colorimetry=2:3:7:1" SIZE,
          "video/x-raw, format=NV12, colorimetry=bt709");
  g_autoptr (GstBuffer) in = new_counting_buffer (PIXELS * 3 / 2);
  g_autoptr (GstBuffer) out = push (h, gst_buffer_ref (in));
  guint8 bytes[PIXELS * 3 / 2];

  gst_buffer_extract (in, 0, bytes, sizeof bytes);
  gst_check_buffer_data (out, bytes, sizeof bytes);
  harness_free (h);
}
GST_END_TEST;

static gboolean
set_property (GQuark name, const GValue *value, gpointer element)
{
  g_object_set_property (element, g_quark_to_string (name), value);
  return TRUE;
}

GST_START_TEST (test_measured_values_can_be_fixed)
{
  GstHarness *h = start (NATURAL, BAYER, NULL);
  g_autoptr (GstElement) element = find_converter (h);
  g_autoptr (GstV4l2PixConverter) library =
      new_converter ("SRGGB12", "RGB24", "look=natural");
  g_autofree Scene *scene = scene_render (WIDTH, HEIGHT, grey_wall);
  g_autofree guint16 *codes = sensor_capture (&usual_sensor, scene, 1);
  g_autofree guint8 *wanted = convert (library, codes, PIXELS);
  g_autoptr (GstBuffer) automatic = push (h, new_frame (codes, PIXELS));
  g_autoptr (GstBuffer) fixed = NULL;
  g_autoptr (GstStructure) values = NULL;

  gst_check_buffer_data (automatic, wanted, 3UL * PIXELS);
  g_object_get (element, "measured", &values, NULL);
  gst_structure_foreach (values, set_property, element);
  /* Another scene no longer moves them. */
  for (gint i = 0; i < PIXELS; i++)
    codes[i] /= 2;
  gst_buffer_unref (push (h, new_frame (codes, PIXELS)));
  g_free (codes);
  codes = sensor_capture (&usual_sensor, scene, 1);
  fixed = push (h, new_frame (codes, PIXELS));
  gst_check_buffer_data (fixed, wanted, 3UL * PIXELS);

  /* And back again. */
  g_object_set (element, "black-level", 0, "white-level", -1, "red-gain", 1.0,
      "blue-gain", 1.0, "auto-levels", TRUE, "auto-white-balance", TRUE, NULL);
  gst_buffer_unref (fixed);
  fixed = push (h, new_frame (codes, PIXELS));
  gst_check_buffer_data (fixed, wanted, 3UL * PIXELS);
  harness_free (h);
}
GST_END_TEST;

/* The peak becomes white, and any less light stays below. */
GST_START_TEST (test_peak_comes_from_the_caps)
{
  static const struct
  {
    const gchar *fields;
    gboolean is_white;
  } cases[] = {
      {"", TRUE},
      {", content-light-level=(string)4000:400", FALSE},
      {", "
       "mastering-display-info=(string)35400:14600:8500:39850:6550:2300:15635:"
       "16450:40000000:50",
          FALSE},
  };
  /* 1000 cd/m². */
  guint16 codes[] = {49271, 49271, 49271, 49271};

  FOR_EACH (test, cases) {
    g_autofree gchar *in =
        g_strconcat ("video/x-raw, format=GRAY16_LE, width=4, height=1, "
                     "framerate=0/1, colorimetry=1:6:14:7",
            test->fields, NULL);
    GstHarness *h = start (NATURAL, in, "video/x-raw, format=GRAY8");
    g_autoptr (GstBuffer) out = push (h, new_frame (codes, 4));
    g_autoptr (GstCaps) caps = gst_pad_get_current_caps (h->sinkpad);
    g_autofree gchar *text = gst_caps_to_string (caps);

    assert_equals_int (
        gst_buffer_memcmp (out, 0, "\xff", 1) == 0, test->is_white);
    fail_if (strstr (text, "light-level") || strstr (text, "mastering"),
        "SDR has HDR's metadata: %s", text);
    harness_free (h);
  }
}
GST_END_TEST;

GST_START_TEST (test_an_idle_option_is_told_once)
{
  GstHarness *h = start ("v4l2pixconvert red-gain=2", GREY16, NULL);
  GstBus *bus = GST_ELEMENT_BUS (h->element);
  g_autoptr (GstMessage) message = NULL;
  g_autoptr (GError) note = NULL;

  for (gint i = 0; i < 3; i++)
    gst_buffer_unref (push (h, new_counting_buffer (2UL * PIXELS)));
  message = gst_bus_pop_filtered (bus, GST_MESSAGE_INFO);
  fail_unless (message != NULL);
  gst_message_parse_info (message, &note, NULL);
  assert_matches (note->message, "red-gain does nothing from Y16 to Y16*");
  fail_if (gst_bus_pop_filtered (bus, GST_MESSAGE_INFO));
  harness_free (h);
}
GST_END_TEST;

static Suite *
element_suite (void)
{
  Suite *suite = suite_create ("look-element");
  TCase *tcase = tcase_create ("general");

  suite_add_tcase (suite, tcase);
  tcase_add_test (tcase, test_open_outputs);
  tcase_add_test (tcase, test_ordinary_video_keeps_its_samples);
  tcase_add_test (tcase, test_measured_values_can_be_fixed);
  tcase_add_test (tcase, test_peak_comes_from_the_caps);
  tcase_add_test (tcase, test_an_idle_option_is_told_once);
  return suite;
}

GST_CHECK_MAIN (element);

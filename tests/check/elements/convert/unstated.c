/* What v4l2pixconvert does about colour that stock caps leave unstated.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "common/skip.h"
#include "rig.h"

#define HD ", width=32, height=720"
#define PIXEL ", width=1, height=1"

static void
assert_field (GstHarness *h, const gchar *field, const gchar *expected)
{
  g_autoptr (GstCaps) caps = gst_pad_get_current_caps (h->sinkpad);
  g_autofree gchar *text = gst_caps_to_string (caps);

  fail_if (g_strcmp0 (expected,
               gst_structure_get_string (
                   gst_caps_get_structure (caps, 0), field)) != 0,
      "%s is not %s in %s", field, expected ? expected : "left out", text);
}

GST_START_TEST (test_unstated_stays_unstated)
{
  /* Input, downstream, and the colorimetry and siting that must come out. */
  static const gchar *const cases[][4] = {
      {RAW "BGRx", RAW "I420", NULL, NULL},
      {RAW "BGRx" HD, RAW "I420", NULL, NULL},
      {RAW "YUY2", RAW "I420", NULL, NULL},
      {RAW "YUY2" HD, RAW "BGRx", NULL, NULL},
      {RAW "YUY2" HD, RAW "GRAY8", NULL, NULL},
      {RAW "GRAY8", RAW "NV12", NULL, NULL},
      {BAYER "rggb", RAW "NV12", NULL, NULL},
      {RAW "YUY2, chroma-site=elsewhere", RAW "I420", NULL, NULL},
      {RAW "YUY2, chroma-site=cosited", RAW "I420", NULL, "cosited"},
      {RAW "YUY2, colorimetry=bt709", RAW "I420", "bt709", NULL},
      {RAW "YUY2" HD, RAW "I420, chroma-site={jpeg, mpeg2}", NULL, "mpeg2"},
  };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    GstHarness *h = rig_new ("", cases[i][0], cases[i][1]);

    assert_field (h, "colorimetry", cases[i][2]);
    assert_field (h, "chroma-site", cases[i][3]);
    harness_free (h);
  }
}
GST_END_TEST

/* Red is 81 under BT.601, and 63 under BT.709. */
GST_START_TEST (test_the_outputs_default_is_written)
{
  static const struct
  {
    const gchar *in;
    gsize pixels;
    guint8 luma;
  } cases[] = {
      {RAW "RGBx, width=1, height=576", 576, 81},
      {RAW "RGBx, width=1, height=577", 577, 63},
  };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    GstHarness *h = rig_new ("", cases[i].in, RAW "Y444");
    GstBuffer *red = rig_new_frame (h);
    g_autoptr (GstBuffer) out = NULL;

    for (gsize p = 0; p < cases[i].pixels; p++)
      gst_buffer_fill (red, 4 * p, BYTES (255, 0, 0, 0));
    out = rig_convert (h, red);
    fail_unless_equals_int (byte_at (out, 0), cases[i].luma);
    harness_free (h);
  }
}
GST_END_TEST

/* BT.709's green has luma 173, which is 183 in full range. Under BT.601 it would be
 * 150, as GStreamer's default for grey has it. */
GST_START_TEST (test_grey_keeps_the_encoding_unless_asked)
{
  static const struct
  {
    const gchar *properties, *in, *out;
    guint8 grey;
  } cases[] = {
      {"", RAW "UYVY" HD, RAW "GRAY8", 183},
      {"", RAW "UYVY, colorimetry=bt709" HD, RAW "GRAY8", 183},
      {"", RAW "UYVY" HD, RAW "GRAY8, colorimetry=1:4:0:0", 150},
      {"color-mode=matrix", RAW "UYVY" HD, RAW "GRAY8", 150},
      {"color-mode=matrix", RAW "UYVY, colorimetry=bt709" HD, RAW "GRAY8", 150},
  };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    GstHarness *h = rig_new (cases[i].properties, cases[i].in, cases[i].out);
    GstBuffer *green = rig_new_frame (h);
    g_autoptr (GstBuffer) out = NULL;

    for (gsize at = 0; at < gst_buffer_get_size (green); at += 4)
      gst_buffer_fill (green, at, BYTES (42, 173, 26, 173));
    out = rig_convert (h, green);
    fail_unless_equals_int (byte_at (out, 0), cases[i].grey);
    harness_free (h);
  }
}
GST_END_TEST

/* Grey 64 is luma 71, or 58 after a change of curve from sRGB to BT.709. */
GST_START_TEST (test_only_stated_curves_are_converted)
{
  static const struct
  {
    const gchar *properties, *in;
    guint8 luma;
    guint infos;
  } cases[] = {
      {"", RAW "BGRx" PIXEL, 71, 0},
      {"", RAW "BGRx, colorimetry=1:1:0:0" PIXEL, 71, 0},
      {"", RAW "BGRx, colorimetry=sRGB" PIXEL, 58, 1},
      {"", V4L2 "XBGR32" PIXEL, 58, 0},
      /* Nobody shows linear light as it is, so matrix would be bad advice. */
      {"", RAW "BGRx, colorimetry=1:1:1:1" PIXEL, 124, 0},
      {"color-mode=matrix", RAW "BGRx, colorimetry=sRGB" PIXEL, 71, 0},
  };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    GstHarness *h = rig_new (
        cases[i].properties, cases[i].in, RAW "AYUV, colorimetry=bt709");
    GstMessage *message;
    guint infos = 0;

    for (guint frame = 0; frame < 2; frame++) {
      /* A new plan is not announced again. */
      g_object_set (rig_element (h), "n-threads", frame, NULL);
      rig_expect (h, new_buffer (BYTES (64, 64, 64, 0)),
          BYTES (255, cases[i].luma, 128, 128));
    }
    while ((message = gst_bus_pop_filtered (GST_ELEMENT_BUS (h->element),
                GST_MESSAGE_INFO | GST_MESSAGE_WARNING | GST_MESSAGE_ERROR))) {
      g_autoptr (GError) info = NULL;

      gst_message_parse_info (message, &info, NULL);
      assert_matches (info->message, "*darker*color-mode=matrix*");
      gst_message_unref (message);
      infos++;
    }
    fail_unless_equals_int (infos, cases[i].infos);
    harness_free (h);
  }
}
GST_END_TEST

GST_START_TEST (test_stating_the_default_copies_nothing)
{
  GstHarness *h = rig_new ("", RAW "I420" HD, RAW "I420, colorimetry=2:3:7:1");
  GstBuffer *in = rig_new_frame (h);
  gconstpointer memory = first_byte (in);
  g_autoptr (GstBuffer) out = rig_convert (h, in);

  fail_unless (first_byte (out) == memory);
  harness_free (h);
}
GST_END_TEST

GST_START_TEST (test_matrix_mode_chooses_as_videoconvert_does)
{
  static const gchar *const cases[][2] = {
      {RAW "UYVY, colorimetry=2:4:7:1",
          RAW "YUY2, colorimetry={bt709, 2:4:7:1, bt601}"},
      {RAW "UYVY, colorimetry=bt601", RAW "UYVY, colorimetry={bt709, bt601}"},
      {RAW "UYVY, colorimetry=1:4:0:0", RAW "NV12"},
      {RAW "RGB, colorimetry=sRGB" HD, RAW "NV12"},
      {RAW "NV12, colorimetry=bt2020", RAW "BGRx"},
      {RAW "NV12, colorimetry=bt709", RAW "GRAY8"},
      {RAW "RGB", RAW "NV12"},
  };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    GstHarness *h = rig_new ("color-mode=matrix", cases[i][0], cases[i][1]);
    GstHarness *stock = gst_harness_new ("videoconvert");
    g_autoptr (GstCaps) caps = NULL;

    gst_harness_set_sink_caps_str (stock, cases[i][1]);
    rig_set_input (stock, cases[i][0]);
    caps = gst_pad_get_current_caps (stock->sinkpad);
    assert_field (h, "colorimetry",
        gst_structure_get_string (
            gst_caps_get_structure (caps, 0), "colorimetry"));
    gst_harness_teardown (stock);
    harness_free (h);
  }
}
GST_END_TEST

GST_START_TEST (test_matrix_mode_keeps_a_running_label)
{
  GstHarness *h =
      rig_new ("color-mode=matrix", RAW "BGRx, colorimetry=sRGB", RAW "I420");

  assert_field (h, "colorimetry", "2:4:7:1");
  rig_set_input (h, RAW "YUY2, colorimetry=bt601");
  assert_field (h, "colorimetry", "2:4:7:1");
  rig_set_input (h, RAW "YUY2, colorimetry=bt2100-pq");
  assert_field (h, "colorimetry", "bt2100-pq");
  harness_free (h);
}
GST_END_TEST

static Suite *
convert_unstated_suite (void)
{
  Suite *suite = suite_create ("convert-unstated");
  TCase *tcase = tcase_create ("general");

  suite_add_tcase (suite, tcase);
  tcase_add_test (tcase, test_unstated_stays_unstated);
  tcase_add_test (tcase, test_the_outputs_default_is_written);
  tcase_add_test (tcase, test_grey_keeps_the_encoding_unless_asked);
  tcase_add_test (tcase, test_only_stated_curves_are_converted);
  tcase_add_test (tcase, test_matrix_mode_keeps_a_running_label);
  tcase_add_test (tcase, test_stating_the_default_copies_nothing);
  if (GST_CHECK_VERSION (1, 20, 0))
    tcase_add_test (tcase, test_matrix_mode_chooses_as_videoconvert_does);
  else
    skip_test ("test_matrix_mode_chooses_as_videoconvert_does",
        "videoconvert 1.18 hands on no colorimetry");
  return suite;
}

GST_CHECK_MAIN (convert_unstated)

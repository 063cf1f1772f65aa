/* The properties of v4l2pixconvert, changed between frames.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include <gst/base/gstbasetransform.h>
#include <string.h>

#include <unistd.h>

#include "rig.h"

#define PIXEL ", width=1, height=1"

static void
set (GstHarness *h, const gchar *name, const gchar *value)
{
  gst_util_set_object_arg (G_OBJECT (rig_element (h)), name, value);
}

/* Entry i is first + i * step. */
static void
set_table (GstHarness *h, const gchar *name, const gchar *format, guint count,
    guint first, guint step)
{
  g_autoptr (GString) text = g_string_new ("<");

  for (guint i = 0; i < count; i++) {
    g_string_append (text, i > 0 ? "," : "");
    g_string_append_printf (
        text, *format == 'x' ? "0x%x" : "%u", first + i * step);
  }
  set (h, name, g_string_append_c (text, '>')->str);
}

GST_START_TEST (test_defaults)
{
  static const gchar *const defaults[][2] = {{"n-threads", "0"},
      {"chroma-filter", "linear"}, {"color-mode", "full"},
      {"demosaic", "bilinear"}, {"alpha", "1"}, {"view", "first"},
      {"black-level", "0"}, {"white-level", "-1"}, {"auto-levels", "false"},
      {"auto-white-balance", "false"}, {"red-gain", "1"}, {"blue-gain", "1"},
      {"dropped", "0"}};
  g_autoptr (GstElement) element = gst_check_setup_element ("v4l2pixconvert");
  g_auto (GValue) palette = G_VALUE_INIT;

  for (guint i = 0; i < G_N_ELEMENTS (defaults); i++) {
    g_auto (GValue) value = G_VALUE_INIT;
    g_autofree gchar *text = NULL;

    g_object_get_property (G_OBJECT (element), defaults[i][0], &value);
    text = gst_value_serialize (&value);
    fail_unless_equals_string (text, defaults[i][1]);
  }
  g_object_get_property (G_OBJECT (element), "palette", &palette);
  fail_unless_equals_int (gst_value_array_get_size (&palette), 256);
  fail_unless_equals_uint64 (
      g_value_get_uint (gst_value_array_get_value (&palette, 0xe0)),
      0xffff0000);
}
GST_END_TEST

GST_START_TEST (test_each_changes_the_next_frame)
{
  static const struct
  {
    const gchar *name, *value, *in, *out;
    guint8 frame[8];
    /* An output byte, with the default and then with the value. */
    guint offset, before, after;
  } cases[] = {
      {"alpha", "0.2", RAW "RGB" PIXEL, RAW "RGBA", {0}, 3, 255, 51},
      {"view", "second", V4L2 "Y8I" PIXEL, RAW "GRAY8", {7, 9}, 0, 7, 9},
      {"chroma-filter", "box", RAW "YUY2, width=4, height=1", RAW "Y444",
          {0, 0, 0, 0, 0, 80}, 5, 20, 0},
      {"color-mode", "matrix", RAW "RGB, colorimetry=sRGB" PIXEL,
          RAW "RGB, colorimetry=1:1:1:1", {128}, 0, 55, 128},
      {"black-level", "55", RAW "GRAY8" PIXEL, RAW "GRAY8", {95}, 0, 95, 51},
      {"white-level", "51", RAW "GRAY8" PIXEL, RAW "GRAY8", {10}, 0, 10, 50},
      {"auto-levels", "true", RAW "GRAY8, width=4, height=2", RAW "GRAY8",
          {90, 90, 90, 90, 130, 130, 130, 130}, 7, 130, 255},
      {"red-gain", "2", V4L2 "SRGGB8, width=2, height=2", RAW "RGB",
          {10, 40, 40, 20}, 0, 10, 20},
      {"blue-gain", "3", V4L2 "SRGGB8, width=2, height=2", RAW "RGB",
          {10, 40, 40, 20}, 2, 20, 60},
      {"auto-white-balance", "true", V4L2 "SRGGB8, width=2, height=2",
          RAW "RGB", {20, 40, 40, 20}, 0, 20, 40},
      {"n-threads", "1000", RAW "RGB" PIXEL, RAW "BGR", {1, 2, 3}, 0, 3, 3},
  };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    GstHarness *h = rig_new ("", cases[i].in, cases[i].out);

    for (guint changed = 0; changed < 2; changed++) {
      GstBuffer *out = rig_convert (h, new_buffer (cases[i].frame, 8));
      guint byte = byte_at (out, cases[i].offset);

      fail_unless (byte == (changed ? cases[i].after : cases[i].before),
          "%s gave %u in frame %u", cases[i].name, byte, changed);
      gst_buffer_unref (out);
      set (h, cases[i].name, cases[i].value);
    }
    harness_free (h);
  }
}
GST_END_TEST

GST_START_TEST (test_levels_end_and_resume_passthrough)
{
  GstHarness *h = rig_new ("", RAW "GRAY8, width=4, height=1", NULL);
  GstBaseTransform *trans = GST_BASE_TRANSFORM (rig_element (h));

  for (guint i = 0; i < 4; i++) {
    set (h, "white-level", i % 2 ? "51" : "-1");
    rig_expect (
        h, new_buffer (BYTES (0, 0, 0, 1)), BYTES (0, 0, 0, i % 2 ? 5 : 1));
    fail_unless_equals_int (
        gst_base_transform_is_passthrough (trans), !(i % 2));
  }
  harness_free (h);
}
GST_END_TEST

static void
count_call (guint *count)
{
  (*count)++;
}

GST_START_TEST (test_plan_follows)
{
  GstHarness *h = rig_new ("", BAYER "rggb", RAW "RGB");
  g_autofree gchar *before = NULL, *after = NULL;
  guint changes = 0;

  g_signal_connect_swapped (
      rig_element (h), "notify::plan", G_CALLBACK (count_call), &changes);
  g_object_get (rig_element (h), "plan", &before, NULL);
  set (h, "demosaic", "sharp");
  for (guint i = 0; i < 2; i++)
    gst_buffer_unref (rig_convert (h, rig_new_frame (h)));
  g_object_get (rig_element (h), "plan", &after, NULL);
  assert_matches (before, "*bilinear*");
  assert_matches (after, "*sharp*");
  fail_unless_equals_int (changes, 1);
  harness_free (h);
}
GST_END_TEST

GST_START_TEST (test_tables)
{
  GstHarness *h = rig_new ("", V4L2 "PAL8" PIXEL, RAW "RGBA");

  set_table (h, "palette", "x", 256, 0xf0100000, 1);
  rig_expect (h, new_buffer (BYTES (3)), BYTES (0x10, 0, 3, 0xf0));
  set_table (h, "palette", "u", 256, 0xf0200000, 1);
  rig_expect (h, new_buffer (BYTES (3)), BYTES (0x20, 0, 3, 0xf0));

  set_table (h, "palette", "u", 16, 0, 1);
  rig_expect (h, new_buffer (BYTES (3)), BYTES (0x20, 0, 3, 0xf0));
  harness_expect (h, GST_MESSAGE_WARNING, "*palette has 16 entries*256*");
  set (h, "palette", "<>");
  rig_expect (h, new_buffer (BYTES (3)), BYTES (0, 0, 255, 255));
  harness_free (h);

  h = rig_new ("", V4L2 "SRGGB10ALAW8, width=2, height=2", V4L2 "SRGGB10");
  set_table (h, "alaw-table", "u", 256, 0, 4);
  rig_expect (
      h, new_buffer (BYTES (0, 1, 64, 255)), BYTES (0, 0, 4, 0, 0, 1, 0xfc, 3));
  harness_free (h);
}
GST_END_TEST

GST_START_TEST (test_a_bad_table_stops_the_start)
{
  GstHarness *h = harness_new ("v4l2pixconvert name=convert");

  set_table (h, "alaw-table", "u", 256, 0, 5);
  set_table (h, "palette", "u", 256, 0, 1);
  rig_set_input (h, V4L2 "SRGGB10ALAW8");
  fail_unless_equals_int (
      gst_harness_push (h, rig_new_frame (h)), GST_FLOW_NOT_NEGOTIATED);
  harness_expect (h, GST_MESSAGE_ERROR, "*entry 205 of alaw-table*0 to 1023*");
  harness_free (h);
}
GST_END_TEST

GST_START_TEST (test_going_back_after_a_refusal)
{
  GstHarness *h = rig_new ("", RAW "RGB" PIXEL, RAW "RGBA");

  set (h, "palette", "<1>");
  rig_set_input (h, RAW "BGR" PIXEL);
  harness_expect (h, GST_MESSAGE_ERROR, "*palette has 1 entries*");
  set (h, "palette", "<>");
  rig_set_input (h, RAW "RGB" PIXEL);
  rig_expect (h, new_buffer (BYTES (1, 2, 3, 0)), BYTES (1, 2, 3, 255));
  harness_free (h);
}
GST_END_TEST

/* One pixel, 5, whose colour in the buffer's own palette is @argb. */
static GstBuffer *
new_rgb8p (guint32 argb)
{
  GstBuffer *buffer = gst_buffer_new_allocate (NULL, 4 + 1024, NULL);

  gst_buffer_memset (buffer, 0, 0, 4 + 1024);
  gst_buffer_memset (buffer, 0, 5, 1);
  gst_buffer_fill (buffer, 4 + 5 * 4, &argb, 4);
  return buffer;
}

GST_START_TEST (test_rgb8p_carries_its_palette)
{
  GstHarness *h = rig_new ("", RAW "RGB8P" PIXEL, RAW "RGBA");
  guint32 entry = 0;
  GstBuffer *out;

  rig_expect (h, new_rgb8p (0x04010203), BYTES (1, 2, 3, 4));
  rig_expect (h, new_rgb8p (0x08050607), BYTES (5, 6, 7, 8));
  gst_harness_set_sink_caps_str (h, V4L2 "PAL8");
  rig_expect (h, new_rgb8p (0xffff0000), BYTES (0xe0));

  set_table (h, "palette", "x", 256, 0xff000000, 0x010101);
  gst_harness_set_sink_caps_str (h, RAW "RGB8P");
  for (guint i = 0; i < 2; i++) {
    rig_set_input (h, i == 0 ? V4L2 "PAL8" PIXEL : V4L2 "RGB24" PIXEL);
    out = rig_convert (h, new_buffer (BYTES (9, 9, 9)));
    fail_unless_equals_int (byte_at (out, 0), 9);
    gst_buffer_extract (out, 4 + 9 * 4, &entry, 4);
    fail_unless_equals_uint64 (entry, 0xff090909);
    gst_buffer_unref (out);
  }
  harness_free (h);
}
GST_END_TEST

/* Reads standard error, since GStreamer leaks when given a log function. */
static gboolean
is_logged (const gchar *properties, const gchar *out, const gchar *words)
{
  g_autofree gchar *path = NULL, *log = NULL;
  gint file = g_file_open_tmp (NULL, &path, NULL), saved = dup (STDERR_FILENO);

  dup2 (file, STDERR_FILENO);
  gst_debug_set_active (TRUE);
  gst_debug_set_threshold_for_name ("GST_PERFORMANCE", GST_LEVEL_INFO);
  harness_free (rig_new (properties, RAW "I420, colorimetry=bt601", out));
  dup2 (saved, STDERR_FILENO);
  close (saved);
  close (file);

  fail_unless (g_file_get_contents (path, &log, NULL, NULL));
  unlink (path);
  return strstr (log, words) != NULL;
}

GST_START_TEST (test_slow_plans_are_logged)
{
  static const gchar *const wide = RAW "I420, colorimetry=bt2020";

  /* ORC reads this once, when it is first used. */
  g_setenv ("ORC_CODE", "backup", TRUE);
  g_setenv ("V4L2PIX_KERNELS", "orc", TRUE);
  fail_unless (is_logged ("", RAW "RGB", "backup C"));
  fail_unless (is_logged ("", wide, "linear light"));
  fail_if (is_logged ("color-mode=matrix", wide, "linear light"));
}
GST_END_TEST

static Suite *
convert_properties_suite (void)
{
  Suite *suite = suite_create ("convert-properties");
  TCase *tcase = tcase_create ("general");

  suite_add_tcase (suite, tcase);
  tcase_add_test (tcase, test_slow_plans_are_logged);
  tcase_add_test (tcase, test_defaults);
  tcase_add_test (tcase, test_each_changes_the_next_frame);
  tcase_add_test (tcase, test_levels_end_and_resume_passthrough);
  tcase_add_test (tcase, test_plan_follows);
  tcase_add_test (tcase, test_tables);
  tcase_add_test (tcase, test_a_bad_table_stops_the_start);
  tcase_add_test (tcase, test_going_back_after_a_refusal);
  tcase_add_test (tcase, test_rgb8p_carries_its_palette);
  return suite;
}

GST_CHECK_MAIN (convert_properties)

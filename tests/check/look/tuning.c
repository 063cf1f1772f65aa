/* libcamera's tuning files.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include <glib/gstdio.h>
#include <math.h>

#include "common/skip.h"
#include "rig.h"

#define RPI(algorithms) "{\"version\": 2.0, \"algorithms\": [\n" algorithms "]}"
#define YAML(algorithms) "%YAML 1.1\n---\nversion: 1\nalgorithms:\n" algorithms
/* The first entry of the matrix is 1.5 at 3000 K, and 2 at 7000 K. */
#define MATRICES                                                               \
  "[{\"ct\": 7000, \"ccm\": [2, -1, 0, 0, 1, 0, 0, 0, 1]},"                    \
  " {\"ct\": 3000, \"ccm\": [1.5, -0.5, 0, 0, 1, 0, 0, 0, 1]}]"
/* In both, the gains go from 1 and 4 to 4 and 1. */
#define RPI_COLOR                                                              \
  RPI ("{\"rpi.ccm\": {\"ccms\": " MATRICES "}},"                              \
       "{\"rpi.awb\": {\"ct_curve\": [3000, 1, 0.25, 7000, 0.25, 1]}}")
#define YAML_COLOR                                                             \
  YAML ("- Ccm:\n    ccms: " MATRICES "\n- Awb:\n    colourGains:\n"           \
        "    - {ct: 3000, gains: [1, 4]}\n    - {ct: 7000, gains: [4, 1]}\n")

static gchar *path;

static void
make_file (void)
{
  g_close (g_file_open_tmp (NULL, &path, NULL), NULL);
}

static void
remove_file (void)
{
  g_unlink (path);
  g_free (path);
}

/* Writes the file, and gives options that name it. */
static gchar *
with_tuning (const gchar *text, const gchar *options)
{
  fail_unless (g_file_set_contents (path, text, -1, NULL));
  return g_strdup_printf ("tuning-file=\"%s\", %s", path, options);
}

static GstV4l2PixConverter *
measure_tuned (const Sensor *sensor, const gchar *text, const gchar *options)
{
  g_autofree gchar *all = with_tuning (text, options);

  return measure_scene (sensor, all);
}

GST_START_TEST (test_black_level_of_each_dialect)
{
  static const gchar *const files[] = {
      RPI ("{\"rpi.lux\": {\"reference_Y\": 1}}, {\"rpi.black_level\": "
           "{\"black_level\": 3200}}"),
      RPI ("{\"rpi.black_level\": {\"black_level\": 3000, \"black_level_g\": "
           "3400}}"),
      "{\"rpi.black_level\":\n\t{\"black_level\": 3200}}",
      "\xef\xbb\xbf{\r\n\"rpi.black_level\": {\"black_level\": 3.2e3}\r\n}\r\n",
      YAML ("- Agc:\n- BlackLevel:\n    blackLevel: 3200\n"),
      YAML ("- BlackLevelCorrection: {R: 3200, Gr: 3200, Gb: 3200, B: 3200}"),
      YAML ("- BlackLevelCorrection: {R: 200, Gr: 200, Gb: 200, B: 200}"),
      YAML ("- BlackLevelCorrection: {offset00: 51200, offset01: 51200, "
            "offset10: 51200, offset11: 51200}"),
  };

  FOR_EACH (file, files) {
    g_autoptr (GstV4l2PixConverter) converter =
        measure_tuned (&usual_sensor, *file, "look=natural");

    assert_near (measured (converter, "black-level"), 200, 0);
  }
}
GST_END_TEST;

GST_START_TEST (test_matrix_follows_the_gains)
{
  static const gchar *const files[] = {RPI_COLOR, YAML_COLOR};
  static const struct
  {
    const gchar *gains;
    gdouble first;
  } cases[] = {{"red-gain=1, blue-gain=4", 1.5},
      {"red-gain=0.5, blue-gain=8", 1.5},
      {"red-gain=1.4142, blue-gain=2.8284", 1.625},
      {"red-gain=2, blue-gain=2", 1.75}, {"red-gain=8, blue-gain=0.5", 2}};

  FOR_EACH (file, files)
    FOR_EACH (test, cases) {
      g_autoptr (GstV4l2PixConverter) converter =
          measure_tuned (&usual_sensor, *file, test->gains);

      assert_near (measured_matrix (converter, 0), test->first, 0.001);
      assert_near (measured_matrix (converter, 1), 1 - test->first, 0.001);
    }
}
GST_END_TEST;

/* The matrix that is read back must also be the one in use. */
GST_START_TEST (test_matrix_follows_the_measured_light)
{
  g_autofree Scene *scene = scene_render (WIDTH, HEIGHT, grey_wall);
  Sensor sensor = usual_sensor;
  g_autoptr (GstV4l2PixConverter) tuned = NULL;
  g_autoptr (GstV4l2PixConverter) fixed = NULL;
  g_autoptr (GstStructure) values = NULL;
  g_autofree guint16 *codes = NULL;
  g_autofree guint8 *got = NULL, *wanted = NULL;
  g_autofree gchar *text = NULL;

  sensor.red_gain = G_SQRT2;
  sensor.blue_gain = 2 * G_SQRT2;
  tuned = measure_tuned (&sensor, RPI_COLOR, "look=natural");
  assert_near (measured_matrix (tuned, 0), 1.625, 0.02);

  values = gst_v4l2pix_converter_get_measured (tuned);
  gst_structure_set (values, "look", G_TYPE_STRING, "natural", NULL);
  text = gst_structure_to_string (values);
  fixed = new_converter ("SRGGB12", "RGB24", strchr (text, ' ') + 1);
  codes = sensor_capture (&sensor, scene, 1);
  got = convert (tuned, codes, PIXELS);
  wanted = convert (fixed, codes, PIXELS);
  fail_if (memcmp (got, wanted, 3UL * PIXELS));
}
GST_END_TEST;

/* On the curve, the gains' product is 4. No lamp is as green as this lawn. */
GST_START_TEST (test_balance_keeps_to_the_curve)
{
  Sensor lawn = usual_sensor;
  g_autoptr (GstV4l2PixConverter) converter = NULL;

  lawn.red_gain = lawn.blue_gain = 2.6;
  converter = measure_tuned (&lawn, RPI_COLOR, "look=natural");
  assert_near (sqrt (measured (converter, "red-gain") *
                   measured (converter, "blue-gain")),
      2, 0.15);
}
GST_END_TEST;

GST_START_TEST (test_stated_values_win)
{
  g_autoptr (GstV4l2PixConverter) converter = measure_tuned (&usual_sensor,
      RPI (
          "{\"rpi.black_level\": {}}, {\"rpi.ccm\": {\"ccms\": " MATRICES "}}"),
      "black-level=0, color-matrix=<3, -2, 0, 0, 1, 0, 0, 0, 1>");
  g_auto (GStrv) notes = gst_v4l2pix_converter_get_notes (converter);

  assert_near (measured (converter, "black-level"), 0, 0);
  assert_near (measured_matrix (converter, 0), 3, 0);
  assert_matches (notes[0], "tuning-file does nothing*");
}
GST_END_TEST;

GST_START_TEST (test_errors_name_the_key_or_line)
{
  static const gchar *const cases[][2] = {
      {"", "the file is empty"},
      {"\xff\xd8\xff", "byte 0: not text*"},
      {RPI ("{\"rpi.ccm\":\n\n{]"), "line 4: neither JSON nor YAML*"},
      {"width: 640", "line 1: 'algorithms' is missing*"},
      {"algorithms: 3", "line 1: 'algorithms' must be a list"},
      {RPI ("{\"rpi.black_level\": 64}"), "line 2: 'rpi.black_level' must be*"},
      {RPI ("{\"rpi.black_level\": {\"black_level\": \"low\"}}"),
          "line 2: 'black_level' of rpi.black_level has 'low'*"},
      {RPI ("{\"rpi.black_level\": {\"black_level\": -1}}"),
          "*'-1' where a number from 0 to*"},
      {RPI ("{\"rpi.ccm\": {}}"), "line 2: 'ccms' of rpi.ccm is missing"},
      {RPI ("{\"rpi.ccm\": {\"ccms\": []}}"), "*'ccms'*but has 0"},
      {YAML ("- Ccm:\n    ccms:\n    - ct: 3000\n      ccm: [1, 0, 0]"),
          "line 8: 'ccm' of Ccm must be a list of 9 numbers, but has 3"},
      {YAML ("- Ccm:\n    ccms:\n    - ccm: [1]"),
          "line 7: 'ct' of Ccm is missing"},
      {RPI ("{\"rpi.awb\": {\"ct_curve\": [3000, 1]}}"),
          "*'ct_curve'*has 2 in all"},
      {RPI ("{\"rpi.awb\": {\"ct_curve\": [3000, nan, 1]}}"),
          "*'ct_curve'*'nan'*"},
      {YAML ("- BlackLevelCorrection: {R: 256}"), "line 5: 'Gr' of*is missing"},
  };

  FOR_EACH (test, cases) {
    g_autofree gchar *options = with_tuning ((*test)[0], "look=natural");
    g_autofree gchar *pattern =
        g_strdup_printf ("tuning-file %s: %s", path, (*test)[1]);
    GError *error = NULL;

    fail_if (
        try_converter ("SRGGB12", "RGB24", options, &error), "%s", (*test)[0]);
    assert_fails (&error, GST_V4L2PIX_ERROR_INVALID, pattern);
  }
}
GST_END_TEST;

GST_START_TEST (test_a_missing_file_is_an_error)
{
  g_autoptr (GError) error = NULL;

  fail_if (
      try_converter ("SRGGB12", "RGB24", "tuning-file=missing.json", &error));
  assert_matches (error->message, "tuning-file missing.json: *");
}
GST_END_TEST;

GST_START_TEST (test_an_edited_file_is_read_again)
{
  static const gint levels[] = {64, 800};
  GstHarness *h = harness_new ("v4l2pixconvert name=convert");
  g_autoptr (GstElement) element =
      gst_bin_get_by_name (GST_BIN (h->element), "convert");

  gst_harness_set_src_caps_str (
      h, "video/x-raw, format=GRAY16_LE, width=4, height=1, framerate=0/1");
  FOR_EACH (level, levels) {
    g_autofree gchar *text =
        g_strdup_printf ("rpi.black_level: {black_level: %d}", *level);
    g_autoptr (GstBuffer) out = NULL;
    guint8 words[4];

    fail_unless (g_file_set_contents (path, text, -1, NULL));
    g_object_set (element, "tuning-file", path, NULL);
    out = gst_harness_push_and_pull (
        h, new_frame ((guint16[4]){*level, *level + 1}, 4));
    gst_buffer_extract (out, 0, words, sizeof words);
    assert_equals_int (GST_READ_UINT16_LE (words), 0);
    assert_equals_int (GST_READ_UINT16_LE (words + 2), 1);
  }
  harness_free (h);
}
GST_END_TEST;

static Suite *
tuning_suite (void)
{
  Suite *suite = suite_create ("look-tuning");
  TCase *tcase = tcase_create ("general");

  suite_add_tcase (suite, tcase);
  tcase_add_checked_fixture (tcase, make_file, remove_file);
  tcase_add_test (tcase, test_a_missing_file_is_an_error);
  if (!HAS_YAML) {
    skip_test ("look-tuning", "built without libyaml");
    return suite;
  }
  tcase_add_test (tcase, test_black_level_of_each_dialect);
  tcase_add_test (tcase, test_matrix_follows_the_gains);
  tcase_add_test (tcase, test_matrix_follows_the_measured_light);
  tcase_add_test (tcase, test_balance_keeps_to_the_curve);
  tcase_add_test (tcase, test_stated_values_win);
  tcase_add_test (tcase, test_an_edited_file_is_read_again);
  tcase_add_test (tcase, test_errors_name_the_key_or_line);
  return suite;
}

GST_CHECK_MAIN (tuning);

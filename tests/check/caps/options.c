/* Options of every kind, from values and from text.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "caps/options.h"

#include <string.h>

#include "common/harness.h"

/* Kinds that a new row may have, on members that happen to fit. */
static const V4l2PixOption string_option = {
    "text", NULL, NULL, V4L2PIX_HOLDS (STRING, kernels)};
static const V4l2PixOption reals_option = {"reals", NULL, NULL,
    V4L2PIX_OPTION_DOUBLE, offsetof (V4l2PixSettings, red_gain),
    sizeof (gdouble), 2, -4, 4};

static gboolean
set (V4l2PixSettings *settings, const gchar *name, const gchar *text,
    GError **error)
{
  return v4l2pix_option_set_text (
      v4l2pix_option_find (name, NULL), settings, text, error);
}

GST_START_TEST (test_text_as_people_type_it)
{
  V4l2PixSettings settings;

  v4l2pix_settings_init (&settings);
  fail_unless (set (&settings, "black-level", " 0x40 ", NULL));
  fail_unless (set (&settings, "white-level", "0100", NULL));
  fail_unless (set (&settings, "red-gain", "1.5", NULL));
  fail_unless (set (&settings, "demosaic", "Sharp", NULL));
  fail_unless (set (&settings, "auto-levels", "YES", NULL));
  fail_unless_equals_int (settings.black_level, 64);
  fail_unless_equals_int (settings.white_level, 100);
  fail_unless_equals_float (settings.red_gain, 1.5);
  fail_unless_equals_int (settings.demosaic, V4L2PIX_DEMOSAIC_SHARP);
  fail_unless (settings.auto_levels);
}
GST_END_TEST

GST_START_TEST (test_bad_text_changes_nothing)
{
  static const gchar *const cases[][3] = {
      {"black-level", "-1", "black-level takes a whole number from 0 to *'-1'"},
      {"black-level", "1.5", "*whole number*'1.5'"},
      {"red-gain", "1,5", "*from 0 to 64, with a point for decimals*'1,5'"},
      {"red-gain", "nan", "*from 0 to 64*"},
      {"view", "third", "view takes first|second, not 'third'"},
      {"auto-levels", "maybe", "*true or false*'maybe'"},
      {"alaw-table", "1, 2", "*2 entries*256"},
      {"alaw-table", "1024", "*list of whole numbers from 0 to 1023*'1024'"},
  };
  V4l2PixSettings settings, defaults;

  v4l2pix_settings_init (&defaults);
  settings = defaults;
  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    const V4l2PixOption *option = v4l2pix_option_find (cases[i][0], NULL);
    GError *error = NULL;

    fail_if (set (&settings, cases[i][0], cases[i][1], &error));
    assert_fails (&error, V4L2PIX_ERROR_INVALID, cases[i][2]);
    fail_if (memcmp (G_STRUCT_MEMBER_P (&settings, option->offset),
        G_STRUCT_MEMBER_P (&defaults, option->offset), option->size));
  }
}
GST_END_TEST

GST_START_TEST (test_strings_and_arrays_of_reals)
{
  g_auto (GValue) text = G_VALUE_INIT, array = G_VALUE_INIT;
  V4l2PixSettings settings;

  v4l2pix_settings_init (&settings);
  fail_unless (
      v4l2pix_option_set_text (&string_option, &settings, "A b", NULL));
  v4l2pix_option_get (
      &string_option, &settings, g_value_init (&text, G_TYPE_STRING));
  fail_unless_equals_string (g_value_get_string (&text), "A b");
  fail_unless (v4l2pix_option_set_text (&string_option, &settings, "", NULL));
  fail_unless (settings.kernels == NULL);

  fail_unless (
      v4l2pix_option_set_text (&reals_option, &settings, "<2, -0.25>", NULL));
  v4l2pix_option_get (
      &reals_option, &settings, g_value_init (&array, GST_TYPE_ARRAY));
  fail_unless_equals_int (gst_value_array_get_size (&array), 2);
  fail_unless_equals_float (
      g_value_get_double (gst_value_array_get_value (&array, 1)), -0.25);
  fail_unless (v4l2pix_option_set_text (&reals_option, &settings, "<>", NULL));
  fail_unless_equals_float (settings.blue_gain, 1);
}
GST_END_TEST

static Suite *
options_suite (void)
{
  Suite *suite = suite_create ("options");
  TCase *tcase = tcase_create ("general");

  suite_add_tcase (suite, tcase);
  tcase_add_test (tcase, test_text_as_people_type_it);
  tcase_add_test (tcase, test_bad_text_changes_nothing);
  tcase_add_test (tcase, test_strings_and_arrays_of_reals);
  return suite;
}

GST_CHECK_MAIN (options)

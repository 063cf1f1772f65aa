/* Conversions that must give the same bytes on every machine.
 *
 * After a deliberate change of rounding, `ninja pin-checksums` rewrites
 * pinned.txt. It refuses results that the reference does not accept.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "support/sweep.h"

#include <string.h>

static void
apply_option (
    const gchar *option, Image *in, Image *out, V4l2PixSettings *settings)
{
  if (strcmp (option, "box") == 0) {
    settings->chroma_filter = V4L2PIX_CHROMA_FILTER_BOX;
  } else if (strcmp (option, "cosited") == 0) {
    in->color.chroma_site = GST_VIDEO_CHROMA_SITE_COSITED;
    out->color.chroma_site = GST_VIDEO_CHROMA_SITE_COSITED;
  } else if (strcmp (option, "interlaced") == 0) {
    image_set_field (in, V4L2PIX_FIELD_SEQ_TB);
    image_set_field (out, V4L2PIX_FIELD_INTERLACED);
  } else if (strcmp (option, "full-709") == 0) {
    in->color.encoding = V4L2PIX_ENCODING_BT709;
    in->color.limited_range = FALSE;
  } else if (strcmp (option, "constant-luminance") == 0) {
    in->color.encoding = V4L2PIX_ENCODING_BT2020_CONSTANT;
  } else if (strcmp (option, "curve") == 0) {
    in->color.transfer = V4L2PIX_TRANSFER_BT709;
  } else if (strcmp (option, "gamut") == 0) {
    in->color.primaries = GST_VIDEO_COLOR_PRIMARIES_BT2020;
    in->color.transfer = V4L2PIX_TRANSFER_BT709;
  } else if (strcmp (option, "premultiply") == 0) {
    out->color.premultiplied = TRUE;
  } else if (strcmp (option, "levels") == 0) {
    settings->black_level = 16;
    settings->red_gain = 1.8;
  } else if (strcmp (option, "auto") == 0) {
    settings->auto_levels = settings->auto_white_balance = TRUE;
  } else if (strcmp (option, "sharp") == 0) {
    settings->demosaic = V4L2PIX_DEMOSAIC_SHARP;
  } else {
    assert_equals_string (option, "-");
  }
}

/* A line is two formats, an option and the start of the output's SHA-256. */
static gchar *
compute_line (const gchar *line)
{
  g_auto (GStrv) words = g_strsplit (line, " ", -1);
  g_autoptr (Image) in = image_new (words[0], 150, 36, 3);
  g_autoptr (Image) out = image_new (words[1], 150, 36, 1);
  V4l2PixSettings settings = default_settings ();
  g_autofree gchar *checksum = NULL;

  apply_option (words[2], in, out, &settings);
  image_randomize (in, 1);
  drop_converter ();
  /* The reference has no automatic levels. */
  if (settings.auto_levels)
    convert (in, out, &settings);
  else
    check_conversion (in, out, &settings);
  checksum = g_compute_checksum_for_data (
      G_CHECKSUM_SHA256, out->data, out->layout.size);
  return g_strdup_printf (
      "%s %s %s %.16s", words[0], words[1], words[2], checksum);
}

GST_START_TEST (test_pinned_checksums)
{
  g_autoptr (GString) computed = g_string_new (NULL);
  g_autofree gchar *pinned = NULL;
  g_auto (GStrv) lines = NULL;
  guint n_changed = 0;

  fail_unless (g_file_get_contents (PINNED_FILE, &pinned, NULL, NULL));
  lines = g_strsplit (g_strchomp (pinned), "\n", -1);
  fail_unless (lines[0] != NULL);
  for (gint i = 0; lines[i]; i++) {
    g_autofree gchar *line = compute_line (lines[i]);

    g_string_append_printf (computed, "%s\n", line);
    if (strcmp (line, lines[i]) != 0) {
      g_printerr ("pinned %s\n   got %s\n", lines[i], line);
      n_changed++;
    }
  }

  fail_on_faults ();
  if (g_getenv ("V4L2PIX_TEST_PIN"))
    fail_unless (g_file_set_contents (PINNED_FILE, computed->str, -1, NULL));
  else
    assert_equals_int (n_changed, 0);
}
GST_END_TEST;

static Suite *
pinned_suite (void)
{
  Suite *suite = suite_create ("pinned");
  TCase *tcase = add_sweep_case (suite);

  tcase_add_test (tcase, test_pinned_checksums);
  return suite;
}

GST_CHECK_MAIN (pinned);

/* Runs v4l2pixsrc against the kernel's vivid driver.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "suite.h"

#include <stdio.h>

#define DRIVER "/sys/bus/platform/drivers/vivid/"

void
v4l2_ctl (const gchar *format, ...)
{
  g_autofree gchar *options = NULL;
  g_autofree gchar *command = NULL;
  g_autofree gchar *output = NULL;
  g_autofree gchar *errors = NULL;
  va_list arguments;
  gint status = -1;

  va_start (arguments, format);
  options = g_strdup_vprintf (format, arguments);
  va_end (arguments);
  command = g_strconcat ("v4l2-ctl ", options, NULL);
  g_spawn_command_line_sync (command, &output, &errors, &status, NULL);
  fail_unless (status == 0, "%s failed: %s%s", command, GST_STR_NULL (output),
      GST_STR_NULL (errors));
}

static void
tell_driver (const gchar *path)
{
  FILE *file = fopen (path, "w");

  fail_unless (file && fputs ("vivid.0", file) >= 0 && fclose (file) == 0,
      "cannot write to %s", path);
}

void
unbind_vivid (void)
{
  tell_driver (DRIVER "unbind");
}

void
bind_vivid (void)
{
  tell_driver (DRIVER "bind");
}

/* Nothing less undoes every setting and injected fault. */
void
reset_vivid (void)
{
  if (g_file_test (DRIVER "vivid.0", G_FILE_TEST_EXISTS))
    unbind_vivid ();
  bind_vivid ();
  for (guint node = 0; node < 2; node++) {
    v4l2_ctl ("-d %u -i 3 -c osd_text_mode=2,enable_capture_cropping=0,"
              "enable_capture_composing=0",
        node);
    v4l2_ctl ("-d %u -v width=%d,height=%d", node, WIDTH, HEIGHT);
  }
}

static Suite *
vivid_suite (void)
{
  Suite *suite = suite_create ("vivid");
  TCase *formats = tcase_create ("formats"), *others = tcase_create ("others");

  tcase_add_unchecked_fixture (formats, reset_vivid, NULL);
  add_format_tests (formats);
  suite_add_tcase (suite, formats);

  tcase_add_checked_fixture (others, reset_vivid, NULL);
  add_picture_tests (others);
  add_streaming_tests (others);
  add_fault_tests (others);
  suite_add_tcase (suite, others);
  return suite;
}

GST_CHECK_MAIN (vivid)

/* Runs v4l2pixsrc against the kernel's capture drivers.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "suite.h"

#include <stdio.h>

#define DRIVER "/sys/bus/platform/drivers/vivid/"
#define MAX_NODES 16

gchar *
run (const gchar *format, ...)
{
  g_autofree gchar *command = NULL;
  g_autofree gchar *errors = NULL;
  gchar *output = NULL;
  va_list arguments;
  gint status = -1;

  va_start (arguments, format);
  command = g_strdup_vprintf (format, arguments);
  va_end (arguments);
  g_spawn_command_line_sync (command, &output, &errors, &status, NULL);
  fail_unless (status == 0, "%s failed: %s%s", command, GST_STR_NULL (output),
      GST_STR_NULL (errors));
  return output;
}

void
reload_driver (const gchar *name, const gchar *options)
{
  g_autofree gchar *loaded = g_strconcat ("/sys/module/", name, NULL);

  if (g_file_test (loaded, G_FILE_TEST_EXISTS))
    run_quietly ("rmmod %s", name);
  run_quietly ("modprobe %s %s", name, options);
}

gchar *
find_node (const gchar *pattern)
{
  for (guint i = 0; i < MAX_NODES; i++) {
    g_autofree gchar *path =
        g_strdup_printf ("/sys/class/video4linux/video%u/name", i);
    g_autofree gchar *node = g_strdup_printf ("/dev/video%u", i);
    g_autofree gchar *name = NULL;

    if (g_file_get_contents (path, &name, NULL, NULL) &&
        g_pattern_match_simple (pattern, g_strchomp (name)) &&
        g_file_test (node, G_FILE_TEST_EXISTS))
      return g_steal_pointer (&node);
  }
  return NULL;
}

void
assert_captures (const gchar *node, const gchar *line, const gchar *fields)
{
  g_autoptr (Rig) rig =
      rig_new (PATIENT "num-buffers=1 device=%s %s", node, line);

  rig_expect_caps (rig_play (rig), fields);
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
  if (!g_file_test (DRIVER, G_FILE_TEST_EXISTS))
    reload_driver ("vivid",
        "n_devs=2 multiplanar=1,2 node_types=0x80021,0x101 vid_cap_nr=0,1 "
        "vid_out_nr=-1,2");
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

static void
add_case (Suite *suite, const gchar *name, void (*add_tests) (TCase *))
{
  TCase *tcase = tcase_create (name);

  add_tests (tcase);
  suite_add_tcase (suite, tcase);
}

/* vivid comes first, and so gets the numbers that it asks for. */
static Suite *
drivers_suite (void)
{
  Suite *suite = suite_create ("drivers");
  TCase *formats = tcase_create ("formats"), *vivid = tcase_create ("vivid");

  tcase_add_unchecked_fixture (formats, reset_vivid, NULL);
  add_format_tests (formats);
  suite_add_tcase (suite, formats);

  tcase_add_checked_fixture (vivid, reset_vivid, NULL);
  add_picture_tests (vivid);
  add_streaming_tests (vivid);
  add_fault_tests (vivid);
  add_stock_tests (vivid);
  suite_add_tcase (suite, vivid);

  add_case (suite, "v4l2loopback", add_loopback_tests);
  add_case (suite, "uvcvideo", add_webcam_tests);
  add_case (suite, "vimc", add_media_tests);
  return suite;
}

GST_CHECK_MAIN (drivers)

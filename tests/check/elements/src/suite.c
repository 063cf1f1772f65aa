/* Runs v4l2pixsrc and its device provider against the fake driver.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "elements/src/suite.h"

#include <glib/gstdio.h>

#include "device/syscalls.h"

GST_PLUGIN_STATIC_DECLARE (v4l2pix);

GstBuffer *
capture_frame (Rig *rig, FakeFrame frame)
{
  fake_send (frame);
  return rig_pull (rig);
}

void
assert_captures (const gchar *line, const gchar *fields)
{
  g_autoptr (Rig) rig = rig_play (rig_new ("%s", line));

  rig_wait_for_buffers (rig);
  fake_send (GOOD_FRAME);
  rig_expect_caps (rig, fields);
}

gint
assert_refuses (const gchar *line, const gchar *pattern)
{
  g_autoptr (Rig) rig = rig_new ("%s", line);

  return rig_expect_refusal (rig, pattern);
}

void
assert_fake_bytes (GstBuffer *buffer, gsize offset, gsize size,
    guint32 sequence, guint plane, gsize from)
{
  guint8 *expected = g_malloc (size);

  for (gsize i = 0; i < size; i++)
    expected[i] = fake_byte (sequence, plane, from + i);
  fail_unless (gst_buffer_memcmp (buffer, offset, expected, size) == 0,
      "wrong bytes of plane %u from offset %" G_GSIZE_FORMAT, plane, offset);
  g_free (expected);
}

void
use_multiplanar_api (void)
{
  fake.abilities = V4L2_CAP_VIDEO_CAPTURE_MPLANE | V4L2_CAP_STREAMING;
}

gchar *
plug_in (const gchar *name)
{
  gchar *path = g_build_filename (v4l2pix_sys_directory (), name, NULL);

  fail_unless (g_file_set_contents (path, "", 0, NULL));
  return path;
}

GList *
list_devices (const gchar *name)
{
  g_autoptr (GstDeviceProvider) provider =
      gst_device_provider_factory_get_by_name ("v4l2pixdeviceprovider");
  g_autofree gchar *path = plug_in (name);
  GList *devices = gst_device_provider_get_devices (provider);

  g_unlink (path);
  return devices;
}

void
assert_same_caps (GstCaps *caps, const gchar *text)
{
  g_autoptr (GstCaps) expected = gst_caps_from_string (text);
  g_autofree gchar *found = gst_caps_to_string (caps);

  fail_unless (
      gst_caps_is_equal (caps, expected), "got %s, expected %s", found, text);
  gst_caps_unref (caps);
}

static void
add_case (Suite *suite, const gchar *name, void (*add_tests) (TCase *))
{
  TCase *tcase = tcase_create (name);

  tcase_add_checked_fixture (tcase, fake_setup, fake_teardown);
  add_tests (tcase);
  suite_add_tcase (suite, tcase);
}

static Suite *
capture_suite (void)
{
  Suite *suite = suite_create ("capture");

  GST_PLUGIN_STATIC_REGISTER (v4l2pix);
  add_case (suite, "negotiation", add_negotiation_tests);
  add_case (suite, "probe", add_probe_tests);
  add_case (suite, "buffers", add_buffer_tests);
  add_case (suite, "live", add_live_tests);
  add_case (suite, "faults", add_fault_tests);
  add_case (suite, "quirks", add_quirk_tests);
  add_case (suite, "media", add_media_tests);
  return suite;
}

GST_CHECK_MAIN (capture)

/* Runs v4l2pixsrc and its device provider against the fake driver.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "elements/src/suite.h"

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
  return suite;
}

GST_CHECK_MAIN (capture)

/* An application can link the plugin in and register it.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include <gst/check/check.h>

GST_PLUGIN_STATIC_DECLARE (v4l2pix);

GST_START_TEST (test_register)
{
  g_autoptr (GstElement) element = NULL;

  fail_if (gst_element_factory_find ("v4l2pixparse"));
  GST_PLUGIN_STATIC_REGISTER (v4l2pix);
  element = gst_element_factory_make ("v4l2pixparse", NULL);
  fail_unless (element != NULL);
}
GST_END_TEST

static Suite *
static_plugin_suite (void)
{
  Suite *suite = suite_create ("static_plugin");
  TCase *general = tcase_create ("general");

  suite_add_tcase (suite, general);
  tcase_add_test (general, test_register);
  return suite;
}

GST_CHECK_MAIN (static_plugin)

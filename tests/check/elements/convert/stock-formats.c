/* v4l2pixconvert has every format of the running videoconvert.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "common/harness.h"

#define GREY 0x80

/* The video/x-raw formats that an element's pad names for system memory. */
static GPtrArray *
list_formats (const gchar *element_name, const gchar *pad_name)
{
  g_autoptr (GstElement) element =
      gst_object_ref_sink (gst_element_factory_make (element_name, NULL));
  g_autoptr (GstCaps) caps = gst_pad_template_get_caps (
      gst_element_get_pad_template (element, pad_name));
  const GValue *list =
      gst_structure_get_value (gst_caps_get_structure (caps, 0), "format");
  GPtrArray *names = g_ptr_array_new ();

  for (guint i = 0; i < gst_value_list_get_size (list); i++) {
    const gchar *name = g_value_get_string (gst_value_list_get_value (list, i));

    /* It stands for a layout named elsewhere, and is only passed through. */
    if (!g_str_equal (name, "DMA_DRM"))
      g_ptr_array_add (names, (gpointer) g_intern_string (name));
  }
  fail_unless (names->len > 50, "%s has %u formats", element_name, names->len);
  return names;
}

GST_START_TEST (test_pads_list_every_format)
{
  const gchar *pad = __i__ ? "src" : "sink";
  g_autoptr (GPtrArray) stock = list_formats ("videoconvert", pad);
  g_autoptr (GPtrArray) own = list_formats ("v4l2pixconvert", pad);
  g_autoptr (GString) missing = g_string_new (NULL);

  for (guint i = 0; i < stock->len; i++)
    if (!g_ptr_array_find (own, stock->pdata[i], NULL))
      g_string_append_printf (missing, " %s", (gchar *) stock->pdata[i]);
  fail_if (missing->len, "the %s pad lacks%s", pad, missing->str);
}
GST_END_TEST;

/* A pad may list a format that it only passes through, so this converts. */
GST_START_TEST (test_grey_goes_through_every_format)
{
  g_autoptr (GPtrArray) names = list_formats ("videoconvert", "sink");
  const gsize size = (gsize) 48 * 8 * 3;

  for (guint i = 0; i < names->len; i++) {
    const gchar *name = names->pdata[i];
    /* One step of 5 bits, or half a step of the default palette's blue. */
    const gint tolerance = g_str_equal (name, "RGB8P") ? 43 : 8;
    GstHarness *harness;
    g_autoptr (GstBuffer) out = NULL;
    GstBuffer *in;
    GstMapInfo map;

    harness = harness_new (
        "v4l2pixconvert ! video/x-raw,format=%s ! v4l2pixconvert", name);
    gst_harness_set_caps_str (harness,
        "video/x-raw,format=RGB,width=48,height=8,framerate=30/1",
        "video/x-raw,format=BGR");
    in = gst_buffer_new_allocate (NULL, size, NULL);
    gst_buffer_memset (in, 0, GREY, size);
    fail_unless (gst_harness_push (harness, in) == GST_FLOW_OK,
        "%s is not converted", name);
    out = gst_harness_pull (harness);
    fail_unless (gst_buffer_map (out, &map, GST_MAP_READ));
    assert_equals_uint64 (map.size, size);
    for (gsize at = 0; at < size; at++)
      if (ABS (map.data[at] - GREY) > tolerance)
        fail ("%s turns %d into %d", name, GREY, map.data[at]);
    gst_buffer_unmap (out, &map);
    harness_free (harness);
  }
}
GST_END_TEST;

static Suite *
videoconvert_suite (void)
{
  Suite *suite = suite_create ("videoconvert");
  TCase *tcase = tcase_create ("general");

  suite_add_tcase (suite, tcase);
  tcase_add_loop_test (tcase, test_pads_list_every_format, 0, 2);
  tcase_add_test (tcase, test_grey_goes_through_every_format);
  return suite;
}

GST_CHECK_MAIN (videoconvert);

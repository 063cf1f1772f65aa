/* Fuzzes v4l2pixparse with any properties and any chunks.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "describe.h"

#include <gst/check/gstharness.h>

#define MAX_CHUNKS 16

/* Takes the values that the property's range allows, as gst-launch does. */
static gboolean
set_property (GQuark field, const GValue *value, gpointer element)
{
  const gchar *name = g_quark_to_string (field);

  if (g_str_equal (name, "format"))
    name = "pixelformat";

  GParamSpec *spec =
      g_object_class_find_property (G_OBJECT_GET_CLASS (element), name);
  g_autofree gchar *text = gst_value_serialize (value);
  g_auto (GValue) parsed = G_VALUE_INIT;

  if (spec && text &&
      G_VALUE_HOLDS (value, GST_TYPE_ARRAY) ==
          (spec->value_type == GST_TYPE_ARRAY) &&
      gst_value_deserialize (g_value_init (&parsed, spec->value_type), text) &&
      !g_param_value_validate (spec, &parsed))
    g_object_set_property (element, name, &parsed);
  return TRUE;
}

static void
set_properties (FuzzInput *input, GstElement *element)
{
  g_autoptr (GstStructure) properties = fuzz_v4l2_structure (input);

  GST_INFO ("%" GST_PTR_FORMAT, properties);
  gst_structure_foreach (properties, set_property, element);
}

void
fuzz_one (FuzzInput *input)
{
  g_autoptr (GstElement) parse =
      gst_object_ref_sink (gst_element_factory_make ("v4l2pixparse", NULL));
  GstSegment segment;
  gsize pushed = 0;

  set_properties (input, parse);

  GstHarness *harness = gst_harness_new_with_element (parse, "sink", "src");
  if (fuzz_pick (input, 4) == 3)
    gst_harness_set_sink_caps_str (harness, "video/x-raw; video/x-bayer");
  gst_segment_init (&segment, GST_FORMAT_BYTES);
  gst_harness_push_event (harness, gst_event_new_segment (&segment));

  for (guint i = 0; i < MAX_CHUNKS && input->size > 0; i++) {
    gsize size = fuzz_take (input, 2) % 16384 + 1;

    if (fuzz_pick (input, 16) == 15)
      set_properties (input, parse);
    pushed += size;
    if (gst_harness_push (
            harness, gst_buffer_new_wrapped (fuzz_fill (input, size), size)) !=
        GST_FLOW_OK)
      break;
  }
  gst_harness_push_event (harness, gst_event_new_eos ());

  /* Every frame has taken at least a byte. */
  g_assert_cmpuint (gst_harness_buffers_received (harness), <=, pushed);
  gst_harness_teardown (harness);
}

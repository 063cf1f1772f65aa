/* Fuzzes v4l2pixconvert's negotiation, with frames flowing.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "describe.h"

#include "caps/caps.h"

#include <gst/check/gstharness.h>

/* Downstream's caps: each field is left open or not. */
static GstCaps *
take_open_caps (FuzzInput *input)
{
  static const gchar *const names[] = {"width", "height", "framerate"};
  GstCaps *caps = fuzz_caps (input);
  GstStructure *structure = gst_caps_get_structure (caps, 0);
  guint fixed = fuzz_take (input, 1);

  for (guint i = 0; i < G_N_ELEMENTS (names); i++)
    if (!(fixed >> i & 1))
      gst_structure_remove_field (structure, names[i]);
  if (fixed & 8)
    gst_structure_remove_field (structure, "format");
  return caps;
}

static gboolean
is_valid_but_large (const GstCaps *caps)
{
  V4l2PixInfo info;

  return caps && v4l2pix_info_from_caps (&info, caps, NULL) &&
      !fuzz_is_small (&info.layout);
}

/* Whatever comes out is as long as its caps say, unless it is none of ours and
 * only passes through. */
static void
check_output (GstHarness *harness)
{
  g_autoptr (GstBuffer) buffer = gst_harness_try_pull (harness);
  g_autoptr (GstCaps) caps = gst_pad_get_current_caps (harness->sinkpad);
  g_autoptr (GstCaps) in = gst_pad_get_current_caps (harness->srcpad);
  V4l2PixInfo info;

  if (!buffer)
    return;
  GST_INFO ("gave %" GST_PTR_FORMAT, caps);
  if (v4l2pix_info_from_caps (&info, caps, NULL))
    g_assert_cmpuint (gst_buffer_get_size (buffer), >=, info.layout.min_size);
  else
    g_assert_true (gst_caps_is_equal (caps, in));
}

static void
stream (FuzzInput *input, GstHarness *harness)
{
  g_autoptr (GstCaps) in = fuzz_caps (input);
  GstCaps *out = take_open_caps (input);
  V4l2PixInfo info;
  GstSegment segment;

  GST_INFO ("%" GST_PTR_FORMAT " to %" GST_PTR_FORMAT, in, out);
  gst_harness_set_sink_caps (harness, out);
  gst_segment_init (&segment, GST_FORMAT_TIME);
  gst_harness_push_event (harness, gst_event_new_caps (in));
  gst_harness_push_event (harness, gst_event_new_segment (&segment));

  g_autoptr (GstCaps) chosen = gst_pad_get_current_caps (harness->sinkpad);
  gsize size = 64;
  if (v4l2pix_info_from_caps (&info, in, NULL) && !is_valid_but_large (in))
    size = MAX (info.layout.size, 1);
  if (is_valid_but_large (chosen))
    return;

  for (guint i = 0; i < 2; i++) {
    GstBuffer *buffer = gst_buffer_new_wrapped (fuzz_fill (input, size), size);

    GST_BUFFER_FLAG_SET (
        buffer, fuzz_pick (input, 64) * GST_VIDEO_BUFFER_FLAG_INTERLACED);
    gst_harness_push (harness, buffer);
    check_output (harness);
    check_output (harness);
  }
}

void
fuzz_one (FuzzInput *input)
{
  GstHarness *harness = gst_harness_new ("v4l2pixconvert");

  stream (input, harness);
  if (input->size > 0)
    stream (input, harness);
  gst_harness_push_event (harness, gst_event_new_eos ());
  gst_harness_teardown (harness);
}

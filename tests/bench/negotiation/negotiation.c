/* Times v4l2pixconvert's negotiation and per-frame overhead beside videoconvert.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include <gst/check/gstharness.h>

#define ROUNDS 31
#define FRAMES 1000

#define CAPS(format, width, height)                                            \
  "video/x-raw, format=" format ", width=" #width ", height=" #height          \
  ", framerate=30/1"

/* Gives microseconds. */
typedef gdouble (*Measure) (GstHarness *h);

static gdouble
query_caps (GstPad *pad, GstCaps *filter)
{
  gint64 start = g_get_monotonic_time ();

  gst_caps_unref (gst_pad_peer_query_caps (pad, filter));
  return (gdouble) (g_get_monotonic_time () - start);
}

static gdouble
open_query (GstHarness *h)
{
  return query_caps (h->srcpad, NULL);
}

static gdouble
template_query (GstHarness *h)
{
  g_autoptr (GstPad) pad = gst_pad_get_peer (h->srcpad);
  g_autoptr (GstCaps) template = gst_pad_get_pad_template_caps (pad);

  gst_harness_set_sink_caps (h, gst_caps_copy (template));
  return query_caps (h->srcpad, template);
}

static void
convert (GstHarness *h, GstBuffer *frame)
{
  if (gst_harness_push (h, gst_buffer_ref (frame)) != GST_FLOW_OK)
    g_error ("the frame was refused");
  gst_buffer_unref (gst_harness_pull (h));
}

static GstBuffer *
new_yuy2 (gsize pixels)
{
  GstBuffer *frame = gst_buffer_new_allocate (NULL, 2 * pixels, NULL);

  gst_buffer_memset (frame, 0, 128, 2 * pixels);
  return frame;
}

static gdouble
first_frame (GstHarness *h, const gchar *out)
{
  g_autoptr (GstBuffer) frame = new_yuy2 (1920 * 1080);
  gint64 start;

  gst_harness_set_sink_caps_str (h, out);
  start = g_get_monotonic_time ();
  gst_harness_set_src_caps_str (h, CAPS ("YUY2", 1920, 1080));
  convert (h, frame);
  return (gdouble) (g_get_monotonic_time () - start);
}

static gdouble
first_frame_to_bgrx (GstHarness *h)
{
  return first_frame (h, CAPS ("BGRx", 1920, 1080));
}

/* The colorimetry rules out passthrough, so every format is weighed. */
static gdouble
first_frame_to_any_format (GstHarness *h)
{
  return first_frame (h, "video/x-raw, colorimetry=1:3:5:1");
}

static gdouble
tiny_frame (GstHarness *h)
{
  g_autoptr (GstBuffer) frame = new_yuy2 (2 * 2);
  gint64 start;

  gst_harness_set_caps_str (h, CAPS ("YUY2", 2, 2), CAPS ("BGRx", 2, 2));
  convert (h, frame);
  start = g_get_monotonic_time ();
  for (guint i = 0; i < FRAMES; i++)
    convert (h, frame);
  return (gdouble) (g_get_monotonic_time () - start) / FRAMES;
}

static gdouble
best_of_rounds (const gchar *name, Measure measure)
{
  gdouble best = G_MAXDOUBLE;

  for (guint round = 0; round < ROUNDS; round++) {
    GstHarness *h = gst_harness_new (name);
    gdouble time;

    g_object_set (h->element, "n-threads", 1, NULL);
    time = measure (h);
    best = MIN (best, time);
    gst_harness_teardown (h);
  }
  return best;
}

int
main (int argc, char **argv)
{
  static const struct
  {
    const gchar *title;
    Measure measure;
  } cases[] = {
      {"caps query, nothing restricted", open_query},
      {"caps query, the template on both sides", template_query},
      {"caps to first 1080p frame, BGRx", first_frame_to_bgrx},
      {"caps to first 1080p frame, any format", first_frame_to_any_format},
      {"one 2x2 frame", tiny_frame},
  };

  gst_init (&argc, &argv);
  g_print ("%-40s %14s %14s %6s\n", "microseconds", "v4l2pixconvert",
      "videoconvert", "ratio");
  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    gdouble ours = best_of_rounds ("v4l2pixconvert", cases[i].measure);
    gdouble stock = best_of_rounds ("videoconvert", cases[i].measure);

    g_print ("%-40s %14.1f %14.1f %6.2f\n", cases[i].title, ours, stock,
        ours / stock);
  }
  return 0;
}

/* Properties, caps and states changing while frames flow.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "rig.h"

#define ROUNDS 120
#define GREY 100
#define SIZE(width) ", width=" #width ", height=64, framerate=25/1"

typedef struct
{
  GstElement *pipeline, *convert, *before, *after;
  gint frames, wrong_frames, done;
} Run;

static const gchar *const inputs[] = {V4L2 "GREY" SIZE (64),
    V4L2 "SRGGB10P" SIZE (96), V4L2 "RGB24, bytesperline=301" SIZE (80),
    RAW "BGRx" SIZE (64),
    V4L2 "NV12, quantization=full, field=seq-tb" SIZE (48)};

static const gchar *const outputs[] = {RAW "BGRx", RAW "GRAY8", V4L2 "GREY",
    V4L2 "RGB24, bytesperline=512", RAW "NV12, colorimetry=1:4:7:1"};

/* None of these changes the first byte of a flat grey. */
static const gchar *const settings[][2] = {{"n-threads", "1"},
    {"n-threads", "3"}, {"chroma-filter", "box"}, {"chroma-filter", "linear"},
    {"demosaic", "sharp"}, {"demosaic", "bilinear"}, {"color-mode", "matrix"},
    {"color-mode", "full"}, {"alpha", "0.5"}, {"palette", "<>"},
    {"auto-white-balance", "true"}, {"auto-white-balance", "false"}};

static void
check_frame (GstElement *sink, GstBuffer *buffer, GstPad *pad, Run *run)
{
  guint8 first = 0;

  gst_buffer_extract (buffer, 0, &first, 1);
  if (ABS (first - GREY) > 1)
    g_atomic_int_inc (&run->wrong_frames);
  g_atomic_int_inc (&run->frames);
}

static gpointer
change_settings (gpointer data)
{
  Run *run = data;

  for (guint i = 0; !g_atomic_int_get (&run->done); i++) {
    const gchar *const *setting = settings[i * 5 % G_N_ELEMENTS (settings)];
    g_autoptr (GstPad) pad = gst_element_get_static_pad (run->convert, "sink");
    gchar *plan;
    guint64 dropped;

    gst_util_set_object_arg (G_OBJECT (run->convert), setting[0], setting[1]);
    g_object_get (run->convert, "plan", &plan, "dropped", &dropped, NULL);
    g_free (plan);
    if (i % 16 == 0)
      gst_caps_unref (gst_pad_query_caps (pad, NULL));
    g_usleep (500);
  }
  return NULL;
}

static void
wait_for_frames (Run *run, gint count)
{
  gint target = g_atomic_int_get (&run->frames) + count;

  while (g_atomic_int_get (&run->frames) < target) {
    GstMessage *trouble = gst_bus_timed_pop_filtered (
        GST_ELEMENT_BUS (run->pipeline), GST_MSECOND, GST_MESSAGE_ERROR);

    fail_if (trouble, "%s",
        trouble ? gst_structure_to_string (gst_message_get_structure (trouble))
                : "");
  }
}

static GstElement *
find (Run *run, const gchar *name)
{
  GstElement *element = gst_bin_get_by_name (GST_BIN (run->pipeline), name);

  gst_object_unref (element);
  return element;
}

GST_START_TEST (test_everything_changes_at_once)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (1);
  Run run = {gst_parse_launch (
      "videotestsrc pattern=solid-color foreground-color=0xff646464 ! " RAW
      "RGB ! v4l2pixconvert ! capsfilter name=before caps-change-mode=delayed "
      "! "
      "queue max-size-buffers=2 ! v4l2pixconvert name=convert ! "
      "capsfilter name=after caps-change-mode=delayed ! "
      "fakesink name=sink signal-handoffs=true",
      NULL)};
  GThread *thread;

  run.convert = find (&run, "convert");
  run.before = find (&run, "before");
  run.after = find (&run, "after");
  g_signal_connect (
      find (&run, "sink"), "handoff", G_CALLBACK (check_frame), &run);
  thread = g_thread_new ("settings", change_settings, &run);

  for (guint i = 0; i < ROUNDS; i++) {
    gst_util_set_object_arg (G_OBJECT (i % 2 ? run.after : run.before), "caps",
        (i % 2 ? outputs : inputs)[g_rand_int_range (random, 0, 5)]);
    if (i % 7 == 0)
      gst_element_set_state (run.pipeline,
          g_rand_int_range (random, GST_STATE_NULL, GST_STATE_PLAYING));
    gst_element_set_state (run.pipeline, GST_STATE_PLAYING);
    wait_for_frames (&run, 5);
  }

  g_atomic_int_set (&run.done, TRUE);
  g_thread_join (thread);
  gst_element_set_state (run.pipeline, GST_STATE_NULL);
  gst_object_unref (run.pipeline);
  fail_unless_equals_int (run.wrong_frames, 0);
}
GST_END_TEST

static Suite *
convert_threads_suite (void)
{
  Suite *suite = suite_create ("convert-threads");
  TCase *tcase = tcase_create ("general");

  suite_add_tcase (suite, tcase);
  tcase_add_test (tcase, test_everything_changes_at_once);
  return suite;
}

GST_CHECK_MAIN (convert_threads)

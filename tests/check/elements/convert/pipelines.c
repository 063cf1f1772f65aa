/* v4l2pixconvert among stock elements.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include <signal.h>
#include <stdio.h>
#include <sys/wait.h>

#include "common/skip.h"
#include "rig.h"

#define FRAMES 3
/* One flat colour, so that scaling and lossy codecs leave it alone. */
#define SIZED(width)                                                           \
  "videotestsrc num-buffers=3 pattern=solid-color "                            \
  "foreground-color=0xffc86432 ! video/x-raw, format=RGB, height=48, "         \
  "framerate=25/1, width=" #width " "
#define SOURCE SIZED (70)
#define CAMERA(format) SOURCE "! v4l2pixconvert ! " V4L2 format " ! "
#define CHECK " ! v4l2pixconvert ! " RAW "RGB ! appsink name=sink sync=false"

typedef struct
{
  /* The elements that it needs from outside gst-plugins-base. */
  const gchar *needs, *line;
} Neighbours;

static const Neighbours neighbours[] = {
    {"", SOURCE CHECK},
    {"", CAMERA ("SRGGB10P, bytesperline=99") "queue" CHECK},
    {"",
        CAMERA (
            "NV12, bytesperline=80") "v4l2pixconvert ! tee name=t ! queue ! "
                                     "fakesink t. ! queue" CHECK},
    {"",
        CAMERA ("YUV420") "v4l2pixconvert ! videoscale ! "
                          "video/x-raw, width=34, height=20" CHECK},
    {"", CAMERA ("Y41P") "v4l2pixconvert ! videoconvert ! " RAW "BGRx" CHECK},
    {"", CAMERA ("ARGB32") "v4l2pixconvert ! compositor" CHECK},
    {"videocrop",
        CAMERA (
            "NV12M") "v4l2pixconvert ! videocrop left=6 top=4 right=2" CHECK},
    {"deinterlace",
        CAMERA ("YUYV, field=seq-bt") "v4l2pixconvert ! deinterlace fields=top "
                                      "! video/x-raw, "
                                      "interlace-mode=progressive" CHECK},
    {"deinterlace",
        CAMERA ("YUYV, field=interlaced-tb") "v4l2pixconvert ! " V4L2
                                             "NV12, field=alternate ! "
                                             "v4l2pixconvert ! deinterlace "
                                             "fields=top" CHECK},
    /* jpegenc fills partial blocks with whatever follows the row. */
    {"jpegenc jpegdec",
        SIZED (80) "! v4l2pixconvert ! " V4L2
                   "YUYV, colorspace=jpeg ! v4l2pixconvert ! jpegenc ! "
                   "jpegdec" CHECK},
    {"pngenc pngdec",
        CAMERA ("SGBRG12") "v4l2pixconvert ! pngenc ! pngdec" CHECK},
    {"x264enc avdec_h264",
        CAMERA ("M420") "v4l2pixconvert ! x264enc threads=1 tune=zerolatency ! "
                        "avdec_h264 max-threads=1" CHECK},
    {"bayer2rgb",
        CAMERA ("SGRBG8, bytesperline=96") "v4l2pixconvert ! bayer2rgb" CHECK},
};

/* Otherwise it reports @test as skipped. */
static gboolean
has_elements (const gchar *test, const gchar *names)
{
  g_auto (GStrv) list = g_strsplit (names, " ", -1);

  for (GStrv name = list; *name; name++) {
    if (!gst_registry_check_feature_version (
            gst_registry_get (), *name, 1, 0, 0)) {
      g_autofree gchar *reason = g_strconcat ("needs ", *name, NULL);

      skip_test (test, reason);
      return FALSE;
    }
  }
  return TRUE;
}

static GstElement *
launch (const gchar *line)
{
  g_autoptr (GError) error = NULL;
  GstElement *pipeline = gst_parse_launch (line, &error);

  fail_if (error, "%s: %s", line, error ? error->message : "");
  gst_element_set_state (pipeline, GST_STATE_PLAYING);
  return pipeline;
}

/* The text of the first error or warning, or NULL after a clean end. */
static gchar *
wait_for_end (GstElement *pipeline)
{
  g_autoptr (GstMessage) message = gst_bus_timed_pop_filtered (
      GST_ELEMENT_BUS (pipeline), GST_CLOCK_TIME_NONE,
      GST_MESSAGE_EOS | GST_MESSAGE_ERROR | GST_MESSAGE_WARNING);
  g_autoptr (GError) error = NULL;

  if (GST_MESSAGE_TYPE (message) == GST_MESSAGE_EOS)
    return NULL;
  gst_structure_get (gst_message_get_structure (message), "gerror",
      G_TYPE_ERROR, &error, NULL);
  return g_strdup (error->message);
}

static void
finish (GstElement *pipeline)
{
  gst_element_set_state (pipeline, GST_STATE_NULL);
  gst_object_unref (pipeline);
}

/* Takes @sample. Every pixel must have the source's colour. */
static void
assert_flat (GstSample *sample, const gchar *line)
{
  static const gint rgb[] = {0xc8, 0x64, 0x32};
  GstVideoFrame frame;
  GstVideoInfo info;
  gint worst = 0;

  fail_unless (sample != NULL, "%s: a frame is missing", line);
  fail_unless (gst_video_info_from_caps (&info, gst_sample_get_caps (sample)));
  fail_unless (gst_video_frame_map (
      &frame, &info, gst_sample_get_buffer (sample), GST_MAP_READ));
  for (guint c = 0; c < 3; c++) {
    for (gint i = 0; i < info.width * info.height; i++) {
      gint value = GST_VIDEO_FRAME_COMP_DATA (
          &frame, c)[i / info.width * GST_VIDEO_FRAME_COMP_STRIDE (&frame, c) +
          i % info.width * GST_VIDEO_FRAME_COMP_PSTRIDE (&frame, c)];

      worst = MAX (worst, ABS (value - rgb[c]));
    }
  }
  gst_video_frame_unmap (&frame);
  gst_sample_unref (sample);
  /* videoconvert is that far off; a wrong matrix or stride gives 9 or more. */
  fail_unless (worst <= 4, "%s: off by %d", line, worst);
}

static void
check_frames (GstElement *pipeline, guint count, const gchar *line)
{
  g_autoptr (GstElement) sink =
      gst_bin_get_by_name (GST_BIN (pipeline), "sink");
  g_autofree gchar *trouble = NULL;

  g_object_set (sink, "wait-on-eos", FALSE, NULL);
  for (guint i = 0; i < count; i++) {
    GstSample *sample;

    g_signal_emit_by_name (sink, "try-pull-sample", 60 * GST_SECOND, &sample);
    assert_flat (sample, line);
  }
  trouble = wait_for_end (pipeline);
  fail_if (trouble, "%s: %s", line, trouble);
}

GST_START_TEST (test_neighbours)
{
  const Neighbours *test = &neighbours[__i__];
  GstElement *pipeline = launch (test->line);

  check_frames (pipeline, FRAMES, test->line);
  finish (pipeline);
}
GST_END_TEST

/* The source has no caps, so the filter must find its own still fixed. */
GST_START_TEST (test_caps_filter_labels_plain_bytes)
{
  static const gchar *const cases[][2] = {
      {V4L2 "YUYV", "video/x-raw, format=BGRx"},
      {V4L2 "YUYV", "video/x-v4l2, format=GREY"},
      {V4L2 "YUYV, field=seq-tb", "video/x-raw"},
      {RAW "YUY2", "video/x-v4l2, format=GREY, field=none"},
      {RAW "YUY2", "video/x-v4l2, format=GREY, field=interlaced"},
  };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autofree gchar *line = g_strdup_printf (
        "fakesrc num-buffers=1 sizetype=fixed sizemax=1024 filltype=zero ! "
        "%s, width=64, height=8, framerate=30/1 ! v4l2pixconvert ! %s ! "
        "fakesink",
        cases[i][0], cases[i][1]);
    GstElement *pipeline = launch (line);
    g_autofree gchar *trouble = wait_for_end (pipeline);

    fail_if (trouble, "%s: %s", line, trouble);
    finish (pipeline);
  }
}
GST_END_TEST

static GstPadProbeReturn
count_crop_metas (GstPad *pad, GstPadProbeInfo *info, gpointer count)
{
  if (gst_buffer_get_video_crop_meta (GST_PAD_PROBE_INFO_BUFFER (info)))
    g_atomic_int_inc ((gint *) count);
  return GST_PAD_PROBE_OK;
}

/* The converter does not ask for the meta, so this does on its behalf. */
static GstPadProbeReturn
offer_crop_meta (GstPad *pad, GstPadProbeInfo *info, gpointer unused)
{
  GstQuery *query = GST_PAD_PROBE_INFO_QUERY (info);

  if (GST_QUERY_TYPE (query) == GST_QUERY_ALLOCATION)
    gst_query_add_allocation_meta (query, GST_VIDEO_CROP_META_API_TYPE, NULL);
  return GST_PAD_PROBE_OK;
}

static GstBuffer *
crop_and_convert (const gchar *format, gboolean by_meta)
{
  g_autofree gchar *line = g_strdup_printf (
      "videotestsrc pattern=zone-plate kx2=90 ky2=70 kx=9 ! " RAW
      "%s, width=64, height=48 ! "
      "videocrop left=6 top=4 right=10 bottom=2 ! identity drop-allocation=%d "
      "! "
      "v4l2pixconvert name=convert ! " V4L2
      "YUV420 ! appsink name=sink max-buffers=1",
      format, !by_meta);
  GstElement *pipeline = gst_parse_launch (line, NULL);
  GstElement *convert = gst_bin_get_by_name (GST_BIN (pipeline), "convert");
  GstElement *sink = gst_bin_get_by_name (GST_BIN (pipeline), "sink");
  g_autoptr (GstSample) sample = NULL;
  gint metas = 0;

  gst_pad_add_probe (convert->sinkpads->data, GST_PAD_PROBE_TYPE_BUFFER,
      count_crop_metas, &metas, NULL);
  gst_pad_add_probe (convert->sinkpads->data,
      GST_PAD_PROBE_TYPE_QUERY_DOWNSTREAM | GST_PAD_PROBE_TYPE_PUSH,
      offer_crop_meta, NULL, NULL);
  gst_element_set_state (pipeline, GST_STATE_PAUSED);
  g_signal_emit_by_name (sink, "pull-preroll", &sample);
  gst_object_unref (convert);
  gst_object_unref (sink);
  finish (pipeline);
  fail_unless_equals_int (metas > 0, by_meta);
  return gst_buffer_ref (gst_sample_get_buffer (sample));
}

GST_START_TEST (test_crop_meta_from_videocrop)
{
  static const gchar *const formats[] = {"I420", "NV12", "YUY2", "RGB"};

  for (guint i = 0; i < G_N_ELEMENTS (formats); i++) {
    g_autoptr (GstBuffer) copied = crop_and_convert (formats[i], FALSE);
    GstMapInfo map;

    fail_unless (gst_buffer_map (copied, &map, GST_MAP_READ));
    assert_bytes (crop_and_convert (formats[i], TRUE), map.data, map.size);
    gst_buffer_unmap (copied, &map);
  }
}
GST_END_TEST

GST_START_TEST (test_appsrc_changes_format)
{
  static const gchar *const caps[] = {
      V4L2 "BGR24, width=1, height=1", RAW "RGBx, width=1, height=1"};
  static const guint8 pixels[][4] = {{0x32, 0x64, 0xc8}, {0xc8, 0x64, 0x32}};
  GstElement *pipeline = launch ("appsrc name=source" CHECK);
  GstElement *source = gst_bin_get_by_name (GST_BIN (pipeline), "source");
  GstFlowReturn flow;

  for (guint i = 0; i < 4; i++) {
    g_autoptr (GstBuffer) buffer = new_buffer (pixels[i % 2], 4);

    gst_util_set_object_arg (G_OBJECT (source), "caps", caps[i % 2]);
    g_signal_emit_by_name (source, "push-buffer", buffer, &flow);
  }
  g_signal_emit_by_name (source, "end-of-stream", &flow);
  gst_object_unref (source);
  check_frames (pipeline, 4, "appsrc");
  finish (pipeline);
}
GST_END_TEST

static const struct
{
  const gchar *needs, *line, *error;
} dead_ends[] = {
    {"", "fakesrc sizetype=fixed ! v4l2pixconvert ! fakesink",
        "*has no caps*v4l2pixparse*"},
    {"", "fakesrc sizetype=fixed ! v4l2pixdec ! fakesink",
        "*has no caps*v4l2pixlabel*"},
    {"", "fakesrc sizetype=fixed ! v4l2pixsdr ! fakesink",
        "*has no caps*v4l2pixlabel*rate*"},
    {"", "fakesrc ! v4l2pixlabel pixelformat=CU8 ! v4l2pixsdr ! fakesink",
        "CU8 needs a sample rate*"},
    {"",
        "fakesrc ! v4l2pixlabel pixelformat=H264_SLICE width=8 height=8 ! "
        "v4l2pixdec ! fakesink",
        "*H264_SLICE cannot be converted in software*"},
    {"",
        "fakesrc sizetype=fixed ! v4l2pixlabel pixelformat=QC08C width=8 "
        "height=8 "
        "! v4l2pixconvert ! fakesink",
        "*QC08C cannot be converted in software*"},
    {"",
        "fakesrc sizetype=fixed ! v4l2pixparse pixelformat=Y10P width=8 "
        "height=8 "
        "! v4l2pixconvert ! video/x-raw, width=16 ! fakesink",
        "*Y10P*width=8*width=16*videoscale*"},
};

GST_START_TEST (test_dead_ends_are_explained)
{
  GstElement *pipeline = launch (dead_ends[__i__].line);
  g_autofree gchar *trouble = wait_for_end (pipeline);

  assert_matches (trouble, dead_ends[__i__].error);
  finish (pipeline);
}
GST_END_TEST

/* A server of our own, which ends with its last client. */
static GPid
start_x_server (void)
{
  const gchar *argv[] = {"Xvfb", "-displayfd", "1", "-nolisten", "tcp",
      "-terminate", "-screen", "0", "128x128x24", NULL};
  gchar display[16] = ":";
  FILE *output;
  GPid pid;
  gint fd;

  fail_unless (g_spawn_async_with_pipes (NULL, (gchar **) argv, NULL,
      G_SPAWN_SEARCH_PATH | G_SPAWN_DO_NOT_REAP_CHILD |
          G_SPAWN_STDERR_TO_DEV_NULL,
      NULL, NULL, &pid, NULL, &fd, NULL, NULL));
  output = fdopen (fd, "r");
  fail_unless (fgets (display + 1, sizeof display - 1, output) != NULL);
  fclose (output);
  g_setenv ("DISPLAY", g_strchomp (display), TRUE);
  return pid;
}

GST_START_TEST (test_ximagesink)
{
  GPid server = start_x_server ();
  GstElement *pipeline =
      launch (CAMERA ("YUYV") "v4l2pixconvert ! ximagesink name=sink");
  GstElement *sink = gst_bin_get_by_name (GST_BIN (pipeline), "sink");
  g_autofree gchar *trouble = wait_for_end (pipeline);
  GstSample *sample;

  fail_if (trouble, "%s", trouble);
  g_object_get (sink, "last-sample", &sample, NULL);
  fail_unless_equals_string (
      G_OBJECT_TYPE_NAME (gst_sample_get_buffer (sample)->pool),
      "GstXImageBufferPool");
  assert_flat (sample, "ximagesink");
  gst_object_unref (sink);
  finish (pipeline);
  kill (server, SIGTERM);
  waitpid (server, NULL, 0);
}
GST_END_TEST

static Suite *
convert_pipelines_suite (void)
{
  Suite *suite = suite_create ("convert-pipelines");
  TCase *tcase = tcase_create ("general");
  g_autofree gchar *xvfb = g_find_program_in_path ("Xvfb");

  suite_add_tcase (suite, tcase);
  if (!has_elements ("convert-pipelines", "videotestsrc appsrc compositor"))
    return suite;
  for (gint i = 0; i < (gint) G_N_ELEMENTS (neighbours); i++) {
    if (has_elements ("test_neighbours", neighbours[i].needs))
      tcase_add_loop_test (tcase, test_neighbours, i, i + 1);
  }
  for (gint i = 0; i < (gint) G_N_ELEMENTS (dead_ends); i++) {
    if (has_elements ("test_dead_ends_are_explained", dead_ends[i].needs))
      tcase_add_loop_test (tcase, test_dead_ends_are_explained, i, i + 1);
  }
  tcase_add_test (tcase, test_appsrc_changes_format);
  tcase_add_test (tcase, test_caps_filter_labels_plain_bytes);
  if (has_elements ("test_crop_meta_from_videocrop", "videocrop"))
    tcase_add_test (tcase, test_crop_meta_from_videocrop);
  if (!xvfb)
    skip_test ("test_ximagesink", "needs Xvfb");
  else if (has_elements ("test_ximagesink", "ximagesink"))
    tcase_add_test (tcase, test_ximagesink);
  return suite;
}

GST_CHECK_MAIN (convert_pipelines)

/* Hostile sizes get a clear error at once, with little memory to spend.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "common/harness.h"

#include <sys/resource.h>
#include <time.h>

#define ADDRESS_SPACE (1536u << 20)

typedef struct
{
  /* The fields of video/x-v4l2, and what the error has to say. */
  const gchar *format, *fields, *pattern;
} Hostile;

static const Hostile descriptions[] = {
    {"YUYV", "width=64 height=8 bytesperline=127", "*127*128*"},
    {"NV12", "width=64 height=8 plane-strides=<64,63>", "*63*64*"},
    {"NV12", "width=64 height=8 plane-strides=<64,-64>", "*-64*"},
    {"NV12", "width=64 height=8 plane-strides=<64,64,64>", "*3*2*"},
    {"NV12", "width=64 height=8 plane-offsets=<0,-1>", "*-1*"},
    {"NV12", "width=64 height=8 plane-offsets=<0,2147483647>", "*2 GiB*"},
    {"NV12", "width=64 height=8 plane-offsets=<0,4096> sizeimage=1024",
        "*1024*4352*"},
    {"YUYV", "width=64 height=8 sizeimage=1000", "*1000*1024*"},
    {"Y10", "width=64 height=8 sample-shift=7", "*7*6*"},
    {"SRGGB12", "width=64 height=8 sample-shift=15", "*15*4*"},
    /* Each of these is a small number modulo 2^32. */
    {"XBGR32", "width=32768 height=32768", "*2 GiB*"},
    {"GREY", "width=64 height=4 bytesperline=1073741840", "*2 GiB*"},
    {"GREY", "width=64 height=32768 bytesperline=131072", "*2 GiB*"},
    {"YUV420", "width=64 height=16 plane-strides=<64,536870912,536870912>",
        "*2 GiB*"},
    {"RGB48", "width=32768 height=21846", "*2 GiB*"},
    {"GREY", "width=64 height=2 bytesperline=2147483647", "*2 GiB*"},
};

static const Hostile oversized[] = {
    {"GREY", "width=32769 height=1", "*32769*32768*"},
    {"GREY", "width=1 height=32769", "*32769*32768*"},
    {"NV12_4L4", "width=2147483647 height=2147483647", "*2147483647*32768*"},
};

/* Within the limits, but neither frame would fit under the cap, and the data
 * that comes is a few bytes. */
static const Hostile promises[] = {
    {"XBGR32", "width=32768 height=16000"},
    {"GREY", "width=32768 height=16000"},
    {"SRGGB10P", "width=32768 height=16000"},
    {"NV12", "width=32768 height=16000 field=seq-tb"},
    {"NV12_4L4", "width=32768 height=16000"},
    {"GREY", "width=16 height=16 sizeimage=2147483647 bytesperline=100000000"},
};

static void
limit_address_space (void)
{
  /* A sanitizer reserves terabytes for itself. */
#ifndef SANITIZED
  struct rlimit limit = {ADDRESS_SPACE, ADDRESS_SPACE};

  fail_unless_equals_int (setrlimit (RLIMIT_AS, &limit), 0);
#endif
}

/* Processor time, which a busy machine does not stretch. Each test has a
 * process of its own, and emulators are given a multiple. */
static void
assert_within_a_second (void)
{
  const gchar *multiplier = g_getenv ("CK_TIMEOUT_MULTIPLIER");
  gdouble seconds = (gdouble) clock () / CLOCKS_PER_SEC;

  fail_unless (seconds < (multiplier ? g_ascii_strtod (multiplier, NULL) : 1),
      "took %g s", seconds);
}

/* Sends 256 bytes down @middle, and returns the first error of ours. */
static gchar *
run_to_error (const gchar *middle)
{
  g_autofree gchar *line = g_strdup_printf (
      "fakesrc num-buffers=1 sizetype=fixed sizemax=256 filltype=zero ! %s ! "
      "video/x-raw,format=BGRx ! fakesink",
      middle);
  g_autoptr (GError) error = NULL;
  g_autoptr (GstElement) pipeline = gst_parse_launch (line, &error);
  g_autofree gchar *debug = NULL;

  fail_if (error, "%s: %s", line, error->message);
  gst_element_set_state (pipeline, GST_STATE_PLAYING);
  g_autoptr (GstMessage) message =
      gst_bus_timed_pop_filtered (GST_ELEMENT_BUS (pipeline),
          GST_CLOCK_TIME_NONE, GST_MESSAGE_ERROR | GST_MESSAGE_EOS);
  gst_element_set_state (pipeline, GST_STATE_NULL);

  fail_unless (GST_MESSAGE_TYPE (message) == GST_MESSAGE_ERROR,
      "no error from %s", middle);
  gst_message_parse_error (message, &error, &debug);
  fail_unless (g_str_has_prefix (GST_MESSAGE_SRC_NAME (message), "v4l2pix"),
      "%s gave only: %s", middle, debug);
  return g_strdup (error->message);
}

static void
check_properties (const gchar *element, const Hostile *hostile)
{
  g_autofree gchar *middle =
      g_strdup_printf ("%s pixelformat=%s %s ! v4l2pixconvert", element,
          hostile->format, hostile->fields);
  g_autofree gchar *text = run_to_error (middle);

  assert_matches (text, hostile->pattern ? hostile->pattern : "*frame*");
}

static void
check_caps (const Hostile *hostile)
{
  g_autofree gchar *fields =
      g_strdelimit (g_strdup (hostile->fields), " ", ',');
  g_autofree gchar *middle = g_strdup_printf (
      "video/x-v4l2,format=%s,framerate=30/1,%s ! v4l2pixconvert",
      hostile->format, fields);
  g_autofree gchar *text = run_to_error (middle);

  assert_matches (text, hostile->pattern ? hostile->pattern : "*frame*");
}

static void
check_labellers (const Hostile *hostile)
{
  check_properties ("v4l2pixparse", hostile);
  check_properties ("v4l2pixlabel", hostile);
}

GST_START_TEST (test_descriptions)
{
  check_labellers (&descriptions[__i__]);
  check_caps (&descriptions[__i__]);
}
GST_END_TEST;

/* As caps, these are outside the pad templates. */
GST_START_TEST (test_oversized)
{
  check_labellers (&oversized[__i__]);
}
GST_END_TEST;

GST_START_TEST (test_promises)
{
  check_labellers (&promises[__i__]);
  check_caps (&promises[__i__]);
}
GST_END_TEST;

/* For a 64x8 NV12 buffer of 768 bytes. */
static const struct
{
  guint width, height, n_planes;
  gint stride;
  gsize offset;
  const gchar *pattern;
} metas[] = {
    {64, 8, 2, 63, 512, "*63*64*"},
    {64, 8, 2, -64, 128, "*-64*192*128*"},
    {64, 8, 2, G_MAXINT, 512, "*2 GiB*"},
    {64, 8, 2, 64, G_MAXSIZE, "*offset*"},
    {64, 8, 2, 64, G_MAXSIZE - 200, "*offset*"},
    {64, 8, 2, 64, 513, "*768*769*"},
    {64, 8, 2, 64, 1 << 30, "*768*"},
    {64, 8, 1, 64, 512, "*1*2*"},
    {64, 8, G_MAXUINT, 64, 512, "*4294967295*2*"},
    {32, 8, 2, 64, 512, "*32*64*"},
    {64, G_MAXUINT, 2, 64, 512, "*4294967295*"},
};

GST_START_TEST (test_lying_metas)
{
  GstHarness *harness = harness_new ("v4l2pixconvert");
  GstBuffer *buffer = new_counting_buffer (768);
  GstVideoMeta *meta =
      gst_buffer_add_video_meta (buffer, 0, GST_VIDEO_FORMAT_NV12, 64, 8);

  meta->width = metas[__i__].width;
  meta->height = metas[__i__].height;
  meta->n_planes = metas[__i__].n_planes;
  meta->stride[1] = metas[__i__].stride;
  meta->offset[1] = metas[__i__].offset;

  gst_harness_set_caps_str (harness,
      "video/x-raw,format=NV12,width=64,height=8,framerate=30/1",
      "video/x-raw,format=BGRx");
  /* A buffer that is merely too short for its meta is dropped, and no more. */
  gboolean goes_on = gst_harness_push (harness, buffer) == GST_FLOW_OK;

  harness_expect (harness, goes_on ? GST_MESSAGE_WARNING : GST_MESSAGE_ERROR,
      metas[__i__].pattern);
  fail_unless_equals_int (gst_harness_buffers_received (harness), 0);
  harness_free (harness);
}
GST_END_TEST;

static Suite *
hostile_suite (void)
{
  Suite *suite = suite_create ("hostile");
  TCase *tcase = tcase_create ("general");

  suite_add_tcase (suite, tcase);
  tcase_add_checked_fixture (
      tcase, limit_address_space, assert_within_a_second);
  tcase_add_loop_test (
      tcase, test_descriptions, 0, G_N_ELEMENTS (descriptions));
  tcase_add_loop_test (tcase, test_oversized, 0, G_N_ELEMENTS (oversized));
  tcase_add_loop_test (tcase, test_promises, 0, G_N_ELEMENTS (promises));
  tcase_add_loop_test (tcase, test_lying_metas, 0, G_N_ELEMENTS (metas));
  return suite;
}

GST_CHECK_MAIN (hostile);

/* A long stream with many renegotiations must not grow.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include <gst/check/check.h>
#include <malloc.h>

#define N_FRAMES 100000
#define N_THINNED_FRAMES 10000
#define FRAMES_PER_FORMAT 100
#define WARM_FRAMES 1000
#define FRAME_BYTES 4096

/* Less than the smallest block for each renegotiation, so any leak shows. */
#define ALLOWED_GROWTH 4096

/* One round of these takes WARM_FRAMES. */
static const gchar *const conversions[WARM_FRAMES / FRAMES_PER_FORMAT][2] = {
    {"video/x-v4l2,format=YUYV,bytesperline=91", "video/x-raw,format=BGRx"},
    {"video/x-raw,format=NV12", "video/x-raw,format=RGB"},
    {"video/x-v4l2,format=SRGGB10P", "video/x-raw,format=I420"},
    {"video/x-v4l2,format=YUV420,field=seq-tb", "video/x-raw,format=UYVY"},
    {"video/x-raw,format=RGBA", "video/x-v4l2,format=HSV24"},
    {"video/x-v4l2,format=RGB24,colorspace=oprgb",
        "video/x-raw,format=RGB,colorimetry=sRGB"},
    {"video/x-raw,format=GRAY8", "video/x-raw,format=GRAY8"},
    {"video/x-v4l2,format=NV12_4L4", "video/x-raw,format=Y444"},
    {"video/x-v4l2,format=Y10BPACK", "video/x-raw,format=GRAY16_LE"},
    {"video/x-bayer,format=bggr", "video/x-v4l2,format=RGB565X"},
};

/* 0 under a sanitizer, which has its own heap and its own leak check. */
static gssize
heap_in_use (void)
{
#if __GLIBC_PREREQ(2, 33)
  struct mallinfo2 heap = mallinfo2 ();
#else
  struct mallinfo heap = mallinfo ();
#endif

  return heap.uordblks + heap.hblkhd;
}

static void
renegotiate (GstHarness *harness, guint round)
{
  const gchar *const *caps = conversions[round % G_N_ELEMENTS (conversions)];
  /* The width changes with each round; the last has that of the first. */
  guint width = 4 + 4 * (round / G_N_ELEMENTS (conversions) % 9);
  g_autofree gchar *in =
      g_strdup_printf ("%s,width=%u,height=8,framerate=30/1", caps[0], width);
  GstEvent *event;

  gst_harness_set_caps_str (harness, in, caps[1]);

  /* The harness would keep them all. */
  while ((event = gst_harness_try_pull_event (harness)))
    gst_event_unref (event);
  while ((event = gst_harness_try_pull_upstream_event (harness)))
    gst_event_unref (event);
}

GST_START_TEST (test_memory_stays_level)
{
  GstHarness *harness =
      gst_harness_new_parse ("v4l2pixlabel ! v4l2pixconvert n-threads=2");
  const gchar *thin = g_getenv ("V4L2PIX_TEST_THIN");
  guint n_frames =
      thin && !g_str_equal (thin, "1") ? N_THINNED_FRAMES : N_FRAMES;
  gssize warm = 0;

  for (guint frame = 0; frame < n_frames; frame++) {
    if (frame == WARM_FRAMES)
      warm = heap_in_use ();
    if (frame % FRAMES_PER_FORMAT == 0)
      renegotiate (harness, frame / FRAMES_PER_FORMAT);

    GstBuffer *in =
        gst_buffer_new_wrapped (g_malloc0 (FRAME_BYTES), FRAME_BYTES);
    fail_unless_equals_int (gst_harness_push (harness, in), GST_FLOW_OK);

    GstBuffer *out = gst_harness_try_pull (harness);
    fail_unless (out, "frame %u did not come out", frame);
    gst_buffer_unref (out);
  }

  gssize end = heap_in_use ();
  g_print ("heap after %d frames: %" G_GSSIZE_FORMAT
           " bytes, after %u: %" G_GSSIZE_FORMAT "\n",
      WARM_FRAMES, warm, n_frames, end);
  fail_unless (end - warm <= ALLOWED_GROWTH);
  gst_harness_teardown (harness);
}
GST_END_TEST;

static Suite *
soak_suite (void)
{
  Suite *suite = suite_create ("soak");
  TCase *tcase = tcase_create ("general");

  suite_add_tcase (suite, tcase);
  tcase_add_test (tcase, test_memory_stays_level);
  return suite;
}

GST_CHECK_MAIN (soak);

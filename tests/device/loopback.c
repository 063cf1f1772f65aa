/* v4l2pixsrc on v4l2loopback, fed with write() as by ffmpeg and OBS.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include <fcntl.h>
#include <linux/videodev2.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "suite.h"

#define NODE "/dev/video9"
#define FRAME_SIZE (WIDTH * HEIGHT * 2)
#define N_FRAMES 12

static void
feed (gint fd, guint8 value)
{
  guint8 frame[FRAME_SIZE];

  memset (frame, value, sizeof frame);
  fail_unless (write (fd, frame, sizeof frame) == sizeof frame);
}

/* The driver has two buffers, so it has written over each one many times. */
GST_START_TEST (held_frames_do_not_change)
{
  struct v4l2_format format = {V4L2_BUF_TYPE_VIDEO_OUTPUT,
      {.pix = {WIDTH, HEIGHT, V4L2_PIX_FMT_YUYV, V4L2_FIELD_NONE}}};
  g_autoptr (Rig) rig = rig_new (PATIENT "device=" NODE " ! queue");
  GstBuffer *held[N_FRAMES];
  guint8 expected[FRAME_SIZE];
  gint fd;

  reload_driver ("v4l2loopback", "video_nr=9 exclusive_caps=1");
  fd = open (NODE, O_RDWR);
  fail_if (ioctl (fd, VIDIOC_S_FMT, &format));
  /* The first frame makes it a capture device. */
  feed (fd, 0xff);
  rig_wait_for_buffers (rig_play (rig));
  gst_buffer_unref (rig_pull (rig));
  for (guint i = 0; i < N_FRAMES; i++) {
    feed (fd, i);
    held[i] = rig_pull (rig);
  }
  for (guint i = 0; i < N_FRAMES; i++) {
    fail_unless_equals_int (gst_buffer_get_size (held[i]), FRAME_SIZE);
    fail_if (gst_buffer_memcmp (
        held[i], 0, memset (expected, (gint) i, FRAME_SIZE), FRAME_SIZE));
    gst_buffer_unref (held[i]);
  }
  close (fd);
}
GST_END_TEST

GST_START_TEST (says_that_nothing_is_writing)
{
  g_autoptr (Rig) rig = rig_new ("device=" NODE);

  reload_driver ("v4l2loopback",
      __i__ ? "video_nr=9 exclusive_caps=1" : "video_nr=9 exclusive_caps=0");
  rig_expect_refusal (
      rig, NODE " is a v4l2loopback device that nothing is writing to*");
}
GST_END_TEST

void
add_loopback_tests (TCase *tcase)
{
  tcase_add_test (tcase, held_frames_do_not_change);
  tcase_add_loop_test (tcase, says_that_nothing_is_writing, 0, 2);
}

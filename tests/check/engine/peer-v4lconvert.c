/* Layouts against libv4lconvert.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "support/peer.h"

#include <errno.h>
#include <libv4l-plugin.h>
#include <libv4lconvert.h>
#include <string.h>

/* A device with one ordinary format keeps the library's software controls, and
 * their shared memory, off. */
static int
answer_ioctl (void *unused, int fd, unsigned long request, void *argument)
{
  struct v4l2_fmtdesc *description = argument;

  if ((guint32) request == (guint32) VIDIOC_ENUM_FMT &&
      description->index == 0) {
    description->pixelformat = V4L2_PIX_FMT_RGB24;
    return 0;
  }
  errno = EINVAL;
  return -1;
}

static struct v4l2_format
format_of (const Image *image)
{
  const V4l2PixLayout *layout = &image->layout;

  return (struct v4l2_format){V4L2_BUF_TYPE_VIDEO_CAPTURE,
      .fmt.pix = {layout->width, layout->height, layout->format->fourcc,
          V4L2_FIELD_NONE, layout->stride[0], layout->size}};
}

static void
run_v4lconvert (const Image *in, Image *out)
{
  static const struct libv4l_dev_ops device = {.ioctl = answer_ioctl};
  struct v4lconvert_data *context =
      v4lconvert_create_with_dev_ops (-1, NULL, &device);
  struct v4l2_format from = format_of (in), to = format_of (out);
  /* It narrows deep Bayer in place. */
  guint8 *copy = g_malloc (in->layout.size);

  fail_unless (context != NULL);
  memcpy (copy, in->data, in->layout.size);
  fail_if (v4lconvert_convert (context, &from, &to, copy, in->layout.size,
               out->data, out->layout.size) < 0,
      "%s: %s", in->layout.format->name,
      v4lconvert_get_error_message (context));
  v4lconvert_destroy (context);
  g_free (copy);
}

/* The library has a stride of 720 built in for NV12_16L16. */
GST_START_TEST (test_layouts)
{
  check_against_peer (run_v4lconvert, v4lconvert_cases, 720, 64);
}
GST_END_TEST;

static Suite *
peer_v4lconvert_suite (void)
{
  Suite *suite = suite_create ("peer_v4lconvert");
  TCase *tcase = add_sweep_case (suite);

  tcase_add_test (tcase, test_layouts);
  return suite;
}

GST_CHECK_MAIN (peer_v4lconvert);

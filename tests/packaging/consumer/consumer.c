/* Somebody else's program: turns one padded XRGB32 frame into RGB24.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#include <gst/v4l2pix/v4l2pix.h>
#include <stdio.h>

#define WIDTH 192
#define HEIGHT 96
#define BYTESPERLINE 800

int
main (void)
{
  static guint8 in[HEIGHT * BYTESPERLINE], out[HEIGHT * WIDTH * 3];
  g_autoptr (GError) error = NULL;

  gst_init (NULL, NULL);

  g_autoptr (GstV4l2PixInfo) from =
      gst_v4l2pix_info_new ("XRGB32", WIDTH, HEIGHT, BYTESPERLINE, NULL);
  g_autoptr (GstV4l2PixInfo) to =
      gst_v4l2pix_info_new ("RGB24", WIDTH, HEIGHT, 0, NULL);
  g_autoptr (GstV4l2PixConverter) converter =
      gst_v4l2pix_converter_new (from, to, NULL, &error);
  gsize size = fread (in, 1, sizeof in, stdin);

  if (!converter ||
      !gst_v4l2pix_converter_convert (
          converter, in, size, out, sizeof out, &error)) {
    g_printerr ("%s\n", error ? error->message : "no converter");
    return 1;
  }
  return fwrite (out, sizeof out, 1, stdout) == 1 ? 0 : 1;
}

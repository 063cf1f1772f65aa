/* Converts the first frame of a dump to a PPM picture, with no pipeline.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#include <gst/v4l2pix/v4l2pix.h>
#include <stdlib.h>

static gboolean
convert (const GstV4l2PixInfo *input, const gchar *from, const gchar *to,
    GError **error)
{
  gint width = gst_v4l2pix_info_get_width (input);
  gint height = gst_v4l2pix_info_get_height (input);
  g_autoptr (GstV4l2PixInfo) rgb = NULL;
  g_autoptr (GstV4l2PixConverter) converter = NULL;
  g_autoptr (GMappedFile) dump = NULL;
  g_autoptr (GString) ppm = g_string_new (NULL);
  gsize header, size;

  rgb = gst_v4l2pix_info_new ("RGB24", width, height, 0, error);
  if (rgb)
    converter = gst_v4l2pix_converter_new (input, rgb, NULL, error);
  if (converter)
    dump = g_mapped_file_new (from, FALSE, error);
  if (!dump)
    return FALSE;

  g_string_printf (ppm, "P6\n%d %d\n255\n", width, height);
  header = ppm->len;
  size = gst_v4l2pix_info_get_size (rgb);
  g_string_set_size (ppm, header + size);
  return gst_v4l2pix_converter_convert (converter,
             g_mapped_file_get_contents (dump), g_mapped_file_get_length (dump),
             ppm->str + header, size, error) &&
      g_file_set_contents (to, ppm->str, (gssize) ppm->len, error);
}

static gint
number (const gchar *text)
{
  return (gint) strtol (text, NULL, 10);
}

int
main (int argc, char **argv)
{
  g_autoptr (GstV4l2PixInfo) input = NULL;
  g_autoptr (GError) error = NULL;

  gst_init (&argc, &argv);
  if (argc != 7) {
    g_printerr (
        "usage: %s FORMAT WIDTH HEIGHT BYTESPERLINE DUMP OUT.ppm\n", argv[0]);
    return EXIT_FAILURE;
  }
  input = gst_v4l2pix_info_new (
      argv[1], number (argv[2]), number (argv[3]), number (argv[4]), &error);
  if (!input || !convert (input, argv[5], argv[6], &error)) {
    g_printerr ("%s\n", error->message);
    return EXIT_FAILURE;
  }
  return EXIT_SUCCESS;
}

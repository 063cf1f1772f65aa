/* Samples each PNG file as 8-bit RGGB, and prints how well each demosaic brings
 * it back.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "opencv-demosaic.h"
#include "support/judge.h"

#include <png.h>

#define N_METHODS 3
/* OpenCV copies its outermost pixels, which should not count against it. */
#define BORDER 2

static Image *
read_png (const gchar *path)
{
  png_image png = {.version = PNG_IMAGE_VERSION};

  if (png_image_begin_read_from_file (&png, path)) {
    g_autoptr (Image) image = image_new ("RGB24", png.width, png.height, 0);

    png.format = PNG_FORMAT_RGB;
    if (png_image_finish_read (&png, NULL, image->data, 0, NULL))
      return g_steal_pointer (&image);
  }
  g_printerr ("%s: %s\n", path, png.message);
  return NULL;
}

static void
measure (const Image *photograph, gdouble psnr[N_METHODS])
{
  gint width = photograph->layout.width, height = photograph->layout.height;
  g_autoptr (Image) mosaic = image_new ("SRGGB8", width, height, 0);
  g_autoptr (Image) out = image_new ("RGB24", width, height, 0);
  V4l2PixSettings sharp = default_settings ();

  sharp.demosaic = V4L2PIX_DEMOSAIC_SHARP;
  convert (photograph, mosaic, NULL);
  convert (mosaic, out, NULL);
  psnr[0] = image_psnr (out, photograph, BORDER);
  convert (mosaic, out, &sharp);
  psnr[1] = image_psnr (out, photograph, BORDER);
  opencv_demosaic (mosaic->data, out->data, width, height);
  psnr[2] = image_psnr (out, photograph, BORDER);
}

static void
print_row (const gchar *name, const gdouble psnr[N_METHODS])
{
  g_print ("| %s | %.2f | %.2f | %.2f |\n", name, psnr[0], psnr[1], psnr[2]);
}

int
main (int argc, char **argv)
{
  gdouble mean[N_METHODS] = {0};

  if (argc < 2) {
    g_printerr ("usage: %s PHOTOGRAPH.png...\n", argv[0]);
    return 2;
  }
  gst_init (NULL, NULL);
  g_print ("| PSNR in dB | `bilinear` | `sharp` | OpenCV edge-aware |\n"
           "|---|---|---|---|\n");
  for (gint i = 1; i < argc; i++) {
    g_autoptr (Image) photograph = read_png (argv[i]);
    g_autofree gchar *name = g_path_get_basename (argv[i]);
    gdouble psnr[N_METHODS];

    if (!photograph)
      return 1;
    measure (photograph, psnr);
    print_row (name, psnr);
    for (gint m = 0; m < N_METHODS; m++)
      mean[m] += psnr[m] / (argc - 1);
  }
  print_row ("Mean", mean);
  return 0;
}

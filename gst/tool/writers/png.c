/* Writes PNG, with 8 or 16 bits a sample.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include <png.h>

#include "format/colorimetry.h"
#include "tool/writers/writer.h"

/* Sensor noise gains little from the slower compression levels. */
#define COMPRESSION_LEVEL 3
#define H273_UNSPECIFIED 2

static void
on_error (png_structp png, png_const_charp message)
{
  v4l2pix_fail (png_get_error_ptr (png), V4L2PIX_ERROR_INVALID,
      "cannot write PNG: %s", message);
  png_longjmp (png, 1);
}

static void
on_write (png_structp png, png_bytep data, size_t size)
{
  if (!v4l2pix_output_write (
          png_get_io_ptr (png), data, size, png_get_error_ptr (png)))
    png_longjmp (png, 1);
}

/* v4l2pix_output_finish() flushes the file. Without this callback, libpng would
 * take the V4l2PixOutput for a FILE. */
static void
on_flush (png_structp png)
{
}

static gint
color_type_of (const V4l2PixFormat *format)
{
  if (format->model == V4L2PIX_MODEL_GREY)
    return PNG_COLOR_TYPE_GRAY;
  return v4l2pix_format_traits (format)->has_alpha ? PNG_COLOR_TYPE_RGB_ALPHA
                                                   : PNG_COLOR_TYPE_RGB;
}

/* Viewers assume sRGB, so only other colours need a cICP chunk. It is written
 * as a raw chunk because older versions of libpng have no call for it. */
static void
write_cicp (png_structp png, const V4l2PixColor *color)
{
  GstVideoColorimetry stated;
  /* Primaries, transfer function, matrix (0 is RGB) and the full-range flag. */
  guint8 cicp[4] = {[3] = TRUE};

  if (!v4l2pix_color_to_gst (color, V4L2PIX_MODEL_RGB, &stated) ||
      (stated.primaries == GST_VIDEO_COLOR_PRIMARIES_BT709 &&
          stated.transfer == GST_VIDEO_TRANSFER_SRGB))
    return;
  cicp[0] = gst_video_color_primaries_to_iso (stated.primaries);
  cicp[1] = gst_video_transfer_function_to_iso (stated.transfer);
  if (cicp[0] != H273_UNSPECIFIED && cicp[1] != H273_UNSPECIFIED)
    png_write_chunk (png, (png_const_bytep) "cICP", cicp, sizeof cicp);
}

static void
write_image (png_structp png, png_infop header, const V4l2PixInfo *info,
    const guint8 *data)
{
  const V4l2PixLayout *layout = &info->layout;

  png_set_compression_level (png, COMPRESSION_LEVEL);
  png_set_filter (png, PNG_FILTER_TYPE_BASE, PNG_FILTER_UP);
  png_set_IHDR (png, header, layout->width, layout->height,
      (gint) v4l2pix_format_traits (layout->format)->max_depth,
      color_type_of (layout->format), PNG_INTERLACE_NONE,
      PNG_COMPRESSION_TYPE_BASE, PNG_FILTER_TYPE_BASE);
  /* pHYs holds pixels per unit, which is the inverse of a pixel's size. */
  if (info->par_n != info->par_d)
    png_set_pHYs (
        png, header, info->par_d, info->par_n, PNG_RESOLUTION_UNKNOWN);
  png_write_info_before_PLTE (png, header);
  write_cicp (png, &info->color);
  png_write_info (png, header);

  /* The 16-bit formats are little-endian on every host; PNG is big-endian. */
  png_set_swap (png);
  for (gint y = 0; y < layout->height; y++)
    png_write_row (png, data + (gsize) y * layout->stride[0]);
  png_write_end (png, NULL);
}

/* libpng reports an error by jumping back here. */
static gboolean
try_write_image (png_structp png, png_infop header, const V4l2PixInfo *info,
    const guint8 *data)
{
  if (setjmp (png_jmpbuf (png)))
    return FALSE;
  write_image (png, header, info, data);
  return TRUE;
}

static gboolean
write_png (V4l2PixOutput *output, const V4l2PixPicture *picture, GError **error)
{
  png_structp png =
      png_create_write_struct (PNG_LIBPNG_VER_STRING, error, on_error, NULL);
  png_infop header = png ? png_create_info_struct (png) : NULL;
  gboolean done;

  if (header) {
    png_set_write_fn (png, output, on_write, on_flush);
    done = try_write_image (png, header, picture->info, picture->data);
  } else {
    done = v4l2pix_fail (error, V4L2PIX_ERROR_TOO_LARGE,
        "there is not enough memory for libpng");
  }
  png_destroy_write_struct (&png, &header);
  return done;
}

const V4l2PixWriter v4l2pix_png_writer = {
    .name = "png",
    .formats = (const gchar *const[]){"GREY", "Y16", "RGB24", "RGB48", "RGBA32",
        "RGBA64_LE", NULL},
    .is_picture = TRUE,
    .write = write_png,
};

/* Writes PNG, with 8 or 16 bits a sample.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

/* The pngenc of GStreamer 1.22 has no 16-bit colour, and the container is
 * little enough to need nothing but zlib. */

#include <zlib.h>

#include "format/colorimetry.h"
#include "tool/writers/writer.h"

#define DATA_CHUNK_SIZE 65536
/* Sensor noise gains little from zlib's slower levels. */
#define COMPRESSION_LEVEL 3
#define FILTER_UP 2

enum
{
  COLOR_TYPE_GREY = 0,
  COLOR_TYPE_RGB = 2,
  COLOR_TYPE_RGBA = 6,
};

static gboolean
write_chunk (V4l2PixOutput *output, const gchar type[4], const guint8 *data,
    guint32 size, GError **error)
{
  uLong sum = crc32 (0, (const Bytef *) type, 4);
  guint32 length = GUINT32_TO_BE (size), check;

  if (size > 0)
    sum = crc32 (sum, data, size);
  check = GUINT32_TO_BE (sum);
  return v4l2pix_output_write (output, &length, 4, error) &&
      v4l2pix_output_write (output, type, 4, error) &&
      v4l2pix_output_write (output, data, size, error) &&
      v4l2pix_output_write (output, &check, 4, error);
}

static gboolean
write_header (
    V4l2PixOutput *output, const V4l2PixLayout *layout, GError **error)
{
  const V4l2PixTraits *traits = v4l2pix_format_traits (layout->format);
  guint8 header[13] = {0};

  GST_WRITE_UINT32_BE (header, layout->width);
  GST_WRITE_UINT32_BE (header + 4, layout->height);
  header[8] = traits->max_depth;
  if (layout->format->model == V4L2PIX_MODEL_GREY)
    header[9] = COLOR_TYPE_GREY;
  else
    header[9] = traits->has_alpha ? COLOR_TYPE_RGBA : COLOR_TYPE_RGB;
  return v4l2pix_output_write (output, "\x89PNG\r\n\x1a\n", 8, error) &&
      write_chunk (output, "IHDR", header, sizeof header, error);
}

/* Viewers take an untagged file for sRGB; all else gets H.273's numbers. */
static gboolean
write_color (V4l2PixOutput *output, const V4l2PixColor *color, GError **error)
{
  GstVideoColorimetry stated;
  guint8 code_points[4] = {[3] = TRUE};

  if (!v4l2pix_color_to_gst (color, V4L2PIX_MODEL_RGB, &stated) ||
      (stated.primaries == GST_VIDEO_COLOR_PRIMARIES_BT709 &&
          stated.transfer == GST_VIDEO_TRANSFER_SRGB))
    return TRUE;
  code_points[0] = gst_video_color_primaries_to_iso (stated.primaries);
  code_points[1] = gst_video_transfer_function_to_iso (stated.transfer);
  /* 2 is H.273's "unspecified". */
  return code_points[0] == 2 || code_points[1] == 2 ||
      write_chunk (output, "cICP", code_points, sizeof code_points, error);
}

static gboolean
write_aspect (V4l2PixOutput *output, const V4l2PixInfo *info, GError **error)
{
  guint8 density[9] = {0};

  GST_WRITE_UINT32_BE (density, info->par_d);
  GST_WRITE_UINT32_BE (density + 4, info->par_n);
  return info->par_n == info->par_d ||
      write_chunk (output, "pHYs", density, sizeof density, error);
}

/* Subtracts the row above, and makes 16-bit samples big-endian. */
static void
filter_row (
    guint8 *filtered, const V4l2PixLayout *layout, const guint8 *data, gint y)
{
  gsize bytes = layout->stride[0];
  gsize swap = v4l2pix_format_traits (layout->format)->max_depth > 8;
  const guint8 *row = data + y * bytes;

  filtered[0] = FILTER_UP;
  for (gsize i = 0; i < bytes; i++)
    filtered[1 + (i ^ swap)] = row[i] - (y > 0 ? (row - bytes)[i] : 0);
}

static gboolean
write_rows (V4l2PixOutput *output, z_stream *zip, const V4l2PixLayout *layout,
    const guint8 *data, GError **error)
{
  g_autoptr (GByteArray) row = g_byte_array_sized_new (layout->stride[0] + 1);
  guint8 chunk[DATA_CHUNK_SIZE];
  gint y = 0, status = Z_OK;

  while (status == Z_OK) {
    zip->next_out = chunk;
    zip->avail_out = DATA_CHUNK_SIZE;
    while (status == Z_OK && zip->avail_out > 0) {
      if (zip->avail_in == 0 && y < layout->height) {
        filter_row (row->data, layout, data, y++);
        zip->next_in = row->data;
        zip->avail_in = layout->stride[0] + 1;
      }
      status = deflate (zip, y < layout->height ? Z_NO_FLUSH : Z_FINISH);
    }
    if (!write_chunk (
            output, "IDAT", chunk, DATA_CHUNK_SIZE - zip->avail_out, error))
      return FALSE;
  }
  return status == Z_STREAM_END ||
      v4l2pix_fail (
          error, V4L2PIX_ERROR_INVALID, "zlib failed: %s", zError (status));
}

static gboolean
write_png (V4l2PixOutput *output, const V4l2PixInfo *info, const guint8 *data,
    gboolean first, GError **error)
{
  z_stream zip = {0};
  gboolean done;

  if (deflateInit (&zip, COMPRESSION_LEVEL) != Z_OK)
    return v4l2pix_fail (
        error, V4L2PIX_ERROR_TOO_LARGE, "there is not enough memory for zlib");
  done = write_header (output, &info->layout, error) &&
      write_color (output, &info->color, error) &&
      write_aspect (output, info, error) &&
      write_rows (output, &zip, &info->layout, data, error) &&
      write_chunk (output, "IEND", NULL, 0, error);
  deflateEnd (&zip);
  return done;
}

const V4l2PixWriter v4l2pix_png_writer = {
    .name = "png",
    .formats = (const gchar *const[]){"GREY", "Y16", "RGB24", "RGB48", "RGBA32",
        "RGBA64_LE", NULL},
    .is_picture = TRUE,
    .write = write_png,
};

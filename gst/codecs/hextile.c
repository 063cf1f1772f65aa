/* HEXTILE: rectangles of RGB565, coded as in RFC 6143, section 7.7.4.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "codecs/codec.h"

#include <gst/base/gstbytereader.h>
#include <string.h>

#define HEXTILE_ENCODING 5
#define RECTANGLE_HEADER_SIZE 12
#define TILE_SIDE 16
#define PIXEL_SIZE 2

enum
{
  TILE_RAW = 1 << 0,
  TILE_HAS_BACKGROUND = 1 << 1,
  TILE_HAS_FOREGROUND = 1 << 2,
  TILE_HAS_SUBRECTANGLES = 1 << 3,
  TILE_SUBRECTANGLES_COLORED = 1 << 4,
  TILE_KNOWN_BITS = (1 << 5) - 1,
};

typedef struct
{
  gint x, y, width, height;
} Area;

typedef struct
{
  GstByteReader reader;
  const V4l2PixLayout *layout;
  /* NULL on the pass that only checks. */
  guint8 *canvas;
  /* Pixels within the packet, which hold until a tile brings others. */
  const guint8 *background, *foreground;
} Pass;

static gboolean
take (Pass *pass, guint size, const guint8 **bytes, GError **error)
{
  if (gst_byte_reader_get_data (&pass->reader, size, bytes))
    return TRUE;
  return v4l2pix_fail (error, V4L2PIX_ERROR_DAMAGED,
      "the HEXTILE frame ends inside a rectangle, after %u bytes",
      gst_byte_reader_get_size (&pass->reader));
}

static guint8 *
canvas_row (const Pass *pass, const Area *area, gint row)
{
  return pass->canvas + (gsize) (area->y + row) * pass->layout->stride[0] +
      (gsize) area->x * PIXEL_SIZE;
}

static gboolean
fill (const Pass *pass, const Area *area, const guint8 *pixel, GError **error)
{
  if (!pixel)
    return v4l2pix_fail (error, V4L2PIX_ERROR_DAMAGED,
        "the HEXTILE tile at %d,%d uses a colour that no tile has given",
        area->x, area->y);

  for (gint y = 0; pass->canvas && y < area->height; y++) {
    guint8 *row = canvas_row (pass, area, y);

    for (gint x = 0; x < area->width; x++, row += PIXEL_SIZE)
      memcpy (row, pixel, PIXEL_SIZE);
  }
  return TRUE;
}

static gboolean
read_raw_tile (Pass *pass, const Area *tile, GError **error)
{
  guint row_bytes = tile->width * PIXEL_SIZE;
  const guint8 *pixels = NULL;

  if (!take (pass, row_bytes * tile->height, &pixels, error))
    return FALSE;
  for (gint y = 0; pass->canvas && y < tile->height; y++, pixels += row_bytes)
    memcpy (canvas_row (pass, tile, y), pixels, row_bytes);
  return TRUE;
}

static gboolean
read_subrectangle (
    Pass *pass, const Area *tile, gboolean colored, GError **error)
{
  const guint8 *pixel = pass->foreground, *place = NULL;
  Area area;

  if ((colored && !take (pass, PIXEL_SIZE, &pixel, error)) ||
      !take (pass, 2, &place, error))
    return FALSE;

  area = (Area){tile->x + (place[0] >> 4), tile->y + (place[0] & 15),
      (place[1] >> 4) + 1, (place[1] & 15) + 1};
  if (area.x + area.width > tile->x + tile->width ||
      area.y + area.height > tile->y + tile->height)
    return v4l2pix_fail (error, V4L2PIX_ERROR_DAMAGED,
        "a HEXTILE subrectangle of %dx%d at %d,%d leaves its tile of %dx%d at "
        "%d,%d",
        area.width, area.height, area.x, area.y, tile->width, tile->height,
        tile->x, tile->y);
  return fill (pass, &area, pixel, error);
}

static gboolean
read_tile (Pass *pass, const Area *tile, GError **error)
{
  const guint8 *flags = NULL, *count = NULL;

  if (!take (pass, 1, &flags, error))
    return FALSE;
  if (*flags & TILE_RAW)
    return read_raw_tile (pass, tile, error);
  if (*flags & ~TILE_KNOWN_BITS)
    return v4l2pix_fail (error, V4L2PIX_ERROR_DAMAGED,
        "the HEXTILE tile at %d,%d has the unknown subencoding 0x%02x", tile->x,
        tile->y, *flags);

  if ((*flags & TILE_HAS_BACKGROUND &&
          !take (pass, PIXEL_SIZE, &pass->background, error)) ||
      (*flags & TILE_HAS_FOREGROUND &&
          !take (pass, PIXEL_SIZE, &pass->foreground, error)) ||
      !fill (pass, tile, pass->background, error))
    return FALSE;
  if (!(*flags & TILE_HAS_SUBRECTANGLES))
    return TRUE;

  if (!take (pass, 1, &count, error))
    return FALSE;
  for (guint i = 0; i < *count; i++) {
    if (!read_subrectangle (
            pass, tile, *flags & TILE_SUBRECTANGLES_COLORED, error))
      return FALSE;
  }
  return TRUE;
}

static gboolean
read_rectangle_header (Pass *pass, Area *area, GError **error)
{
  const guint8 *header = NULL;
  guint32 encoding;

  if (!take (pass, RECTANGLE_HEADER_SIZE, &header, error))
    return FALSE;
  *area = (Area){v4l2pix_read_be16 (header), v4l2pix_read_be16 (header + 2),
      v4l2pix_read_be16 (header + 4), v4l2pix_read_be16 (header + 6)};
  encoding = v4l2pix_read_be32 (header + 8);

  if (encoding != HEXTILE_ENCODING)
    return v4l2pix_fail (error, V4L2PIX_ERROR_DAMAGED,
        "a HEXTILE rectangle has the encoding %u instead of %d", encoding,
        HEXTILE_ENCODING);
  if (area->x + area->width > pass->layout->width ||
      area->y + area->height > pass->layout->height)
    return v4l2pix_fail (error, V4L2PIX_ERROR_DAMAGED,
        "a HEXTILE rectangle of %dx%d at %d,%d leaves the picture of %dx%d",
        area->width, area->height, area->x, area->y, pass->layout->width,
        pass->layout->height);
  return TRUE;
}

static gboolean
read_rectangle (Pass *pass, GError **error)
{
  Area area;

  if (!read_rectangle_header (pass, &area, error))
    return FALSE;
  for (gint y = 0; y < area.height; y += TILE_SIDE) {
    for (gint x = 0; x < area.width; x += TILE_SIDE) {
      Area tile = {area.x + x, area.y + y, MIN (TILE_SIDE, area.width - x),
          MIN (TILE_SIDE, area.height - y)};

      if (!read_tile (pass, &tile, error))
        return FALSE;
    }
  }
  return TRUE;
}

/* Every rectangle states its own extent, so the driver's count of them is not
 * needed. Zeros after the last one are padding. */
static gboolean
read_frame (const V4l2PixDecoder *decoder, guint8 *canvas, GError **error)
{
  guint size = MIN (decoder->packet.size, V4L2PIX_MAX_FRAME_SIZE), end = size;
  Pass pass = {GST_BYTE_READER_INIT (decoder->packet.data, size),
      &decoder->output, canvas};

  while (end > 1 && decoder->packet.data[end - 1] == 0)
    end--;
  while (gst_byte_reader_get_pos (&pass.reader) < end) {
    if (!read_rectangle (&pass, error))
      return FALSE;
  }
  return TRUE;
}

static V4l2PixDecoded
hextile_decode (
    V4l2PixDecoder *decoder, const V4l2PixFrame *out, GError **error)
{
  /* Checking first keeps a damaged frame out of the picture that later delta
   * frames build on. */
  return read_frame (decoder, NULL, error) &&
          read_frame (decoder, decoder->canvas, error)
      ? V4L2PIX_DECODED_PICTURE
      : V4L2PIX_DECODED_DAMAGED;
}

static const gchar *
hextile_output_for (const V4l2PixFormat *format)
{
  return g_str_equal (format->name, "HEXTILE") ? "RGB565" : NULL;
}

const V4l2PixCodec v4l2pix_hextile_codec = {
    .output_for = hextile_output_for,
    .uses_canvas = TRUE,
    .decode = hextile_decode,
};

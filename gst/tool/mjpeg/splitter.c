/* Finds the JPEG frames in a stream of bytes.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "tool/mjpeg/splitter.h"

#include <string.h>

/* A marker is this byte and a code (ITU-T T.81, table B.1). */
#define MARKER 0xff
#define FIRST_SEGMENT 0xc0
#define FIRST_RESTART 0xd0
#define START_OF_IMAGE 0xd8
#define END_OF_IMAGE 0xd9
#define START_OF_SCAN 0xda
/* The start marker and the one after it. */
#define START_SIZE 4

gboolean
v4l2pix_format_is_jpeg (const V4l2PixFormat *format)
{
  return format && g_strcmp0 (format->stock, "image/jpeg") == 0;
}

static gboolean
has_length (guint8 code)
{
  return code >= FIRST_SEGMENT && code != MARKER &&
      (code < FIRST_RESTART || code > END_OF_IMAGE);
}

gboolean
v4l2pix_starts_like_jpeg (const guint8 *data, gsize size)
{
  return size >= START_SIZE && data[0] == MARKER && data[1] == START_OF_IMAGE &&
      data[2] == MARKER && (has_length (data[3]) || data[3] == MARKER);
}

/* The offset of the first marker byte from @at on, or @size. */
static gsize
next_marker (const guint8 *data, gsize size, gsize at)
{
  const guint8 *found =
      at < size ? memchr (data + at, MARKER, size - at) : NULL;

  return found ? (gsize) (found - data) : size;
}

V4l2PixJpegFound
v4l2pix_jpeg_find_frame (
    const guint8 *data, gsize size, gsize *start, gsize *end)
{
  gsize at = next_marker (data, size, 0);
  gboolean in_header = TRUE;

  while (at < size && !v4l2pix_starts_like_jpeg (data + at, size - at))
    at = next_marker (data, size, at + 1);
  if (at == size) {
    *start = *end = size - MIN (size, START_SIZE - 1);
    return V4L2PIX_JPEG_NONE;
  }

  *start = at;
  for (at += 2; (at = next_marker (data, size, at)) + 1 < size; at++) {
    guint8 code = data[at + 1];

    if (code == END_OF_IMAGE || code == START_OF_IMAGE) {
      *end = code == END_OF_IMAGE ? at + 2 : at;
      return V4L2PIX_JPEG_CLOSED;
    }
    /* A segment may hold any bytes, even a thumbnail with markers of its own.
     * After the header a length is not trusted: in a frame that was cut short
     * it could lead past the start of the next. */
    if (in_header && has_length (code) && at + 3 < size)
      at += 1 + (data[at + 2] << 8 | data[at + 3]);
    in_header &= code != START_OF_SCAN;
  }
  *end = size;
  return V4L2PIX_JPEG_OPEN;
}

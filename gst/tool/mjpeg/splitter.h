/* Finds the JPEG frames in a stream of bytes.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "format/format.h"

G_BEGIN_DECLS

typedef enum
{
  /* No frame starts in the bytes. */
  V4L2PIX_JPEG_NONE,
  /* The bytes end within the frame. */
  V4L2PIX_JPEG_OPEN,
  /* The frame ends with its end marker, or where the next one starts. */
  V4L2PIX_JPEG_CLOSED,
} V4l2PixJpegFound;

/* Whether @format is MJPEG or JPEG, which a dump holds in the same way. */
gboolean v4l2pix_format_is_jpeg (const V4l2PixFormat *format);

gboolean v4l2pix_starts_like_jpeg (const guint8 *data, gsize size);

/* Sets the offsets of the first frame, passing over whatever comes before it.
 * Without a frame, both are the number of bytes that cannot start one. */
V4l2PixJpegFound v4l2pix_jpeg_find_frame (
    const guint8 *data, gsize size, gsize *start, gsize *end);

G_END_DECLS

/* Converts between bytes, buffers and time in a dump of equal frames.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include <gst/gst.h>

G_BEGIN_DECLS

typedef struct
{
  /* The size of a buffer in bytes, and the smallest that the last one may
   * have. */
  guint64 size, min_size;
  /* Buffers a second. */
  guint64 rate_n, rate_d;
} GstV4l2PixSeekInfo;

GstClockTime gst_v4l2pix_seek_info_get_time (
    const GstV4l2PixSeekInfo *seek_info, guint64 index);

/* Converts @value, rounding down to the start of a buffer. GST_FORMAT_DEFAULT
 * counts buffers. A zeroed @seek_info converts only 0 and -1. */
gboolean gst_v4l2pix_seek_info_convert (const GstV4l2PixSeekInfo *seek_info,
    GstFormat from, gint64 value, GstFormat to, gint64 *result);

/* The duration of the complete buffers in a dump of @bytes. */
GstClockTime gst_v4l2pix_seek_info_get_duration (
    const GstV4l2PixSeekInfo *seek_info, guint64 bytes);

G_END_DECLS

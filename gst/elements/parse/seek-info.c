/* Converts between bytes, buffers and time in a dump of equal frames.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "elements/parse/seek-info.h"

GstClockTime
gst_v4l2pix_seek_info_get_time (
    const GstV4l2PixSeekInfo *seek_info, guint64 index)
{
  return gst_util_uint64_scale (
      index, seek_info->rate_d * GST_SECOND, seek_info->rate_n);
}

static guint64
index_at (const GstV4l2PixSeekInfo *seek_info, GstFormat format, guint64 value)
{
  if (format == GST_FORMAT_BYTES)
    return value / seek_info->size;
  if (format == GST_FORMAT_DEFAULT)
    return value;
  /* Timestamps are rounded down, and each must lead back to its own buffer. */
  return gst_util_uint64_scale_ceil (
             value + 1, seek_info->rate_n, seek_info->rate_d * GST_SECOND) -
      1;
}

static gboolean
is_known (GstFormat format)
{
  return format == GST_FORMAT_BYTES || format == GST_FORMAT_TIME ||
      format == GST_FORMAT_DEFAULT;
}

gboolean
gst_v4l2pix_seek_info_convert (const GstV4l2PixSeekInfo *seek_info,
    GstFormat from, gint64 value, GstFormat to, gint64 *result)
{
  guint64 position;

  if (from == to || value == 0 || value == -1) {
    *result = value;
    return TRUE;
  }
  if (seek_info->size == 0 || value < 0 || !is_known (from) || !is_known (to))
    return FALSE;

  position = index_at (seek_info, from, value);
  if (to == GST_FORMAT_BYTES)
    position = gst_util_uint64_scale (position, seek_info->size, 1);
  else if (to == GST_FORMAT_TIME)
    position = gst_v4l2pix_seek_info_get_time (seek_info, position);
  *result = (gint64) position;
  return position <= G_MAXINT64;
}

GstClockTime
gst_v4l2pix_seek_info_get_duration (
    const GstV4l2PixSeekInfo *seek_info, guint64 bytes)
{
  return gst_v4l2pix_seek_info_get_time (seek_info,
      (bytes + seek_info->size - seek_info->min_size) / seek_info->size);
}

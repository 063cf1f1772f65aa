/* What v4l2pixdec reads from an input buffer, and carries over to its pictures.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "elements/dec/buffers.h"

#include <gst/video/video.h>

/* The offset of the row at the lowest address, or G_MAXSIZE if that would lie
 * before the start of the buffer. */
static gsize
find_data_start (const GstVideoMeta *meta, gint n_rows)
{
  guint64 below = MAX (-(gint64) meta->stride[0], 0) * (n_rows - 1);

  return below <= meta->offset[0] ? meta->offset[0] - below : G_MAXSIZE;
}

V4l2PixPacket
gst_v4l2pix_dec_make_packet (GstBuffer *buffer, const GstMapInfo *map,
    gint n_rows, gsize first_memory_size)
{
  const GstVideoMeta *meta = gst_buffer_get_video_meta (buffer);
  gsize start = meta ? MIN (find_data_start (meta, n_rows), map->size) : 0;
  gsize second =
      meta && meta->n_planes > 1 ? meta->offset[1] : first_memory_size;

  return (V4l2PixPacket){map->data ? map->data + start : NULL,
      map->size - start, meta ? meta->stride[0] : 0,
      second > start ? second - start : 0};
}

static gboolean
copy_geometry_meta (GstBuffer *in, GstMeta **meta, gpointer out)
{
  static const gchar *const kept_tags[] = {GST_META_TAG_VIDEO_STR,
      GST_META_TAG_VIDEO_SIZE_STR, GST_META_TAG_VIDEO_ORIENTATION_STR, NULL};
  const GstMetaInfo *info = (*meta)->info;
  const gchar *const *tags = gst_meta_api_type_get_tags (info->api);

  while (tags && *tags && g_strv_contains (kept_tags, *tags))
    tags++;
  if (info->transform_func && !(tags && *tags))
    info->transform_func (out, *meta, in, _gst_meta_transform_copy,
        &(GstMetaTransformCopy){FALSE, 0, -1});
  return TRUE;
}

void
gst_v4l2pix_dec_copy_metas (GstBuffer *in, GstBuffer *out)
{
  gst_buffer_foreach_meta (in, copy_geometry_meta, out);
}

void
gst_v4l2pix_dec_stamp (GstV4l2PixTimestamps *timestamps, GstBuffer *in,
    GstBuffer *out, gboolean is_alone)
{
  gst_v4l2pix_timestamps_advance (timestamps, 1, out);
  if (!is_alone || timestamps->upstream_is_untimed)
    return;
  GST_BUFFER_OFFSET (out) = GST_BUFFER_OFFSET (in);
  GST_BUFFER_OFFSET_END (out) = GST_BUFFER_OFFSET_END (in);
  if (GST_BUFFER_DURATION_IS_VALID (in))
    GST_BUFFER_DURATION (out) = GST_BUFFER_DURATION (in);
}

gboolean
gst_v4l2pix_dec_clip (const GstSegment *segment, GstBuffer *out)
{
  guint64 start = GST_BUFFER_PTS (out), stop = start;

  if (!GST_BUFFER_PTS_IS_VALID (out))
    return TRUE;
  if (GST_BUFFER_DURATION_IS_VALID (out))
    stop += GST_BUFFER_DURATION (out);
  if (!gst_segment_clip (segment, GST_FORMAT_TIME, start, stop, &start, &stop))
    return FALSE;
  GST_BUFFER_PTS (out) = start;
  if (GST_BUFFER_DURATION_IS_VALID (out))
    GST_BUFFER_DURATION (out) = stop - start;
  return TRUE;
}

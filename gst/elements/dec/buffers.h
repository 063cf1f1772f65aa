/* What v4l2pixdec reads from an input buffer, and carries over to its pictures.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "codecs/decoder.h"
#include "elements/common/timestamps.h"

G_BEGIN_DECLS

/* Finds the data in @map by the buffer's GstVideoMeta. Without a meta, a second
 * plane starts at @first_memory_size. */
V4l2PixPacket gst_v4l2pix_dec_make_packet (GstBuffer *buffer,
    const GstMapInfo *map, gint n_rows, gsize first_memory_size);

/* Copies the metas that still hold: decoding changes the memory and the colour,
 * but not the geometry. */
void gst_v4l2pix_dec_copy_metas (GstBuffer *in, GstBuffer *out);

/* Gives @out the next picture's timestamp. @is_alone says that @in holds no
 * further picture, so its offsets and duration carry over. */
void gst_v4l2pix_dec_stamp (GstV4l2PixTimestamps *timestamps, GstBuffer *in,
    GstBuffer *out, gboolean is_alone);

/* Cuts the times of @out to the segment. FALSE if it lies outside. */
gboolean gst_v4l2pix_dec_clip (const GstSegment *segment, GstBuffer *out);

G_END_DECLS

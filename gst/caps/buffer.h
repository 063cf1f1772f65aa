/* The planes of a frame in a GstBuffer.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "caps/label.h"
#include "format/frame.h"

G_BEGIN_DECLS

typedef struct
{
  V4l2PixFrame frame;
  /* The buffer's own. With a meta it may be larger than the caps say, as when
   * a GstVideoCropMeta picks the picture out of it. */
  V4l2PixLayout layout;

  /*< private >*/
  GstBuffer *buffer;
  /* Set if the planes were mapped by its own function. */
  GstVideoMeta *meta;
  guint n_maps;
  GstMapInfo maps[V4L2PIX_MAX_PLANES];
} V4l2PixMapping;

/* The buffer's GstVideoMeta, unless it describes no plane. For Bayer, the pools
 * of v4l2src and v4l2sink attach one with the format ENCODED and no planes. */
GstVideoMeta *v4l2pix_buffer_get_usable_meta (GstBuffer *buffer);

gboolean v4l2pix_meta_has_own_map (const GstVideoMeta *meta);

/* @stride is one of @meta's, which counts tiles in GStreamer's tiled formats. */
gint64 v4l2pix_meta_stride_in_bytes (
    const GstVideoMeta *meta, const V4l2PixFormat *format, gint stride);

/* Whether its meta has a negative stride or its own map function. A layout can
 * say neither, so the memory is of no use without that very meta. */
gboolean v4l2pix_buffer_depends_on_meta (GstBuffer *buffer);

/* If @info has the layout of stock caps, and @size is too short for that but is
 * exactly a frame without padding, takes the padding out of @info. */
gboolean v4l2pix_info_infer_unpadded (V4l2PixInfo *info, gsize size);

/* The same for a buffer without a usable meta. One from a stock V4L2 pool may
 * also have its driver's longer rows, of which only its size tells. Returns
 * whether @info has changed. */
gboolean v4l2pix_buffer_infer_strides (GstBuffer *buffer, V4l2PixInfo *info);

/* What the caps say, amended by the buffer's usable meta if it has one. Fails
 * if that meta cannot be true of such caps. For a buffer that depends on its
 * meta, this is only a layout that a copy could have. */
gboolean v4l2pix_buffer_get_info (GstBuffer *buffer,
    const V4l2PixInfo *caps_info, V4l2PixInfo *info, GError **error);

/* Maps each plane's memory alone; only a plane that straddles two makes them
 * merge. A meta with its own map function is mapped by that. A short buffer
 * gives V4L2PIX_ERROR_SHORT_FRAME with both sizes. The mapping takes no
 * reference, and after a failure it holds nothing. */
gboolean v4l2pix_buffer_map (V4l2PixMapping *mapping, GstBuffer *buffer,
    const V4l2PixInfo *caps_info, GstMapFlags flags, GError **error);

/* Harmless on a mapping that is zeroed or already unmapped. */
void v4l2pix_buffer_unmap (V4l2PixMapping *mapping);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (V4l2PixMapping, v4l2pix_buffer_unmap)

/* Where the picture lies in a frame. */
typedef struct
{
  gint x, y;
  /* Whether a GstVideoCropMeta says so. */
  gboolean is_cropped;
} V4l2PixPlace;

/* Caps state the size of the @picture after a GstVideoCropMeta. A smaller
 * rectangle inside them is not applied, since that would change the size. */
gboolean v4l2pix_mapping_find_picture (const V4l2PixMapping *mapping,
    const V4l2PixLayout *picture, V4l2PixPlace *place, GError **error);

/* Describes @info's layout. Set its video_format if the caps are video/x-raw;
 * otherwise the meta says GST_VIDEO_FORMAT_ENCODED, with strides in bytes. */
GstVideoMeta *v4l2pix_buffer_add_meta (
    GstBuffer *buffer, const V4l2PixInfo *info);

/* Copies the rows into a new buffer laid out as @to, which has the same format
 * and size, with the timestamps and flags but no metas. Padding is zeroed. */
GstBuffer *v4l2pix_buffer_repack (GstBuffer *buffer, const V4l2PixInfo *from,
    const V4l2PixInfo *to, GError **error);

/* Sets the flags that tell a buffer's fields. For `alternate`, @bottom says
 * which one it holds. */
void v4l2pix_buffer_set_field_flags (
    GstBuffer *buffer, V4l2PixField field, gboolean bottom);

G_END_DECLS

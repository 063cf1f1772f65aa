/* Where the planes of a frame lie in memory.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "format/format.h"
#include "format/group.h"

G_BEGIN_DECLS

#define V4L2PIX_MAX_SIDE 32768
#define V4L2PIX_MAX_FRAME_SIZE G_MAXINT32

/* The numbers are those of enum v4l2_field. */
typedef enum
{
  V4L2PIX_FIELD_NONE = 1,
  V4L2PIX_FIELD_TOP,
  V4L2PIX_FIELD_BOTTOM,
  V4L2PIX_FIELD_INTERLACED,
  V4L2PIX_FIELD_SEQ_TB,
  V4L2PIX_FIELD_SEQ_BT,
  V4L2PIX_FIELD_ALTERNATE,
  V4L2PIX_FIELD_INTERLACED_TB,
  V4L2PIX_FIELD_INTERLACED_BT,
} V4l2PixField;

/* Whether each buffer holds one field, whose rows the height counts. */
static inline gboolean
v4l2pix_field_is_single (V4l2PixField field)
{
  return field == V4L2PIX_FIELD_TOP || field == V4L2PIX_FIELD_BOTTOM ||
      field == V4L2PIX_FIELD_ALTERNATE;
}

/* What is known about padding, unchecked. All zeros means none. */
typedef struct
{
  gint64 bytesperline;
  guint n_strides;
  gint64 strides[V4L2PIX_MAX_PLANES];
  guint n_offsets;
  gint64 offsets[V4L2PIX_MAX_PLANES];
  gint64 sizeimage;
} V4l2PixPlaneLayout;

typedef struct
{
  const V4l2PixFormat *format;
  gint width, height;
  V4l2PixField field;
  /* Or V4L2PIX_OWN_SHIFT. */
  gint sample_shift;
  V4l2PixPacking packing;

  /* The rest is filled in by v4l2pix_layout_resolve(). */
  guint n_planes;
  /* In bytes for each row, in tiled formats too. */
  gint stride[V4L2PIX_MAX_PLANES];
  gsize offset[V4L2PIX_MAX_PLANES];
  /* A whole frame, and the least that holds every sample. */
  gsize size, min_size;
} V4l2PixLayout;

/* Starts a progressive layout with the format's own shift and packing. */
void v4l2pix_layout_init (V4l2PixLayout *layout, const V4l2PixFormat *format,
    gint width, gint height);

/* Checks every value and places the planes; @plane_layout may be NULL. A format
 * whose frames have no fixed size gets no planes. A shift that is the format's
 * own becomes V4L2PIX_OWN_SHIFT. */
gboolean v4l2pix_layout_resolve (V4l2PixLayout *layout,
    const V4l2PixPlaneLayout *plane_layout, GError **error);

/* The smallest stride of @plane, and the rows that it stores. */
gint v4l2pix_layout_min_stride (const V4l2PixLayout *layout, guint plane);
gint v4l2pix_layout_rows (const V4l2PixLayout *layout, guint plane);

gboolean v4l2pix_layout_check_stride (
    const V4l2PixLayout *layout, guint plane, gint64 stride, GError **error);

/* Bytes from the start of @plane to the end of its last sample. */
guint64 v4l2pix_layout_extent (
    const V4l2PixLayout *layout, guint plane, gint stride);

/* Such planes can be read but not written. */
gboolean v4l2pix_layout_planes_overlap (const V4l2PixLayout *layout);

/* Bytes and rows of one plane of the notation, before any tiling. */
gint v4l2pix_layout_plain_row_bytes (const V4l2PixLayout *layout, guint plane);
gint v4l2pix_layout_plain_rows (const V4l2PixLayout *layout, guint plane);

G_END_DECLS

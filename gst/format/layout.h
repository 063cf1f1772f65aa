/* Where the planes of a frame lie in memory.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "format/format.h"
#include "format/group.h"
#include "format/storage.h"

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

/* Whether each plane holds one field and then the other. */
static inline gboolean
v4l2pix_field_is_sequential (V4l2PixField field)
{
  return field == V4L2PIX_FIELD_SEQ_TB || field == V4L2PIX_FIELD_SEQ_BT;
}

/* The strides, offsets and frame size that a driver or a user gave, in bytes
 * and not yet checked. A value or a count of 0 asks for the default, so all
 * zeros means a frame without padding. */
typedef struct
{
  gint64 bytesperline;
  guint n_strides;
  gint64 strides[V4L2PIX_MAX_PLANES];
  guint n_offsets;
  gint64 offsets[V4L2PIX_MAX_PLANES];
  gint64 sizeimage;
  /* In rows: those that the first plane has, with any below the picture. */
  gint stored_height;
} V4l2PixPlaneLayout;

typedef struct
{
  const V4l2PixFormat *format;
  gint width, height;
  V4l2PixField field;
  /* How many bits lie below each sample in its 16-bit word, or
   * V4L2PIX_OWN_SHIFT. */
  gint sample_shift;
  V4l2PixPacking packing;

  /* The rest is filled in by v4l2pix_layout_resolve(). */
  guint n_planes;
  /* V4L2's bytesperline: the bytes for each row, in tiled formats too, but the
   * lines in each column for V4L2PIX_STORAGE_SHARED_COLUMNS. */
  gint stride[V4L2PIX_MAX_PLANES];
  gsize offset[V4L2PIX_MAX_PLANES];
  /* The bytes in a whole frame, and the fewest that hold every sample. GREY
   * at 6x2 with a stride of 8 has 16 and 14. */
  gsize size, min_size;
  /* The stored height where it moves rows within a plane, as it does in
   * columns, Z tiles and sequential fields. Elsewhere this is 0, and the
   * offsets and the size say it all. */
  gint stored_height;
} V4l2PixLayout;

/* Starts a progressive layout with the format's own shift and packing. */
void v4l2pix_layout_init (V4l2PixLayout *layout, const V4l2PixFormat *format,
    gint width, gint height);

/* Checks every value and places the planes; @plane_layout may be NULL. A format
 * whose frames have no fixed size gets no planes. A shift that is the format's
 * own becomes V4L2PIX_OWN_SHIFT. */
gboolean v4l2pix_layout_resolve (V4l2PixLayout *layout,
    const V4l2PixPlaneLayout *plane_layout, GError **error);

/* The smallest stride of @plane in bytes, and the number of rows that it
 * stores, including those that fill up its last tiles. A plane takes its stride
 * times those rows, so shared columns count the bytes across them as rows. */
gint v4l2pix_layout_min_stride (const V4l2PixLayout *layout, guint plane);
gint v4l2pix_layout_rows (const V4l2PixLayout *layout, guint plane);

gboolean v4l2pix_layout_check_stride (
    const V4l2PixLayout *layout, guint plane, gint64 stride, GError **error);

/* Bytes from the start of @plane to the end of its last sample. */
guint64 v4l2pix_layout_extent (
    const V4l2PixLayout *layout, guint plane, gint stride);

/* Whether any two planes share bytes. Such a frame can be read but not
 * written. */
gboolean v4l2pix_layout_planes_overlap (const V4l2PixLayout *layout);

/* Bytes and rows of one plane of the notation, before any tiling. */
gint v4l2pix_layout_plain_row_bytes (const V4l2PixLayout *layout, guint plane);
gint v4l2pix_layout_plain_rows (const V4l2PixLayout *layout, guint plane);
/* Those rows, and any that a stored height adds below them. */
gint v4l2pix_layout_stored_rows (const V4l2PixLayout *layout, guint plane);

/* v4l2pix_storage_locate_row() for row @y of the notation's @plane. The format
 * must have a storage. */
guint v4l2pix_layout_locate_row (const V4l2PixLayout *layout, guint plane,
    gint stride, guint y, V4l2PixRun runs[V4L2PIX_MAX_RUNS]);

G_END_DECLS

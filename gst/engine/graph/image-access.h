/* The input or the output as plain rows in picture order.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

/* This hides tiles, codings and the places of fields from the stages. */

#include "engine/graph/coder.h"

G_BEGIN_DECLS

typedef struct
{
  V4l2PixLayout layout;
  V4l2PixCoder *coder;
  guint n_planes;
  struct
  {
    V4l2PixGroup group;
    /* The bytes in a plain row, and the number of rows in one buffer. */
    gint row_bytes, rows;
    /* The first row that a crop leaves. */
    gint first_row;
  } plane[V4L2PIX_MAX_PLANES];
  /* Each buffer has one field of a picture that has both. */
  gboolean by_field;
} V4l2PixImageAccess;

/* Scratch rows for writing need this much more than a plain row, for its last tile. */
#define V4L2PIX_TILE_OVERHANG 128

/* Takes @coder, which may be NULL. */
void v4l2pix_image_init (V4l2PixImageAccess *image, const V4l2PixLayout *layout,
    V4l2PixCoder *coder);
void v4l2pix_image_clear (V4l2PixImageAccess *image);

/* The plane with @component, or -1. */
gint v4l2pix_image_find_plane (
    const V4l2PixImageAccess *image, guint component);

/* Whether each field is stored as a picture of its own. */
gboolean v4l2pix_image_keeps_fields_apart (const V4l2PixImageAccess *image);

/* Whether picture rows are stored whole, as they are, and a stride apart. */
gboolean v4l2pix_image_has_plain_rows (const V4l2PixImageAccess *image);

/* Returns row @y of the picture. The pointer is into the frame if the row is
 * stored plainly at a multiple of @alignment. Otherwise, and always if
 * @alignment is 0, the row is copied to @scratch. @frames are the top and
 * the bottom field, or the same frame twice. */
const guint8 *v4l2pix_image_read_row (const V4l2PixImageAccess *image,
    const V4l2PixFrame *const frames[2], guint plane, gint y, guint alignment,
    guint8 *scratch);

/* Returns where to write row @y: in @frame, or else in @scratch, which must
 * start as zeros and serve only this plane. Pass the written row to
 * v4l2pix_image_finish_row(). */
guint8 *v4l2pix_image_start_row (const V4l2PixImageAccess *image,
    const V4l2PixFrame *frame, guint plane, gint y, guint alignment,
    guint8 *scratch);
void v4l2pix_image_finish_row (const V4l2PixImageAccess *image,
    const V4l2PixFrame *frame, guint plane, gint y, guint8 *row);

/* Zeroes the padding that finishing the rows will not reach. */
void v4l2pix_image_clear_padding (
    const V4l2PixImageAccess *image, const V4l2PixFrame *frame);

G_END_DECLS

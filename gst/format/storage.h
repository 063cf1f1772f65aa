/* Tiles, blocks and other ways of storing rows out of order.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "format/format.h"

G_BEGIN_DECLS

typedef enum
{
  /* Tiles in rows, each stored whole. */
  V4L2PIX_STORAGE_TILES,
  /* Pairs of tile rows, in Z and flipped-Z blocks of four tiles. */
  V4L2PIX_STORAGE_Z_TILES,
  /* Tiles of 10-bit samples. Each group of four rows stores its low bits
   * first, row by row, and then its high bytes (MT2110R). */
  V4L2PIX_STORAGE_SPLIT_TILES,
  /* The same, but a byte holds the low bits of one column of the four rows
   * (MT2110T). */
  V4L2PIX_STORAGE_COLUMN_SPLIT_TILES,
  /* Columns of tile_bytes, each as high as its plane. */
  V4L2PIX_STORAGE_COLUMNS,
  /* A row has its even columns first. */
  V4L2PIX_STORAGE_SPLIT_ROWS,
  /* Two luma rows and their chroma take turns. */
  V4L2PIX_STORAGE_SHARED_ROWS,
  /* Blocks of tile_bytes of luma, then their chroma, ignoring row ends. */
  V4L2PIX_STORAGE_SHARED_STREAM,
  /* Blocks of two luma tiles and a tile of each chroma plane. */
  V4L2PIX_STORAGE_SHARED_TILES,
  /* Columns of tile_bytes, each with its luma and then its chroma. The stride
   * counts the lines from one column to the next. */
  V4L2PIX_STORAGE_SHARED_COLUMNS,
  V4L2PIX_STORAGE_COUNT,
} V4l2PixStorageKind;

/* Where a row starts within the three strides that two picture rows take: at
 * half_strides * stride / 2 + bytes. */
typedef struct
{
  guint8 half_strides;
  guint8 bytes;
  /* The distance in bytes between its samples; 0 counts as 1. */
  guint8 step;
} V4l2PixSharedRow;

struct _V4l2PixStorage
{
  V4l2PixStorageKind kind;
  /* The text that the manual and the command show. */
  const gchar *description;
  guint tile_bytes;
  /* The height of a tile in the luma plane, then in the chroma planes. A
   * column's height is rounded up to a multiple of this. */
  guint tile_rows[2];
  /* What the stride (in bytes), the width, the height and their product (in
   * pixels) must be multiples of; 0 if any value will do. */
  guint stride_multiple, width_multiple, height_multiple, area_multiple;
  gboolean unpadded;
  /* For V4L2PIX_STORAGE_SHARED_ROWS: the even luma row, the odd luma row,
   * then the row of each chroma plane. */
  V4l2PixSharedRow rows[4];
};

#define V4L2PIX_MAX_RUNS 4

/* Evenly spaced pieces of one row, with all values in bytes. Piece i of
 * @count is stored at stored_offset + i * stored_pitch in the plane, and
 * belongs at row_offset + i * row_pitch in the plain row.
 *
 * Row 1 of a plane of 4x4 tiles, 8 bytes wide, is two pieces of 4 bytes,
 * stored at 4 and 20, that belong at 0 and 4. */
typedef struct
{
  guint bytes, count;
  gsize stored_offset;
  guint stored_pitch;
  guint row_offset, row_pitch;
  /* Where this is not negative, each byte of the row is made of the two bits
   * at this position in four stored bytes. */
  gint bit_pair;
} V4l2PixRun;

/* One plain row, as the notation describes it, whose stored bytes are wanted. */
typedef struct
{
  const V4l2PixStorage *storage;
  /* The plane of the notation, and the row's number in that plane. */
  guint plane, y;
  /* The length of the plain row, and how many such rows the plane stores. */
  guint bytes, plane_rows;
  /* In bytes, of the plane in memory that holds the row. */
  gsize stride;
} V4l2PixStorageRow;

/* Properties of a storage's kind. All are FALSE for NULL, which is plain rows. */

/* Whether each plane is a whole number of tiles, across and down. */
gboolean v4l2pix_storage_is_tiled (const V4l2PixStorage *storage);
/* Whether those tiles are as high as the picture. */
gboolean v4l2pix_storage_has_columns (const V4l2PixStorage *storage);
/* Whether the planes of a 4:2:0 picture all share one plane in memory. */
gboolean v4l2pix_storage_is_shared (const V4l2PixStorage *storage);
/* Whether one byte holds bits of several rows, so that two threads must not
 * write neighbouring rows at once. */
gboolean v4l2pix_storage_rows_share_bytes (const V4l2PixStorage *storage);

/* Lists where the pieces of @row are stored, and returns the number of runs.
 * Tiles are listed whole, so the last piece may pass the end of the row. */
guint v4l2pix_storage_locate_row (
    const V4l2PixStorageRow *row, V4l2PixRun runs[V4L2PIX_MAX_RUNS]);

G_END_DECLS

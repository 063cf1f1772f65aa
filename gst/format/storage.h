/* Tiles, blocks and other ways of storing rows out of order.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "format/layout.h"

G_BEGIN_DECLS

typedef enum
{
  /* Tiles in rows, each stored whole. */
  V4L2PIX_STORAGE_TILES,
  /* Pairs of tile rows, in Z and flipped-Z blocks of four tiles. */
  V4L2PIX_STORAGE_Z_TILES,
  /* Tiles in which each four rows have their low bits first, by row... */
  V4L2PIX_STORAGE_SPLIT_TILES,
  /* ...or a byte for each column. */
  V4L2PIX_STORAGE_COLUMN_SPLIT_TILES,
  /* A row has its even columns first. */
  V4L2PIX_STORAGE_SPLIT_ROWS,

  /* These keep all planes of a 4:2:0 picture in one. */
  /* Two luma rows and their chroma take turns. */
  V4L2PIX_STORAGE_SHARED_ROWS,
  /* Blocks of tile_bytes of luma, then their chroma, ignoring row ends. */
  V4L2PIX_STORAGE_SHARED_STREAM,
  /* Blocks of two luma tiles and a tile of each chroma plane. */
  V4L2PIX_STORAGE_SHARED_TILES,
} V4l2PixStorageKind;

/* Where a row starts in the three strides that two picture rows take. */
typedef struct
{
  guint8 half_strides;
  guint8 bytes;
  /* From one of its bytes to the next; 0 counts as 1. */
  guint8 step;
} V4l2PixSharedRow;

struct _V4l2PixStorage
{
  V4l2PixStorageKind kind;
  /* For people. */
  const gchar *description;
  guint tile_bytes;
  /* For luma, then chroma. */
  guint tile_rows[2];
  /* 0 if any value will do. */
  guint stride_multiple, width_multiple, height_multiple, area_multiple;
  gboolean unpadded;
  /* Even luma, odd luma, then each chroma plane. */
  V4l2PixSharedRow rows[4];
};

#define V4L2PIX_MAX_RUNS 4

/* Evenly spaced pieces of one row. */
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

static inline gboolean
v4l2pix_storage_is_tiled (const V4l2PixStorage *storage)
{
  return storage && storage->kind <= V4L2PIX_STORAGE_COLUMN_SPLIT_TILES;
}

static inline gboolean
v4l2pix_storage_is_shared (const V4l2PixStorage *storage)
{
  return storage && storage->kind >= V4L2PIX_STORAGE_SHARED_ROWS;
}

/* Lists the pieces of row @y of the notation's @plane, and returns how many
 * runs they make. Tiles are listed whole, so they may pass the row's end. */
guint v4l2pix_storage_locate_row (const V4l2PixLayout *layout, guint plane,
    gint stride, guint y, V4l2PixRun runs[V4L2PIX_MAX_RUNS]);

G_END_DECLS

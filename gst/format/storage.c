/* Tiles, blocks and other ways of storing rows out of order.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "format/storage.h"

static V4l2PixRun
make_run (guint bytes, guint count, gsize stored_offset, guint stored_pitch,
    guint row_offset, guint row_pitch)
{
  return (V4l2PixRun){
      bytes, count, stored_offset, stored_pitch, row_offset, row_pitch, -1};
}

static guint
tiles_across (const V4l2PixStorageRow *row)
{
  return (row->bytes + row->storage->tile_bytes - 1) / row->storage->tile_bytes;
}

static guint
locate_in_tiles (const V4l2PixStorageRow *row, V4l2PixRun *runs)
{
  guint width = row->storage->tile_bytes;
  guint height = row->storage->tile_rows[row->plane];
  gsize inside = row->y % height;

  runs[0] = make_run (width, tiles_across (row),
      (row->y - inside) * row->stride + inside * width, width * height, 0,
      width);
  return 1;
}

static guint
locate_in_z_tiles (const V4l2PixStorageRow *row, V4l2PixRun *runs)
{
  guint width = row->storage->tile_bytes;
  guint height = row->storage->tile_rows[row->plane];
  guint tile_row = row->y / height;
  gsize pair = (tile_row & ~1u) * row->stride * height;

  if ((tile_row | 1) * height >= row->plane_rows)
    return locate_in_tiles (row, runs);

  /* The pattern repeats every four columns of tiles. */
  for (guint column = 0; column < 4; column++) {
    gsize tile =
        4 * (column / 2) + 2 * ((tile_row + column / 2) % 2) + column % 2;

    runs[column] = make_run (width, (tiles_across (row) + 3 - column) / 4,
        pair + (tile * height + row->y % height) * width, 8 * width * height,
        column * width, 4 * width);
  }
  return 4;
}

static guint
locate_in_split_tiles (const V4l2PixStorageRow *row, V4l2PixRun *runs)
{
  const guint high_bytes = 16, low_bytes = 4;
  gsize inside = row->y % 4;
  V4l2PixStorageRow first_of_four = *row;

  first_of_four.y -= inside;
  locate_in_tiles (&first_of_four, runs);
  runs[1] = runs[0];
  runs[0].bytes = high_bytes;
  runs[0].stored_offset += (gsize) 4 * low_bytes + inside * high_bytes;
  runs[1].bytes = low_bytes;
  runs[1].row_offset = high_bytes;
  if (row->storage->kind == V4L2PIX_STORAGE_SPLIT_TILES)
    runs[1].stored_offset += inside * low_bytes;
  else
    runs[1].bit_pair = 2 * (gint) inside;
  return 2;
}

static guint
locate_in_columns (const V4l2PixStorageRow *row, V4l2PixRun *runs)
{
  guint width = row->storage->tile_bytes;

  runs[0] = make_run (width, tiles_across (row), (gsize) row->y * width,
      row->plane_rows * width, 0, width);
  return 1;
}

static guint
locate_in_shared_columns (const V4l2PixStorageRow *row, V4l2PixRun *runs)
{
  guint width = row->storage->tile_bytes;
  gsize luma_above = row->plane ? 2 * row->plane_rows : 0;

  runs[0] = make_run (width, tiles_across (row), (luma_above + row->y) * width,
      row->stride * width, 0, width);
  return 1;
}

static guint
locate_in_split_row (const V4l2PixStorageRow *row, V4l2PixRun *runs)
{
  guint half = row->bytes / 2;

  runs[0] = make_run (1, half, row->y * row->stride, 1, 0, 2);
  runs[1] = make_run (1, half, row->y * row->stride + half, 1, 1, 2);
  return 2;
}

static guint
locate_in_shared_rows (const V4l2PixStorageRow *row, V4l2PixRun *runs)
{
  const V4l2PixSharedRow *place =
      &row->storage->rows[row->plane ? row->plane + 1 : row->y % 2];
  gsize pair = row->plane ? row->y : row->y / 2;
  gsize offset = 3 * pair * row->stride +
      place->half_strides * row->stride / 2 + place->bytes;

  if (place->step > 1)
    runs[0] = make_run (1, row->bytes, offset, place->step, 0, 1);
  else
    runs[0] = make_run (row->bytes, 1, offset, 0, 0, 0);
  return 1;
}

/* Where @plane starts in a 4:2:0 block with this much luma. */
static guint
offset_in_block (guint plane, guint luma_bytes)
{
  return plane ? luma_bytes + (plane - 1) * luma_bytes / 4 : 0;
}

static guint
locate_in_shared_stream (const V4l2PixStorageRow *row, V4l2PixRun *runs)
{
  guint luma = row->storage->tile_bytes;
  guint piece = row->plane ? luma / 4 : luma, block = luma * 3 / 2;
  gsize start = (gsize) row->y * row->bytes;
  gsize first = start / piece * block + offset_in_block (row->plane, luma);
  guint head = MIN (piece - start % piece, row->bytes);
  guint whole = (row->bytes - head) / piece, tail = (row->bytes - head) % piece;

  runs[0] = make_run (head, 1, first + start % piece, 0, 0, 0);
  runs[1] = make_run (piece, whole, first + block, block, head, piece);
  runs[2] = make_run (tail, tail > 0, first + (gsize) (whole + 1) * block, 0,
      row->bytes - tail, 0);
  return 3;
}

static guint
locate_in_shared_tiles (const V4l2PixStorageRow *row, V4l2PixRun *runs)
{
  guint width = row->storage->tile_bytes;
  guint height = row->storage->tile_rows[row->plane > 0];
  guint luma = 2 * width * row->storage->tile_rows[0], block = luma * 3 / 2;
  guint tiles = row->plane ? 1 : 2, blocks = tiles_across (row) / tiles;
  gsize first = (gsize) (row->y / height) * blocks * block +
      offset_in_block (row->plane, luma);

  for (guint tile = 0; tile < tiles; tile++)
    runs[tile] = make_run (width, blocks,
        first + (gsize) (tile * height + row->y % height) * width, block,
        tile * width, tiles * width);
  return tiles;
}

static const struct
{
  guint (*locate) (const V4l2PixStorageRow *row, V4l2PixRun *runs);
  gboolean is_tiled, has_columns, is_shared, rows_share_bytes;
} kinds[] = {
    [V4L2PIX_STORAGE_TILES] = {locate_in_tiles, .is_tiled = TRUE},
    [V4L2PIX_STORAGE_Z_TILES] = {locate_in_z_tiles, .is_tiled = TRUE},
    [V4L2PIX_STORAGE_SPLIT_TILES] = {locate_in_split_tiles, .is_tiled = TRUE},
    [V4L2PIX_STORAGE_COLUMN_SPLIT_TILES] = {locate_in_split_tiles,
        .is_tiled = TRUE, .rows_share_bytes = TRUE},
    [V4L2PIX_STORAGE_COLUMNS] = {locate_in_columns, .is_tiled = TRUE,
        .has_columns = TRUE},
    [V4L2PIX_STORAGE_SPLIT_ROWS] = {locate_in_split_row},
    [V4L2PIX_STORAGE_SHARED_ROWS] = {locate_in_shared_rows, .is_shared = TRUE},
    [V4L2PIX_STORAGE_SHARED_STREAM] = {locate_in_shared_stream,
        .is_shared = TRUE},
    [V4L2PIX_STORAGE_SHARED_TILES] = {locate_in_shared_tiles,
        .is_shared = TRUE},
    [V4L2PIX_STORAGE_SHARED_COLUMNS] = {locate_in_shared_columns,
        .is_tiled = TRUE, .has_columns = TRUE, .is_shared = TRUE},
};

G_STATIC_ASSERT (G_N_ELEMENTS (kinds) == V4L2PIX_STORAGE_COUNT);

gboolean
v4l2pix_storage_is_tiled (const V4l2PixStorage *storage)
{
  return storage && kinds[storage->kind].is_tiled;
}

gboolean
v4l2pix_storage_has_columns (const V4l2PixStorage *storage)
{
  return storage && kinds[storage->kind].has_columns;
}

gboolean
v4l2pix_storage_is_shared (const V4l2PixStorage *storage)
{
  return storage && kinds[storage->kind].is_shared;
}

gboolean
v4l2pix_storage_rows_share_bytes (const V4l2PixStorage *storage)
{
  return storage && kinds[storage->kind].rows_share_bytes;
}

guint
v4l2pix_storage_locate_row (
    const V4l2PixStorageRow *row, V4l2PixRun runs[V4L2PIX_MAX_RUNS])
{
  return kinds[row->storage->kind].locate (row, runs);
}

/* Moves bits from up to four rows into one: every read, write and repack.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "kernels/repacker.h"

#include <string.h>

#include "kernels/orc/columns.h"
#include "kernels/shuffles.h"

struct _V4l2PixRepacker
{
  const V4l2PixKernels *kernels;
  guint row_bytes;
  /* With neither of these it is a copy, from this offset. */
  V4l2PixShuffles *shuffles;
  V4l2PixColumns *columns;
  guint copy_offset;
};

void
v4l2pix_bit_map_init (V4l2PixBitMap *map, guint out_bytes)
{
  *map = (V4l2PixBitMap){.out_bytes = out_bytes,
      .fill = g_malloc0 (out_bytes),
      .pieces = g_array_new (FALSE, FALSE, sizeof (V4l2PixPiece))};
}

void
v4l2pix_bit_map_clear (V4l2PixBitMap *map)
{
  g_free (map->fill);
  g_array_unref (map->pieces);
}

void
v4l2pix_bit_map_add (
    V4l2PixBitMap *map, guint out_bit, guint source, guint in_bit)
{
  const V4l2PixPiece bit = {out_bit / 8, source, in_bit / 8,
      (gint) (out_bit % 8) - (gint) (in_bit % 8), 1 << (out_bit % 8)};

  for (guint i = map->pieces->len; i > 0; i--) {
    V4l2PixPiece *piece = &g_array_index (map->pieces, V4l2PixPiece, i - 1);

    if (piece->out_byte != bit.out_byte)
      break;
    if (piece->source == source && piece->in_byte == bit.in_byte &&
        piece->shift == bit.shift) {
      piece->mask |= bit.mask;
      return;
    }
  }
  g_array_append_val (map->pieces, bit);
}

static gboolean
find_copy (const V4l2PixBitMap *map, guint *offset)
{
  const V4l2PixPiece *pieces = (const V4l2PixPiece *) map->pieces->data;

  if (map->pieces->len != map->out_bytes || map->in_bytes[0] != map->out_bytes)
    return FALSE;
  *offset = pieces[0].in_byte;
  for (guint i = 0; i < map->out_bytes; i++) {
    if (pieces[i].source != 0 || pieces[i].mask != 0xff ||
        pieces[i].in_byte != *offset + i)
      return FALSE;
  }
  return TRUE;
}

V4l2PixRepacker *
v4l2pix_repacker_new (
    const V4l2PixKernels *kernels, const V4l2PixBitMap *map, guint row_bytes)
{
  V4l2PixRepacker *repacker = g_new0 (V4l2PixRepacker, 1);

  repacker->kernels = kernels;
  repacker->row_bytes = row_bytes;
  if (find_copy (map, &repacker->copy_offset))
    return repacker;
  if (kernels->shuffle)
    repacker->shuffles = v4l2pix_shuffles_new (kernels, map, row_bytes);
  else
    repacker->columns = v4l2pix_columns_new (map);
  return repacker;
}

void
v4l2pix_repacker_free (V4l2PixRepacker *repacker)
{
  g_clear_pointer (&repacker->shuffles, v4l2pix_shuffles_free);
  g_clear_pointer (&repacker->columns, v4l2pix_columns_free);
  g_free (repacker);
}

gboolean
v4l2pix_repacker_is_copy (const V4l2PixRepacker *repacker)
{
  return !repacker->shuffles && !repacker->columns;
}

void
v4l2pix_repacker_run (const V4l2PixRepacker *repacker, guint8 *out,
    const guint8 *const *in, gsize rows)
{
  if (repacker->shuffles)
    repacker->kernels->shuffle (
        repacker->shuffles, out, in, repacker->row_bytes);
  else if (repacker->columns)
    v4l2pix_columns_run (repacker->columns, out, in, repacker->row_bytes);
  else
    memcpy (out, in[0] + repacker->copy_offset, rows * repacker->row_bytes);
}

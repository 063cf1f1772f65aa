/* Moves bits from up to four rows into one: every read, write and repack.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "kernels/repacker.h"

#include <string.h>

#include "kernels/orc/repacker.h"
#include "kernels/shuffles.h"

struct _V4l2PixRepacker
{
  const V4l2PixKernels *kernels;
  guint row_bytes;
  /* If both are NULL, the repacker writes a constant byte, or copies bytes from
   * copy_offset on. */
  V4l2PixShuffles *shuffles;
  V4l2PixOrcRepacker *orc;
  V4l2PixCopyKernel copy;
  guint copy_offset;
  gboolean is_constant;
  guint8 constant;
};

void
v4l2pix_repack_map_init (V4l2PixRepackMap *map, guint out_bytes)
{
  *map = (V4l2PixRepackMap){.out_bytes = out_bytes,
      .fill = g_malloc0 (out_bytes),
      .bit_fields = g_array_new (FALSE, FALSE, sizeof (V4l2PixBitField))};
}

void
v4l2pix_repack_map_clear (V4l2PixRepackMap *map)
{
  g_free (map->fill);
  g_array_unref (map->bit_fields);
}

void
v4l2pix_repack_map_add (
    V4l2PixRepackMap *map, guint out_bit, guint source, guint in_bit)
{
  const V4l2PixBitField bit = {out_bit / 8, source, in_bit / 8,
      (gint) (out_bit % 8) - (gint) (in_bit % 8), 1 << (out_bit % 8)};

  for (guint i = map->bit_fields->len; i > 0; i--) {
    V4l2PixBitField *bit_field =
        &g_array_index (map->bit_fields, V4l2PixBitField, i - 1);

    if (bit_field->out_byte != bit.out_byte)
      break;
    if (bit_field->source == source && bit_field->in_byte == bit.in_byte &&
        bit_field->shift == bit.shift) {
      bit_field->mask |= bit.mask;
      return;
    }
  }
  g_array_append_val (map->bit_fields, bit);
}

static gboolean
find_copy (const V4l2PixRepackMap *map, guint *offset)
{
  const V4l2PixBitField *bit_fields =
      (const V4l2PixBitField *) map->bit_fields->data;

  if (map->bit_fields->len != map->out_bytes ||
      map->in_bytes[0] != map->out_bytes)
    return FALSE;
  *offset = bit_fields[0].in_byte;
  for (guint i = 0; i < map->out_bytes; i++) {
    if (bit_fields[i].source != 0 || bit_fields[i].mask != 0xff ||
        bit_fields[i].in_byte != *offset + i)
      return FALSE;
  }
  return TRUE;
}

V4l2PixRepacker *
v4l2pix_repacker_new (
    const V4l2PixKernels *kernels, const V4l2PixRepackMap *map, guint row_bytes)
{
  V4l2PixRepacker *repacker = g_new0 (V4l2PixRepacker, 1);

  repacker->kernels = kernels;
  repacker->copy = V4L2PIX_SET_FOR (kernels, copy)->copy;
  repacker->row_bytes = row_bytes;
  repacker->is_constant = map->bit_fields->len == 0 &&
      memcmp (map->fill, map->fill + 1, map->out_bytes - 1) == 0;
  repacker->constant = map->fill[0];
  if (repacker->is_constant || find_copy (map, &repacker->copy_offset))
    return repacker;
  if (kernels->shuffle)
    repacker->shuffles = v4l2pix_shuffles_new (kernels, map, row_bytes);
  else
    repacker->orc = v4l2pix_orc_repacker_new (map);
  return repacker;
}

void
v4l2pix_repacker_free (V4l2PixRepacker *repacker)
{
  g_clear_pointer (&repacker->shuffles, v4l2pix_shuffles_free);
  g_clear_pointer (&repacker->orc, v4l2pix_orc_repacker_free);
  g_free (repacker);
}

gboolean
v4l2pix_repacker_is_copy (const V4l2PixRepacker *repacker)
{
  return !repacker->shuffles && !repacker->orc;
}

gboolean
v4l2pix_repacker_takes_one_pass (const V4l2PixRepacker *repacker)
{
  return repacker->shuffles
      ? v4l2pix_shuffles_take_one_pass (repacker->shuffles)
      : !repacker->orc;
}

gdouble
v4l2pix_repacker_get_cost (const V4l2PixRepacker *repacker)
{
  return repacker->shuffles
      ? v4l2pix_shuffles_get_cost (repacker->shuffles) * repacker->row_bytes
      : 0;
}

void
v4l2pix_repacker_run (const V4l2PixRepacker *repacker, guint8 *out,
    const guint8 *const *in, gsize rows)
{
  if (repacker->shuffles)
    repacker->kernels->shuffle (
        repacker->shuffles, out, in, rows * repacker->row_bytes);
  else if (repacker->orc)
    v4l2pix_orc_repacker_run (repacker->orc, out, in, repacker->row_bytes);
  else if (repacker->is_constant)
    memset (out, repacker->constant, rows * repacker->row_bytes);
  else
    repacker->copy (
        out, in[0] + repacker->copy_offset, rows * repacker->row_bytes);
}

/* Fused kernels of the ORC set that treat all samples of a plane alike.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "kernels/orc/fused.h"
#include "kernels/orc/pixels.h"

void
v4l2pix_orc_fused_split_chroma (
    const V4l2PixFusion *fusion, const V4l2PixRows *rows, gsize x, gsize end)
{
  v4l2pix_orc_split_bytes (rows->out[0] + x, rows->out[1] + x,
      WORDS (rows->in[0]) + x, (gint) (end - x));
}

void
v4l2pix_orc_fused_merge_chroma (
    const V4l2PixFusion *fusion, const V4l2PixRows *rows, gsize x, gsize end)
{
  v4l2pix_orc_merge_bytes ((guint16 *) rows->out[0] + x, rows->in[0] + x,
      rows->in[1] + x, (gint) (end - x));
}

void
v4l2pix_orc_fused_words_to_bytes (
    const V4l2PixFusion *fusion, const V4l2PixRows *rows, gsize x, gsize end)
{
  guint16 swapped[CHUNK];

  EACH_CHUNK (x, end, n) {
    const guint16 *in = WORDS (rows->in[0]) + x;

    if (fusion->big_endian) {
      v4l2pix_orc_swap_bytes (swapped, in, n);
      in = swapped;
    }
    if (v4l2pix_fusion_only_rounds (fusion))
      v4l2pix_orc_round_words (
          rows->out[0] + x, in, fusion->gain_offset->offset, n);
    else
      v4l2pix_orc_narrow_words (rows->out[0] + x, in, 1 << fusion->shift[0],
          v4l2pix_top_bits (fusion->depth[0]), fusion->gain_offset->gain,
          fusion->gain_offset->offset, n);
  }
}

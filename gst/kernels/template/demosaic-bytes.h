/* The bilinear demosaic of 8-bit samples, which stay bytes throughout.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

/* (a + b + c + d + 2) >> 2. A mean of means is one too high where two roundings
 * went up. */
INLINE V
mean_of_four_bytes (V a, V b, V c, V d)
{
  const V first = v_mean_bytes (a, b), second = v_mean_bytes (c, d);
  const V excess = v_and (v_or (v_xor (a, b), v_xor (c, d)),
      v_and (v_xor (first, second), v_splat (0x0101)));

  return v_subtract (v_mean_bytes (first, second), excess);
}

/* The bytes of red or blue come from @at_colour, and the others from @at_green. */
INLINE V
by_site (gboolean odd, V at_colour, V at_green)
{
  return odd ? v_join_bytes (at_green, at_colour)
             : v_join_bytes (at_colour, at_green);
}

/* Gives the row's own red or blue, green, and the other colour.
 *
 * Only red and blue pixels need means of four: of the greens beside them, and of
 * their corners. One vector takes both, the second in the place of the pair's green. */
INLINE void
demosaic_bytes (const guint8 *above, const guint8 *row, const guint8 *below,
    gboolean odd, V colour[3])
{
  const gssize far = odd ? 2 : -2;
  const V own = v_load (row), left = v_load (row - 1), right = v_load (row + 1);
  const V up = v_load (above), down = v_load (below);
  const V means = mean_of_four_bytes (by_site (odd, left, v_load (above + far)),
      by_site (odd, right, v_load (below + far)), up, down);

  colour[0] = by_site (odd, own, v_mean_bytes (left, right));
  colour[1] = by_site (odd, means, own);
  colour[2] =
      by_site (odd, odd ? v_shift_left (means, 8) : v_shift_right (means, 8),
          v_mean_bytes (up, down));
}

INLINE void
bayer_bytes_loop (const V4l2PixFusion *fusion, const V4l2PixRows *shared,
    gsize x, gsize end, gboolean odd, gboolean last, V4l2PixPixelShape to)
{
  const V fill = v_fill_of (fusion);
  EdgeBlocks edges[3];
  V4l2PixRows rows;

  copy_rows (&rows, shared);
  for (guint row = 0; row < 3; row++)
    copy_edge_blocks (&edges[row], rows.in[row], x, end, fusion->width);
  EACH_SPAN (span) {
    const guint8 *const in[3] = {
        edges[0].start[span], edges[1].start[span], edges[2].start[span]};
    gsize i = 0;

    EACH_BLOCK_OF_SPAN (at, span, x, end) {
      V colour[3];

      prefetch (in[2] + i, 1, PREFETCH_BYTES);
      demosaic_bytes (in[0] + i, in[1] + i, in[2] + i, odd, colour);
      store_pixels (&rows, at, to,
          (const V[]){colour[last ? 2 : 0], colour[1], colour[last ? 0 : 2]},
          fill);
      i += VECTOR_BYTES;
    }
  }
}

static void
bayer_bytes_to_rgb (
    const V4l2PixFusion *fusion, const V4l2PixRows *rows, gsize x, gsize end)
{
  FOR_MOSAIC_PHASE (fusion, bayer_bytes_loop, rows, x, end);
}

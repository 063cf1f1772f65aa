/* Demosaics a block, and the fused kernel that does only that.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

/* The means are taken in the order of the stencils in engine/stages/bayer.c,
 * since each one rounds. */

/* Bilinear demosaic of the row whose six word rows start at @in. */
INLINE Colours
demosaic (const guint8 *const *in, gsize x, gboolean odd, gboolean last)
{
  /* Of red and blue, this row has one, and the rows above and below the other. */
  const guint own = last ? 2 : 0, other = 2 - own;
  const gint side = odd ? 2 : -2;
  const guint8 *colour = in[2 + odd] + x, *green = in[3 - odd] + x;
  const guint8 *above = in[1 - odd] + x, *below = in[5 - odd] + x;
  V vertical = v_mean (v_load (above), v_load (below));
  Colours out;

  out.at[odd][own] = v_load (colour);
  out.at[odd][1] = v_mean (v_mean (v_load (green), v_load (green + side)),
      v_mean (v_load (in[odd] + x), v_load (in[4 + odd] + x)));
  out.at[odd][other] =
      v_mean (vertical, v_mean (v_load (above + side), v_load (below + side)));
  out.at[!odd][own] = v_mean (v_load (colour), v_load (colour - side));
  out.at[!odd][1] = v_load (green);
  out.at[!odd][other] = vertical;
  return out;
}

/* The even or the odd pixels of a block, in the middle of five picture rows. */
typedef struct
{
  const guint8 *const *in;
  gsize x;
  gint column;
} MosaicSite;

INLINE V
sample_at (const MosaicSite *site, gint right, gint down)
{
  const gint column = site->column + right;

  return v_load (
      site->in[2 * (2 + down) + (column & 1)] + site->x + (column & ~1));
}

/* The mean of the two samples at @along on either side, moved by @across. */
INLINE V
mean_along (const MosaicSite *site, gboolean vertical, gint along, gint across)
{
  return vertical ? v_mean (sample_at (site, across, -along),
                        sample_at (site, across, along))
                  : v_mean (sample_at (site, -along, across),
                        sample_at (site, along, across));
}

/* A correction is split into what it adds and what it takes away, of which one
 * is zero. Each then fits a word, and saturating clips the result. */
INLINE V
v_correct (V plain, V rise, V fall)
{
  return v_subtract_saturated (v_add_saturated (plain, rise), fall);
}

/* At red or blue, green gets 1/2 of the correction and the other colour 3/4.
 * Both round to the nearest, and halves up. */
INLINE void
sharpen_at_colour (const MosaicSite *site, V *green, V *other)
{
  const V own = sample_at (site, 0, 0), zero = v_splat (0);
  const V around =
      v_mean (mean_along (site, FALSE, 2, 0), mean_along (site, TRUE, 2, 0));
  const V rise = v_subtract_saturated (own, around),
          fall = v_subtract_saturated (around, own);
  const V half_rise = v_mean (rise, zero), half_fall = v_shift_right (fall, 1);

  *green = v_correct (*green, half_rise, half_fall);
  *other = v_correct (*other, v_subtract (rise, v_shift_right (half_rise, 1)),
      v_subtract (fall, v_mean (half_fall, zero)));
}

/* At green, for the colour beside it, or if @vertical above and below it. */
INLINE V
sharpen_at_green (const MosaicSite *site, gboolean vertical, V plain)
{
  const V green = sample_at (site, 0, 0);
  const V around = v_mean (v_mean (mean_along (site, !vertical, 1, -1),
                               mean_along (site, !vertical, 1, 1)),
      v_mean (mean_along (site, vertical, 2, 0), green));
  V own = mean_along (site, !vertical, 2, 0);

  for (guint i = 0; i < 3; i++)
    own = v_mean (own, green);
  return v_correct (plain, v_subtract_saturated (own, around),
      v_subtract_saturated (around, own));
}

/* Malvar, He and Cutler's demosaic of the row whose ten word rows start at @in. */
INLINE Colours
demosaic_sharply (const guint8 *const *in, gsize x, gboolean odd, gboolean last)
{
  const MosaicSite colour = {in, x, odd}, green = {in, x, !odd};
  const guint own = last ? 2 : 0, other = 2 - own;
  Colours out = demosaic (in + 2, x, odd, last);

  sharpen_at_colour (&colour, &out.at[odd][1], &out.at[odd][other]);
  out.at[!odd][own] = sharpen_at_green (&green, FALSE, out.at[!odd][own]);
  out.at[!odd][other] = sharpen_at_green (&green, TRUE, out.at[!odd][other]);
  return out;
}

INLINE void
bayer_to_words_loop (
    const V4l2PixRows *shared, gsize x, gsize end, gboolean odd, gboolean sharp)
{
  V4l2PixRows rows;

  copy_rows (&rows, shared);
  EACH_BLOCK (x, end) {
    const Colours words = sharp ? demosaic_sharply (rows.in, x, odd, FALSE)
                                : demosaic (rows.in, x, odd, FALSE);

    for (guint c = 0; c < 3; c++)
      for (gsize half = 0; half < 2; half++)
        v_store (rows.out[c] + 2 * x + half * VECTOR_BYTES,
            v_interleave_words (words.at[0][c], words.at[1][c], half));
  }
}

static void
bayer_to_words (
    const V4l2PixFusion *fusion, const V4l2PixRows *rows, gsize x, gsize end)
{
  if (fusion->sharp && fusion->mosaic.odd)
    bayer_to_words_loop (rows, x, end, TRUE, TRUE);
  else if (fusion->sharp)
    bayer_to_words_loop (rows, x, end, FALSE, TRUE);
  else if (fusion->mosaic.odd)
    bayer_to_words_loop (rows, x, end, TRUE, FALSE);
  else
    bayer_to_words_loop (rows, x, end, FALSE, FALSE);
}

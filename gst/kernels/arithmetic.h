/* The fixed-point steps that staged and fused kernels share.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include <glib.h>

G_BEGIN_DECLS

/* Gain and offset, and matrix rows, work on "centred" words: the unsigned word
 * minus this, as a signed one. */
#define V4L2PIX_WORD_MIDDLE 0x8000

/* The mask of a sample of up to 16 bits at the top of a word. */
static inline guint16
v4l2pix_top_bits (guint depth)
{
  return (guint16) (0xffff0000 >> depth);
}

/* Takes a centred word x to x + (x * gain >> 16) + offset, saturated. The gain
 * is in 65536ths and the offset in word units, so a gain of 16384 multiplies by
 * 1.25. Factors lie between 0.5 and 1.5; the gain is never -32768. */
typedef struct
{
  gint16 gain, offset;
} V4l2PixGainOffset;

static inline gboolean
v4l2pix_gain_offset_is_same (
    const V4l2PixGainOffset *a, const V4l2PixGainOffset *b)
{
  return a->gain == b->gain && a->offset == b->offset;
}

/* Whether adding the offset, clipped, is all that @gain_offset does. */
static inline gboolean
v4l2pix_gain_offset_only_adds (const V4l2PixGainOffset *gain_offset)
{
  return gain_offset->gain == 0 && gain_offset->offset >= 0;
}

/* One row of a matrix, applied to the centred words x of 1 to 3 inputs. The
 * result is clipped. The same fields serve two precisions.
 *
 * Narrow, for results of up to 8 bits: bias + sum (x * weight >> 16), a code
 * with @shift fractional bits. With a shift of 6, a weight of 16384 is a
 * factor of 1 and a sum of 6400 is code 100. Weights are even, because NEON's
 * multiply doubles its product and so is given half of each.
 *
 * Wide: (bias + sum (x * weight)) >> shift, a centred word. */
typedef struct
{
  guint n_inputs;
  gint16 weight[3];
  gint32 bias;
  guint shift;
} V4l2PixMatrixRow;

/* The bias with which a narrow row gives the same sum from words that are not
 * centred. It is exact because the weights are even. */
static inline gint
v4l2pix_matrix_row_uncentred_bias (const V4l2PixMatrixRow *matrix_row)
{
  return matrix_row->bias -
      (matrix_row->weight[0] + matrix_row->weight[1] + matrix_row->weight[2]) /
      2;
}

/* The fractional bits of narrow rows. Y'CbCr to RGB has one fewer, because its
 * sums go far outside 0..255 before they are clipped. */
#define V4L2PIX_TO_RGB_SHIFT 5
#define V4L2PIX_TO_YUV_SHIFT 6

G_END_DECLS

/* The fixed-point steps that staged and fused kernels share.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include <glib.h>

G_BEGIN_DECLS

/* Both steps centre their inputs and work on signed words. */
#define V4L2PIX_WORD_MIDDLE 0x8000

/* The mask of a sample of up to 16 bits at the top of a word. */
static inline guint16
v4l2pix_top_bits (guint depth)
{
  return (guint16) (0xffff0000 >> depth);
}

/* x + (x * gain >> 16) + offset, clipped: a factor between 0.5 and 1.5. */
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

/* One row of a matrix, clipped.
 *
 * Narrow, for results of up to 8 bits: bias + sum (x * weight >> 16), a code
 * with @shift fractional bits. Weights are even, since NEON's multiply doubles.
 *
 * Wide: (bias + sum (x * weight)) >> shift, a centred word. */
typedef struct
{
  guint n_inputs;
  gint16 weight[3];
  gint32 bias;
  guint shift;
} V4l2PixMatrixRow;

/* A narrow dot's bias for inputs that are not centred; its even weights make
 * this exact. */
static inline gint
v4l2pix_matrix_row_uncentred_bias (const V4l2PixMatrixRow *matrix_row)
{
  return matrix_row->bias -
      (matrix_row->weight[0] + matrix_row->weight[1] + matrix_row->weight[2]) /
      2;
}

/* The narrow shifts: Y'CbCr to RGB needs the range, the rest the precision. */
#define V4L2PIX_TO_RGB_SHIFT 5
#define V4L2PIX_TO_YUV_SHIFT 6

G_END_DECLS

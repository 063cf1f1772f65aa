/* The fixed-point steps that staged and fused kernels share.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include <glib.h>

G_BEGIN_DECLS

/* Both steps centre their inputs and work on signed words. */
#define V4L2PIX_WORD_MIDDLE 0x8000

/* x + (x * gain >> 16) + offset, clipped: a factor between 0.5 and 1.5. */
typedef struct
{
  gint16 gain, offset;
} V4l2PixScale;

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
} V4l2PixDot;

/* The narrow shifts: Y'CbCr to RGB needs the range, the rest the precision. */
#define V4L2PIX_TO_RGB_SHIFT 5
#define V4L2PIX_TO_YUV_SHIFT 6

G_END_DECLS

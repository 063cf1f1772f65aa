/* What a change of format loses, and what it costs.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "format/format.h"

G_BEGIN_DECLS

/* In the order in which they count. Less is better. */
typedef enum
{
  /* Colour, a view, or most of the samples. */
  V4L2PIX_LOSS_PICTURE,
  V4L2PIX_LOSS_FIELDS,
  V4L2PIX_LOSS_ALPHA,
  /* Bits among the first eight. */
  V4L2PIX_LOSS_COARSE_DEPTH,
  V4L2PIX_LOSS_LINEAR_LIGHT,
  V4L2PIX_LOSS_CHROMA,
  V4L2PIX_LOSS_FINE_DEPTH,
  V4L2PIX_LOSS_MODEL,
  /* Encoding and range. */
  V4L2PIX_LOSS_COLORIMETRY,
  /* From here on nothing is lost but time. */
  V4L2PIX_LOSS_COPY,
  V4L2PIX_LOSS_WORK,
  V4L2PIX_LOSS_BITS_PER_PIXEL,
  V4L2PIX_LOSS_OTHER_NAME,
  V4L2PIX_LOSS_COUNT,
} V4l2PixLossKind;

typedef struct
{
  guint8 of[V4L2PIX_LOSS_COUNT];
} V4l2PixLoss;

/* Fills in what depends on the two formats. The entries for fields and
 * colorimetry are not touched. */
void v4l2pix_loss_add_formats (
    V4l2PixLoss *loss, const V4l2PixFormat *in, const V4l2PixFormat *out);

/* Counts the cost of writing @out, even if it has the same bytes as @in. */
void v4l2pix_loss_add_copy (
    V4l2PixLoss *loss, const V4l2PixFormat *in, const V4l2PixFormat *out);

gint v4l2pix_loss_compare (const V4l2PixLoss *a, const V4l2PixLoss *b);

G_END_DECLS

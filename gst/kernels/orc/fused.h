/* The fused families as short sequences of ORC kernels.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

/* Most of them need a little-endian processor. The set's block is one position,
 * so each call converts a whole row. */

#include "kernels/fusion.h"

G_BEGIN_DECLS

G_STATIC_ASSERT (V4L2PIX_TO_RGB_SHIFT == 5 && V4L2PIX_TO_YUV_SHIFT == 6);

/* The pixels that one ORC kernel hands to the next at a time. */
#define CHUNK 1024

#define EACH_CHUNK(x, end, n)                                                  \
  for (gint n; ((n) = (gint) MIN ((end) - (x), CHUNK)) > 0; (x) += (n))

#define WORDS(row) ((const guint16 *) (row))

/* The first two colours, and the third with the fill. */
typedef struct
{
  guint16 low[CHUNK], high[CHUNK];
} V4l2PixOrcPixels;

/* Writes @n of them to the output's row, from the pixel @x. */
void v4l2pix_orc_write_pixels (const V4l2PixFusion *fusion,
    const V4l2PixRows *rows, gsize x, const V4l2PixOrcPixels *pixels, gint n);

/* Splits @n pixels of packed 4:2:2 into luma bytes and chroma pairs. */
void v4l2pix_orc_split_macropixels (const V4l2PixYuvBytes *bytes, guint8 *luma,
    guint8 *pairs, const guint8 *macropixels, gint n);

#define FUSED_KERNEL(name)                                                     \
  void v4l2pix_orc_fused_##name (const V4l2PixFusion *fusion,                  \
      const V4l2PixRows *rows, gsize x, gsize end)

FUSED_KERNEL (yuv_to_rgb);
FUSED_KERNEL (bayer_bytes_to_rgb);
FUSED_KERNEL (rgb16_to_rgb);
FUSED_KERNEL (yuv_words_to_rgb);
FUSED_KERNEL (words_to_pixels);
FUSED_KERNEL (rgb_to_yuv);
FUSED_KERNEL (yuv_to_yuv);
FUSED_KERNEL (split_chroma);
FUSED_KERNEL (merge_chroma);
FUSED_KERNEL (words_to_bytes);

#undef FUSED_KERNEL

G_END_DECLS

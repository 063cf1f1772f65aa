/* The fused families as short chains of ORC kernels.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

/* Most take the first byte of a word to be its low one. With blocks of one
 * position, they always get a whole row. */

#include "kernels/fusion.h"

G_BEGIN_DECLS

G_STATIC_ASSERT (V4L2PIX_TO_RGB_SHIFT == 5 && V4L2PIX_TO_YUV_SHIFT == 6);

/* The pixels that a chain passes on at a time. */
#define CHUNK 1024

#define EACH_CHUNK(x, end, n)                                                  \
  for (gint n; ((n) = (gint) MIN ((end) - (x), CHUNK)) > 0; (x) += (n))

#define WORDS(row) ((const guint16 *) (row))

/* The first two colours, and the third with the fill. */
typedef struct
{
  guint16 low[CHUNK], high[CHUNK];
} V4l2PixOrcPixels;

/* Parts @n pixels of quads into luma bytes and chroma pairs. */
void v4l2pix_orc_split_quads (const V4l2PixYuvBytes *bytes, guint8 *luma,
    guint8 *pairs, const guint8 *quads, gint n);

#define CHAIN(name)                                                            \
  void v4l2pix_chain_##name (const V4l2PixFusion *fusion,                      \
      const V4l2PixRows *rows, gsize x, gsize end)

CHAIN (yuv_to_rgb);
CHAIN (rgb16_to_rgb);
CHAIN (yuv_words_to_rgb);
CHAIN (words_to_pixels);
CHAIN (rgb_to_yuv);
CHAIN (yuv_to_yuv);
CHAIN (split_pairs);
CHAIN (merge_pairs);
CHAIN (words_to_bytes);

#undef CHAIN

G_END_DECLS

/* Kernels that read, compute and write a row in one pass.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "kernels/arithmetic.h"

G_BEGIN_DECLS

#define V4L2PIX_MAX_INPUT_ROWS 8
#define V4L2PIX_MAX_OUTPUT_ROWS 4

typedef struct
{
  const guint8 *in[V4L2PIX_MAX_INPUT_ROWS];
  guint8 *out[V4L2PIX_MAX_OUTPUT_ROWS];
} V4l2PixRows;

/* Y'CbCr comes as up to four rows. Chroma is half as wide as luma. */
enum
{
  V4L2PIX_ROW_LUMA,
  V4L2PIX_ROW_SECOND_LUMA,
  V4L2PIX_ROW_CHROMA,
  V4L2PIX_ROW_SECOND_CHROMA,
  /* Inputs only: the chroma of the row that is blended in. */
  V4L2PIX_ROW_FAR_CHROMA,
  V4L2PIX_ROW_SECOND_FAR_CHROMA,
};

typedef enum
{
  /* Four bytes for two pixels, in the luma row. */
  V4L2PIX_YUV_QUADS,
  /* Luma bytes, and a row of chroma pairs. */
  V4L2PIX_YUV_PAIRS,
  V4L2PIX_YUV_PLANES,
  /* Inputs only: chroma in word rows, and luma in quads, bytes or words. */
  V4L2PIX_YUV_QUADS_AND_WORDS,
  V4L2PIX_YUV_BYTES_AND_WORDS,
  V4L2PIX_YUV_WORDS,
} V4l2PixYuvShape;

typedef struct
{
  V4l2PixYuvShape shape;
  /* The byte of each sample in its quad or pair. */
  guint8 luma[2], chroma[2];
} V4l2PixYuvBytes;

/* Three colour bytes, green in the middle. */
typedef enum
{
  V4L2PIX_PIXELS_BARE,
  V4L2PIX_PIXELS_FILL_LAST,
  V4L2PIX_PIXELS_FILL_FIRST,
} V4l2PixPixelShape;

/* A mosaic comes as word rows, two for each picture row from the one above to
 * the one below: its even columns, then its odd ones. */
typedef struct
{
  /* In the first row: is the colour that is not green at odd columns, and is
   * it the last of the three? */
  gboolean odd, last;
} V4l2PixMosaicPhase;

typedef enum
{
  /* The first chroma feeds the first colour, the second the last. */
  V4L2PIX_FUSED_YUV_TO_RGB,
  V4L2PIX_FUSED_BAYER_TO_RGB,
  V4L2PIX_FUSED_RGB16_TO_RGB,
  V4L2PIX_FUSED_RGB_TO_YUV,
  V4L2PIX_FUSED_BAYER_TO_YUV,
  V4L2PIX_FUSED_YUV_TO_YUV,
  /* Chroma alone, between pairs and planes; positions count pairs. */
  V4L2PIX_FUSED_SPLIT_PAIRS,
  V4L2PIX_FUSED_MERGE_PAIRS,
  /* Positions count samples. */
  V4L2PIX_FUSED_WORDS_TO_BYTES,
  V4L2PIX_FUSED_COUNT,
} V4l2PixFusedFamily;

/* Each family reads the fields that concern it. */
typedef struct
{
  V4l2PixYuvBytes yuv_in, yuv_out;
  V4l2PixPixelShape pixels;
  guint8 fill;
  V4l2PixMosaicPhase mosaic;

  /* Narrow, with all three weights, for each output component. */
  V4l2PixDot dot[3];
  V4l2PixScale scale;
  /* Takes each sample of a 16-bit word to the top. */
  guint8 shift[3], depth[3];

  /* Two luma rows share the output's chroma. */
  gboolean two_rows;
  /* Going down, chroma is weighted 1 2 1 across. */
  gboolean cosited;
  /* Going up, chroma is 3 parts its own row and 1 part the far one. */
  gboolean blend_rows;
  /* Going up, chroma is half its own sample and a quarter of each of these
   * neighbours, for even pixels and for odd ones. */
  gint8 neighbour[2][2];
} V4l2PixFusion;

/* Converts @blocks of vector_bytes pixels from the even position @x, touching
 * no other byte of a frame. */
typedef void (*V4l2PixFusedKernel) (const V4l2PixFusion *fusion,
    const V4l2PixRows *rows, gsize x, gsize blocks);

G_END_DECLS

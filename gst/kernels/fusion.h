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
  /* Rows of the input that are needed soon; only hints, never read. */
  const guint8 *upcoming[2];
  /* Above 1, that many rows follow each of these without a gap. */
  gsize count;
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
  V4L2PIX_YUV_PACKED,
  /* Luma bytes, and a row of chroma pairs. */
  V4L2PIX_YUV_SEMI_PLANAR,
  V4L2PIX_YUV_PLANAR,
} V4l2PixYuvShape;

typedef struct
{
  V4l2PixYuvShape shape;
  /* The byte of each sample in its quad or pair. */
  guint8 luma[2], chroma[2];
} V4l2PixYuvBytes;

/* How chroma is doubled or halved along a row. */
typedef enum
{
  /* Repeated, or the mean of two. */
  V4L2PIX_FILTER_X_BOX,
  /* Interpolated from the even pixels, or weighted 1 2 1. */
  V4L2PIX_FILTER_X_COSITED,
  /* Interpolated from between the pixels. */
  V4L2PIX_FILTER_X_CENTRED,
} V4l2PixChromaFilterX;

/* Three colour bytes for each pixel. */
typedef enum
{
  V4L2PIX_PIXELS_BARE,
  V4L2PIX_PIXELS_FILL_LAST,
  V4L2PIX_PIXELS_FILL_FIRST,
  /* For 4:4:4 only. Colour c of input row r is in[2 * c + r]. */
  V4L2PIX_PIXELS_PLANAR,
} V4l2PixPixelShape;

/* A mosaic comes as word rows, two for each picture row from the one above to
 * the one below: its even columns, then its odd ones. */
typedef struct
{
  /* In the first row: is the colour that is not green at odd columns, and is
   * it the last of the three? */
  gboolean odd, last;
} V4l2PixMosaicPhase;

/* RGB has green in the middle. The first chroma feeds the first colour and the
 * second the last; 4:4:4 has luma first. */
typedef enum
{
  V4L2PIX_FUSED_YUV_TO_RGB,
  V4L2PIX_FUSED_444_TO_RGB,
  V4L2PIX_FUSED_BAYER_TO_RGB,
  V4L2PIX_FUSED_RGB16_TO_RGB,
  /* From three word rows, and one of alpha unless that is NULL: through the
   * matrix of Y'CbCr, or through a scale. */
  V4L2PIX_FUSED_YUV_WORDS_TO_RGB,
  V4L2PIX_FUSED_WORDS_TO_PIXELS,
  V4L2PIX_FUSED_WORDS_TO_RGB16,
  V4L2PIX_FUSED_RGB_TO_YUV,
  V4L2PIX_FUSED_BAYER_TO_YUV,
  V4L2PIX_FUSED_YUV_TO_YUV,
  V4L2PIX_FUSED_YUV_TO_444,
  V4L2PIX_FUSED_444_TO_YUV,
  V4L2PIX_FUSED_SPLIT_PIXELS,
  /* Chroma alone, between pairs and planes; positions count pairs. */
  V4L2PIX_FUSED_SPLIT_PAIRS,
  V4L2PIX_FUSED_MERGE_PAIRS,
  /* Bytes or words, to word rows of the even and of the odd ones. */
  V4L2PIX_FUSED_SPLIT_MOSAIC,
  /* Through a scale; positions count samples. */
  V4L2PIX_FUSED_WORDS_TO_BYTES,
  V4L2PIX_FUSED_BYTES_TO_BYTES,
  V4L2PIX_FUSED_COUNT,
} V4l2PixFusedFamily;

/* Each family reads the fields that concern it. */
typedef struct
{
  /* The positions in a row. */
  gsize width;
  V4l2PixYuvBytes yuv_in, yuv_out;
  V4l2PixPixelShape pixels_in, pixels_out;
  guint8 fill;
  /* The input's fourth byte takes the place of the fill. */
  gboolean keeps_alpha;
  V4l2PixMosaicPhase mosaic;

  /* Narrow, with all three weights, for each output component. */
  V4l2PixMatrixRow matrix_row[3];
  /* One for all colours, except to 16-bit RGB. */
  V4l2PixGainOffset gain_offset[3];
  /* Takes each sample of a 16-bit word to the top. */
  guint8 shift[3], depth[3];
  gboolean has_words, big_endian;
  guint16 spare_bits;

  V4l2PixChromaFilterX filter_x;
  /* Two luma rows share the output's chroma. */
  gboolean two_rows;
  /* Going up, chroma is 3 parts its own row and 1 part the far one. */
  gboolean blend_rows;
} V4l2PixFusion;

/* Converts whole blocks from position @x to @end, and writes nothing else. Of a
 * frame it reads only the rows. With 2:1 chroma or a mosaic, both are even. */
typedef void (*V4l2PixFusedKernel) (
    const V4l2PixFusion *fusion, const V4l2PixRows *rows, gsize x, gsize end);

/* Whether words become bytes by adding the offset and taking their top. Adding
 * half a byte cannot carry from the bits below a sample. */
static inline gboolean
v4l2pix_fusion_only_rounds (const V4l2PixFusion *fusion)
{
  return fusion->shift[0] == 0 && !fusion->big_endian &&
      fusion->gain_offset->gain == 0 &&
      (fusion->gain_offset->offset & ~0x80) == 0;
}

G_END_DECLS

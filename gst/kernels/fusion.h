/* Kernels that read, compute and write a row in one pass.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "kernels/arithmetic.h"

G_BEGIN_DECLS

#define V4L2PIX_MAX_INPUT_ROWS 10
#define V4L2PIX_MAX_OUTPUT_ROWS 4
#define V4L2PIX_MAX_BLENDED_ROWS 4

typedef struct
{
  const guint8 *in[V4L2PIX_MAX_INPUT_ROWS];
  guint8 *out[V4L2PIX_MAX_OUTPUT_ROWS];
  /* Input rows that are needed soon. Kernels only prefetch them. */
  const guint8 *upcoming[2];
  /* The rows to process. Above 1, they follow each other without a gap. */
  gsize count;
} V4l2PixRows;

/* Indices into V4l2PixRows for Y'CbCr, whose chroma is half as wide as its luma.
 * The second luma row is the next picture row; the second chroma row is the
 * other chroma plane. */
enum
{
  V4L2PIX_ROW_LUMA,
  V4L2PIX_ROW_SECOND_LUMA,
  V4L2PIX_ROW_CHROMA,
  V4L2PIX_ROW_SECOND_CHROMA,
  /* Inputs only: the chroma of the row that is blended in. */
  V4L2PIX_ROW_FAR_CHROMA,
  V4L2PIX_ROW_SECOND_FAR_CHROMA,
  /* Inputs only: a plane of alpha bytes. */
  V4L2PIX_ROW_ALPHA,
};

typedef enum
{
  /* Macropixels of four bytes for two pixels, in the luma row, as in YUYV. */
  V4L2PIX_YUV_PACKED,
  /* Luma bytes, and a row of chroma pairs. */
  V4L2PIX_YUV_SEMI_PLANAR,
  V4L2PIX_YUV_PLANAR,
} V4l2PixYuvShape;

typedef struct
{
  V4l2PixYuvShape shape;
  /* Each sample's byte in its macropixel or chroma pair. UYVY has luma {1, 3},
   * and chroma {0, 2} if Cb is taken first. */
  guint8 luma[2], chroma[2];
} V4l2PixYuvBytes;

/* How chroma is upsampled or downsampled by 2 along a row. */
typedef enum
{
  /* Up, each sample is repeated. Down, it is the mean of two pixels. */
  V4L2PIX_FILTER_X_BOX,
  /* Samples lie on the even pixels. Up is linear; down has weights 1 2 1. */
  V4L2PIX_FILTER_X_COSITED,
  /* Samples lie between two pixels. Up is linear; down is the mean of two. */
  V4L2PIX_FILTER_X_CENTRED,
} V4l2PixChromaFilterX;

/* Where a pixel's three colour bytes lie: alone as in RGB, or with a fill byte
 * as in RGBx and xRGB. */
typedef enum
{
  V4L2PIX_PIXELS_NO_FILL,
  V4L2PIX_PIXELS_FILL_LAST,
  V4L2PIX_PIXELS_FILL_FIRST,
  /* For 4:4:4 only. Colour c of input row r is in[2 * c + r]. */
  V4L2PIX_PIXELS_PLANAR,
} V4l2PixPixelShape;

/* A mosaic comes as word rows, two for each picture row from the one above to
 * the one below: its even columns, then its odd ones. The sharp demosaic takes
 * two picture rows on each side. */
typedef struct
{
  /* Of the first row's red or blue: whether it lies in the odd columns, and
   * whether it is the last of the three colours. GRBG to BGR has both set. */
  gboolean odd, last;
} V4l2PixMosaicPhase;

/* The kinds of fused kernel. Green is always the middle colour. The first
 * chroma component belongs to the first colour and the second to the last, so
 * RGB takes Cr first and BGR takes Cb first. 4:4:4 pixels start with luma. */
typedef enum
{
  V4L2PIX_FUSED_YUV_TO_RGB,
  /* From planes, one of which is alpha, to pixels of four bytes. */
  V4L2PIX_FUSED_YUVA_TO_RGB,
  V4L2PIX_FUSED_YUV_TO_RGB16,
  V4L2PIX_FUSED_444_TO_RGB,
  V4L2PIX_FUSED_BAYER_TO_RGB,
  /* From three rows of 8-bit samples as the frame has them. */
  V4L2PIX_FUSED_BAYER_BYTES_TO_RGB,
  V4L2PIX_FUSED_RGB16_TO_RGB,
  V4L2PIX_FUSED_RGB16_TO_PLANES,
  /* To four little-endian words, of which the fill is spare_bits. */
  V4L2PIX_FUSED_RGB16_TO_WORD_PIXELS,
  /* From three word rows, and one of alpha unless that is NULL: through the
   * matrix of Y'CbCr, or through a gain and offset. */
  V4L2PIX_FUSED_YUV_WORDS_TO_RGB,
  V4L2PIX_FUSED_WORDS_TO_PIXELS,
  V4L2PIX_FUSED_WORDS_TO_RGB16,
  V4L2PIX_FUSED_RGB_TO_YUV,
  V4L2PIX_FUSED_BAYER_TO_YUV,
  /* From word rows through a matrix. Colour c of row r is in[2 * c + r]. */
  V4L2PIX_FUSED_WORDS_TO_YUV,
  V4L2PIX_FUSED_YUV_TO_YUV,
  V4L2PIX_FUSED_YUV_TO_444,
  /* Through one row of a matrix, for the luma of another encoding. */
  V4L2PIX_FUSED_YUV_TO_GREY,
  V4L2PIX_FUSED_444_TO_YUV,
  /* To three planes, or to luma and chroma pairs if yuv_out is semi-planar. */
  V4L2PIX_FUSED_SPLIT_PIXELS,
  /* Chroma alone, between semi-planar and planar. Positions count pairs. */
  V4L2PIX_FUSED_SPLIT_CHROMA,
  V4L2PIX_FUSED_MERGE_CHROMA,
  /* Both planes of chroma bytes, each from up to four rows: row r of plane c is
   * in[2 * r + c]. Positions count the output's samples. */
  V4L2PIX_FUSED_RESAMPLE_CHROMA,
  /* Pixels of four bytes or words, to a word row for each of the four. */
  V4L2PIX_FUSED_SPLIT_TO_WORDS,
  /* A mosaic row of bytes or words, to word rows of its even and odd columns. */
  V4L2PIX_FUSED_SPLIT_MOSAIC,
  /* To three word rows: the row's own red or blue, green, and the other. */
  V4L2PIX_FUSED_BAYER_TO_WORDS,
  /* Through a gain and offset. Positions count samples. */
  V4L2PIX_FUSED_WORDS_TO_BYTES,
  V4L2PIX_FUSED_BYTES_TO_BYTES,
  /* The same for pixels of four words, whose alpha has the second gain and offset.
   * pixels_in says where alpha lies. */
  V4L2PIX_FUSED_WORD_PIXELS_TO_BYTES,
  V4L2PIX_FUSED_COUNT,
} V4l2PixFusedFamily;

/* The parameters of a fused kernel. Each family reads only some of them. */
typedef struct
{
  /* The positions in a row: pixels, unless the family says otherwise. */
  gsize width;
  V4l2PixYuvBytes yuv_in, yuv_out;
  V4l2PixPixelShape pixels_in, pixels_out;
  guint8 fill;
  /* The input's fourth byte takes the place of the fill. */
  gboolean keeps_alpha;
  V4l2PixMosaicPhase mosaic;
  gboolean sharp;

  /* Narrow, with all three weights, for each output component. */
  V4l2PixMatrixRow matrix_row[3];
  /* The first serves all colours, except that 16-bit RGB has one for each. */
  V4l2PixGainOffset gain_offset[3];
  /* The left shift that takes each sample to the top of its 16-bit word, and its
   * bits. RGB565 has shifts of 0, 5 and 11, and depths of 5, 6 and 5. */
  guint8 shift[3], depth[3];
  gboolean has_words, big_endian;
  guint16 spare_bits;
  /* The bytes of each pixel in the upcoming rows, rounded up. */
  guint upcoming_bytes;

  V4l2PixChromaFilterX filter_x;
  /* Two luma rows share the output's chroma. */
  gboolean two_rows;
  /* Upsamples vertically, as 3/4 of the near chroma row and 1/4 of the far. */
  gboolean blend_rows;
  /* For resampling chroma planes: the weight of each row in eighths, with those
   * of zero last, and the input's samples for each of the output's: 1, 2 or 4. */
  guint8 row_weight[V4L2PIX_MAX_BLENDED_ROWS];
  guint width_ratio;
} V4l2PixFusion;

/* Converts whole blocks from position @x to @end, and writes nothing else. It
 * never reads past the ends of a frame's rows. With 2:1 chroma or a mosaic, @x
 * and @end are even. */
typedef void (*V4l2PixFusedKernel) (
    const V4l2PixFusion *fusion, const V4l2PixRows *rows, gsize x, gsize end);

/* The picture rows from @first, which is even, up to but excluding @end. The pointers
 * are to row 0 of each plane, and the inputs are indexed as those of V4l2PixRows. */
typedef struct
{
  const guint8 *in[V4L2PIX_ROW_SECOND_CHROMA + 1];
  gssize in_stride[V4L2PIX_ROW_SECOND_CHROMA + 1];
  guint8 *out;
  gssize out_stride;
  gint first, end, chroma_rows;
} V4l2PixBand;

/* Gives the bytes of V4L2PIX_FUSED_YUV_TO_RGB for a whole band, with chroma that is
 * interpolated. It thus prepares its constants once, and can share work between rows.
 * FALSE, with nothing written, if it cannot take these rows. */
typedef gboolean (*V4l2PixBandKernel) (
    const V4l2PixFusion *fusion, const V4l2PixBand *band);

/* Whether words become bytes just by adding the offset and taking the top byte.
 * The bits below the sample then need no mask, because an offset of 0 or 0x80
 * cannot make them carry. */
static inline gboolean
v4l2pix_fusion_only_rounds (const V4l2PixFusion *fusion)
{
  return fusion->shift[0] == 0 && !fusion->big_endian &&
      fusion->gain_offset->gain == 0 &&
      (fusion->gain_offset->offset & ~0x80) == 0;
}

G_END_DECLS

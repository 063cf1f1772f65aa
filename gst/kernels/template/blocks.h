/* The readers and writers that fused kernels are put together from.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#define EACH_BLOCK(x, end) for (; (x) < (end); (x) += VECTOR_BYTES)

/* Unrolled, for loops whose body costs little more than the loop itself. */
#define EACH_SHORT_BLOCK(x, end) _Pragma ("GCC unroll 4") EACH_BLOCK (x, end)

/* Calls @function with each block's position as a last argument, in any order. */
#define FOR_BLOCKS_IN_STREAMS(x, end, streams, function, ...)                  \
  G_STMT_START                                                                 \
  {                                                                            \
    const gsize part = stream_length ((end) - (x), streams);                   \
    gsize place = (x);                                                         \
                                                                               \
    EACH_BLOCK (place, (x) + part) {                                           \
      EACH_STREAM (stream, streams)                                            \
        function (__VA_ARGS__, place + stream * part);                         \
    }                                                                          \
    place = (x) + part * (streams);                                            \
    EACH_SHORT_BLOCK (place, end)                                              \
      function (__VA_ARGS__, place);                                           \
  }                                                                            \
  G_STMT_END

/* Calls @function with a packed pixel shape as a last, constant argument. */
#define FOR_PIXEL_SHAPE(shape, function, ...)                                  \
  G_STMT_START                                                                 \
  {                                                                            \
    if ((shape) == V4L2PIX_PIXELS_NO_FILL)                                     \
      function (__VA_ARGS__, V4L2PIX_PIXELS_NO_FILL);                          \
    else if ((shape) == V4L2PIX_PIXELS_FILL_LAST)                              \
      function (__VA_ARGS__, V4L2PIX_PIXELS_FILL_LAST);                        \
    else                                                                       \
      function (__VA_ARGS__, V4L2PIX_PIXELS_FILL_FIRST);                       \
  }                                                                            \
  G_STMT_END

/* The same for a shape that is known to have a fill. */
#define FOR_FILL_PLACE(shape, function, ...)                                   \
  G_STMT_START                                                                 \
  {                                                                            \
    if ((shape) == V4L2PIX_PIXELS_FILL_LAST)                                   \
      function (__VA_ARGS__, V4L2PIX_PIXELS_FILL_LAST);                        \
    else                                                                       \
      function (__VA_ARGS__, V4L2PIX_PIXELS_FILL_FIRST);                       \
  }                                                                            \
  G_STMT_END

/* The same for the shape of Y'CbCr bytes. */
#define FOR_YUV_SHAPE(bytes, function, ...)                                    \
  G_STMT_START                                                                 \
  {                                                                            \
    if ((bytes).shape == V4L2PIX_YUV_PACKED)                                   \
      function (__VA_ARGS__, V4L2PIX_YUV_PACKED);                              \
    else if ((bytes).shape == V4L2PIX_YUV_SEMI_PLANAR)                         \
      function (__VA_ARGS__, V4L2PIX_YUV_SEMI_PLANAR);                         \
    else                                                                       \
      function (__VA_ARGS__, V4L2PIX_YUV_PLANAR);                              \
  }                                                                            \
  G_STMT_END

/* The same for the two parts of a mosaic's phase, and then the output's shape. */
#define FOR_MOSAIC_PHASE(fusion, function, ...)                                \
  G_STMT_START                                                                 \
  {                                                                            \
    const V4l2PixPixelShape to = (fusion)->pixels_out;                         \
                                                                               \
    if ((fusion)->mosaic.odd && (fusion)->mosaic.last)                         \
      FOR_PIXEL_SHAPE (to, function, fusion, __VA_ARGS__, TRUE, TRUE);         \
    else if ((fusion)->mosaic.odd)                                             \
      FOR_PIXEL_SHAPE (to, function, fusion, __VA_ARGS__, TRUE, FALSE);        \
    else if ((fusion)->mosaic.last)                                            \
      FOR_PIXEL_SHAPE (to, function, fusion, __VA_ARGS__, FALSE, TRUE);        \
    else                                                                       \
      FOR_PIXEL_SHAPE (to, function, fusion, __VA_ARGS__, FALSE, FALSE);       \
  }                                                                            \
  G_STMT_END

/* A local copy of the row pointers cannot alias the pixels, so it stays in
 * registers. The loops are unrolled so that only the pointers in use are loaded,
 * and singly: a wider load would wait for the caller's stores to finish. */
INLINE void
copy_rows (V4l2PixRows *own, const V4l2PixRows *shared)
{
#pragma GCC unroll 16
  for (guint i = 0; i < V4L2PIX_MAX_INPUT_ROWS; i++)
    own->in[i] = shared->in[i];
  for (guint i = 0; i < V4L2PIX_MAX_OUTPUT_ROWS; i++)
    own->out[i] = shared->out[i];
  for (guint i = 0; i < G_N_ELEMENTS (own->upcoming); i++)
    own->upcoming[i] = shared->upcoming[i];
}

INLINE V
v_even_bytes (V bytes)
{
  return v_shift_left (bytes, 8);
}

INLINE V
v_odd_bytes (V bytes)
{
  return v_and (bytes, v_splat (0xff00));
}

INLINE V
v_centre_bytes (V bytes)
{
  return v_xor (bytes, v_splat (0x8080));
}

/* A block of words fills two vectors. This loads the first or the second. */
INLINE V
load_half (const guint8 *row, gsize x, gsize half)
{
  return v_load (row + 2 * x + half * VECTOR_BYTES);
}

/* Unpacking a frame's row to words is too quick to hide the wait for memory. So
 * the slower kernels that read the word rows prefetch the frame's next rows. */
INLINE void
prefetch_upcoming (const V4l2PixRows *rows, gsize x, gboolean two_rows)
{
  for (gint row = 0; row <= two_rows; row++)
    prefetch (rows->upcoming[row], 2, 2 * (gssize) x);
}

/* The same for inputs whose pixels have any number of @bytes. */
INLINE void
prefetch_upcoming_pixels (const V4l2PixRows *rows, gsize x, gsize bytes)
{
  prefetch (rows->upcoming[0], bytes, (gssize) (bytes * x));
}

/* Loads a block of pixels into @colour. Returns their fourth bytes, or zeros if
 * they have none. */
INLINE V
load_pixels (const V4l2PixRows *rows, guint row, gsize x,
    V4l2PixPixelShape shape, gboolean two_rows, V colour[3])
{
  const guint8 *const *in = rows->in;
  V bytes[4], fourth = v_splat (0);

  if (shape == V4L2PIX_PIXELS_PLANAR) {
    for (guint c = 0; c < 3; c++) {
      prefetch_ahead (in[2 * c + row] + x, 1, in[0], in[1], two_rows);
      colour[c] = v_load (in[2 * c + row] + x);
    }
  } else if (shape == V4L2PIX_PIXELS_NO_FILL) {
    prefetch_ahead (in[row] + 3 * x, 3, in[0], in[1], two_rows);
    v_load_pixels24 (in[row] + 3 * x, colour);
  } else {
    prefetch_ahead (in[row] + 4 * x, 4, in[0], in[1], two_rows);
    v_load_pixels32 (in[row] + 4 * x, bytes);
    for (guint c = 0; c < 3; c++)
      colour[c] = shape == V4L2PIX_PIXELS_FILL_FIRST ? bytes[c + 1] : bytes[c];
    fourth = shape == V4L2PIX_PIXELS_FILL_FIRST ? bytes[0] : bytes[3];
  }
  return fourth;
}

INLINE gsize
pixel_bytes (V4l2PixPixelShape shape)
{
  return shape == V4L2PIX_PIXELS_NO_FILL ? 3 : 4;
}

INLINE void
store_block (const V4l2PixRows *rows, gsize x, V4l2PixPixelShape shape,
    gboolean unsorted, const V colour[3], V fill)
{
  const gsize bytes = pixel_bytes (shape);
  guint8 *row = rows->out[0];

  if (shape != V4L2PIX_PIXELS_PLANAR)
    prefetch (row + bytes * x, bytes, PREFETCH_BYTES);
  if (shape == V4L2PIX_PIXELS_PLANAR) {
    for (guint c = 0; c < 3; c++) {
      prefetch (rows->out[c] + x, 1, PREFETCH_BYTES);
      v_store (rows->out[c] + x, colour[c]);
    }
  } else if (shape == V4L2PIX_PIXELS_NO_FILL) {
    v_store_pixels24 (row + 3 * x, colour);
  } else if (shape == V4L2PIX_PIXELS_FILL_LAST) {
    v_store_pixels32 (
        row + 4 * x, unsorted, colour[0], colour[1], colour[2], fill);
  } else {
    v_store_pixels32 (
        row + 4 * x, unsorted, fill, colour[0], colour[1], colour[2]);
  }
}

INLINE void
store_pixels (const V4l2PixRows *rows, gsize x, V4l2PixPixelShape shape,
    const V colour[3], V fill)
{
  store_block (rows, x, shape, FALSE, colour, fill);
}

INLINE void
store_grey (const V4l2PixRows *rows, gsize x, V bytes)
{
  prefetch (rows->out[0] + x, 1, PREFETCH_BYTES);
  v_store (rows->out[0] + x, bytes);
}

INLINE V
v_fill_of (const V4l2PixFusion *fusion)
{
  return v_splat (fusion->fill * 0x0101);
}

/* The matrix from Y'CbCr to RGB. Its three rows share their luma weight and their
 * bias, and the first and last each have only one chroma weight. */
typedef struct
{
  VMatrixRow middle;
  V to_first, to_last;
} VToRgb;

INLINE VToRgb
v_to_rgb_of (const V4l2PixFusion *fusion)
{
  return (VToRgb){v_matrix_row_of (&fusion->matrix_row[1]),
      v_weight (fusion->matrix_row[0].weight[1]),
      v_weight (fusion->matrix_row[2].weight[2])};
}

/* Adds the terms of both centred chromas to @sum. */
INLINE V
v_add_chroma (const VMatrixRow *matrix_row, V sum, V first, V second)
{
  return v_add (sum,
      v_add (v_multiply_weight (first, matrix_row->weight[1]),
          v_multiply_weight (second, matrix_row->weight[2])));
}

/* Gives the unclipped sums of the narrow matrix rows. @grey is their bias and
 * luma's term, and the chromas are centred words. */
INLINE void
v_to_rgb (const VToRgb *matrix, V grey, V first, V second, V sums[3])
{
  sums[0] = v_add (grey, v_multiply_weight (first, matrix->to_first));
  sums[1] = v_add_chroma (&matrix->middle, grey, first, second);
  sums[2] = v_add (grey, v_multiply_weight (second, matrix->to_last));
}

/* Luma is bytes, and @chroma centred words: [even or odd pixels][component]. */
INLINE void
block_to_rgb (const VToRgb *matrix, V luma, V chroma[2][2], V colour[3])
{
  V grey[2], sums[2][3];

  v_start_matrix_row (luma, &matrix->middle, grey);
  for (guint odd = 0; odd < 2; odd++)
    v_to_rgb (matrix, grey[odd], chroma[odd][0], chroma[odd][1], sums[odd]);
  for (guint c = 0; c < 3; c++)
    colour[c] =
        v_narrow_to_bytes (sums[0][c], sums[1][c], V4L2PIX_TO_RGB_SHIFT);
}

/* Semi-planar chroma is stored as given, so the kernel must already have put Cb
 * and Cr in the output's order. */
typedef struct
{
  guint8 *row[V4L2PIX_MAX_OUTPUT_ROWS];
  VMacropixelOrder order;
} YuvWriter;

INLINE YuvWriter
yuv_writer (const V4l2PixYuvBytes *bytes, const V4l2PixRows *rows,
    V4l2PixYuvShape shape)
{
  /* Worked out in a register: loading bytes just stored would stall each row. */
  const guint32 roles = shape == V4L2PIX_YUV_PACKED ? 1u << 8 * bytes->luma[1] |
          2u << 8 * bytes->chroma[0] | 3u << 8 * bytes->chroma[1]
                                                    : 0;
  const guint8 role[4] = {roles, roles >> 8, roles >> 16, roles >> 24};

  return (YuvWriter){{rows->out[0], rows->out[1], rows->out[2], rows->out[3]},
      v_macropixel_store_order (role)};
}

/* Packed luma is left to store_chroma(). */
INLINE void
store_luma (const YuvWriter *writer, gsize x, V4l2PixYuvShape shape,
    gboolean two_rows, const V luma[2])
{
  for (gint row = 0; shape != V4L2PIX_YUV_PACKED && row <= two_rows; row++) {
    prefetch_ahead (writer->row[V4L2PIX_ROW_LUMA + row] + x, 1, writer->row[0],
        writer->row[1], two_rows);
    v_store (writer->row[V4L2PIX_ROW_LUMA + row] + x, luma[row]);
  }
}

INLINE void
store_chroma (
    const YuvWriter *writer, gsize x, V4l2PixYuvShape shape, V luma, V chroma)
{
  if (shape == V4L2PIX_YUV_PACKED) {
    prefetch (writer->row[V4L2PIX_ROW_LUMA] + 2 * x, 2, PREFETCH_BYTES);
    v_store_macropixels (
        writer->row[V4L2PIX_ROW_LUMA] + 2 * x, &writer->order, luma, chroma);
  } else if (shape == V4L2PIX_YUV_SEMI_PLANAR) {
    prefetch (writer->row[V4L2PIX_ROW_CHROMA] + x, 1, PREFETCH_BYTES);
    v_store (writer->row[V4L2PIX_ROW_CHROMA] + x, chroma);
  } else {
    for (guint c = 0; c < 2; c++)
      prefetch (
          writer->row[V4L2PIX_ROW_CHROMA + c] + x / 2, 1, PREFETCH_BYTES / 2);
    v_store_two_planes (writer->row[V4L2PIX_ROW_CHROMA] + x / 2,
        writer->row[V4L2PIX_ROW_SECOND_CHROMA] + x / 2, chroma);
  }
}

/* The same with chroma as the sums of two narrow matrix rows. */
INLINE void
store_chroma_sums (const YuvWriter *writer, gsize x, V4l2PixYuvShape shape,
    V luma, V first, V second)
{
  if (shape == V4L2PIX_YUV_PLANAR)
    v_store_codes (writer->row[V4L2PIX_ROW_CHROMA] + x / 2,
        writer->row[V4L2PIX_ROW_SECOND_CHROMA] + x / 2, first, second);
  else
    store_chroma (writer, x, shape, luma,
        v_narrow_to_bytes (first, second, V4L2PIX_TO_YUV_SHIFT));
}

INLINE void
store_yuv (const YuvWriter *writer, gsize x, V4l2PixYuvShape shape,
    gboolean two_rows, const V luma[2], V chroma)
{
  store_luma (writer, x, shape, two_rows, luma);
  store_chroma (writer, x, shape, luma[0], chroma);
}

/* A block of colours as words: [even or odd pixels][colour]. */
typedef struct
{
  V at[2][3];
} Colours;

/* Reads blocks of 8-bit 4:2:2 and 4:2:0, with chroma for every pixel.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

/* Interpolating needs each chroma sample's neighbours. Loading them from memory
 * is cheaper than shifting them through vectors, so the reader first unpacks
 * chroma into rows of its own. A row is taken in chunks. */
#define CHUNK_PIXELS 2048

/* Chroma is centred, and divided by the sum of the filter's weights: 1 and 1 if
 * it is cosited, and otherwise 3 and 1. */
typedef struct
{
  V luma[CHUNK_PIXELS / VECTOR_BYTES];
  V chroma[2][1 + CHUNK_PIXELS / VECTOR_BYTES + 1];
} YuvChunk;

typedef struct
{
  V4l2PixRows rows;
  gsize start;
  gboolean blend_rows, unsorted;

  VMacropixelOrder order;
  V of_pair[2];
  /* The chunk's rows, with chroma also in the order of the frame's bytes. */
  guint8 *luma, *chroma[2], *chroma_of_byte[2];
} YuvReader;

/* Returns the block's luma. */
INLINE V
read_packed (const YuvReader *reader, gsize x, V *pairs)
{
  const guint8 *from = reader->rows.in[V4L2PIX_ROW_LUMA] + 2 * x;
  V luma;

  prefetch (from, 2, PREFETCH_BYTES);
  v_load_macropixels (from, &reader->order, reader->unsorted, &luma, pairs);
  return luma;
}

INLINE V
weigh_byte (V pairs, guint odd, guint16 weight)
{
  return v_weigh_byte_pairs (pairs, odd ? 0 : weight, odd ? weight : 0);
}

/* Puts the chroma of the block at @x into the chunk, at the byte @place. Returns
 * the luma if that is packed with it. */
INLINE V
unpack_chroma (const YuvReader *reader, gsize x, gssize place,
    V4l2PixYuvShape shape, V4l2PixChromaFilterX filter_x)
{
  const guint8 *const *near = reader->rows.in + V4L2PIX_ROW_CHROMA;
  const guint8 *const *far = reader->rows.in + V4L2PIX_ROW_FAR_CHROMA;
  const guint16 quarter = filter_x == V4L2PIX_FILTER_X_COSITED ? 32 : 16;
  V luma = v_splat (0), pairs = luma, chroma[2];

  if (shape == V4L2PIX_YUV_PACKED)
    luma = read_packed (reader, x, &pairs);
  else if (shape == V4L2PIX_YUV_SEMI_PLANAR && !reader->blend_rows)
    pairs = v_load (near[0] + x);

  if (shape == V4L2PIX_YUV_PACKED || G_UNLIKELY (!reader->blend_rows)) {
    for (guint c = 0; c < 2; c++)
      chroma[c] = shape == V4L2PIX_YUV_PLANAR
          ? weigh_byte (v_load_bytes_as_words (near[c] + x / 2), 1, 4 * quarter)
          : weigh_byte (pairs, c, 4 * quarter);
  } else if (shape == V4L2PIX_YUV_SEMI_PLANAR) {
    v_load_blended_pairs (near[0] + x, far[0] + x, quarter, chroma);
  } else {
    for (guint c = 0; c < 2; c++)
      chroma[c] = v_load_blended (near[c] + x / 2, far[c] + x / 2, quarter);
  }
  for (guint c = 0; c < 2; c++)
    v_store (reader->chroma_of_byte[c] + place, chroma[c]);
  return luma;
}

INLINE void
unpack_block (const YuvReader *reader, gsize x, V4l2PixYuvShape shape,
    V4l2PixChromaFilterX filter_x)
{
  const gssize place = (gssize) (x - reader->start);
  const V luma = unpack_chroma (reader, x, place, shape, filter_x);

  if (shape == V4L2PIX_YUV_PACKED)
    v_store (reader->luma + place, luma);
}

INLINE void
start_reader (YuvReader *reader, const V4l2PixFusion *fusion,
    const V4l2PixRows *rows, YuvChunk *chunk, V4l2PixYuvShape shape)
{
  const V4l2PixYuvBytes *bytes = &fusion->yuv_in;
  const guint swap = shape == V4L2PIX_YUV_SEMI_PLANAR ? bytes->chroma[0] : 0;

  copy_rows (&reader->rows, rows);
  reader->blend_rows = fusion->blend_rows;
  reader->unsorted = FALSE;
  reader->order = v_macropixel_load_order (bytes->luma, bytes->chroma);
  reader->luma = (guint8 *) chunk->luma;
  for (guint c = 0; c < 2; c++) {
    reader->of_pair[c] = v_word_shuffle (V4L2PIX_NO_BYTE, bytes->chroma[c]);
    reader->chroma[c] = (guint8 *) (chunk->chroma[c] + 1);
    reader->chroma_of_byte[c] = (guint8 *) (chunk->chroma[c ^ swap] + 1);
  }
}

/* Returns the end of the chunk that starts at @x. */
INLINE gsize
start_chunk (YuvReader *reader, gsize x, gsize end, gsize width,
    V4l2PixYuvShape shape, V4l2PixChromaFilterX filter_x)
{
  if (filter_x == V4L2PIX_FILTER_X_BOX)
    return end;
  reader->start = x;
  end = MIN (end, x + CHUNK_PIXELS);

  /* These two blocks leave the samples before and after the chunk, which at the
   * ends of a row are its own. The rest of them is overwritten. */
  unpack_chroma (reader, x ? x - 2 : 0, -2, shape, filter_x);
  unpack_chroma (reader, MIN (end + 2, width) - VECTOR_BYTES,
      (gssize) (end - x) + 2 - VECTOR_BYTES, shape, filter_x);
  EACH_SHORT_BLOCK (x, end)
    unpack_block (reader, x, shape, filter_x);
  return end;
}

INLINE V
read_bytes (const YuvReader *reader, guint row, gsize x)
{
  prefetch (reader->rows.in[row] + x, 1, PREFETCH_BYTES);
  return v_load (reader->rows.in[row] + x);
}

INLINE V
read_repeated (
    const YuvReader *reader, gsize x, V4l2PixYuvShape shape, V chroma[2][2])
{
  const guint8 *const *in = reader->rows.in + V4L2PIX_ROW_CHROMA;
  V pairs;
  const V luma = shape == V4L2PIX_YUV_PACKED
      ? read_packed (reader, x, &pairs)
      : read_bytes (reader, V4L2PIX_ROW_LUMA, x);

  for (guint c = 0; c < 2; c++) {
    V words;

    if (shape == V4L2PIX_YUV_PACKED)
      words = c ? v_odd_bytes (pairs) : v_even_bytes (pairs);
    else if (shape == V4L2PIX_YUV_SEMI_PLANAR)
      words = v_shuffle_bytes (v_load (in[0] + x), reader->of_pair[c]);
    else
      words = v_load_bytes_as_words (in[c] + x / 2);
    chroma[0][c] = chroma[1][c] = v_centre (words);
  }
  return luma;
}

/* Unpacking is too quick to hide the wait for memory, so the arithmetic prefetches
 * the chroma of later rows. */
INLINE void
prefetch_chroma (const YuvReader *reader, gsize x, V4l2PixYuvShape shape)
{
  if (shape == V4L2PIX_YUV_SEMI_PLANAR)
    prefetch (reader->rows.in[V4L2PIX_ROW_CHROMA] + x, 1,
        (gssize) 2 * PREFETCH_BYTES);
  for (guint c = 0; shape == V4L2PIX_YUV_PLANAR && c < 2; c++)
    prefetch (
        reader->rows.in[V4L2PIX_ROW_CHROMA + c] + x / 2, 1, PREFETCH_BYTES);
}

/* Returns the block's luma bytes. @chroma is centred words: [even or odd
 * pixels][component]. They have bits to spare, so the sums here are exactly the
 * staged plan's means. */
INLINE V
read_pixels (const YuvReader *reader, gsize x, V4l2PixYuvShape shape,
    V4l2PixChromaFilterX filter_x, V chroma[2][2])
{
  if (filter_x == V4L2PIX_FILTER_X_BOX)
    return read_repeated (reader, x, shape, chroma);

  for (guint c = 0; c < 2; c++) {
    const guint8 *at = reader->chroma[c] + (x - reader->start);
    const V own = v_load (at), next = v_load (at + 2);

    if (filter_x == V4L2PIX_FILTER_X_COSITED) {
      chroma[0][c] = v_add (own, own);
      chroma[1][c] = v_add (own, next);
    } else {
      const V thrice = v_multiply_low (own, v_splat (3));

      chroma[0][c] = v_add (thrice, v_load (at - 2));
      chroma[1][c] = v_add (thrice, next);
    }
  }
  prefetch_chroma (reader, x, shape);
  return shape == V4L2PIX_YUV_PACKED
      ? v_load (reader->luma + (x - reader->start))
      : read_bytes (reader, V4L2PIX_ROW_LUMA, x);
}

/* Calls @function with the horizontal chroma filter as a last, constant argument. */
#define FOR_FILTER_X(fusion, function, ...)                                    \
  G_STMT_START                                                                 \
  {                                                                            \
    if ((fusion)->filter_x == V4L2PIX_FILTER_X_BOX)                            \
      function (fusion, __VA_ARGS__, V4L2PIX_FILTER_X_BOX);                    \
    else if ((fusion)->filter_x == V4L2PIX_FILTER_X_COSITED)                   \
      function (fusion, __VA_ARGS__, V4L2PIX_FILTER_X_COSITED);                \
    else                                                                       \
      function (fusion, __VA_ARGS__, V4L2PIX_FILTER_X_CENTRED);                \
  }                                                                            \
  G_STMT_END

/* Fused kernels from RGB, 4:4:4, words and mosaics to 8-bit 4:2:2 and 4:2:0.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

/* Colours are averaged first, and the matrix then makes chroma from the mean. The
 * cosited 1 2 1 filter needs the pixel before each block, so those kernels start
 * by reading two pixels earlier. At the start of a row they repeat the first. */

/* Sums over the rows: of the even pixels, and of both pixels of each pair. */
typedef struct
{
  V even[3], all[3];
} ByteSums;

INLINE ByteSums
read_pixel_rows (const V4l2PixRows *rows, gsize x, V4l2PixPixelShape from,
    gboolean two_rows, V bytes[2][3])
{
  ByteSums sums = {0};

  for (gint row = 0; row <= two_rows; row++) {
    load_pixels (rows, row, x, from, two_rows, bytes[row]);
    for (guint c = 0; c < 3; c++) {
      const V even = v_and (bytes[row][c], v_splat (0x00ff));

      sums.all[c] = row ? v_add_byte_pairs (sums.all[c], bytes[row][c])
                        : v_sum_byte_pairs (bytes[row][c]);
      sums.even[c] = row ? v_add (sums.even[c], even) : even;
    }
  }
  return sums;
}

/* Without a matrix, the first colour is luma and the others are chroma. */
INLINE void
pixels_to_rows (const V4l2PixFusion *fusion, const V4l2PixRows *shared, gsize x,
    gsize end, gboolean has_matrix, V4l2PixPixelShape from, V4l2PixYuvShape to,
    gboolean two_rows, gboolean cosited)
{
  const YuvWriter writer = yuv_writer (&fusion->yuv_out, shared, to);
  const VMatrixRow matrix_row[3] = {
      v_uncentred_matrix_row (&fusion->matrix_row[0], TRUE),
      v_uncentred_matrix_row (&fusion->matrix_row[1], FALSE),
      v_uncentred_matrix_row (&fusion->matrix_row[2], FALSE)};
  const V order =
      v_word_shuffle (fusion->yuv_in.chroma[0], fusion->yuv_in.chroma[1]);
  /* This takes a sum of 2, 4 or 8 bytes to a word. */
  const gint shift = 7 - two_rows - cosited;
  V bytes[2][3], before[3];
  V4l2PixRows rows;

  copy_rows (&rows, shared);
  if (cosited) {
    const ByteSums sums =
        read_pixel_rows (&rows, x ? x - 2 : 0, from, two_rows, bytes);

    for (guint c = 0; c < 3; c++)
      before[c] = v_splat_first (
          x ? v_subtract (sums.all[c], sums.even[c]) : sums.even[c]);
  }
  EACH_BLOCK (x, end) {
    ByteSums sums = read_pixel_rows (&rows, x, from, two_rows, bytes);
    V luma[2], chroma[2];

    for (gint row = 0; row <= two_rows; row++)
      luma[row] = has_matrix
          ? v_matrix_row_of_bytes (bytes[row], &matrix_row[0])
          : bytes[row][0];
    store_luma (&writer, x, to, two_rows, luma);
    for (guint c = 0; cosited && c < 3; c++) {
      V odd = v_subtract (sums.all[c], sums.even[c]);

      sums.all[c] = v_add (
          v_add (sums.all[c], sums.even[c]), v_previous_words (before[c], odd));
      before[c] = odd;
    }
    for (guint i = 0; i < 2; i++)
      chroma[i] = has_matrix
          ? v_matrix_row_of_sums (sums.all, shift, &matrix_row[i + 1])
          : v_add (v_multiply_low (sums.all[i + 1], v_splat (1 << shift)),
                v_splat (0x80));
    if (has_matrix)
      store_chroma_sums (&writer, x, to, luma[0], chroma[0], chroma[1]);
    else
      store_chroma (&writer, x, to, luma[0],
          v_shuffle_bytes (v_high_bytes (chroma[0], chroma[1]), order));
  }
}

/* Returns the chroma pairs of the even pixels, and sets those of the @odd ones. */
INLINE V
read_444 (
    const V4l2PixRows *rows, gsize x, V4l2PixPixelShape from, V *luma, V *odd)
{
  V bytes[3];

  load_pixels (rows, 0, x, from, FALSE, bytes);
  *luma = bytes[0];
  *odd = v_high_bytes (bytes[1], bytes[2]);
  return v_join_bytes (bytes[1], v_shift_left (bytes[2], 8));
}

/* The chroma of a single row stays bytes, since rounding down and then up is
 * exactly (before + 2 even + odd + 2) / 4. */
INLINE void
halve_chroma (const V4l2PixFusion *fusion, const V4l2PixRows *shared, gsize x,
    gsize end, V4l2PixPixelShape from, V4l2PixYuvShape to, gboolean cosited)
{
  const YuvWriter writer = yuv_writer (&fusion->yuv_out, shared, to);
  const V order =
      v_word_shuffle (fusion->yuv_in.chroma[0], fusion->yuv_in.chroma[1]);
  V luma[2], even, odd, before;
  V4l2PixRows rows;

  copy_rows (&rows, shared);
  even = read_444 (&rows, x ? x - 2 : 0, from, luma, &odd);
  before = v_splat_first (x ? odd : even);
  EACH_BLOCK (x, end) {
    V around;

    even = read_444 (&rows, x, from, luma, &odd);
    around =
        cosited ? v_mean_bytes_down (v_previous_words (before, odd), odd) : odd;
    before = odd;
    store_yuv (&writer, x, to, FALSE, luma,
        v_shuffle_bytes (v_mean_bytes (even, around), order));
  }
}

INLINE void
pixels_to_shape (const V4l2PixFusion *fusion, const V4l2PixRows *rows, gsize x,
    gsize end, gboolean has_matrix, V4l2PixPixelShape from, V4l2PixYuvShape to)
{
  const gboolean two_rows = fusion->two_rows && to != V4L2PIX_YUV_PACKED;
  const gboolean cosited = fusion->filter_x == V4L2PIX_FILTER_X_COSITED;

  if (two_rows && cosited)
    pixels_to_rows (fusion, rows, x, end, has_matrix, from, to, TRUE, TRUE);
  else if (two_rows)
    pixels_to_rows (fusion, rows, x, end, has_matrix, from, to, TRUE, FALSE);
  else if (!has_matrix && cosited)
    halve_chroma (fusion, rows, x, end, from, to, TRUE);
  else if (!has_matrix)
    halve_chroma (fusion, rows, x, end, from, to, FALSE);
  else if (cosited)
    pixels_to_rows (fusion, rows, x, end, has_matrix, from, to, FALSE, TRUE);
  else
    pixels_to_rows (fusion, rows, x, end, has_matrix, from, to, FALSE, FALSE);
}

INLINE void
pixels_to_yuv (const V4l2PixFusion *fusion, const V4l2PixRows *rows, gsize x,
    gsize end, gboolean has_matrix, V4l2PixPixelShape from)
{
  FOR_YUV_SHAPE (
      fusion->yuv_out, pixels_to_shape, fusion, rows, x, end, has_matrix, from);
}

static void
rgb_to_yuv (
    const V4l2PixFusion *fusion, const V4l2PixRows *rows, gsize x, gsize end)
{
  FOR_PIXEL_SHAPE (
      fusion->pixels_in, pixels_to_yuv, fusion, rows, x, end, TRUE);
}

static void
yuv_from_444 (
    const V4l2PixFusion *fusion, const V4l2PixRows *rows, gsize x, gsize end)
{
  if (fusion->pixels_in == V4L2PIX_PIXELS_PLANAR)
    pixels_to_yuv (fusion, rows, x, end, FALSE, V4L2PIX_PIXELS_PLANAR);
  else
    pixels_to_yuv (fusion, rows, x, end, FALSE, fusion->pixels_in);
}

/* Where colours come from as words: a mosaic, by the columns of its first red or
 * blue, or a word row each. */
typedef enum
{
  FROM_EVEN_MOSAIC,
  FROM_ODD_MOSAIC,
  FROM_WORD_ROWS,
} ColourSource;

/* The planner swaps red and blue in the weights, so the mosaic's `last` is not
 * needed. */
INLINE Colours
read_colours (const V4l2PixRows *rows, gsize x, ColourSource from, gsize row)
{
  Colours words;

  if (from != FROM_WORD_ROWS)
    return demosaic (
        rows->in + 2 * row, x, (from == FROM_ODD_MOSAIC) != row, row == 1);
  for (gsize c = 0; c < 3; c++)
    for (guint odd = 0; odd < 2; odd++)
      words.at[odd][c] =
          v_deinterleave_words (load_half (rows->in[2 * c + row], x, 0),
              load_half (rows->in[2 * c + row], x, 1), odd);
  return words;
}

/* Returns the mean colours of the rows, and sets each row's @luma. */
INLINE Colours
read_colour_rows (const V4l2PixRows *rows, gsize x, ColourSource from,
    gboolean two_rows, const VMatrixRow *matrix_row, V luma[2])
{
  Colours row[2];

  row[0] = read_colours (rows, x, from, 0);
  row[1] = two_rows ? read_colours (rows, x, from, 1) : row[0];
  for (guint r = 0; r < 2; r++)
    luma[r] =
        v_narrow_to_bytes (v_narrow_matrix_row (row[r].at[0], 3, matrix_row),
            v_narrow_matrix_row (row[r].at[1], 3, matrix_row),
            V4L2PIX_TO_YUV_SHIFT);
  for (guint c = 0; two_rows && c < 3; c++) {
    row[0].at[0][c] = v_mean (row[0].at[0][c], row[1].at[0][c]);
    row[0].at[1][c] = v_mean (row[0].at[1][c], row[1].at[1][c]);
  }
  return row[0];
}

INLINE void
colours_to_rows (const V4l2PixFusion *fusion, const V4l2PixRows *shared,
    gsize x, gsize end, ColourSource from, V4l2PixYuvShape to,
    gboolean two_rows)
{
  const YuvWriter writer = yuv_writer (&fusion->yuv_out, shared, to);
  const VMatrixRow matrix_row[3] = {v_matrix_row_of (&fusion->matrix_row[0]),
      v_matrix_row_of (&fusion->matrix_row[1]),
      v_matrix_row_of (&fusion->matrix_row[2])};
  const gboolean cosited = fusion->filter_x == V4L2PIX_FILTER_X_COSITED;
  V luma[2], before[3], mean[3];
  V4l2PixRows rows;
  Colours words;

  copy_rows (&rows, shared);
  words = read_colour_rows (
      &rows, x ? x - 2 : 0, from, two_rows, &matrix_row[0], luma);
  for (guint c = 0; c < 3; c++)
    before[c] = v_splat_first (x ? words.at[1][c] : words.at[0][c]);
  EACH_BLOCK (x, end) {
    prefetch_upcoming (&rows, x, two_rows);
    words = read_colour_rows (&rows, x, from, two_rows, &matrix_row[0], luma);
    for (guint c = 0; c < 3; c++) {
      mean[c] = v_mean (words.at[0][c], words.at[1][c]);
      if (cosited)
        mean[c] = v_mean (v_mean (v_previous_words (before[c], words.at[1][c]),
                              words.at[0][c]),
            mean[c]);
      before[c] = words.at[1][c];
    }
    store_luma (&writer, x, to, two_rows, luma);
    store_chroma_sums (&writer, x, to, luma[0],
        v_narrow_matrix_row (mean, 3, &matrix_row[1]),
        v_narrow_matrix_row (mean, 3, &matrix_row[2]));
  }
}

INLINE void
colours_to_shape (const V4l2PixFusion *fusion, const V4l2PixRows *rows, gsize x,
    gsize end, ColourSource from, V4l2PixYuvShape to)
{
  if (fusion->two_rows && to != V4L2PIX_YUV_PACKED)
    colours_to_rows (fusion, rows, x, end, from, to, TRUE);
  else
    colours_to_rows (fusion, rows, x, end, from, to, FALSE);
}

static void
bayer_to_yuv (
    const V4l2PixFusion *fusion, const V4l2PixRows *rows, gsize x, gsize end)
{
  if (fusion->mosaic.odd)
    FOR_YUV_SHAPE (fusion->yuv_out, colours_to_shape, fusion, rows, x, end,
        FROM_ODD_MOSAIC);
  else
    FOR_YUV_SHAPE (fusion->yuv_out, colours_to_shape, fusion, rows, x, end,
        FROM_EVEN_MOSAIC);
}

static void
words_to_yuv (
    const V4l2PixFusion *fusion, const V4l2PixRows *rows, gsize x, gsize end)
{
  FOR_YUV_SHAPE (
      fusion->yuv_out, colours_to_shape, fusion, rows, x, end, FROM_WORD_ROWS);
}

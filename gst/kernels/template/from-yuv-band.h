/* The kernel that takes a whole band of 8-bit 4:2:2 or 4:2:0 to RGB.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#ifdef V_FILTERS_MACROPIXELS

/* Chroma planes pass through rows on the stack, which this bounds. */
#define MAX_BAND_PIXELS 4096

/* Goes through the whole blocks of a row, and then through a last one that overlaps
 * them if pixels are left. */
#define EACH_PIECE(x, end, width)                                              \
  for (gsize x = 0, done = 0, (end) = (width) / VECTOR_BYTES * VECTOR_BYTES;   \
       done < (width);                                                         \
       done = (end), (end) = (width), (x) = (width) - (gsize) VECTOR_BYTES)

INLINE const guint8 *
band_row (const V4l2PixBand *band, guint input, gint y)
{
  return band->in[input] + y * band->in_stride[input];
}

INLINE void
packed_band_to_rgb (
    const V4l2PixFusion *fusion, const V4l2PixBand *band, V4l2PixPixelShape to)
{
  const gsize width = fusion->width;
  PackedRow row;

  start_packed_rows (&row, fusion);
  for (gint y = band->first; y < band->end; y++) {
    row.rows.in[V4L2PIX_ROW_LUMA] = band_row (band, V4L2PIX_ROW_LUMA, y);
    row.rows.out[0] = band->out + y * band->out_stride;
    EACH_PIECE (x, end, width)
      filter_packed_row (&row, width, x, end, TO_RGB, to);
  }
}

/* A row of centred chroma pairs, with room on both sides. */
typedef V PairRow[1 + MAX_BAND_PIXELS / VECTOR_BYTES + 2];

/* A row of chroma that is interpolated along it: both components for each half of a
 * block, in the order of EACH_PIECE(). Two such rows must not lie whole pages apart,
 * or a store to one would hold up the load from the other. */
typedef V FilteredHalf[2];
typedef FilteredHalf FilteredRow[(MAX_BAND_PIXELS + 256) / VECTOR_WORDS];

typedef struct
{
  VPairFilter filter;
  VToRgb matrix;
  V fill;
  gsize width;
  const guint8 *luma;
  guint8 *out;
  /* The chroma row of the frame that is being fetched, and where it goes. */
  const guint8 *chroma[2];
  guint8 *fetched;
  /* The row that was fetched before it. */
  guint8 *pairs;
  FilteredHalf *near, *far;
} PlanesRow;

INLINE void
start_fetching (
    PlanesRow *row, const V4l2PixBand *band, gint y, V4l2PixYuvShape from)
{
  for (guint c = 0; c < (from == V4L2PIX_YUV_PLANAR ? 2 : 1); c++)
    row->chroma[c] = band_row (
        band, V4L2PIX_ROW_CHROMA + c, CLAMP (y, 0, band->chroma_rows - 1));
}

INLINE void
fetch_block (const PlanesRow *row, gsize x, V4l2PixYuvShape from)
{
  const gboolean is_planar = from == V4L2PIX_YUV_PLANAR;

  for (gint c = 0; c <= is_planar; c++)
    prefetch (row->chroma[c] + (x >> is_planar), 1, PREFETCH_BYTES);
  v_store (row->fetched + x,
      v_centre_bytes (is_planar ? v_load_two_planes (row->chroma[0] + x / 2,
                                      row->chroma[1] + x / 2)
                                : v_load (row->chroma[0] + x)));
}

/* Repeats the first pair and the last, and makes the row the one to be filtered. */
INLINE void
finish_fetching (PlanesRow *row)
{
  guint8 *pairs = row->fetched;

  memcpy (pairs - 2, pairs, 2);
  memcpy (pairs + row->width, pairs + row->width - 2, 2);
  row->fetched = row->pairs;
  row->pairs = pairs;
}

/* Where a picture row's chroma comes from. */
typedef enum
{
  /* The pairs alone, as in 4:2:2. */
  CHROMA_OF_PAIRS,
  /* 3/4 of the near row and 1/4 of the far. */
  CHROMA_OF_KEPT_ROWS,
  /* The same, but the far row is made from the pairs on the way. */
  CHROMA_OF_NEW_FAR_ROW,
} ChromaSource;

/* Fetching alone would wait for memory, so the row before the one that needs new
 * pairs fetches them amid its arithmetic. */
INLINE void
planes_row_to_rgb (PlanesRow *row, ChromaSource source, V4l2PixYuvShape from,
    V4l2PixPixelShape to)
{
  const gboolean filters = source != CHROMA_OF_KEPT_ROWS,
                 fetches = source != CHROMA_OF_NEW_FAR_ROW;
  FilteredHalf *near = row->near, *far = row->far;

  EACH_PIECE (x, end, row->width) {
    /* As in a PackedRow. */
    V ahead[2];

    if (filters)
      v_filter_pairs (row->pairs + x, &row->filter, ahead);
    EACH_BLOCK (x, end) {
      prefetch (row->luma + x, 1, PREFETCH_BYTES);
      if (fetches)
        fetch_block (row, x, from);
      for (gsize half = 0; half < 2; half++, near++, far++) {
        const gsize at = x + half * VECTOR_WORDS;
        V words[3] = {v_load_unsorted_luma (row->luma + at)};

        for (guint c = 0; c < 2; c++) {
          words[1 + c] = filters ? ahead[c] : (*far)[c];
          if (source != CHROMA_OF_PAIRS)
            words[1 + c] =
                v_add (words[1 + c], v_multiply_low ((*near)[c], v_splat (3)));
          if (source == CHROMA_OF_NEW_FAR_ROW)
            (*far)[c] = ahead[c];
        }
        if (filters)
          v_filter_pairs (row->pairs + at + VECTOR_WORDS, &row->filter, ahead);
        write_half_rgb (row->out, at, words, &row->matrix, row->fill, TRUE, to);
      }
    }
  }
  if (fetches)
    finish_fetching (row);
}

/* For the chroma rows that a band's first row needs. */
INLINE void
fetch_row (
    PlanesRow *row, const V4l2PixBand *band, gint y, V4l2PixYuvShape from)
{
  start_fetching (row, band, y, from);
  EACH_PIECE (x, end, row->width)
    EACH_BLOCK (x, end)
      fetch_block (row, x, from);
  finish_fetching (row);
}

INLINE void
filter_row (FilteredHalf *out, const PlanesRow *row)
{
  EACH_PIECE (x, end, row->width)
    for (; x < end; x += VECTOR_WORDS)
      v_filter_pairs (row->pairs + x, &row->filter, *out++);
}

/* Four picture rows of 4:2:0 use each chroma row, which is filtered only once. */
INLINE void
planes_band_to_rgb (const V4l2PixFusion *fusion, const V4l2PixBand *band,
    V4l2PixYuvShape from, V4l2PixPixelShape to)
{
  static const guint8 in_order[2] = {0, 1};
  const gboolean blend_rows = fusion->blend_rows;
  PairRow pairs[2];
  FilteredRow kept[2];
  PlanesRow row = {
      v_pair_filter (
          from == V4L2PIX_YUV_PLANAR ? in_order : fusion->yuv_in.chroma,
          fusion->filter_x == V4L2PIX_FILTER_X_COSITED, blend_rows),
      v_to_rgb_of (fusion), v_fill_of (fusion), fusion->width,
      .fetched = (guint8 *) (pairs[0] + 1), .pairs = (guint8 *) (pairs[1] + 1)};

  if (!blend_rows)
    fetch_row (&row, band, band->first, from);
  for (gint y = band->first / 2 - 1; blend_rows && y <= band->first / 2; y++) {
    fetch_row (&row, band, y, from);
    filter_row (kept[y & 1], &row);
  }
  for (gint y = band->first; y < band->end; y++) {
    row.luma = band_row (band, V4L2PIX_ROW_LUMA, y);
    row.out = band->out + y * band->out_stride;
    row.near = kept[y / 2 % 2];
    row.far = kept[1 - y / 2 % 2];
    start_fetching (&row, band, (y >> blend_rows) + 1, from);
    if (!blend_rows)
      planes_row_to_rgb (&row, CHROMA_OF_PAIRS, from, to);
    else if (y % 2 == 0)
      planes_row_to_rgb (&row, CHROMA_OF_KEPT_ROWS, from, to);
    else
      planes_row_to_rgb (&row, CHROMA_OF_NEW_FAR_ROW, from, to);
  }
}

/* From planes to pixels of three bytes, the kernel for single rows is as fast. */
static gboolean
yuv_band_to_rgb (const V4l2PixFusion *fusion, const V4l2PixBand *band)
{
  const V4l2PixYuvShape from = fusion->yuv_in.shape;

  if (can_filter_packed (fusion))
    FOR_PIXEL_SHAPE (fusion->pixels_out, packed_band_to_rgb, fusion, band);
  else if (from == V4L2PIX_YUV_PACKED || fusion->width > MAX_BAND_PIXELS ||
      fusion->pixels_out == V4L2PIX_PIXELS_NO_FILL)
    return FALSE;
  else if (from == V4L2PIX_YUV_SEMI_PLANAR)
    FOR_FILL_PLACE (fusion->pixels_out, planes_band_to_rgb, fusion, band,
        V4L2PIX_YUV_SEMI_PLANAR);
  else
    FOR_FILL_PLACE (fusion->pixels_out, planes_band_to_rgb, fusion, band,
        V4L2PIX_YUV_PLANAR);
  return TRUE;
}

#endif

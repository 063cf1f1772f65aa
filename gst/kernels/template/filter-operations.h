/* The optional vector operations that interpolate chroma on the way to pixels.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

/* A set that defines V_FILTERS_MACROPIXELS has these. They read each byte of a frame
 * several times, so they suit only processors whose frames are always cached.
 *
 * Each works on half a block: VECTOR_WORDS pixels, a word for each. Chroma comes
 * interpolated along the row, and centred. */

typedef struct _VMacropixelFilter VMacropixelFilter;

/* The same as v_start_matrix_row(), for words that are not centred. */
INLINE V v_start_matrix_row_of_words (V words, const VMatrixRow *matrix_row);

/* The places are those of v_macropixel_load_order(). The two chroma bytes are as
 * far apart as the two lumas. */
INLINE VMacropixelFilter v_macropixel_filter (
    const guint8 luma[2], const guint8 chroma[2], gboolean cosited);

INLINE V v_macropixel_luma (
    const guint8 *from, const VMacropixelFilter *filter);

/* Reads from 4 bytes before the pixels to 8 bytes after them. */
INLINE void v_filter_macropixels (
    const guint8 *from, const VMacropixelFilter *filter, V chroma[2]);

/* The same for the ends of a row. The first reads nothing before the pixels, and the
 * second nothing after them. The macropixel on that side comes from @beside. */
INLINE void v_filter_first_macropixels (const guint8 *from,
    const guint8 *beside, const VMacropixelFilter *filter, V chroma[2]);
INLINE void v_filter_last_macropixels (const guint8 *from, const guint8 *beside,
    const VMacropixelFilter *filter, V chroma[2]);

/* Stores the codes of the three narrow rows to RGB as pixels. Every word of @fill is
 * the fill byte, and @shape is not planar.
 *
 * With @unsorted, the pixels have a fill, and their words come in an order that the
 * set chooses to save moves between lanes. The operations below give that order. */
INLINE void v_store_sums (guint8 *to, V4l2PixPixelShape shape,
    gboolean unsorted, const V sums[3], V fill);

/* The words of v_load_bytes_as_words(). */
INLINE V v_load_unsorted_luma (const guint8 *from);

typedef struct _VPairFilter VPairFilter;

/* For a row of chroma pairs whose bytes are already centred. @chroma gives the place
 * of each component in a pair. With @quarter, the words are a quarter as large, to be
 * blended with another row's. */
INLINE VPairFilter v_pair_filter (
    const guint8 chroma[2], gboolean cosited, gboolean quarter);

/* Uses a pair on each side of the pixels, and may read a vector beyond them. */
INLINE void v_filter_pairs (
    const guint8 *from, const VPairFilter *filter, V chroma[2]);

/* Fused kernels that treat all samples of a plane alike.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

static void
split_pixels (
    const V4l2PixFusion *fusion, const V4l2PixRows *shared, gsize x, gsize end)
{
  const V4l2PixPixelShape from = fusion->pixels_in;
  const gboolean has_pairs = fusion->yuv_out.shape == V4L2PIX_YUV_SEMI_PLANAR,
                 swaps = fusion->yuv_out.chroma[0] != 0;
  V4l2PixRows rows;

  copy_rows (&rows, shared);
  EACH_BLOCK (x, end) {
    V colour[3];
    const V fourth = load_pixels (&rows, 0, x, from, FALSE, colour);

    if (!has_pairs) {
      store_pixels (&rows, x, V4L2PIX_PIXELS_PLANAR, colour, fourth);
      continue;
    }
    prefetch (rows.out[0] + x, 1, PREFETCH_BYTES);
    prefetch (rows.out[1] + 2 * x, 2, PREFETCH_BYTES);
    v_store (rows.out[0] + x, colour[0]);
    for (gsize half = 0; half < 2; half++)
      v_store (rows.out[1] + 2 * x + half * VECTOR_BYTES,
          v_interleave_bytes (swaps ? colour[2] : colour[1],
              swaps ? colour[1] : colour[2], half));
  }
}

/* With AVX2, ORC's is as fast. */
#if V4L2PIX_ORC_VECTOR_BYTES < 32
INLINE void
split_chroma_block (const guint8 *in, guint8 *even, guint8 *odd, gsize x)
{
  const V first = load_half (in, x, 0), second = load_half (in, x, 1);

  prefetch (in + 2 * x, 2, PREFETCH_BYTES);
  prefetch (even + x, 1, PREFETCH_BYTES);
  prefetch (odd + x, 1, PREFETCH_BYTES);
  v_store (even + x, v_deinterleave_bytes (first, second, 0));
  v_store (odd + x, v_deinterleave_bytes (first, second, 1));
}

static void
split_chroma (
    const V4l2PixFusion *fusion, const V4l2PixRows *rows, gsize x, gsize end)
{
  const guint8 *in = rows->in[0];
  guint8 *even = rows->out[0], *odd = rows->out[1];

  FOR_BLOCKS_IN_STREAMS (
      x, end, FEW_STREAMS, split_chroma_block, in, even, odd);
}
#endif

/* On x86, ORC's is as fast. */
#if V4L2PIX_ORC_VECTOR_BYTES < 16
static void
merge_chroma (
    const V4l2PixFusion *fusion, const V4l2PixRows *rows, gsize x, gsize end)
{
  const guint8 *first = rows->in[0], *second = rows->in[1];
  guint8 *out = rows->out[0];

  EACH_SHORT_BLOCK (x, end) {
    V even = v_load (first + x), odd = v_load (second + x);

    prefetch (first + x, 1, PREFETCH_BYTES);
    prefetch (second + x, 1, PREFETCH_BYTES);
    prefetch (out + 2 * x, 2, PREFETCH_BYTES);
    v_store (out + 2 * x, v_interleave_bytes (even, odd, 0));
    v_store (out + 2 * x + VECTOR_BYTES, v_interleave_bytes (even, odd, 1));
  }
}
#endif

/* How to take samples from a frame's words to the top of native ones. */
typedef struct
{
  V order, shift, bits;
} VWordLayout;

INLINE VWordLayout
v_word_layout_of (const V4l2PixFusion *fusion)
{
  return (VWordLayout){v_word_shuffle (fusion->big_endian, !fusion->big_endian),
      v_shift_count (fusion->shift[0]),
      v_splat (v4l2pix_top_bits (fusion->depth[0]))};
}

INLINE gboolean
fills_native_words (const V4l2PixFusion *fusion)
{
  return fusion->depth[0] == 16 && !fusion->big_endian;
}

INLINE V
v_samples_of (V words, const VWordLayout *layout)
{
  return v_and (
      v_shift_left_by (v_shuffle_bytes (words, layout->order), layout->shift),
      layout->bits);
}

INLINE void
split_to_words_loop (const V4l2PixFusion *fusion, const V4l2PixRows *shared,
    gsize x, gsize end, gboolean has_words, gboolean is_native)
{
  const VWordLayout layout = v_word_layout_of (fusion);
  const gsize vectors = has_words ? 4 : 2;
  V4l2PixRows rows;

  copy_rows (&rows, shared);
  for (; x < end; x += VECTOR_WORDS) {
    const guint8 *from = rows.in[0] + 2 * vectors * x;
    V in[4];

    prefetch (from, vectors, PREFETCH_BYTES);
    for (gsize k = 0; k < vectors; k++)
      in[k] = load_half (from, 0, k);
    for (guint c = 0; c < 4; c++) {
      V words;

      if (has_words) {
        words =
            v_deinterleave_words (v_deinterleave_words (in[0], in[1], c % 2),
                v_deinterleave_words (in[2], in[3], c % 2), c / 2);
      } else {
        words = v_deinterleave_words (in[0], in[1], c / 2);
        words = c % 2 ? v_odd_bytes (words) : v_even_bytes (words);
      }
      v_store (rows.out[c] + 2 * x,
          is_native ? words : v_samples_of (words, &layout));
    }
  }
}

static void
split_to_words (
    const V4l2PixFusion *fusion, const V4l2PixRows *rows, gsize x, gsize end)
{
  if (!fusion->has_words)
    split_to_words_loop (fusion, rows, x, end, FALSE, TRUE);
  else if (fills_native_words (fusion))
    split_to_words_loop (fusion, rows, x, end, TRUE, TRUE);
  else
    split_to_words_loop (fusion, rows, x, end, TRUE, FALSE);
}

static void
split_mosaic (
    const V4l2PixFusion *fusion, const V4l2PixRows *rows, gsize x, gsize end)
{
  const V to_top = v_splat (1 << fusion->shift[0]),
          sample_bits = v_splat (v4l2pix_top_bits (fusion->depth[0]));
  const guint8 *in = rows->in[0];
  guint8 *even = rows->out[0], *odd = rows->out[1];

  if (!fusion->has_words) {
    for (; x < end; x += VECTOR_WORDS) {
      const V bytes = load_half (in, x, 0);

      v_store (even + 2 * x, v_even_bytes (bytes));
      v_store (odd + 2 * x, v_odd_bytes (bytes));
    }
  }
  for (; x < end; x += VECTOR_WORDS) {
    V words[2];

    for (guint half = 0; half < 2; half++)
      words[half] = v_and (
          v_multiply_low (load_half (in, 2 * x, half), to_top), sample_bits);
    v_store (even + 2 * x, v_deinterleave_words (words[0], words[1], 0));
    v_store (odd + 2 * x, v_deinterleave_words (words[0], words[1], 1));
  }
}

/* What it takes to bring a word's sample to its top. */
typedef enum
{
  SAMPLES_AT_TOP,
  SAMPLES_IN_A_BYTE,
  SAMPLES_ANYWHERE,
} SamplePlace;

typedef struct
{
  const guint8 *in;
  guint8 *out;
  VWordLayout layout;
  V byte_to_top;
  VGainOffset gain_offset;
} Narrowing;

INLINE void
words_to_bytes_block (
    const Narrowing *row, SamplePlace samples, gboolean only_adds, gsize x)
{
  V words[2] = {load_half (row->in, x, 0), load_half (row->in, x, 1)};

  prefetch (row->in + 2 * x, 2, (gssize) 2 * PREFETCH_BYTES);
  prefetch (row->out + x, 1, PREFETCH_BYTES);
  for (guint half = 0; half < 2; half++) {
    if (samples == SAMPLES_IN_A_BYTE)
      words[half] = v_shuffle_bytes (words[half], row->byte_to_top);
    else if (samples == SAMPLES_ANYWHERE)
      words[half] = v_samples_of (words[half], &row->layout);
    words[half] = v_gain_offset (words[half], &row->gain_offset, only_adds);
  }
  v_store (row->out + x, v_deinterleave_bytes (words[0], words[1], 1));
}

INLINE void
words_to_bytes_loop (const V4l2PixFusion *fusion, const V4l2PixRows *rows,
    gsize x, gsize end, VGainOffset gain_offset, SamplePlace samples,
    gboolean only_adds)
{
  const Narrowing row = {rows->in[0], rows->out[0], v_word_layout_of (fusion),
      v_word_shuffle (V4L2PIX_NO_BYTE, fusion->shift[0] == 0), gain_offset};

  FOR_BLOCKS_IN_STREAMS (
      x, end, FEW_STREAMS, words_to_bytes_block, &row, samples, only_adds);
}

/* Every fourth word is @alpha, and the others are @colour. */
INLINE V
v_splat_pixels (gint16 colour, gint16 alpha, gboolean alpha_first)
{
  return v_interleave_longs (
      v_interleave_words (
          v_splat (alpha_first ? alpha : colour), v_splat (colour), 0),
      v_interleave_words (
          v_splat (colour), v_splat (alpha_first ? colour : alpha), 0),
      0);
}

static void
word_pixels_to_bytes (
    const V4l2PixFusion *fusion, const V4l2PixRows *rows, gsize x, gsize end)
{
  const V4l2PixGainOffset colour = fusion->gain_offset[0],
                          alpha = fusion->gain_offset[1];
  const gboolean alpha_first = fusion->pixels_in == V4L2PIX_PIXELS_FILL_FIRST;
  const VGainOffset both = {
      v_splat_pixels (colour.gain, alpha.gain, alpha_first),
      v_splat_pixels (colour.offset, alpha.offset, alpha_first)};

  if (fills_native_words (fusion))
    words_to_bytes_loop (fusion, rows, x, end, both, SAMPLES_AT_TOP, FALSE);
  else
    words_to_bytes_loop (fusion, rows, x, end, both, SAMPLES_ANYWHERE, FALSE);
}

#if OUTRUNS_ORC
static void
words_to_bytes (
    const V4l2PixFusion *fusion, const V4l2PixRows *rows, gsize x, gsize end)
{
  const VGainOffset gain_offset = v_gain_offset_of (fusion->gain_offset);

  if (v4l2pix_fusion_only_rounds (fusion))
    words_to_bytes_loop (
        fusion, rows, x, end, gain_offset, SAMPLES_AT_TOP, TRUE);
  else if (fills_native_words (fusion))
    words_to_bytes_loop (
        fusion, rows, x, end, gain_offset, SAMPLES_AT_TOP, FALSE);
  else if (fusion->depth[0] == 8 && fusion->shift[0] % 8 == 0 &&
      !fusion->big_endian)
    words_to_bytes_loop (
        fusion, rows, x, end, gain_offset, SAMPLES_IN_A_BYTE, FALSE);
  else
    words_to_bytes_loop (
        fusion, rows, x, end, gain_offset, SAMPLES_ANYWHERE, FALSE);
}
#endif

static void
bytes_to_bytes (
    const V4l2PixFusion *fusion, const V4l2PixRows *rows, gsize x, gsize end)
{
  const VGainOffset gain_offset = v_gain_offset_of (fusion->gain_offset);
  const guint8 *in = rows->in[0];
  guint8 *out = rows->out[0];

  EACH_SHORT_BLOCK (x, end) {
    const V bytes = v_load (in + x);

    prefetch (in + x, 1, PREFETCH_BYTES);
    prefetch (out + x, 1, PREFETCH_BYTES);
    v_store (out + x,
        v_high_bytes (v_gain_offset (v_even_bytes (bytes), &gain_offset, FALSE),
            v_gain_offset (v_odd_bytes (bytes), &gain_offset, FALSE)));
  }
}

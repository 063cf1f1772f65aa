/* Each vector operation of one set keeps the contract of template/operations.h.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

/* This file is built once for each set, with that set's flags. SET_SOURCE is the
 * set's file, and ADD_TESTS the name under which operations-main.c finds it. */
#define V4L2PIX_OPERATIONS_ONLY
#include SET_SOURCE /* NOLINT(bugprone-suspicious-include) */

#include <gst/check/gstcheck.h>

#define TRIALS 200
#define GUARD 0xc3

typedef union {
  V v;
  guint8 bytes[VECTOR_BYTES];
  guint16 words[VECTOR_WORDS];
  gint16 signed_words[VECTOR_WORDS];
  guint32 longs[VECTOR_WORDS / 2];
} Vector;

/* The random operands of a trial. Memory is used from an odd address. */
static Vector a, b, c, d;
static guint8 memory[2][4 * VECTOR_BYTES + 2];
static const guint8 *const from = memory[0] + 1;
static guint8 *const to = memory[1] + 1;

#define PICK(low, high) g_random_int_range (low, (high) + 1)
#define EACH(i, n) for (gint i = 0; (i) < (gint) (n); (i)++)
#define EACH_TRIAL for (guint32 seed = 0; start_trial (seed); seed++)

static gboolean
start_trial (guint32 seed)
{
  static const guint16 extremes[] = {
      0, 1, 0xff, 0x7fff, 0x8000, 0x8001, 0xff00, 0xffff};
  Vector *const operands[] = {&a, &b, &c, &d};

  g_random_set_seed (seed);
  EACH (k, G_N_ELEMENTS (operands))
    EACH (i, VECTOR_WORDS)
      operands[k]->words[i] =
          PICK (0, 2) ? PICK (0, 0xffff) : extremes[PICK (0, 7)];
  EACH (i, sizeof (memory[0]))
    memory[0][i] = PICK (0, 0xff);
  memset (memory[1], GUARD, sizeof (memory[1]));
  return seed < TRIALS;
}

static void
compare (const gchar *call, gint i, gint64 got, gint64 wanted)
{
  if (got != wanted)
    ck_abort_msg ("%s: element %d of %s is %#x, not %#x", SET_NAME, i, call,
        (guint) got, (guint) wanted);
}

/* Element i of @call, seen as the member @view of a Vector, must be @wanted. */
#define EXPECT(view, call, wanted)                                             \
  G_STMT_START                                                                 \
  {                                                                            \
    const Vector got = {call};                                                 \
                                                                               \
    EACH (i, G_N_ELEMENTS (got.view))                                          \
      compare (#call, i, got.view[i], (__typeof__ (got.view[0])) (wanted));    \
  }                                                                            \
  G_STMT_END

/* @call must make to[i] @wanted for @count bytes, and write nothing else. */
#define EXPECT_STORED(count, call, wanted)                                     \
  G_STMT_START                                                                 \
  {                                                                            \
    call;                                                                      \
    for (gint i = -1; i <= 4 * VECTOR_BYTES; i++)                              \
      compare (#call, i, to[i], i >= 0 && i < (count) ? (wanted) : GUARD);     \
    memset (memory[1], GUARD, sizeof (memory[1]));                             \
  }                                                                            \
  G_STMT_END

#define A ((guint32) a.words[i])
#define B ((guint32) b.words[i])
#define HALF (VECTOR_BYTES / 2)

/* Element @n of a and then b, and of a and b in turn. */
#define JOINED(view, n)                                                        \
  ((gsize) (n) < G_N_ELEMENTS (a.view) ? a : b)                                \
      .view[(gsize) (n) % G_N_ELEMENTS (a.view)]
#define IN_TURN(view, n) ((n) % 2 ? b : a).view[(n) / 2]

GST_START_TEST (test_memory)
{
  EACH_TRIAL {
    const Vector in[4] = {a, b, c, d};
    const V three[3] = {a.v, b.v, c.v};
    V out[4];

    v_prefetch (0);
    EXPECT (bytes, v_load (from), from[i]);
    EXPECT_STORED (VECTOR_BYTES, v_store (to, a.v), a.bytes[i]);
    EXPECT (words, v_load_bytes_as_words (from), from[i] << 8);
    EXPECT (
        bytes, v_load_two_planes (from, from + 35), from[i / 2 + i % 2 * 35]);
    EXPECT_STORED (VECTOR_BYTES, v_store_two_planes (to + HALF, to, a.v),
        a.bytes[i % HALF * 2 + (i < HALF)]);
    EXPECT (words, v_load_blended (from, from + 35, 32),
        (3 * from[i] + from[i + 35] - 512) * 32);
    v_load_blended_pairs (from, from + 35, 16, out);
    EACH (k, 2)
      EXPECT (words, out[k],
          (3 * from[2 * i + k] + from[2 * i + k + 35] - 512) * 16);
    v_load_pixels24 (from, out);
    EACH (k, 3)
      EXPECT (bytes, out[k], from[3 * i + k]);
    v_load_pixels32 (from, out);
    EACH (k, 4)
      EXPECT (bytes, out[k], from[4 * i + k]);
    EXPECT_STORED (
        3 * VECTOR_BYTES, v_store_pixels24 (to, three), in[i % 3].bytes[i / 3]);
    EXPECT_STORED (4 * VECTOR_BYTES,
        v_store_pixels32 (to, FALSE, a.v, b.v, c.v, d.v),
        in[i % 4].bytes[i / 4]);
  }
}
GST_END_TEST;

GST_START_TEST (test_macropixels)
{
  EACH_TRIAL {
    guint8 place[4] = {0};
    VMacropixelOrder order;
    V luma, chroma;

    /* Any of the 24 orders. */
    EACH (i, 4) {
      const gint other = PICK (0, i);

      place[i] = place[other];
      place[other] = i;
    }
    order = v_macropixel_load_order (place, place + 2);
    v_load_macropixels (from, &order, FALSE, &luma, &chroma);
    EXPECT (bytes, luma, from[i / 2 * 4 + place[i % 2]]);
    EXPECT (bytes, chroma, from[i / 2 * 4 + place[2 + i % 2]]);
    v_split_macropixels (from, &order, &a.v, &b.v);
    EXPECT (bytes, luma, a.bytes[i]);
    EXPECT (bytes, chroma, b.bytes[i]);
    v_load_macropixels (from, &order, TRUE, &luma, &chroma);
    EXPECT_STORED (4 * VECTOR_BYTES,
        v_store_pixels32 (to, TRUE, luma, chroma, luma, chroma),
        from[i / 8 * 4 + place[i % 2 * 2 + i / 4 % 2]]);
    order = v_macropixel_store_order (place);
    EXPECT_STORED (2 * VECTOR_BYTES, v_store_macropixels (to, &order, a.v, b.v),
        (place[i % 4] < 2 ? a : b).bytes[i / 4 * 2 + place[i % 4] % 2]);
  }
}
GST_END_TEST;

GST_START_TEST (test_arithmetic)
{
  EACH_TRIAL {
    const gint weight = 2 * PICK (-0x4000, 0x3fff);

    EXPECT (words, v_splat (a.longs[0]), a.words[0]);
    EXPECT (words, v_and (a.v, b.v), A & B);
    EXPECT (words, v_or (a.v, b.v), A | B);
    EXPECT (words, v_xor (a.v, b.v), A ^ B);
    EXPECT (words, v_min (a.v, b.v), MIN (A, B));
    EXPECT (words, v_select_zero (c.v, a.v, b.v), c.words[i] ? B : A);
    EXPECT (words, v_add (a.v, b.v), A + B);
    EXPECT (words, v_subtract (a.v, b.v), A - B);
    EXPECT (words, v_multiply_low (a.v, b.v), A * B);
    EXPECT (words, v_add_saturated (a.v, b.v), MIN (A + B, G_MAXUINT16));
    EXPECT (words, v_subtract_saturated (a.v, b.v), A - MIN (A, B));
    EXPECT (words, v_add_signed_saturated (a.v, b.v),
        CLAMP (a.signed_words[i] + b.signed_words[i], G_MININT16, G_MAXINT16));
    EXPECT (words, v_mean (a.v, b.v), (A + B + 1) / 2);
    EXPECT (words, v_multiply_high (a.v, b.v), A * B >> 16);
    EXPECT (words, v_multiply_weight (a.v, v_weight (weight)),
        a.signed_words[i] * weight >> 16);
    EXPECT (bytes, v_mean_bytes (a.v, b.v), (a.bytes[i] + b.bytes[i] + 1) / 2);
    EXPECT (bytes, v_mean_bytes_down (a.v, b.v), (a.bytes[i] + b.bytes[i]) / 2);
    EXPECT (bytes, v_min_bytes (a.v, b.v), MIN (a.bytes[i], b.bytes[i]));
    EXPECT (words, v_sum_byte_pairs (a.v), A % 256 + A / 256);
    EXPECT (words, v_add_byte_pairs (a.v, b.v), A + B % 256 + B / 256);
    EXPECT (words, v_weigh_byte_pairs (a.v, 48, 16),
        (A % 256 - 128) * 48 + (A / 256 - 128) * 16);
    EXPECT (words, v_weigh_byte_pairs (a.v, 0, 64), (A / 256 - 128) * 64);
    EACH (i, VECTOR_WORDS)
      b.signed_words[i] = (gint16) MAX (b.signed_words[i], -G_MAXINT16);
    EXPECT (words, v_multiply_rounded (a.v, b.v),
        (a.signed_words[i] * b.signed_words[i] + 0x4000) >> 15);
    EXPECT (words, v_multiply_high_signed (a.v, b.v),
        a.signed_words[i] * b.signed_words[i] >> 16);
  }
}
GST_END_TEST;

GST_START_TEST (test_shifts)
{
  EACH_TRIAL {
    const guint bits = seed % 16;

    EXPECT (words, v_shift_left (a.v, 1), A << 1);
    EXPECT (words, v_shift_left (a.v, 15), A << 15);
    EXPECT (words, v_shift_right (a.v, 1), A >> 1);
    EXPECT (words, v_shift_right (a.v, 15), A >> 15);
    EXPECT (words, v_shift_left_by (a.v, v_shift_count (bits)), A << bits);
    EXPECT (words, v_shift_right_by (a.v, v_shift_count (bits)), A >> bits);
    EACH (i, VECTOR_WORDS)
      b.words[i] %= 8;
    EXPECT (words, v_rotate (a.v, v_rotation (b.v)), A << B | A >> (16 - B));
  }
}
GST_END_TEST;

GST_START_TEST (test_moves)
{
  EACH_TRIAL {
    const gint k = (gint) seed % 2;

    EXPECT (words, v_splat_first (a.v), a.words[0]);
    EXPECT (words, v_previous_words (a.v, b.v),
        JOINED (words, i + VECTOR_WORDS - 1));
    EXPECT (bytes, v_interleave_bytes (a.v, b.v, k),
        IN_TURN (bytes, i + k * VECTOR_BYTES));
    EXPECT (words, v_interleave_words (a.v, b.v, k),
        IN_TURN (words, i + k * VECTOR_WORDS));
    EXPECT (longs, v_interleave_longs (a.v, b.v, k),
        IN_TURN (longs, i + k * VECTOR_WORDS / 2));
    EXPECT (
        bytes, v_deinterleave_bytes (a.v, b.v, k), JOINED (bytes, 2 * i + k));
    EXPECT (
        words, v_deinterleave_words (a.v, b.v, k), JOINED (words, 2 * i + k));
    EXPECT (words,
        v_unpack_bytes (
            v_pack_high_bytes (a.v, b.v), v_pack_high_bytes (b.v, a.v), k),
        k ? B / 256 + A / 256 * 256 : A / 256 + B / 256 * 256);
    EXPECT (bytes, v_join_bytes (a.v, b.v), (i % 2 ? b : a).bytes[i]);
    EXPECT (bytes, v_high_bytes (a.v, b.v), IN_TURN (words, i) >> 8);
  }
}
GST_END_TEST;

GST_START_TEST (test_shuffles)
{
  static const guint8 sources[] = {0, 1, V4L2PIX_NO_BYTE};

  EACH_TRIAL {
    const guint8 source[2] = {sources[seed % 3], sources[seed / 3 % 3]};
    const gssize window[V4L2PIX_MAX_WINDOWS] = {PICK (0, 31), PICK (0, 31)};

    EACH (i, VECTOR_BYTES) {
      b.bytes[i] &= V4L2PIX_NO_BYTE | 15;
      d.bytes[i] = PICK (0, 3) ? 0xff : 0;
      c.bytes[i] = d.bytes[i] ? c.bytes[i] % WINDOW_BYTES : V4L2PIX_NO_BYTE;
    }
    EXPECT (bytes, v_shuffle_bytes (a.v, b.v),
        b.bytes[i] > 15 ? 0 : a.bytes[i / 16 * 16 + b.bytes[i]]);
    EXPECT (bytes, v_shuffle_bytes (a.v, v_word_shuffle (source[0], source[1])),
        source[i % 2] > 1 ? 0 : a.bytes[i / 2 * 2 + source[i % 2]]);
    EXPECT (bytes, v_clear_unused (v_shuffle_windows (from, window, c.v), d.v),
        d.bytes[i] ? from[window[i / WINDOW_BYTES] + c.bytes[i]] : 0);
    EXPECT (bytes, v_load_repeated (from), from[i % 16]);
  }
}
GST_END_TEST;

static guint8
widen (guint word, guint shift, guint depth)
{
  const guint top = (word << shift & v4l2pix_top_bits (depth)) >> 8;

  return top | top >> depth;
}

GST_START_TEST (test_bit_fields)
{
  EACH_TRIAL {
    const gint depth = PICK (4, 8), shift = PICK (0, 16 - depth);
    const VBitField field = v_bit_field (shift, depth);
    const Vector in[2] = {a, b};
    V words[2];

    v_load_for_widening ((const guint8 *) in, FALSE, words);
    EXPECT (bytes, v_widen_bit_field (words, &field),
        widen (JOINED (words, i), shift, depth));
    v_load_for_widening ((const guint8 *) in, TRUE, words);
    c.v = v_widen_bit_field (words, &field);
    EXPECT_STORED (4 * VECTOR_BYTES,
        v_store_pixels32 (to, TRUE, c.v, c.v, c.v, c.v),
        widen (JOINED (words, i / 4), shift, depth));
  }
}
GST_END_TEST;

static guint8
code_of (gint sum, gint shift)
{
  return CLAMP ((gint16) sum >> shift, 0, 255);
}

GST_START_TEST (test_narrowing)
{
  EACH_TRIAL {
    const gint shift = PICK (V4L2PIX_TO_RGB_SHIFT, V4L2PIX_TO_YUV_SHIFT);

    EXPECT (words, v_shift_right (v_clip_narrow (a.v, shift), 8),
        code_of (A, shift));
    EXPECT (bytes, v_narrow_to_bytes (a.v, b.v, shift),
        code_of (IN_TURN (words, i), shift));
    EXPECT (bytes, v_narrow_and_join (a.v, b.v, shift),
        code_of (JOINED (words, i), shift));
    EXPECT_STORED (VECTOR_BYTES, v_store_codes (to + HALF, to, b.v, a.v),
        code_of (JOINED (words, i), V4L2PIX_TO_YUV_SHIFT));
  }
}
GST_END_TEST;

static gint
narrow_sum (const V4l2PixMatrixRow *row, gint first, gint second, gint third)
{
  return row->bias + ((first - V4L2PIX_WORD_MIDDLE) * row->weight[0] >> 16) +
      ((second - V4L2PIX_WORD_MIDDLE) * row->weight[1] >> 16) +
      ((third - V4L2PIX_WORD_MIDDLE) * row->weight[2] >> 16);
}

GST_START_TEST (test_narrow_matrix_rows)
{
  EACH_TRIAL {
    const gint shift = PICK (5, 7);
    V4l2PixMatrixRow row = {3, {0}, PICK (0, 16000), V4L2PIX_TO_YUV_SHIFT};
    VMatrixRow prepared;

    EACH (k, 3)
      row.weight[k] = (gint16) (2 * PICK (0, 8191));
    prepared = v_uncentred_matrix_row (&row, TRUE);
    EXPECT (bytes, v_matrix_row_of_bytes (((V[]){a.v, b.v, c.v}), &prepared),
        code_of (narrow_sum (
                     &row, a.bytes[i] << 8, b.bytes[i] << 8, c.bytes[i] << 8),
            V4L2PIX_TO_YUV_SHIFT));

    EACH (k, 3)
      row.weight[k] = (gint16) (2 * PICK (-8191, 8191));
    EACH (i, VECTOR_WORDS) {
      a.words[i] >>= shift;
      b.words[i] >>= shift;
      c.words[i] >>= shift;
    }
    prepared = v_uncentred_matrix_row (&row, FALSE);
    EXPECT (words,
        v_matrix_row_of_sums (((V[]){a.v, b.v, c.v}), shift, &prepared),
        narrow_sum (&row, A << shift, B << shift, c.words[i] << shift));
  }
}
GST_END_TEST;

GST_START_TEST (test_start_of_matrix_row)
{
  EACH_TRIAL {
    const V4l2PixMatrixRow row = {
        1, {(gint16) (2 * PICK (0, 16383))}, PICK (-16000, 16000)};
    const VMatrixRow prepared = {
        {v_weight (row.weight[0])}, v_splat (row.bias)};
    V sums[2];

    v_start_matrix_row (a.v, &prepared, sums);
    EACH (odd, 2)
      EXPECT (
          words, sums[odd], narrow_sum (&row, a.bytes[2 * i + odd] << 8, 0, 0));
#ifdef V_FILTERS_MACROPIXELS
    EXPECT (words, v_start_matrix_row_of_words (a.v, &prepared),
        narrow_sum (&row, A, 0, 0));
#endif
  }
}
GST_END_TEST;

#ifdef V_FILTERS_MACROPIXELS
/* The chroma at @place for pixel @i of @row, which has a macropixel on each side. */
static gint
filtered_chroma (const guint8 *row, gint i, guint place, gboolean cosited)
{
  const gint own = cosited ? 128 : 192, before = cosited ? 0 : -4;
  const guint8 *sample = row + (gsize) i / 2 * 4 + place;

  return own * sample[0] + (256 - own) * sample[i % 2 ? 4 : before] -
      V4L2PIX_WORD_MIDDLE;
}

GST_START_TEST (test_filtered_macropixels)
{
  static const guint8 orders[][4] = {{0, 2, 1, 3}, {0, 2, 3, 1}, {1, 3, 0, 2},
      {1, 3, 2, 0}, {0, 1, 2, 3}, {3, 2, 0, 1}};

  EACH_TRIAL {
    const guint8 *place = orders[seed % G_N_ELEMENTS (orders)], *row = from + 4;
    const gboolean cosited = PICK (0, 1);
    const VMacropixelFilter filter =
        v_macropixel_filter (place, place + 2, cosited);
    V out[3][2];

    EXPECT (words, v_macropixel_luma (row, &filter),
        row[i / 2 * 4 + place[i % 2]] << 8);
    v_filter_macropixels (row, &filter, out[0]);
    /* These copies lack what lies before the pixels, and then after them. */
    memcpy (to + 4, row, VECTOR_BYTES + 8);
    v_filter_first_macropixels (to + 4, row - 4, &filter, out[1]);
    memcpy (to, from, 4);
    memset (to + 4 + VECTOR_BYTES, GUARD, 8);
    v_filter_last_macropixels (to + 4, row + VECTOR_BYTES, &filter, out[2]);
    EACH (way, 3)
      EACH (k, 2)
        EXPECT (words, out[way][k],
            filtered_chroma (row, i, place[2 + k], cosited));
  }
}
GST_END_TEST;

static guint8
stored_byte (const Vector sums[3], gint pixel, gint colour, guint8 fill)
{
  return colour == 3
      ? fill
      : code_of (sums[colour].words[pixel], V4L2PIX_TO_RGB_SHIFT);
}

GST_START_TEST (test_stored_sums)
{
  EACH_TRIAL {
    const V4l2PixPixelShape shape = seed % 3;
    const gint bytes = shape == V4L2PIX_PIXELS_NO_FILL ? 3 : 4,
               turn = shape == V4L2PIX_PIXELS_FILL_FIRST ? 3 : 0;
    const Vector sums[3] = {a, b, c};
    const guint8 fill = d.bytes[0];

    EXPECT_STORED (bytes * VECTOR_WORDS,
        v_store_sums (to, shape, FALSE, ((V[]){a.v, b.v, c.v}), v_splat (fill)),
        stored_byte (sums, i / bytes, (i + turn) % bytes, fill));
  }
}
GST_END_TEST;

/* Only the store knows the order of unsorted words. So they pass through it as sums,
 * each word as two codes. */
static void
sort_words (V unsorted, Vector *sorted)
{
  const V codes[3] = {
      v_and (unsorted, v_splat (0xff)), v_shift_right (unsorted, 8)};
  guint8 pixels[4 * VECTOR_WORDS];
  V sums[3];

  EACH (k, 3)
    sums[k] = v_shift_left (codes[k], V4L2PIX_TO_RGB_SHIFT);
  v_store_sums (pixels, V4L2PIX_PIXELS_FILL_LAST, TRUE, sums, v_splat (0));
  EACH (i, VECTOR_WORDS)
    memcpy (&sorted->words[i], pixels + (gsize) 4 * i, sizeof (guint16));
}

static gint
filtered_pair (const guint8 *row, gint i, guint place, gboolean cosited)
{
  const gint own = cosited ? 128 : 192, before = cosited ? 0 : -2;
  const gint8 *sample = (const gint8 *) row + (gsize) i / 2 * 2 + place;

  return own * sample[0] + (256 - own) * sample[i % 2 ? 2 : before];
}

GST_START_TEST (test_unsorted_words)
{
  EACH_TRIAL {
    const guint8 place[2] = {seed % 2, 1 - seed % 2}, *row = from + 2;
    const gboolean cosited = PICK (0, 1), quarter = PICK (0, 1);
    const VPairFilter filter = v_pair_filter (place, cosited, quarter);
    V chroma[2];

    sort_words (v_load_unsorted_luma (from), &a);
    EXPECT (words, a.v, from[i] << 8);
    v_filter_pairs (row, &filter, chroma);
    EACH (k, 2) {
      sort_words (chroma[k], &a);
      EXPECT (words, a.v,
          filtered_pair (row, i, place[k], cosited) / (quarter ? 4 : 1));
    }
  }
}
GST_END_TEST;
#endif

GST_START_TEST (test_wide_matrix_row)
{
  EACH_TRIAL {
    V4l2PixMatrixRow row = {1 + seed % 3};
    Vector x[3] = {a, b, c};

    row.bias = PICK (-(1 << 28), 1 << 28);
    row.shift = PICK (12, 15);
    EACH (k, 3)
      row.weight[k] = (gint16) PICK (-16000, 16000);
    memset (x + row.n_inputs, 0, (3 - row.n_inputs) * sizeof (*x));
    EXPECT (words, v_wide_matrix_row (((V[]){x[0].v, x[1].v, x[2].v}), &row),
        CLAMP ((row.bias + x[0].signed_words[i] * row.weight[0] +
                   x[1].signed_words[i] * row.weight[1] +
                   x[2].signed_words[i] * row.weight[2]) >>
                row.shift,
            G_MININT16, G_MAXINT16));
  }
}
GST_END_TEST;

void ADD_TESTS (TCase *tcase);

void
ADD_TESTS (TCase *tcase)
{
  tcase_add_test (tcase, test_memory);
  tcase_add_test (tcase, test_macropixels);
  tcase_add_test (tcase, test_arithmetic);
  tcase_add_test (tcase, test_shifts);
  tcase_add_test (tcase, test_moves);
  tcase_add_test (tcase, test_shuffles);
  tcase_add_test (tcase, test_bit_fields);
  tcase_add_test (tcase, test_narrowing);
  tcase_add_test (tcase, test_narrow_matrix_rows);
  tcase_add_test (tcase, test_start_of_matrix_row);
#ifdef V_FILTERS_MACROPIXELS
  tcase_add_test (tcase, test_filtered_macropixels);
  tcase_add_test (tcase, test_stored_sums);
  tcase_add_test (tcase, test_unsorted_words);
#endif
  tcase_add_test (tcase, test_wide_matrix_row);
}

/* Each set's staged kernels give ORC's words, and keep within their rows.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include <gst/check/gstcheck.h>

#include "kernels/repacker.h"
#include "sets.h"

#define TRIALS 300
#define MAX_WORDS 200
#define GUARD 0xc3
/* Kernels may finish the vectors that one vector of input makes. */
#define SLACK (4 * V4L2PIX_VECTOR_SIZE)
#define ROW_BYTES (8 * MAX_WORDS + 2 * SLACK + V4L2PIX_REPACKER_OVERREAD)

typedef struct
{
  _Alignas(V4L2PIX_VECTOR_SIZE) guint16 before[SLACK / 2];
  guint16 words[ROW_BYTES / 2];
} Row;

typedef struct
{
  Row rows[V4L2PIX_MAX_INPUT_ROWS];
  const guint16 *in[V4L2PIX_MAX_INPUT_ROWS];
  gint n;
  guint32 seed;
} Input;

/* Draws its parameters from @rand, and returns the bytes that it made. */
typedef gsize (*Run) (
    const V4l2PixKernels *set, guint16 *out, const Input *input, GRand *rand);

static void
fill_input (Input *input, guint32 seed)
{
  static const guint16 extremes[] = {0, 1, 0x7fff, 0x8000, 0xff00, 0xffff};
  g_autoptr (GRand) rand = g_rand_new_with_seed (seed);

  input->n = 1 + seed % MAX_WORDS;
  input->seed = seed;
  for (guint r = 0; r < G_N_ELEMENTS (input->rows); r++) {
    guint16 *words = input->rows[r].words;

    for (gint i = -1; i < 4 * MAX_WORDS; i++) {
      guint32 bits = g_rand_int (rand);

      words[i] = bits >> 30 ? bits : extremes[bits % G_N_ELEMENTS (extremes)];
    }
    input->in[r] = words;
  }
}

static gsize
run_guarded (Run run, const V4l2PixKernels *set, Row *out, const Input *input,
    gsize slack)
{
  g_autoptr (GRand) rand = g_rand_new_with_seed (input->seed);
  const guint8 *bytes = (const guint8 *) out;
  gsize size, i = 0;

  memset (out, GUARD, sizeof (*out));
  size = run (set, out->words, input, rand);
  while (i < sizeof (*out) && bytes[i] == GUARD)
    i += i + 1 == sizeof (out->before) ? size + slack + 1 : 1;
  fail_if (i < sizeof (*out), "%s wrote byte %d of a row of %d, with seed %u",
      set->name, (gint) (i - sizeof (out->before)), (gint) size, input->seed);
  return size;
}

/* A set that lacks the kernel returns 0. */
static void
compare_sets (Run run, Run definition, gsize slack)
{
  static Input input;
  static Row wanted, got;

  for (guint32 seed = 0; seed < TRIALS; seed++) {
    fill_input (&input, seed);
    fail_if (run_guarded (definition, &v4l2pix_kernels_orc, &wanted, &input,
                 slack) == 0);
    FOR_EACH_SET (set) {
      gsize size = run_guarded (run, set, &got, &input, slack);

      fail_if (memcmp (got.words, wanted.words, size) != 0,
          "%s differs, with seed %u", set->name, seed);
    }
  }
}

#define PICK(from, to) g_rand_int_range (rand, from, (to) + 1)
#define WORD_BYTES(count) ((count) * sizeof (guint16))
#define RUN(name)                                                              \
  static gsize name (const V4l2PixKernels *set, guint16 *out,                  \
      const Input *input, GRand *rand)

RUN (run_mean)
{
  set->mean[PICK (0, 2)](out, input->in, input->n);
  return WORD_BYTES (input->n);
}

RUN (run_interleave)
{
  set->interleave (out, input->in[0], input->in[1], input->n);
  return 2 * WORD_BYTES (input->n);
}

RUN (run_deinterleave)
{
  set->deinterleave (out, input->in[0], PICK (0, 1), input->n);
  return WORD_BYTES (input->n);
}

RUN (run_gain_offset)
{
  V4l2PixGainOffset gain_offset = {(gint16) PICK (-G_MAXINT16, G_MAXINT16)};

  gain_offset.offset = (gint16) PICK (-16000, 16000);
  set->gain_offset (out, input->in[0], &gain_offset, input->n);
  return WORD_BYTES (input->n);
}

RUN (run_levels)
{
  V4l2PixLevels levels = {PICK (0, 0x4000)};

  levels.whole = PICK (0, 1) ? PICK (0, 3) : PICK (0, 0xffff);
  levels.fraction = PICK (0, 0xffff);
  set->levels (out, input->in[0], &levels, input->n);
  return WORD_BYTES (input->n);
}

static V4l2PixMatrixRow
pick_weights (GRand *rand)
{
  V4l2PixMatrixRow matrix_row = {PICK (1, 3)};

  for (guint i = 0; i < matrix_row.n_inputs; i++)
    matrix_row.weight[i] = (gint16) (2 * PICK (-8000, 8000));
  return matrix_row;
}

RUN (run_narrow_matrix_row)
{
  V4l2PixMatrixRow matrix_row = pick_weights (rand);

  matrix_row.bias = PICK (0, 8000);
  matrix_row.shift = PICK (V4L2PIX_TO_RGB_SHIFT, V4L2PIX_TO_YUV_SHIFT);
  set->narrow_matrix_row (out, input->in, &matrix_row, input->n);
  /* Only the top byte counts. */
  for (gint i = 0; i < input->n; i++)
    out[i] &= 0xff00;
  return WORD_BYTES (input->n);
}

RUN (run_wide_matrix_row)
{
  V4l2PixMatrixRow matrix_row = pick_weights (rand);

  matrix_row.bias = PICK (-(1 << 28), 1 << 28);
  matrix_row.shift = PICK (12, 15);
  set->wide_matrix_row (out, input->in, &matrix_row, input->n);
  return WORD_BYTES (input->n);
}

GST_START_TEST (test_word_kernels)
{
  static const Run runs[] = {run_mean, run_interleave, run_deinterleave,
      run_gain_offset, run_levels, run_narrow_matrix_row, run_wide_matrix_row};

  for (guint i = 0; i < G_N_ELEMENTS (runs); i++)
    compare_sets (runs[i], runs[i], SLACK);
}
GST_END_TEST;

RUN (run_upsample)
{
  const guint ratio = 2 << PICK (0, 1);

  if (!set->upsample)
    return 0;
  set->upsample (out, input->in[0], ratio, PICK (0, 1), input->n);
  return ratio * WORD_BYTES (input->n);
}

/* Each output is the tree of means of the samples nearest to eight points. */
RUN (define_upsample)
{
  const gint ratio = 2 << PICK (0, 1), cosited = PICK (0, 1);

  for (gint x = 0; x < ratio * input->n; x++) {
    const gint eighths = (8 * x + (cosited ? 0 : 4 - 4 * ratio)) / ratio;
    guint mean[8];

    for (gint slot = 0; slot < 8; slot++)
      mean[slot] = input->in[0][(eighths + slot + 8) / 8 - 1];
    for (gsize count = 4; count > 0; count /= 2) {
      for (gsize i = 0; i < count; i++)
        mean[i] = (mean[2 * i] + mean[2 * i + 1] + 1) / 2;
    }
    out[x] = mean[0];
  }
  return ratio * WORD_BYTES (input->n);
}

GST_START_TEST (test_upsample)
{
  compare_sets (run_upsample, define_upsample, SLACK);
}
GST_END_TEST;

/* Any numbers make a curve, within the limits that pieces.h states. */
static void
pick_pieces (V4l2PixPieces *pieces, GRand *rand)
{
  const gint last_fine = PICK (0, V4L2PIX_PIECES - 1);

  for (guint i = 1; i < 16; i++) {
    pieces->fine[i] = i < 15 ? PICK (0, V4L2PIX_PIECES - 1) : last_fine;
    pieces->coarse[i] = PICK (0, V4L2PIX_PIECES - 1 - last_fine);
  }
  for (guint i = 0; i < V4L2PIX_PIECES; i++) {
    const gint square = PICK (-G_MAXINT16, G_MAXINT16);
    const gint room = G_MAXINT16 - 1 - ABS (square) / 2;

    pieces->scale[i] = PICK (0, G_MAXUINT16);
    pieces->offset[i] = PICK (0, G_MAXUINT16);
    pieces->constant[i] = PICK (0, G_MAXUINT16);
    pieces->linear[i] = (gint16) PICK (-room, room);
    pieces->square[i] = (gint16) square;
  }
}

/* Returns one of the three rows. */
RUN (run_matrix_curve)
{
  V4l2PixMatrixCurve values = {.has_matrix = PICK (0, 3) > 0};
  const guint shift = PICK (1, 15), kept = PICK (0, 2);
  static Row others[3];
  guint16 *rows[3];

  for (guint c = 0; c < 3; c++) {
    values.matrix_row[c] = (V4l2PixMatrixRow){
        .n_inputs = 3, .bias = PICK (-(1 << 28), 1 << 28), .shift = shift};
    for (guint i = 0; i < 3; i++)
      values.matrix_row[c].weight[i] = (gint16) PICK (-16384, 16384);
    rows[c] = c == kept ? out : others[c].words;
  }
  pick_pieces (&values.pieces, rand);
  if (!set->shuffle)
    values.table = v4l2pix_pieces_tabulate (&values.pieces);
  set->matrix_curve (rows, input->in, &values, input->n);
  g_free (values.table);
  return WORD_BYTES (input->n);
}

GST_START_TEST (test_matrix_curve)
{
  compare_sets (run_matrix_curve, run_matrix_curve, SLACK);
}
GST_END_TEST;

/* Moves runs of random bits, by a mover of @set or else one bit at a time. */
static gsize
move_bits (
    const V4l2PixKernels *set, guint8 *out, const Input *input, GRand *rand)
{
  const guint8 *const *in = (const guint8 *const *) input->in;
  guint source = 0, in_bit = 0, left = 0;
  V4l2PixRepackMap map;

  v4l2pix_repack_map_init (&map, PICK (1, 8));
  for (guint s = 0; s < V4L2PIX_MAX_REPACK_SOURCES; s++)
    map.in_bytes[s] = PICK (1, 8);
  memset (out, 0, input->n);
  for (guint bit = 0; bit < 8 * map.out_bytes; bit++, in_bit++, left--) {
    if (left == 0) {
      source = PICK (0, V4L2PIX_MAX_REPACK_SOURCES - 1);
      in_bit = PICK (0, 8 * (gint) map.in_bytes[source] - 1);
      left = PICK (1, 8 * (gint) map.in_bytes[source] - (gint) in_bit);
    }
    v4l2pix_repack_map_add (&map, bit, source, in_bit);
    for (guint at = bit / 8, from = in_bit / 8; !set && at < (guint) input->n;
         at += map.out_bytes, from += map.in_bytes[source])
      out[at] |= (in[source][from] >> in_bit % 8 & 1) << bit % 8;
  }
  if (set) {
    V4l2PixRepacker *repacker = v4l2pix_repacker_new (set, &map, input->n);

    v4l2pix_repacker_run (repacker, out, in, 1);
    v4l2pix_repacker_free (repacker);
  }
  v4l2pix_repack_map_clear (&map);
  return input->n;
}

RUN (run_repacker)
{
  return move_bits (set, (guint8 *) out, input, rand);
}

RUN (define_repacker)
{
  return move_bits (NULL, (guint8 *) out, input, rand);
}

GST_START_TEST (test_repackers)
{
  compare_sets (run_repacker, define_repacker, 0);
}
GST_END_TEST;

RUN (run_pisp)
{
  const gsize n = (gsize) V4L2PIX_PISP_BLOCK * PICK (1, 4);
  const V4l2PixPispKernel kernel = set->pisp[PICK (0, 1)];

  kernel ((guint8 *) out, (const guint8 *) input->in[0], PICK (0, 0x2000), n);
  return WORD_BYTES (n);
}

GST_START_TEST (test_pisp)
{
  compare_sets (run_pisp, run_pisp, 0);
}
GST_END_TEST;

static Suite *
rows_suite (void)
{
  Suite *suite = suite_create ("rows");
  TCase *tcase = tcase_create ("general");

  suite_add_tcase (suite, tcase);
  tcase_add_test (tcase, test_word_kernels);
  tcase_add_test (tcase, test_upsample);
  tcase_add_test (tcase, test_matrix_curve);
  tcase_add_test (tcase, test_repackers);
  tcase_add_test (tcase, test_pisp);
  return suite;
}

GST_CHECK_MAIN (rows);

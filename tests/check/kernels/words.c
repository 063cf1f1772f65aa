/* Each set's kernels for word rows give what plain C does.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "trials.h"

#define CALL(kernel, ...)                                                      \
  (set->kernel ? set : &v4l2pix_kernels_orc)->kernel (__VA_ARGS__)
#define IN(row) ((gint64) input->in[row][i])
#define CENTRED(row) (IN (row) - V4L2PIX_WORD_MIDDLE)
#define UNCENTRE(x) (CLAMP (x, G_MININT16, G_MAXINT16) + V4L2PIX_WORD_MIDDLE)

/* The word kernels are defined in C, which runs where there is no set. */
#define RUN_OR_DEFINE(call, count, word)                                       \
  if (set)                                                                     \
    (call);                                                                    \
  for (gint i = 0; !set && i < (count); i++)                                   \
  out[i] = (word)

/* A balanced tree of means that round up. */
static guint
mean_of (const guint16 *const *in, guint count, gint i)
{
  guint mean[8] = {0};

  for (guint row = 0; row < count; row++)
    mean[row] = in[row][i];
  for (; count > 1; count /= 2) {
    for (gsize k = 0; k < count / 2; k++)
      mean[k] = (mean[2 * k] + mean[2 * k + 1] + 1) / 2;
  }
  return mean[0];
}

RUN (run_mean)
{
  const gint size = PICK (0, 2);

  RUN_OR_DEFINE (CALL (mean[size], out, input->in, input->n), input->n,
      mean_of (input->in, 2 << size, i));
  return WORD_BYTES (input->n);
}

RUN (run_interleave)
{
  RUN_OR_DEFINE (CALL (interleave, out, input->in[0], input->in[1], input->n),
      2 * input->n, input->in[i % 2][i / 2]);
  return 2 * WORD_BYTES (input->n);
}

RUN (run_deinterleave)
{
  const gboolean odd = PICK (0, 1);

  RUN_OR_DEFINE (CALL (deinterleave, out, input->in[0], odd, input->n),
      input->n, input->in[0][2 * i + odd]);
  return WORD_BYTES (input->n);
}

RUN (run_gain_offset)
{
  V4l2PixGainOffset by = {(gint16) PICK (-G_MAXINT16, G_MAXINT16)};

  by.offset = (gint16) PICK (-16000, 16000);
  RUN_OR_DEFINE (CALL (gain_offset, out, input->in[0], &by, input->n), input->n,
      UNCENTRE (CENTRED (0) + (CENTRED (0) * by.gain >> 16) + by.offset));
  return WORD_BYTES (input->n);
}

RUN (run_levels)
{
  V4l2PixLevels by = {PICK (0, 0x4000)};
  gint64 gain;

  by.whole = PICK (0, 1) ? PICK (0, 3) : PICK (0, 0xffff);
  by.fraction = PICK (0, 0xffff);
  gain = (gint64) by.whole << 16 | by.fraction;
  RUN_OR_DEFINE (CALL (levels, out, input->in[0], &by, input->n), input->n,
      CLAMP ((IN (0) - by.black) * gain >> 16, 0, G_MAXUINT16));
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

/* Each product loses @dropped bits before it is added. */
static gint64
sum_of (const V4l2PixMatrixRow *row, const Input *input, gint i, guint dropped)
{
  gint64 sum = row->bias;

  for (guint k = 0; k < row->n_inputs; k++)
    sum += CENTRED (k) * row->weight[k] >> dropped;
  return sum >> row->shift;
}

RUN (run_narrow_matrix_row)
{
  V4l2PixMatrixRow row = pick_weights (rand);

  row.bias = PICK (0, 8000);
  row.shift = PICK (V4L2PIX_TO_RGB_SHIFT, V4L2PIX_TO_YUV_SHIFT);
  RUN_OR_DEFINE (CALL (narrow_matrix_row, out, input->in, &row, input->n),
      input->n, CLAMP (sum_of (&row, input, i, 16), 0, 255) << 8);
  /* Only the top byte counts. */
  for (gint i = 0; i < input->n; i++)
    out[i] &= 0xff00;
  return WORD_BYTES (input->n);
}

RUN (run_wide_matrix_row)
{
  V4l2PixMatrixRow row = pick_weights (rand);

  row.bias = PICK (-(1 << 28), 1 << 28);
  row.shift = PICK (12, 15);
  RUN_OR_DEFINE (CALL (wide_matrix_row, out, input->in, &row, input->n),
      input->n, UNCENTRE (sum_of (&row, input, i, 0)));
  return WORD_BYTES (input->n);
}

GST_START_TEST (test_word_kernels)
{
  static const Run runs[] = {run_mean, run_interleave, run_deinterleave,
      run_gain_offset, run_levels, run_narrow_matrix_row, run_wide_matrix_row};

  for (guint i = 0; i < G_N_ELEMENTS (runs); i++)
    compare_sets (runs[i], NULL, SLACK);
}
GST_END_TEST;

/* The mean of the samples nearest to eight points around output @x. */
static guint
upsampled (const guint16 *in, gint ratio, gboolean cosited, gint x)
{
  const gint eighths = (8 * x + (cosited ? 0 : 4 - 4 * ratio)) / ratio;
  const guint16 *nearest[8];

  for (gint slot = 0; slot < 8; slot++)
    nearest[slot] = in + (eighths + slot + 8) / 8 - 1;
  return mean_of (nearest, 8, 0);
}

RUN (run_upsample)
{
  const gint ratio = 2 << PICK (0, 1), cosited = PICK (0, 1);

  if (set && !set->upsample)
    return 0;
  RUN_OR_DEFINE (set->upsample (out, input->in[0], ratio, cosited, input->n),
      ratio * input->n, upsampled (input->in[0], ratio, cosited, i));
  return ratio * WORD_BYTES (input->n);
}

GST_START_TEST (test_upsample)
{
  compare_sets (run_upsample, NULL, SLACK);
}
GST_END_TEST;

static Suite *
words_suite (void)
{
  Suite *suite = suite_create ("words");
  TCase *tcase = tcase_create ("general");

  suite_add_tcase (suite, tcase);
  tcase_add_test (tcase, test_word_kernels);
  tcase_add_test (tcase, test_upsample);
  return suite;
}

GST_CHECK_MAIN (words);

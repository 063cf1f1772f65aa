/* Stages that change sample values: ranges, matrices and tables.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "engine/stages/arithmetic.h"

#include <math.h>

#include "kernels/tables.h"

#define WORDS 65536.0
#define MIDDLE ((gdouble) V4L2PIX_WORD_MIDDLE)

/* result = sum (weight * (word - MIDDLE)) + middle, in words. */
typedef struct
{
  gdouble weight[3], middle;
} Sum;

typedef struct
{
  /* @used has only the inputs with a weight, for the kernel; @all has all
   * three, for fusing. */
  V4l2PixMatrixRow used, all;
} MatrixRows;

typedef struct
{
  guint shift;
  guint16 entries[];
} Table;

static void
run_gain_offset (const V4l2PixStage *stage, const V4l2PixRows *rows)
{
  stage->kernels->gain_offset ((guint16 *) rows->out[0],
      (const guint16 *) rows->in[0], stage->data, stage->width);
}

static void
run_narrow_matrix_row (const V4l2PixStage *stage, const V4l2PixRows *rows)
{
  stage->kernels->narrow_matrix_row ((guint16 *) rows->out[0],
      (const guint16 *const *) rows->in, stage->data, stage->width);
}

static void
run_wide_matrix_row (const V4l2PixStage *stage, const V4l2PixRows *rows)
{
  stage->kernels->wide_matrix_row ((guint16 *) rows->out[0],
      (const guint16 *const *) rows->in, stage->data, stage->width);
}

static void
run_table (const V4l2PixStage *stage, const V4l2PixRows *rows)
{
  const Table *table = stage->data;

  v4l2pix_look_up_words ((guint16 *) rows->out[0],
      (const guint16 *) rows->in[0], table->entries, table->shift,
      stage->width);
}

static V4l2PixChannel
add_stage (V4l2PixGraph *graph, const gchar *step, const V4l2PixChannel *model,
    const V4l2PixLink *links, guint n_links, const V4l2PixRange *range)
{
  V4l2PixChannel result = v4l2pix_channel_from_stage (model,
      v4l2pix_graph_add (graph, V4L2PIX_STAGE_COMPUTE, step, model->x.count,
          model->y.count, links, n_links));

  result.range = *range;
  return result;
}

static gboolean
fit_narrow (V4l2PixMatrixRow *matrix_row, const Sum *sum, guint shift)
{
  /* Each product is rounded down. One allowance serves sums of two and of
   * three, so that all rows of a matrix agree on grey. */
  const gdouble lost = 0.75;
  gdouble reach = 0;

  *matrix_row = (V4l2PixMatrixRow){.n_inputs = 3,
      .shift = shift,
      .bias = (gint32) lround (ldexp (sum->middle, (gint) shift - 8) + lost)};
  for (guint i = 0; i < 3; i++) {
    gdouble weight = 2 * round (ldexp (sum->weight[i], (gint) shift + 7));

    if (fabs (weight) > G_MAXINT16)
      return FALSE;
    matrix_row->weight[i] = (gint16) weight;
    reach += fabs (weight) / 2 + 1;
  }
  return ABS (matrix_row->bias) + reach <= G_MAXINT16;
}

static gboolean
fit_wide (V4l2PixMatrixRow *matrix_row, const Sum *sum, guint shift)
{
  gdouble bias = round (ldexp (sum->middle - MIDDLE, (gint) shift)),
          reach = fabs (bias);

  *matrix_row = (V4l2PixMatrixRow){.n_inputs = 3, .shift = shift};
  for (guint i = 0; i < 3; i++) {
    gdouble weight = round (ldexp (sum->weight[i], (gint) shift));

    if (fabs (weight) > G_MAXINT16)
      return FALSE;
    matrix_row->weight[i] = (gint16) weight;
    reach += fabs (weight) * MIDDLE;
  }
  if (reach > G_MAXINT32)
    return FALSE;
  matrix_row->bias = (gint32) bias;
  return TRUE;
}

V4l2PixChannel
v4l2pix_channels_mix (V4l2PixGraph *graph, const gchar *step,
    const V4l2PixChannel in[3], const gdouble weights[3],
    const V4l2PixRange *range, guint narrow_shift)
{
  Sum sum = {.middle = range->zero + v4l2pix_range_half_code (range)};
  V4l2PixChannel result = {.range = *range, .x = in[0].x, .y = in[0].y};
  V4l2PixLink links[3];
  guint n_links = 0, input[3];
  gboolean narrow;
  MatrixRows matrix_rows;

  for (guint i = 0; i < 3; i++) {
    if (weights[i] != 0 && in[i].link.stage) {
      sum.weight[i] = weights[i] * range->span / in[i].range.span;
      sum.middle += sum.weight[i] * (MIDDLE - in[i].range.zero);
      input[n_links] = i;
      links[n_links++] = in[i].link;
    } else {
      result.value += weights[i] * in[i].value;
    }
  }
  if (n_links == 0)
    return result;
  sum.middle += result.value * range->span;

  narrow =
      range->depth <= 8 && fit_narrow (&matrix_rows.all, &sum, narrow_shift);
  for (guint shift = 15;
       !narrow && !fit_wide (&matrix_rows.all, &sum, shift) && shift > 0;)
    shift--;
  matrix_rows.used = (V4l2PixMatrixRow){.n_inputs = n_links,
      .bias = matrix_rows.all.bias,
      .shift = matrix_rows.all.shift};
  for (guint t = 0; t < n_links; t++)
    matrix_rows.used.weight[t] = matrix_rows.all.weight[input[t]];

  result = add_stage (graph, step, &in[input[0]], links, n_links, range);
  v4l2pix_stage_set_run (result.link.stage,
      narrow ? run_narrow_matrix_row : run_wide_matrix_row, &matrix_rows,
      sizeof (matrix_rows));
  if (narrow)
    V4L2PIX_STAGE_USE_KERNEL (result.link.stage, narrow_matrix_row);
  else
    V4L2PIX_STAGE_USE_KERNEL (result.link.stage, wide_matrix_row);
  return result;
}

static gboolean
is_full (const V4l2PixRange *range)
{
  return range->zero == 0 &&
      range->span == v4l2pix_range_full (range->depth).span;
}

static V4l2PixChannel
rescale (V4l2PixGraph *graph, const V4l2PixChannel *channel,
    const V4l2PixRange *range)
{
  const V4l2PixChannel words[3] = {v4l2pix_channel_unpack (graph, channel)};
  gdouble factor = range->span / words->range.span,
          gain = round ((factor - 1) * WORDS);
  gdouble middle = range->zero + v4l2pix_range_half_code (range) +
      factor * (MIDDLE - words->range.zero);
  /* The product is rounded down, which loses half a unit on average. */
  gdouble offset = floor (middle - MIDDLE + (gain != 0 ? 0.5 : 0));
  V4l2PixChannel result;

  if (fabs (gain) > G_MAXINT16 || fabs (offset) + fabs (gain) / 2 >= G_MAXINT16)
    return v4l2pix_channels_mix (graph, "requantize", words,
        (const gdouble[3]){1}, range, V4L2PIX_TO_RGB_SHIFT);
  result = add_stage (graph, "requantize", words, &words->link, 1, range);
  v4l2pix_stage_set_run (result.link.stage, run_gain_offset,
      &(V4l2PixGainOffset){(gint16) gain, (gint16) offset},
      sizeof (V4l2PixGainOffset));
  V4L2PIX_STAGE_USE_KERNEL (result.link.stage, gain_offset);
  return result;
}

V4l2PixChannel
v4l2pix_channel_requantize (V4l2PixGraph *graph, const V4l2PixChannel *channel,
    const V4l2PixRange *range)
{
  V4l2PixChannel result = *channel;

  if (!channel->link.stage) {
    result.range = *range;
    return result;
  }
  /* Repeating the bits is within a code of the exact factor. */
  if (channel->range.depth <= range->depth && is_full (&channel->range) &&
      is_full (range)) {
    result.repeats_bits = channel->range.depth < range->depth;
    return result;
  }
  if (MIN (channel->range.depth, V4L2PIX_WORD_BITS) <= range->depth &&
      channel->range.zero == range->zero && channel->range.span == range->span)
    return result;
  return rescale (graph, channel, range);
}

V4l2PixChannel
v4l2pix_channel_look_up (V4l2PixGraph *graph, const gchar *step,
    const V4l2PixChannel *channel, V4l2PixValueFunc func, gconstpointer data,
    const V4l2PixRange *range)
{
  const V4l2PixChannel words = v4l2pix_channel_unpack (graph, channel);
  const guint entries = 1u << words.range.depth;
  V4l2PixChannel result =
      add_stage (graph, step, &words, &words.link, 1, range);
  V4l2PixStage *stage = result.link.stage;
  Table *table = g_malloc (sizeof (Table) + entries * sizeof (guint16));

  table->shift = V4L2PIX_WORD_BITS - words.range.depth;
  for (guint i = 0; i < entries; i++)
    table->entries[i] = v4l2pix_range_quantize (range,
        func (
            ((i << table->shift) - words.range.zero) / words.range.span, data));
  stage->run = run_table;
  stage->data = table;
  stage->free_data = g_free;
  stage->cost = 8;
  return result;
}

V4l2PixChannel
v4l2pix_channel_treat_like (V4l2PixGraph *graph, const V4l2PixChannel *channel,
    const V4l2PixChannel *done)
{
  const V4l2PixChannel words = v4l2pix_channel_unpack (graph, channel);
  V4l2PixChannel result = add_stage (
      graph, done->link.stage->step, &words, &words.link, 1, &done->range);

  /* That stage owns the tables, so it must stay even if nothing links to it. */
  done->link.stage->used = TRUE;
  result.link.stage->run = done->link.stage->run;
  result.link.stage->data = done->link.stage->data;
  result.link.stage->cost = done->link.stage->cost;
  return result;
}

const V4l2PixGainOffset *
v4l2pix_channel_get_gain_offset (const V4l2PixChannel *channel)
{
  return channel->link.stage && channel->link.stage->run == run_gain_offset
      ? channel->link.stage->data
      : NULL;
}

const V4l2PixMatrixRow *
v4l2pix_channel_get_narrow_matrix_row (const V4l2PixChannel *channel)
{
  return channel->link.stage &&
          channel->link.stage->run == run_narrow_matrix_row
      ? &((const MatrixRows *) channel->link.stage->data)->all
      : NULL;
}

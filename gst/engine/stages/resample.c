/* Stages that move samples between grids.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "engine/stages/resample.h"

#define SLOTS V4L2PIX_FILTER_SLOTS
#define MAX_RATIO 4

static void
run_mean (const V4l2PixStage *stage, const V4l2PixRows *rows)
{
  stage->kernels->mean[stage->n_links / 4]((guint16 *) rows->out[0],
      (const guint16 *const *) rows->in, stage->width);
}

static void
run_zip (const V4l2PixStage *stage, const V4l2PixRows *rows)
{
  stage->kernels->interleave ((guint16 *) rows->out[0],
      (const guint16 *) rows->in[0], (const guint16 *) rows->in[1],
      (stage->width + 1) / 2);
}

static void
run_pick (const V4l2PixStage *stage, const V4l2PixRows *rows)
{
  stage->kernels->deinterleave ((guint16 *) rows->out[0],
      (const guint16 *) rows->in[0], stage->data != NULL, stage->width);
}

typedef struct
{
  guint ratio;
  gboolean cosited;
} Upsample;

static void
run_upsample (const V4l2PixStage *stage, const V4l2PixRows *rows)
{
  const Upsample *upsample = stage->data;

  stage->kernels->upsample ((guint16 *) rows->out[0],
      (const guint16 *) rows->in[0], upsample->ratio, upsample->cosited,
      stage->links[0].stage->width);
}

static void
run_downsample (const V4l2PixStage *stage, const V4l2PixRows *rows)
{
  stage->kernels->downsample ((guint16 *) rows->out[0],
      (const guint16 *const *) rows->in, stage->n_links,
      GPOINTER_TO_UINT (stage->data), stage->width);
}

static V4l2PixLink
add_stage (V4l2PixGraph *graph, const gchar *step, V4l2PixStageFunc run,
    const V4l2PixLink *links, guint count, gint width, gint rows)
{
  V4l2PixLink result = {v4l2pix_graph_add (
      graph, V4L2PIX_STAGE_COMPUTE, step, width, rows, links, count)};

  result.stage->run = run;
  return result;
}

static V4l2PixLink
add_mean (V4l2PixGraph *graph, const gchar *step, const V4l2PixLink *links,
    guint count, gint width, gint rows)
{
  V4l2PixLink result =
      add_stage (graph, step, run_mean, links, count, width, rows);

  V4L2PIX_STAGE_USE_KERNEL (result.stage, mean[count / 4]);
  return result;
}

static gboolean
pairs_are_alike (const V4l2PixLink *links, guint count)
{
  for (const V4l2PixLink *link = links; link < links + count; link += 2) {
    if (link[0].stage != link[1].stage || link[0].output != link[1].output ||
        link[0].offset != link[1].offset ||
        link[0].map.offset != link[1].map.offset ||
        link[0].map.flip != link[1].map.flip)
      return FALSE;
  }
  return TRUE;
}

V4l2PixLink
v4l2pix_links_mean (V4l2PixGraph *graph, const gchar *step,
    const V4l2PixLink *links, guint count, gint width, gint rows)
{
  V4l2PixLink fewer[SLOTS] = {{0}};

  for (guint i = 0; i < count; i++)
    fewer[i] = links[i];
  while (count > 1 && pairs_are_alike (fewer, count)) {
    count /= 2;
    for (gsize i = 0; i < count; i++)
      fewer[i] = fewer[2 * i];
  }
  return count == 1 ? fewer[0]
                    : add_mean (graph, step, fewer, count, width, rows);
}

V4l2PixLink
v4l2pix_links_zip (V4l2PixGraph *graph, const gchar *step,
    const V4l2PixLink pair[2], gint width, gint rows)
{
  V4l2PixLink result = add_stage (graph, step, run_zip, pair, 2, width, rows);

  V4L2PIX_STAGE_USE_KERNEL (result.stage, interleave);
  return result;
}

V4l2PixLink
v4l2pix_links_choose (V4l2PixGraph *graph, const V4l2PixLink *links,
    guint count, guint shift, gint width, gint rows)
{
  V4l2PixLink result = {v4l2pix_graph_add (
      graph, V4L2PIX_STAGE_CHOOSE, NULL, width, rows, links, count)};

  result.stage->choice_shift = shift;
  return result;
}

V4l2PixLink
v4l2pix_link_pick (V4l2PixGraph *graph, const gchar *step,
    const V4l2PixLink *link, gboolean odd, gint width, gint rows)
{
  V4l2PixLink result = add_stage (graph, step, run_pick, link, 1, width, rows);

  V4L2PIX_STAGE_USE_KERNEL (result.stage, deinterleave);
  result.stage->data = GINT_TO_POINTER (odd);
  return result;
}

gboolean
v4l2pix_link_is_resampling (const V4l2PixLink *link, const V4l2PixLink *source)
{
  while (link->stage != source->stage || link->output != source->output) {
    const V4l2PixStage *stage = link->stage;

    if (stage->kind != V4L2PIX_STAGE_CHOOSE && stage->run != run_mean &&
        stage->run != run_pick && stage->run != run_downsample)
      return FALSE;
    link = stage->links;
  }
  return TRUE;
}

gboolean
v4l2pix_grid_is_same (const V4l2PixGrid *a, const V4l2PixGrid *b)
{
  return a->step == b->step &&
      (a->step == 1 || (a->start == b->start && a->cosited == b->cosited));
}

/* In sixteenths of a pixel, from the leading edge of pixel 0. */
static gint
site_of (const V4l2PixGrid *grid, gint index, gboolean cosited)
{
  return 16 * (grid->start + index * grid->step) +
      8 * (cosited ? 1 : grid->step);
}

static gint
divide_down (gint value, gint divisor)
{
  return value / divisor - (value % divisor < 0);
}

void
v4l2pix_grid_filter (const V4l2PixGrid *from, const V4l2PixGrid *to,
    V4l2PixChromaFilter filter, gint index, gint slots[V4L2PIX_FILTER_SLOTS])
{
  gboolean linear = filter == V4L2PIX_CHROMA_FILTER_LINEAR;
  gint distance = site_of (to, index, linear && to->cosited) -
      site_of (from, 0, linear && from->cosited);
  /* Each slot takes the sample nearest to one of eight points around the site.
   * Spread over the output's cell they give its mean; over the width of an
   * input cell, linear interpolation. */
  gint spread = linear ? MAX (from->step, to->step) : to->step;

  for (gint slot = 0; slot < SLOTS; slot++)
    slots[slot] = divide_down (
        distance + (2 * slot + 1 - SLOTS) * spread + 8 * from->step,
        16 * from->step);
}

V4l2PixRowMap
v4l2pix_grid_row_map (const V4l2PixGrid *from, const V4l2PixGrid *to)
{
  return (V4l2PixRowMap){
      .lane_bits = to->step > from->step ? to->interlaced : from->interlaced,
      .up = from->step / to->step / 2,
      .down = to->step / from->step / 2};
}

static const gchar *
step_name (
    const V4l2PixGrid *from, const V4l2PixGrid *to, V4l2PixChromaFilter filter)
{
  if (filter == V4L2PIX_CHROMA_FILTER_BOX)
    return to->step > from->step ? "chroma down (box)" : "chroma up (box)";
  return to->step > from->step ? "chroma down (linear)" : "chroma up (linear)";
}

/* Computes one filtered row for each phase. Upsampling by n has n phases,
 * which are interleaved afterwards. */
static guint
filter_phases (V4l2PixGraph *graph, V4l2PixChannel *words,
    const V4l2PixGrid *to, V4l2PixChromaFilter filter, const V4l2PixRowMap *map,
    gint width, gint rows, V4l2PixLink phases[MAX_RATIO])
{
  const V4l2PixGrid *from = map ? &words->y : &words->x;
  gint count = MAX (from->step / to->step, 1);

  for (gint phase = 0; phase < count; phase++) {
    V4l2PixLink links[SLOTS];
    gint slots[SLOTS];

    v4l2pix_grid_filter (from, to, filter, phase, slots);
    for (guint slot = 0; slot < SLOTS; slot++) {
      links[slot] = words->link;
      if (map) {
        links[slot].map = *map;
        links[slot].map.offset = (gint8) slots[slot];
      } else {
        links[slot].offset = slots[slot] * (gint) sizeof (guint16);
      }
    }
    phases[phase] = v4l2pix_links_mean (
        graph, step_name (from, to, filter), links, SLOTS, width, rows);
    if (slots[0] != slots[SLOTS - 1])
      words->range.depth = V4L2PIX_WORD_BITS;
  }
  return count;
}

/* Whether resampling changes no sample. */
static gboolean
is_idle (const V4l2PixChannel *channel, const V4l2PixGrid *from,
    const V4l2PixGrid *to, V4l2PixChromaFilter filter)
{
  gint slots[SLOTS];

  v4l2pix_grid_filter (from, to, filter, 0, slots);
  return !channel->link.stage ||
      (from->step == to->step && slots[0] == 0 && slots[SLOTS - 1] == 0);
}

V4l2PixChannel
v4l2pix_resample_rows (V4l2PixGraph *graph, const V4l2PixChannel *channel,
    const V4l2PixGrid *to, V4l2PixChromaFilter filter)
{
  const V4l2PixGrid *from = &channel->y;
  const V4l2PixRowMap map = v4l2pix_grid_row_map (from, to);
  V4l2PixChannel result = *channel;
  V4l2PixLink phases[MAX_RATIO];

  if (!is_idle (channel, from, to, filter)) {
    guint count;

    result = v4l2pix_channel_unpack (graph, channel);
    count = filter_phases (
        graph, &result, to, filter, &map, channel->x.count, to->count, phases);
    result.link = v4l2pix_links_choose (
        graph, phases, count, map.lane_bits, channel->x.count, to->count);
    result.link.stage->step = step_name (from, to, filter);
  }
  result.y = *to;
  return result;
}

/* Interleaves @count phases into one row. */
static V4l2PixLink
zip_phases (V4l2PixGraph *graph, const gchar *step, V4l2PixLink *phases,
    guint count, gint width, gint rows)
{
  while (count > 1) {
    count /= 2;
    for (guint i = 0; i < count; i++) {
      const V4l2PixLink pair[2] = {phases[i], phases[i + count]};

      phases[i] = v4l2pix_links_zip (
          graph, step, pair, (width + (gint) count - 1) / (gint) count, rows);
    }
  }
  return phases[0];
}

/* All phases and their interleaving in one pass, where the set has that. */
static gboolean
upsample_to_pixels (V4l2PixGraph *graph, V4l2PixChannel *channel,
    const V4l2PixGrid *to, V4l2PixChromaFilter filter)
{
  const V4l2PixGrid from = channel->x;

  if (!graph->kernels->upsample || filter != V4L2PIX_CHROMA_FILTER_LINEAR ||
      from.start != 0 || to->step != 1)
    return FALSE;
  *channel = v4l2pix_channel_unpack (graph, channel);
  channel->link.stage->has_edges = TRUE;
  channel->link = add_stage (graph, step_name (&from, to, filter), NULL,
      &channel->link, 1, to->count, channel->y.count);
  v4l2pix_stage_set_run (channel->link.stage, run_upsample,
      &(Upsample){from.step, from.cosited}, sizeof (Upsample));
  channel->range.depth = V4L2PIX_WORD_BITS;
  return TRUE;
}

/* Keeps one in @ratio of the samples that a filter has made, @count in all. Where
 * the set can, the filter's stage is replaced by one that makes only those. */
static V4l2PixLink
thin_out (V4l2PixGraph *graph, const gchar *step, V4l2PixLink link, gint ratio,
    gint count, gint rows)
{
  const V4l2PixStage *filter = link.stage;

  if (graph->kernels->downsample && filter->run == run_mean) {
    link = add_stage (graph, step, run_downsample, filter->links,
        filter->n_links, count, rows);
    link.stage->data = GINT_TO_POINTER (ratio);
    return link;
  }
  for (; ratio > 1; ratio /= 2)
    link =
        v4l2pix_link_pick (graph, step, &link, FALSE, count * ratio / 2, rows);
  return link;
}

V4l2PixChannel
v4l2pix_resample_columns (V4l2PixGraph *graph, const V4l2PixChannel *channel,
    const V4l2PixGrid *to, V4l2PixChromaFilter filter)
{
  const V4l2PixGrid *from = &channel->x;
  const gchar *step = step_name (from, to, filter);
  const gint rows = channel->y.count;
  /* When downsampling, the filter runs at every input sample and the surplus
   * results are dropped. */
  gint width = (to->count * to->step + from->step - 1) / from->step;
  V4l2PixChannel result = *channel;
  V4l2PixLink phases[MAX_RATIO] = {{0}};

  if (!is_idle (channel, from, to, filter) &&
      !upsample_to_pixels (graph, &result, to, filter)) {
    guint count;

    result = v4l2pix_channel_unpack (graph, channel);
    count =
        filter_phases (graph, &result, to, filter, NULL, width, rows, phases);
    result.link = zip_phases (graph, step, phases, count, to->count, rows);
    /* A channel's rows are aligned, so a mere offset needs a copy. */
    if (result.link.offset != 0)
      result.link = add_mean (graph, step,
          (const V4l2PixLink[]){result.link, result.link}, 2, width, rows);
    if (to->step > from->step)
      result.link = thin_out (
          graph, step, result.link, to->step / from->step, to->count, rows);
  }
  result.x = *to;
  return result;
}

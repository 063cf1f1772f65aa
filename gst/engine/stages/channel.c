/* One component on its way through a plan, and moving its bits.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "engine/stages/channel.h"

#include <math.h>
#include <string.h>

#include "kernels/repacker.h"

typedef struct
{
  V4l2PixRepacker *repacker;
  /* The input component of the first channel. */
  guint component;
  /* A partial last group keeps these bits: its spare samples are zero. */
  guint last_group, n_kept;
  guint8 kept[V4L2PIX_MAX_GROUP_BYTES];
} Repack;

/* The map from input bits to output bits, while it is being built. */
typedef struct
{
  const V4l2PixGroup *group;
  const V4l2PixChannel *channels;
  V4l2PixGroup word;
  V4l2PixLink links[V4L2PIX_MAX_REPACK_SOURCES];
  guint n_links, source[V4L2PIX_MAX_COMPONENTS];
  V4l2PixRepackMap map;
} Mapping;

gdouble
v4l2pix_range_half_code (const V4l2PixRange *range)
{
  return ldexp (
      0.5, V4L2PIX_WORD_BITS - (gint) MIN (range->depth, V4L2PIX_WORD_BITS));
}

V4l2PixRange
v4l2pix_range_full (guint depth)
{
  V4l2PixRange range = {depth};

  range.span = 0x10000 - 2 * v4l2pix_range_half_code (&range);
  return range;
}

guint16
v4l2pix_range_quantize (const V4l2PixRange *range, gdouble value)
{
  gdouble word =
      range->zero + range->span * value + v4l2pix_range_half_code (range);

  return (guint16) CLAMP (word, 0, G_MAXUINT16) &
      v4l2pix_top_bits (MIN (range->depth, V4L2PIX_WORD_BITS));
}

V4l2PixChannel
v4l2pix_channel_from_stage (const V4l2PixChannel *model, V4l2PixStage *stage)
{
  return (V4l2PixChannel){
      .link = {stage}, .range = model->range, .x = model->x, .y = model->y};
}

static guint
least_multiple (guint a, guint b)
{
  guint multiple = a;

  while (multiple % b != 0)
    multiple += a;
  return multiple;
}

/* The channel of @component as a packed one. A word row is described as a
 * group of one 16-bit sample. */
static V4l2PixChannel
as_packed (const Mapping *mapping, guint component)
{
  V4l2PixChannel channel = mapping->channels[component];

  if (!channel.group) {
    channel.group = &mapping->word;
    channel.component = channel.first = 0;
    channel.every = 1;
  }
  return channel;
}

static guint
add_source (Mapping *mapping, const V4l2PixLink *link)
{
  for (guint t = 0; t < mapping->n_links; t++) {
    if (mapping->links[t].stage == link->stage &&
        mapping->links[t].output == link->output)
      return t;
  }
  mapping->links[mapping->n_links] = *link;
  return mapping->n_links++;
}

/* The period is the fewest output groups that take whole input groups. */
static void
start_map (Mapping *mapping)
{
  const guint *count = mapping->group->count;
  guint groups = 1;

  for (guint c = 0; c < V4L2PIX_MAX_COMPONENTS; c++) {
    if (count[c] > 0 && mapping->channels[c].link.stage) {
      const V4l2PixChannel in = as_packed (mapping, c);
      guint taken = count[c] * in.every;

      groups = least_multiple (groups,
          least_multiple (taken, in.group->count[in.component]) / taken);
    }
  }
  v4l2pix_repack_map_init (&mapping->map, groups * mapping->group->bytes);
  for (guint c = 0; c < V4L2PIX_MAX_COMPONENTS; c++) {
    if (count[c] > 0 && mapping->channels[c].link.stage) {
      const V4l2PixChannel in = as_packed (mapping, c);

      mapping->source[c] = add_source (mapping, &in.link);
      mapping->map.in_bytes[mapping->source[c]] = groups * count[c] * in.every /
          in.group->count[in.component] * in.group->bytes;
    }
  }
}

/* Fills @out_bit with bit @k, from the top, of sample @index of @component. */
static void
map_bit (Mapping *mapping, guint out_bit, guint component, guint index, guint k)
{
  const V4l2PixChannel in = as_packed (mapping, component);
  guint depth = MIN (in.range.depth,
      in.group == &mapping->word ? V4L2PIX_WORD_BITS : V4L2PIX_MAX_DEPTH);
  guint count = in.group->count[in.component], at = in.first + index * in.every;

  if (k >= depth && !in.repeats_bits)
    return;
  k %= depth;
  if (in.link.stage)
    v4l2pix_repack_map_add (&mapping->map, out_bit, mapping->source[component],
        at / count * in.group->bytes * 8 +
            v4l2pix_group_sample (in.group, in.component, at % count)->bit[k]);
  else if (v4l2pix_range_quantize (&in.range, in.value) << k & 0x8000)
    mapping->map.fill[out_bit / 8] |= 1 << (out_bit % 8);
}

static void
map_bits (Mapping *mapping)
{
  const V4l2PixGroup *group = mapping->group;
  struct
  {
    gboolean used;
    guint8 component, index, k;
  } owner[8 * V4L2PIX_MAX_GROUP_BYTES] = {{0}};
  guint seen[V4L2PIX_MAX_COMPONENTS] = {0};

  for (const V4l2PixSample *sample = group->samples;
       sample < group->samples + group->n_samples; sample++) {
    for (guint k = 0; k < sample->depth; k++) {
      owner[sample->bit[k]].used = TRUE;
      owner[sample->bit[k]].component = sample->component;
      owner[sample->bit[k]].index = seen[sample->component];
      owner[sample->bit[k]].k = k;
    }
    seen[sample->component]++;
  }
  for (guint bit = 0; bit < 8 * mapping->map.out_bytes; bit++) {
    guint inside = bit % (8 * group->bytes), c = owner[inside].component;

    mapping->map.fill[bit / 8] |= group->fill[inside / 8];
    if (owner[inside].used)
      map_bit (mapping, bit, c,
          bit / (8 * group->bytes) * group->count[c] + owner[inside].index,
          owner[inside].k);
  }
}

static void
mark_spare_samples (Repack *repack, const V4l2PixGroup *group,
    const V4l2PixChannel *channels, guint row_bytes)
{
  guint groups_before = (row_bytes - 1) / group->bytes,
        seen[V4L2PIX_MAX_COMPONENTS] = {0};

  repack->last_group = groups_before * group->bytes;
  memset (repack->kept, 0xff, sizeof (repack->kept));
  for (const V4l2PixSample *sample = group->samples;
       sample < group->samples + group->n_samples; sample++) {
    guint c = sample->component;

    if (groups_before * group->count[c] + seen[c]++ <
        (guint) channels[c].x.count)
      continue;
    repack->n_kept = row_bytes - repack->last_group;
    for (guint k = 0; k < sample->depth; k++)
      repack->kept[sample->bit[k] / 8] &= ~(1 << (sample->bit[k] % 8));
  }
}

static void
run_repack (const V4l2PixStage *stage, const V4l2PixRows *rows)
{
  const Repack *repack = stage->data;

  v4l2pix_repacker_run (repack->repacker, rows->out[0], rows->in, rows->count);
  for (guint i = 0; i < repack->n_kept; i++)
    rows->out[0][repack->last_group + i] &= repack->kept[i];
}

static void
free_repack (gpointer data)
{
  v4l2pix_repacker_free (((Repack *) data)->repacker);
  g_free (data);
}

static void
parse_word (V4l2PixGroup *word)
{
  v4l2pix_group_parse (
      word, "ne16{Y16}", 0, V4L2PIX_OWN_SHIFT, V4L2PIX_PACKING_MIPI);
}

/* Whether every input's row ends just where the output's does, so that the map
 * goes on rightly into the next rows. */
static gboolean
rows_end_together (const Mapping *mapping, guint row_bytes)
{
  const V4l2PixRepackMap *map = &mapping->map;

  for (guint t = 0; t < mapping->n_links; t++) {
    if (!v4l2pix_row_map_is_same (&mapping->links[t].map) ||
        (guint) mapping->links[t].stage->width !=
            row_bytes / map->out_bytes * map->in_bytes[t])
      return FALSE;
  }
  return row_bytes % map->out_bytes == 0;
}

static V4l2PixStage *
add_repack (V4l2PixGraph *graph, V4l2PixStageKind kind,
    const V4l2PixGroup *group, const V4l2PixChannel *channels, gint row_bytes,
    gint rows)
{
  Mapping mapping = {.group = group, .channels = channels};
  V4l2PixStage *stage;
  Repack repack = {.component = channels->component};

  parse_word (&mapping.word);
  start_map (&mapping);
  map_bits (&mapping);
  repack.repacker =
      v4l2pix_repacker_new (graph->kernels, &mapping.map, row_bytes);
  mark_spare_samples (&repack, group, channels, row_bytes);

  stage = v4l2pix_graph_add (graph, kind,
      kind == V4L2PIX_STAGE_WRITE ? "pack" : "unpack", (row_bytes + 1) / 2,
      rows, mapping.links, mapping.n_links);
  v4l2pix_stage_set_run (stage, run_repack, &repack, sizeof (repack));
  V4L2PIX_STAGE_USE_KERNEL (stage, shuffle);
  stage->free_data = free_repack;
  stage->reads_frames = v4l2pix_repacker_is_copy (repack.repacker);
  stage->joins_rows = repack.n_kept == 0 &&
      v4l2pix_repacker_takes_one_pass (repack.repacker) &&
      rows_end_together (&mapping, row_bytes);
  if (stage->reads_frames && kind == V4L2PIX_STAGE_WRITE) {
    stage->step = stage->n_links > 0 ? "copy" : "fill";
    stage->copies_rows = stage->joins_rows && stage->n_links > 0;
  }
  v4l2pix_repack_map_clear (&mapping.map);
  return stage;
}

V4l2PixChannel
v4l2pix_channel_unpack (V4l2PixGraph *graph, const V4l2PixChannel *channel)
{
  V4l2PixChannel words, channels[V4L2PIX_MAX_COMPONENTS] = {*channel};
  V4l2PixGroup word;

  if (!channel->link.stage || v4l2pix_channel_is_words (channel))
    return *channel;
  if (channel->unpacked.stage && !channel->repeats_bits) {
    words = v4l2pix_channel_from_stage (channel, NULL);
    words.link = channel->unpacked;
    return words;
  }
  parse_word (&word);
  words = v4l2pix_channel_from_stage (channel,
      add_repack (graph, V4L2PIX_STAGE_COMPUTE, &word, channels,
          2 * channel->x.count, channel->y.count));
  if (channel->repeats_bits || channel->range.depth > V4L2PIX_WORD_BITS)
    words.range.depth = V4L2PIX_WORD_BITS;
  if (channel->repeats_bits)
    words.range.span = G_MAXUINT16;
  return words;
}

gboolean
v4l2pix_channel_is_unpacking (
    const V4l2PixLink *link, const V4l2PixChannel *packed)
{
  const V4l2PixStage *stage = link->stage;

  if (stage == packed->unpacked.stage)
    return link->output == packed->unpacked.output;
  return packed->link.stage && stage->run == run_repack &&
      stage->links[0].stage == packed->link.stage &&
      ((const Repack *) stage->data)->component == packed->component;
}

V4l2PixStage *
v4l2pix_channels_pack (V4l2PixGraph *graph,
    const V4l2PixChannel channels[V4L2PIX_MAX_COMPONENTS],
    const V4l2PixGroup *group, gint row_bytes, gint rows)
{
  return add_repack (
      graph, V4L2PIX_STAGE_COMPUTE, group, channels, row_bytes, rows);
}

static gdouble
cost_of (const V4l2PixStage *stage)
{
  return v4l2pix_repacker_get_cost (((const Repack *) stage->data)->repacker);
}

/* Shifting bits costs most in the wide rows that interleave several planes. It
 * can be cheaper to unpack each first, so that packing only moves bytes. Returns
 * the stage that is kept: @direct, or the one that takes its place. */
static V4l2PixStage *
try_unpacking_first (V4l2PixGraph *graph, V4l2PixStage *direct,
    const V4l2PixChannel *channels, guint plane)
{
  const V4l2PixGroup *group = &graph->out.plane[plane].group;
  V4l2PixChannel words[V4L2PIX_MAX_COMPONENTS];
  V4l2PixStage *staged;
  gdouble cost = 0;

  if (direct->n_links < 2 || !group->has_word_samples || cost_of (direct) == 0)
    return direct;
  for (guint c = 0; c < V4L2PIX_MAX_COMPONENTS; c++) {
    words[c] = channels[c];
    if (group->count[c] > 0 && channels[c].link.stage &&
        channels[c].repeats_bits) {
      words[c] = v4l2pix_channel_unpack (graph, &channels[c]);
      cost += cost_of (words[c].link.stage);
    }
  }
  if (cost == 0)
    return direct;
  staged = add_repack (graph, V4L2PIX_STAGE_WRITE, group, words,
      graph->out.plane[plane].row_bytes, direct->rows);
  if (cost + cost_of (staged) >= cost_of (direct)) {
    g_ptr_array_remove (graph->stages, staged);
    return direct;
  }
  g_ptr_array_remove (graph->stages, direct);
  return staged;
}

void
v4l2pix_channels_write (V4l2PixGraph *graph,
    const V4l2PixChannel channels[V4L2PIX_MAX_COMPONENTS], guint plane)
{
  const V4l2PixImageAccess *out = &graph->out;
  V4l2PixStage *stage = add_repack (graph, V4L2PIX_STAGE_WRITE,
      &out->plane[plane].group, channels, out->plane[plane].row_bytes,
      out->plane[plane].rows << out->by_field);

  stage = try_unpacking_first (graph, stage, channels, plane);
  stage->row_height =
      v4l2pix_format_traits (out->layout.format)->plane[plane].row_height;
  stage->target[0].used = TRUE;
  stage->target[0].plane = plane;
}

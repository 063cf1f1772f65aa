/* Stages between a Bayer mosaic and three colours.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "engine/stages/bayer.h"

#include <string.h>

#include "engine/stages/arithmetic.h"
#include "engine/stages/resample.h"

#define GREEN 1

/* The mean of the samples at these offsets, right and down. */
typedef struct
{
  guint count;
  gint8 at[V4L2PIX_FILTER_SLOTS][2];
} Stencil;

/* clang-format off */
static const Stencil center = {1, {{0, 0}}};
static const Stencil left_right = {2, {{-1, 0}, {1, 0}}};
static const Stencil far_ends = {2, {{0, -2}, {0, 2}}};
static const Stencil cross = {4, {{-1, 0}, {1, 0}, {0, -1}, {0, 1}}};
static const Stencil far_cross = {4, {{-2, 0}, {2, 0}, {0, -2}, {0, 2}}};
static const Stencil corners = {4, {{-1, -1}, {-1, 1}, {1, -1}, {1, 1}}};
static const Stencil around_green = {8,
    {{-1, -1}, {-1, 1}, {1, -1}, {1, 1}, {-2, 0}, {2, 0}, {0, 0}, {0, 0}}};
/* clang-format on */

/* One of the four sites of the mosaic, and whether stencils are transposed
 * for it. */
typedef struct
{
  const V4l2PixBayerSites *bayer;
  V4l2PixGraph *graph;
  const gchar *step;
  guint row, column;
  gboolean transposed;
} Site;

V4l2PixBayerPattern
v4l2pix_bayer_pattern_of (const V4l2PixImageAccess *image, gint x, gint y)
{
  static const gchar colors[] = "RGB";
  V4l2PixBayerPattern pattern = {
      .row_bit = v4l2pix_image_keeps_fields_apart (image)};

  for (guint i = 0; i < 4; i++) {
    guint own = (i / 2 + (y >> pattern.row_bit)) % 2 * 2 + (i + x) % 2;

    pattern.color[i / 2][i % 2] =
        strchr (colors, image->layout.format->mosaic[own]) - colors;
  }
  return pattern;
}

void
v4l2pix_bayer_unpack_columns (V4l2PixGraph *graph, const V4l2PixChannel *packed,
    V4l2PixChannel columns[2])
{
  for (guint column = 0; column < 2; column++) {
    V4l2PixChannel half = *packed;

    /* A picture one pixel wide has no odd column, so its only one is used
     * twice. */
    half.first += MIN ((gint) column, packed->x.count - 1);
    half.every = 2;
    half.x.count = MAX ((packed->x.count + 1 - (gint) column) / 2, 1);
    columns[column] = v4l2pix_channel_unpack (graph, &half);
  }
}

void
v4l2pix_bayer_init (V4l2PixBayerSites *bayer, V4l2PixGraph *graph,
    const V4l2PixChannel *packed, const V4l2PixChannel columns[2],
    const V4l2PixBayerPattern *pattern, V4l2PixLevelControl *level_control)
{
  bayer->pattern = *pattern;
  bayer->whole = *packed;
  for (guint i = 0; i < 4; i++)
    bayer->site[i / 2][i % 2] = columns[i % 2];
  for (guint i = 0; level_control && i < 4; i++) {
    V4l2PixChannel *site = &bayer->site[i / 2][i % 2];

    *site = v4l2pix_level_control_correct (level_control, graph, site,
        pattern->color[i / 2][i % 2], i / 2 << pattern->row_bit,
        2 << pattern->row_bit);
  }
}

V4l2PixLink
v4l2pix_bayer_link (const V4l2PixBayerSites *bayer, guint row, guint column,
    gint right, gint down)
{
  /* Counted from one cell up and left, to stay clear of negative numbers. */
  guint x = column + right + 2, y = row + down + 2,
        bit = bayer->pattern.row_bit;
  V4l2PixLink link = bayer->site[y % 2][x % 2].link;

  link.offset = ((gint) x / 2 - 1) * (gint) sizeof (guint16);
  link.map = (V4l2PixRowMap){.lane_bits = bit + 1,
      .flip = (y + row) % 2 << bit,
      .offset = (gint8) ((gint) y / 2 - 1)};
  return link;
}

/* One channel from the word rows of the four sites. */
static V4l2PixChannel
weave_sites (V4l2PixGraph *graph, const gchar *step, V4l2PixLink sites[2][2],
    guint row_bit, const V4l2PixChannel *model, const V4l2PixRange *range)
{
  V4l2PixLink rows[2];
  V4l2PixChannel result;

  for (guint row = 0; row < 2; row++)
    rows[row] = v4l2pix_links_zip (
        graph, step, sites[row], model->x.count, model->y.count);
  result = v4l2pix_channel_from_stage (model,
      v4l2pix_links_choose (
          graph, rows, 2, row_bit, model->x.count, model->y.count)
          .stage);
  result.range = *range;
  return result;
}

V4l2PixChannel
v4l2pix_bayer_join (const V4l2PixBayerSites *bayer, V4l2PixGraph *graph)
{
  V4l2PixLink sites[2][2];

  for (guint i = 0; i < 4; i++)
    sites[i / 2][i % 2] = bayer->site[i / 2][i % 2].link;
  return weave_sites (graph, NULL, sites, bayer->pattern.row_bit, &bayer->whole,
      &bayer->site[0][0].range);
}

static V4l2PixLink
mean_of (const Site *at, const V4l2PixLink *links, guint count)
{
  const V4l2PixChannel *half = &at->bayer->site[0][0];

  return v4l2pix_links_mean (
      at->graph, at->step, links, count, half->x.count, half->y.count);
}

static V4l2PixLink
apply (const Site *at, const Stencil *stencil)
{
  V4l2PixLink links[V4L2PIX_FILTER_SLOTS];

  for (guint i = 0; i < stencil->count; i++)
    links[i] = v4l2pix_bayer_link (at->bayer, at->row, at->column,
        stencil->at[i][at->transposed], stencil->at[i][!at->transposed]);
  return mean_of (at, links, stencil->count);
}

/* Malvar, He and Cutler's correction: where the site's own colour stands out
 * from its surroundings, the missing colour probably does too. */
static V4l2PixLink
sharpen (const Site *at, const V4l2PixLink *plain, const Stencil *stencil)
{
  const V4l2PixChannel *half = &at->bayer->site[0][0];
  V4l2PixChannel terms[3] = {*half, *half, *half};
  V4l2PixRange range = {V4L2PIX_WORD_BITS, half->range.zero, half->range.span};
  gdouble strength = stencil == &cross ? 0.5 : 0.75;

  terms[0].link = *plain;
  terms[1].link = apply (at, &center);
  terms[2].link =
      apply (at, stencil == &left_right ? &around_green : &far_cross);
  if (stencil == &left_right) {
    V4l2PixLink own[V4L2PIX_FILTER_SLOTS] = {apply (at, &far_ends)};

    for (guint i = 1; i < V4L2PIX_FILTER_SLOTS; i++)
      own[i] = terms[1].link;
    terms[1].link = mean_of (at, own, V4L2PIX_FILTER_SLOTS);
    strength = 1;
  }
  return v4l2pix_channels_mix (at->graph, at->step, terms,
      (const gdouble[]){1, strength, -strength}, &range, 0)
      .link;
}

static V4l2PixLink
estimate (Site *at, guint color, V4l2PixDemosaic method)
{
  const guint *row = at->bayer->pattern.color[at->row];
  const Stencil *stencil = color == GREEN ? &cross : &corners;
  V4l2PixLink plain;

  if (row[at->column] == color)
    return apply (at, &center);
  if (row[at->column] == GREEN) {
    stencil = &left_right;
    at->transposed = row[!at->column] != color;
  }
  plain = apply (at, stencil);
  return method == V4L2PIX_DEMOSAIC_SHARP ? sharpen (at, &plain, stencil)
                                          : plain;
}

void
v4l2pix_bayer_demosaic (const V4l2PixBayerSites *bayer, V4l2PixGraph *graph,
    V4l2PixDemosaic method, V4l2PixChannel rgb[3])
{
  const gchar *step = method == V4L2PIX_DEMOSAIC_SHARP ? "demosaic (sharp)"
                                                       : "demosaic (bilinear)";
  V4l2PixRange range = bayer->site[0][0].range;

  range.depth = V4L2PIX_WORD_BITS;
  for (guint color = 0; color < 3; color++) {
    V4l2PixLink sites[2][2];

    for (guint i = 0; i < 4; i++)
      sites[i / 2][i % 2] =
          estimate (&(Site){bayer, graph, step, i / 2, i % 2}, color, method);
    rgb[color] = weave_sites (
        graph, step, sites, bayer->pattern.row_bit, &bayer->whole, &range);
  }
}

V4l2PixChannel
v4l2pix_bayer_pattern_sample (const V4l2PixBayerPattern *pattern,
    V4l2PixGraph *graph, const V4l2PixChannel rgb[3])
{
  V4l2PixChannel words[3];
  V4l2PixLink sites[2][2];

  for (guint color = 0; color < 3; color++)
    words[color] = v4l2pix_channel_unpack (graph, &rgb[color]);
  for (guint i = 0; i < 4; i++)
    sites[i / 2][i % 2] = v4l2pix_link_pick (graph, "sample mosaic",
        &words[pattern->color[i / 2][i % 2]].link, (gboolean) (i % 2),
        (rgb->x.count + 1) / 2, rgb->y.count);
  /* The widest range serves all three: the others' low bits are zero. */
  return weave_sites (graph, "sample mosaic", sites, pattern->row_bit, words,
      &words[GREEN].range);
}

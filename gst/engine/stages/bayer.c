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
static const Stencil centre = {1, {{0, 0}}};
static const Stencil images = {2, {{-1, 0}, {1, 0}}};
static const Stencil far_ends = {2, {{0, -2}, {0, 2}}};
static const Stencil cross = {4, {{-1, 0}, {1, 0}, {0, -1}, {0, 1}}};
static const Stencil far_cross = {4, {{-2, 0}, {2, 0}, {0, -2}, {0, 2}}};
static const Stencil corners = {4, {{-1, -1}, {-1, 1}, {1, -1}, {1, 1}}};
static const Stencil around_green = {8,
    {{-1, -1}, {-1, 1}, {1, -1}, {1, 1}, {-2, 0}, {2, 0}, {0, 0}, {0, 0}}};
/* clang-format on */

/* One site of the mosaic, with stencils turned by a quarter or not. */
typedef struct
{
  const V4l2PixMosaic *mosaic;
  V4l2PixGraph *graph;
  const gchar *step;
  guint row, column;
  gboolean turned;
} Place;

V4l2PixPattern
v4l2pix_pattern_of (const V4l2PixImageAccess *image, gint x, gint y)
{
  static const gchar colours[] = "RGB";
  V4l2PixPattern pattern = {
      .row_bit = v4l2pix_image_keeps_fields_apart (image)};

  for (guint i = 0; i < 4; i++) {
    guint own = (i / 2 + (y >> pattern.row_bit)) % 2 * 2 + (i + x) % 2;

    pattern.colour[i / 2][i % 2] =
        strchr (colours, image->layout.format->mosaic[own]) - colours;
  }
  return pattern;
}

void
v4l2pix_mosaic_unpack_columns (V4l2PixGraph *graph,
    const V4l2PixChannel *packed, V4l2PixChannel columns[2])
{
  for (guint column = 0; column < 2; column++) {
    V4l2PixChannel half = *packed;

    /* A picture one pixel wide has only that to offer. */
    half.first += MIN ((gint) column, packed->x.count - 1);
    half.every = 2;
    half.x.count = MAX ((packed->x.count + 1 - (gint) column) / 2, 1);
    columns[column] = v4l2pix_channel_unpack (graph, &half);
  }
}

void
v4l2pix_mosaic_init (V4l2PixMosaic *mosaic, V4l2PixGraph *graph,
    const V4l2PixChannel *packed, const V4l2PixChannel columns[2],
    const V4l2PixPattern *pattern, V4l2PixSensor *sensor)
{
  mosaic->pattern = *pattern;
  mosaic->whole = *packed;
  for (guint i = 0; i < 4; i++)
    mosaic->site[i / 2][i % 2] = columns[i % 2];
  for (guint i = 0; sensor && i < 4; i++) {
    V4l2PixChannel *site = &mosaic->site[i / 2][i % 2];

    *site = v4l2pix_sensor_correct (sensor, graph, site,
        pattern->colour[i / 2][i % 2], i / 2 << pattern->row_bit,
        2 << pattern->row_bit);
  }
}

V4l2PixLink
v4l2pix_mosaic_link (
    const V4l2PixMosaic *mosaic, guint row, guint column, gint right, gint down)
{
  /* Counted from one cell up and left, to stay clear of negative numbers. */
  guint x = column + right + 2, y = row + down + 2,
        bit = mosaic->pattern.row_bit;
  V4l2PixLink link = mosaic->site[y % 2][x % 2].link;

  link.offset = ((gint) x / 2 - 1) * (gint) sizeof (guint16);
  link.map = (V4l2PixRowMap){.lanes = bit + 1,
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
v4l2pix_mosaic_join (const V4l2PixMosaic *mosaic, V4l2PixGraph *graph)
{
  V4l2PixLink sites[2][2];

  for (guint i = 0; i < 4; i++)
    sites[i / 2][i % 2] = mosaic->site[i / 2][i % 2].link;
  return weave_sites (graph, NULL, sites, mosaic->pattern.row_bit,
      &mosaic->whole, &mosaic->site[0][0].range);
}

static V4l2PixLink
mean_of (const Place *place, const V4l2PixLink *links, guint count)
{
  const V4l2PixChannel *half = &place->mosaic->site[0][0];

  return v4l2pix_links_mean (
      place->graph, place->step, links, count, half->x.count, half->y.count);
}

static V4l2PixLink
apply (const Place *place, const Stencil *stencil)
{
  V4l2PixLink links[V4L2PIX_FILTER_SLOTS];

  for (guint i = 0; i < stencil->count; i++)
    links[i] = v4l2pix_mosaic_link (place->mosaic, place->row, place->column,
        stencil->at[i][place->turned], stencil->at[i][!place->turned]);
  return mean_of (place, links, stencil->count);
}

/* Malvar, He and Cutler's correction: where the site's own colour stands out
 * from its surroundings, the missing colour probably does too. */
static V4l2PixLink
sharpen (const Place *place, const V4l2PixLink *plain, const Stencil *stencil)
{
  const V4l2PixChannel *half = &place->mosaic->site[0][0];
  V4l2PixChannel terms[3] = {*half, *half, *half};
  V4l2PixRange range = {V4L2PIX_WORD_BITS, half->range.zero, half->range.span};
  gdouble strength = stencil == &cross ? 0.5 : 0.75;

  terms[0].link = *plain;
  terms[1].link = apply (place, &centre);
  terms[2].link =
      apply (place, stencil == &images ? &around_green : &far_cross);
  if (stencil == &images) {
    V4l2PixLink own[V4L2PIX_FILTER_SLOTS] = {apply (place, &far_ends)};

    for (guint i = 1; i < V4L2PIX_FILTER_SLOTS; i++)
      own[i] = terms[1].link;
    terms[1].link = mean_of (place, own, V4L2PIX_FILTER_SLOTS);
    strength = 1;
  }
  return v4l2pix_channels_mix (place->graph, place->step, terms,
      (const gdouble[]){1, strength, -strength}, &range, 0)
      .link;
}

static V4l2PixLink
estimate (Place *place, guint colour, V4l2PixDemosaic method)
{
  const guint *row = place->mosaic->pattern.colour[place->row];
  const Stencil *stencil = colour == GREEN ? &cross : &corners;
  V4l2PixLink plain;

  if (row[place->column] == colour)
    return apply (place, &centre);
  if (row[place->column] == GREEN) {
    stencil = &images;
    place->turned = row[!place->column] != colour;
  }
  plain = apply (place, stencil);
  return method == V4L2PIX_DEMOSAIC_SHARP ? sharpen (place, &plain, stencil)
                                          : plain;
}

void
v4l2pix_mosaic_interpolate (const V4l2PixMosaic *mosaic, V4l2PixGraph *graph,
    V4l2PixDemosaic method, V4l2PixChannel rgb[3])
{
  const gchar *step = method == V4L2PIX_DEMOSAIC_SHARP ? "demosaic (sharp)"
                                                       : "demosaic (bilinear)";
  V4l2PixRange range = mosaic->site[0][0].range;

  range.depth = V4L2PIX_WORD_BITS;
  for (guint colour = 0; colour < 3; colour++) {
    V4l2PixLink sites[2][2];

    for (guint i = 0; i < 4; i++)
      sites[i / 2][i % 2] = estimate (
          &(Place){mosaic, graph, step, i / 2, i % 2}, colour, method);
    rgb[colour] = weave_sites (
        graph, step, sites, mosaic->pattern.row_bit, &mosaic->whole, &range);
  }
}

V4l2PixChannel
v4l2pix_pattern_sample (const V4l2PixPattern *pattern, V4l2PixGraph *graph,
    const V4l2PixChannel rgb[3])
{
  V4l2PixChannel words[3];
  V4l2PixLink sites[2][2];

  for (guint colour = 0; colour < 3; colour++)
    words[colour] = v4l2pix_channel_unpack (graph, &rgb[colour]);
  for (guint i = 0; i < 4; i++)
    sites[i / 2][i % 2] = v4l2pix_link_pick (graph, "sample mosaic",
        &words[pattern->colour[i / 2][i % 2]].link, (gboolean) (i % 2),
        (rgb->x.count + 1) / 2, rgb->y.count);
  /* The widest range serves all three: the others' low bits are zero. */
  return weave_sites (graph, "sample mosaic", sites, pattern->row_bit, words,
      &words[GREEN].range);
}

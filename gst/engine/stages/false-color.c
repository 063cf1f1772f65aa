/* Colours for grey and depth.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "engine/stages/false-color.h"

#include "engine/stages/arithmetic.h"

#define SHADES 256
#define STOPS 9

/* Evenly spaced colours, as 0xRRGGBB. Iron gets brighter all the way. Rainbow
 * has no black, which is left for the holes in depth. */
static const guint32 iron[STOPS] = {0x000000, 0x1c0078, 0x6c009c, 0xb4108c,
    0xe04030, 0xf47800, 0xfeb000, 0xffe43c, 0xffffff};
static const guint32 rainbow[STOPS] = {0x0000ff, 0x0080ff, 0x00e0f0, 0x00f090,
    0x00ff00, 0x98f800, 0xf8e800, 0xff8800, 0xff0000};

typedef struct
{
  /* The bytes B G R X of each shade. */
  guint32 pixels[SHADES];
  V4l2PixGroup group;
} Colors;

static guint32
blend_stops (const guint32 stops[STOPS], guint shade)
{
  const guint last = SHADES - 1, place = shade * (STOPS - 1);
  const guint below = MIN (place / last, STOPS - 2),
              share = place - below * last;
  guint32 color = 0;

  for (guint shift = 0; shift < 24; shift += 8)
    color |= ((stops[below] >> shift & 0xff) * (last - share) +
                 (stops[below + 1] >> shift & 0xff) * share + last / 2) /
            last
        << shift;
  return color;
}

static void
run_false_color (const V4l2PixStage *stage, const V4l2PixRows *rows)
{
  const guint32 *pixels = ((const Colors *) stage->data)->pixels;
  const guint16 *grey = (const guint16 *) rows->in[0];
  guint32 *out = (guint32 *) rows->out[0];
  const gint count = stage->width / 2;

  if (stage->n_links == 1) {
    for (gint i = 0; i < count; i++)
      out[i] = pixels[grey[i] >> 8];
  } else {
    const guint16 *depth = (const guint16 *) rows->in[1];

    /* Holes are scattered, so a branch would be mispredicted. */
    for (gint i = 0; i < count; i++)
      out[i] = pixels[grey[i] >> 8] & -(guint32) (depth[i] != 0);
  }
}

void
v4l2pix_channel_false_color (V4l2PixGraph *graph,
    const V4l2PixSettings *settings, const V4l2PixChannel *grey,
    const V4l2PixChannel *depth, V4l2PixChannel rgb[3])
{
  const V4l2PixRange bytes = v4l2pix_range_full (8);
  const V4l2PixChannel shades =
      v4l2pix_channel_requantize (graph, grey, &bytes);
  V4l2PixLink links[2] = {v4l2pix_channel_unpack (graph, &shades).link};
  V4l2PixStage *stage;
  Colors colors;

  for (guint i = 0; i < SHADES; i++) {
    const guint32 color = settings->false_color == V4L2PIX_FALSE_COLOR_PALETTE
        ? settings->palette[i]
        : blend_stops (settings->false_color == V4L2PIX_FALSE_COLOR_IRON
                  ? iron
                  : rainbow,
              i);

    colors.pixels[i] = GUINT32_TO_LE (color);
  }
  v4l2pix_group_parse (
      &colors.group, "B G R X", 0, V4L2PIX_OWN_SHIFT, V4L2PIX_PACKING_MIPI);
  if (depth)
    links[1] = v4l2pix_channel_unpack (graph, depth).link;

  /* Each pixel takes the room of two words. */
  stage = v4l2pix_graph_add (graph, V4L2PIX_STAGE_COMPUTE, "false colour",
      2 * grey->x.count, grey->y.count, links, depth ? 2 : 1);
  v4l2pix_stage_set_run (stage, run_false_color, &colors, sizeof (colors));
  stage->cost = 4;
  for (guint c = 0; c < 3; c++)
    rgb[c] = (V4l2PixChannel){.link = {stage},
        .range = bytes,
        .x = grey->x,
        .y = grey->y,
        .group = &((const Colors *) stage->data)->group,
        .component = c,
        .every = 1};
}

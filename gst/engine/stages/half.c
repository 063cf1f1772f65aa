/* The demosaic that makes one pixel of each 2x2 cell.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "engine/stages/half.h"

#include "engine/stages/resample.h"

#define GREEN 1

/* The rows of @link as a stage, so that another row map can be put on top. No
 * samples are copied. */
static V4l2PixLink
map_rows (V4l2PixGraph *graph, V4l2PixLink link, V4l2PixRowMap map, gint width,
    gint rows)
{
  link.map = map;
  return v4l2pix_links_choose (graph, &link, 1, 0, width, rows);
}

/* One site's samples, with a row for each row of cells. */
static V4l2PixLink
site_rows (const V4l2PixBayerSites *bayer, V4l2PixGraph *graph, guint row,
    guint column, gint width, gint rows)
{
  const guint8 fields = bayer->pattern.row_bit;
  V4l2PixLink link = bayer->site[row][column].link;

  /* A field can end in half a cell, which takes its other row from above. */
  if (fields)
    link = map_rows (
        graph, link, (V4l2PixRowMap){.lane_bits = 2}, width, 2 * rows + 2);
  return map_rows (graph, link,
      (V4l2PixRowMap){.lane_bits = fields, .down = 1, .offset = (gint8) row},
      width, rows);
}

void
v4l2pix_bayer_halve (const V4l2PixBayerSites *bayer, V4l2PixGraph *graph,
    const V4l2PixGrid *x, const V4l2PixGrid *y, V4l2PixChannel rgb[3])
{
  V4l2PixLink greens[2];

  for (guint i = 0; i < 4; i++) {
    const guint color = bayer->pattern.color[i / 2][i % 2];

    rgb[color] = (V4l2PixChannel){
        .link = site_rows (bayer, graph, i / 2, i % 2, x->count, y->count),
        .range = bayer->site[0][0].range,
        .x = *x,
        .y = *y};
    rgb[color].range.depth = V4L2PIX_WORD_BITS;
    if (color == GREEN)
      greens[i / 2] = rgb[color].link;
  }
  rgb[GREEN].link = v4l2pix_links_mean (
      graph, "demosaic (half)", greens, 2, x->count, y->count);
}

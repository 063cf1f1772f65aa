/* Stages between a Bayer mosaic and three colours.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "engine/stages/levels.h"

G_BEGIN_DECLS

typedef struct
{
  /* 0 to 2 for R, G and B, at [row % 2][column % 2]. */
  guint color[2][2];
  /* The bit of the row number that picks the mosaic's row: 1 where each field
   * has a mosaic of its own. */
  guint row_bit;
} V4l2PixBayerPattern;

typedef struct
{
  V4l2PixBayerPattern pattern;
  /* All samples as they came. */
  V4l2PixChannel whole;
  /* Word rows of half the width, valid in the rows that have that site. */
  V4l2PixChannel site[2][2];
} V4l2PixBayerSites;

/* The pattern of @image, seen from the pixel at @x, @y. */
V4l2PixBayerPattern v4l2pix_bayer_pattern_of (
    const V4l2PixImageAccess *image, gint x, gint y);

/* Word rows of the even columns and of the odd ones. */
void v4l2pix_bayer_unpack_columns (V4l2PixGraph *graph,
    const V4l2PixChannel *packed, V4l2PixChannel columns[2]);

/* Takes the four sites from @columns, and applies levels and gains to them
 * unless @level_control is NULL. */
void v4l2pix_bayer_init (V4l2PixBayerSites *bayer, V4l2PixGraph *graph,
    const V4l2PixChannel *packed, const V4l2PixChannel columns[2],
    const V4l2PixBayerPattern *pattern, V4l2PixLevelControl *level_control);

/* For the site at @row and @column (each 0 or 1), a link to the samples
 * @right pixels to the right and @down pixels below. Past an edge they are
 * the nearest of the same colour. */
V4l2PixLink v4l2pix_bayer_link (const V4l2PixBayerSites *bayer, guint row,
    guint column, gint right, gint down);

V4l2PixChannel v4l2pix_bayer_join (
    const V4l2PixBayerSites *bayer, V4l2PixGraph *graph);
void v4l2pix_bayer_demosaic (const V4l2PixBayerSites *bayer,
    V4l2PixGraph *graph, V4l2PixDemosaic method, V4l2PixChannel rgb[3]);

/* The reverse of demosaicing: keeps one colour of each pixel. The channels
 * must have the same range. */
V4l2PixChannel v4l2pix_bayer_pattern_sample (const V4l2PixBayerPattern *pattern,
    V4l2PixGraph *graph, const V4l2PixChannel rgb[3]);

G_END_DECLS

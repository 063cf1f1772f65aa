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
  guint colour[2][2];
  /* The bit of the row number that picks the mosaic's row: 1 where each field
   * has a mosaic of its own. */
  guint row_bit;
} V4l2PixPattern;

typedef struct
{
  V4l2PixPattern pattern;
  /* All samples as they came. */
  V4l2PixChannel whole;
  /* Word rows of half the width, valid in the rows that have that site. */
  V4l2PixChannel site[2][2];
} V4l2PixMosaic;

/* The pattern of @image, seen from the pixel at @x, @y. */
V4l2PixPattern v4l2pix_pattern_of (
    const V4l2PixImageAccess *image, gint x, gint y);

/* Word rows of the even columns and of the odd ones. */
void v4l2pix_mosaic_unpack_columns (V4l2PixGraph *graph,
    const V4l2PixChannel *packed, V4l2PixChannel columns[2]);

/* Takes the sites from @columns, and corrects them if there is a @sensor. */
void v4l2pix_mosaic_init (V4l2PixMosaic *mosaic, V4l2PixGraph *graph,
    const V4l2PixChannel *packed, const V4l2PixChannel columns[2],
    const V4l2PixPattern *pattern, V4l2PixSensor *sensor);

/* For rows and columns of these parities, the samples @right and @down. Past
 * an edge they are the nearest of the same colour. */
V4l2PixLink v4l2pix_mosaic_link (const V4l2PixMosaic *mosaic, guint row,
    guint column, gint right, gint down);

V4l2PixChannel v4l2pix_mosaic_join (
    const V4l2PixMosaic *mosaic, V4l2PixGraph *graph);
void v4l2pix_mosaic_interpolate (const V4l2PixMosaic *mosaic,
    V4l2PixGraph *graph, V4l2PixDemosaic method, V4l2PixChannel rgb[3]);

/* The other way: one colour of each pixel, from channels of one range. */
V4l2PixChannel v4l2pix_pattern_sample (const V4l2PixPattern *pattern,
    V4l2PixGraph *graph, const V4l2PixChannel rgb[3]);

G_END_DECLS

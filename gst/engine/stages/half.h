/* The demosaic that makes one pixel of each 2x2 cell.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "engine/stages/bayer.h"

G_BEGIN_DECLS

/* Red and blue are the cell's own, and green is the mean of its two. The
 * channels are on the grids @x and @y, which count cells. */
void v4l2pix_bayer_halve (const V4l2PixBayerSites *bayer, V4l2PixGraph *graph,
    const V4l2PixGrid *x, const V4l2PixGrid *y, V4l2PixChannel rgb[3]);

G_END_DECLS

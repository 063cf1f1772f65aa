/* Stages that move samples between grids.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "engine/stages/channel.h"

G_BEGIN_DECLS

/* Every weight is a number of eighths, so a filter is the mean of eight
 * samples, listed in rising order. A blend of 3 to 1 of samples 4 and 5 is
 * {4, 4, 4, 4, 4, 4, 5, 5}. */
#define V4L2PIX_FILTER_SLOTS 8

gboolean v4l2pix_grid_is_same (const V4l2PixGrid *a, const V4l2PixGrid *b);

/* The samples of @from that make sample @index of @to, before clamping. */
void v4l2pix_grid_filter (const V4l2PixGrid *from, const V4l2PixGrid *to,
    V4l2PixChromaFilter filter, gint index, gint slots[V4L2PIX_FILTER_SLOTS]);

/* Maps a row of @to to the row of @from from which those slots count. */
V4l2PixRowMap v4l2pix_grid_row_map (
    const V4l2PixGrid *from, const V4l2PixGrid *to);

/* Each leaves a channel alone that is on the grid already. */
V4l2PixChannel v4l2pix_resample_rows (V4l2PixGraph *graph,
    const V4l2PixChannel *channel, const V4l2PixGrid *to,
    V4l2PixChromaFilter filter);
V4l2PixChannel v4l2pix_resample_columns (V4l2PixGraph *graph,
    const V4l2PixChannel *channel, const V4l2PixGrid *to,
    V4l2PixChromaFilter filter);

/* Whether @link gives the rows of @source, resampled or as they are. */
gboolean v4l2pix_link_is_resampling (
    const V4l2PixLink *link, const V4l2PixLink *source);

/* The building blocks of resampling, on word rows: the mean of @count rows (a
 * power of two), two rows interleaved, a choice by row number, and every
 * second sample. */
V4l2PixLink v4l2pix_links_mean (V4l2PixGraph *graph, const gchar *step,
    const V4l2PixLink *links, guint count, gint width, gint rows);
V4l2PixLink v4l2pix_links_zip (V4l2PixGraph *graph, const gchar *step,
    const V4l2PixLink pair[2], gint width, gint rows);
V4l2PixLink v4l2pix_links_choose (V4l2PixGraph *graph, const V4l2PixLink *links,
    guint count, guint shift, gint width, gint rows);
V4l2PixLink v4l2pix_link_pick (V4l2PixGraph *graph, const gchar *step,
    const V4l2PixLink *link, gboolean odd, gint width, gint rows);

G_END_DECLS

/* Stages that change sample values: ranges, matrices and tables.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "engine/stages/channel.h"

G_BEGIN_DECLS

typedef gdouble (*V4l2PixValueFunc) (gdouble value, gconstpointer data);

/* The results below are in @range and rounded: dropping the bits below its
 * depth is all that is left to do. */

/* The same values. Where moving bits is enough, no stage is added. */
V4l2PixChannel v4l2pix_channel_requantize (V4l2PixGraph *graph,
    const V4l2PixChannel *channel, const V4l2PixRange *range);

/* A weighted sum of word channels on one grid. It uses the faster 16-bit
 * arithmetic, with @narrow_shift, if that is precise enough and the weights
 * fit. */
V4l2PixChannel v4l2pix_channels_mix (V4l2PixGraph *graph, const gchar *step,
    const V4l2PixChannel in[3], const gdouble weights[3],
    const V4l2PixRange *range, guint narrow_shift);

/* Any function, as one look-up. */
V4l2PixChannel v4l2pix_channel_look_up (V4l2PixGraph *graph, const gchar *step,
    const V4l2PixChannel *channel, V4l2PixValueFunc func, gconstpointer data,
    const V4l2PixRange *range);

/* Adds a stage that applies to @channel the same operation that made @done,
 * sharing its tables. */
V4l2PixChannel v4l2pix_channel_treat_like (V4l2PixGraph *graph,
    const V4l2PixChannel *channel, const V4l2PixChannel *done);

/* For fusing: the parameters of the stage that made @channel, or NULL if it
 * is another kind of stage. The matrix row has a weight for each of the
 * three inputs. */
const V4l2PixGainOffset *v4l2pix_channel_get_gain_offset (
    const V4l2PixChannel *channel);
const V4l2PixMatrixRow *v4l2pix_channel_get_narrow_matrix_row (
    const V4l2PixChannel *channel);

G_END_DECLS

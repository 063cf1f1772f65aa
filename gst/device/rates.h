/* Frame rates, and the sample rates of radios.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "device/node.h"

G_BEGIN_DECLS

/* Frames a second, from the driver's parameters or its DV timings. */
gboolean v4l2pix_node_get_frame_rate (
    const V4l2PixNode *node, gint *numerator, gint *denominator);

/* A request, which the driver may adjust or ignore. The present rate is not
 * sent again. */
void v4l2pix_node_set_frame_rate (
    const V4l2PixNode *node, gint numerator, gint denominator);

/* Sets the zeroed @rates to a fraction, a range or a list of those. */
void v4l2pix_node_list_frame_rates (const V4l2PixNode *node, guint32 fourcc,
    gint width, gint height, GValue *rates);

/* Replaces a rate with the nearest of those. */
void v4l2pix_node_find_nearest_frame_rate (const V4l2PixNode *node,
    guint32 fourcc, gint width, gint height, gint *numerator,
    gint *denominator);

/* In hertz, or 0 if the driver does not say. */
gint v4l2pix_node_get_sample_rate (const V4l2PixNode *node);
void v4l2pix_node_set_sample_rate (const V4l2PixNode *node, gint rate);

/* Sets the zeroed @rates to an int, a range or a list of those. */
void v4l2pix_node_list_sample_rates (const V4l2PixNode *node, GValue *rates);

G_END_DECLS

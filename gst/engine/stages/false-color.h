/* Colours for grey and depth.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "engine/settings.h"
#include "engine/stages/channel.h"

G_BEGIN_DECLS

/* Gives each of 256 shades of @grey its colour in 8-bit sRGB. Where the samples
 * of @depth are 0 it gives black, unless @depth is NULL. */
void v4l2pix_channel_false_color (V4l2PixGraph *graph,
    const V4l2PixSettings *settings, const V4l2PixChannel *grey,
    const V4l2PixChannel *depth, V4l2PixChannel rgb[3]);

G_END_DECLS

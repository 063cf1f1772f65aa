/* Tries the tiled formats on a dump.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "tool/guess/candidate.h"

G_BEGIN_DECLS

/* Offers the likeliest layout of each tiled format to @guesses. @width and
 * @height are both 0 if they are not known. */
void v4l2pix_guess_tiles (
    const V4l2PixFileHead *head, gint width, gint height, GArray *guesses);

/* The mean difference across the edges of the luma tiles, which is least at the
 * right stride. It is negative if @head holds too little to tell. */
gdouble v4l2pix_tile_difference (
    const V4l2PixFileHead *head, const V4l2PixLayout *layout);

G_END_DECLS

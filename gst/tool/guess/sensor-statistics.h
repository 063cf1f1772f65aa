/* Finds the mosaic of a sensor's samples, and their place in a word.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "format/layout.h"
#include "tool/guess/row-statistics.h"

G_BEGIN_DECLS

/* Whether the samples have the checkerboard that green makes in a mosaic.
 * Uneven rows or columns, as thermal sensors have them, make none. */
gboolean v4l2pix_has_mosaic (
    const V4l2PixFileHead *head, const V4l2PixLayout *layout);

/* Whether the two halves of each row show the same, as they do at twice the
 * true stride. */
gboolean v4l2pix_halves_are_alike (
    const V4l2PixFileHead *head, const V4l2PixLayout *layout);

/* Whether the green samples of a Bayer cell lie at (0,0) and (1,1). The
 * diagonal whose two samples differ less is taken to be green. */
gboolean v4l2pix_mosaic_starts_green (
    const V4l2PixFileHead *head, const V4l2PixLayout *layout);

/* Returns the depth of the samples in the first plane's 16-bit little-endian
 * words. Sets @shift if they are not at the bottom. */
guint v4l2pix_find_word_depth (
    const V4l2PixFileHead *head, const V4l2PixLayout *layout, gint *shift);

G_END_DECLS

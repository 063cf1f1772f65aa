/* Ranks the layouts that an undescribed dump may have.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "tool/guess/candidate.h"

G_BEGIN_DECLS

/* Fills in up to @max guesses, the likeliest first, and returns how many.
 * @width and @height are both 0 if they are not known. */
guint v4l2pix_guess (const V4l2PixFileHead *head, gint width, gint height,
    V4l2PixGuess *guesses, guint max);

G_END_DECLS

/* Finds the columns and rows of a frame that are not picture.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "tool/guess/candidate.h"

G_BEGIN_DECLS

/* Whether cameras and video commonly have this width or height. */
gboolean v4l2pix_is_usual_side (gint side);

/* Crops @guess to where its picture ends. @head starts with the same picture in
 * plain rows, as @plain lays them out; that may be the guess's own layout. */
void v4l2pix_trim_padding (V4l2PixGuess *guess, const V4l2PixFileHead *head,
    const V4l2PixLayout *plain);

G_END_DECLS

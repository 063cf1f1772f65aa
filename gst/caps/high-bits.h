/* Finding bits above the depth that a frame's label states.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "format/frame.h"

G_BEGIN_DECLS

/* Whether @layout leaves bits unused above its samples, or below them. With
 * neither, there is nothing to check. */
gboolean v4l2pix_layout_has_high_bits (const V4l2PixLayout *layout);
gboolean v4l2pix_layout_has_low_bits (const V4l2PixLayout *layout);

/* Looks at a few thousand words of @frame, which must fit @layout. If they have
 * bits set above the depth, or were never shifted up, returns a warning that
 * names the sample-shift or the format that fits them; else NULL. A dark frame
 * can hide the fault, so a stream is worth checking again until it warns. */
gchar *v4l2pix_frame_check_high_bits (
    const V4l2PixFrame *frame, const V4l2PixLayout *layout);

G_END_DECLS

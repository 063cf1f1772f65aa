/* The palette that an RGB8P output carries.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "engine/settings.h"

G_BEGIN_DECLS

/* If @out has room for a palette, fills it with the one that its indices will
 * refer to: that of @in, or else that of the @settings. Both frames are left
 * without one, so that the converter keeps the indices of a paletted input. */
void v4l2pix_output_write_palette (
    V4l2PixFrame *in, V4l2PixFrame *out, const V4l2PixSettings *settings);

G_END_DECLS

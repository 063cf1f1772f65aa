/* Suspects rows below the picture, from the size of a buffer or a dump.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "format/layout.h"

G_BEGIN_DECLS

/* If @size bytes are exactly a frame of @layout with its rows rounded up as
 * decoders round them, and perhaps its stride too, returns the properties that
 * say so, such as "stored-height=1088". Otherwise returns NULL. With
 * @many_frames, any number of such frames will do. */
gchar *v4l2pix_advise_stored_height (
    const V4l2PixLayout *layout, guint64 size, gboolean many_frames);

G_END_DECLS

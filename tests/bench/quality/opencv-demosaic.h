/* OpenCV's edge-aware demosaic, callable from C.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include <glib.h>

G_BEGIN_DECLS

/* From 8-bit RGGB to R G B bytes, both without padding. */
void opencv_demosaic (guint8 *mosaic, guint8 *rgb, gint width, gint height);

G_END_DECLS

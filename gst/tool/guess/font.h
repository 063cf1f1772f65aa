/* A small bitmap font for the captions of the contact sheet.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include <glib.h>

G_BEGIN_DECLS

/* The width includes the gap to the next letter. */
#define V4L2PIX_GLYPH_WIDTH 6
#define V4L2PIX_GLYPH_HEIGHT 7

/* There are capitals, digits, and "x_."; all else is blank. */
gboolean v4l2pix_glyph_has_pixel (gchar letter, guint x, guint y);

G_END_DECLS

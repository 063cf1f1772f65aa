/* Finds the nearest entry of a palette.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "format/frame.h"

G_BEGIN_DECLS

/* Colours are 0xAARRGGBB; the distance is Euclidean over all four bytes. */
typedef struct _V4l2PixPaletteSearch V4l2PixPaletteSearch;

/* Searches the @count entries from @first. */
V4l2PixPaletteSearch *v4l2pix_palette_search_new (
    const guint32 palette[V4L2PIX_PALETTE_SIZE], guint first, guint count);
void v4l2pix_palette_search_free (V4l2PixPaletteSearch *search);

/* @pixels are the bytes B G R A. */
void v4l2pix_palette_search_row (const V4l2PixPaletteSearch *search,
    guint8 *indices, const guint8 *pixels, gsize n);

G_END_DECLS

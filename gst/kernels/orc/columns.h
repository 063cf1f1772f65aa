/* A bit map as shifts and masks on columns of words, for ORC.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "kernels/repacker.h"

G_BEGIN_DECLS

typedef struct _V4l2PixColumns V4l2PixColumns;

V4l2PixColumns *v4l2pix_columns_new (const V4l2PixBitMap *map);
void v4l2pix_columns_free (V4l2PixColumns *columns);
void v4l2pix_columns_run (const V4l2PixColumns *columns, guint8 *out,
    const guint8 *const *in, guint row_bytes);

G_END_DECLS

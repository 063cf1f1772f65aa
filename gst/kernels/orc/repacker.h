/* The ORC set's repacker, which shifts and masks 16-bit words.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "kernels/repacker.h"

G_BEGIN_DECLS

typedef struct _V4l2PixOrcRepacker V4l2PixOrcRepacker;

V4l2PixOrcRepacker *v4l2pix_orc_repacker_new (const V4l2PixRepackMap *map);
void v4l2pix_orc_repacker_free (V4l2PixOrcRepacker *repacker);
void v4l2pix_orc_repacker_run (const V4l2PixOrcRepacker *repacker, guint8 *out,
    const guint8 *const *in, guint row_bytes);

G_END_DECLS

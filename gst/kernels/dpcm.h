/* MIPI's 10-8-10 compression with the simple predictor.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include <glib.h>

G_BEGIN_DECLS

/* The words hold 10 bits at the top. Each row is coded alone. */
void v4l2pix_dpcm_decode (guint16 *out, const guint8 *in, gsize n);
void v4l2pix_dpcm_encode (guint8 *out, const guint16 *in, gsize n);

G_END_DECLS

/* Reads the description of a format that v4l2-ctl printed.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "caps/label.h"

G_BEGIN_DECLS

#define V4L2PIX_MAX_REPORT_SIZE (1 << 20)

/* Takes the output of --get-fmt-video or --all, in any Unicode encoding and
 * with any text around it. A capture format wins over an output format, unless
 * that is more like the @wanted format, which may be NULL. */
gboolean v4l2pix_report_parse (const guint8 *data, gsize size,
    const V4l2PixFormat *wanted, V4l2PixLabel *label, GError **error);

G_END_DECLS

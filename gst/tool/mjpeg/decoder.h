/* Decodes one JPEG frame to its own Y'CbCr samples, with libjpeg.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "caps/label.h"
#include "format/frame.h"

G_BEGIN_DECLS

/* Sets the format and size that the frame decodes to, and JPEG's colorimetry
 * where @label states none. Damage is V4L2PIX_ERROR_DAMAGED. */
gboolean v4l2pix_jpeg_describe (
    const guint8 *data, gsize size, V4l2PixLabel *label, GError **error);

/* Fails if the frame is damaged, or has another format or size than @layout.
 * Sets @has_stray_bytes if bytes were left over after the samples. Some webcams
 * always send those, but damage leaves them too. */
gboolean v4l2pix_jpeg_decode (const guint8 *data, gsize size,
    const V4l2PixLayout *layout, const V4l2PixFrame *frame,
    gboolean *has_stray_bytes, GError **error);

G_END_DECLS

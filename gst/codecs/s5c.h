/* S5C_UYVY_JPG: a UYVY picture and a JPEG stream, shuffled together.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "codecs/decoder.h"

G_BEGIN_DECLS

gboolean v4l2pix_s5c_is_format (const V4l2PixFormat *format);

/* Joins the pieces of the packet's JPEG stream, which may be empty. The UYVY
 * picture is what the decoder gives. */
GBytes *v4l2pix_s5c_extract_jpeg (
    const V4l2PixLayout *input, const V4l2PixPacket *packet, GError **error);

G_END_DECLS

/* The label of what a decoder makes of compressed frames.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "caps/label.h"

G_BEGIN_DECLS

/* Describes the pictures that result when the frames that @compressed describes
 * are decoded to @format. */
V4l2PixLabel v4l2pix_label_decoded (
    const V4l2PixLabel *compressed, const V4l2PixFormat *format);

G_END_DECLS

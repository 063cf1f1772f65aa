/* An input buffer, mapped, with what its metas and flags add to the caps.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "caps/buffer.h"
#include "elements/convert/caps-pair.h"
#include "elements/convert/metas.h"

G_BEGIN_DECLS

typedef struct
{
  V4l2PixMapping mapping;
  /* That of the caps, with this buffer's stored size, crop and fields. */
  V4l2PixConversion conversion;
  /* How converting it moves the pixels. */
  V4l2PixChanges changes;
} V4l2PixInputBuffer;

/* A short buffer gives V4L2PIX_ERROR_SHORT_FRAME. */
gboolean v4l2pix_input_buffer_map (V4l2PixInputBuffer *input,
    const V4l2PixCapsPair *caps, const V4l2PixSettings *settings,
    GstBuffer *buffer, GError **error);
void v4l2pix_input_buffer_unmap (V4l2PixInputBuffer *input);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (
    V4l2PixInputBuffer, v4l2pix_input_buffer_unmap)

G_END_DECLS

/* Sending an input's memory on under another label.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "elements/convert/allocation.h"
#include "elements/convert/task.h"

G_BEGIN_DECLS

/* For a task that only relabels: whether downstream can read the memory of
 * @buffer as it is. If so, @buffer is replaced by one that says what it holds,
 * or left alone if it does already. Nothing is mapped. */
gboolean v4l2pix_share_buffer (const V4l2PixTask *task,
    V4l2PixAllocation *allocation, GstPad *srcpad, GstBuffer **buffer);

G_END_DECLS

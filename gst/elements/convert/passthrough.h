/* Sending an input's memory on without a copy, where only its caps change.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "elements/convert/allocation.h"
#include "elements/convert/caps-pair.h"

G_BEGIN_DECLS

/* For a conversion that changes no sample: whether downstream can read the
 * memory of @buffer as it is. If so, @buffer is replaced by one that says what
 * it holds, or left alone if it does already. Nothing is mapped. */
gboolean v4l2pix_pass_through (const V4l2PixCapsPair *caps,
    V4l2PixAllocation *allocation, GstPad *srcpad, GstBuffer **buffer);

G_END_DECLS

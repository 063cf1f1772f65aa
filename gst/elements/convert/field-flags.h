/* The flags and times of buffers that hold fields.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "elements/convert/caps-pair.h"

G_BEGIN_DECLS

/* Whether the earlier field of an input @frame that has both is the bottom one. */
gboolean v4l2pix_frame_is_bottom_first (
    const V4l2PixCapsPair *caps, GstBuffer *frame);

/* Turns the input's field flags on @buffer into the output's. @bottom is the
 * field that it holds, or the earlier of its two. */
void v4l2pix_update_field_flags (
    const V4l2PixCapsPair *caps, GstBuffer **buffer, gboolean bottom);

/* @frame has the flags and times of its first field; this adds the @second's. */
void v4l2pix_stamp_woven_frame (GstBuffer *frame, GstBuffer *second);

/* @field has the flags and times of the frame that it was split from; this
 * makes them its own. @period is used if the frame has no duration. */
void v4l2pix_stamp_split_field (
    GstBuffer *field, gboolean is_second, GstClockTime period);

G_END_DECLS

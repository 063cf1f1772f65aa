/* Turning input buffers into output buffers.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "elements/convert/allocation.h"
#include "elements/convert/field-pairing.h"
#include "elements/convert/task.h"

G_BEGIN_DECLS

/* All of it belongs to the streaming thread. */
typedef struct
{
  GstPad *srcpad;
  V4l2PixTask task;
  V4l2PixAllocation allocation;
  V4l2PixFieldPairing pairing;
  /* A frame whose second field is still to be sent. */
  GstBuffer *half_split;
  /* Whether interlaced buffers tell their order even without the flag that
   * says they are interlaced. */
  gboolean flags_tell_order;
  gboolean warned_of_strides;
} V4l2PixStream;

gboolean v4l2pix_stream_set_caps (
    V4l2PixStream *stream, GstCaps *in, GstCaps *out, GError **error);

/* Fills in the allocation. FALSE if there is no pool. */
gboolean v4l2pix_stream_ask_downstream (V4l2PixStream *stream);

/* Takes @buffer. @out stays NULL while a frame lacks a field. The error is set
 * exactly if the flow is GST_FLOW_ERROR. GST_BASE_TRANSFORM_FLOW_DROPPED means
 * that a field has lost its partner. */
GstFlowReturn v4l2pix_stream_process (
    V4l2PixStream *stream, GstBuffer *buffer, GstBuffer **out, GError **error);

/* The same for the second output of the last buffer, if it has one. */
GstFlowReturn v4l2pix_stream_continue (
    V4l2PixStream *stream, GstBuffer **out, GError **error);

/* Forgets the buffers that it holds. Says whether a field was waiting. */
gboolean v4l2pix_stream_interrupt (V4l2PixStream *stream);

void v4l2pix_stream_clear (V4l2PixStream *stream);

G_END_DECLS

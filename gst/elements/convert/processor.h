/* Turning the input buffers of v4l2pixconvert into output buffers.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "caps/high-bits-watch.h"
#include "elements/convert/allocation.h"
#include "elements/convert/caps-pair.h"
#include "elements/convert/field-pairing.h"
#include "elements/convert/metas.h"

G_BEGIN_DECLS

/* All of it belongs to the streaming thread. It starts as zeros, with a pad. */
typedef struct
{
  GstPad *srcpad;
  GstCaps *in_caps;
  V4l2PixCapsPair caps;
  V4l2PixAllocation allocation;

  V4l2PixConverter *converter;
  /* What the converter was last configured with. A buffer with another crop or
   * stored size configures it again. */
  V4l2PixSettings settings;
  V4l2PixConversion conversion;
  /* Counts those times, so that the element notices a new plan. */
  guint n_plans;
  /* Whether the input's planes, at their own strides, already are the output. */
  gboolean only_relabels;

  V4l2PixFieldPairing pairing;
  /* A frame that is being split, and whose second field is still to be sent. */
  GstBuffer *split_frame;
  gboolean warned_of_strides;
  V4l2PixHighBitsWatch high_bits;
} V4l2PixProcessor;

/* Call v4l2pix_processor_configure() after it. */
gboolean v4l2pix_processor_set_caps (
    V4l2PixProcessor *processor, GstCaps *in, GstCaps *out, GError **error);

/* After a failure the earlier settings hold. */
gboolean v4l2pix_processor_configure (V4l2PixProcessor *processor,
    const V4l2PixSettings *settings, GError **error);

/* Where the crop and demosaic=half put the output. FALSE if it is the input's
 * whole picture. */
gboolean v4l2pix_processor_get_window (
    const V4l2PixProcessor *processor, V4l2PixWindow *window);

/* Runs the allocation query, once. FALSE if there is no pool to be had. */
gboolean v4l2pix_processor_query_allocation (V4l2PixProcessor *processor);

/* Takes @buffer. @out stays NULL while a frame lacks a field. The error is set
 * exactly if the flow is GST_FLOW_ERROR. GST_BASE_TRANSFORM_FLOW_DROPPED means
 * that a field has lost its partner. */
GstFlowReturn v4l2pix_processor_push (V4l2PixProcessor *processor,
    GstBuffer *buffer, GstBuffer **out, GError **error);

/* The same for the second field of the last buffer, if that is being split. */
GstFlowReturn v4l2pix_processor_drain (
    V4l2PixProcessor *processor, GstBuffer **out, GError **error);

/* Drops the buffers that it holds. Says whether a field was waiting for its
 * partner. */
gboolean v4l2pix_processor_flush (V4l2PixProcessor *processor);

void v4l2pix_processor_clear (V4l2PixProcessor *processor);

G_END_DECLS

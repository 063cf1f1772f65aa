/* Turning input buffers into output buffers.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "elements/convert/stream.h"

#include <gst/base/gstbasetransform.h>

#include "elements/convert/scan.h"
#include "elements/convert/share.h"
#include "v4l2pix/caps.h"

gboolean
v4l2pix_stream_set_caps (
    V4l2PixStream *stream, GstCaps *in, GstCaps *out, GError **error)
{
  const GstStructure *structure = gst_caps_get_structure (in, 0);
  V4l2PixField order = v4l2pix_stated_field_order (structure);
  const V4l2PixTask *task = &stream->task;

  v4l2pix_stream_interrupt (stream);
  if (!v4l2pix_task_set_caps (&stream->task, in, out, error))
    return FALSE;

  if (order == V4L2PIX_FIELD_INTERLACED)
    order = task->out.layout.field;
  stream->pairing = (V4l2PixPairing){v4l2pix_field_is_bottom_first (order)};
  if (task->in.fps_n > 0)
    stream->pairing.period = gst_util_uint64_scale_int (
        GST_SECOND / 2, task->in.fps_d, task->in.fps_n);
  stream->flags_tell_order =
      !gst_structure_has_name (structure, V4L2PIX_MEDIA_V4L2);
  return TRUE;
}

gboolean
v4l2pix_stream_interrupt (V4l2PixStream *stream)
{
  gst_clear_buffer (&stream->half_split);
  return v4l2pix_pairing_interrupt (&stream->pairing);
}

void
v4l2pix_stream_clear (V4l2PixStream *stream)
{
  v4l2pix_stream_interrupt (stream);
  v4l2pix_allocation_clear (&stream->allocation);
  v4l2pix_task_clear (&stream->task);
}

gboolean
v4l2pix_stream_ask_downstream (V4l2PixStream *stream)
{
  return v4l2pix_allocation_ask (&stream->allocation, stream->srcpad,
      &stream->task.out, stream->task.same_caps);
}

static gboolean
is_bottom_first (const V4l2PixStream *stream, GstBuffer *frame)
{
  V4l2PixField field = stream->task.in.layout.field;

  if (field == V4L2PIX_FIELD_INTERLACED &&
      (stream->flags_tell_order ||
          GST_BUFFER_FLAG_IS_SET (frame, GST_VIDEO_BUFFER_FLAG_INTERLACED)))
    return !GST_BUFFER_FLAG_IS_SET (frame, GST_VIDEO_BUFFER_FLAG_TFF);
  return v4l2pix_field_is_bottom_first (field);
}

/* @bottom is the field that the buffer holds, or the earlier of its two. */
static void
flag_fields (const V4l2PixStream *stream, GstBuffer **buffer, gboolean bottom)
{
  const V4l2PixTask *task = &stream->task;
  V4l2PixField from = task->in.layout.field, to = task->out.layout.field;

  if (from == to && (to == V4L2PIX_FIELD_NONE || task->in.mixed))
    return;
  if (to == V4L2PIX_FIELD_INTERLACED)
    to = bottom ? V4L2PIX_FIELD_INTERLACED_BT : V4L2PIX_FIELD_INTERLACED_TB;
  *buffer = gst_buffer_make_writable (*buffer);
  v4l2pix_buffer_set_field_flags (*buffer, to, bottom);
  if (!v4l2pix_field_has_both (to))
    GST_BUFFER_FLAG_UNSET (*buffer, GST_VIDEO_BUFFER_FLAG_RFF);
}

/* Gives the output the times and flags of @input. */
static GstFlowReturn
convert (V4l2PixStream *stream, const V4l2PixTaskInput *input,
    const V4l2PixTaskInput *other, gboolean bottom, GstBuffer **out,
    GError **error)
{
  V4l2PixTask *task = &stream->task;
  GstFlowReturn flow = GST_FLOW_ERROR;

  if (v4l2pix_stream_ask_downstream (stream))
    flow = v4l2pix_allocation_acquire (&stream->allocation, &task->out, out);
  if (flow == GST_FLOW_ERROR)
    v4l2pix_fail (error, V4L2PIX_ERROR_TOO_LARGE,
        "there is no output buffer of %" G_GSIZE_FORMAT " bytes to be had",
        task->out.layout.size);
  if (flow != GST_FLOW_OK)
    return flow;

  if (!v4l2pix_task_run (task, input, other, bottom, *out, error)) {
    gst_clear_buffer (out);
    return GST_FLOW_ERROR;
  }
  gst_buffer_copy_into (*out, input->mapping.buffer,
      GST_BUFFER_COPY_FLAGS | GST_BUFFER_COPY_TIMESTAMPS, 0, -1);
  if (input->mapping.buffer != stream->half_split)
    v4l2pix_metas_copy (*out, input->mapping.buffer, input->changes);
  flag_fields (stream, out, bottom);
  return GST_FLOW_OK;
}

static GstFlowReturn
weave (V4l2PixStream *stream, const V4l2PixTaskInput *later, gboolean bottom,
    GstBuffer **out, GError **error)
{
  GstBuffer *second = later->mapping.buffer;
  gboolean lost;
  g_autoptr (GstBuffer) first =
      v4l2pix_pairing_add (&stream->pairing, second, bottom, &lost);
  g_auto (V4l2PixTaskInput) earlier = {0};
  GstFlowReturn flow;

  if (!first)
    return lost ? GST_BASE_TRANSFORM_FLOW_DROPPED : GST_FLOW_OK;
  if (!v4l2pix_task_map_input (&stream->task, first, &earlier, error))
    return GST_FLOW_ERROR;
  flow = convert (stream, &earlier, later, !bottom, out, error);
  if (flow != GST_FLOW_OK)
    return flow;

  GST_BUFFER_OFFSET_END (*out) = GST_BUFFER_OFFSET_END (second);
  GST_BUFFER_DURATION (*out) = GST_BUFFER_DURATION_IS_VALID (first) &&
          GST_BUFFER_DURATION_IS_VALID (second)
      ? GST_BUFFER_DURATION (first) + GST_BUFFER_DURATION (second)
      : GST_CLOCK_TIME_NONE;
  GST_BUFFER_FLAG_SET (
      *out, GST_BUFFER_FLAGS (second) & GST_BUFFER_FLAG_CORRUPTED);
  return GST_FLOW_OK;
}

static GstFlowReturn
split (V4l2PixStream *stream, const V4l2PixTaskInput *input, gboolean is_second,
    GstBuffer **out, GError **error)
{
  GstBuffer *frame = input->mapping.buffer;
  GstClockTime duration = GST_BUFFER_DURATION (frame);
  GstClockTime half = GST_CLOCK_TIME_IS_VALID (duration)
      ? duration / 2
      : stream->pairing.period;
  GstFlowReturn flow = convert (stream, input, NULL,
      is_bottom_first (stream, frame) != is_second, out, error);

  if (flow != GST_FLOW_OK)
    return flow;
  if (GST_CLOCK_TIME_IS_VALID (duration))
    GST_BUFFER_DURATION (*out) = is_second ? duration - half : half;
  if (!is_second) {
    stream->half_split = gst_buffer_ref (frame);
    return GST_FLOW_OK;
  }
  GST_BUFFER_FLAG_UNSET (*out, GST_BUFFER_FLAG_DISCONT);
  if (GST_BUFFER_PTS_IS_VALID (frame))
    GST_BUFFER_PTS (*out) += half;
  if (GST_BUFFER_DTS_IS_VALID (frame))
    GST_BUFFER_DTS (*out) += half;
  return GST_FLOW_OK;
}

static GstFlowReturn
process (V4l2PixStream *stream, GstBuffer **buffer, gboolean bottom,
    GstBuffer **out, GError **error)
{
  const V4l2PixTask *task = &stream->task;
  g_auto (V4l2PixTaskInput) input = {0};

  if (task->relabels &&
      v4l2pix_share_buffer (
          task, &stream->allocation, stream->srcpad, buffer)) {
    *out = g_steal_pointer (buffer);
    if (!task->same_caps)
      flag_fields (stream, out, bottom);
    return GST_FLOW_OK;
  }

  if (!v4l2pix_task_map_input (task, *buffer, &input, error))
    return GST_FLOW_ERROR;
  if (task->kind == V4L2PIX_TASK_WEAVE)
    return weave (stream, &input, bottom, out, error);
  if (task->kind == V4L2PIX_TASK_SPLIT)
    return split (stream, &input, FALSE, out, error);
  return convert (stream, &input, NULL, bottom, out, error);
}

GstFlowReturn
v4l2pix_stream_process (
    V4l2PixStream *stream, GstBuffer *buffer, GstBuffer **out, GError **error)
{
  const V4l2PixTask *task = &stream->task;
  gboolean picks = task->kind == V4L2PIX_TASK_PICK;
  gboolean bottom = task->in.layout.field == V4L2PIX_FIELD_ALTERNATE
      ? v4l2pix_pairing_is_bottom (&stream->pairing, buffer)
      : is_bottom_first (stream, buffer);
  GstFlowReturn flow = GST_FLOW_OK;

  gst_clear_buffer (&stream->half_split);
  if (!picks || bottom == (task->out.layout.field == V4L2PIX_FIELD_BOTTOM))
    flow = process (stream, &buffer, bottom, out, error);
  gst_clear_buffer (&buffer);
  if (picks && *out && GST_BUFFER_DURATION_IS_VALID (*out))
    GST_BUFFER_DURATION (*out) *= 2;
  return flow;
}

GstFlowReturn
v4l2pix_stream_continue (V4l2PixStream *stream, GstBuffer **out, GError **error)
{
  V4l2PixTaskInput input;
  GstFlowReturn flow = GST_FLOW_ERROR;

  if (!stream->half_split)
    return GST_FLOW_OK;
  if (v4l2pix_task_map_input (&stream->task, stream->half_split, &input, error))
    flow = split (stream, &input, TRUE, out, error);
  v4l2pix_task_unmap_input (&input);
  gst_clear_buffer (&stream->half_split);
  return flow;
}

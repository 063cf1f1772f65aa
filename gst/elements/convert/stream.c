/* Turning input buffers into output buffers.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "elements/convert/stream.h"

#include <gst/base/gstbasetransform.h>

#include "caps/caps.h"
#include "caps/interlace.h"
#include "elements/convert/share.h"

/* A woven frame has these flags if either field has them, and those if both. */
#define FLAGS_OF_EITHER                                                        \
  (GST_BUFFER_FLAG_CORRUPTED | GST_BUFFER_FLAG_MARKER |                        \
      GST_BUFFER_FLAG_RESYNC | GST_BUFFER_FLAG_NON_DROPPABLE)
#define FLAGS_OF_BOTH                                                          \
  (GST_BUFFER_FLAG_GAP | GST_BUFFER_FLAG_DROPPABLE |                           \
      GST_BUFFER_FLAG_DECODE_ONLY)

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
  stream->pairing =
      (V4l2PixFieldPairing){v4l2pix_field_is_bottom_first (order)};
  if (task->in.fps_n > 0)
    stream->pairing.period = gst_util_uint64_scale_int (
        GST_SECOND / 2, task->in.fps_d, task->in.fps_n);
  stream->flags_tell_order =
      !gst_structure_has_name (structure, V4L2PIX_MEDIA_V4L2);
  stream->warned_of_strides = FALSE;
  return TRUE;
}

gboolean
v4l2pix_stream_interrupt (V4l2PixStream *stream)
{
  gst_clear_buffer (&stream->half_split);
  return v4l2pix_field_pairing_interrupt (&stream->pairing);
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

/* For fields that stay as they are: whether @buffer's flags can too. Those of a
 * frame mean the same under any stock caps. */
static gboolean
has_field_flags (const V4l2PixStream *stream, GstBuffer *buffer)
{
  const V4l2PixTask *task = &stream->task;
  V4l2PixField field = task->in.layout.field;
  gboolean makes_stock = task->makes_stock_bayer ||
      task->out.video_format != GST_VIDEO_FORMAT_UNKNOWN;

  if (field == V4L2PIX_FIELD_ALTERNATE)
    return GST_BUFFER_FLAG_IS_SET (buffer, GST_VIDEO_BUFFER_FLAG_ONEFIELD);
  return field == V4L2PIX_FIELD_NONE || task->in.mixed ||
      (stream->flags_tell_order && makes_stock);
}

/* @bottom is the field that the buffer holds, or the earlier of its two. */
static void
flag_fields (const V4l2PixStream *stream, GstBuffer **buffer, gboolean bottom)
{
  const V4l2PixTask *task = &stream->task;
  V4l2PixField from = task->in.layout.field, to = task->out.layout.field;
  guint shown = GST_BUFFER_FLAGS (*buffer) & GST_VIDEO_BUFFER_FLAG_ONEFIELD;

  if (from == to && has_field_flags (stream, *buffer))
    return;
  if (to == V4L2PIX_FIELD_INTERLACED)
    to = bottom ? V4L2PIX_FIELD_INTERLACED_BT : V4L2PIX_FIELD_INTERLACED_TB;
  *buffer = gst_buffer_make_writable (*buffer);
  v4l2pix_buffer_set_field_flags (*buffer, to, bottom);
  /* On a frame of both fields, these two say which of them are shown. */
  if (v4l2pix_field_has_both (from) && v4l2pix_field_has_both (to))
    GST_BUFFER_FLAG_SET (*buffer, shown);
  else if (v4l2pix_field_has_both (from))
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
  /* Captions and the like are sent once, but an overlay covers both fields. */
  if (input->mapping.buffer != stream->half_split)
    v4l2pix_metas_copy (*out, input->mapping.buffer, input->changes);
  else
    v4l2pix_metas_copy_api (
        *out, stream->half_split, GST_VIDEO_OVERLAY_COMPOSITION_META_API_TYPE);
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
      v4l2pix_field_pairing_add (&stream->pairing, second, bottom, &lost);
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
  GST_BUFFER_FLAG_SET (*out, GST_BUFFER_FLAGS (second) & FLAGS_OF_EITHER);
  GST_BUFFER_FLAG_UNSET (*out, ~GST_BUFFER_FLAGS (second) & FLAGS_OF_BOTH);
  v4l2pix_metas_copy_api (*out, second, GST_VIDEO_CAPTION_META_API_TYPE);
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

static void
warn_of_inferred_strides (V4l2PixStream *stream, GstBuffer *buffer)
{
  const V4l2PixLayout *stated = &stream->task.in.layout;
  V4l2PixInfo info = stream->task.in;

  if (stream->warned_of_strides ||
      !v4l2pix_buffer_infer_strides (buffer, &info))
    return;
  stream->warned_of_strides = TRUE;
  GST_ELEMENT_WARNING (GST_PAD_PARENT (stream->srcpad), STREAM, FORMAT,
      ("Reading frames as %s, with stride %d: they have %" G_GSIZE_FORMAT
       " bytes, but their caps mean stride %d and %" G_GSIZE_FORMAT
       " bytes. To state the stride, add a GstVideoMeta or insert "
       "v4l2pixlabel bytesperline=%d.",
          info.layout.size < stated->size ? "unpadded" : "padded",
          info.layout.stride[0], info.layout.size, stated->stride[0],
          stated->size, info.layout.stride[0]),
      (NULL));
}

static GstFlowReturn
process (V4l2PixStream *stream, GstBuffer **buffer, gboolean bottom,
    GstBuffer **out, GError **error)
{
  const V4l2PixTask *task = &stream->task;
  g_auto (V4l2PixTaskInput) input = {0};

  warn_of_inferred_strides (stream, *buffer);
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
      ? v4l2pix_field_pairing_is_bottom (&stream->pairing, buffer)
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

/* Turning the input buffers of v4l2pixconvert into output buffers.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "elements/convert/processor.h"

#include <gst/base/gstbasetransform.h>

#include "caps/interlace.h"
#include "caps/output/palette.h"
#include "caps/output/picture.h"
#include "caps/stock.h"
#include "caps/stored-rows.h"
#include "elements/convert/field-flags.h"
#include "elements/convert/input.h"
#include "elements/convert/passthrough.h"

/* Setting up */

gboolean
v4l2pix_processor_set_caps (
    V4l2PixProcessor *processor, GstCaps *in, GstCaps *out, GError **error)
{
  V4l2PixCapsPair *caps = &processor->caps;
  V4l2PixGrouping grouping = caps->grouping;
  V4l2PixLayout before = caps->in.layout;

  if (!v4l2pix_caps_pair_read (caps, in, out, error))
    return FALSE;
  if (caps->in.layout.format != before.format ||
      caps->in.layout.sample_shift != before.sample_shift)
    v4l2pix_high_bits_watch_clear (&processor->high_bits);
  /* A field that waits for its partner outlasts a change of the output. */
  if (processor->in_caps && gst_caps_is_equal (processor->in_caps, in) &&
      caps->grouping == grouping)
    return TRUE;
  gst_caps_replace (&processor->in_caps, in);
  v4l2pix_processor_flush (processor);
  processor->pairing = (V4l2PixFieldPairing){caps->bottom_first};
  if (caps->in.fps_n > 0)
    processor->pairing.period = gst_util_uint64_scale_int (
        GST_SECOND / 2, caps->in.fps_d, caps->in.fps_n);
  processor->warned_of_strides = FALSE;
  return TRUE;
}

static gboolean
plan (V4l2PixProcessor *self, const V4l2PixConversion *conversion,
    const V4l2PixSettings *settings, GError **error)
{
  if (!self->converter)
    self->converter = v4l2pix_converter_new ();
  if (!v4l2pix_converter_configure (
          self->converter, conversion, settings, error))
    return FALSE;
  self->conversion = *conversion;
  self->n_plans++;
  return TRUE;
}

gboolean
v4l2pix_processor_configure (V4l2PixProcessor *processor,
    const V4l2PixSettings *settings, GError **error)
{
  V4l2PixCapsPair *caps = &processor->caps;
  V4l2PixConversion conversion =
      v4l2pix_caps_pair_get_conversion (caps, settings);

  if (!plan (processor, &conversion, settings, error))
    return FALSE;
  processor->settings = *settings;
  caps->swaps_fields = settings->crop_top % 2 != 0 &&
      v4l2pix_field_has_both (caps->in.layout.field);
  processor->only_relabels = !v4l2pix_settings_crop (settings) &&
      v4l2pix_converter_is_relabel (processor->converter) &&
      (caps->grouping == V4L2PIX_GROUPING_ONE_TO_ONE ||
          caps->grouping == V4L2PIX_GROUPING_ONE_PARITY) &&
      !caps->in.palette_offset == !caps->out.palette_offset;
  return TRUE;
}

gboolean
v4l2pix_processor_get_window (
    const V4l2PixProcessor *processor, V4l2PixWindow *window)
{
  const V4l2PixSettings *settings = &processor->settings;
  const V4l2PixLayout *in = &processor->caps.in.layout;
  const V4l2PixLayout *out = &processor->caps.out.layout;
  gint cropped =
      in->width - (gint) (settings->crop_left + settings->crop_right);
  /* Metas count the rows of a whole frame. */
  gint rows = v4l2pix_stock_height (in) / in->height;

  *window = (V4l2PixWindow){(gint) settings->crop_left,
      (gint) settings->crop_top * rows, out->width < cropped ? 2 : 1,
      out->width, v4l2pix_stock_height (out)};
  return v4l2pix_settings_crop (settings) || window->scale > 1;
}

gboolean
v4l2pix_processor_query_allocation (V4l2PixProcessor *processor)
{
  return v4l2pix_allocation_ask (&processor->allocation, processor->srcpad,
      &processor->caps.out, processor->caps.are_equal);
}

gboolean
v4l2pix_processor_flush (V4l2PixProcessor *processor)
{
  gst_clear_buffer (&processor->split_frame);
  return v4l2pix_field_pairing_flush (&processor->pairing);
}

void
v4l2pix_processor_clear (V4l2PixProcessor *processor)
{
  v4l2pix_processor_flush (processor);
  v4l2pix_allocation_clear (&processor->allocation);
  g_clear_pointer (&processor->converter, v4l2pix_converter_free);
  gst_clear_caps (&processor->in_caps);
  v4l2pix_high_bits_watch_clear (&processor->high_bits);
  processor->only_relabels = FALSE;
}

/* Converting */

/* For weaving, @bottom says which field @input is and @other is the other one;
 * for splitting, it says which field to take. */
static gboolean
fill (V4l2PixProcessor *self, const V4l2PixInputBuffer *input,
    const V4l2PixInputBuffer *other, gboolean bottom, GstBuffer *out,
    GError **error)
{
  g_auto (V4l2PixMapping) output = {0};
  g_autoptr (GError) reason = NULL;
  V4l2PixFrame in = input->mapping.frame, partner;
  V4l2PixInfo info = self->caps.out;

  if (!v4l2pix_conversions_read_alike (&self->conversion, &input->conversion) &&
      !plan (self, &input->conversion, &self->settings, error))
    return FALSE;
  v4l2pix_buffer_infer_strides (out, &info);
  if (!v4l2pix_buffer_map (&output, out, &info, GST_MAP_WRITE, &reason))
    return v4l2pix_fail (error, V4L2PIX_ERROR_INVALID,
        "the buffer from downstream's pool will not do: %s", reason->message);
  v4l2pix_output_write_palette (&in, &output.frame, &self->settings);

  switch (self->caps.grouping) {
    case V4L2PIX_GROUPING_WEAVE:
      g_assert (other != NULL);
      partner = other->mapping.frame;
      partner.palette = in.palette;
      return v4l2pix_converter_weave (self->converter, bottom ? &partner : &in,
          bottom ? &in : &partner, &output.frame, error);
    case V4L2PIX_GROUPING_SPLIT:
      return v4l2pix_converter_split (
          self->converter, &in, bottom, &output.frame, error);
    default:
      return v4l2pix_converter_convert (
          self->converter, &in, &output.frame, error);
  }
}

static void
copy_metas (const V4l2PixProcessor *self, const V4l2PixInputBuffer *input,
    GstBuffer *out)
{
  GstBuffer *in = input->mapping.buffer;
  V4l2PixWindow window;
  gboolean moves = v4l2pix_processor_get_window (self, &window);

  /* Captions and the like are sent once, but an overlay covers both fields. */
  if (in == self->split_frame)
    v4l2pix_metas_copy_api (
        out, in, GST_VIDEO_OVERLAY_COMPOSITION_META_API_TYPE);
  else
    v4l2pix_metas_copy (out, in,
        input->changes | (self->only_relabels ? 0 : V4L2PIX_CHANGED_COLOR) |
            (moves ? V4L2PIX_CHANGED_POSITION | V4L2PIX_CHANGED_CROP : 0));
  if (!moves)
    return;
  v4l2pix_metas_move_overlays (out, &window);
  if (self->caps.grouping == V4L2PIX_GROUPING_ONE_TO_ONE &&
      !(input->changes & V4L2PIX_CHANGED_CROP))
    v4l2pix_metas_copy_regions (out, in, &window);
}

/* Makes a new buffer, with the times, flags and metas of @input. */
static GstFlowReturn
convert (V4l2PixProcessor *self, const V4l2PixInputBuffer *input,
    const V4l2PixInputBuffer *other, gboolean bottom, GstBuffer **out,
    GError **error)
{
  GstBuffer *in = input->mapping.buffer;
  GstFlowReturn flow = GST_FLOW_ERROR;

  if (v4l2pix_processor_query_allocation (self))
    flow = v4l2pix_allocation_acquire (&self->allocation, &self->caps.out, out);
  if (flow == GST_FLOW_ERROR)
    v4l2pix_fail (error, V4L2PIX_ERROR_TOO_LARGE,
        "there is no output buffer of %" G_GSIZE_FORMAT " bytes to be had",
        self->caps.out.layout.size);
  if (flow != GST_FLOW_OK)
    return flow;

  if (!fill (self, input, other, bottom, *out, error)) {
    gst_clear_buffer (out);
    return GST_FLOW_ERROR;
  }
  gst_buffer_copy_into (
      *out, in, GST_BUFFER_COPY_FLAGS | GST_BUFFER_COPY_TIMESTAMPS, 0, -1);
  copy_metas (self, input, *out);
  v4l2pix_update_field_flags (&self->caps, out, bottom);
  return GST_FLOW_OK;
}

static GstFlowReturn
weave (V4l2PixProcessor *self, const V4l2PixInputBuffer *later, gboolean bottom,
    GstBuffer **out, GError **error)
{
  GstBuffer *second = later->mapping.buffer;
  gboolean lost;
  g_autoptr (GstBuffer) first =
      v4l2pix_field_pairing_add (&self->pairing, second, bottom, &lost);
  g_auto (V4l2PixInputBuffer) earlier = {0};
  GstFlowReturn flow;

  if (!first)
    return lost ? GST_BASE_TRANSFORM_FLOW_DROPPED : GST_FLOW_OK;
  if (!v4l2pix_input_buffer_map (
          &earlier, &self->caps, &self->settings, first, error))
    return GST_FLOW_ERROR;
  flow = convert (self, &earlier, later, !bottom, out, error);
  if (flow != GST_FLOW_OK)
    return flow;
  v4l2pix_stamp_woven_frame (*out, second);
  v4l2pix_metas_copy_api (*out, second, GST_VIDEO_CAPTION_META_API_TYPE);
  return GST_FLOW_OK;
}

static GstFlowReturn
split (V4l2PixProcessor *self, const V4l2PixInputBuffer *input,
    gboolean is_second, GstBuffer **out, GError **error)
{
  GstBuffer *frame = input->mapping.buffer;
  gboolean bottom =
      v4l2pix_frame_is_bottom_first (&self->caps, frame) != is_second;
  GstFlowReturn flow = convert (self, input, NULL, bottom, out, error);

  if (flow != GST_FLOW_OK)
    return flow;
  v4l2pix_stamp_split_field (*out, is_second, self->pairing.period);
  if (!is_second)
    self->split_frame = gst_buffer_ref (frame);
  return GST_FLOW_OK;
}

static void
warn_of_inferred_strides (V4l2PixProcessor *self, GstBuffer *buffer)
{
  const V4l2PixLayout *stated = &self->caps.in.layout;
  V4l2PixInfo info = self->caps.in;

  if (self->warned_of_strides || !v4l2pix_buffer_infer_strides (buffer, &info))
    return;
  self->warned_of_strides = TRUE;
  GST_ELEMENT_WARNING (GST_PAD_PARENT (self->srcpad), STREAM, FORMAT,
      ("Reading frames as %s, with stride %d: they have %" G_GSIZE_FORMAT
       " bytes, but their caps mean stride %d and %" G_GSIZE_FORMAT
       " bytes. To state the stride, add a GstVideoMeta or insert "
       "v4l2pixlabel bytesperline=%d.",
          info.layout.size < stated->size ? "unpadded" : "padded",
          info.layout.stride[0], info.layout.size, stated->stride[0],
          stated->size, info.layout.stride[0]),
      (NULL));
}

static void
warn_of_stored_rows (V4l2PixProcessor *self, GstBuffer *buffer)
{
  gsize size = gst_buffer_get_size (buffer);
  g_autofree gchar *advice = NULL;

  if (self->warned_of_strides || gst_buffer_n_memory (buffer) != 1 ||
      v4l2pix_buffer_get_usable_meta (buffer))
    return;
  advice = v4l2pix_advise_stored_height (&self->caps.in.layout, size, FALSE);
  if (!advice)
    return;
  self->warned_of_strides = TRUE;
  GST_ELEMENT_WARNING (GST_PAD_PARENT (self->srcpad), STREAM, FORMAT,
      ("Frames have %" G_GSIZE_FORMAT " bytes, but their caps mean "
       "%" G_GSIZE_FORMAT ". If the picture has a green band, insert "
       "v4l2pixlabel %s.",
          size, self->caps.in.layout.size, advice),
      (NULL));
}

/* The frame is mapped just for this, so that those that pass through are
 * checked too. */
static void
warn_of_high_bits (V4l2PixProcessor *self, GstBuffer *buffer)
{
  g_auto (V4l2PixInputBuffer) input = {0};

  if (v4l2pix_high_bits_watch_is_due (
          &self->high_bits, &self->caps.in.layout) &&
      v4l2pix_input_buffer_map (
          &input, &self->caps, &self->settings, buffer, NULL) &&
      v4l2pix_high_bits_watch_check (
          &self->high_bits, &input.conversion, &input.mapping.frame))
    GST_ELEMENT_WARNING (GST_PAD_PARENT (self->srcpad), STREAM, FORMAT,
        ("Check the input's label: %s.", self->high_bits.warning), (NULL));
}

static GstFlowReturn
process (V4l2PixProcessor *self, GstBuffer **buffer, gboolean bottom,
    GstBuffer **out, GError **error)
{
  const V4l2PixCapsPair *caps = &self->caps;
  g_auto (V4l2PixInputBuffer) input = {0};

  warn_of_inferred_strides (self, *buffer);
  warn_of_stored_rows (self, *buffer);
  warn_of_high_bits (self, *buffer);
  if (self->only_relabels &&
      v4l2pix_pass_through (caps, &self->allocation, self->srcpad, buffer)) {
    *out = g_steal_pointer (buffer);
    if (!caps->are_equal)
      v4l2pix_update_field_flags (caps, out, bottom);
    return GST_FLOW_OK;
  }

  if (!v4l2pix_input_buffer_map (&input, caps, &self->settings, *buffer, error))
    return GST_FLOW_ERROR;
  if (caps->grouping == V4L2PIX_GROUPING_WEAVE)
    return weave (self, &input, bottom, out, error);
  if (caps->grouping == V4L2PIX_GROUPING_SPLIT)
    return split (self, &input, FALSE, out, error);
  return convert (self, &input, NULL, bottom, out, error);
}

GstFlowReturn
v4l2pix_processor_push (V4l2PixProcessor *processor, GstBuffer *buffer,
    GstBuffer **out, GError **error)
{
  const V4l2PixCapsPair *caps = &processor->caps;
  gboolean one_parity = caps->grouping == V4L2PIX_GROUPING_ONE_PARITY;
  gboolean bottom = caps->in.layout.field == V4L2PIX_FIELD_ALTERNATE
      ? v4l2pix_field_pairing_is_bottom (&processor->pairing, buffer)
      : v4l2pix_frame_is_bottom_first (caps, buffer);
  GstFlowReturn flow = GST_FLOW_OK;

  gst_clear_buffer (&processor->split_frame);
  if (!one_parity || bottom == (caps->out.layout.field == V4L2PIX_FIELD_BOTTOM))
    flow = process (processor, &buffer, bottom, out, error);
  gst_clear_buffer (&buffer);
  /* The field that is kept also fills the time of the one that is dropped. */
  if (one_parity && *out && GST_BUFFER_DURATION_IS_VALID (*out))
    GST_BUFFER_DURATION (*out) *= 2;
  return flow;
}

GstFlowReturn
v4l2pix_processor_drain (
    V4l2PixProcessor *processor, GstBuffer **out, GError **error)
{
  V4l2PixInputBuffer input;
  GstFlowReturn flow = GST_FLOW_ERROR;

  if (!processor->split_frame)
    return GST_FLOW_OK;
  if (v4l2pix_input_buffer_map (&input, &processor->caps, &processor->settings,
          processor->split_frame, error))
    flow = split (processor, &input, TRUE, out, error);
  v4l2pix_input_buffer_unmap (&input);
  gst_clear_buffer (&processor->split_frame);
  return flow;
}

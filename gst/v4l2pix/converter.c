/* GstV4l2PixConverter: conversion without a pipeline.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "engine/converter.h"

#include "caps/buffer.h"
#include "caps/high-bits-watch.h"
#include "caps/options.h"
#include "caps/output/complete.h"
#include "caps/output/palette.h"
#include "caps/stored-rows.h"
#include "v4l2pix/info.h"

struct _GstV4l2PixConverter
{
  V4l2PixConverter *engine;
  V4l2PixInfo input;
  GstV4l2PixInfo *output;
  V4l2PixSettings settings;
  /* What the engine was last configured with. */
  V4l2PixConversion conversion;
  V4l2PixHighBitsWatch high_bits;
  gchar *size_warning;
};

G_DEFINE_BOXED_TYPE (GstV4l2PixConverter, gst_v4l2pix_converter,
    gst_v4l2pix_converter_ref, gst_v4l2pix_converter_unref)

static gboolean
check_size (const V4l2PixLabel *in, const V4l2PixLabel *picture,
    const V4l2PixLabel *out, GError **error)
{
  if (picture->width == out->width && picture->height == out->height)
    return TRUE;
  if (picture->width == in->width && picture->height == in->height)
    return v4l2pix_fail (error, V4L2PIX_ERROR_INVALID,
        "the input is %dx%d and the output %dx%d, but the converter does not "
        "scale",
        in->width, in->height, out->width, out->height);
  return v4l2pix_fail (error, V4L2PIX_ERROR_INVALID,
      "the output is %dx%d, but the options make %dx%d of the input's %dx%d",
      out->width, out->height, picture->width, picture->height, in->width,
      in->height);
}

/* What @wanted leaves open is taken from the input. Its planes stay put. */
static GstV4l2PixInfo *
complete_output (const GstV4l2PixInfo *in, const GstV4l2PixInfo *wanted,
    const V4l2PixSettings *settings, GError **error)
{
  const V4l2PixOutputRules rules = {.color_mode = settings->color_mode,
      .fields = V4L2PIX_FIELDS_OF_FRAMES,
      .fields_are_pictures = TRUE,
      .colorspace_means_defaults = TRUE};
  V4l2PixLabel label = wanted->label, picture;

  label.plane_layout = v4l2pix_plane_layout_in_full (&wanted->resolved.layout);
  if (!v4l2pix_output_picture (&picture, &in->label, &label, settings, error) ||
      !check_size (&in->label, &picture, &label, error) ||
      !v4l2pix_output_complete (&label, &picture, &rules, error))
    return NULL;
  return v4l2pix_info_publish (&label, error);
}

/**
 * gst_v4l2pix_converter_new:
 * @input: the frames to read
 * @output: the frames to write, of the same size unless `crop-*` or
 *   `demosaic=half` make it smaller
 * @options: (nullable): fields named as the properties of v4l2pixconvert, with
 *   strings for its enumerations
 * @error: where to report a failure
 *
 * Plans a conversion. What @output does not state is chosen as v4l2pixconvert
 * chooses it; gst_v4l2pix_converter_get_output() tells what it became.
 *
 * Returns: (transfer full): a new converter, or %NULL on failure
 */
GstV4l2PixConverter *
gst_v4l2pix_converter_new (const GstV4l2PixInfo *input,
    const GstV4l2PixInfo *output, const GstStructure *options, GError **error)
{
  g_autoptr (GstV4l2PixConverter) self = NULL;
  V4l2PixSettings settings;

  g_return_val_if_fail (input != NULL && output != NULL, NULL);

  v4l2pix_settings_init (&settings);
  if (!v4l2pix_format_check_convertible (
          input->resolved.layout.format, error) ||
      !v4l2pix_format_check_convertible (
          output->resolved.layout.format, error) ||
      (options && !v4l2pix_settings_read (&settings, options, error)))
    return NULL;

  self = g_atomic_rc_box_new0 (GstV4l2PixConverter);
  self->engine = v4l2pix_converter_new ();
  self->input = input->resolved;
  self->output = complete_output (input, output, &settings, error);
  if (!self->output)
    return NULL;

  self->conversion = v4l2pix_output_conversion (
      &self->input, &self->output->resolved, &settings);
  self->conversion.in_peak = input->peak;
  if (!v4l2pix_converter_configure (
          self->engine, &self->conversion, &settings, error))
    return NULL;
  self->settings = settings;
  return g_steal_pointer (&self);
}

/**
 * gst_v4l2pix_converter_ref:
 * @converter: a converter
 *
 * Returns: (transfer full): @converter, with one more reference
 */
GstV4l2PixConverter *
gst_v4l2pix_converter_ref (GstV4l2PixConverter *converter)
{
  return g_atomic_rc_box_acquire (converter);
}

static void
clear_converter (gpointer data)
{
  GstV4l2PixConverter *self = data;

  v4l2pix_converter_free (self->engine);
  v4l2pix_high_bits_watch_clear (&self->high_bits);
  g_free (self->size_warning);
  g_clear_pointer (&self->output, gst_v4l2pix_info_unref);
}

/**
 * gst_v4l2pix_converter_unref:
 * @converter: (transfer full): a converter
 *
 * Drops a reference. The last one stops the converter's threads.
 */
void
gst_v4l2pix_converter_unref (GstV4l2PixConverter *converter)
{
  g_atomic_rc_box_release_full (converter, clear_converter);
}

/**
 * gst_v4l2pix_converter_get_output:
 * @converter: a converter
 *
 * Returns: (transfer none): the frames that it writes, nothing left open
 */
GstV4l2PixInfo *
gst_v4l2pix_converter_get_output (const GstV4l2PixConverter *converter)
{
  g_return_val_if_fail (converter != NULL, NULL);
  return converter->output;
}

/**
 * gst_v4l2pix_converter_get_notes:
 * @converter: a converter
 *
 * Says in a sentence each which of the stated options do nothing for this
 * conversion.
 *
 * Returns: (transfer full) (array zero-terminated=1): the notes, for
 *   g_strfreev(); there may be none
 *
 * Since: 0.2
 */
gchar **
gst_v4l2pix_converter_get_notes (const GstV4l2PixConverter *converter)
{
  g_return_val_if_fail (converter != NULL, NULL);
  return g_strdupv ((gchar **) v4l2pix_converter_get_notes (converter->engine));
}

/**
 * gst_v4l2pix_converter_get_warning:
 * @converter: a converter
 *
 * Tells whether the frames so far contradict their description. Some of them
 * are checked for bits above the format's depth, and the text then names the
 * `sample-shift` or the format that fits. A frame that is exactly as long as
 * one with more rows gets a text that names the `stored-height`.
 *
 * Returns: (transfer none) (nullable): the text, valid as long as @converter;
 *   or %NULL if nothing was found
 *
 * Since: 0.2
 */
const gchar *
gst_v4l2pix_converter_get_warning (const GstV4l2PixConverter *converter)
{
  g_return_val_if_fail (converter != NULL, NULL);
  return converter->size_warning ? converter->size_warning
                                 : converter->high_bits.warning;
}

/**
 * gst_v4l2pix_converter_get_measured:
 * @converter: a converter
 *
 * Gives the levels, gains and colour matrix of the last frame, as far as they
 * apply to the input. To fix automatic values, add these fields to the options
 * of a new converter.
 *
 * Returns: (transfer full): fields named as the options
 *
 * Since: 0.2
 */
GstStructure *
gst_v4l2pix_converter_get_measured (const GstV4l2PixConverter *converter)
{
  V4l2PixMeasured measured;

  g_return_val_if_fail (converter != NULL, NULL);

  measured = v4l2pix_converter_get_measured (converter->engine);
  return v4l2pix_measured_to_structure (&measured);
}

static gboolean
find_planes (V4l2PixFrame *frame, const V4l2PixInfo *info, gconstpointer data,
    gsize size, GError **error)
{
  if (!v4l2pix_frame_from_memory (frame, &info->layout, data, size, error))
    return FALSE;
  if (!info->palette_offset)
    return TRUE;
  if (size < info->layout.size)
    return v4l2pix_fail (error, V4L2PIX_ERROR_SHORT_FRAME,
        "the frame has %" G_GSIZE_FORMAT
        " bytes, but with its palette it needs %" G_GSIZE_FORMAT,
        size, info->layout.size);
  /* The palette is no padding of the plane, which would be zeroed. */
  frame->size[0] = info->palette_offset - info->layout.offset[0];
  frame->palette = (const guint8 *) data + info->palette_offset;
  return TRUE;
}

static void
check_stored_rows (GstV4l2PixConverter *self, gsize size)
{
  g_autofree gchar *advice = self->size_warning
      ? NULL
      : v4l2pix_advise_stored_height (&self->input.layout, size, FALSE);

  if (advice)
    self->size_warning = g_strdup_printf (
        "the frame has %" G_GSIZE_FORMAT " bytes, not %" G_GSIZE_FORMAT
        "; if the picture has a green band, set %s",
        size, self->input.layout.size, advice);
}

/* Plans again if this frame is stored otherwise than the last. */
static gboolean
follow_frame (GstV4l2PixConverter *self, const V4l2PixLayout *stored,
    V4l2PixPlace place, GError **error)
{
  V4l2PixConversion conversion = self->conversion;

  conversion.in = *stored;
  v4l2pix_conversion_crop (
      &conversion, place.x, place.y, &self->input.layout, &self->settings);
  if (!v4l2pix_conversions_read_alike (&conversion, &self->conversion) &&
      !v4l2pix_converter_configure (
          self->engine, &conversion, &self->settings, error))
    return FALSE;
  self->conversion = conversion;
  return TRUE;
}

static gboolean
convert_into (GstV4l2PixConverter *self, V4l2PixFrame *in, guint8 *data,
    gsize size, GError **error)
{
  const V4l2PixInfo *info = &self->output->resolved;
  V4l2PixFrame out;

  if (!find_planes (&out, info, data, size, error)) {
    g_prefix_error (error, "the output is too small: ");
    return FALSE;
  }
  if (v4l2pix_high_bits_watch_is_due (&self->high_bits, &self->input.layout))
    v4l2pix_high_bits_watch_check (&self->high_bits, &self->conversion, in);
  v4l2pix_output_write_palette (in, &out, &self->settings);
  return v4l2pix_converter_convert (self->engine, in, &out, error);
}

/**
 * gst_v4l2pix_converter_convert: (skip)
 * @converter: a converter
 * @input: a frame in one block, at any address
 * @input_size: its bytes; it may be long, or lack its last row's padding
 * @output: where to write, which must not overlap @input
 * @output_size: the bytes there
 * @error: where to report a failure
 *
 * Converts one frame in plain memory. If the input has the layout of stock caps
 * but exactly the size of a frame without padding, it is read as such a frame.
 *
 * Returns: whether it succeeded
 */
gboolean
gst_v4l2pix_converter_convert (GstV4l2PixConverter *converter,
    gconstpointer input, gsize input_size, gpointer output, gsize output_size,
    GError **error)
{
  V4l2PixInfo info;
  V4l2PixFrame in;

  g_return_val_if_fail (converter != NULL, FALSE);
  g_return_val_if_fail (input != NULL || input_size == 0, FALSE);
  g_return_val_if_fail (output != NULL || output_size == 0, FALSE);

  info = converter->input;
  v4l2pix_info_infer_unpadded (&info, input_size);
  check_stored_rows (converter, input_size);
  return find_planes (&in, &info, input, input_size, error) &&
      follow_frame (converter, &info.layout, (V4l2PixPlace){0}, error) &&
      convert_into (converter, &in, output, output_size, error);
}

/**
 * gst_v4l2pix_converter_convert_buffer:
 * @converter: a converter
 * @input: a frame, which may have a #GstVideoMeta, a #GstVideoCropMeta and a
 *   memory for each plane
 * @error: where to report a failure
 *
 * Converts one frame into newly allocated memory, and keeps its timestamps and
 * flags. It finds the rows of @input as v4l2pixconvert does.
 *
 * Returns: (transfer full): the new frame, or %NULL on failure
 */
GstBuffer *
gst_v4l2pix_converter_convert_buffer (
    GstV4l2PixConverter *converter, GstBuffer *input, GError **error)
{
  g_auto (V4l2PixMapping) in = {0};
  g_autoptr (GstBuffer) output = NULL;
  V4l2PixPlace place;
  V4l2PixField field;
  V4l2PixInfo info;
  guint8 *data;
  gsize size;

  g_return_val_if_fail (converter != NULL && GST_IS_BUFFER (input), NULL);

  info = converter->input;
  v4l2pix_buffer_infer_strides (input, &info);
  if (gst_buffer_n_memory (input) == 1 &&
      !v4l2pix_buffer_get_usable_meta (input))
    check_stored_rows (converter, gst_buffer_get_size (input));
  if (!v4l2pix_buffer_map (&in, input, &info, GST_MAP_READ, error) ||
      !v4l2pix_mapping_find_picture (&in, &info.layout, &place, error) ||
      !follow_frame (converter, &in.layout, place, error))
    return NULL;
  size = converter->output->resolved.layout.size;
  data = g_try_malloc0 (size);
  if (!data) {
    v4l2pix_fail (error, V4L2PIX_ERROR_TOO_LARGE,
        "there is no memory for a frame of %" G_GSIZE_FORMAT " bytes", size);
    return NULL;
  }
  output = gst_buffer_new_wrapped (data, size);
  if (!convert_into (converter, &in.frame, data, size, error))
    return NULL;
  gst_buffer_copy_into (
      output, input, GST_BUFFER_COPY_FLAGS | GST_BUFFER_COPY_TIMESTAMPS, 0, -1);
  field = converter->output->resolved.layout.field;
  if (field != info.layout.field && field != V4L2PIX_FIELD_INTERLACED)
    v4l2pix_buffer_set_field_flags (output, field, FALSE);
  else if (field == V4L2PIX_FIELD_INTERLACED &&
      converter->settings.crop_top % 2 != 0)
    GST_BUFFER_FLAGS (output) ^= GST_VIDEO_BUFFER_FLAG_TFF;
  return g_steal_pointer (&output);
}

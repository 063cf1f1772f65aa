/* What OUT and --to ask for.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "tool/target.h"

#include <string.h>

#include "caps/caps.h"
#include "caps/label-properties.h"
#include "caps/output/complete.h"
#include "caps/output/loss.h"
#include "format/lookup.h"
#include "tool/args.h"

static gboolean
write_raw (V4l2PixOutput *output, const V4l2PixPicture *picture, GError **error)
{
  return v4l2pix_output_write (
      output, picture->data, picture->info->layout.size, error);
}

static const V4l2PixWriter raw_writer = {
    .name = "raw", .holds_many_frames = TRUE, .write = write_raw};

static const V4l2PixWriter *
find_writer (const gchar *name)
{
  static const V4l2PixWriter *const writers[] = {&v4l2pix_png_writer,
      &v4l2pix_jpeg_writer, &v4l2pix_dng_writer, &v4l2pix_y4m_writer};

  for (guint i = 0; i < G_N_ELEMENTS (writers); i++) {
    const gchar *other = writers[i]->other_extension;

    if (g_ascii_strcasecmp (name, writers[i]->name) == 0 ||
        (other && g_ascii_strcasecmp (name, other) == 0))
      return writers[i];
  }
  return NULL;
}

static gboolean
parse_item (V4l2PixTarget *target, gchar *item, GError **error)
{
  const V4l2PixWriter *writer = find_writer (g_strstrip (item));
  gchar *value = strchr (item, '=');

  if (writer && target->writer && writer != target->writer)
    return v4l2pix_usage_error (error, "--to asks for %s, but the output is %s",
        writer->name, target->writer->name);
  if (writer) {
    target->writer = writer;
    return TRUE;
  }
  if (!value)
    return v4l2pix_label_set_text (&target->label, "pixelformat", item, error);
  *value++ = '\0';
  return v4l2pix_label_set_text (
      &target->label, g_strchomp (item), value, error);
}

static gboolean
check_target (const V4l2PixTarget *target, GError **error)
{
  const V4l2PixLabel *label = &target->label;
  const V4l2PixPlaneLayout *plane_layout = &label->plane_layout;
  const gchar *const *formats = target->writer->formats;
  g_autofree gchar *list = NULL;

  if (label->width || label->height)
    return v4l2pix_usage_error (
        error, "--to cannot change the size, since v4l2pix does not scale");
  if (label->format && !v4l2pix_format_check_convertible (label->format, NULL))
    return v4l2pix_usage_error (error,
        "%s cannot be written; --to takes uncompressed picture formats",
        label->format->name);
  if (!formats)
    return TRUE;
  if (target->writer->is_undeveloped &&
      (label->format || v4l2pix_label_states_color (label)))
    return v4l2pix_usage_error (error,
        "%s holds the input's own samples, so --to cannot choose their format "
        "or colours",
        target->writer->name);
  if (target->writer->is_picture &&
      label->colorimetry.quantization == V4L2PIX_QUANTIZATION_LIMITED)
    return v4l2pix_usage_error (
        error, "%s is always full range", target->writer->name);
  if (plane_layout->bytesperline || plane_layout->n_strides ||
      v4l2pix_label_states_offsets (label) || plane_layout->sizeimage ||
      label->sample_shift != V4L2PIX_UNSET || label->field ||
      label->premultiplied == TRUE)
    return v4l2pix_usage_error (error,
        "%s has a layout of its own, so --to can choose only its format and "
        "colours",
        target->writer->name);
  if (!label->format || g_strv_contains (formats, label->format->name))
    return TRUE;
  list = g_strjoinv (", ", (gchar **) formats);
  return v4l2pix_usage_error (error, "%s cannot hold %s, only %s",
      target->writer->name, label->format->name, list);
}

gboolean
v4l2pix_target_parse (
    V4l2PixTarget *target, const gchar *path, const gchar *to, GError **error)
{
  const gchar *dot = strrchr (path, '.');
  /* A comma before a digit is within a list of strides or offsets. */
  g_auto (GStrv) words = g_regex_split_simple (
      ",(?! *[0-9]+ *(?:[,>]|$))", to ? to : "", G_REGEX_RAW, 0);

  target->writer = dot ? find_writer (dot + 1) : NULL;
  v4l2pix_label_init (&target->label);
  for (guint i = 0; words[i]; i++) {
    if (!parse_item (target, words[i], error))
      return FALSE;
  }
  if (!target->writer && target->label.format)
    target->writer = &raw_writer;
  if (!target->writer && strcmp (path, "-") == 0)
    target->writer = &v4l2pix_png_writer;
  if (!target->writer)
    return v4l2pix_usage_error (error,
        "cannot tell what %s should hold; end its name in .png, .jpg, .dng or "
        ".y4m, or give --to FORMAT for raw frames",
        path);
  return check_target (target, error);
}

static const V4l2PixFormat *
choose_format (const V4l2PixWriter *writer, const V4l2PixFormat *in)
{
  const V4l2PixFormat *best = NULL;
  V4l2PixLoss least = {0};

  for (guint i = 0; writer->formats[i]; i++) {
    const V4l2PixFormat *format =
        v4l2pix_format_parse (writer->formats[i], NULL);
    V4l2PixLoss loss = {0};

    v4l2pix_loss_add_formats (&loss, in, format);
    if (!best || v4l2pix_loss_compare (&loss, &least) < 0) {
      best = format;
      least = loss;
    }
  }
  return best;
}

/* Only weaving changes the rows in a buffer; other changes of them are refused. */
static gboolean
set_size (const V4l2PixLabel *in, V4l2PixLabel *out, GError **error)
{
  const V4l2PixLabelProperty *fields = v4l2pix_label_property_find ("field");
  V4l2PixField from = MAX (in->field, V4L2PIX_FIELD_NONE), to = out->field;
  gboolean weaves = from == V4L2PIX_FIELD_ALTERNATE &&
      to != V4L2PIX_FIELD_NONE && !v4l2pix_field_is_single (to);

  out->width = in->width;
  out->height = weaves ? 2 * in->height : in->height;
  if (weaves || to == V4L2PIX_FIELD_NONE || to == from ||
      !(v4l2pix_field_is_single (from) || v4l2pix_field_is_single (to)))
    return TRUE;
  return v4l2pix_usage_error (error, "--to cannot turn field=%s into field=%s",
      v4l2pix_label_property_nick (fields, from),
      v4l2pix_label_property_nick (fields, to));
}

/* What @settings make of @in, before the output's format is chosen. */
static gboolean
describe_picture (const V4l2PixTarget *target, const V4l2PixLabel *in,
    const V4l2PixSettings *settings, V4l2PixLabel *picture, GError **error)
{
  if (!target->writer->is_undeveloped)
    return v4l2pix_output_picture (
        picture, in, &target->label, settings, error);
  if (!in->format->mosaic && in->format->model != V4L2PIX_MODEL_GREY)
    return v4l2pix_fail (error, V4L2PIX_ERROR_UNSUPPORTED,
        "%s holds a sensor's Bayer or grey samples, which %s is not; write PNG "
        "instead",
        target->writer->name, in->format->name);
  return v4l2pix_output_crop (picture, in, settings, error);
}

static gboolean
is_hdr (const V4l2PixLabel *label)
{
  return v4l2pix_transfer_is_hdr (v4l2pix_label_color (label).transfer);
}

gboolean
v4l2pix_target_resolve (const V4l2PixTarget *target, const V4l2PixLabel *in,
    const V4l2PixSettings *settings, V4l2PixInfo *out, GError **error)
{
  /* Raw frames keep their fields; files for viewers have them woven. */
  const V4l2PixOutputRules rules = {.color_mode = settings->color_mode,
      .fields = target->writer->formats ? V4L2PIX_FIELDS_OF_FRAMES
                                        : V4L2PIX_FIELDS_ALL};
  V4l2PixLabel label = target->label, picture = {0};

  if (!describe_picture (target, in, settings, &picture, error))
    return FALSE;
  if (!label.format && target->writer->formats)
    label.format = choose_format (target->writer, picture.format);
  if (target->writer->formats)
    label.premultiplied = FALSE;
  if (target->writer->is_picture)
    label.colorimetry.quantization = V4L2PIX_QUANTIZATION_FULL;
  /* Viewers take a still as sRGB, so tone mapping aims at that curve. */
  if (target->writer->is_picture &&
      !v4l2pix_label_states_color (&target->label) && is_hdr (in) &&
      !is_hdr (&picture))
    label.colorimetry.xfer_func = V4L2PIX_XFER_FUNC_SRGB;
  return v4l2pix_output_complete (&label, &picture, &rules, error) &&
      set_size (&picture, &label, error) &&
      v4l2pix_label_resolve (&label, out, error);
}

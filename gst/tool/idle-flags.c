/* Notes for the flags that do nothing for this input and output.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "tool/idle-flags.h"


#include "caps/label-properties.h"
#include "tool/console.h"
#include "tool/mjpeg/splitter.h"

typedef struct
{
  const V4l2PixArgs *args;
  const V4l2PixFormat *stored;
  const V4l2PixLabel *in;
  const V4l2PixTarget *target;
  const V4l2PixSettings *settings;
  V4l2PixInfo out;
} Call;

#define IS_ONE_OF(name, ...)                                                   \
  g_strv_contains ((const gchar *const[]){__VA_ARGS__, NULL}, name)

/* Each of the functions named why_* gives a reason, or NULL if the flag or
 * field @name does something. This one holds for either side. */
static const gchar *
why_not_applicable (
    const gchar *name, const V4l2PixFormat *format, const V4l2PixWriter *writer)
{
  if (g_str_equal (name, "ycbcr-enc") && format->model != V4L2PIX_MODEL_YUV &&
      format->model != V4L2PIX_MODEL_GREY)
    return "it is for Y'CbCr";
  if (g_str_equal (name, "hsv-enc") && format->model != V4L2PIX_MODEL_HSV)
    return "it is for HSV";
  if (g_str_equal (name, "chroma-site") && format->chroma_width <= 1 &&
      format->chroma_height <= 1)
    return "it is for subsampled chroma";
  if (g_str_equal (name, "premultiplied-alpha") &&
      !v4l2pix_format_traits (format)->has_alpha)
    return "it is for formats with alpha";
  if (g_str_equal (name, "framerate") && writer != &v4l2pix_y4m_writer)
    return "only Y4M records a rate";
  if (g_str_equal (name, "pixel-aspect-ratio") &&
      (!writer->formats || writer->is_undeveloped))
    return "only PNG, JPEG and Y4M record it";
  return NULL;
}

static gboolean
has_luma (const V4l2PixFormat *format)
{
  return format->model == V4L2PIX_MODEL_YUV ||
      format->model == V4L2PIX_MODEL_GREY;
}

static const gchar *
why_color_idle (const Call *call, const gchar *name)
{
  const V4l2PixFormat *in = call->in->format, *out = call->out.layout.format;
  const V4l2PixColor color = v4l2pix_label_color (call->in);
  /* A colorspace also brings the default encoding and range. */
  gboolean is_light = g_str_equal (name, "xfer-func") ||
      (g_str_equal (name, "colorspace") && !has_luma (in) && !has_luma (out));

  if (g_str_equal (name, "ycbcr-enc") && in->model == V4L2PIX_MODEL_GREY)
    return "grey input has no chroma";
  if (in->mosaic && !out->mosaic &&
      call->settings->look == V4L2PIX_LOOK_NATURAL &&
      IS_ONE_OF (name, "colorspace", "xfer-func", "quantization"))
    return "--look natural takes Bayer as linear light";
  if (is_light && call->target->writer->is_undeveloped)
    return "DNG takes its samples as linear light";
  if (is_light && call->target->writer != &v4l2pix_png_writer &&
      !v4l2pix_label_states_color (&call->target->label) &&
      !V4L2PIX_IS_STATED (call->settings, color_matrix) &&
      !call->settings->tuning_file &&
      color.transfer == call->out.color.transfer)
    return "the output keeps these colours and cannot name them; "
           "--to colorspace=srgb,xfer-func=srgb converts them";
  return NULL;
}

static const gchar *
why_flag_idle (const Call *call, const gchar *name)
{
  const V4l2PixArgs *args = call->args;
  const gchar *why =
      why_not_applicable (name, call->in->format, call->target->writer);

  if (why)
    return why;
  if (v4l2pix_format_is_jpeg (call->stored) &&
      IS_ONE_OF (name, "bytesperline", "plane-strides", "plane-offsets",
          "sizeimage", "stored-height"))
    return "JPEG frames have no rows of bytes, and mark their own ends";
  if (g_str_equal (name, "black-level-offset") &&
      !g_str_has_prefix (call->stored->name, "PISP_"))
    return "it is for the PiSP formats";
  if (g_str_equal (name, "pixelformat") && v4l2pix_args_get (args, "format"))
    return "--format wins";
  if (g_str_equal (name, "size") && v4l2pix_args_get (args, "width") &&
      v4l2pix_args_get (args, "height"))
    return "--width and --height win";
  if (g_str_equal (name, "bytesperline") &&
      v4l2pix_args_get (args, "plane-strides"))
    return "--plane-strides wins";
  if (call->target->writer->is_undeveloped &&
      IS_ONE_OF (name, "demosaic", "false-color"))
    return "DNG keeps the samples as they are";
  return why_color_idle (call, name);
}

static void
note_flag (const Call *call, const gchar *name)
{
  const gchar *why =
      v4l2pix_args_get (call->args, name) ? why_flag_idle (call, name) : NULL;

  if (why)
    v4l2pix_note ("--%s does nothing from %s to %s: %s", name,
        call->stored->name,
        call->target->writer->formats ? call->target->writer->name
                                      : call->out.layout.format->name,
        why);
}

/* The output if --to had @field alone, or all but @field. Without a @field it
 * is the one that --to leaves open. */
static gboolean
resolve_variant (const Call *call, const V4l2PixLabelProperty *field,
    gboolean alone, V4l2PixInfo *out)
{
  const V4l2PixLabel *stated = &call->target->label;
  V4l2PixTarget target = {call->target->writer};

  v4l2pix_label_init (&target.label);
  target.label.format = stated->format;
  for (guint i = 0; i < v4l2pix_n_label_properties; i++) {
    const V4l2PixLabelProperty *other = &v4l2pix_label_properties[i];
    g_auto (GValue) value = G_VALUE_INIT;

    if ((other == field) != alone || !v4l2pix_label_has (stated, other))
      continue;
    v4l2pix_label_get (stated, other, &value);
    v4l2pix_label_set (&target.label, other, &value, NULL);
  }
  return v4l2pix_target_resolve (&target, call->in, call->settings, out, NULL);
}

static gboolean
is_same_output (const V4l2PixInfo *a, const V4l2PixInfo *b)
{
  const V4l2PixLayout *one = &a->layout, *other = &b->layout;

  return one->format == other->format && one->size == other->size &&
      v4l2pix_layout_same_planes (one, other) && one->field == other->field &&
      one->sample_shift == other->sample_shift &&
      one->packing == other->packing &&
      v4l2pix_color_is_equivalent (&a->color, &b->color, one->format) &&
      a->fps_n == b->fps_n && a->fps_d == b->fps_d && a->par_n == b->par_n &&
      a->par_d == b->par_d;
}

/* Two fields may say the same, as colorspace=srgb and xfer-func=srgb do. So a
 * field is idle only if it changes nothing alone, either. */
static const gchar *
why_field_idle (const Call *call, const V4l2PixLabelProperty *field)
{
  const V4l2PixFormat *out = call->out.layout.format;
  const gchar *why =
      why_not_applicable (field->name, out, call->target->writer);
  V4l2PixInfo open, alone, without;

  if (why || !resolve_variant (call, NULL, TRUE, &open) ||
      !resolve_variant (call, field, TRUE, &alone) ||
      !resolve_variant (call, field, FALSE, &without) ||
      !is_same_output (&open, &alone) || !is_same_output (&without, &call->out))
    return why;
  if (call->in->format->mosaic && !out->mosaic &&
      call->settings->look == V4L2PIX_LOOK_EXACT &&
      call->out.color.transfer != V4L2PIX_TRANSFER_LINEAR &&
      is_same_output (&open, &call->out) &&
      IS_ONE_OF (field->name, "colorspace", "xfer-func"))
    return "the input is labelled so already; for a sensor's linear samples, "
           "use --look natural or --xfer-func none";
  return "the output is the same without it";
}

void
v4l2pix_note_idle_flags (const V4l2PixArgs *args, const V4l2PixFormat *stored,
    const V4l2PixLabel *in, const V4l2PixTarget *target,
    const V4l2PixSettings *settings)
{
  static const gchar *const others[] = {
      "pixelformat", "size", "black-level-offset", "demosaic", "false-color"};
  Call call = {args, stored, in, target, settings};

  /* The conversion will report the error. */
  if (!v4l2pix_target_resolve (target, in, settings, &call.out, NULL))
    return;
  for (guint i = 0; i < G_N_ELEMENTS (others); i++)
    note_flag (&call, others[i]);
  for (guint i = 0; i < v4l2pix_n_label_properties; i++) {
    const V4l2PixLabelProperty *field = &v4l2pix_label_properties[i];
    const gchar *why = v4l2pix_label_has (&target->label, field)
        ? why_field_idle (&call, field)
        : NULL;

    note_flag (&call, field->name);
    if (why)
      v4l2pix_note ("%s in --to does nothing from %s to %s: %s", field->name,
          stored->name, call.out.layout.format->name, why);
  }
}

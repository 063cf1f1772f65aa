/* The options that say what a dump holds.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "tool/label-args.h"

#include <string.h>

#include "caps/label-properties.h"
#include "caps/misreports.h"
#include "caps/value-text.h"
#include "format/lookup.h"
#include "tool/console.h"
#include "tool/input.h"
#include "tool/report/report.h"

static gchar *
placeholder_of (const V4l2PixLabelProperty *field)
{
  switch (field->kind) {
    case V4L2PIX_KIND_BOOLEAN:
      return NULL;
    case V4L2PIX_KIND_FRACTION:
      return g_strdup ("N/D");
    case V4L2PIX_KIND_ARRAY:
      return g_strdup ("N,N...");
    case V4L2PIX_KIND_CHOICE:
      return v4l2pix_join_choices (field->choices);
    default:
      return g_strdup ("N");
  }
}

void
v4l2pix_label_args_add (V4l2PixArgs *args)
{
  v4l2pix_args_add (args, "from", "FILE",
      "Read the description from what `v4l2-ctl --get-fmt-video` or `--all` "
      "printed; options win over it");
  v4l2pix_args_add (args, "size", "WxH", "Width and height in pixels");
  for (guint i = 0; i < v4l2pix_n_label_properties; i++) {
    const V4l2PixLabelProperty *field = &v4l2pix_label_properties[i];
    g_autofree gchar *placeholder = placeholder_of (field);

    /* The command handles only pictures, and `rate` is for radio samples. */
    if (strcmp (field->name, "rate") != 0)
      v4l2pix_args_add (args, field->name, placeholder, field->description);
  }
}

gboolean
v4l2pix_label_args_read_size (
    const V4l2PixArgs *args, V4l2PixLabel *label, GError **error)
{
  const gchar *text = v4l2pix_args_get (args, "size");
  g_auto (GStrv) sides = NULL;
  gint64 width, height;

  if (!text)
    return TRUE;
  /* People separate the sides with x, * or a multiplication sign, and v4l2-ctl
   * with a slash. */
  sides = g_regex_split_simple ("[xX*/]|\xc3\x97", text, G_REGEX_RAW, 0);
  if (g_strv_length (sides) != 2 || !v4l2pix_parse_int64 (sides[0], &width) ||
      !v4l2pix_parse_int64 (sides[1], &height))
    return v4l2pix_usage_error (
        error, "--size takes WIDTHxHEIGHT, such as 1920x1080, not '%s'", text);
  if (MIN (width, height) < 1 || MAX (width, height) > V4L2PIX_MAX_SIDE)
    return v4l2pix_usage_error (error,
        "--size %s: each side must be from 1 to %d pixels", text,
        V4L2PIX_MAX_SIDE);
  label->width = (gint) width;
  label->height = (gint) height;
  return TRUE;
}

static gboolean
read_report (const gchar *path, const V4l2PixFormat *wanted,
    V4l2PixLabel *label, GError **error)
{
  g_auto (V4l2PixInput) input = {0};
  g_autoptr (GBytes) text = NULL;

  if (!v4l2pix_input_open (&input, path, 0, error))
    return FALSE;
  text = v4l2pix_input_read_bytes (&input, V4L2PIX_MAX_REPORT_SIZE + 1, error);
  if (!text)
    return FALSE;
  if (v4l2pix_report_parse (g_bytes_get_data (text, NULL),
          g_bytes_get_size (text), wanted, label, error))
    return TRUE;
  g_prefix_error (error, "%s: ", input.name);
  return FALSE;
}

static gboolean
read_options (const V4l2PixArgs *args, const gchar *format, V4l2PixLabel *label,
    GError **error)
{
  if (format && !v4l2pix_label_set_text (label, "pixelformat", format, error))
    return FALSE;
  if (!v4l2pix_label_args_read_size (args, label, error))
    return FALSE;
  for (guint i = 0; i < v4l2pix_n_label_properties; i++) {
    const gchar *name = v4l2pix_label_properties[i].name;
    const gchar *text = v4l2pix_args_get (args, name);

    if (text && !v4l2pix_label_set_text (label, name, text, error))
      return FALSE;
  }
  return TRUE;
}

/* Reads a report's rows as they must really be. @options may name another
 * mosaic or depth for them. */
static void
correct_rows (V4l2PixLabel *report, V4l2PixLabel *options, GPtrArray *notes)
{
  V4l2PixLabel corrected = *report;
  const V4l2PixFormat *named;

  if (!report->format || v4l2pix_label_states_strides (options))
    return;
  if (options->format && v4l2pix_format_packed_twin (options->format) &&
      v4l2pix_format_packed_twin (report->format))
    corrected.format = options->format;
  named = corrected.format;
  corrected.colorimetry.quantization = 0;
  v4l2pix_label_correct_misreports (
      &corrected, options->packing == V4L2PIX_UNSET ? notes : NULL);
  report->plane_layout = corrected.plane_layout;
  if (corrected.format == named)
    return;
  report->format = corrected.format;
  report->packing = MAX (corrected.packing, V4L2PIX_PACKING_MIPI);
  if (options->format == named)
    options->format = corrected.format;
}

static void
correct_range (V4l2PixLabel *label, GPtrArray *notes)
{
  V4l2PixLabel corrected = *label;

  corrected.plane_layout = (V4l2PixPlaneLayout){0};
  v4l2pix_label_correct_misreports (&corrected, notes);
  label->colorimetry = corrected.colorimetry;
}

/* What the user states wins over the report and its corrections. */
static void
merge_options (V4l2PixLabel *report, V4l2PixLabel *options)
{
  g_autoptr (GPtrArray) notes = g_ptr_array_new_with_free_func (g_free);

  correct_rows (report, options, notes);
  v4l2pix_label_merge (report, options);
  if (!options->colorimetry.quantization)
    correct_range (report, notes);
  for (guint i = 0; i < notes->len; i++)
    v4l2pix_note ("%s", (const gchar *) notes->pdata[i]);
}

gboolean
v4l2pix_label_args_read (const V4l2PixArgs *args, const gchar *format,
    V4l2PixLabel *label, GError **error)
{
  const gchar *report = v4l2pix_args_get (args, "from");
  V4l2PixLabel options;

  v4l2pix_label_init (&options);
  if (!read_options (args, format, &options, error))
    return FALSE;
  if (!report) {
    *label = options;
    return TRUE;
  }
  v4l2pix_label_init (label);
  if (!read_report (report, options.format, label, error))
    return FALSE;
  merge_options (label, &options);
  return TRUE;
}

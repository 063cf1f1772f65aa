/* The formats and info commands.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include <stdio.h>
#include <string.h>

#include "format/lookup.h"
#include "format/storage.h"
#include "tool/command.h"
#include "tool/label-args.h"
#include "tool/printer.h"

static const gchar *const model_names[] = {
    [V4L2PIX_MODEL_RGB] = "rgb",
    [V4L2PIX_MODEL_YUV] = "yuv",
    [V4L2PIX_MODEL_GREY] = "grey",
    [V4L2PIX_MODEL_BAYER] = "bayer",
    [V4L2PIX_MODEL_HSV] = "hsv",
};

static const struct
{
  const gchar *support, *summary;
} support_names[] = {
    [V4L2PIX_SUPPORT_CONVERT] = {"convert"},
    [V4L2PIX_SUPPORT_DECODE] = {"decode", "compressed, read by v4l2pixdec"},
    [V4L2PIX_SUPPORT_CODEC] = {"stock-decoder",
        "compressed, for a stock decoder"},
    [V4L2PIX_SUPPORT_NAME_ONLY] = {"capture-only", "compressed, capture only"},
    [V4L2PIX_SUPPORT_RADIO] = {"radio", "radio samples, read by v4l2pixsdr"},
};

static const gchar *const coding_names[] = {
    [V4L2PIX_CODING_SIGNED] = "signed",
    [V4L2PIX_CODING_DPCM] = "DPCM",
    [V4L2PIX_CODING_ALAW] = "A-law",
    [V4L2PIX_CODING_PALETTE] = "palette",
    [V4L2PIX_CODING_CUBE] = "fixed palette",
};

/* Returns a name such as "4:2:0", or NULL if @format is not Y'CbCr. */
static gchar *
subsampling_of (const V4l2PixFormat *format)
{
  guint across = 4 / v4l2pix_format_sample_width (format, 1);

  if (format->model != V4L2PIX_MODEL_YUV)
    return NULL;
  return g_strdup_printf ("4:%u:%u", across,
      v4l2pix_format_sample_height (format, 1) > 1 ? 0 : across);
}

static gchar *
summarize (const V4l2PixFormat *format)
{
  g_autofree gchar *subsampling = subsampling_of (format);
  GString *text = g_string_new (model_names[format->model]);

  if (subsampling || format->mosaic)
    g_string_append_printf (
        text, " %s", subsampling ? subsampling : format->mosaic);
  if (format->support != V4L2PIX_SUPPORT_CONVERT) {
    g_string_append_printf (text, "%s%s", text->len ? ", " : "",
        support_names[format->support].summary);
    return g_string_free (text, FALSE);
  }
  g_string_append_printf (
      text, ", %u bits", v4l2pix_format_traits (format)->max_depth);
  if (format->coding)
    g_string_append_printf (text, ", %s", coding_names[format->coding]);
  g_string_append_printf (text, ": %s", format->planes);
  if (format->storage)
    g_string_append_printf (text, "; %s", format->storage->description);
  return g_string_free (text, FALSE);
}

static void
print_format (V4l2PixPrinter *printer, const V4l2PixFormat *format)
{
  g_autofree gchar *subsampling = subsampling_of (format);
  g_autofree gchar *code = g_strdup_printf ("0x%08x", format->fourcc);
  gboolean is_plain = format->support == V4L2PIX_SUPPORT_CONVERT;
  gchar fourcc[V4L2PIX_FOURCC_SIZE];

  v4l2pix_printer_add_string (printer, "name", format->name);
  if (format->fourcc) {
    v4l2pix_printer_add_string (
        printer, "fourcc", v4l2pix_fourcc_to_string (format->fourcc, fourcc));
    v4l2pix_printer_add_string (printer, "code", code);
  }
  v4l2pix_printer_add_string (printer, "alias", format->alias);
  v4l2pix_printer_add_string (printer, "gstreamer", format->stock);
  v4l2pix_printer_add_string (
      printer, "support", support_names[format->support].support);
  v4l2pix_printer_add_string (printer, "obstacle", format->obstacle);
  v4l2pix_printer_add_string (printer, "model", model_names[format->model]);
  v4l2pix_printer_add_string (printer, "subsampling", subsampling);
  v4l2pix_printer_add_string (printer, "mosaic", format->mosaic);
  if (!is_plain)
    return;
  v4l2pix_printer_add_number (
      printer, "depth", v4l2pix_format_traits (format)->max_depth);
  v4l2pix_printer_add_string (printer, "layout", format->planes);
  v4l2pix_printer_add_string (printer, "coding", coding_names[format->coding]);
  v4l2pix_printer_add_string (printer, "storage",
      format->storage ? format->storage->description : NULL);
}

/* Whether the bare name means other bytes here than in its library. */
static gboolean
is_overruled (const V4l2PixOtherName *other, V4l2PixFormatSpec *ours)
{
  return v4l2pix_format_spec_parse (ours, other->name, NULL) &&
      !v4l2pix_format_spec_same_bytes (ours, &other->spec);
}

/* Writes each name as it has to be typed, and what it adds to the format. */
static void
print_other_names (V4l2PixPrinter *printer, const V4l2PixFormat *format,
    V4l2PixLibraryId library)
{
  g_autofree gchar *key =
      g_ascii_strdown (v4l2pix_libraries[library].title, -1);
  g_autoptr (GString) list = g_string_new (NULL);

  for (const V4l2PixOtherName *n = v4l2pix_other_names (); n->name; n++) {
    g_autofree gchar *spec = NULL;
    const gchar *added;
    V4l2PixFormatSpec ours;

    if (n->library != library ||
        !v4l2pix_format_same_bytes (n->spec.format, format))
      continue;
    spec = v4l2pix_format_spec_to_string (&n->spec);
    added = strchr (spec, ' ');
    g_string_append_printf (list, "%s%s%s", list->len ? ", " : "",
        is_overruled (n, &ours) ? v4l2pix_libraries[library].prefix : "",
        n->name);
    if (added)
      g_string_append_printf (list, " (%s)", added + 1);
  }
  v4l2pix_printer_add_string (printer, key, list->len ? list->str : NULL);
}

/* Says what other libraries mean by the names that give @format here. */
static void
print_clashes (V4l2PixPrinter *printer, const V4l2PixFormat *format)
{
  g_autoptr (GString) list = g_string_new (NULL);

  for (const V4l2PixOtherName *n = v4l2pix_other_names (); n->name; n++) {
    V4l2PixFormatSpec ours;

    if (is_overruled (n, &ours) && ours.format == format)
      g_string_append_printf (list, "%s%s's %s is %s", list->len ? "; " : "",
          v4l2pix_libraries[n->library].title, n->name,
          strcmp (n->name, n->spec.format->name) != 0 ? n->spec.format->name
                                                      : n->spec.format->planes);
  }
  v4l2pix_printer_add_string (printer, "clashes", list->len ? list->str : NULL);
}

/* What the name or the options say about the format's bits. */
static void
print_variant (V4l2PixPrinter *printer, const V4l2PixLabel *label)
{
  if (label->packing != V4L2PIX_UNSET)
    v4l2pix_printer_add_string (
        printer, "packing", v4l2pix_packing_name (label->packing));
  if (label->sample_shift >= 0)
    v4l2pix_printer_add_number (printer, "sample-shift", label->sample_shift);
}

static void
print_layout (V4l2PixPrinter *printer, const V4l2PixLayout *layout)
{
  v4l2pix_printer_add_number (printer, "width", layout->width);
  v4l2pix_printer_add_number (printer, "height", layout->height);
  if (layout->n_planes == 0)
    return;
  v4l2pix_printer_add_number (printer, "bytesperline", layout->stride[0]);
  v4l2pix_printer_add_number (printer, "sizeimage", layout->size);
  v4l2pix_printer_begin_array (printer, "planes");
  for (guint p = 0; p < layout->n_planes; p++) {
    guint64 rows = v4l2pix_layout_rows (layout, p);

    v4l2pix_printer_begin_object (printer);
    v4l2pix_printer_add_number (printer, "stride", layout->stride[p]);
    v4l2pix_printer_add_number (printer, "offset", layout->offset[p]);
    v4l2pix_printer_add_number (printer, "rows", rows);
    v4l2pix_printer_add_number (printer, "size", rows * layout->stride[p]);
    v4l2pix_printer_end_object (printer);
  }
  v4l2pix_printer_end_array (printer);
}

static gchar *
format_line (const V4l2PixFormat *format)
{
  g_autofree gchar *summary = summarize (format);
  gchar fourcc[V4L2PIX_FOURCC_SIZE] = "-";

  if (format->fourcc)
    v4l2pix_fourcc_to_string (format->fourcc, fourcc);
  return g_strdup_printf ("%-17s %-8s %s", format->name, fourcc, summary);
}

static gboolean
mentions (const V4l2PixFormat *format, const gchar *word)
{
  g_autofree gchar *line = format_line (format);
  g_autofree gchar *all = g_strjoin (
      " ", line, format->alias ? format->alias : "", format->stock, NULL);
  g_autofree gchar *text = g_ascii_strdown (all, -1);
  g_autofree gchar *wanted = g_ascii_strdown (word, -1);

  return strstr (text, wanted) != NULL;
}

static gboolean
run_formats (const V4l2PixArgs *args, GError **error)
{
  const gchar *word = v4l2pix_args_operand (args, 0);
  const V4l2PixFormat *named = v4l2pix_format_parse (word, NULL);
  g_autoptr (GPtrArray) found = g_ptr_array_new ();
  V4l2PixPrinter printer = {0};

  if (!v4l2pix_args_get_flag (args, "json", &printer.json, error))
    return FALSE;
  for (guint i = 0; i < v4l2pix_n_formats; i++) {
    const V4l2PixFormat *format = &v4l2pix_formats[i];

    if (format == named ||
        (format->fourcc && (!word || mentions (format, word))))
      g_ptr_array_add (found, (gpointer) format);
  }
  if (found->len == 0)
    return v4l2pix_format_parse (word, error) != NULL;

  if (!printer.json) {
    printf ("%-17s %-8s %s\n", "Name", "FourCC", "Holds");
    for (guint i = 0; i < found->len; i++) {
      g_autofree gchar *line = format_line (found->pdata[i]);

      puts (line);
    }
    return TRUE;
  }
  v4l2pix_printer_begin_array (&printer, NULL);
  for (guint i = 0; i < found->len; i++) {
    v4l2pix_printer_begin_object (&printer);
    print_format (&printer, found->pdata[i]);
    v4l2pix_printer_end_object (&printer);
  }
  v4l2pix_printer_end_array (&printer);
  return TRUE;
}

static gboolean
run_info (const V4l2PixArgs *args, GError **error)
{
  V4l2PixPrinter printer = {0};
  V4l2PixLabel label;
  V4l2PixInfo info;
  gboolean resolve;

  if (!v4l2pix_args_get_flag (args, "json", &printer.json, error) ||
      !v4l2pix_label_args_read (
          args, v4l2pix_args_operand (args, 0), &label, error))
    return FALSE;
  if (label.unknown_fourcc)
    return v4l2pix_label_resolve (&label, &info, error);
  if (!label.format)
    return v4l2pix_usage_error (error, "info needs FORMAT, or --from FILE");
  resolve = label.width || label.height;
  if (resolve && !v4l2pix_label_resolve (&label, &info, error))
    return FALSE;

  v4l2pix_printer_begin_object (&printer);
  print_format (&printer, label.format);
  print_variant (&printer, &label);
  /* GStreamer's name is among the format's own values. */
  for (guint i = V4L2PIX_LIBRARY_DRM; i < V4L2PIX_LIBRARY_COUNT; i++)
    print_other_names (&printer, label.format, i);
  print_clashes (&printer, label.format);
  if (resolve)
    print_layout (&printer, &info.layout);
  v4l2pix_printer_end_object (&printer);
  return TRUE;
}

static void
add_formats_options (V4l2PixArgs *args)
{
  v4l2pix_args_add (args, "json", NULL, "Print JSON");
}

static void
add_info_options (V4l2PixArgs *args)
{
  add_formats_options (args);
  v4l2pix_args_add_heading (args, "The frame (properties of v4l2pixparse)");
  v4l2pix_label_args_add (args);
}

const V4l2PixCommand v4l2pix_formats_command = {"formats", "[WORD]",
    "List the pixel formats, or those that mention WORD", 0, 1,
    add_formats_options, run_formats};

const V4l2PixCommand v4l2pix_info_command = {"info", "FORMAT",
    "Show a format's layout and, with --size, its strides and sizes", 0, 1,
    add_info_options, run_info};

/* The convert command.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include <string.h>

#include "caps/value-text.h"
#include "format/lookup.h"
#include "tool/command.h"
#include "tool/console.h"
#include "tool/fit.h"
#include "tool/idle-flags.h"
#include "tool/label-args.h"
#include "tool/mjpeg/splitter.h"
#include "tool/settings-args.h"
#include "tool/transcode.h"

/* Only a regular file can be looked at before it is read. */
static gboolean
holds_jpeg (const V4l2PixArgs *args)
{
  const gchar *path = v4l2pix_args_operand (args, 0);
  g_auto (V4l2PixInput) input = {0};
  guint8 start[4];
  gint64 skip = 0;

  return strcmp (path, "-") != 0 &&
      g_file_test (path, G_FILE_TEST_IS_REGULAR) &&
      v4l2pix_args_get_count (args, "skip", &skip, NULL) &&
      v4l2pix_input_open (&input, path, skip, NULL) &&
      v4l2pix_input_read (&input, start, sizeof start, NULL) == sizeof start &&
      v4l2pix_starts_like_jpeg (start, sizeof start);
}

static gboolean
read_label (const V4l2PixArgs *args, V4l2PixLabel *label, GError **error)
{
  const gchar *format = v4l2pix_args_get (args, "format");
  gchar code[V4L2PIX_FOURCC_SIZE];

  if (g_strcmp0 (v4l2pix_args_get (args, "from"), "-") == 0 &&
      strcmp (v4l2pix_args_operand (args, 0), "-") == 0)
    return v4l2pix_usage_error (
        error, "standard input cannot be both --from and IN");
  if (!v4l2pix_label_args_read (args,
          format ? format : v4l2pix_args_get (args, "pixelformat"), label,
          error))
    return FALSE;
  if (label->unknown_fourcc)
    return v4l2pix_fail (error, V4L2PIX_ERROR_UNKNOWN_FORMAT,
        "unknown pixel format '%s'; if its bytes are those of a known one, add "
        "--format NAME",
        v4l2pix_fourcc_to_string (label->unknown_fourcc, code));
  if (!label->format && holds_jpeg (args))
    label->format = v4l2pix_format_from_name ("MJPEG");
  if (v4l2pix_format_is_jpeg (label->format))
    return TRUE;
  if (label->format && label->format->support == V4L2PIX_SUPPORT_CONVERT &&
      holds_jpeg (args))
    v4l2pix_note (
        "%s starts like a JPEG; if the picture is noise, use --format MJPEG",
        v4l2pix_args_operand (args, 0));
  if (label->format && label->format->support == V4L2PIX_SUPPORT_CODEC)
    return v4l2pix_fail (error, V4L2PIX_ERROR_UNSUPPORTED,
        "%s is compressed; open it with a player, or with decodebin%s",
        label->format->name,
        v4l2pix_args_get (args, "from") && !format
            ? ". If the dump holds the raw side of an encoder, name its format "
              "with --format"
            : "");
  if (label->format && label->format->support != V4L2PIX_SUPPORT_DECODE &&
      !v4l2pix_format_check_convertible (label->format, error))
    return FALSE;
  if (!label->format || !label->width || !label->height)
    return v4l2pix_usage_error (error,
        "convert needs %s, or --from FILE; `v4l2pix guess` can suggest it",
        label->format ? "--size WxH" : "--format NAME");
  return TRUE;
}

static gboolean
read_black_level_offset (
    const V4l2PixArgs *args, guint16 *offset, GError **error)
{
  const gchar *text = v4l2pix_args_get (args, "black-level-offset");
  gint64 number;

  if (!text)
    return TRUE;
  if (!v4l2pix_parse_int64 (text, &number) || number < 0 ||
      number > G_MAXUINT16)
    return v4l2pix_usage_error (error,
        "--black-level-offset takes a whole number from 0 to %d, not '%s'",
        G_MAXUINT16, text);
  *offset = (guint16) number;
  return TRUE;
}

static gboolean
run_convert (const V4l2PixArgs *args, GError **error)
{
  V4l2PixTranscodeParams params = {
      .path = v4l2pix_args_operand (args, 1), .frame = -1};
  g_auto (V4l2PixInput) input = {0};
  g_auto (V4l2PixSource) source = {0};
  guint16 black_level_offset = V4L2PIX_DEFAULT_BLACK_LEVEL_OFFSET;
  V4l2PixLabel label;
  gint64 skip = 0;

  v4l2pix_settings_init (&params.settings);
  if (!read_label (args, &label, error) ||
      !v4l2pix_settings_args_read (args, &params.settings, error) ||
      !read_black_level_offset (args, &black_level_offset, error) ||
      !v4l2pix_args_get_count (args, "skip", &skip, error) ||
      !v4l2pix_args_get_count (args, "frame", &params.frame, error) ||
      !v4l2pix_target_parse (
          &params.target, params.path, v4l2pix_args_get (args, "to"), error) ||
      !v4l2pix_input_open (&input, v4l2pix_args_operand (args, 0), skip, error))
    return FALSE;
  if (!v4l2pix_fit_label (&label, &input, args,
          !params.target.writer->holds_many_frames, error) ||
      !v4l2pix_source_init (&source, &input, &label, black_level_offset, error))
    return FALSE;
  v4l2pix_note_idle_flags (
      args, label.format, &source.label, &params.target, &params.settings);
  return v4l2pix_transcode (&source, &params, error);
}

static void
add_options (V4l2PixArgs *args)
{
  v4l2pix_args_add (args, "to", "FORMAT",
      "Write raw frames of this format. In full, a list of a pixel format, "
      "png, jpeg, dng or y4m, and properties of the output: "
      "NV12,colorspace=rec709");
  v4l2pix_args_add (args, "frame", "N",
      "Write only this frame, counting from 0. An OUT such as out-%03d.png "
      "gets every frame");
  v4l2pix_args_add (args, "skip", "N", "Pass over a header of N bytes");

  v4l2pix_args_add_heading (args, "What IN holds (properties of v4l2pixparse)");
  v4l2pix_args_add (args, "format", "FORMAT",
      "A V4L2 name such as SRGGB10P, or a FourCC such as pRAA");
  v4l2pix_args_add (args, "pixelformat", "FORMAT", "The same as --format");
  v4l2pix_label_args_add (args);

  v4l2pix_args_add_heading (
      args, "How to convert (properties of v4l2pixconvert and v4l2pixdec)");
  v4l2pix_settings_args_add (args);
  v4l2pix_args_add (args, "black-level-offset", "N",
      "Added to each 16-bit sample of the PiSP formats");
}

const V4l2PixCommand v4l2pix_convert_command = {"convert", "IN OUT",
    "Turn a dump into PNG, JPEG, DNG, Y4M or another raw format", 2, 2,
    add_options, run_convert};

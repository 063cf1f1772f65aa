/* The guess command.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include <string.h>

#include "tool/command.h"
#include "tool/console.h"
#include "tool/label-args.h"
#include "tool/guess/contact-sheet.h"
#include "tool/guess/guess.h"
#include "tool/guess/mjpeg.h"
#include "tool/input.h"

#define MAX_GUESSES 6
/* Enough for a frame of any common sensor. */
#define HEAD_SIZE (128 << 20)
/* A file whose best guess needs more bits than this is probably not a picture.
 * Even those from noisy sensors need fewer. */
#define NOISE_BITS_PER_BYTE 7.7

static const struct
{
  const gchar *magic, *kind;
} signatures[] = {
    {"\xff\xd8\xff", "JPEG"},
    {"\x89PNG", "PNG"},
    {"YUV4MPEG2", "Y4M"},
};

static void
note_signature (const V4l2PixFileHead *head, const gchar *name)
{
  for (guint i = 0; i < G_N_ELEMENTS (signatures); i++) {
    gsize length = strlen (signatures[i].magic);

    if (head->size >= length &&
        memcmp (head->data, signatures[i].magic, length) == 0)
      v4l2pix_note ("%s starts like %s, which any player opens as it is", name,
          signatures[i].kind);
  }
}

/* Quotes @path for a shell, and keeps it from being taken for an option. */
static gchar *
shell_word (const gchar *path)
{
  g_autofree gchar *operand =
      g_strconcat (path[0] == '-' && path[1] ? "./" : "", path, NULL);
  gsize plain =
      strspn (operand, G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "_-+./");

  return operand[plain] ? g_shell_quote (operand) : g_strdup (operand);
}

/* The input's name without folder and extension, then @suffix. */
static gchar *
name_after (const gchar *path, const gchar *suffix)
{
  g_autofree gchar *base =
      strcmp (path, "-") == 0 ? g_strdup ("stdin") : g_path_get_basename (path);
  gchar *dot = strrchr (base + 1, '.');

  if (dot)
    *dot = '\0';
  /* In an output's name, %d would stand for the frame's number. */
  return g_strconcat (g_strdelimit (base, "%", '_'), suffix, NULL);
}

/* Whether the samples are those of a sensor, which look dark or flat as they
 * are. */
static gboolean
is_sensor_data (const V4l2PixFormat *format)
{
  return format->mosaic ||
      (format->model == V4L2PIX_MODEL_GREY &&
          v4l2pix_format_traits (format)->max_depth > 8);
}

static void
print_entry (const V4l2PixSheetEntry *entry, const gchar *family, guint number,
    const gchar *path, gint64 skip)
{
  const V4l2PixLabel *label = &entry->label;
  const V4l2PixPlaneLayout *planes = &label->plane_layout;
  g_autofree gchar *suffix = g_strdup_printf ("-%u.png", number);
  g_autofree gchar *picture = name_after (path, suffix);
  g_autofree gchar *in = shell_word (path), *out = shell_word (picture);

  printf ("%u. %s%s", number,
      label->format->storage ? "tiled Y'CbCr 4:2:0: " : "", family);
  if (entry->swapped)
    printf (" (%s if red and blue are swapped)", entry->swapped->name);
  printf ("\n   v4l2pix convert --format %s --size %dx%d", entry->named->name,
      label->width, label->height);
  if (planes->bytesperline)
    printf (" --bytesperline %" G_GINT64_FORMAT, planes->bytesperline);
  if (planes->stored_height)
    printf (" --stored-height %d", planes->stored_height);
  if (label->sample_shift != V4L2PIX_UNSET)
    printf (" --sample-shift %d", label->sample_shift);
  if (label->packing != V4L2PIX_UNSET)
    printf (" --packing %s", v4l2pix_packing_name (label->packing));
  if (skip > 0)
    printf (" --skip %" G_GINT64_FORMAT, skip);
  if (is_sensor_data (entry->named))
    printf (" --look natural");
  printf (" %s %s\n", in, out);
}

static V4l2PixSheetEntry
entry_of (const V4l2PixGuess *guess, const V4l2PixFileHead *head)
{
  const V4l2PixLayout *layout = &guess->layout;
  V4l2PixSheetEntry entry = {layout->format, .swapped = guess->swapped,
      .data = head->data + guess->skip, .size = head->size - guess->skip};
  V4l2PixLabel *label = &entry.label;

  v4l2pix_label_init (label);
  label->format = layout->format;
  label->width = layout->width;
  label->height = layout->height;
  label->plane_layout.bytesperline = layout->stride[0];
  label->plane_layout.stored_height = guess->stored_height;
  if (layout->sample_shift != V4L2PIX_OWN_SHIFT)
    label->sample_shift = layout->sample_shift;
  if (layout->packing != V4L2PIX_PACKING_MIPI)
    label->packing = layout->packing;
  return entry;
}

static gboolean
write_sheet (const V4l2PixArgs *args, const V4l2PixSheetEntry *entries,
    guint count, GError **error)
{
  const gchar *chosen = v4l2pix_args_get (args, "sheet");
  g_autofree gchar *sheet = chosen
      ? g_strdup (chosen)
      : name_after (v4l2pix_args_operand (args, 0), "-guess.png");

  if (!v4l2pix_contact_sheet_write (sheet, entries, count, error))
    return FALSE;
  printf ("Contact sheet: %s\n", sheet);
  return TRUE;
}

static gboolean
fail_without_guess (const V4l2PixFileHead *head, const gchar *name,
    const V4l2PixLabel *size, GError **error)
{
  if (size->width > 0)
    return v4l2pix_fail (error, V4L2PIX_ERROR_SHORT_FRAME,
        "%s has %" G_GUINT64_FORMAT " bytes, too few for an uncompressed frame "
        "of %dx%d",
        name, head->file_size, size->width, size->height);
  return v4l2pix_fail (error, V4L2PIX_ERROR_INVALID,
      "found no rows in the %" G_GUINT64_FORMAT " bytes of %s; it may be "
      "compressed, blank or too small. Give --size if you know it",
      head->file_size, name);
}

static gboolean
report_guesses (const V4l2PixArgs *args, const V4l2PixFileHead *head,
    const gchar *name, const V4l2PixLabel *size, gint64 skip, GError **error)
{
  const gchar *path = v4l2pix_args_operand (args, 0);
  V4l2PixSheetEntry entries[MAX_GUESSES];
  g_autofree guint8 *decoded = v4l2pix_guess_mjpeg (head, &entries[0]);
  V4l2PixGuess guesses[MAX_GUESSES];
  guint count;

  if (decoded) {
    print_entry (&entries[0], "MJPEG, a JPEG for each frame", 1, path, skip);
    return write_sheet (args, entries, 1, error);
  }
  count = v4l2pix_guess (head, size->width, size->height, guesses, MAX_GUESSES);
  note_signature (head, name);
  if (count == 0)
    return fail_without_guess (head, name, size, error);
  if (guesses[0].bits_per_byte > NOISE_BITS_PER_BYTE)
    v4l2pix_note (
        "%s looks compressed or random, so none of these is likely", name);
  for (guint i = 0; i < count; i++) {
    entries[i] = entry_of (&guesses[i], head);
    print_entry (&entries[i], guesses[i].family, i + 1, path,
        skip + (gint64) guesses[i].skip);
  }
  return write_sheet (args, entries, count, error);
}

static gboolean
run_guess (const V4l2PixArgs *args, GError **error)
{
  g_auto (V4l2PixInput) input = {0};
  g_autoptr (GBytes) bytes = NULL;
  V4l2PixLabel size = {0};
  V4l2PixFileHead head;
  gint64 skip = 0, rest;

  if (g_strcmp0 (v4l2pix_args_get (args, "sheet"), "-") == 0)
    return v4l2pix_usage_error (
        error, "--sheet needs a file, since the guesses go to standard output");
  if (!v4l2pix_label_args_read_size (args, &size, error) ||
      !v4l2pix_args_get_count (args, "skip", &skip, error) ||
      !v4l2pix_input_open (&input, v4l2pix_args_operand (args, 0), skip, error))
    return FALSE;
  bytes = v4l2pix_input_read_bytes (&input, HEAD_SIZE, error);
  rest = bytes ? v4l2pix_input_skip (&input, G_MAXINT64, error) : -1;
  if (rest < 0)
    return FALSE;
  head.data = g_bytes_get_data (bytes, &head.size);
  head.file_size = head.size + rest;
  return report_guesses (args, &head, input.name, &size, skip, error);
}

static void
add_options (V4l2PixArgs *args)
{
  v4l2pix_args_add (args, "size", "WxH", "Width and height, if you know them");
  v4l2pix_args_add (args, "skip", "N", "Pass over a header of N bytes");
  v4l2pix_args_add (args, "sheet", "FILE",
      "Where the contact sheet goes; for dump.raw, dump-guess.png in the "
      "current folder");
}

const V4l2PixCommand v4l2pix_guess_command = {"guess", "FILE",
    "Rank what a dump may hold, and draw a contact sheet", 1, 1, add_options,
    run_guess};

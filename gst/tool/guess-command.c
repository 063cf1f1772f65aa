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
    {"\xff\xd8\xff", "JPEG or MJPEG"},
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

static void
print_guess (
    const V4l2PixGuess *guess, guint number, const gchar *path, gint64 skip)
{
  const V4l2PixLayout *layout = &guess->layout;
  g_autofree gchar *suffix = g_strdup_printf ("-%u.png", number);
  g_autofree gchar *picture = name_after (path, suffix);
  g_autofree gchar *in = shell_word (path), *out = shell_word (picture);

  printf ("%u. %s", number, guess->family);
  if (guess->swapped)
    printf (" (%s if red and blue are swapped)", guess->swapped->name);
  printf ("\n   v4l2pix convert --format %s --size %dx%d --bytesperline %d",
      layout->format->name, layout->width, layout->height, layout->stride[0]);
  if (layout->sample_shift != V4L2PIX_OWN_SHIFT)
    printf (" --sample-shift %d", layout->sample_shift);
  if (skip > 0)
    printf (" --skip %" G_GINT64_FORMAT, skip);
  printf (" %s %s\n", in, out);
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
  const gchar *chosen = v4l2pix_args_get (args, "sheet");
  g_autofree gchar *sheet =
      chosen ? g_strdup (chosen) : name_after (path, "-guess.png");
  V4l2PixGuess guesses[MAX_GUESSES];
  guint count =
      v4l2pix_guess (head, size->width, size->height, guesses, MAX_GUESSES);

  note_signature (head, name);
  if (count == 0)
    return fail_without_guess (head, name, size, error);
  if (guesses[0].bits_per_byte > NOISE_BITS_PER_BYTE)
    v4l2pix_note (
        "%s looks compressed or random, so none of these is likely", name);
  for (guint i = 0; i < count; i++)
    print_guess (&guesses[i], i + 1, path, skip);
  if (!v4l2pix_contact_sheet_write (sheet, head, guesses, count, error))
    return FALSE;
  printf ("Contact sheet: %s\n", sheet);
  return TRUE;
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

/* Writes a file that appears whole or not at all.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "tool/output.h"

#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "format/error.h"
#include "tool/console.h"
#include "tool/input.h"

/* The temporary file that the signal handler removes. The buffer is static
 * because the handler may run at any time, in any thread. */
static gchar unfinished[PATH_MAX];

static void
remove_and_die (int number)
{
  unlink (unfinished);
  signal (number, SIG_DFL);
  raise (number);
}

static void
catch_fatal_signals (void)
{
  static const int numbers[] = {SIGHUP, SIGINT, SIGQUIT, SIGPIPE, SIGTERM};

  for (guint i = 0; i < G_N_ELEMENTS (numbers); i++) {
    if (signal (numbers[i], remove_and_die) == SIG_IGN)
      signal (numbers[i], SIG_IGN);
  }
}

/* @existing is NULL for a new file. */
static gboolean
open_temporary (V4l2PixOutput *output, const gchar *path,
    const struct stat *existing, GError **error)
{
  gchar resolved[PATH_MAX];
  g_autofree gchar *folder = NULL;
  gint fd;

  if (existing && (access (path, W_OK) != 0 || !realpath (path, resolved)))
    return v4l2pix_file_error (error, "write", path);
  output->destination = g_strdup (existing ? resolved : path);
  folder = g_path_get_dirname (output->destination);

  catch_fatal_signals ();
  g_snprintf (unfinished, sizeof unfinished, "%s/.v4l2pix-XXXXXX", folder);
  fd = g_mkstemp_full (unfinished, O_WRONLY | O_CLOEXEC, 0666);
  if (fd < 0)
    return v4l2pix_file_error (error, "write", path);
  output->temporary = g_strdup (unfinished);
  /* Some file systems have no modes, which is no reason to fail. */
  if (existing)
    (void) fchmod (fd, existing->st_mode & 0777);
  output->stream = fdopen (fd, "wb");
  return output->stream || v4l2pix_file_error (error, "write", path);
}

gboolean
v4l2pix_output_open (V4l2PixOutput *output, const gchar *path, GError **error)
{
  gboolean is_stdout = strcmp (path, "-") == 0;
  struct stat file;
  gboolean exists =
      (is_stdout ? fstat (STDOUT_FILENO, &file) : stat (path, &file)) == 0;

  *output = (V4l2PixOutput){g_strdup (is_stdout ? "standard output" : path)};
  if (exists && v4l2pix_is_input (&file))
    return v4l2pix_fail (error, V4L2PIX_ERROR_INVALID,
        "%s is the same file as the input, which is never overwritten; choose "
        "another name",
        output->name);
  if (is_stdout && isatty (STDOUT_FILENO))
    return v4l2pix_fail (error, V4L2PIX_ERROR_INVALID,
        "standard output is a terminal; redirect it, or name a file");
  if (!is_stdout && (!exists || S_ISREG (file.st_mode)))
    return open_temporary (output, path, exists ? &file : NULL, error);

  output->stream = is_stdout ? stdout : fopen (path, "wbe");
  return output->stream || v4l2pix_file_error (error, "write", path);
}

gboolean
v4l2pix_output_write (
    V4l2PixOutput *output, gconstpointer data, gsize size, GError **error)
{
  return size == 0 || fwrite (data, size, 1, output->stream) == 1 ||
      v4l2pix_file_error (error, "write", output->name);
}

gboolean
v4l2pix_output_finish (V4l2PixOutput *output, GError **error)
{
  FILE *stream = g_steal_pointer (&output->stream);
  gboolean done = (stream == stdout ? fflush (stream) : fclose (stream)) == 0 &&
      (!output->temporary ||
          rename (output->temporary, output->destination) == 0);

  if (done)
    g_clear_pointer (&output->temporary, g_free);
  else
    v4l2pix_file_error (error, "write", output->name);
  v4l2pix_output_close (output);
  return done;
}

void
v4l2pix_output_close (V4l2PixOutput *output)
{
  if (output->stream && output->stream != stdout)
    fclose (output->stream);
  if (output->temporary)
    unlink (output->temporary);
  unfinished[0] = '\0';
  g_free (output->name);
  g_free (output->temporary);
  g_free (output->destination);
  *output = (V4l2PixOutput){0};
}

gchar *
v4l2pix_numbered_name (const gchar *pattern, gint64 number)
{
  g_autoptr (GString) name = g_string_new (NULL);
  guint numbers = 0;

  for (const gchar *at = pattern; *at; at++) {
    gsize digits = strspn (at + 1, "0123456789");

    if (*at == '%' && at[1 + digits] == 'd' &&
        (digits == 0 || (digits <= 3 && at[1] == '0'))) {
      g_string_append_printf (name, "%0*" G_GINT64_FORMAT,
          (gint) g_ascii_strtoll (at + 1, NULL, 10), number);
      at += 1 + digits;
      numbers++;
    } else {
      g_string_append_c (name, *at);
      at += at[0] == '%' && at[1] == '%';
    }
  }
  return numbers == 1 ? g_strdup (name->str) : NULL;
}

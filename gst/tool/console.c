/* Notes and progress on standard error.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "tool/console.h"

#include <errno.h>
#include <stdio.h>
#include <unistd.h>

#define PROGRESS_INTERVAL (G_USEC_PER_SEC / 10)

/* The columns that progress takes on the terminal's last line. */
static gint progress_width;

void
v4l2pix_note (const gchar *format, ...)
{
  g_autofree gchar *text = NULL;
  va_list values;

  va_start (values, format);
  text = g_strdup_vprintf (format, values);
  va_end (values);
  v4l2pix_progress_clear ();
  fprintf (stderr, "v4l2pix: %s\n", text);
}

void
v4l2pix_progress_show (gint64 frames, gint64 total)
{
  static gint64 due;
  gint64 now = g_get_monotonic_time ();

  if (now < due || total == 1 || !isatty (STDERR_FILENO))
    return;
  due = now + PROGRESS_INTERVAL;
  progress_width = fprintf (stderr, "\rframe %" G_GINT64_FORMAT, frames);
  if (total > 0)
    progress_width += fprintf (stderr, " of %" G_GINT64_FORMAT " (%d%%)", total,
        (gint) (100 * frames / total));
}

void
v4l2pix_progress_clear (void)
{
  if (progress_width > 0)
    fprintf (stderr, "\r%*s\r", progress_width, "");
  progress_width = 0;
}

gboolean
v4l2pix_file_error (GError **error, const gchar *action, const gchar *name)
{
  gint cause = errno;

  g_set_error (error, G_FILE_ERROR, g_file_error_from_errno (cause),
      "cannot %s %s: %s", action, name, g_strerror (cause));
  return FALSE;
}

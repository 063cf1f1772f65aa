/* Writes a file that appears whole or not at all.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include <stdio.h>

#include <glib.h>

G_BEGIN_DECLS

/* Only one output may be open at a time. */
typedef struct
{
  /* For messages. */
  gchar *name;
  FILE *stream;
  /* Both NULL for standard output, a pipe or a device. */
  gchar *temporary, *destination;
} V4l2PixOutput;

/* Takes "-" for standard output, and refuses a file that is an input. */
gboolean v4l2pix_output_open (
    V4l2PixOutput *output, const gchar *path, GError **error);

gboolean v4l2pix_output_write (
    V4l2PixOutput *output, gconstpointer data, gsize size, GError **error);

/* Renames the temporary file to its final name. Closes @output even on
 * failure. */
gboolean v4l2pix_output_finish (V4l2PixOutput *output, GError **error);

/* Closes @output and removes the temporary file if it was not finished. A fatal
 * signal removes that file too. */
void v4l2pix_output_close (V4l2PixOutput *output);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (V4l2PixOutput, v4l2pix_output_close)

/* Replaces the %d or %0Nd in @pattern with @number, and %% with %. A pattern
 * with none or several is an ordinary file name, and gives NULL. */
gchar *v4l2pix_numbered_name (const gchar *pattern, gint64 number);

G_END_DECLS

/* Writes a file that appears whole or not at all.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include <stdio.h>

#include <glib.h>

G_BEGIN_DECLS

/* One may be open at a time. */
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

/* Gives the file its name, and closes @output either way. */
gboolean v4l2pix_output_finish (V4l2PixOutput *output, GError **error);

/* Removes what is not finished, as a fatal signal does too. */
void v4l2pix_output_close (V4l2PixOutput *output);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (V4l2PixOutput, v4l2pix_output_close)

/* Puts @number in place of the one %d or %0Nd in @pattern, and % in place of
 * %%. NULL if there is not exactly one, for such a name means itself. */
gchar *v4l2pix_numbered_name (const gchar *pattern, gint64 number);

G_END_DECLS

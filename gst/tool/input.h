/* Reads a file, or standard input, from start to end.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include <stdio.h>
#include <sys/stat.h>

#include <glib.h>

G_BEGIN_DECLS

typedef struct
{
  /* For messages. */
  const gchar *name;
  FILE *stream;
  /* The bytes still to come, or -1 for a pipe. */
  gint64 remaining;
  /* What was read ahead from a pipe, or NULL, and how much of it is used up. */
  GByteArray *ahead;
  gsize ahead_used;
} V4l2PixInput;

/* Opens @path, or standard input for "-", and passes over @skip bytes. No
 * output may replace the file from then on. */
gboolean v4l2pix_input_open (
    V4l2PixInput *input, const gchar *path, gint64 skip, GError **error);
void v4l2pix_input_close (V4l2PixInput *input);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (V4l2PixInput, v4l2pix_input_close)

/* These return the number of bytes read or skipped, which is less than @size
 * only at the end of the input, or -1 on an error. */
gssize v4l2pix_input_read (
    V4l2PixInput *input, guint8 *data, gsize size, GError **error);
gint64 v4l2pix_input_skip (V4l2PixInput *input, gint64 size, GError **error);

/* Reads up to @limit bytes. */
GBytes *v4l2pix_input_read_bytes (
    V4l2PixInput *input, gsize limit, GError **error);

/* Reads ahead in a pipe that nothing has been read from since it was opened:
 * @least bytes, and then up to @most as long as they keep coming. If the pipe
 * ends by then, it has a size and counts as a file. */
gboolean v4l2pix_input_read_ahead (
    V4l2PixInput *input, gsize least, gsize most, GError **error);

/* Reads up to @limit bytes and goes back, so it fails on a pipe. */
GBytes *v4l2pix_input_peek (V4l2PixInput *input, gsize limit, GError **error);

/* Whether this is a regular file that was opened as an input. */
gboolean v4l2pix_is_input (const struct stat *file);

/* Allocates zeroed memory, and sets an error instead of aborting, since the
 * size comes from the user. */
guint8 *v4l2pix_allocate (gsize size, GError **error);

G_END_DECLS

/* Reads a file, or standard input, from start to end.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "tool/input.h"

#include <errno.h>
#include <poll.h>
#include <string.h>
#include <unistd.h>

#include "format/error.h"
#include "tool/console.h"

#define CHUNK_SIZE 65536
#define PATIENCE_MS 1000

/* The struct stat of each regular file opened so far. It is never freed. */
static GArray *opened;

gboolean
v4l2pix_is_input (const struct stat *file)
{
  for (guint i = 0; opened && i < opened->len; i++) {
    const struct stat *input = &g_array_index (opened, struct stat, i);

    if (input->st_dev == file->st_dev && input->st_ino == file->st_ino)
      return TRUE;
  }
  return FALSE;
}

guint8 *
v4l2pix_allocate (gsize size, GError **error)
{
  guint8 *data = g_try_malloc0 (MAX (size, 1));

  if (!data)
    v4l2pix_fail (error, V4L2PIX_ERROR_TOO_LARGE,
        "there is not enough memory for %" G_GSIZE_FORMAT " bytes", size);
  return data;
}

static gboolean
stat_input (V4l2PixInput *input, GError **error)
{
  struct stat file;

  if (fstat (fileno (input->stream), &file) != 0)
    return v4l2pix_file_error (error, "read", input->name);
  if (S_ISDIR (file.st_mode)) {
    errno = EISDIR;
    return v4l2pix_file_error (error, "read", input->name);
  }
  if (S_ISREG (file.st_mode)) {
    off_t position = ftello (input->stream);

    input->remaining = MAX (file.st_size - position, 0);
    if (!opened)
      opened = g_array_new (FALSE, FALSE, sizeof file);
    g_array_append_val (opened, file);
  } else {
    /* v4l2pix_input_read_ahead() goes past the stream's buffer. */
    setvbuf (input->stream, NULL, _IONBF, 0);
  }
  return TRUE;
}

gboolean
v4l2pix_input_open (
    V4l2PixInput *input, const gchar *path, gint64 skip, GError **error)
{
  gint64 skipped;

  if (strcmp (path, "-") == 0)
    *input = (V4l2PixInput){"standard input", stdin, -1};
  else
    *input = (V4l2PixInput){path, fopen (path, "rbe"), -1};
  if (!input->stream)
    return v4l2pix_file_error (error, "read", path);
  if (!stat_input (input, error))
    return FALSE;

  skipped = v4l2pix_input_skip (input, skip, error);
  if (skipped >= 0 && skipped < skip)
    return v4l2pix_fail (error, V4L2PIX_ERROR_SHORT_FRAME,
        "--skip %" G_GINT64_FORMAT
        " passes the end of %s, which has %" G_GINT64_FORMAT " bytes",
        skip, input->name, skipped);
  return skipped >= 0;
}

void
v4l2pix_input_close (V4l2PixInput *input)
{
  if (input->stream && input->stream != stdin)
    fclose (input->stream);
  input->stream = NULL;
  g_clear_pointer (&input->ahead, g_byte_array_unref);
}

gboolean
v4l2pix_input_read_ahead (
    V4l2PixInput *input, gsize least, gsize most, GError **error)
{
  struct pollfd pipe = {fileno (input->stream), POLLIN};
  guint8 chunk[CHUNK_SIZE];

  input->ahead = g_byte_array_new ();
  while (input->ahead->len < most &&
      (input->ahead->len < least || poll (&pipe, 1, PATIENCE_MS) > 0)) {
    gssize got = read (pipe.fd, chunk, sizeof chunk);

    if (got < 0)
      return v4l2pix_file_error (error, "read", input->name);
    if (got == 0) {
      input->remaining = input->ahead->len;
      break;
    }
    g_byte_array_append (input->ahead, chunk, (guint) got);
  }
  return TRUE;
}

gssize
v4l2pix_input_read (
    V4l2PixInput *input, guint8 *data, gsize size, GError **error)
{
  gsize got =
      input->ahead ? MIN (size, input->ahead->len - input->ahead_used) : 0;

  if (got > 0)
    memcpy (data, input->ahead->data + input->ahead_used, got);
  input->ahead_used += got;
  got += fread (data + got, 1, size - got, input->stream);
  if (ferror (input->stream)) {
    v4l2pix_file_error (error, "read", input->name);
    return -1;
  }
  if (input->remaining >= 0)
    input->remaining = MAX (input->remaining - (gint64) got, 0);
  return (gssize) got;
}

static gboolean
seek_by (V4l2PixInput *input, gint64 distance, GError **error)
{
  if (input->ahead)
    input->ahead_used += distance;
  else if (fseeko (input->stream, distance, SEEK_CUR) != 0)
    return v4l2pix_file_error (error, "seek in", input->name);
  input->remaining -= distance;
  return TRUE;
}

gint64
v4l2pix_input_skip (V4l2PixInput *input, gint64 size, GError **error)
{
  guint8 chunk[CHUNK_SIZE];
  gint64 skipped = 0;

  if (input->remaining >= 0) {
    skipped = MIN (size, input->remaining);
    return seek_by (input, skipped, error) ? skipped : -1;
  }
  while (skipped < size && !feof (input->stream)) {
    gssize got = v4l2pix_input_read (
        input, chunk, MIN (size - skipped, CHUNK_SIZE), error);

    if (got < 0)
      return -1;
    skipped += got;
  }
  return skipped;
}

GBytes *
v4l2pix_input_read_bytes (V4l2PixInput *input, gsize limit, GError **error)
{
  gsize size =
      input->remaining >= 0 ? MIN (limit, (guint64) input->remaining) : limit;
  g_autofree guint8 *data = v4l2pix_allocate (size, error);
  gssize got = data ? v4l2pix_input_read (input, data, size, error) : -1;

  return got < 0 ? NULL : g_bytes_new_take (g_steal_pointer (&data), got);
}

GBytes *
v4l2pix_input_peek (V4l2PixInput *input, gsize limit, GError **error)
{
  g_autoptr (GBytes) bytes = v4l2pix_input_read_bytes (input, limit, error);

  if (!bytes || !seek_by (input, -(gint64) g_bytes_get_size (bytes), error))
    return NULL;
  return g_steal_pointer (&bytes);
}

/* Reads libcamera's tuning files.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "engine/tuning/file.h"

#include <errno.h>
#include <glib/gstdio.h>

#include "engine/tuning/parser.h"
#include "format/error.h"

static gboolean
read_file (V4l2PixTuning *tuning, const gchar *path, GError **error)
{
#ifdef HAVE_LIBYAML
  FILE *stream = g_fopen (path, "rbe");
  gboolean parsed;

  if (!stream)
    return v4l2pix_fail (
        error, V4L2PIX_ERROR_INVALID, "%s", g_strerror (errno));
  parsed = v4l2pix_tuning_parse (tuning, stream, error);
  (void) fclose (stream);
  return parsed;
#else
  return v4l2pix_fail (error, V4L2PIX_ERROR_UNSUPPORTED,
      "this build has no libyaml to read it with; build with -Dyaml=enabled, "
      "or state black-level and color-matrix");
#endif
}

gboolean
v4l2pix_tuning_file_load (
    V4l2PixTuningFile *file, const gchar *path, GError **error)
{
  V4l2PixTuningFile fresh = {.path = g_intern_string (path)};
  GStatBuf status;
  const gboolean is_there =
      path && g_stat (path, &status) == 0 && S_ISREG (status.st_mode);

  if (is_there) {
    fresh.size = status.st_size;
    fresh.modified = status.st_mtime;
  }
  if (fresh.path == file->path &&
      (!is_there ||
          (fresh.size == file->size && fresh.modified == file->modified)))
    return TRUE;
  if (path && !read_file (&fresh.tuning, path, error)) {
    g_prefix_error (error, "tuning-file %s: ", path);
    return FALSE;
  }
  *file = fresh;
  return TRUE;
}

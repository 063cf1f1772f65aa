/* Reads libcamera's tuning files.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "engine/tuning/tuning.h"

G_BEGIN_DECLS

/* The tuning of the file that was read last. It starts as all zeros. */
typedef struct
{
  V4l2PixTuning tuning;
  /* Interned. */
  const gchar *path;
  gint64 size, modified;
} V4l2PixTuningFile;

/* Makes @file hold the tuning at @path, or none if that is NULL. The same file
 * is read again only if it has changed. A failure changes nothing. */
gboolean v4l2pix_tuning_file_load (
    V4l2PixTuningFile *file, const gchar *path, GError **error);

G_END_DECLS

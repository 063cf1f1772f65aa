/* Converts a source's frames and writes them out.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "engine/settings.h"
#include "tool/source.h"
#include "tool/target.h"

G_BEGIN_DECLS

typedef struct
{
  /* A file, "-", or a pattern with the frame's number. */
  const gchar *path;
  V4l2PixTarget target;
  V4l2PixSettings settings;
  /* The number of the only frame to write, or -1 if none was chosen. */
  gint64 frame;
} V4l2PixTranscodeParams;

gboolean v4l2pix_transcode (V4l2PixSource *source,
    const V4l2PixTranscodeParams *params, GError **error);

G_END_DECLS

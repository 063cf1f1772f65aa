/* What OUT and --to ask for.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "tool/writers/writer.h"

G_BEGIN_DECLS

typedef struct
{
  const V4l2PixWriter *writer;
  /* What --to states. */
  V4l2PixLabel label;
} V4l2PixTarget;

/* @to is NULL, or a list such as "NV12,colorspace=rec709" or "png". */
gboolean v4l2pix_target_parse (
    V4l2PixTarget *target, const gchar *path, const gchar *to, GError **error);

/* Fills in all that is left open with what loses least of what @settings make
 * of @in. */
gboolean v4l2pix_target_resolve (const V4l2PixTarget *target,
    const V4l2PixLabel *in, const V4l2PixSettings *settings, V4l2PixInfo *out,
    GError **error);

G_END_DECLS

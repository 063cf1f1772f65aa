/* Values as people type them.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "caps/label-properties.h"

G_BEGIN_DECLS

/* Numbers are decimal, whatever zeros lead them, or hexadecimal after 0x. */
gboolean v4l2pix_parse_int64 (const gchar *text, gint64 *number);

/* Gives the zeroed @value the type that @kind has in caps. It must be unset
 * afterwards, even after a failure. */
gboolean v4l2pix_value_from_text (
    GValue *value, V4l2PixKind kind, const gchar *text);

G_END_DECLS

/* The formats that an unknown name is likely to mean.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "format/format.h"

G_BEGIN_DECLS

/* Up to four names, the likeliest first, as an array of static strings. */
GPtrArray *v4l2pix_suggest_names (const gchar *unknown);

G_END_DECLS

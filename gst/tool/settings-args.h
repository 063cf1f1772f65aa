/* The options that say how to convert, one for each row of v4l2pix_options.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "engine/settings.h"
#include "tool/args.h"

G_BEGIN_DECLS

void v4l2pix_settings_args_add (V4l2PixArgs *args);

/* Changes only the settings whose options were given. */
gboolean v4l2pix_settings_args_read (
    const V4l2PixArgs *args, V4l2PixSettings *settings, GError **error);

G_END_DECLS

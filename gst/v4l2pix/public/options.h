/* The converter's options, from a GstStructure.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include <gst/gst.h>

#include "engine/settings.h"

G_BEGIN_DECLS

/* Changes the settings that @options names. */
gboolean v4l2pix_settings_read (
    V4l2PixSettings *settings, const GstStructure *options, GError **error);

G_END_DECLS

/* The properties of v4l2pixconvert that stand for the engine's settings.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include <gst/gst.h>

#include "engine/settings.h"

G_BEGIN_DECLS

/* Takes the property IDs from 1 up to, but not including, this one. */
#define V4L2PIX_SETTINGS_END_ID 15

void v4l2pix_settings_install_properties (GObjectClass *object_class);

/* Fails, changing nothing, on a table that cannot be used. */
gboolean v4l2pix_settings_set_property (V4l2PixSettings *settings,
    const GParamSpec *pspec, guint id, const GValue *value, GError **error);
void v4l2pix_settings_get_property (
    const V4l2PixSettings *settings, guint id, GValue *value);

G_END_DECLS

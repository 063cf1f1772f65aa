/* The properties of v4l2pixconvert that stand for the engine's settings.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "caps/options.h"

G_BEGIN_DECLS

/* Gives each row of v4l2pix_options a property, with IDs from @first_id on. */
void v4l2pix_settings_install_properties (
    GObjectClass *object_class, guint first_id);

G_END_DECLS

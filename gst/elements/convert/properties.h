/* The properties of v4l2pixconvert that stand for the engine's settings.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "caps/options.h"

G_BEGIN_DECLS

/* Takes the property IDs from 1 up to, but not including, this one. */
#define V4L2PIX_SETTINGS_END_ID (V4L2PIX_N_OPTIONS + 1)

void v4l2pix_settings_install_properties (GObjectClass *object_class);

static inline const V4l2PixOption *
v4l2pix_option_of_property (guint id)
{
  return &v4l2pix_options[id - 1];
}

G_END_DECLS

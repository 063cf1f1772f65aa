/* What the crop and demosaic=half do to the sizes in caps.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include <gst/gst.h>

#include "engine/settings.h"

G_BEGIN_DECLS

/* Takes @caps, of the pad of that @direction, and gives them the sizes of the
 * other pad. Structures that have no size left are dropped. */
GstCaps *v4l2pix_caps_resize (GstCaps *caps, GstPadDirection direction,
    const V4l2PixSettings *settings, gboolean halves);

/* A copy of @caps with only their Bayer formats, or only the others. */
GstCaps *v4l2pix_caps_select_bayer (const GstCaps *caps, gboolean bayer);

G_END_DECLS

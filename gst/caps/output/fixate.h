/* Choosing the output caps that lose least.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include <gst/gst.h>

#include "engine/settings.h"

G_BEGIN_DECLS

/* Fixed caps among @allowed that the fixed caps @in can be converted to. The
 * peer of @srcpad settles ties. The error tells why the best would not do. */
GstCaps *v4l2pix_convert_caps_fixate (GstCaps *in, GstCaps *allowed,
    GstPad *srcpad, const V4l2PixSettings *settings, GError **error);

G_END_DECLS

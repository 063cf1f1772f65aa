/* The caps that one pad of v4l2pixconvert allows on the other.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "caps/label.h"
#include "engine/settings.h"

G_BEGIN_DECLS

/* For both pads: what converts, what is only read, and what only passes through. */
GstCaps *v4l2pix_convert_caps_new_template (void);

/* Whether frames with these features can be read, on the sink pad, or written,
 * on the source pad. */
gboolean v4l2pix_convert_can_map (
    const GstCapsFeatures *features, GstPadDirection direction);

/* Whether they name an overlay that is still to be drawn. */
gboolean v4l2pix_features_have_overlay (const GstCapsFeatures *features);

/* Whether any of @caps, on the pad of that @direction, can do more than pass through. */
gboolean v4l2pix_convert_caps_are_convertible (
    const GstCaps *caps, GstPadDirection direction);

/* Reads fixed input caps. FALSE if they can only pass through. */
gboolean v4l2pix_convert_caps_read (
    const GstCaps *caps, V4l2PixLabel *label, GError **error);

/* What the other pad can have, if the pad of that @direction has @caps. The
 * formats of @caps themselves come first. */
GstCaps *v4l2pix_convert_caps_transform (GstCaps *caps,
    GstPadDirection direction, const V4l2PixSettings *settings,
    GstCaps *filter);

G_END_DECLS

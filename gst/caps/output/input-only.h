/* The caps that v4l2pixconvert reads but never writes.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include <gst/gst.h>

G_BEGIN_DECLS

/* The other ways to send the inputs in @caps: Bayer under the names of
 * industrial sources, and DMABuf memory. Each structure of @caps has all the
 * formats of its kind. */
GstCaps *v4l2pix_caps_input_only (const GstCaps *caps);

/* Removes each `drm-format` that cannot be read from the writable *@caps, since
 * a queue or a bin upstream may move it to the front. If that leaves nothing and
 * the caps are the @only_choice, they stay, to be refused by name. */
void v4l2pix_caps_drop_unreadable (GstCaps **caps, gboolean only_choice);

/* Whether the format is one of those names, or DMA_DRM. */
gboolean v4l2pix_structure_is_input_only (const GstStructure *structure);

G_END_DECLS

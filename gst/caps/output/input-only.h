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

/* Whether the format is one of those names, or DMA_DRM. */
gboolean v4l2pix_structure_is_input_only (const GstStructure *structure);

G_END_DECLS

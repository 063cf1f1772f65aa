/* Setting a node's controls by name.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "device/node.h"

G_BEGIN_DECLS

/* Sets a control for each field of @values, in their order, under the names
 * that v4l2-ctl and v4l2src use. One that fails does not stop the others, and
 * @error tells of them all. */
gboolean v4l2pix_node_set_controls (
    const V4l2PixNode *node, const GstStructure *values, GError **error);

G_END_DECLS

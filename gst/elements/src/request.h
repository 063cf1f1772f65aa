/* What the user's format properties ask of a device.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "elements/src/driver-format.h"

G_BEGIN_DECLS

/* Returns @request with the name under which the driver delivers its format. */
V4l2PixLabel gst_v4l2pix_request_for_driver (
    const V4l2PixNode *node, const V4l2PixLabel *request);

/* Fails if @request is out of range, or names a format that the node lacks. */
gboolean gst_v4l2pix_request_check (
    const V4l2PixNode *node, const V4l2PixLabel *request, GError **error);

/* Returns the caps that the node would give for @request, followed by its other
 * modes. */
GstCaps *gst_v4l2pix_request_to_caps (
    const V4l2PixNode *node, const V4l2PixLabel *request);

/* Lists what the driver changed, as in "width=640 for 641, field=none for top".
 * Returns NULL if it changed nothing. */
gchar *gst_v4l2pix_request_list_adjustments (
    const V4l2PixLabel *request, const V4l2PixLabel *actual);

G_END_DECLS

/* Finding a format that the user, the driver and downstream agree on.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "elements/src/driver-format.h"

G_BEGIN_DECLS

/* Fails if @request is out of range, or names a format that the node lacks. */
gboolean v4l2pix_request_check (
    const V4l2PixNode *node, const V4l2PixLabel *request, GError **error);

/* What the node would give for @request as it stands, then its other modes. */
GstCaps *v4l2pix_request_to_caps (
    const V4l2PixNode *node, const V4l2PixLabel *request);

typedef struct
{
  V4l2PixLabel label;
  GstCaps *caps;
  /* Downstream takes only stock caps, which lack the driver's colorimetry. */
  gboolean color_is_approximate;
} V4l2PixAgreement;

/* Sets the node to what @request asks, and where that is silent to the nearest
 * to its present format that @pad's peer takes. The node must have no buffers.
 * The caller owns the caps. */
gboolean v4l2pix_negotiate (const V4l2PixNode *node,
    const V4l2PixLabel *request, GstPad *pad, V4l2PixAgreement *agreement,
    GError **error);

G_END_DECLS

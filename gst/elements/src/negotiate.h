/* Finding a format that the user, the driver and downstream agree on.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "elements/src/driver-format.h"

G_BEGIN_DECLS

typedef struct
{
  V4l2PixLabel label;
  GstCaps *caps;
  /* Downstream takes only stock caps, which lack the driver's colorimetry. */
  gboolean color_is_approximate;
} GstV4l2PixSrcFormat;

/* Sets the node's format. Values that @request leaves unset are chosen from
 * what the peer of @pad accepts, as near to the current format as possible. The
 * node must have no buffers. A failure may leave the node changed. The caller
 * owns the caps in @chosen. */
gboolean gst_v4l2pix_src_choose_format (const V4l2PixNode *node,
    const V4l2PixLabel *request, GstPad *pad, GstV4l2PixSrcFormat *chosen,
    GError **error);

G_END_DECLS

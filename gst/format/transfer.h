/* Transfer functions, in real numbers.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "format/color.h"

G_BEGIN_DECLS

/* Between coded values and linear light, neither negative. As in V4L2, light
 * of 1 is 100 cd/m², so SMPTE 2084 reaches 100. */
gdouble v4l2pix_transfer_decode (V4l2PixTransfer transfer, gdouble coded);
gdouble v4l2pix_transfer_encode (V4l2PixTransfer transfer, gdouble light);

/* The same, as callbacks whose data points to the V4l2PixTransfer. */
gdouble v4l2pix_transfer_decode_func (gdouble coded, gconstpointer transfer);
gdouble v4l2pix_transfer_encode_func (gdouble light, gconstpointer transfer);

/* The most light that @transfer can code. */
gdouble v4l2pix_transfer_peak (V4l2PixTransfer transfer);

/* Whether samples of @depth bits need converting between the two. Unknown
 * equals any curve, and BT.2020's 12-bit curve equals BT.709's below 12
 * bits. */
gboolean v4l2pix_transfers_differ (
    V4l2PixTransfer a, V4l2PixTransfer b, guint depth);

G_END_DECLS

/* Making a GstBuffer of what a driver has captured.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "caps/label.h"
#include "device/queue.h"

G_BEGIN_DECLS

typedef struct
{
  /* As the driver lays frames out, and as the caps alone would. There are no
   * planes if frames have no fixed size, or the format is unknown. */
  V4l2PixInfo captured, promised;
  gboolean keeps_promise, is_stock;
  /* Set by the owner. */
  gboolean downstream_takes_meta, bottom_first;

  V4l2PixField field;
  gboolean last_was_bottom;
  gboolean may_be_empty;
} V4l2PixFramer;

gboolean v4l2pix_framer_init (V4l2PixFramer *framer, const V4l2PixLabel *label,
    const GstCaps *caps, GError **error);

/* Takes the planes out of @capture. Fails if the frame must be dropped. */
GstBuffer *v4l2pix_framer_make (
    V4l2PixFramer *framer, V4l2PixCapture *capture, GError **error);

G_END_DECLS

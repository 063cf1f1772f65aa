/* Suspects rows below the picture, from the size of a buffer or a dump.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "caps/stored-rows.h"

#include <gst/gst.h>

#define MIN_ROW_ALIGNMENT 16
#define MAX_ROW_ALIGNMENT 64
#define MAX_STRIDE_ALIGNMENT 256

gchar *
v4l2pix_advise_stored_height (
    const V4l2PixLayout *layout, guint64 size, gboolean many_frames)
{
  V4l2PixLayout trial = *layout;

  /* Other layouts were stated, or do not move with the rows. */
  if (layout->n_planes < 2 || layout->format->storage ||
      layout->height < MAX_ROW_ALIGNMENT || size <= layout->size ||
      layout->offset[1] != (gsize) layout->stride[0] * layout->height)
    return NULL;
  for (gint across = 1; across <= MAX_STRIDE_ALIGNMENT; across *= 2) {
    for (gint down = MIN_ROW_ALIGNMENT; down <= MAX_ROW_ALIGNMENT; down *= 2) {
      V4l2PixPlaneLayout planes = {
          GST_ROUND_UP_N ((gint64) layout->stride[0], across),
          .stored_height = GST_ROUND_UP_N (layout->height, down)};

      if (planes.stored_height == layout->height ||
          !v4l2pix_layout_resolve (&trial, &planes, NULL) ||
          (many_frames ? size % trial.size != 0 : size != trial.size))
        continue;
      return trial.stride[0] == layout->stride[0]
          ? g_strdup_printf ("stored-height=%d", planes.stored_height)
          : g_strdup_printf ("bytesperline=%d stored-height=%d",
                trial.stride[0], planes.stored_height);
    }
  }
  return NULL;
}

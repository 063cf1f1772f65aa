/* One frame's planes in memory.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "format/layout.h"

G_BEGIN_DECLS

#define V4L2PIX_PALETTE_SIZE 256

typedef struct
{
  /* The top row of each plane. */
  guint8 *data[V4L2PIX_MAX_PLANES];
  /* Negative if the rows are stored from the bottom up, which tiles cannot be. */
  gint stride[V4L2PIX_MAX_PLANES];
  /* Bytes that belong to each plane, padding included. */
  gsize size[V4L2PIX_MAX_PLANES];
  /* An input's own palette (0xAARRGGBB in the host's order, at any address),
   * or NULL. */
  gconstpointer palette;
} V4l2PixFrame;

/* Finds the planes in one block of memory. Each owns the bytes up to the next,
 * and the last those up to the end of the layout. */
gboolean v4l2pix_frame_from_memory (V4l2PixFrame *frame,
    const V4l2PixLayout *layout, gconstpointer data, gsize size,
    GError **error);

/* The same without the memory: fills in only the strides and sizes. */
gboolean v4l2pix_frame_measure (V4l2PixFrame *frame,
    const V4l2PixLayout *layout, gsize size, GError **error);

/* The lowest address of @plane, from which its size counts. */
guint8 *v4l2pix_frame_plane_start (
    const V4l2PixFrame *frame, const V4l2PixLayout *layout, guint plane);

/* Whether its strides fit @layout and its planes hold every sample. */
gboolean v4l2pix_frame_check (
    const V4l2PixFrame *frame, const V4l2PixLayout *layout, GError **error);

G_END_DECLS

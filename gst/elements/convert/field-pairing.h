/* Finding the two fields of a frame in a stream of alternate ones.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include <gst/gst.h>

G_BEGIN_DECLS

/* Zeroed, it expects top fields first. */
typedef struct
{
  gboolean bottom_first;
  /* From one field to the next, or 0 if the caps do not say. */
  GstClockTime period;

  /*< private >*/
  GstBuffer *held;
  gboolean held_is_bottom;
  gboolean started, last_was_bottom;
  /* Whether an earlier pair had equal buffer offsets, and close timestamps. Only
   * then can a pair be refused for lacking them. */
  gboolean numbered, timed;
} V4l2PixFieldPairing;

/* Reads the flags of the next field. One without them is taken to be the other
 * kind than the last. */
gboolean v4l2pix_field_pairing_is_bottom (
    V4l2PixFieldPairing *pairing, GstBuffer *field);

/* Gives the earlier field of the frame that @field completes. Otherwise it
 * holds on to @field, and sets @lost if that leaves another without a partner. */
GstBuffer *v4l2pix_field_pairing_add (V4l2PixFieldPairing *pairing,
    GstBuffer *field, gboolean bottom, gboolean *lost);

/* Drops a field that is waiting for its partner, and says if there was one. */
gboolean v4l2pix_field_pairing_flush (V4l2PixFieldPairing *pairing);

G_END_DECLS

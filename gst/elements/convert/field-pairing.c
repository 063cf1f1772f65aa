/* Finding the two fields of a frame in a stream of alternate ones.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "elements/convert/field-pairing.h"

#include <gst/video/video.h>

gboolean
v4l2pix_field_pairing_is_bottom (V4l2PixFieldPairing *pairing, GstBuffer *field)
{
  gboolean bottom =
      pairing->started ? !pairing->last_was_bottom : pairing->bottom_first;

  if (GST_BUFFER_FLAG_IS_SET (field, GST_VIDEO_BUFFER_FLAG_ONEFIELD))
    bottom = !GST_BUFFER_FLAG_IS_SET (field, GST_VIDEO_BUFFER_FLAG_TFF);
  pairing->started = TRUE;
  pairing->last_was_bottom = bottom;
  return bottom;
}

/* V4L2 gives both fields the sequence number of their frame. */
static gboolean
have_same_number (GstBuffer *a, GstBuffer *b)
{
  return GST_BUFFER_OFFSET_IS_VALID (a) &&
      GST_BUFFER_OFFSET (a) == GST_BUFFER_OFFSET (b);
}

/* Losing two fields in a row leaves three periods between the others. */
static gboolean
are_far_apart (const V4l2PixFieldPairing *pairing, GstBuffer *a, GstBuffer *b)
{
  GstClockTime period = GST_BUFFER_DURATION_IS_VALID (a)
      ? MAX (GST_BUFFER_DURATION (a), pairing->period)
      : pairing->period;

  return period > 0 && GST_BUFFER_PTS_IS_VALID (a) &&
      GST_BUFFER_PTS_IS_VALID (b) && GST_BUFFER_PTS (b) > GST_BUFFER_PTS (a) &&
      (GST_BUFFER_PTS (b) - GST_BUFFER_PTS (a)) / 5 > period / 2;
}

static gboolean
completes_frame (
    V4l2PixFieldPairing *pairing, GstBuffer *field, gboolean bottom)
{
  GstBuffer *held = pairing->held;
  gboolean was_timed;

  if (!held || pairing->held_is_bottom == bottom)
    return FALSE;
  if (have_same_number (held, field)) {
    pairing->numbered = TRUE;
    pairing->bottom_first = pairing->held_is_bottom;
    return TRUE;
  }
  if ((pairing->numbered && GST_BUFFER_OFFSET_IS_VALID (field)) ||
      pairing->held_is_bottom != pairing->bottom_first ||
      GST_BUFFER_IS_DISCONT (field))
    return FALSE;

  /* Some sources space all their fields too far apart. So a gap keeps two fields
   * from pairing only if the pair before them had none. */
  was_timed = pairing->timed;
  pairing->timed = !are_far_apart (pairing, held, field);
  return pairing->timed || !was_timed;
}

GstBuffer *
v4l2pix_field_pairing_add (V4l2PixFieldPairing *pairing, GstBuffer *field,
    gboolean bottom, gboolean *lost)
{
  *lost = FALSE;
  if (completes_frame (pairing, field, bottom))
    return g_steal_pointer (&pairing->held);

  *lost = pairing->held != NULL;
  gst_buffer_replace (&pairing->held, field);
  pairing->held_is_bottom = bottom;
  return NULL;
}

gboolean
v4l2pix_field_pairing_flush (V4l2PixFieldPairing *pairing)
{
  return gst_buffer_replace (&pairing->held, NULL);
}

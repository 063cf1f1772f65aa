/* A value that follows its measurements, but rests while they are only noisy.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include <glib.h>

G_BEGIN_DECLS

/* It starts as all zeros, and takes its first measurement as it is. */
typedef struct
{
  gboolean started;
  gdouble value;
  /* The last measurement, the mean of the recent ones, and how much they have
   * differed from frame to frame. */
  gdouble last, mean, jitter;
  guint frames_to_move;
} V4l2PixFollower;

/* Returns the new value. Changes within @tolerance start no move. */
gdouble v4l2pix_follow (
    V4l2PixFollower *follower, gdouble measured, gdouble tolerance);

G_END_DECLS

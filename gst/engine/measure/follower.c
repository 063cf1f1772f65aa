/* A value that follows its measurements, but rests while they are only noisy.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "engine/measure/follower.h"

#include <math.h>

/* The share of the way that a moving value goes with each frame, and how many
 * frames it takes to arrive. */
#define SMOOTHING 0.2
#define FRAMES_TO_ARRIVE 30
#define JITTER_SMOOTHING 0.05

gdouble
v4l2pix_follow (V4l2PixFollower *follower, gdouble measured, gdouble tolerance)
{
  gdouble margin;

  if (!follower->started)
    *follower = (V4l2PixFollower){TRUE, measured, measured, measured};
  margin = tolerance + 1.5 * follower->jitter;
  follower->mean += (measured - follower->mean) * SMOOTHING;
  if (fabs (follower->mean - follower->value) > margin ||
      fabs (measured - follower->value) > 4 * margin)
    follower->frames_to_move = FRAMES_TO_ARRIVE;
  if (follower->frames_to_move > 0) {
    follower->frames_to_move--;
    follower->value += (measured - follower->value) * SMOOTHING;
  }

  /* A cut to another scene is not jitter. */
  follower->jitter += JITTER_SMOOTHING *
      (MIN (fabs (measured - follower->last), 4 * margin) - follower->jitter);
  follower->last = measured;
  return follower->value;
}

/* The levels, gains and colour matrix that a conversion uses.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include <glib.h>

G_BEGIN_DECLS

/* Named and meant as the settings: stating these values gives the same
 * picture. */
typedef struct
{
  /* Which of the three groups below apply. Levels are for grey and Bayer, and
   * gains for Bayer. */
  gboolean has_levels, has_gains, has_matrix;
  gint black_level, white_level;
  gdouble red_gain, blue_gain;
  gdouble color_matrix[9];
} V4l2PixMeasured;

G_END_DECLS

/* A sparse sample of a picture, from which automatic settings are taken.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include <glib.h>

G_BEGIN_DECLS

#define V4L2PIX_SURVEY_CELLS 2048
/* Fewer cells than this at an end of the range may be dead lines. */
#define V4L2PIX_MOST_DEAD_SHARE 0.1

/* A cell of grey is one pixel. A cell of Bayer is a few 2x2 squares side by
 * side, so that it has less noise. All values are words. */
typedef struct
{
  /* Grey has only the first. Bayer has the means of red, one green, blue and
   * the other green. */
  guint16 site[4];
  /* The largest sample and, for Bayer, how far neighbouring samples of the
   * other green lie apart. */
  guint16 peak, roughness;
  /* For grey: it lies where sensors put telemetry, or have dead lines. */
  gboolean is_at_edge;
} V4l2PixCell;

/* The cells are stored row by row. */
typedef struct
{
  guint n_cells, columns;
  V4l2PixCell cells[V4L2PIX_SURVEY_CELLS];
} V4l2PixSurvey;

/* Whether it has only zeros, as drivers send for a frame that they lost. */
gboolean v4l2pix_survey_is_blank (const V4l2PixSurvey *survey);

/* The one of @count words, at least one, that @share of them do not exceed. */
guint v4l2pix_quantile (const guint16 *words, guint count, gdouble share);

/* The levels that clip 1 % of a grey picture at each end. Fails if there is
 * nothing to measure. @top is the word of the largest code. With @has_holes,
 * that and 0 stand for no value. */
gboolean v4l2pix_survey_find_grey_levels (const V4l2PixSurvey *survey,
    guint top, gboolean has_holes, gdouble *black, gdouble *white);

G_END_DECLS

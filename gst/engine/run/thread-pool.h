/* Threads that share out the bands of a frame.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

/* GThreadPool allocates for each task, and cannot let the caller take the
 * bands that a slow-waking thread has not reached. */

#include <glib.h>

G_BEGIN_DECLS

typedef struct _V4l2PixTeam V4l2PixTeam;

/* @member is 0 for the caller's own thread. */
typedef void (*V4l2PixBandFunc) (gpointer data, guint member, guint band);

V4l2PixTeam *v4l2pix_team_new (void);
void v4l2pix_team_free (V4l2PixTeam *team);

/* Returns when every band is done, by at most @members threads. Threads start
 * when first needed; if the system refuses one, the others do its share. */
void v4l2pix_team_run (V4l2PixTeam *team, guint members, guint bands,
    V4l2PixBandFunc func, gpointer data);

G_END_DECLS

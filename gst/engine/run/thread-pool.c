/* Threads that share out the bands of a frame.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "engine/run/thread-pool.h"

struct _V4l2PixTeam
{
  GMutex lock;
  GCond work_arrived, work_done;
  GPtrArray *threads;
  guint joined;
  gboolean quitting;

  V4l2PixBandFunc func;
  gpointer data;
  guint members, bands, started, finished;
};

/* Called with the lock held. */
static void
take_bands (V4l2PixTeam *team, guint member)
{
  while (member < team->members && team->started < team->bands) {
    guint band = team->started++;

    g_mutex_unlock (&team->lock);
    team->func (team->data, member, band);
    g_mutex_lock (&team->lock);
    if (++team->finished == team->bands)
      g_cond_signal (&team->work_done);
  }
}

static gpointer
serve (gpointer data)
{
  V4l2PixTeam *team = data;
  guint member;

  g_mutex_lock (&team->lock);
  member = ++team->joined;
  while (!team->quitting) {
    take_bands (team, member);
    if (!team->quitting)
      g_cond_wait (&team->work_arrived, &team->lock);
  }
  g_mutex_unlock (&team->lock);
  return NULL;
}

V4l2PixTeam *
v4l2pix_team_new (void)
{
  V4l2PixTeam *team = g_new0 (V4l2PixTeam, 1);

  g_mutex_init (&team->lock);
  g_cond_init (&team->work_arrived);
  g_cond_init (&team->work_done);
  team->threads = g_ptr_array_new ();
  return team;
}

void
v4l2pix_team_free (V4l2PixTeam *team)
{
  g_mutex_lock (&team->lock);
  team->quitting = TRUE;
  g_cond_broadcast (&team->work_arrived);
  g_mutex_unlock (&team->lock);
  for (guint i = 0; i < team->threads->len; i++)
    g_thread_join (team->threads->pdata[i]);

  g_ptr_array_unref (team->threads);
  g_cond_clear (&team->work_done);
  g_cond_clear (&team->work_arrived);
  g_mutex_clear (&team->lock);
  g_free (team);
}

void
v4l2pix_team_run (V4l2PixTeam *team, guint members, guint bands,
    V4l2PixBandFunc func, gpointer data)
{
  while (team->threads->len + 1 < members) {
    GThread *thread = g_thread_try_new ("v4l2pix", serve, team, NULL);

    if (!thread)
      break;
    g_ptr_array_add (team->threads, thread);
  }

  g_mutex_lock (&team->lock);
  team->func = func;
  team->data = data;
  team->members = members;
  team->bands = bands;
  team->started = team->finished = 0;
  if (members > 1)
    g_cond_broadcast (&team->work_arrived);
  take_bands (team, 0);
  while (team->finished < bands)
    g_cond_wait (&team->work_done, &team->lock);
  g_mutex_unlock (&team->lock);
}

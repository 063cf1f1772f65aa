/* Threads that share out the bands of a frame.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "engine/run/thread-pool.h"

struct _V4l2PixThreadPool
{
  GMutex lock;
  GCond work_arrived, work_done;
  GPtrArray *threads;
  guint joined;
  gboolean quitting;

  V4l2PixBandFunc func;
  gpointer data;
  guint workers, bands, started, finished;
};

/* Called with the lock held. */
static void
take_bands (V4l2PixThreadPool *pool, guint worker)
{
  while (worker < pool->workers && pool->started < pool->bands) {
    guint band = pool->started++;

    g_mutex_unlock (&pool->lock);
    pool->func (pool->data, worker, band);
    g_mutex_lock (&pool->lock);
    if (++pool->finished == pool->bands)
      g_cond_signal (&pool->work_done);
  }
}

static gpointer
serve (gpointer data)
{
  V4l2PixThreadPool *pool = data;
  guint worker;

  g_mutex_lock (&pool->lock);
  worker = ++pool->joined;
  while (!pool->quitting) {
    take_bands (pool, worker);
    if (!pool->quitting)
      g_cond_wait (&pool->work_arrived, &pool->lock);
  }
  g_mutex_unlock (&pool->lock);
  return NULL;
}

V4l2PixThreadPool *
v4l2pix_thread_pool_new (void)
{
  V4l2PixThreadPool *pool = g_new0 (V4l2PixThreadPool, 1);

  g_mutex_init (&pool->lock);
  g_cond_init (&pool->work_arrived);
  g_cond_init (&pool->work_done);
  pool->threads = g_ptr_array_new ();
  return pool;
}

void
v4l2pix_thread_pool_free (V4l2PixThreadPool *pool)
{
  g_mutex_lock (&pool->lock);
  pool->quitting = TRUE;
  g_cond_broadcast (&pool->work_arrived);
  g_mutex_unlock (&pool->lock);
  for (guint i = 0; i < pool->threads->len; i++)
    g_thread_join (pool->threads->pdata[i]);

  g_ptr_array_unref (pool->threads);
  g_cond_clear (&pool->work_done);
  g_cond_clear (&pool->work_arrived);
  g_mutex_clear (&pool->lock);
  g_free (pool);
}

void
v4l2pix_thread_pool_run (V4l2PixThreadPool *pool, guint workers, guint bands,
    V4l2PixBandFunc func, gpointer data)
{
  while (pool->threads->len + 1 < workers) {
    GThread *thread = g_thread_try_new ("v4l2pix", serve, pool, NULL);

    if (!thread)
      break;
    g_ptr_array_add (pool->threads, thread);
  }

  g_mutex_lock (&pool->lock);
  pool->func = func;
  pool->data = data;
  pool->workers = workers;
  pool->bands = bands;
  pool->started = pool->finished = 0;
  if (workers > 1)
    g_cond_broadcast (&pool->work_arrived);
  take_bands (pool, 0);
  while (pool->finished < bands)
    g_cond_wait (&pool->work_done, &pool->lock);
  g_mutex_unlock (&pool->lock);
}

/* Threads that share out the bands of a frame.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

/* GThreadPool allocates for each task, and cannot let the caller take the
 * bands that a slow-waking thread has not reached. */

#include <glib.h>

G_BEGIN_DECLS

typedef struct _V4l2PixThreadPool V4l2PixThreadPool;

/* @worker is 0 for the caller's own thread. */
typedef void (*V4l2PixBandFunc) (gpointer data, guint worker, guint band);

V4l2PixThreadPool *v4l2pix_thread_pool_new (void);
void v4l2pix_thread_pool_free (V4l2PixThreadPool *pool);

/* Returns when every band is done, by at most @workers threads. Threads start
 * when first needed; if the system refuses one, the others do its share. */
void v4l2pix_thread_pool_run (V4l2PixThreadPool *pool, guint workers,
    guint bands, V4l2PixBandFunc func, gpointer data);

G_END_DECLS

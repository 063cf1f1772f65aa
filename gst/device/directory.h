/* Lists device nodes, and watches for ones that are added or removed.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "device/node.h"

G_BEGIN_DECLS

#define V4L2PIX_CAPTURE_NODES "video|v4l-touch|swradio"

/* The paths of all nodes of some @kinds, such as "video|media", in their
 * natural order. */
GPtrArray *v4l2pix_list_nodes (const gchar *kinds);

typedef struct _V4l2PixWatch V4l2PixWatch;

/* May be called more than once for a new node, which often gets its permissions
 * a moment after it appears. */
typedef void (*V4l2PixWatchFunc) (
    const gchar *path, gboolean exists, gpointer user_data);

/* Calls @func for each existing node before it returns. Where the system has
 * inotify, it then calls it for each change, from a thread of its own. */
V4l2PixWatch *v4l2pix_watch_new (V4l2PixWatchFunc func, gpointer user_data);
void v4l2pix_watch_free (V4l2PixWatch *watch);

G_END_DECLS

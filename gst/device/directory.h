/* The nodes that exist, and their coming and going.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "device/node.h"

G_BEGIN_DECLS

/* The paths of all video, touch and radio nodes, in their natural order. */
GPtrArray *v4l2pix_list_nodes (void);

typedef struct _V4l2PixWatch V4l2PixWatch;

/* It may be told more than once that a node exists, since a new node often
 * gets its permissions a moment later. */
typedef void (*V4l2PixWatchFunc) (
    const gchar *path, gboolean exists, gpointer user_data);

/* Tells of the present nodes at once, and of changes from a thread of its own
 * where the system has inotify. */
V4l2PixWatch *v4l2pix_watch_new (V4l2PixWatchFunc func, gpointer user_data);
void v4l2pix_watch_free (V4l2PixWatch *watch);

G_END_DECLS

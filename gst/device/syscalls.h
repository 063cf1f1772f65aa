/* Every call that reaches a driver. Tests link a fake in their place.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include <glib.h>
#include <poll.h>
#include <sys/types.h>

G_BEGIN_DECLS

/* The directory that holds the nodes. */
const gchar *v4l2pix_sys_directory (void);

/* The number of the character device at @path, or 0. */
dev_t v4l2pix_sys_device_number (const gchar *path);

/* These return and set errno as their namesakes do. */
gint v4l2pix_sys_open (const gchar *path);
gint v4l2pix_sys_close (gint fd);
gint v4l2pix_sys_ioctl (gint fd, gulong request, gpointer argument);
gint v4l2pix_sys_poll (struct pollfd *fds, guint n_fds, gint milliseconds);
gpointer v4l2pix_sys_mmap (gint fd, gsize length, guint32 offset);

G_END_DECLS

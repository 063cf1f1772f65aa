/* Lists device nodes, and watches for ones that are added or removed.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "device/directory.h"

#include <limits.h>
#include <sys/inotify.h>
#include <unistd.h>

#include "device/syscalls.h"

#define GONE (IN_DELETE | IN_MOVED_FROM)

struct _V4l2PixWatch
{
  V4l2PixWatchFunc func;
  gpointer user_data;
  GstPollFD events;
  GstPoll *poll;
  GThread *thread;
};

/* NULL unless @name is one of @kinds and a number. */
static gchar *
node_path (const gchar *kinds, const gchar *name)
{
  g_autofree gchar *pattern = g_strdup_printf ("^(%s)[0-9]+$", kinds);

  if (!g_regex_match_simple (pattern, name, 0, 0))
    return NULL;
  return g_build_filename (v4l2pix_sys_directory (), name, NULL);
}

static gint
compare_paths (gconstpointer a, gconstpointer b)
{
  g_autofree gchar *key_a =
      g_utf8_collate_key_for_filename (*(const gchar *const *) a, -1);
  g_autofree gchar *key_b =
      g_utf8_collate_key_for_filename (*(const gchar *const *) b, -1);

  return strcmp (key_a, key_b);
}

GPtrArray *
v4l2pix_list_nodes (const gchar *kinds)
{
  g_autoptr (GDir) directory = g_dir_open (v4l2pix_sys_directory (), 0, NULL);
  GPtrArray *paths = g_ptr_array_new_with_free_func (g_free);
  const gchar *name;

  while (directory && (name = g_dir_read_name (directory))) {
    gchar *path = node_path (kinds, name);

    if (path)
      g_ptr_array_add (paths, path);
  }
  g_ptr_array_sort (paths, compare_paths);
  return paths;
}

static void
read_events (const V4l2PixWatch *watch)
{
  gchar bytes[sizeof (struct inotify_event) + NAME_MAX + 1];
  gssize size = read (watch->events.fd, bytes, sizeof bytes);
  struct inotify_event event;

  for (gssize at = 0; at < size; at += (gssize) (sizeof event + event.len)) {
    g_autofree gchar *path = NULL;

    memcpy (&event, bytes + at, sizeof event);
    path = event.len
        ? node_path (V4L2PIX_CAPTURE_NODES, bytes + at + sizeof event)
        : NULL;
    if (path)
      watch->func (path, !(event.mask & GONE), watch->user_data);
  }
}

static gpointer
follow_events (gpointer data)
{
  V4l2PixWatch *watch = data;

  while (gst_poll_wait (watch->poll, GST_CLOCK_TIME_NONE) >= 0 ||
      errno == EINTR || errno == EAGAIN)
    read_events (watch);
  return NULL;
}

static gboolean
subscribe (V4l2PixWatch *watch)
{
  gst_poll_fd_init (&watch->events);
  watch->events.fd = inotify_init1 (IN_CLOEXEC | IN_NONBLOCK);
  watch->poll = gst_poll_new (TRUE);
  return watch->events.fd >= 0 && watch->poll &&
      inotify_add_watch (watch->events.fd, v4l2pix_sys_directory (),
          IN_CREATE | IN_MOVED_TO | IN_ATTRIB | GONE) >= 0 &&
      gst_poll_add_fd (watch->poll, &watch->events) &&
      gst_poll_fd_ctl_read (watch->poll, &watch->events, TRUE);
}

V4l2PixWatch *
v4l2pix_watch_new (V4l2PixWatchFunc func, gpointer user_data)
{
  V4l2PixWatch *watch = g_new0 (V4l2PixWatch, 1);
  /* Subscribing first leaves no moment in which a node could be missed. */
  gboolean is_subscribed = subscribe (watch);
  g_autoptr (GPtrArray) paths = v4l2pix_list_nodes (V4L2PIX_CAPTURE_NODES);

  watch->func = func;
  watch->user_data = user_data;
  for (guint i = 0; i < paths->len; i++)
    func (paths->pdata[i], TRUE, user_data);
  if (is_subscribed)
    watch->thread = g_thread_new ("v4l2pix-watch", follow_events, watch);
  return watch;
}

void
v4l2pix_watch_free (V4l2PixWatch *watch)
{
  if (watch->thread) {
    gst_poll_set_flushing (watch->poll, TRUE);
    g_thread_join (watch->thread);
  }
  g_clear_pointer (&watch->poll, gst_poll_free);
  if (watch->events.fd >= 0)
    close (watch->events.fd);
  g_free (watch);
}

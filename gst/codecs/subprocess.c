/* Starts, talks to and stops the helper program that runs libv4lconvert.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "codecs/subprocess.h"

#include <dlfcn.h>
#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#define REPLY_TIMEOUT_MS 3000
#define EXIT_TIMEOUT_MS 200

/* The folder of the plugin or program that this code is part of. */
static gchar *
own_folder (void)
{
  static const gchar landmark = 0;
  Dl_info info;
  /* For an executable, dladdr() may give a bare name without a path. */
  gboolean has_path = dladdr (&landmark, &info) && strchr (info.dli_fname, '/');
  char *path = realpath (has_path ? info.dli_fname : "/proc/self/exe", NULL);
  gchar *folder = g_path_get_dirname (path ? path : "/");

  free (path);
  return folder;
}

static gchar *
find_program (void)
{
  const gchar *chosen = g_getenv ("V4L2PIX_WEBCAM_HELPER");
  g_autofree gchar *folder = own_folder ();
  g_autofree gchar *uninstalled =
      g_build_filename (folder, "..", "codecs", WEBCAM_HELPER_NAME, NULL);

  if (chosen && *chosen)
    return g_strdup (chosen);
  if (g_file_test (uninstalled, G_FILE_TEST_IS_EXECUTABLE))
    return g_steal_pointer (&uninstalled);

  /* An installation may be staged under another root. */
  folder[g_str_has_suffix (folder, PLUGINS_DIR)
          ? strlen (folder) - strlen (PLUGINS_DIR)
          : 0] = '\0';
  return g_strconcat (folder, WEBCAM_HELPER_DIR "/" WEBCAM_HELPER_NAME, NULL);
}

gboolean
v4l2pix_subprocess_start (V4l2PixSubprocess *subprocess, GError **error)
{
  g_autofree gchar *program = find_program ();
  gchar *argv[] = {program, NULL};
  g_autoptr (GError) cause = NULL;
  gint ends[2];

  if (socketpair (AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0)
    return v4l2pix_fail (error, V4L2PIX_ERROR_UNSUPPORTED,
        "cannot make a socket for %s: %s", program, g_strerror (errno));

  g_spawn_async_with_fds (NULL, argv, NULL,
      G_SPAWN_DO_NOT_REAP_CHILD | G_SPAWN_STDOUT_TO_DEV_NULL, NULL, NULL,
      &subprocess->pid, ends[1], -1, -1, &cause);
  close (ends[1]);
  if (cause) {
    close (ends[0]);
    *subprocess = (V4l2PixSubprocess){0};
    return v4l2pix_fail (error, V4L2PIX_ERROR_UNSUPPORTED,
        "the webcam codecs need a helper program: %s; install it, or set "
        "V4L2PIX_WEBCAM_HELPER to its path",
        cause->message);
  }
  subprocess->socket = ends[0];
  return TRUE;
}

static gboolean
wait_for (const V4l2PixSubprocess *subprocess, gshort events, gint timeout_ms)
{
  struct pollfd watch = {subprocess->socket, events};
  gint ready;

  do
    ready = poll (&watch, 1, timeout_ms);
  while (ready < 0 && errno == EINTR);
  return ready > 0;
}

static gboolean
transfer (V4l2PixSubprocess *subprocess, gshort direction, guint8 *data,
    gsize size, GError **error)
{
  while (size > 0) {
    gssize done;

    if (!wait_for (subprocess, direction, REPLY_TIMEOUT_MS))
      return v4l2pix_fail (error, V4L2PIX_ERROR_DAMAGED,
          "the decoder gave no answer within %d ms", REPLY_TIMEOUT_MS);
    done = direction == POLLIN
        ? recv (subprocess->socket, data, size, MSG_DONTWAIT)
        : send (subprocess->socket, data, size, MSG_DONTWAIT | MSG_NOSIGNAL);
    if (done < 0 && (errno == EINTR || errno == EAGAIN))
      continue;
    if (done <= 0)
      return v4l2pix_fail (error, V4L2PIX_ERROR_DAMAGED, "the decoder crashed");
    data += done;
    size -= done;
  }
  return TRUE;
}

gboolean
v4l2pix_subprocess_send (V4l2PixSubprocess *subprocess, gconstpointer data,
    gsize size, GError **error)
{
  return transfer (subprocess, POLLOUT, (guint8 *) data, size, error);
}

gboolean
v4l2pix_subprocess_receive (
    V4l2PixSubprocess *subprocess, gpointer data, gsize size, GError **error)
{
  return transfer (subprocess, POLLIN, data, size, error);
}

void
v4l2pix_subprocess_stop (V4l2PixSubprocess *subprocess)
{
  if (!subprocess->pid)
    return;

  /* Closing the socket lets the program exit and reap the children that the
   * library started. If it does not, its whole process group is killed. poll()
   * with no events waits for the hang-up. */
  shutdown (subprocess->socket, SHUT_WR);
  if (!wait_for (subprocess, 0, EXIT_TIMEOUT_MS)) {
    kill (-subprocess->pid, SIGKILL);
    kill (subprocess->pid, SIGKILL);
  }
  close (subprocess->socket);
  while (waitpid (subprocess->pid, NULL, 0) < 0 && errno == EINTR)
    continue;
  *subprocess = (V4l2PixSubprocess){0};
}

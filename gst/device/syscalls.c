/* Every call that reaches a driver. Tests link a fake in their place.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "device/syscalls.h"

#include <fcntl.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

const gchar *
v4l2pix_sys_directory (void)
{
  return "/dev";
}

dev_t
v4l2pix_sys_device_number (const gchar *path)
{
  struct stat status;

  return stat (path, &status) == 0 && S_ISCHR (status.st_mode) ? status.st_rdev
                                                               : 0;
}

gint
v4l2pix_sys_open (const gchar *path)
{
  return open (path, O_RDWR | O_NONBLOCK | O_CLOEXEC | O_NOCTTY);
}

gint
v4l2pix_sys_close (gint fd)
{
  return close (fd);
}

gint
v4l2pix_sys_ioctl (gint fd, gulong request, gpointer argument)
{
  return ioctl (fd, request, argument);
}

gint
v4l2pix_sys_poll (struct pollfd *fds, guint n_fds, gint milliseconds)
{
  return poll (fds, n_fds, milliseconds);
}

gpointer
v4l2pix_sys_mmap (gint fd, gsize length, guint32 offset)
{
  return mmap (NULL, length, PROT_READ | PROT_WRITE, MAP_SHARED, fd, offset);
}

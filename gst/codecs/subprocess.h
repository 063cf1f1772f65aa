/* Starts, talks to and stops the helper program that runs libv4lconvert.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "format/error.h"

G_BEGIN_DECLS

/* All zeros while it is not running. */
typedef struct
{
  GPid pid;
  gint socket;
} V4l2PixSubprocess;

gboolean v4l2pix_subprocess_start (
    V4l2PixSubprocess *subprocess, GError **error);

/* Both fail if the program has ended, or has been silent for seconds. */
gboolean v4l2pix_subprocess_send (V4l2PixSubprocess *subprocess,
    gconstpointer data, gsize size, GError **error);
gboolean v4l2pix_subprocess_receive (
    V4l2PixSubprocess *subprocess, gpointer data, gsize size, GError **error);

void v4l2pix_subprocess_stop (V4l2PixSubprocess *subprocess);

G_END_DECLS

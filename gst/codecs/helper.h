/* Starts, talks to and ends the program that runs libv4lconvert.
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
} V4l2PixHelper;

gboolean v4l2pix_helper_start (V4l2PixHelper *helper, GError **error);

/* Both fail if the program has ended, or has been silent for seconds. */
gboolean v4l2pix_helper_send (
    V4l2PixHelper *helper, gconstpointer data, gsize size, GError **error);
gboolean v4l2pix_helper_receive (
    V4l2PixHelper *helper, gpointer data, gsize size, GError **error);

void v4l2pix_helper_stop (V4l2PixHelper *helper);

G_END_DECLS

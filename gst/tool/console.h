/* Notes and progress on standard error.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include <glib.h>

G_BEGIN_DECLS

/* Prints a line after the program's name. */
void v4l2pix_note (const gchar *format, ...) G_GNUC_PRINTF (1, 2);

/* Shows only on a terminal. @total is negative if it is not known. */
void v4l2pix_progress_show (gint64 frames, gint64 total);
void v4l2pix_progress_clear (void);

/* Sets an error from errno, as "cannot ACTION NAME: why", and returns FALSE. */
gboolean v4l2pix_file_error (
    GError **error, const gchar *action, const gchar *name);

G_END_DECLS

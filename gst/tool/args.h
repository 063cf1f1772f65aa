/* A command's options and operands.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include <glib-object.h>

G_BEGIN_DECLS

/* Parses with GOptionContext. It also accepts --flag=false and underscores in
 * names, and wraps its help. */
typedef struct _V4l2PixArgs V4l2PixArgs;

V4l2PixArgs *v4l2pix_args_new (void);
void v4l2pix_args_free (V4l2PixArgs *args);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (V4l2PixArgs, v4l2pix_args_free)

/* Starts a section of the help, for the options that are added next. */
void v4l2pix_args_add_heading (V4l2PixArgs *args, const gchar *heading);

/* @placeholder is NULL for a flag, whose value is "true" if it stands alone. */
void v4l2pix_args_add (V4l2PixArgs *args, const gchar *name,
    const gchar *placeholder, const gchar *description);

/* Lists the choices for use as a placeholder, as in "linear|box". */
gchar *v4l2pix_join_choices (const GEnumValue *choices);

/* @argv starts with the subcommand's name. Errors are in G_OPTION_ERROR. */
gboolean v4l2pix_args_parse (V4l2PixArgs *args, gchar **argv, GError **error);

void v4l2pix_args_print_options (const V4l2PixArgs *args);

/* These return NULL for an option or operand that was not given. */
const gchar *v4l2pix_args_get (const V4l2PixArgs *args, const gchar *name);
const gchar *v4l2pix_args_operand (const V4l2PixArgs *args, guint index);

/* These leave @value alone if the option was not given. */
gboolean v4l2pix_args_get_flag (const V4l2PixArgs *args, const gchar *name,
    gboolean *value, GError **error);
gboolean v4l2pix_args_get_count (
    const V4l2PixArgs *args, const gchar *name, gint64 *value, GError **error);

/* Sets an error in how the command was called, and returns FALSE. */
gboolean v4l2pix_usage_error (GError **error, const gchar *format, ...)
    G_GNUC_PRINTF (2, 3);

G_END_DECLS

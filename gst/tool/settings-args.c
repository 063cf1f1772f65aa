/* The options that say how to convert, one for each row of v4l2pix_options.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "tool/settings-args.h"

#include "caps/options.h"

static gchar *
placeholder_of (const V4l2PixOption *option)
{
  switch (option->kind) {
    case V4L2PIX_OPTION_BOOLEAN:
      return NULL;
    case V4L2PIX_OPTION_CHOICE:
      return v4l2pix_join_choices (option->choices);
    case V4L2PIX_OPTION_STRING:
      return g_strdup ("TEXT");
    default:
      return g_strdup (option->length > 0 ? "N,N..." : "N");
  }
}

void
v4l2pix_settings_args_add (V4l2PixArgs *args)
{
  for (guint i = 0; i < v4l2pix_n_options; i++) {
    const V4l2PixOption *option = &v4l2pix_options[i];
    g_autofree gchar *placeholder = placeholder_of (option);

    v4l2pix_args_add (args, option->name, placeholder, option->description);
  }
}

gboolean
v4l2pix_settings_args_read (
    const V4l2PixArgs *args, V4l2PixSettings *settings, GError **error)
{
  for (guint i = 0; i < v4l2pix_n_options; i++) {
    const V4l2PixOption *option = &v4l2pix_options[i];
    const gchar *text = v4l2pix_args_get (args, option->name);
    g_autoptr (GError) cause = NULL;

    if (!text || v4l2pix_option_set_text (option, settings, text, &cause))
      continue;
    if (option->length == 0)
      return v4l2pix_usage_error (error, "--%s", cause->message);
    /* A bad array counts as bad data, with exit status 1. */
    g_propagate_error (error, g_steal_pointer (&cause));
    return FALSE;
  }
  return TRUE;
}

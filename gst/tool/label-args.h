/* The options that say what a dump holds.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "caps/label.h"
#include "tool/args.h"

G_BEGIN_DECLS

/* Adds --from, --size, and one option for each labelling property but
 * `pixelformat`. */
void v4l2pix_label_args_add (V4l2PixArgs *args);

/* Fills in @label from those options. They override the report given with
 * --from, and so does @format unless it is NULL. */
gboolean v4l2pix_label_args_read (const V4l2PixArgs *args, const gchar *format,
    V4l2PixLabel *label, GError **error);

/* Sets the label's width and height from --size, if that was given. */
gboolean v4l2pix_label_args_read_size (
    const V4l2PixArgs *args, V4l2PixLabel *label, GError **error);

G_END_DECLS

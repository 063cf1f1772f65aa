/* Offers an element's properties as options.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "tool/args.h"

G_BEGIN_DECLS

/* Adds the writable properties that @type itself has. */
void v4l2pix_properties_add_options (V4l2PixArgs *args, GType type);

typedef gboolean (*V4l2PixTakeProperty) (
    gpointer data, const GParamSpec *spec, const GValue *value, GError **error);

/* Hands @take the value of each one that was given. */
gboolean v4l2pix_properties_read (const V4l2PixArgs *args, GType type,
    V4l2PixTakeProperty take, gpointer data, GError **error);

G_END_DECLS

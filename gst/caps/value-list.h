/* Caps fields that hold one string or a list of them.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include <gst/gst.h>

G_BEGIN_DECLS

/* A value that is not a list counts as a list of itself, and NULL as empty. */
guint v4l2pix_value_count (const GValue *value);

/* Empty if that entry is not a string. */
const gchar *v4l2pix_value_nth_string (const GValue *value, guint index);

/* An absent field allows anything. */
gboolean v4l2pix_structure_allows (
    const GstStructure *structure, const gchar *field, const gchar *string);

void v4l2pix_structure_set_strings (GstStructure *structure, const gchar *field,
    const gchar *const *strings, guint n_strings);

/* Between the strings of a video/x-v4l2 field and their numbers. A string that
 * the field does not have gives 0, the default. */
const gchar *v4l2pix_nick (const gchar *field, guint number);
gint v4l2pix_nick_number (const gchar *field, const gchar *nick);

G_END_DECLS

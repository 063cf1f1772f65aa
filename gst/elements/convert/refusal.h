/* Saying why two sides cannot agree.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include <gst/gst.h>

G_BEGIN_DECLS

/* Why nothing in @offered can be read, or NULL if something can. */
gchar *v4l2pix_refusal_of_input (GstCaps *offered);

/* Why nothing in @offered can become anything in @wanted, or NULL if the caps
 * alone do not tell. A @reason that is not NULL is taken to be the cause. */
gchar *v4l2pix_refusal_of_output (
    GstCaps *offered, GstCaps *wanted, const gchar *reason);

G_END_DECLS

/* Saying why two sides cannot agree.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include <gst/gst.h>

#include "engine/settings.h"

G_BEGIN_DECLS

/* Why nothing in @offered can be read, or NULL if something can. */
gchar *v4l2pix_refusal_of_input (GstCaps *offered);

/* Why nothing in @offered can become anything in @wanted, and what would help;
 * or NULL if the caps and the @settings alone do not tell. */
gchar *v4l2pix_refusal_advise (
    GstCaps *offered, GstCaps *wanted, const V4l2PixSettings *settings);

/* The same as a whole message. A @reason that is not NULL is taken to be the
 * cause. */
gchar *v4l2pix_refusal_of_output (GstCaps *offered, GstCaps *wanted,
    const V4l2PixSettings *settings, const gchar *reason);

G_END_DECLS

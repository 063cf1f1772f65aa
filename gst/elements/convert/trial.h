/* Tries new settings out before a running stream depends on them.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include <gst/gst.h>

#include "engine/settings.h"

G_BEGIN_DECLS

/* Whether the input caps @in may get other output caps with the settings @to
 * than with @from. */
gboolean v4l2pix_trial_changes_output (
    GstCaps *in, const V4l2PixSettings *from, const V4l2PixSettings *to);

/* Whether the peer of @srcpad takes what @settings make of @in, and the engine
 * can make that. This has no side effects. */
gboolean v4l2pix_trial_run (GstCaps *in, GstPad *srcpad,
    const V4l2PixSettings *settings, GError **error);

G_END_DECLS

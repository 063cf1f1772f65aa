/* Caps in short, for error messages.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include <gst/gst.h>

G_BEGIN_DECLS

/* Describes the first few structures, without value types and with long lists
 * cut short. */
gchar *gst_v4l2pix_caps_summarize (const GstCaps *caps);

/* The same for the first structure alone. */
gchar *gst_v4l2pix_caps_summarize_best (const GstCaps *caps);

G_END_DECLS

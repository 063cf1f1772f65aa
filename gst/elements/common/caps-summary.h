/* Caps in short, for error messages.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include <gst/gst.h>

G_BEGIN_DECLS

/* Without types and long lists, and with only the first few structures. */
gchar *gst_v4l2pix_caps_summarize (const GstCaps *caps);

/* The same for the first structure alone. */
gchar *gst_v4l2pix_caps_summarize_best (const GstCaps *caps);

G_END_DECLS

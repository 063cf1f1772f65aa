/* Getting a label accepted downstream.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include <gst/gst.h>

G_BEGIN_DECLS

/* Sets the best of @offers that downstream takes on @pad, and returns them.
 * Otherwise it posts an error that says what each side wanted. */
GstCaps *gst_v4l2pix_offer_caps (GstPad *pad, GstCaps *offers);

gboolean gst_v4l2pix_peer_takes_video_meta (GstPad *pad, GstCaps *caps);

/* Posts an error about what the properties or caps say. */
void gst_v4l2pix_post_label_error (GstElement *element, const GError *error);

G_END_DECLS

/* Getting a label accepted downstream.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "caps/label.h"

G_BEGIN_DECLS

/* Sets the best of @offers that downstream takes on @pad, and returns them.
 * Otherwise it posts an error that says what each side wanted. */
GstCaps *gst_v4l2pix_offer_caps (GstPad *pad, GstCaps *offers);

/* Posts that error, and sets no caps, if downstream refuses @offers and they
 * are compressed or otherwise no pictures. */
gboolean gst_v4l2pix_check_decoder (GstPad *pad, GstCaps *offers);

/* Copies the fields of @from that a label does not hold into each offer. */
void gst_v4l2pix_keep_other_fields (GstCaps *offers, const GstCaps *from);

/* What would help if downstream, which takes @wanted, takes none of @offers. */
gchar *gst_v4l2pix_advise_on_refusal (
    const GstCaps *offers, const GstCaps *wanted);

gboolean gst_v4l2pix_peer_takes_video_meta (GstPad *pad, GstCaps *caps);

/* Posts an error about what the properties or caps say. */
void gst_v4l2pix_post_label_error (GstElement *element, const GError *error);

/* Posts an error about buffers that came without caps, which @labeller gives. */
void gst_v4l2pix_post_missing_caps (GstElement *element, const gchar *labeller);

G_END_DECLS

/* Negotiation steps and error messages that the elements share.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "caps/label.h"

G_BEGIN_DECLS

/* Pushes the best of @candidates that downstream accepts on @pad, and returns
 * those caps. If it accepts none, posts an error that names both sides' caps
 * and returns NULL. */
GstCaps *gst_v4l2pix_negotiate_src_caps (GstPad *pad, GstCaps *candidates);

/* Fails with the same error if @candidates need a decoder and downstream
 * accepts none of them. It sets no caps. */
gboolean gst_v4l2pix_check_has_decoder (GstPad *pad, GstCaps *candidates);

/* Copies the fields of @from that a label does not hold into each candidate. */
void gst_v4l2pix_keep_other_fields (GstCaps *candidates, const GstCaps *from);

/* Returns advice for the user when downstream accepts only @wanted, and so none
 * of @candidates. */
gchar *gst_v4l2pix_advise_on_refusal (
    const GstCaps *candidates, const GstCaps *wanted);

gboolean gst_v4l2pix_peer_takes_video_meta (GstPad *pad, GstCaps *caps);

/* Posts an error about what the properties or caps say. */
void gst_v4l2pix_post_label_error (GstElement *element, const GError *error);

/* Posts an error about buffers that came without caps. @labeller names the
 * element that could supply them. */
void gst_v4l2pix_post_missing_caps (GstElement *element, const gchar *labeller);

G_END_DECLS

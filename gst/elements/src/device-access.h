/* Opens the element's device, sets its controls, and undoes a failed start.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "elements/src/gstv4l2pixsrc.h"

G_BEGIN_DECLS

/* Opens the node unless the right one is open and still there, follows its media
 * links anew, and selects the input. */
gboolean gst_v4l2pix_src_open_device (GstV4l2PixSrc *self, GError **error);
void gst_v4l2pix_src_close_device (GstV4l2PixSrc *self);

/* A start saves the device's settings, unless they are saved already. It ends by
 * either keeping its changes or restoring those, which frees the queue. */
void gst_v4l2pix_src_save_device (GstV4l2PixSrc *self);
void gst_v4l2pix_src_keep_device (GstV4l2PixSrc *self);
void gst_v4l2pix_src_restore_device (GstV4l2PixSrc *self);

/* Restores the device, and then posts @error. */
void gst_v4l2pix_src_post_error (GstV4l2PixSrc *self, const GError *error);

/* Sets `extra-controls`, which a start does more than once. Only the pass that
 * @is_final presses buttons and warns of failures. */
void gst_v4l2pix_src_set_controls (GstV4l2PixSrc *self, gboolean is_final);

/* Acts on a new value of `extra-controls`. */
void gst_v4l2pix_src_update_controls (GstV4l2PixSrc *self);

/* Reads the format properties in the driver's terms, and checks them against the
 * open node. */
gboolean gst_v4l2pix_src_read_request (
    GstV4l2PixSrc *self, V4l2PixLabel *request, GError **error);

/* Makes the next caps query ask the driver again. */
void gst_v4l2pix_src_clear_probed_caps (GstV4l2PixSrc *self);

G_END_DECLS

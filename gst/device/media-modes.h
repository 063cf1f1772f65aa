/* The formats and sizes that a node's media path allows.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "device/pads.h"

G_BEGIN_DECLS

/* If a branch of the path is what keeps the node from giving @fourcc, sentences
 * that say how to unlink it, with a space before them. Otherwise "". */
gchar *v4l2pix_media_advise_on_branches (
    const V4l2PixNode *node, guint32 fourcc);

/* The rest are for modes.c, and need node->media. */

/* Appends FourCCs, those of the present mode first. */
void v4l2pix_media_list_formats (const V4l2PixNode *node, GArray *fourccs);

/* An array of struct v4l2_frmsize_stepwise. */
GArray *v4l2pix_media_list_sizes (const V4l2PixNode *node, guint32 fourcc);

/* Make VIDIOC_G_FMT's answer, or a request, into the nearest format that the
 * path can deliver: in its present mode, or in any. */
void v4l2pix_media_fit_present (
    const V4l2PixNode *node, struct v4l2_format *format);
gboolean v4l2pix_media_try_format (
    const V4l2PixNode *node, struct v4l2_format *format);

gboolean v4l2pix_media_set_format (
    const V4l2PixNode *node, struct v4l2_format *format, GError **error);

G_END_DECLS

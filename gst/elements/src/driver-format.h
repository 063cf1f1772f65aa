/* Asking a driver for a label, and reading its answer as one.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "caps/label.h"
#include "device/node.h"

G_BEGIN_DECLS

/* 0 if the label has no format, or one that V4L2 lacks. */
guint32 v4l2pix_label_fourcc (const V4l2PixLabel *label);

/* The node's present format and rate, in the driver's own words. */
gboolean v4l2pix_answer_read (
    const V4l2PixNode *node, V4l2PixLabel *present, GError **error);

/* Takes what @request leaves open of the format, size, field and rate from
 * @present, and the padding too if the rows stay the same. */
V4l2PixLabel v4l2pix_request_complete (
    const V4l2PixLabel *request, const V4l2PixLabel *present);

/* Each makes a complete @request, and gives a label that describes the frames:
 * the driver's answer, with what no driver knows (such as `chroma-site`) added
 * from the request. Trying changes nothing, and takes the rate for granted. */
gboolean v4l2pix_answer_try (const V4l2PixNode *node,
    const V4l2PixLabel *request, V4l2PixLabel *answer, GError **error);
gboolean v4l2pix_answer_set (const V4l2PixNode *node,
    const V4l2PixLabel *request, V4l2PixLabel *answer, GError **error);

/* Such as "width=640 for 641, field=none for top". NULL if all was granted. */
gchar *v4l2pix_answer_list_changes (
    const V4l2PixLabel *request, const V4l2PixLabel *answer);

G_END_DECLS

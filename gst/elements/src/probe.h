/* What a node can capture, as caps.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "caps/label.h"
#include "device/node.h"

G_BEGIN_DECLS

/* Caps for one format, stock ones first, with no size or rate. With @alternate
 * they include the stock caps for alternate fields. */
GstCaps *gst_v4l2pix_probe_format_caps (
    const V4l2PixNode *node, guint32 fourcc, gboolean alternate);

/* The same at each of the format's sizes and rates. */
GstCaps *gst_v4l2pix_probe_modes (
    const V4l2PixNode *node, guint32 fourcc, gboolean alternate);

/* The modes of every format. */
GstCaps *gst_v4l2pix_probe_all (const V4l2PixNode *node);

/* Takes ownership of both, and merges structures that differ only in
 * `format`. */
GstCaps *gst_v4l2pix_probe_merge (GstCaps *caps, GstCaps *more);

/* Such as "YUYV, SRGGB10P (pRAA), 'ABCD'", for messages. */
gchar *gst_v4l2pix_probe_list_formats (const V4l2PixNode *node);

/* If the format of @wanted lacks its size and rate but others have them, a
 * sentence that names those, with a space before it. Otherwise "". */
gchar *gst_v4l2pix_probe_advise_on_rate (
    const V4l2PixNode *node, const V4l2PixLabel *wanted);

G_END_DECLS

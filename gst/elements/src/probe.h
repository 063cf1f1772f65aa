/* What a node can capture, as caps.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "device/node.h"

G_BEGIN_DECLS

/* The names of one format, stock ones first, with no size or rate. With
 * @alternate they include the stock caps of alternate fields. */
GstCaps *v4l2pix_probe_names (
    const V4l2PixNode *node, guint32 fourcc, gboolean alternate);

/* The same at each of the format's sizes and rates. */
GstCaps *v4l2pix_probe_modes (
    const V4l2PixNode *node, guint32 fourcc, gboolean alternate);

/* The modes of every format. */
GstCaps *v4l2pix_probe_all (const V4l2PixNode *node);

/* Takes both. Structures that differ only in `format` become one. */
GstCaps *v4l2pix_probe_join (GstCaps *caps, GstCaps *more);

/* Such as "YUYV, SRGGB10P (pRAA), 'ABCD'", for messages. */
gchar *v4l2pix_probe_list_formats (const V4l2PixNode *node);

G_END_DECLS

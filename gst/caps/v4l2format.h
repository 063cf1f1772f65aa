/* Labels to and from struct v4l2_format.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "caps/label.h"

G_BEGIN_DECLS

struct v4l2_format;

/* Takes the video types of both APIs, and the radio ones. Planes that have a
 * buffer each are placed one after another, each taking its sizeimage. Colour
 * numbers that V4L2 does not define count as the default. */
gboolean v4l2pix_label_from_v4l2_format (
    V4l2PixLabel *label, const struct v4l2_format *format, GError **error);

/* Fills in @format for a buffer @type with what is set, leaving the rest 0 for
 * a driver to choose. It does not set V4L2_PIX_FMT_FLAG_SET_CSC. */
gboolean v4l2pix_label_to_v4l2_request (const V4l2PixLabel *label, guint type,
    struct v4l2_format *format, GError **error);

/* Fills in everything, and fails if the structure cannot say it all. */
gboolean v4l2pix_label_to_v4l2_format (const V4l2PixLabel *label, guint type,
    struct v4l2_format *format, GError **error);

G_END_DECLS

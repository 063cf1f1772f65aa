/* Labels to and from caps.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "caps/label.h"
#include "caps/stock.h"

G_BEGIN_DECLS

#define V4L2PIX_MEDIA_V4L2 "video/x-v4l2"
#define V4L2PIX_MEDIA_RAW "video/x-raw"
#define V4L2PIX_MEDIA_BAYER "video/x-bayer"
#define V4L2PIX_MEDIA_RADIO "application/x-v4l2-sdr"

/* Stock caps call depth grey. This field keeps its V4L2 name beside that. */
#define V4L2PIX_CAPS_DEPTH_FORMAT "depth-format"

/* Reading */

/* Reads any structure. Fields that are not fixed stay unset, and so does the
 * format of a media type that V4L2 lacks. After V4L2PIX_ERROR_UNKNOWN_FORMAT
 * the label holds all the rest. */
gboolean v4l2pix_label_from_structure (
    V4l2PixLabel *label, const GstStructure *structure, GError **error);

/* These need fixed caps. */
gboolean v4l2pix_label_from_caps (
    V4l2PixLabel *label, const GstCaps *caps, GError **error);
gboolean v4l2pix_info_from_caps (
    V4l2PixInfo *info, const GstCaps *caps, GError **error);

/* The mode of a frame whose fields are in the order that stock caps state. */
V4l2PixField v4l2pix_stated_field_order (const GstStructure *structure);

/* Writing */

/* Stock caps with the colorimetry, siting and fields stated, or NULL if they
 * cannot say those or the format. Where the planes lie is not considered. */
GstCaps *v4l2pix_info_to_stock_caps (const V4l2PixInfo *info);

/* video/x-v4l2, or NULL if V4L2 lacks the format or the colour. */
GstCaps *v4l2pix_info_to_v4l2_caps (const V4l2PixInfo *info);

/* video/x-v4l2, or radio caps, with just what is set; nothing is checked. */
GstStructure *v4l2pix_label_to_structure (const V4l2PixLabel *label);

/* All that an element may call such a stream, best first, each structure
 * fixed: stock caps if they tell the whole truth; video/x-v4l2; and last, if
 * @any_layout, stock caps that are true only with a meta or after a copy.
 * Takes codecs, radio and unknown codes too. */
GstCaps *v4l2pix_label_to_caps (
    const V4l2PixLabel *label, gboolean any_layout, GError **error);

/* The first of @offers that @accepted allows, with the fields that @accepted
 * adds as long as they change no meaning. NULL if there is none. */
GstCaps *v4l2pix_caps_choose (const GstCaps *offers, const GstCaps *accepted);

/* Copies the fields that a label does not hold, such as multiview-mode. */
void v4l2pix_structure_copy_other_fields (
    GstStructure *to, const GstStructure *from);

/* Templates */

#define V4L2PIX_SUPPORT_BIT(support) (1u << V4L2PIX_SUPPORT_##support)

/* For the formats with those kinds of support: video/x-raw, video/x-bayer, the two again
 * with the feature of alternate fields, codec caps, video/x-v4l2, radio caps.
 * Kinds without a format are left out. */
GstCaps *v4l2pix_caps_new_template (guint support_bits);

/* video/x-bayer under the names of industrial sources, such as rggb12m. They
 * are read, and never written. */
GstCaps *v4l2pix_caps_new_industrial_bayer (void);

G_END_DECLS

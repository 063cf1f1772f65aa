/* The caps of DMABuf memory, which name formats as DRM does.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "caps/label.h"

G_BEGIN_DECLS

#define V4L2PIX_FEATURE_DMABUF "memory:DMABuf"
/* The `format` of caps that have a `drm-format`. GStreamer knows it from 1.24
 * on, but caps can say it in any version. */
#define V4L2PIX_DMA_DRM "DMA_DRM"

gboolean v4l2pix_features_have_dmabuf (const GstCapsFeatures *features);

/* Sets the format from a fixed `drm-format`, such as "NV12:0x0900000000000001".
 * One that cannot be read gives V4L2PIX_ERROR_UNKNOWN_FORMAT. */
gboolean v4l2pix_label_read_drm_format (
    V4l2PixLabel *label, const GstStructure *structure, GError **error);

gboolean v4l2pix_drm_format_is_readable (const gchar *drm_format);

/* The format of @drm_format without its modifier, or NULL. For a code that has
 * no linear layout, it is one with the same samples. */
const V4l2PixFormat *v4l2pix_drm_linear_format (const gchar *drm_format);

/* The `drm-format` of @format, or NULL. Broadcom's columns have none here,
 * since theirs depends on the frame. */
const gchar *v4l2pix_drm_format_of (const V4l2PixFormat *format);

/* Sets `drm-format` to all that can be read, but for columns with a height in
 * their modifier. */
void v4l2pix_structure_list_drm_formats (GstStructure *structure);

/* Finds Broadcom's columns in @buffer, whose @meta may be NULL. The caps do not
 * say whether luma and chroma share them, so this may change the format. */
gboolean v4l2pix_drm_place_columns (GstBuffer *buffer, const GstVideoMeta *meta,
    V4l2PixInfo *info, GError **error);

G_END_DECLS

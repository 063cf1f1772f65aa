/* V4L2's and GStreamer's ways of stating colour.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include "format/color.h"
#include "format/format.h"

G_BEGIN_DECLS

/* These five enums have V4L2's numbers, in which 0 stands for the default. */
typedef enum
{
  V4L2PIX_COLORSPACE_SMPTE170M = 1,
  V4L2PIX_COLORSPACE_SMPTE240M,
  V4L2PIX_COLORSPACE_REC709,
  V4L2PIX_COLORSPACE_BT878,
  V4L2PIX_COLORSPACE_470M,
  V4L2PIX_COLORSPACE_470BG,
  V4L2PIX_COLORSPACE_JPEG,
  V4L2PIX_COLORSPACE_SRGB,
  V4L2PIX_COLORSPACE_OPRGB,
  V4L2PIX_COLORSPACE_BT2020,
  V4L2PIX_COLORSPACE_RAW,
  V4L2PIX_COLORSPACE_DCI_P3,
} V4l2PixColorspace;

typedef enum
{
  V4L2PIX_XFER_FUNC_709 = 1,
  V4L2PIX_XFER_FUNC_SRGB,
  V4L2PIX_XFER_FUNC_OPRGB,
  V4L2PIX_XFER_FUNC_SMPTE240M,
  V4L2PIX_XFER_FUNC_NONE,
  V4L2PIX_XFER_FUNC_DCI_P3,
  V4L2PIX_XFER_FUNC_SMPTE2084,
} V4l2PixXferFunc;

typedef enum
{
  V4L2PIX_YCBCR_ENC_601 = 1,
  V4L2PIX_YCBCR_ENC_709,
  V4L2PIX_YCBCR_ENC_XV601,
  V4L2PIX_YCBCR_ENC_XV709,
  V4L2PIX_YCBCR_ENC_SYCC,
  V4L2PIX_YCBCR_ENC_BT2020,
  V4L2PIX_YCBCR_ENC_BT2020_CONST_LUM,
  V4L2PIX_YCBCR_ENC_SMPTE240M,
} V4l2PixYcbcrEnc;

typedef enum
{
  V4L2PIX_HSV_ENC_180 = 128,
  V4L2PIX_HSV_ENC_256,
} V4l2PixHsvEnc;

typedef enum
{
  V4L2PIX_QUANTIZATION_FULL = 1,
  V4L2PIX_QUANTIZATION_LIMITED,
} V4l2PixQuantization;

/* A number that V4L2 does not define counts as the default. */
typedef struct
{
  gint colorspace, xfer_func, ycbcr_enc, hsv_enc, quantization;
} V4l2PixColorimetry;

/* Resolves the defaults, giving centred chroma and straight alpha. Bayer
 * counts as RGB, and grey is full range unless it is said to be limited. */
V4l2PixColor v4l2pix_color_from_v4l2 (
    const V4l2PixColorimetry *colorimetry, V4l2PixModel model);

/* The same under GStreamer's defaults, which depend on the frame's @height.
 * @colorimetry is NULL for caps that have none. */
V4l2PixColor v4l2pix_color_from_gst (
    const GstVideoColorimetry *colorimetry, V4l2PixModel model, gint height);

/* The same colour, with an assumed curve and assumed primaries made unknown. */
V4l2PixColor v4l2pix_color_as_stated (const V4l2PixColor *color);

/* Whether GStreamer would assume exactly @color for caps of that @height
 * that have no colorimetry field. */
gboolean v4l2pix_color_is_untagged (
    const V4l2PixColor *color, V4l2PixModel model, gint height);

/* These two fill in @colorimetry, with the nearest value where there is no
 * exact one, and return whether the result is exact. An unknown part counts
 * as exact. GStreamer gets an assumed part as unknown, which V4L2 cannot
 * express. */
gboolean v4l2pix_color_to_v4l2 (const V4l2PixColor *color, V4l2PixModel model,
    V4l2PixColorimetry *colorimetry);
gboolean v4l2pix_color_to_gst (const V4l2PixColor *color, V4l2PixModel model,
    GstVideoColorimetry *colorimetry);

/* The nearest colorimetry that V4L2, or GStreamer, can express exactly. */
V4l2PixColor v4l2pix_color_nearest_v4l2 (const V4l2PixColor *color);
V4l2PixColor v4l2pix_color_nearest_gst (const V4l2PixColor *color);

/* Overrides the parts of @color that are not 0 in @changes. With a new
 * colorspace, the parts that were at the old one's defaults move to the new
 * one's. */
void v4l2pix_color_amend (
    V4l2PixColor *color, V4l2PixModel model, const V4l2PixColorimetry *changes);

/* The colorimetry to use when a picture goes from the model @from to @to.
 * Primaries and transfer function stay. Encoding, range and siting stay
 * where they apply, and otherwise are the colorspace's defaults. */
V4l2PixColor v4l2pix_color_carry (
    const V4l2PixColor *color, V4l2PixModel from, V4l2PixModel to);

/* Whether both mean the same for @format, whatever the names. */
gboolean v4l2pix_color_is_equivalent (
    const V4l2PixColor *a, const V4l2PixColor *b, const V4l2PixFormat *format);

/* Whether both are sRGB's curve or that of BT.601, BT.709 and BT.2020, which
 * players send to the screen as they are. */
gboolean v4l2pix_transfers_are_shown_alike (
    V4l2PixTransfer a, V4l2PixTransfer b);

G_END_DECLS

/* What sample values mean, in terms wide enough for V4L2 and GStreamer.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include <gst/video/video.h>

G_BEGIN_DECLS

typedef enum
{
  V4L2PIX_TRANSFER_UNKNOWN,
  V4L2PIX_TRANSFER_LINEAR,
  /* One curve under three of GStreamer's names, kept apart for labelling. */
  V4L2PIX_TRANSFER_BT709,
  V4L2PIX_TRANSFER_BT601,
  V4L2PIX_TRANSFER_BT2020_10,
  V4L2PIX_TRANSFER_BT2020_12,
  V4L2PIX_TRANSFER_SRGB,
  V4L2PIX_TRANSFER_OPRGB,
  V4L2PIX_TRANSFER_SMPTE240M,
  V4L2PIX_TRANSFER_DCI_P3,
  V4L2PIX_TRANSFER_SMPTE2084,
  V4L2PIX_TRANSFER_HLG,
  V4L2PIX_TRANSFER_GAMMA18,
  V4L2PIX_TRANSFER_GAMMA20,
  V4L2PIX_TRANSFER_GAMMA22,
  V4L2PIX_TRANSFER_GAMMA28,
  V4L2PIX_TRANSFER_LOG100,
  V4L2PIX_TRANSFER_LOG316,
  V4L2PIX_TRANSFER_COUNT,
} V4l2PixTransfer;

static inline gboolean
v4l2pix_transfer_is_hdr (V4l2PixTransfer transfer)
{
  return transfer == V4L2PIX_TRANSFER_SMPTE2084 ||
      transfer == V4L2PIX_TRANSFER_HLG;
}

/* How the components were computed from R'G'B'. For grey it gives the
 * weights of the luma. */
typedef enum
{
  /* RGB and Bayer. On Y'CbCr and grey it matches any other encoding. */
  V4L2PIX_ENCODING_NONE,
  V4L2PIX_ENCODING_BT601,
  V4L2PIX_ENCODING_BT709,
  V4L2PIX_ENCODING_XV601,
  V4L2PIX_ENCODING_XV709,
  V4L2PIX_ENCODING_BT2020,
  V4L2PIX_ENCODING_BT2020_CONSTANT,
  V4L2PIX_ENCODING_SMPTE240M,
  V4L2PIX_ENCODING_FCC,
  V4L2PIX_ENCODING_HSV180,
  V4L2PIX_ENCODING_HSV256,
  V4L2PIX_ENCODING_COUNT,
} V4l2PixEncoding;

/* The colorimetry of a picture, with all defaults resolved. Unknown
 * primaries or an unknown transfer function are taken to equal those of the
 * other picture in a conversion. */
typedef struct
{
  GstVideoColorPrimaries primaries;
  V4l2PixTransfer transfer;
  V4l2PixEncoding encoding;
  gboolean limited_range;
  /* Centred unless H_COSITED or V_COSITED is set. */
  GstVideoChromaSite chroma_site;
  gboolean premultiplied;
  /* The parts that hold only GStreamer's default, since nobody stated them. An
   * assumed curve or set of primaries matches any, as an unknown one does. */
  struct
  {
    gboolean primaries, transfer, chroma_site;
  } assumed;
} V4l2PixColor;

G_END_DECLS

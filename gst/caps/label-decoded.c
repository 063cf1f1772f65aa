/* The label of what a decoder makes of compressed frames.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "caps/label-decoded.h"

V4l2PixLabel
v4l2pix_label_decoded (
    const V4l2PixLabel *compressed, const V4l2PixFormat *format)
{
  V4l2PixLabel label = *compressed;

  label.format = format;
  label.plane_layout = (V4l2PixPlaneLayout){0};
  /* Decoders that give RGB give it at full range, whatever was coded. */
  if (format->model == V4L2PIX_MODEL_RGB)
    label.colorimetry.ycbcr_enc = label.colorimetry.quantization = 0;
  return label;
}

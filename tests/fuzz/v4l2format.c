/* Fuzzes struct v4l2_format to caps and back.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "fuzz.h"

#include "caps/caps.h"
#include "caps/v4l2format.h"

#include <linux/videodev2.h>

static void
take_single_planar (FuzzInput *input, struct v4l2_pix_format *pix)
{
  pix->bytesperline = fuzz_number (input);
  pix->sizeimage = fuzz_number (input);
  pix->priv = fuzz_pick (input, 2) ? 0 : V4L2_PIX_FMT_PRIV_MAGIC;
  pix->flags = fuzz_number (input);
  pix->field = fuzz_number (input);
  pix->colorspace = fuzz_number (input);
  pix->ycbcr_enc = fuzz_number (input);
  pix->quantization = fuzz_number (input);
  pix->xfer_func = fuzz_number (input);
}

static void
take_multi_planar (FuzzInput *input, struct v4l2_pix_format_mplane *pix)
{
  pix->num_planes = fuzz_take (input, 1);
  for (guint i = 0; i < MIN (pix->num_planes, VIDEO_MAX_PLANES); i++) {
    pix->plane_fmt[i].bytesperline = fuzz_number (input);
    pix->plane_fmt[i].sizeimage = fuzz_number (input);
  }
  pix->flags = fuzz_take (input, 1);
  pix->field = fuzz_number (input);
  pix->colorspace = fuzz_number (input);
  pix->ycbcr_enc = fuzz_take (input, 1);
  pix->quantization = fuzz_take (input, 1);
  pix->xfer_func = fuzz_take (input, 1);
}

static void
take_format (FuzzInput *input, struct v4l2_format *format)
{
  guint row = fuzz_pick (input, v4l2pix_n_formats + 1);
  guint32 fourcc = row < v4l2pix_n_formats ? v4l2pix_formats[row].fourcc
                                           : fuzz_take (input, 4);

  format->type = fuzz_pick (input, 16);
  if (format->type == V4L2_BUF_TYPE_SDR_CAPTURE ||
      format->type == V4L2_BUF_TYPE_SDR_OUTPUT) {
    format->fmt.sdr.pixelformat = fourcc;
    format->fmt.sdr.buffersize = fuzz_number (input);
    return;
  }

  /* Both video structures start alike. */
  format->fmt.pix.width = fuzz_number (input);
  format->fmt.pix.height = fuzz_number (input);
  format->fmt.pix.pixelformat = fourcc;
  if (V4L2_TYPE_IS_MULTIPLANAR (format->type))
    take_multi_planar (input, &format->fmt.pix_mp);
  else
    take_single_planar (input, &format->fmt.pix);
}

/* Whether @label puts the same samples in the same places as @info. */
static gboolean
lies_alike (const V4l2PixLabel *label, const V4l2PixInfo *info)
{
  V4l2PixInfo other;

  return v4l2pix_label_resolve (label, &other, NULL) &&
      other.layout.width == info->layout.width &&
      other.layout.height == info->layout.height &&
      v4l2pix_format_same_bytes (other.layout.format, info->layout.format) &&
      v4l2pix_layout_same_planes (&other.layout, &info->layout);
}

void
fuzz_one (FuzzInput *input)
{
  struct v4l2_format format = {0}, again;
  V4l2PixLabel label, other;
  V4l2PixInfo info;

  take_format (input, &format);
  if (!v4l2pix_label_from_v4l2_format (&label, &format, NULL))
    return;
  v4l2pix_label_to_v4l2_request (&label, format.type, &again, NULL);

  g_autoptr (GstCaps) offers = v4l2pix_label_to_caps (&label, FALSE, NULL);
  if (!offers || !v4l2pix_label_resolve (&label, &info, NULL) ||
      info.layout.format->support != V4L2PIX_SUPPORT_CONVERT)
    return;

  GST_INFO ("%" GST_PTR_FORMAT, offers);
  for (guint i = 0; i < gst_caps_get_size (offers); i++) {
    g_autoptr (GstCaps) caps = gst_caps_copy_nth (offers, i);

    g_assert_true (v4l2pix_label_from_caps (&other, caps, NULL));
    g_assert_true (lies_alike (&other, &info));
  }

  if (v4l2pix_label_to_v4l2_format (&label, format.type, &again, NULL)) {
    g_assert_true (v4l2pix_label_from_v4l2_format (&other, &again, NULL));
    g_assert_true (lies_alike (&other, &info));
  }
}

/* Format look-up, caps and colorimetry in the public library.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "caps/caps.h"
#include "caps/misreports.h"
#include "caps/v4l2format.h"
#include "format/lookup.h"
#include "v4l2pix/info.h"

#define SAME_CODE(name)                                                        \
  G_STATIC_ASSERT (                                                            \
      (gint) GST_V4L2PIX_ERROR_##name == (gint) V4L2PIX_ERROR_##name)

SAME_CODE (UNKNOWN_FORMAT);
SAME_CODE (INVALID);
SAME_CODE (TOO_LARGE);
SAME_CODE (SHORT_FRAME);
SAME_CODE (UNSUPPORTED);

GQuark
gst_v4l2pix_error_quark (void)
{
  return V4L2PIX_ERROR;
}

/**
 * gst_v4l2pix_fourcc_from_string:
 * @pixelformat: a name, FourCC or code, as the property of that name takes
 * @error: where to report a failure, with the nearest names
 *
 * Returns: the V4L2 code of the format, or 0 on failure
 */
guint32
gst_v4l2pix_fourcc_from_string (const gchar *pixelformat, GError **error)
{
  g_autofree gchar *text = NULL;
  V4l2PixFormatSpec spec;

  if (!v4l2pix_format_spec_parse (&spec, pixelformat, error))
    return 0;
  if (!spec.format->fourcc) {
    v4l2pix_fail (error, V4L2PIX_ERROR_UNSUPPORTED,
        "%s is a format of GStreamer's that V4L2 has no code for",
        spec.format->name);
    return 0;
  }
  if (spec.packing == V4L2PIX_PACKING_MIPI &&
      spec.sample_shift == V4L2PIX_OWN_SHIFT)
    return spec.format->fourcc;
  text = v4l2pix_format_spec_to_string (&spec);
  v4l2pix_fail (error, V4L2PIX_ERROR_UNSUPPORTED,
      "V4L2 has no code for the bytes of %s; gst_v4l2pix_info_new() takes that "
      "name",
      text);
  return 0;
}

/**
 * gst_v4l2pix_fourcc_get_name:
 * @fourcc: a V4L2 code
 *
 * Returns: (nullable): its name without `V4L2_PIX_FMT_`, or %NULL if unknown
 */
const gchar *
gst_v4l2pix_fourcc_get_name (guint32 fourcc)
{
  const V4l2PixFormat *format = v4l2pix_format_from_fourcc (fourcc);

  return format ? format->name : NULL;
}

/**
 * gst_v4l2pix_list_fourccs:
 * @n_fourccs: (out): how many there are
 *
 * Returns: (array length=n_fourccs) (transfer full): every known code
 */
guint32 *
gst_v4l2pix_list_fourccs (guint *n_fourccs)
{
  guint32 *fourccs;

  g_return_val_if_fail (n_fourccs != NULL, NULL);

  fourccs = g_new (guint32, v4l2pix_n_formats);
  *n_fourccs = 0;
  for (guint i = 0; i < v4l2pix_n_formats; i++) {
    if (v4l2pix_formats[i].fourcc)
      fourccs[(*n_fourccs)++] = v4l2pix_formats[i].fourcc;
  }
  return fourccs;
}

/**
 * gst_v4l2pix_caps_from_v4l2_format: (skip)
 * @format: a single-planar, multi-planar or radio format
 * @error: where to report a failure
 *
 * Gives stock caps where they tell the whole truth, and `video/x-v4l2`
 * otherwise. The structure has no frame rate, so the caller may set one; radio
 * caps need their `rate` set. What drivers are known to misreport is corrected
 * as in v4l2pixsrc, so the caps may name a packed format, another stride or
 * full range.
 *
 * Returns: (transfer full): fixed, writable caps, or %NULL on failure
 */
GstCaps *
gst_v4l2pix_caps_from_v4l2_format (
    const struct v4l2_format *format, GError **error)
{
  V4l2PixLabel label;

  g_return_val_if_fail (format != NULL, NULL);

  if (!v4l2pix_label_from_v4l2_format (&label, format, error))
    return NULL;
  v4l2pix_label_correct_misreports (&label, NULL);
  return v4l2pix_label_to_best_caps (&label, error);
}

/**
 * gst_v4l2pix_caps_to_v4l2_format: (skip)
 * @caps: fixed caps
 * @type: the `enum v4l2_buf_type` to fill in @format for
 * @format: the structure to overwrite
 * @error: where to report a failure
 *
 * States every value, but for the chroma siting, which V4L2 has no field for.
 * It fails if V4L2 cannot say the format, layout or colorimetry.
 *
 * Returns: whether it succeeded
 */
gboolean
gst_v4l2pix_caps_to_v4l2_format (const GstCaps *caps, guint32 type,
    struct v4l2_format *format, GError **error)
{
  V4l2PixLabel label;

  g_return_val_if_fail (GST_IS_CAPS (caps) && format != NULL, FALSE);

  return v4l2pix_label_from_caps (&label, caps, error) &&
      v4l2pix_label_to_v4l2_format (&label, type, format, error);
}

static V4l2PixModel
model_of (guint32 fourcc)
{
  const V4l2PixFormat *format = v4l2pix_format_from_fourcc (fourcc);

  return format ? format->model : V4L2PIX_MODEL_NONE;
}

/**
 * gst_v4l2pix_colorimetry_from_v4l2:
 * @fourcc: the pixel format, on which the defaults depend
 * @colorspace: an `enum v4l2_colorspace`
 * @xfer_func: an `enum v4l2_xfer_func`
 * @encoding: an `enum v4l2_ycbcr_encoding` or `enum v4l2_hsv_encoding`
 * @quantization: an `enum v4l2_quantization`
 * @colorimetry: (out caller-allocates): the same in GStreamer's terms
 *
 * Resolves V4L2's defaults. Compressed and unknown formats count as Y'CbCr.
 *
 * Returns: %TRUE if @colorimetry is exact, %FALSE if it is only the nearest
 */
gboolean
gst_v4l2pix_colorimetry_from_v4l2 (guint32 fourcc, guint32 colorspace,
    guint32 xfer_func, guint32 encoding, guint32 quantization,
    GstVideoColorimetry *colorimetry)
{
  V4l2PixColorimetry v4l2 = {(gint) colorspace, (gint) xfer_func,
      (gint) encoding, (gint) encoding, (gint) quantization};
  V4l2PixColor color = v4l2pix_color_from_v4l2 (&v4l2, model_of (fourcc));

  g_return_val_if_fail (colorimetry != NULL, FALSE);

  return v4l2pix_color_to_gst (&color, model_of (fourcc), colorimetry);
}

/**
 * gst_v4l2pix_colorimetry_to_v4l2:
 * @fourcc: the pixel format
 * @colorimetry: the colorimetry to translate
 * @colorspace: (out): an `enum v4l2_colorspace`
 * @xfer_func: (out): an `enum v4l2_xfer_func`
 * @encoding: (out): an `enum v4l2_ycbcr_encoding` or `enum v4l2_hsv_encoding`
 * @quantization: (out): an `enum v4l2_quantization`
 *
 * Returns: %TRUE if the values are exact, %FALSE if they are only the nearest
 */
gboolean
gst_v4l2pix_colorimetry_to_v4l2 (guint32 fourcc,
    const GstVideoColorimetry *colorimetry, guint32 *colorspace,
    guint32 *xfer_func, guint32 *encoding, guint32 *quantization)
{
  V4l2PixModel model = model_of (fourcc);
  V4l2PixColor color = v4l2pix_color_from_gst (colorimetry, model, 0);
  V4l2PixColorimetry v4l2;
  gboolean exact = v4l2pix_color_to_v4l2 (&color, model, &v4l2);

  g_return_val_if_fail (
      colorspace && xfer_func && encoding && quantization, FALSE);

  *colorspace = v4l2.colorspace;
  *xfer_func = v4l2.xfer_func;
  *encoding = model == V4L2PIX_MODEL_HSV ? v4l2.hsv_enc : v4l2.ycbcr_enc;
  *quantization = v4l2.quantization;
  return exact;
}

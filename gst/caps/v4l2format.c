/* Labels to and from struct v4l2_format.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "caps/v4l2format.h"

#include <linux/videodev2.h>
#include <string.h>

#include "caps/label-properties.h"

static gboolean
is_single_planar (guint type)
{
  return type == V4L2_BUF_TYPE_VIDEO_CAPTURE ||
      type == V4L2_BUF_TYPE_VIDEO_OUTPUT;
}

static gboolean
is_radio (guint type)
{
  return type == V4L2_BUF_TYPE_SDR_CAPTURE || type == V4L2_BUF_TYPE_SDR_OUTPUT;
}

static gboolean
check_type (guint type, GError **error)
{
  if (is_single_planar (type) || is_radio (type) ||
      V4L2_TYPE_IS_MULTIPLANAR (type))
    return TRUE;
  return v4l2pix_fail (error, V4L2PIX_ERROR_UNSUPPORTED,
      "the buffer type is %u, but it must be video or radio capture or output "
      "(1, 2 or 9 to 12)",
      type);
}

/* The multi-planar structure can hold all that the other can, so the work is
 * done on that one. Its colour values take a byte each. */
static struct v4l2_pix_format_mplane
widen (const struct v4l2_pix_format *pix)
{
  struct v4l2_pix_format_mplane wide = {.width = pix->width,
      .height = pix->height,
      .pixelformat = pix->pixelformat,
      .field = pix->field,
      .colorspace = pix->colorspace,
      .num_planes = 1};

  wide.plane_fmt[0].bytesperline = pix->bytesperline;
  wide.plane_fmt[0].sizeimage = pix->sizeimage;
  if (pix->priv == V4L2_PIX_FMT_PRIV_MAGIC) {
    wide.flags = pix->flags & V4L2_PIX_FMT_FLAG_PREMUL_ALPHA;
    wide.ycbcr_enc = MIN (pix->ycbcr_enc, G_MAXUINT8);
    wide.quantization = MIN (pix->quantization, G_MAXUINT8);
    wide.xfer_func = MIN (pix->xfer_func, G_MAXUINT8);
  }
  return wide;
}

static struct v4l2_pix_format
narrow (const struct v4l2_pix_format_mplane *wide)
{
  return (struct v4l2_pix_format){.width = wide->width,
      .height = wide->height,
      .pixelformat = wide->pixelformat,
      .field = wide->field,
      .bytesperline = wide->plane_fmt[0].bytesperline,
      .sizeimage = wide->plane_fmt[0].sizeimage,
      .colorspace = wide->colorspace,
      .priv = V4L2_PIX_FMT_PRIV_MAGIC,
      .flags = wide->flags,
      .ycbcr_enc = wide->ycbcr_enc,
      .quantization = wide->quantization,
      .xfer_func = wide->xfer_func};
}

/* @number if the field @name has such a value, else the default. */
static gint
defined (const gchar *name, guint32 number)
{
  return v4l2pix_label_property_nick (
             v4l2pix_label_property_find (name), (gint) number)
      ? (gint) number
      : 0;
}

static void
read_color (V4l2PixLabel *label, const struct v4l2_pix_format_mplane *pix)
{
  V4l2PixColorimetry *colorimetry = &label->colorimetry;

  colorimetry->colorspace = defined ("colorspace", pix->colorspace);
  colorimetry->xfer_func = defined ("xfer-func", pix->xfer_func);
  colorimetry->ycbcr_enc = defined ("ycbcr-enc", pix->ycbcr_enc);
  colorimetry->hsv_enc = defined ("hsv-enc", pix->ycbcr_enc);
  colorimetry->quantization = defined ("quantization", pix->quantization);
  /* Caps have no name for this one: the 709 curve on unknown primaries. */
  if (pix->colorspace == V4L2PIX_COLORSPACE_BT878) {
    colorimetry->colorspace = V4L2PIX_COLORSPACE_RAW;
    if (!colorimetry->xfer_func)
      colorimetry->xfer_func = V4L2PIX_XFER_FUNC_709;
  }
  if (pix->flags & V4L2_PIX_FMT_FLAG_PREMUL_ALPHA)
    label->premultiplied = TRUE;
}

/* Drivers leave 0 in what they do not know, and then the rules apply. */
static void
read_planes (
    V4l2PixPlaneLayout *plane_layout, const struct v4l2_pix_format_mplane *pix)
{
  gboolean has_strides = TRUE, has_sizes = TRUE;
  gint64 end = 0;

  for (guint p = 0; p < pix->num_planes; p++) {
    plane_layout->strides[p] = pix->plane_fmt[p].bytesperline;
    plane_layout->offsets[p] = end;
    end += pix->plane_fmt[p].sizeimage;
    has_strides &= pix->plane_fmt[p].bytesperline != 0;
    has_sizes &= pix->plane_fmt[p].sizeimage != 0;
  }
  plane_layout->sizeimage = has_sizes ? end : 0;
  if (pix->num_planes > 1 && has_sizes)
    plane_layout->n_offsets = pix->num_planes;
  if (pix->num_planes > 1 && has_strides)
    plane_layout->n_strides = pix->num_planes;
  else
    plane_layout->bytesperline = plane_layout->strides[0];
}

static gboolean
read_picture (V4l2PixLabel *label, const struct v4l2_pix_format_mplane *pix,
    GError **error)
{
  if (pix->width > V4L2PIX_MAX_SIDE || pix->height > V4L2PIX_MAX_SIDE)
    return v4l2pix_fail (error, V4L2PIX_ERROR_TOO_LARGE,
        "%ux%u is past the limit of %d pixels a side", pix->width, pix->height,
        V4L2PIX_MAX_SIDE);
  if (pix->num_planes > V4L2PIX_MAX_PLANES)
    return v4l2pix_fail (error, V4L2PIX_ERROR_INVALID,
        "num_planes is %u, but no format has more than %d", pix->num_planes,
        V4L2PIX_MAX_PLANES);
  if (pix->field > V4L2PIX_FIELD_INTERLACED_BT)
    return v4l2pix_fail (error, V4L2PIX_ERROR_INVALID,
        "field is %u, but V4L2 defines only 0 to %d", pix->field,
        V4L2PIX_FIELD_INTERLACED_BT);

  v4l2pix_label_set_fourcc (label, pix->pixelformat);
  label->width = (gint) pix->width;
  label->height = (gint) pix->height;
  label->field = (gint) pix->field;
  read_color (label, pix);
  read_planes (&label->plane_layout, pix);
  if (label->plane_layout.sizeimage > V4L2PIX_MAX_FRAME_SIZE)
    return v4l2pix_fail (error, V4L2PIX_ERROR_TOO_LARGE,
        "sizeimage is %" G_GINT64_FORMAT ", past the limit of 2 GiB a frame",
        label->plane_layout.sizeimage);
  return TRUE;
}

gboolean
v4l2pix_label_from_v4l2_format (
    V4l2PixLabel *label, const struct v4l2_format *format, GError **error)
{
  struct v4l2_pix_format_mplane pix;

  v4l2pix_label_init (label);
  if (!check_type (format->type, error))
    return FALSE;
  if (is_radio (format->type)) {
    v4l2pix_label_set_fourcc (label, format->fmt.sdr.pixelformat);
    label->plane_layout.sizeimage = format->fmt.sdr.buffersize;
    return TRUE;
  }
  pix = is_single_planar (format->type) ? widen (&format->fmt.pix)
                                        : format->fmt.pix_mp;
  return read_picture (label, &pix, error);
}

static guint32
to_u32 (gint64 value)
{
  return (guint32) CLAMP (value, 0, (gint64) G_MAXUINT32);
}

static guint
count_buffers (const V4l2PixLabel *label, guint type)
{
  const V4l2PixFormat *format = label->format;

  if (is_single_planar (type) || (format && !format->separate_buffers))
    return 1;
  if (!format)
    return CLAMP (label->plane_layout.n_offsets, 1, V4L2PIX_MAX_PLANES);
  /* The compressed multi-planar formats have two buffers. */
  return MAX (v4l2pix_format_traits (format)->n_planes, 2);
}

static void
write_planes (
    struct v4l2_pix_format_mplane *pix, const V4l2PixPlaneLayout *plane_layout)
{
  guint count = pix->num_planes;

  pix->plane_fmt[0].bytesperline = to_u32 (plane_layout->bytesperline);
  for (guint p = 0; p < MIN (count, plane_layout->n_strides); p++)
    pix->plane_fmt[p].bytesperline = to_u32 (plane_layout->strides[p]);

  if (count == 1) {
    pix->plane_fmt[0].sizeimage = to_u32 (plane_layout->sizeimage);
  } else if (plane_layout->n_offsets == count) {
    for (guint p = 0; p < count; p++)
      pix->plane_fmt[p].sizeimage =
          to_u32 ((p + 1 < count ? plane_layout->offsets[p + 1]
                                 : plane_layout->sizeimage) -
              plane_layout->offsets[p]);
  }
}

static void
write_color (struct v4l2_pix_format_mplane *pix, const V4l2PixLabel *label)
{
  V4l2PixModel model =
      label->format ? label->format->model : V4L2PIX_MODEL_NONE;
  V4l2PixColorimetry colorimetry = label->colorimetry;

  if (label->stock.color && label->stock.has_colorimetry) {
    V4l2PixColor color = v4l2pix_label_color (label);

    v4l2pix_color_to_v4l2 (&color, model, &colorimetry);
  }
  pix->colorspace = colorimetry.colorspace;
  pix->xfer_func = colorimetry.xfer_func;
  pix->ycbcr_enc =
      model == V4L2PIX_MODEL_HSV ? colorimetry.hsv_enc : colorimetry.ycbcr_enc;
  pix->quantization = colorimetry.quantization;
  if (label->premultiplied == TRUE)
    pix->flags = V4L2_PIX_FMT_FLAG_PREMUL_ALPHA;
}

gboolean
v4l2pix_label_to_v4l2_request (const V4l2PixLabel *label, guint type,
    struct v4l2_format *format, GError **error)
{
  struct v4l2_pix_format_mplane pix = {.width = to_u32 (label->width),
      .height = to_u32 (label->height),
      .pixelformat =
          label->format ? label->format->fourcc : label->unknown_fourcc,
      .field = label->field,
      .num_planes = count_buffers (label, type)};

  if (!check_type (type, error))
    return FALSE;
  if (label->format && !label->format->fourcc)
    return v4l2pix_fail (error, V4L2PIX_ERROR_UNSUPPORTED,
        "V4L2 has no code for GStreamer's format %s", label->format->name);
  if (label->format &&
      (label->format->support == V4L2PIX_SUPPORT_RADIO) != is_radio (type))
    return v4l2pix_fail (error, V4L2PIX_ERROR_INVALID,
        "%s is a %s format, but buffer type %u is for %s", label->format->name,
        is_radio (type) ? "video" : "radio", type,
        is_radio (type) ? "radio" : "video");
  write_planes (&pix, &label->plane_layout);
  write_color (&pix, label);

  memset (format, 0, sizeof *format);
  format->type = type;
  if (is_radio (type))
    format->fmt.sdr.pixelformat = pix.pixelformat;
  else if (is_single_planar (type))
    format->fmt.pix = narrow (&pix);
  else
    format->fmt.pix_mp = pix;
  return TRUE;
}

static gboolean
has_layout (const struct v4l2_format *format, const V4l2PixLayout *layout)
{
  V4l2PixLabel label;
  V4l2PixInfo info;

  return v4l2pix_label_from_v4l2_format (&label, format, NULL) &&
      v4l2pix_label_resolve (&label, &info, NULL) &&
      v4l2pix_layout_same_planes (&info.layout, layout);
}

/* The format with the same samples and a buffer for each plane, or @format. */
static const V4l2PixFormat *
separate_twin (const V4l2PixFormat *format)
{
  for (guint i = 0; i < v4l2pix_n_formats; i++) {
    if (v4l2pix_formats[i].separate_buffers &&
        v4l2pix_format_same_bytes (&v4l2pix_formats[i], format))
      return &v4l2pix_formats[i];
  }
  return format;
}

static gboolean
write_layout (V4l2PixLabel *label, const V4l2PixLayout *layout, guint type,
    struct v4l2_format *format, GError **error)
{
  label->plane_layout = v4l2pix_plane_layout_in_full (layout);
  if (!v4l2pix_label_to_v4l2_request (label, type, format, error))
    return FALSE;
  if (!has_layout (format, layout) && V4L2_TYPE_IS_MULTIPLANAR (type)) {
    label->format = separate_twin (label->format);
    v4l2pix_label_to_v4l2_request (label, type, format, NULL);
  }
  if (has_layout (format, layout))
    return TRUE;
  return v4l2pix_fail (error, V4L2PIX_ERROR_UNSUPPORTED,
      "V4L2 derives the planes of %s from one bytesperline, so it cannot say "
      "that plane %u has stride %d and offset %" G_GSIZE_FORMAT
      "; use video/x-v4l2 caps without plane-strides and plane-offsets",
      layout->format->name, layout->n_planes - 1,
      layout->stride[layout->n_planes - 1],
      layout->offset[layout->n_planes - 1]);
}

gboolean
v4l2pix_label_to_v4l2_format (const V4l2PixLabel *label, guint type,
    struct v4l2_format *format, GError **error)
{
  V4l2PixLabel whole;
  V4l2PixInfo info;

  if (label->unknown_fourcc)
    return v4l2pix_label_to_v4l2_request (label, type, format, error);
  if (!v4l2pix_label_resolve (label, &info, error))
    return FALSE;
  if (!v4l2pix_label_from_info (&whole, &info))
    return v4l2pix_fail (error, V4L2PIX_ERROR_UNSUPPORTED,
        "V4L2 has no name for the primaries, transfer function or matrix of "
        "this colorimetry; convert to another first");
  if (whole.sample_shift != V4L2PIX_UNSET || whole.packing != V4L2PIX_UNSET)
    return v4l2pix_fail (error, V4L2PIX_ERROR_UNSUPPORTED,
        "V4L2 cannot say a sample-shift or packing; convert to plain %s first",
        label->format->name);

  whole.field = info.layout.field;
  if (info.layout.n_planes > 0)
    return write_layout (&whole, &info.layout, type, format, error);
  whole.plane_layout = label->plane_layout;
  return v4l2pix_label_to_v4l2_request (&whole, type, format, error);
}

/* What caps, properties or a driver say about a stream.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "caps/label.h"

#include <string.h>

#include "caps/stock.h"
#include "format/lookup.h"

void
v4l2pix_label_init (V4l2PixLabel *label)
{
  *label = (V4l2PixLabel){.premultiplied = V4L2PIX_UNSET,
      .sample_shift = V4L2PIX_UNSET,
      .packing = V4L2PIX_UNSET};
}

void
v4l2pix_label_set_fourcc (V4l2PixLabel *label, guint32 fourcc)
{
  label->format = v4l2pix_format_from_fourcc (fourcc);
  label->unknown_fourcc = label->format ? 0 : fourcc;
}

void
v4l2pix_label_set_format_spec (
    V4l2PixLabel *label, const V4l2PixFormatSpec *spec)
{
  label->format = spec->format;
  label->unknown_fourcc = 0;
  if (label->packing == V4L2PIX_UNSET && spec->packing != V4L2PIX_PACKING_MIPI)
    label->packing = spec->packing;
  if (label->sample_shift == V4L2PIX_UNSET &&
      spec->sample_shift != V4L2PIX_OWN_SHIFT)
    label->sample_shift = spec->sample_shift;
  if (!label->colorimetry.quantization && spec->full_range)
    label->colorimetry.quantization = V4L2PIX_QUANTIZATION_FULL;
}

gboolean
v4l2pix_label_states_color (const V4l2PixLabel *label)
{
  const V4l2PixColorimetry *v4l2 = &label->colorimetry;

  return label->stock.has_colorimetry || v4l2->colorspace || v4l2->xfer_func ||
      v4l2->ycbcr_enc || v4l2->hsv_enc || v4l2->quantization;
}

V4l2PixColor
v4l2pix_label_color (const V4l2PixLabel *label)
{
  const V4l2PixFormat *format = label->format;
  V4l2PixModel model = format ? format->model : V4L2PIX_MODEL_NONE;
  V4l2PixColor color;

  if (label->stock.color) {
    gint rows = CLAMP (label->height, 0, V4L2PIX_MAX_SIDE);

    color = v4l2pix_color_from_gst (
        label->stock.has_colorimetry ? &label->stock.colorimetry : NULL, model,
        label->field == V4L2PIX_FIELD_ALTERNATE ? 2 * rows : rows);
    v4l2pix_color_amend (&color, model, &label->colorimetry);
  } else {
    color = v4l2pix_color_from_v4l2 (&label->colorimetry, model);
  }
  if (label->chroma_site != GST_VIDEO_CHROMA_SITE_UNKNOWN) {
    color.chroma_site = label->chroma_site;
    color.assumed.chroma_site = FALSE;
  }
  if (model != V4L2PIX_MODEL_NONE && format->chroma_width <= 1)
    color.chroma_site = GST_VIDEO_CHROMA_SITE_NONE;
  color.premultiplied = label->premultiplied == TRUE && format &&
      v4l2pix_format_traits (format)->has_alpha;
  return color;
}

static gboolean
check_format (const V4l2PixLabel *label, GError **error)
{
  gchar code[V4L2PIX_FOURCC_SIZE];

  if (label->format)
    return TRUE;
  if (!label->unknown_fourcc)
    return v4l2pix_fail (error, V4L2PIX_ERROR_INVALID,
        "no pixel format is given; set pixelformat to a V4L2 name such as "
        "YUYV, or to a FourCC");
  return v4l2pix_fail (error, V4L2PIX_ERROR_UNKNOWN_FORMAT,
      "unknown pixel format '%s' (0x%08x); if its bytes are those of a known "
      "format, say which with v4l2pixlabel pixelformat=NAME",
      v4l2pix_fourcc_to_string (label->unknown_fourcc, code),
      label->unknown_fourcc);
}

static gboolean
resolve_ratios (const V4l2PixLabel *label, V4l2PixInfo *info, GError **error)
{
  gboolean has_par = label->par_d != 0 && label->par_n != 0;

  info->fps_n = label->fps_d ? label->fps_n : 0;
  info->fps_d = label->fps_d ? label->fps_d : 1;
  info->par_n = has_par ? label->par_n : 1;
  info->par_d = has_par ? label->par_d : 1;
  if (info->fps_n < 0 || info->fps_d < 0)
    return v4l2pix_fail (error, V4L2PIX_ERROR_INVALID,
        "framerate=%d/%d is negative; it must be 0/1 or more", info->fps_n,
        info->fps_d);
  if (info->par_n < 0 || info->par_d < 0)
    return v4l2pix_fail (error, V4L2PIX_ERROR_INVALID,
        "pixel-aspect-ratio=%d/%d is negative; it must be above 0", info->par_n,
        info->par_d);
  if (label->rate < 0)
    return v4l2pix_fail (error, V4L2PIX_ERROR_INVALID,
        "rate=%d is negative; it must be 1 or more", label->rate);
  return TRUE;
}

/* Uses GStreamer's strides and offsets wherever the label states none. */
static gboolean
resolve_stock_layout (
    const V4l2PixLabel *label, V4l2PixInfo *info, GError **error)
{
  V4l2PixLayout *layout = &info->layout;
  V4l2PixPlaneLayout plane_layout = label->plane_layout;

  if (!v4l2pix_info_use_stock_layout (info, error))
    return FALSE;
  if (!v4l2pix_label_states_strides (label)) {
    V4l2PixPlaneLayout stock = v4l2pix_plane_layout_in_full (layout);

    if (v4l2pix_label_states_offsets (label)) {
      plane_layout.n_strides = stock.n_strides;
      memcpy (plane_layout.strides, stock.strides, sizeof stock.strides);
    } else {
      plane_layout = stock;
      if (label->plane_layout.sizeimage)
        plane_layout.sizeimage = label->plane_layout.sizeimage;
    }
  }
  if (!v4l2pix_layout_resolve (layout, &plane_layout, error))
    return FALSE;
  if (!info->palette_offset)
    return TRUE;

  info->palette_offset = layout->offset[0] +
      (gsize) layout->stride[0] *
          MAX (layout->height, plane_layout.stored_height);
  plane_layout.sizeimage = MAX ((gint64) layout->size,
      (gint64) info->palette_offset + V4L2PIX_PALETTE_BYTES);
  return v4l2pix_layout_resolve (layout, &plane_layout, error);
}

/* Planes may lie side by side, their rows sharing one stride, but an offset
 * that puts one's samples on another's is a mistake. */
static gboolean
planes_collide (const V4l2PixLayout *layout, guint first, guint later)
{
  gint stride = layout->stride[first];
  guint64 distance = layout->offset[later] - layout->offset[first];
  gint column = (gint) (distance % stride);

  if (layout->offset[later] < layout->offset[first] ||
      distance >= v4l2pix_layout_extent (layout, first, stride))
    return FALSE;
  return stride != layout->stride[later] ||
      column < v4l2pix_layout_min_stride (layout, first) ||
      v4l2pix_layout_min_stride (layout, later) > stride - column;
}

static gboolean
check_offsets (const V4l2PixLayout *layout, GError **error)
{
  for (guint a = 0; a < layout->n_planes; a++) {
    for (guint b = 0; b < layout->n_planes; b++) {
      if (a != b && planes_collide (layout, a, b))
        return v4l2pix_fail (error, V4L2PIX_ERROR_INVALID,
            "plane-offsets make the planes of %s overlap: plane %u starts at "
            "byte %" G_GSIZE_FORMAT ", but plane %u ends at %" G_GUINT64_FORMAT,
            layout->format->name, b, layout->offset[b], a,
            layout->offset[a] +
                v4l2pix_layout_extent (layout, a, layout->stride[a]));
    }
  }
  return TRUE;
}

/* Some drivers give packed samples the name of unpacked ones, and users copy it. */
static void
suggest_packed (const V4l2PixLabel *label, V4l2PixLayout layout, GError **error)
{
  gchar *message;

  if (!error || !*error || !label->plane_layout.bytesperline)
    return;
  layout.format = v4l2pix_format_packed_twin (label->format);
  if (!layout.format ||
      label->plane_layout.bytesperline >= 2 * (gint64) layout.width ||
      !v4l2pix_layout_resolve (&layout, &label->plane_layout, NULL))
    return;
  message = g_strdup_printf ("%s; such rows fit the packed format %s",
      (*error)->message, layout.format->name);
  g_free ((*error)->message);
  (*error)->message = message;
}

gboolean
v4l2pix_label_resolve (
    const V4l2PixLabel *label, V4l2PixInfo *info, GError **error)
{
  const V4l2PixFormat *format = label->format;
  V4l2PixLayout *layout = &info->layout;

  *info = (V4l2PixInfo){0};
  if (!check_format (label, error) || !resolve_ratios (label, info, error))
    return FALSE;

  v4l2pix_layout_init (layout, format, label->width, label->height);
  if (label->field)
    layout->field = label->field;
  if (label->sample_shift != V4L2PIX_UNSET)
    layout->sample_shift = label->sample_shift;
  if (label->packing != V4L2PIX_UNSET)
    layout->packing = label->packing;
  info->color = v4l2pix_label_color (label);
  info->mixed = label->stock.mixed;
  info->is_drm = label->stock.drm;
  if (info->is_drm)
    info->drm_column_lines = label->plane_layout.bytesperline;

  if ((format->support == V4L2PIX_SUPPORT_CODEC ||
          format->support == V4L2PIX_SUPPORT_RADIO) &&
      label->width == 0 && label->height == 0)
    return TRUE;
  if (label->stock.layout && v4l2pix_stock_has_format (format))
    return resolve_stock_layout (label, info, error) &&
        check_offsets (layout, error);
  if (v4l2pix_layout_resolve (layout, &label->plane_layout, error))
    return check_offsets (layout, error);
  suggest_packed (label, *layout, error);
  return FALSE;
}

gboolean
v4l2pix_label_from_info (V4l2PixLabel *label, const V4l2PixInfo *info)
{
  const V4l2PixLayout *layout = &info->layout;

  v4l2pix_label_init (label);
  label->format = layout->format;
  label->width = layout->width;
  label->height = layout->height;
  label->fps_n = info->fps_n;
  label->fps_d = info->fps_d;
  label->par_n = info->par_n;
  label->par_d = info->par_d;
  label->plane_layout = v4l2pix_plane_layout_minimal (layout);
  label->stock.mixed = info->mixed;
  if (layout->field != V4L2PIX_FIELD_NONE)
    label->field = layout->field;
  if (layout->sample_shift != V4L2PIX_OWN_SHIFT)
    label->sample_shift = layout->sample_shift;
  if (layout->packing != V4L2PIX_PACKING_MIPI)
    label->packing = layout->packing;
  if (layout->format->chroma_width > 1)
    label->chroma_site = v4l2pix_chroma_site_named (info->color.chroma_site);
  if (info->color.premultiplied)
    label->premultiplied = TRUE;
  return v4l2pix_color_to_v4l2 (
      &info->color, layout->format->model, &label->colorimetry);
}

GstVideoChromaSite
v4l2pix_chroma_site_named (GstVideoChromaSite site)
{
  if (site == GST_VIDEO_CHROMA_SITE_DV)
    return site;
  site &= GST_VIDEO_CHROMA_SITE_COSITED;
  return site ? site : GST_VIDEO_CHROMA_SITE_NONE;
}

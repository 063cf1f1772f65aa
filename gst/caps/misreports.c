/* Corrects what drivers are known to misreport about their format.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "caps/misreports.h"

#include "format/lookup.h"

/* Rockchip's rkcif pads its packed rows to a multiple of this many bytes. */
#define RKCIF_ALIGNMENT 256

G_GNUC_PRINTF (2, 3)
static void
add_note (GPtrArray *notes, const gchar *format, ...)
{
  va_list arguments;

  va_start (arguments, format);
  if (notes)
    g_ptr_array_add (notes, g_strdup_vprintf (format, arguments));
  va_end (arguments);
}

/* Resolves @label as if it had no other layout than these two values. */
static gboolean
resolve_with (const V4l2PixLabel *label, gint64 bytesperline, gint64 sizeimage,
    V4l2PixInfo *info)
{
  V4l2PixLabel trial = *label;

  trial.plane_layout = (V4l2PixPlaneLayout){
      .bytesperline = bytesperline, .sizeimage = sizeimage};
  return v4l2pix_label_resolve (&trial, info, NULL);
}

gint
v4l2pix_label_find_stride (const V4l2PixLabel *label, gint64 size)
{
  V4l2PixInfo info;
  gint64 stride;

  if (size > V4L2PIX_MAX_FRAME_SIZE || !resolve_with (label, 0, 0, &info) ||
      info.layout.n_planes == 0)
    return 0;
  stride = size * info.layout.stride[0] / (gint64) info.layout.size;
  return resolve_with (label, stride, 0, &info) &&
          (gint64) info.layout.size == size
      ? info.layout.stride[0]
      : 0;
}

static gboolean
correct_packing (V4l2PixLabel *label, GPtrArray *notes)
{
  gint64 stride = label->plane_layout.bytesperline;
  V4l2PixLabel packed = *label;
  gboolean is_rkcif;
  V4l2PixInfo info;

  packed.format = v4l2pix_format_packed_twin (label->format);
  if (!packed.format || stride == 0 || resolve_with (label, stride, 0, &info) ||
      !v4l2pix_label_resolve (&packed, &info, NULL))
    return FALSE;

  is_rkcif = stride ==
      GST_ROUND_UP_N (
          v4l2pix_layout_min_stride (&info.layout, 0), RKCIF_ALIGNMENT);
  if (is_rkcif)
    packed.packing = V4L2PIX_PACKING_LSB_FIRST;
  add_note (notes,
      "the driver says %s, but only packed samples fit its rows of "
      "%" G_GINT64_FORMAT " bytes, so the frames are taken as %s with "
      "packing=%s",
      label->format->name, stride, packed.format->name,
      is_rkcif ? "lsb-first, as from Rockchip's rkcif" : "mipi");
  *label = packed;
  return TRUE;
}

/* A driver that rounds an odd height down loses at most a row of each plane. */
static gboolean
size_is_rounded_down (const V4l2PixLabel *label)
{
  const V4l2PixPlaneLayout *reported = &label->plane_layout;
  V4l2PixInfo info;

  return resolve_with (label, reported->bytesperline, 0, &info) &&
      (gint64) info.layout.size - reported->sizeimage <=
      (gint64) info.layout.stride[0] * (info.layout.n_planes - 1);
}

/* uvcvideo and em28xx count the bytes of all planes in bytesperline, and some
 * drivers count pixels. */
static void
correct_stride (V4l2PixLabel *label, GPtrArray *notes)
{
  V4l2PixPlaneLayout *reported = &label->plane_layout;
  V4l2PixInfo info;

  if (reported->sizeimage == 0 || size_is_rounded_down (label) ||
      !resolve_with (label,
          v4l2pix_label_find_stride (label, reported->sizeimage),
          reported->sizeimage, &info))
    return;
  add_note (notes,
      "the driver's bytesperline of %" G_GINT64_FORMAT " cannot be true of %s "
      "at %dx%d in %" G_GINT64_FORMAT " bytes, so it is taken as %d",
      reported->bytesperline, label->format->name, label->width, label->height,
      reported->sizeimage, info.layout.stride[0]);
  reported->bytesperline = info.layout.stride[0];
}

static void
correct_range (V4l2PixLabel *label, GPtrArray *notes)
{
  if (label->format->model != V4L2PIX_MODEL_BAYER ||
      label->colorimetry.quantization != V4L2PIX_QUANTIZATION_LIMITED)
    return;
  label->colorimetry.quantization = V4L2PIX_QUANTIZATION_FULL;
  add_note (notes,
      "the driver calls %s limited range, which a sensor's samples never are, "
      "so it is taken as full range",
      label->format->name);
}

void
v4l2pix_label_correct_misreports (V4l2PixLabel *label, GPtrArray *notes)
{
  const V4l2PixPlaneLayout *reported = &label->plane_layout;
  V4l2PixInfo info;

  if (!label->format)
    return;
  if (!reported->n_strides && !reported->n_offsets &&
      !v4l2pix_label_resolve (label, &info, NULL) &&
      !correct_packing (label, notes))
    correct_stride (label, notes);
  correct_range (label, notes);
}

/* Gets, tries and sets a driver's format, as a label.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "elements/src/driver-format.h"

#include "caps/caps.h"
#include "caps/label-properties.h"
#include "caps/misreports.h"
#include "caps/v4l2format.h"
#include "device/modes.h"
#include "device/rates.h"
#include "elements/src/debug.h"
#include "format/lookup.h"

guint32
gst_v4l2pix_label_fourcc (const V4l2PixLabel *label)
{
  return label->format ? label->format->fourcc : label->unknown_fourcc;
}

static gboolean
prefix_driver_error (const V4l2PixNode *node, GError **error)
{
  g_prefix_error (error, "%s reports a format that cannot be: ", node->path);
  return FALSE;
}

gboolean
gst_v4l2pix_driver_get_format (
    const V4l2PixNode *node, V4l2PixLabel *current, GError **error)
{
  struct v4l2_format format;

  if (!v4l2pix_node_get_format (node, &format, error))
    return FALSE;
  if (!v4l2pix_label_from_v4l2_format (current, &format, error))
    return prefix_driver_error (node, error);
  if (v4l2pix_node_is_radio (node))
    current->rate = v4l2pix_node_get_sample_rate (node);
  else
    v4l2pix_node_get_frame_rate (node, &current->fps_n, &current->fps_d);
  return TRUE;
}

guint32
gst_v4l2pix_driver_delivered_fourcc (const V4l2PixNode *node, guint32 fourcc)
{
  const V4l2PixFormat *named = v4l2pix_format_from_fourcc (fourcc);
  struct v4l2_format current, format = {node->type};
  V4l2PixLabel label;

  if (!named || !v4l2pix_format_packed_twin (named) ||
      !v4l2pix_node_get_format (node, &current, NULL))
    return fourcc;
  format.fmt.pix = (struct v4l2_pix_format){
      current.fmt.pix.width, current.fmt.pix.height, fourcc};
  if (!v4l2pix_node_try_format (node, &format) ||
      format.fmt.pix.pixelformat != fourcc ||
      !v4l2pix_label_from_v4l2_format (&label, &format, NULL))
    return fourcc;
  v4l2pix_label_correct_misreports (&label, NULL);
  return gst_v4l2pix_label_fourcc (&label);
}

static gint
frame_height (const V4l2PixLabel *label)
{
  return v4l2pix_field_is_single (label->field) ? 2 * label->height
                                                : label->height;
}

static gboolean
same_strides (const V4l2PixPlaneLayout *a, const V4l2PixPlaneLayout *b)
{
  return a->bytesperline == b->bytesperline && a->n_strides == b->n_strides &&
      !memcmp (a->strides, b->strides, a->n_strides * sizeof a->strides[0]);
}

static gboolean
same_rows (const V4l2PixLabel *a, const V4l2PixLabel *b)
{
  return gst_v4l2pix_label_fourcc (a) == gst_v4l2pix_label_fourcc (b) &&
      a->width == b->width;
}

/* Derives every plane's stride from the first. Otherwise a driver would not pad
 * the planes that have buffers of their own. */
static void
spread_stride (V4l2PixLabel *label)
{
  V4l2PixInfo info;

  if (!label->format || !label->format->separate_buffers ||
      !v4l2pix_label_resolve (label, &info, NULL))
    return;
  label->plane_layout.n_strides = info.layout.n_planes;
  for (guint p = 0; p < info.layout.n_planes; p++)
    label->plane_layout.strides[p] = info.layout.stride[p];
}

V4l2PixLabel
gst_v4l2pix_request_complete (
    const V4l2PixLabel *request, const V4l2PixLabel *current)
{
  V4l2PixLabel complete = *request;

  if (!complete.format && !complete.unknown_fourcc)
    v4l2pix_label_set_fourcc (&complete, gst_v4l2pix_label_fourcc (current));
  if (!complete.field)
    complete.field = current->field;
  if (!complete.width)
    complete.width = current->width;
  if (!complete.height)
    complete.height = frame_height (current) /
        (v4l2pix_field_is_single (complete.field) ? 2 : 1);
  if (!complete.fps_n && same_rows (&complete, current) &&
      frame_height (&complete) == frame_height (current)) {
    complete.fps_n = current->fps_n;
    complete.fps_d = current->fps_d;
  }
  if (!complete.rate)
    complete.rate = current->rate;

  if (v4l2pix_label_states_strides (&complete)) {
    spread_stride (&complete);
  } else if (same_rows (&complete, current)) {
    complete.plane_layout.bytesperline = current->plane_layout.bytesperline;
    complete.plane_layout.n_strides = current->plane_layout.n_strides;
    memcpy (complete.plane_layout.strides, current->plane_layout.strides,
        sizeof complete.plane_layout.strides);
  }
  return complete;
}

static gboolean
asks_for_color (const V4l2PixLabel *request)
{
  static const V4l2PixColorimetry defaults;

  return memcmp (&request->colorimetry, &defaults, sizeof defaults) != 0;
}

/* Setting even the same format resets the cropping and rate of some drivers. On
 * a media path it is what brings the node and the pads into line. */
static gboolean
is_current_format (const V4l2PixNode *node, const V4l2PixLabel *request)
{
  V4l2PixLabel current;

  return !node->media && gst_v4l2pix_driver_get_format (node, &current, NULL) &&
      same_rows (request, &current) && request->height == current.height &&
      request->field == current.field &&
      same_strides (&request->plane_layout, &current.plane_layout) &&
      !request->plane_layout.sizeimage && !asks_for_color (request) &&
      request->premultiplied == V4L2PIX_UNSET;
}

static gboolean
write_request (const V4l2PixNode *node, const V4l2PixLabel *request,
    struct v4l2_format *format, GError **error)
{
  if (!v4l2pix_label_to_v4l2_request (request, node->type, format, error))
    return FALSE;
  if (asks_for_color (request))
    v4l2pix_node_request_colorimetry (node, format);
  return TRUE;
}

static gboolean
is_valid (const V4l2PixLabel *label, GError **error)
{
  V4l2PixInfo info;

  return label->unknown_fourcc || v4l2pix_label_resolve (label, &info, error);
}

/* Describes a multi-planar format as planes that follow each other. The
 * driver's sizeimage values are of no use, since each includes a data_offset
 * that is known only once a frame arrives. */
static void
join_buffers (V4l2PixLabel *label)
{
  V4l2PixPlaneLayout *plane_layout = &label->plane_layout;

  plane_layout->n_offsets = 0;
  plane_layout->sizeimage = 0;
  if (plane_layout->n_strides > 0 &&
      plane_layout->n_strides !=
          v4l2pix_format_traits (label->format)->n_planes) {
    plane_layout->bytesperline = plane_layout->strides[0];
    plane_layout->n_strides = 0;
  }
}

/* The last resort: a size that is rounded down, or a layout that is all wrong. */
static gboolean
drop_invalid_plane_layout (V4l2PixLabel *label, GError **error)
{
  g_autoptr (GError) fault = NULL;

  if (is_valid (label, &fault))
    return TRUE;
  GST_WARNING ("ignoring what cannot be true: %s", fault->message);
  label->plane_layout.sizeimage = 0;
  if (!is_valid (label, NULL))
    label->plane_layout = (V4l2PixPlaneLayout){0};
  return is_valid (label, error);
}

void
gst_v4l2pix_driver_correct_format (
    V4l2PixLabel *label, const V4l2PixLabel *request, GPtrArray *notes)
{
  gboolean keeps_range =
      request->colorimetry.quantization == V4L2PIX_QUANTIZATION_LIMITED;
  gint quantization = label->colorimetry.quantization;

  if (keeps_range)
    label->colorimetry.quantization = 0;
  v4l2pix_label_correct_misreports (label, notes);
  if (keeps_range)
    label->colorimetry.quantization = quantization;
}

static void
copy_non_v4l2_fields (V4l2PixLabel *actual, const V4l2PixLabel *request)
{
  actual->chroma_site = request->chroma_site;
  actual->sample_shift = request->sample_shift;
  if (request->packing != V4L2PIX_UNSET)
    actual->packing = request->packing;
  if (request->par_d) {
    actual->par_n = request->par_n;
    actual->par_d = request->par_d;
  }
  if (!actual->fps_d) {
    actual->fps_n = request->fps_n;
    actual->fps_d = request->fps_d;
  }
  if (!actual->rate)
    actual->rate = request->rate;
}

/* Corrects and completes the format that the driver reported, so that it
 * describes the frames. */
static gboolean
complete_driver_format (const V4l2PixNode *node, const V4l2PixLabel *request,
    V4l2PixLabel *actual, GError **error)
{
  V4l2PixPlaneLayout *plane_layout = &actual->plane_layout;
  gboolean is_one_buffer = !plane_layout->n_offsets && !plane_layout->n_strides;
  g_autoptr (GError) fault = NULL;

  if (actual->format && !is_one_buffer)
    join_buffers (actual);
  gst_v4l2pix_driver_correct_format (actual, request, NULL);
  if (!drop_invalid_plane_layout (actual, error))
    return prefix_driver_error (node, error);
  if (!v4l2pix_node_is_radio (node))
    v4l2pix_node_get_pixel_aspect (node, actual->width,
        actual->field == V4L2PIX_FIELD_ALTERNATE ? 2 * actual->height
                                                 : actual->height,
        &actual->par_n, &actual->par_d);

  copy_non_v4l2_fields (actual, request);
  if (is_one_buffer) {
    plane_layout->stored_height = request->plane_layout.stored_height;
    plane_layout->n_offsets = request->plane_layout.n_offsets;
    memcpy (plane_layout->offsets, request->plane_layout.offsets,
        sizeof plane_layout->offsets);
  }
  if (v4l2pix_node_is_radio (node) && !actual->rate)
    return v4l2pix_fail (error, V4L2PIX_ERROR_INVALID,
        "%s does not tell its sample rate, so set `rate`.", node->path);
  if (is_valid (actual, &fault))
    return TRUE;
  g_set_error (error, GST_RESOURCE_ERROR, GST_RESOURCE_ERROR_SETTINGS,
      "The settings do not fit %s: %s.", node->path, fault->message);
  return FALSE;
}

gboolean
gst_v4l2pix_driver_try_format (const V4l2PixNode *node,
    const V4l2PixLabel *request, V4l2PixLabel *actual, GError **error)
{
  struct v4l2_format format, tried;

  if (!write_request (node, request, &format, error))
    return FALSE;
  tried = format;
  /* If the driver has no VIDIOC_TRY_FMT, the request is assumed to be
   * granted. */
  if (is_current_format (node, request))
    v4l2pix_node_get_format (node, &format, NULL);
  else if (v4l2pix_node_try_format (node, &tried))
    format = tried;

  if (!v4l2pix_label_from_v4l2_format (actual, &format, error))
    return prefix_driver_error (node, error);
  if (!request->fps_n &&
      v4l2pix_node_get_frame_rate (node, &actual->fps_n, &actual->fps_d))
    v4l2pix_node_find_nearest_frame_rate (node,
        gst_v4l2pix_label_fourcc (actual), actual->width, actual->height,
        &actual->fps_n, &actual->fps_d);
  return complete_driver_format (node, request, actual, error);
}

gboolean
gst_v4l2pix_driver_set_format (const V4l2PixNode *node,
    const V4l2PixLabel *request, V4l2PixLabel *actual, GError **error)
{
  struct v4l2_format format;

  if (!is_current_format (node, request) &&
      (!write_request (node, request, &format, error) ||
          !v4l2pix_node_set_format (node, &format, error)))
    return FALSE;
  if (v4l2pix_node_is_radio (node) && request->rate)
    v4l2pix_node_set_sample_rate (node, request->rate);
  else if (request->fps_n)
    v4l2pix_node_set_frame_rate (node, request->fps_n, request->fps_d);
  return gst_v4l2pix_driver_get_format (node, actual, error) &&
      complete_driver_format (node, request, actual, error);
}

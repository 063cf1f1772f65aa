/* The formats and sizes that a node offers.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "device/modes.h"

#include "device/media-modes.h"
#include "format/layout.h"

/* V4L2_PIX_FMT_FLAG_SET_CSC, which headers before Linux 5.10 lack. */
#define FLAG_SET_CSC 0x2

/* Before Linux 5.8 this member was still a reserved one. */
#ifdef V4L2_CAP_IO_MC
#define MBUS_CODE mbus_code
#else
#define MBUS_CODE reserved[0]
#endif

gboolean
v4l2pix_node_get_format (
    const V4l2PixNode *node, struct v4l2_format *format, GError **error)
{
  memset (format, 0, sizeof *format);
  format->type = node->type;
  if (!v4l2pix_node_call (
          node, VIDIOC_G_FMT, format, "tell its format (VIDIOC_G_FMT)", error))
    return FALSE;
  if (node->media)
    v4l2pix_media_fit_present (node, format);
  return TRUE;
}

gboolean
v4l2pix_node_try_format (const V4l2PixNode *node, struct v4l2_format *format)
{
  if (node->media)
    return v4l2pix_media_try_format (node, format);
  return v4l2pix_node_ioctl (node, VIDIOC_TRY_FMT, format) == 0;
}

gboolean
v4l2pix_node_set_format (
    const V4l2PixNode *node, struct v4l2_format *format, GError **error)
{
  if (node->media)
    return v4l2pix_media_set_format (node, format, error);
  return v4l2pix_node_call (
      node, VIDIOC_S_FMT, format, "set the format (VIDIOC_S_FMT)", error);
}

/* The colorspace that the driver gives @format by default. */
static guint32
find_colorspace (const V4l2PixNode *node, struct v4l2_format format)
{
  guint32 colorspace;

  if (!v4l2pix_node_try_format (node, &format))
    v4l2pix_node_get_format (node, &format, NULL);
  colorspace = v4l2pix_node_is_multiplanar (node) ? format.fmt.pix_mp.colorspace
                                                  : format.fmt.pix.colorspace;
  return colorspace ? colorspace : V4L2_COLORSPACE_SRGB;
}

/* The kernel discards the other colour values of a request that leaves the
 * colorspace at its default, so that is always stated. */
void
v4l2pix_node_request_colorimetry (
    const V4l2PixNode *node, struct v4l2_format *format)
{
  if (v4l2pix_node_is_multiplanar (node)) {
    if (!format->fmt.pix_mp.colorspace)
      format->fmt.pix_mp.colorspace = find_colorspace (node, *format);
    format->fmt.pix_mp.flags |= FLAG_SET_CSC;
  } else if (!v4l2pix_node_is_radio (node)) {
    if (!format->fmt.pix.colorspace)
      format->fmt.pix.colorspace = find_colorspace (node, *format);
    format->fmt.pix.priv = V4L2_PIX_FMT_PRIV_MAGIC;
    format->fmt.pix.flags |= FLAG_SET_CSC;
  }
}

gboolean
v4l2pix_fourccs_contain (const GArray *fourccs, guint32 fourcc)
{
  for (guint i = 0; i < fourccs->len; i++) {
    if (g_array_index (fourccs, guint32, i) == fourcc)
      return TRUE;
  }
  return FALSE;
}

/* The two picture structures start alike, so `pix` serves for both as far as
 * the size, the FourCC and the field go. */
G_STATIC_ASSERT (offsetof (struct v4l2_pix_format, field) ==
    offsetof (struct v4l2_pix_format_mplane, field));

void
v4l2pix_fourccs_add (GArray *fourccs, guint32 fourcc)
{
  if (fourcc != 0 && !v4l2pix_fourccs_contain (fourccs, fourcc))
    g_array_append_val (fourccs, fourcc);
}

void
v4l2pix_node_list_formats_for_code (
    const V4l2PixNode *node, guint32 code, GArray *fourccs)
{
  for (guint i = 0; i < V4L2PIX_MAX_ENTRIES; i++) {
    struct v4l2_fmtdesc entry = {.index = i, .type = node->type};

    entry.MBUS_CODE = code;
    if (v4l2pix_node_ioctl (node, VIDIOC_ENUM_FMT, &entry) != 0)
      break;
    v4l2pix_fourccs_add (fourccs, entry.pixelformat);
  }
}

GArray *
v4l2pix_node_list_formats (const V4l2PixNode *node)
{
  GArray *fourccs = g_array_new (FALSE, FALSE, sizeof (guint32));
  struct v4l2_format current;

  if (node->media)
    v4l2pix_media_list_formats (node, fourccs);
  else
    v4l2pix_node_list_formats_for_code (node, 0, fourccs);
  if (v4l2pix_node_get_format (node, &current, NULL))
    v4l2pix_fourccs_add (fourccs,
        v4l2pix_node_is_radio (node) ? current.fmt.sdr.pixelformat
                                     : current.fmt.pix.pixelformat);
  return fourccs;
}

static gboolean
make_range (V4l2PixStepRange *range, guint32 min, guint32 max, guint32 step)
{
  step = CLAMP (step, 1, V4L2PIX_MAX_SIDE);
  min = min ? min : step;
  max = MIN (max, V4L2PIX_MAX_SIDE);
  if (min > max)
    return FALSE;
  *range = (V4l2PixStepRange){
      (gint) min, (gint) (max - (max - min) % step), (gint) step};
  return TRUE;
}

static void
add_sizes (GArray *list, const struct v4l2_frmsize_stepwise *range)
{
  V4l2PixFrameSizes sizes;

  if (!make_range (&sizes.width, range->min_width, range->max_width,
          range->step_width) ||
      !make_range (&sizes.height, range->min_height, range->max_height,
          range->step_height))
    return;
  for (guint i = 0; i < list->len; i++) {
    if (!memcmp (
            &g_array_index (list, V4l2PixFrameSizes, i), &sizes, sizeof sizes))
      return;
  }
  g_array_append_val (list, sizes);
}

static void
add_one_size (GArray *list, guint32 width, guint32 height)
{
  add_sizes (list,
      &(struct v4l2_frmsize_stepwise){width, width, 1, height, height, 1});
}

static void
enumerate_sizes (const V4l2PixNode *node, guint32 fourcc, GArray *list)
{
  for (guint i = 0; i < V4L2PIX_MAX_ENTRIES; i++) {
    struct v4l2_frmsizeenum entry = {.index = i, .pixel_format = fourcc};

    if (v4l2pix_node_ioctl (node, VIDIOC_ENUM_FRAMESIZES, &entry) != 0)
      return;
    if (entry.type == V4L2_FRMSIZE_TYPE_CONTINUOUS)
      entry.stepwise.step_width = entry.stepwise.step_height = 1;

    if (entry.type == V4L2_FRMSIZE_TYPE_DISCRETE)
      add_one_size (list, entry.discrete.width, entry.discrete.height);
    else if (entry.type == V4L2_FRMSIZE_TYPE_CONTINUOUS ||
        entry.type == V4L2_FRMSIZE_TYPE_STEPWISE)
      add_sizes (list, &entry.stepwise);
  }
}

static void
enumerate_media_sizes (const V4l2PixNode *node, guint32 fourcc, GArray *list)
{
  g_autoptr (GArray) ranges = v4l2pix_media_list_sizes (node, fourcc);

  for (guint i = 0; i < ranges->len; i++)
    add_sizes (list, &g_array_index (ranges, struct v4l2_frmsize_stepwise, i));
}

static gboolean
try_size (const V4l2PixNode *node, guint32 fourcc, guint32 side,
    struct v4l2_format *format)
{
  memset (format, 0, sizeof *format);
  format->type = node->type;
  format->fmt.pix.pixelformat = fourcc;
  format->fmt.pix.width = format->fmt.pix.height = side;
  return v4l2pix_node_try_format (node, format);
}

GArray *
v4l2pix_node_list_sizes (const V4l2PixNode *node, guint32 fourcc)
{
  GArray *list = g_array_new (FALSE, FALSE, sizeof (V4l2PixFrameSizes));
  struct v4l2_format least, most, current;

  if (node->media)
    enumerate_media_sizes (node, fourcc, list);
  else
    enumerate_sizes (node, fourcc, list);
  if (list->len == 0 && try_size (node, fourcc, 1, &least) &&
      try_size (node, fourcc, V4L2PIX_MAX_SIDE, &most))
    add_sizes (list,
        &(struct v4l2_frmsize_stepwise){least.fmt.pix.width, most.fmt.pix.width,
            1, least.fmt.pix.height, most.fmt.pix.height, 1});
  if (list->len == 0 && v4l2pix_node_get_format (node, &current, NULL))
    add_one_size (list, current.fmt.pix.width, current.fmt.pix.height);
  return list;
}

gboolean
v4l2pix_node_get_pixel_aspect (const V4l2PixNode *node, gint width, gint height,
    gint *numerator, gint *denominator)
{
  struct v4l2_cropcap reply = {.type = V4L2_BUF_TYPE_VIDEO_CAPTURE};
  const struct v4l2_fract *aspect = &reply.pixelaspect;

  if (v4l2pix_node_ioctl (node, VIDIOC_CROPCAP, &reply) != 0 ||
      reply.defrect.width != (guint) width ||
      reply.defrect.height != (guint) height || aspect->numerator == 0 ||
      aspect->denominator == 0 ||
      MAX (aspect->numerator, aspect->denominator) > G_MAXINT)
    return FALSE;
  /* V4L2 divides a pixel's height by its width. */
  *numerator = (gint) aspect->denominator;
  *denominator = (gint) aspect->numerator;
  return TRUE;
}

/* The formats and sizes that a node's media path allows.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "device/media-modes.h"

#include "device/modes.h"
#include "format/lookup.h"

static const V4l2PixMediaMode present_mode;

/* A mode with what it brings to the node. */
typedef struct
{
  V4l2PixMediaMode mode;
  V4l2PixPadFormat pad;
} Choice;

static const V4l2PixEntity *
last_stage (const V4l2PixMedia *media)
{
  return &media->entities[media->n_stages - 1];
}

static void
add_mode (GArray *modes, V4l2PixMediaMode mode)
{
  g_array_append_val (modes, mode);
}

/* A V4l2PixMediaMode for each way to a bus code, the least change first. */
static GArray *
list_codes (const V4l2PixMedia *media)
{
  GArray *modes = g_array_new (FALSE, FALSE, sizeof (V4l2PixMediaMode));
  g_autoptr (GArray) converted = v4l2pix_entity_list_codes (last_stage (media));
  g_autoptr (GArray) sent = v4l2pix_entity_list_codes (&media->entities[0]);

  add_mode (modes, present_mode);
  for (guint i = 0; media->n_stages > 1 && i < converted->len; i++) {
    guint32 code = g_array_index (converted, guint32, i);

    add_mode (modes, (V4l2PixMediaMode){.last.code = code});
  }
  for (guint i = 0; media->n_stages > 2 && i < converted->len; i++) {
    guint32 code = g_array_index (converted, guint32, i);

    add_mode (modes, (V4l2PixMediaMode){.common_code = code});
  }
  for (guint i = 0; i < sent->len; i++) {
    guint32 code = g_array_index (sent, guint32, i);

    add_mode (modes, (V4l2PixMediaMode){.sensor.code = code});
    if (media->n_stages > 1)
      add_mode (
          modes, (V4l2PixMediaMode){.sensor.code = code, .common_code = code});
  }
  return modes;
}

/* The present mode or, if that cannot pass, the first that can. */
static Choice
choose_present (V4l2PixMedia *media)
{
  g_autoptr (GArray) modes = NULL;
  Choice choice = {present_mode};

  if (v4l2pix_media_try_mode (media, &present_mode, &choice.pad))
    return choice;
  modes = list_codes (media);
  for (guint i = 0; i < modes->len; i++) {
    choice.mode = g_array_index (modes, V4l2PixMediaMode, i);
    if (v4l2pix_media_try_mode (media, &choice.mode, &choice.pad))
      return choice;
  }
  return (Choice){present_mode,
      v4l2pix_pad_get_format (
          last_stage (media)->device, last_stage (media)->source_pad)};
}

void
v4l2pix_media_list_formats (const V4l2PixNode *node, GArray *fourccs)
{
  g_autoptr (GArray) modes = list_codes (node->media);
  V4l2PixPadFormat pad;

  for (guint i = 0; i < modes->len; i++) {
    if (v4l2pix_media_try_mode (
            node->media, &g_array_index (modes, V4l2PixMediaMode, i), &pad))
      v4l2pix_node_list_formats_for_code (node, pad.code, fourccs);
  }
}

/* @fourcc if the node can store @code as that, or else its first choice. */
static guint32
nearest_fourcc (const V4l2PixNode *node, guint32 code, guint32 fourcc)
{
  g_autoptr (GArray) fourccs = g_array_new (FALSE, FALSE, sizeof (guint32));

  v4l2pix_node_list_formats_for_code (node, code, fourccs);
  return fourccs->len == 0 || v4l2pix_fourccs_contain (fourccs, fourcc)
      ? fourcc
      : g_array_index (fourccs, guint32, 0);
}

static gboolean
can_store (const V4l2PixNode *node, guint32 code, guint32 fourcc)
{
  g_autoptr (GArray) fourccs = g_array_new (FALSE, FALSE, sizeof (guint32));

  v4l2pix_node_list_formats_for_code (node, code, fourccs);
  return v4l2pix_fourccs_contain (fourccs, fourcc);
}

static gboolean
choose_code (const V4l2PixNode *node, guint32 fourcc, Choice *choice)
{
  g_autoptr (GArray) modes = list_codes (node->media);

  for (guint i = 0; i < modes->len; i++) {
    choice->mode = g_array_index (modes, V4l2PixMediaMode, i);
    if (v4l2pix_media_try_mode (node->media, &choice->mode, &choice->pad) &&
        can_store (node, choice->pad.code, fourcc))
      return TRUE;
  }
  return FALSE;
}

gchar *
v4l2pix_media_advise_on_branches (const V4l2PixNode *node, guint32 fourcc)
{
  g_autoptr (GArray) modes = node->media ? list_codes (node->media) : NULL;

  for (guint i = 0; modes && i < modes->len; i++) {
    V4l2PixPadFormat pad;
    const gchar *command = v4l2pix_media_try_without_branches (
        node->media, &g_array_index (modes, V4l2PixMediaMode, i), &pad);

    if (!pad.code || !can_store (node, pad.code, fourcc))
      continue;
    if (!command)
      break;
    return g_strdup_printf (" Another output of the same sensor cannot take "
                            "that format. To unlink it, run: %s",
        command);
  }
  return g_strdup ("");
}

/* The sensor takes its nearest size, and the last stage may scale that. */
static Choice
resize (V4l2PixMedia *media, Choice choice, guint32 width, guint32 height)
{
  Choice resized = choice;

  if (width == choice.pad.width && height == choice.pad.height)
    return choice;
  resized.mode.sensor.width = resized.mode.last.width = width;
  resized.mode.sensor.height = resized.mode.last.height = height;
  return v4l2pix_media_try_mode (media, &resized.mode, &resized.pad) &&
          resized.pad.code == choice.pad.code
      ? resized
      : choice;
}

static void
add_sizes (
    GArray *list, const V4l2PixPadFormat *least, const V4l2PixPadFormat *most)
{
  struct v4l2_frmsize_stepwise range = {
      least->width, most->width, 1, least->height, most->height, 1};

  g_array_append_val (list, range);
}

GArray *
v4l2pix_media_list_sizes (const V4l2PixNode *node, guint32 fourcc)
{
  GArray *list =
      g_array_new (FALSE, FALSE, sizeof (struct v4l2_frmsize_stepwise));
  V4l2PixMedia *media = node->media;
  const V4l2PixEntity *sensor = &media->entities[0];
  Choice choice;
  guint32 code;

  if (!choose_code (node, fourcc, &choice))
    return list;
  add_sizes (list, &choice.pad, &choice.pad);
  code = choice.mode.sensor.code ? choice.mode.sensor.code
                                 : v4l2pix_media_get_sensor_format (media).code;
  for (guint i = 0; i < V4L2PIX_MAX_ENTRIES; i++) {
    struct v4l2_subdev_frame_size_enum entry = {
        i, sensor->source_pad, code, .which = V4L2_SUBDEV_FORMAT_ACTIVE};
    Choice least, most;

    if (v4l2pix_node_ioctl (
            sensor->device, VIDIOC_SUBDEV_ENUM_FRAME_SIZE, &entry) != 0)
      break;
    least = resize (media, choice, entry.min_width, entry.min_height);
    most = resize (media, choice, entry.max_width, entry.max_height);
    add_sizes (list, &least.pad, &most.pad);
  }
  return list;
}

/* Such a node repeats whatever colorimetry it is told, or states none, so the
 * pad's is the true one. If the node itself turns Y'CbCr into RGB, the pad's
 * encoding and range no longer apply. */
static void
copy_colorimetry (const V4l2PixNode *node, const V4l2PixPadFormat *pad,
    struct v4l2_format *format)
{
  const V4l2PixFormat *stored =
      v4l2pix_format_from_fourcc (format->fmt.pix.pixelformat);
  gboolean is_rgb_code = v4l2pix_bus_family (pad->code) == V4L2PIX_BUS_RGB;
  gboolean converts =
      stored && is_rgb_code != (stored->model == V4L2PIX_MODEL_RGB);
  guint8 encoding = converts ? 0 : pad->ycbcr_enc;
  guint8 quantization = converts ? 0 : pad->quantization;

  if (v4l2pix_node_is_multiplanar (node)) {
    format->fmt.pix_mp.colorspace = pad->colorspace;
    format->fmt.pix_mp.xfer_func = pad->xfer_func;
    format->fmt.pix_mp.ycbcr_enc = encoding;
    format->fmt.pix_mp.quantization = quantization;
  } else {
    format->fmt.pix.priv = V4L2_PIX_FMT_PRIV_MAGIC;
    format->fmt.pix.colorspace = pad->colorspace;
    format->fmt.pix.xfer_func = pad->xfer_func;
    format->fmt.pix.ycbcr_enc = encoding;
    format->fmt.pix.quantization = quantization;
  }
}

/* Fits @format to @pad, and sends it with VIDIOC_TRY_FMT or VIDIOC_S_FMT.
 * Returns 0 or an errno. */
static gint
send_fitted (const V4l2PixNode *node, gulong request,
    const V4l2PixPadFormat *pad, struct v4l2_format *format)
{
  struct v4l2_pix_format *pix = &format->fmt.pix;
  guint32 fourcc = nearest_fourcc (node, pad->code, pix->pixelformat);
  gint code;

  /* Strides hold only for the rows that they were given with. */
  if (fourcc != pix->pixelformat || pad->width != pix->width ||
      pad->height != pix->height) {
    memset (&format->fmt, 0, sizeof format->fmt);
    *pix = (struct v4l2_pix_format){pad->width, pad->height, fourcc};
  }
  pix->field = pad->field;
  copy_colorimetry (node, pad, format);
  code = v4l2pix_node_ioctl (node, request, format);
  if (pad->colorspace)
    copy_colorimetry (node, pad, format);
  return code;
}

void
v4l2pix_media_fit_present (const V4l2PixNode *node, struct v4l2_format *format)
{
  Choice choice = choose_present (node->media);

  send_fitted (node, VIDIOC_TRY_FMT, &choice.pad, format);
}

static Choice
choose (const V4l2PixNode *node, const struct v4l2_pix_format *pix)
{
  Choice choice;

  if (!choose_code (node, pix->pixelformat, &choice))
    choice = choose_present (node->media);
  return resize (node->media, choice, pix->width, pix->height);
}

gboolean
v4l2pix_media_try_format (const V4l2PixNode *node, struct v4l2_format *format)
{
  Choice choice = choose (node, &format->fmt.pix);

  return send_fitted (node, VIDIOC_TRY_FMT, &choice.pad, format) == 0;
}

static gboolean
set_fitted (const V4l2PixNode *node, const V4l2PixPadFormat *pad,
    struct v4l2_format *format, GError **error)
{
  gint code = send_fitted (node, VIDIOC_S_FMT, pad, format);

  return code == 0 ||
      v4l2pix_node_fail (node, code, "set the format (VIDIOC_S_FMT)", error);
}

/* The node comes first, since the sensor of a busy one must not be touched. It
 * is set again if the path gives something other than it did when tried. */
gboolean
v4l2pix_media_set_format (
    const V4l2PixNode *node, struct v4l2_format *format, GError **error)
{
  Choice choice = choose (node, &format->fmt.pix);
  V4l2PixPadFormat pad;

  if (!set_fitted (node, &choice.pad, format, error) ||
      !v4l2pix_media_set_mode (node->media, &choice.mode, &pad, error))
    return FALSE;
  return memcmp (&pad, &choice.pad, sizeof pad) == 0 ||
      set_fitted (node, &pad, format, error);
}

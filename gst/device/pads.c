/* Formats on the pads of a media path, and how they pass along it.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "device/pads.h"

#include "device/modes.h"

#define TRY V4L2_SUBDEV_FORMAT_TRY
#define ACTIVE V4L2_SUBDEV_FORMAT_ACTIVE

static V4l2PixPadFormat
get_format (const V4l2PixNode *device, guint pad, guint32 which)
{
  struct v4l2_subdev_format reply = {which, pad};

  if (pad == V4L2PIX_NO_PAD ||
      v4l2pix_node_ioctl (device, VIDIOC_SUBDEV_G_FMT, &reply) != 0)
    return (V4l2PixPadFormat){0};
  return reply.format;
}

V4l2PixPadFormat
v4l2pix_pad_get_format (const V4l2PixNode *device, guint pad)
{
  return get_format (device, pad, ACTIVE);
}

V4l2PixPadFormat
v4l2pix_media_get_sensor_format (const V4l2PixMedia *media)
{
  return get_format (
      media->entities[0].device, media->entities[0].source_pad, ACTIVE);
}

/* Replaces @format with what the pad grants. Returns 0 or an errno. */
static gint
set_format (const V4l2PixNode *device, guint pad, guint32 which,
    V4l2PixPadFormat *format)
{
  struct v4l2_subdev_format request = {which, pad, *format};
  gint code = v4l2pix_node_ioctl (device, VIDIOC_SUBDEV_S_FMT, &request);

  if (code == 0)
    *format = request.format;
  return code;
}

GArray *
v4l2pix_entity_list_codes (const V4l2PixEntity *entity)
{
  GArray *codes = g_array_new (FALSE, FALSE, sizeof (guint32));

  for (guint i = 0; i < V4L2PIX_MAX_ENTRIES; i++) {
    struct v4l2_subdev_mbus_code_enum entry = {
        .pad = entity->source_pad, .index = i, .which = ACTIVE};

    if (v4l2pix_node_ioctl (
            entity->device, VIDIOC_SUBDEV_ENUM_MBUS_CODE, &entry) != 0)
      break;
    g_array_append_val (codes, entry.code);
  }
  return codes;
}

/* The kernel's rule for the two ends of a link. */
static gboolean
matches (const V4l2PixPadFormat *source, const V4l2PixPadFormat *sink)
{
  return source->code == sink->code && source->width == sink->width &&
      source->height == sink->height &&
      (source->field == sink->field || sink->field == V4L2_FIELD_NONE);
}

static V4l2PixPadFormat
with_request (V4l2PixPadFormat format, const V4l2PixPadRequest *request)
{
  if (request->code)
    format.code = request->code;
  if (request->width && request->height) {
    format.width = request->width;
    format.height = request->height;
  }
  return format;
}

/* Tries first, since setting even the same mode resets some sensors' timing. */
static gint
pass_sensor (const V4l2PixMedia *media, const V4l2PixPadRequest *request,
    guint32 which, V4l2PixPadFormat *format)
{
  const V4l2PixEntity *sensor = &media->entities[0];
  V4l2PixPadFormat present = v4l2pix_media_get_sensor_format (media);

  *format = with_request (present, request);
  if (matches (format, &present) ||
      set_format (sensor->device, sensor->source_pad, TRY, format) != 0 ||
      matches (format, &present)) {
    *format = present;
    return 0;
  }
  return which == ACTIVE
      ? set_format (sensor->device, sensor->source_pad, ACTIVE, format)
      : 0;
}

/* Most drivers reset their crops with the sink's format, but rkisp1 only
 * shrinks them. */
static gint
set_sink (
    const V4l2PixEntity *entity, guint32 which, const V4l2PixPadFormat *input)
{
  const guint pads[] = {entity->sink_pad, entity->source_pad};
  V4l2PixPadFormat granted = *input;
  gint code = set_format (entity->device, entity->sink_pad, which, &granted);

  if (code != 0 || !matches (input, &granted))
    return code ? code : EPIPE;
  for (guint i = 0; i < G_N_ELEMENTS (pads); i++) {
    struct v4l2_subdev_selection crop = {which, pads[i], V4L2_SEL_TGT_CROP,
        .r = {0, 0, input->width, input->height}};

    v4l2pix_node_ioctl (entity->device, VIDIOC_SUBDEV_S_SELECTION, &crop);
  }
  return 0;
}

/* imx8-isi repeats whatever colorimetry its source pad is told. An encoding and
 * a range do not outlast a conversion to another family. */
static void
inherit_colorimetry (V4l2PixPadFormat *output, const V4l2PixPadFormat *input)
{
  gboolean converts =
      v4l2pix_bus_family (output->code) != v4l2pix_bus_family (input->code);

  output->colorspace = input->colorspace;
  output->xfer_func = input->xfer_func;
  output->ycbcr_enc = converts ? 0 : input->ycbcr_enc;
  output->quantization = converts ? 0 : input->quantization;
}

static gboolean
same_colorimetry (const V4l2PixPadFormat *a, const V4l2PixPadFormat *b)
{
  return a->colorspace == b->colorspace && a->xfer_func == b->xfer_func &&
      a->ycbcr_enc == b->ycbcr_enc && a->quantization == b->quantization;
}

static gboolean
is_bayer (guint32 code)
{
  return v4l2pix_bus_family (code) == V4L2PIX_BUS_BAYER;
}

/* Gives a sub-device the input @format, and replaces that with its output. One
 * that was converting to another code goes on doing so. */
static gint
pass_subdevice (const V4l2PixEntity *entity, V4l2PixPadRequest request,
    guint32 which, V4l2PixPadFormat *format)
{
  V4l2PixPadFormat sink = get_format (entity->device, entity->sink_pad, ACTIVE);
  V4l2PixPadFormat source =
      get_format (entity->device, entity->source_pad, ACTIVE);
  gboolean keeps_input = matches (format, &sink);
  V4l2PixPadFormat output =
      keeps_input || source.code != sink.code ? source : *format;
  gint code = 0;

  if (!sink.code)
    return 0;
  if (!keeps_input) {
    output.width = format->width;
    output.height = format->height;
  }
  /* rkisp1 agrees to scale a mosaic, or to give it another order, and then does
   * neither. */
  if (is_bayer (request.code) && request.code != format->code)
    request.code = 0;
  if (is_bayer (request.code) && request.code != source.code)
    request = (V4l2PixPadRequest){request.code, format->width, format->height};
  else if (is_bayer (request.code ? request.code : output.code))
    request.width = request.height = 0;
  output = with_request (output, &request);
  if (keeps_input && matches (&output, &source)) {
    /* The kernel does not check colorimetry along links, so a receiver may still
     * repeat that of an earlier mode, or none. */
    if (format->colorspace && source.code == sink.code &&
        same_colorimetry (&source, &sink))
      inherit_colorimetry (&source, format);
    *format = source;
    return 0;
  }
  /* The state for trying does not start as a copy of the active one. */
  if (!keeps_input || which == TRY)
    code = set_sink (entity, which, format);
  if (code == 0 && source.code) {
    inherit_colorimetry (&output, format);
    set_format (entity->device, entity->source_pad, which, &output);
    *format = get_format (entity->device, entity->source_pad, which);
  }
  return code;
}

/* Makes another capture node fit its pad, as the kernel demands. */
static gint
pass_node (const V4l2PixNode *node, guint32 which, const V4l2PixPadFormat *pad)
{
  g_autoptr (GArray) fourccs = g_array_new (FALSE, FALSE, sizeof (guint32));
  struct v4l2_format format = {node->type};
  struct v4l2_pix_format was;

  v4l2pix_node_list_formats_for_code (node, pad->code, fourccs);
  if (fourccs->len == 0)
    return EPIPE;
  if (which == TRY || v4l2pix_node_ioctl (node, VIDIOC_G_FMT, &format) != 0)
    return 0;
  was = format.fmt.pix;
  if (!v4l2pix_fourccs_contain (fourccs, was.pixelformat))
    was.pixelformat = g_array_index (fourccs, guint32, 0);
  else if (was.width == pad->width && was.height == pad->height)
    return 0;
  memset (&format.fmt, 0, sizeof format.fmt);
  format.fmt.pix = (struct v4l2_pix_format){
      pad->width, pad->height, was.pixelformat, pad->field};
  return v4l2pix_node_ioctl (node, VIDIOC_S_FMT, &format);
}

/* A scaler on a branch keeps its output's size, so that less has to change. */
static gint
pass_branch (
    const V4l2PixEntity *entity, guint32 which, V4l2PixPadFormat *format)
{
  V4l2PixPadFormat source =
      get_format (entity->device, entity->source_pad, ACTIVE);

  if (entity->sink_pad == V4L2PIX_NO_PAD)
    return pass_node (entity->device, which, format);
  return pass_subdevice (entity,
      (V4l2PixPadRequest){0, source.width, source.height}, which, format);
}

static gboolean
explain (const V4l2PixEntity *entity, gint code, const V4l2PixPadFormat *input,
    GError **error)
{
  if (code != EPIPE)
    return v4l2pix_node_fail (entity->device, code,
        "set a pad's format (VIDIOC_SUBDEV_S_FMT)", error);
  g_set_error (error, GST_RESOURCE_ERROR, GST_RESOURCE_ERROR_READ,
      "The sub-device %s does not take the bus code 0x%04x at %ux%u that "
      "reaches it. Choose another of the sensor's modes; `media-ctl -p` shows "
      "the path.",
      entity->device->path, input->code, input->width, input->height);
  return FALSE;
}

/* What a pass along the path and its branches came to. */
typedef struct
{
  /* What each entity puts out, or for one that failed, what it was given. */
  V4l2PixPadFormat outputs[V4L2PIX_MAX_ENTITIES];
  /* The first entity that failed, if any, and its errno. */
  const V4l2PixEntity *failed;
  gint code;
} Pass;

static Pass
propagate (V4l2PixMedia *media, const V4l2PixMediaMode *mode, guint32 which)
{
  g_autoptr (GMutexLocker) locker G_GNUC_UNUSED =
      g_mutex_locker_new (&media->lock);
  guint last = media->n_stages - 1;
  Pass pass = {0};

  for (guint i = 0; i < media->n_entities && pass.code == 0; i++) {
    const V4l2PixEntity *entity = &media->entities[i];
    V4l2PixPadRequest request = i == last ? mode->last : (V4l2PixPadRequest){0};
    V4l2PixPadFormat *format = &pass.outputs[i];

    if (mode->common_code)
      request.code = mode->common_code;
    *format = pass.outputs[entity->feeder];
    if (i == 0)
      pass.code = pass_sensor (media, &mode->sensor, which, format);
    else if (i <= last)
      pass.code = pass_subdevice (entity, request, which, format);
    else
      pass.code = pass_branch (entity, which, format);
    if (pass.code != 0)
      pass.failed = entity;
  }
  return pass;
}

static gboolean
failed_on_path (const V4l2PixMedia *media, const Pass *pass)
{
  return pass->failed && pass->failed < media->entities + media->n_stages;
}

/* A branch rules out other codes. The present one is for the kernel to judge,
 * unless a branch that cannot be cut off refuses it. */
static gboolean
is_ruled_out (
    const V4l2PixMedia *media, const V4l2PixMediaMode *mode, const Pass *pass)
{
  return failed_on_path (media, pass) ||
      (pass->failed &&
          (mode->sensor.code || mode->common_code ||
              (pass->code == EPIPE && !pass->failed->cut_command)));
}

gboolean
v4l2pix_media_try_mode (
    V4l2PixMedia *media, const V4l2PixMediaMode *mode, V4l2PixPadFormat *result)
{
  Pass pass = propagate (media, mode, TRY);

  *result = pass.outputs[media->n_stages - 1];
  return !is_ruled_out (media, mode, &pass);
}

const gchar *
v4l2pix_media_try_without_branches (
    V4l2PixMedia *media, const V4l2PixMediaMode *mode, V4l2PixPadFormat *result)
{
  Pass pass = propagate (media, mode, TRY);

  *result = failed_on_path (media, &pass) ? (V4l2PixPadFormat){0}
                                          : pass.outputs[media->n_stages - 1];
  return pass.code == EPIPE ? pass.failed->cut_command : NULL;
}

gboolean
v4l2pix_media_set_mode (V4l2PixMedia *media, const V4l2PixMediaMode *mode,
    V4l2PixPadFormat *result, GError **error)
{
  Pass pass = propagate (media, mode, ACTIVE);

  *result = pass.outputs[media->n_stages - 1];
  return !is_ruled_out (media, mode, &pass) ||
      explain (pass.failed, pass.code,
          &pass.outputs[pass.failed - media->entities], error);
}

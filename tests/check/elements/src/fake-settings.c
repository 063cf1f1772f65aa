/* The fake driver's formats, rates, inputs and controls.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include <string.h>

#include "elements/src/fake.h"

#define FLAG_SET_CSC 0x2
/* The sizes of a driver that enumerates none. */
#define MIN_SIDE 16
#define MAX_SIDE 640

static const FakeFormat *
find_format (guint32 fourcc)
{
  for (const FakeFormat *format = fake.formats; format->fourcc; format++) {
    if (format->fourcc == fourcc)
      return format;
  }
  return fake.formats;
}

static guint
distance (const struct v4l2_frmsizeenum *size,
    const struct v4l2_pix_format_mplane *pix)
{
  return ABS ((gint) (size->discrete.width - pix->width)) +
      ABS ((gint) (size->discrete.height - pix->height));
}

static void
adjust_size (struct v4l2_pix_format_mplane *pix)
{
  const struct v4l2_frmsizeenum *best = fake.sizes;

  if (fake.timings.width && !(fake.abilities & V4L2_CAP_IO_MC)) {
    pix->width = fake.timings.width;
    pix->height = fake.timings.height;
  } else if (best->type == V4L2_FRMSIZE_TYPE_DISCRETE) {
    for (const struct v4l2_frmsizeenum *size = best; size->type; size++)
      best = distance (size, pix) < distance (best, pix) ? size : best;
    pix->width = best->discrete.width;
    pix->height = best->discrete.height;
  } else {
    pix->width = CLAMP (pix->width, MIN_SIDE, MAX_SIDE);
    pix->height = CLAMP (pix->height, MIN_SIDE, MAX_SIDE);
  }
}

static void
adjust (struct v4l2_pix_format_mplane *pix)
{
  const FakeFormat *format = find_format (pix->pixelformat);

  pix->pixelformat = format->fourcc;
  pix->field = pix->field ? pix->field : V4L2_FIELD_NONE;
  adjust_size (pix);
  /* The kernel clears the other colour values if there is no colorspace. */
  if (!fake.honours_csc || !(pix->flags & FLAG_SET_CSC) || !pix->colorspace) {
    pix->colorspace = fake.pix.colorspace;
    pix->xfer_func = fake.pix.xfer_func;
    pix->ycbcr_enc = fake.pix.ycbcr_enc;
    pix->quantization = fake.pix.quantization;
  }
  pix->flags = fake.pix.flags;
  pix->num_planes = 0;
  for (guint p = 0; p < FAKE_MAX_PLANES && format->halves[p]; p++) {
    guint32 stride =
        MAX (pix->plane_fmt[p].bytesperline, pix->width * format->bits / 8);

    pix->plane_fmt[p].bytesperline = format->bits ? stride : 0;
    pix->plane_fmt[p].sizeimage = format->bits
        ? stride * pix->height * format->halves[p] / 2
        : FAKE_PACKET_SIZE;
    pix->num_planes++;
  }
  if (fake.amend)
    fake.amend (pix);
}

struct v4l2_pix_format_mplane
fake_present_format (void)
{
  struct v4l2_pix_format_mplane pix = fake.pix;

  adjust (&pix);
  return pix;
}

static struct v4l2_pix_format_mplane
read_format (const struct v4l2_format *format)
{
  const struct v4l2_pix_format *pix = &format->fmt.pix;
  gboolean is_extended = pix->priv == V4L2_PIX_FMT_PRIV_MAGIC;

  if (format->type == V4L2_BUF_TYPE_VIDEO_CAPTURE_MPLANE)
    return format->fmt.pix_mp;
  if (format->type == V4L2_BUF_TYPE_SDR_CAPTURE)
    return (struct v4l2_pix_format_mplane){
        .pixelformat = format->fmt.sdr.pixelformat};
  return (struct v4l2_pix_format_mplane){pix->width, pix->height,
      pix->pixelformat, pix->field, pix->colorspace, {{0, pix->bytesperline}},
      .flags = is_extended ? pix->flags : 0, .ycbcr_enc = pix->ycbcr_enc,
      .quantization = pix->quantization, .xfer_func = pix->xfer_func};
}

static void
write_format (struct v4l2_format *format, struct v4l2_pix_format_mplane pix)
{
  if (format->type == V4L2_BUF_TYPE_VIDEO_CAPTURE_MPLANE)
    format->fmt.pix_mp = pix;
  else if (format->type == V4L2_BUF_TYPE_SDR_CAPTURE)
    format->fmt.sdr =
        (struct v4l2_sdr_format){pix.pixelformat, pix.plane_fmt[0].sizeimage};
  else
    format->fmt.pix = (struct v4l2_pix_format){pix.width, pix.height,
        pix.pixelformat, pix.field, pix.plane_fmt[0].bytesperline,
        pix.plane_fmt[0].sizeimage, pix.colorspace,
        fake.lacks_priv ? 0 : V4L2_PIX_FMT_PRIV_MAGIC, pix.flags,
        {pix.ycbcr_enc}, pix.quantization, pix.xfer_func};
}

static guint
first_interval (guint32 fourcc)
{
  guint index = 0;

  while (fourcc == fake.slow_fourcc && fake.intervals[index + 1].type)
    index++;
  return index;
}

static gint
try_format (struct v4l2_format *format, gboolean keep)
{
  struct v4l2_pix_format_mplane pix = read_format (format);

  if (fake.sensor_mode) {
    pix.width = fake.sizes[fake.sensor_mode].discrete.width;
    pix.height = fake.sizes[fake.sensor_mode].discrete.height;
  }
  adjust (&pix);
  write_format (format, pix);
  if (!keep)
    return 0;
  fake.pix = pix;
  fake.wants_format = FALSE;
  if (fake.slow_fourcc)
    fake.interval = fake.intervals[first_interval (pix.pixelformat)].discrete;
  return 0;
}

static gint
enumerate (gulong request, gpointer argument)
{
  guint32 asked = *(guint32 *) argument;
  guint32 index = fake.lists_never_end ? 0 : MIN (asked, FAKE_MAX - 1);

  if (request == VIDIOC_ENUM_FRAMEINTERVALS)
    index +=
        first_interval (((struct v4l2_frmivalenum *) argument)->pixel_format);
  if (request == VIDIOC_ENUM_FMT &&
      ((struct v4l2_fmtdesc *) argument)->mbus_code)
    return fake_media_list_format (argument);
  if (request == VIDIOC_ENUM_FMT && fake.formats[index].fourcc)
    ((struct v4l2_fmtdesc *) argument)->pixelformat =
        fake.formats[index].fourcc;
  else if (request == VIDIOC_ENUM_FRAMESIZES && fake.sizes[index].type)
    *(struct v4l2_frmsizeenum *) argument = fake.sizes[index];
  else if (request == VIDIOC_ENUM_FRAMEINTERVALS && fake.intervals[index].type)
    *(struct v4l2_frmivalenum *) argument = fake.intervals[index];
  else
    return EINVAL;
  return 0;
}

static gint
handle_parameters (gulong request, struct v4l2_captureparm *parameters)
{
  struct v4l2_fract asked = parameters->timeperframe;

  if (!fake.interval.numerator)
    return ENOTTY;
  for (guint i = first_interval (fake.pix.pixelformat);
       request == VIDIOC_S_PARM && fake.intervals[i].type; i++) {
    if (fake.intervals[i].type != V4L2_FRMIVAL_TYPE_DISCRETE ||
        !memcmp (&fake.intervals[i].discrete, &asked, sizeof asked))
      fake.interval = asked;
  }
  parameters->capability = V4L2_CAP_TIMEPERFRAME;
  parameters->timeperframe = fake.interval;
  return 0;
}

gint
fake_handle_timings (gulong request, struct v4l2_dv_timings *timings)
{
  if (!fake.timings.width)
    return ENODATA;
  if (request == VIDIOC_S_DV_TIMINGS)
    fake.timings = timings->bt;
  timings->bt = request == VIDIOC_QUERY_DV_TIMINGS ? fake.signal : fake.timings;
  return timings->bt.width ? 0 : ENOLINK;
}

static gint
handle_input (gulong request, gpointer argument)
{
  const struct v4l2_input inputs[] = {
      {0, "Camera", .status = fake.input_status},
      {1, "Composite", .status = fake.input_status,
          .capabilities = V4L2_IN_CAP_STD}};
  gint *index = argument;

  if (request == VIDIOC_G_INPUT)
    *index = fake.input;
  else if (*index >= (gint) G_N_ELEMENTS (inputs))
    return EINVAL;
  else if (request == VIDIOC_S_INPUT)
    fake.input = *index;
  else
    *(struct v4l2_input *) argument = inputs[*index];
  return 0;
}

static const struct v4l2_queryctrl node_controls[] = {
    {FAKE_CID_BOOLEAN, V4L2_CTRL_TYPE_BOOLEAN, "White Balance, Automatic"},
    {FAKE_CID_INTEGER, V4L2_CTRL_TYPE_INTEGER, "Temperature (K)", 2800, 6500},
    {FAKE_CID_MODE, V4L2_CTRL_TYPE_INTEGER, "Sensor Mode", 0, 2},
    {0},
};

gint
fake_query_control (
    const struct v4l2_queryctrl *controls, struct v4l2_queryctrl *control)
{
  for (guint i = 0; controls[i].id; i++) {
    if (control->id & V4L2_CTRL_FLAG_NEXT_CTRL
            ? controls[i].id > (control->id & ~V4L2_CTRL_FLAG_NEXT_CTRL)
            : controls[i].id == control->id) {
      *control = controls[i];
      return 0;
    }
  }
  return EINVAL;
}

/* As on a webcam, the temperature can be set only while it is not automatic. */
static gint
handle_control (gulong request, struct v4l2_control *control)
{
  gint32 *value = control->id == FAKE_CID_BOOLEAN ? &fake.boolean
      : control->id == FAKE_CID_INTEGER           ? &fake.integer
      : control->id == FAKE_CID_MODE              ? &fake.sensor_mode
                                                  : NULL;

  if (!value)
    return EINVAL;
  if (request == VIDIOC_G_CTRL)
    control->value = *value;
  else if (value == &fake.integer && fake.boolean)
    return EACCES;
  else
    *value = control->value;
  return 0;
}

static gint
handle_tuner (gulong request, gpointer argument)
{
  struct v4l2_frequency *frequency = argument;

  if (!fake.frequency)
    return ENOTTY;
  if (request == VIDIOC_G_TUNER)
    *(struct v4l2_tuner *) argument = (struct v4l2_tuner){
        .type = V4L2_TUNER_SDR, .capability = fake.tuner_abilities};
  else if (request == VIDIOC_S_FREQUENCY)
    fake.frequency = frequency->frequency;
  else
    frequency->frequency = fake.frequency;
  return 0;
}

/* The card's name fills its array, with no end and a byte that is not UTF-8. */
static gint
describe (struct v4l2_capability *reply)
{
  *reply = (struct v4l2_capability){.bus_info = "platform:fake",
      .capabilities = V4L2_CAP_DEVICE_CAPS | V4L2_CAP_VIDEO_CAPTURE |
          V4L2_CAP_STREAMING | fake.abilities,
      .device_caps = fake.abilities};
  g_strlcpy ((gchar *) reply->driver, fake.driver, sizeof reply->driver);
  memset (reply->card, 'a', sizeof reply->card);
  reply->card[0] = 0xff;
  return 0;
}

gint
fake_handle_ioctl (gulong request, gpointer argument, gboolean has_buffers)
{
  if (has_buffers &&
      (request == VIDIOC_S_FMT || request == VIDIOC_S_DV_TIMINGS))
    return EBUSY;

  switch (request) {
    case VIDIOC_QUERYCAP:
      return describe (argument);
    case VIDIOC_ENUM_FMT:
    case VIDIOC_ENUM_FRAMESIZES:
    case VIDIOC_ENUM_FRAMEINTERVALS:
      return enumerate (request, argument);
    case VIDIOC_G_FMT:
      write_format (argument, fake_present_format ());
      return 0;
    case VIDIOC_TRY_FMT:
    case VIDIOC_S_FMT:
      return try_format (argument, request == VIDIOC_S_FMT);
    case VIDIOC_G_PARM:
    case VIDIOC_S_PARM:
      return handle_parameters (
          request, &((struct v4l2_streamparm *) argument)->parm.capture);
    case VIDIOC_QUERY_DV_TIMINGS:
    case VIDIOC_G_DV_TIMINGS:
    case VIDIOC_S_DV_TIMINGS:
      return fake.abilities & V4L2_CAP_IO_MC
          ? ENOTTY
          : fake_handle_timings (request, argument);
    case VIDIOC_G_STD:
      *(v4l2_std_id *) argument = fake.standard;
      return fake.standard ? 0 : ENODATA;
    case VIDIOC_G_INPUT:
    case VIDIOC_S_INPUT:
    case VIDIOC_ENUMINPUT:
      return handle_input (request, argument);
    case VIDIOC_QUERYCTRL:
      return fake_query_control (node_controls, argument);
    case VIDIOC_G_CTRL:
    case VIDIOC_S_CTRL:
      return handle_control (request, argument);
    case VIDIOC_G_TUNER:
    case VIDIOC_G_FREQUENCY:
    case VIDIOC_S_FREQUENCY:
      return handle_tuner (request, argument);
    default:
      return ENOTTY;
  }
}

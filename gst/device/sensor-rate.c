/* The frame rate of the sensor on a media path.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "device/sensor-rate.h"

#include "device/controls.h"
#include "device/pads.h"

typedef struct
{
  gdouble rows_per_second;
  /* The picture's rows, and the blank ones that follow them. */
  gint64 height, blanking;
} Timing;

static gboolean
get_timing (const V4l2PixMedia *media, Timing *timing)
{
  const V4l2PixNode *sensor = media->entities[0].device;
  V4l2PixPadFormat format = v4l2pix_media_get_sensor_format (media);
  gint64 pixel_rate, row_blanking;

  if (!v4l2pix_node_get_control (sensor, V4L2_CID_PIXEL_RATE, &pixel_rate) ||
      !v4l2pix_node_get_control (sensor, V4L2_CID_HBLANK, &row_blanking) ||
      !v4l2pix_node_get_control (sensor, V4L2_CID_VBLANK, &timing->blanking) ||
      pixel_rate <= 0 || format.width + row_blanking <= 0)
    return FALSE;
  timing->rows_per_second =
      (gdouble) pixel_rate / (gdouble) (format.width + row_blanking);
  timing->height = format.height;
  return timing->height + timing->blanking > 0;
}

static guint32
nearest (gdouble value)
{
  return (guint32) MIN (value + 0.5, G_MAXINT);
}

static gint64
blanking_for (const Timing *timing, struct v4l2_fract interval)
{
  return (gint64) nearest (timing->rows_per_second * interval.numerator /
             interval.denominator) -
      timing->height;
}

/* A frame is a whole number of rows, so a sensor that is set to 30 frames a
 * second runs at 30.006, say. Such a rate is given its usual name. */
static struct v4l2_fract
name_interval (const Timing *timing)
{
  gdouble rate =
      timing->rows_per_second / (gdouble) (timing->height + timing->blanking);
  const struct v4l2_fract usual[] = {
      {1, nearest (rate)}, {1001, 1000 * nearest (rate)}};

  for (guint i = 0; i < G_N_ELEMENTS (usual); i++) {
    if (usual[i].denominator &&
        blanking_for (timing, usual[i]) == timing->blanking)
      return usual[i];
  }
  return (struct v4l2_fract){100, nearest (100 * rate)};
}

struct v4l2_fract
v4l2pix_sensor_get_interval (const V4l2PixMedia *media)
{
  const V4l2PixEntity *sensor = &media->entities[0];
  struct v4l2_subdev_frame_interval reply = {sensor->source_pad};
  Timing timing;

  if (v4l2pix_node_ioctl (
          sensor->device, VIDIOC_SUBDEV_G_FRAME_INTERVAL, &reply) == 0)
    return reply.interval;
  return get_timing (media, &timing) ? name_interval (&timing)
                                     : (struct v4l2_fract){0};
}

void
v4l2pix_sensor_set_interval (
    const V4l2PixMedia *media, struct v4l2_fract interval)
{
  const V4l2PixEntity *sensor = &media->entities[0];
  struct v4l2_subdev_frame_interval request = {sensor->source_pad, interval};
  Timing timing;

  if (v4l2pix_node_ioctl (
          sensor->device, VIDIOC_SUBDEV_S_FRAME_INTERVAL, &request) == ENOTTY &&
      get_timing (media, &timing))
    v4l2pix_node_set_control (
        sensor->device, V4L2_CID_VBLANK, blanking_for (&timing, interval));
}

gint
v4l2pix_sensor_enumerate_interval (
    const V4l2PixMedia *media, struct v4l2_frmivalenum *entry)
{
  const V4l2PixEntity *sensor = &media->entities[0];
  struct v4l2_subdev_frame_interval_enum reply = {entry->index,
      sensor->source_pad, v4l2pix_media_get_sensor_format (media).code,
      entry->width, entry->height, .which = V4L2_SUBDEV_FORMAT_ACTIVE};
  gint code = v4l2pix_node_ioctl (
      sensor->device, VIDIOC_SUBDEV_ENUM_FRAME_INTERVAL, &reply);

  entry->type = V4L2_FRMIVAL_TYPE_DISCRETE;
  entry->discrete = reply.interval;
  return code;
}

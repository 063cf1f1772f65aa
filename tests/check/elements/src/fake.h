/* A V4L2 driver in place of device/syscalls.c, with quirks to order.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include <errno.h>
#include <glib.h>
#include <linux/v4l2-subdev.h>
#include <linux/videodev2.h>

G_BEGIN_DECLS

#define FAKE_MAX 8
#define FAKE_MAX_BUFFERS 40
#define FAKE_MAX_PLANES 3
/* The size of every buffer of a format without rows. */
#define FAKE_PACKET_SIZE 4096

#define FAKE_CID_INTEGER V4L2_CID_WHITE_BALANCE_TEMPERATURE
#define FAKE_CID_BOOLEAN V4L2_CID_AUTO_WHITE_BALANCE
#define FAKE_CID_MODE (V4L2_CID_CAMERA_CLASS_BASE + 0x1708)

typedef struct
{
  guint32 fourcc;
  /* For each pixel of a row; 0 if it has no rows. */
  guint bits;
  /* The rows of each buffer, in halves of the height. */
  guint halves[FAKE_MAX_PLANES];
} FakeFormat;

#define FAKE_YUYV ((FakeFormat){V4L2_PIX_FMT_YUYV, 16, {2}})
#define FAKE_GREY ((FakeFormat){V4L2_PIX_FMT_GREY, 8, {2}})
#define FAKE_NV12M ((FakeFormat){V4L2_PIX_FMT_NV12M, 8, {2, 1}})
#define FAKE_SRGGB10P ((FakeFormat){V4L2_PIX_FMT_SRGGB10P, 10, {2}})
#define FAKE_SRGGB10 ((FakeFormat){V4L2_PIX_FMT_SRGGB10, 16, {2}})
#define FAKE_PACKETS(fourcc) ((FakeFormat){(fourcc), 0, {2}})

/* Lists end with zeros. Change it only while nothing is calling the driver. */
typedef struct
{
  const gchar *driver;
  guint32 abilities;
  FakeFormat formats[FAKE_MAX];
  struct v4l2_frmsizeenum sizes[FAKE_MAX];
  struct v4l2_frmivalenum intervals[FAKE_MAX];
  gboolean lists_never_end;
  /* A format that has only the last of the intervals. As in uvcvideo,
   * VIDIOC_S_FMT selects the first interval that its format has. */
  guint32 slow_fourcc;

  struct v4l2_pix_format_mplane pix;
  struct v4l2_fract interval;
  /* Has the last word on every format that the driver reports. */
  void (*amend) (struct v4l2_pix_format_mplane *pix);
  gboolean honours_csc, lacks_priv;

  /* What is on the cable and what the receiver is set to, if it has either. */
  struct v4l2_bt_timings signal, timings;
  gboolean lacks_edid;
  v4l2_std_id standard;
  gint input;
  guint32 input_status;
  guint32 tuner_abilities, frequency;
  gint32 integer, boolean;
  /* The index of a size that VIDIOC_S_FMT then imposes, as on NVIDIA's Jetson,
   * or 0 for none. */
  gint32 sensor_mode;

  /* Bytes that each plane has beyond its sizeimage. */
  gint spare_length;
  guint max_buffers;
  gboolean cannot_orphan;
  /* It allocates nothing until it has had a VIDIOC_S_FMT. */
  gboolean wants_format;

  gint open_error;
  guint n_open;
} Fake;

extern Fake fake;

/* A camera at 64x48 YUYV and 30 frames a second, which also has GREY and
 * SRGGB10P, 32x24 and 128x96, and 15 frames a second. */
void fake_setup (void);
void fake_teardown (void);

/* Makes the next @times calls fail; G_MAXINT is for ever. */
void fake_fail (gulong request, gint code, gint times);
guint fake_count (gulong request);

/* Zeros stand for a good frame, which follows the last and was captured now. */
typedef struct
{
  gint skip;
  guint32 flags, field;
  /* In microseconds, and without V4L2_BUF_FLAG_TIMESTAMP_MONOTONIC if it is
   * @from_unnamed_clock. */
  gint64 time;
  gboolean from_unnamed_clock;
  guint32 data_offset[FAKE_MAX_PLANES];
  /* Added to the sizeimage and data_offset, for bytesused. */
  gint surplus[FAKE_MAX_PLANES];
  guint index_error;
  /* The payload, in place of the pattern of fake_byte(). */
  GBytes *payload;
} FakeFrame;

/* Waits for a queued buffer and fills it. Returns its sequence number. */
guint32 fake_send (FakeFrame frame);

static inline guint8
fake_byte (guint32 sequence, guint plane, gsize offset)
{
  return (sequence * 7 + plane * 100 + offset) % 251;
}

/* Raises the source-change event; NULL stands for no signal. */
void fake_change_signal (const struct v4l2_bt_timings *signal);

/* Every call fails with @code from now on, and poll() reports an error. */
void fake_break (gint code);

/* Waits until a poll has found no frame or event left. */
void fake_wait_for_poll (void);

enum
{
  FAKE_SENSOR,
  FAKE_RECEIVER,
  FAKE_BRANCH,
  FAKE_SUBDEVICES,
};

typedef struct
{
  struct v4l2_mbus_framefmt pads[4];
  struct v4l2_rect crop;
} FakePads;

/* A sensor's pad 0 feeds a receiver's pad 1, whose pad 3 feeds the node. The
 * receiver's pad 0 has the sensor's embedded data.
 *
 * The sensor is like an imx219: it has SRGGB10 and Y8 at 64x48 and 128x96, and
 * each new mode resets its blanking. If `fake.timings` is set, it is an HDMI
 * receiver with YUYV instead. The receiver is like rkisp1: its crop only ever
 * shrinks by itself, and it can turn YUYV into 4:2:0. */
typedef struct
{
  FakePads active[FAKE_SUBDEVICES], tried[FAKE_SUBDEVICES];
  gint32 blanking;
  /* Flipping turns the sensor's SRGGB10 into SGRBG10. */
  gint32 is_flipped;
  gboolean is_unlinked;
  /* The node is fed by pad 2 instead, which only the routing table tells. */
  gboolean is_rerouted;
  /* Another node is linked to the receiver's embedded data. */
  gboolean has_second_node;
  /* The receiver's source pad takes any code, size and colorimetry. */
  gboolean repeats_anything;
  /* The receiver's picture also feeds a sub-device that takes only YUYV, as
   * rkisp1's self path does. */
  gboolean has_branch;
  gboolean is_pisp_front_end;
  guint n_sensor_changes;
} FakeMedia;

extern FakeMedia fake_media;

/* Makes the node part of that media device. The sensor sends
 * SRGGB10 at 128x96 and 30 frames a second. The receiver and the node are set to
 * something else, as after booting. */
void fake_media_setup (void);

/* For the parts of the fake. Each gint is 0 or an errno. */
gint fake_handle_ioctl (
    gulong request, gpointer argument, gboolean has_buffers);
struct v4l2_pix_format_mplane fake_present_format (void);
gint fake_handle_timings (gulong request, struct v4l2_dv_timings *timings);
gint fake_query_control (
    const struct v4l2_queryctrl *controls, struct v4l2_queryctrl *control);
gint fake_media_ioctl (guint device, gulong request, gpointer argument);
gint fake_media_validate (void);
gint fake_media_list_format (struct v4l2_fmtdesc *entry);
void fake_media_teardown (void);

/* What a path leads to: a sub-device, or one of these. */
#define FAKE_MEDIA_DEVICE FAKE_SUBDEVICES
#define FAKE_NODE (FAKE_SUBDEVICES + 1)
guint fake_identify (const gchar *path);

G_END_DECLS

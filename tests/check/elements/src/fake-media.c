/* The fake driver's media device and sub-devices.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include <glib/gstdio.h>
#include <linux/media.h>
#include <string.h>
#include <sys/sysmacros.h>

#include "device/syscalls.h"
#include "elements/src/fake.h"

#define MAJOR 81
#define ROW_LENGTH 200
#define DEFAULT_ROWS 1000
/* A little over 30 frames a second, as a real sensor's clock gives. */
#define PIXEL_RATE (ROW_LENGTH * DEFAULT_ROWS * 30 + 2000)

#define RAW MEDIA_BUS_FMT_SRGGB10_1X10
#define FLIPPED MEDIA_BUS_FMT_SGRBG10_1X10
#define GREY MEDIA_BUS_FMT_Y8_1X8
#define YUYV MEDIA_BUS_FMT_YUYV8_1X16
#define YUV420 MEDIA_BUS_FMT_YUYV8_1_5X8
#define RGB MEDIA_BUS_FMT_RGB888_1X24

#define SINK_PAD 1
#define SOURCE_PAD (fake_media.is_rerouted ? 2 : 3)

/* VIDIOC_SUBDEV_G_ROUTING of Linux 6.10, in 32-bit words. */
#define GET_ROUTING _IOWR ('V', 38, guint32[16])

FakeMedia fake_media;

static const gchar *const names[] = {
    "v4l-subdev0", "v4l-subdev1", "v4l-subdev2", "media0"};

static const struct
{
  guint32 code, fourcc;
} stored[] = {{RAW, V4L2_PIX_FMT_SRGGB10P}, {RAW, V4L2_PIX_FMT_SRGGB10},
    {GREY, V4L2_PIX_FMT_GREY}, {YUYV, V4L2_PIX_FMT_YUYV},
    {YUV420, V4L2_PIX_FMT_NV12}, {RGB, V4L2_PIX_FMT_RGB24},
    {YUYV, V4L2_PIX_FMT_BGR24}, {FLIPPED, V4L2_PIX_FMT_SGRBG10P}};

guint
fake_identify (const gchar *path)
{
  guint device = 0;

  while (
      device < G_N_ELEMENTS (names) && !g_str_has_suffix (path, names[device]))
    device++;
  return device;
}

dev_t
v4l2pix_sys_device_number (const gchar *path)
{
  return makedev (MAJOR, fake_identify (path));
}

void
fake_media_setup (void)
{
  const struct v4l2_mbus_framefmt boot = {32, 24, YUYV, V4L2_FIELD_NONE};

  fake.abilities |= V4L2_CAP_IO_MC;
  fake.formats[3] = FAKE_SRGGB10;
  fake.formats[4] = (FakeFormat){V4L2_PIX_FMT_NV12, 8, {3}};
  fake.sizes[0].type = fake.intervals[0].type = fake.interval.numerator = 0;
  fake_media = (FakeMedia){.blanking = DEFAULT_ROWS - 96};
  fake_media.active[FAKE_SENSOR].pads[0] = (struct v4l2_mbus_framefmt){
      128, 96, RAW, V4L2_FIELD_NONE, V4L2_COLORSPACE_RAW};
  fake_media.active[FAKE_RECEIVER] =
      (FakePads){{boot, boot, boot, boot}, {0, 0, 32, 24}};
  fake_media.active[FAKE_BRANCH].pads[0] = boot;
  memcpy (fake_media.tried, fake_media.active, sizeof fake_media.tried);
  for (guint i = 0; i < G_N_ELEMENTS (names); i++) {
    g_autofree gchar *path =
        g_build_filename (v4l2pix_sys_directory (), names[i], NULL);

    g_assert_true (g_file_set_contents (path, "", 0, NULL));
  }
}

void
fake_media_teardown (void)
{
  for (guint i = 0; i < G_N_ELEMENTS (names); i++) {
    g_autofree gchar *path =
        g_build_filename (v4l2pix_sys_directory (), names[i], NULL);

    g_unlink (path);
  }
}

#define REPORT(topology, kind)                                                 \
  do {                                                                         \
    (topology)->num_##kind = G_N_ELEMENTS (kind);                              \
    if ((topology)->ptr_##kind)                                                \
      memcpy (GSIZE_TO_POINTER ((topology)->ptr_##kind), kind, sizeof (kind)); \
  } while (0)

static gint
describe_topology (struct media_v2_topology *topology)
{
  const guint32 interface = MEDIA_LNK_FL_INTERFACE_LINK | MEDIA_LNK_FL_ENABLED;
  struct media_v2_entity entities[] = {{1, "sensor 10-0010"}, {2, "csi2"},
      {3, "capture"}, {4, "embedded"}, {5, "selfpath"}};
  const struct media_v2_interface interfaces[] = {
      {11, MEDIA_INTF_T_V4L_SUBDEV, .devnode = {MAJOR, FAKE_SENSOR}},
      {12, MEDIA_INTF_T_V4L_SUBDEV, .devnode = {MAJOR, FAKE_RECEIVER}},
      {15, MEDIA_INTF_T_V4L_SUBDEV, .devnode = {MAJOR, FAKE_BRANCH}},
      {13, MEDIA_INTF_T_V4L_VIDEO, .devnode = {MAJOR, FAKE_NODE}},
      {14, MEDIA_INTF_T_V4L_VIDEO, .devnode = {MAJOR, FAKE_NODE + 1}}};
  const struct media_v2_pad pads[] = {{20, 1, MEDIA_PAD_FL_SOURCE, 0},
      {21, 1, MEDIA_PAD_FL_SOURCE, 1}, {30, 2, MEDIA_PAD_FL_SINK, 0},
      {31, 2, MEDIA_PAD_FL_SINK, 1}, {32, 2, MEDIA_PAD_FL_SOURCE, 2},
      {33, 2, MEDIA_PAD_FL_SOURCE, 3}, {40, 3, MEDIA_PAD_FL_SINK, 0},
      {41, 4, MEDIA_PAD_FL_SINK, 0}, {42, 5, MEDIA_PAD_FL_SINK, 0}};
  const struct media_v2_link links[] = {{50, 11, 1, interface},
      {51, 12, 2, interface}, {52, 13, 3, interface},
      {53, 21, 30, MEDIA_LNK_FL_ENABLED}, {54, 20, 31, MEDIA_LNK_FL_ENABLED},
      {55, 30 + SOURCE_PAD, 40,
          fake_media.is_unlinked ? 0 : MEDIA_LNK_FL_ENABLED},
      {56, 14, 4, interface},
      {57, 32, 41, fake_media.has_second_node ? MEDIA_LNK_FL_ENABLED : 0},
      {58, 15, 5, interface},
      {59, 33, 42, fake_media.has_branch ? MEDIA_LNK_FL_ENABLED : 0}};

  if (fake_media.is_pisp_front_end)
    strcpy (entities[1].name, "pisp-fe");
  REPORT (topology, entities);
  REPORT (topology, interfaces);
  REPORT (topology, pads);
  REPORT (topology, links);
  return 0;
}

static FakePads *
find_pads (guint device, guint32 which)
{
  return which == V4L2_SUBDEV_FORMAT_ACTIVE ? &fake_media.active[device]
                                            : &fake_media.tried[device];
}

static struct v4l2_mbus_framefmt
sensor_format (guint32 which)
{
  struct v4l2_mbus_framefmt pad = find_pads (FAKE_SENSOR, which)->pads[0];

  if (pad.code == RAW && fake_media.is_flipped)
    pad.code = FLIPPED;
  if (!fake.timings.width)
    return pad;
  return (struct v4l2_mbus_framefmt){fake.timings.width, fake.timings.height,
      YUYV, V4L2_FIELD_NONE, V4L2_COLORSPACE_REC709,
      .quantization = V4L2_QUANTIZATION_LIM_RANGE};
}

static void
set_sensor_format (const struct v4l2_subdev_format *request)
{
  struct v4l2_mbus_framefmt *pad =
      &find_pads (FAKE_SENSOR, request->which)->pads[0];

  pad->code = request->format.code == GREY ? GREY : RAW;
  pad->width = request->format.width < 96 ? 64 : 128;
  pad->height = pad->width * 3 / 4;
  if (request->which == V4L2_SUBDEV_FORMAT_ACTIVE) {
    fake_media.blanking = DEFAULT_ROWS - (gint32) pad->height;
    fake_media.n_sensor_changes++;
  }
}

static void
crop (FakePads *pads, guint32 width, guint32 height)
{
  pads->pads[SOURCE_PAD].width = pads->crop.width =
      MIN (width, pads->pads[SINK_PAD].width);
  pads->pads[SOURCE_PAD].height = pads->crop.height =
      MIN (height, pads->pads[SINK_PAD].height);
}

static void
set_receiver_format (const struct v4l2_subdev_format *request)
{
  FakePads *pads = find_pads (FAKE_RECEIVER, request->which);

  if (request->pad == SINK_PAD) {
    pads->pads[SINK_PAD] = pads->pads[SOURCE_PAD] = request->format;
    crop (pads, pads->crop.width, pads->crop.height);
  } else if (fake_media.repeats_anything) {
    pads->pads[SOURCE_PAD] = request->format;
  } else if (pads->pads[SINK_PAD].code == YUYV) {
    pads->pads[SOURCE_PAD].code =
        request->format.code == YUV420 ? YUV420 : YUYV;
  }
}

static void
set_branch_format (const struct v4l2_subdev_format *request)
{
  struct v4l2_mbus_framefmt *pad =
      find_pads (FAKE_BRANCH, request->which)->pads;

  *pad = request->format;
  pad->code = YUYV;
}

static gint
handle_format (guint device, gulong request, struct v4l2_subdev_format *format)
{
  static void (*const setters[]) (const struct v4l2_subdev_format *) = {
      set_sensor_format, set_receiver_format, set_branch_format};

  if (request == VIDIOC_SUBDEV_S_FMT)
    setters[device](format);
  format->format = device == FAKE_SENSOR && format->pad == 0
      ? sensor_format (format->which)
      : find_pads (device, format->which)->pads[format->pad];
  return 0;
}

static gint
handle_selection (gulong request, struct v4l2_subdev_selection *selection)
{
  FakePads *pads = find_pads (FAKE_RECEIVER, selection->which);

  if (selection->pad != SINK_PAD || selection->target != V4L2_SEL_TGT_CROP)
    return EINVAL;
  if (request == VIDIOC_SUBDEV_S_SELECTION)
    crop (pads, selection->r.width, selection->r.height);
  selection->r = pads->crop;
  return 0;
}

static gint
list_code (guint device, struct v4l2_subdev_mbus_code_enum *entry)
{
  const guint32 codes[FAKE_SUBDEVICES][2] = {
      {RAW, GREY}, {YUYV, fake_media.repeats_anything ? RGB : YUV420}};

  if (entry->index >= 2)
    return EINVAL;
  entry->code = codes[device][entry->index];
  return 0;
}

static gint
list_size (struct v4l2_subdev_frame_size_enum *entry)
{
  entry->min_width = entry->max_width = 64 << entry->index;
  entry->min_height = entry->max_height = 48 << entry->index;
  return entry->index < 2 ? 0 : EINVAL;
}

static gint
handle_control (gulong request, struct v4l2_control *control)
{
  if (control->id == V4L2_CID_HBLANK)
    control->value =
        ROW_LENGTH - (gint32) sensor_format (V4L2_SUBDEV_FORMAT_ACTIVE).width;
  else if (control->id == V4L2_CID_HFLIP && request == VIDIOC_S_CTRL)
    fake_media.is_flipped = control->value;
  else if (control->id == V4L2_CID_HFLIP)
    control->value = fake_media.is_flipped;
  else if (control->id != V4L2_CID_VBLANK)
    return EINVAL;
  else if (request == VIDIOC_S_CTRL)
    fake_media.blanking = MAX (control->value, 404);
  else
    control->value = fake_media.blanking;
  return 0;
}

static gint
handle_sensor (gulong request, gpointer argument)
{
  static const struct v4l2_queryctrl controls[] = {
      {V4L2_CID_HFLIP, V4L2_CTRL_TYPE_BOOLEAN, "Horizontal Flip",
          .flags = V4L2_CTRL_FLAG_MODIFY_LAYOUT},
      {V4L2_CID_VBLANK, V4L2_CTRL_TYPE_INTEGER, "Vertical Blanking", 404,
          30000},
      {0}};

  if (request == VIDIOC_G_EDID)
    return fake.lacks_edid ? 0 : ENOTTY;
  if (fake.timings.width)
    return _IOC_SIZE (request) == sizeof (struct v4l2_dv_timings)
        ? fake_handle_timings (request, argument)
        : ENOTTY;
  switch (request) {
    case VIDIOC_SUBDEV_ENUM_FRAME_SIZE:
      return list_size (argument);
    case VIDIOC_QUERYCTRL:
      return fake_query_control (controls, argument);
    case VIDIOC_G_CTRL:
    case VIDIOC_S_CTRL:
      return handle_control (request, argument);
    case VIDIOC_G_EXT_CTRLS:
      ((struct v4l2_ext_controls *) argument)->controls->value64 = PIXEL_RATE;
      return 0;
    default:
      return ENOTTY;
  }
}

static gint
describe_routing (guint32 *words)
{
  const guint32 route[] = {SINK_PAD, 0, SOURCE_PAD, 0, 1};
  guint64 address;

  memcpy (&address, &words[2], sizeof address);
  memcpy (GSIZE_TO_POINTER (address), route, sizeof route);
  words[4] = 1;
  return 0;
}

gint
fake_media_ioctl (guint device, gulong request, gpointer argument)
{
  if (request == MEDIA_IOC_G_TOPOLOGY)
    return describe_topology (argument);
  if (request == VIDIOC_SUBDEV_G_FMT || request == VIDIOC_SUBDEV_S_FMT)
    return handle_format (device, request, argument);
  if (request == VIDIOC_SUBDEV_ENUM_MBUS_CODE)
    return list_code (device, argument);
  if (device == FAKE_SENSOR)
    return handle_sensor (request, argument);
  if (request == VIDIOC_SUBDEV_G_SELECTION ||
      request == VIDIOC_SUBDEV_S_SELECTION)
    return handle_selection (request, argument);
  return request == GET_ROUTING && fake_media.is_rerouted
      ? describe_routing (argument)
      : ENOTTY;
}

gint
fake_media_list_format (struct v4l2_fmtdesc *entry)
{
  guint index = 0;

  for (guint i = 0; i < G_N_ELEMENTS (stored); i++) {
    entry->pixelformat = stored[i].fourcc;
    if (stored[i].code == entry->mbus_code && index++ == entry->index)
      return 0;
  }
  return EINVAL;
}

gint
fake_media_validate (void)
{
  struct v4l2_mbus_framefmt sent = sensor_format (V4L2_SUBDEV_FORMAT_ACTIVE);
  const struct v4l2_mbus_framefmt *pads = fake_media.active[FAKE_RECEIVER].pads;
  const struct v4l2_mbus_framefmt *sink = &pads[SINK_PAD],
                                  *source = &pads[SOURCE_PAD];

  if (sent.code != sink->code || sent.width != sink->width ||
      sent.height != sink->height || sent.field != sink->field ||
      source->width != fake.pix.width || source->height != fake.pix.height)
    return EPIPE;
  if (fake_media.has_branch &&
      memcmp (source, fake_media.active[FAKE_BRANCH].pads,
          offsetof (struct v4l2_mbus_framefmt, field)) != 0)
    return EPIPE;
  for (guint i = 0; i < G_N_ELEMENTS (stored); i++) {
    if (stored[i].code == source->code &&
        stored[i].fourcc == fake.pix.pixelformat)
      return 0;
  }
  return EPIPE;
}

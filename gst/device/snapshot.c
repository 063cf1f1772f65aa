/* A device's settings, saved so that they can be put back.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "device/snapshot.h"

#include "device/controls.h"
#include "device/media.h"
#include "device/modes.h"
#include "device/rates.h"

/* One setting, as the argument of the ioctls that get and set it. */
typedef union {
  gint input;
  struct v4l2_dv_timings timings;
  struct v4l2_format format;
  struct v4l2_selection selection;
  struct v4l2_subdev_format pad_format;
  struct v4l2_subdev_selection pad_selection;
} Argument;

typedef struct
{
  const V4l2PixNode *device;
  gulong get, set;
  Argument value;
} Setting;

typedef struct
{
  const V4l2PixNode *device;
  guint32 id;
  gint64 value;
} ControlValue;

struct _V4l2PixSnapshot
{
  const V4l2PixNode *node;
  /* Each setting may reset those after it. */
  GArray *settings, *controls;
  /* 0 if the driver does not say. */
  gint fps_n, fps_d, sample_rate;
};

static void
save (V4l2PixSnapshot *snapshot, const V4l2PixNode *device, gulong get,
    gulong set, const Argument *question)
{
  Setting setting = {device, get, set, *question};

  if (v4l2pix_node_ioctl (device, get, &setting.value) == 0)
    g_array_append_val (snapshot->settings, setting);
}

static void
save_format (V4l2PixSnapshot *snapshot, const V4l2PixNode *node)
{
  save (snapshot, node, VIDIOC_G_FMT, VIDIOC_S_FMT,
      &(Argument){.format = {node->type}});
  save (snapshot, node, VIDIOC_G_SELECTION, VIDIOC_S_SELECTION,
      &(Argument){
          .selection = {V4L2_BUF_TYPE_VIDEO_CAPTURE, V4L2_SEL_TGT_CROP}});
  save (snapshot, node, VIDIOC_G_SELECTION, VIDIOC_S_SELECTION,
      &(Argument){
          .selection = {V4L2_BUF_TYPE_VIDEO_CAPTURE, V4L2_SEL_TGT_COMPOSE}});
}

static void
save_pad_format (
    V4l2PixSnapshot *snapshot, const V4l2PixNode *device, guint pad)
{
  save (snapshot, device, VIDIOC_SUBDEV_G_FMT, VIDIOC_SUBDEV_S_FMT,
      &(Argument){.pad_format = {V4L2_SUBDEV_FORMAT_ACTIVE, pad}});
}

static void
save_pad_selection (V4l2PixSnapshot *snapshot, const V4l2PixNode *device,
    guint pad, guint32 target)
{
  save (snapshot, device, VIDIOC_SUBDEV_G_SELECTION, VIDIOC_SUBDEV_S_SELECTION,
      &(Argument){.pad_selection = {V4L2_SUBDEV_FORMAT_ACTIVE, pad, target}});
}

/* In the order in which a picture passes through. */
static void
save_entity (V4l2PixSnapshot *snapshot, const V4l2PixEntity *entity)
{
  if (entity->device->type)
    save_format (snapshot, entity->device);
  if (entity->sink_pad != V4L2PIX_NO_PAD) {
    save_pad_format (snapshot, entity->device, entity->sink_pad);
    save_pad_selection (
        snapshot, entity->device, entity->sink_pad, V4L2_SEL_TGT_CROP);
    save_pad_selection (
        snapshot, entity->device, entity->sink_pad, V4L2_SEL_TGT_COMPOSE);
  }
  if (entity->source_pad != V4L2PIX_NO_PAD) {
    save_pad_selection (
        snapshot, entity->device, entity->source_pad, V4L2_SEL_TGT_CROP);
    save_pad_format (snapshot, entity->device, entity->source_pad);
  }
}

static void
save_controls (V4l2PixSnapshot *snapshot, const GstStructure *names)
{
  g_autoptr (GArray) controls =
      v4l2pix_node_list_affected_controls (snapshot->node, names);

  for (guint i = 0; i < controls->len; i++) {
    const V4l2PixControl *control =
        &g_array_index (controls, V4l2PixControl, i);
    ControlValue saved = {control->device, control->info.id};

    if (v4l2pix_node_get_control (saved.device, saved.id, &saved.value))
      g_array_append_val (snapshot->controls, saved);
  }
}

static V4l2PixSnapshot *
new_with_rate (const V4l2PixNode *node)
{
  V4l2PixSnapshot *snapshot = g_new0 (V4l2PixSnapshot, 1);

  snapshot->node = node;
  snapshot->settings = g_array_new (FALSE, FALSE, sizeof (Setting));
  snapshot->controls = g_array_new (FALSE, FALSE, sizeof (ControlValue));
  if (v4l2pix_node_is_radio (node))
    snapshot->sample_rate = v4l2pix_node_get_sample_rate (node);
  else
    v4l2pix_node_get_frame_rate (node, &snapshot->fps_n, &snapshot->fps_d);
  return snapshot;
}

V4l2PixSnapshot *
v4l2pix_snapshot_new (const V4l2PixNode *node, const GstStructure *controls)
{
  V4l2PixSnapshot *snapshot = new_with_rate (node);

  save (
      snapshot, node, VIDIOC_G_INPUT, VIDIOC_S_INPUT, &(Argument){.input = 0});
  save (snapshot, v4l2pix_node_get_source (node), VIDIOC_G_DV_TIMINGS,
      VIDIOC_S_DV_TIMINGS, &(Argument){.timings = {0}});
  for (guint i = 0; node->media && i < node->media->n_entities; i++)
    save_entity (snapshot, &node->media->entities[i]);
  save_format (snapshot, node);
  save_controls (snapshot, controls);
  return snapshot;
}

void
v4l2pix_snapshot_free (V4l2PixSnapshot *snapshot)
{
  g_array_unref (snapshot->settings);
  g_array_unref (snapshot->controls);
  g_free (snapshot);
}

static gboolean
has_changed (const Setting *setting)
{
  Argument now = setting->value;

  return v4l2pix_node_ioctl (setting->device, setting->get, &now) == 0 &&
      memcmp (&now, &setting->value, _IOC_SIZE (setting->get)) != 0;
}

static void
send_setting (const Setting *setting)
{
  Argument value = setting->value;

  v4l2pix_node_ioctl (setting->device, setting->set, &value);
}

/* A colorimetry other than the driver's own has to be asked for. */
static void
restore_setting (Setting setting)
{
  if (!has_changed (&setting))
    return;
  send_setting (&setting);
  if (setting.set == VIDIOC_S_FMT && has_changed (&setting)) {
    v4l2pix_node_request_colorimetry (setting.device, &setting.value.format);
    send_setting (&setting);
  }
}

/* Backwards, so that a manual value comes before the switch that locks it, and
 * a sensor's blanking before the exposure that it limits. */
static void
restore_controls (const V4l2PixSnapshot *snapshot)
{
  for (guint i = snapshot->controls->len; i-- > 0;) {
    const ControlValue *saved =
        &g_array_index (snapshot->controls, ControlValue, i);
    gint64 now;

    if (v4l2pix_node_get_control (saved->device, saved->id, &now) &&
        now != saved->value)
      v4l2pix_node_set_control (saved->device, saved->id, saved->value);
  }
}

static void
restore_rate (const V4l2PixSnapshot *snapshot)
{
  if (snapshot->sample_rate)
    v4l2pix_node_set_sample_rate (snapshot->node, snapshot->sample_rate);
  if (snapshot->fps_n)
    v4l2pix_node_set_frame_rate (
        snapshot->node, snapshot->fps_n, snapshot->fps_d);
}

/* Flips decide which Bayer codes a sensor takes, and a new mode resets its
 * blanking, so the controls are set both first and last. */
void
v4l2pix_snapshot_restore (const V4l2PixSnapshot *snapshot)
{
  restore_controls (snapshot);
  for (guint i = 0; i < snapshot->settings->len; i++)
    restore_setting (g_array_index (snapshot->settings, Setting, i));
  restore_rate (snapshot);
  restore_controls (snapshot);
}

void
v4l2pix_node_resend_format (const V4l2PixNode *node)
{
  struct v4l2_format before = {node->type}, after;
  const struct v4l2_pix_format *old = &before.fmt.pix, *pix = &after.fmt.pix;
  V4l2PixSnapshot *snapshot;

  if (v4l2pix_node_ioctl (node, VIDIOC_G_FMT, &before) != 0)
    return;
  snapshot = new_with_rate (node);
  save_format (snapshot, node);
  after = before;
  v4l2pix_node_ioctl (node, VIDIOC_S_FMT, &after);
  if (v4l2pix_node_is_radio (node) ||
      (pix->pixelformat == old->pixelformat && pix->width == old->width &&
          pix->height == old->height)) {
    v4l2pix_snapshot_restore (snapshot);
  } else {
    /* The driver has moved to another mode, so even the old stride is void. */
    struct v4l2_format bare = {node->type,
        {.pix = {pix->width, pix->height, pix->pixelformat, pix->field}}};

    v4l2pix_node_ioctl (node, VIDIOC_S_FMT, &bare);
  }
  v4l2pix_snapshot_free (snapshot);
}

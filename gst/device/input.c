/* A node's inputs, and the signal on the chosen one.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "device/input.h"

#include "device/media.h"

gint
v4l2pix_node_get_input (const V4l2PixNode *node)
{
  gint index = 0;

  return v4l2pix_node_ioctl (node, VIDIOC_G_INPUT, &index) == 0 ? index : -1;
}

static gchar *
list_inputs (const V4l2PixNode *node)
{
  GString *text = g_string_new (NULL);

  for (guint i = 0; i < V4L2PIX_MAX_ENTRIES; i++) {
    struct v4l2_input input = {.index = i};
    g_autofree gchar *name = NULL;

    if (v4l2pix_node_ioctl (node, VIDIOC_ENUMINPUT, &input) != 0)
      break;
    name = v4l2pix_driver_string (input.name);
    g_string_append_printf (text, "%s%u (%s)", i ? ", " : "", i, name);
  }
  if (text->len == 0)
    g_string_append (text, "none to choose from, so leave `input` unset");
  return g_string_free (text, FALSE);
}

gboolean
v4l2pix_node_select_input (const V4l2PixNode *node, gint index, GError **error)
{
  g_autofree gchar *inputs = NULL;
  gint request = index, code;

  code = v4l2pix_node_ioctl (node, VIDIOC_S_INPUT, &request);
  if (code == 0)
    return TRUE;
  if (code != EINVAL && code != ENOTTY)
    return v4l2pix_node_fail (
        node, code, "change its input (VIDIOC_S_INPUT)", error);

  inputs = list_inputs (node);
  g_set_error (error, GST_RESOURCE_ERROR, GST_RESOURCE_ERROR_SETTINGS,
      "%s has no input %d. It has %s.", node->path, index, inputs);
  return FALSE;
}

/* Zeros if the driver does not say. */
static struct v4l2_input
describe_input (const V4l2PixNode *node)
{
  struct v4l2_input input = {.index = MAX (v4l2pix_node_get_input (node), 0)};

  return v4l2pix_node_ioctl (node, VIDIOC_ENUMINPUT, &input) == 0
      ? input
      : (struct v4l2_input){0};
}

gboolean
v4l2pix_node_follows_signal (const V4l2PixNode *node)
{
  return (describe_input (node).capabilities &
             (V4L2_IN_CAP_STD | V4L2_IN_CAP_DV_TIMINGS)) != 0;
}

const gchar *
v4l2pix_node_get_orientation (const V4l2PixNode *node)
{
  guint32 status = describe_input (node).status;

  if (status & V4L2_IN_ST_VFLIP)
    return status & V4L2_IN_ST_HFLIP ? "rotate-180" : "flip-rotate-180";
  return status & V4L2_IN_ST_HFLIP ? "flip-rotate-0" : V4L2PIX_UPRIGHT;
}

gboolean
v4l2pix_node_sends_bottom_first (const V4l2PixNode *node)
{
  v4l2_std_id standard = 0;

  return v4l2pix_node_ioctl (
             v4l2pix_node_get_source (node), VIDIOC_G_STD, &standard) == 0 &&
      (standard & V4L2_STD_525_60) && !(standard & V4L2_STD_625_50);
}

/* CSI-2 sends blue first, and the Raspberry Pi's receivers store the bytes as
 * they come. A sensor may make up for that, but an HDMI bridge does not. */
gboolean
v4l2pix_node_swaps_red_and_blue (const V4l2PixNode *node, guint32 fourcc)
{
  struct v4l2_dv_timings timings = {0};

  return fourcc == V4L2_PIX_FMT_RGB24 &&
      (strcmp (node->driver, "unicam") == 0 ||
          strcmp (node->driver, "rp1-cfe") == 0) &&
      v4l2pix_node_ioctl (
          v4l2pix_node_get_source (node), VIDIOC_G_DV_TIMINGS, &timings) == 0;
}

static gboolean
same_timings (const struct v4l2_dv_timings *a, const struct v4l2_dv_timings *b)
{
  return a->bt.width == b->bt.width && a->bt.height == b->bt.height &&
      a->bt.interlaced == b->bt.interlaced &&
      a->bt.pixelclock == b->bt.pixelclock &&
      V4L2_DV_BT_FRAME_WIDTH (&a->bt) == V4L2_DV_BT_FRAME_WIDTH (&b->bt) &&
      V4L2_DV_BT_FRAME_HEIGHT (&a->bt) == V4L2_DV_BT_FRAME_HEIGHT (&b->bt) &&
      !((a->bt.flags ^ b->bt.flags) & V4L2_DV_FL_REDUCED_FPS);
}

static const gchar *
signal_fault (gint code)
{
  switch (code) {
    case ENOLINK:
      return "no signal";
    case ENOLCK:
      return "an unstable signal";
    case ERANGE:
      return "a signal beyond what it can receive";
    default:
      return NULL;
  }
}

static const gchar *
analogue_fault (const V4l2PixNode *node)
{
  struct v4l2_input input = describe_input (node);

  if (!(input.capabilities & V4L2_IN_CAP_STD))
    return NULL;
  if (input.status & (V4L2_IN_ST_NO_POWER | V4L2_IN_ST_NO_SIGNAL))
    return signal_fault (ENOLINK);
  return input.status & V4L2_IN_ST_NO_H_LOCK ? signal_fault (ENOLCK) : NULL;
}

/* Asking for no blocks returns their number. */
static gboolean
lacks_edid (const V4l2PixNode *node)
{
  struct v4l2_edid edid = {MAX (v4l2pix_node_get_input (node), 0)};

  return v4l2pix_node_ioctl (
             v4l2pix_node_get_source (node), VIDIOC_G_EDID, &edid) == 0 &&
      edid.blocks == 0;
}

V4l2PixSignal
v4l2pix_node_detect_signal (const V4l2PixNode *node)
{
  const V4l2PixNode *source = v4l2pix_node_get_source (node);
  V4l2PixSignal signal = {V4L2PIX_SIGNAL_EXPECTED};
  struct v4l2_dv_timings expected = {0};
  gint code =
      v4l2pix_node_ioctl (source, VIDIOC_QUERY_DV_TIMINGS, &signal.timings);

  signal.fault = signal_fault (code);
  signal.lacks_edid = code == ENOLINK && lacks_edid (node);
  if (!signal.fault && code != 0)
    signal.fault = analogue_fault (node);
  if (signal.fault)
    signal.state = V4L2PIX_SIGNAL_UNUSABLE;
  else if (code == 0 &&
      (v4l2pix_node_ioctl (source, VIDIOC_G_DV_TIMINGS, &expected) != 0 ||
          !same_timings (&signal.timings, &expected)))
    signal.state = V4L2PIX_SIGNAL_DIFFERENT;
  return signal;
}

gboolean
v4l2pix_node_adopt_signal (
    const V4l2PixNode *node, const V4l2PixSignal *signal, GError **error)
{
  struct v4l2_dv_timings timings = signal->timings;
  gint code;

  if (signal->state != V4L2PIX_SIGNAL_DIFFERENT)
    return TRUE;
  code = v4l2pix_node_ioctl (
      v4l2pix_node_get_source (node), VIDIOC_S_DV_TIMINGS, &timings);
  /* Some receivers follow the signal by themselves. */
  return code == 0 || code == ENOTTY ||
      v4l2pix_node_fail (
          node, code, "take the signal's timings (VIDIOC_S_DV_TIMINGS)", error);
}

const V4l2PixNode *
v4l2pix_node_watch_source (const V4l2PixNode *node)
{
  const V4l2PixNode *source = v4l2pix_node_get_source (node);
  struct v4l2_event_subscription all = {.type = V4L2_EVENT_ALL};
  struct v4l2_event_subscription change = {.type = V4L2_EVENT_SOURCE_CHANGE,
      .id = MAX (v4l2pix_node_get_input (node), 0)};

  /* Most cameras have no events, which is no fault. */
  v4l2pix_node_ioctl (source, VIDIOC_UNSUBSCRIBE_EVENT, &all);
  return v4l2pix_node_ioctl (source, VIDIOC_SUBSCRIBE_EVENT, &change) == 0
      ? source
      : node;
}

gboolean
v4l2pix_node_take_source_change (const V4l2PixNode *node)
{
  gboolean changed = FALSE;

  for (guint i = 0; i < V4L2PIX_MAX_ENTRIES; i++) {
    struct v4l2_event event = {0};

    if (v4l2pix_node_ioctl (node, VIDIOC_DQEVENT, &event) != 0)
      break;
    changed |= event.type == V4L2_EVENT_SOURCE_CHANGE;
    if (event.pending == 0)
      break;
  }
  return changed;
}

/* Setting a node's controls by name.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "device/controls.h"

#include "device/media.h"

/* "White Balance, Automatic" becomes "white_balance_automatic". */
static gchar *
normalize_name (const gchar *title)
{
  GString *name = g_string_new (NULL);

  for (const gchar *c = title; *c; c++) {
    if (!g_ascii_isalnum (*c))
      continue;
    if (name->len > 0 && !g_ascii_isalnum (c[-1]))
      g_string_append_c (name, '_');
    g_string_append_c (name, g_ascii_tolower (*c));
  }
  return g_string_free (name, FALSE);
}

static gchar *
name_control (const V4l2PixControl *control)
{
  g_autofree gchar *title = v4l2pix_driver_string (control->info.name);

  return normalize_name (title);
}

static void
add_controls (GArray *controls, const V4l2PixNode *device)
{
  guint32 last = 0;

  for (guint i = 0; i < V4L2PIX_MAX_ENTRIES; i++) {
    V4l2PixControl control = {device, {last | V4L2_CTRL_FLAG_NEXT_CTRL}};

    if (v4l2pix_node_ioctl (device, VIDIOC_QUERYCTRL, &control.info) != 0)
      break;
    last = control.info.id;
    if (control.info.type != V4L2_CTRL_TYPE_CTRL_CLASS &&
        !(control.info.flags & V4L2_CTRL_FLAG_DISABLED))
      g_array_append_val (controls, control);
  }
}

static GArray *
list_controls (const V4l2PixNode *node)
{
  GArray *controls = g_array_new (FALSE, FALSE, sizeof (V4l2PixControl));

  add_controls (controls, node);
  for (guint i = 0; node->media && i < node->media->n_stages; i++)
    add_controls (controls, node->media->entities[i].device);
  return controls;
}

static const V4l2PixControl *
find_control (const GArray *controls, const gchar *field)
{
  g_autofree gchar *wanted = normalize_name (field);

  for (guint i = 0; i < controls->len; i++) {
    const V4l2PixControl *control =
        &g_array_index (controls, V4l2PixControl, i);
    g_autofree gchar *name = name_control (control);

    if (strcmp (name, wanted) == 0)
      return control;
  }
  return NULL;
}

GArray *
v4l2pix_node_list_affected_controls (
    const V4l2PixNode *node, const GstStructure *values)
{
  GArray *affected = g_array_new (FALSE, FALSE, sizeof (V4l2PixControl));
  g_autoptr (GArray) controls = values ? list_controls (node) : NULL;

  if (node->media)
    add_controls (affected, v4l2pix_node_get_source (node));
  for (gint i = 0; values && i < gst_structure_n_fields (values); i++) {
    const V4l2PixControl *control =
        find_control (controls, gst_structure_nth_field_name (values, i));

    if (control)
      g_array_append_val (affected, *control);
  }
  return affected;
}

static gboolean
get_number (const GValue *value, gint64 *number)
{
  GValue wide = G_VALUE_INIT;

  if (G_VALUE_HOLDS_DOUBLE (value) ||
      !g_value_transform (value, g_value_init (&wide, G_TYPE_INT64)))
    return FALSE;
  *number = g_value_get_int64 (&wide);
  return TRUE;
}

static gint
set_extended (const V4l2PixNode *node, struct v4l2_ext_control *control)
{
  struct v4l2_ext_controls request = {.count = 1, .controls = control};

  return v4l2pix_node_ioctl (node, VIDIOC_S_EXT_CTRLS, &request);
}

/* VIDIOC_G_CTRL refuses controls of 64 bits, and so tells them apart. */
static gboolean
get_narrow (const V4l2PixNode *node, guint32 id, gint64 *value)
{
  struct v4l2_control control = {id};
  gint code = v4l2pix_node_ioctl (node, VIDIOC_G_CTRL, &control);

  *value = control.value;
  return code == 0;
}

gboolean
v4l2pix_node_get_control (const V4l2PixNode *node, guint32 id, gint64 *value)
{
  struct v4l2_ext_control control = {id};
  struct v4l2_ext_controls request = {.count = 1, .controls = &control};

  if (get_narrow (node, id, value))
    return TRUE;
  if (v4l2pix_node_ioctl (node, VIDIOC_G_EXT_CTRLS, &request) != 0)
    return FALSE;
  *value = control.value64;
  return TRUE;
}

gint
v4l2pix_node_set_control (const V4l2PixNode *node, guint32 id, gint64 value)
{
  struct v4l2_queryctrl info = {id};

  if (v4l2pix_node_ioctl (node, VIDIOC_QUERYCTRL, &info) == 0 &&
      info.type == V4L2_CTRL_TYPE_INTEGER64)
    return set_extended (
        node, &(struct v4l2_ext_control){.id = id, .value64 = value});
  return v4l2pix_node_ioctl (
      node, VIDIOC_S_CTRL, &(struct v4l2_control){id, (gint32) value});
}

static gint
set_text (const V4l2PixNode *node, guint32 id, const GValue *value)
{
  g_autofree gchar *text = G_VALUE_HOLDS_STRING (value)
      ? g_value_dup_string (value)
      : gst_value_serialize (value);

  if (!text)
    return EINVAL;
  return set_extended (node,
      &(struct v4l2_ext_control){
          .id = id, .size = strlen (text) + 1, .string = text});
}

static gboolean
has_range (const struct v4l2_queryctrl *control)
{
  return control->type == V4L2_CTRL_TYPE_INTEGER ||
      control->type == V4L2_CTRL_TYPE_MENU ||
      control->type == V4L2_CTRL_TYPE_INTEGER_MENU;
}

/* Returns what went wrong, or NULL. */
static gchar *
set_value (const V4l2PixControl *control, const GValue *value)
{
  const struct v4l2_queryctrl *info = &control->info;
  gint64 number = 0, present;
  gint code;

  if (info->type == V4L2_CTRL_TYPE_STRING)
    code = set_text (control->device, info->id, value);
  else if (!get_number (value, &number))
    return g_strdup ("it takes a whole number or a boolean");
  else
    code = v4l2pix_node_set_control (control->device, info->id,
        has_range (info) ? CLAMP (number, G_MININT32, G_MAXINT32) : number);

  /* The kernel would clamp an integer silently. The range is read anew, since
   * an earlier control may have changed it, as blanking does for exposure. */
  if (has_range (info)) {
    struct v4l2_queryctrl now = *info;

    v4l2pix_node_ioctl (control->device, VIDIOC_QUERYCTRL, &now);
    if (number < now.minimum || number > now.maximum)
      return g_strdup_printf ("%" G_GINT64_FORMAT " is outside %d to %d",
          number, now.minimum, now.maximum);
  }
  /* A control that another has locked since may well have the value. */
  if (code == 0 ||
      (info->type != V4L2_CTRL_TYPE_STRING &&
          v4l2pix_node_get_control (control->device, info->id, &present) &&
          present == number))
    return NULL;
  return g_strdup (g_strerror (code));
}

gboolean
v4l2pix_node_set_controls (const V4l2PixNode *node, const GstStructure *values,
    gboolean with_actions, GError **error)
{
  g_autoptr (GArray) controls = list_controls (node);
  g_autoptr (GString) faults = g_string_new (NULL);

  for (gint i = 0; i < gst_structure_n_fields (values); i++) {
    const gchar *field = gst_structure_nth_field_name (values, i);
    const V4l2PixControl *control = find_control (controls, field);
    g_autofree gchar *fault = NULL;

    if (!control)
      fault = g_strdup ("there is no such control");
    else if (with_actions || !(control->info.flags & V4L2_CTRL_FLAG_WRITE_ONLY))
      fault = set_value (control, gst_structure_get_value (values, field));
    if (fault)
      g_string_append_printf (
          faults, "%s%s (%s)", faults->len ? ", " : "", field, fault);
  }
  if (faults->len == 0)
    return TRUE;
  g_set_error (error, GST_RESOURCE_ERROR, GST_RESOURCE_ERROR_SETTINGS,
      "%s could not set these as asked: %s. `v4l2-ctl -d %s -L` lists its "
      "controls.",
      node->path, faults->str, v4l2pix_node_get_source (node)->path);
  return FALSE;
}

/* NVIDIA's sensor_mode lacks the flag. */
static gboolean
selects_format (const V4l2PixControl *control)
{
  g_autofree gchar *name = name_control (control);

  return (control->info.flags & V4L2_CTRL_FLAG_MODIFY_LAYOUT) ||
      strcmp (name, "sensor_mode") == 0;
}

gboolean
v4l2pix_node_controls_change_format (
    const V4l2PixNode *node, const GstStructure *values)
{
  g_autoptr (GArray) controls = list_controls (node);

  for (gint i = 0; i < gst_structure_n_fields (values); i++) {
    const gchar *field = gst_structure_nth_field_name (values, i);
    const V4l2PixControl *control = find_control (controls, field);
    gint64 present, wanted;

    if (control && selects_format (control) &&
        get_number (gst_structure_get_value (values, field), &wanted) &&
        v4l2pix_node_get_control (
            control->device, control->info.id, &present) &&
        present != wanted)
      return TRUE;
  }
  return FALSE;
}

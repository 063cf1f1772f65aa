/* Setting a node's controls by name.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "device/controls.h"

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

/* From names to struct v4l2_queryctrl. */
static GHashTable *
list_controls (const V4l2PixNode *node)
{
  GHashTable *controls =
      g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free);
  guint32 last = 0;

  for (guint i = 0; i < V4L2PIX_MAX_ENTRIES; i++) {
    g_autofree struct v4l2_queryctrl *control =
        g_new0 (struct v4l2_queryctrl, 1);
    g_autofree gchar *title = NULL;

    control->id = last | V4L2_CTRL_FLAG_NEXT_CTRL;
    if (v4l2pix_node_ioctl (node, VIDIOC_QUERYCTRL, control) != 0)
      break;
    last = control->id;
    title = v4l2pix_driver_string (control->name);
    if (control->type != V4L2_CTRL_TYPE_CTRL_CLASS &&
        !(control->flags & V4L2_CTRL_FLAG_DISABLED))
      g_hash_table_insert (
          controls, normalize_name (title), g_steal_pointer (&control));
  }
  return controls;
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
set_control (const V4l2PixNode *node, const struct v4l2_queryctrl *control,
    const GValue *value)
{
  gint64 number = 0;
  gint code;

  if (!control)
    return g_strdup ("there is no such control");

  if (control->type == V4L2_CTRL_TYPE_STRING)
    code = set_text (node, control->id, value);
  else if (!get_number (value, &number))
    return g_strdup ("it takes a whole number or a boolean");
  else if (control->type == V4L2_CTRL_TYPE_INTEGER64)
    code = set_extended (
        node, &(struct v4l2_ext_control){.id = control->id, .value64 = number});
  else
    code = v4l2pix_node_ioctl (node, VIDIOC_S_CTRL,
        &(struct v4l2_control){control->id,
            (gint32) (has_range (control)
                    ? CLAMP (number, G_MININT32, G_MAXINT32)
                    : number)});

  /* The kernel would clamp an integer silently. */
  if (has_range (control) &&
      (number < control->minimum || number > control->maximum))
    return g_strdup_printf ("%" G_GINT64_FORMAT " is outside %d to %d", number,
        control->minimum, control->maximum);
  return code ? g_strdup (g_strerror (code)) : NULL;
}

gboolean
v4l2pix_node_set_controls (
    const V4l2PixNode *node, const GstStructure *values, GError **error)
{
  g_autoptr (GHashTable) controls = list_controls (node);
  g_autoptr (GString) faults = g_string_new (NULL);

  for (gint i = 0; i < gst_structure_n_fields (values); i++) {
    const gchar *field = gst_structure_nth_field_name (values, i);
    g_autofree gchar *name = normalize_name (field);
    g_autofree gchar *fault =
        set_control (node, g_hash_table_lookup (controls, name),
            gst_structure_get_value (values, field));

    if (fault)
      g_string_append_printf (
          faults, "%s%s (%s)", faults->len ? ", " : "", field, fault);
  }
  if (faults->len == 0)
    return TRUE;
  g_set_error (error, GST_RESOURCE_ERROR, GST_RESOURCE_ERROR_SETTINGS,
      "%s could not set these as asked: %s. `v4l2-ctl -d %s -L` lists its "
      "controls.",
      node->path, faults->str, node->path);
  return FALSE;
}

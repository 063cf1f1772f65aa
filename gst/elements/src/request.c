/* What the user's format properties ask of a device.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "elements/src/request.h"

#include "caps/caps.h"
#include "device/media-modes.h"
#include "device/modes.h"
#include "elements/src/probe.h"

V4l2PixLabel
gst_v4l2pix_request_for_driver (
    const V4l2PixNode *node, const V4l2PixLabel *request)
{
  guint32 asked = gst_v4l2pix_label_fourcc (request);
  g_autoptr (GArray) fourccs = v4l2pix_node_list_formats (node);
  V4l2PixLabel translated = *request;

  if (!asked || v4l2pix_fourccs_contain (fourccs, asked))
    return translated;
  for (guint i = 0; i < fourccs->len; i++) {
    guint32 fourcc = g_array_index (fourccs, guint32, i);

    if (gst_v4l2pix_driver_delivered_fourcc (node, fourcc) == asked)
      v4l2pix_label_set_fourcc (&translated, fourcc);
  }
  return translated;
}

/* Some drivers take formats that they do not enumerate. */
static gboolean
has_format (const V4l2PixNode *node, const V4l2PixLabel *request)
{
  g_autoptr (GArray) fourccs = v4l2pix_node_list_formats (node);
  guint32 fourcc = gst_v4l2pix_label_fourcc (request);
  struct v4l2_format format;

  if (v4l2pix_fourccs_contain (fourccs, fourcc))
    return TRUE;
  if (!fourcc || v4l2pix_node_is_radio (node) ||
      !v4l2pix_node_get_format (node, &format, NULL))
    return FALSE;
  format.fmt.pix.pixelformat = fourcc;
  return v4l2pix_node_try_format (node, &format) &&
      format.fmt.pix.pixelformat == fourcc;
}

static gboolean
check_range (const gchar *name, gint64 value, gint most, GError **error)
{
  if (value >= 0 && value <= most)
    return TRUE;
  g_set_error (error, GST_RESOURCE_ERROR, GST_RESOURCE_ERROR_SETTINGS,
      "%s is %" G_GINT64_FORMAT ", but it must be from 1 to %d, or 0 to leave "
      "it to the driver.",
      name, value, most);
  return FALSE;
}

gboolean
gst_v4l2pix_request_check (
    const V4l2PixNode *node, const V4l2PixLabel *request, GError **error)
{
  const V4l2PixPlaneLayout *plane_layout = &request->plane_layout;
  g_autoptr (GstStructure) named = NULL;
  g_autofree gchar *formats = NULL, *advice = NULL;
  V4l2PixLabel current;

  if (!check_range ("width", request->width, V4L2PIX_MAX_SIDE, error) ||
      !check_range ("height", request->height, V4L2PIX_MAX_SIDE, error) ||
      !check_range ("framerate", request->fps_n, G_MAXINT, error) ||
      !check_range ("rate", request->rate, G_MAXINT, error) ||
      !check_range (
          "bytesperline", plane_layout->bytesperline, G_MAXINT, error) ||
      !check_range ("sizeimage", plane_layout->sizeimage, G_MAXINT, error))
    return FALSE;
  if (!gst_v4l2pix_label_states_format (request) || has_format (node, request))
    return TRUE;
  /* A device that cannot tell its format has a better error to give. */
  if (!gst_v4l2pix_driver_get_format (node, &current, error))
    return FALSE;

  named = v4l2pix_label_to_structure (request);
  formats = gst_v4l2pix_probe_list_formats (node);
  advice = v4l2pix_media_advise_on_branches (
      node, gst_v4l2pix_label_fourcc (request));
  g_set_error (error, GST_RESOURCE_ERROR, GST_RESOURCE_ERROR_SETTINGS,
      "%s does not offer the format %s. Set pixelformat to one that it has: "
      "%s.%s",
      node->path, gst_structure_get_string (named, "format"), formats, advice);
  return FALSE;
}

GstCaps *
gst_v4l2pix_request_to_caps (
    const V4l2PixNode *node, const V4l2PixLabel *request)
{
  GstCaps *caps = NULL;
  V4l2PixLabel current, actual;

  if (gst_v4l2pix_driver_get_format (node, &current, NULL)) {
    V4l2PixLabel complete = gst_v4l2pix_request_complete (request, &current);

    if (gst_v4l2pix_driver_try_format (node, &complete, &actual, NULL))
      caps = v4l2pix_label_to_caps (&actual, TRUE, NULL);
  }
  if (!caps)
    caps = gst_caps_new_empty ();
  gst_caps_append (caps,
      gst_v4l2pix_label_states_format (request)
          ? gst_v4l2pix_probe_modes (node, gst_v4l2pix_label_fourcc (request),
                request->field == V4L2PIX_FIELD_ALTERNATE)
          : gst_v4l2pix_probe_all (node));
  return caps;
}

/* States the strides in both ways, since a request may use either. */
static GstStructure *
to_explicit_structure (V4l2PixLabel label)
{
  V4l2PixInfo info;

  if (v4l2pix_label_resolve (&label, &info, NULL) && info.layout.n_planes > 0) {
    label.plane_layout = v4l2pix_plane_layout_in_full (&info.layout);
    label.plane_layout.bytesperline = info.layout.stride[0];
  }
  label.premultiplied = label.premultiplied == TRUE;
  return v4l2pix_label_to_structure (&label);
}

gchar *
gst_v4l2pix_request_list_adjustments (
    const V4l2PixLabel *request, const V4l2PixLabel *actual)
{
  g_autoptr (GstStructure) asked = v4l2pix_label_to_structure (request);
  g_autoptr (GstStructure) given = to_explicit_structure (*actual);
  GString *text = g_string_new (NULL);

  for (gint i = 0; i < gst_structure_n_fields (asked); i++) {
    const gchar *name = gst_structure_nth_field_name (asked, i);
    const GValue *requested = gst_structure_get_value (asked, name);
    const GValue *granted = gst_structure_get_value (given, name);
    g_autofree gchar *requested_text = gst_value_serialize (requested);
    g_autofree gchar *granted_text =
        granted ? gst_value_serialize (granted) : NULL;

    if (g_strcmp0 (requested_text, granted_text) != 0)
      g_string_append_printf (text, "%s%s=%s for %s", text->len ? ", " : "",
          name, granted_text ? granted_text : "default", requested_text);
  }
  return g_string_free (text, text->len == 0);
}

/* Asking a driver for a label, and reading its answer as one.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "elements/src/driver-format.h"

#include "caps/caps.h"
#include "caps/label-properties.h"
#include "caps/v4l2format.h"
#include "device/modes.h"
#include "device/rates.h"
#include "elements/src/debug.h"

guint32
v4l2pix_label_fourcc (const V4l2PixLabel *label)
{
  return label->format ? label->format->fourcc : label->unknown_fourcc;
}

static gboolean
blame_driver (const V4l2PixNode *node, GError **error)
{
  g_prefix_error (error, "%s reports a format that cannot be: ", node->path);
  return FALSE;
}

gboolean
v4l2pix_answer_read (
    const V4l2PixNode *node, V4l2PixLabel *present, GError **error)
{
  struct v4l2_format format;

  if (!v4l2pix_node_get_format (node, &format, error))
    return FALSE;
  if (!v4l2pix_label_from_v4l2_format (present, &format, error))
    return blame_driver (node, error);
  if (v4l2pix_node_is_radio (node))
    present->rate = v4l2pix_node_get_sample_rate (node);
  else
    v4l2pix_node_get_frame_rate (node, &present->fps_n, &present->fps_d);
  return TRUE;
}

static gint
frame_height (const V4l2PixLabel *label)
{
  return v4l2pix_field_is_single (label->field) ? 2 * label->height
                                                : label->height;
}

static gboolean
same_strides (const V4l2PixPlaneLayout *a, const V4l2PixPlaneLayout *b)
{
  return a->bytesperline == b->bytesperline && a->n_strides == b->n_strides &&
      !memcmp (a->strides, b->strides, a->n_strides * sizeof a->strides[0]);
}

static gboolean
same_rows (const V4l2PixLabel *a, const V4l2PixLabel *b)
{
  return v4l2pix_label_fourcc (a) == v4l2pix_label_fourcc (b) &&
      a->width == b->width;
}

/* A driver would leave the planes that have their own buffers unpadded. */
static void
spread_stride (V4l2PixLabel *label)
{
  V4l2PixInfo info;

  if (!label->format || !label->format->separate_buffers ||
      !v4l2pix_label_resolve (label, &info, NULL))
    return;
  label->plane_layout.n_strides = info.layout.n_planes;
  for (guint p = 0; p < info.layout.n_planes; p++)
    label->plane_layout.strides[p] = info.layout.stride[p];
}

V4l2PixLabel
v4l2pix_request_complete (
    const V4l2PixLabel *request, const V4l2PixLabel *present)
{
  V4l2PixLabel whole = *request;

  if (!whole.format && !whole.unknown_fourcc)
    v4l2pix_label_set_fourcc (&whole, v4l2pix_label_fourcc (present));
  if (!whole.field)
    whole.field = present->field;
  if (!whole.width)
    whole.width = present->width;
  if (!whole.height)
    whole.height = frame_height (present) /
        (v4l2pix_field_is_single (whole.field) ? 2 : 1);
  if (!whole.fps_n) {
    whole.fps_n = present->fps_n;
    whole.fps_d = present->fps_d;
  }
  if (!whole.rate)
    whole.rate = present->rate;

  if (v4l2pix_label_states_strides (&whole)) {
    spread_stride (&whole);
  } else if (same_rows (&whole, present)) {
    whole.plane_layout.bytesperline = present->plane_layout.bytesperline;
    whole.plane_layout.n_strides = present->plane_layout.n_strides;
    memcpy (whole.plane_layout.strides, present->plane_layout.strides,
        sizeof whole.plane_layout.strides);
  }
  return whole;
}

static gboolean
asks_for_color (const V4l2PixLabel *request)
{
  static const V4l2PixColorimetry defaults;

  return memcmp (&request->colorimetry, &defaults, sizeof defaults) != 0;
}

/* Setting even the same format resets the cropping and rate of some drivers. */
static gboolean
is_present_format (const V4l2PixNode *node, const V4l2PixLabel *request)
{
  V4l2PixLabel present;

  return v4l2pix_answer_read (node, &present, NULL) &&
      same_rows (request, &present) && request->height == present.height &&
      request->field == present.field &&
      same_strides (&request->plane_layout, &present.plane_layout) &&
      !request->plane_layout.sizeimage && !asks_for_color (request) &&
      request->premultiplied == V4L2PIX_UNSET;
}

static gboolean
write_request (const V4l2PixNode *node, const V4l2PixLabel *request,
    struct v4l2_format *format, GError **error)
{
  if (!v4l2pix_label_to_v4l2_request (request, node->type, format, error))
    return FALSE;
  if (asks_for_color (request))
    v4l2pix_node_request_colorimetry (node, format);
  return TRUE;
}

static gboolean
holds (const V4l2PixLabel *label, GError **error)
{
  V4l2PixInfo info;

  return label->unknown_fourcc || v4l2pix_label_resolve (label, &info, error);
}

/* Each buffer's sizeimage includes a data_offset that only its frames tell, so
 * buffers are cut to size instead, and the planes follow each other. */
static void
join_buffers (V4l2PixLabel *label)
{
  V4l2PixPlaneLayout *plane_layout = &label->plane_layout;

  plane_layout->n_offsets = 0;
  plane_layout->sizeimage = 0;
  if (plane_layout->n_strides > 0 &&
      plane_layout->n_strides !=
          v4l2pix_format_traits (label->format)->n_planes) {
    plane_layout->bytesperline = plane_layout->strides[0];
    plane_layout->n_strides = 0;
  }
}

/* Some drivers count a stride in pixels, or round a size down. */
static gboolean
drop_impossible_padding (V4l2PixLabel *label, GError **error)
{
  V4l2PixLabel sized = *label, strided = *label;
  g_autoptr (GError) fault = NULL;

  if (holds (label, &fault))
    return TRUE;
  GST_WARNING ("ignoring what cannot be true: %s", fault->message);
  strided.plane_layout.sizeimage = 0;
  sized.plane_layout =
      (V4l2PixPlaneLayout){.sizeimage = label->plane_layout.sizeimage};
  if (holds (&strided, NULL))
    *label = strided;
  else if (holds (&sized, NULL))
    *label = sized;
  else
    label->plane_layout = (V4l2PixPlaneLayout){0};
  return holds (label, error);
}

static void
add_what_drivers_lack (V4l2PixLabel *answer, const V4l2PixLabel *request)
{
  answer->chroma_site = request->chroma_site;
  answer->sample_shift = request->sample_shift;
  answer->packing = request->packing;
  if (request->par_d) {
    answer->par_n = request->par_n;
    answer->par_d = request->par_d;
  }
  if (!answer->fps_d) {
    answer->fps_n = request->fps_n;
    answer->fps_d = request->fps_d;
  }
  if (!answer->rate)
    answer->rate = request->rate;
}

/* Turns the driver's own words into a label that can be relied on. */
static gboolean
finish (const V4l2PixNode *node, const V4l2PixLabel *request,
    V4l2PixLabel *answer, GError **error)
{
  V4l2PixPlaneLayout *plane_layout = &answer->plane_layout;
  gboolean is_one_buffer = !plane_layout->n_offsets && !plane_layout->n_strides;
  g_autoptr (GError) fault = NULL;

  if (answer->format && !is_one_buffer)
    join_buffers (answer);
  if (!drop_impossible_padding (answer, error))
    return blame_driver (node, error);
  if (!v4l2pix_node_is_radio (node))
    v4l2pix_node_get_pixel_aspect (node, answer->width,
        answer->field == V4L2PIX_FIELD_ALTERNATE ? 2 * answer->height
                                                 : answer->height,
        &answer->par_n, &answer->par_d);

  add_what_drivers_lack (answer, request);
  if (is_one_buffer) {
    plane_layout->n_offsets = request->plane_layout.n_offsets;
    memcpy (plane_layout->offsets, request->plane_layout.offsets,
        sizeof plane_layout->offsets);
  }
  if (v4l2pix_node_is_radio (node) && !answer->rate)
    return v4l2pix_fail (error, V4L2PIX_ERROR_INVALID,
        "%s does not tell its sample rate, so set `rate`.", node->path);
  if (holds (answer, &fault))
    return TRUE;
  g_set_error (error, GST_RESOURCE_ERROR, GST_RESOURCE_ERROR_SETTINGS,
      "The settings do not fit %s: %s.", node->path, fault->message);
  return FALSE;
}

gboolean
v4l2pix_answer_try (const V4l2PixNode *node, const V4l2PixLabel *request,
    V4l2PixLabel *answer, GError **error)
{
  struct v4l2_format format, tried;

  if (!write_request (node, request, &format, error))
    return FALSE;
  tried = format;
  /* Where the driver cannot try, only setting will tell. */
  if (is_present_format (node, request))
    v4l2pix_node_get_format (node, &format, NULL);
  else if (v4l2pix_node_try_format (node, &tried))
    format = tried;

  if (!v4l2pix_label_from_v4l2_format (answer, &format, error))
    return blame_driver (node, error);
  return finish (node, request, answer, error);
}

static void
set_rate (const V4l2PixNode *node, const V4l2PixLabel *request)
{
  gint n, d;

  if (v4l2pix_node_is_radio (node)) {
    if (request->rate && request->rate != v4l2pix_node_get_sample_rate (node))
      v4l2pix_node_set_sample_rate (node, request->rate);
  } else if (request->fps_n && v4l2pix_node_get_frame_rate (node, &n, &d) &&
      gst_util_fraction_compare (n, d, request->fps_n, request->fps_d) != 0) {
    v4l2pix_node_set_frame_rate (node, request->fps_n, request->fps_d);
  }
}

gboolean
v4l2pix_answer_set (const V4l2PixNode *node, const V4l2PixLabel *request,
    V4l2PixLabel *answer, GError **error)
{
  struct v4l2_format format;

  if (!is_present_format (node, request) &&
      (!write_request (node, request, &format, error) ||
          !v4l2pix_node_set_format (node, &format, error)))
    return FALSE;
  set_rate (node, request);
  return v4l2pix_answer_read (node, answer, error) &&
      finish (node, request, answer, error);
}

/* States the strides in both ways, since a request may use either. */
static GstStructure *
spell_out (V4l2PixLabel label)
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
v4l2pix_answer_list_changes (
    const V4l2PixLabel *request, const V4l2PixLabel *answer)
{
  g_autoptr (GstStructure) asked = v4l2pix_label_to_structure (request);
  g_autoptr (GstStructure) given = spell_out (*answer);
  GString *text = g_string_new (NULL);

  for (gint i = 0; i < gst_structure_n_fields (asked); i++) {
    const gchar *name = gst_structure_nth_field_name (asked, i);
    const GValue *wish = gst_structure_get_value (asked, name);
    const GValue *fact = gst_structure_get_value (given, name);
    g_autofree gchar *wish_text = gst_value_serialize (wish);
    g_autofree gchar *fact_text = fact ? gst_value_serialize (fact) : NULL;

    if (g_strcmp0 (wish_text, fact_text) != 0)
      g_string_append_printf (text, "%s%s=%s for %s", text->len ? ", " : "",
          name, fact_text ? fact_text : "default", wish_text);
  }
  return g_string_free (text, text->len == 0);
}

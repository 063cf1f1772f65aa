/* Finding a format that the user, the driver and downstream agree on.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "elements/src/negotiate.h"

#include <math.h>

#include "caps/caps.h"
#include "device/modes.h"
#include "elements/common/caps-summary.h"
#include "elements/common/negotiation.h"
#include "elements/src/debug.h"
#include "elements/src/probe.h"
#include "format/lookup.h"

/* A width or height that the user set outweighs one from the current format. */
#define ASKED_SIDE_WEIGHT V4L2PIX_MAX_SIDE
/* Used when downstream needs a frame rate and the driver reports none. */
#define USUAL_FRAME_RATE 30

typedef struct
{
  const V4l2PixNode *node;
  const V4l2PixLabel *request;
  V4l2PixLabel current;
  GstCaps *accepted;
  GstV4l2PixSrcFormat *chosen;
  /* The error of the first attempt, or the fatal one that ended the search. */
  GError *error;
  gboolean is_done;
} Search;

static gboolean
states_format (const V4l2PixLabel *label)
{
  return label->format || label->unknown_fourcc;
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
  g_autofree gchar *formats = NULL;

  if (!check_range ("width", request->width, V4L2PIX_MAX_SIDE, error) ||
      !check_range ("height", request->height, V4L2PIX_MAX_SIDE, error) ||
      !check_range ("framerate", request->fps_n, G_MAXINT, error) ||
      !check_range ("rate", request->rate, G_MAXINT, error) ||
      !check_range (
          "bytesperline", plane_layout->bytesperline, G_MAXINT, error) ||
      !check_range ("sizeimage", plane_layout->sizeimage, G_MAXINT, error))
    return FALSE;
  if (!states_format (request) || has_format (node, request))
    return TRUE;

  named = v4l2pix_label_to_structure (request);
  formats = gst_v4l2pix_probe_list_formats (node);
  g_set_error (error, GST_RESOURCE_ERROR, GST_RESOURCE_ERROR_SETTINGS,
      "%s does not offer the format %s. Set pixelformat to one that it has: "
      "%s.",
      node->path, gst_structure_get_string (named, "format"), formats);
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
      states_format (request)
          ? gst_v4l2pix_probe_modes (node, gst_v4l2pix_label_fourcc (request),
                request->field == V4L2PIX_FIELD_ALTERNATE)
          : gst_v4l2pix_probe_all (node));
  return caps;
}

static GstCaps *
choose_nearest_stock_color (const V4l2PixLabel *label, const GstCaps *accepted)
{
  g_autoptr (GstCaps) candidates = NULL;
  V4l2PixInfo info;

  if (!v4l2pix_label_resolve (label, &info, NULL) ||
      info.layout.format->coding == V4L2PIX_CODING_PALETTE)
    return NULL;
  info.color = v4l2pix_color_nearest_gst (&info.color);
  candidates = v4l2pix_info_to_stock_caps (&info);
  return candidates ? v4l2pix_caps_choose (candidates, accepted) : NULL;
}

static void
explain_mismatch (
    const Search *search, const GstCaps *candidates, GError **error)
{
  const V4l2PixNode *node = search->node;
  g_autofree gchar *given = gst_v4l2pix_caps_summarize_best (candidates);
  g_autofree gchar *wanted = NULL, *formats = NULL, *advice = NULL;

  if (gst_caps_is_empty (search->accepted)) {
    formats = gst_v4l2pix_probe_list_formats (node);
    advice = gst_v4l2pix_advise_on_refusal (candidates, search->accepted);
    g_set_error (error, GST_CORE_ERROR, GST_CORE_ERROR_NEGOTIATION,
        "Downstream does not take %s: %s. %s has the formats %s.",
        states_format (search->request) ? given : "what the device offers",
        advice, node->path, formats);
    return;
  }
  wanted = gst_v4l2pix_caps_summarize_best (search->accepted);
  g_set_error (error, GST_CORE_ERROR, GST_CORE_ERROR_NEGOTIATION,
      "Downstream asks for %s, but %s cannot give that. It gives %s; loosen "
      "the caps, or put v4l2pixconvert, videoscale or videorate after "
      "v4l2pixsrc.",
      wanted, node->path, given);
}

/* Finds caps that downstream accepts for the chosen label. */
static gboolean
choose_caps (Search *search, GError **error)
{
  GstV4l2PixSrcFormat *chosen = search->chosen;
  g_autoptr (GstCaps) candidates =
      v4l2pix_label_to_caps (&chosen->label, TRUE, error);

  gst_clear_caps (&chosen->caps);
  if (!candidates)
    return FALSE;
  chosen->caps = v4l2pix_caps_choose (candidates, search->accepted);
  chosen->color_is_approximate = !chosen->caps;
  if (!chosen->caps)
    chosen->caps =
        choose_nearest_stock_color (&chosen->label, search->accepted);
  if (chosen->caps)
    return TRUE;
  explain_mismatch (search, candidates, error);
  return FALSE;
}

/* Whether @error would occur with any other format too. */
static gboolean
is_fatal (const GError *error)
{
  return error->domain == GST_RESOURCE_ERROR &&
      error->code != GST_RESOURCE_ERROR_READ;
}

/* Tries @proposal, with the user's request applied over it. The device is set
 * only if downstream accepts what VIDIOC_TRY_FMT returned. */
static void
attempt (Search *search, V4l2PixLabel proposal)
{
  V4l2PixLabel *actual = &search->chosen->label;
  g_autoptr (GError) error = NULL;

  if (search->is_done)
    return;
  v4l2pix_label_merge (&proposal, search->request);
  proposal = gst_v4l2pix_request_complete (&proposal, &search->current);
  if (gst_v4l2pix_driver_try_format (search->node, &proposal, actual, &error) &&
      choose_caps (search, &error) &&
      gst_v4l2pix_driver_set_format (search->node, &proposal, actual, &error) &&
      choose_caps (search, &error)) {
    g_clear_error (&search->error);
    search->is_done = TRUE;
    return;
  }

  GST_DEBUG ("attempt failed: %s", error->message);
  gst_clear_caps (&search->chosen->caps);
  search->is_done = is_fatal (error);
  if (search->is_done)
    g_clear_error (&search->error);
  if (!search->error)
    search->error = g_steal_pointer (&error);
}

/* First tries @mode without its colorimetry, chroma siting and pixel aspect,
 * then with them, and then with other field orders. */
static void
attempt_structure (Search *search, guint32 fourcc, const GstStructure *mode)
{
  V4l2PixLabel proposal, minimal;

  if (!v4l2pix_label_from_structure (&proposal, mode, NULL))
    return;
  v4l2pix_label_set_fourcc (&proposal, fourcc);
  if (proposal.stock.has_colorimetry && proposal.format) {
    V4l2PixColor color = v4l2pix_label_color (&proposal);

    v4l2pix_color_to_v4l2 (
        &color, proposal.format->model, &proposal.colorimetry);
  }
  memset (&proposal.stock, 0, sizeof proposal.stock);

  minimal = proposal;
  minimal.colorimetry = (V4l2PixColorimetry){0};
  minimal.chroma_site = minimal.par_n = minimal.par_d = 0;
  attempt (search, minimal);
  attempt (search, proposal);
  if (proposal.field || search->current.field <= V4L2PIX_FIELD_NONE)
    return;
  proposal.field = V4L2PIX_FIELD_INTERLACED;
  attempt (search, proposal);
  proposal.field = V4L2PIX_FIELD_NONE;
  attempt (search, proposal);
}

/* Returns how far from @target the field ends up. */
static gdouble
fixate_int (GstStructure *mode, const gchar *name, gint target)
{
  gint value = target;

  if (target == 0 || !gst_structure_has_field (mode, name))
    return 0;
  gst_structure_fixate_field_nearest_int (mode, name, target);
  gst_structure_fixate_field (mode, name);
  gst_structure_get_int (mode, name, &value);
  return fabs ((gdouble) value - target);
}

static void
fixate_frame_rate (GstStructure *mode, const V4l2PixLabel *target)
{
  const GValue *rates = gst_structure_get_value (mode, "framerate");
  g_auto (GValue) unknown = G_VALUE_INIT;

  if (!rates)
    return;
  gst_value_set_fraction (g_value_init (&unknown, GST_TYPE_FRACTION), 0, 1);
  if (target->fps_n)
    gst_structure_fixate_field_nearest_fraction (
        mode, "framerate", target->fps_n, target->fps_d);
  else if (gst_value_intersect (NULL, rates, &unknown))
    gst_structure_set_value (mode, "framerate", &unknown);
  else
    gst_structure_fixate_field_nearest_fraction (
        mode, "framerate", USUAL_FRAME_RATE, 1);
  gst_structure_fixate_field (mode, "framerate");
}

/* Fixates @mode, and returns its distance from the requested or current
 * size. */
static gdouble
fixate_mode (const Search *search, GstStructure *mode)
{
  const V4l2PixLabel *request = search->request;
  V4l2PixLabel target =
      gst_v4l2pix_request_complete (request, &search->current);

  if (v4l2pix_field_is_single (target.field) &&
      !gst_structure_has_name (mode, V4L2PIX_MEDIA_V4L2))
    target.height *= 2;
  fixate_frame_rate (mode, &target);
  return fixate_int (mode, "rate", target.rate) +
      fixate_int (mode, "width", target.width) *
      (request->width ? ASKED_SIDE_WEIGHT : 1) +
      fixate_int (mode, "height", target.height) *
      (request->height ? ASKED_SIDE_WEIGHT : 1);
}

static void
attempt_nearest (Search *search, guint32 fourcc, const GstCaps *modes)
{
  g_autoptr (GstStructure) nearest = NULL;
  gdouble least = G_MAXDOUBLE;

  for (guint i = 0; i < gst_caps_get_size (modes); i++) {
    g_autoptr (GstStructure) mode =
        gst_structure_copy (gst_caps_get_structure (modes, i));
    gdouble distance = fixate_mode (search, mode);

    if (distance < least) {
      least = distance;
      gst_clear_structure (&nearest);
      nearest = g_steal_pointer (&mode);
    }
  }
  if (nearest)
    attempt_structure (search, fourcc, nearest);
}

/* Drivers often take sizes that they do not list, and some list none. */
static gboolean
remove_size (GstCapsFeatures *features, GstStructure *mode, gpointer unused)
{
  gst_structure_remove_fields (mode, "width", "height", NULL);
  return TRUE;
}

/* Tries a format against one of downstream's choices. */
static void
attempt_format (Search *search, guint32 fourcc, GstCaps *choice)
{
  g_autoptr (GstCaps) formats = NULL;
  g_autoptr (GstCaps) modes = NULL;
  g_autoptr (GstCaps) common = NULL;

  if (search->is_done)
    return;
  formats = gst_v4l2pix_probe_format_caps (search->node, fourcc, TRUE);
  if (!gst_caps_can_intersect (formats, choice))
    return;
  modes = gst_v4l2pix_probe_modes (search->node, fourcc, TRUE);
  common = gst_caps_intersect_full (modes, choice, GST_CAPS_INTERSECT_FIRST);
  if (gst_caps_is_empty (common)) {
    modes = gst_caps_make_writable (modes);
    gst_caps_map_in_place (modes, remove_size, NULL);
    gst_caps_take (&common,
        gst_caps_intersect_full (modes, choice, GST_CAPS_INTERSECT_FIRST));
  }
  attempt_nearest (search, fourcc, common);
}

static void
attempt_formats (Search *search, const guint32 *fourccs, guint n_fourccs)
{
  for (guint c = 0; c < gst_caps_get_size (search->accepted); c++) {
    g_autoptr (GstCaps) choice = gst_caps_copy_nth (search->accepted, c);

    for (guint f = 0; f < n_fourccs; f++)
      attempt_format (search, fourccs[f], choice);
  }
}

/* Asks without a filter, which would impose its own order of preference. */
static GstCaps *
query_downstream (GstPad *pad, const V4l2PixNode *node, const GArray *fourccs)
{
  g_autoptr (GstCaps) formats = gst_caps_new_empty ();
  g_autoptr (GstCaps) preferred = gst_pad_peer_query_caps (pad, NULL);

  for (guint i = 0; i < fourccs->len; i++)
    formats = gst_v4l2pix_probe_merge (formats,
        gst_v4l2pix_probe_format_caps (
            node, g_array_index (fourccs, guint32, i), TRUE));
  return gst_caps_intersect_full (preferred, formats, GST_CAPS_INTERSECT_FIRST);
}

static gboolean
is_grey (gconstpointer fourcc)
{
  const V4l2PixFormat *format =
      v4l2pix_format_from_fourcc (*(const guint32 *) fourcc);

  return format && format->model == V4L2PIX_MODEL_GREY;
}

static gint
compare_grey_last (gconstpointer a, gconstpointer b)
{
  return is_grey (a) - is_grey (b);
}

/* Undoes what failed attempts have set. */
static void
restore (const Search *search)
{
  V4l2PixLabel request, actual;

  v4l2pix_label_init (&request);
  request = gst_v4l2pix_request_complete (&request, &search->current);
  gst_v4l2pix_driver_set_format (search->node, &request, &actual, NULL);
}

gboolean
gst_v4l2pix_src_choose_format (const V4l2PixNode *node,
    const V4l2PixLabel *request, GstPad *pad, GstV4l2PixSrcFormat *chosen,
    GError **error)
{
  g_autoptr (GArray) fourccs = v4l2pix_node_list_formats (node);
  Search search = {node, request, .chosen = chosen};
  guint32 first;

  *chosen = (GstV4l2PixSrcFormat){0};
  if (!gst_v4l2pix_driver_get_format (node, &search.current, error))
    return FALSE;
  first = gst_v4l2pix_label_fourcc (
      states_format (request) ? request : &search.current);
  if (states_format (request))
    g_array_append_val (g_array_set_size (fourccs, 0), first);
  search.accepted = query_downstream (pad, node, fourccs);

  /* If only the width or the height is requested, the other is better taken
   * from the driver's modes than from the current format. */
  if (!request->width == !request->height)
    attempt (&search, *request);
  attempt_formats (&search, &first, 1);
  /* The sort is stable, so the other formats stay in the driver's order. */
  g_array_sort (fourccs, compare_grey_last);
  attempt_formats (&search, (const guint32 *) fourccs->data, fourccs->len);
  attempt (&search, *request);

  gst_caps_unref (search.accepted);
  if (chosen->caps)
    return TRUE;
  restore (&search);
  g_propagate_error (error, search.error);
  return FALSE;
}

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
#include "device/rates.h"
#include "elements/common/caps-summary.h"
#include "elements/common/negotiation.h"
#include "elements/src/debug.h"
#include "elements/src/probe.h"
#include "format/lookup.h"

/* A width or height that the user set outweighs one from the current format. */
#define ASKED_SIDE_WEIGHT V4L2PIX_MAX_SIDE
/* Used when downstream needs a frame rate and the driver reports none. */
#define USUAL_FRAME_RATE 30
/* 30000/1001 is near enough to 30/1 not to change the format for it. */
#define RATE_TOLERANCE 0.01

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
  /* Whether to pass over modes that lack the requested size and rate. */
  gboolean is_strict;
} Search;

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

static gchar *
advise_on_rate (const Search *search)
{
  V4l2PixLabel wanted = search->chosen->label, asked;

  v4l2pix_label_from_structure (
      &asked, gst_caps_get_structure (search->accepted, 0), NULL);
  wanted.width = asked.width ? asked.width : wanted.width;
  wanted.height = asked.height ? asked.height : wanted.height;
  wanted.fps_n = asked.fps_n;
  wanted.fps_d = asked.fps_d;
  return gst_v4l2pix_probe_advise_on_rate (search->node, &wanted);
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
        gst_v4l2pix_label_states_format (search->request)
            ? given
            : "what the device offers",
        advice, node->path, formats);
    return;
  }
  wanted = gst_v4l2pix_caps_summarize_best (search->accepted);
  /* Only the first attempt's error is shown, and the advice takes time. */
  advice = search->error ? g_strdup ("") : advise_on_rate (search);
  g_set_error (error, GST_CORE_ERROR, GST_CORE_ERROR_NEGOTIATION,
      "Downstream asks for %s, but %s cannot give that. It gives %s; loosen "
      "the caps, or put v4l2pixconvert, videoscale or videorate after "
      "v4l2pixsrc.%s",
      wanted, node->path, given, advice);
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

/* Whether the driver granted the requested size, and lists the requested rate
 * for it. */
static gboolean
has_requested_mode (const Search *search, guint32 fourcc)
{
  const V4l2PixLabel *request = search->request,
                     *actual = &search->chosen->label;
  gint n = request->fps_n, d = request->fps_d;

  v4l2pix_node_find_nearest_frame_rate (
      search->node, fourcc, actual->width, actual->height, &n, &d);
  return (!request->width || request->width == actual->width) &&
      (!request->height || request->height == actual->height) &&
      fabs ((gdouble) n * request->fps_d / d / request->fps_n - 1) <
      RATE_TOLERANCE;
}

static V4l2PixLabel
complete_proposal (const Search *search, V4l2PixLabel proposal)
{
  v4l2pix_label_merge (&proposal, search->request);
  return gst_v4l2pix_request_complete (&proposal, &search->current);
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
  proposal = complete_proposal (search, proposal);
  if (gst_v4l2pix_driver_try_format (search->node, &proposal, actual, &error)) {
    if (search->is_strict &&
        !has_requested_mode (search, gst_v4l2pix_label_fourcc (&proposal)))
      return;
    if (choose_caps (search, &error) &&
        gst_v4l2pix_driver_set_format (
            search->node, &proposal, actual, &error) &&
        choose_caps (search, &error)) {
      g_clear_error (&search->error);
      search->is_done = TRUE;
      return;
    }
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

/* Unless a rate is requested or kept, the driver's default for the new mode is
 * tried first. */
static void
attempt_rates (Search *search, guint32 fourcc, GstStructure *mode)
{
  const GValue *rates = gst_structure_get_value (mode, "framerate");
  V4l2PixLabel target;

  if (rates && !gst_value_is_fixed (rates)) {
    v4l2pix_label_from_structure (&target, mode, NULL);
    v4l2pix_label_set_fourcc (&target, fourcc);
    target = complete_proposal (search, target);
    if (!target.fps_n)
      attempt_structure (search, fourcc, mode);
    fixate_frame_rate (mode, &target);
  }
  attempt_structure (search, fourcc, mode);
}

/* Fixates the size of @mode, and returns its distance from the requested or
 * current one. */
static gdouble
fixate_size (const Search *search, GstStructure *mode)
{
  const V4l2PixLabel *request = search->request;
  V4l2PixLabel target =
      gst_v4l2pix_request_complete (request, &search->current);

  if (v4l2pix_field_is_single (target.field) &&
      !gst_structure_has_name (mode, V4L2PIX_MEDIA_V4L2))
    target.height *= 2;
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
    gdouble distance = fixate_size (search, mode);

    if (distance < least) {
      least = distance;
      gst_clear_structure (&nearest);
      nearest = g_steal_pointer (&mode);
    }
  }
  if (nearest)
    attempt_rates (search, fourcc, nearest);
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

static void
attempt_all (Search *search, guint32 first, const GArray *fourccs)
{
  const V4l2PixLabel *request = search->request;

  /* If only the width or the height is requested, the other is better taken
   * from the driver's modes than from the current format. */
  if (!request->width == !request->height)
    attempt (search, *request);
  attempt_formats (search, &first, 1);
  attempt_formats (search, (const guint32 *) fourccs->data, fourccs->len);
  attempt (search, *request);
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
      gst_v4l2pix_label_states_format (request) ? request : &search.current);
  if (gst_v4l2pix_label_states_format (request))
    g_array_append_val (g_array_set_size (fourccs, 0), first);
  search.accepted = query_downstream (pad, node, fourccs);

  /* The sort is stable, so the other formats stay in the driver's order. */
  g_array_sort (fourccs, compare_grey_last);

  if (request->fps_n > 0 && !v4l2pix_node_is_radio (node)) {
    search.is_strict = TRUE;
    attempt_all (&search, first, fourccs);
    search.is_strict = FALSE;
    if (!search.is_done)
      g_clear_error (&search.error);
  }
  attempt_all (&search, first, fourccs);

  gst_caps_unref (search.accepted);
  if (chosen->caps)
    return TRUE;
  g_propagate_error (error, search.error);
  return FALSE;
}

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

/* Makes a side that the user has asked for outweigh one that is only kept. */
#define ASKED_SIDE_WEIGHT V4L2PIX_MAX_SIDE
/* For when downstream demands a rate, and nobody else knows one. */
#define USUAL_FRAME_RATE 30

typedef struct
{
  const V4l2PixNode *node;
  const V4l2PixLabel *request;
  V4l2PixLabel present;
  GstCaps *accepted;
  V4l2PixAgreement *agreement;
  /* Why the first attempt failed, or what has put an end to all attempts. */
  GError *error;
  gboolean is_over;
} Search;

static gboolean
names_format (const V4l2PixLabel *label)
{
  return label->format || label->unknown_fourcc;
}

/* Some drivers take formats that they do not enumerate. */
static gboolean
has_format (const V4l2PixNode *node, const V4l2PixLabel *request)
{
  g_autoptr (GArray) fourccs = v4l2pix_node_list_formats (node);
  guint32 fourcc = v4l2pix_label_fourcc (request);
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
v4l2pix_request_check (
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
  if (!names_format (request) || has_format (node, request))
    return TRUE;

  named = v4l2pix_label_to_structure (request);
  formats = v4l2pix_probe_list_formats (node);
  g_set_error (error, GST_RESOURCE_ERROR, GST_RESOURCE_ERROR_SETTINGS,
      "%s does not offer the format %s. Set pixelformat to one that it has: "
      "%s.",
      node->path, gst_structure_get_string (named, "format"), formats);
  return FALSE;
}

GstCaps *
v4l2pix_request_to_caps (const V4l2PixNode *node, const V4l2PixLabel *request)
{
  GstCaps *caps = NULL;
  V4l2PixLabel present, answer;

  if (v4l2pix_answer_read (node, &present, NULL)) {
    V4l2PixLabel whole = v4l2pix_request_complete (request, &present);

    if (v4l2pix_answer_try (node, &whole, &answer, NULL))
      caps = v4l2pix_label_to_caps (&answer, TRUE, NULL);
  }
  if (!caps)
    caps = gst_caps_new_empty ();
  gst_caps_append (caps,
      names_format (request)
          ? v4l2pix_probe_modes (node, v4l2pix_label_fourcc (request),
                request->field == V4L2PIX_FIELD_ALTERNATE)
          : v4l2pix_probe_all (node));
  return caps;
}

static GstCaps *
choose_nearest_stock_color (const V4l2PixLabel *label, const GstCaps *accepted)
{
  g_autoptr (GstCaps) offers = NULL;
  V4l2PixInfo info;

  if (!v4l2pix_label_resolve (label, &info, NULL) ||
      info.layout.format->coding == V4L2PIX_CODING_PALETTE)
    return NULL;
  info.color = v4l2pix_color_nearest_gst (&info.color);
  offers = v4l2pix_info_to_stock_caps (&info);
  return offers ? v4l2pix_caps_choose (offers, accepted) : NULL;
}

static void
explain_mismatch (const Search *search, const GstCaps *offers, GError **error)
{
  const V4l2PixNode *node = search->node;
  g_autofree gchar *given = gst_v4l2pix_caps_summarize_best (offers);
  g_autofree gchar *wanted = NULL, *formats = NULL, *advice = NULL;

  if (gst_caps_is_empty (search->accepted)) {
    formats = v4l2pix_probe_list_formats (node);
    advice = gst_v4l2pix_advise_on_refusal (offers, search->accepted);
    g_set_error (error, GST_CORE_ERROR, GST_CORE_ERROR_NEGOTIATION,
        "Downstream does not take %s: %s. %s has the formats %s.",
        names_format (search->request) ? given : "what the device offers",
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

/* Finds caps for the agreement's label. */
static gboolean
choose_caps (Search *search, GError **error)
{
  V4l2PixAgreement *agreement = search->agreement;
  g_autoptr (GstCaps) offers =
      v4l2pix_label_to_caps (&agreement->label, TRUE, error);

  gst_clear_caps (&agreement->caps);
  if (!offers)
    return FALSE;
  agreement->caps = v4l2pix_caps_choose (offers, search->accepted);
  agreement->color_is_approximate = !agreement->caps;
  if (!agreement->caps)
    agreement->caps =
        choose_nearest_stock_color (&agreement->label, search->accepted);
  if (agreement->caps)
    return TRUE;
  explain_mismatch (search, offers, error);
  return FALSE;
}

/* Another format would fare no better. */
static gboolean
is_final (const GError *error)
{
  return error->domain == GST_RESOURCE_ERROR &&
      error->code != GST_RESOURCE_ERROR_READ;
}

/* The user's request overrides @wish. The device is only set to what trying
 * has shown to be acceptable. */
static void
attempt (Search *search, V4l2PixLabel wish)
{
  V4l2PixLabel *answer = &search->agreement->label;
  g_autoptr (GError) error = NULL;

  if (search->is_over)
    return;
  v4l2pix_label_merge (&wish, search->request);
  wish = v4l2pix_request_complete (&wish, &search->present);
  if (v4l2pix_answer_try (search->node, &wish, answer, &error) &&
      choose_caps (search, &error) &&
      v4l2pix_answer_set (search->node, &wish, answer, &error) &&
      choose_caps (search, &error)) {
    g_clear_error (&search->error);
    search->is_over = TRUE;
    return;
  }

  GST_DEBUG ("attempt failed: %s", error->message);
  gst_clear_caps (&search->agreement->caps);
  search->is_over = is_final (error);
  if (search->is_over)
    g_clear_error (&search->error);
  if (!search->error)
    search->error = g_steal_pointer (&error);
}

/* Asks for more of what downstream has fixed only if less will not do. */
static void
attempt_structure (Search *search, guint32 fourcc, const GstStructure *mode)
{
  V4l2PixLabel wish, modest;

  if (!v4l2pix_label_from_structure (&wish, mode, NULL))
    return;
  v4l2pix_label_set_fourcc (&wish, fourcc);
  if (wish.stock.has_colorimetry && wish.format) {
    V4l2PixColor color = v4l2pix_label_color (&wish);

    v4l2pix_color_to_v4l2 (&color, wish.format->model, &wish.colorimetry);
  }
  memset (&wish.stock, 0, sizeof wish.stock);

  modest = wish;
  modest.colorimetry = (V4l2PixColorimetry){0};
  modest.chroma_site = modest.par_n = modest.par_d = 0;
  attempt (search, modest);
  attempt (search, wish);
  if (wish.field || search->present.field <= V4L2PIX_FIELD_NONE)
    return;
  wish.field = V4L2PIX_FIELD_INTERLACED;
  attempt (search, wish);
  wish.field = V4L2PIX_FIELD_NONE;
  attempt (search, wish);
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

/* Returns the distance from the present size, or from the one asked for. */
static gdouble
fixate_mode (const Search *search, GstStructure *mode)
{
  const V4l2PixLabel *request = search->request;
  V4l2PixLabel target = v4l2pix_request_complete (request, &search->present);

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
open_size (GstCapsFeatures *features, GstStructure *mode, gpointer unused)
{
  gst_structure_remove_fields (mode, "width", "height", NULL);
  return TRUE;
}

/* Tries a format against one of downstream's choices. */
static void
attempt_format (Search *search, guint32 fourcc, GstCaps *choice)
{
  g_autoptr (GstCaps) names = NULL;
  g_autoptr (GstCaps) modes = NULL;
  g_autoptr (GstCaps) common = NULL;

  if (search->is_over)
    return;
  names = v4l2pix_probe_names (search->node, fourcc, TRUE);
  if (!gst_caps_can_intersect (names, choice))
    return;
  modes = v4l2pix_probe_modes (search->node, fourcc, TRUE);
  common = gst_caps_intersect_full (modes, choice, GST_CAPS_INTERSECT_FIRST);
  if (gst_caps_is_empty (common)) {
    modes = gst_caps_make_writable (modes);
    gst_caps_map_in_place (modes, open_size, NULL);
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
ask_downstream (GstPad *pad, const V4l2PixNode *node, const GArray *fourccs)
{
  g_autoptr (GstCaps) names = gst_caps_new_empty ();
  g_autoptr (GstCaps) preferred = gst_pad_peer_query_caps (pad, NULL);

  for (guint i = 0; i < fourccs->len; i++)
    names = v4l2pix_probe_join (names,
        v4l2pix_probe_names (node, g_array_index (fourccs, guint32, i), TRUE));
  return gst_caps_intersect_full (preferred, names, GST_CAPS_INTERSECT_FIRST);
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
  V4l2PixLabel request, answer;

  v4l2pix_label_init (&request);
  request = v4l2pix_request_complete (&request, &search->present);
  v4l2pix_answer_set (search->node, &request, &answer, NULL);
}

gboolean
v4l2pix_negotiate (const V4l2PixNode *node, const V4l2PixLabel *request,
    GstPad *pad, V4l2PixAgreement *agreement, GError **error)
{
  g_autoptr (GArray) fourccs = v4l2pix_node_list_formats (node);
  Search search = {node, request, .agreement = agreement};
  guint32 first;

  *agreement = (V4l2PixAgreement){0};
  if (!v4l2pix_answer_read (node, &search.present, error))
    return FALSE;
  first =
      v4l2pix_label_fourcc (names_format (request) ? request : &search.present);
  if (names_format (request))
    g_array_append_val (g_array_set_size (fourccs, 0), first);
  search.accepted = ask_downstream (pad, node, fourccs);

  /* One side alone is better completed from the modes than kept. */
  if (!request->width == !request->height)
    attempt (&search, *request);
  attempt_formats (&search, &first, 1);
  /* The sort is stable, so the driver's order settles the rest. */
  g_array_sort (fourccs, compare_grey_last);
  attempt_formats (&search, (const guint32 *) fourccs->data, fourccs->len);
  attempt (&search, *request);

  gst_caps_unref (search.accepted);
  if (agreement->caps)
    return TRUE;
  restore (&search);
  g_propagate_error (error, search.error);
  return FALSE;
}

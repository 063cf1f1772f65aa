/* Negotiation steps and error messages that the elements share.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "elements/common/negotiation.h"

#include "caps/caps.h"
#include "elements/common/caps-summary.h"

/* The name of the installed decoder that decodebin would try first, or NULL. */
static gchar *
find_decoder (const GstCaps *caps)
{
  GList *all = gst_element_factory_list_get_elements (
      GST_ELEMENT_FACTORY_TYPE_DECODER, GST_RANK_MARGINAL);
  GList *able = g_list_sort (
      gst_element_factory_list_filter (all, caps, GST_PAD_SINK, FALSE),
      gst_plugin_feature_rank_compare_func);
  gchar *name = able ? gst_object_get_name (able->data) : NULL;

  gst_plugin_feature_list_free (able);
  gst_plugin_feature_list_free (all);
  return name;
}

static gboolean
keep_only_format (GQuark field, GValue *value, gpointer unused)
{
  return field == g_quark_from_static_string ("format");
}

/* Whether @wanted has the format of @candidate, at any size or rate. */
static gboolean
has_format (const GstCaps *wanted, const GstCaps *candidate)
{
  g_autoptr (GstCaps) format = gst_caps_copy (candidate);

  gst_structure_filter_and_map_in_place (
      gst_caps_get_structure (format, 0), keep_only_format, NULL);
  return gst_caps_can_intersect (format, wanted);
}

/* Says which element must come before v4l2pixconvert can read @candidate, or
 * returns NULL if none is needed. */
static gchar *
advise_on_format (const GstCaps *candidate)
{
  const GstStructure *structure = gst_caps_get_structure (candidate, 0);
  g_autoptr (GError) error = NULL;
  g_autofree gchar *decoder = NULL;
  V4l2PixLabel label;
  V4l2PixInfo info;

  if (!v4l2pix_label_from_structure (&label, structure, NULL))
    return NULL;
  if (label.unknown_fourcc)
    v4l2pix_label_resolve (&label, &info, &error);
  else if (label.format && label.format->support != V4L2PIX_SUPPORT_CODEC)
    v4l2pix_format_check_convertible (label.format, &error);
  else
    decoder = find_decoder (candidate);

  if (decoder)
    return g_strdup_printf (
        "%s is compressed; insert decodebin, or a decoder such as %s, first",
        label.format ? label.format->name : gst_structure_get_name (structure),
        decoder);
  if (label.format && !error)
    v4l2pix_format_check_convertible (label.format, &error);
  return error ? g_strdup (error->message) : NULL;
}

gchar *
gst_v4l2pix_advise_on_refusal (const GstCaps *candidates, const GstCaps *wanted)
{
  g_autoptr (GstCaps) best = gst_caps_copy_nth (candidates, 0);
  g_autofree gchar *advice = advise_on_format (best);

  if (!advice)
    return g_strdup ("insert v4l2pixconvert, or correct the properties");
  if (has_format (wanted, best))
    return g_strdup ("correct the properties, or loosen the caps downstream");
  return g_steal_pointer (&advice);
}

static void
post_refusal (GstPad *pad, GstCaps *candidates)
{
  g_autoptr (GstElement) element = gst_pad_get_parent_element (pad);
  g_autoptr (GstCaps) wanted = gst_pad_peer_query_caps (pad, NULL);
  g_autofree gchar *ours = gst_v4l2pix_caps_summarize_best (candidates);
  g_autofree gchar *theirs = gst_v4l2pix_caps_summarize (wanted);
  g_autofree gchar *advice = gst_v4l2pix_advise_on_refusal (candidates, wanted);

  /* The advice goes before downstream's caps, which can fill a screen. */
  GST_ELEMENT_ERROR (element, CORE, NEGOTIATION,
      ("Downstream does not take the stream (%s): %s. It takes %s.", ours,
          advice, theirs),
      ("offered %" GST_PTR_FORMAT, candidates));
}

static gboolean
needs_decoder (const GstCaps *candidates)
{
  g_autoptr (GstCaps) best = gst_caps_copy_nth (candidates, 0);
  g_autofree gchar *advice = advise_on_format (best);

  return advice != NULL;
}

gboolean
gst_v4l2pix_check_has_decoder (GstPad *pad, GstCaps *candidates)
{
  g_autoptr (GstCaps) accepted = gst_pad_peer_query_caps (pad, candidates);

  if (!gst_caps_is_empty (accepted) || !needs_decoder (candidates))
    return TRUE;
  post_refusal (pad, candidates);
  return FALSE;
}

void
gst_v4l2pix_keep_other_fields (GstCaps *candidates, const GstCaps *from)
{
  for (guint i = 0; i < gst_caps_get_size (candidates); i++)
    v4l2pix_structure_copy_other_fields (gst_caps_get_structure (candidates, i),
        gst_caps_get_structure (from, 0));
}

GstCaps *
gst_v4l2pix_negotiate_src_caps (GstPad *pad, GstCaps *candidates)
{
  g_autoptr (GstCaps) accepted = gst_pad_peer_query_caps (pad, candidates);
  g_autoptr (GstCaps) current = gst_pad_get_current_caps (pad);
  GstCaps *caps = v4l2pix_caps_choose (candidates, accepted);

  if (!caps) {
    g_autoptr (GstCaps) best = gst_caps_copy_nth (candidates, 0);

    /* For uncompressed video, downstream may have a more precise reason.
     * Pushing the caps lets it post that first. */
    if (!needs_decoder (candidates))
      gst_pad_push_event (pad, gst_event_new_caps (best));
    post_refusal (pad, candidates);
    return NULL;
  }
  /* If downstream refuses the event after all, the next buffer push fails. */
  if (!current || !gst_caps_is_equal (current, caps))
    gst_pad_push_event (pad, gst_event_new_caps (caps));
  return caps;
}

gboolean
gst_v4l2pix_peer_takes_video_meta (GstPad *pad, GstCaps *caps)
{
  g_autoptr (GstQuery) query = gst_query_new_allocation (caps, FALSE);

  return gst_pad_peer_query (pad, query) &&
      gst_query_find_allocation_meta (query, GST_VIDEO_META_API_TYPE, NULL);
}

void
gst_v4l2pix_post_label_error (GstElement *element, const GError *error)
{
  GST_ELEMENT_ERROR (element, STREAM, FORMAT, ("%s", error->message), (NULL));
}

void
gst_v4l2pix_post_missing_caps (GstElement *element, const gchar *labeller)
{
  GST_ELEMENT_ERROR (element, CORE, NEGOTIATION,
      ("The input has no caps to say what it holds. Put %s before this "
       "element.",
          labeller),
      (NULL));
}

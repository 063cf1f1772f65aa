/* Getting a label accepted downstream.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "elements/offer.h"

#include "elements/summary.h"
#include "v4l2pix/caps.h"

gchar *
gst_v4l2pix_advise_on_refusal (const GstCaps *offers)
{
  g_autoptr (GError) error = NULL;
  V4l2PixLabel label;

  if (v4l2pix_label_from_structure (
          &label, gst_caps_get_structure (offers, 0), NULL) &&
      label.format && !v4l2pix_format_check_convertible (label.format, &error))
    return g_strdup (error->message);
  return g_strdup ("insert v4l2pixconvert, or correct the properties");
}

static void
post_refusal (GstPad *pad, GstCaps *offers)
{
  g_autoptr (GstElement) element = gst_pad_get_parent_element (pad);
  g_autoptr (GstCaps) wanted = gst_pad_peer_query_caps (pad, NULL);
  g_autofree gchar *ours = v4l2pix_caps_summarize_best (offers);
  g_autofree gchar *theirs = v4l2pix_caps_summarize (wanted);
  g_autofree gchar *advice = gst_v4l2pix_advise_on_refusal (offers);

  GST_ELEMENT_ERROR (element, CORE, NEGOTIATION,
      ("The stream (%s) is not what downstream takes (%s): %s.", ours, theirs,
          advice),
      ("offered %" GST_PTR_FORMAT, offers));
}

GstCaps *
gst_v4l2pix_offer_caps (GstPad *pad, GstCaps *offers)
{
  g_autoptr (GstCaps) accepted = gst_pad_peer_query_caps (pad, offers);
  g_autoptr (GstCaps) current = gst_pad_get_current_caps (pad);
  GstCaps *caps = v4l2pix_caps_choose (offers, accepted);

  if (!caps) {
    g_autoptr (GstCaps) best = gst_caps_copy_nth (offers, 0);

    /* Downstream may know better why not, and say so first. */
    gst_pad_push_event (pad, gst_event_new_caps (best));
    post_refusal (pad, offers);
  } else if (!current || !gst_caps_is_equal (current, caps)) {
    /* Should downstream refuse them after all, the next push will say so. */
    gst_pad_push_event (pad, gst_event_new_caps (caps));
  }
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

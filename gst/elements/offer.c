/* Getting a label accepted downstream.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "elements/offer.h"

#include <string.h>

#include "v4l2pix/caps.h"

static void
post_refusal (GstPad *pad, GstCaps *offers)
{
  g_autoptr (GstElement) element = gst_pad_get_parent_element (pad);
  g_autoptr (GstCaps) wanted = gst_pad_peer_query_caps (pad, NULL);
  g_autofree gchar *ours =
      gst_structure_to_string (gst_caps_get_structure (offers, 0));
  g_autofree gchar *theirs = gst_caps_to_string (wanted);

  GST_ELEMENT_ERROR (element, CORE, NEGOTIATION,
      ("The stream is %s but downstream takes only %.300s%s. Insert "
       "v4l2pixconvert (or a decoder), or correct the properties.",
          ours, theirs, strlen (theirs) > 300 ? "..." : ""),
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

/* Noticing that v4l2pixconvert cannot be negotiated, and posting why.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "elements/convert/negotiation.h"

#include "elements/convert/refusal.h"
#include "elements/offer.h"

static gboolean
is_waiting_for_link (GstBaseTransform *trans)
{
  g_autoptr (GstObject) parent = gst_object_get_parent (GST_OBJECT (trans));

  return parent && !gst_pad_is_linked (trans->sinkpad);
}

static gboolean
has_unreadable_input (GstBaseTransform *trans)
{
  g_autoptr (GstCaps) offered = gst_pad_peer_query_caps (trans->sinkpad, NULL);
  g_autofree gchar *refusal = v4l2pix_refusal_of_input (offered);

  return refusal != NULL;
}

/* Lets a compressed stream be linked, though never negotiated, so that it ends
 * in an error with advice instead of a failure to link. */
static void
allow_link (GstBaseTransform *trans, GstPadDirection direction, GstQuery *query)
{
  g_autoptr (GstCaps) more = NULL;
  GstCaps *filter, *result, *all;

  gst_query_parse_caps (query, &filter);
  gst_query_parse_caps_result (query, &result);
  if (filter || !result)
    return;
  if (direction == GST_PAD_SINK && is_waiting_for_link (trans))
    more = v4l2pix_refusal_new_caps ();
  else if (direction == GST_PAD_SRC && gst_caps_is_empty (result) &&
      has_unreadable_input (trans))
    more = gst_pad_get_pad_template_caps (trans->srcpad);
  else
    return;

  all = gst_caps_copy (result);
  gst_caps_append (all, g_steal_pointer (&more));
  gst_query_set_caps_result (query, all);
  gst_caps_unref (all);
}

static gchar *
explain (GstBaseTransform *trans, GstCaps *caps, const gchar *reason)
{
  gchar *refusal = v4l2pix_refusal_of_input (caps);
  g_autoptr (GstCaps) wanted = NULL;

  if (refusal)
    return refusal;
  wanted = gst_pad_peer_query_caps (trans->srcpad, NULL);
  return v4l2pix_refusal_of_output (caps, wanted, reason);
}

/* What upstream has, which is @asked alone once it is sending that. */
static GstCaps *
query_offer (GstBaseTransform *trans, GstCaps *asked)
{
  g_autoptr (GstPad) peer = gst_pad_get_peer (trans->sinkpad);
  g_autoptr (GstCaps) sent = peer ? gst_pad_get_current_caps (peer) : NULL;

  if (asked && sent && gst_caps_is_equal (asked, sent))
    return g_steal_pointer (&sent);
  return gst_pad_peer_query_caps (trans->sinkpad, NULL);
}

/* Why the stream cannot start, or NULL if it may: most queries that find
 * nothing are only probing. */
static gchar *
find_dead_end (GstBaseTransform *trans, GstQuery *query)
{
  g_autoptr (GstCaps) offered = NULL;
  GstCaps *asked = NULL, *filter = NULL, *result = NULL;
  gboolean accepted = TRUE;

  if (!gst_pad_is_active (trans->sinkpad))
    return NULL;
  if (GST_QUERY_TYPE (query) == GST_QUERY_ACCEPT_CAPS) {
    gst_query_parse_accept_caps (query, &asked);
    gst_query_parse_accept_caps_result (query, &accepted);
    if (accepted)
      return NULL;
  } else {
    gst_query_parse_caps (query, &filter);
    gst_query_parse_caps_result (query, &result);
    /* A running stream may go on with the caps that it has. */
    if (gst_pad_has_current_caps (trans->sinkpad) || !result ||
        (filter && !gst_caps_is_empty (result)))
      return NULL;
  }

  offered = query_offer (trans, asked);
  if (gst_caps_is_any (offered) || gst_caps_is_empty (offered))
    return NULL;
  return asked || filter ? explain (trans, offered, NULL)
                         : v4l2pix_refusal_of_input (offered);
}

/* TRUE only for the first failure since caps were last set. */
static gboolean
is_first_failure (GstV4l2PixConvert *self)
{
  gboolean is_first;

  GST_OBJECT_LOCK (self);
  is_first = !self->explained;
  self->explained = TRUE;
  GST_OBJECT_UNLOCK (self);
  return is_first;
}

/* Takes @text, which may be NULL. */
static void
post_refusal (GstV4l2PixConvert *self, gchar *text)
{
  if (text && is_first_failure (self))
    GST_ELEMENT_ERROR (self, STREAM, FORMAT, ("%s", text), (NULL));
  g_free (text);
}

void
v4l2pix_negotiation_review_query (
    GstV4l2PixConvert *self, GstPadDirection direction, GstQuery *query)
{
  GstBaseTransform *trans = GST_BASE_TRANSFORM (self);

  if (GST_QUERY_TYPE (query) == GST_QUERY_CAPS)
    allow_link (trans, direction, query);
  if (direction == GST_PAD_SINK)
    post_refusal (self, find_dead_end (trans, query));
}

void
v4l2pix_negotiation_explain_failure (GstV4l2PixConvert *self, GstCaps *caps)
{
  g_autoptr (GError) refusal = g_steal_pointer (&self->refusal);

  post_refusal (self,
      explain (
          GST_BASE_TRANSFORM (self), caps, refusal ? refusal->message : NULL));
}

void
v4l2pix_negotiation_explain_missing_caps (GstV4l2PixConvert *self)
{
  if (is_first_failure (self))
    gst_v4l2pix_post_missing_caps (GST_ELEMENT (self), "v4l2pixparse");
}

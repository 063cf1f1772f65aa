/* v4l2pixlabel: says what buffers really hold.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

/**
 * SECTION:element-v4l2pixlabel
 * @title: v4l2pixlabel
 *
 * Corrects the caps of buffers that already hold one frame each. A property
 * that is left unset keeps what upstream said; upstream may also have no caps
 * at all.
 *
 * The pixels are not copied, with one exception. If a buffer's #GstVideoMeta
 * has negative strides or its own map function, and the properties make that
 * meta change, the rows are copied into a new buffer.
 *
 * `format=DMA_DRM` caps stay such caps as long as they can say the result, and
 * their memory is not mapped.
 *
 * ## Example launch line
 * |[
 * gst-launch-1.0 v4l2src ! v4l2pixlabel pixelformat=BGR24 bytesperline=1920 \
 *     ! v4l2pixconvert ! autovideosink
 * ]|
 */

#include "elements/label/gstv4l2pixlabel.h"

#include "caps/drm.h"
#include "caps/stored-rows.h"
#include "elements/common/format-properties.h"
#include "elements/common/negotiation.h"
#include "elements/label/override.h"

GST_DEBUG_CATEGORY_STATIC (label_debug);
#define GST_CAT_DEFAULT label_debug

/* Any caps can become any other, and there may be none to start from, so this
 * element negotiates by itself and not through transform_caps. */
struct _GstV4l2PixLabel
{
  GstBaseTransform parent;

  GstV4l2PixFormatProperties props;

  /* The rest belongs to the streaming thread. */
  GstCaps *in_caps;
  gboolean negotiated;
  /* Negotiation has failed, and its error has been posted. */
  gboolean refused;
  GstV4l2PixOverride override;
  gboolean warned;
  gboolean next_is_bottom;
};

G_DEFINE_TYPE (GstV4l2PixLabel, gst_v4l2pix_label, GST_TYPE_BASE_TRANSFORM)
GST_ELEMENT_REGISTER_DEFINE (
    v4l2pixlabel, "v4l2pixlabel", GST_RANK_NONE, GST_TYPE_V4L2PIX_LABEL)

#define PARENT_CLASS GST_BASE_TRANSFORM_CLASS (gst_v4l2pix_label_parent_class)

static GstCaps *
make_candidates (GstV4l2PixLabel *self, GstV4l2PixOverride *override,
    GstCaps *in_caps, GError **error)
{
  V4l2PixLabel changes;

  if (!gst_v4l2pix_format_properties_read (
          &self->props, GST_ELEMENT (self), FALSE, &changes, error))
    return NULL;
  return gst_v4l2pix_override_init (override, in_caps, &changes, error);
}

static GstFlowReturn
check_meta_support (GstV4l2PixLabel *self, GstCaps *caps)
{
  GstPad *pad = GST_BASE_TRANSFORM_SRC_PAD (self);
  const V4l2PixLayout *actual = &self->override.actual.layout;
  const V4l2PixLayout *assumed = &self->override.out.layout;

  if (!gst_v4l2pix_override_needs_meta (&self->override) ||
      gst_v4l2pix_peer_takes_video_meta (pad, caps))
    return GST_FLOW_OK;
  if (GST_PAD_IS_FLUSHING (pad))
    return GST_FLOW_FLUSHING;
  GST_ELEMENT_ERROR (self, CORE, NEGOTIATION,
      ("These frames have stride %d and %" G_GSIZE_FORMAT
       " bytes, but downstream takes no GstVideoMeta and would assume "
       "GStreamer's own layout, with stride %d and %" G_GSIZE_FORMAT
       " bytes. Insert v4l2pixconvert to repack them.",
          actual->stride[0], actual->size, assumed->stride[0], assumed->size),
      ("caps %" GST_PTR_FORMAT, caps));
  return GST_FLOW_NOT_NEGOTIATED;
}

/* Posts an error if it fails. */
static GstFlowReturn
negotiate (GstV4l2PixLabel *self)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (GstCaps) candidates = NULL;
  g_autoptr (GstCaps) caps = NULL;
  GstFlowReturn flow;

  self->negotiated = FALSE;
  if (!self->in_caps)
    self->in_caps = gst_caps_new_empty_simple ("application/octet-stream");
  candidates = make_candidates (self, &self->override, self->in_caps, &error);
  if (!candidates) {
    gst_v4l2pix_post_label_error (GST_ELEMENT (self), error);
    return GST_FLOW_NOT_NEGOTIATED;
  }
  caps = gst_v4l2pix_negotiate_src_caps (
      GST_BASE_TRANSFORM_SRC_PAD (self), candidates);
  if (!caps)
    return GST_FLOW_NOT_NEGOTIATED;

  GST_DEBUG_OBJECT (self, "%" GST_PTR_FORMAT " becomes %" GST_PTR_FORMAT,
      self->in_caps, caps);
  gst_v4l2pix_override_set_output (&self->override, caps);
  flow = check_meta_support (self, caps);
  self->negotiated = flow == GST_FLOW_OK;
  return flow;
}

/* Negotiates if need be. After a refusal it tries again only when something
 * has changed, so that the error is posted once. */
static GstFlowReturn
ensure_negotiated (GstV4l2PixLabel *self)
{
  GstFlowReturn flow;

  if (!gst_pad_check_reconfigure (GST_BASE_TRANSFORM_SRC_PAD (self)) &&
      (self->negotiated || self->refused))
    return self->refused ? GST_FLOW_NOT_NEGOTIATED : GST_FLOW_OK;
  flow = negotiate (self);
  self->refused = flow == GST_FLOW_NOT_NEGOTIATED;
  return flow;
}

static gboolean
gst_v4l2pix_label_sink_event (GstBaseTransform *trans, GstEvent *event)
{
  GstV4l2PixLabel *self = GST_V4L2PIX_LABEL (trans);
  GstCaps *caps;

  if (GST_EVENT_TYPE (event) == GST_EVENT_CAPS) {
    gst_event_parse_caps (event, &caps);
    /* Upstream repeats refused caps before each buffer. */
    self->refused = self->refused && gst_caps_is_equal (caps, self->in_caps);
    gst_caps_replace (&self->in_caps, caps);
    gst_event_unref (event);
    self->negotiated = self->warned = FALSE;
    return ensure_negotiated (self) != GST_FLOW_NOT_NEGOTIATED;
  }
  /* A caps event must precede the segment, even if upstream sent none. */
  if (GST_EVENT_TYPE (event) == GST_EVENT_SEGMENT && !self->in_caps)
    ensure_negotiated (self);
  if (GST_EVENT_TYPE (event) == GST_EVENT_FLUSH_STOP)
    self->refused = self->next_is_bottom = FALSE;
  return PARENT_CLASS->sink_event (trans, event);
}

static void
check_stride (GstV4l2PixLabel *self, GstBuffer *buffer)
{
  const V4l2PixLayout *layout = &self->override.actual.layout;
  gint stride = gst_v4l2pix_override_guess_stride (&self->override, buffer);
  g_autofree gchar *rows = NULL, *other = NULL;

  if (stride == 0)
    return;
  rows = v4l2pix_advise_stored_height (
      layout, gst_buffer_get_size (buffer), FALSE);
  if (rows)
    other = g_strdup_printf (" If it has a green band, set %s instead.", rows);
  self->warned = TRUE;
  GST_ELEMENT_WARNING (self, STREAM, FORMAT,
      ("The stride is said to be %d, but a buffer of %" G_GSIZE_FORMAT
       " bytes is exactly %s at %dx%d with stride %d. If the picture is "
       "slanted, set bytesperline=%d.%s",
          layout->stride[0], gst_buffer_get_size (buffer), layout->format->name,
          layout->width, layout->height, stride, stride, other ? other : ""),
      (NULL));
}

static GstFlowReturn
gst_v4l2pix_label_submit_input_buffer (
    GstBaseTransform *trans, gboolean is_discont, GstBuffer *buffer)
{
  GstV4l2PixLabel *self = GST_V4L2PIX_LABEL (trans);
  GstFlowReturn flow = ensure_negotiated (self);

  if (flow != GST_FLOW_OK) {
    gst_buffer_unref (buffer);
    return flow;
  }
  if (!self->warned)
    check_stride (self, buffer);
  gst_clear_buffer (&trans->queued_buf);
  trans->queued_buf = buffer;
  return GST_FLOW_OK;
}

static GstFlowReturn
gst_v4l2pix_label_prepare_output_buffer (
    GstBaseTransform *trans, GstBuffer *in, GstBuffer **out)
{
  GstV4l2PixLabel *self = GST_V4L2PIX_LABEL (trans);

  *out = gst_v4l2pix_override_apply (&self->override, in, self->next_is_bottom);
  self->next_is_bottom = GST_VIDEO_BUFFER_IS_TOP_FIELD (*out);
  return GST_FLOW_OK;
}

/* Downstream's pool is configured for the source caps, so upstream can use it
 * only if the sink caps are the same. */
static gboolean
propose_allocation (GstV4l2PixLabel *self, GstQuery *query)
{
  GstPad *pad = GST_BASE_TRANSFORM_SRC_PAD (self);
  g_autoptr (GstCaps) caps = gst_pad_get_current_caps (pad);

  if (!self->negotiated || !caps)
    return FALSE;
  if (gst_caps_is_equal (caps, self->in_caps) &&
      !gst_v4l2pix_override_needs_meta (&self->override))
    return gst_pad_peer_query (pad, query);
  /* Decoders send no DMABuf without the meta. */
  if ((gst_v4l2pix_override_keeps_metas (&self->override) ||
          v4l2pix_features_have_dmabuf (
              gst_caps_get_features (self->in_caps, 0))) &&
      gst_v4l2pix_peer_takes_video_meta (pad, caps))
    gst_query_add_allocation_meta (query, GST_VIDEO_META_API_TYPE, NULL);
  return TRUE;
}

/* Any caps are accepted. Those that suit downstream in the fields that no
 * property overrides come first. */
static GstCaps *
get_sink_caps (GstV4l2PixLabel *self, GstCaps *filter)
{
  g_autoptr (GstCaps) wanted = NULL;
  V4l2PixLabel changes;

  if (!filter)
    return gst_caps_new_any ();
  if (!gst_v4l2pix_format_properties_read (
          &self->props, GST_ELEMENT (self), FALSE, &changes, NULL))
    return gst_caps_ref (filter);
  wanted = gst_caps_make_writable (
      gst_pad_peer_query_caps (GST_BASE_TRANSFORM_SRC_PAD (self), NULL));
  gst_v4l2pix_override_remove_fields (wanted, &changes);
  return gst_caps_merge (
      gst_caps_intersect_full (filter, wanted, GST_CAPS_INTERSECT_FIRST),
      gst_caps_ref (filter));
}

static GstCaps *
get_src_caps (GstV4l2PixLabel *self, GstCaps *filter)
{
  g_autoptr (GstCaps) in_caps =
      gst_pad_get_current_caps (GST_BASE_TRANSFORM_SINK_PAD (self));
  g_autoptr (GstCaps) candidates = NULL;
  GstV4l2PixOverride override;

  if (in_caps)
    candidates = make_candidates (self, &override, in_caps, NULL);
  if (!candidates)
    candidates = gst_caps_new_any ();
  return filter
      ? gst_caps_intersect_full (filter, candidates, GST_CAPS_INTERSECT_FIRST)
      : g_steal_pointer (&candidates);
}

static gboolean
gst_v4l2pix_label_query (
    GstBaseTransform *trans, GstPadDirection direction, GstQuery *query)
{
  GstV4l2PixLabel *self = GST_V4L2PIX_LABEL (trans);
  g_autoptr (GstCaps) caps = NULL;
  GstCaps *filter;

  switch (GST_QUERY_TYPE (query)) {
    case GST_QUERY_CAPS:
      gst_query_parse_caps (query, &filter);
      caps = direction == GST_PAD_SINK ? get_sink_caps (self, filter)
                                       : get_src_caps (self, filter);
      gst_query_set_caps_result (query, caps);
      return TRUE;
    case GST_QUERY_ACCEPT_CAPS:
      gst_query_set_accept_caps_result (query, TRUE);
      return TRUE;
    case GST_QUERY_ALLOCATION:
      return direction == GST_PAD_SINK && propose_allocation (self, query);
    case GST_QUERY_SCHEDULING:
      /* Pulled buffers would come without caps. */
      gst_query_add_scheduling_mode (query, GST_PAD_MODE_PUSH);
      return TRUE;
    default:
      return PARENT_CLASS->query (trans, direction, query);
  }
}

static gboolean
gst_v4l2pix_label_stop (GstBaseTransform *trans)
{
  GstV4l2PixLabel *self = GST_V4L2PIX_LABEL (trans);

  gst_clear_caps (&self->in_caps);
  self->negotiated = self->refused = self->warned = self->next_is_bottom =
      FALSE;
  return TRUE;
}

static void
gst_v4l2pix_label_set_property (
    GObject *object, guint id, const GValue *value, GParamSpec *pspec)
{
  gst_v4l2pix_format_properties_set (
      &GST_V4L2PIX_LABEL (object)->props, object, id, value, pspec);
  gst_base_transform_reconfigure_src (GST_BASE_TRANSFORM (object));
}

static void
gst_v4l2pix_label_get_property (
    GObject *object, guint id, GValue *value, GParamSpec *pspec)
{
  gst_v4l2pix_format_properties_get (
      &GST_V4L2PIX_LABEL (object)->props, object, id, value, pspec);
}

static void
gst_v4l2pix_label_finalize (GObject *object)
{
  gst_v4l2pix_format_properties_clear (&GST_V4L2PIX_LABEL (object)->props);
  G_OBJECT_CLASS (PARENT_CLASS)->finalize (object);
}

static void
gst_v4l2pix_label_class_init (GstV4l2PixLabelClass *klass)
{
  static GstStaticPadTemplate sink_template = GST_STATIC_PAD_TEMPLATE (
      "sink", GST_PAD_SINK, GST_PAD_ALWAYS, GST_STATIC_CAPS_ANY);
  static GstStaticPadTemplate src_template = GST_STATIC_PAD_TEMPLATE (
      "src", GST_PAD_SRC, GST_PAD_ALWAYS, GST_STATIC_CAPS_ANY);
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  GstElementClass *element_class = GST_ELEMENT_CLASS (klass);
  GstBaseTransformClass *trans_class = GST_BASE_TRANSFORM_CLASS (klass);

  GST_DEBUG_CATEGORY_INIT (label_debug, "v4l2pixlabel", 0, "V4L2 labeller");

  object_class->set_property = gst_v4l2pix_label_set_property;
  object_class->get_property = gst_v4l2pix_label_get_property;
  object_class->finalize = gst_v4l2pix_label_finalize;
  /**
   * GstV4l2PixLabel:stored-height:
   *
   * The rows that the first plane really has, such as 1088 for 1080.
   *
   * Since: 0.2
   */
  gst_v4l2pix_format_properties_install (
      object_class, GST_PARAM_MUTABLE_PLAYING);

  gst_element_class_set_static_metadata (element_class, "V4L2 labeller",
      "Filter/Video",
      "Says what format, layout and colour buffers really have, copying "
      "nothing",
      "The gst-v4l2pix developers");
  gst_element_class_add_static_pad_template (element_class, &sink_template);
  gst_element_class_add_static_pad_template (element_class, &src_template);

  trans_class->stop = GST_DEBUG_FUNCPTR (gst_v4l2pix_label_stop);
  trans_class->query = GST_DEBUG_FUNCPTR (gst_v4l2pix_label_query);
  trans_class->sink_event = GST_DEBUG_FUNCPTR (gst_v4l2pix_label_sink_event);
  trans_class->submit_input_buffer =
      GST_DEBUG_FUNCPTR (gst_v4l2pix_label_submit_input_buffer);
  trans_class->prepare_output_buffer =
      GST_DEBUG_FUNCPTR (gst_v4l2pix_label_prepare_output_buffer);
}

static void
gst_v4l2pix_label_init (GstV4l2PixLabel *self)
{
  gst_v4l2pix_format_properties_init (&self->props);
  gst_base_transform_set_gap_aware (GST_BASE_TRANSFORM (self), TRUE);
}

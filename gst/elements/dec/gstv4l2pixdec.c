/* v4l2pixdec: vendor-compressed formats to pictures.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

/**
 * SECTION:element-v4l2pixdec
 * @title: v4l2pixdec
 *
 * Decodes the compressed V4L2 formats that no stock decoder knows: the
 * Raspberry Pi 5's PiSP Bayer and mono, HEXTILE, TM6000, S5C_UYVY_JPG and 13
 * old webcam codecs. A damaged frame is dropped with a warning, and a late one
 * with a QoS message.
 *
 * PiSP Bayer comes out as a 16-bit mosaic, or as ARGB64 if downstream takes no
 * mosaic. S5C_UYVY_JPG gives its UYVY picture, or its JPEG stream if downstream
 * asks for image/jpeg.
 *
 * ## Example launch line
 * |[
 * gst-launch-1.0 v4l2pixsrc pixelformat=PISP_COMP1_BGGR ! v4l2pixdec \
 *     ! v4l2pixconvert ! autovideosink
 * ]|
 */

#include "elements/dec/gstv4l2pixdec.h"

#include "caps/caps.h"
#include "elements/common/negotiation.h"
#include "elements/common/timestamps.h"
#include "elements/dec/buffers.h"
#include "elements/dec/output.h"
#include "elements/dec/qos.h"

GST_DEBUG_CATEGORY_STATIC (dec_debug);
#define GST_CAT_DEFAULT dec_debug

#define DEFAULT_QOS TRUE
#define NO_ERROR_LIMIT (-1)

enum
{
  PROP_BLACK_LEVEL_OFFSET = 1,
  PROP_QOS,
  PROP_MAX_ERRORS,
};

/* Not a GstVideoDecoder, whose output state and pool are video/x-raw's, and
 * which clears the buffer offsets that pair a driver's fields. */
struct _GstV4l2PixDec
{
  GstElement parent;

  GstPad *sinkpad, *srcpad;
  /* Atomic. */
  gint black_level_offset, max_errors;
  gboolean uses_qos;
  GstV4l2PixDecQos qos;

  /* The rest belongs to the streaming thread. */
  GstCaps *in_caps;
  V4l2PixLabel input;
  GstSegment segment;
  V4l2PixDecoder *decoder;
  GstV4l2PixDecOutput *output;
  GstV4l2PixTimestamps timestamps;
  /* Damaged frames since the last whole one. */
  gint64 n_errors;
  gboolean discont, had_input, had_picture;
};

G_DEFINE_TYPE (GstV4l2PixDec, gst_v4l2pix_dec, GST_TYPE_ELEMENT)
GST_ELEMENT_REGISTER_DEFINE (
    v4l2pixdec, "v4l2pixdec", GST_RANK_PRIMARY, GST_TYPE_V4L2PIX_DEC)

/* decodebin and similar bins accept any caps in a query, but expose only those
 * in their `caps` property, by default video/x-raw. This puts such candidates
 * first. */
static GstCaps *
prefer_what_parent_exposes (GstV4l2PixDec *self, GstCaps *candidates)
{
  g_autoptr (GstObject) parent = gst_object_get_parent (GST_OBJECT (self));
  GParamSpec *pspec = parent
      ? g_object_class_find_property (G_OBJECT_GET_CLASS (parent), "caps")
      : NULL;
  g_autoptr (GstCaps) exposed = NULL;

  if (pspec && pspec->value_type == GST_TYPE_CAPS)
    g_object_get (parent, "caps", &exposed, NULL);
  if (!exposed)
    return candidates;
  return gst_caps_merge (
      gst_caps_intersect_full (candidates, exposed, GST_CAPS_INTERSECT_FIRST),
      candidates);
}

/* Posts an error if it fails. */
static gboolean
negotiate (GstV4l2PixDec *self)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (GstCaps) caps = NULL;
  g_autoptr (GstCaps) candidates =
      gst_v4l2pix_dec_make_candidates (&self->input, &error);

  g_clear_pointer (&self->output, gst_v4l2pix_dec_output_free);
  if (candidates) {
    gst_v4l2pix_keep_other_fields (candidates, self->in_caps);
    candidates = prefer_what_parent_exposes (self, candidates);
    caps = gst_v4l2pix_negotiate_src_caps (self->srcpad, candidates);
  }
  if (caps) {
    GST_DEBUG_OBJECT (self, "decoding to %" GST_PTR_FORMAT, caps);
    self->output = gst_v4l2pix_dec_output_new (&self->input, caps, &error);
  }
  if (error)
    gst_v4l2pix_post_label_error (GST_ELEMENT (self), error);
  return self->output != NULL;
}

static void
report_damage (GstV4l2PixDec *self, const GError *error)
{
  GST_ELEMENT_WARNING (self, STREAM, DECODE,
      ("Dropped a damaged frame: %s", error->message), (NULL));
  gst_v4l2pix_timestamps_advance (&self->timestamps, 1, NULL);
  self->discont = TRUE;
}

static GstFlowReturn
handle_damage (GstV4l2PixDec *self, const GError *error)
{
  gint max_errors = g_atomic_int_get (&self->max_errors);

  if (++self->n_errors <= max_errors || max_errors == NO_ERROR_LIMIT) {
    report_damage (self, error);
    return GST_FLOW_OK;
  }
  GST_ELEMENT_ERROR (self, STREAM, DECODE,
      ("More frames in a row are damaged than max-errors=%d allows: %s",
          max_errors, error->message),
      (NULL));
  /* This keeps EOS from posting a second error. */
  self->had_input = FALSE;
  return GST_FLOW_ERROR;
}

static void
discard_partial_picture (GstV4l2PixDec *self)
{
  g_autoptr (GError) error = NULL;

  if (self->decoder && !v4l2pix_decoder_interrupt (self->decoder, &error))
    report_damage (self, error);
}

/* Whether the decoder can be kept, along with the picture that delta frames
 * build on. */
static gboolean
is_same_stream (const V4l2PixLabel *before, const V4l2PixLayout *now)
{
  return before->format == now->format && before->width == now->width &&
      before->height == now->height && now->n_planes == 0;
}

static gboolean
set_input (GstV4l2PixDec *self, GstCaps *caps, GError **error)
{
  V4l2PixLabel label;
  V4l2PixInfo info;

  if (!v4l2pix_label_from_caps (&label, caps, error) ||
      !v4l2pix_label_resolve (&label, &info, error))
    return FALSE;
  if (!self->decoder || !is_same_stream (&self->input, &info.layout)) {
    discard_partial_picture (self);
    g_clear_pointer (&self->decoder, v4l2pix_decoder_free);
    self->decoder = v4l2pix_decoder_new (&info.layout, error);
  }
  self->input = label;
  gst_caps_replace (&self->in_caps, caps);
  gst_v4l2pix_timestamps_set_rate (&self->timestamps,
      info.fps_n *
          (info.layout.field == V4L2PIX_FIELD_ALTERNATE &&
                      info.fps_n <= G_MAXINT / 2
                  ? 2
                  : 1),
      info.fps_d);
  return self->decoder != NULL;
}

static gboolean
handle_caps_event (GstV4l2PixDec *self, GstEvent *event)
{
  g_autoptr (GError) error = NULL;
  GstCaps *caps;

  gst_event_parse_caps (event, &caps);
  if (!set_input (self, caps, &error)) {
    g_clear_pointer (&self->decoder, v4l2pix_decoder_free);
    gst_v4l2pix_post_label_error (GST_ELEMENT (self), error);
  }
  gst_event_unref (event);
  return self->decoder && negotiate (self);
}

static void
handle_eos (GstV4l2PixDec *self)
{
  discard_partial_picture (self);
  if (self->had_input && !self->had_picture)
    GST_ELEMENT_ERROR (self, STREAM, DECODE,
        ("The stream ended without one whole frame of %s at %dx%d. Check the "
         "format and the size.",
            self->input.format->name, self->input.width, self->input.height),
        (NULL));
}

static gboolean
gst_v4l2pix_dec_sink_event (GstPad *pad, GstObject *parent, GstEvent *event)
{
  GstV4l2PixDec *self = GST_V4L2PIX_DEC (parent);

  switch (GST_EVENT_TYPE (event)) {
    case GST_EVENT_CAPS:
      return handle_caps_event (self, event);
    case GST_EVENT_SEGMENT:
      event = gst_v4l2pix_timestamps_take_segment (&self->timestamps, event);
      gst_event_copy_segment (event, &self->segment);
      break;
    case GST_EVENT_FLUSH_STOP:
      if (self->decoder)
        v4l2pix_decoder_interrupt (self->decoder, NULL);
      gst_v4l2pix_dec_qos_reset (&self->qos, GST_ELEMENT (self));
      self->n_errors = 0;
      self->had_input = FALSE;
      self->discont = TRUE;
      break;
    case GST_EVENT_EOS:
      handle_eos (self);
      break;
    default:
      break;
  }
  return gst_pad_event_default (pad, parent, event);
}

static gboolean
gst_v4l2pix_dec_src_event (GstPad *pad, GstObject *parent, GstEvent *event)
{
  if (GST_EVENT_TYPE (event) == GST_EVENT_QOS)
    gst_v4l2pix_dec_qos_update (
        &GST_V4L2PIX_DEC (parent)->qos, GST_ELEMENT (parent), event);
  return gst_pad_event_default (pad, parent, event);
}

/* Returns TRUE, and posts a QoS message, if the timestamp of @out is too
 * late. */
static gboolean
drop_if_late (GstV4l2PixDec *self, const GstBuffer *out)
{
  GstElement *element = GST_ELEMENT (self);

  if (!g_atomic_int_get (&self->uses_qos) ||
      !gst_v4l2pix_dec_qos_is_late (&self->qos, element, &self->segment, out))
    return FALSE;
  GST_DEBUG_OBJECT (self, "dropping the late picture at %" GST_TIME_FORMAT,
      GST_TIME_ARGS (GST_BUFFER_PTS (out)));
  gst_v4l2pix_dec_qos_count_dropped (&self->qos, element, &self->segment, out);
  self->discont = TRUE;
  return TRUE;
}

/* Saves decoding a late frame that no other depends on. */
static gboolean
skip_if_late (GstV4l2PixDec *self, GstBuffer *in)
{
  GstV4l2PixTimestamps timestamps = self->timestamps;
  g_autoptr (GstBuffer) times = gst_buffer_new ();

  gst_v4l2pix_dec_stamp (&timestamps, in, times, TRUE);
  if (!v4l2pix_decoder_can_skip (self->decoder) || !drop_if_late (self, times))
    return FALSE;
  self->timestamps = timestamps;
  return TRUE;
}

static GstFlowReturn
push_picture (GstV4l2PixDec *self, GstBuffer *in, GstBuffer *picture)
{
  g_autoptr (GstBuffer) out = picture;
  const GstSegment *segment = &self->segment;

  self->had_picture = TRUE;
  self->n_errors = 0;
  gst_v4l2pix_dec_stamp (
      &self->timestamps, in, out, v4l2pix_decoder_is_drained (self->decoder));
  if (!gst_v4l2pix_dec_clip (segment, out))
    return segment->rate > 0 && GST_BUFFER_PTS (out) >= segment->stop
        ? GST_FLOW_EOS
        : GST_FLOW_OK;
  if (GST_BUFFER_FLAG_IS_SET (in, GST_BUFFER_FLAG_DECODE_ONLY) ||
      drop_if_late (self, out))
    return GST_FLOW_OK;

  gst_buffer_copy_into (out, in, GST_BUFFER_COPY_FLAGS, 0, -1);
  GST_BUFFER_FLAG_UNSET (
      out, GST_BUFFER_FLAG_DELTA_UNIT | GST_BUFFER_FLAG_DISCONT);
  if (self->discont)
    GST_BUFFER_FLAG_SET (out, GST_BUFFER_FLAG_DISCONT);
  self->discont = FALSE;
  gst_v4l2pix_dec_copy_metas (in, out);
  gst_v4l2pix_dec_qos_count_processed (&self->qos, GST_ELEMENT (self), out);
  return gst_pad_push (self->srcpad, g_steal_pointer (&out));
}

static GstFlowReturn
decode_next (GstV4l2PixDec *self, GstBuffer *in, const V4l2PixPacket *packet)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (GstBuffer) out = NULL;
  GstFlowReturn flow =
      gst_v4l2pix_dec_output_acquire (self->output, self->srcpad, &out);

  if (flow == GST_FLOW_ERROR)
    GST_ELEMENT_ERROR (self, RESOURCE, FAILED,
        ("There is no memory for a picture of %dx%d.", self->input.width,
            self->input.height),
        (NULL));
  if (flow != GST_FLOW_OK)
    return flow;

  switch (gst_v4l2pix_dec_output_next (
      self->output, self->decoder, packet, &out, &error)) {
    case V4L2PIX_DECODED_PICTURE:
      return push_picture (self, in, g_steal_pointer (&out));
    case V4L2PIX_DECODED_DAMAGED:
      return handle_damage (self, error);
    case V4L2PIX_DECODED_FAILED:
      GST_ELEMENT_ERROR (self, LIBRARY, FAILED, ("%s", error->message), (NULL));
      return GST_FLOW_ERROR;
    default:
      return GST_FLOW_OK;
  }
}

static GstFlowReturn
decode_buffer (GstV4l2PixDec *self, GstBuffer *buffer)
{
  /* Mapping merges the two memories, so the size of the first is read now. */
  gsize first_memory_size = gst_buffer_n_memory (buffer) == 2
      ? gst_buffer_peek_memory (buffer, 0)->size
      : 0;
  GstFlowReturn flow = GST_FLOW_OK;
  V4l2PixPacket packet;
  GstMapInfo map;

  if (!gst_buffer_map (buffer, &map, GST_MAP_READ)) {
    GST_ELEMENT_ERROR (
        self, RESOURCE, READ, ("The frame's memory cannot be read."), (NULL));
    return GST_FLOW_ERROR;
  }
  packet = gst_v4l2pix_dec_make_packet (buffer, &map,
      v4l2pix_decoder_get_output (self->decoder)->height, first_memory_size);
  v4l2pix_decoder_set_black_level (
      self->decoder, g_atomic_int_get (&self->black_level_offset));
  v4l2pix_decoder_feed (self->decoder, &packet);
  while (flow == GST_FLOW_OK && !v4l2pix_decoder_is_drained (self->decoder))
    flow = decode_next (self, buffer, &packet);
  gst_buffer_unmap (buffer, &map);
  return flow;
}

static GstFlowReturn
gst_v4l2pix_dec_chain (GstPad *pad, GstObject *parent, GstBuffer *buffer)
{
  GstV4l2PixDec *self = GST_V4L2PIX_DEC (parent);
  g_autoptr (GstBuffer) owned = buffer;

  if (!self->decoder && !gst_pad_has_current_caps (pad))
    gst_v4l2pix_post_missing_caps (
        GST_ELEMENT (self), "v4l2pixparse or v4l2pixlabel");
  if (!self->decoder ||
      ((gst_pad_check_reconfigure (self->srcpad) || !self->output) &&
          !negotiate (self)))
    return GST_FLOW_NOT_NEGOTIATED;

  if (GST_BUFFER_IS_DISCONT (owned)) {
    discard_partial_picture (self);
    self->discont = TRUE;
  }
  gst_v4l2pix_timestamps_sync_to_input (&self->timestamps, owned);
  if (skip_if_late (self, owned))
    return GST_FLOW_OK;
  self->had_input = TRUE;
  return decode_buffer (self, owned);
}

static void
handle_caps_query (GstV4l2PixDec *self, GstQuery *query)
{
  g_autoptr (GstCaps) all = gst_pad_get_pad_template_caps (self->sinkpad);
  g_autoptr (GstCaps) wanted = gst_pad_peer_query_caps (self->srcpad, NULL);
  g_autoptr (GstCaps) caps = gst_v4l2pix_dec_restrict_input (all, wanted);
  GstCaps *filter;

  gst_query_parse_caps (query, &filter);
  if (filter)
    gst_caps_take (&caps,
        gst_caps_intersect_full (filter, caps, GST_CAPS_INTERSECT_FIRST));
  gst_query_set_caps_result (query, caps);
}

static gboolean
gst_v4l2pix_dec_sink_query (GstPad *pad, GstObject *parent, GstQuery *query)
{
  switch (GST_QUERY_TYPE (query)) {
    case GST_QUERY_CAPS:
      handle_caps_query (GST_V4L2PIX_DEC (parent), query);
      return TRUE;
    case GST_QUERY_ALLOCATION:
      gst_query_add_allocation_meta (query, GST_VIDEO_META_API_TYPE, NULL);
      return TRUE;
    default:
      return gst_pad_query_default (pad, parent, query);
  }
}

static void
reset (GstV4l2PixDec *self)
{
  g_clear_pointer (&self->output, gst_v4l2pix_dec_output_free);
  g_clear_pointer (&self->decoder, v4l2pix_decoder_free);
  gst_clear_caps (&self->in_caps);
  gst_segment_init (&self->segment, GST_FORMAT_TIME);
  gst_v4l2pix_dec_qos_reset (&self->qos, GST_ELEMENT (self));
  self->timestamps = (GstV4l2PixTimestamps){0};
  self->n_errors = 0;
  self->discont = self->had_input = self->had_picture = FALSE;
}

static GstStateChangeReturn
gst_v4l2pix_dec_change_state (GstElement *element, GstStateChange transition)
{
  GstV4l2PixDec *self = GST_V4L2PIX_DEC (element);
  GstStateChangeReturn result = GST_ELEMENT_CLASS (gst_v4l2pix_dec_parent_class)
                                    ->change_state (element, transition);

  if (transition == GST_STATE_CHANGE_PAUSED_TO_READY)
    reset (self);
  return result;
}

static void
gst_v4l2pix_dec_set_property (
    GObject *object, guint id, const GValue *value, GParamSpec *pspec)
{
  GstV4l2PixDec *self = GST_V4L2PIX_DEC (object);

  if (id == PROP_BLACK_LEVEL_OFFSET)
    g_atomic_int_set (&self->black_level_offset, g_value_get_int (value));
  else if (id == PROP_QOS)
    g_atomic_int_set (&self->uses_qos, g_value_get_boolean (value));
  else if (id == PROP_MAX_ERRORS)
    g_atomic_int_set (&self->max_errors, g_value_get_int (value));
  else
    G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, pspec);
}

static void
gst_v4l2pix_dec_get_property (
    GObject *object, guint id, GValue *value, GParamSpec *pspec)
{
  GstV4l2PixDec *self = GST_V4L2PIX_DEC (object);

  if (id == PROP_BLACK_LEVEL_OFFSET)
    g_value_set_int (value, g_atomic_int_get (&self->black_level_offset));
  else if (id == PROP_QOS)
    g_value_set_boolean (value, g_atomic_int_get (&self->uses_qos));
  else if (id == PROP_MAX_ERRORS)
    g_value_set_int (value, g_atomic_int_get (&self->max_errors));
  else
    G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, pspec);
}

static void
gst_v4l2pix_dec_class_init (GstV4l2PixDecClass *klass)
{
  const GParamFlags flags =
      G_PARAM_READWRITE | G_PARAM_STATIC_STRINGS | GST_PARAM_MUTABLE_PLAYING;
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  GstElementClass *element_class = GST_ELEMENT_CLASS (klass);
  g_autoptr (GstCaps) sink_caps = gst_v4l2pix_dec_new_sink_template ();
  g_autoptr (GstCaps) src_caps = gst_v4l2pix_dec_new_src_template ();

  GST_DEBUG_CATEGORY_INIT (dec_debug, "v4l2pixdec", 0, "V4L2 vendor decoder");

  object_class->set_property = gst_v4l2pix_dec_set_property;
  object_class->get_property = gst_v4l2pix_dec_get_property;

  /**
   * GstV4l2PixDec:black-level-offset:
   *
   * What the PiSP hardware subtracted before compressing, which the frames do
   * not record. It is added back to each 16-bit sample.
   */
  g_object_class_install_property (object_class, PROP_BLACK_LEVEL_OFFSET,
      g_param_spec_int ("black-level-offset", "Black-level offset",
          "Added to each 16-bit sample of the PiSP formats", 0, G_MAXUINT16,
          V4L2PIX_DEFAULT_BLACK_LEVEL_OFFSET, flags));

  /**
   * GstV4l2PixDec:qos:
   *
   * Whether to drop the pictures that would reach the sink too late.
   *
   * Since: 0.2
   */
  g_object_class_install_property (object_class, PROP_QOS,
      g_param_spec_boolean ("qos", "Quality of service",
          "Drop pictures that would reach the sink too late", DEFAULT_QOS,
          flags));

  /**
   * GstV4l2PixDec:max-errors:
   *
   * How many damaged frames in a row are dropped before the next is an error.
   *
   * Since: 0.2
   */
  g_object_class_install_property (object_class, PROP_MAX_ERRORS,
      g_param_spec_int ("max-errors", "Max errors",
          "Damaged frames in a row to drop before an error (-1 = no limit)",
          NO_ERROR_LIMIT, G_MAXINT, NO_ERROR_LIMIT, flags));

  gst_element_class_set_static_metadata (element_class, "V4L2 vendor decoder",
      "Codec/Decoder/Video",
      "Decodes PiSP, HEXTILE, TM6000, S5C_UYVY_JPG and old webcam formats",
      "The gst-v4l2pix developers");
  gst_element_class_add_pad_template (element_class,
      gst_pad_template_new ("sink", GST_PAD_SINK, GST_PAD_ALWAYS, sink_caps));
  gst_element_class_add_pad_template (element_class,
      gst_pad_template_new ("src", GST_PAD_SRC, GST_PAD_ALWAYS, src_caps));
  element_class->change_state =
      GST_DEBUG_FUNCPTR (gst_v4l2pix_dec_change_state);
}

static GstPad *
add_pad (GstV4l2PixDec *self, const gchar *name)
{
  GstPad *pad = gst_pad_new_from_template (
      gst_element_get_pad_template (GST_ELEMENT (self), name), name);

  gst_element_add_pad (GST_ELEMENT (self), pad);
  return pad;
}

static void
gst_v4l2pix_dec_init (GstV4l2PixDec *self)
{
  self->black_level_offset = V4L2PIX_DEFAULT_BLACK_LEVEL_OFFSET;
  self->uses_qos = DEFAULT_QOS;
  self->max_errors = NO_ERROR_LIMIT;
  reset (self);
  self->sinkpad = add_pad (self, "sink");
  self->srcpad = add_pad (self, "src");
  gst_pad_set_chain_function (self->sinkpad, gst_v4l2pix_dec_chain);
  gst_pad_set_event_function (self->sinkpad, gst_v4l2pix_dec_sink_event);
  gst_pad_set_query_function (self->sinkpad, gst_v4l2pix_dec_sink_query);
  GST_PAD_SET_ACCEPT_TEMPLATE (self->sinkpad);
  gst_pad_set_event_function (self->srcpad, gst_v4l2pix_dec_src_event);
  gst_pad_use_fixed_caps (self->srcpad);
}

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
 * old webcam codecs. A damaged frame is dropped with a warning.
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

#include "elements/gstv4l2pixdec.h"

#include "elements/decoutput.h"
#include "elements/offer.h"
#include "elements/stamper.h"
#include "v4l2pix/caps.h"

GST_DEBUG_CATEGORY_STATIC (dec_debug);
#define GST_CAT_DEFAULT dec_debug

enum
{
  PROP_BLACK_LEVEL_OFFSET = 1,
};

/* Not a GstVideoDecoder, which can put out neither mosaics nor JPEG. */
struct _GstV4l2PixDec
{
  GstElement parent;

  GstPad *sinkpad, *srcpad;
  /* Atomic. */
  gint black_level_offset;

  /* The rest belongs to the streaming thread. */
  V4l2PixLabel input;
  V4l2PixDecoder *decoder;
  GstV4l2PixDecOutput *output;
  GstV4l2PixStamper stamper;
  gboolean discont, had_input, had_output;
};

G_DEFINE_TYPE (GstV4l2PixDec, gst_v4l2pix_dec, GST_TYPE_ELEMENT)
GST_ELEMENT_REGISTER_DEFINE (
    v4l2pixdec, "v4l2pixdec", GST_RANK_PRIMARY, GST_TYPE_V4L2PIX_DEC)

/* decodebin and its kin agree to any caps, but then give up on those that their
 * `caps` property lacks, which by default are all but video/x-raw. */
static GstCaps *
prefer_what_parent_exposes (GstV4l2PixDec *self, GstCaps *offers)
{
  g_autoptr (GstObject) parent = gst_object_get_parent (GST_OBJECT (self));
  GParamSpec *pspec = parent
      ? g_object_class_find_property (G_OBJECT_GET_CLASS (parent), "caps")
      : NULL;
  g_autoptr (GstCaps) exposed = NULL;

  if (pspec && pspec->value_type == GST_TYPE_CAPS)
    g_object_get (parent, "caps", &exposed, NULL);
  if (!exposed)
    return offers;
  return gst_caps_merge (
      gst_caps_intersect_full (offers, exposed, GST_CAPS_INTERSECT_FIRST),
      offers);
}

/* Posts an error if it fails. */
static gboolean
negotiate (GstV4l2PixDec *self)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (GstCaps) caps = NULL;
  g_autoptr (GstCaps) offers =
      gst_v4l2pix_dec_make_offers (&self->input, &error);

  g_clear_pointer (&self->output, gst_v4l2pix_dec_output_free);
  if (offers) {
    offers = prefer_what_parent_exposes (self, offers);
    caps = gst_v4l2pix_offer_caps (self->srcpad, offers, &self->input);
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
  gst_v4l2pix_stamper_advance (&self->stamper, 1, NULL);
  self->discont = TRUE;
}

static void
interrupt (GstV4l2PixDec *self)
{
  g_autoptr (GError) error = NULL;

  if (self->decoder && !v4l2pix_decoder_interrupt (self->decoder, &error))
    report_damage (self, error);
}

/* Difference frames outlast a change of anything but this. */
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
    interrupt (self);
    g_clear_pointer (&self->decoder, v4l2pix_decoder_free);
    self->decoder = v4l2pix_decoder_new (&info.layout, error);
  }
  self->input = label;
  gst_v4l2pix_stamper_set_rate (&self->stamper,
      info.fps_n *
          (info.layout.field == V4L2PIX_FIELD_ALTERNATE &&
                      info.fps_n <= G_MAXINT / 2
                  ? 2
                  : 1),
      info.fps_d);
  return self->decoder != NULL;
}

static gboolean
take_caps (GstV4l2PixDec *self, GstEvent *event)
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
finish (GstV4l2PixDec *self)
{
  interrupt (self);
  if (self->had_input && !self->had_output)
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
      return take_caps (self, event);
    case GST_EVENT_SEGMENT:
      event = gst_v4l2pix_stamper_take_segment (&self->stamper, event);
      break;
    case GST_EVENT_FLUSH_STOP:
      if (self->decoder)
        v4l2pix_decoder_interrupt (self->decoder, NULL);
      self->had_input = FALSE;
      break;
    case GST_EVENT_EOS:
      finish (self);
      break;
    default:
      break;
  }
  return gst_pad_event_default (pad, parent, event);
}

static gboolean
copy_untagged_meta (GstBuffer *in, GstMeta **meta, gpointer out)
{
  const GstMetaInfo *info = (*meta)->info;

  if (info->transform_func && !gst_meta_api_type_get_tags (info->api))
    info->transform_func (out, *meta, in, _gst_meta_transform_copy,
        &(GstMetaTransformCopy){FALSE, 0, -1});
  return TRUE;
}

static GstFlowReturn
push_picture (GstV4l2PixDec *self, GstBuffer *in, GstBuffer *out)
{
  gst_buffer_copy_into (out, in, GST_BUFFER_COPY_FLAGS, 0, -1);
  GST_BUFFER_FLAG_UNSET (
      out, GST_BUFFER_FLAG_DELTA_UNIT | GST_BUFFER_FLAG_DISCONT);
  if (self->discont)
    GST_BUFFER_FLAG_SET (out, GST_BUFFER_FLAG_DISCONT);
  gst_buffer_foreach_meta (in, copy_untagged_meta, out);

  gst_v4l2pix_stamper_advance (&self->stamper, 1, out);
  /* The buffer was this picture and no other. */
  if (v4l2pix_decoder_is_drained (self->decoder) && !self->stamper.untimed) {
    GST_BUFFER_OFFSET (out) = GST_BUFFER_OFFSET (in);
    GST_BUFFER_OFFSET_END (out) = GST_BUFFER_OFFSET_END (in);
    if (GST_BUFFER_DURATION_IS_VALID (in))
      GST_BUFFER_DURATION (out) = GST_BUFFER_DURATION (in);
  }
  self->discont = FALSE;
  self->had_output = TRUE;
  return gst_pad_push (self->srcpad, out);
}

static GstFlowReturn
decode_next (GstV4l2PixDec *self, GstBuffer *in, const V4l2PixPacket *packet)
{
  g_autoptr (GError) error = NULL;
  GstBuffer *out = NULL;

  switch (gst_v4l2pix_dec_output_next (
      self->output, self->decoder, packet, &out, &error)) {
    case V4L2PIX_DECODED_PICTURE:
      return push_picture (self, in, out);
    case V4L2PIX_DECODED_DAMAGED:
      report_damage (self, error);
      return GST_FLOW_OK;
    case V4L2PIX_DECODED_FAILED:
      GST_ELEMENT_ERROR (self, LIBRARY, FAILED, ("%s", error->message), (NULL));
      return GST_FLOW_ERROR;
    default:
      return GST_FLOW_OK;
  }
}

static V4l2PixPacket
make_packet (GstBuffer *buffer, const GstMapInfo *map, gsize first_memory_size)
{
  const GstVideoMeta *meta = gst_buffer_get_video_meta (buffer);
  gsize start = meta ? MIN (meta->offset[0], map->size) : 0;
  gsize second =
      meta && meta->n_planes > 1 ? meta->offset[1] : first_memory_size;

  return (V4l2PixPacket){map->data ? map->data + start : NULL,
      map->size - start, meta ? meta->stride[0] : 0,
      second > start ? second - start : 0};
}

static GstFlowReturn
decode_buffer (GstV4l2PixDec *self, GstBuffer *buffer)
{
  /* Before mapping joins them. */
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
  packet = make_packet (buffer, &map, first_memory_size);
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
    interrupt (self);
    self->discont = TRUE;
  }
  self->had_input = TRUE;
  gst_v4l2pix_stamper_follow (&self->stamper, owned);
  return decode_buffer (self, owned);
}

static gboolean
gst_v4l2pix_dec_sink_query (GstPad *pad, GstObject *parent, GstQuery *query)
{
  if (GST_QUERY_TYPE (query) != GST_QUERY_ALLOCATION)
    return gst_pad_query_default (pad, parent, query);
  gst_query_add_allocation_meta (query, GST_VIDEO_META_API_TYPE, NULL);
  return TRUE;
}

static GstStateChangeReturn
gst_v4l2pix_dec_change_state (GstElement *element, GstStateChange transition)
{
  GstV4l2PixDec *self = GST_V4L2PIX_DEC (element);
  GstStateChangeReturn result = GST_ELEMENT_CLASS (gst_v4l2pix_dec_parent_class)
                                    ->change_state (element, transition);

  if (transition == GST_STATE_CHANGE_PAUSED_TO_READY) {
    g_clear_pointer (&self->output, gst_v4l2pix_dec_output_free);
    g_clear_pointer (&self->decoder, v4l2pix_decoder_free);
    self->stamper = (GstV4l2PixStamper){0};
    self->discont = self->had_input = self->had_output = FALSE;
  }
  return result;
}

static void
gst_v4l2pix_dec_set_property (
    GObject *object, guint id, const GValue *value, GParamSpec *pspec)
{
  if (id == PROP_BLACK_LEVEL_OFFSET)
    g_atomic_int_set (
        &GST_V4L2PIX_DEC (object)->black_level_offset, g_value_get_int (value));
  else
    G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, pspec);
}

static void
gst_v4l2pix_dec_get_property (
    GObject *object, guint id, GValue *value, GParamSpec *pspec)
{
  if (id == PROP_BLACK_LEVEL_OFFSET)
    g_value_set_int (value,
        g_atomic_int_get (&GST_V4L2PIX_DEC (object)->black_level_offset));
  else
    G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, pspec);
}

static void
gst_v4l2pix_dec_class_init (GstV4l2PixDecClass *klass)
{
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
          V4L2PIX_DEFAULT_BLACK_LEVEL_OFFSET,
          G_PARAM_READWRITE | G_PARAM_STATIC_STRINGS |
              GST_PARAM_MUTABLE_PLAYING));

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
  self->sinkpad = add_pad (self, "sink");
  self->srcpad = add_pad (self, "src");
  gst_pad_set_chain_function (self->sinkpad, gst_v4l2pix_dec_chain);
  gst_pad_set_event_function (self->sinkpad, gst_v4l2pix_dec_sink_event);
  gst_pad_set_query_function (self->sinkpad, gst_v4l2pix_dec_sink_query);
  gst_pad_use_fixed_caps (self->srcpad);
}

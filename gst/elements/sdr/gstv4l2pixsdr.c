/* v4l2pixsdr: radio sample formats to and from float samples.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

/**
 * SECTION:element-v4l2pixsdr
 * @title: v4l2pixsdr
 *
 * Converts V4L2's software-radio samples to and from F32LE audio in -1..1, with
 * I and Q as two interleaved channels, or one channel for RU12LE. Buffers may
 * be cut anywhere, except that each holds its own planes in the PCU formats.
 *
 * ## Example launch line
 * |[
 * gst-launch-1.0 v4l2pixsrc device=/dev/swradio0 ! v4l2pixsdr \
 *     ! filesink location=samples.cf32
 * ]|
 */

#include "elements/sdr/gstv4l2pixsdr.h"

#include <gst/base/gstadapter.h>

#include "caps/caps.h"
#include "codecs/radio.h"
#include "elements/common/negotiation.h"
#include "elements/common/timestamps.h"

GST_DEBUG_CATEGORY_STATIC (sdr_debug);
#define GST_CAT_DEFAULT sdr_debug

struct _GstV4l2PixSdr
{
  GstBaseTransform parent;

  const V4l2PixRadio *radio;
  gboolean to_floats;
  /* Between buffers, it holds less than one sample. */
  GstAdapter *adapter;
  GstV4l2PixTimestamps timestamps;
  guint64 n_samples;
};

G_DEFINE_TYPE (GstV4l2PixSdr, gst_v4l2pix_sdr, GST_TYPE_BASE_TRANSFORM)
GST_ELEMENT_REGISTER_DEFINE (
    v4l2pixsdr, "v4l2pixsdr", GST_RANK_NONE, GST_TYPE_V4L2PIX_SDR)

static GstStructure *
new_structure (const V4l2PixRadio *radio, gboolean floats)
{
  if (floats)
    return gst_structure_new ("audio/x-raw", "format", G_TYPE_STRING, "F32LE",
        "layout", G_TYPE_STRING, "interleaved", "channels", G_TYPE_INT,
        radio->channels, "rate", GST_TYPE_INT_RANGE, 1, G_MAXINT, NULL);
  return gst_structure_new (V4L2PIX_MEDIA_RADIO, "format", G_TYPE_STRING,
      radio->name, "rate", GST_TYPE_INT_RANGE, 1, G_MAXINT, NULL);
}

/* Adds to @caps the structures that @from can be converted to. */
static GstCaps *
add_counterparts (GstCaps *caps, const GstStructure *from)
{
  gboolean floats = !gst_structure_has_name (from, V4L2PIX_MEDIA_RADIO);

  for (guint i = 0; i < v4l2pix_n_radios; i++) {
    g_autoptr (GstStructure) own = new_structure (&v4l2pix_radios[i], floats);
    g_autoptr (GstStructure) match = gst_structure_intersect (own, from);
    GstStructure *other;

    if (!match)
      continue;
    other = new_structure (&v4l2pix_radios[i], !floats);
    gst_structure_set_value (
        other, "rate", gst_structure_get_value (match, "rate"));
    caps = gst_caps_merge_structure (caps, other);
  }
  return caps;
}

static GstCaps *
gst_v4l2pix_sdr_transform_caps (GstBaseTransform *trans,
    GstPadDirection direction, GstCaps *caps, GstCaps *filter)
{
  g_autoptr (GstCaps) result = gst_caps_is_any (caps)
      ? gst_pad_get_pad_template_caps (trans->srcpad)
      : gst_caps_new_empty ();

  for (guint i = 0; i < gst_caps_get_size (caps); i++)
    result = add_counterparts (result, gst_caps_get_structure (caps, i));
  return filter
      ? gst_caps_intersect_full (filter, result, GST_CAPS_INTERSECT_FIRST)
      : g_steal_pointer (&result);
}

static void
drop_partial_sample (GstV4l2PixSdr *self)
{
  gsize size = gst_adapter_available (self->adapter);

  if (size > 0)
    GST_ELEMENT_WARNING (self, STREAM, FORMAT,
        ("Dropped %" G_GSIZE_FORMAT
         " bytes of a sample that was never completed.",
            size),
        (NULL));
  gst_adapter_clear (self->adapter);
}

static gboolean
gst_v4l2pix_sdr_set_caps (GstBaseTransform *trans, GstCaps *in, GstCaps *out)
{
  GstV4l2PixSdr *self = GST_V4L2PIX_SDR (trans);
  gboolean to_floats = gst_structure_has_name (
      gst_caps_get_structure (in, 0), V4L2PIX_MEDIA_RADIO);
  const GstStructure *structure =
      gst_caps_get_structure (to_floats ? in : out, 0);
  const V4l2PixRadio *radio =
      v4l2pix_radio_from_name (gst_structure_get_string (structure, "format"));
  gint rate;

  if (!radio || !gst_structure_get_int (structure, "rate", &rate)) {
    GST_WARNING_OBJECT (
        self, "no format or rate in %" GST_PTR_FORMAT, structure);
    return FALSE;
  }
  /* A partial sample is kept unless the input format changes. */
  if (self->radio &&
      (to_floats != self->to_floats ||
          (to_floats ? radio != self->radio
                     : radio->channels != self->radio->channels)))
    drop_partial_sample (self);
  self->radio = radio;
  self->to_floats = to_floats;
  gst_v4l2pix_timestamps_set_rate (&self->timestamps, rate, 1);
  return TRUE;
}

static gsize
sample_size (const GstV4l2PixSdr *self, gboolean floats)
{
  return self->radio->channels *
      (floats ? sizeof (gfloat) : self->radio->bytes);
}

/* NULL if there is no memory. */
static GstBuffer *
convert (GstV4l2PixSdr *self, gsize n_samples)
{
  gsize in_size = n_samples * sample_size (self, !self->to_floats), out_size;
  const guint8 *in;
  guint8 *out;

  if (!g_size_checked_mul (
          &out_size, n_samples, sample_size (self, self->to_floats)))
    return NULL;
  in = gst_adapter_map (self->adapter, in_size);
  out = in ? g_try_malloc (out_size) : NULL;
  if (out && self->to_floats)
    v4l2pix_radio_to_floats (self->radio, out, in, n_samples);
  else if (out)
    v4l2pix_radio_from_floats (self->radio, out, in, n_samples);
  gst_adapter_unmap (self->adapter);
  gst_adapter_flush (self->adapter, in_size);
  return out ? gst_buffer_new_wrapped (out, out_size) : NULL;
}

static void
set_timestamps (
    GstV4l2PixSdr *self, GstBuffer *in, GstBuffer *out, gsize n_samples)
{
  GstBaseTransform *trans = GST_BASE_TRANSFORM (self);

  GST_BASE_TRANSFORM_GET_CLASS (self)->copy_metadata (trans, in, out);
  gst_v4l2pix_timestamps_sync_to_input (&self->timestamps, in);
  gst_v4l2pix_timestamps_advance (&self->timestamps, n_samples, out);
  if (GST_BUFFER_DURATION_IS_VALID (in) &&
      gst_buffer_get_size (in) ==
          n_samples * sample_size (self, !self->to_floats))
    GST_BUFFER_DURATION (out) = GST_BUFFER_DURATION (in);
  GST_BUFFER_OFFSET (out) = self->n_samples;
  self->n_samples += n_samples;
  GST_BUFFER_OFFSET_END (out) = self->n_samples;
}

static GstFlowReturn
gst_v4l2pix_sdr_submit_input_buffer (
    GstBaseTransform *trans, gboolean is_discont, GstBuffer *buffer)
{
  if (!gst_pad_has_current_caps (trans->sinkpad))
    gst_v4l2pix_post_missing_caps (
        GST_ELEMENT (trans), "v4l2pixlabel, with pixelformat and rate,");
  return GST_BASE_TRANSFORM_CLASS (gst_v4l2pix_sdr_parent_class)
      ->submit_input_buffer (trans, is_discont, buffer);
}

static GstFlowReturn
gst_v4l2pix_sdr_generate_output (GstBaseTransform *trans, GstBuffer **out)
{
  GstV4l2PixSdr *self = GST_V4L2PIX_SDR (trans);
  g_autoptr (GstBuffer) in = g_steal_pointer (&trans->queued_buf);
  gsize n_samples;

  *out = NULL;
  if (!in)
    return GST_FLOW_OK;
  if (!self->radio)
    return GST_FLOW_NOT_NEGOTIATED;
  if (GST_BUFFER_IS_DISCONT (in))
    drop_partial_sample (self);
  gst_adapter_push (self->adapter, gst_buffer_ref (in));
  n_samples = gst_adapter_available (self->adapter) /
      sample_size (self, !self->to_floats);
  if (n_samples == 0)
    return GST_FLOW_OK;

  *out = convert (self, n_samples);
  if (!*out) {
    GST_ELEMENT_ERROR (self, RESOURCE, FAILED,
        ("There is no memory for %" G_GSIZE_FORMAT " samples.", n_samples),
        (NULL));
    return GST_FLOW_ERROR;
  }
  set_timestamps (self, in, *out, n_samples);
  return GST_FLOW_OK;
}

static gboolean
gst_v4l2pix_sdr_sink_event (GstBaseTransform *trans, GstEvent *event)
{
  GstV4l2PixSdr *self = GST_V4L2PIX_SDR (trans);

  if (GST_EVENT_TYPE (event) == GST_EVENT_SEGMENT)
    event = gst_v4l2pix_timestamps_take_segment (&self->timestamps, event);
  else if (GST_EVENT_TYPE (event) == GST_EVENT_FLUSH_STOP)
    gst_adapter_clear (self->adapter);
  else if (GST_EVENT_TYPE (event) == GST_EVENT_EOS)
    drop_partial_sample (self);
  return GST_BASE_TRANSFORM_CLASS (gst_v4l2pix_sdr_parent_class)
      ->sink_event (trans, event);
}

/* Refuses pull mode, in which buffers would not be cut as the driver cut
 * them. */
static gboolean
gst_v4l2pix_sdr_query (
    GstBaseTransform *trans, GstPadDirection direction, GstQuery *query)
{
  if (GST_QUERY_TYPE (query) != GST_QUERY_SCHEDULING)
    return GST_BASE_TRANSFORM_CLASS (gst_v4l2pix_sdr_parent_class)
        ->query (trans, direction, query);
  gst_query_add_scheduling_mode (query, GST_PAD_MODE_PUSH);
  return TRUE;
}

static gboolean
gst_v4l2pix_sdr_stop (GstBaseTransform *trans)
{
  GstV4l2PixSdr *self = GST_V4L2PIX_SDR (trans);

  gst_adapter_clear (self->adapter);
  self->radio = NULL;
  self->timestamps = (GstV4l2PixTimestamps){0};
  self->n_samples = 0;
  return TRUE;
}

static void
gst_v4l2pix_sdr_finalize (GObject *object)
{
  g_object_unref (GST_V4L2PIX_SDR (object)->adapter);
  G_OBJECT_CLASS (gst_v4l2pix_sdr_parent_class)->finalize (object);
}

static GstCaps *
new_template_caps (void)
{
  GstCaps *caps = v4l2pix_caps_new_template (V4L2PIX_SUPPORT_BIT (RADIO));
  g_autoptr (GstStructure) radio =
      gst_structure_copy (gst_caps_get_structure (caps, 0));

  return add_counterparts (caps, radio);
}

static void
gst_v4l2pix_sdr_class_init (GstV4l2PixSdrClass *klass)
{
  GstElementClass *element_class = GST_ELEMENT_CLASS (klass);
  GstBaseTransformClass *trans_class = GST_BASE_TRANSFORM_CLASS (klass);
  g_autoptr (GstCaps) caps = new_template_caps ();

  GST_DEBUG_CATEGORY_INIT (sdr_debug, "v4l2pixsdr", 0, "V4L2 radio samples");

  G_OBJECT_CLASS (klass)->finalize = gst_v4l2pix_sdr_finalize;

  gst_element_class_set_static_metadata (element_class,
      "V4L2 radio sample converter", "Filter/Converter/Audio",
      "Converts software-radio samples to and from floats",
      "The gst-v4l2pix developers");
  gst_element_class_add_pad_template (element_class,
      gst_pad_template_new ("sink", GST_PAD_SINK, GST_PAD_ALWAYS, caps));
  gst_element_class_add_pad_template (element_class,
      gst_pad_template_new ("src", GST_PAD_SRC, GST_PAD_ALWAYS, caps));

  trans_class->transform_caps =
      GST_DEBUG_FUNCPTR (gst_v4l2pix_sdr_transform_caps);
  trans_class->set_caps = GST_DEBUG_FUNCPTR (gst_v4l2pix_sdr_set_caps);
  trans_class->submit_input_buffer =
      GST_DEBUG_FUNCPTR (gst_v4l2pix_sdr_submit_input_buffer);
  trans_class->generate_output =
      GST_DEBUG_FUNCPTR (gst_v4l2pix_sdr_generate_output);
  trans_class->sink_event = GST_DEBUG_FUNCPTR (gst_v4l2pix_sdr_sink_event);
  trans_class->query = GST_DEBUG_FUNCPTR (gst_v4l2pix_sdr_query);
  trans_class->stop = GST_DEBUG_FUNCPTR (gst_v4l2pix_sdr_stop);
}

static void
gst_v4l2pix_sdr_init (GstV4l2PixSdr *self)
{
  self->adapter = gst_adapter_new ();
  /* Silence converts to silence, so a gap stays one. */
  gst_base_transform_set_gap_aware (GST_BASE_TRANSFORM (self), TRUE);
}

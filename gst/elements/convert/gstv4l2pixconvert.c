/* Converts any uncompressed format and colorimetry to any other.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "elements/convert/gstv4l2pixconvert.h"

#include "caps/output/fixate.h"
#include "caps/output/picture.h"
#include "caps/output/transform.h"
#include "elements/common/negotiation.h"
#include "elements/convert/metas.h"
#include "elements/convert/plan-notes.h"
#include "elements/convert/properties.h"
#include "elements/convert/refusal.h"
#include "elements/convert/trial.h"

/**
 * SECTION:element-v4l2pixconvert
 * @title: v4l2pixconvert
 *
 * Converts between all of V4L2's uncompressed formats and GStreamer's own,
 * with any strides, field mode and colorimetry. It goes wherever videoconvert
 * or bayer2rgb does. A stated difference of transfer function or primaries is
 * really converted, and where only the label changes nothing is copied.
 *
 * ## Example launch line
 * |[
 * gst-launch-1.0 v4l2pixsrc pixelformat=SRGGB10P ! v4l2pixconvert ! autovideosink
 * ]|
 * Shows a raw sensor's MIPI-packed Bayer frames.
 * |[
 * gst-launch-1.0 v4l2pixsrc ! v4l2pixconvert look=natural crop-top=2 ! autovideosink
 * ]|
 * Drops two rows of embedded data, and makes a picture fit for a screen from a
 * raw sensor, a thermal or depth camera, or HDR video.
 *
 * Every property can be changed while playing, and counts from the next frame.
 * If downstream does not take the result, the earlier settings stay in use and
 * a warning says why. A property that does nothing for the input gives an info
 * message.
 */

GST_DEBUG_CATEGORY (v4l2pix_convert_debug);
#define GST_CAT_DEFAULT v4l2pix_convert_debug

/* Automatic values move with every frame, which nobody could read. */
#define MEASURED_NOTIFY_INTERVAL G_TIME_SPAN_SECOND

struct _GstV4l2PixConvert
{
  GstBaseTransform parent;

  /* Under the object lock. */
  V4l2PixProperties properties;
  gchar *plan;
  V4l2PixMeasured measured;
  guint64 dropped;
  GstClockTime latency;

  /* The rest belongs to the streaming thread. */
  V4l2PixProcessor processor;
  /* The caps cannot be read, so buffers only pass through. */
  gboolean opaque;
  /* The processor has to be set up again even if the caps stay: setting the
   * last ones failed halfway, or the settings have changed. */
  gboolean needs_caps_again;
  /* Which of the processor's plans the `plan` property shows. */
  guint shown_plan;
  V4l2PixPlanNotes notes;
  /* When the last change of `measured` was notified, and whether one waits. */
  gint64 notified_at;
  gboolean owes_notify;
  /* Each failure to negotiate is reported once. */
  gboolean explained;
  /* Why negotiation is failing, where the caps alone do not tell. */
  GError *refusal;
  /* Why the first short frame was dropped. */
  GError *short_frame;
  gboolean has_output;
};

enum
{
  PROP_PLAN = 1,
  PROP_DROPPED,
  PROP_MEASURED,
  PROP_FIRST_OPTION,
};

#define parent_class gst_v4l2pix_convert_parent_class
G_DEFINE_TYPE (GstV4l2PixConvert, gst_v4l2pix_convert, GST_TYPE_BASE_TRANSFORM)
GST_ELEMENT_REGISTER_DEFINE (
    v4l2pixconvert, "v4l2pixconvert", GST_RANK_NONE, GST_TYPE_V4L2PIX_CONVERT)

/* Planning */

static void
show_plan (GstV4l2PixConvert *self, const gchar *plan)
{
  gboolean changed;

  GST_OBJECT_LOCK (self);
  changed = g_strcmp0 (self->plan, plan) != 0;
  g_free (self->plan);
  self->plan = g_strdup (plan);
  GST_OBJECT_UNLOCK (self);
  if (changed)
    g_object_notify (G_OBJECT (self), "plan");
}

/* If the plan is new, tells the user and the base class. */
static void
announce_plan (GstV4l2PixConvert *self)
{
  const V4l2PixProcessor *processor = &self->processor;

  if (self->opaque || self->shown_plan == processor->n_plans)
    return;
  self->shown_plan = processor->n_plans;
  v4l2pix_plan_notes_post (&self->notes, GST_ELEMENT (self), processor);
  gst_base_transform_set_passthrough (GST_BASE_TRANSFORM (self),
      processor->caps.are_equal && processor->only_relabels);
  show_plan (self, v4l2pix_converter_get_plan (processor->converter));
}

static void
notify_measured (GstV4l2PixConvert *self)
{
  self->notified_at = g_get_monotonic_time ();
  self->owes_notify = FALSE;
  g_object_notify (G_OBJECT (self), "measured");
}

static void
show_measured (GstV4l2PixConvert *self, const V4l2PixMeasured *measured)
{
  GST_OBJECT_LOCK (self);
  self->owes_notify |= !v4l2pix_measured_is_equal (&self->measured, measured);
  self->measured = *measured;
  GST_OBJECT_UNLOCK (self);
  if (self->owes_notify &&
      (!self->notified_at ||
          g_get_monotonic_time () - self->notified_at >=
              MEASURED_NOTIFY_INTERVAL))
    notify_measured (self);
}

/* Settings */

/* Takes the properties into use for the input @caps. Bad settings keep a stream
 * from starting, but do not stop one that runs. */
static gboolean
apply_properties (GstV4l2PixConvert *self, GstCaps *caps, gboolean caps_are_new,
    GError **error)
{
  GstBaseTransform *trans = GST_BASE_TRANSFORM (self);
  V4l2PixProperties *properties = &self->properties;
  g_autoptr (GError) fault = NULL;
  V4l2PixSettings settings;
  gboolean is_new, renegotiates, usable;

  GST_OBJECT_LOCK (self);
  is_new = properties->changed;
  properties->postponed |= is_new;
  fault = v4l2pix_properties_take (properties, &settings, self->has_output);
  GST_OBJECT_UNLOCK (self);

  renegotiates = caps_are_new || self->opaque || self->needs_caps_again ||
      v4l2pix_trial_changes_output (caps, &properties->in_use, &settings);
  if (renegotiates)
    usable = !self->has_output || !properties->postponed ||
        v4l2pix_trial_run (
            caps, trans->srcpad, &settings, fault ? NULL : &fault);
  else
    usable = v4l2pix_processor_configure (
        &self->processor, &settings, fault ? NULL : &fault);
  if (fault && !self->has_output) {
    g_propagate_error (error, g_steal_pointer (&fault));
    return FALSE;
  }

  GST_OBJECT_LOCK (self);
  if (usable)
    properties->in_use = settings;
  properties->postponed = !usable;
  properties->is_streaming = TRUE;
  GST_OBJECT_UNLOCK (self);
  if (fault && is_new)
    GST_ELEMENT_WARNING (self, LIBRARY, SETTINGS,
        ("Keeping the earlier settings: %s.", fault->message), (NULL));
  if (caps_are_new || !renegotiates)
    return TRUE;

  /* If downstream refuses the result, upstream may have an input that suits. */
  self->needs_caps_again |= usable;
  if (usable)
    gst_base_transform_reconfigure_src (trans);
  else if (is_new)
    gst_base_transform_reconfigure_sink (trans);
  return TRUE;
}

/* Applies the properties if one has changed by the time of @buffer, or if those
 * that downstream refused may suit it now. */
static gboolean
sync_properties (GstV4l2PixConvert *self, GstBuffer *buffer, GError **error)
{
  GstBaseTransform *trans = GST_BASE_TRANSFORM (self);
  GstClockTime time = trans->segment.format == GST_FORMAT_TIME
      ? gst_segment_to_stream_time (
            &trans->segment, GST_FORMAT_TIME, GST_BUFFER_PTS (buffer))
      : GST_CLOCK_TIME_NONE;
  g_autoptr (GstCaps) caps = NULL;
  gboolean changed;

  if (GST_CLOCK_TIME_IS_VALID (time))
    gst_object_sync_values (GST_OBJECT (self), time);
  GST_OBJECT_LOCK (self);
  changed = self->properties.changed;
  GST_OBJECT_UNLOCK (self);
  if (changed ||
      (self->properties.postponed && gst_pad_needs_reconfigure (trans->srcpad)))
    caps = gst_pad_get_current_caps (trans->sinkpad);
  return !caps || apply_properties (self, caps, FALSE, error);
}

/* Negotiation */

static void
set_latency (GstV4l2PixConvert *self, GstClockTime latency)
{
  gboolean changed;

  GST_OBJECT_LOCK (self);
  changed = latency != self->latency;
  self->latency = latency;
  GST_OBJECT_UNLOCK (self);
  if (changed)
    gst_element_post_message (
        GST_ELEMENT (self), gst_message_new_latency (GST_OBJECT (self)));
}

static gboolean
is_weaving (const GstV4l2PixConvert *self)
{
  return !self->opaque &&
      self->processor.caps.grouping == V4L2PIX_GROUPING_WEAVE;
}

static GstCaps *
gst_v4l2pix_convert_transform_caps (GstBaseTransform *trans,
    GstPadDirection direction, GstCaps *caps, GstCaps *filter)
{
  V4l2PixProperties properties;
  GstCaps *result;

  GST_OBJECT_LOCK (trans);
  properties = GST_V4L2PIX_CONVERT (trans)->properties;
  GST_OBJECT_UNLOCK (trans);
  result =
      v4l2pix_properties_transform_caps (&properties, caps, direction, filter);
  if (gst_caps_is_empty (result) && !gst_caps_is_empty (caps) &&
      (v4l2pix_settings_crop (&properties.settings) ||
          properties.settings.demosaic == V4L2PIX_DEMOSAIC_HALF))
    GST_INFO_OBJECT (trans,
        "no caps are left; check that the crop and demosaic=half leave a size "
        "that downstream takes");
  return result;
}

/* A refusal is only logged, since the question may be a player's probe. Caps
 * that only the settings rule out are taken, so that their event can say why. */
static gboolean
gst_v4l2pix_convert_accept_caps (
    GstBaseTransform *trans, GstPadDirection direction, GstCaps *caps)
{
  g_autoptr (GstCaps) template = gst_pad_get_pad_template_caps (
      direction == GST_PAD_SINK ? trans->sinkpad : trans->srcpad);
  g_autofree gchar *reason = NULL;

  if (gst_caps_can_intersect (caps, template))
    return TRUE;
  if (direction == GST_PAD_SINK)
    reason = v4l2pix_refusal_of_input (caps);
  if (reason)
    GST_INFO_OBJECT (trans, "%s", reason);
  return FALSE;
}

static GstCaps *
gst_v4l2pix_convert_fixate_caps (GstBaseTransform *trans,
    GstPadDirection direction, GstCaps *caps, GstCaps *othercaps)
{
  GstV4l2PixConvert *self = GST_V4L2PIX_CONVERT (trans);
  GstCaps *fixed;

  /* Downstream may have changed even where the caps stay. */
  v4l2pix_allocation_clear (&self->processor.allocation);
  g_clear_error (&self->refusal);
  fixed = v4l2pix_convert_caps_fixate (
      caps, othercaps, trans->srcpad, &self->properties.in_use, &self->refusal);
  gst_caps_unref (othercaps);
  GST_DEBUG_OBJECT (self, "chose %" GST_PTR_FORMAT, fixed);
  return fixed ? fixed : gst_caps_new_empty ();
}

static gboolean
gst_v4l2pix_convert_set_caps (
    GstBaseTransform *trans, GstCaps *in, GstCaps *out)
{
  GstV4l2PixConvert *self = GST_V4L2PIX_CONVERT (trans);
  const V4l2PixSettings *settings = &self->properties.in_use;

  g_clear_error (&self->refusal);
  if (self->has_output)
    g_clear_error (&self->short_frame);
  self->needs_caps_again = FALSE;
  self->opaque = v4l2pix_caps_pair_is_opaque (in, out);
  if (self->opaque) {
    v4l2pix_processor_flush (&self->processor);
    gst_base_transform_set_passthrough (trans, TRUE);
    v4l2pix_plan_notes_post_opaque (&self->notes, GST_ELEMENT (self), settings);
    show_plan (self, "pass through");
    show_measured (self, &(V4l2PixMeasured){0});
  } else if (!v4l2pix_processor_set_caps (
                 &self->processor, in, out, &self->refusal) ||
      !v4l2pix_processor_configure (
          &self->processor, settings, &self->refusal)) {
    GST_WARNING_OBJECT (self, "%s", self->refusal->message);
    self->needs_caps_again = TRUE;
    return FALSE;
  }
  announce_plan (self);
  set_latency (self, is_weaving (self) ? self->processor.pairing.period : 0);
  self->explained = FALSE;
  return TRUE;
}

/* Posts why the input @caps could not be set, once, and only if it finds a
 * cause: a flush makes caps fail too. */
static void
explain_refusal (GstV4l2PixConvert *self, GstCaps *caps)
{
  g_autoptr (GError) refusal = g_steal_pointer (&self->refusal);
  g_autoptr (GstCaps) wanted = NULL;
  g_autofree gchar *text = NULL;

  if (self->explained)
    return;
  text = v4l2pix_refusal_of_input (caps);
  if (!text) {
    wanted = gst_pad_peer_query_caps (GST_BASE_TRANSFORM_SRC_PAD (self), NULL);
    text = v4l2pix_refusal_of_output (caps, wanted, &self->properties.in_use,
        refusal ? refusal->message : NULL);
  }
  if (!text)
    return;
  /* Overlays try this feature first, and blend by themselves if it fails. */
  if (v4l2pix_features_have_overlay (gst_caps_get_features (caps, 0))) {
    GST_INFO_OBJECT (self, "%s", text);
    return;
  }
  self->explained = TRUE;
  GST_ELEMENT_ERROR (self, STREAM, FORMAT, ("%s", text), (NULL));
}

static void
explain_missing_caps (GstV4l2PixConvert *self)
{
  if (!self->explained)
    gst_v4l2pix_post_missing_caps (GST_ELEMENT (self), "v4l2pixparse");
  self->explained = TRUE;
}

static void
add_latency (GstV4l2PixConvert *self, GstQuery *query)
{
  GstClockTime least, most, own;
  gboolean live;

  GST_OBJECT_LOCK (self);
  own = self->latency;
  GST_OBJECT_UNLOCK (self);
  gst_query_parse_latency (query, &live, &least, &most);
  gst_query_set_latency (query, live, least + own,
      GST_CLOCK_TIME_IS_VALID (most) ? most + own : most);
}

static gboolean
gst_v4l2pix_convert_query (
    GstBaseTransform *trans, GstPadDirection direction, GstQuery *query)
{
  if (!GST_BASE_TRANSFORM_CLASS (parent_class)->query (trans, direction, query))
    return FALSE;
  if (GST_QUERY_TYPE (query) == GST_QUERY_LATENCY)
    add_latency (GST_V4L2PIX_CONVERT (trans), query);
  return TRUE;
}

static gboolean
gst_v4l2pix_convert_propose_allocation (
    GstBaseTransform *trans, GstQuery *decided, GstQuery *query)
{
  GstV4l2PixConvert *self = GST_V4L2PIX_CONVERT (trans);
  V4l2PixProcessor *processor = &self->processor;

  if (gst_base_transform_is_passthrough (trans))
    return GST_BASE_TRANSFORM_CLASS (parent_class)
        ->propose_allocation (trans, NULL, query);

  if (v4l2pix_processor_query_allocation (processor))
    v4l2pix_metas_propose (query, processor->allocation.answer);
  return v4l2pix_allocation_propose (query, is_weaving (self));
}

/* Streaming */

static GstFlowReturn
drop_short_frame (GstV4l2PixConvert *self, const GError *error)
{
  GST_OBJECT_LOCK (self);
  self->dropped++;
  GST_OBJECT_UNLOCK (self);
  GST_LOG_OBJECT (self, "dropping: %s", error->message);
  v4l2pix_processor_flush (&self->processor);

  if (!self->short_frame) {
    self->short_frame = g_error_copy (error);
    GST_ELEMENT_WARNING (self, STREAM, FORMAT,
        ("Dropping frames that are too short: %s.", error->message), (NULL));
  }
  return GST_BASE_TRANSFORM_FLOW_DROPPED;
}

static GstFlowReturn
fail_to_convert (GstV4l2PixConvert *self, const GError *error)
{
  GST_ELEMENT_ERROR (self, STREAM, FORMAT,
      ("Cannot convert a frame: %s.", error->message), (NULL));
  return GST_FLOW_ERROR;
}

static GstFlowReturn
gst_v4l2pix_convert_submit_input_buffer (
    GstBaseTransform *trans, gboolean is_discont, GstBuffer *buffer)
{
  GstV4l2PixConvert *self = GST_V4L2PIX_CONVERT (trans);
  g_autoptr (GError) error = NULL;
  g_autoptr (GstCaps) in = NULL;
  g_autoptr (GstCaps) out = NULL;
  GstFlowReturn flow;

  if (!sync_properties (self, buffer, &error)) {
    gst_buffer_unref (buffer);
    return fail_to_convert (self, error);
  }
  flow = GST_BASE_TRANSFORM_CLASS (parent_class)
             ->submit_input_buffer (trans, is_discont, buffer);
  if (flow == GST_FLOW_OK && !self->needs_caps_again)
    return flow;

  if (flow != GST_FLOW_OK)
    v4l2pix_processor_flush (&self->processor);
  in = gst_pad_get_current_caps (trans->sinkpad);
  out = gst_pad_get_current_caps (trans->srcpad);
  if (flow == GST_FLOW_OK &&
      !(in && out && gst_v4l2pix_convert_set_caps (trans, in, out)))
    flow = GST_FLOW_NOT_NEGOTIATED;
  if (flow == GST_FLOW_NOT_NEGOTIATED && in)
    explain_refusal (self, in);
  else if (flow == GST_FLOW_NOT_NEGOTIATED)
    explain_missing_caps (self);
  return flow;
}

static gboolean
is_empty_gap (GstBuffer *buffer)
{
  return GST_BUFFER_FLAG_IS_SET (buffer, GST_BUFFER_FLAG_GAP) &&
      gst_buffer_get_size (buffer) == 0;
}

static GstFlowReturn
gst_v4l2pix_convert_generate_output (GstBaseTransform *trans, GstBuffer **out)
{
  GstV4l2PixConvert *self = GST_V4L2PIX_CONVERT (trans);
  g_autoptr (GstBuffer) buffer = g_steal_pointer (&trans->queued_buf);
  g_autoptr (GError) error = NULL;
  V4l2PixMeasured measured;
  GstFlowReturn flow;

  if (!buffer) {
    flow = v4l2pix_processor_drain (&self->processor, out, &error);
  } else if (self->opaque || is_empty_gap (buffer)) {
    v4l2pix_processor_flush (&self->processor);
    self->has_output |= self->opaque;
    *out = g_steal_pointer (&buffer);
    return GST_FLOW_OK;
  } else {
    flow = v4l2pix_processor_push (
        &self->processor, g_steal_pointer (&buffer), out, &error);
  }

  if (g_error_matches (error, V4L2PIX_ERROR, V4L2PIX_ERROR_SHORT_FRAME))
    return drop_short_frame (self, error);
  if (error)
    return fail_to_convert (self, error);
  if (!*out)
    return flow;
  self->has_output = TRUE;
  announce_plan (self);
  measured = v4l2pix_converter_get_measured (self->processor.converter);
  show_measured (self, &measured);
  return flow;
}

static void
check_whole_frames (GstV4l2PixConvert *self)
{
  gboolean lone_field = v4l2pix_processor_flush (&self->processor);

  if (!self->has_output && (self->short_frame || lone_field))
    GST_ELEMENT_ERROR (self, STREAM, FORMAT,
        ("The stream ended without one whole frame: %s.",
            self->short_frame ? self->short_frame->message
                              : "no field had its partner"),
        (NULL));
}

static gboolean
gst_v4l2pix_convert_sink_event (GstBaseTransform *trans, GstEvent *event)
{
  GstV4l2PixConvert *self = GST_V4L2PIX_CONVERT (trans);
  g_autoptr (GstCaps) caps = NULL;

  switch (GST_EVENT_TYPE (event)) {
    case GST_EVENT_CAPS:
      gst_event_parse_caps (event, &caps);
      gst_caps_ref (caps);
      g_clear_error (&self->refusal);
      if (apply_properties (self, caps, TRUE, &self->refusal))
        break;
      explain_refusal (self, caps);
      gst_event_unref (event);
      return FALSE;
    case GST_EVENT_EOS:
      if (self->owes_notify)
        notify_measured (self);
      check_whole_frames (self);
      break;
    case GST_EVENT_FLUSH_STOP:
    case GST_EVENT_GAP:
      v4l2pix_processor_flush (&self->processor);
      break;
    default:
      break;
  }
  if (GST_BASE_TRANSFORM_CLASS (parent_class)->sink_event (trans, event))
    return TRUE;
  if (caps)
    explain_refusal (self, caps);
  return FALSE;
}

static gboolean
gst_v4l2pix_convert_start (GstBaseTransform *trans)
{
  GstV4l2PixConvert *self = GST_V4L2PIX_CONVERT (trans);

  GST_OBJECT_LOCK (self);
  self->dropped = 0;
  self->latency = 0;
  self->measured = (V4l2PixMeasured){0};
  GST_OBJECT_UNLOCK (self);
  self->explained = self->owes_notify = FALSE;
  self->notified_at = 0;
  return TRUE;
}

static gboolean
gst_v4l2pix_convert_stop (GstBaseTransform *trans)
{
  GstV4l2PixConvert *self = GST_V4L2PIX_CONVERT (trans);

  GST_OBJECT_LOCK (self);
  self->properties.is_streaming = FALSE;
  GST_OBJECT_UNLOCK (self);
  v4l2pix_processor_clear (&self->processor);
  v4l2pix_plan_notes_clear (&self->notes);
  gst_clear_buffer (&trans->queued_buf);
  gst_base_transform_set_passthrough (trans, FALSE);
  g_clear_error (&self->refusal);
  g_clear_error (&self->short_frame);
  self->has_output = FALSE;
  return TRUE;
}

/* The object */

static void
gst_v4l2pix_convert_set_property (
    GObject *object, guint id, const GValue *value, GParamSpec *pspec)
{
  GstV4l2PixConvert *self = GST_V4L2PIX_CONVERT (object);

  GST_OBJECT_LOCK (self);
  v4l2pix_properties_set (&self->properties, id - PROP_FIRST_OPTION, value);
  GST_OBJECT_UNLOCK (self);
}

static void
gst_v4l2pix_convert_get_property (
    GObject *object, guint id, GValue *value, GParamSpec *pspec)
{
  GstV4l2PixConvert *self = GST_V4L2PIX_CONVERT (object);

  GST_OBJECT_LOCK (self);
  if (id == PROP_PLAN)
    g_value_set_string (value, self->plan ? self->plan : "");
  else if (id == PROP_DROPPED)
    g_value_set_uint64 (value, self->dropped);
  else if (id == PROP_MEASURED)
    g_value_take_boxed (value, v4l2pix_measured_to_structure (&self->measured));
  else
    v4l2pix_option_get (&v4l2pix_options[id - PROP_FIRST_OPTION],
        &self->properties.settings, value);
  GST_OBJECT_UNLOCK (self);
}

static void
gst_v4l2pix_convert_finalize (GObject *object)
{
  GstV4l2PixConvert *self = GST_V4L2PIX_CONVERT (object);

  v4l2pix_properties_clear (&self->properties);
  g_free (self->plan);
  G_OBJECT_CLASS (parent_class)->finalize (object);
}

static void
install_properties (GObjectClass *object_class)
{
  v4l2pix_properties_install (object_class, PROP_FIRST_OPTION);
  /**
   * GstV4l2PixConvert:plan:
   *
   * Follows a change of another property with the next frame.
   */
  g_object_class_install_property (object_class, PROP_PLAN,
      g_param_spec_string ("plan", "Plan", "The steps and kernels in use", "",
          G_PARAM_READABLE | G_PARAM_STATIC_STRINGS));
  /**
   * GstV4l2PixConvert:dropped:
   *
   * Starts at 0 each time that the element starts.
   */
  g_object_class_install_property (object_class, PROP_DROPPED,
      g_param_spec_uint64 ("dropped", "Dropped", "Frames dropped as too short",
          0, G_MAXUINT64, 0, G_PARAM_READABLE | G_PARAM_STATIC_STRINGS));
  /**
   * GstV4l2PixConvert:measured:
   *
   * The fields are named as the properties that state the same values, and
   * those that do not apply to the input are left out. A change is notified at
   * most once a second.
   *
   * Since: 0.2
   */
  g_object_class_install_property (object_class, PROP_MEASURED,
      g_param_spec_boxed ("measured", "Measured",
          "The levels, gains and colour matrix of the last frame",
          GST_TYPE_STRUCTURE, G_PARAM_READABLE | G_PARAM_STATIC_STRINGS));
}

static void
gst_v4l2pix_convert_class_init (GstV4l2PixConvertClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  GstElementClass *element_class = GST_ELEMENT_CLASS (klass);
  GstBaseTransformClass *base = GST_BASE_TRANSFORM_CLASS (klass);
  g_autoptr (GstCaps) caps = v4l2pix_convert_caps_new_template ();

  GST_DEBUG_CATEGORY_INIT (
      v4l2pix_convert_debug, "v4l2pixconvert", 0, "V4L2 format converter");

  object_class->set_property = gst_v4l2pix_convert_set_property;
  object_class->get_property = gst_v4l2pix_convert_get_property;
  object_class->finalize = gst_v4l2pix_convert_finalize;
  install_properties (object_class);

  gst_element_class_set_static_metadata (element_class,
      "V4L2 pixel format converter", "Filter/Converter/Video",
      "Converts between all uncompressed V4L2 and GStreamer formats and "
      "colorimetries",
      "The gst-v4l2pix developers");
  gst_element_class_add_pad_template (element_class,
      gst_pad_template_new ("sink", GST_PAD_SINK, GST_PAD_ALWAYS, caps));
  gst_element_class_add_pad_template (element_class,
      gst_pad_template_new ("src", GST_PAD_SRC, GST_PAD_ALWAYS, caps));

  base->start = GST_DEBUG_FUNCPTR (gst_v4l2pix_convert_start);
  base->stop = GST_DEBUG_FUNCPTR (gst_v4l2pix_convert_stop);
  base->transform_caps = GST_DEBUG_FUNCPTR (gst_v4l2pix_convert_transform_caps);
  base->accept_caps = GST_DEBUG_FUNCPTR (gst_v4l2pix_convert_accept_caps);
  base->fixate_caps = GST_DEBUG_FUNCPTR (gst_v4l2pix_convert_fixate_caps);
  base->set_caps = GST_DEBUG_FUNCPTR (gst_v4l2pix_convert_set_caps);
  base->query = GST_DEBUG_FUNCPTR (gst_v4l2pix_convert_query);
  base->sink_event = GST_DEBUG_FUNCPTR (gst_v4l2pix_convert_sink_event);
  base->propose_allocation =
      GST_DEBUG_FUNCPTR (gst_v4l2pix_convert_propose_allocation);
  base->submit_input_buffer =
      GST_DEBUG_FUNCPTR (gst_v4l2pix_convert_submit_input_buffer);
  base->generate_output =
      GST_DEBUG_FUNCPTR (gst_v4l2pix_convert_generate_output);
}

static void
gst_v4l2pix_convert_init (GstV4l2PixConvert *self)
{
  GstBaseTransform *trans = GST_BASE_TRANSFORM (self);

  v4l2pix_properties_init (&self->properties);
  self->processor.srcpad = trans->srcpad;
  gst_base_transform_set_passthrough (trans, FALSE);
  gst_base_transform_set_qos_enabled (trans, TRUE);
}

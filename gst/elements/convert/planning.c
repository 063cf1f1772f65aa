/* Keeping the plan of v4l2pixconvert in step with its properties.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "elements/convert/planning.h"

#include "format/transfer.h"

/* Takes @plan. */
static void
set_plan (GstV4l2PixConvert *self, gchar *plan)
{
  gboolean changed;

  GST_OBJECT_LOCK (self);
  changed = g_strcmp0 (self->plan, plan) != 0;
  g_free (self->plan);
  self->plan = plan;
  GST_OBJECT_UNLOCK (self);
  if (changed)
    g_object_notify (G_OBJECT (self), "plan");
}

/* videoconvert leaves this curve alone, so its users are told. */
static void
tell_of_curves (GstV4l2PixConvert *self)
{
  const V4l2PixTask *task = &self->stream.task;
  V4l2PixTransfer from = v4l2pix_color_as_stated (&task->in.color).transfer;
  V4l2PixTransfer to = v4l2pix_color_as_stated (&task->out.color).transfer;
  gboolean darkens = from == V4L2PIX_TRANSFER_SRGB;

  if (self->told_of_curves || !self->has_stock_caps ||
      task->settings.color_mode != V4L2PIX_COLOR_MODE_FULL ||
      !v4l2pix_transfers_differ (from, to, 8) ||
      !v4l2pix_transfers_are_shown_alike (from, to))
    return;
  self->told_of_curves = TRUE;
  GST_ELEMENT_INFO (self, STREAM, FORMAT,
      ("Converting the curve from %s, as the caps ask. Players show both "
       "alike, so the picture will look %s; set color-mode=matrix to keep it "
       "as videoconvert does.",
          darkens ? "sRGB to BT.709" : "BT.709 to sRGB",
          darkens ? "darker" : "lighter"),
      (NULL));
}

void
v4l2pix_planning_publish (GstV4l2PixConvert *self)
{
  const V4l2PixTask *task = &self->stream.task;
  GstDebugCategory *performance_debug G_GNUC_UNUSED = NULL;
  const gchar *plan;

  if (self->opaque) {
    gst_base_transform_set_passthrough (GST_BASE_TRANSFORM (self), TRUE);
    set_plan (self, g_strdup ("pass through"));
    return;
  }
  if (self->published_revision == task->revision)
    return;

  self->published_revision = task->revision;
  plan = v4l2pix_converter_get_plan (task->converter);
  GST_DEBUG_CATEGORY_GET (performance_debug, "GST_PERFORMANCE");
  GST_DEBUG_OBJECT (self, "plan: %s", plan);
  if (v4l2pix_converter_uses_linear_light (task->converter))
    GST_CAT_INFO_OBJECT (performance_debug, self,
        "converting through linear light, which is slow; color-mode=matrix "
        "would only relabel transfer and primaries");
  if (v4l2pix_converter_lacks_native_code (task->converter))
    GST_CAT_WARNING_OBJECT (performance_debug, self,
        "ORC cannot generate code here, so its slow backup C is running");
  tell_of_curves (self);
  gst_base_transform_set_passthrough (
      GST_BASE_TRANSFORM (self), task->same_caps && task->relabels);
  set_plan (self, g_strdup (plan));
}

gboolean
v4l2pix_planning_renew (GstV4l2PixConvert *self, GError **error)
{
  V4l2PixTask *task = &self->stream.task;
  g_autoptr (GError) fault = NULL;
  V4l2PixSettings settings;
  gboolean planned;

  GST_OBJECT_LOCK (self);
  settings = self->settings;
  self->settings_changed = FALSE;
  for (guint id = 0; id < v4l2pix_n_options && !fault; id++) {
    if (self->faults[id])
      fault = self->has_output ? g_steal_pointer (&self->faults[id])
                               : g_error_copy (self->faults[id]);
  }
  GST_OBJECT_UNLOCK (self);

  planned = v4l2pix_task_plan (task, &settings, fault ? NULL : &fault);
  if (!planned && self->has_output)
    planned = v4l2pix_task_plan (task, &task->settings, NULL);
  if (fault && !(planned && self->has_output)) {
    g_propagate_error (error, g_steal_pointer (&fault));
    return FALSE;
  }
  if (fault)
    GST_ELEMENT_WARNING (self, LIBRARY, SETTINGS,
        ("Keeping the earlier settings: %s.", fault->message), (NULL));
  v4l2pix_planning_publish (self);
  return TRUE;
}

gboolean
v4l2pix_planning_follow (
    GstV4l2PixConvert *self, GstBuffer *buffer, GError **error)
{
  const GstSegment *segment = &GST_BASE_TRANSFORM (self)->segment;
  GstClockTime time = segment->format == GST_FORMAT_TIME
      ? gst_segment_to_stream_time (
            segment, GST_FORMAT_TIME, GST_BUFFER_PTS (buffer))
      : GST_CLOCK_TIME_NONE;
  gboolean changed;

  if (GST_CLOCK_TIME_IS_VALID (time))
    gst_object_sync_values (GST_OBJECT (self), time);
  GST_OBJECT_LOCK (self);
  changed = self->settings_changed;
  GST_OBJECT_UNLOCK (self);
  return !changed || v4l2pix_planning_renew (self, error);
}

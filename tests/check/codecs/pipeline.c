/* Runs buffers through a whole pipeline, as an application would.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "pipeline.h"

#include "common/skip.h"

static void
on_buffer (GstElement *sink, GstBuffer *buffer, GstPad *pad, Outcome *outcome)
{
  if (!outcome->caps)
    outcome->caps = gst_pad_get_current_caps (pad);
  g_ptr_array_add (outcome->buffers, gst_buffer_copy_deep (buffer));
}

static void
feed (GstElement *pipeline, GPtrArray *input)
{
  g_autoptr (GstElement) source =
      gst_bin_get_by_name (GST_BIN (pipeline), "in");
  GstFlowReturn flow;

  for (guint i = 0; i < input->len; i++) {
    g_autoptr (GstBuffer) buffer = gst_buffer_copy (input->pdata[i]);

    GST_BUFFER_PTS (buffer) = GST_BUFFER_DTS (buffer) = i * GST_SECOND / 25;
    g_signal_emit_by_name (source, "push-buffer", buffer, &flow);
  }
  g_signal_emit_by_name (source, "end-of-stream", &flow);
}

static gchar *
wait_for_end (GstElement *pipeline)
{
  g_autoptr (GstMessage) message =
      gst_bus_timed_pop_filtered (GST_ELEMENT_BUS (pipeline),
          GST_CLOCK_TIME_NONE, GST_MESSAGE_EOS | GST_MESSAGE_ERROR);
  g_autoptr (GError) error = NULL;

  if (GST_MESSAGE_TYPE (message) == GST_MESSAGE_EOS)
    return NULL;
  gst_message_parse_error (message, &error, NULL);
  return g_strdup (error->message);
}

Outcome *
run_pipeline (GPtrArray *input, const gchar *format, ...)
{
  Outcome *outcome = g_new0 (Outcome, 1);
  g_autoptr (GString) line =
      g_string_new (input ? "appsrc name=in format=time ! " : "");
  g_autoptr (GstElement) pipeline = NULL;
  g_autoptr (GstElement) sink = NULL;
  GError *error = NULL;
  va_list args;

  va_start (args, format);
  g_string_append_vprintf (line, format, args);
  va_end (args);
  g_string_append (line, " ! fakesink name=out signal-handoffs=true");
  pipeline = gst_parse_launch (line->str, &error);
  g_assert_no_error (error);

  outcome->buffers =
      g_ptr_array_new_with_free_func ((GDestroyNotify) gst_mini_object_unref);
  sink = gst_bin_get_by_name (GST_BIN (pipeline), "out");
  g_signal_connect (sink, "handoff", G_CALLBACK (on_buffer), outcome);
  gst_element_set_state (pipeline, GST_STATE_PLAYING);
  if (input)
    feed (pipeline, input);
  outcome->error = wait_for_end (pipeline);
  gst_element_set_state (pipeline, GST_STATE_NULL);
  return outcome;
}

void
outcome_free (Outcome *outcome)
{
  gst_clear_caps (&outcome->caps);
  g_ptr_array_unref (outcome->buffers);
  g_free (outcome->error);
  g_free (outcome);
}

GPtrArray *
one_buffer (const guint8 *data, gsize size)
{
  GPtrArray *list =
      g_ptr_array_new_with_free_func ((GDestroyNotify) gst_mini_object_unref);

  g_ptr_array_add (list, gst_buffer_new_allocate (NULL, size, NULL));
  gst_buffer_fill (list->pdata[0], 0, data, size);
  return list;
}

gboolean
have_element (const gchar *name, const gchar *test)
{
  g_autoptr (GstElementFactory) factory = gst_element_factory_find (name);
  g_autofree gchar *reason = g_strconcat ("needs ", name, NULL);

  if (!factory)
    skip_test (test, reason);
  return factory != NULL;
}

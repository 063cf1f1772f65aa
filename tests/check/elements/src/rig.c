/* A pipeline that starts with v4l2pixsrc, and what comes out of it.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "elements/src/rig.h"

/* Reached only by a test that is failing anyway, so it can be generous. */
#define PATIENCE (60 * GST_SECOND)

#define TROUBLE (GST_MESSAGE_ERROR | GST_MESSAGE_WARNING)

static GstPadProbeReturn
on_buffer (GstPad *pad, GstPadProbeInfo *info, gpointer data)
{
  g_autoptr (GstCaps) caps = gst_pad_get_current_caps (pad);
  GstSample *sample = gst_sample_new (info->data, caps, NULL, NULL);

  /* Once the test lets go, nothing must hold the driver's buffer. */
  gst_buffer_unref (info->data);
  g_async_queue_push (((Rig *) data)->samples, sample);
  return GST_PAD_PROBE_HANDLED;
}

static GstPadProbeReturn
on_query (GstPad *pad, GstPadProbeInfo *info, gpointer data)
{
  GstQuery *query = info->data;
  Rig *rig = data;

  if (GST_QUERY_TYPE (query) == GST_QUERY_DRAIN)
    rig->n_drains++;
  else if (GST_QUERY_TYPE (query) != GST_QUERY_ALLOCATION)
    return GST_PAD_PROBE_OK;
  else if (rig->takes_meta)
    gst_query_add_allocation_meta (query, GST_VIDEO_META_API_TYPE, NULL);
  else if (rig->n_kept)
    gst_query_add_allocation_pool (query, NULL, 0, rig->n_kept, 0);
  return GST_PAD_PROBE_HANDLED;
}

Rig *
rig_new (const gchar *format, ...)
{
  Rig *rig = g_new0 (Rig, 1);
  g_autoptr (GError) error = NULL;
  g_autofree gchar *middle = NULL;
  g_autofree gchar *line = NULL;
  va_list arguments;

  va_start (arguments, format);
  middle = g_strdup_vprintf (format, arguments);
  va_end (arguments);
  line = g_strdup_printf (
      "v4l2pixsrc name=src %s ! fakesink name=sink async=false", middle);
  rig->pipeline = gst_parse_launch (line, &error);
  fail_if (error, "%s: %s", line, error ? error->message : "");

  rig->src = gst_bin_get_by_name (GST_BIN (rig->pipeline), "src");
  rig->sink = gst_bin_get_by_name (GST_BIN (rig->pipeline), "sink");
  rig->samples = g_async_queue_new_full ((GDestroyNotify) gst_sample_unref);
  gst_pad_add_probe (rig->sink->sinkpads->data, GST_PAD_PROBE_TYPE_BUFFER,
      on_buffer, rig, NULL);
  gst_pad_add_probe (rig->sink->sinkpads->data,
      GST_PAD_PROBE_TYPE_QUERY_DOWNSTREAM | GST_PAD_PROBE_TYPE_PUSH, on_query,
      rig, NULL);
  return rig;
}

static GError *
read_message (GstMessage *message)
{
  GError *error = NULL;

  gst_structure_get (gst_message_get_structure (message), "gerror",
      G_TYPE_ERROR, &error, NULL);
  return error;
}

static GstMessage *
next_message (Rig *rig, GstMessageType type, GstClockTime patience)
{
  g_autoptr (GstMessage) message = gst_bus_timed_pop_filtered (
      GST_ELEMENT_BUS (rig->pipeline), patience, type | TROUBLE);

  if (message && GST_MESSAGE_TYPE (message) != type) {
    g_autoptr (GError) error = read_message (message);

    fail ("unexpected %s: %s", GST_MESSAGE_TYPE_NAME (message), error->message);
  }
  return g_steal_pointer (&message);
}

void
rig_free (Rig *rig)
{
  next_message (rig, GST_MESSAGE_UNKNOWN, 0);
  rig_set_state (rig, GST_STATE_NULL);
  gst_object_unref (rig->src);
  gst_object_unref (rig->sink);
  gst_object_unref (rig->pipeline);
  gst_clear_caps (&rig->caps);
  g_async_queue_unref (rig->samples);
  g_free (rig);
}

void
rig_set_state (Rig *rig, GstState state)
{
  GstSample *sample;

  if (gst_element_set_state (rig->pipeline, state) ==
      GST_STATE_CHANGE_FAILURE) {
    next_message (rig, GST_MESSAGE_UNKNOWN, 0);
    fail ("cannot go to %s", gst_element_state_get_name (state));
  }
  while (state <= GST_STATE_READY &&
      (sample = g_async_queue_try_pop (rig->samples)))
    gst_sample_unref (sample);
}

Rig *
rig_play (Rig *rig)
{
  rig_set_state (rig, GST_STATE_PLAYING);
  return rig;
}

GstBuffer *
rig_pull (Rig *rig)
{
  g_autoptr (GstSample) sample =
      g_async_queue_timeout_pop (rig->samples, PATIENCE / GST_USECOND);

  if (!sample) {
    next_message (rig, GST_MESSAGE_UNKNOWN, 0);
    fail ("no buffer came");
  }
  gst_caps_replace (&rig->caps, gst_sample_get_caps (sample));
  return gst_buffer_ref (gst_sample_get_buffer (sample));
}

void
rig_expect_caps (Rig *rig, const gchar *fields)
{
  gst_buffer_unref (rig_pull (rig));
  assert_caps_have (rig->caps, fields);
}

GstMessage *
rig_wait (Rig *rig, GstMessageType type)
{
  GstMessage *message = next_message (rig, type, PATIENCE);

  fail_unless (message, "no %s came", gst_message_type_get_name (type));
  return message;
}

void
rig_wait_for_buffers (Rig *rig)
{
  g_autoptr (GstMessage) message = NULL;

  while (!message || GST_MESSAGE_SRC (message) != GST_OBJECT (rig->src))
    gst_message_take (&message, rig_wait (rig, GST_MESSAGE_LATENCY));
}

gint
rig_expect (Rig *rig, GstMessageType type, const gchar *pattern)
{
  g_autoptr (GstMessage) message = rig_wait (rig, type);
  g_autoptr (GError) error = read_message (message);

  assert_matches (error->message, pattern);
  if (type == GST_MESSAGE_ERROR)
    gst_bus_set_flushing (GST_ELEMENT_BUS (rig->pipeline), TRUE);
  return error->code;
}

gint
rig_expect_refusal (Rig *rig, const gchar *pattern)
{
  gst_element_set_state (rig->pipeline, GST_STATE_PLAYING);
  return rig_expect (rig, GST_MESSAGE_ERROR, pattern);
}

guint64
rig_count (Rig *rig, const gchar *property)
{
  guint64 count;

  g_object_get (rig->src, property, &count, NULL);
  return count;
}

guint
count_descriptors (void)
{
  g_autoptr (GDir) directory = g_dir_open ("/proc/self/fd", 0, NULL);
  guint count = 0;

  while (directory && g_dir_read_name (directory))
    count++;
  return count;
}

guint
count_mappings (const gchar *pattern)
{
  g_autofree gchar *text = NULL;
  g_auto (GStrv) lines = NULL;
  guint count = 0;

  fail_unless (g_file_get_contents ("/proc/self/maps", &text, NULL, NULL));
  lines = g_strsplit (text, "\n", -1);
  for (gchar **line = lines; *line; line++)
    count += g_pattern_match_simple (pattern, *line);
  return count;
}

/* An element in a harness, with a bus to hear its messages.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "common/harness.h"

#define TROUBLE (GST_MESSAGE_ERROR | GST_MESSAGE_WARNING)

GstHarness *
harness_new (const gchar *format, ...)
{
  g_autoptr (GstBus) bus = gst_bus_new ();
  g_autofree gchar *line = NULL;
  GstHarness *harness;
  va_list args;

  va_start (args, format);
  line = g_strdup_vprintf (format, args);
  va_end (args);
  harness = gst_harness_new_parse (line);
  gst_element_set_bus (harness->element, bus);
  return harness;
}

/* The text of the next warning or error, or NULL. */
static gchar *
pop_trouble (GstHarness *harness, GstMessageType *type)
{
  g_autoptr (GstMessage) message =
      gst_bus_pop_filtered (GST_ELEMENT_BUS (harness->element), TROUBLE);
  g_autoptr (GError) error = NULL;

  if (!message)
    return NULL;
  *type = GST_MESSAGE_TYPE (message);
  if (*type == GST_MESSAGE_ERROR)
    gst_message_parse_error (message, &error, NULL);
  else
    gst_message_parse_warning (message, &error, NULL);
  return g_strdup (error->message);
}

void
harness_free (GstHarness *harness)
{
  GstMessageType type;
  g_autofree gchar *text = pop_trouble (harness, &type);

  fail_if (text != NULL, "unexpected message: %s", text);
  gst_element_set_bus (harness->element, NULL);
  gst_harness_teardown (harness);
}

void
harness_expect (GstHarness *harness, GstMessageType type, const gchar *pattern)
{
  GstMessageType found = GST_MESSAGE_UNKNOWN;
  g_autofree gchar *text = pop_trouble (harness, &found);

  assert_matches (text, pattern);
  fail_unless_equals_int (found, type);
}

void
harness_assert_caps (GstHarness *harness, const gchar *fields)
{
  g_autoptr (GstCaps) caps = gst_pad_get_current_caps (harness->sinkpad);

  assert_caps_have (caps, fields);
}

GstBuffer *
new_counting_buffer (gsize size)
{
  guint8 *data = g_malloc (size);

  for (gsize i = 0; i < size; i++)
    data[i] = i % 251;
  return gst_buffer_new_wrapped (data, size);
}

GstBuffer *
new_counting_words (gsize size)
{
  guint8 *data = g_malloc (size);

  for (gsize i = 0; i < size; i++)
    data[i] = i % 251 % (i % 2 ? 4 : 256);
  return gst_buffer_new_wrapped (data, size);
}

void
assert_caps_have (const GstCaps *caps, const gchar *fields)
{
  g_autoptr (GstCaps) expected = gst_caps_from_string (fields);
  g_autofree gchar *text = gst_caps_to_string (caps);

  fail_unless (
      caps && gst_caps_is_fixed (caps) && gst_caps_is_subset (caps, expected),
      "got %s, expected %s", text, fields);
}

void
assert_matches (const gchar *text, const gchar *pattern)
{
  fail_unless (text && g_pattern_match_simple (pattern, text),
      "got \"%s\", expected \"%s\"", GST_STR_NULL (text), pattern);
}

void
assert_fails (GError **error, gint code, const gchar *pattern)
{
  assert_matches (*error ? (*error)->message : NULL, pattern);
  fail_unless (*error && (*error)->code == code, "wrong code for %s", pattern);
  g_clear_error (error);
}

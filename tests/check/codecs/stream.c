/* Runs bytes through a decoder and checks what comes out.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "stream.h"

typedef struct
{
  guint8 *picture;
  GError *error;
} Result;

static void
result_free (Result *result)
{
  g_free (result->picture);
  g_clear_error (&result->error);
  g_free (result);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Result, result_free)

Stream *
stream_new (const Coded *coded)
{
  Stream *stream = g_new0 (Stream, 1);
  GError *error = NULL;

  stream->decoder = v4l2pix_decoder_new (&coded->input, &error);
  g_assert_no_error (error);
  return stream;
}

void
stream_free (Stream *stream)
{
  stream_expect_nothing (stream);
  v4l2pix_decoder_free (stream->decoder);
  g_free (stream);
}

void
stream_push (Stream *stream, const guint8 *data, gsize size)
{
  const V4l2PixLayout *output = v4l2pix_decoder_get_output (stream->decoder);
  g_autofree guint8 *copy = g_malloc (MAX (size, 1));

  memcpy (copy, data, size);
  v4l2pix_decoder_feed (stream->decoder, &(V4l2PixPacket){copy, size});
  while (!v4l2pix_decoder_is_drained (stream->decoder)) {
    g_autoptr (Result) result = g_new0 (Result, 1);
    V4l2PixDecoded decoded;
    V4l2PixFrame frame;

    result->picture = g_malloc (output->size);
    v4l2pix_frame_from_memory (
        &frame, output, result->picture, output->size, NULL);
    decoded = v4l2pix_decoder_next (stream->decoder, &frame, &result->error);
    fail_if (decoded == V4L2PIX_DECODED_FAILED, "%s",
        result->error ? result->error->message : "");
    fail_unless (
        (decoded == V4L2PIX_DECODED_DAMAGED) == (result->error != NULL));
    if (decoded != V4L2PIX_DECODED_EMPTY)
      g_queue_push_tail (&stream->results, g_steal_pointer (&result));
  }
}

void
stream_push_frame (Stream *stream, const Coded *coded)
{
  stream_push (stream, coded->bytes->data, coded->bytes->len);
}

void
stream_expect_picture (Stream *stream, const Coded *coded)
{
  g_autoptr (Result) result = g_queue_pop_head (&stream->results);
  g_autofree gchar *difference = NULL;

  g_assert_nonnull (result);
  g_assert_no_error (result->error);
  difference = coded_compare (coded, &coded->output, result->picture);
  g_assert_cmpstr (difference, ==, NULL);
}

void
stream_expect_damage (Stream *stream, const gchar *part_of_message)
{
  g_autoptr (Result) result = g_queue_pop_head (&stream->results);

  fail_unless (result && result->error, "no damage like '%s'", part_of_message);
  fail_unless (strstr (result->error->message, part_of_message),
      "'%s' lacks '%s'", result->error->message, part_of_message);
}

void
stream_expect_nothing (const Stream *stream)
{
  const Result *result =
      stream->results.head ? stream->results.head->data : NULL;

  if (result)
    fail ("unexpected: %s", result->error ? result->error->message : "picture");
}

guint
stream_count_damage (Stream *stream)
{
  guint count = 0;

  while (!g_queue_is_empty (&stream->results)) {
    g_autoptr (Result) result = g_queue_pop_head (&stream->results);

    count += result->error != NULL;
  }
  return count;
}

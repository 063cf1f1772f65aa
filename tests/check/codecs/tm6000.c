/* TM6000 packets to frames, and the ways of losing step.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "stream.h"

#define PACKET 184

/* Three different frames, one after another, of 2.2 packets a row. */
#define N_PACKETS (3 * 10)
#define FRAME (N_PACKETS * PACKET)

static Coded *frames[3];
static GByteArray *bytes;
static Stream *stream;

static void
setup (void)
{
  bytes = g_byte_array_new ();
  for (guint i = 0; i < G_N_ELEMENTS (frames); i++) {
    frames[i] = coded_new ("TM6000", 200, 10, i);
    g_byte_array_append (bytes, frames[i]->bytes->data, frames[i]->bytes->len);
  }
  fail_unless_equals_int (frames[0]->bytes->len, FRAME);
  stream = stream_new (frames[0]);
}

static void
teardown (void)
{
  stream_free (stream);
  g_byte_array_unref (bytes);
  for (guint i = 0; i < G_N_ELEMENTS (frames); i++)
    coded_free (frames[i]);
}

/* Every test runs with the stream cut in each of these ways. */
static const guint cuts[] = {1, 3, 183, 184, 185, 4000, 100000};

static void
push_in_pieces (guint piece)
{
  for (guint at = 0; at < bytes->len; at += piece)
    stream_push (stream, bytes->data + at, MIN (piece, bytes->len - at));
}

static void
insert (guint at, const guint8 *data, guint size)
{
  g_byte_array_set_size (bytes, bytes->len + size);
  memmove (bytes->data + at + size, bytes->data + at, bytes->len - size - at);
  memcpy (bytes->data + at, data, size);
}

static void
expect_all_frames (void)
{
  for (guint i = 0; i < G_N_ELEMENTS (frames); i++)
    stream_expect_picture (stream, frames[i]);
}

static void
expect_middle_frame_lost (const gchar *message)
{
  stream_expect_picture (stream, frames[0]);
  stream_expect_damage (stream, message);
  stream_expect_picture (stream, frames[2]);
}

GST_START_TEST (test_whole_stream)
{
  /* Line 1 of field 1, block 0, 180 bytes. */
  fail_unless_equals_int_hex (GST_READ_UINT32_LE (bytes->data), 0x4720185c);
  push_in_pieces (cuts[__i__]);
  expect_all_frames ();
  fail_unless (v4l2pix_decoder_interrupt (stream->decoder, NULL));
}
GST_END_TEST;

GST_START_TEST (test_other_packets_are_skipped)
{
  /* Audio, VBI, time and error, then video outside the picture or empty. */
  static const guint32 headers[] = {0x40185c, 0x60185c, 0x80185c, 0xa0185c,
      0x20085c, 0x20685c, 0x2019dc, 0x201800};
  g_autoptr (GByteArray) others = g_byte_array_new ();

  for (guint i = 0; i < G_N_ELEMENTS (headers); i++)
    coded_put_tm6000_packet (others, headers[i], bytes->data);
  insert (FRAME + 20 * PACKET, others->data, others->len);
  insert (FRAME, others->data, others->len);
  push_in_pieces (cuts[__i__]);
  expect_all_frames ();
}
GST_END_TEST;

GST_START_TEST (test_junk_between_packets_loses_nothing)
{
  /* The longer has what looks like the header of an audio packet. */
  static const guint8 junk[] = {1, 2, 3, 4, 0x5c, 0x38, 0x40, 0x47, 0x47};

  for (gint at = 3 * FRAME - PACKET; at >= 0; at -= PACKET)
    insert (at, junk, at % FRAME == 5 * PACKET ? sizeof junk : 4);
  push_in_pieces (cuts[__i__]);
  expect_all_frames ();
}
GST_END_TEST;

GST_START_TEST (test_lost_packet)
{
  g_byte_array_remove_range (bytes, FRAME + 7 * PACKET, PACKET);
  push_in_pieces (cuts[__i__]);
  expect_middle_frame_lost ("only 29 of the 30 packets");
}
GST_END_TEST;

/* All packets are there, but one has the start of the next for its pixels. */
GST_START_TEST (test_packet_cut_short)
{
  g_byte_array_remove_range (bytes, FRAME + 7 * PACKET + 50, 31);
  push_in_pieces (cuts[__i__]);
  expect_middle_frame_lost ("only 29 of the 30 packets");
}
GST_END_TEST;

GST_START_TEST (test_lost_field)
{
  g_byte_array_remove_range (bytes, FRAME + FRAME / 2, FRAME / 2);
  push_in_pieces (cuts[__i__]);
  expect_middle_frame_lost ("only 15 of the 30 packets");
}
GST_END_TEST;

/* What comes after the gap would fit the frame before it. */
GST_START_TEST (test_gap_of_exactly_one_frame)
{
  memset (bytes->data + 7L * PACKET, 0, FRAME);
  push_in_pieces (cuts[__i__]);
  stream_expect_damage (stream, "of the 30 packets");
  stream_expect_picture (stream, frames[2]);
}
GST_END_TEST;

/* In pixels that all look like the header of an audio packet. */
GST_START_TEST (test_start_inside_a_flat_frame)
{
  for (guint at = 0; at < FRAME; at += PACKET)
    memset (bytes->data + at + 4, 0x47, PACKET - 4);
  g_byte_array_remove_range (bytes, 0, 20 * PACKET + 9);
  push_in_pieces (cuts[__i__]);
  stream_expect_damage (stream, "only 9 of the 30 packets");
  stream_expect_picture (stream, frames[1]);
  stream_expect_picture (stream, frames[2]);
}
GST_END_TEST;

GST_START_TEST (test_interruption)
{
  g_autoptr (GError) error = NULL;

  stream_push (stream, bytes->data, 4 * PACKET + 100);
  fail_if (v4l2pix_decoder_interrupt (stream->decoder, &error));
  fail_unless_equals_string (
      error->message, "only 4 of the 30 packets of a TM6000 frame arrived");
  push_in_pieces (cuts[__i__]);
  expect_all_frames ();
}
GST_END_TEST;

static Suite *
tm6000_suite (void)
{
  Suite *suite = suite_create ("tm6000");
  TCase *tc = tcase_create ("general");
  const gint n = G_N_ELEMENTS (cuts);

  suite_add_tcase (suite, tc);
  tcase_add_checked_fixture (tc, setup, teardown);
  tcase_add_loop_test (tc, test_whole_stream, 0, n);
  tcase_add_loop_test (tc, test_other_packets_are_skipped, 0, n);
  tcase_add_loop_test (tc, test_junk_between_packets_loses_nothing, 0, n);
  tcase_add_loop_test (tc, test_lost_packet, 0, n);
  tcase_add_loop_test (tc, test_packet_cut_short, 0, n);
  tcase_add_loop_test (tc, test_lost_field, 0, n);
  tcase_add_loop_test (tc, test_gap_of_exactly_one_frame, 0, n);
  tcase_add_loop_test (tc, test_start_inside_a_flat_frame, 0, n);
  tcase_add_loop_test (tc, test_interruption, 0, n);
  return suite;
}

GST_CHECK_MAIN (tm6000);

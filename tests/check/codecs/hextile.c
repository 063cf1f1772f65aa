/* HEXTILE rectangles, whole and broken.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "pipeline.h"
#include "stream.h"

#define RECTANGLE(x, y, width, height)                                         \
  0, x, 0, y, 0, width, 0, height, 0, 0, 0, 5

GST_START_TEST (test_every_kind_of_tile)
{
  for (guint seed = 0; seed < 40; seed++) {
    g_autoptr (Coded) coded = coded_new (
        "HEXTILE", 1 + 3 * (gint) seed, 1 + 7 * (gint) seed % 50, seed);
    g_autoptr (Stream) stream = stream_new (coded);

    stream_push_frame (stream, coded);
    stream_expect_picture (stream, coded);
  }
}
GST_END_TEST;

/* VMware's screen recordings are RFB updates, so their decoder can tell
 * whether the made-up frames mean what they are said to. */
GST_START_TEST (test_frames_against_vmncdec)
{
  static const guint8 preamble[] = {0, 0, 0, 3, 0, 0, 0, 0, 0, 200, 0, 70, 'W',
      'M', 'V', 'i', 16, 16, 0, 1, 0, 31, 0, 63, 0, 31, 11, 5, 0, 0, 0, 0};
  g_autoptr (Coded) coded = coded_new ("HEXTILE", 200, 70, 1);
  GstHarness *peer = gst_harness_new ("vmncdec");
  g_autoptr (GBytes) picture = NULL;
  g_autofree gchar *difference = NULL;

  g_byte_array_prepend (coded->bytes, preamble, sizeof preamble);
  gst_harness_set_src_caps_str (
      peer, "video/x-vmnc,version=1,width=200,height=70,framerate=1/1");
  gst_harness_push (peer,
      gst_buffer_new_wrapped_full (0, coded->bytes->data, coded->bytes->len, 0,
          coded->bytes->len, 0, 0));
  picture = gst_harness_take_all_data_as_bytes (peer);
  fail_unless_equals_int (g_bytes_get_size (picture), coded->output.size);
  difference =
      coded_compare (coded, &coded->output, g_bytes_get_data (picture, NULL));
  g_assert_cmpstr (difference, ==, NULL);
  gst_harness_teardown (peer);
}
GST_END_TEST;

static void
expect_pixel (Coded *coded, gint x, gint y, gint16 low, gint16 high)
{
  coded->expected[y * coded->output.stride[0] + 2 * x] = low;
  coded->expected[y * coded->output.stride[0] + 2 * x + 1] = high;
}

GST_START_TEST (test_difference_frames)
{
  /* Red with one blue pixel at its right; a raw pixel; padding. */
  static const guint8 update[] = {RECTANGLE (17, 3, 2, 1), 2 | 4 | 8, 0x00,
      0xf8, 0x1f, 0x00, 1, 0x10, 0x00, RECTANGLE (39, 19, 1, 1), 1, 0x34, 0x12,
      0, 0};
  g_autoptr (Coded) coded = coded_new ("HEXTILE", 40, 20, 0);
  g_autoptr (Stream) stream = stream_new (coded);

  stream_push_frame (stream, coded);
  stream_expect_picture (stream, coded);

  /* Its first rectangle is whole, and must leave no trace. */
  stream_push (stream, update, sizeof update - 3);
  stream_expect_damage (stream, "ends inside a rectangle, after 34 bytes");
  stream_push (stream, update, 0);
  stream_expect_picture (stream, coded);

  stream_push (stream, update, sizeof update);
  expect_pixel (coded, 17, 3, 0x00, 0xf8);
  expect_pixel (coded, 18, 3, 0x1f, 0x00);
  expect_pixel (coded, 39, 19, 0x34, 0x12);
  stream_expect_picture (stream, coded);
}
GST_END_TEST;

GST_START_TEST (test_first_frame_starts_from_black)
{
  static const guint8 update[] = {RECTANGLE (1, 1, 1, 1), 2, 0xff, 0x07};
  g_autoptr (Coded) coded = coded_new ("HEXTILE", 4, 4, 0);
  g_autoptr (Stream) stream = stream_new (coded);

  memset (coded->expected, 0, coded->output.size * sizeof (gint16));
  expect_pixel (coded, 1, 1, 0xff, 0x07);
  stream_push (stream, update, sizeof update);
  stream_expect_picture (stream, coded);
}
GST_END_TEST;

GST_START_TEST (test_broken_rules)
{
  static const struct
  {
    guint8 bytes[24];
    const gchar *message;
  } cases[] = {
      {{0}, "the encoding 0 instead of 5"},
      {{RECTANGLE (30, 0, 11, 1)}, "11x1 at 30,0 leaves the picture of 40x20"},
      {{RECTANGLE (0, 20, 1, 1)}, "1x1 at 0,20 leaves the picture"},
      {{RECTANGLE (0, 0, 4, 4), 32}, "unknown subencoding 0x20"},
      {{RECTANGLE (0, 0, 4, 4), 0}, "a colour that no tile has given"},
      {{RECTANGLE (0, 0, 4, 4), 2 | 8, 1, 1, 1}, "a colour that no tile"},
      {{RECTANGLE (0, 0, 4, 4), 2 | 4 | 8, 1, 1, 2, 2, 1, 0x30, 0x10},
          "2x1 at 3,0 leaves its tile of 4x4"},
      {{RECTANGLE (0, 0, 4, 4), 2 | 4 | 8, 1, 1, 2, 2, 1, 0x00, 0x04},
          "1x5 at 0,0 leaves its tile"},
  };
  g_autoptr (Coded) coded = coded_new ("HEXTILE", 40, 20, 0);
  g_autoptr (Stream) stream = stream_new (coded);

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    stream_push (stream, cases[i].bytes, sizeof cases[i].bytes);
    stream_expect_damage (stream, cases[i].message);
  }
}
GST_END_TEST;

/* Only the cut between the two rectangles leaves a frame. */
GST_START_TEST (test_every_truncation)
{
  g_autoptr (Coded) coded = coded_new ("HEXTILE", 40, 20, 2);
  g_autoptr (Stream) stream = stream_new (coded);
  guint n_whole = 0;

  for (guint size = 1; size < coded->bytes->len; size++) {
    stream_push (stream, coded->bytes->data, size);
    n_whole += stream_count_damage (stream) == 0;
  }
  /* The second starts with a zero byte, which passes for padding. */
  fail_unless_equals_int (n_whole, 2);
}
GST_END_TEST;

static Suite *
hextile_suite (void)
{
  Suite *suite = suite_create ("hextile");
  TCase *tc = tcase_create ("general");

  suite_add_tcase (suite, tc);
  tcase_add_test (tc, test_every_kind_of_tile);
  if (have_element ("vmncdec", "HEXTILE against a peer"))
    tcase_add_test (tc, test_frames_against_vmncdec);
  tcase_add_test (tc, test_difference_frames);
  tcase_add_test (tc, test_first_frame_starts_from_black);
  tcase_add_test (tc, test_broken_rules);
  tcase_add_test (tc, test_every_truncation);
  return suite;
}

GST_CHECK_MAIN (hextile);

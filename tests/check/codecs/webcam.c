/* The webcam codecs, and the process that contains them.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include <glib/gstdio.h>
#include <sys/wait.h>

#include "stream.h"

static const gchar *const webcams[] = {"CPIA1", "JL2005BCD", "JPGL", "MR97310A",
    "OV511", "OV518", "PAC207", "PJPG", "SE401", "SN9C10X", "SN9C2028",
    "SPCA561", "SQ905C"};

static void
expect_decodes (Stream *stream, const Coded *coded)
{
  stream_push_frame (stream, coded);
  stream_expect_picture (stream, coded);
}

static void
expect_no_children (void)
{
  fail_unless_equals_int (waitpid (-1, NULL, WNOHANG), -1);
}

GST_START_TEST (test_pictures)
{
  g_autoptr (Coded) first = coded_new (webcams[__i__], 352, 288, 0);
  g_autoptr (Coded) second = coded_new (webcams[__i__], 352, 288, 1);
  Stream *stream = stream_new (first);

  /* The library would flip the pictures. */
  g_setenv ("LIBV4LCONTROL_FLAGS", "3", TRUE);
  expect_decodes (stream, first);
  expect_decodes (stream, second);
  stream_free (stream);
  g_unsetenv ("LIBV4LCONTROL_FLAGS");
  expect_no_children ();
}
GST_END_TEST;

GST_START_TEST (test_short_frames_are_dropped)
{
  g_autoptr (Coded) coded = coded_new (webcams[__i__], 352, 288, 2);
  g_autoptr (Stream) stream = stream_new (coded);
  const guint sizes[] = {0, 1, 20, coded->bytes->len / 3};

  expect_decodes (stream, coded);
  for (guint i = 0; i < G_N_ELEMENTS (sizes); i++) {
    stream_push (stream, coded->bytes->data, sizes[i]);
    stream_expect_damage (stream, webcams[__i__]);
  }
  expect_decodes (stream, coded);
}
GST_END_TEST;

GST_START_TEST (test_stream_outlives_corruption)
{
  g_autoptr (Coded) coded = coded_new (webcams[__i__], 64, 48, 3);
  g_autoptr (Stream) stream = stream_new (coded);
  guint size = coded->bytes->len;
  g_autofree guint8 *bad = g_malloc (size);

  for (guint round = 0; round < 8; round++) {
    memcpy (bad, coded->bytes->data, size);
    for (guint i = 0; i < 1u << round; i++)
      bad[g_rand_int (coded->random) % size] = g_rand_int (coded->random);
    stream_push (stream, bad, size);
    stream_count_damage (stream);
    expect_decodes (stream, coded);
  }
}
GST_END_TEST;

/* Left to the library, these end its process or pass for pictures. */
GST_START_TEST (test_known_hazards)
{
  static const struct
  {
    const gchar *name;
    guint offset, count;
    guint8 value;
    const gchar *message;
  } cases[] = {
      {"JL2005BCD", 16, 2, 0xff, "JL2005BCD"},
      {"SE401", 1, 1, 0, "SE401"},
      {"JL2005BCD", 18, 1, 0xff, "JL2005BCD"},
      {"SPCA561", 20 + 2 * 64, 8, 0x48, "invalid code"},
  };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autoptr (Coded) good = coded_new (cases[i].name, 64, 48, 0);
    g_autoptr (Coded) bad = coded_new (cases[i].name, 64, 48, 1);
    g_autoptr (Stream) stream = stream_new (good);

    memset (bad->bytes->data + cases[i].offset, cases[i].value, cases[i].count);
    expect_decodes (stream, good);
    stream_push_frame (stream, bad);
    stream_expect_damage (stream, cases[i].message);
    expect_decodes (stream, good);
  }
}
GST_END_TEST;

/* The library lets every third frame through that is only a little short. */
GST_START_TEST (test_mr97310a_short_run)
{
  g_autoptr (Coded) coded = coded_new ("MR97310A", 64, 48, 0);
  g_autoptr (Stream) stream = stream_new (coded);

  for (guint i = 0; i < 4; i++) {
    stream_push (stream, coded->bytes->data, coded->bytes->len - 2);
    stream_expect_damage (stream, "incomplete");
  }
}
GST_END_TEST;

GST_START_TEST (test_cpia1_difference_frame)
{
  g_autoptr (Coded) coded = coded_new ("CPIA1", 64, 48, 0);
  g_autoptr (Stream) stream = stream_new (coded);
  g_autoptr (GByteArray) update = g_byte_array_new ();

  /* Every row skips all its pixels, but the second replaces two. */
  g_byte_array_append (update, coded->bytes->data, 64);
  update->data[28] = 1;
  for (guint y = 0; y < 48; y++) {
    coded_put (update, y == 1 ? 0x04000a0c : 0x0200, y == 1 ? 4 : 2);
    coded_put (update, (y == 1 ? 62 : 64) << 9 | 0x1fd, 2);
  }
  coded_put (update, 0xffffffff, 4);

  expect_decodes (stream, coded);
  stream_push (stream, update->data, 100);
  stream_expect_damage (stream, "cpia1 decode error");
  stream_push (stream, update->data, update->len);
  coded->expected[64] = 0x0a;
  coded->expected[65] = 0x0c;
  stream_expect_picture (stream, coded);
}
GST_END_TEST;

GST_START_TEST (test_rotated_pjpg)
{
  g_autoptr (Coded) sent = coded_new ("PJPG", 32, 64, 0);
  g_autoptr (Coded) upright = coded_new ("PJPG", 64, 32, 0);
  g_autoptr (Stream) stream = stream_new (upright);

  /* A quarter turn clockwise. */
  for (gint i = 0; i < 64 * 32 * 3; i++)
    upright->expected[i] =
        sent->expected[((63 - i / 3 % 64) * 32 + i / 3 / 64) * 3 + i % 3];
  stream_push_frame (stream, sent);
  stream_expect_picture (stream, upright);
}
GST_END_TEST;

GST_START_TEST (test_streams_share_no_state)
{
  g_autoptr (Coded) a = coded_new ("SPCA561", 64, 48, 0);
  g_autoptr (Coded) b = coded_new ("SPCA561", 96, 32, 1);
  g_autoptr (Stream) first = stream_new (a);
  g_autoptr (Stream) second = stream_new (b);

  for (guint i = 0; i < 2; i++) {
    expect_decodes (first, a);
    expect_decodes (second, b);
  }
}
GST_END_TEST;

GST_START_TEST (test_sizes_that_would_overrun)
{
  g_autoptr (Coded) coded = coded_new ("SPCA561", 64, 48, 0);
  g_autoptr (GError) error = NULL;

  coded->input.width = 1280;
  fail_if (v4l2pix_decoder_new (&coded->input, &error));
  fail_unless_equals_string (error->message,
      "SPCA561 cannot be decoded at 1280x48; the size must be a multiple of "
      "2x2 and at most 640x480");
}
GST_END_TEST;

/* Makes @script stand in for the helper, until the test ends. */
static gchar *
replace_helper (const gchar *script)
{
  gchar *path = g_build_filename (SCRATCH_DIR, "stand-in", NULL);

  fail_unless (g_file_set_contents (path, script, -1, NULL));
  g_chmod (path, 0700);
  g_setenv ("V4L2PIX_WEBCAM_HELPER", path, TRUE);
  return path;
}

GST_START_TEST (test_helper_that_hangs_or_dies)
{
  static const gchar *const cases[][2] = {
      {"#!/bin/sh\nexec sleep 100\n", "no answer within 3000 ms"},
      {"#!/bin/sh\nkill -KILL $$\n", "the decoder crashed"},
  };
  g_autofree gchar *real = g_strdup (g_getenv ("V4L2PIX_WEBCAM_HELPER"));
  g_autofree gchar *path = replace_helper (cases[__i__][0]);
  g_autoptr (Coded) coded = coded_new ("PAC207", 640, 480, 0);
  g_autoptr (Stream) stream = stream_new (coded);

  stream_push_frame (stream, coded);
  g_unlink (path);
  g_setenv ("V4L2PIX_WEBCAM_HELPER", real, TRUE);
  stream_expect_damage (stream, cases[__i__][1]);
  expect_no_children ();
  expect_decodes (stream, coded);
}
GST_END_TEST;

static Suite *
webcam_suite (void)
{
  Suite *suite = suite_create ("webcam");
  TCase *tc = tcase_create ("general");

  suite_add_tcase (suite, tc);
  tcase_add_loop_test (tc, test_pictures, 0, G_N_ELEMENTS (webcams));
  tcase_add_loop_test (
      tc, test_short_frames_are_dropped, 0, G_N_ELEMENTS (webcams));
  tcase_add_loop_test (
      tc, test_stream_outlives_corruption, 0, G_N_ELEMENTS (webcams));
  tcase_add_test (tc, test_known_hazards);
  tcase_add_test (tc, test_mr97310a_short_run);
  tcase_add_test (tc, test_cpia1_difference_frame);
  tcase_add_test (tc, test_rotated_pjpg);
  tcase_add_test (tc, test_streams_share_no_state);
  tcase_add_test (tc, test_sizes_that_would_overrun);
  tcase_add_loop_test (tc, test_helper_that_hangs_or_dies, 0, 2);
  return suite;
}

GST_CHECK_MAIN (webcam);

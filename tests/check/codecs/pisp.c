/* PiSP's two modes, with every kernel set.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "kernels/kernels.h"
#include "stream.h"

static void
check (const Coded *coded, guint16 black_level)
{
  const V4l2PixKernels *set;

  for (guint i = 0; (set = v4l2pix_kernels_nth (i)); i++) {
    g_autoptr (Stream) stream = NULL;

    g_setenv ("V4L2PIX_KERNELS", set->name, TRUE);
    stream = stream_new (coded);
    v4l2pix_decoder_set_black_level (stream->decoder, black_level);
    stream_push_frame (stream, coded);
    stream_expect_picture (stream, coded);
  }
}

GST_START_TEST (test_worked_examples)
{
  static const struct
  {
    guint32 words[2];
    guint16 samples[8];
  } groups[] = {
      /* Scale 0 with levels 266 330 300 363, then scale 1 with 5 10 46 0. */
      {{127u << 25 | 0 << 18 | 34 << 11 | 300 << 2 | 0,
           0u << 25 | 5 << 18 | 100 << 11 | 10 << 2 | 1},
          {4256, 320, 5440, 640, 4800, 2944, 6496, 0}},
      /* Scale 2 with 385 500 391 329, then scale 3 with 93 94 175 3. */
      {{2u << 25 | 1 << 18 | 7 << 11 | 500 << 2 | 2,
           (10u * 2816 + 3 * 16 + 15) << 17 | (5 * 2816 + 94 * 16 + 13) << 2 |
               3},
          {49280, 23808, 64000, 24064, 50048, 65535, 42112, 768}},
  };
  g_autoptr (Coded) coded = coded_new ("PISP_COMP1_MONO", 8, 2, 0);

  for (gsize y = 0; y < 2; y++) {
    GST_WRITE_UINT32_LE (coded->bytes->data + 8 * y, groups[y].words[0]);
    GST_WRITE_UINT32_LE (coded->bytes->data + 8 * y + 4, groups[y].words[1]);
    for (gsize i = 0; i < 16; i++)
      coded->expected[16 * y + i] =
          (gint16) (groups[y].samples[i / 2] >> (i % 2 * 8) & 255);
  }
  check (coded, 0);
}
GST_END_TEST;

/* Enough words to have each scale with nearly every pair of its fields. */
GST_START_TEST (test_random_words)
{
  g_autoptr (Coded) coded = coded_new ("PISP_COMP1_BGGR", 2048, 1024, 1);

  check (coded, V4L2PIX_DEFAULT_BLACK_LEVEL_OFFSET);
}
GST_END_TEST;

GST_START_TEST (test_ragged_widths)
{
  static const gint widths[] = {1, 7, 8, 9, 127, 128, 129, 250, 1000};

  for (guint i = 0; i < G_N_ELEMENTS (widths); i++) {
    g_autoptr (Coded) first = coded_new ("PISP_COMP1_RGGB", widths[i], 5, i);
    g_autoptr (Coded) second = coded_new ("PISP_COMP2_GBRG", widths[i], 5, i);

    check (first, V4L2PIX_DEFAULT_BLACK_LEVEL_OFFSET);
    check (second, V4L2PIX_DEFAULT_BLACK_LEVEL_OFFSET);
  }
}
GST_END_TEST;

GST_START_TEST (test_mosaic_is_kept)
{
  static const gchar *const names[][2] = {{"PISP_COMP1_RGGB", "SRGGB16"},
      {"PISP_COMP1_GRBG", "SGRBG16"}, {"PISP_COMP2_GBRG", "SGBRG16"},
      {"PISP_COMP2_BGGR", "SBGGR16"}, {"PISP_COMP2_MONO", "Y16"}};

  for (guint i = 0; i < G_N_ELEMENTS (names); i++) {
    g_autoptr (Coded) coded = coded_new (names[i][0], 8, 2, 0);

    fail_unless_equals_string (coded->output.format->name, names[i][1]);
  }
}
GST_END_TEST;

static Suite *
pisp_suite (void)
{
  Suite *suite = suite_create ("pisp");
  TCase *tc = tcase_create ("general");

  suite_add_tcase (suite, tc);
  tcase_add_test (tc, test_worked_examples);
  tcase_add_test (tc, test_random_words);
  tcase_add_test (tc, test_ragged_widths);
  tcase_add_test (tc, test_mosaic_is_kept);
  return suite;
}

GST_CHECK_MAIN (pisp);

/* Finding bits above a format's depth.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "caps/high-bits.h"

#include "common/harness.h"
#include "format/lookup.h"

#define WIDTH 200
#define HEIGHT 120

/* What a device really sends. */
typedef struct
{
  guint depth, shift;
  enum
  {
    ZEROS,
    REPEATED,
    NOISE,
    SWAPPED,
  } low_bits;
  /* The brightest sample is the largest code divided by one more than this. */
  guint dimming;
} Data;

typedef struct
{
  V4l2PixLayout layout;
  V4l2PixFrame frame;
  guint8 bytes[4 * WIDTH * HEIGHT];
} Picture;

static Picture *
picture_new (const gchar *name, gint shift, gint height, const Data *data)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (data->depth);
  Picture *picture = g_new0 (Picture, 1);

  v4l2pix_layout_init (
      &picture->layout, v4l2pix_format_parse (name, NULL), WIDTH, height);
  picture->layout.sample_shift = shift;
  fail_unless (v4l2pix_layout_resolve (&picture->layout,
      &(V4l2PixPlaneLayout){.bytesperline = 2 * WIDTH + 16}, NULL));
  fail_unless (v4l2pix_frame_from_memory (&picture->frame, &picture->layout,
      picture->bytes, sizeof picture->bytes, NULL));
  /* The padding is not picture. */
  memset (picture->bytes, 0xff, sizeof picture->bytes);
  for (gsize i = 0; i < (gsize) WIDTH * height; i++) {
    guint8 *at = picture->bytes + i / WIDTH * (2 * WIDTH + 16) + i % WIDTH * 2;
    guint word =
        g_rand_int_range (random, 0, (1 << data->depth) / (data->dimming + 1))
        << data->shift;

    if (data->low_bits == REPEATED)
      word |= word >> data->depth;
    if (data->low_bits == NOISE)
      word |= g_rand_int_range (random, 0, 1 << data->shift);
    GST_WRITE_UINT16_LE (
        at, data->low_bits == SWAPPED ? GUINT16_SWAP_LE_BE (word) : word);
  }
  return picture;
}

static void
assert_warning (const Picture *picture, const gchar *pattern)
{
  g_autofree gchar *text =
      v4l2pix_frame_check_high_bits (&picture->frame, &picture->layout);

  assert_matches (text ? text : "none", pattern);
}

GST_START_TEST (test_what_fits)
{
  static const struct
  {
    const gchar *name;
    gint shift;
    Data data;
    const gchar *warning;
  } cases[] = {
      {"SRGGB10", -1, {10}, "none"},
      {"SRGGB12", -1, {10}, "none"},
      {"SRGGB10", 4, {10, 4, REPEATED}, "none"},
      {"SRGGB10", 6, {10, 6, REPEATED}, "none"},
      {"XAVIER_Y12", -1, {12, 3, REPEATED}, "none"},
      {"rggb10be", -1, {10, 0, SWAPPED}, "none"},
      {"Y16", -1, {16}, "none"},
      {"P010", -1, {16}, "none"},
      {"P010", -1, {10, 6, ZEROS, 100}, "none"},
      {"P010", -1, {10}, "*bottom of their words*; set sample-shift=0"},
      {"SRGGB10", 4, {10}, "*not 4 bits up*; set sample-shift=0"},
      {"Y10P", -1, {16}, "none"},
      {"SRGGB10", -1, {10, 6}, "*10 bits of SRGGB10*; set sample-shift=6"},
      {"SRGGB10", -1, {10, 6, REPEATED}, "*; set sample-shift=6"},
      {"SRGGB10", -1, {10, 6, REPEATED, 12}, "*; set sample-shift=6"},
      {"SRGGB10", -1, {10, 6, ZEROS, 12}, "*; set sample-shift=6"},
      {"SRGGB10", -1, {10, 5, REPEATED}, "*; set sample-shift=5"},
      {"SRGGB10", -1, {10, 4, REPEATED, 3}, "*; set sample-shift=4"},
      {"SRGGB10", 4, {10, 6, REPEATED}, "*; set sample-shift=6"},
      {"TX2_Y10", -1, {10, 6, REPEATED}, "*; set sample-shift=6"},
      {"Y12", -1, {12, 4, REPEATED}, "*; set sample-shift=4"},
      {"Y12", -1, {12, 2, REPEATED}, "*; set sample-shift=2"},
      {"SGBRG10", -1, {12}, "*fit 12 bits, so call the format SGBRG12"},
      {"Y10", -1, {12, 0, ZEROS, 2}, "*fit 12 bits, so call the format Y12"},
      {"Y12", -1, {14}, "*call the format Y14"},
      {"I420_10LE", -1, {12}, "*call the format I420_12LE"},
      {"I420_10LE", -1, {14}, "*fit 14 bits, so set sample-shift=4 to keep*"},
      {"Y10", -1, {12, 4, REPEATED}, "*format Y12 and set sample-shift=4"},
      {"Y10", 1, {12}, "*format Y12 and set sample-shift=0"},
      {"Y10", -1, {10, 6, NOISE}, "*format Y16 or set sample-shift=6"},
      {"Y10", -1, {10, 0, SWAPPED}, "*bytes seem to be swapped"},
      {"SRGGB12", -1, {12, 0, SWAPPED},
          "*swapped, so call the format rggb12be"},
  };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    for (gint height = 1; height <= HEIGHT; height += HEIGHT - 1) {
      g_autofree Picture *picture =
          picture_new (cases[i].name, cases[i].shift, height, &cases[i].data);

      assert_warning (picture, cases[i].warning);
    }
  }
}
GST_END_TEST

GST_START_TEST (test_rows_of_other_data_are_no_alarm)
{
  static const gint rows[] = {0, 1, 2, 3, 60, 116, 117, 118, 119};
  g_autofree Picture *picture = picture_new ("Y10", -1, HEIGHT, &(Data){10});
  gsize stride = picture->frame.stride[0];

  for (guint i = 0; i < G_N_ELEMENTS (rows); i++)
    memset (picture->bytes + rows[i] * stride, 0x55, stride);
  assert_warning (picture, "none");
  memset (picture->bytes + 30 * stride, 0x55, 4 * stride);
  assert_warning (picture, "*above the 10 bits*");

  /* Stored from the bottom up. */
  picture->frame.data[0] += (HEIGHT - 1) * stride;
  picture->frame.stride[0] *= -1;
  assert_warning (picture, "*above the 10 bits*");
}
GST_END_TEST

static Suite *
high_bits_suite (void)
{
  Suite *suite = suite_create ("high_bits");
  TCase *general = tcase_create ("general");

  suite_add_tcase (suite, general);
  tcase_add_test (general, test_what_fits);
  tcase_add_test (general, test_rows_of_other_data_are_no_alarm);
  return suite;
}

GST_CHECK_MAIN (high_bits)

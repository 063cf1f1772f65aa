/* S5C_UYVY_JPG, and each of its offsets gone wrong.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "codecs/s5c.h"
#include "stream.h"

#define WIDTH 20
#define HEIGHT 6

static void
write_number (guint8 *to, guint32 value)
{
  value = GUINT32_TO_BE (value);
  memcpy (to, &value, sizeof value);
}

static guint8 *
table_offset_field (const Coded *coded)
{
  return coded->bytes->data + coded->bytes->len - 4096 + 4084;
}

static guint8 *
table (const Coded *coded)
{
  return coded->bytes->data + v4l2pix_read_be32 (table_offset_field (coded));
}

static void
expect_both_parts (const Coded *coded)
{
  g_autoptr (Stream) stream = stream_new (coded);
  V4l2PixPacket packet = {coded->bytes->data, coded->bytes->len};
  g_autoptr (GBytes) jpeg =
      v4l2pix_s5c_extract_jpeg (&coded->input, &packet, NULL);

  stream_push_frame (stream, coded);
  stream_expect_picture (stream, coded);
  g_assert_cmpmem (g_bytes_get_data (jpeg, NULL), g_bytes_get_size (jpeg),
      coded->jpeg->data, coded->jpeg->len);
}

GST_START_TEST (test_picture_and_jpeg)
{
  for (gint seed = 0; seed < 20; seed++) {
    g_autoptr (Coded) coded =
        coded_new ("S5C_UYVY_JPG", 2 + 6 * seed, 1 + seed, seed);

    expect_both_parts (coded);
  }
}
GST_END_TEST;

GST_START_TEST (test_rows_out_of_order)
{
  g_autoptr (Coded) coded = coded_new ("S5C_UYVY_JPG", WIDTH, HEIGHT, 0);
  guint32 first = v4l2pix_read_be32 (table (coded));

  memcpy (table (coded), table (coded) + 4, 4);
  write_number (table (coded) + 4, first);
  for (gint i = 0; i < 2 * WIDTH; i++) {
    gint16 above = coded->expected[i];

    coded->expected[i] = coded->expected[2 * WIDTH + i];
    coded->expected[2 * WIDTH + i] = above;
  }
  expect_both_parts (coded);
}
GST_END_TEST;

static void
expect_damage (
    const Coded *coded, guint8 *field, guint32 value, const gchar *message)
{
  g_autoptr (Stream) stream = stream_new (coded);
  V4l2PixPacket packet = {coded->bytes->data, coded->bytes->len};
  guint32 right = v4l2pix_read_be32 (field);

  write_number (field, value);
  stream_push_frame (stream, coded);
  stream_expect_damage (stream, message);
  fail_if (v4l2pix_s5c_extract_jpeg (&coded->input, &packet, NULL));
  write_number (field, right);
}

GST_START_TEST (test_bad_offsets)
{
  g_autoptr (Coded) coded = coded_new ("S5C_UYVY_JPG", WIDTH, HEIGHT, 0);
  guint8 *offset = table_offset_field (coded), *size = offset + 4;
  guint8 *first_row = table (coded), *last_row = first_row + 4L * (HEIGHT - 1);
  guint32 end = v4l2pix_read_be32 (offset);

  expect_damage (coded, offset, end + 1, "leaves the first plane");
  expect_damage (coded, offset, G_MAXUINT32 - 3, "leaves the first plane");
  expect_damage (coded, size, 4 * HEIGHT - 4, "20 bytes, but 6 rows take 24");
  expect_damage (coded, size, G_MAXUINT32, "but 6 rows take 24");
  expect_damage (coded, last_row, end - 2 * WIDTH + 1, "before the row table");
  expect_damage (coded, first_row, G_MAXUINT32 - 8, "before the row table");
  expect_damage (coded, first_row + 4,
      v4l2pix_read_be32 (first_row) + 2 * WIDTH - 1, "before the next row");
}
GST_END_TEST;

GST_START_TEST (test_missing_plane)
{
  g_autoptr (Coded) coded = coded_new ("S5C_UYVY_JPG", WIDTH, HEIGHT, 0);
  g_autoptr (Stream) stream = stream_new (coded);

  stream_push (stream, coded->bytes->data, 300);
  stream_expect_damage (stream, "has 300 bytes instead of 4096");
}
GST_END_TEST;

static Suite *
s5c_suite (void)
{
  Suite *suite = suite_create ("s5c");
  TCase *tc = tcase_create ("general");

  suite_add_tcase (suite, tc);
  tcase_add_test (tc, test_picture_and_jpeg);
  tcase_add_test (tc, test_rows_out_of_order);
  tcase_add_test (tc, test_bad_offsets);
  tcase_add_test (tc, test_missing_plane);
  return suite;
}

GST_CHECK_MAIN (s5c);

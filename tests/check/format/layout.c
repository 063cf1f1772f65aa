/* Placing planes, and refusing what cannot be placed.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "common/harness.h"
#include "format/frame.h"
#include "format/lookup.h"
#include "vivid/vivid.h"

static gboolean
resolve (V4l2PixLayout *layout, const gchar *name, gint width, gint height,
    const V4l2PixPlaneLayout *plane_layout, GError **error)
{
  v4l2pix_layout_init (layout, v4l2pix_format_from_name (name), width, height);
  return v4l2pix_layout_resolve (layout, plane_layout, error);
}

GST_START_TEST (test_sizes_are_the_drivers)
{
  guint count, checked = 0;
  const VividFrame *frames = vivid_frames (&count);

  for (const VividFrame *f = frames; f < frames + count; f++) {
    V4l2PixPlaneLayout plane_layout = {.bytesperline = f->pix.bytesperline};
    V4l2PixLayout layout;

    if (f->n_buffers > 1)
      continue;
    fail_unless (resolve (
        &layout, f->format, f->pix.width, f->pix.height, &plane_layout, NULL));
    fail_unless (layout.size == f->pix.sizeimage, "%s", f->file);
    checked++;
  }
  fail_unless (checked > 150);
}
GST_END_TEST

GST_START_TEST (test_partial_groups_count_whole)
{
  static const struct
  {
    const gchar *name;
    gint width, height, stride;
    gsize size;
  } cases[] = {
      {"YUV420", 5, 3, 5, 15 + 2 * 3 * 2},
      {"NV12", 5, 3, 5, 15 + 6 * 2},
      {"YUYV", 5, 1, 12, 12},
      {"Y10P", 5, 2, 10, 20},
      {"IPU3_Y10", 26, 1, 64, 64},
      {"NV12_32L32", 33, 33, 64, 64 * 64 + 64 * 32},
      {"M420", 4, 4, 4, 24},
      {"XV15", 1280, 2, 1708, 3 * 1708},
      /* As Raspberry Pi's HEVC decoder works them out. */
      {"NV12_COL128", 3840, 2160, 3240, 3240 * 3840},
      {"NV12_10_COL128", 1920, 1080, 1620, 1620 * 2560},
      {"NV12MT_COL128", 1280, 716, 1280, 1280 * 1080},
      {"NV12MT_10_COL128", 1280, 720, 1792, 1792 * 1080},
  };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    V4l2PixLayout layout;

    fail_unless (resolve (
        &layout, cases[i].name, cases[i].width, cases[i].height, NULL, NULL));
    fail_unless_equals_int (layout.stride[0], cases[i].stride);
    fail_unless_equals_int (layout.size, cases[i].size);
  }
}
GST_END_TEST

GST_START_TEST (test_refusals)
{
  enum
  {
    INVALID = V4L2PIX_ERROR_INVALID,
    LARGE = V4L2PIX_ERROR_TOO_LARGE
  };
  static const struct
  {
    const gchar *name;
    gint width, height;
    V4l2PixPlaneLayout plane_layout;
    gint code;
    const gchar *message;
  } cases[] = {
      {"YUYV", 0, 4, {0}, INVALID, "*width=0*"},
      {"YUYV", 4, -1, {0}, INVALID, "*height=-1*"},
      {"GREY", 32769, 1, {0}, LARGE, "32769x1*32768*"},
      {"RGB48", 32768, 32768, {0}, LARGE, "*6442450944*2 GiB*"},
      {"YUYV", 8, 4, {15}, INVALID, "* 15 *16"},
      {"YUYV", 8, 4, {-16}, INVALID, "* -16 *16"},
      {"YUYV", 8, 4, {G_MAXINT}, LARGE, "*2 GiB*"},
      {"YUYV", 8, 4, {G_MAXINT64}, LARGE, "*2 GiB*"},
      {"NV12", 8, 4, {0, 1, {8}}, INVALID, "plane-strides has 1*needs 2*"},
      {"NV12", 8, 4, {0, 2, {8, 7}}, INVALID, "* 7 *plane 1*8"},
      {"NV12", 8, 4, {.n_offsets = 2, .offsets = {0, -1}}, INVALID,
          "*offset -1*"},
      {"NV12", 8, 4, {.n_offsets = 2, .offsets = {0, G_MAXINT64}}, LARGE,
          "*2 GiB*"},
      {"NV12", 8, 4, {.sizeimage = 47}, INVALID, "sizeimage=47*48"},
      {"NV12MT", 128, 32, {192}, INVALID, "*multiple of 128*192*"},
      {"NV12", 8, 4, {.stored_height = 3}, INVALID, "stored-height=3*, 4,*"},
      {"NV12", 8, 4, {.stored_height = -8}, INVALID, "stored-height=-8*"},
      {"NV12", 8, 4, {.stored_height = G_MAXINT}, INVALID, "*to 32768"},
      {"NV12_COL128", 1920, 1080, {1620, .stored_height = 1088}, INVALID,
          "*lines in a column*1620*1088 of luma and 544*"},
      {"SN9C20X_I420", 16, 8, {.stored_height = 12}, INVALID,
          "*stored-height of*multiple of 8*12*"},
      {"SPCA501", 8, 4, {12}, INVALID, "*must be 8, not 12"},
      {"SN9C20X_I420", 24, 8, {0}, INVALID, "*multiple of 16*24*"},
  };
  GError *error = NULL;

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    V4l2PixLayout layout;

    fail_if (resolve (&layout, cases[i].name, cases[i].width, cases[i].height,
        &cases[i].plane_layout, &error));
    assert_fails (&error, cases[i].code, cases[i].message);
  }
}
GST_END_TEST

GST_START_TEST (test_last_row_needs_no_padding)
{
  static const guint8 data[40];
  V4l2PixPlaneLayout plane_layout = {.bytesperline = 10};
  GError *error = NULL;
  V4l2PixLayout layout;
  V4l2PixFrame frame;

  fail_unless (resolve (&layout, "GREY", 8, 4, &plane_layout, NULL));
  fail_unless (v4l2pix_frame_from_memory (&frame, &layout, data, 38, NULL));
  fail_unless_equals_int (frame.size[0], 38);
  fail_if (v4l2pix_frame_from_memory (&frame, &layout, data, 37, &error));
  assert_fails (&error, V4L2PIX_ERROR_SHORT_FRAME, "*37 bytes*needs 40");
}
GST_END_TEST

/* The luma of NV12 at 8x4 takes 32 bytes, and its chroma 16. */
GST_START_TEST (test_planes_overlap_by_one_byte)
{
  static const gint cases[][3] = {
      {0, 32, FALSE}, {0, 31, TRUE}, {16, 0, FALSE}, {15, 0, TRUE}};

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    V4l2PixPlaneLayout plane_layout = {
        .n_offsets = 2, .offsets = {cases[i][0], cases[i][1]}};
    V4l2PixLayout layout;

    fail_unless (resolve (&layout, "NV12", 8, 4, &plane_layout, NULL));
    fail_unless_equals_int (
        v4l2pix_layout_planes_overlap (&layout), cases[i][2]);
  }
}
GST_END_TEST

/* A driver's luma buffer says how high the columns are. */
GST_START_TEST (test_column_height_follows_the_offsets)
{
  static const gint cases[][2] = {{1920 * 1080, 1080}, {1920 * 1088, 1088},
      {1920 * 1082, 1082}, {GST_ROUND_UP_N (1920 * 1080, 4096), 1080},
      {GST_ROUND_UP_N (1920 * 1096, 4096) + 4096, 1096}};

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    V4l2PixPlaneLayout plane_layout = {
        .n_offsets = 2, .offsets = {0, cases[i][0]}};
    V4l2PixLayout layout;

    fail_unless (
        resolve (&layout, "NV12MT_COL128", 1920, 1080, &plane_layout, NULL));
    fail_unless_equals_int (v4l2pix_layout_rows (&layout, 0), cases[i][1]);
    fail_unless_equals_int (v4l2pix_layout_rows (&layout, 1), cases[i][1] / 2);
  }
}
GST_END_TEST

GST_START_TEST (test_gige_has_no_room_for_14_bits)
{
  GError *error = NULL;
  V4l2PixLayout layout;

  v4l2pix_layout_init (&layout, v4l2pix_format_from_name ("Y14P"), 8, 4);
  layout.packing = V4L2PIX_PACKING_GIGE;
  fail_if (v4l2pix_layout_resolve (&layout, NULL, &error));
  assert_fails (&error, V4L2PIX_ERROR_INVALID, "packing=gige*Y14P has 14");
}
GST_END_TEST

static Suite *
layout_suite (void)
{
  Suite *suite = suite_create ("layout");
  TCase *general = tcase_create ("general");

  suite_add_tcase (suite, general);
  tcase_add_test (general, test_sizes_are_the_drivers);
  tcase_add_test (general, test_partial_groups_count_whole);
  tcase_add_test (general, test_refusals);
  tcase_add_test (general, test_last_row_needs_no_padding);
  tcase_add_test (general, test_planes_overlap_by_one_byte);
  tcase_add_test (general, test_column_height_follows_the_offsets);
  tcase_add_test (general, test_gige_has_no_room_for_14_bits);
  return suite;
}

GST_CHECK_MAIN (layout)

/* Finding the planes of a frame in a GstBuffer.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "caps/buffer.h"

#include "common/harness.h"
#include "caps/caps.h"

#define NV12 "video/x-raw, format=NV12, width=8, height=4"

static V4l2PixInfo
info_of (const gchar *text)
{
  g_autoptr (GstCaps) caps = gst_caps_from_string (text);
  V4l2PixInfo info;

  fail_unless (v4l2pix_info_from_caps (&info, caps, NULL), "%s", text);
  return info;
}

static GstBuffer *
new_split_buffer (gsize first, gsize second)
{
  return gst_buffer_append (
      new_counting_buffer (first), new_counting_buffer (second));
}

GST_START_TEST (test_meta_wins_over_any_caps)
{
  static const gchar *const caps[] = {
      "video/x-raw, format=GRAY8, width=8, height=4",
      "video/x-bayer, format=rggb, width=8, height=4",
      "video/x-v4l2, format=Y6, width=8, height=4, bytesperline=9"};
  gsize offsets[4] = {5};
  gint strides[4] = {11};

  for (guint i = 0; i < G_N_ELEMENTS (caps); i++) {
    g_autoptr (GstBuffer) buffer = new_counting_buffer (5 + 3 * 11 + 8);
    g_auto (V4l2PixMapping) mapping = {0};
    V4l2PixInfo info = info_of (caps[i]);

    gst_buffer_add_video_meta_full (
        buffer, 0, GST_VIDEO_FORMAT_GRAY8, 8, 4, 1, offsets, strides);
    fail_unless (
        v4l2pix_buffer_map (&mapping, buffer, &info, GST_MAP_READ, NULL));
    fail_unless_equals_int (mapping.frame.data[0][0], 5);
    fail_unless_equals_int (mapping.frame.stride[0], 11);
    fail_unless_equals_int (mapping.frame.size[0], 41);
  }
}
GST_END_TEST

GST_START_TEST (test_memories_stay_apart)
{
  static const struct
  {
    const gchar *caps;
    gsize first;
  } cases[] = {
      {NV12, 32}, {"video/x-v4l2, format=NV12M, width=8, height=4", 40}};

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autoptr (GstBuffer) buffer = new_split_buffer (cases[i].first, 16);
    g_auto (V4l2PixMapping) mapping = {0};
    V4l2PixInfo info = info_of (cases[i].caps);

    fail_unless (
        v4l2pix_buffer_map (&mapping, buffer, &info, GST_MAP_WRITE, NULL));
    fail_unless_equals_int (gst_buffer_n_memory (buffer), 2);
    fail_unless_equals_int (mapping.frame.data[1][0], 0);
    fail_unless_equals_int (mapping.frame.size[0], cases[i].first);
    fail_unless_equals_int (mapping.frame.size[1], 16);
  }
}
GST_END_TEST

GST_START_TEST (test_straddling_plane_is_written)
{
  g_autoptr (GstBuffer) buffer = new_split_buffer (40, 8);
  V4l2PixInfo info = info_of (NV12);
  V4l2PixMapping mapping;

  fail_unless (
      v4l2pix_buffer_map (&mapping, buffer, &info, GST_MAP_WRITE, NULL));
  mapping.frame.data[0][0] = 'a';
  mapping.frame.data[1][15] = 'z';
  v4l2pix_buffer_unmap (&mapping);
  fail_if (gst_buffer_memcmp (buffer, 0, "a", 1));
  fail_if (gst_buffer_memcmp (buffer, 47, "z", 1));
}
GST_END_TEST

GST_START_TEST (test_lying_metas)
{
  static struct
  {
    GstVideoFormat format;
    guint width, height, n_planes;
    gsize offsets[4];
    gint strides[4];
    const gchar *message;
  } cases[] = {
      {GST_VIDEO_FORMAT_NV21, 8, 4, 2, {0, 32}, {8, 8}, "*NV21*NV12"},
      {GST_VIDEO_FORMAT_NV12, 8, 4, 1, {0}, {8}, "*1 planes*2"},
      {GST_VIDEO_FORMAT_NV12, 6, 4, 2, {0, 32}, {8, 8}, "*6x4*8x4"},
      {GST_VIDEO_FORMAT_NV12, G_MAXUINT, 4, 2, {0, 32}, {8, 8}, "*limit*"},
      {GST_VIDEO_FORMAT_NV12, 8, 4, 2, {0, 32}, {7, 8}, "* 7 *8"},
      {GST_VIDEO_FORMAT_NV12, 8, 4, 2, {23, 32}, {-8, 8}, "* -8 *24*23"},
      {GST_VIDEO_FORMAT_NV12, 8, 4, 2, {24, 32}, {-7, 8}, "* 7 *8"},
      {GST_VIDEO_FORMAT_NV12, 8, 4, 2, {0, 41}, {8, -8}, "*48 bytes*49"},
      {GST_VIDEO_FORMAT_NV12, 8, 4, 2, {0, 32}, {G_MININT, 8}, "*offset*"},
      {GST_VIDEO_FORMAT_NV12, 8, 4, 2, {0, 32}, {G_MAXINT, 8}, "*2 GiB*"},
      {GST_VIDEO_FORMAT_NV12, 8, 4, 2, {0, G_MAXSIZE}, {8, 8}, "*offset -1*"},
      {GST_VIDEO_FORMAT_NV12, 8, 4, 2, {0, 33}, {8, 8}, "*48 bytes*49"},
  };
  V4l2PixInfo info = info_of (NV12);

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autoptr (GstBuffer) buffer = new_counting_buffer (48);
    g_autoptr (GError) error = NULL;
    V4l2PixMapping mapping;

    gst_buffer_add_video_meta_full (buffer, 0, cases[i].format, cases[i].width,
        cases[i].height, cases[i].n_planes, cases[i].offsets, cases[i].strides);
    fail_if (
        v4l2pix_buffer_map (&mapping, buffer, &info, GST_MAP_READ, &error));
    assert_matches (error->message, cases[i].message);
  }
}
GST_END_TEST

GST_START_TEST (test_palette)
{
  V4l2PixInfo info = info_of ("video/x-raw, format=RGB8P, width=6, height=2");
  g_autoptr (GstBuffer) buffer = new_counting_buffer (16 + 1024);
  GError *error = NULL;
  V4l2PixMapping mapping;

  fail_unless (
      v4l2pix_buffer_map (&mapping, buffer, &info, GST_MAP_READ, NULL));
  fail_unless (mapping.frame.palette == mapping.frame.data[0] + 16);
  fail_unless_equals_int (mapping.frame.size[0], 16);
  v4l2pix_buffer_unmap (&mapping);

  gst_buffer_set_size (buffer, 1000);
  fail_if (v4l2pix_buffer_map (&mapping, buffer, &info, GST_MAP_READ, &error));
  assert_fails (&error, V4L2PIX_ERROR_SHORT_FRAME, "*1000 bytes*1024*");

  v4l2pix_buffer_add_meta (buffer, &info)->offset[1] = G_MAXSIZE - 8;
  fail_if (v4l2pix_buffer_map (&mapping, buffer, &info, GST_MAP_READ, &error));
  assert_fails (&error, V4L2PIX_ERROR_SHORT_FRAME, "*1000 bytes*");
}
GST_END_TEST

/* GStreamer's own reading of a row, through the buffer's meta. */
static GBytes *
unpack_row (GstBuffer *buffer, const GstCaps *caps, gint y)
{
  GstVideoFrame frame;
  GstVideoInfo video;
  guint8 *row;

  fail_unless (gst_video_info_from_caps (&video, caps));
  fail_unless (gst_video_frame_map (&frame, &video, buffer, GST_MAP_READ));
  row = g_malloc0_n (video.width + 1, 8);
  video.finfo->unpack_func (
      video.finfo, 0, row, frame.data, frame.info.stride, 0, y, video.width);
  gst_video_frame_unmap (&frame);
  return g_bytes_new_take (row, (gsize) video.width * 4);
}

GST_START_TEST (test_meta_and_copy_show_the_same_picture)
{
  static const gchar *const cases[] = {"YUV420, bytesperline=134",
      "RGB24, bytesperline=391", "NV12, plane-offsets=<13000,0>",
      "NV12_4L4, bytesperline=140", "NV12MT, bytesperline=256",
      "YUYV, bytesperline=300, field=alternate"};

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autofree gchar *text = g_strdup_printf (
        "video/x-v4l2, width=128, height=96, format=%s", cases[i]);
    V4l2PixInfo info = info_of (text), stock = info, read_back;
    g_autoptr (GstCaps) caps = v4l2pix_info_to_stock_caps (&info);
    g_autoptr (GstBuffer) buffer = new_counting_buffer (info.layout.size);
    g_autoptr (GstBuffer) copy = NULL;

    fail_unless (v4l2pix_info_use_stock_layout (&stock, NULL));
    copy = v4l2pix_buffer_repack (buffer, &info, &stock, NULL);
    info.video_format = stock.video_format;
    v4l2pix_buffer_add_meta (buffer, &info);
    for (gint y = 0; y < 96; y++) {
      g_autoptr (GBytes) through_meta = unpack_row (buffer, caps, y);
      g_autoptr (GBytes) from_copy = unpack_row (copy, caps, y);

      fail_unless (
          g_bytes_equal (through_meta, from_copy), "%s, row %d", text, y);
    }
    fail_unless (v4l2pix_buffer_get_info (buffer, &stock, &read_back, NULL));
    fail_unless (v4l2pix_layout_same_planes (&read_back.layout, &info.layout));
    fail_unless_equals_int (read_back.layout.height, 96);
  }
}
GST_END_TEST

static Suite *
buffer_suite (void)
{
  Suite *suite = suite_create ("buffer");
  TCase *general = tcase_create ("general");

  suite_add_tcase (suite, general);
  tcase_add_test (general, test_meta_wins_over_any_caps);
  tcase_add_test (general, test_memories_stay_apart);
  tcase_add_test (general, test_straddling_plane_is_written);
  tcase_add_test (general, test_lying_metas);
  tcase_add_test (general, test_palette);
  tcase_add_test (general, test_meta_and_copy_show_the_same_picture);
  return suite;
}

GST_CHECK_MAIN (buffer)

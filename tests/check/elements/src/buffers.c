/* Whose memory the frames of v4l2pixsrc are in, and how they lie there.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include <gst/allocators/allocators.h>

#include "elements/src/suite.h"

#define YUYV_SIZE (64 * 48 * 2)
#define LUMA_SIZE (64 * 48)
#define FAKE_MAPPINGS "*fake-buffer*"

static gboolean
is_dmabuf (GstBuffer *buffer)
{
  return gst_is_dmabuf_memory (gst_buffer_peek_memory (buffer, 0));
}

static void
use_two_buffers (void)
{
  use_multiplanar_api ();
  fake.formats[0] = FAKE_NV12M;
  fake.pix.pixelformat = V4L2_PIX_FMT_NV12M;
}

GST_START_TEST (lends_the_drivers_memory_again_and_again)
{
  g_autoptr (Rig) rig = rig_play (rig_new (" "));

  for (guint i = 0; i < 20; i++) {
    g_autoptr (GstBuffer) buffer = capture_frame (rig, GOOD_FRAME);
    GstMapInfo map;

    fail_unless (is_dmabuf (buffer));
    fail_unless_equals_int (gst_buffer_get_size (buffer), YUYV_SIZE);
    assert_fake_bytes (buffer, 0, YUYV_SIZE, i, 0, 0);

    /* An overlay draws in place, and a cropper moves the memory's bounds. */
    fail_unless (gst_buffer_map (buffer, &map, GST_MAP_WRITE));
    gst_buffer_unmap (buffer, &map);
    fail_unless (is_dmabuf (buffer));
    gst_buffer_resize (buffer, 100, 200);
  }
  fail_unless_equals_int (fake_count (VIDIOC_EXPBUF), 5);
}
GST_END_TEST

GST_START_TEST (copies_only_what_would_starve_the_driver)
{
  static const struct
  {
    guint max_buffers, n_kept, n_lent;
  } cases[] = {{40, 0, 3}, {40, 6, 9}, {3, 6, 1}, {2, 0, 1}, {1, 0, 0}};
  g_autoptr (GPtrArray) held =
      g_ptr_array_new_with_free_func ((GDestroyNotify) gst_buffer_unref);
  g_autoptr (Rig) rig = rig_new (" ");

  fake.max_buffers = cases[__i__].max_buffers;
  rig->n_kept = cases[__i__].n_kept;
  rig_play (rig);
  for (guint i = 0; i < 20; i++)
    g_ptr_array_add (held, capture_frame (rig, GOOD_FRAME));
  for (guint i = 0; i < held->len; i++) {
    fail_unless_equals_int (
        is_dmabuf (held->pdata[i]), i < cases[__i__].n_lent);
    assert_fake_bytes (held->pdata[i], 0, YUYV_SIZE, i, 0, 0);
  }

  g_ptr_array_set_size (held, 0);
  g_ptr_array_add (held, capture_frame (rig, GOOD_FRAME));
  fail_unless_equals_int (is_dmabuf (held->pdata[0]), cases[__i__].n_lent > 0);
}
GST_END_TEST

GST_START_TEST (a_piece_of_one_plane_keeps_the_frame)
{
  g_autoptr (GstBuffer) piece = NULL;
  g_autoptr (Rig) rig = rig_new (" ");

  use_two_buffers ();
  fake_fail (VIDIOC_EXPBUF, EINVAL, __i__ ? G_MAXINT : 0);
  rig_play (rig);
  for (guint i = 0; i < 12; i++) {
    g_autoptr (GstBuffer) buffer = capture_frame (rig, GOOD_FRAME);

    fail_unless_equals_int (is_dmabuf (buffer), !__i__);
    if (!piece)
      piece = gst_buffer_copy_region (
          buffer, GST_BUFFER_COPY_MEMORY, LUMA_SIZE + 10, 100);
  }
  assert_fake_bytes (piece, 0, 100, 0, 1, 10);
}
GST_END_TEST

GST_START_TEST (buffers_outlive_the_element_and_leave_nothing)
{
  GstBuffer *buffer;
  guint n_descriptors;
  Rig *rig;

  fake_fail (VIDIOC_EXPBUF, ENOTTY, __i__ ? G_MAXINT : 0);
  /* The first pipeline makes the clock, which stays. */
  assert_captures (" ", "video/x-raw");
  n_descriptors = count_descriptors ();

  rig = rig_play (rig_new (" "));
  buffer = capture_frame (rig, GOOD_FRAME);
  rig_free (rig);
  assert_captures ("pixelformat=GREY", "video/x-raw, format=GRAY8");
  fail_unless_equals_int (count_mappings (FAKE_MAPPINGS), 1);
  assert_fake_bytes (buffer, 0, YUYV_SIZE, 0, 0, 0);

  gst_buffer_unref (buffer);
  fail_unless_equals_int (count_mappings (FAKE_MAPPINGS), 0);
  fail_unless_equals_int (count_descriptors (), n_descriptors);
}
GST_END_TEST

static GstBuffer *
capture_padded_planes (gboolean takes_meta)
{
  g_autoptr (Rig) rig = rig_new ("plane-strides=\"<80,96>\" ! video/x-raw");

  use_two_buffers ();
  fake.spare_length = 256;
  rig->takes_meta = takes_meta;
  return capture_frame (rig_play (rig),
      (FakeFrame){.data_offset = {128, 64}, .surplus = {100, -32}});
}

GST_START_TEST (padded_planes_get_a_meta_or_a_copy)
{
  g_autoptr (GstBuffer) lent = capture_padded_planes (TRUE);
  g_autoptr (GstBuffer) copied = capture_padded_planes (FALSE);
  const GstVideoMeta *meta = gst_buffer_get_video_meta (lent);

  fail_unless (is_dmabuf (lent));
  fail_unless_equals_int (gst_buffer_n_memory (lent), 2);
  fail_unless_equals_int (meta->format, GST_VIDEO_FORMAT_NV12);
  fail_unless_equals_int (meta->stride[0], 80);
  fail_unless_equals_int (meta->stride[1], 96);
  assert_fake_bytes (lent, meta->offset[0], 80 * 48, 0, 0, 0);
  assert_fake_bytes (lent, meta->offset[1], 96 * 24, 0, 1, 0);

  fail_unless_equals_int (gst_buffer_get_size (copied), LUMA_SIZE * 3 / 2);
  for (gsize y = 0; y < 48; y++)
    assert_fake_bytes (copied, y * 64, 64, 0, 0, y * 80);
  for (gsize y = 0; y < 24; y++)
    assert_fake_bytes (copied, LUMA_SIZE + y * 64, 64, 0, 1, y * 96);
}
GST_END_TEST

GST_START_TEST (a_last_row_may_lack_its_padding)
{
  g_autoptr (Rig) rig = rig_new ("bytesperline=80");
  g_autoptr (GstBuffer) buffer = NULL;

  use_two_buffers ();
  fake.spare_length = -16;
  buffer = capture_frame (rig_play (rig), (FakeFrame){.surplus = {-16, -16}});
  assert_caps_have (rig->caps, "video/x-v4l2, format=NV12M, bytesperline=80");
  fail_unless_equals_int (gst_buffer_get_size (buffer), 80 * 72);
  assert_fake_bytes (buffer, 0, 80 * 48 - 16, 0, 0, 0);
  assert_fake_bytes (buffer, 80 * 48, 80 * 24 - 16, 0, 1, 0);
}
GST_END_TEST

static void
add_trailer (struct v4l2_pix_format_mplane *pix)
{
  pix->plane_fmt[0].sizeimage += 1000;
}

GST_START_TEST (only_stock_caps_lose_the_bytes_after_the_picture)
{
  g_autoptr (Rig) rig = rig_new (__i__ ? "! video/x-raw" : " ");
  g_autoptr (GstBuffer) buffer = NULL;

  fake.amend = add_trailer;
  buffer = capture_frame (rig_play (rig), GOOD_FRAME);
  assert_caps_have (
      rig->caps, __i__ ? "video/x-raw" : "video/x-v4l2, sizeimage=7144");
  fail_unless_equals_int (gst_buffer_get_size (buffer), __i__ ? 6144 : 7144);
  fail_unless (is_dmabuf (buffer));
}
GST_END_TEST

GST_START_TEST (s5c_keeps_its_two_buffers_apart)
{
  g_autoptr (Rig) rig = rig_new ("pixelformat=S5C_UYVY_JPG");
  g_autoptr (GstBuffer) buffer = NULL;

  use_multiplanar_api ();
  fake.formats[0] = (FakeFormat){V4L2_PIX_FMT_S5C_UYVY_JPG, 0, {2, 2}};
  buffer = capture_frame (rig_play (rig), (FakeFrame){.surplus = {-1096}});
  fail_unless_equals_int (gst_buffer_n_memory (buffer), 2);
  fail_unless_equals_int (gst_buffer_get_size (buffer), 3000 + 4096);
  assert_fake_bytes (buffer, 3000, 4096, 0, 1, 0);
}
GST_END_TEST

GST_START_TEST (only_hextile_may_be_empty)
{
  g_autoptr (Rig) rig = rig_new ("pixelformat=%s", __i__ ? "HEXTILE" : "MJPEG");
  g_autoptr (GstBuffer) buffer = NULL;

  fake.formats[0] = FAKE_PACKETS (V4L2_PIX_FMT_MJPEG);
  fake.formats[1] = FAKE_PACKETS (v4l2_fourcc ('H', 'X', 'T', 'L'));
  rig_play (rig);
  fake_send ((FakeFrame){.surplus = {-FAKE_PACKET_SIZE}});
  buffer = capture_frame (rig, GOOD_FRAME);
  fail_unless_equals_int (
      gst_buffer_get_size (buffer), __i__ ? 0 : FAKE_PACKET_SIZE);
  if (!__i__)
    rig_expect (rig, GST_MESSAGE_WARNING, "* dropped: it is empty*");
}
GST_END_TEST

void
add_buffer_tests (TCase *tcase)
{
  tcase_add_test (tcase, lends_the_drivers_memory_again_and_again);
  tcase_add_loop_test (tcase, copies_only_what_would_starve_the_driver, 0, 5);
  tcase_add_loop_test (tcase, a_piece_of_one_plane_keeps_the_frame, 0, 2);
  tcase_add_loop_test (
      tcase, buffers_outlive_the_element_and_leave_nothing, 0, 2);
  tcase_add_test (tcase, padded_planes_get_a_meta_or_a_copy);
  tcase_add_test (tcase, a_last_row_may_lack_its_padding);
  tcase_add_loop_test (
      tcase, only_stock_caps_lose_the_bytes_after_the_picture, 0, 2);
  tcase_add_test (tcase, s5c_keeps_its_two_buffers_apart);
  tcase_add_loop_test (tcase, only_hextile_may_be_empty, 0, 2);
}

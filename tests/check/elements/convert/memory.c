/* Strides, planes, pools and metas around v4l2pixconvert.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "rig.h"

static void
add_meta (GstBuffer *buffer, GstVideoFormat format, guint width, guint height,
    gint stride, gsize chroma_offset)
{
  gsize offsets[4] = {0, chroma_offset};
  gint strides[4] = {stride, stride};

  gst_buffer_add_video_meta_full (buffer, 0, format, width, height,
      chroma_offset ? 2 : 1, offsets, strides);
}

static void
add_crop (GstBuffer *buffer, guint x, guint y, guint width, guint height)
{
  GstVideoCropMeta *crop = gst_buffer_add_video_crop_meta (buffer);

  *crop = (GstVideoCropMeta){crop->meta, x, y, width, height};
}

/* Takes @out, and reads it as any stock element would. It must have the rows of
 * a counting buffer in which the planes lay so. */
static void
assert_rows (
    GstHarness *h, GstBuffer *out, const gsize *offsets, const gint *strides)
{
  g_autoptr (GstCaps) caps = gst_pad_get_current_caps (h->sinkpad);
  GstVideoFrame frame;
  GstVideoInfo info;

  fail_unless (gst_video_info_from_caps (&info, caps));
  fail_unless (gst_video_frame_map (&frame, &info, out, GST_MAP_READ));
  for (guint p = 0; p < GST_VIDEO_FRAME_N_PLANES (&frame); p++) {
    const guint8 *row = frame.data[p];
    gint bytes = GST_VIDEO_FRAME_COMP_WIDTH (&frame, p) *
        GST_VIDEO_FRAME_COMP_PSTRIDE (&frame, p);
    gint wrong = 0;

    for (gint y = 0; y < GST_VIDEO_FRAME_COMP_HEIGHT (&frame, p); y++) {
      for (gint x = 0; x < bytes; x++)
        wrong += row[x] != (offsets[p] + y * strides[p] + x) % 251;
      row += GST_VIDEO_FRAME_PLANE_STRIDE (&frame, p);
    }
    fail_unless_equals_int (wrong, 0);
  }
  gst_video_frame_unmap (&frame);
  gst_buffer_unref (out);
}

/* A consumer that takes metas must get the same memory, and one that does not,
 * exactly GStreamer's layout. Takes @in. */
static void
check_both_consumers (const gchar *caps, const gchar *out_caps, GstBuffer *in,
    const gsize *offsets, const gint *strides, gsize default_size)
{
  for (guint takes_meta = 0; takes_meta < 2; takes_meta++) {
    GstHarness *h = rig_new ("", caps, out_caps);
    GstBuffer *out;

    if (takes_meta)
      rig_take_video_meta (h);
    out = rig_convert (h, gst_buffer_ref (in));
    fail_unless_equals_int (first_byte (out) == first_byte (in), takes_meta);
    fail_unless_equals_int (
        gst_buffer_get_video_meta (out) != NULL, takes_meta);
    if (!takes_meta)
      fail_unless_equals_int (gst_buffer_get_size (out), default_size);
    assert_rows (h, out, offsets, strides);
    harness_free (h);
  }
  gst_buffer_unref (in);
}

GST_START_TEST (test_only_the_label_changes)
{
  static const gchar *const cases[][2] = {
    {V4L2 "YUYV", RAW "YUY2"},
    {V4L2 "Z16", RAW "GRAY16_LE"},
    {V4L2 "NV12M", RAW "NV12"},
#if GST_CHECK_VERSION(1, 20, 0)
    {RAW "ARGB64",
        G_BYTE_ORDER == G_BIG_ENDIAN ? RAW "ARGB64_BE" : RAW "ARGB64_LE"},
#endif
    {V4L2 "SRGGB8", BAYER "rggb"},
    {RAW "NV12, colorimetry=bt709", V4L2 "NV12"},
    {RAW "I420, colorimetry=2:3:0:0", RAW "I420, colorimetry=bt709"},
    {V4L2 "NV12, field=interlaced-tb", RAW "NV12"},
  };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    GstHarness *h = rig_new ("", cases[i][0], cases[i][1]);
    g_autoptr (GstBuffer) in = rig_new_frame (h);
    g_autoptr (GstBuffer) out = rig_convert (h, gst_buffer_ref (in));

    fail_unless (first_byte (in) == first_byte (out), "%s", cases[i][0]);
    harness_free (h);
  }
}
GST_END_TEST

GST_START_TEST (test_1080_rows_stored_as_1088)
{
  static const gsize offsets[] = {0, 2088960};
  static const gint strides[] = {1920, 1920};
  GstBuffer *in = new_counting_buffer (1920 * 1088 * 3 / 2);

  check_both_consumers (V4L2
      "NV12, width=1920, height=1080, plane-offsets=<0, 2088960>",
      RAW "NV12", gst_buffer_ref (in), offsets, strides, 3110400);
  in = gst_buffer_make_writable (in);
  add_meta (in, GST_VIDEO_FORMAT_NV12, 1920, 1080, 1920, 2088960);
  check_both_consumers (RAW "NV12, width=1920, height=1080", RAW "NV12", in,
      offsets, strides, 3110400);
}
GST_END_TEST

GST_START_TEST (test_stored_margins_do_not_bleed)
{
  GstHarness *h = rig_new ("", RAW "NV12, width=2, height=2", V4L2 "NV24");
  GstBuffer *in = new_counting_buffer (24);

  add_meta (in, GST_VIDEO_FORMAT_NV12, 4, 4, 4, 16);
  rig_expect (h, in, BYTES (0, 1, 4, 5, 16, 17, 16, 17, 16, 17, 16, 17));
  harness_free (h);
}
GST_END_TEST

GST_START_TEST (test_chroma_stride_of_18)
{
  check_both_consumers (V4L2 "YUV420, width=36, height=4", RAW "I420",
      new_counting_buffer (216), (gsize[]){0, 144, 180}, (gint[]){36, 18, 18},
      224);
}
GST_END_TEST

GST_START_TEST (test_wrong_stride_put_right)
{
  GstHarness *h =
      harness_new ("v4l2pixlabel bytesperline=1920 ! v4l2pixconvert");

  gst_harness_set_sink_caps_str (h, "video/x-raw");
  rig_set_input (h, RAW "RGB, width=624, height=480");
  assert_rows (h, rig_convert (h, new_counting_buffer (1920 * 480)),
      (gsize[GST_VIDEO_MAX_PLANES]){0}, (gint[GST_VIDEO_MAX_PLANES]){1920});
  harness_free (h);
}
GST_END_TEST

GST_START_TEST (test_bgr_called_rgb)
{
  GstHarness *h =
      harness_new ("v4l2pixlabel pixelformat=BGR24 ! v4l2pixconvert");
  g_autoptr (GstBuffer) in = new_buffer (BYTES (1, 2, 3, 0));
  g_autoptr (GstBuffer) out = NULL;

  rig_set_input (h, RAW "RGB, width=1, height=1");
  out = rig_convert (h, gst_buffer_ref (in));
  harness_assert_caps (h, RAW "BGR");
  fail_unless (first_byte (in) == first_byte (out));
  gst_harness_set_sink_caps_str (h, RAW "RGBx");
  rig_expect (h, gst_buffer_ref (in), BYTES (3, 2, 1, 255));
  harness_free (h);
}
GST_END_TEST

GST_START_TEST (test_srgb_camera_into_bt709_only)
{
  static const gchar *const in_caps =
      RAW "YUY2, width=2, height=1, colorimetry=2:4:7:1";
  GstHarness *h = rig_new ("", in_caps, RAW "YUY2, colorimetry=bt709");
  g_autoptr (GstBuffer) in = new_buffer (BYTES (126, 128, 126, 128));
  g_autoptr (GstBuffer) out = NULL;

  /* sRGB 0.502 is 0.216 in light, which Rec. 709 codes as 0.453. */
  rig_expect (h, gst_buffer_ref (in), BYTES (115, 128, 115, 128));
  harness_free (h);

  h = harness_new ("v4l2pixlabel colorspace=rec709 ! v4l2pixconvert");
  gst_harness_set_sink_caps_str (h, RAW "YUY2, colorimetry=bt709");
  rig_set_input (h, in_caps);
  out = rig_convert (h, gst_buffer_ref (in));
  fail_unless (first_byte (in) == first_byte (out));
  harness_free (h);
}
GST_END_TEST

GST_START_TEST (test_padded_bayer_meta)
{
  GstHarness *h =
      rig_new ("", BAYER "rggb, width=2, height=2", "video/x-bayer");
  GstBuffer *in = new_counting_buffer (32);

  add_meta (in, GST_VIDEO_FORMAT_GRAY8, 2, 2, 16, 0);
  rig_expect (h, in, BYTES (0, 1, 0, 0, 16, 17, 0, 0));
  harness_free (h);
}
GST_END_TEST

/* NV12 at 4x2, with a spare row after the luma. */
static GstBuffer *
new_two_dmabufs (void)
{
  GstBuffer *buffer = gst_buffer_new ();

  gst_buffer_append_memory (
      buffer, new_dmabuf (BYTES (1, 2, 3, 4, 5, 6, 7, 8, 0, 0, 0, 0)));
  gst_buffer_append_memory (buffer, new_dmabuf (BYTES (11, 12, 13, 14)));
  add_meta (buffer, GST_VIDEO_FORMAT_NV12, 4, 2, 4, 12);
  return buffer;
}

GST_START_TEST (test_a_read_only_dmabuf_for_each_plane)
{
  GstHarness *h = rig_new ("", V4L2 "NV12M, width=4, height=2", V4L2 "YUV420");
  g_autoptr (GstBuffer) in = new_two_dmabufs ();
  g_autoptr (GstBuffer) out = NULL;

  rig_expect (
      h, gst_buffer_ref (in), BYTES (1, 2, 3, 4, 5, 6, 7, 8, 11, 13, 12, 14));
  fail_unless_equals_int (gst_buffer_n_memory (in), 2);

  rig_take_video_meta (h);
  gst_harness_set_sink_caps_str (h, RAW "NV12");
  out = rig_convert (h, gst_buffer_ref (in));
  for (guint p = 0; p < 2; p++)
    fail_unless (
        gst_buffer_peek_memory (in, p) == gst_buffer_peek_memory (out, p));
  fail_unless_equals_int (gst_buffer_get_video_meta (out)->offset[1], 12);
  harness_free (h);
}
GST_END_TEST

GST_START_TEST (test_crop_meta)
{
  GstHarness *h = rig_new ("", RAW "GRAY8, width=2, height=2", V4L2 "GREY");
  GstBuffer *in, *out;

  for (guint x = 0; x < 3; x++) {
    in = new_counting_buffer (32);
    add_meta (in, GST_VIDEO_FORMAT_GRAY8, 8, 4, 8, 0);
    add_crop (in, x, 1, 2, 2);
    out = rig_convert (h, in);
    fail_if (gst_buffer_get_video_crop_meta (out));
    assert_bytes (out, BYTES (8 + x, 9 + x, 16 + x, 17 + x));
  }

  /* A rectangle inside the caps' size is left to whoever shows it. */
  in = new_counting_buffer (8);
  add_crop (in, 1, 1, 1, 1);
  out = rig_convert (h, in);
  fail_unless_equals_int (gst_buffer_get_video_crop_meta (out)->x, 1);
  assert_bytes (out, BYTES (0, 1, 4, 5));
  harness_free (h);
}
GST_END_TEST

GST_START_TEST (test_padding_asked_for_in_caps)
{
  GstHarness *h = rig_new ("", V4L2 "NV12, width=2, height=2",
      V4L2 "NV21, bytesperline=3, sizeimage=11");

  rig_expect (h, new_buffer (BYTES (1, 2, 3, 4, 5, 6)),
      BYTES (1, 2, 0, 3, 4, 0, 6, 5, 0, 0, 0));
  rig_take_video_meta (h);
  gst_harness_set_sink_caps_str (
      h, V4L2 "NV12, plane-strides=<3, 4>, plane-offsets=<7, 2>");
  rig_expect (h, new_buffer (BYTES (1, 2, 3, 4, 5, 6)),
      BYTES (0, 0, 5, 6, 0, 0, 0, 1, 2, 0, 3, 4, 0));
  harness_free (h);
}
GST_END_TEST

static GstPadProbeReturn
offer_pool (GstPad *pad, GstPadProbeInfo *info, gpointer pool)
{
  GstQuery *query = GST_PAD_PROBE_INFO_QUERY (info);

  if (GST_QUERY_TYPE (query) != GST_QUERY_ALLOCATION)
    return GST_PAD_PROBE_OK;
  gst_query_add_allocation_pool (query, pool, 0, 2, 2);
  gst_query_add_allocation_meta (query, GST_VIDEO_META_API_TYPE, NULL);
  return GST_PAD_PROBE_HANDLED;
}

GST_START_TEST (test_downstreams_pool)
{
  g_autoptr (GstBufferPool) pool = gst_video_buffer_pool_new ();
  GstStructure *config = gst_buffer_pool_get_config (pool);
  GstVideoAlignment alignment = {2, 6, 4, 0, {127, 127}};
  GstHarness *h = rig_new ("", V4L2 "NV12, bytesperline=20", RAW "NV21");
  GstCaps *caps = gst_pad_get_current_caps (h->sinkpad);
  GstBuffer *out, *in = rig_new_frame (h);

  gst_buffer_pool_config_set_params (config, caps, 4096, 0, 0);
  gst_buffer_pool_config_add_option (config, GST_BUFFER_POOL_OPTION_VIDEO_META);
  gst_buffer_pool_config_add_option (
      config, GST_BUFFER_POOL_OPTION_VIDEO_ALIGNMENT);
  gst_buffer_pool_config_set_video_alignment (config, &alignment);
  gst_buffer_pool_set_config (pool, config);
  gst_caps_unref (caps);
  gst_pad_add_probe (h->sinkpad,
      GST_PAD_PROBE_TYPE_QUERY_DOWNSTREAM | GST_PAD_PROBE_TYPE_PUSH, offer_pool,
      pool, NULL);

  for (guint i = 0; i < 4; i++) {
    const GstVideoMeta *meta;

    out = rig_convert (h, gst_buffer_ref (in));
    meta = gst_buffer_get_video_meta (out);
    fail_unless (out->pool == pool);
    fail_unless_equals_int (meta->stride[0] % 128, 0);
    fail_unless_equals_int (
        byte_at (out, meta->offset[0] + 7 * meta->stride[0] + 15), 155);
    fail_unless_equals_int (
        byte_at (out, meta->offset[1] + 3 * meta->stride[1]), 221);
    gst_buffer_unref (out);
    gst_harness_push_upstream_event (h, gst_event_new_reconfigure ());
  }
  gst_buffer_unref (in);
  harness_free (h);
  fail_if (gst_buffer_pool_is_active (pool));
}
GST_END_TEST

GST_START_TEST (test_own_pool_is_reused_and_aligned)
{
  GstHarness *h = rig_new ("", RAW "YUY2", RAW "RGB");
  GstBuffer *earlier, *later;
  GstVideoMeta *meta;

  rig_take_video_meta (h);
  earlier = rig_convert (h, rig_new_frame (h));
  meta = gst_buffer_get_video_meta (earlier);
  fail_unless (earlier->pool && meta);
  fail_unless_equals_int ((guintptr) first_byte (earlier) % 64, 0);
  gst_buffer_unref (earlier);
  later = rig_convert (h, rig_new_frame (h));
  fail_unless (later == earlier && gst_buffer_get_video_meta (later) == meta);
  gst_buffer_unref (later);
  harness_free (h);
}
GST_END_TEST

GST_START_TEST (test_proposal)
{
  static const gchar *const inputs[] = {
      RAW "YUY2", V4L2 "Y10P, bytesperline=32", BAYER "bggr16le"};
  const GType apis[] = {
      GST_VIDEO_META_API_TYPE, GST_VIDEO_OVERLAY_COMPOSITION_META_API_TYPE};

  for (guint i = 0; i < G_N_ELEMENTS (inputs); i++) {
    GstHarness *h = rig_new ("", inputs[i], RAW "RGB");
    g_autoptr (GstCaps) caps = gst_pad_get_current_caps (h->srcpad);
    g_autoptr (GstQuery) query = gst_query_new_allocation (caps, TRUE);
    g_autoptr (GstBufferPool) pool = NULL;
    GstBuffer *in;
    guint size;

    gst_harness_add_propose_allocation_meta (h, apis[1], NULL);
    gst_harness_add_propose_allocation_meta (
        h, GST_VIDEO_CROP_META_API_TYPE, NULL);
    fail_unless (gst_pad_peer_query (h->srcpad, query));
    fail_if (gst_query_find_allocation_meta (
        query, GST_VIDEO_CROP_META_API_TYPE, NULL));
    for (guint a = 0; a < G_N_ELEMENTS (apis); a++)
      fail_unless (gst_query_find_allocation_meta (query, apis[a], NULL));
    gst_query_parse_nth_allocation_pool (query, 0, &pool, &size, NULL, NULL);
    fail_unless_equals_int (size, 256);

    fail_unless (gst_buffer_pool_set_active (pool, TRUE));
    gst_buffer_pool_acquire_buffer (pool, &in, NULL);
    gst_buffer_memset (in, 0, 0, size);
    gst_buffer_unref (rig_convert (h, in));
    gst_buffer_pool_set_active (pool, FALSE);
    harness_free (h);
  }
}
GST_END_TEST

GST_START_TEST (test_times_flags_and_metas)
{
  static const gchar *const outputs[] = {RAW "RGB", V4L2 "YUYV"};
  const guint flags = GST_BUFFER_FLAG_CORRUPTED | GST_BUFFER_FLAG_GAP |
      GST_BUFFER_FLAG_DISCONT | GST_BUFFER_FLAG_MARKER;
  g_autoptr (GstCaps) clock = gst_caps_new_empty_simple ("timestamp/x-test");

  for (guint i = 0; i < G_N_ELEMENTS (outputs); i++) {
    GstHarness *h = rig_new ("", RAW "YUY2", outputs[i]);
    GstBuffer *in = rig_new_frame (h), *out;

    in->pts = 1;
    in->dts = 2;
    in->duration = 3;
    in->offset = 4;
    GST_BUFFER_FLAG_SET (in, flags);
    gst_buffer_add_video_meta (in, 0, GST_VIDEO_FORMAT_YUY2, 16, 8);
    gst_buffer_add_video_region_of_interest_meta (in, "face", 1, 2, 3, 4);
    gst_buffer_add_reference_timestamp_meta (in, clock, 5, 6);

    out = rig_convert (h, in);
    fail_unless (out->pts == 1 && out->dts == 2 && out->duration == 3);
    fail_unless_equals_uint64 (out->offset, 4);
    fail_unless_equals_int (GST_BUFFER_FLAGS (out) & flags, flags);
    fail_unless (gst_buffer_get_video_region_of_interest_meta (out));
    fail_unless (gst_buffer_get_reference_timestamp_meta (out, clock));
    fail_if (gst_buffer_get_video_meta (out));
    gst_buffer_unref (out);
    harness_free (h);
  }
}
GST_END_TEST

GST_START_TEST (test_empty_gap_is_not_short)
{
  GstHarness *h = rig_new ("", RAW "YUY2", RAW "RGB");
  GstBuffer *gap = gst_buffer_new ();

  GST_BUFFER_FLAG_SET (gap, GST_BUFFER_FLAG_GAP);
  fail_unless (rig_convert (h, gap) == gap);
  fail_unless_equals_uint64 (rig_dropped (h), 0);
  gst_buffer_unref (gap);
  harness_free (h);
}
GST_END_TEST

GST_START_TEST (test_qos_skips_late_frames)
{
  GstHarness *h = rig_new ("", RAW "YUY2", RAW "RGB");
  GstBuffer *late = rig_new_frame (h), *timely = rig_new_frame (h);

  late->pts = GST_SECOND;
  timely->pts = 9 * GST_SECOND;
  gst_harness_push_upstream_event (
      h, gst_event_new_qos (GST_QOS_TYPE_UNDERFLOW, 2, GST_SECOND, GST_SECOND));
  fail_unless_equals_int (gst_harness_push (h, late), GST_FLOW_OK);
  timely = rig_convert (h, timely);
  fail_unless_equals_uint64 (timely->pts, 9 * GST_SECOND);
  fail_unless_equals_uint64 (rig_dropped (h), 0);
  gst_buffer_unref (timely);
  harness_free (h);
}
GST_END_TEST

static Suite *
convert_memory_suite (void)
{
  Suite *suite = suite_create ("convert-memory");
  TCase *tcase = tcase_create ("general");

  suite_add_tcase (suite, tcase);
  tcase_add_test (tcase, test_only_the_label_changes);
  tcase_add_test (tcase, test_1080_rows_stored_as_1088);
  tcase_add_test (tcase, test_stored_margins_do_not_bleed);
  tcase_add_test (tcase, test_chroma_stride_of_18);
  tcase_add_test (tcase, test_wrong_stride_put_right);
  tcase_add_test (tcase, test_bgr_called_rgb);
  tcase_add_test (tcase, test_srgb_camera_into_bt709_only);
  tcase_add_test (tcase, test_padded_bayer_meta);
  tcase_add_test (tcase, test_a_read_only_dmabuf_for_each_plane);
  tcase_add_test (tcase, test_crop_meta);
  tcase_add_test (tcase, test_padding_asked_for_in_caps);
  tcase_add_test (tcase, test_downstreams_pool);
  tcase_add_test (tcase, test_own_pool_is_reused_and_aligned);
  tcase_add_test (tcase, test_proposal);
  tcase_add_test (tcase, test_times_flags_and_metas);
  tcase_add_test (tcase, test_empty_gap_is_not_short);
  tcase_add_test (tcase, test_qos_skips_late_frames);
  return suite;
}

GST_CHECK_MAIN (convert_memory)

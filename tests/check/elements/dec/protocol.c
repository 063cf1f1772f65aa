/* What v4l2pixdec owes its neighbours as a video decoder.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include <gst/video/video.h>

#include "coded.h"
#include "common/harness.h"
#include "common/skip.h"
#include "pipeline.h"

#define PERIOD (40 * GST_MSECOND)
#define SIZE "width=180, height=8, framerate=25/1"
#define POOL_BUFFER_SIZE (1 << 16)
#define MONO "PISP_COMP1_MONO"

static const gchar *const formats[] = {"HEXTILE", MONO, "TM6000"};
/* The first of them that decodes to stock caps. */
#define FIRST_STOCK (G_BYTE_ORDER == G_BIG_ENDIAN)

static Coded *
start (GstHarness *h, const gchar *format, const gchar *more)
{
  g_autofree gchar *caps =
      g_strdup_printf ("video/x-v4l2, format=%s, " SIZE "%s", format, more);

  gst_harness_set_src_caps_str (h, caps);
  return coded_new (format, 180, 8, 0);
}

static GstFlowReturn
push_frame (GstHarness *h, const Coded *coded, guint index)
{
  g_autoptr (GPtrArray) list =
      one_buffer (coded->bytes->data, coded->bytes->len);
  GstBuffer *frame = g_ptr_array_steal_index (list, 0);

  GST_BUFFER_PTS (frame) = index * PERIOD;
  return gst_harness_push (h, frame);
}

static void
expect_times (GstHarness *h, GstClockTime pts, GstClockTime duration)
{
  g_autoptr (GstBuffer) out = gst_harness_try_pull (h);

  fail_unless (out != NULL);
  fail_unless_equals_uint64 (GST_BUFFER_PTS (out), pts);
  fail_unless_equals_uint64 (GST_BUFFER_DURATION (out), duration);
}

static void
assert_picture (GstBuffer *out, const Coded *coded, gint stride)
{
  V4l2PixLayout layout = coded->output;
  g_autofree gchar *difference = NULL;
  GstMapInfo map;

  fail_unless (v4l2pix_layout_resolve (
      &layout, &(V4l2PixPlaneLayout){.bytesperline = stride}, NULL));
  gst_buffer_map (out, &map, GST_MAP_READ);
  difference = coded_compare (coded, &layout, map.data);
  gst_buffer_unmap (out, &map);
  g_assert_cmpstr (difference, ==, NULL);
}

static void
seek (GstHarness *h, GstClockTime start_time, GstClockTime stop_time)
{
  GstSegment segment;

  gst_segment_init (&segment, GST_FORMAT_TIME);
  segment.start = start_time;
  segment.stop = stop_time;
  gst_harness_push_event (h, gst_event_new_flush_start ());
  gst_harness_push_event (h, gst_event_new_flush_stop (TRUE));
  gst_harness_push_event (h, gst_event_new_segment (&segment));
}

static void
report_lateness (GstHarness *h, GstClockTimeDiff lateness)
{
  gst_harness_push_upstream_event (
      h, gst_event_new_qos (GST_QOS_TYPE_UNDERFLOW, 2, lateness, 0));
}

GST_START_TEST (test_late_pictures_are_dropped)
{
  GstHarness *h = harness_new ("v4l2pixdec");
  g_autoptr (Coded) coded = start (h, formats[__i__], "");

  push_frame (h, coded, 0);
  expect_times (h, 0, PERIOD);
  report_lateness (h, PERIOD);
  for (guint i = 1; i < 4; i++)
    fail_unless_equals_int (push_frame (h, coded, i), GST_FLOW_OK);
  expect_times (h, 3 * PERIOD, PERIOD);
  for (guint i = 1; i < 3; i++) {
    g_autoptr (GstMessage) message =
        gst_bus_pop_filtered (GST_ELEMENT_BUS (h->element), GST_MESSAGE_QOS);
    guint64 processed, dropped;

    fail_unless (message != NULL);
    gst_message_parse_qos_stats (message, NULL, &processed, &dropped);
    fail_unless (processed == 1 && dropped == i);
  }

  seek (h, 0, GST_CLOCK_TIME_NONE);
  push_frame (h, coded, 0);
  expect_times (h, 0, PERIOD);

  gst_harness_set (h, "v4l2pixdec", "qos", FALSE, NULL);
  report_lateness (h, GST_SECOND);
  push_frame (h, coded, 1);
  expect_times (h, PERIOD, PERIOD);
  harness_free (h);
}
GST_END_TEST;

GST_START_TEST (test_late_frames_are_still_built_on)
{
  GstHarness *h = harness_new ("v4l2pixdec");
  g_autoptr (Coded) coded = start (h, "HEXTILE", "");
  GstBuffer *unchanged = gst_buffer_new ();
  g_autoptr (GstBuffer) out = NULL;

  report_lateness (h, PERIOD);
  push_frame (h, coded, 0);
  GST_BUFFER_PTS (unchanged) = GST_SECOND;
  out = gst_harness_push_and_pull (h, unchanged);
  fail_unless_equals_uint64 (GST_BUFFER_PTS (out), GST_SECOND);
  fail_unless (GST_BUFFER_IS_DISCONT (out));
  assert_picture (out, coded, 360);
  harness_free (h);
}
GST_END_TEST;

GST_START_TEST (test_clips_to_the_segment)
{
  GstHarness *h = harness_new ("v4l2pixdec");
  g_autoptr (Coded) coded = start (h, formats[__i__], "");

  seek (h, 3 * PERIOD / 2, 3 * PERIOD);
  for (guint i = 0; i < 4; i++)
    fail_unless_equals_int (
        push_frame (h, coded, i), i < 3 ? GST_FLOW_OK : GST_FLOW_EOS);
  fail_unless_equals_int (gst_harness_buffers_received (h), 2);
  expect_times (h, 3 * PERIOD / 2, PERIOD / 2);
  expect_times (h, 2 * PERIOD, PERIOD);
  harness_free (h);
}
GST_END_TEST;

GST_START_TEST (test_max_errors_counts_a_run)
{
  GstHarness *h = harness_new ("v4l2pixdec max-errors=1");
  g_autoptr (Coded) coded = start (h, MONO, "");

  for (guint i = 0; i < 2; i++) {
    fail_unless_equals_int (push_frame (h, coded, i), GST_FLOW_OK);
    fail_unless_equals_int (
        gst_harness_push (h, new_counting_buffer (9)), GST_FLOW_OK);
    harness_expect (h, GST_MESSAGE_WARNING, "Dropped*9 bytes*");
  }
  fail_unless_equals_int (
      gst_harness_push (h, new_counting_buffer (9)), GST_FLOW_ERROR);
  harness_expect (h, GST_MESSAGE_ERROR, "*max-errors=1*9 bytes*");
  harness_free (h);
}
GST_END_TEST;

/* Offers @pool with padded rows, as a sink with its own memory does. */
static GstPadProbeReturn
offer_pool (GstPad *pad, GstPadProbeInfo *info, gpointer pool)
{
  GstQuery *query = GST_PAD_PROBE_INFO_QUERY (info);
  GstStructure *config;
  GstCaps *caps;

  if (GST_QUERY_TYPE (query) != GST_QUERY_ALLOCATION)
    return GST_PAD_PROBE_OK;
  gst_query_parse_allocation (query, &caps, NULL);
  config = gst_buffer_pool_get_config (pool);
  gst_buffer_pool_config_set_params (config, caps, POOL_BUFFER_SIZE, 0, 0);
  gst_buffer_pool_config_add_option (config, GST_BUFFER_POOL_OPTION_VIDEO_META);
  gst_buffer_pool_config_add_option (
      config, GST_BUFFER_POOL_OPTION_VIDEO_ALIGNMENT);
  gst_buffer_pool_config_set_video_alignment (
      config, &(GstVideoAlignment){.padding_right = 12});
  gst_buffer_pool_set_config (pool, config);
  gst_query_add_allocation_pool (query, pool, 0, 2, 0);
  gst_query_add_allocation_meta (query, GST_VIDEO_META_API_TYPE, NULL);
  return GST_PAD_PROBE_HANDLED;
}

GST_START_TEST (test_decodes_into_the_pool_of_downstream)
{
  g_autoptr (GstBufferPool) pool = gst_video_buffer_pool_new ();
  GstHarness *h = harness_new ("v4l2pixdec");
  g_autoptr (Coded) coded = start (h, formats[__i__], "");
  g_autoptr (GstBuffer) out = NULL;

  gst_pad_add_probe (
      h->sinkpad, GST_PAD_PROBE_TYPE_QUERY_DOWNSTREAM, offer_pool, pool, NULL);
  fail_unless_equals_int (push_frame (h, coded, 0), GST_FLOW_OK);
  out = gst_harness_pull (h);
  fail_unless (out->pool == pool);
  fail_unless_equals_int (gst_buffer_get_video_meta (out)->stride[0], 384);
  assert_picture (out, coded, 384);
  harness_free (h);
  fail_if (gst_buffer_pool_is_active (pool));
}
GST_END_TEST;

/* Turns the meta of @buffer into one whose rows run from the bottom up. */
static void
flip_meta (GstBuffer *buffer)
{
  GstVideoMeta *meta = gst_buffer_get_video_meta (buffer);

  meta->offset[0] += (gsize) meta->stride[0] * (meta->height - 1);
  meta->stride[0] = -meta->stride[0];
}

/* A copy of the first @n_rows of @buffer, last row first. */
static GstBuffer *
reverse_rows (GstBuffer *buffer, gsize stride, gsize n_rows)
{
  guint8 *rows = g_malloc (stride * n_rows);

  for (gsize y = 0; y < n_rows; y++)
    gst_buffer_extract (
        buffer, (n_rows - 1 - y) * stride, rows + y * stride, stride);
  return gst_buffer_new_wrapped (rows, stride * n_rows);
}

static GstFlowReturn
alloc_bottom_up (
    GstBufferPool *pool, GstBuffer **buffer, GstBufferPoolAcquireParams *params)
{
  GstBufferPoolClass *video_pool =
      g_type_class_peek (GST_TYPE_VIDEO_BUFFER_POOL);
  GstFlowReturn flow = video_pool->alloc_buffer (pool, buffer, params);

  gst_buffer_memset (*buffer, 0, 0xaa, POOL_BUFFER_SIZE);
  flip_meta (*buffer);
  return flow;
}

static void
bottom_up_pool_class_init (gpointer klass, gpointer unused)
{
  GST_BUFFER_POOL_CLASS (klass)->alloc_buffer = alloc_bottom_up;
}

static GstBufferPool *
new_bottom_up_pool (void)
{
  GType type = g_type_from_name ("BottomUpPool");

  if (!type)
    type = g_type_register_static_simple (GST_TYPE_VIDEO_BUFFER_POOL,
        "BottomUpPool", sizeof (GstVideoBufferPoolClass),
        bottom_up_pool_class_init, sizeof (GstVideoBufferPool), NULL, 0);
  return gst_object_ref_sink (g_object_new (type, NULL));
}

GST_START_TEST (test_decodes_into_a_pool_with_negative_strides)
{
  static const guint8 zeros[384 - 360];
  g_autoptr (GstBufferPool) pool = new_bottom_up_pool ();
  GstHarness *h = harness_new ("v4l2pixdec");
  g_autoptr (Coded) coded = start (h,
      __i__ < (gint) G_N_ELEMENTS (formats) ? formats[__i__] : "S5C_UYVY_JPG",
      "");
  g_autoptr (GstBuffer) out = NULL;
  g_autoptr (GstBuffer) top_down = NULL;

  gst_pad_add_probe (
      h->sinkpad, GST_PAD_PROBE_TYPE_QUERY_DOWNSTREAM, offer_pool, pool, NULL);
  fail_unless_equals_int (push_frame (h, coded, 0), GST_FLOW_OK);
  out = gst_harness_pull (h);
  fail_unless (out->pool == pool);
  fail_unless_equals_int (gst_buffer_get_video_meta (out)->stride[0], -384);
  top_down = reverse_rows (out, 384, 8);
  assert_picture (top_down, coded, 384);
  for (gint y = 0; y < 8; y++)
    fail_if (gst_buffer_memcmp (out, y * 384 + 360, zeros, sizeof zeros));
  harness_free (h);
}
GST_END_TEST;

GST_START_TEST (test_reads_rows_with_a_negative_stride)
{
  GstHarness *h = harness_new ("v4l2pixdec");
  g_autoptr (Coded) coded = start (h, MONO, "");
  g_autoptr (GPtrArray) top_down =
      one_buffer (coded->bytes->data, coded->bytes->len);
  gint stride = coded->input.stride[0];
  GstBuffer *in = reverse_rows (top_down->pdata[0], stride, 8);
  g_autoptr (GstBuffer) out = NULL;

  gst_buffer_add_video_meta_full (in, 0, GST_VIDEO_FORMAT_ENCODED, 180, 8, 1,
      (gsize[GST_VIDEO_MAX_PLANES]){0}, (gint[GST_VIDEO_MAX_PLANES]){stride});
  flip_meta (in);
  fail_unless_equals_int (
      gst_harness_push (h, gst_buffer_ref (in)), GST_FLOW_OK);
  out = gst_harness_try_pull (h);
  fail_unless (out != NULL);
  assert_picture (out, coded, 360);

  /* Now the lower rows would lie before the start of the buffer. */
  gst_buffer_get_video_meta (in)->offset[0] = 0;
  fail_unless_equals_int (gst_harness_push (h, in), GST_FLOW_OK);
  harness_expect (h, GST_MESSAGE_WARNING, "*damaged*stride -*");
  fail_unless_equals_int (gst_harness_buffers_received (h), 1);
  harness_free (h);
}
GST_END_TEST;

GST_START_TEST (test_queries)
{
  GstHarness *h = harness_new ("v4l2pixdec");
  g_autoptr (GstCaps) wanted = gst_caps_from_string ("video/x-v4l2, " SIZE);
  g_autoptr (GstCaps) jpeg = gst_caps_new_empty_simple ("image/jpeg");
  g_autoptr (GstCaps) caps = NULL;

  gst_harness_set_sink_caps_str (h, "video/x-raw, " SIZE);
  caps = gst_pad_peer_query_caps (h->srcpad, NULL);
  fail_unless (!gst_caps_is_empty (caps) && gst_caps_is_subset (caps, wanted));
  fail_if (gst_pad_peer_query_accept_caps (h->srcpad, jpeg));

  gst_harness_set_upstream_latency (h, PERIOD);
  fail_unless_equals_uint64 (gst_harness_query_latency (h), PERIOD);
  harness_free (h);
}
GST_END_TEST;

GST_START_TEST (test_output_is_within_the_template)
{
  GstHarness *h = harness_new ("v4l2pixdec");
  g_autoptr (GstElement) dec = gst_harness_find_element (h, "v4l2pixdec");
  g_autoptr (GstCaps) all = gst_pad_get_pad_template_caps (dec->srcpads->data);
  g_autoptr (GstCaps) caps = NULL;

  coded_free (
      start (h, "PISP_COMP1_RGGB", ", field=alternate, multiview-mode=left"));
  caps = gst_pad_get_current_caps (h->sinkpad);
  harness_assert_caps (
      h, "video/x-bayer(format:Interlaced), height=16, multiview-mode=left");
  fail_unless (gst_caps_is_subset (caps, all));
  harness_free (h);
}
GST_END_TEST;

static Suite *
dec_protocol_suite (void)
{
  Suite *suite = suite_create ("dec-protocol");
  TCase *tc = tcase_create ("general");
  const gint n = G_N_ELEMENTS (formats);

  suite_add_tcase (suite, tc);
  tcase_add_loop_test (tc, test_late_pictures_are_dropped, 0, n);
  tcase_add_test (tc, test_late_frames_are_still_built_on);
  tcase_add_loop_test (tc, test_clips_to_the_segment, 0, n);
  tcase_add_test (tc, test_max_errors_counts_a_run);
  if (G_BYTE_ORDER == G_BIG_ENDIAN)
    skip_test ("HEXTILE into a video pool",
        "its RGB565 has no stock caps on a big-endian processor");
  tcase_add_loop_test (
      tc, test_decodes_into_the_pool_of_downstream, FIRST_STOCK, n);
  tcase_add_loop_test (
      tc, test_decodes_into_a_pool_with_negative_strides, FIRST_STOCK, n + 1);
  tcase_add_test (tc, test_reads_rows_with_a_negative_stride);
  tcase_add_test (tc, test_queries);
  tcase_add_test (tc, test_output_is_within_the_template);
  return suite;
}

GST_CHECK_MAIN (dec_protocol);

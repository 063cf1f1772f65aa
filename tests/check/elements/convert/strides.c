/* Rows that do not lie where the caps of v4l2pixconvert say.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include <string.h>

#include "common/skip.h"
#include "rig.h"

#define MOSAIC BAYER "rggb, width=6, height=2"
#define SIZE ", width=70, height=38"

/* They take the engine's different ways of reading and writing rows. */
static const gchar *const pairs[][2] = {{"BGRx", "RGBA"}, {"RGB", "I420"},
    {"I420", "BGRx"}, {"NV12", "YUY2"}, {"YUY2", "NV12"}, {"v210", "Y444"},
    {"GRAY16_LE", "GRAY8"}, {"RGB8P", "RGB"}, {"Y444", "v210"}};

static gint open_maps;

/* Takes both. */
static void
assert_same_bytes (GstBuffer *buffer, GstBuffer *expected)
{
  GstMapInfo map;

  fail_unless (gst_buffer_map (expected, &map, GST_MAP_READ));
  assert_bytes (buffer, map.data, map.size);
  gst_buffer_unmap (expected, &map);
  gst_buffer_unref (expected);
}

static GstVideoInfo
info_of (GstPad *pad)
{
  g_autoptr (GstCaps) caps = gst_pad_get_current_caps (pad);
  GstVideoInfo info;

  fail_unless (gst_video_info_from_caps (&info, caps));
  return info;
}

/* Copies as a stock element would, and returns @to. */
static GstBuffer *
copy_frame (GstVideoInfo *info, GstBuffer *to, GstBuffer *from)
{
  GstVideoFrame source, target;

  fail_unless (gst_video_frame_map (&source, info, from, GST_MAP_READ));
  fail_unless (gst_video_frame_map (&target, info, to, GST_MAP_WRITE));
  for (guint p = 0; p < GST_VIDEO_INFO_N_PLANES (info); p++) {
    gboolean is_palette =
        p == 1 && info->finfo->format == GST_VIDEO_FORMAT_RGB8P;
    gint rows = is_palette ? 256 : GST_VIDEO_INFO_COMP_HEIGHT (info, p);
    gint bytes = MIN (ABS (source.info.stride[p]), ABS (target.info.stride[p]));

    for (gssize y = 0; y < rows; y++)
      memcpy ((guint8 *) target.data[p] + y * target.info.stride[p],
          (guint8 *) source.data[p] + y * source.info.stride[p], bytes);
  }
  gst_video_frame_unmap (&target);
  gst_video_frame_unmap (&source);
  return to;
}

static GstBuffer *
new_plain (GstVideoInfo *info)
{
  GstBuffer *buffer = gst_buffer_new_allocate (NULL, info->size, NULL);

  gst_buffer_memset (buffer, 0, 0, info->size);
  return buffer;
}

static GstBuffer *
new_bottom_up (GstVideoInfo *info)
{
  GstBuffer *buffer = new_plain (info);
  GstVideoMeta *meta = gst_buffer_add_video_meta (
      buffer, 0, info->finfo->format, info->width, info->height);
  guint planes =
      GST_VIDEO_FORMAT_INFO_HAS_PALETTE (info->finfo) ? 1 : meta->n_planes;

  for (guint p = 0; p < planes; p++) {
    meta->offset[p] +=
        (gsize) meta->stride[p] * (GST_VIDEO_INFO_COMP_HEIGHT (info, p) - 1);
    meta->stride[p] = -meta->stride[p];
  }
  return buffer;
}

/* The picture is in the second memory, and the meta's numbers say the first. */
static gboolean
map_elsewhere (GstVideoMeta *meta, guint plane, GstMapInfo *map, gpointer *data,
    gint *stride, GstMapFlags flags)
{
  if (!gst_buffer_map_range (meta->buffer, 1, 1, map, flags))
    return FALSE;
  *data = map->data + meta->offset[plane];
  *stride = meta->stride[plane];
  open_maps++;
  return TRUE;
}

static gboolean
unmap_elsewhere (GstVideoMeta *meta, guint plane, GstMapInfo *map)
{
  gst_buffer_unmap (meta->buffer, map);
  open_maps--;
  return TRUE;
}

static GstBuffer *
hide (GstVideoInfo *info, GstBuffer *buffer)
{
  GstVideoMeta *meta = gst_buffer_get_video_meta (buffer);
  g_autoptr (GstBuffer) decoy = new_plain (info);

  if (!meta)
    meta = gst_buffer_add_video_meta (
        buffer, 0, info->finfo->format, info->width, info->height);
  gst_buffer_prepend_memory (buffer, gst_buffer_get_memory (decoy, 0));
  meta->map = map_elsewhere;
  meta->unmap = unmap_elsewhere;
  return buffer;
}

static GstBuffer *
new_hidden (GstVideoInfo *info)
{
  return hide (info, new_plain (info));
}

static GstBuffer *
new_hidden_bottom_up (GstVideoInfo *info)
{
  return hide (info, new_bottom_up (info));
}

static GstBuffer *(*const makers[]) (GstVideoInfo *) = {
    new_bottom_up, new_hidden, new_hidden_bottom_up};

static GstHarness *
new_pair (const gchar *from, const gchar *to)
{
  g_autofree gchar *in = g_strconcat (RAW, from, SIZE, NULL);
  g_autofree gchar *out = g_strconcat (RAW, to, NULL);

  return rig_new ("n-threads=2", in, out);
}

/* Takes @h. Its output must be the same as for an ordinary buffer. */
static void
check_input (GstHarness *h, guint maker)
{
  GstVideoInfo info = info_of (h->srcpad);
  g_autoptr (GstBuffer) plain = rig_new_frame (h);
  GstBuffer *expected = rig_convert (h, gst_buffer_ref (plain));

  assert_same_bytes (
      rig_convert (h, copy_frame (&info, makers[maker](&info), plain)),
      expected);
  fail_unless_equals_int (open_maps, 0);
  harness_free (h);
}

GST_START_TEST (test_input_through_its_meta)
{
  GstHarness *h =
      harness_new ("v4l2pixlabel pixelformat=XBGR32 ! v4l2pixconvert");

  for (guint i = 0; i < G_N_ELEMENTS (pairs); i++)
    check_input (new_pair (pairs[i][0], pairs[i][1]), __i__);
  check_input (new_pair ("RGBA", "RGBA"), __i__);
  check_input (rig_new ("", RAW "YUY2", V4L2 "YUYV"), __i__);

  gst_harness_set_sink_caps_str (h, RAW "RGB");
  rig_set_input (h, RAW "RGBx");
  check_input (h, __i__);

  h = harness_new ("v4l2pixlabel field=interlaced-tb ! v4l2pixconvert");
  gst_harness_set_sink_caps_str (h, RAW "RGB");
  rig_set_input (h, RAW "RGBx");
  check_input (h, __i__);
}
GST_END_TEST

GST_START_TEST (test_meta_reaches_a_consumer_that_takes_it)
{
  GstHarness *h = new_pair ("I420", "I420");
  GstVideoInfo info = info_of (h->srcpad);
  g_autoptr (GstBuffer) in = makers[__i__](&info);

  rig_take_video_meta (h);
  fail_unless (rig_convert (h, gst_buffer_ref (in)) == in);
  gst_buffer_unref (in);
  harness_free (h);
}
GST_END_TEST

GST_START_TEST (test_own_map_is_checked)
{
  GstHarness *h = new_pair ("I420", "RGB");
  GstVideoInfo info = info_of (h->srcpad);
  GstBuffer *in = new_hidden (&info);

  gst_buffer_set_size (in, (gssize) (2 * info.size - 8));
  fail_unless_equals_int (gst_harness_push (h, in), GST_FLOW_OK);
  harness_expect (h, GST_MESSAGE_WARNING, "*too short: plane 2*");
  fail_unless_equals_int (open_maps, 0);
  harness_free (h);
}
GST_END_TEST

/* A pool that hands out one buffer. */
typedef struct
{
  GstBufferPool parent;
  GstBuffer *buffer;
} OnePool;
typedef GstBufferPoolClass OnePoolClass;

GType one_pool_get_type (void);
G_DEFINE_TYPE (OnePool, one_pool, GST_TYPE_BUFFER_POOL)

static GstFlowReturn
one_pool_alloc (
    GstBufferPool *pool, GstBuffer **buffer, GstBufferPoolAcquireParams *params)
{
  *buffer = g_steal_pointer (&((OnePool *) pool)->buffer);
  return *buffer ? GST_FLOW_OK : GST_FLOW_ERROR;
}

static void
one_pool_class_init (OnePoolClass *klass)
{
  klass->alloc_buffer = one_pool_alloc;
}

static void
one_pool_init (OnePool *pool)
{
}

static GstPadProbeReturn
offer_pool (GstPad *pad, GstPadProbeInfo *info, gpointer pool)
{
  GstQuery *query = GST_PAD_PROBE_INFO_QUERY (info);

  if (GST_QUERY_TYPE (query) != GST_QUERY_ALLOCATION ||
      !((OnePool *) pool)->buffer)
    return GST_PAD_PROBE_OK;
  gst_query_add_allocation_pool (
      query, pool, gst_buffer_get_size (((OnePool *) pool)->buffer), 0, 0);
  gst_query_add_allocation_meta (query, GST_VIDEO_META_API_TYPE, NULL);
  return GST_PAD_PROBE_HANDLED;
}

/* Takes @buffer, which the next frame has to be written to. */
static void
offer_buffer (GstHarness *h, GstBuffer *buffer)
{
  OnePool *pool =
      gst_object_ref_sink (g_object_new (one_pool_get_type (), NULL));

  pool->buffer = buffer;
  gst_pad_add_probe (h->sinkpad,
      GST_PAD_PROBE_TYPE_QUERY_DOWNSTREAM | GST_PAD_PROBE_TYPE_PUSH, offer_pool,
      pool, gst_object_unref);
  gst_harness_push_upstream_event (h, gst_event_new_reconfigure ());
}

GST_START_TEST (test_output_through_its_meta)
{
  for (guint i = 0; i < G_N_ELEMENTS (pairs); i++) {
    GstHarness *h = new_pair (pairs[i][0], pairs[i][1]);
    GstBuffer *expected = rig_convert (h, rig_new_frame (h));
    GstVideoInfo info = info_of (h->sinkpad);
    GstBuffer *offered = makers[__i__](&info);

    offer_buffer (h, offered);
    fail_unless (rig_convert (h, rig_new_frame (h)) == offered);
    assert_same_bytes (
        copy_frame (&info, new_plain (&info), offered), expected);
    fail_unless_equals_int (open_maps, 0);
    gst_buffer_unref (offered);
    harness_free (h);
  }
}
GST_END_TEST

/* A Bayer frame as the pools of v4l2src and v4l2sink make it. */
static GstBuffer *
new_v4l2_bayer (gsize size, guint width, guint height)
{
  GstBuffer *buffer = new_counting_buffer (size);

  gst_buffer_add_video_meta_full (buffer, 0, GST_VIDEO_FORMAT_ENCODED, width,
      height, 0, (gsize[GST_VIDEO_MAX_PLANES]){0},
      (gint[GST_VIDEO_MAX_PLANES]){0});
  return buffer;
}

GST_START_TEST (test_bayer_from_v4l2src)
{
  static const struct
  {
    gsize size;
    guint8 stride;
    const gchar *warning;
  } cases[] = {{16, 8}, {12, 6, "*unpadded, with stride 6*"},
      {64, 32, "* padded, with stride 32*64 bytes*"}, {65, 8}, {4096, 8}};
  static const gchar *const outputs[] = {MOSAIC, RAW "RGB", V4L2 "SRGGB10"};

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    GstHarness *h = rig_new ("", MOSAIC, outputs[__i__]);
    guint8 rows[16] = {0};

    /* Padding is zeroed only where the rows have to move. */
    for (guint x = 0; x < (cases[i].stride == 8 ? 8U : 6U); x++) {
      rows[x] = x;
      rows[8 + x] = cases[i].stride + x;
    }
    rig_take_video_meta (h);
    for (guint frame = 0; frame < 2; frame++) {
      GstBuffer *expected = rig_convert (h, new_buffer (rows, sizeof rows));

      assert_same_bytes (
          rig_convert (h, new_v4l2_bayer (cases[i].size, 6, 2)), expected);
    }
    if (cases[i].warning)
      harness_expect (h, GST_MESSAGE_WARNING, cases[i].warning);
    harness_free (h);
  }
}
GST_END_TEST

GST_START_TEST (test_whole_pages_are_not_longer_rows)
{
  GstHarness *h =
      rig_new ("", BAYER "rggb, width=4, height=512", V4L2 "SRGGB8");
  GstBuffer *out = rig_convert (h, new_v4l2_bayer (4096, 4, 512));

  fail_unless_equals_int (byte_at (out, 4), 4);
  gst_buffer_unref (out);
  harness_free (h);
}
GST_END_TEST

GST_START_TEST (test_bayer_into_v4l2sink)
{
  static const gsize strides[] = {6, 8, 32};
  static const gchar *const inputs[] = {V4L2 "SRGGB16, width=6, height=2",
      V4L2 "SRGGB8, width=6, height=2, bytesperline=8"};

  for (guint i = 0; i < G_N_ELEMENTS (strides); i++) {
    GstHarness *h = rig_new ("", inputs[__i__], MOSAIC);
    g_autoptr (GstBuffer) expected = rig_convert (h, rig_new_frame (h));
    GstBuffer *out;

    /* With nothing to change, the pool is not needed. */
    if (__i__ == 0 || strides[i] != 8)
      offer_buffer (h, new_v4l2_bayer (2 * strides[i], 6, 2));
    out = rig_convert (h, rig_new_frame (h));
    fail_unless_equals_int (gst_buffer_get_size (out), 2 * strides[i]);
    for (guint x = 0; x < 6; x++)
      fail_unless_equals_int (
          byte_at (out, strides[i] + x), byte_at (expected, 8 + x));
    gst_buffer_unref (out);
    harness_free (h);
  }
}
GST_END_TEST

GST_START_TEST (test_unpadded_rows)
{
  static const struct
  {
    const gchar *format;
    gint strides[GST_VIDEO_MAX_PLANES];
    gsize offsets[GST_VIDEO_MAX_PLANES], size;
  } cases[] = {{"BGR", {195}, {0}, 585}, {"GRAY8", {65}, {0}, 195},
      {"GRAY16_LE", {130}, {0}, 390}, {"NV12", {65, 66}, {0, 195}, 327},
      {"I420", {65, 33, 33}, {0, 195, 261}, 327},
      {"RGB8P", {65, 4}, {0, 195}, 1219}};

  for (guint i = 0; i < 2 * G_N_ELEMENTS (cases); i++) {
    g_autofree gchar *caps =
        g_strconcat (RAW, cases[i / 2].format, ", width=65, height=3", NULL);
    GstHarness *h = rig_new ("", caps, i % 2 ? caps : RAW "RGBx");
    GstVideoInfo info = info_of (h->srcpad);
    GstBuffer *stated = new_counting_buffer (cases[i / 2].size);

    gst_buffer_add_video_meta_full (stated, 0, info.finfo->format, 65, 3,
        info.finfo->n_planes, (gsize *) cases[i / 2].offsets,
        (gint *) cases[i / 2].strides);
    stated = rig_convert (h, stated);
    for (guint frame = 0; frame < 2; frame++)
      assert_same_bytes (
          rig_convert (h, new_counting_buffer (cases[i / 2].size)),
          gst_buffer_ref (stated));
    harness_expect (h, GST_MESSAGE_WARNING, "*as unpadded*");

    gst_harness_push (h, new_counting_buffer (cases[i / 2].size + 1));
    harness_expect (h, GST_MESSAGE_WARNING, "*too short*");
    fail_unless_equals_uint64 (rig_dropped (h), 1);
    gst_buffer_unref (stated);
    harness_free (h);
  }
}
GST_END_TEST

GST_START_TEST (test_stale_meta_between_equal_caps)
{
  static const gchar *const changes[] = {
      "format=YV12", "format=RGBx", "width=8,height=16"};

  for (guint i = 0; i < G_N_ELEMENTS (changes); i++) {
    GstHarness *h = harness_new (
        "capssetter caps=\"video/x-raw,%s\" ! v4l2pixconvert", changes[i]);
    GstBuffer *out, *in = new_counting_buffer (192);

    rig_set_input (h, RAW "I420");
    gst_buffer_add_video_meta (in, 0, GST_VIDEO_FORMAT_I420, 16, 8);
    out = rig_convert (h, in);
    fail_unless (gst_buffer_get_video_meta (out));
    assert_same_bytes (out, new_counting_buffer (192));
    harness_free (h);
  }
}
GST_END_TEST

static Suite *
convert_strides_suite (void)
{
  Suite *suite = suite_create ("convert-strides");
  TCase *tcase = tcase_create ("general");
  const gint n_makers = G_N_ELEMENTS (makers);

  suite_add_tcase (suite, tcase);
  tcase_add_loop_test (tcase, test_input_through_its_meta, 0, n_makers);
  tcase_add_loop_test (
      tcase, test_meta_reaches_a_consumer_that_takes_it, 0, n_makers);
  tcase_add_test (tcase, test_own_map_is_checked);
  tcase_add_loop_test (tcase, test_output_through_its_meta, 0, n_makers);
  tcase_add_loop_test (tcase, test_bayer_from_v4l2src, 0, 3);
  tcase_add_test (tcase, test_whole_pages_are_not_longer_rows);
  tcase_add_loop_test (tcase, test_bayer_into_v4l2sink, 0, 2);
  tcase_add_test (tcase, test_unpadded_rows);
  if (gst_registry_check_feature_version (
          gst_registry_get (), "capssetter", 1, 0, 0))
    tcase_add_test (tcase, test_stale_meta_between_equal_caps);
  else
    skip_test ("test_stale_meta_between_equal_caps", "needs capssetter");
  return suite;
}

GST_CHECK_MAIN (convert_strides)

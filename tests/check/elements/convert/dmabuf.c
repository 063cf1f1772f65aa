/* The caps of DMABuf memory, into v4l2pixconvert and v4l2pixlabel.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include <gst/allocators/allocators.h>
#include <unistd.h>

#include "common/skip.h"
#include "caps/high-bits.h"
#include "format/lookup.h"
#include "rig.h"

#define DMABUF "video/x-raw(memory:DMABuf), format="
#define DRM DMABUF "DMA_DRM, drm-format=(string)"
#define SAND ":0x0700000000000004"
/* Two of the widest tiles, and two of the highest. */
#define WIDTH 256
#define HEIGHT 64
#define SIZE ", width=256, height=64, framerate=25/1"
#define LUMA ((gsize) WIDTH * HEIGHT)

/* Takes @buffer. Its bytes go to two memories if @split is not 0. */
static GstBuffer *
to_dmabuf (GstBuffer *buffer, gsize split)
{
  GstBuffer *out = gst_buffer_new ();
  GstMapInfo map;

  fail_unless (gst_buffer_map (buffer, &map, GST_MAP_READ));
  if (split)
    gst_buffer_append_memory (out, new_dmabuf (map.data, split));
  gst_buffer_append_memory (
      out, new_dmabuf (map.data + split, map.size - split));
  gst_buffer_unmap (buffer, &map);
  gst_buffer_unref (buffer);
  return out;
}

/* Under DMA_DRM @caps the meta has that format too, if GStreamer knows it. */
static GstBuffer *
with_meta (const gchar *caps, GstBuffer *buffer, guint width, guint height,
    gint stride, gsize chroma_offset)
{
  gsize offsets[4] = {0, chroma_offset};
  gint strides[4] = {stride, stride};

  gst_buffer_add_video_meta_full (buffer, 0,
      strstr (caps, "DMA_DRM") ? gst_video_format_from_string ("DMA_DRM")
                               : GST_VIDEO_FORMAT_NV12,
      width, height, chroma_offset ? 2 : 1, offsets, strides);
  return buffer;
}

/* Takes @in. */
static GstBuffer *
convert (const gchar *caps, GstBuffer *in, const gchar *out)
{
  GstHarness *h = rig_new ("", caps, out);
  GstBuffer *buffer = rig_convert (h, in);

  harness_free (h);
  return buffer;
}

/* Takes both. */
static void
assert_same (GstBuffer *buffer, GstBuffer *expected, const gchar *name)
{
  GstMapInfo map;

  fail_unless (gst_buffer_map (expected, &map, GST_MAP_READ));
  fail_unless (gst_buffer_get_size (buffer) == map.size &&
          gst_buffer_memcmp (buffer, 0, map.data, map.size) == 0,
      "%s gives another picture", name);
  gst_buffer_unmap (expected, &map);
  gst_buffer_unref (expected);
  gst_buffer_unref (buffer);
}

GST_START_TEST (test_linear)
{
  static const gchar *const caps[] = {DRM "NV12, width=4, height=2",
      DMABUF "NV12, width=4, height=2",
      "video/x-v4l2(memory:DMABuf), format=NV12, width=4, height=2"};
  GstHarness *h = rig_new ("", caps[__i__], V4L2 "YUV420");

  rig_expect (h, to_dmabuf (new_counting_buffer (12), 0),
      BYTES (0, 1, 2, 3, 4, 5, 6, 7, 8, 10, 9, 11));
  rig_expect (h,
      with_meta (
          caps[__i__], to_dmabuf (new_counting_buffer (32), 24), 4, 2, 8, 24),
      BYTES (0, 1, 2, 3, 8, 9, 10, 11, 24, 26, 25, 27));
  harness_free (h);
}
GST_END_TEST

/* DRM names the fields of a little-endian word from the top down. */
GST_START_TEST (test_order_of_rgb)
{
  static const struct
  {
    const gchar *caps;
    guint8 rgb[3];
  } cases[] = {{DRM "XR24", {2, 1, 0}}, {DRM "XB24", {0, 1, 2}},
      {DRM "RX24", {3, 2, 1}}, {DRM "BX24", {1, 2, 3}}, {DRM "RG24", {2, 1, 0}},
      {DRM "BG24", {0, 1, 2}}, {DRM "R8", {0, 0, 0}}};

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autofree gchar *caps =
        g_strconcat (cases[i].caps, ", width=1, height=1", NULL);

    assert_bytes (
        convert (caps, to_dmabuf (new_counting_buffer (4), 0), V4L2 "RGB24"),
        cases[i].rgb, 3);
  }
}
GST_END_TEST

/* The strides are those that each kind of producer puts in its meta. */
GST_START_TEST (test_tiles)
{
  static const struct
  {
    const gchar *drm, *v4l2;
    gint stride;
    gsize chroma_offset, size;
    gboolean has_two_memories;
  } cases[] = {
      {"NV12:0x0900000000000001", "NV12_32L32", WIDTH, LUMA, LUMA * 3 / 2},
      {"NV12:0x0900000000000001",
          "NV12_32L32, bytesperline=320, "
          "stored-height=96",
          320, 320L * 96, 320L * 160},
      {"NV12:0x0400000000000001", "NV12MT", WIDTH, LUMA, LUMA * 3 / 2, TRUE},
      {"NV12:0x0400000000000002", "NV12MT_16X16", WIDTH, LUMA, LUMA * 3 / 2},
      {"NV12:0x0600000000000001", "NV12_4L4", WIDTH, LUMA, LUMA * 3 / 2},
      {"NV12:0x0b00000000000001", "MM21", WIDTH, LUMA, LUMA * 3 / 2, TRUE},
      {"NV12:0x0b00000000000001", "MM21", 0, LUMA, LUMA * 3 / 2},
      /* The modifier, the stride or only the size tells a column's lines. */
      {"NV12:0x0700000000007004", "NV12_COL128, bytesperline=112", WIDTH,
          128L * HEIGHT, 112L * WIDTH},
      {"NV12" SAND, "NV12_COL128, bytesperline=112", 112, 128L * HEIGHT,
          120L * WIDTH},
      {"NV12" SAND, "NV12_COL128, stored-height=72", WIDTH, 128L * 72,
          108L * WIDTH},
      {"NV12" SAND, "NV12_COL128", 0, 0, LUMA * 3 / 2},
      {"NV12" SAND, "NV12MT_COL128", WIDTH, LUMA, LUMA * 3 / 2, TRUE},
      {"NV12" SAND, "NV12MT_COL128, stored-height=72", 0, 72L * WIDTH,
          108L * WIDTH, TRUE},
      {"P030" SAND, "NV12_10_COL128", 96, 128L * HEIGHT, 384L * 96},
      {"P030" SAND, "NV12MT_10_COL128", 384, 384L * HEIGHT, 384L * 96, TRUE},
  };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autofree gchar *drm = g_strconcat (DRM, cases[i].drm, SIZE, NULL);
    g_autofree gchar *v4l2 = g_strconcat (V4L2, cases[i].v4l2, SIZE, NULL);
    GstBuffer *in = to_dmabuf (new_counting_buffer (cases[i].size),
        cases[i].has_two_memories ? cases[i].chroma_offset : 0);

    if (cases[i].stride)
      with_meta (
          drm, in, WIDTH, HEIGHT, cases[i].stride, cases[i].chroma_offset);
    assert_same (convert (drm, in, V4L2 "P010"),
        convert (v4l2, new_counting_buffer (cases[i].size), V4L2 "P010"), v4l2);
  }
}
GST_END_TEST

/* GStreamer assumes BT.601 up to 576 rows, and BT.709 above. */
GST_START_TEST (test_default_colours_are_stocks)
{
  static const gchar *const cases[][3] = {
      {DRM "NV12, width=32, height=576", RAW "NV12, width=32, height=576"},
      {DRM "NV12, width=32, height=608", RAW "NV12, width=32, height=608"},
      {DRM "NV12:0x0900000000000001, width=32, height=640",
          RAW "NV12_32L32, width=32, height=640"},
      {DRM "NV12" SAND ", width=128, height=640",
          V4L2 "NV12_COL128, width=128, height=640, colorspace=rec709, "
               "chroma-site=mpeg2"},
      {DRM "YUYV, colorimetry=1:4:7:1", RAW "YUY2, colorimetry=1:4:7:1"},
  };
  GstHarness *h = rig_new ("color-mode=matrix", cases[__i__][1], RAW "RGB");
  g_autoptr (GstBuffer) in = rig_new_frame (h);
  GstBuffer *expected = rig_convert (h, gst_buffer_ref (in));

  rig_set_input (h, cases[__i__][0]);
  assert_same (rig_convert (h, to_dmabuf (gst_buffer_ref (in), 0)), expected,
      cases[__i__][0]);
  harness_free (h);
}
GST_END_TEST

GST_START_TEST (test_listed_last_and_never_written)
{
  GstHarness *h = harness_new ("v4l2pixconvert");
  g_autoptr (GstCaps) offer = gst_caps_from_string (
      DRM "{\"NV12:0x0100000000000002\", NV12}" SIZE "; " RAW "YUY2" SIZE);
  g_autoptr (GstCaps) dmabufs =
      gst_caps_from_string (DRM "NV12; " DMABUF "NV12");
  g_autoptr (GstCaps) taken = NULL;
  g_autoptr (GstCaps) outputs = NULL;
  g_autoptr (GstCaps) common = NULL;
  gboolean has_dmabuf = FALSE;

  gst_harness_set_sink_caps_str (h, RAW "RGB");
  taken = gst_pad_peer_query_caps (h->srcpad, NULL);
  for (guint i = 0; i < gst_caps_get_size (taken); i++) {
    gboolean is_dmabuf = gst_caps_features_contains (
        gst_caps_get_features (taken, i), "memory:DMABuf");

    fail_unless (is_dmabuf || !has_dmabuf, "structure %u comes too late", i);
    has_dmabuf |= is_dmabuf;
  }
  /* Of a source's modifiers, those that can be read come first. */
  common = gst_caps_intersect_full (taken, offer, GST_CAPS_INTERSECT_FIRST);
  gst_caps_remove_structure (common, 0);
  common = gst_caps_fixate (common);
  assert_caps_have (common, DRM "NV12");

  gst_harness_set_src_caps_str (h, RAW "YUY2" SIZE);
  outputs = gst_pad_peer_query_caps (h->sinkpad, dmabufs);
  fail_unless (gst_caps_is_empty (outputs));
  harness_free (h);
}
GST_END_TEST

/* The bin around the element, like a queue, restores the source's order. */
GST_START_TEST (test_a_source_gets_what_can_be_read)
{
  GstHarness *h = harness_new ("v4l2pixconvert");
  g_autoptr (GstCaps) offer = gst_caps_from_string (DRM
      "NV12:0x0100000000000002" SIZE "; " DRM "NV12" SIZE "; " RAW "YUY2" SIZE);
  g_autoptr (GstCaps) tiles = gst_caps_copy_nth (offer, 0);
  g_autoptr (GstCaps) caps = NULL;

  gst_harness_set_sink_caps_str (h, RAW "RGB");
  caps = gst_pad_peer_query_caps (h->srcpad, offer);
  fail_if (gst_caps_can_intersect (caps, tiles));
  gst_caps_unref (caps);
  gst_caps_remove_structure (offer, 2);
  caps = gst_caps_fixate (gst_pad_peer_query_caps (h->srcpad, offer));
  assert_caps_have (caps, DRM "NV12");
  /* As the only choice it gets through, for the error to name it. */
  gst_caps_unref (caps);
  caps = gst_pad_peer_query_caps (h->srcpad, tiles);
  fail_if (gst_caps_is_empty (caps));
  harness_free (h);
}
GST_END_TEST

GST_START_TEST (test_other_modifiers_are_refused_by_name)
{
  static const gchar *const cases[][2] = {
      {DRM "NV12:0x0100000000000002",
          "*0x0100000000000002*Y tiles from Intel*"},
      {DRM "NV12:0x0500000000000001", "*UBWC from Qualcomm*"},
      {DRM "XR24:0x0800000000000051", "*AFBC from Arm*"},
      {DRM "YU08:0x0800000000000051", "*AFBC from Arm*"},
      {DRM "YUYV:0x0900000000000001", "*a layout from Allwinner*"},
      {DRM "ABCD", "*drm-format=ABCD is not a known one*"},
      {DRM "NV12:tiled", "*needs a drm-format*not 'NV12:tiled'*"},
  };
  GstHarness *h = rig_new ("", cases[__i__][0], RAW "RGB");

  fail_unless_equals_int (
      gst_harness_push (h, new_counting_buffer (512)), GST_FLOW_NOT_NEGOTIATED);
  harness_expect (h, GST_MESSAGE_ERROR, cases[__i__][1]);
  harness_free (h);
}
GST_END_TEST

/* As with protected content. */
static GstBuffer *
new_unmappable (gsize size)
{
  GstBuffer *buffer = to_dmabuf (new_counting_buffer (size), 0);

  GST_MINI_OBJECT_FLAG_SET (
      gst_buffer_peek_memory (buffer, 0), GST_MEMORY_FLAG_NOT_MAPPABLE);
  close (gst_dmabuf_memory_get_fd (gst_buffer_peek_memory (buffer, 0)));
  return buffer;
}

static GstBuffer *
pass_unmapped (GstHarness *h, GstBuffer *in)
{
  GstMemory *memory = gst_buffer_peek_memory (in, 0);
  GstBuffer *out = rig_convert (h, in);

  fail_unless (gst_buffer_peek_memory (out, 0) == memory);
  return out;
}

GST_START_TEST (test_passes_through_unmapped)
{
  static const gchar *const caps[] = {
      DRM "NV12", DRM "NV12:0x0100000000000002", DRM "NV12" SAND};
  GstHarness *h = harness_new ("v4l2pixconvert");

  rig_take_video_meta (h);
  gst_harness_set_sink_caps_str (h, caps[__i__]);
  rig_set_input (h, caps[__i__]);
  gst_buffer_unref (pass_unmapped (
      h, with_meta (caps[__i__], new_unmappable (2048), 16, 8, 128, 1024)));
  harness_free (h);
}
GST_END_TEST

GST_START_TEST (test_memory_that_does_not_map)
{
  GstHarness *h = rig_new ("", DRM "NV12", RAW "RGB");

  fail_unless_equals_int (
      gst_harness_push (h, new_unmappable (192)), GST_FLOW_ERROR);
  harness_expect (h, GST_MESSAGE_ERROR, "*map*");
  harness_free (h);
}
GST_END_TEST

GST_START_TEST (test_crop_leaves_the_dmabuf)
{
  GstHarness *h = rig_new ("crop-top=1", DRM "R8, width=4, height=2", NULL);

  rig_expect (h, to_dmabuf (new_counting_buffer (8), 0), BYTES (4, 5, 6, 7));
  harness_assert_caps (h, RAW "GRAY8, height=1");
  harness_free (h);
}
GST_END_TEST

GST_START_TEST (test_label_does_not_map)
{
  static const struct
  {
    const gchar *properties, *in, *out;
    gint stride;
  } cases[] = {
      {"colorspace=rec709", DRM "NV12", DRM "NV12, colorimetry=bt709", 32},
      {"colorspace=rec709", DRM "NV12:0x0100000000000002",
          DRM "NV12:0x0100000000000002, colorimetry=bt709", 32},
      {"colorspace=rec709", DRM "YU08:0x0800000000000051",
          DRM "YU08:0x0800000000000051, colorimetry=bt709", 32},
      {"colorspace=rec709", DRM "NV12" SAND,
          DRM "NV12" SAND ", colorimetry=bt709", 32},
      {"pixelformat=NV21", DRM "NV12", DRM "NV21", 32},
      {"pixelformat=NV12_32L32", DRM "NV12", DRM "NV12:0x0900000000000001", 32},
      {"bytesperline=24", DRM "NV12", DRM "NV12", 24},
      {"pixelformat=NV21", DMABUF "NV12", DMABUF "NV21", 32},
  };
  GstHarness *h = harness_new ("v4l2pixlabel %s", cases[__i__].properties);
  g_autoptr (GstBuffer) out = NULL;

  rig_take_video_meta (h);
  rig_set_input (h, cases[__i__].in);
  out = pass_unmapped (
      h, with_meta (cases[__i__].in, new_unmappable (2048), 16, 8, 32, 1024));
  harness_assert_caps (h, cases[__i__].out);
  fail_unless_equals_int (
      gst_buffer_get_video_meta (out)->stride[0], cases[__i__].stride);
  harness_free (h);
}
GST_END_TEST

/* DRM has no codes for Bayer, so cameras send it as grey. */
GST_START_TEST (test_label_then_convert)
{
  GstHarness *h =
      harness_new ("v4l2pixlabel pixelformat=SRGGB8 ! v4l2pixconvert");

  gst_harness_set_sink_caps_str (h, V4L2 "RGB24");
  rig_set_input (h, DRM "R8, width=2, height=2");
  rig_expect (h,
      with_meta (DRM "R8",
          to_dmabuf (new_buffer (BYTES (9, 5, 0, 0, 0, 0, 0, 0, 5, 1)), 0), 2,
          2, 8, 0),
      BYTES (9, 5, 1, 9, 5, 1, 9, 5, 1, 9, 5, 1));
  harness_free (h);
}
GST_END_TEST

GST_START_TEST (test_columns_need_two_planes)
{
  GstHarness *h = rig_new ("", DRM "NV12" SAND, RAW "RGB");

  fail_unless_equals_int (
      gst_harness_push (h,
          with_meta (
              DRM, to_dmabuf (new_counting_buffer (2048), 0), 16, 8, 128, 0)),
      GST_FLOW_ERROR);
  harness_expect (h, GST_MESSAGE_ERROR, "*has 1 planes*luma and then chroma*");
  harness_free (h);
}
GST_END_TEST

/* Downstream would take the DMABuf, but that cannot be written. */
GST_START_TEST (test_levels_leave_the_dmabuf)
{
  GstHarness *h = rig_new ("white-level=51", DRM "R8, width=4, height=1", NULL);

  rig_expect (h, to_dmabuf (new_counting_buffer (4), 0), BYTES (0, 5, 10, 15));
  harness_assert_caps (h, RAW "GRAY8");
  harness_free (h);
}
GST_END_TEST

/* Decoders send no DMABuf unless downstream takes their meta. */
GST_START_TEST (test_label_asks_for_the_meta)
{
  GstHarness *h = harness_new ("v4l2pixlabel pixelformat=NV21");
  g_autoptr (GstCaps) caps = gst_caps_from_string (DRM "NV12" SIZE);
  g_autoptr (GstQuery) query = gst_query_new_allocation (caps, FALSE);

  rig_take_video_meta (h);
  gst_harness_set_src_caps (h, gst_caps_ref (caps));
  fail_unless (gst_pad_peer_query (h->srcpad, query));
  fail_unless (
      gst_query_find_allocation_meta (query, GST_VIDEO_META_API_TYPE, NULL));
  harness_free (h);
}
GST_END_TEST

static void
assert_reads_as (const gchar *code, GstVideoFormat format)
{
  g_autofree gchar *drm = g_strdup_printf (DRM "\"%s\"" SIZE, code);
  g_autofree gchar *stock =
      g_strconcat (RAW, gst_video_format_to_string (format), SIZE, NULL);
  const V4l2PixFormat *ours =
      v4l2pix_format_from_stock (gst_video_format_to_string (format));
  const gboolean has_top_samples = v4l2pix_layout_has_low_bits (
      &(V4l2PixLayout){.format = ours, .sample_shift = V4L2PIX_OWN_SHIFT});
  /* Samples in the wrong end of their words would draw a warning. */
  GstBuffer *(*new_frame) (gsize) =
      has_top_samples ? new_counting_buffer : new_counting_words;
  GstVideoInfo info;

  gst_video_info_set_format (&info, format, WIDTH, HEIGHT);
  assert_same (
      convert (drm, to_dmabuf (new_frame (info.size), 0), RAW "ARGB64"),
      convert (stock, new_frame (info.size), RAW "ARGB64"), drm);
}

GST_START_TEST (test_order_of_chroma)
{
  static const gchar *const pairs[][2] = {{"YU12", "I420"}, {"YV12", "YV12"},
      {"NV21", "NV21"}, {"NV16", "NV16"}, {"NV61", "NV61"}, {"YU16", "Y42B"},
      {"YU24", "Y444"}, {"YUYV", "YUY2"}, {"UYVY", "UYVY"}, {"AYUV", "VUYA"},
      {"P010", "P010_10LE"}, {"P030", "NV12_10LE32"}};

  for (guint i = 0; i < G_N_ELEMENTS (pairs); i++)
    assert_reads_as (pairs[i][0], gst_video_format_from_string (pairs[i][1]));
}
GST_END_TEST

#if GST_CHECK_VERSION(1, 24, 0)
/* Every format for which GStreamer has a DRM code reads the same under both. */
GST_START_TEST (test_codes_are_gstreamers)
{
  guint n_formats, count = 0;
  const GstVideoFormat *formats = gst_video_formats_raw (&n_formats);

  for (guint i = 0; i < n_formats; i++) {
    guint64 modifier = 0;
#if GST_CHECK_VERSION(1, 26, 0)
    guint32 fourcc =
        gst_video_dma_drm_format_from_gst_format (formats[i], &modifier);
#else
    guint32 fourcc = gst_video_dma_drm_fourcc_from_format (formats[i]);
#endif
    g_autofree gchar *code = NULL;

    if (fourcc == 0)
      continue;
    code = gst_video_dma_drm_fourcc_to_string (fourcc, modifier);
    assert_reads_as (code, formats[i]);
    count++;
  }
  fail_unless (count > 30);
}
GST_END_TEST
#endif

static Suite *
convert_dmabuf_suite (void)
{
  Suite *suite = suite_create ("convert-dmabuf");
  TCase *tcase = tcase_create ("general");

  suite_add_tcase (suite, tcase);
  tcase_add_loop_test (tcase, test_linear, 0, 3);
  tcase_add_test (tcase, test_order_of_rgb);
  tcase_add_test (tcase, test_tiles);
  tcase_add_loop_test (tcase, test_default_colours_are_stocks, 0, 5);
  tcase_add_test (tcase, test_listed_last_and_never_written);
  tcase_add_test (tcase, test_a_source_gets_what_can_be_read);
  tcase_add_loop_test (tcase, test_other_modifiers_are_refused_by_name, 0, 7);
  tcase_add_loop_test (tcase, test_passes_through_unmapped, 0, 3);
  tcase_add_test (tcase, test_memory_that_does_not_map);
  tcase_add_test (tcase, test_crop_leaves_the_dmabuf);
  tcase_add_loop_test (tcase, test_label_does_not_map, 0, 8);
  tcase_add_test (tcase, test_label_then_convert);
  tcase_add_test (tcase, test_columns_need_two_planes);
  tcase_add_test (tcase, test_levels_leave_the_dmabuf);
  tcase_add_test (tcase, test_label_asks_for_the_meta);
  tcase_add_test (tcase, test_order_of_chroma);
#if GST_CHECK_VERSION(1, 24, 0)
  tcase_add_test (tcase, test_codes_are_gstreamers);
#else
  skip_test ("test_codes_are_gstreamers", "needs GStreamer 1.24");
#endif
  return suite;
}

GST_CHECK_MAIN (convert_dmabuf)

/* v4l2pixlabel.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "common/harness.h"
#include "common/skip.h"

#define RAW "video/x-raw, width=6, height=4, framerate=30/1, format="
#define V4L2 "video/x-v4l2, width=6, height=4, framerate=30/1, format="

static GstHarness *
new_label (const gchar *properties, const gchar *in_caps)
{
  GstHarness *h = harness_new ("v4l2pixlabel %s", properties);

  gst_harness_set_src_caps_str (h, in_caps);
  return h;
}

/* Returns what comes out, having checked that it is the very same memory. */
static GstBuffer *
pass (GstHarness *h, GstBuffer *in)
{
  g_autoptr (GstMemory) memory = gst_buffer_get_memory (in, 0);
  GstBuffer *out;

  GST_MINI_OBJECT_FLAG_SET (memory, GST_MEMORY_FLAG_NO_SHARE);
  GST_BUFFER_PTS (in) = 7;
  fail_unless_equals_int (gst_harness_push (h, in), GST_FLOW_OK);
  out = gst_harness_pull (h);
  fail_unless (gst_buffer_peek_memory (out, 0) == memory);
  fail_unless_equals_uint64 (GST_BUFFER_PTS (out), 7);
  return out;
}

static GstBuffer *
new_rgb_with_meta (gint stride)
{
  GstBuffer *buffer = new_counting_buffer (4 * stride);
  gsize offsets[4] = {0};
  gint strides[4] = {stride};
  GstVideoMeta *meta = gst_buffer_add_video_meta_full (
      buffer, 0, GST_VIDEO_FORMAT_RGB, 6, 4, 1, offsets, strides);

  /* As a pool leaves it. */
  GST_META_FLAG_SET (meta, GST_META_FLAG_POOLED | GST_META_FLAG_LOCKED);
  return buffer;
}

GST_START_TEST (test_changes_only_what_is_said)
{
  static const gchar *const cases[][3] = {
      {"", "text/plain, a=1", "text/plain, a=1"},
      {"", V4L2 "YUYV", V4L2 "YUYV"},
      {"pixelformat=BGR24",
          RAW "RGB, multiview-mode=mono, pixel-aspect-ratio=2/1",
          RAW "BGR, multiview-mode=mono, pixel-aspect-ratio=2/1"},
      {"colorspace=rec709", RAW "YUY2, colorimetry=2:4:7:1, chroma-site=mpeg2",
          RAW "YUY2, colorimetry=bt709, chroma-site=mpeg2"},
      {"quantization=full", RAW "NV12, colorimetry=bt2100-hlg",
          RAW "NV12, colorimetry=1:6:15:7"},
      {"ycbcr-enc=xv709", RAW "I420, colorimetry=bt709",
          V4L2 "YUV420, colorspace=rec709, ycbcr-enc=xv709, bytesperline=8"},
      {"colorspace=rec709", V4L2 "YUV24, xfer-func=srgb, bytesperline=19",
          V4L2 "YUV24, colorspace=rec709, xfer-func=srgb, bytesperline=19"},
      {"framerate=5/1", RAW "YUY2, interlace-mode=mixed",
          "video/x-raw, framerate=5/1, interlace-mode=mixed"},
      {"field=none",
          RAW "YUY2, interlace-mode=interleaved, field-order=top-field-first",
          RAW "YUY2, interlace-mode=progressive"},
      {"premultiplied-alpha=false", V4L2 "ARGB32, premultiplied-alpha=true",
          RAW "ARGB"},
      /* GStreamer's plane layout is kept for a format that GStreamer lacks. */
      {"pixelformat=HSV24", RAW "RGB", V4L2 "HSV24, bytesperline=20"},
      /* Cameras that pass raw data off as YUY2 or grey. */
      {"pixelformat=Y16", RAW "YUY2, colorimetry=2:4:7:1",
          RAW "GRAY16_LE, colorimetry=1:0:7:1"},
      {"pixelformat=Y10P width=4", V4L2 "GREY, bytesperline=8",
          "video/x-v4l2, format=Y10P, width=4, bytesperline=8"},
      /* What can no longer hold is forgotten. */
      {"bytesperline=32", V4L2 "Y12, bytesperline=16, sizeimage=64",
          V4L2 "Y12, bytesperline=32"},
      {"pixelformat=GREY width=12", V4L2 "Y12, sample-shift=4",
          "video/x-raw, format=GRAY8, width=12"},
      {"pixelformat=Y12", V4L2 "ABCD, bytesperline=16",
          V4L2 "Y12, bytesperline=16"},
      {"pixelformat=Y12", RAW "FROM_THE_FUTURE", V4L2 "Y12"},
      {"colorspace=rec709",
          "video/x-raw(memory:DMABuf), format=YUY2, width=6, height=4",
          "video/x-raw(memory:DMABuf), colorimetry=bt709"},
      {"pixelformat=MJPG", RAW "YUY2",
          "image/jpeg, width=6, height=4, framerate=30/1"},
      {"framerate=5/1",
          "video/x-h264, stream-format=avc, alignment=nal, "
          "codec_data=(buffer)01",
          "video/x-h264, stream-format=avc, alignment=nal, "
          "codec_data=(buffer)01, framerate=5/1"},
      {"pixelformat=PJPG", "image/jpeg, width=6, height=4, framerate=30/1",
          V4L2 "PJPG"},
      {"pixelformat=CS8", "application/x-v4l2-sdr, format=CU8, rate=8000",
          "application/x-v4l2-sdr, format=CS8, rate=8000"},
  };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    GstHarness *h = new_label (cases[i][0], cases[i][1]);

    gst_buffer_unref (pass (h, new_counting_buffer (1001)));
    harness_assert_caps (h, cases[i][2]);
    harness_free (h);
  }
}
GST_END_TEST

GST_START_TEST (test_needs_no_caps)
{
  GstHarness *h = harness_new ("v4l2pixlabel pixelformat=CU8 rate=2048000");
  GstSegment segment;

  gst_segment_init (&segment, GST_FORMAT_BYTES);
  gst_harness_push_event (h, gst_event_new_segment (&segment));
  gst_buffer_unref (pass (h, new_counting_buffer (10)));
  harness_assert_caps (h, "application/x-v4l2-sdr, format=CU8, rate=2048000");
  harness_free (h);
}
GST_END_TEST

GST_START_TEST (test_metas)
{
  static const struct
  {
    const gchar *properties;
    gint in_stride, out_stride;
    GstVideoFormat format;
  } cases[] = {
      {"colorspace=rec709", 32, 32, GST_VIDEO_FORMAT_RGB},
      {"field=interlaced-tb", 32, 32, GST_VIDEO_FORMAT_RGB},
      {"pixelformat=BGR24", 32, 32, GST_VIDEO_FORMAT_BGR},
      {"pixelformat=HSV24", 32, 32, GST_VIDEO_FORMAT_ENCODED},
      {"width=8", 32, 32, GST_VIDEO_FORMAT_RGB},
      /* These no longer fit. */
      {"bytesperline=32", 32},
      {"pixelformat=BGR24", 20},
      {"width=12 height=2 bytesperline=40", 20},
      {"pixelformat=NV12 width=8 height=10", 32},
  };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    GstHarness *h = new_label (cases[i].properties, RAW "RGB");
    g_autoptr (GstBuffer) out =
        pass (h, new_rgb_with_meta (cases[i].in_stride));
    GstVideoMeta *meta = gst_buffer_get_video_meta (out);

    fail_unless (cases[i].out_stride
            ? meta && meta->stride[0] == cases[i].out_stride &&
                meta->format == cases[i].format
            : !meta,
        "%s", cases[i].properties);
    harness_free (h);
  }
}
GST_END_TEST

GST_START_TEST (test_stride_for_stock_consumers)
{
  GstHarness *h = harness_new ("v4l2pixlabel bytesperline=32");
  g_autoptr (GstBuffer) out = NULL;

  gst_harness_set_sink_caps_str (h, "video/x-raw");
  gst_harness_add_propose_allocation_meta (h, GST_VIDEO_META_API_TYPE, NULL);
  gst_harness_set_src_caps_str (h, RAW "RGB");
  out = pass (h, new_counting_buffer (128));
  fail_unless_equals_int (gst_buffer_get_video_meta (out)->stride[0], 32);
  harness_free (h);
}
GST_END_TEST

GST_START_TEST (test_errors)
{
  static const gchar *const cases[][3] = {
      {"pixelformat=pgaa", "ANY", "*pGAA*pgAA*"},
      {"bytesperline=17", "ANY", "* 17 *18"},
      {"pixelformat=HSV24", "video/x-raw",
          "*HSV24*v4l2pixconvert*takes video/x-raw*"},
      {"bytesperline=32", "video/x-raw",
          "*stride 32*GstVideoMeta*stride 20*v4l2pixconvert*"},
  };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    GstHarness *h = new_label ("", RAW "RGB");
    g_autoptr (GstElement) label = gst_harness_find_element (h, "v4l2pixlabel");
    g_auto (GStrv) property = g_strsplit (cases[i][0], "=", 2);

    gst_util_set_object_arg (G_OBJECT (label), property[0], property[1]);
    gst_harness_set_sink_caps_str (h, cases[i][1]);
    fail_unless_equals_int (gst_harness_push (h, new_counting_buffer (128)),
        GST_FLOW_NOT_NEGOTIATED);
    harness_expect (h, GST_MESSAGE_ERROR, cases[i][2]);
    harness_free (h);
  }
}
GST_END_TEST

/* Upstream has no caps in the first round, and repeats its caps in the second. */
GST_START_TEST (test_refuses_once)
{
  GstHarness *h = harness_new (
      "v4l2pixlabel pixelformat=RGB24 width=6 height=4 bytesperline=17");
  g_autoptr (GstElement) label = gst_harness_find_element (h, "v4l2pixlabel");
  g_autoptr (GstCaps) caps = gst_caps_from_string (RAW "RGB");
  GstSegment segment;

  gst_segment_init (&segment, GST_FORMAT_BYTES);
  if (__i__ == 1)
    gst_harness_push_event (h, gst_event_new_caps (caps));
  gst_harness_push_event (h, gst_event_new_segment (&segment));
  for (gint i = 0; i < 2; i++)
    fail_unless_equals_int (gst_harness_push (h, new_counting_buffer (80)),
        GST_FLOW_NOT_NEGOTIATED);
  harness_expect (h, GST_MESSAGE_ERROR, "* 17 *18");

  /* A changed property is judged anew. */
  g_object_set (label, "bytesperline", 16, NULL);
  fail_unless_equals_int (
      gst_harness_push (h, new_counting_buffer (80)), GST_FLOW_NOT_NEGOTIATED);
  harness_expect (h, GST_MESSAGE_ERROR, "* 16 *18");
  harness_free (h);
}
GST_END_TEST

GST_START_TEST (test_names_the_decoder)
{
  static const gchar *const cases[][2] = {
      {"MJPEG", "*MJPEG is compressed; insert decodebin*"},
      {"SN9C10X", "*SN9C10X is compressed; insert v4l2pixdec*"},
      {"MT21C", "*MT21C cannot be converted*ask the driver*"},
      {"CU8 rate=8000", "*radio*v4l2pixsdr*"},
      /* The decoder is there, and the size is at fault. */
      {"HEXTILE ! v4l2pixdec ! video/x-raw, width=8", "*loosen the caps*"},
  };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    GstHarness *h = harness_new (
        "v4l2pixlabel pixelformat=%s ! v4l2pixconvert", cases[i][0]);
    g_autoptr (GstCaps) caps = gst_caps_from_string (V4L2 "GREY");

    gst_harness_push_event (h, gst_event_new_caps (caps));
    harness_expect (h, GST_MESSAGE_ERROR, cases[i][1]);
    harness_free (h);
  }
}
GST_END_TEST

GST_START_TEST (test_names_an_installed_decoder)
{
  GstHarness *h = new_label ("! v4l2pixconvert", RAW "GRAY8");

  gst_harness_set (h, "v4l2pixlabel", "pixelformat", "MJPEG", NULL);
  fail_unless_equals_int (
      gst_harness_push (h, new_counting_buffer (32)), GST_FLOW_NOT_NEGOTIATED);
  harness_expect (h, GST_MESSAGE_ERROR, "*a decoder such as *jpeg*, first*");
  harness_free (h);
}
GST_END_TEST

GST_START_TEST (test_invents_no_colour)
{
  static const gchar *const cases[][2] = {
      {"framerate=5/1", RAW "I420"},
      {"height=720", RAW "I420"},
      {"pixelformat=UYVY", RAW "YUY2"},
      {"pixelformat=BGR24", RAW "RGB"},
  };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    GstHarness *h = new_label (cases[i][0], cases[i][1]);
    g_autoptr (GstCaps) caps = gst_pad_get_current_caps (h->sinkpad);
    const GstStructure *fields = gst_caps_get_structure (caps, 0);

    fail_unless (gst_structure_has_name (fields, "video/x-raw"));
    fail_if (gst_structure_has_field (fields, "colorimetry"), "case %u", i);
    fail_if (gst_structure_has_field (fields, "chroma-site"), "case %u", i);
    harness_free (h);
  }
}
GST_END_TEST

GST_START_TEST (test_unknown_values_and_flags_pass)
{
  const gchar *caps = "video/x-raw(meta:GstVideoOverlayComposition), "
                      "format=I420, width=6, height=4, colorimetry=future";
  const guint flags = GST_BUFFER_FLAG_GAP | GST_BUFFER_FLAG_MARKER |
      GST_VIDEO_BUFFER_FLAG_RFF | GST_VIDEO_BUFFER_FLAG_TFF;
  GstHarness *h = new_label ("", caps);
  GstBuffer *in = new_counting_buffer (48);
  g_autoptr (GstBuffer) out = NULL;

  GST_BUFFER_FLAG_SET (in, flags);
  out = pass (h, in);
  fail_unless_equals_int (GST_BUFFER_FLAGS (out) & flags, flags);
  harness_assert_caps (h, caps);
  harness_free (h);
}
GST_END_TEST

GST_START_TEST (test_warns_once_of_another_stride)
{
  GstHarness *h =
      new_label ("", "video/x-raw, format=RGB, width=624, height=480");

  gst_buffer_unref (pass (h, new_counting_buffer (1872 * 480)));
  gst_buffer_unref (
      pass (h, new_counting_buffer (GST_ROUND_UP_N (1872 * 480, 4096))));
  for (guint i = 0; i < 2; i++)
    gst_buffer_unref (pass (h, new_counting_buffer (1920 * 480)));
  harness_expect (
      h, GST_MESSAGE_WARNING, "*1872*921600 bytes*bytesperline=1920.");
  harness_free (h);

  h = new_label ("colorspace=jpeg", V4L2 "NV12, sizeimage=48");
  gst_buffer_unref (pass (h, new_counting_buffer (48)));
  harness_expect (h, GST_MESSAGE_WARNING, "*bytesperline=8.");
  harness_free (h);
}
GST_END_TEST

GST_START_TEST (test_alternate_flags)
{
  GstHarness *h = new_label ("field=alternate", RAW "YUY2");

  for (guint i = 0; i < 4; i++) {
    GstBuffer *in = new_counting_buffer (48);
    g_autoptr (GstBuffer) out = NULL;

    /* A flag from upstream is believed, and the count goes on from it. */
    if (i == 2)
      GST_BUFFER_FLAG_SET (in, GST_VIDEO_BUFFER_FLAG_BOTTOM_FIELD);
    out = pass (h, in);
    fail_unless (i == 0 || i == 3 ? GST_VIDEO_BUFFER_IS_TOP_FIELD (out)
                                  : GST_VIDEO_BUFFER_IS_BOTTOM_FIELD (out),
        "field %u", i);
  }
  harness_assert_caps (
      h, "video/x-raw(format:Interlaced), height=8, interlace-mode=alternate");
  harness_free (h);
}
GST_END_TEST

GST_START_TEST (test_renegotiation)
{
  GstHarness *h = new_label ("pixelformat=UYVY", RAW "YUY2");

  gst_buffer_unref (pass (h, new_counting_buffer (48)));
  gst_harness_set (h, "v4l2pixlabel", "pixelformat", "YVYU", NULL);
  gst_buffer_unref (pass (h, new_counting_buffer (48)));
  harness_assert_caps (h, RAW "YVYU");

  gst_harness_set_sink_caps_str (h, "video/x-v4l2");
  gst_buffer_unref (pass (h, new_counting_buffer (48)));
  harness_assert_caps (h, V4L2 "YVYU");

  gst_harness_set_src_caps_str (
      h, "video/x-raw, format=YUY2, width=12, height=2");
  gst_buffer_unref (pass (h, new_counting_buffer (48)));
  harness_assert_caps (h, "video/x-v4l2, format=YVYU, width=12");
  harness_free (h);
}
GST_END_TEST

GST_START_TEST (test_downstream_steers_a_source)
{
  GstHarness *h = harness_new (
      "videotestsrc num-buffers=2 ! v4l2pixlabel colorspace=bt2020 ! "
      "video/x-raw, format=NV12, width=64, colorimetry=bt2020-10 ! identity");

  gst_harness_play (h);
  for (guint i = 0; i < 2; i++)
    gst_buffer_unref (gst_harness_pull (h));
  harness_assert_caps (
      h, "video/x-raw, format=NV12, width=64, colorimetry=bt2020-10");
  harness_free (h);
}
GST_END_TEST

GST_START_TEST (test_properties_read_back)
{
  static const gchar *const cases[][2] = {{"pixelformat", "pRAA"},
      {"width", "640"}, {"sizeimage", "99"}, {"framerate", "30/1"},
      {"packing", "mipi"}, {"premultiplied-alpha", "true"},
      {"sample-shift", "0"}, {"plane-offsets", "<0,64>"}};
  g_autoptr (GstElement) label =
      gst_object_ref_sink (gst_element_factory_make ("v4l2pixlabel", NULL));

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    GParamSpec *spec =
        g_object_class_find_property (G_OBJECT_GET_CLASS (label), cases[i][0]);
    g_auto (GValue) set = G_VALUE_INIT;
    g_auto (GValue) got = G_VALUE_INIT;

    g_object_get_property (
        G_OBJECT (label), spec->name, g_value_init (&got, spec->value_type));
    fail_unless (g_param_value_defaults (spec, &got), "%s", spec->name);
    fail_unless (gst_value_deserialize (
        g_value_init (&set, spec->value_type), cases[i][1]));
    g_object_set_property (G_OBJECT (label), spec->name, &set);
    g_object_get_property (G_OBJECT (label), spec->name, &got);
    fail_unless (
        gst_value_compare (&set, &got) == GST_VALUE_EQUAL, "%s", spec->name);
  }
}
GST_END_TEST

static Suite *
label_suite (void)
{
  Suite *suite = suite_create ("label");
  TCase *general = tcase_create ("general");

  suite_add_tcase (suite, general);
  tcase_add_test (general, test_changes_only_what_is_said);
  tcase_add_test (general, test_needs_no_caps);
  tcase_add_test (general, test_metas);
  tcase_add_test (general, test_stride_for_stock_consumers);
  tcase_add_test (general, test_errors);
  tcase_add_loop_test (general, test_refuses_once, 0, 2);
  tcase_add_test (general, test_warns_once_of_another_stride);
  tcase_add_test (general, test_alternate_flags);
  tcase_add_test (general, test_renegotiation);
  tcase_add_test (general, test_downstream_steers_a_source);
  tcase_add_test (general, test_properties_read_back);
  tcase_add_test (general, test_names_the_decoder);
  if (gst_registry_check_feature_version (
          gst_registry_get (), "jpegdec", 1, 0, 0))
    tcase_add_test (general, test_names_an_installed_decoder);
  else
    skip_test ("test_names_an_installed_decoder", "needs jpegdec");
  tcase_add_test (general, test_invents_no_colour);
  tcase_add_test (general, test_unknown_values_and_flags_pass);
  return suite;
}

GST_CHECK_MAIN (label)

/* The caps that v4l2pixconvert offers and picks.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include <gst/base/gstbasetransform.h>

#include "rig.h"

#define ANY_RAW "video/x-raw"
#define OVERLAY "video/x-raw(meta:GstVideoOverlayComposition), format="
#define HD ", width=32, height=720"

/* Input, what downstream takes, and what it must get. */
typedef const gchar *Case[3];

static void
check_choices (const Case *cases, guint count)
{
  for (guint i = 0; i < count; i++) {
    GstHarness *h = rig_new ("", cases[i][0], cases[i][1]);

    GST_INFO ("%s to %s", cases[i][0], cases[i][1]);
    gst_buffer_unref (rig_convert (h, rig_new_frame (h)));
    harness_assert_caps (h, cases[i][2]);
    harness_free (h);
  }
}

GST_START_TEST (test_least_lossy_then_cheapest_format)
{
  static const Case cases[] = {
      {V4L2 "YUYV", ANY_RAW, RAW "YUY2"},
      {V4L2 "NV12M", ANY_RAW, RAW "NV12"},
      {V4L2 "Z16", ANY_RAW, RAW "GRAY16_LE"},
      {V4L2 "Y12", ANY_RAW, RAW "GRAY16_LE"},
      {RAW "I420", "video/x-v4l2", V4L2 "YUV420"},
      {V4L2 "SRGGB10P", ANY_RAW "; video/x-bayer", BAYER "rggb10le"},
      {V4L2 "YUYV", RAW "{GRAY8, I420, Y444, Y42B, BGRx}", RAW "Y42B"},
      {V4L2 "YUYV", RAW "{GRAY8, I420, BGRx}", RAW "BGRx"},
      {V4L2 "M420", RAW "{BGRx, Y444, YUY2, I420_10LE, I420}", RAW "I420"},
      {V4L2 "P010", RAW "{NV12, Y444_16LE, I420_10LE}", RAW "I420_10LE"},
      {V4L2 "Y10P", RAW "{RGBA, RGB, GRAY8, GRAY16_BE}", RAW "GRAY16_BE"},
      {V4L2 "GREY", RAW "{I420, BGRx}", RAW "BGRx"},
      {V4L2 "SRGGB12", RAW "{GRAY16_LE, RGB, ARGB64}", RAW "ARGB64"},
      {V4L2 "SRGGB8", BAYER "bggr; " RAW "{RGB8P, RGB16, RGBA, RGB}",
          RAW "RGB"},
      {V4L2 "ARGB444", RAW "{RGB, AYUV, BGRA}", RAW "BGRA"},
      {V4L2 "ARGB444", RAW "{RGB, AYUV}", RAW "AYUV"},
      {V4L2 "Y8I", V4L2 "{GREY, Y12I}", V4L2 "Y12I"},
      {RAW "YUY2", V4L2 "{UV8, HSV24, RGB24}", V4L2 "RGB24"},
      /* Downstream's order settles ties. */
      {RAW "YUY2", RAW "{xRGB, BGRx}", RAW "xRGB"},
      {RAW "YUY2", RAW "BGRx; " RAW "xRGB", RAW "BGRx"},
      {RAW "YUY2", RAW "{BGR, RGB}", RAW "BGR"},
      {RAW "YUY2", RAW "{RGB, BGR}", RAW "RGB"},
      /* A format that cannot have this size is passed over. */
      {RAW "I420, width=6, height=6", V4L2 "{SN9C20X_I420, RGB24}",
          V4L2 "RGB24"},
  };

  check_choices (cases, G_N_ELEMENTS (cases));
}
GST_END_TEST

GST_START_TEST (test_open_colorimetry_keeps_the_inputs)
{
  static const Case cases[] = {
      {V4L2 "YUYV", RAW "I420", RAW "I420, colorimetry=2:4:7:1"},
      {V4L2 "YUYV, colorspace=jpeg", RAW "I420",
          RAW "I420, colorimetry=1:4:7:1"},
      {RAW "YUY2, colorimetry=bt601", RAW "BGRx",
          RAW "BGRx, colorimetry=1:1:16:4"},
      {RAW "YUY2, colorimetry=1:4:0:0", RAW "BGRx",
          RAW "BGRx, colorimetry=1:1:0:0"},
      {RAW "RGB, colorimetry=sRGB", RAW "NV12",
          RAW "NV12, colorimetry=2:4:7:1"},
      {RAW "RGB, colorimetry=sRGB" HD, RAW "NV12",
          RAW "NV12, colorimetry=2:3:7:1"},
      {RAW "RGB, colorimetry=2:1:7:1", RAW "BGR",
          RAW "BGR, colorimetry=2:1:7:1"},
      {RAW "NV12, colorimetry=bt709", RAW "GRAY8",
          RAW "GRAY8, colorimetry=1:3:5:1"},
      {V4L2 "Y10, quantization=limited", RAW "GRAY8",
          RAW "GRAY8, colorimetry=2:4:7:1"},
      {V4L2 "RGB24, colorspace=bt2020", V4L2 "NV12",
          V4L2 "NV12, colorspace=bt2020, xfer-func=bt709, ycbcr-enc=bt2020, "
               "quantization=limited"},
      {V4L2 "YUYV, colorspace=rec709, ycbcr-enc=xv709", V4L2 "NV12",
          V4L2 "NV12, colorspace=rec709, ycbcr-enc=xv709"},
      {RAW "I420, colorimetry=bt2100-pq", V4L2 "RGB48",
          V4L2 "RGB48, colorspace=bt2020, xfer-func=smpte2084, "
               "quantization=full"},
      {V4L2 "HSV24, hsv-enc=hsv256", V4L2 "HSV32",
          V4L2 "HSV32, hsv-enc=hsv256"},
      {RAW "RGB", V4L2 "HSV24", V4L2 "HSV24, colorspace=srgb, hsv-enc=hsv180"},
      {RAW "GRAY8", V4L2 "Y10", V4L2 "Y10, colorspace=srgb, quantization=full"},
      {V4L2 "ARGB32, premultiplied-alpha=true", V4L2 "ABGR32",
          V4L2 "ABGR32, premultiplied-alpha=true"},
  };

  check_choices (cases, G_N_ELEMENTS (cases));
}
GST_END_TEST

GST_START_TEST (test_restricted_colorimetry)
{
  static const Case cases[] = {
      {RAW "YUY2, colorimetry=2:4:5:1",
          RAW "I420, colorimetry={bt601, bt2020, 1:3:5:1, bt709}",
          RAW "I420, colorimetry=bt709"},
      {RAW "YUY2, colorimetry=bt601",
          RAW "YUY2, colorimetry=bt709; " RAW "BGRx", RAW "BGRx"},
      /* These are what v4l2sink lists for vivid, which takes only the first. */
      {RAW "RGB" HD, RAW "YUY2, colorimetry={bt709, bt601, 1:3:5:1, 2:4:7:1}",
          RAW "YUY2, colorimetry=bt709"},
      {RAW "I420, colorimetry=1:4:0:0" HD,
          RAW "YUY2, colorimetry={bt709, bt601, 1:3:5:1, 2:4:7:1}",
          RAW "YUY2, colorimetry=bt709"},
      {RAW "YUY2", RAW "GRAY8; " RAW "BGRx, colorimetry=sRGB", RAW "BGRx"},
      {RAW "YUY2", RAW "I420, colorimetry={sRGB, bt601}",
          RAW "I420, colorimetry=bt601"},
      {V4L2 "YUYV", V4L2 "NV12, colorspace={bt2020, rec709}",
          V4L2 "NV12, colorspace=rec709, xfer-func=srgb, ycbcr-enc=bt601"},
      {V4L2 "YUYV", V4L2 "YUYV, colorspace=rec709",
          V4L2 "YUYV, colorspace=rec709, xfer-func=bt709, ycbcr-enc=bt709"},
      {RAW "RGB", V4L2 "YUYV, colorspace=jpeg", V4L2 "YUYV, quantization=full"},
      {V4L2 "YUYV, colorspace=bt2020", V4L2 "YUYV, quantization=full",
          V4L2 "YUYV, colorspace=bt2020, ycbcr-enc=bt2020, quantization=full"},
      {V4L2 "YUYV, ycbcr-enc=xv601", V4L2 "YUYV, quantization=full",
          V4L2 "YUYV, ycbcr-enc=bt601, quantization=full"},
  };

  check_choices (cases, G_N_ELEMENTS (cases));
}
GST_END_TEST

/* Each is converted to something that stock caps can say, not relabelled. */
GST_START_TEST (test_what_stock_caps_cannot_say)
{
  static const struct
  {
    const gchar *in, *out;
    guint8 from[4], to[4];
  } cases[] = {
      /* (128 / 255) ^ (2.6 / 2.8) */
      {V4L2 "RGBA32, colorspace=dcip3", RAW "RGBA, colorimetry=1:1:8:10",
          {128, 128, 128, 255}, {134, 134, 134, 255}},
      {V4L2 "RGBA32, premultiplied-alpha=true", RAW "RGBA, colorimetry=sRGB",
          {64, 96, 128, 128}, {128, 191, 255, 128}},
      {V4L2 "HSV32", RAW "RGBA, colorimetry=sRGB", {0, 60, 255, 255},
          {0, 255, 0, 255}},
      /* Pure red under each encoding. */
      {V4L2 "AYUV32, colorspace=bt2020, ycbcr-enc=bt2020c",
          RAW "AYUV, colorimetry=bt2020-10", {255, 126, 70, 240},
          {255, 74, 97, 240}},
      {V4L2 "AYUV32, colorspace=rec709, ycbcr-enc=xv709",
          RAW "AYUV, colorimetry=bt709", {255, 63, 102, 240},
          {255, 63, 102, 240}},
  };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autofree gchar *in =
        g_strconcat (cases[i].in, ", width=1, height=1", NULL);
    GstHarness *h = rig_new ("", in, RAW "{RGBA, AYUV}");
    GstBuffer *out = rig_convert (h, new_buffer (cases[i].from, 4));

    harness_assert_caps (h, cases[i].out);
    for (guint c = 0; c < 4; c++)
      fail_unless (ABS (byte_at (out, c) - cases[i].to[c]) <= 1,
          "%s: byte %u is %u", in, c, byte_at (out, c));
    gst_buffer_unref (out);
    harness_free (h);
  }
}
GST_END_TEST

GST_START_TEST (test_siting_and_the_rest)
{
  static const Case cases[] = {
      {V4L2 "YUYV" HD, RAW "I420", RAW "I420, chroma-site=jpeg"},
      {RAW "YUY2" HD, V4L2 "NV12", V4L2 "NV12, chroma-site=mpeg2"},
      {RAW "I420, chroma-site=cosited", RAW "NV12",
          RAW "NV12, chroma-site=cosited"},
      {V4L2 "RGB24", RAW "I420", RAW "I420, chroma-site=jpeg"},
      {V4L2 "RGB24" HD, RAW "I420", RAW "I420, chroma-site=mpeg2"},
      {RAW "RGB" HD, V4L2 "NV12", V4L2 "NV12, chroma-site=jpeg"},
      {RAW "YUY2", RAW "I420, chroma-site={mpeg2, jpeg}",
          RAW "I420, chroma-site=jpeg"},
      {RAW "YUY2, pixel-aspect-ratio=12/11, multiview-mode=side-by-side",
          V4L2 "NV12",
          V4L2 "NV12, pixel-aspect-ratio=12/11, multiview-mode=side-by-side"},
      {RAW "YUY2", RAW "RGB, pixel-aspect-ratio=[1/4, 4/1]",
          RAW "RGB, pixel-aspect-ratio=1/1"},
      {RAW "YUY2", V4L2 "RGB24, bytesperline=[32, 1024, 32]",
          V4L2 "RGB24, bytesperline=64"},
      {RAW "YUY2", V4L2 "RGB24, bytesperline={40, 128, 56}, sizeimage=[1, 999]",
          V4L2 "RGB24, bytesperline=56, sizeimage=448"},
  };

  check_choices (cases, G_N_ELEMENTS (cases));
}
GST_END_TEST

GST_START_TEST (test_siting_moves_samples)
{
  /* Chroma 0, 80 at x = 0, 2 or at x = 0.5, 2.5. */
  GstHarness *h = rig_new (
      "", RAW "YUY2, width=4, height=1, chroma-site=mpeg2", V4L2 "YUV444M");

  rig_expect (h, new_buffer (BYTES (9, 0, 9, 0, 9, 80, 9, 0)),
      BYTES (9, 9, 9, 9, 0, 40, 80, 80, 0, 0, 0, 0));
  rig_set_input (h, RAW "YUY2, width=4, height=1, chroma-site=jpeg");
  rig_expect (h, new_buffer (BYTES (9, 0, 9, 0, 9, 80, 9, 0)),
      BYTES (9, 9, 9, 9, 0, 20, 60, 80, 0, 0, 0, 0));

  rig_set_input (h, RAW "Y444, width=4, height=1");
  gst_harness_set_sink_caps_str (h, RAW "YUY2, chroma-site=jpeg");
  rig_expect (h, new_buffer (BYTES (9, 9, 9, 9, 0, 0, 80, 0, 0, 0, 0, 0)),
      BYTES (9, 0, 9, 0, 9, 40, 9, 0));
  gst_harness_set_sink_caps_str (h, RAW "YUY2, chroma-site=mpeg2");
  rig_expect (h, new_buffer (BYTES (9, 9, 9, 9, 0, 40, 80, 0, 0, 0, 0, 0)),
      BYTES (9, 10, 9, 0, 9, 50, 9, 0));
  harness_free (h);
}
GST_END_TEST

GST_START_TEST (test_hdr_fields_go_with_the_curve)
{
  GstHarness *h = rig_new ("",
      RAW "I420, colorimetry=bt2100-pq, content-light-level=(string)1000:400",
      RAW "NV12");
  g_autoptr (GstCaps) caps = NULL;

  harness_assert_caps (h, RAW "NV12, content-light-level=(string)1000:400");
  gst_harness_set_sink_caps_str (h, RAW "NV12, colorimetry=bt709");
  gst_buffer_unref (rig_convert (h, rig_new_frame (h)));
  caps = gst_pad_get_current_caps (h->sinkpad);
  fail_if (gst_structure_has_field (
      gst_caps_get_structure (caps, 0), "content-light-level"));
  harness_free (h);
}
GST_END_TEST

static void
assert_passthrough (GstHarness *h, GstBuffer *in)
{
  g_autoptr (GstCaps) sent = gst_pad_get_current_caps (h->srcpad);
  g_autoptr (GstBuffer) out = rig_convert (h, gst_buffer_ref (in));
  g_autoptr (GstCaps) got = gst_pad_get_current_caps (h->sinkpad);

  fail_unless (out == in);
  fail_unless (gst_caps_is_equal (sent, got));
  fail_unless (
      gst_base_transform_is_passthrough (GST_BASE_TRANSFORM (rig_element (h))));
  gst_buffer_unref (in);
}

GST_START_TEST (test_prefers_no_change)
{
  static const gchar *const cases[][2] = {
      {RAW "YUY2", NULL},
      {RAW "RGB8P", NULL},
      {RAW "RGB16", RAW "{ARGB64, RGB16}"},
      {RAW "I420", RAW "NV12; " RAW "I420"},
      {BAYER "grbg", ANY_RAW "; video/x-bayer"},
      {ALTERNATE "NV12, interlace-mode=alternate", NULL},
      {V4L2 "YUYV, colorspace=rec709, field=seq-tb", V4L2 "YUYV"},
      {V4L2 "Y10, bytesperline=64, sample-shift=6", "video/x-v4l2"},
      {V4L2 "Y10, bytesperline=64", V4L2 "Y10, bytesperline=64"},
  };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    GstHarness *h = rig_new ("", cases[i][0], cases[i][1]);

    assert_passthrough (h, rig_new_frame (h));
    harness_free (h);
  }
}
GST_END_TEST

GST_START_TEST (test_a_named_format_has_its_usual_bytes)
{
  GstHarness *h = rig_new ("",
      V4L2 "Y10, width=1, height=2, bytesperline=4, sample-shift=6",
      V4L2 "Y10");

  rig_expect (h, new_buffer (BYTES (0xb3, 0xcc, 7, 7, 0x40, 0, 7, 7)),
      BYTES (0x32, 3, 1, 0));
  harness_free (h);
}
GST_END_TEST

GST_START_TEST (test_what_cannot_be_read_passes_through)
{
  static const gchar *const cases[] = {
      "video/x-raw(memory:GLMemory), format=RGBA, texture-target=2D",
      "video/x-raw(memory:DMABuf), format=DMA_DRM, drm-format=NV12",
      RAW "FROM_THE_FUTURE",
      RAW "I420, multiview-mode=separated, views=2",
      RAW "I420, interlace-mode=fields",
      V4L2 "YUYV, colorspace=mauve",
  };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    GstHarness *h = rig_new ("", cases[i], NULL);

    assert_passthrough (h, new_counting_buffer (1));
    harness_free (h);
  }
}
GST_END_TEST

GST_START_TEST (test_overlay_feature_is_kept)
{
  GstHarness *h = rig_new (
      "", OVERLAY "RGBA, width=1, height=1", RAW "BGRA; " OVERLAY "BGRA");
  g_autoptr (GstCaps) with_feature = gst_caps_from_string (OVERLAY "RGBA");
  g_autoptr (GstCaps) caps = NULL, offered = NULL;

  rig_expect (h, new_buffer (BYTES (1, 2, 3, 4)), BYTES (3, 2, 1, 4));
  caps = gst_pad_get_current_caps (h->sinkpad);
  fail_unless (gst_caps_features_contains (gst_caps_get_features (caps, 0),
      GST_CAPS_FEATURE_META_GST_VIDEO_OVERLAY_COMPOSITION));

  /* With nobody to draw the overlay, upstream must blend it itself. */
  gst_harness_set_sink_caps_str (h, RAW "BGRA");
  offered = gst_pad_peer_query_caps (h->srcpad, with_feature);
  fail_unless (gst_caps_is_empty (offered));
  harness_free (h);
}
GST_END_TEST

GST_START_TEST (test_queries)
{
  GstHarness *h = rig_new ("", RAW "YUY2", RAW "BGRx, width=16, height=8");
  g_autoptr (GstCaps) filter = gst_caps_from_string (
      "image/jpeg; " V4L2 "{MJPEG, Y10P, MT21C}, field=none; " RAW "NV12");
  g_autoptr (GstCaps) all = gst_pad_peer_query_caps (h->srcpad, NULL);
  g_autoptr (GstCaps) some = gst_pad_peer_query_caps (h->srcpad, filter);
  g_autoptr (GstCaps) template = gst_pad_get_pad_template_caps (
      GST_BASE_TRANSFORM_SINK_PAD (rig_element (h)));
  g_autoptr (GstCaps) jpeg = gst_caps_new_empty_simple ("image/jpeg");

  fail_unless (gst_caps_is_subset (all, template));
  all = gst_caps_fixate (all);
  assert_caps_have (all, RAW "BGRx, width=16, height=8");

  fail_unless (gst_caps_is_subset (some, filter));
  fail_unless_equals_int (gst_caps_get_size (some), 2);
  some = gst_caps_fixate (some);
  assert_caps_have (some, V4L2 "Y10P, width=16, height=8");

  /* A player asks this to learn whether it has to decode. It is no error. */
  fail_if (gst_pad_peer_query_accept_caps (h->srcpad, jpeg));
  harness_free (h);
}
GST_END_TEST

GST_START_TEST (test_renegotiation_from_both_sides)
{
  GstHarness *h = rig_new ("", RAW "RGBA, width=1, height=1", RAW "BGRA");

  rig_expect (h, new_buffer (BYTES (1, 2, 3, 4)), BYTES (3, 2, 1, 4));
  gst_harness_set_sink_caps_str (h, RAW "RGBA");
  assert_passthrough (h, new_buffer (BYTES (1, 2, 3, 4)));
  rig_set_input (h, V4L2 "ARGB32, width=2, height=1");
  rig_expect (h, new_buffer (BYTES (1, 2, 3, 4, 5, 6, 7, 8)),
      BYTES (2, 3, 4, 1, 6, 7, 8, 5));
  gst_harness_set_sink_caps_str (h, V4L2 "BGR24");
  rig_expect (
      h, new_buffer (BYTES (1, 2, 3, 4, 5, 6, 7, 8)), BYTES (4, 3, 2, 8, 7, 6));
  harness_free (h);
}
GST_END_TEST

static Suite *
convert_choices_suite (void)
{
  Suite *suite = suite_create ("convert-choices");
  TCase *tcase = tcase_create ("general");

  suite_add_tcase (suite, tcase);
  tcase_add_test (tcase, test_least_lossy_then_cheapest_format);
  tcase_add_test (tcase, test_open_colorimetry_keeps_the_inputs);
  tcase_add_test (tcase, test_restricted_colorimetry);
  tcase_add_test (tcase, test_what_stock_caps_cannot_say);
  tcase_add_test (tcase, test_siting_and_the_rest);
  tcase_add_test (tcase, test_siting_moves_samples);
  tcase_add_test (tcase, test_hdr_fields_go_with_the_curve);
  tcase_add_test (tcase, test_prefers_no_change);
  tcase_add_test (tcase, test_a_named_format_has_its_usual_bytes);
  tcase_add_test (tcase, test_what_cannot_be_read_passes_through);
  tcase_add_test (tcase, test_overlay_feature_is_kept);
  tcase_add_test (tcase, test_queries);
  tcase_add_test (tcase, test_renegotiation_from_both_sides);
  return suite;
}

GST_CHECK_MAIN (convert_choices)

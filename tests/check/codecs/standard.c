/* The 22 standard codecs: to stock caps and back, and to stock decoders.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "common/harness.h"
#include "format/lookup.h"
#include "common/skip.h"
#include "pipeline.h"

#define N_FRAMES 3
#define SMALL "width=176, height=144"
#define MPEG_VIDEO(version)                                                    \
  "video/mpeg, systemstream=false, mpegversion=" version
#define H264_STREAM "video/x-h264, stream-format=byte-stream"

typedef struct
{
  const gchar *name, *caps;
  /* The name that those caps lead back to, if it is another. */
  const gchar *back;
  /* NULL where GStreamer has none. A decoder is for those without encoder. */
  const gchar *encoder, *decoder;
  /* The input that the encoder needs, if it is not SMALL. */
  const gchar *input;
} Codec;

static const Codec codecs[] = {
    {"MJPEG", "image/jpeg", .encoder = "jpegenc"},
    {"JPEG", "image/jpeg", "MJPEG", "jpegenc"},
    {"DV", "video/x-dv, systemstream=true", .encoder = "avenc_dvvideo",
        .input = "width=720, height=576"},
    {"MPEG", "video/mpegts, systemstream=true",
        .encoder = "mpeg2enc format=3 ! mpegvideoparse ! mpegtsmux"},
    {"H264", H264_STREAM ", alignment=au", .encoder = "x264enc ! " H264_STREAM},
    {"H264_NO_SC", "video/x-h264, stream-format=avc, alignment=au",
        .encoder = "x264enc ! video/x-h264, stream-format=avc"},
    {"H264_MVC", H264_STREAM, "H264", "x264enc ! " H264_STREAM},
    {"H263", "video/x-h263, variant=itu", .encoder = "avenc_h263"},
    {"MPEG1", MPEG_VIDEO ("1"), .encoder = "mpeg2enc format=0"},
    {"MPEG2", MPEG_VIDEO ("2"), .encoder = "mpeg2enc format=3"},
    {"MPEG4", MPEG_VIDEO ("4"), .encoder = "avenc_mpeg4"},
    {"XVID", MPEG_VIDEO ("4"), "MPEG4", "avenc_mpeg4"},
    {"VC1_ANNEX_G", "video/x-wmv, wmvversion=3, format=WVC1",
        .decoder = "avdec_vc1"},
    {"VC1_ANNEX_L", "video/x-wmv, wmvversion=3, format=WMV3",
        .decoder = "avdec_wmv3"},
    {"VP8", "video/x-vp8", .encoder = "vp8enc deadline=1"},
    {"VP9", "video/x-vp9", .encoder = "vp9enc deadline=1"},
    {"HEVC", "video/x-h265, stream-format=byte-stream, alignment=au",
        .encoder = "x265enc speed-preset=ultrafast log-level=none"},
    {"FWHT", "video/x-fwht"},
    {"AV1", "video/x-av1, stream-format=obu-stream, alignment=tu",
        .encoder = "av1enc cpu-used=5"},
    {"SPK", "video/x-flash-video, flvversion=1", .encoder = "avenc_flv"},
    {"RV30", "video/x-pn-realvideo, rmversion=3", .decoder = "avdec_rv30"},
    {"RV40", "video/x-pn-realvideo, rmversion=4", .decoder = "avdec_rv40"},
};

static Outcome *
label_anything (const Codec *codec, const gchar *rest)
{
  g_autoptr (GPtrArray) input = one_buffer ((const guint8 *) "frame", 5);
  Outcome *outcome = run_pipeline (input,
      "v4l2pixlabel pixelformat=%s width=176 height=144 framerate=25/1 %s",
      codec->name, rest);

  g_assert_cmpstr (outcome->error, ==, NULL);
  gst_check_buffer_data (outcome->buffers->pdata[0], "frame", 5);
  return outcome;
}

GST_START_TEST (test_all_are_listed)
{
  guint count = 0;

  for (guint i = 0; i < v4l2pix_n_formats; i++)
    count += v4l2pix_formats[i].support == V4L2PIX_SUPPORT_CODEC;
  fail_unless_equals_int (count, G_N_ELEMENTS (codecs));
}
GST_END_TEST;

GST_START_TEST (test_caps_both_ways)
{
  const Codec *codec = &codecs[__i__];
  g_autoptr (Outcome) stock = label_anything (codec, "");
  g_autoptr (Outcome) back =
      label_anything (codec, "! v4l2pixlabel ! video/x-v4l2");

  assert_caps_have (stock->caps, codec->caps);
  fail_unless_equals_string (
      gst_structure_get_string (
          gst_caps_get_structure (back->caps, 0), "format"),
      codec->back ? codec->back : codec->name);
}
GST_END_TEST;

GST_START_TEST (test_stock_decoder_takes_the_caps)
{
  g_autoptr (Outcome) outcome = label_anything (&codecs[__i__], "");
  g_autoptr (GstElementFactory) decoder =
      gst_element_factory_find (codecs[__i__].decoder);

  fail_unless (gst_element_factory_can_sink_all_caps (decoder, outcome->caps));
}
GST_END_TEST;

static void
assert_is_source_color (GstBuffer *frame, GstCaps *caps)
{
  /* The limited-range BT.601 luma of 0x2060c0, which JPEG passes through. */
  const gint luma = 91;
  GstVideoInfo info;
  guint8 got;

  fail_unless (gst_video_info_from_caps (&info, caps));
  gst_buffer_extract (frame, info.stride[0] * 70L + 80, &got, 1);
  fail_unless (ABS (got - luma) <= 2, "luma %d instead of %d", got, luma);
}

/* Only AVC needs it, for lack of parameter sets in the stream. */
static gchar *
codec_data_link (const Codec *codec, const GstCaps *caps)
{
  g_autofree gchar *value = NULL;

  if (!g_str_equal (codec->name, "H264_NO_SC"))
    return g_strdup ("");
  value = gst_value_serialize (
      gst_structure_get_value (gst_caps_get_structure (caps, 0), "codec_data"));
  return g_strdup_printf (
      "video/x-h264, stream-format=avc, codec_data=(buffer)%s ! ", value);
}

/* The stream loses its caps on the way, as if it came from a driver. */
GST_START_TEST (test_stream_through_decodebin)
{
  const Codec *codec = &codecs[__i__];
  g_autofree gchar *size =
      g_strdelimit (g_strdup (codec->input ? codec->input : SMALL), ",", ' ');
  g_autofree gchar *codec_data = NULL;
  g_autoptr (Outcome) decoded = NULL;
  g_autoptr (Outcome) encoded = run_pipeline (NULL,
      "videotestsrc num-buffers=%d pattern=solid-color "
      "foreground-color=0xff2060c0 ! video/x-raw, format=I420, %s, "
      "framerate=25/1, colorimetry=bt601 ! %s",
      N_FRAMES, codec->input ? codec->input : SMALL, codec->encoder);

  g_assert_cmpstr (encoded->error, ==, NULL);
  codec_data = codec_data_link (codec, encoded->caps);
  decoded = run_pipeline (encoded->buffers,
      "%sv4l2pixlabel pixelformat=%s %s framerate=25/1 ! decodebin ! "
      "videoconvert ! video/x-raw, format=I420",
      codec_data, codec->name, size);
  fail_if (decoded->error, "%s: %s", codec->name, decoded->error);
  fail_unless_equals_int (decoded->buffers->len, N_FRAMES);
  assert_is_source_color (decoded->buffers->pdata[N_FRAMES - 1], decoded->caps);
}
GST_END_TEST;

static gboolean
have_elements (const gchar *line, const gchar *test)
{
  g_auto (GStrv) links = g_strsplit (line, " ! ", -1);

  for (gchar **link = links; *link; link++) {
    if (!strchr (*link, '/') &&
        !have_element (g_strdelimit (*link, " ", '\0'), test))
      return FALSE;
  }
  return TRUE;
}

/* In some releases avenc_dvvideo refuses every input. */
static gboolean
encoder_works (const Codec *codec, const gchar *test)
{
  gboolean works = !g_str_equal (codec->name, "DV") ||
      (GST_CHECK_VERSION (1, 20, 0) && !GST_CHECK_VERSION (1, 24, 0));

  if (!works)
    skip_test (test, "the encoder is broken in this release");
  return works;
}

static Suite *
standard_suite (void)
{
  Suite *suite = suite_create ("standard");
  TCase *tc = tcase_create ("general");

  suite_add_tcase (suite, tc);
  tcase_add_test (tc, test_all_are_listed);
  tcase_add_loop_test (tc, test_caps_both_ways, 0, G_N_ELEMENTS (codecs));
  for (gint i = 0; i < (gint) G_N_ELEMENTS (codecs); i++) {
    const Codec *codec = &codecs[i];
    g_autofree gchar *caps_test =
        g_strdup_printf ("test_stock_decoder_takes_the_caps[%s]", codec->name);
    g_autofree gchar *stream_test =
        g_strdup_printf ("test_stream_through_decodebin[%s]", codec->name);

    if (codec->decoder && have_element (codec->decoder, caps_test))
      tcase_add_loop_test (tc, test_stock_decoder_takes_the_caps, i, i + 1);
    /* That package has a decoder for each. */
    if (codec->encoder && have_elements (codec->encoder, stream_test) &&
        have_element ("avdec_h264", stream_test) &&
        encoder_works (codec, stream_test))
      tcase_add_loop_test (tc, test_stream_through_decodebin, i, i + 1);
  }
  return suite;
}

GST_CHECK_MAIN (standard);

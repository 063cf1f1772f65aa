/* What v4l2pixsrc asks of a driver, and what its caps then say.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "common/skip.h"
#include "elements/src/suite.h"

#define STRANGER v4l2_fourcc ('Q', 'R', 'S', 'T')

GST_START_TEST (keeps_the_present_format_untouched)
{
  fake.interval = (struct v4l2_fract){1, 15};
  assert_captures (" ",
      "video/x-raw, format=YUY2, width=64, height=48, framerate=15/1, "
      "interlace-mode=progressive");
  assert_captures ("! video/x-raw, width=[1,1000]; video/x-bayer",
      "video/x-raw, format=YUY2, width=64, framerate=15/1");
  fake.pix.plane_fmt[0].bytesperline = 160;
  assert_captures (" ", "video/x-v4l2, format=YUYV, bytesperline=160");
  fail_unless_equals_int (fake_count (VIDIOC_S_FMT), 0);
  fail_unless_equals_int (fake_count (VIDIOC_S_PARM), 0);
}
GST_END_TEST

GST_START_TEST (changes_only_what_downstream_needs)
{
  assert_captures ("! video/x-raw, format=GRAY8",
      "video/x-raw, format=GRAY8, width=64, height=48, framerate=30/1");
  assert_captures ("! video/x-raw, framerate=15/1",
      "video/x-raw, format=GRAY8, width=64, framerate=15/1");
  assert_captures ("! video/x-raw, width=[100,200]",
      "video/x-raw, format=GRAY8, width=128, height=96, framerate=15/1");
  assert_captures ("! video/x-raw, width=32; video/x-raw, width=64",
      "video/x-raw, width=32, height=24");
  assert_captures ("! video/x-v4l2, format=SRGGB10P, bytesperline=48",
      "video/x-v4l2, format=SRGGB10P, width=32, bytesperline=48");
}
GST_END_TEST

GST_START_TEST (prefers_colour_to_grey)
{
  fake.pix.pixelformat = V4L2_PIX_FMT_SRGGB10P;
  assert_captures (
      "! video/x-raw, format={GRAY8,YUY2}", "video/x-raw, format=YUY2");
}
GST_END_TEST

GST_START_TEST (properties_are_requests)
{
  g_autoptr (Rig) rig = NULL;

  assert_captures ("pixelformat=pRAA width=128 height=96 framerate=15/1 "
                   "bytesperline=192",
      "video/x-v4l2, format=SRGGB10P, width=128, height=96, framerate=15/1, "
      "bytesperline=192");
  assert_captures ("height=24", "video/x-v4l2, width=32, height=24");

  rig = rig_play (rig_new (
      "pixelformat=YUYV width=60 height=48 framerate=50/1 bytesperline=100"));
  rig_expect (rig, GST_MESSAGE_INFO,
      "* answered width=64 for 60, framerate=15/1 for 50/1, "
      "bytesperline=128 for 100.");
  fake_send (GOOD_FRAME);
  rig_expect_caps (rig, "video/x-raw, format=YUY2, width=64, framerate=15/1");
}
GST_END_TEST

GST_START_TEST (adds_what_no_driver_knows)
{
  fake.formats[3] = (FakeFormat){V4L2_PIX_FMT_Y10, 16, {2}};
  assert_captures ("chroma-site=mpeg2 pixel-aspect-ratio=4/3",
      "video/x-raw, chroma-site=mpeg2, pixel-aspect-ratio=4/3");
  assert_refuses ("sample-shift=6", "*sample-shift=6 needs*YUYV*");
  assert_captures ("pixelformat=Y10 sample-shift=6",
      "video/x-v4l2, format=Y10, sample-shift=6");
  assert_captures ("pixelformat=SRGGB10P packing=lsb-first",
      "video/x-v4l2, packing=lsb-first");

  /* The driver's size allows for rows that it does not mention. */
  fake.formats[4] = (FakeFormat){V4L2_PIX_FMT_NV12, 8, {4}};
  assert_captures ("pixelformat=NV12 stored-height=64",
      "video/x-v4l2, height=48, plane-offsets=<0,4096>");
}
GST_END_TEST

GST_START_TEST (colorimetry_is_asked_through_set_csc)
{
  if (__i__)
    use_multiplanar_api ();
  assert_captures ("colorspace=rec709 quantization=full ! video/x-v4l2",
      "video/x-v4l2, colorspace=srgb");
  assert_refuses ("! video/x-raw, format=YUY2, colorimetry=bt709",
      "Downstream asks for *bt709* It gives *2:4:7:1*v4l2pixconvert*");

  fake.honours_csc = TRUE;
  assert_captures ("quantization=full ! video/x-v4l2",
      "video/x-v4l2, colorspace=srgb, quantization=full");
  assert_captures ("colorspace=bt2020 xfer-func=smpte2084 ycbcr-enc=bt2020c "
                   "quantization=full",
      "video/x-v4l2, colorspace=bt2020, xfer-func=smpte2084, "
      "ycbcr-enc=bt2020c, quantization=full");
  assert_captures (
      "! video/x-raw, colorimetry=bt709", "video/x-raw, colorimetry=bt709");
}
GST_END_TEST

GST_START_TEST (extended_fields_count_only_with_priv)
{
  fake.formats[1] = (FakeFormat){V4L2_PIX_FMT_ABGR32, 32, {2}};
  fake.pix.pixelformat = V4L2_PIX_FMT_ABGR32;
  fake.pix.quantization = V4L2_QUANTIZATION_LIM_RANGE;
  fake.pix.flags = V4L2_PIX_FMT_FLAG_PREMUL_ALPHA;
  assert_captures (
      " ", "video/x-v4l2, quantization=limited, premultiplied-alpha=true");
  fake.lacks_priv = TRUE;
  assert_captures (" ", "video/x-raw, format=BGRA, colorimetry=sRGB");
}
GST_END_TEST

GST_START_TEST (stock_elements_get_the_nearest_colorimetry)
{
  g_autoptr (Rig) rig = rig_new ("! video/x-raw");

  fake.pix.colorspace = V4L2_COLORSPACE_REC709;
  fake.pix.ycbcr_enc = V4L2_YCBCR_ENC_XV709;
  rig_expect (rig_play (rig), GST_MESSAGE_WARNING, "*nearest*v4l2pixconvert*");
  fake_send (GOOD_FRAME);
  rig_expect_caps (rig, "video/x-raw, format=YUY2, colorimetry=bt709");
}
GST_END_TEST

GST_START_TEST (leaves_a_field_order_that_stock_caps_lack)
{
  fake.sizes[0].type = 0;
  fake.pix.field = V4L2_FIELD_SEQ_TB;
  assert_captures (" ", "video/x-v4l2, field=seq-tb");
  assert_captures (
      "! video/x-raw", "video/x-raw, height=48, interlace-mode=interleaved");
  assert_captures ("field=alternate",
      "video/x-raw(format:Interlaced), height=48, interlace-mode=alternate");
  fail_unless_equals_int (fake.pix.height, 24);
  assert_captures ("! video/x-raw, interlace-mode=progressive",
      "video/x-raw, height=48, interlace-mode=progressive");
}
GST_END_TEST

GST_START_TEST (captures_a_code_that_the_table_lacks)
{
  fake.formats[3] = (FakeFormat){STRANGER, 16, {2}};
  assert_captures ("pixelformat=QRST",
      "video/x-v4l2, format=QRST, width=64, height=48, bytesperline=128");
  assert_captures ("! v4l2pixlabel pixelformat=UYVY",
      "video/x-raw, format=UYVY, width=64, height=48, framerate=30/1");
}
GST_END_TEST

static const struct
{
  guint32 fourcc;
  const gchar *name, *caps;
} packet_formats[] = {
    {V4L2_PIX_FMT_MJPEG, "MJPEG", "image/jpeg, width=64, framerate=30/1"},
    {V4L2_PIX_FMT_H264, "H264",
        "video/x-h264, stream-format=byte-stream, alignment=au, height=48"},
    {V4L2_PIX_FMT_MPEG, "MPEG", "video/mpegts, systemstream=true"},
    {V4L2_PIX_FMT_PAC207, "PAC207", "video/x-v4l2, format=PAC207, width=64"},
    {V4L2_PIX_FMT_PWC2, "PWC2", "video/x-v4l2, format=PWC2, height=48"},
};

GST_START_TEST (compressed_frames_are_as_long_as_bytesused)
{
  g_autoptr (Rig) rig = rig_new ("pixelformat=%s", packet_formats[__i__].name);
  g_autoptr (GstBuffer) key = NULL;
  g_autoptr (GstBuffer) delta = NULL;

  fake.formats[3] = FAKE_PACKETS (packet_formats[__i__].fourcc);
  key = capture_frame (rig_play (rig),
      (FakeFrame){.flags = V4L2_BUF_FLAG_KEYFRAME, .surplus = {-96}});
  delta = capture_frame (
      rig, (FakeFrame){.flags = V4L2_BUF_FLAG_PFRAME, .surplus = {-4000}});
  assert_caps_have (rig->caps, packet_formats[__i__].caps);
  fail_unless_equals_int (gst_buffer_get_size (key), 4000);
  fail_unless_equals_int (gst_buffer_get_size (delta), 96);
  assert_fake_bytes (delta, 0, 96, 1, 0, 0);
  fail_if (GST_BUFFER_FLAG_IS_SET (key, GST_BUFFER_FLAG_DELTA_UNIT));
  fail_unless (GST_BUFFER_FLAG_IS_SET (delta, GST_BUFFER_FLAG_DELTA_UNIT));
}
GST_END_TEST

GST_START_TEST (leaves_a_compressed_format_for_the_converter)
{
  fake.formats[3] = FAKE_PACKETS (V4L2_PIX_FMT_MJPEG);
  fake.pix.pixelformat = V4L2_PIX_FMT_MJPEG;
  assert_captures (" ", "image/jpeg");
  assert_refuses ("pixelformat=MJPEG ! v4l2pixconvert",
      "Downstream does not take*MJPEG*insert decodebin*");
  assert_captures ("! queue ! v4l2pixconvert ! video/x-raw, format=BGRx",
      "video/x-raw, format=BGRx, width=64, height=48");
}
GST_END_TEST

GST_START_TEST (names_the_decoder_if_all_formats_need_one)
{
  memset (fake.formats, 0, sizeof fake.formats);
  fake.formats[0] = FAKE_PACKETS (V4L2_PIX_FMT_MJPEG);
  fake.pix.pixelformat = V4L2_PIX_FMT_MJPEG;
  assert_refuses (
      "! v4l2pixconvert", "*MJPEG is compressed; insert decodebin*");

  fake.formats[0] = FAKE_PACKETS (V4L2_PIX_FMT_TM6000);
  fake.pix.pixelformat = V4L2_PIX_FMT_TM6000;
  assert_refuses ("! queue ! v4l2pixconvert", "*TM6000*insert v4l2pixdec*");

  fake.formats[0] = FAKE_PACKETS (STRANGER);
  fake.pix.pixelformat = STRANGER;
  assert_refuses ("! v4l2pixconvert", "*'QRST'*v4l2pixlabel*");
}
GST_END_TEST

static GBytes *
encode_white_jpeg (void)
{
  GstHarness *harness = gst_harness_new_parse (
      "videotestsrc pattern=white num-buffers=1 ! "
      "video/x-raw, format=I420, width=64, height=48 ! jpegenc");
  g_autoptr (GstBuffer) buffer = NULL;
  gpointer data;
  gsize size;

  gst_harness_play (harness);
  buffer = gst_harness_pull (harness);
  gst_buffer_extract_dup (buffer, 0, FAKE_PACKET_SIZE, &data, &size);
  gst_harness_teardown (harness);
  return g_bytes_new_take (data, size);
}

GST_START_TEST (decodebin_takes_mjpeg)
{
  g_autoptr (GBytes) jpeg = encode_white_jpeg ();
  g_autoptr (Rig) rig = rig_new ("pixelformat=MJPEG ! decodebin");
  g_autoptr (GstBuffer) picture = NULL;
  guint8 samples[2] = {0};

  fake.formats[3] = FAKE_PACKETS (V4L2_PIX_FMT_MJPEG);
  rig_play (rig);
  /* A parser may hold a frame back until it sees the next. */
  for (guint i = 0; i < 3; i++)
    fake_send ((FakeFrame){.payload = jpeg});
  picture = rig_pull (rig);
  assert_caps_have (rig->caps, "video/x-raw, format=I420, width=64, height=48");
  /* The last luma sample and the first of chroma; JPEG rounds by a code. */
  gst_buffer_extract (picture, 64 * 48 - 1, samples, sizeof samples);
  fail_unless (ABS (samples[0] - 235) <= 1 && samples[1] == 128);
}
GST_END_TEST

GST_START_TEST (takes_sizes_between_the_listed_steps)
{
  fake.sizes[0] = (struct v4l2_frmsizeenum){.type = V4L2_FRMSIZE_TYPE_STEPWISE,
      .stepwise = {16, 640, 16, 16, 640, 16}};
  fake.sizes[1].type = 0;
  assert_captures ("! video/x-raw, width=[90,110]", "video/x-raw, width=96");
  assert_captures (
      "! video/x-raw, width=50, height=35", "video/x-raw, width=50");
}
GST_END_TEST

GST_START_TEST (a_failure_leaves_the_device_as_it_was)
{
  /* It lists a rate that it then does not take. */
  fake_fail (VIDIOC_S_PARM, EINVAL, G_MAXINT);
  assert_refuses ("! video/x-raw, format=GRAY8, width=32, framerate=15/1",
      "Downstream asks for *");
  fail_unless (fake_count (VIDIOC_S_FMT) > 0);
  fail_unless_equals_int (fake.pix.pixelformat, V4L2_PIX_FMT_YUYV);
  fail_unless_equals_int (fake.pix.width, 64);
}
GST_END_TEST

GST_START_TEST (radio_rates_come_from_the_converter)
{
  fake.abilities = V4L2_CAP_SDR_CAPTURE | V4L2_CAP_STREAMING;
  fake.formats[0] = FAKE_PACKETS (V4L2_SDR_FMT_CU8);
  fake.formats[1] = FAKE_PACKETS (V4L2_SDR_FMT_PCU16BE);
  fake.formats[2] = FAKE_PACKETS (STRANGER);
  assert_refuses (" ", "*does not tell its sample rate, so set `rate`*");
  assert_refuses ("rate=8000 ! v4l2pixconvert", "*CU8*use v4l2pixsdr*");
  assert_refuses ("! v4l2pixsdr", "*does not tell its sample rate*");
  assert_captures (
      "rate=8000", "application/x-v4l2-sdr, format=CU8, rate=8000");
  assert_captures ("! v4l2pixsdr ! audio/x-raw, rate=9000", "audio/x-raw");

  fake.tuner_abilities = V4L2_TUNER_CAP_LOW;
  fake.frequency = 16000;
  assert_captures (" ", "application/x-v4l2-sdr, format=CU8, rate=1000000");
  assert_captures ("! application/x-v4l2-sdr, format=PCU16BE, rate=250000",
      "application/x-v4l2-sdr, format=PCU16BE, rate=250000");
  fail_unless_equals_int (fake.frequency, 4000);
  assert_captures ("pixelformat=QRST", "application/x-v4l2-sdr, format=QRST");
  assert_refuses ("pixelformat=YUYV", "*does not offer*CU8 (CU08)*");
}
GST_END_TEST

GST_START_TEST (works_without_optional_ioctls)
{
  static const gulong missing[] = {VIDIOC_TRY_FMT, VIDIOC_ENUM_FRAMESIZES,
      VIDIOC_ENUM_FRAMEINTERVALS, VIDIOC_G_PARM, VIDIOC_G_INPUT,
      VIDIOC_ENUMINPUT, VIDIOC_SUBSCRIBE_EVENT, VIDIOC_EXPBUF};

  for (guint i = 0; i < G_N_ELEMENTS (missing); i++)
    fake_fail (missing[i], ENOTTY, G_MAXINT);
  assert_captures (" ", "video/x-raw, format=YUY2, width=64, framerate=0/1");
  assert_captures ("! video/x-raw, format=GRAY8, width=32, height=24",
      "video/x-raw, format=GRAY8, width=32, framerate=0/1");
  assert_captures ("framerate=25/1", "video/x-raw, framerate=25/1");
  fake_fail (VIDIOC_ENUM_FMT, ENOTTY, G_MAXINT);
  assert_captures ("pixelformat=GREY", "video/x-raw, format=GRAY8");
}
GST_END_TEST

static void
count_stride_in_pixels (struct v4l2_pix_format_mplane *pix)
{
  pix->plane_fmt[0].bytesperline = pix->width;
}

static void
omit_stride (struct v4l2_pix_format_mplane *pix)
{
  pix->plane_fmt[0].bytesperline = 0;
}

static void
report_huge_size (struct v4l2_pix_format_mplane *pix)
{
  pix->width = G_MAXUINT32;
}

static void
report_no_size (struct v4l2_pix_format_mplane *pix)
{
  pix->height = 0;
}

GST_START_TEST (does_not_trust_the_reported_format)
{
  fake.amend = count_stride_in_pixels;
  assert_captures (" ", "video/x-raw, format=YUY2, width=64");
  fake.amend = omit_stride;
  assert_captures (" ", "video/x-raw, format=YUY2, width=64");
  fake.amend = report_huge_size;
  assert_refuses (" ", "*reports a format that cannot be: 4294967295x48*");
  fake.amend = report_no_size;
  assert_refuses (" ", "*reports a format that cannot be: *height=0*");
}
GST_END_TEST

GST_START_TEST (renegotiates_while_frames_are_held)
{
  g_autoptr (Rig) rig = rig_new ("! capsfilter name=filter");
  g_autoptr (GstElement) filter =
      gst_bin_get_by_name (GST_BIN (rig->pipeline), "filter");
  g_autoptr (GstBuffer) held = NULL;

  fake.cannot_orphan = __i__;
  held = capture_frame (rig_play (rig), GOOD_FRAME);
  gst_util_set_object_arg (G_OBJECT (filter), "caps", "video/x-raw");
  for (guint i = 0; i < 3; i++)
    gst_buffer_unref (capture_frame (rig, GOOD_FRAME));
  fail_unless_equals_int (fake_count (VIDIOC_STREAMON), 1);

  /* The change takes effect after the frame that is being waited for. */
  fake_wait_for_poll ();
  g_object_set (rig->src, "pixelformat", "GREY", NULL);
  gst_bus_set_flushing (GST_ELEMENT_BUS (rig->pipeline), TRUE);
  gst_bus_set_flushing (GST_ELEMENT_BUS (rig->pipeline), FALSE);
  gst_buffer_unref (capture_frame (rig, GOOD_FRAME));
  rig_wait_for_buffers (rig);
  fake_send (GOOD_FRAME);
  rig_expect_caps (rig, "video/x-raw, format=GRAY8, width=64");
  fail_unless_equals_int (rig->n_drains, fake.cannot_orphan);
  assert_fake_bytes (held, 0, 64 * 48 * 2, 0, 0, 0);
}
GST_END_TEST

GST_START_TEST (follows_a_delayed_caps_filter)
{
  g_autoptr (Rig) rig =
      rig_new ("! capsfilter name=filter "
               "caps-change-mode=delayed caps=video/x-raw,format=YUY2");
  g_autoptr (GstElement) filter =
      gst_bin_get_by_name (GST_BIN (rig->pipeline), "filter");

  gst_buffer_unref (capture_frame (rig_play (rig), GOOD_FRAME));
  fake_wait_for_poll ();
  gst_util_set_object_arg (
      G_OBJECT (filter), "caps", "video/x-raw,format=GRAY8");
  gst_bus_set_flushing (GST_ELEMENT_BUS (rig->pipeline), TRUE);
  gst_bus_set_flushing (GST_ELEMENT_BUS (rig->pipeline), FALSE);
  gst_buffer_unref (capture_frame (rig, GOOD_FRAME));
  rig_wait_for_buffers (rig);
  fake_send (GOOD_FRAME);
  rig_expect_caps (rig, "video/x-raw, format=GRAY8");
}
GST_END_TEST

GST_START_TEST (selects_the_input)
{
  assert_captures ("input=0", "video/x-raw");
  fail_unless_equals_int (fake_count (VIDIOC_S_INPUT), 0);
  assert_captures ("input=1", "video/x-raw");
  fail_unless_equals_int (fake.input, 1);
  assert_refuses (
      "input=2", "* has no input 2. It has 0 (Camera), 1 (Composite).");
}
GST_END_TEST

GST_START_TEST (sets_controls_in_order)
{
  g_autoptr (Rig) rig = rig_new ("extra-controls=\"c,"
                                 "white_balance_automatic=false,"
                                 "temperature_k=4000\"");

  fake.boolean = TRUE;
  rig_wait_for_buffers (rig_play (rig));
  fail_unless_equals_int (fake.boolean, FALSE);
  fail_unless_equals_int (fake.integer, 4000);

  gst_util_set_object_arg (G_OBJECT (rig->src), "extra-controls",
      "c, zoom=2, temperature-k=9000, white_balance_automatic=often");
  rig_expect (rig, GST_MESSAGE_WARNING,
      "*zoom (there is no such control), temperature-k (9000 is outside 2800 "
      "to 6500), white_balance_automatic (it takes a whole number*");
}
GST_END_TEST

void
add_negotiation_tests (TCase *tcase)
{
  tcase_add_test (tcase, keeps_the_present_format_untouched);
  tcase_add_test (tcase, changes_only_what_downstream_needs);
  tcase_add_test (tcase, prefers_colour_to_grey);
  tcase_add_test (tcase, properties_are_requests);
  tcase_add_test (tcase, adds_what_no_driver_knows);
  tcase_add_loop_test (tcase, colorimetry_is_asked_through_set_csc, 0, 2);
  tcase_add_test (tcase, extended_fields_count_only_with_priv);
  tcase_add_test (tcase, stock_elements_get_the_nearest_colorimetry);
  tcase_add_test (tcase, leaves_a_field_order_that_stock_caps_lack);
  tcase_add_test (tcase, captures_a_code_that_the_table_lacks);
  tcase_add_loop_test (tcase, compressed_frames_are_as_long_as_bytesused, 0,
      G_N_ELEMENTS (packet_formats));
  tcase_add_test (tcase, leaves_a_compressed_format_for_the_converter);
  tcase_add_test (tcase, names_the_decoder_if_all_formats_need_one);
  if (gst_registry_check_feature_version (
          gst_registry_get (), "jpegenc", 1, 0, 0))
    tcase_add_test (tcase, decodebin_takes_mjpeg);
  else
    skip_test ("decodebin_takes_mjpeg", "needs jpegenc");
  tcase_add_test (tcase, takes_sizes_between_the_listed_steps);
  tcase_add_test (tcase, a_failure_leaves_the_device_as_it_was);
  tcase_add_test (tcase, radio_rates_come_from_the_converter);
  tcase_add_test (tcase, works_without_optional_ioctls);
  tcase_add_test (tcase, does_not_trust_the_reported_format);
  tcase_add_loop_test (tcase, renegotiates_while_frames_are_held, 0, 2);
  tcase_add_test (tcase, follows_a_delayed_caps_filter);
  tcase_add_test (tcase, selects_the_input);
  tcase_add_test (tcase, sets_controls_in_order);
}

/* The public library: look-up, v4l2_format, colorimetry and layouts.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include <gst/v4l2pix/v4l2pix.h>
#include <string.h>

#include "common/harness.h"
#include "vivid/vivid.h"

#define SINGLE V4L2_BUF_TYPE_VIDEO_CAPTURE
#define MULTI V4L2_BUF_TYPE_VIDEO_CAPTURE_MPLANE
#define SIZE .width = 36, .height = 8

GST_START_TEST (test_lookup)
{
  guint count;
  g_autofree guint32 *fourccs = gst_v4l2pix_list_fourccs (&count);
  GError *error = NULL;

  fail_unless (count > 250);
  for (guint i = 0; i < count; i++)
    fail_unless (
        gst_v4l2pix_fourcc_from_string (
            gst_v4l2pix_fourcc_get_name (fourccs[i]), NULL) == fourccs[i]);
  fail_unless (
      gst_v4l2pix_fourcc_from_string ("pRAA", NULL) == V4L2_PIX_FMT_SRGGB10P);
  fail_if (gst_v4l2pix_fourcc_get_name (0));
  fail_if (gst_v4l2pix_fourcc_from_string ("v210", &error));
  fail_unless (error->domain == GST_V4L2PIX_ERROR);
  assert_fails (&error, GST_V4L2PIX_ERROR_UNSUPPORTED, "v210*no code*");
}
GST_END_TEST

static struct v4l2_format
reported_format (const VividFrame *frame)
{
  g_autoptr (GBytes) bytes = vivid_load (frame);
  struct v4l2_format format = {SINGLE, .fmt.pix = frame->pix};
  struct v4l2_pix_format_mplane *multi = &format.fmt.pix_mp;

  format.fmt.pix.priv = V4L2_PIX_FMT_PRIV_MAGIC;
  if (frame->n_buffers == 1)
    return format;
  format.type = MULTI;
  *multi = (struct v4l2_pix_format_mplane){frame->pix.width, frame->pix.height,
      frame->pix.pixelformat, frame->pix.field, frame->pix.colorspace,
      .num_planes = frame->n_buffers};
  for (guint p = 0; p < frame->n_buffers; p++) {
    multi->plane_fmt[p].bytesperline = frame->stride[p];
    multi->plane_fmt[p].sizeimage =
        (p + 1 < frame->n_buffers ? frame->offset[p + 1]
                                  : g_bytes_get_size (bytes)) -
        frame->offset[p];
  }
  return format;
}

GST_START_TEST (test_driver_formats_come_back)
{
  guint count;
  const VividFrame *frames = vivid_frames (&count);

  for (const VividFrame *f = frames; f < frames + count; f++) {
    struct v4l2_format format = reported_format (f), back;
    g_autoptr (GstCaps) caps =
        gst_v4l2pix_caps_from_v4l2_format (&format, NULL);
    g_autoptr (GstV4l2PixInfo) info =
        gst_v4l2pix_info_new_from_caps (caps, NULL);
    g_autoptr (GBytes) bytes = vivid_load (f);

    fail_unless (gst_v4l2pix_info_get_size (info) == g_bytes_get_size (bytes),
        "%s", f->file);
    for (guint p = 0; p < f->n_buffers; p++) {
      fail_unless_equals_int (
          gst_v4l2pix_info_get_stride (info, p), f->stride[p]);
      fail_unless_equals_int (
          gst_v4l2pix_info_get_offset (info, p), f->offset[p]);
    }

    fail_unless (
        gst_v4l2pix_caps_to_v4l2_format (caps, format.type, &back, NULL), "%s",
        f->file);
    /* These come first in both structures. */
    fail_unless_equals_int (back.fmt.pix.width, f->pix.width);
    fail_unless_equals_int (back.fmt.pix.height, f->pix.height);
    fail_unless_equals_int (back.fmt.pix.field, f->pix.field);
    if (format.type == SINGLE) {
      fail_unless_equals_int (back.fmt.pix.bytesperline, f->pix.bytesperline);
      fail_unless_equals_int (back.fmt.pix.sizeimage, f->pix.sizeimage);
    } else if (back.fmt.pix_mp.num_planes > 1) {
      fail_if (memcmp (back.fmt.pix_mp.plane_fmt, format.fmt.pix_mp.plane_fmt,
                   sizeof back.fmt.pix_mp.plane_fmt),
          "%s", f->file);
    }
  }
}
GST_END_TEST

GST_START_TEST (test_caps_from_v4l2_format)
{
  static const struct
  {
    struct v4l2_format format;
    const gchar *caps;
  } cases[] = {
      /* Without the magic number, the later fields are rubbish. */
      {{SINGLE,
           .fmt.pix = {SIZE, V4L2_PIX_FMT_ARGB32, .flags = 1,
               .quantization = V4L2_QUANTIZATION_LIM_RANGE}},
          "video/x-raw, format=ARGB, colorimetry=sRGB"},
      {{SINGLE,
           .fmt.pix = {SIZE, V4L2_PIX_FMT_ARGB32,
               .priv = V4L2_PIX_FMT_PRIV_MAGIC, .flags = 1,
               .quantization = V4L2_QUANTIZATION_LIM_RANGE}},
          "video/x-v4l2, premultiplied-alpha=true, quantization=limited"},
      {{SINGLE,
           .fmt.pix = {SIZE, V4L2_PIX_FMT_HSV24,
               .priv = V4L2_PIX_FMT_PRIV_MAGIC, .hsv_enc = V4L2_HSV_ENC_256}},
          "video/x-v4l2, hsv-enc=hsv256"},
      {{SINGLE, .fmt.pix = {SIZE, V4L2_PIX_FMT_YUYV, .colorspace = 4}},
          "video/x-raw, colorimetry=2:4:5:0"},
      {{SINGLE,
           .fmt.pix = {SIZE, V4L2_PIX_FMT_YUYV, .colorspace = G_MAXUINT32}},
          "video/x-raw, colorimetry=2:4:7:1"},
      {{SINGLE, .fmt.pix = {SIZE, V4L2_PIX_FMT_MJPEG, .sizeimage = 999}},
          "image/jpeg, width=36, height=8"},
      {{SINGLE,
           .fmt.pix = {SIZE, v4l2_fourcc ('A', 'B', 'C', 'D'),
               .bytesperline = 50}},
          "video/x-v4l2, format=ABCD, bytesperline=50"},
      {{SINGLE, .fmt.pix = {SIZE, 0x01020304}},
          "video/x-v4l2, format=(string)0x01020304"},
      /* A code that spells another format's name. */
      {{SINGLE, .fmt.pix = {SIZE, v4l2_fourcc ('Y', '4', ' ', ' ')}},
          "video/x-v4l2, width=36"},
      {{MULTI,
           .fmt.pix_mp = {SIZE, V4L2_PIX_FMT_NV12M, .num_planes = 2,
               .plane_fmt = {{4096, 64}, {256, 48}}}},
          "video/x-v4l2, format=NV12M, plane-strides=<64,48>, "
          "plane-offsets=<0,4096>, sizeimage=4352"},
      /* uvcvideo counts both planes in bytesperline. */
      {{SINGLE,
           .fmt.pix = {640, 480, V4L2_PIX_FMT_INZI, V4L2_FIELD_NONE, 2560,
               2560 * 480}},
          "video/x-v4l2, format=INZI, width=640"},
      {{V4L2_BUF_TYPE_SDR_CAPTURE, .fmt.sdr = {V4L2_SDR_FMT_CU8, 4096}},
          "application/x-v4l2-sdr, format=CU8"},
  };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autoptr (GstCaps) caps =
        gst_v4l2pix_caps_from_v4l2_format (&cases[i].format, NULL);
    struct v4l2_format back;

    assert_caps_have (caps, cases[i].caps);
    fail_unless (gst_caps_is_writable (caps));
    fail_unless (gst_v4l2pix_caps_to_v4l2_format (
        caps, cases[i].format.type, &back, NULL));
    fail_unless (back.type == V4L2_BUF_TYPE_SDR_CAPTURE
            ? back.fmt.sdr.pixelformat == V4L2_SDR_FMT_CU8
            : back.fmt.pix.pixelformat == cases[i].format.fmt.pix.pixelformat,
        "%s", cases[i].caps);
  }
}
GST_END_TEST

GST_START_TEST (test_bad_v4l2_formats)
{
  static const struct
  {
    struct v4l2_format format;
    gint code;
    const gchar *message;
  } cases[] = {
      {{V4L2_BUF_TYPE_VBI_CAPTURE}, GST_V4L2PIX_ERROR_UNSUPPORTED,
          "*type is 4*"},
      {{SINGLE}, GST_V4L2PIX_ERROR_INVALID, "no pixel format*"},
      {{SINGLE, .fmt.pix = {G_MAXUINT32, 8, V4L2_PIX_FMT_YUYV}},
          GST_V4L2PIX_ERROR_TOO_LARGE, "4294967295x8*"},
      {{SINGLE, .fmt.pix = {SIZE, V4L2_PIX_FMT_YUYV, 10}},
          GST_V4L2PIX_ERROR_INVALID, "field is 10*"},
      {{SINGLE, .fmt.pix = {SIZE, V4L2_PIX_FMT_YUYV, .bytesperline = 36}},
          GST_V4L2PIX_ERROR_INVALID, "* 36 *72"},
      {{SINGLE, .fmt.pix = {SIZE, V4L2_PIX_FMT_YUYV, .sizeimage = G_MAXUINT32}},
          GST_V4L2PIX_ERROR_TOO_LARGE, "*4294967295*"},
      {{MULTI, .fmt.pix_mp = {SIZE, V4L2_PIX_FMT_NV12M, .num_planes = 200}},
          GST_V4L2PIX_ERROR_INVALID, "num_planes is 200*"},
      {{MULTI,
           .fmt.pix_mp = {SIZE, V4L2_PIX_FMT_YUV420M, .num_planes = 2,
               .plane_fmt = {{288, 36}, {144, 36}}}},
          GST_V4L2PIX_ERROR_INVALID, "*2 entries*3*"},
  };
  GError *error = NULL;

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    fail_if (gst_v4l2pix_caps_from_v4l2_format (&cases[i].format, &error));
    assert_fails (&error, cases[i].code, cases[i].message);
  }
}
GST_END_TEST

static gboolean
to_v4l2 (
    const gchar *text, guint32 type, struct v4l2_format *format, GError **error)
{
  g_autoptr (GstCaps) caps = gst_caps_from_string (text);

  gst_caps_set_simple (
      caps, "width", G_TYPE_INT, 36, "height", G_TYPE_INT, 8, NULL);
  return gst_v4l2pix_caps_to_v4l2_format (caps, type, format, error);
}

GST_START_TEST (test_caps_to_v4l2_format)
{
  static const gchar *const unsayable[][2] = {
      {"video/x-raw, format=I420", "*stride 20*"},
      {"video/x-raw, format=v210", "*no code*v210"},
      {"video/x-raw, format=NV12, colorimetry=bt2100-hlg", "*colorimetry*"},
      {"video/x-v4l2, format=Y10, sample-shift=6", "*sample-shift*"},
  };
  struct v4l2_format format;
  GError *error = NULL;

  fail_unless (to_v4l2 (
      "video/x-raw, format=NV12, colorimetry=1:4:7:1", SINGLE, &format, NULL));
  fail_unless (format.fmt.pix.priv == V4L2_PIX_FMT_PRIV_MAGIC);
  fail_unless_equals_int (format.fmt.pix.colorspace, V4L2_COLORSPACE_JPEG);
  fail_unless_equals_int (format.fmt.pix.xfer_func, V4L2_XFER_FUNC_SRGB);
  fail_unless_equals_int (format.fmt.pix.ycbcr_enc, V4L2_YCBCR_ENC_601);
  fail_unless_equals_int (
      format.fmt.pix.quantization, V4L2_QUANTIZATION_FULL_RANGE);

  /* GStreamer's chroma stride of 20 takes a buffer for each plane. */
  fail_unless (to_v4l2 ("video/x-raw, format=I420", MULTI, &format, NULL));
  fail_unless_equals_int (format.fmt.pix_mp.pixelformat, V4L2_PIX_FMT_YUV420M);
  fail_unless_equals_int (format.fmt.pix_mp.plane_fmt[2].bytesperline, 20);
  fail_unless_equals_int (format.fmt.pix_mp.plane_fmt[2].sizeimage, 80);

  for (guint i = 0; i < G_N_ELEMENTS (unsayable); i++) {
    fail_if (to_v4l2 (unsayable[i][0], SINGLE, &format, &error));
    assert_fails (&error, GST_V4L2PIX_ERROR_UNSUPPORTED, unsayable[i][1]);
  }
}
GST_END_TEST

GST_START_TEST (test_colorimetry)
{
  guint32 colorspace, xfer_func, encoding, quantization;
  GstVideoColorimetry colorimetry;

  fail_unless (gst_v4l2pix_colorimetry_from_v4l2 (
      V4L2_PIX_FMT_RGB24, 0, 0, 0, 0, &colorimetry));
  fail_unless (gst_video_colorimetry_matches (&colorimetry, "sRGB"));
  fail_if (gst_v4l2pix_colorimetry_from_v4l2 (V4L2_PIX_FMT_NV12,
      V4L2_COLORSPACE_REC709, 0, V4L2_YCBCR_ENC_XV709, 0, &colorimetry));
  fail_unless (gst_video_colorimetry_matches (&colorimetry, "bt709"));

  gst_video_colorimetry_from_string (&colorimetry, "bt2100-pq");
  fail_unless (gst_v4l2pix_colorimetry_to_v4l2 (V4L2_PIX_FMT_NV12, &colorimetry,
      &colorspace, &xfer_func, &encoding, &quantization));
  fail_unless (colorspace == V4L2_COLORSPACE_BT2020 &&
      xfer_func == V4L2_XFER_FUNC_SMPTE2084 &&
      encoding == V4L2_YCBCR_ENC_BT2020 &&
      quantization == V4L2_QUANTIZATION_LIM_RANGE);
  gst_video_colorimetry_from_string (&colorimetry, "bt2100-hlg");
  fail_if (gst_v4l2pix_colorimetry_to_v4l2 (V4L2_PIX_FMT_NV12, &colorimetry,
      &colorspace, &xfer_func, &encoding, &quantization));
}
GST_END_TEST

static void
count_release (gpointer counter)
{
  ++*(guint *) counter;
}

GST_START_TEST (test_wrap_planes)
{
  g_autoptr (GstV4l2PixInfo) info =
      gst_v4l2pix_info_new ("NV12M", 8, 4, 0, NULL);
  g_autoptr (GstCaps) caps = gst_v4l2pix_info_to_caps (info);
  guint8 luma[64], chroma[16];
  gpointer planes[] = {luma, chroma};
  gsize sizes[] = {sizeof luma, sizeof chroma};
  guint released = 0;
  GError *error = NULL;
  GstBuffer *buffer =
      gst_v4l2pix_info_wrap_planes (info, GST_MEMORY_FLAG_READONLY, 2, planes,
          sizes, &released, count_release, NULL);
  GstMemory *memory = gst_buffer_get_memory (buffer, 1);
  GstVideoFrame frame;
  GstVideoInfo video;

  fail_unless (gst_video_info_from_caps (&video, caps));
  fail_unless_equals_int (gst_buffer_get_size (buffer), video.size);
  fail_unless (gst_video_frame_map (&frame, &video, buffer, GST_MAP_READ));
  fail_unless (frame.data[0] == luma && frame.data[1] == chroma);
  gst_video_frame_unmap (&frame);
  gst_buffer_unref (buffer);
  fail_unless_equals_int (released, 0);
  gst_memory_unref (memory);
  fail_unless_equals_int (released, 1);

  sizes[0] = 47;
  fail_if (gst_v4l2pix_info_wrap_planes (
      info, 0, 1, planes, sizes, &released, count_release, &error));
  assert_fails (&error, GST_V4L2PIX_ERROR_SHORT_FRAME, "*47*48");
  sizes[1] = 15;
  fail_if (gst_v4l2pix_info_wrap_planes (
      info, 0, 2, planes, sizes, &released, count_release, &error));
  assert_fails (&error, GST_V4L2PIX_ERROR_SHORT_FRAME, "plane 1*15*16");
  fail_unless_equals_int (released, 1);
}
GST_END_TEST

static Suite *
formats_suite (void)
{
  Suite *suite = suite_create ("formats");
  TCase *general = tcase_create ("general");

  suite_add_tcase (suite, general);
  tcase_add_test (general, test_lookup);
  tcase_add_test (general, test_driver_formats_come_back);
  tcase_add_test (general, test_caps_from_v4l2_format);
  tcase_add_test (general, test_bad_v4l2_formats);
  tcase_add_test (general, test_caps_to_v4l2_format);
  tcase_add_test (general, test_colorimetry);
  tcase_add_test (general, test_wrap_planes);
  return suite;
}

GST_CHECK_MAIN (formats)

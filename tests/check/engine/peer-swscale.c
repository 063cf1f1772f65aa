/* Layouts that GStreamer lacks, against FFmpeg's swscale.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "support/peer.h"

#include <libavutil/pixdesc.h>
#include <libswscale/swscale.h>

static enum AVPixelFormat
format_of (const Image *image)
{
  static const gchar *const names[][2] = {{"RGB332", "rgb8"},
      {"RGB444 XRGB444", "rgb444le"}, {"XBGR444", "bgr444le"},
      {"RGB555X XRGB555X", "rgb555be"}, {"RGB565X", "rgb565be"},
      {"RGB24", "rgb24"}, {"RGB48", "rgb48le"}, {"BGR48", "bgr48le"},
      {"RGBA64_LE", "rgba64le"}, {"Y10", "gray10le"}, {"Y12", "gray12le"},
      {"Y14", "gray14le"}, {"Y16", "gray16le"}, {"NV42", "nv42"},
      {"YUV444M", "yuv444p"}};

  FOR_EACH (name, names)
    if (format_matches ((*name)[0], image->layout.format->name))
      return av_get_pix_fmt ((*name)[1]);
  return AV_PIX_FMT_NONE;
}

static void
run_swscale (const Image *in, Image *out)
{
  gint width = in->layout.width, height = in->layout.height;
  V4l2PixFrame from = image_frame (in), to = image_frame (out);
  struct SwsContext *context = sws_getContext (width, height, format_of (in),
      width, height, format_of (out),
      SWS_POINT | SWS_ACCURATE_RND | SWS_FULL_CHR_H_INT | SWS_FULL_CHR_H_INP,
      NULL, NULL, NULL);

  fail_unless (context != NULL, "%s", in->layout.format->name);
  assert_equals_int (sws_scale (context, (const guint8 *const *) from.data,
                         from.stride, 0, height, to.data, to.stride),
      height);
  sws_freeContext (context);
}

GST_START_TEST (test_layouts)
{
  check_against_peer (run_swscale, swscale_cases, 128, 16);
}
GST_END_TEST;

static Suite *
peer_swscale_suite (void)
{
  Suite *suite = suite_create ("peer_swscale");
  TCase *tcase = add_sweep_case (suite);

  tcase_add_test (tcase, test_layouts);
  return suite;
}

GST_CHECK_MAIN (peer_swscale);

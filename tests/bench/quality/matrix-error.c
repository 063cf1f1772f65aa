/* Prints the error of each converter over all 2^24 triples of 8-bit codes.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "format/colorimetry.h"
#include "support/triples.h"

#include <libswscale/swscale.h>
#include <libyuv/convert_argb.h>
#include <libyuv/convert_from_argb.h>

/* Planar 4:2:2 to B G R X, or that to 4:4:4. FALSE if it lacks the matrix. */
typedef gboolean (*Contender) (const Image *in, Image *out);

static gboolean
run_ours (const Image *in, Image *out)
{
  convert (in, out, NULL);
  return TRUE;
}

static void
wrap_frame (GstVideoFrame *frame, const Image *image)
{
  GstVideoColorimetry *colorimetry = &frame->info.colorimetry;

  gst_video_info_set_format (&frame->info,
      gst_video_format_from_string (image->layout.format->stock), TRIPLES_SIDE,
      TRIPLES_SIDE);
  v4l2pix_color_to_gst (
      &image->color, image->layout.format->model, colorimetry);
  for (guint p = 0; p < image->layout.n_planes; p++)
    frame->data[p] = image->data + image->layout.offset[p];
}

/* The library under videoconvert, with the element's defaults. */
static gboolean
run_videoconvert (const Image *in, Image *out)
{
  GstVideoFrame from = {0}, to = {0};
  GstVideoConverter *converter;

  wrap_frame (&from, in);
  wrap_frame (&to, out);
  converter = gst_video_converter_new (&from.info, &to.info, NULL);
  gst_video_converter_frame (converter, &from, &to);
  gst_video_converter_free (converter);
  return TRUE;
}

static gboolean
run_swscale (const Image *in, Image *out)
{
  gboolean to_rgb = in->layout.n_planes > 1;
  const V4l2PixColor *yuv = to_rgb ? &in->color : &out->color;
  const int *matrix = sws_getCoefficients (
      yuv->encoding == V4L2PIX_ENCODING_BT601       ? SWS_CS_ITU601
          : yuv->encoding == V4L2PIX_ENCODING_BT709 ? SWS_CS_ITU709
                                                    : SWS_CS_BT2020);
  V4l2PixFrame from = image_frame (in), to = image_frame (out);
  struct SwsContext *context = sws_getContext (TRIPLES_SIDE, TRIPLES_SIDE,
      to_rgb ? AV_PIX_FMT_YUV422P : AV_PIX_FMT_BGR0, TRIPLES_SIDE, TRIPLES_SIDE,
      to_rgb ? AV_PIX_FMT_BGR0 : AV_PIX_FMT_YUV444P, SWS_BICUBIC, NULL, NULL,
      NULL);

  sws_setColorspaceDetails (context, matrix, !in->color.limited_range, matrix,
      !out->color.limited_range, 0, 1 << 16, 1 << 16);
  sws_scale (context, (const guint8 *const *) from.data, from.stride, 0,
      TRIPLES_SIDE, to.data, to.stride);
  sws_freeContext (context);
  return TRUE;
}

static gboolean
run_libyuv (const Image *in, Image *out)
{
  const struct YuvConstants *matrices[][2] = {
      [V4L2PIX_ENCODING_BT601] = {&kYuvJPEGConstants, &kYuvI601Constants},
      [V4L2PIX_ENCODING_BT709] = {&kYuvF709Constants, &kYuvH709Constants},
      [V4L2PIX_ENCODING_BT2020] = {&kYuvV2020Constants, &kYuv2020Constants},
  };
  V4l2PixFrame from = image_frame (in), to = image_frame (out);

  if (in->layout.n_planes > 1)
    return !I422ToARGBMatrix (from.data[0], from.stride[0], from.data[1],
        from.stride[1], from.data[2], from.stride[2], to.data[0], to.stride[0],
        matrices[in->color.encoding][in->color.limited_range], TRIPLES_SIDE,
        TRIPLES_SIDE);
  return out->color.encoding == V4L2PIX_ENCODING_BT601 &&
      out->color.limited_range &&
      !ARGBToI444 (from.data[0], from.stride[0], to.data[0], to.stride[0],
          to.data[1], to.stride[1], to.data[2], to.stride[2], TRIPLES_SIDE,
          TRIPLES_SIDE);
}

static void
print_cell (Contender contender, Image *in, Image *out)
{
  TripleErrors errors = {0};

  for (gint second = 0; second < 256; second++) {
    triples_fill (in, second);
    if (!contender (in, out)) {
      g_print (" none |");
      return;
    }
    triples_measure (in, out, second, &errors);
  }
  g_print (" %.2f (%+.3f) |", errors.largest, triples_worst_mean (&errors));
}

static void
print_rows (const gchar *direction, const gchar *from, const gchar *to)
{
  static const Contender contenders[] = {
      run_ours, run_videoconvert, run_swscale, run_libyuv};
  static const V4l2PixEncoding matrices[] = {
      V4L2PIX_ENCODING_BT601, V4L2PIX_ENCODING_BT709, V4L2PIX_ENCODING_BT2020};
  g_autoptr (Image) in = image_new (from, TRIPLES_SIDE, TRIPLES_SIDE, 0);
  g_autoptr (Image) out = image_new (to, TRIPLES_SIDE, TRIPLES_SIDE, 0);
  V4l2PixColor *yuv = in->color.encoding ? &in->color : &out->color;

  for (guint i = 0; i < 2 * G_N_ELEMENTS (matrices); i++) {
    yuv->encoding = matrices[i / 2];
    yuv->limited_range = i % 2 == 0;
    g_print ("| %s, %s %s |", direction, reference_color (yuv).encoding.name,
        yuv->limited_range ? "limited" : "full");
    for (guint j = 0; j < G_N_ELEMENTS (contenders); j++)
      print_cell (contenders[j], in, out);
    g_print ("\n");
  }
}

int
main (int argc, char **argv)
{
  gst_init (&argc, &argv);
  av_log_set_level (AV_LOG_ERROR);
  g_print ("| Largest error (mean) | v4l2pixconvert | videoconvert | swscale | "
           "libyuv |\n|---|---|---|---|---|\n");
  print_rows ("To RGB", "YUV422P", "XBGR32");
  print_rows ("From RGB", "XBGR32", "YUV444M");
  return 0;
}

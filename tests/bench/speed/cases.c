/* The conversions of the race, and the peers that do them.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "cases.h"

#include "format/layout.h"
#include "format/lookup.h"

#define RAW(format) "video/x-raw,format=" format
#define BT601(format) RAW (format) ",colorimetry=bt601"
/* With BT.601's primaries and curve, so that all do the matrix alone. */
#define RGB601(format) RAW (format) ",colorimetry=1:1:16:4"
#define V4L2(format)                                                           \
  (&(const CaseSide){format, NULL, "video/x-v4l2,format=" format})
#define VIDEOCONVERT "videoconvert n-threads=1"
#define REMAP VIDEOCONVERT " gamma-mode=remap primaries-mode=fast"

static const CaseSide yuyv = {"YUYV", "yuyv422", BT601 ("YUY2")};
static const CaseSide uyvy = {"UYVY", "uyvy422", BT601 ("UYVY")};
static const CaseSide nv12 = {"NV12", "nv12", BT601 ("NV12")};
static const CaseSide i420 = {"YUV420", "yuv420p", BT601 ("I420")};
static const CaseSide p010 = {"P010", "p010le", BT601 ("P010_10LE")};
static const CaseSide bgrx = {"XBGR32", "bgr0", RAW ("BGRx")};
static const CaseSide bgr = {"BGR24", "bgr24", RAW ("BGR")};
static const CaseSide rgb = {"RGB24", "rgb24", RAW ("RGB")};
static const CaseSide rgb565 = {"RGB565", "rgb565le", RAW ("RGB16")};
static const CaseSide bgrx601 = {"XBGR32", "bgr0", RGB601 ("BGRx")};
static const CaseSide rgb601 = {"RGB24", "rgb24", RGB601 ("RGB")};
static const CaseSide rggb = {
    "SRGGB8", "bayer_rggb8", "video/x-bayer,format=rggb"};
static const CaseSide wide_gamut = {
    "YUV420", NULL, RAW ("I420") ",colorimetry=2:6:5:7"};
static const CaseSide narrow_gamut = {
    "YUV420", NULL, RAW ("I420") ",colorimetry=bt709"};
static const CaseSide webcam = {
    "YUV420", NULL, RAW ("I420") ",colorimetry=2:4:7:1"};
static const CaseSide pq = {
    "I420_10LE", NULL, RAW ("I420_10LE") ",colorimetry=bt2100-pq"};
static const CaseSide sensor = {
    "SRGGB10", NULL, "video/x-v4l2,format=SRGGB10,colorspace=raw"};
static const CaseSide packed_sensor = {
    "SRGGB10P", NULL, "video/x-v4l2,format=SRGGB10P,colorspace=raw"};
static const CaseSide srgb_bgr = {
    "BGR24", NULL, RAW ("BGR") ",colorimetry=sRGB"};
static const CaseSide hd_nv12 = {
    "NV12", NULL, RAW ("NV12") ",colorimetry=bt709"};
static const CaseSide any_nv12 = {"NV12", NULL, RAW ("NV12")};
static const CaseSide gray16 = {"Y16", NULL, RAW ("GRAY16_LE")};

const Case race_cases[] = {
    {"YUYV>BGRx", &yuyv, &bgrx, VIDEOCONVERT},
    {"YUYV>BGR", &yuyv, &bgr, VIDEOCONVERT},
    {"YUYV>I420", &yuyv, &i420, VIDEOCONVERT},
    {"UYVY>NV12", &uyvy, &nv12, VIDEOCONVERT},
    {"NV12>BGRx", &nv12, &bgrx, VIDEOCONVERT},
    {"NV12>RGB", &nv12, &rgb, VIDEOCONVERT},
    {"NV12>I420", &nv12, &i420, VIDEOCONVERT},
    {"I420>BGRx", &i420, &bgrx, VIDEOCONVERT},
    {"BGRx>NV12", &bgrx601, &nv12, VIDEOCONVERT},
    {"BGRx>YUYV", &bgrx601, &yuyv, VIDEOCONVERT},
    {"RGB>I420", &rgb601, &i420, VIDEOCONVERT},
    {"RGB565>BGRx", &rgb565, &bgrx, VIDEOCONVERT},
    {"P010>NV12", &p010, &nv12, VIDEOCONVERT},
    {"SRGGB8>BGRx", &rggb, &bgrx, "bayer2rgb"},
    {"BT2020>BT709", &wide_gamut, &narrow_gamut, REMAP, NULL,
        CASE_THROUGH_LIGHT},
    {"sRGB>BT709", &webcam, &narrow_gamut, REMAP, NULL, CASE_THROUGH_LIGHT},
    {"PQ>BT709", &pq, &narrow_gamut, REMAP, "tone-map=bt2390",
        CASE_THROUGH_LIGHT},
    {"SRGGB10>BGR", &sensor, &srgb_bgr, NULL, "look=natural",
        CASE_THROUGH_LIGHT},
    {"SRGGB10P>NV12", &packed_sensor, &hd_nv12, NULL, "look=natural",
        CASE_THROUGH_LIGHT},
    {"SRGGB8>BGR", &rggb, &bgr, NULL, "demosaic=sharp", CASE_UNMATCHED},
    {"SRGGB10P>BGRx", V4L2 ("SRGGB10P"), &bgrx},
    {"SRGGB12>NV12", V4L2 ("SRGGB12"), &any_nv12},
    {"Y10P>GRAY16", V4L2 ("Y10P"), &gray16},
    {"M420>NV12", V4L2 ("M420"), &any_nv12},
    {"Y41P>BGRx", V4L2 ("Y41P"), &bgrx},
};

const guint n_race_cases = G_N_ELEMENTS (race_cases);

const Case *
case_find (const gchar *name)
{
  for (guint i = 0; i < n_race_cases; i++) {
    if (g_str_equal (race_cases[i].name, name))
      return &race_cases[i];
  }
  g_error ("there is no case %s", name);
}

static gsize
frame_size (const CaseSide *side, gint width, gint height)
{
  V4l2PixLayout layout;

  v4l2pix_layout_init (
      &layout, v4l2pix_format_parse (side->format, NULL), width, height);
  v4l2pix_layout_resolve (&layout, NULL, NULL);
  return layout.size;
}

Frames
case_frames (const Case *race_case, gint width, gint height)
{
  return (Frames){width, height, frame_size (race_case->in, width, height),
      frame_size (race_case->out, width, height)};
}

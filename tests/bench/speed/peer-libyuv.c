/* The race's conversions in libyuv.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include <libyuv.h>

#include "cases.h"

#define W frames->width
#define H frames->height
#define PACKED(p, bytes) p, W *(bytes)
#define SEMI_PLANAR(p) p, W, (p) + W *H, W
#define PLANAR(p) p, W, (p) + W *H, W / 2, (p) + W *H * 5 / 4, W / 2

#define CALL(name, ...)                                                        \
  static void run_##name (                                                     \
      gpointer data, const Frames *frames, guint8 *in, guint8 *out)            \
  {                                                                            \
    name (__VA_ARGS__);                                                        \
  }

/* clang-format off */
CALL (YUY2ToARGB, PACKED (in, 2), PACKED (out, 4), W, H)
CALL (YUY2ToI420, PACKED (in, 2), PLANAR (out), W, H)
CALL (UYVYToNV12, PACKED (in, 2), SEMI_PLANAR (out), W, H)
CALL (NV12ToARGB, SEMI_PLANAR (in), PACKED (out, 4), W, H)
CALL (NV12ToRAW, SEMI_PLANAR (in), PACKED (out, 3), W, H)
CALL (NV12ToI420, SEMI_PLANAR (in), PLANAR (out), W, H)
CALL (I420ToARGB, PLANAR (in), PACKED (out, 4), W, H)
CALL (ARGBToNV12, PACKED (in, 4), SEMI_PLANAR (out), W, H)
CALL (ARGBToYUY2, PACKED (in, 4), PACKED (out, 2), W, H)
CALL (RAWToI420, PACKED (in, 3), PLANAR (out), W, H)
CALL (RGB565ToARGB, PACKED (in, 2), PACKED (out, 4), W, H)
CALL (Convert16To8Plane, (guint16 *) in, W, out, W, 256, W, H * 3 / 2)
/* clang-format on */

static const struct
{
  const gchar *name;
  Contender contender;
} calls[] = {
    {"YUYV>BGRx", {run_YUY2ToARGB}},
    {"YUYV>I420", {run_YUY2ToI420}},
    {"UYVY>NV12", {run_UYVYToNV12}},
    {"NV12>BGRx", {run_NV12ToARGB}},
    {"NV12>RGB", {run_NV12ToRAW}},
    {"NV12>I420", {run_NV12ToI420}},
    {"I420>BGRx", {run_I420ToARGB}},
    {"BGRx>NV12", {run_ARGBToNV12}},
    {"BGRx>YUYV", {run_ARGBToYUY2}},
    {"RGB>I420", {run_RAWToI420}},
    {"RGB565>BGRx", {run_RGB565ToARGB}},
    {"P010>NV12", {run_Convert16To8Plane}},
};

Contender
libyuv_contender (const Case *race_case, guint vector_bytes)
{
#ifdef __x86_64__
  MaskCpuFlags (vector_bytes > 16
          ? -1
          : ~(kCpuHasAVX | kCpuHasAVX2 | kCpuHasFMA3 | kCpuHasF16C |
                kCpuHasAVX512BW | kCpuHasAVX512VL | kCpuHasAVX512VBMI));
#endif
  for (guint i = 0; i < G_N_ELEMENTS (calls); i++) {
    if (g_str_equal (calls[i].name, race_case->name))
      return calls[i].contender;
  }
  return (Contender){NULL};
}

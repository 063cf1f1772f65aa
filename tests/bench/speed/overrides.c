/* What each kernel of a vector set gains over the one it would inherit from ORC.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

/* Usage: overrides [PART-OF-A-KERNEL'S-NAME]
 *
 * It takes each kernel out of the set in turn, and times the conversions whose
 * plans then change. V4L2PIX_KERNELS chooses the set. */

#include <string.h>

#include "contest.h"
#include "engine-contender.h"
#include "kernels/kernels.h"

#define ROUNDS 5
#define WIDTH 1920
#define HEIGHT 1080

/* Chosen to lean on one kernel each. */
static const EngineCase conversions[] = {
    {"YUYV", "XBGR32"},
    {"YUYV", "YUV420"},
    {"YUYV", "YUV444M"},
    {"YUYV", "RGB565"},
    {"A420", "ABGR32"},
    {"RGB565", "GBR"},
    {"RGB565", "ARGB64"},
    {"NV12", "YUV420"},
    {"YUV420", "NV12"},
    {"NV12", "GREY"},
    {"NV12", "P010"},
    {"NV12", "RGB48"},
    {"YUV420", "YUV410"},
    {"YUV410", "YUV420"},
    {"YUV444M", "XBGR32"},
    {"YUV444M", "NV12"},
    {"NV24", "NV12"},
    {"AYUV64", "AYUV32"},
    {"RGB48", "NV12"},
    {"Y41P", "XBGR32"},
    {"P010", "NV12"},
    {"P010", "XBGR32"},
    {"P010", "XBGR32", "chroma-filter=box"},
    {"Y210", "P010"},
    {"XBGR32", "NV12"},
    {"XBGR32", "P010"},
    {"XBGR32", "VUYX32"},
    {"XBGR32", "RGB565"},
    {"XBGR32", "HSV32"},
    {"YUV24", "YUV444M"},
    {"RGB565", "XBGR32"},
    {"RGBA1010102", "ABGR32"},
    {"Y10", "Y16"},
    {"Y10P", "GREY"},
    {"Y16", "GREY", "black-level=256"},
    {"SRGGB8", "XBGR32"},
    {"SRGGB8", "XBGR32", "demosaic=sharp"},
    {"SRGGB10P", "XBGR32", "black-level=64"},
    {"SRGGB12", "NV12", "black-level=256"},
    {"SRGGB12", "RGB48"},
    {"SRGGB10", "BGR24", "look=natural"},
};

#define MEMBER(name)                                                           \
  {                                                                            \
#name, offsetof(V4l2PixKernels, name)                                      \
  }

static const struct
{
  const gchar *name;
  gsize offset;
  /* For a kernel that leaves no trace in the plan: a conversion that uses it. */
  EngineCase user;
} members[] = {MEMBER (mean[0]), MEMBER (mean[1]), MEMBER (mean[2]),
    MEMBER (interleave), MEMBER (deinterleave), MEMBER (gain_offset),
    MEMBER (levels), MEMBER (narrow_matrix_row), MEMBER (wide_matrix_row),
    MEMBER (floats), MEMBER (shuffle), MEMBER (upsample), MEMBER (downsample),
    {"copy", offsetof (V4l2PixKernels, copy), {"YUV444M", "YVU444M"}},
    {"yuv_band_to_rgb", offsetof (V4l2PixKernels, yuv_band_to_rgb),
        {"NV12", "XBGR32"}}};

static const V4l2PixKernels *planned_set;

/* The linker sends the planner's call to the second of these. */
const V4l2PixKernels *__real_v4l2pix_kernels_choose (const gchar *cap);
const V4l2PixKernels *__wrap_v4l2pix_kernels_choose (const gchar *cap);

const V4l2PixKernels *
__wrap_v4l2pix_kernels_choose (const gchar *cap)
{
  return planned_set;
}

/* The time without the kernel over the time with it, or 0 if it is not used. */
static gdouble
measure_gain (const EngineCase *conversion, gboolean is_user,
    const V4l2PixKernels *const sets[2])
{
  Frames frames = {WIDTH, HEIGHT};
  Contender both[2];
  gboolean differs;
  gdouble ms[2];

  for (guint i = 0; i < 2; i++) {
    planned_set = sets[i];
    both[i] = contender_from_engine (conversion, &frames);
  }
  differs = is_user || engine_plans_differ (both);
  contest_run (both, 2, &frames, differs ? ROUNDS : 0, ms);
  return differs ? ms[1] / ms[0] : 0;
}

static void
report (const gchar *name, const EngineCase *user,
    const V4l2PixKernels *const sets[2])
{
  const EngineCase *best = user;
  gdouble most = user ? measure_gain (user, TRUE, sets) : 0;

  for (guint i = 0; !user && i < G_N_ELEMENTS (conversions); i++) {
    const gdouble gain = measure_gain (&conversions[i], FALSE, sets);

    if (gain > most) {
      most = gain;
      best = &conversions[i];
    }
  }
  if (best)
    g_print ("| `%s` | %s>%s %s | %.2f |\n", name, best->from, best->to,
        best->options ? best->options : "", most);
  else
    g_print ("| `%s` | None of these | |\n", name);
}

int
main (int argc, char **argv)
{
  const gchar *filter = argc > 1 ? argv[1] : "";
  const V4l2PixKernels *set = __real_v4l2pix_kernels_choose (NULL);
  V4l2PixFusedKernel fused[V4L2PIX_FUSED_COUNT];
  V4l2PixKernels without;
  const V4l2PixKernels *const sets[2] = {set, &without};

  if (!set || !set->base) {
    g_print ("there is no vector set to measure\n");
    return 77;
  }
  g_print ("| Kernel of %s | Gains most in | Speed against inheriting |\n"
           "|---|---|--:|\n",
      set->name);
  for (guint i = 0; i < G_N_ELEMENTS (members); i++) {
    without = *set;
    G_STRUCT_MEMBER (gpointer, &without, members[i].offset) = NULL;
    if (G_STRUCT_MEMBER (gpointer, set, members[i].offset) &&
        strstr (members[i].name, filter))
      report (members[i].name, members[i].user.from ? &members[i].user : NULL,
          sets);
  }
  for (guint family = 0; family < V4L2PIX_FUSED_COUNT; family++) {
    g_autofree gchar *name = g_strdup_printf ("fused[%u]", family);

    without = *set;
    without.fused = memcpy (fused, set->fused, sizeof (fused));
    fused[family] = NULL;
    if (set->fused[family] && strstr (name, filter))
      report (name, NULL, sets);
  }
  return 0;
}

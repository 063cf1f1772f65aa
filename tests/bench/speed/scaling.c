/* Threads, large frames and the time to the first frame.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include <math.h>

#include "cases.h"
#include "parts.h"

#define ROUNDS 9

static Contender
ours (const gchar *properties, const Case *c, const Frames *frames)
{
  g_autofree gchar *launch =
      g_strjoin (" ", "v4l2pixconvert", properties, c->options, NULL);

  return contender_from_element (
      launch, NULL, c->in->caps, c->out->caps, frames);
}

static void
measure_threads (GString *page, const gchar *name, gint width, gint height)
{
  const Case *c = case_find (name);
  const Frames frames = case_frames (c, width, height);
  Contender all[3];
  gdouble ms[3];

  for (guint threads = 0; threads < 3; threads++) {
    g_autofree gchar *count = g_strdup_printf ("n-threads=%u", threads);

    all[threads] = ours (count, c, &frames);
  }
  contest_run (all, 3, &frames, ROUNDS, ms);
  g_string_append_printf (page, "| %s | %dx%d | %.3f | %.2f | %.2f |\n", name,
      width, height, ms[1], ms[1] / ms[2], ms[1] / ms[0]);
}

static void
measure_growth (GString *page, const gchar *name)
{
  const Case *c = case_find (name);
  gdouble ms[2][2];

  for (guint large = 0; large < 2; large++) {
    const Frames frames =
        case_frames (c, large ? 7680 : 1920, large ? 4320 : 1080);
    Contender both[2] = {
        ours ("n-threads=1", c, &frames), contender_that_copies ()};

    contest_run (both, 2, &frames, large ? 3 : ROUNDS, ms[large]);
  }
  g_string_append_printf (page, "| %s | %.2f | %.2f |", name,
      ms[1][0] / ms[0][0] / 16, ms[1][1] / ms[0][1] / 16);
}

/* From making the element to holding its first 1080p frame. */
static void
measure_start (GString *page, const gchar *name)
{
  const Case *c = case_find (name);
  const Frames frames = case_frames (c, 1920, 1080);
  gdouble best = INFINITY;

  for (guint round = 0; round < ROUNDS; round++) {
    gint64 start = g_get_monotonic_time ();
    Contender element = ours ("", c, &frames);

    best = fmin (best, (gdouble) (g_get_monotonic_time () - start) / 1000);
    element.free (element.data);
  }
  g_string_append_printf (page, " %.1f |\n", best);
}

void
measure_scaling (GString *page)
{
  static const gchar *const names[] = {
      "YUYV>BGRx", "NV12>BGRx", "BGRx>NV12", "SRGGB10P>BGRx", "BT2020>BT709"};

  g_string_append (page,
      "| Conversion | Size | ms, one thread | Speed with two | With "
      "`n-threads=0` |\n|---|---|--:|--:|--:|\n");
  measure_threads (page, "BT2020>BT709", 1920, 1080);
  measure_threads (page, "sRGB>BT709", 1920, 1080);
  measure_threads (page, "PQ>BT709", 1920, 1080);
  measure_threads (page, "SRGGB10>BGR", 1920, 1080);
  measure_threads (page, "SRGGB10P>NV12", 1920, 1080);
  measure_threads (page, "SRGGB8>BGR", 1920, 1080);
  measure_threads (page, "YUYV>BGRx", 1920, 1080);
  measure_threads (page, "NV12>I420", 1920, 1080);
  measure_threads (page, "YUYV>BGRx", 1280, 720);
  measure_threads (page, "YUYV>BGRx", 320, 240);
  measure_threads (page, "BT2020>BT709", 320, 240);

  g_string_append (page,
      "\n| Conversion | Time for a pixel, 7680x4320 against 1080p | The same "
      "for the copy | ms to the first 1080p frame |\n|---|--:|--:|--:|\n");
  for (guint i = 0; i < G_N_ELEMENTS (names); i++) {
    measure_growth (page, names[i]);
    measure_start (page, names[i]);
  }
}

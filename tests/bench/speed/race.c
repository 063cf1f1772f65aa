/* Common 1080p conversions, beside every peer that does them.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include <math.h>
#include <string.h>

#include "cases.h"
#include "kernels/kernels.h"
#include "parts.h"

#define ROUNDS 7

enum
{
  OURS,
  OURS_WITH_BOX,
  STOCK,
  LIBYUV,
  SWSCALE,
  OPENCV,
  ZIMG,
  COPY,
  N_CONTENDERS
};

typedef struct
{
  gdouble log_sum, least;
  guint count;
} Ratios;

typedef struct
{
  Ratios stock, defaults, box, light;
} Summary;

static void
add_ratio (Ratios *ratios, gdouble ratio)
{
  if (isinf (ratio))
    return;
  ratios->log_sum += log (ratio);
  ratios->least = ratios->count ? MIN (ratios->least, ratio) : ratio;
  ratios->count++;
}

static gdouble
mean_ratio (const Ratios *ratios)
{
  return exp (ratios->log_sum / MAX (ratios->count, 1));
}

static Contender
ours (const Case *c, const V4l2PixKernels *set, const Frames *frames,
    const gchar *filter)
{
  g_autofree gchar *launch =
      g_strjoin (" ", ONE_THREAD, filter, c->options, NULL);
  const Contender contender = contender_from_element (
      launch, set->name, c->in->caps, c->out->caps, frames);

  if (!contender.run)
    g_error ("v4l2pixconvert did not do %s", c->name);
  return contender;
}

static void
race (const Case *c, const V4l2PixKernels *set, gdouble ms[N_CONTENDERS])
{
  const Frames frames = case_frames (c, 1920, 1080);
  Contender all[N_CONTENDERS] = {
      [OURS] = ours (c, set, &frames, ""),
      [OURS_WITH_BOX] = ours (c, set, &frames, "chroma-filter=box"),
      [STOCK] = contender_from_element (
          c->stock, NULL, c->in->caps, c->out->caps, &frames),
#ifdef HAVE_LIBYUV
      [LIBYUV] = libyuv_contender (c, set->vector_bytes),
#endif
#ifdef HAVE_SWSCALE
      [SWSCALE] = swscale_contender (c, &frames),
#endif
#ifdef HAVE_OPENCV
      [OPENCV] = opencv_contender (c, &frames),
#endif
#ifdef HAVE_ZIMG
      [ZIMG] = zimg_contender (c, &frames, set->vector_bytes),
#endif
      [COPY] = contender_that_copies (),
  };

  contest_run (all, N_CONTENDERS, &frames, ROUNDS, ms);
}

static gdouble
best_peer (const gdouble ms[N_CONTENDERS])
{
  gdouble best = INFINITY;

  for (guint peer = STOCK; peer < COPY; peer++)
    best = MIN (best, ms[peer]);
  return best;
}

static void
add_to_summary (Summary *summary, const Case *c, const gdouble ms[N_CONTENDERS])
{
  if (c->kind == CASE_THROUGH_LIGHT)
    add_ratio (&summary->light, best_peer (ms) / ms[OURS]);
  if (c->kind == CASE_PLAIN) {
    add_ratio (&summary->stock, ms[STOCK] / ms[OURS]);
    add_ratio (&summary->defaults, best_peer (ms) / ms[OURS]);
    add_ratio (&summary->box, best_peer (ms) / ms[OURS_WITH_BOX]);
  }
}

static void
append_summary (GString *page, const gchar *name, const Summary *summary)
{
  const Ratios *groups[] = {&summary->defaults, &summary->box, &summary->light};

  g_string_append_printf (
      page, "| `%s` | %.1f |", name, mean_ratio (&summary->stock));
  for (guint i = 0; i < G_N_ELEMENTS (groups); i++)
    g_string_append_printf (
        page, " %.2f (%.2f) |", mean_ratio (groups[i]), groups[i]->least);
  g_string_append (page, "\n");
}

static void
append_times (GString *table, const Case *c, const gdouble ms[N_CONTENDERS])
{
  g_string_append_printf (table, c->options ? "| %s, `%s` |" : "| %s%s |",
      c->name, c->options ? c->options : "");
  for (guint i = 0; i < N_CONTENDERS; i++) {
    if (isinf (ms[i]))
      g_string_append (table, " |");
    else
      g_string_append_printf (table, " %.2f |", ms[i]);
  }
  g_string_append (table, "\n");
}

/* Every set gets a line of the summary, and the chosen one its times too. */
void
measure_race (GString *page, GString *chart, const gchar *filter)
{
  const V4l2PixKernels *chosen = v4l2pix_kernels_choose (NULL), *set;
  g_autoptr (GArray) rows = g_array_new (FALSE, FALSE, sizeof (ChartRow));
  g_autoptr (GString) times = g_string_new (NULL);

  if (!chosen)
    g_error ("V4L2PIX_KERNELS names no kernel set");
  g_string_append (page,
      "| Speed, mean (worst) | Against stock | Against the best peer | The "
      "same with `box` | Through light, against the best peer |\n"
      "|---|--:|--:|--:|--:|\n");
  for (guint i = 0; (set = v4l2pix_kernels_nth (i)); i++) {
    Summary summary = {{0}};

    for (const Case *c = race_cases; c < race_cases + n_race_cases; c++) {
      gdouble ms[N_CONTENDERS];

      if (!strstr (c->name, filter))
        continue;
      race (c, set, ms);
      add_to_summary (&summary, c, ms);
      if (set != chosen)
        continue;
      append_times (times, c, ms);
      g_array_append_vals (
          rows, &(ChartRow){c->name, ms[OURS], best_peer (ms), ms[STOCK]}, 1);
    }
    append_summary (page, set->name, &summary);
  }
  g_string_append_printf (page,
      "\n| ms a frame | `%s` | `box` | stock | libyuv | swscale | OpenCV | "
      "zimg | copy |\n"
      "|---|--:|--:|--:|--:|--:|--:|--:|--:|\n%s",
      chosen->name, times->str);
  draw_chart (chart, (const ChartRow *) rows->data, rows->len);
}

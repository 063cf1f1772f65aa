/* Twenty 1080p conversions, beside every peer that does them.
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
#include "kernels/set-table.h"
#include "parts.h"

#define ROUNDS 7

/* After these come each kernel set's default and box filter. */
enum
{
  STOCK,
  LIBYUV,
  SWSCALE,
  OPENCV,
  ZIMG,
  COPY,
  OURS
};

typedef struct
{
  gdouble log_sum, least, most;
  guint count;
} Ratios;

typedef struct
{
  Ratios stock, peers, copy;
} Summary;

static void
add_ratio (Ratios *ratios, gdouble ratio)
{
  if (isinf (ratio))
    return;
  ratios->log_sum += log (ratio);
  ratios->least = ratios->count ? MIN (ratios->least, ratio) : ratio;
  ratios->most = MAX (ratios->most, ratio);
  ratios->count++;
}

static gdouble
mean_ratio (const Ratios *ratios)
{
  return exp (ratios->log_sum / MAX (ratios->count, 1));
}

static void
race (const Case *c, guint n_sets, gdouble *ms)
{
  const Frames frames = case_frames (c, 1920, 1080);
  Contender all[OURS + 2 * V4L2PIX_N_KERNEL_SETS] = {
      [STOCK] = contender_from_element (
          c->stock, NULL, c->in->caps, c->out->caps, &frames),
#ifdef HAVE_LIBYUV
      [LIBYUV] = libyuv_contender (c, &frames),
#endif
#ifdef HAVE_SWSCALE
      [SWSCALE] = swscale_contender (c, &frames),
#endif
#ifdef HAVE_OPENCV
      [OPENCV] = opencv_contender (c, &frames),
#endif
#ifdef HAVE_ZIMG
      [ZIMG] = zimg_contender (c, &frames),
#endif
      [COPY] = contender_that_copies (),
  };

  for (guint i = 0; i < 2 * n_sets; i++) {
    all[OURS + i] = contender_from_element (
        i % 2 ? ONE_THREAD " chroma-filter=box" : ONE_THREAD,
        v4l2pix_kernels_nth (i / 2)->name, c->in->caps, c->out->caps, &frames);
    if (!all[OURS + i].run)
      g_error ("v4l2pixconvert did not do %s", c->name);
  }
  contest_run (all, OURS + 2 * n_sets, &frames, ROUNDS, ms);
}

static void
append_time (GString *page, gdouble ms)
{
  if (isinf (ms))
    g_string_append (page, " |");
  else
    g_string_append_printf (page, " %.2f |", ms);
}

static void
append_header (GString *page, guint n_sets)
{
  g_string_append (page, "| ms a frame |");
  for (guint set = n_sets; set-- > 0;)
    g_string_append_printf (
        page, " %s | box |", v4l2pix_kernels_nth (set)->name);
  g_string_append (
      page, " stock | libyuv | swscale | OpenCV | zimg | copy |\n|---|");
  for (guint i = 0; i < OURS + 2 * n_sets; i++)
    g_string_append (page, "--:|");
}

static void
append_summary (GString *page, const Summary *summaries, guint n_sets)
{
  g_string_append (page,
      "\n\n| Kernels | Speed against stock | Box against the best peer | Its "
      "worst case | Time against the copy, worst case with no peer |\n"
      "|---|--:|--:|--:|--:|\n");
  for (guint set = n_sets; set-- > 0;) {
    const Summary *summary = &summaries[set];

    g_string_append_printf (page, "| %s | %.1f | %.2f | %.2f | %.1f |\n",
        v4l2pix_kernels_nth (set)->name, mean_ratio (&summary->stock),
        mean_ratio (&summary->peers), summary->peers.least, summary->copy.most);
  }
}

void
measure_race (GString *page, GString *chart, const gchar *filter)
{
  g_autoptr (GArray) rows = g_array_new (FALSE, FALSE, sizeof (ChartRow));
  Summary summaries[V4L2PIX_N_KERNEL_SETS] = {{{0}}};
  guint n_sets = 1;

  while (v4l2pix_kernels_nth (n_sets))
    n_sets++;
  append_header (page, n_sets);
  for (const Case *c = race_cases; c < race_cases + n_race_cases; c++) {
    gdouble ms[OURS + 2 * V4L2PIX_N_KERNEL_SETS], best = INFINITY;

    if (!strstr (c->name, filter))
      continue;
    race (c, n_sets, ms);
    for (guint peer = 0; peer < COPY; peer++)
      best = MIN (best, ms[peer]);

    g_string_append_printf (page, "\n| %s |", c->name);
    for (guint set = n_sets; set-- > 0;) {
      const gdouble *ours = &ms[OURS + 2 * set];

      append_time (page, ours[0]);
      append_time (page, ours[1]);
      add_ratio (&summaries[set].stock, ms[STOCK] / ours[0]);
      add_ratio (&summaries[set].peers, best / ours[1]);
      if (isinf (best))
        add_ratio (&summaries[set].copy, ours[0] / ms[COPY]);
    }
    for (guint peer = 0; peer < OURS; peer++)
      append_time (page, ms[peer]);
    g_array_append_vals (rows,
        &(ChartRow){c->name, ms[OURS + 2 * n_sets - 1], best, ms[STOCK]}, 1);
  }
  append_summary (page, summaries, n_sets);
  draw_chart (chart, (const ChartRow *) rows->data, rows->len);
}

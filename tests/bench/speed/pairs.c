/* Every pair of formats that videoconvert also converts.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include <gst/video/video.h>
#include <math.h>
#include <string.h>

#include "contest.h"
#include "format/lookup.h"
#include "parts.h"

#define WIDTH 1920
#define FEW_ROWS 64
#define ALL_ROWS 1080
#define CLOSE 3
#define LISTED 8

typedef struct
{
  gchar name[48];
  gdouble ratio;
} Result;

static gsize
frame_size (const gchar *format, gint height)
{
  GstVideoInfo info;

  gst_video_info_set_format (
      &info, gst_video_format_from_string (format), WIDTH, height);
  return info.size;
}

/* 0 if videoconvert does not do it. */
static gdouble
compare (const gchar *from, const gchar *to, gint height, guint rounds)
{
  g_autofree gchar *in = g_strconcat ("video/x-raw,format=", from, NULL);
  g_autofree gchar *out = g_strconcat ("video/x-raw,format=", to, NULL);
  const Frames frames = {
      WIDTH, height, frame_size (from, height), frame_size (to, height)};
  Contender both[2] = {
      contender_from_element (
          "videoconvert n-threads=1", NULL, in, out, &frames),
      contender_from_element (ONE_THREAD, NULL, in, out, &frames),
  };
  gdouble ms[2];

  if (!both[1].run)
    g_error ("v4l2pixconvert did not convert %s to %s", from, to);
  contest_run (both, 2, &frames, rounds, ms);
  return isinf (ms[0]) ? 0 : ms[0] / ms[1];
}

static gint
compare_results (gconstpointer a, gconstpointer b)
{
  gdouble difference =
      ((const Result *) a)->ratio - ((const Result *) b)->ratio;

  return (difference > 0) - (difference < 0);
}

static void
report (GString *page, GArray *results)
{
  const Result *sorted = (const Result *) results->data;
  gdouble log_sum = 0;
  guint slower = 0;

  g_array_sort (results, compare_results);
  for (guint i = 0; i < results->len; i++) {
    log_sum += log (sorted[i].ratio);
    slower += sorted[i].ratio < 0.95;
  }
  g_string_append_printf (page,
      "| Pairs | Mean speed against videoconvert | Median | Under 0.95 "
      "|\n|--:|--:|--:|--:|\n| %u | %.1f | %.1f | %u |\n\nThe worst:",
      results->len, exp (log_sum / results->len),
      sorted[results->len / 2].ratio, slower);
  for (guint i = 0; i < MIN (LISTED, results->len); i++)
    g_string_append_printf (
        page, "%s %s %.2f", i ? "," : "", sorted[i].name, sorted[i].ratio);
  g_string_append (page, ".\n");
}

void
measure_pairs (GString *page, const gchar *filter)
{
  g_autoptr (GArray) results = g_array_new (FALSE, FALSE, sizeof (Result));
  g_autoptr (GPtrArray) names = g_ptr_array_new ();

  for (const V4l2PixFormat *format = v4l2pix_formats;
       format < v4l2pix_formats + v4l2pix_n_formats; format++) {
    if (v4l2pix_format_from_stock (format->stock) == format &&
        gst_video_format_from_string (format->stock) !=
            GST_VIDEO_FORMAT_UNKNOWN)
      g_ptr_array_add (names, (gpointer) format->stock);
  }
  for (guint i = 0; i < names->len * names->len; i++) {
    const gchar *from = names->pdata[i / names->len],
                *to = names->pdata[i % names->len];
    Result result;

    g_snprintf (result.name, sizeof (result.name), "%s>%s", from, to);
    if (from == to || !strstr (result.name, filter))
      continue;
    /* There are over ten thousand pairs, so a few rows of a 1080p frame find
     * the close ones, and only those get the whole. */
    result.ratio = compare (from, to, FEW_ROWS, 2);
    if (result.ratio > 0 && result.ratio < CLOSE)
      result.ratio = compare (from, to, ALL_ROWS, 5);
    g_info ("%s %.2f", result.name, result.ratio);
    if (result.ratio > 0)
      g_array_append_val (results, result);
  }
  if (results->len > 0)
    report (page, results);
}

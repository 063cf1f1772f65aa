/* The parts of the speed benchmark.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#pragma once

#include <glib.h>

G_BEGIN_DECLS

#define ONE_THREAD "v4l2pixconvert n-threads=1"

/* Each appends Markdown. @filter keeps the cases whose names contain it. */
void measure_race (GString *page, GString *chart, const gchar *filter);
void measure_pairs (GString *page, const gchar *filter);
void measure_scaling (GString *page);

typedef struct
{
  const gchar *label;
  gdouble ours, best_peer, stock;
} ChartRow;

/* Appends an SVG chart of frames a second. */
void draw_chart (GString *chart, const ChartRow *rows, guint count);

G_END_DECLS

/* Draws the race as bars of frames a second.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include <math.h>

#include "parts.h"

#define LEFT 130
#define TOP 40
#define WIDEST 520
#define BAR 9
#define ROW (3 * BAR + 8)

static const struct
{
  const gchar *name, *colour;
} series[3] = {
    {"v4l2pixconvert, defaults", "#1b6ca8"},
    {"fastest peer", "#e08a1e"},
    {"stock GStreamer", "#8c8c8c"},
};

static void
draw_bar (
    GString *chart, guint index, gint x, gint y, gint width, const gchar *text)
{
  g_string_append_printf (chart,
      "<rect x='%d' y='%d' width='%d' height='%d' fill='%s'/><text x='%d' "
      "y='%d' font-size='10'>%s</text>\n",
      x, y, width, BAR - 1, series[index].colour, x + width + 4, y + BAR - 1,
      text);
}

void
draw_chart (GString *chart, const ChartRow *rows, guint count)
{
  gdouble fastest = INFINITY;

  for (guint i = 0; i < count; i++)
    fastest = MIN (fastest, MIN (rows[i].ours, rows[i].best_peer));
  g_string_append_printf (chart,
      "<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%u' "
      "font-family='sans-serif' font-size='12'>\n"
      "<rect width='100%%' height='100%%' fill='white'/>\n"
      "<text x='%d' y='14'>Frames a second at 1920x1080, one thread</text>\n",
      LEFT + WIDEST + 50, TOP + count * ROW, LEFT);
  for (guint s = 0; s < G_N_ELEMENTS (series); s++)
    draw_bar (chart, s, LEFT + (gint) s * 180, 21, BAR, series[s].name);

  for (guint i = 0; i < count; i++) {
    const gdouble ms[3] = {rows[i].ours, rows[i].best_peer, rows[i].stock};
    g_autofree gchar *label = g_markup_escape_text (rows[i].label, -1);
    gint y = TOP + (gint) i * ROW;

    g_string_append_printf (chart,
        "<text x='%d' y='%d' text-anchor='end'>%s</text>\n", LEFT - 6, y + BAR,
        label);
    for (guint s = 0; s < G_N_ELEMENTS (series) && !isinf (ms[s]); s++) {
      g_autofree gchar *rate = g_strdup_printf ("%.0f", 1000 / ms[s]);

      draw_bar (chart, s, LEFT, y + (gint) s * BAR,
          (gint) lround (WIDEST * fastest / ms[s]), rate);
    }
  }
  g_string_append (chart, "</svg>\n");
}

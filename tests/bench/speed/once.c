/* Does one of the race's conversions a number of times, to be counted.
 *
 * SPDX-License-Identifier: LGPL-2.1-or-later
 */

#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

/* Usage: once                      lists the cases that libyuv has
 *        once ours|libyuv CASE TIMES
 */

#include "cases.h"
#include "engine/converter.h"
#include "format/lookup.h"

#define WIDTH 1920
#define HEIGHT 1080

static void
describe (const CaseSide *side, V4l2PixLayout *layout, V4l2PixColor *color)
{
  v4l2pix_layout_init (
      layout, v4l2pix_format_from_name (side->format), WIDTH, HEIGHT);
  v4l2pix_layout_resolve (layout, NULL, NULL);
  if (layout->format->model == V4L2PIX_MODEL_YUV)
    *color = (V4l2PixColor){
        .encoding = V4L2PIX_ENCODING_BT601, .limited_range = TRUE};
}

static gboolean
run_ours (
    const Case *c, const Frames *frames, guint8 *in, guint8 *out, guint times)
{
  g_autoptr (V4l2PixConverter) converter = v4l2pix_converter_new ();
  V4l2PixConversion conversion = {0};
  V4l2PixSettings settings;
  V4l2PixFrame from, to;
  gboolean ok;

  v4l2pix_settings_init (&settings);
  settings.n_threads = 1;
  settings.chroma_filter = V4L2PIX_CHROMA_FILTER_BOX;
  describe (c->in, &conversion.in, &conversion.in_color);
  describe (c->out, &conversion.out, &conversion.out_color);
  ok = v4l2pix_converter_configure (converter, &conversion, &settings, NULL) &&
      v4l2pix_frame_from_memory (
          &from, &conversion.in, in, frames->in_size, NULL) &&
      v4l2pix_frame_from_memory (
          &to, &conversion.out, out, frames->out_size, NULL);
  while (ok && times-- > 0)
    ok = v4l2pix_converter_convert (converter, &from, &to, NULL);
  return ok;
}

static gboolean
run (const gchar *who, const Case *c, guint times)
{
  const Frames frames = case_frames (c, WIDTH, HEIGHT);
  const Contender peer = libyuv_contender (c, &frames);
  guint8 *in = g_malloc0 (frames.in_size);
  guint8 *out = g_malloc0 (frames.out_size);
  gboolean ok = peer.run != NULL;

  if (g_str_equal (who, "ours")) {
    ok = run_ours (c, &frames, in, out, times);
  } else {
    while (ok && times-- > 0)
      peer.run (peer.data, &frames, in, out);
  }
  g_free (in);
  g_free (out);
  return ok;
}

int
main (int argc, char **argv)
{
  if (argc == 4)
    return !run (
        argv[1], case_find (argv[2]), g_ascii_strtoull (argv[3], NULL, 10));
  for (guint i = 0; i < n_race_cases; i++) {
    if (libyuv_contender (&race_cases[i], NULL).run)
      g_print ("%s %d\n", race_cases[i].name, WIDTH * HEIGHT);
  }
  return 0;
}
